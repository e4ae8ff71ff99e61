#!/usr/bin/env bash
# The README's command prints what the README shows.
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
run_page ../README.md
