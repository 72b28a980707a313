#!/usr/bin/env bash
# Builds everything, lints it and runs every test. The last line counts the tests.
# With METAFFI_IDL_SCHEMA set to MetaFFI's idl.schema.json, the output is held to that schema too.
# shellcheck source=build/common.sh
source "$(dirname "$0")/common.sh"

require_tools
"$root/build/package.sh" >&2
build_host host
build_host stress
build_host xllr -shared -fPIC
build_host no_icu -shared -fPIC
build_host late_python
build_caller call
build_caller process

# The analyzers and the nullable, trim and AOT checks run in the build, with warnings as errors.
build_managed "$solution"
lint_status=0
dotnet format "$solution" --verify-no-changes --no-restore >&2 || lint_status=$?

results=$artifacts/test-results
rm -rf "$results"
test_status=0
dotnet test "$root/tests/MetaFFI.Idl.Dotnet.Tests" --configuration Release --no-build \
    --results-directory "$results" --logger 'trx;LogFileName=tests.trx' || test_status=$?
[[ -f $results/tests.trx ]] || fail "the tests did not run"

count() {
    sed -n "s/.*<Counters.* $1=\"\([0-9]*\)\".*/\1/p" "$results/tests.trx"
}

((lint_status == 0)) || echo "error: 'dotnet format' would change files; see above"
skipped=$(($(count total) - $(count executed)))
((skipped == 0)) || echo "$skipped tests were skipped for want of a tool or a schema; they are named above"
echo "$(count passed) passed, $(($(count executed) - $(count passed))) failed"
((lint_status == 0 && test_status == 0))
