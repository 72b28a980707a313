# shellcheck shell=bash disable=SC2154
# What holds on every platform. `run` starts one of its programs, and `path_there` spells a path as that program takes it.

abi_scenario() {
    cp "$native/$plugin_file" "$scratch/copy.$library_suffix"
    run "$hosts/stress$program_suffix" "$(path_there "$native/$plugin_file")" "$1" "$(path_there "$fixture")" "$(path_there "$scratch/copy.$library_suffix")"
}

# Only the paths of files may differ.
without_paths() {
    sed -E 's/"idl_full_path":"[^"]*"//; s/"external_resources":\[[^]]*\]//g'
}

same_idl() {
    "$artifacts/native/metaffi-idl-dotnet" extract "$1" "${@:2}" | without_paths >"$scratch/expected.json"
    DOTNET_ROOT=$(path_there "$own_dotnet") run "$native/$cli_file" extract "$(path_there "$1")" "${@:2}" | without_paths | cmp - "$scratch/expected.json"
    grep -q entity_path "$scratch/expected.json"
}

call() {
    DOTNET_ROOT=$(path_there "$their_dotnet") run "$hosts/call$program_suffix" "$(path_there "$native/$runtime_file")" "$(path_there "$1")" "${@:2}"
}

# says TEXT COMMAND...: whether the command's output or error has the text.
says() {
    local output
    output=$("${@:2}" 2>&1) || true
    echo "$output"
    [[ $output == *"$1"* ]]
}

# A runtime pack holds all that an installation does, in other folders.
assemble_dotnet() {
    local pack=$packages/microsoft.netcore.app.runtime.$target/10.0.12/runtimes/$target
    their_dotnet=$scratch/dotnet-$target
    mkdir -p "$their_dotnet"/{shared/Microsoft.NETCore.App,host/fxr}/10.0.12
    cp "$pack"/lib/net10.0/* "$pack"/native/* "$their_dotnet/shared/Microsoft.NETCore.App/10.0.12/"
    cp "$pack"/native/*hostfxr.* "$their_dotnet/host/fxr/10.0.12/"
}

check_what_all_platforms_share() {
    local scenario input options
    for scenario in null-inputs null-outputs odd-paths any-init-order reload many-threads two-copies; do
        check "ABI: $scenario" abi_scenario "$scenario"
    done

    for input in "$artifacts"/bin/Harness/release/Fixtures.{CSharp,FSharp,VisualBasic,Calls}.dll "$packages"/newtonsoft.json/13.0.3/*.nupkg \
        "$packages/fsharp.core/11.0.101/lib/netstandard2.1/FSharp.Core.dll" "$own_framework/System.Private.CoreLib.dll"; do
        for options in --layout=classes --host=python3; do
            check "the same IDL for ${input##*/} $options" same_idl "$input" "$options"
        done
    done

    assemble_dotnet
    check "a call with numbers" says 5 call "$fixture" class=Calls.Work,callable=Add 2 3
    check "a call into a package" says '"tea"' call "$packages"/newtonsoft.json/13.0.3/*.nupkg class=Newtonsoft.Json.JsonConvert,callable=ToString tea
    check "an exception" says 'System.InvalidOperationException: it broke' call "$fixture" class=Calls.Passing,callable=Fail 'it broke'
    check "a null reference" says System.NullReferenceException call "$fixture" class=Calls.Process,callable=FollowNull
}
