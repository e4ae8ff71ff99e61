#!/usr/bin/env bash
# run.sh NAME RUNS: that many inputs from a fixed seed. With LINELOCK_FUZZ_SECONDS set, a long run
# whose corpus is kept in the build folder for the next. Findings land there too.
. "$LINELOCK_SOURCE/tests/support/test.sh"

name=$1
here=$LINELOCK_SOURCE/tests/fuzz
corpus=corpus
options=(-seed=1 -runs="$2" -reload=0)
if [[ -n ${LINELOCK_FUZZ_SECONDS:-} ]]; then
    corpus=$LINELOCK_BUILD/corpus/$name
    options=(-max_total_time="$LINELOCK_FUZZ_SECONDS" -entropic_scale_per_exec_time=1)
fi
mkdir -p "$corpus" "$LINELOCK_BUILD/findings"
options+=(-timeout=120 -len_control=10 -print_funcs=0 -close_fd_mask=3 "$corpus")
options+=(-artifact_prefix="$LINELOCK_BUILD/findings/$name-")
[[ ! -d $here/seeds/$name ]] || options+=("$here/seeds/$name/")
if [[ -f $here/$name.dict ]]; then
    options+=(-dict="$here/$name.dict")
elif [[ $name == @(vector|saved|vbi) ]]; then
    grep -oE '"[a-z0-9_-]+"' "$LINELOCK_SOURCE/frontend/engine/vector/vector.schema.json" | LC_ALL=C sort -u >words
    options+=(-dict=words)
fi

TIMEFORMAT='%0U+%0S s of CPU in %0R s'
{ time "$LINELOCK_BUILD/tests/fuzz-$name" "${options[@]}" </dev/null >log 2>&1; } 2>spent ||
    fail "$(tail -n 70 log)"
echo "$name: $(awk '/DONE/ {print substr($1, 2), "inputs,", $4, "edges"}' log), $(cat spent)"
