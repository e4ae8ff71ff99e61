#!/usr/bin/env bash
# Captures that have sync pins in place of timing codes.
# shellcheck source=tests/support/streams.sh
. "$LINELOCK_SOURCE/tests/support/streams.sh"
need jq python3

# The chip's own pins give the stream that it sends with codes.
linelock run -q -p stamp -w "03=0D 0D=40" --lines 340 -o pins.vcd
linelock run -q -p stamp -w "03=0D 0D=47" --lines 340 -o codes.656
expect_status 0 linelock inspect pins.vcd -o coded.656
expect_text stdout "HSYNC: 340 pulses, high for 128 bytes in every 1728"
expect_text stdout "high for 6 lines in every 312.5"
expect_text stdout "discrete syncs, not BT.656"
expect_status 0 linelock diff coded.656 codes.656

# An analyser's 16-bit words: the data, then HSYNC (low), VSYNC (low) and AVID, from any byte on.
cat >pins.py <<'END'
import array, sys
stream, lines, fault = open(sys.argv[1], "rb").read(), int(sys.argv[2]), sys.argv[3]
length, starts = (1728, (0.5, 313)) if lines == 625 else (1716, (3.5, 266))
words = array.array("H")
for count in range(len(stream) // length):
    line = bytearray(stream[count * length:(count + 1) * length])
    rests = fault == "rests" and line[3] & 0x20
    line[:4] = line[length - 1444:length - 1440] = b"\x80\x10" * 2
    pins = [3] * length
    hsync = length - 1440 - (256 if lines == 625 else 248) + 2 * (fault == "late" and count == 700)
    for at in range(hsync, hsync + 128):
        pins[at] &= ~1
    if not rests and not (fault == "gap" and count == 700):
        for at in range(length - 1440, length - 4 * (fault == "short" and count == 700)):
            pins[at] |= 4
    for start in starts if fault != "stuck" else ():
        first = int((start - count % lines) * length) + 24
        for at in range(max(first, 0), min(first + 6 * length, length)):
            pins[at] &= ~2
    words.extend([byte | pin << 8 for byte, pin in zip(line, pins)])
sys.stdout.buffer.write(words[123457:].tobytes())
END
named=(--hsync 'word[8]' --vsync 'word[9]' --avid 'word[10]')
linelock run -q -s ntsc -p stamp -f 2 -o ntsc.656
python3 pins.py ntsc.656 525 none >sound.bin
expect_status 0 linelock inspect sound.bin "${named[@]}" --json
expect_json '[.syncs.hsync.active_low, (.fields[] | select(.whole) | .lines, .pixels)]' '[true,263,720,262,720]'
expect_status 0 linelock diff sound.bin ntsc.656 "${named[@]}"
expect_status 0 linelock diff sound.bin ntsc.656 "${named[@]:0:4}"
expect_status 0 linelock diff sound.bin ntsc.656 "${named[@]:2}"
expect_status 1 linelock inspect sound.bin "${named[@]}" --bt656
expect_status 1 linelock inspect sound.bin
expect_text stdout "name them with --hsync"
python3 pins.py ntsc.656 525 rests >rests.bin
expect_status 0 linelock diff rests.bin ntsc.656 "${named[@]:4}"

while IFS=: read -r fault message; do
    python3 pins.py ntsc.656 525 "$fault" >faulty.bin
    expect_status 1 linelock inspect faulty.bin "${named[@]}"
    expect_text stdout "$message"
done <<END
late:word[8] comes 1718 bytes after the last, not 1716 [sync-timing]
gap:word[10] is missing on 1 line
short:word[10] lasts 1436 bytes, not 1440
stuck:word[9] never has a pulse
END
