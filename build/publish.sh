#!/usr/bin/env bash
# Leaves the native plugin and its C header in artifacts/native/.
# shellcheck source=build/common.sh
source "$(dirname "$0")/common.sh"

require_tools
publish_plugin
echo "Published to $native" >&2
