#!/usr/bin/env bash
# Usage: build/fuzz.sh [COUNT] [FIRST]
# Sends COUNT damaged files (200,000) through the native library, from case number FIRST (0).
# shellcheck source=build/common.sh
source "$(dirname "$0")/common.sh"

require_tools
publish_plugin
build_host stress
run_harness fuzz "${1:-200000}" "${2:-0}"
