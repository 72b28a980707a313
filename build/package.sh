#!/usr/bin/env bash
# Leaves the installer for this platform, the library's NuGet package and the dotnet tool in artifacts/packages/.
# shellcheck source=build/common.sh
source "$(dirname "$0")/common.sh"

require_tools
publish_plugin
publish_cli
publish_runtime

version=$(sed -n 's|.*<Version>\(.*\)</Version>.*|\1|p' "$root/Directory.Build.props")
packages=$artifacts/packages
staging=$artifacts/installer
rm -rf "$packages" "$staging"
mkdir -p "$packages" "$staging"

# The manifest goes last, so that an uninstall that stops half way can be run again.
binaries=("$plugin_file" metaffi-idl-dotnet metaffi_idl_dotnet.h xllr_dotnet.h "${runtime_files[@]}")
files=("${binaries[@]}" metaffi.idl.{exe,nupkg,dotnet}."$library_suffix" entity_path_specs.json uninstall.sh plugin_manifest.json)

fill_in() {
    sed -e "s|@VERSION@|$version|" -e "s|@PLATFORM@|$(uname -sm)|" -e "s|@SUFFIX@|$library_suffix|" -e "s|@FILES@|${files[*]}|" "$1"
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

cp "${binaries[@]/#/$native/}" "$root/entity_path_specs.json" "$staging/"
write_manifest >"$staging/plugin_manifest.json"
fill_in "$root/build/uninstall.sh" >"$staging/uninstall.sh"
chmod +x "$staging/uninstall.sh"

installer=$packages/metaffi-idl-dotnet-$version-$(uname -sm | tr 'A-Z ' 'a-z-').sh
{
    fill_in "$root/build/installer.sh"
    (cd "$staging" && tar -czf - -- *)
} >"$installer"
chmod +x "$installer"

# In a build folder of their own, since without ahead-of-time compilation they restore other packages.
for project in MetaFFI.Idl.Dotnet MetaFFI.Idl.Dotnet.Cli; do
    dotnet pack "$root/src/$project" --output "$packages" --verbosity quiet --disable-build-servers \
        -p:PublishAot=false "-p:ArtifactsPath=$artifacts/pack" >&2
done
ls "$packages"/*
