#!/usr/bin/env bash
# Films through a chip and back, with ffmpeg making and reading them.
. "$LINELOCK_SOURCE/tests/support/test.sh"
need ffmpeg

ff() { ffmpeg -nostdin -loglevel error -y "$@"; }
# The planes of a film, with 0 and 255 clipped as BT.656 asks.
planes() { ff -i "$1" -f rawvideo - | LC_ALL=C tr '\000\377' '\001\376'; }

for size in 720x576 720x480 720x486; do
    ff -f lavfi -i "testsrc2=size=$size" -frames:v 3 -pix_fmt yuv422p "$size.y4m"
done

# Every frame comes back bit for bit, from a file or a pipe, and the standard follows the size.
linelock run -q --chip tvp5150am1 --write 03=09 --picture 720x576.y4m -o out.y4m -o out.656
cmp <(planes 720x576.y4m) <(ff -i out.y4m -f rawvideo -)
expect_equal "$(stat -c %s out.656)" $((3 * 625 * 1728))
linelock run -q --picture - -o out.y4m < <(cat 720x480.y4m)
cmp <(planes 720x480.y4m) <(ff -i out.y4m -f rawvideo -)
linelock run -q --picture 720x486.y4m -o out.656
expect_equal "$(stat -c %s out.656)" $((3 * 525 * 1716))

# So does a lossless film in another format, whatever its name.
ff -i 720x576.y4m -c:v ffv1 -f matroska 'file:-concat:é %d.y4m'
linelock run -q --picture='-concat:é %d.y4m' -o out.y4m
cmp <(planes 720x576.y4m) <(ff -i out.y4m -f rawvideo -)

# A still is held. BT.601 gives 81, 90, 240 for red.
ff -f lavfi -i color=red:size=64x48,format=rgb24 -frames:v 1 red.png
ff -i red.png red.jpg
for still in red.png red.jpg; do
    for standard in pal ntsc; do
        echo '{ "chip": "tvp5150am1", "input": { "standard": "'$standard'", "picture": "'$still'" },
                "steps": [ { "writes": "03=09" }, { "run": { "frames": 9 } },
                           { "check": "pixels", "line": 99, "tolerance": 2, "expect":
                             [ { "x": 0, "count": 720, "y": 81, "cb": 90, "cr": 240 } ] } ] }' |
            linelock test -
    done
done

# Our own resizing and range and colour conversion agree with ffmpeg's.
ff -f lavfi -i 'gradients=size=1280x720:seed=1:c0=red:c1=blue:c2=white:n=3' -frames:v 1 \
    -pix_fmt yuvj420p -strict -1 big.y4m
linelock run -q --picture big.y4m -o out.y4m
ff -i big.y4m -vf scale=720:576:out_range=tv,format=yuv422p,colormatrix=bt709:bt601 wanted.y4m
ff -i out.y4m -i wanted.y4m -lavfi psnr=stats_file=psnr.txt -f null -
psnr=$(grep -o 'psnr_avg:[0-9]*' psnr.txt | cut -d: -f2)
((psnr >= 45)) || fail "PSNR is $psnr dB"

# Nothing that names another file is followed.
ff -i 720x576.y4m -f mpegts part.ts
printf 'ffconcat version 1.0\nfile part.ts\n' >list.mp4
printf '#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n%s\n#EXT-X-ENDLIST\n' "$PWD/part.ts" >list.m3u8
linelock run -q --picture part.ts
expect_refusal "list.mp4: not a picture or a film" linelock run --picture list.mp4
expect_refusal "list.m3u8: not a picture or a film" linelock run --picture list.m3u8
expect_refusal "No such file" linelock run --picture concat:part.ts

# A film that is cut short leaves an older output as it was.
echo old >kept.656
head -c 2000000 720x576.y4m >cut.y4m
expect_refusal "cut.y4m: frame 3 is cut short" linelock run --picture cut.y4m -o kept.656
expect_refusal "standard input: frame 3 is cut short" linelock run -p - -o kept.656 < <(cat cut.y4m)
expect_equal "$(cat kept.656)" old

expect_refusal "install the package ffmpeg" env PATH=/nonexistent "$LINELOCK" run --picture red.png

# With every other line dropped, the chart's margin still marks only the two fields and pictures.
linelock run -q -c vpx3226e --quick-start -w "fp:121=120 fp:122=090 fp:140=020" -f 1 -o dropped.png
ffmpeg -v error -i dropped.png -vf crop=1:1250:66:76,format=gray -f rawvideo ticks
expect_equal "$(tr -d '\000-\277' <ticks | wc -c)" 8

# A .yuv file holds bare frames of the standard's size.
ff -i 720x480.y4m -f rawvideo bare.yuv
linelock run -q --standard ntsc --picture bare.yuv -o out.y4m
cmp <(planes 720x480.y4m) <(ff -i out.y4m -f rawvideo -)
expect_refusal "not whole yuv422p frames of 720x576" linelock run --picture bare.yuv
