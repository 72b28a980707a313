# Usage: powershell -ExecutionPolicy ByPass -File build\windows.ps1 [publish | test | package]
# Builds on Windows, with the .NET 10 SDK and Visual Studio's C++ tools. The files go where the bash scripts put them.
param([ValidateSet('publish', 'test', 'package')] [string] $Task = 'publish')
$ErrorActionPreference = 'Stop'

$root = Split-Path $PSScriptRoot
$artifacts = Join-Path $root 'artifacts'
$native = Join-Path $artifacts 'native'
$shim = Join-Path $root 'src/MetaFFI.Runtime.Dotnet.Plugin'

function Invoke-Tool($program, $arguments) {
    & $program @arguments
    if ($LASTEXITCODE) { throw "$program failed with exit code $LASTEXITCODE" }
}

function Enter-CppTools {
    $locator = "${env:ProgramFiles(x86)}\Microsoft Visual Studio\Installer\vswhere.exe"
    $studio = if (Test-Path $locator) { & $locator -latest -products * -requires Microsoft.VisualStudio.Component.VC.Tools.x86.x64 -property installationPath }
    if (-not $studio) { throw "Visual Studio's 'Desktop development with C++' tools are missing" }
    & "$studio\Common7\Tools\Launch-VsDevShell.ps1" -Arch amd64 -HostArch amd64 -SkipAutomaticLocation
    # MSBuild would take this for the solution's platform.
    $env:Platform = $null
}

function Publish-Project($project, $patterns) {
    $output = Join-Path $artifacts "publish/$project"
    Invoke-Tool dotnet @('publish', "$root/src/$project", '--configuration', 'Release', '--output', $output, '--verbosity', 'quiet')
    $patterns | ForEach-Object { Copy-Item (Join-Path $output $_) $native }
}

function Publish-All {
    $null = New-Item -ItemType Directory -Force $native, "$artifacts/obj/shim"
    Publish-Project MetaFFI.Idl.Dotnet.Plugin 'metaffi.idl.dll.dll', '*.h'
    Publish-Project MetaFFI.Idl.Dotnet.Cli 'metaffi-idl-dotnet.exe'
    Publish-Project MetaFFI.Runtime.Dotnet '*.dll', '*.runtimeconfig.json'

    # /MD, since MetaFFI frees our buffers with the shared UCRT.
    Enter-CppTools
    $flags = '/nologo', '/std:c11', '/experimental:c11atomics', '/O2', '/W3', '/WX', '/MD', '/LD', "/Fo$artifacts/obj/shim/", "/Fe$native/xllr.dotnet.dll"
    $sources = 'exports', 'extension', 'go_signals', 'hosting', 'python', 'runtime', 'system_windows' | ForEach-Object { "$shim/$_.c" }
    Invoke-Tool cl ($flags + $sources + '/link', "/IMPLIB:$artifacts/obj/shim/xllr.dotnet.lib")
    Copy-Item "$shim/xllr_dotnet.h" $native
}

# The other tests drive C hosts that need a Unix.
function Test-All {
    $filter = ('Mapping', 'Flat', 'Documentation', 'Portable' | ForEach-Object { "FullyQualifiedName~Tests.$_." }) -join '|'
    Invoke-Tool dotnet @('test', "$root/tests/MetaFFI.Idl.Dotnet.Tests", '--configuration', 'Release', '--filter', $filter)
}

function New-Installer {
    $version = ([xml](Get-Content "$root/Directory.Build.props")).SelectSingleNode('//Version').InnerText
    $packages = New-Item -ItemType Directory -Force "$artifacts/packages"
    $archive = Join-Path $artifacts 'installer.tgz'
    Invoke-Tool tar @('-czf', $archive, '-C', $native, '.', '-C', $root, 'entity_path_specs.json')

    $script = (Get-Content "$PSScriptRoot/installer.ps1" -Raw).Replace('@VERSION@', $version)
    $payload = [Convert]::ToBase64String([IO.File]::ReadAllBytes($archive), 'InsertLineBreaks')
    $installer = Join-Path $packages "metaffi-idl-dotnet-$version-win-x64.ps1"
    [IO.File]::WriteAllText($installer, "$script<#`n$payload`n#>`n")
    $installer
}

function New-Wheel {
    $files = Get-ChildItem $native -Exclude '*.h', 'metaffi.idl.dll.dll' | ForEach-Object FullName
    Invoke-Tool python (@('-B', "$PSScriptRoot/wheel_backend.py", 'win-x64', "$artifacts/packages") + $files)
}

Publish-All
switch ($Task) {
    'test' { Test-All }
    'package' { New-Installer; if (Get-Command python -ErrorAction Ignore) { New-Wheel } }
}
