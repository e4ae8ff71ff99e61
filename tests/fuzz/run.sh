#!/usr/bin/env bash
# run.sh NAME [SECONDS]. Without a time, a short run from a fixed seed. With one, the corpus is
# kept in the build folder for the next run. Findings land there too.
. "$LINELOCK_SOURCE/tests/support/test.sh"

name=$1
here=$LINELOCK_SOURCE/tests/fuzz
corpus=corpus
options=(-seed=1 -runs=20000 -max_total_time=3)
if [[ $# -gt 1 ]]; then
    corpus=$LINELOCK_BUILD/corpus/$name
    options=(-max_total_time="$2")
fi
mkdir -p "$corpus" "$LINELOCK_BUILD/findings"
options+=(-timeout=25 -close_fd_mask=3 -artifact_prefix="$LINELOCK_BUILD/findings/$name-" "$corpus")
[[ ! -f $here/$name.dict ]] || options+=(-dict="$here/$name.dict")
[[ ! -d $here/seeds/$name ]] || options+=("$here/seeds/$name")

"$LINELOCK_BUILD/tests/fuzz-$name" "${options[@]}" >log 2>&1 || fail "$(tail -n 70 log)"
echo "$name: $(grep DONE log)"
