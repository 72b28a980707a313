# shellcheck shell=bash disable=SC2154

export WINEPREFIX=$artifacts/wine WINEDEBUG=-all LC_ALL=C.UTF-8

run() {
    timeout 120 wine "$@"
}

path_there() {
    echo "Z:${1//\//\\}"
}

cli() {
    run "$native/$cli_file" "$@"
}

powershell() {
    dotnet "$(find "$packages/powershell/7.6.10" -name pwsh.dll -path '*unix*')" -NoProfile "$@"
}

ansi_path() {
    mkdir -p "$scratch/café"
    cp "$fixture" "$scratch/café/"
    run "$hosts/stress.exe" "$(path_there "$native/$plugin_file")" print "$(path_there "$scratch/café/Fixtures.Calls.dll")" | grep -c 'café'
    says 5 call "$scratch/café/Fixtures.Calls.dll" class=Calls.Work,callable=Add 2 3
}

dotnet_root_in_another_case() {
    # shellcheck disable=SC2016
    DOTNET_ROOT=$(path_there "${their_dotnet^^}") says '"${DOTNET_ROOT}/shared/Microsoft.NETCore.App/10.0.12/System.Console.dll"' \
        cli extract "$(path_there "$their_dotnet/shared/Microsoft.NETCore.App/10.0.12/System.Console.dll")" --docs false >/dev/null
}

one_folder_in_two_cases() {
    local folder=$scratch/cases
    mkdir -p "$folder"
    cp "$fixture" "$folder/"
    cmp <(cli extract "$(path_there "$folder")" | without_paths) <(cli extract "$(path_there "$folder")" --references "$(path_there "${folder^^}")" | without_paths)
}

verbatim_path() {
    cmp <(cli extract "$(path_there "$fixture")") <(cli extract "\\\\?\\$(path_there "$fixture")")
}

# What a console shows, with the escape codes that Wine itself writes to draw it.
on_console() {
    script -qec "$(printf '%q ' wine "$native/$cli_file" "$@")" /dev/null </dev/null
}

installs_and_removes() {
    local installer=("$artifacts"/packages/*-win-x64-test.ps1) home="$scratch/a home"
    export METAFFI_HOME=$home
    powershell -File "${installer[0]}" --install
    powershell -File "${installer[0]}" --install
    # shellcheck disable=SC2016
    diff <(ls "$home/dotnet") <(powershell -Command '(Get-Content "$env:METAFFI_HOME/dotnet/plugin_manifest.json" | ConvertFrom-Json).files.windows' | sort)
    [[ ! -L $home/dotnet/metaffi.idl.nupkg.dll ]]
    run "$hosts/stress.exe" "$(path_there "$home/dotnet/metaffi.idl.nupkg.dll")" any-init-order "$(path_there "$fixture")"

    native=$home/dotnet says '"tea"' call "$packages"/newtonsoft.json/13.0.3/*.nupkg class=Newtonsoft.Json.JsonConvert,callable=ToString tea
    [[ -z $(find "$home" | tr '[:upper:]' '[:lower:]' | sort | uniq -d) ]]

    touch "$home/dotnet/not-ours"
    # Wine's cmd does not know the way in which a batch file deletes itself on Windows.
    says Removed run cmd /c "$(path_there "$home/dotnet/uninstall.bat")"
    rm -f "$home/dotnet/uninstall.bat"
    [[ $(ls "$home/dotnet") == not-ours ]]

    touch "$home/xllr.dotnet.dll"
    says 'another plugin has the name' powershell -File "${installer[0]}" --install
    rm "$home/xllr.dotnet.dll" "$home/dotnet/not-ours"
    powershell -File "${installer[0]}" --install
    powershell -File "${installer[0]}" --uninstall
    [[ -z $(ls -A "$home") ]]
}

windows_script_parses() {
    # shellcheck disable=SC2016
    SCRIPT=$root/build/windows.ps1 powershell -Command '$e = $null; $null = [Management.Automation.Language.Parser]::ParseFile($env:SCRIPT, [ref]$null, [ref]$e); $e; exit $e.Count'
}

# One server for all the checks, since starting it takes seconds.
mkdir -p "$WINEPREFIX"
wineserver --persistent=30 || true
WINEDLLOVERRIDES='mscoree=;mshtml=' wine wineboot --init >/dev/null 2>&1

check_what_all_platforms_share
check "a path in the ANSI code page" ansi_path
check "DOTNET_ROOT in another case, and slashes behind it" dotnet_root_in_another_case
check "one folder in two cases" one_folder_in_two_cases
check "a verbatim path" verbatim_path
check "output to NUL" cli extract "$(path_there "$fixture")" -o NUL
check "NUL as the input" says 'not a regular file' cli extract '\\.\NUL'
check "a path of one space" says 'not a valid path' cli extract ' '
check "a folder as the output" says 'it is a folder' cli extract "$(path_there "$fixture")" -o "$(path_there "$scratch")"
check "text that is not ASCII in an error" says 'Жук.dll: no such file' cli extract Жук.dll
check "text that is not ASCII on a console" says 'Жук.dll' on_console extract Жук.dll
check "the installer and its uninstaller" installs_and_removes
check "the build script for Windows parses" windows_script_parses
wineserver --kill || true
