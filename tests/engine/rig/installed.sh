#!/usr/bin/env bash
# The guide's program, built outside the checkout against an installed copy.
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
need cmake pkg-config cc nm
install_copy
cp "$prefix/share/doc/linelock/docs/examples/rig/film.c" .
blocks rig.md sh >page.sh
expect_status 0 bash -e page.sh
cmp out.y4m again.y4m
[[ $(grep -ac FRAME out.y4m) -ge 9 ]] || fail "too few frames"

# It prints nothing unless it is asked to, and finds the blocks that come with it.
expect_status 0 ./film
expect_equal "$(cat stdout stderr)" ""
LINELOCK_FLAGS="--use slice-start --json" expect_status 0 ./film
expect_equal "$(jq -r '.channels[0].chip' stderr)" tvp5150am1
LINELOCK_FLAGS="-o none/x.656" expect_refusal "none/x.656: cannot write" ./film
ln -s /dev/full full.656
LINELOCK_FLAGS="-o full.656" expect_refusal "No space left on device" ./film

# It exports its public functions and no others, and cannot end the process by exit().
library=$(find "$prefix" -name liblinelock-rig.so)
cat "$LINELOCK_SOURCE"/frontend/engine/include/linelock/*.h | tr '\n' ' ' |
    grep -oP '\bLL_API [^;(#]*?\K\bll_\w+(?=\()' | sort -u >declared
nm -D --defined-only "$library" | awk '{print $3}' | sort | diff declared -
nm -D --undefined-only "$library" >imported
expect_text imported ll_tick
expect_equal "$(grep -E ' (exit|sigaction|signal)(@|$)' imported || true)" ""

cat >CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.16)
project(consumer C)
find_package(linelock 1.0 REQUIRED)
add_executable(film film.c)
target_link_libraries(film linelock::rig)
END
expect_status 0 cmake -B out -DCMAKE_PREFIX_PATH="$prefix"
expect_status 0 cmake --build out
rm out.y4m
out/film
cmp out.y4m again.y4m
