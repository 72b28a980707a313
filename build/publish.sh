#!/usr/bin/env bash
# Leaves the native plugin, its C header and the command line in artifacts/native/.
# shellcheck source=build/common.sh
source "$(dirname "$0")/common.sh"

require_tools
publish_plugin
publish_cli
echo "Published to $native" >&2
