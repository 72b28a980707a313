#!/usr/bin/env bash
# Usage: build/package.sh [RID]
# Leaves the installer and the wheel for this platform, the library's NuGet package and the dotnet tool in artifacts/packages/.
# With linux-arm64 or win-x64, it adds that platform's installer and wheel there.
# shellcheck source=build/common.sh
source "$(dirname "$0")/common.sh"

(($# <= 1)) || fail "usage: build/package.sh [RID]"
use_target "$@"
require_tools
publish_plugin
publish_cli
publish_runtime

version=$(sed -n 's|.*<Version>\(.*\)</Version>.*|\1|p' "$root/Directory.Build.props")
packages=$artifacts/packages
staging=$artifacts/installer
binaries=("$plugin_file" "$cli_file" metaffi_idl_dotnet.h xllr_dotnet.h "${runtime_files[@]}")
# The manifest goes last, so that an uninstall that stops half way can be run again.
files=("${binaries[@]}" metaffi.idl.{exe,nupkg,dotnet}."$library_suffix" entity_path_specs.json uninstall.sh plugin_manifest.json)

# As uname -sm says it there.
case $target in
    linux-x64) platform='Linux x86_64' ;;
    linux-arm64) platform='Linux aarch64' ;;
    *) platform=$(uname -sm) ;;
esac

fill_in() {
    sed -e "s|@VERSION@|$version|" -e "s|@PLATFORM@|$platform|" -e "s|@SUFFIX@|$library_suffix|" -e "s|@FILES@|${files[*]}|" "$1"
}

write_manifest() {
    local listed system=ubuntu
    [[ $library_suffix == dylib ]] && system=macos
    listed=$(printf '"%s", ' "${files[@]}")
    cat <<JSON
{
  "name": "dotnet",
  "product": "MetaFFI.Idl.Dotnet",
  "version": "$version",
  "files": {
    "windows": [],
    "$system": [${listed%, }]
  }
}
JSON
}

archive() {
    (cd "$staging" && tar -czf - -- *)
}

refuse_new_glibc() {
    local needed
    needed=$(readelf --version-info "$staging"/*.so "$staging/$cli_file" | grep -o 'GLIBC_2\.[0-9]*' | sort -t. -k2n | tail -n 1)
    ((${needed#*.} <= 28)) || fail "the binaries need $needed, and the installer promises to need at most GLIBC_2.28"
}

write_unix_installer() {
    local installer
    installer=$packages/metaffi-idl-dotnet-$version-$(tr 'A-Z ' 'a-z-' <<<"$platform").sh
    [[ -z $old_glibc ]] || refuse_new_glibc
    write_manifest >"$staging/plugin_manifest.json"
    fill_in "$root/build/uninstall.sh" >"$staging/uninstall.sh"
    chmod +x "$staging/uninstall.sh"
    {
        fill_in "$root/build/installer.sh"
        archive
    } >"$installer"
    chmod +x "$installer"
}

# Named for the test link that it holds. build/windows.ps1 makes the one for a release.
write_windows_installer() {
    {
        fill_in "$root/build/installer.ps1"
        echo '<#'
        archive | base64
        echo '#>'
    } >"$packages/metaffi-idl-dotnet-$version-$target-test.ps1"
}

# In a build folder of their own, since without ahead-of-time compilation they restore other packages.
pack_for_nuget() {
    local project
    for project in MetaFFI.Idl.Dotnet MetaFFI.Idl.Dotnet.Cli; do
        dotnet pack "$root/src/$project" --output "$packages" --verbosity quiet --disable-build-servers \
            -p:PublishAot=false "-p:ArtifactsPath=$artifacts/pack" >&2
    done
}

(($# == 1)) || rm -rf "$packages"
rm -rf "$staging"
mkdir -p "$packages" "$staging"
cp "${binaries[@]/#/$native/}" "$root/entity_path_specs.json" "$staging/"
if [[ $target == win-* ]]; then
    write_windows_installer
else
    write_unix_installer
fi
if has_python; then
    write_wheel "$packages" >/dev/null
else
    echo "The wheel is left out, since it needs Python 3.11 or later as 'python3'." >&2
fi
(($# == 1)) || pack_for_nuget
ls "$packages"/*
