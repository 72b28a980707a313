#!/usr/bin/env bash
# Usage: build/run.sh [INPUT]
# Builds what is missing, installs the plugin under METAFFI_HOME, and has a C host print the IDL of INPUT.
# shellcheck source=build/common.sh
source "$(dirname "$0")/common.sh"

(($# <= 1)) || fail "usage: build/run.sh [INPUT]"
require_tools
publish_plugin
build_host host
export METAFFI_HOME=${METAFFI_HOME:-$artifacts/home}
install_plugin "$METAFFI_HOME"

# The last line is the newest runtime: "Microsoft.NETCore.App 10.0.0 [FOLDER]".
default_input() {
    dotnet --list-runtimes | sed -n 's|^Microsoft\.NETCore\.App \([^ ]*\) \[\(.*\)\]$|\2/\1/System.Text.Json.dll|p' | tail -n 1
}

exec "$artifacts/host/host" "${1-$(default_input)}"
