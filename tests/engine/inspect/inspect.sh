#!/usr/bin/env bash
# linelock inspect, as a user meets it.
# shellcheck source=tests/support/streams.sh
. "$LINELOCK_SOURCE/tests/support/streams.sh"
need jq

linelock run -q -p moving -f 3 -o pal.656 -o pal.y4m
expect_status 0 linelock inspect pal.656
expect_text stdout "625 lines at 50 Hz, 1728 bytes a line"
expect_text stdout "Faults    none"
# A source that stops interlacing moves F once, which makes no field the wrong length.
linelock run -q --fault non-interlaced -f 6 -o held.656
expect_status 0 linelock inspect held.656
expect_text stdout "progressive (288p)"
{ head -c $((2000 * 1728)) held.656 && tail -c +$((2001 * 1728 + 1)) held.656; } >short.656
expect_status 1 linelock inspect short.656
expect_text stdout "has 311 lines, and the last had 312"
expect_status 0 linelock inspect --json - <pal.656
expect_json '[.faults, .frame_lines, [.fields[] | .lines, .active_lines][:4]]' '[[],625,[312,288,313,288]]'

# One wrong bit in the EAV of line 100.
cp pal.656 bit.656
poke bit.656 $((99 * 1728 + 3)) '\x9C'
expect_status 1 linelock inspect bit.656 --json
expect_json '[.faults[] | .offset, .field, .line, .id]' '[171075,1,100,"correctable-code"]'

# A whole run begins with a floating port and the fields before lock.
linelock run -q --from-reset -f 8 -o run.656
expect_status 0 linelock inspect run.656
expect_text stdout "as before lock"
expect_status 1 linelock inspect run.656 --strict
expect_text stdout "[field-length]"

# Later on, the same is a fault.
linelock run -q -f 4 --fault field-length,amount=-20,count=1,after=1 -o short.656
expect_status 1 linelock inspect short.656
expect_text stdout "[field-length]"

# So are fields that never come right.
for _ in 1 2 3 4 5; do
    slice pal.656 0 $((100 * 1728))
    slice pal.656 $((300 * 1728)) $((100 * 1728))
    slice pal.656 $((600 * 1728)) $((25 * 1728))
done >rolling.656
expect_status 1 linelock inspect rolling.656
expect_no_text stdout "as before lock"

# Extracting.
expect_status 0 linelock inspect pal.656 -o again.y4m -o again.hex -o again.png
cmp pal.y4m again.y4m
expect_status 0 linelock inspect again.hex -o again.656
cmp pal.656 again.656
expect_refusal "would be overwritten" linelock inspect pal.656 -o pal.656
expect_refusal "no pins" linelock inspect pal.656 -o pal.vcd

linelock run -q -s ntsc -f 20 --vbi cc=Hello -o cc.656 -o cc.scc \
    --include "$LINELOCK_SOURCE/vectors/vdp/setup.json" --use vdp-services-525
expect_status 0 linelock inspect cc.656 --packets -o again.scc
expect_text stdout "dialect of the tvp5150"
expect_text stdout "Hello"
expect_text stdout "BT.656-4"
expect_text again.scc "c8e5 ecec"
cmp cc.scc again.scc

# Wiring.
slice pal.656 0 50000 | hex_lines | sed p >doubled.hex
expect_status 1 linelock inspect doubled.hex
expect_text stdout "every byte is doubled"
expect_text stdout "625 lines"
slice pal.656 0 50000 | LC_ALL=C tr '\200-\377' '\000-\177' >stuck.656
expect_status 1 linelock inspect stuck.656
expect_text stdout "D7 is stuck at 0"
miswire() {
    slice pal.656 777 50000 | od -An -v -tu1 -w1 |
        LC_ALL=C awk -v carry="$1" '{ printf "\\x%02x", $1 * 2 % 256 + carry * int($1 / 128) }' >escapes
    printf '%b' "$(cat escapes)" >shifted.656
    expect_status 1 linelock inspect shifted.656
}
miswire 0 # its blanking looks like spaces in UTF-16
expect_text stdout "shifted up by 1"
miswire 1
expect_text stdout "shifted round: D0 arrives as D1"

# Files that are not what they should be.
: >empty.656
expect_refusal "it is empty" linelock inspect empty.656
expect_refusal "No such file" linelock inspect absent.656
expect_refusal "Y4M" linelock inspect pal.y4m
slice pal.656 500000 700 >cut.656
expect_refusal "less than a line" linelock inspect cut.656
LC_ALL=C awk 'BEGIN { srand(1); for (i = 0; i < 300000; i++) printf "%c", 1 + int(rand() * 255) }' >random.656
expect_refusal "Likely reasons" linelock inspect random.656
head -c 300000 /dev/zero >zeros.656
expect_status 1 linelock inspect zeros.656
expect_text stdout "outputs are not enabled"
linelock run -q -w "03=09 0D=40" -f 1 -o discrete.656
expect_status 1 linelock inspect discrete.656 --json
expect_json '.faults[0].id' '"no-timing-codes"'
expect_text stdout "discrete syncs"

name=$'a "b" <c> \\ \xC3\xA9.656'
slice pal.656 777 9000 >"$name"
expect_status 0 linelock inspect "$name" --json
expect_equal "$(jq -r .capture stdout)" "$name"
