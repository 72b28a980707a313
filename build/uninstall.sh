#!/usr/bin/env bash
# Removes MetaFFI.Idl.Dotnet from the folder that this script is in, and nothing else.
set -euo pipefail

folder=$(cd "$(dirname "$0")" && pwd)
grep -qs '"MetaFFI.Idl.Dotnet"' "$folder/plugin_manifest.json" || {
    echo "error: MetaFFI.Idl.Dotnet is not installed in $folder" >&2
    exit 1
}

files=(@FILES@)
for name in "${files[@]}"; do
    rm -f "${folder:?}/$name"
done
rmdir "$folder" 2>/dev/null || echo "Kept $folder, which holds other files"
echo "Removed MetaFFI.Idl.Dotnet"
