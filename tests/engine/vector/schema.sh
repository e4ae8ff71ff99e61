#!/usr/bin/env bash
# The schema takes every vector of ours, and refuses what the program refuses.
. "$LINELOCK_SOURCE/tests/support/test.sh"

/usr/bin/python3 -c 'import jsonschema' 2>/dev/null || skip "python3-jsonschema is not installed"
/usr/bin/python3 "$LINELOCK_SOURCE/tests/engine/vector/schema.py" "$LINELOCK_SOURCE"
