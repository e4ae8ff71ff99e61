#!/usr/bin/env bash
# linelock exec, with Debian's i2c-tools and Python's smbus2.
# shellcheck disable=SC2016 # the shell under test expands them
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
need i2cdetect i2cget i2cset i2cdump i2ctransfer python3
use_python_with_smbus2
mkdir temporary
export TMPDIR=$PWD/temporary
on_bus=(linelock exec --chip tvp5150am1 --bus 9)

# wait_for FILE
wait_for() {
    for _ in {1..600}; do
        [[ -e $1 ]] && return
        sleep 0.05
    done
    fail "$1 did not appear"
}

# ---- i2c-tools. The values are those of SLES209E pp.27 and 54. ----

expect_status 0 "${on_bus[@]}" -- i2cdetect -l
expect_equal "$(awk '{ print $1, $2, $3 }' stdout)" "i2c-9 i2c linelock"
expect_status 0 "${on_bus[@]}" --address 5D -- i2cdetect -y 9
expect_equal "$(tail -n +2 stdout | cut -c 4- | tr -d ' \n-')" 5d
expect_status 0 "${on_bus[@]}" -- i2cdump -y 9 0x5c b
expect_text stdout "80: 51 50 04 00"
expect_status 0 "${on_bus[@]}" -- i2cdump -y 9 0x5c i
expect_text stdout "00: 00 15 00 01 dc"

expect_status 0 "${on_bus[@]}" --claimed -- sh -c 'i2cdetect -y 9; i2cget -f -y 9 0x5c 0x80'
expect_equal "$(tail -n +2 stdout | cut -c 4- | tr -d ' \n-')" UU1

# The processes of a script share the chip, and standard output is theirs alone.
expect_status 0 "${on_bus[@]}" -- sh -ec '
    i2cset -y 9 0x5c 0x09 0x42; i2cget -y 9 0x5c 0x09
    i2ctransfer -y 9 w3@0x5c 0x0a 0x11 0x22; i2cget -y 9 0x5c 0x0a w
    i2ctransfer -y 9 w1@0x5c 0x09 r3'
expect_equal "$(cat stdout)" $'0x42\n0x2211\n0x42 0x11 0x22'
expect_text stderr outputs-disabled

# Every chip answers at its own address.
for chip in $(linelock chips --json | python3 -c 'import json, sys; print(*(chip["chip"] for chip in json.load(sys.stdin)["chips"]))'); do
    expect_status 0 linelock exec --chip "$chip" --bus 9 -- i2cdetect -y 9
    [[ $(tail -n +2 stdout | cut -c 4- | tr -d ' \n-') =~ ^[0-9a-f]{2}$ ]] || fail "$chip: $(cat stdout)"
done

# ---- Each system call, and its error numbers ----

for way in --quiet --preload; do
    expect_status 0 "${on_bus[@]}" $way --deterministic -- python3 "$here/exec_calls.py"
    expect_status 0 "${on_bus[@]}" $way -- "$LINELOCK_BUILD/tests/fortified-reader" 4
    expect_equal "$(cat stdout)" "51 50 04 00"
done
expect_status 0 "${on_bus[@]}" --fault stretch,amount=300000,count=2 --save-vector held.json -- \
    python3 "$here/exec_timeout.py"
expect_status 0 linelock test held.json
echo '{ "chip": "tvp5150am1", "steps": [ { "fault": "nack-data" } ] }' >nack.json
expect_status 1 linelock exec --vector nack.json --bus 9 -- i2ctransfer -y 9 w2@0x5c 9 1
expect_text stderr "Input/output error"

# ---- Time ----

locks='i2cget -y 9 0x5c 0x88 >/dev/null; sleep 0.5; echo $(($(i2cget -y 9 0x5c 0x88) & 6))'
expect_status 0 "${on_bus[@]}" -- sh -c "$locks"
expect_equal "$(cat stdout)" 6
expect_status 0 "${on_bus[@]}" --deterministic -- sh -c "$locks"
expect_equal "$(cat stdout)" 0
expect_status 0 "${on_bus[@]}" --step-us 200000 -- sh -c "${locks/sleep 0.5;/}"
expect_equal "$(cat stdout)" 6

# The bus is no faster than a real one: 1,000 bytes at 10 kHz take 0.9 s.
began=$(date +%s%N)
expect_status 0 "${on_bus[@]}" --bus-rate 10000 -- i2ctransfer -y 9 w1@0x5c 0 r1000
(($(date +%s%N) - began > 900000000)) || fail "the transfer took no time"

