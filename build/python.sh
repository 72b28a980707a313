#!/usr/bin/env bash
# Usage: build/python.sh [ARGUMENT...]
# Runs a Python that has this checkout's package installed, in artifacts/venv. With no argument it runs the README's snippet.
# shellcheck source=build/common.sh
source "$(dirname "$0")/common.sh"

environment=$artifacts/venv
if is_stale "$environment/installed" "$root/src"; then
    wheel=$("$root/build/wheel.sh" "$artifacts/wheel")
    python3 -m venv "$environment"
    "$environment/bin/python" -m pip install --quiet --no-index --force-reinstall --disable-pip-version-check "$wheel" >&2
    touch "$environment/installed"
fi

# shellcheck disable=SC2016
(($# > 0)) || set -- -c "$(sed -n '/^```python$/,/^```$/{/^```$/q;/^```/!p;}' "$root/README.md")"
exec "$environment/bin/python" "$@"
