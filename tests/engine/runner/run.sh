#!/usr/bin/env bash
# linelock run, as a user meets it.
. "$LINELOCK_SOURCE/tests/support/test.sh"
need python3

# json_says EXPRESSION: about `r`, the JSON in the file `stdout`.
json_says() {
    python3 -c "import json, sys; r = json.load(open('stdout')); sys.exit(not ($1))" ||
        fail "not $1 in $(head -c 2000 stdout)"
}
frame=$((625 * 1728))

expect_status 0 linelock run
expect_text stdout "288 with picture of 720 pixels"
expect_no_text stdout Diagnostics

# A stream is a byte a clock for the whole run, or for the part that is marked.
cat >v.json <<'END'
{ "name": "a \"<name>\"", "chip": "tvp5150am1", "steps": [
  { "run": { "clocks": 1000 } }, { "read": "80", "count": 4 }, { "writes": "88=00 88=00 88=00" },
  { "read": "03", "expect": "01" } ] }
END
expect_status 0 linelock run v.json --json -o all.656
json_says "[x['data'] for x in r['reads']] == [[0x51, 0x50, 4, 0], [1]] and r['name'] == 'a \"<name>\"'"
json_says "[(d['id'], d['count']) for d in r['diagnostics']] ==
           [('read-only-register', 3), ('outputs-disabled', 1)]"
json_says "r['clocks'] == $(stat -c %s all.656)"
expect_equal "$(tr -d '\000' <all.656 | wc -c)" 0
expect_status 1 linelock run v.json --strict
expect_text stdout "driver error read-only-register"
expect_status 0 linelock run --frames 2 -o -
expect_equal "$(stat -c %s stdout) $(od -An -tx1 -N4 stdout)" "$((2 * frame))  ff 00 00 b6"
expect_text stderr "Ran to"

expect_status 0 linelock run --write "03=09 0D=40" --write 7E=01,02,03 --log --read 80:2 -f 0
expect_text stdout "write 0D=40"
expect_equal "$(grep -c "waits forever" stdout)" 1
expect_text stdout "7E=01 02 03"
expect_text stdout "80h = 51 50"

sed 's/"expect": "01"/"expect": "09"/' v.json >fails.json
expect_status 1 linelock run fails.json
expect_text stdout "fails.json:3:3"
expect_text stdout "YOUT_ENABLE: wanted driven"
expect_text stdout "at frame 0 field"

# A restored run continues bit for bit, from another folder, in the middle of a film and a fault.
mkdir elsewhere
{
    echo "YUV4MPEG2 W2 H2 Cmono"
    for luma in A B C D E F; do printf 'FRAME\n%s' "$luma$luma${luma}z"; done
} >film.y4m
flags=(-q --standard ntsc --picture film.y4m --vbi "cc=Hello there" --fault "jitter,amount=9,seed=4")
linelock run "${flags[@]}" --clocks 4000000 -o whole.656 --save-vector elsewhere/again.json
linelock run "${flags[@]}" --clocks 1234567 -o first.656 --save middle.snap
(cd elsewhere && linelock run -q --restore ../middle.snap --clocks 1000001 -o ../second.656 --save s)
echo '{ "chip": "tvp5150am1", "steps": [{ "run": { "lines": 1000, "clocks": 49432 } }] }' >rest.json
linelock run -q rest.json --restore elsewhere/s -o third.656
cat first.656 second.656 third.656 | cmp - whole.656
linelock run -q elsewhere/again.json -o again.656
cmp again.656 whole.656

head -c 300 middle.snap >cut.snap
expect_refusal "cut.snap: " linelock run --restore cut.snap
expect_refusal "v.json: " linelock run --restore v.json
expect_refusal "for other chips" linelock run "$LINELOCK_SOURCE/tests/engine/runner/tour.json" --restore middle.snap

# A fault comes when it is asked for.
expect_status 0 linelock run --fault signal-loss,after=2,frames=1 --frames 9 --json -o lost.656
json_says "r['channels'][0]['lock_losses'] == 1 and r['files'][0]['count'] == 9 * $frame"

# Four channels: an indirect access is one line of the log, and each channel has its own files.
cat >quad.json <<'END'
{ "chip": "tvp5154", "steps": [
  { "writes": "7F=00" }, { "input": { "standard": "ntsc" }, "channel": 3 }, { "run": { "frames": 4 } },
  { "writes": "3AB=0168 36E=0198 36D=4000", "space": "indirect", "channel": 1 },
  { "writes": "1F=1C", "channel": 1 }, { "writes": "FE=0F 03=09" }, { "run": { "frames": 3 } } ] }
END
expect_status 0 linelock run quad.json --log -o 'camera-{channel}.y4m'
expect_text stdout "channel 1: write indirect 3AB=0168"
expect_no_text stdout "write 23="
expect_text stdout "unscaled, scaled, null, scaled, null"
expect_text stdout "frames of 720x576"
expect_equal "$(head -n 1 camera-3.y4m | cut -d ' ' -f 3)" H480

# Flags reach indirect words, and blocks that come with the program need no --include.
expect_status 0 linelock run -c tvp5154 --use quad-start -w "indirect:3AB=0123 09=70" \
    --read indirect:3AB --read 09 --channel 1 --us 10 --json -o short.656
json_says "[(x['data'], x.get('space')) for x in r['reads']] == [([0x123], 'indirect'), ([0x70], None)]"
json_says "[(f['file'], f['count']) for f in r['files']] == [('short.656', 270)]"
expect_refusal "--write: the tvp5150am1 has only direct" linelock run -w fp:150=1
expect_refusal '--use: unknown block "slice-wss-625"' linelock run -c tvp5031 --use slice-wss-625

