#!/usr/bin/env bash
# On a 32-bit big-endian processor the library gives the same pins, events and snapshots.
. "$LINELOCK_SOURCE/tests/support/test.sh"
need cmake powerpc-linux-gnu-gcc qemu-ppc

expect_status 0 cmake -S "$LINELOCK_SOURCE" -B out -DLINELOCK_PROGRAM=OFF -DLINELOCK_WERROR=ON \
    -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_C_COMPILER=powerpc-linux-gnu-gcc -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_C_FLAGS=-O1
expect_status 0 cmake --build out -j 2 --target linelock-static
powerpc-linux-gnu-gcc -O1 -static -I"$LINELOCK_SOURCE" -I"$LINELOCK_SOURCE/emu/include" \
    "$LINELOCK_SOURCE"/tests/{portability/sessions,support/random,support/scene}.c \
    out/liblinelock.a -o hash-sessions

"$LINELOCK_BUILD/tests/hash-sessions" native.snapshots | tee native.txt
expect_text native.txt composite
qemu-ppc ./hash-sessions powerpc.snapshots >powerpc.txt
diff native.txt powerpc.txt
cmp native.snapshots powerpc.snapshots
