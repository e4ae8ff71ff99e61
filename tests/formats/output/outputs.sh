#!/usr/bin/env bash
# Output files, read by ffmpeg and od.
# shellcheck source=tests/support/streams.sh
. "$LINELOCK_SOURCE/tests/support/streams.sh"
need ffmpeg ffprobe

planes() {
    ffmpeg -v error -i "$1" -f rawvideo -pix_fmt yuv422p - | cksum
}

probe() {
    ffprobe -v error -show_entries "stream=$2" -of csv=p=0 "$1"
}

# A film without reserved codes comes back bit for bit, with or without timing codes.
legal='clip(val,1,254)'
for size in 720x576:rate=25 720x480:rate=30000/1001; do
    ffmpeg -v error -y -f lavfi -i "testsrc2=size=$size" -frames:v 3 \
        -vf "format=yuv422p,lutyuv=y='$legal':u='$legal':v='$legal'" in.y4m
    for writes in "03=09" "03=0D 0D=40"; do
        linelock run -q -p in.y4m -w "$writes" -o out.y4m
        expect_equal "$(planes out.y4m)" "$(planes in.y4m)"
    done
done
expect_equal "$(probe out.y4m sample_aspect_ratio,field_order,r_frame_rate)" "10:11,tt,30000/1001"

linelock run -q -f 1 -o a.656 -o a.hex -o a.png -o - >piped.656
cmp a.656 piped.656
hex_lines <a.656 | cmp - a.hex

# In the chart, clock 0 of the first line is at (112, 76), and a line is two pixels high.
pixel() {
    ffmpeg -v error -i a.png -vf "crop=1:1:$((112 + $2)):$((76 + 2 * ($1 - 1)))" \
        -f rawvideo -pix_fmt rgb24 - | hex_lines | tr -d '\n'
}
expect_equal "$(pixel 100 0) $(pixel 100 284) $(pixel 100 300)" "e69f00 56b4e9 ffffff"

expect_status 0 linelock run --no-signal -w 03=09 --from-reset -f 1 -o none.y4m
expect_text stdout "no frames"

if [[ -w /dev/full ]]; then
    for ending in 656 y4m png vcd hex; do
        ln -s /dev/full "full.$ending"
        expect_refusal "No space left" linelock run -f 1 -o "full.$ending"
    done
fi
