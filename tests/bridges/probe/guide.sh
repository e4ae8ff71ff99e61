#!/usr/bin/env bash
# The commands of docs/probe.md.
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
run_page probe.md
