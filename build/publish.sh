#!/usr/bin/env bash
# Leaves the two plugins, with their C headers and what they need, and the command line in artifacts/native/.
# shellcheck source=build/common.sh
source "$(dirname "$0")/common.sh"

require_tools
publish_plugin
publish_cli
publish_runtime
echo "Published to $native" >&2
