#!/usr/bin/env bash
# Usage: build/test-platforms.sh [linux-arm64] [win-x64]
# Builds for the other platforms and tests them under qemu and Wine, which it installs with apt. It needs x64 Debian or Ubuntu.
# shellcheck source=build/common.sh
source "$(dirname "$0")/common.sh"

install_tools() {
    local tool missing=0 sudo=()
    for tool in qemu-aarch64 wine clang lld-link aarch64-linux-gnu-g++ x86_64-w64-mingw32-gcc script; do
        command -v "$tool" >/dev/null || missing=1
    done
    ((missing)) || return 0
    command -v apt-get >/dev/null || fail "qemu, Wine, clang, lld or a cross compiler is missing, and there is no apt-get to install it with"
    ((EUID == 0)) || sudo=(sudo)

    # One source that cannot be reached does not matter if the others have the packages.
    "${sudo[@]}" apt-get update -qq >&2 || true
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends \
        qemu-user wine wine64 clang lld g++-aarch64-linux-gnu gcc-mingw-w64-x86-64-win32 bsdutils >&2
}

# check NAME COMMAND...: any step of the command that fails makes the check fail.
check() {
    local status
    set +e
    (
        set -e
        "${@:2}"
    ) >"$scratch/log" 2>&1 </dev/null
    status=$?
    set -e
    if ((status == 0)); then
        passed=$((passed + 1))
        echo "ok      $target: $1"
    else
        failed=$((failed + 1))
        # A crash or a time limit (124) may leave nothing in the log.
        echo "FAILED  $target: $1 (exit status $status)"
        tail -n 20 "$scratch/log" | cut -c 1-300
    fi
}

[[ $(own_target) == linux-x64 ]] || fail "the other platforms are emulated on x64 Linux only"
(($# > 0)) || set -- linux-arm64 win-x64
install_tools
require_tools
publish_cli
build_managed "$root/tests/Harness"
dotnet restore "$root/tests/Platforms" --verbosity quiet >&2
packages=$(dotnet msbuild "$root/tests/Platforms" -getProperty:NuGetPackageRoot)
packages=${packages%/}
own_framework=$(dotnet --list-runtimes | sed -n 's|^Microsoft\.NETCore\.App \([^ ]*\) \[\(.*\)\]$|\2/\1|p' | tail -n 1)
own_dotnet=${own_framework%/shared/*}
fixture=$artifacts/bin/Harness/release/Fixtures.Calls.dll
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset DOTNET_ROOT_X64 DOTNET_ROOT_ARM64 METAFFI_IDL_DOTNET_OPTIONS

passed=0
failed=0
# shellcheck source=tests/Platforms/shared.sh
source "$root/tests/Platforms/shared.sh"
for platform in "$@"; do
    "$root/build/package.sh" "$platform" >&2
    use_target "$platform"
    build_host stress
    build_caller call
    # shellcheck source=/dev/null
    source "$root/tests/Platforms/$platform.sh"
done

echo "$passed passed, $failed failed"
((failed == 0))
