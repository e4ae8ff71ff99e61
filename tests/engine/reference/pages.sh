#!/usr/bin/env bash
# The generated pages in docs/ match the models' tables.
. "$LINELOCK_SOURCE/tests/support/test.sh"

bash "$LINELOCK_SOURCE/frontend/engine/reference/pages.sh" "$LINELOCK" docs
for page in docs/diagnostics.md docs/chips/*.md; do
    cmp "$page" "$LINELOCK_SOURCE/$page" || fail "$page is out of date: run ./dev docs"
done
