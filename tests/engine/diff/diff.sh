#!/usr/bin/env bash
# linelock diff, as a user meets it.
# shellcheck source=tests/support/streams.sh
. "$LINELOCK_SOURCE/tests/support/streams.sh"
need jq

frame=1080000
linelock run -q -p moving -f 6 -o a.656
expect_status 0 linelock diff a.656 a.656
expect_text stdout "The same on all 3750 lines"

# It aligns in the raster, and by the picture where that moves.
for from in 12345 800000 $((frame + 800001)); do
    slice a.656 "$from" $((3 * frame)) >late.656
    expect_status 0 linelock diff a.656 late.656
    expect_status 0 linelock diff - a.656 <late.656
done
expect_status 1 linelock diff a.656 late.656 --same-length
slice a.656 0 $frame >cut.656
expect_status 0 linelock diff cut.656 a.656
expect_text stdout "but a.656 is longer"
expect_text stdout "3125 lines at the end of a.656. --same-length"
slice a.656 0 $((frame - 5)) >shorter.656
expect_status 1 linelock diff cut.656 shorter.656 --same-length
expect_text stdout "goes on for 5 bytes"
# Too short for line numbers.
linelock run -q -p stamp -f 1 -o stamp.656
slice stamp.656 $((400 * 1728 + 5)) 30000 >piece.656
expect_status 0 linelock diff piece.656 stamp.656
expect_text stdout "Aligned at line 401"
slice a.656 $((5 * frame)) $frame >last.656
expect_status 0 linelock diff a.656 last.656
expect_text stdout "3125 lines at the start of a.656"
expect_status 1 linelock diff a.656 - <last.656
expect_status 0 linelock diff a.656 last.656 --skip-a 5

# One sample, which a still picture must not let it align away.
linelock run -q --colour 100,128,128 -f 3 -o flat.656
cp flat.656 b.656
poke b.656 $((99 * 1728 + 288 + 21)) '\x67'
expect_status 1 linelock diff flat.656 b.656 -o diff.png
expect_text stdout "frame 0, field 1, line 100, clock 309 (offset 171381): 64h against 67h: Y of pixel 10"
expect_text diff.png PNG
expect_status 1 linelock diff flat.656 b.656 --tolerance 2
expect_status 0 linelock diff flat.656 b.656 --tolerance 3
expect_status 0 linelock diff flat.656 a.656 --timing-only

# A code, a short line and a lost line.
poke b.656 $((frame + 399 * 1728 + 3)) '\xDB'
expect_status 1 linelock diff flat.656 b.656 --timing-only --json
expect_json '[.differences[] | .id, .frame, .field, .line]' '["code",1,2,400]'
{ slice flat.656 0 90100; slice flat.656 90104 $((3 * frame)); } >b.656
expect_status 1 linelock diff flat.656 b.656 --json
expect_json '[.differences[] | .id, .line]' '["timing",53]'
{ slice flat.656 0 $((frame + 4 * 1728)); slice flat.656 $((frame + 5 * 1728)) $((3 * frame)); } >b.656
expect_status 1 linelock diff flat.656 b.656
expect_text stdout "line 22"

# A lost or doubled line is found where it happened, in the first field too, and nothing else differs.
linelock run -q -p stamp -f 3 -o stamp.656
for line in 100 400 $((625 + 250)); do
    { slice stamp.656 0 $(((line - 1) * 1728)); slice stamp.656 $((line * 1728)) $((3 * frame)); } >b.656
    expect_status 1 linelock diff stamp.656 b.656 --json
    expect_json '[.differences[] | .id, .offset]' "[\"line\",$(((line - 1) * 1728))]"
    { slice stamp.656 0 $(((line + 1) * 1728)); slice stamp.656 $(((line - 1) * 1728)) $((3 * frame)); } >b.656
    expect_status 1 linelock diff stamp.656 b.656 --json
    expect_json '[.differences[] | .id, .offset_b / 1728]' "[\"line\",$((line + 1)),\"line\",$((line + 2))]"
done

# A file and any part of itself are the same, whatever it holds.
linelock run -q -f 3 --vbi teletext-b=Hello --include "$LINELOCK_SOURCE/vectors/vdp/setup.json" \
    --use vdp-services-625 -o teletext.656
linelock scale 360x288 --sequence usn --mark packet -o mixed.json >/dev/null
linelock run -q mixed.json -o mixed.656
RANDOM=1
for file in stamp.656 teletext.656 mixed.656; do
    for count in 4096 $((900 * 1728 + 2)) 30000 700000 $((3 * frame)); do
        for from in 0 619818 $((RANDOM * 60)); do
            slice $file "$from" "$count" >part.656
            if linelock inspect part.656 --json 2>/dev/null | jq -e '.line_count > 0' >/dev/null; then
                expect_status 0 linelock diff part.656 $file
            fi
        done
    done
done
slice stamp.656 2784002 4096 >part.656
expect_status 0 linelock diff stamp.656 part.656
expect_status 1 linelock diff flat.656 part.656
expect_text stdout "the second capture cannot be placed"

linelock run -q -s ntsc -f 1 -o ntsc.656
expect_status 1 linelock diff a.656 ntsc.656
expect_text stdout "625 lines against 525"
head -c 5000 /dev/zero >zeros.656
expect_refusal "zeros.656: no timing codes found" linelock diff a.656 zeros.656
expect_refusal "two captures" linelock diff a.656

# The stamped pattern, in a stream and in a film.
for standard in pal ntsc; do
    linelock run -q -s $standard -p stamp -f 3 -o stamp.656 -o stamp.y4m
    expect_status 0 linelock diff --stamp stamp.656
    expect_status 0 linelock diff --stamp stamp.y4m
    expect_text stdout "in 3 frames"
done
slice stamp.656 $((99 * 1716)) 1716 | dd of=stamp.656 bs=1716 seek=$((525 + 99)) conv=notrunc status=none
expect_status 1 linelock diff --stamp stamp.656 --json
expect_json '[.differences[] | .id, .frame, .row, .rows]' '["stale",1,154,1]'
expect_refusal "no line has a stamp" linelock diff --stamp a.656

# Frame buffers, as a microcontroller's DMA leaves them.
need ffmpeg
for layout in pal:uyvy:576 ntsc:yuyv:480; do
    IFS=: read -r standard order rows <<<"$layout"
    linelock run -q -s "$standard" -p stamp -f 3 -o stamp.y4m
    ffmpeg -v error -y -i stamp.y4m -pix_fmt "${order}422" -f rawvideo frames.bin
    expect_status 0 linelock diff --stamp frames.bin
    expect_text stdout "Read as ${order^^}, 720x$rows"
    expect_text stdout "in 3 frames"
    slice frames.bin $((100 * 1440)) 1440 |
        dd of=frames.bin bs=1440 seek=$((rows + 100)) conv=notrunc status=none
    expect_status 1 linelock diff --stamp frames.bin --json
    expect_json '[.differences[] | .id, .frame, .row, .rows]' '["stale",1,100,1]'
done
slice frames.bin 0 1000000 >cut.yuv
expect_refusal "bytes are left after 1 whole frames" linelock diff --stamp cut.yuv
