#!/usr/bin/env bash
# Usage: build/wheel.sh FOLDER
# Leaves the wheel of the Python package for this platform in the folder, and prints its path.
# shellcheck source=build/common.sh
source "$(dirname "$0")/common.sh"

(($# == 1)) || fail "usage: build/wheel.sh FOLDER"
require_tools
has_python || fail "the wheel needs Python 3.11 or later as 'python3'"
publish_cli
publish_runtime
mkdir -p "$1"
write_wheel "$1"
