#!/usr/bin/env bash
# What the libraries export, hold and ask of the C library.
. "$LINELOCK_SOURCE/tests/support/test.sh"
need nm objdump
shared=$LINELOCK_BUILD/liblinelock.so
static=$LINELOCK_BUILD/liblinelock.a

# The shared library exports exactly the functions that the public headers declare.
cat "$LINELOCK_SOURCE"/emu/include/linelock/*.h | tr '\n' ' ' | grep -oP '\bLL_API [^;(#]*?\K\bll_\w+(?=\()' |
    sort -u >declared
nm -D --defined-only "$shared" | awk '{print $3}' | sort >exported
expect_text declared ll_tick
diff declared exported || fail "the exports (>) differ from the public headers (<)"

# The static one cannot clash with a user's names.
nm -g --defined-only "$static" | awk 'NF == 3 && $3 !~ /^(ll_|__)/' >unprefixed
expect_equal "$(cat unprefixed)" ""

# No mutable globals.
objdump -t "$static" | awk '/ O \.t?(data|bss)/ && !/\.data\.rel\.ro/' >mutable
expect_equal "$(cat mutable)" ""

# No I/O, clock or libm.
nm -D --undefined-only "$shared" | awk '$1 == "U" {sub(/@.*/, "", $2); print $2}' >imported
expect_text imported free
allowed='^(__)?(mem.*|str.*|bcmp|v?snprintf.*|[mc]alloc|aligned_alloc|free|l*abs|bsearch|abort'
allowed+='|assert_fail|stack_chk_.*)$'
expect_equal "$(grep -Ev "$allowed" imported || true)" ""