# A file's own block comes before one of linelock's, for the chips that it is meant for.
cat >own.json <<'END'
[{ "for_chips": ["tvp5150a"], "blocks": { "slice-start": [{ "read": "80" }] } },
 { "name": "own", "chip": "tvp5150a", "steps": [{ "use": "slice-start" }] },
 { "name": "Own", "chip": "tvp5150am1", "steps": [{ "use": "slice-start" }] }]
END
expect_status 0 linelock run own.json --name own --json
json_says "len(r['reads']) == 1"
expect_status 0 linelock run own.json --name Own --json
json_says "len(r['reads']) == 0 and r['transfers'] > 10"

# --vbi alone sets each chip's slicer up. With --write it does not, and the report says how.
slices() {
    expect_status 0 linelock run -c "$1" -s "$2" --vbi "$3" -f 2 --strict
    expect_text stdout " ${3%%=*}: $4 packets"
}
for chip in tvp5150a tvp5154a tvp5031 vpx3225e; do
    slices "$chip" pal teletext-b=Hello 64
    slices "$chip" ntsc cc=Hello 2
    slices "$chip" ntsc "nabts=$(printf '15%.0s' {1..33})" 4
done
for chip in tvp5154 vpx3226e; do
    slices "$chip" pal wss=16:9 2
    slices "$chip" pal "vps=12-31 20:15" 2
done
slices tvp5031 pal cc=Hello 2
slices tvp5150am1 pal cc=Hello 2
slices tvp5150am1 pal vitc=10:00:00:00 4
slices tvp5150am1 pal "teletext-a=$(printf '15%.0s' {1..37})" 4
slices tvp5150am1 pal "nabts=$(printf '15%.0s' {1..33})" 4
slices tvp5150am1 ntsc vitc=10:00:00:00 4
slices tvp5150am1 ntsc cgms=16:9 4
slices tvp5150am1 ntsc gemstar=01020304 4
slices tvp5150am1 ntsc teletext-b=Hello 16
slices tvp5150am1 ntsc "teletext-d=$(printf '15%.0s' {1..34})" 4
expect_status 0 linelock run -w 03=09 --vbi wss=16:9 -f 2
read -ra hint < <(grep -o -e '--use.*' stdout)
expect_status 0 linelock run -w 03=09 --vbi wss=16:9 -f 2 "${hint[@]}" --json
json_says "[(s['service'], s['packets']) for s in r['channels'][0]['services']] == [('wss', 2)]"

# A wait on pins ends on the very clock: BT.656 puts SAV 284 clocks after EAV with 625 lines.
cat >pins.json <<'END'
{ "chip": "tvp5150a", "steps": [{ "writes": "03=09" }, { "wait": "lock" },
  { "wait": "pins", "at": { "line": 30, "clock": 1 }, "until": { "data": "FF" } },
  { "check": "status", "expect": { "line": 30, "clock": 284 } },
  { "wait": "pins", "until": { "data": "B6" } },
  { "check": "status", "expect": { "line": 311, "clock": 3 } }] }
END
expect_status 0 linelock run pins.json

# A vector may read a pipe, even a slow one, but neither a pipe with no writer nor a device.
mkfifo pipe.y4m
echo '{ "chip": "tvp5150a", "input": { "picture": "pipe.y4m" }, "steps": [{ "wait": "end" }] }' >pipe.json
{ sleep 0.2 && cat film.y4m; } >pipe.y4m &
expect_status 0 timeout 20 linelock run pipe.json --json
json_says "r['channels'][0]['status']['signal_frame'] == 6"
expect_refusal "no program is writing" timeout 20 linelock run pipe.json
sed 's|"picture": "pipe.y4m"|"composite": "/dev/zero", "rate": 13500000|' pipe.json >device.json
expect_refusal "not a device" timeout 20 linelock run device.json
echo '{ "chip": "tvp5150a", "steps": [{ "repeat": 99999, "steps": [{ "peek": 0, "count": 65536 }] }] }' >busy.json
expect_refusal "more than 1000000000 bytes" timeout 20 linelock run busy.json

# Bad usage and bad input.
expect_refusal "missing.json" linelock run missing.json
expect_refusal "flags or a vector" linelock run v.json --frames 1
expect_refusal '"0G"' linelock run --write 03=0G
expect_refusal "no channel 2" linelock run --chip tvp5150a --channel 2
expect_refusal "did you mean \"jitter\"" linelock run --fault jiter
expect_refusal "limit of 24 hours" linelock run --seconds 90000
expect_refusal "no such folder" linelock run --save none/x.snap
echo '{ "chip": "tvp5150a", "steps": [{ "run": { "seconds": 80000 } },
  { "input": { "picture": "none.y4m" } }] }' >late.json
expect_refusal "late.json:2:16: steps[1].input.picture: none.y4m" timeout 20 linelock run late.json
if [[ -w /dev/full ]]; then
    ln -s /dev/full full.656
    expect_refusal "full.656" linelock run -o full.656
fi

# A reader that goes away ends the run quietly.
timeout 20 linelock run --seconds 80000 -o - 2>stderr | head -c 10 >/dev/null
expect_equal "$(cat stderr)" ""
linelock run -o - -o unfinished.y4m 2>stderr | head -c 10 >/dev/null
expect_text stderr "unfinished.y4m was not completed"
