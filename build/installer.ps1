# Installs MetaFFI.Idl.Dotnet @VERSION@ for Windows into %METAFFI_HOME%\dotnet. Its files follow this text as a tar archive in Base64.
# Usage: metaffi --plugin --install THIS_FILE, or: powershell -ExecutionPolicy ByPass -File THIS_FILE [--install | --uninstall | --version]
$ErrorActionPreference = 'Stop'

$version = '@VERSION@'
$product = 'MetaFFI.Idl.Dotnet'
$library = 'metaffi.idl.dll.dll'
# MetaFFI picks the plugin by the input's extension, and by --idl-plugin for a folder or a name.
$otherNames = 'metaffi.idl.exe.dll', 'metaffi.idl.nupkg.dll', 'metaffi.idl.dotnet.dll'

function Get-Target {
    if (-not $env:METAFFI_HOME) { throw "METAFFI_HOME is not set; set it to MetaFFI's folder, or to any folder to use this without MetaFFI" }
    Join-Path $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($env:METAFFI_HOME) 'dotnet'
}

function Get-InstalledFiles($target) {
    $file = Join-Path $target 'plugin_manifest.json'
    $manifest = if (Test-Path -LiteralPath $file) { Get-Content -LiteralPath $file -Raw | ConvertFrom-Json }
    if ($manifest.product -eq $product) { $manifest.files.windows }
}

function Expand-Payload($folder) {
    $archive = Join-Path $folder 'files.tgz'
    try {
        $text = [IO.File]::ReadAllText($PSCommandPath)
        $start = $text.LastIndexOf('<' + '#') + 2
        [IO.File]::WriteAllBytes($archive, [Convert]::FromBase64String($text.Substring($start, $text.LastIndexOf('#' + '>') - $start)))
    } catch {
        throw "$PSCommandPath is damaged or cut short. Nothing was installed."
    }

    Push-Location -LiteralPath $folder
    tar -xzf files.tgz
    Pop-Location
    if ($LASTEXITCODE) { throw "$PSCommandPath is damaged or cut short. Nothing was installed." }
    Remove-Item -LiteralPath $archive
}

# The uninstaller's last line is read whole before it runs, so it can delete its own file. The manifest goes last.
function Add-ManifestAndUninstaller($folder) {
    $names = @(Get-ChildItem -LiteralPath $folder -Name) + 'uninstall.bat', 'plugin_manifest.json'
    $manifest = [ordered]@{ name = 'dotnet'; product = $product; version = $version; files = [ordered]@{ windows = $names; ubuntu = @() } }
    [IO.File]::WriteAllText((Join-Path $folder 'plugin_manifest.json'), ($manifest | ConvertTo-Json))

    $lines = @('@echo off') + ($names | Where-Object { $_ -ne 'uninstall.bat' } | ForEach-Object {
        "if exist `"%~dp0$_`" del /q `"%~dp0$_`""
        "if exist `"%~dp0$_`" (echo error: $_ is in use 1>&2& exit /b 1)"
    }) + "echo Removed $product" + '(goto) 2>nul & del /q "%~f0" & rmdir "%~dp0" 2>nul & exit /b 0'
    [IO.File]::WriteAllText((Join-Path $folder 'uninstall.bat'), ($lines -join "`r`n") + "`r`n")
}

# MetaFFI stops if it finds two plugins of one name under its home, and the folder may be shared with another plugin for .NET.
function Assert-NothingInTheWay($target, $staging) {
    $plugins = @($library, 'xllr.dotnet.dll') + $otherNames
    $clash = Get-ChildItem -LiteralPath (Split-Path $target) -Recurse -File -ErrorAction SilentlyContinue |
        Where-Object { $plugins -contains $_.Name -and $_.DirectoryName -notin $target, $staging } | Select-Object -First 1
    if ($clash) { throw "another plugin has the name $($clash.Name): $($clash.FullName). Nothing was installed." }

    $ours = Get-InstalledFiles $target
    foreach ($name in Get-ChildItem -LiteralPath $staging -Name) {
        $file = Join-Path $target $name
        if (-not (Test-Path -LiteralPath $file)) { continue }
        if ($ours -notcontains $name) { throw "$file belongs to another plugin. Nothing was installed." }
        try { [IO.File]::Open($file, 'Open', 'ReadWrite', 'None').Dispose() } catch { throw "$file is in use or read-only. Nothing was installed." }
    }
}

function Install-Plugin($target) {
    $staging = [IO.Directory]::CreateDirectory((Join-Path (Split-Path $target) ".dotnet-install.$PID")).FullName
    try {
        Expand-Payload $staging
        $otherNames | ForEach-Object { [IO.File]::Copy((Join-Path $staging $library), (Join-Path $staging $_)) }
        Add-ManifestAndUninstaller $staging
        Assert-NothingInTheWay $target $staging

        $null = [IO.Directory]::CreateDirectory($target)
        foreach ($name in Get-ChildItem -LiteralPath $staging -Name | Sort-Object { $_ -ne 'plugin_manifest.json' }) {
            [IO.File]::Copy((Join-Path $staging $name), (Join-Path $target $name), $true)
        }
    } finally {
        Remove-Item -LiteralPath $staging -Recurse -Force
    }
    "Installed $product $version in $target"
}

function Uninstall-Plugin($target) {
    $names = Get-InstalledFiles $target
    if (-not $names) { throw "$product is not installed in $target" }
    $names | ForEach-Object { [IO.File]::Delete((Join-Path $target (Split-Path $_ -Leaf))) }
    if (-not (Get-ChildItem -LiteralPath $target -Force)) { Remove-Item -LiteralPath $target }
    "Removed $product"
}

try {
    switch ("$args") {
        { $_ -in '', '--install', 'install' } { Install-Plugin (Get-Target) }
        '--uninstall' { Uninstall-Plugin (Get-Target) }
        '--version' { $version }
        default { throw "unknown argument '$args'; the choices are --install, --uninstall and --version" }
    }
} catch {
    [Console]::Error.WriteLine("error: $($_.Exception.Message)")
    exit 1
}
exit 0
