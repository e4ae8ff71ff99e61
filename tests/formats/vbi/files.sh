#!/usr/bin/env bash
# Teletext and caption files go in as waveforms and come back from the VDP.
# shellcheck source=tests/support/test.sh
. "$LINELOCK_SOURCE/tests/support/test.sh"
run=(linelock run --include "$LINELOCK_SOURCE/vectors/vdp/setup.json")

# Different packets, which end in the middle of the tenth frame.
for ((i = 0; i < 300; i++)); do printf '%-21s%021d' "packet $i" $((i * i * 7919)); done >in.t42
expect_status 0 "${run[@]}" --use vdp-teletext --vbi in.t42 --noise-mv 30 -o out.t42
expect_text stdout "teletext-b: 300 packets on lines 7-22, 320-335"
cmp in.t42 out.t42

# The run's raw VBI output is a file of sampled lines, which can be sent again.
expect_status 0 "${run[@]}" --use vdp-start -w "07=70" --vbi "vps=12-31 20:15" -f 1 -o raw.656
dd if=raw.656 of=line.vbi bs=1 skip=$((15 * 1728 + 288)) count=1440 status=none
expect_status 0 "${run[@]}" --use vdp-services-625 --vbi raw@16=line.vbi
expect_text stdout "label 12-31 20:15"

printf 'Scenarist_SCC V1.0\r\n\r\n01:00:00:20\t9420 9470 c8e9 942f\r\n\r\n01:00:02:00\t942c\r\n' >in.scc
expect_status 0 "${run[@]}" -s ntsc --use vdp-services-525 --vbi in.scc -o out.scc
expect_text stdout 'on line 21: "Hi"'
expect_equal "$(cut -s -f 2 out.scc)" $'9420 9470 c8e9 942f\n942c'
expect_equal "$(cut -s -f 1 out.scc)" $'01:00:00:20\n01:00:02:00'

head -c 100 in.t42 >cut.t42
expect_refusal "cut.t42: truncated: packet 3 has only 16" linelock run --vbi cut.t42
printf '00:00:00:00\t9420\n00:00:01:00\t942\n' >bad.scc
expect_refusal 'bad.scc:2: expected four hex digits' linelock run -s ntsc --vbi bad.scc
echo '{ "chip": "tvp5150am1", "steps": [], "input": { "vbi": [
  { "service": "wss", "line": 23, "data": "08" } ] } }' >short.json
expect_refusal "short.json:2:" linelock run short.json
expect_text stderr "wss on 625 lines takes a payload of 2 bytes, not 1"
