# shellcheck shell=bash disable=SC2034
# Sourced by the other scripts. Build output goes to standard error, which leaves standard output for results.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
artifacts=$root/artifacts
solution=$root/MetaFFI.Idl.Dotnet.sln

# Build servers would outlive the script and hold its pipes open.
export DOTNET_NOLOGO=1 MSBUILDDISABLENODEREUSE=1 MSBUILDTERMINALLOGGER=off

fail() {
    echo "error: $*" >&2
    exit 1
}

# shellcheck source=build/target.sh
source "$root/build/target.sh"
use_target ''

require_tools() {
    command -v dotnet >/dev/null || fail "the .NET 10 SDK is missing: 'dotnet' is not on PATH. See https://dot.net"
    (cd "$root" && dotnet --version >/dev/null 2>&1) || fail "the .NET 10 SDK is missing: 'dotnet --list-sdks' shows no 10.0 version. See https://dot.net"
    prepare_target
}

# is_stale TARGET SOURCE...: whether the target is missing, or older than a file among the sources.
is_stale() {
    local target=$1
    shift
    [[ ! -e $target || -n $(find "$@" -newer "$target" -print -quit) ]]
}

# publish_native PROJECT FILE: compiles a project under src/ ahead of time, unless the target's FILE is up to date.
publish_native() {
    is_stale "$native/$2" "$root"/src/{MetaFFI.*,NativeAot.props} "$root/Directory.Build.props" || return 0
    echo "Compiling $2 to native code..." >&2
    dotnet publish "$root/src/$1" --configuration Release --output "$published/$1" --verbosity quiet \
        "-p:OldGlibc=$old_glibc" ${publish_flags[@]+"${publish_flags[@]}"} >&2
    mkdir -p "$native"
    install_file "$published/$1/$2" "$native/$2"
}

publish_plugin() {
    publish_native MetaFFI.Idl.Dotnet.Plugin "$plugin_file"
    cp "$root/src/MetaFFI.Idl.Dotnet.Plugin/metaffi_idl_dotnet.h" "$native/"
}

publish_cli() {
    publish_native MetaFFI.Idl.Dotnet.Cli "$cli_file"
}

# publish_runtime: the managed half of xllr.dotnet, compiled ahead as far as .NET allows, and the C half that starts it.
publish_runtime() {
    is_stale "$native/$runtime_file" "$root"/src/{MetaFFI.*,NativeAot.props} "$root/Directory.Build.props" || return 0
    echo "Compiling $runtime_file..." >&2
    local built=$published/MetaFFI.Runtime.Dotnet shim=$root/src/MetaFFI.Runtime.Dotnet.Plugin name
    dotnet publish "$root/src/MetaFFI.Runtime.Dotnet" --configuration Release --output "$built" --verbosity quiet \
        ${publish_flags[@]+"${publish_flags[@]}"} >&2
    "$compiler" "${c_flags[@]}" -shared -fPIC -fvisibility=hidden -s -o "$built/$runtime_file" ${old_glibc:+-L "$old_glibc"} \
        "$shim"/{exports.c,extension.c,go_signals.c,hosting.c,python.c,runtime.c,"$system_file"} ${shim_link_flags[@]+"${shim_link_flags[@]}"} >&2
    mkdir -p "$native"
    cp "$shim/xllr_dotnet.h" "$native/"
    for name in "${runtime_files[@]}"; do
        install_file "$built/$name" "$native/$name"
    done
}

has_python() {
    python3 -c 'import tomllib' 2>/dev/null
}

# write_wheel FOLDER: the Python package, with the runtime plugin and the command line. Prints its path.
write_wheel() {
    local platform=$target
    # Only a build against an old glibc may say that it runs on other systems.
    [[ $target != linux-* || -n $old_glibc ]] || platform=linux_$(uname -m)
    python3 -B "$root/build/wheel_backend.py" "$platform" "$1" "${runtime_files[@]/#/$native/}" "$native/$cli_file"
}

# install_file FROM TO: by renaming, since writing over a library that is loaded crashes its process.
install_file() {
    cp "$1" "$2.$$"
    mv -f "$2.$$" "$2"
}

# build_host NAME [ARGUMENT...]: compiles tests/Host/NAME.c to the target's folder of hosts, with more for the compiler.
build_host() {
    is_stale "$hosts/$1$program_suffix" "$root/tests/Host" || return 0
    mkdir -p "$hosts"
    "$compiler" "${c_flags[@]}" -I "$root/src/MetaFFI.Idl.Dotnet.Plugin" -I "$root/src/MetaFFI.Runtime.Dotnet.Plugin" \
        -o "$hosts/$1$program_suffix" "$root/tests/Host/$1.c" "${@:2}" "${host_libraries[@]}" >&2
}

# build_caller NAME: a host that plays XLLR, and shows the plugin its functions as XLLR does.
build_caller() {
    build_host "$1" "$export_flag" "$root/tests/Host/xllr.c"
}

# install_plugin HOME: puts the library where MetaFFI expects the plugin for .NET.
install_plugin() {
    mkdir -p "$1/dotnet"
    cmp -s "$native/$plugin_file" "$1/dotnet/$plugin_file" || install_file "$native/$plugin_file" "$1/dotnet/$plugin_file"
}

# build_managed PROJECT: a Release build of a project or solution.
build_managed() {
    dotnet build "$1" --configuration Release --verbosity quiet --disable-build-servers >&2
}

run_harness() {
    build_managed "$root/tests/Harness"
    dotnet "$artifacts/bin/Harness/release/Harness.dll" "$@"
}
