#!/usr/bin/env bash
# Builds everything, lints it and runs every test. The last line counts the tests.
# With METAFFI_IDL_SCHEMA set to MetaFFI's idl.schema.json, the output is held to that schema too.
# shellcheck source=build/common.sh
source "$(dirname "$0")/common.sh"

# install_missing COMMAND PACKAGE: on Debian and its kin, as root. Elsewhere the tests that need it are skipped.
install_missing() {
    if ! command -v "$1" >/dev/null && command -v apt-get >/dev/null && ((EUID == 0)); then
        { apt-get install -qy "$2" || { apt-get update -q && apt-get install -qy "$2"; }; } >&2
    fi
}

require_tools
has_python || fail "the tests need Python 3.11 or later as 'python3'"
install_missing go golang-go
install_missing flake8 flake8
install_missing pytest-3 python3-pytest
install_missing f2py3 python3-numpy
install_missing npm npm
pyright=$artifacts/npm/node_modules/.bin/pyright
[[ -x $pyright ]] || npm install --silent --no-save --prefix "$artifacts/npm" "pyright@1.1.414" >&2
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

(cd "$root" && flake8 && "$pyright") >&2 || lint_status=$?

results=$artifacts/test-results
rm -rf "$results"
test_status=0
dotnet test "$root/tests/MetaFFI.Idl.Dotnet.Tests" --configuration Release --no-build \
    --results-directory "$results" --logger 'trx;LogFileName=tests.trx' || test_status=$?
[[ -f $results/tests.trx ]] || fail "the tests did not run"

count() {
    sed -n "s/.*<Counters.* $1=\"\([0-9]*\)\".*/\1/p" "$results/tests.trx"
}

((lint_status == 0)) || echo "error: 'dotnet format', flake8 or pyright found faults; see above"
skipped=$(($(count total) - $(count executed)))
((skipped == 0)) || echo "$skipped tests were skipped for want of a tool or a schema; they are named above"
echo "$(count passed) passed, $(($(count executed) - $(count passed))) failed"
((lint_status == 0 && test_status == 0))