# A vector scripts the signal: 88h shows 50 Hz lock, no lock, then 60 Hz lock.
cat >script.json <<'END'
{ "chip": "tvp5150am1", "steps": [
  { "run": { "ms": 600 } }, { "input": null },
  { "run": { "ms": 500 } }, { "input": { "standard": "ntsc" } } ] }
END
expect_status 0 linelock exec --vector script.json --bus 9 --step-us 520000 -- sh -c '
    echo $(($(i2cget -y 9 0x5c 0x88) & 0x26)) $(($(i2cget -y 9 0x5c 0x88) & 6)) \
         $(($(i2cget -y 9 0x5c 0x88) & 0x26))'
expect_equal "$(cat stdout)" "38 0 6"

# ---- Saving. A saved vector gives the stream again, even of a run by the wall clock. ----

driver='i2cset -y 9 0x5c 3 9; i2cget -y 9 0x5d 0; sleep 0.1; i2cset -y 9 0x5c 9 0xa0; i2cget -y 9 0x5c 0x88'
expect_status 0 "${on_bus[@]}" --bus-rate 100000 --picture moving -o live.656 --save-vector live.json \
    -- sh -c "$driver"
expect_status 0 linelock run live.json -o again.656
cmp live.656 again.656
for name in one two; do
    expect_status 0 "${on_bus[@]}" --step-us 20000 -o $name.656 -- sh -c "$driver"
done
cmp one.656 two.656
(($(stat -c %s one.656) > 4 * 20000 * 27)) || fail "four steps are missing from the stream"

# A stream on standard output has it to itself.
expect_status 0 "${on_bus[@]}" --step-us 20000 -o - -- sh -c "$driver"
cmp one.656 stdout
expect_text stderr 0x

# ---- Exit status, signals and tidying ----

echo 'exit "$1"' >plain-script
chmod +x plain-script
expect_status 43 "${on_bus[@]}" -- ./plain-script 43
expect_status 42 "${on_bus[@]}" -- sh -c 'exit 42'
expect_status 137 "${on_bus[@]}" -- sh -c 'kill -KILL $$'
expect_status 0 "${on_bus[@]}" -- i2cset -y 9 0x5c 0x80 0
expect_text stderr read-only-register
expect_status 1 "${on_bus[@]}" --strict -- i2cset -y 9 0x5c 0x80 0
echo precious >kept.656
expect_status 127 "${on_bus[@]}" -o kept.656 -- ./no-such-program
expect_text stderr "no-such-program: No such file"
expect_status 126 "${on_bus[@]}" -o kept.656 -- ./kept.656
expect_equal "$(cat kept.656)" precious
expect_refusal "set TMPDIR" env TMPDIR="$PWD/absent" "${on_bus[@]}" -- true

for signal in INT TERM USR1; do
    rm -f ready ended.json
    env --default-signal "${on_bus[@]}" --save-vector ended.json -- sh -c 'touch ready; exec sleep 60' 2>stderr &
    wait_for ready
    kill -$signal $!
    status=0
    wait $! || status=$?
    expect_equal $status $((128 + $(kill -l $signal)))
    [[ -s ended.json ]] || fail "SIG$signal lost the vector"
done

# Callers that die or stop in the middle of a call harm neither us nor the next caller.
for way in --quiet --preload; do
    expect_status 0 "${on_bus[@]}" $way --step-us 0 -- python3 "$here/exec_callers.py"
    expect_no_text stderr CRITICAL
done

# Our preload library is found from a folder whose name LD_PRELOAD cannot hold.
mkdir "a folder"
cp -r "$LINELOCK" "$LINELOCK_BUILD/preload" "a folder"
expect_status 0 "a folder/linelock" exec --quiet --preload --bus 9 -- "$LINELOCK_BUILD/tests/fortified-reader" 1
expect_equal "$(cat stdout stderr)" 51

# No privileges are needed, nor is that library.
if ((EUID == 0)) && command -v setpriv >/dev/null; then
    cp "$LINELOCK" unprivileged
    chmod a+x . && chmod a+rwx temporary
    expect_status 0 setpriv --reuid 65534 --regid 65534 --clear-groups ./unprivileged exec --bus 9 -- \
        i2cget -y 9 0x5c 0x80
    expect_equal "$(cat stdout)" 0x51
fi

expect_equal "$(ls -A temporary)" ""
