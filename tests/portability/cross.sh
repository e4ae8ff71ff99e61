#!/usr/bin/env bash
# cross.sh PROCESSOR EMULATOR [kernels]: on another processor the library gives the same pins, events
# and snapshots. PowerPC is 32-bit and big-endian, and runs the plain C kernels; aarch64 runs NEON.
. "$LINELOCK_SOURCE/tests/support/test.sh"
compiler=$1-linux-gnu-gcc
need cmake "$compiler" "$2"

expect_status 0 cmake -S "$LINELOCK_SOURCE" -B out -DLINELOCK_PROGRAM=OFF -DLINELOCK_WERROR=ON \
    -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_C_COMPILER="$compiler" -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_C_FLAGS=-O1
expect_status 0 cmake --build out -j 2 --target linelock-static
link() {
    "$compiler" -O1 -static -I"$LINELOCK_SOURCE" -I"$LINELOCK_SOURCE/emu/include" "${@:2}" \
        out/liblinelock.a -o "$1"
}
link hash-sessions "$LINELOCK_SOURCE"/tests/{portability/sessions,support/random,support/scene}.c

"$LINELOCK_BUILD/tests/hash-sessions" native.snapshots | tee native.txt
expect_text native.txt composite
"$2" ./hash-sessions other.snapshots >other.txt
diff native.txt other.txt
cmp native.snapshots other.snapshots

if [[ ${3-} == kernels ]]; then
    link kernels "$LINELOCK_SOURCE/tests/portability/kernels.c"
    "$2" ./kernels
fi
