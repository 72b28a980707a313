#!/usr/bin/env bash
# Usage: build/bench.sh [speed] [growth] [refusals] [diff] [calls] [python] [package] [stubs]
# Prints the tables of docs/performance.md and docs/robustness.md. It downloads about 100 MB of packages.
# shellcheck source=build/common.sh
source "$(dirname "$0")/common.sh"

require_tools
publish_plugin
publish_cli
publish_runtime
"$root/build/python.sh" -c pass
build_host host
build_host measure
build_host bare_host
build_caller call_bench
export METAFFI_HOME=$artifacts/home
install_plugin "$METAFFI_HOME"

dotnet restore "$root/tests/Peers/Inputs/Large.csproj" --verbosity quiet >&2
for project in Inputs/Dependencies.csproj Cecil LoadContext; do
    build_managed "$root/tests/Peers/$project"
done
run_harness bench "$@"
