#!/usr/bin/env bash
# linelock serve, with a guest written from the usbredir protocol document.
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
need python3
python3 "$here/serve_tests.py" "$@"
