#!/usr/bin/env bash
# The README's C example compiles cleanly and runs.
. "$LINELOCK_SOURCE/tests/support/test.sh"
need cc

awk '/^```/ && inside {exit} inside; /^```c$/ {inside = 1}' "$LINELOCK_SOURCE/README.md" >example.c
expect_text example.c "<linelock/linelock.h>"
cc -std=c11 -Wall -Wextra -Werror -I"$LINELOCK_SOURCE/emu/include" example.c \
    "$LINELOCK_BUILD/liblinelock.a" -o example
expect_status 0 ./example
[[ -s stdout ]] || fail "the example printed nothing"
