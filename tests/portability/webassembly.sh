#!/usr/bin/env bash
# Every vector gives the same pins on every clock, and the same last snapshot, in WebAssembly.
. "$LINELOCK_SOURCE/tests/support/test.sh"
need node
program=$1

cd "$LINELOCK_SOURCE"
"$LINELOCK_BUILD/tests/hash-vectors" vectors >"$scratch/native.txt" &
node --no-experimental-fetch "$program" vectors >"$scratch/webassembly.txt"
wait $!
cd "$scratch"
expect_text native.txt vectors/composite/
expect_no_text native.txt " FAILS "
diff native.txt webassembly.txt
