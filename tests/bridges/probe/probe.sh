#!/usr/bin/env bash
# linelock probe. The "real" chip is always a model behind `linelock exec`, on a bus number that no
# machine has.
# shellcheck disable=SC2016 # the shell under test expands them
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
need jq i2cset i2cdump i2ctransfer
export bus=99009
[[ ! -e /dev/i2c-$bus ]] || fail "this machine has a bus $bus"
real=(linelock exec --quiet --bus "$bus")
export probe="linelock probe --bus $bus --address 5C"
read -ra ask <<<"$probe"

# ---- The questionnaire. The chip is set up beforehand, and must be left as it was. ----

around='state() {
        i2cdump -y -r 0x00-0x30 $bus 0x5c b; i2cdump -y -r 0xb1-0xbb $bus 0x5c b
        i2cdump -y -r 0xc8-0xfc $bus 0x5c b; i2ctransfer -y $bus w3@0x5c 0xc4 0x30 0 w1@0x5c 0xc3 r4
    }
    i2ctransfer -y $bus w3@0x5c 0xc4 0x30 0 w5@0x5c 0xc3 1 2 3 4
    i2cset -y $bus 0x5c 0x03 0x0d; i2cset -y $bus 0x5c 0x09 0x42; i2cset -y $bus 0x5c 0xd8 0x11
    sleep 0.3; state >before'
data=(--vbi wss=16:9)

expect_status 0 "${real[@]}" "${data[@]}" -- sh -ec "$around"'
    echo yes | $probe "$@"; sleep 0.3; state >after' - "${data[@]}"
expect_text stderr "Go on? [y/N]"
expect_text stdout "Answers that differ: 0 of "
diff before after
grep -A 1 'agrees: the FIFO' linelock-probe.txt >packets
expect_text packets "chip:  00 FF FF"

# `replay` reads every transfer of the result.
expect_text linelock-probe.txt "linelock replay FILE --vbi 'wss=16:9' --chip tvp5150am1"
linelock replay linelock-probe.txt "${data[@]}" --json >replayed 2>stderr || [[ $? == 1 ]]
expect_equal "$(jq .transfers replayed)" "$(grep -c i2c_result linelock-probe.txt)"

# ---- A chip that differs from the model ----

cat >lock.json <<'END'
{ "chip": "tvp5150am1", "steps": [
  { "wait": "lock" }, { "check": "pins", "expect": { "data": "z" } },
  { "repeat": 2, "steps": [ { "read": "80", "count": 4 } ] },
  { "modify": "02", "mask": "01", "data": "01" }, { "run": { "ms": 50 } }, { "writes": "02=00" },
  { "read": "88", "mask": "04", "until": "04", "timeout": { "seconds": 3 }, "note": "vertical lock" } ] }
END
expect_status 1 "${real[@]}" --set vertical-lock-fields=60 -- "${ask[@]}" -y lock.json -o slow.txt
expect_text stdout "differs: vertical lock"
expect_text stdout "Answers that differ: 1 of 3. Steps left out, as not on the bus: 1."
found=$(sed -n 's/.*chip:  after \([0-9]*\) ms/\1/p' stdout)
((found > 1100 && found < 2000)) || fail "60 fields of 20 ms took $found ms"
expect_status 1 linelock replay slow.txt
expect_status 0 "${real[@]}" --set vertical-lock-fields=60 -- "${ask[@]}" -y lock.json --set vertical-lock-fields=60

echo '{ "chip": "tvp5150am1", "steps": [ { "run": { "ms": 300 } }, { "read": "84", "count": 2 } ] }' >lines.json
expect_status 1 "${real[@]}" --standard ntsc -- "${ask[@]}" -y lines.json
expect_text stdout "chip:  02 0D"
expect_text stdout "model: 02 71"

# ---- Ctrl-C puts the registers back too ----

echo '{ "chip": "tvp5150am1", "steps": [ { "writes": "0B=33" }, { "run": { "seconds": 60 } }, { "read": "0B" } ] }' >long.json
expect_status 0 "${real[@]}" -- timeout 50 sh -ec "$around"'
    $probe -y long.json -o cut.txt &
    until [ "$(i2cget -y $bus 0x5c 0x0b)" = 0x33 ]; do sleep 0.05; done
    kill $!; wait $! || echo "status $?"; sleep 0.3; state >after'
expect_text stdout "status 2"
expect_text cut.txt "# Cut short"
diff before after

# ---- Refusals. None of them writes a register, or a result. ----

# refused TEXT EXEC_FLAGS PROBE_ARGUMENT...
refused() {
    # shellcheck disable=SC2086 # the flags are words
    expect_refusal "$1" "${real[@]}" --log --report log.txt $2 -- linelock probe -o none.txt "${@:3}" </dev/null
    [[ ! -e none.txt ]] || fail "there is a result"
    expect_no_text log.txt "  write "
}
step() {
    echo "{ \"chip\": \"tvp5150am1\", \"steps\": [ { \"writes\": \"09=11\" }, $1 ] }" >step.json
}
here_it_is=(--bus "$bus" --address 5C)

refused "give the real chip's --bus and --address" "" --bus "$bus" -y
refused "give the real chip's --bus and --address" "" --address 5C -y
refused "nothing was written" "" "${here_it_is[@]}"
refused "a kernel driver holds address 5Ch" --claimed "${here_it_is[@]}" -y
refused "no chip at address 5Ch" "--address 5D" "${here_it_is[@]}" -y
refused "is no tvp5150am1: from 80h it reads 51 50 03; give --chip tvp5150a" "--chip tvp5150a" "${here_it_is[@]}" -y
refused "is no tvp5150am1" "--chip tvp5154" "${here_it_is[@]}" -y
refused "cannot be probed" "--chip tvp5154" "${here_it_is[@]}" -y --chip tvp5154
step '{ "write": "7C", "data": "00 00 01" }'
refused "it writes 7Eh" "" "${here_it_is[@]}" -y step.json
step '{ "start": "write" }, { "send": "7E 01" }, { "stop": true }'
refused "only whole writes and reads" "" "${here_it_is[@]}" -y step.json
step '{ "write": "00", "data": "01", "address": "50" }'
refused "only the chip's own" "" "${here_it_is[@]}" -y step.json
step '{ "run": { "ms": 1 } }'
refused "it reads nothing" "" "${here_it_is[@]}" -y step.json
