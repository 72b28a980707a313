#!/usr/bin/env bash
# Usage: build/publish.sh [RID]
# Leaves the two plugins, with their C headers and what they need, and the command line in artifacts/native/,
# or those for linux-arm64 or win-x64 in artifacts/native-RID/.
# shellcheck source=build/common.sh
source "$(dirname "$0")/common.sh"

(($# <= 1)) || fail "usage: build/publish.sh [RID]"
use_target "$@"
require_tools
publish_plugin
publish_cli
publish_runtime
echo "Published to $native" >&2
