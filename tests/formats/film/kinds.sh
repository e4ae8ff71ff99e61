#!/usr/bin/env bash
# Films as cameras and editors save them. Colours are those of BT.601 for pure green: 145, 54, 34.
. "$LINELOCK_SOURCE/tests/support/test.sh"
need ffmpeg python3

ff() { ffmpeg -nostdin -loglevel error -y "$@"; }

# expect_colour FILE X Y CB CR
expect_colour() {
    echo '{ "chip": "tvp5150am1", "input": { "picture": "'"$1"'" },
            "steps": [ { "writes": "03=09" }, { "wait": "lock" }, { "run": { "frames": 2 } },
                       { "check": "pixels", "line": 99, "tolerance": 2,
                         "expect": [ { "x": '"$2"', "y": '"$3"', "cb": '"$4"', "cr": '"$5"' } ] } ] }' |
        linelock test - >/dev/null || fail "$1 has the wrong colour"
}

green() { ff -f lavfi -i "color=0x00FF00:size=$1,format=rgb24" -frames:v 1 -vf "scale=$2" -strict -1 "${@:3}"; }
green 1280x720 out_color_matrix=bt709,format=yuv420p hd.y4m
green 1280x720 out_color_matrix=bt709,format=yuv420p -c:v ffv1 hd.avi
green 320x240 out_color_matrix=bt709:out_range=pc,format=yuv420p -c:v ffv1 -colorspace bt709 -color_range pc full.mkv
green 1280x720 out_color_matrix=bt601,format=yuv420p -c:v ffv1 -colorspace bt470bg says-601.mkv
for film in hd.y4m hd.avi full.mkv says-601.mkv; do expect_colour $film 360 145 54 34; done

# The left half is clear, over a hidden green.
ff -f lavfi -i "color=0x00FF00:size=64x48,format=rgba,geq=r=0:g=255:b=0:a='255*gte(X,32)'" -frames:v 1 alpha.png
ff -i alpha.png -pix_fmt yuva444p -strict -1 alpha.y4m
for picture in alpha.png alpha.y4m; do
    expect_colour $picture 100 16 128 128
    expect_colour $picture 600 145 54 34
done

# Each field's luma tells its place in time: 40, 80, 120, 160.
python3 - <<'END'
for name, rows, order, tags in (("b", 576, "b", "bb"), ("t", 576, "t", "tt"), ("m", 576, "m", "tb"),
                                ("b486", 486, "b", "bb"), ("t486", 486, "t", "tt"), ("b480", 480, "b", "bb")):
    with open(name + ".y4m", "wb") as film:
        film.write(f"YUV4MPEG2 W720 H{rows} F25:1 I{order} C422\n".encode())
        for frame, tag in enumerate(tags):
            pair = [40 + 80 * frame, 80 + 80 * frame][::1 if tag == "t" else -1]
            film.write(f"FRAME I{tag}ii\n".encode() if order == "m" else b"FRAME\n")
            film.write(b"".join(bytes([luma]) * 720 for luma in pair) * (rows // 2) + b"\x80" * 720 * rows)
END
ff -i b.y4m -pix_fmt yuv420p -flags +ildct -top 0 b.dv
for film in b.y4m t.y4m m.y4m b486.y4m t486.y4m b480.y4m b.dv; do
    linelock run -q -p $film -o out.y4m
    expect_equal "$film $(python3 -c 'import sys
frames = open("out.y4m", "rb").read().split(b"FRAME\n")[1:]
print(*(round(frame[720 * row + 360] / 40) for frame in frames for row in (100, 101)))')" "$film 1 2 3 4"
done

ff -f lavfi -i testsrc2=size=64x48 -frames:v 40 -c:v ffv1 whole.mkv
head -c $(($(stat -c %s whole.mkv) / 4)) whole.mkv >cut.mkv
expect_status 0 linelock run -p cut.mkv
expect_equal "$(grep -c 'warning: .*cut.mkv is damaged or cut short' stderr)" 1
for sound in sound.wav sound.mkv; do
    ff -f lavfi -i sine=d=0.1 -c:a pcm_s16le $sound
    expect_refusal "$sound: it has no video" linelock run -p $sound
done

# A snapshot knows its film, and plays on from a new place.
linelock run -q -p moving -f 4 -o film.y4m
linelock run -q -p film.y4m -f 2 --save middle.snap
expect_status 0 linelock run -q --restore middle.snap -f 2 -o rest.656
expect_equal "$(cat stderr)" ""
mv film.y4m moved.y4m
expect_refusal "give its new place with -p" linelock run --restore middle.snap
linelock run -q --restore middle.snap -p moved.y4m -f 2 -o again.656
cmp rest.656 again.656
cp t.y4m film.y4m
expect_status 0 linelock run -q --restore middle.snap -f 1
expect_text stderr "not the one that it was saved with"
