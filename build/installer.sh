#!/usr/bin/env bash
# Installs MetaFFI.Idl.Dotnet @VERSION@ for @PLATFORM@ into $METAFFI_HOME/dotnet. Its files follow this text as a tar archive.
# Usage: metaffi --plugin --install THIS_FILE, or: bash THIS_FILE [--install | --uninstall | --version | --help]
set -euo pipefail

version=@VERSION@
platform='@PLATFORM@'
suffix=@SUFFIX@
library=metaffi.idl.dll.$suffix
runtime=xllr.dotnet.$suffix
# MetaFFI picks the plugin by the input's extension, and by --idl-plugin for a folder or a name.
other_names=("metaffi.idl.exe.$suffix" "metaffi.idl.nupkg.$suffix" "metaffi.idl.dotnet.$suffix")

fail() {
    echo "error: $*" >&2
    exit 1
}

# MetaFFI stops if it finds two plugins of one name anywhere under its home.
refuse_name_clashes() {
    local name file
    for name in "$library" "$runtime" "${other_names[@]}"; do
        while IFS= read -r -d '' file; do
            [[ $(dirname "$file") -ef $target ]] || fail "another plugin has the name $name: $file. Nothing was installed."
        done < <(find "$METAFFI_HOME/" -name "$name" ! -type d -print0 2>/dev/null)
    done
}

# The folder may be shared with another plugin for .NET, whose files are not ours to replace.
refuse_foreign_files() {
    local name
    [[ ! -e $target/$runtime ]] || grep -qs "\"$runtime\"" "$target/plugin_manifest.json" || grep -qa MetaFFI.Runtime.Dotnet "$target/$runtime" ||
        fail "$target/$runtime belongs to another plugin. Nothing was installed."
    grep -qs '"MetaFFI.Idl.Dotnet"' "$target/plugin_manifest.json" && return 0
    for name in plugin_manifest.json uninstall.sh entity_path_specs.json "${other_names[@]}"; do
        [[ ! -e $target/$name ]] || fail "$target/$name belongs to another plugin. Nothing was installed."
    done
    [[ ! -e $target/$library ]] || grep -qa 'METAFFI_IDL_DOTNET\|MetaFFI.Idl.Dotnet' "$target/$library" ||
        fail "$target/$library belongs to another plugin. Nothing was installed."
}

install() {
    [[ $(uname -sm) == "$platform" ]] || fail "this installer is for $platform, and this machine is $(uname -sm)"
    mkdir -p "$METAFFI_HOME" || fail "$METAFFI_HOME cannot be created"
    refuse_name_clashes
    refuse_foreign_files

    # Unpacked on the same file system and then renamed, so that a running MetaFFI keeps the old library whole.
    staging=$(mktemp -d "$METAFFI_HOME/.dotnet-install.XXXXXX") || fail "$METAFFI_HOME cannot be written to"
    trap 'rm -rf "$staging"' EXIT
    local start name
    start=$(awk '/^__ARCHIVE__$/ { print NR + 1; exit }' "$0")
    tail -n "+$start" "$0" | tar -xzf - -C "$staging" --no-same-owner 2>/dev/null || fail "$0 is damaged or cut short. Nothing was installed."
    for name in "${other_names[@]}"; do
        ln -s "$library" "$staging/$name"
    done

    mkdir -p "$target"
    mv -f "$staging/plugin_manifest.json" "$target/"
    mv -f "$staging"/* "$target/"
    echo "Installed MetaFFI.Idl.Dotnet $version in $target"
}

find_home() {
    [[ -n ${METAFFI_HOME:-} ]] || fail "METAFFI_HOME is not set; set it to MetaFFI's folder, or to any folder to use this without MetaFFI"
    target=$METAFFI_HOME/dotnet
}

case ${1:---install} in
    --install) find_home; install ;;
    --uninstall)
        find_home
        grep -qs '"MetaFFI.Idl.Dotnet"' "$target/plugin_manifest.json" || fail "MetaFFI.Idl.Dotnet is not installed in $target"
        bash "$target/uninstall.sh"
        ;;
    --version) echo "$version" ;;
    --help | -h) sed -n '2,3s/^# //p' "$0" ;;
    *) fail "unknown argument '$1'; try --help" ;;
esac
exit
# shellcheck disable=SC2317
__ARCHIVE__
