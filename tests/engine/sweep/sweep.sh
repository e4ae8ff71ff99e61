#!/usr/bin/env bash
# linelock sweep, test --sweep and --vary.
# shellcheck source=tests/support/test.sh
. "$LINELOCK_SOURCE/tests/support/test.sh"
need jq
driver=$1

# Lock takes 100 lines and 4 fields. Three frames are too few for 8 fields, and twelve do for 16.
expect_status 1 linelock sweep --only parameters --json -- "$driver" 3
jq -r '.runs[] | select(.change) | .vary' stdout >changes
expect_text changes vertical-lock-fields=8
expect_no_text changes stretch-us
expect_no_text stdout quick-lock-lines
while read -r change; do
    LINELOCK_FLAGS="--vary $change" expect_status 1 "$driver" 3
done <changes
LINELOCK_FLAGS="--save-vector last.json" expect_status 0 linelock sweep --only parameters -- "$driver" 12
expect_text stdout "0 of "
expect_no_text last.json -fields

# A late signal changes its result.
expect_status 1 linelock sweep --only faults --seeds 1 -v -- "$driver" 3
expect_text stdout 'status 1; prints "not locked" in place of "locked"'
expect_text stdout "no change"

expect_status 1 linelock sweep --only faults --seeds 1 -- "$driver" 0
expect_text stdout "The plain run has status 1"
expect_refusal "left no report" linelock sweep -- true
expect_refusal "left no report" linelock sweep -- ./missing
expect_refusal "did not end" linelock sweep --timeout 0.1 -- sleep 10
# shellcheck disable=SC2016 # the inner shell expands it
expect_refusal "does not repeat" linelock sweep --only faults --seeds 1 -- sh -c 'echo $$; "$0" 3' "$driver"

cat >lock.json <<'END'
[{ "name": "sleeps", "chip": "tvp5150am1",
   "steps": [{ "run": { "frames": 3 } }, { "read": "88", "mask": "06", "expect": "06" }] },
 { "name": "polls", "chip": "tvp5150am1", "steps": [{ "read": "88", "mask": "06", "until": "06" }] }]
END
expect_status 1 linelock test --sweep --only parameters lock.json
expect_text stdout "with --vary vertical-lock-fields=8: wanted"
expect_text stdout "1 passed, 1 failed"
expect_status 1 linelock test --sweep --json -n sleeps lock.json
jq -r '.vectors[0] | .passed, .sweep[].vary' stdout >changes
expect_text changes false
expect_text changes nack-address,count=1,spacing=0
expect_status 1 linelock test --vary vertical-lock-fields=8 lock.json
expect_status 1 linelock test --vary delay-clocks=1000000 --vary signal-loss,frames=1 -n sleeps lock.json

# A saved vector has the change in it.
LINELOCK_FLAGS="--vary delay-clocks=400000 --write 03=09 -o first.656 --save-vector run.json" "$driver" 4 >/dev/null
linelock run run.json -o again.656 -q
cmp first.656 again.656
LINELOCK_FLAGS="--write 03=09 -o plain.656" "$driver" 4 >/dev/null
if cmp -s first.656 plain.656; then fail "the delay changed nothing"; fi

expect_refusal "--vary lock=3" linelock test --vary lock=3 lock.json
expect_refusal "--vary thunder" linelock test --vary thunder lock.json
expect_refusal "takes no" linelock test --vary jitter,after=2 lock.json
expect_refusal "is for --sweep" linelock test --wide lock.json
expect_refusal "does not go with" linelock test --sweep --record lock.json
