#!/usr/bin/env bash
# Usage: build/call.sh [MODULE ENTITY_PATH [ARGUMENT...]]
# Builds what is missing, and has a C host make one call to .NET through the runtime plugin. It needs no MetaFFI.
# shellcheck source=build/common.sh
source "$(dirname "$0")/common.sh"

(($# != 1)) || fail "usage: build/call.sh [MODULE ENTITY_PATH [ARGUMENT...]]"
(($# > 0)) || set -- System.Runtime class=System.Math,callable=Sqrt 2.25
require_tools
publish_runtime
build_caller call
exec "$artifacts/host/call" "$native/$runtime_file" "$@"
