#!/usr/bin/env bash
# The commands of docs/tutorial.md print what it shows, and make its pictures.
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
run_page tutorial.md

# Fonts differ between machines, so only the headers are compared: the format and the size.
for picture in docs/tutorial/*.png; do
    cmp -n 24 "$picture" "${picture##*/}"
done
expect_text hello.scc "c8e5 ecec ef80" # "Hello", with odd parity
