#!/usr/bin/env bash
# run.sh NAME: a short run from a fixed seed. With LINELOCK_FUZZ_SECONDS set, a long one whose
# corpus is kept in the build folder for the next. Findings land there too.
. "$LINELOCK_SOURCE/tests/support/test.sh"

name=$1
here=$LINELOCK_SOURCE/tests/fuzz
corpus=corpus
options=(-seed=1 -runs=20000 -max_total_time=3)
if [[ -n ${LINELOCK_FUZZ_SECONDS:-} ]]; then
    corpus=$LINELOCK_BUILD/corpus/$name
    options=(-max_total_time="$LINELOCK_FUZZ_SECONDS")
fi
mkdir -p "$corpus" "$LINELOCK_BUILD/findings"
options+=(-timeout=25 -close_fd_mask=3 -artifact_prefix="$LINELOCK_BUILD/findings/$name-" "$corpus")
[[ ! -f $here/$name.dict ]] || options+=(-dict="$here/$name.dict")
[[ ! -d $here/seeds/$name ]] || options+=("$here/seeds/$name")

"$LINELOCK_BUILD/tests/fuzz-$name" "${options[@]}" >log 2>&1 || fail "$(tail -n 70 log)"
echo "$name: $(grep DONE log)"
