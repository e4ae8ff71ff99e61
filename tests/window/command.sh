#!/usr/bin/env bash
# `linelock view` without a display.
# shellcheck source=tests/support/test.sh
. "$LINELOCK_SOURCE/tests/support/test.sh"
unset DISPLAY WAYLAND_DISPLAY SDL_VIDEODRIVER XDG_RUNTIME_DIR LINELOCK_FONT

size_of() {
    od -An -j16 -N8 -tu4 --endian=big "$1" | awk '{ print $1 "x" $2 }'
}

# Whatever the source, every view gives a picture.
echo '[{"chip": "tvp5154"}, {"chip": "tvp5031"}]' >empty.json
echo '{"chip": "vpx3226e", "steps": [{"run": {"lines": 100}}]}' >floating.json
linelock run --quiet --standard ntsc --frames 2 -o good.656
head -c 3000 good.656 >short.656
head -c 5000 /dev/zero >zeros.656
: >nothing.656
for file in empty.json floating.json good.656 short.656 zeros.656; do
    for view in raster picture line field registers vbi i2c; do
        expect_status 0 linelock view "$file" --show "$view" --size 430x270 --screenshot a.png
        expect_equal "$(size_of a.png)" 430x270
    done
done

linelock view good.656 --screenshot file.png --bare
linelock view - --screenshot pipe.png --bare <good.656
cmp file.png pipe.png
expect_equal "$(size_of file.png)" 1280x800

# Each flag changes the figure.
figure=(linelock view --picture moving --frames 2 --size 600x400)
"${figure[@]}" --screenshot plain.png
for flags in --bare "--at frame=5,line=100,clock=7" "--point line=23,clock=0,clocks=4" \
    "--show scope" "--edit 0B=40" "--point register=0D" "--show picture --weave both"; do
    # shellcheck disable=SC2086
    "${figure[@]}" $flags --screenshot changed.png
    if cmp -s plain.png changed.png; then fail "$flags changed nothing"; fi
done
linelock view --lesson interlace --page 3 --scale 1.5 --screenshot lesson.png
expect_equal "$(size_of lesson.png)" 1920x1200
expect_status 0 linelock view --lessons
expect_text stdout " 8  Why is my screen black?"
expect_status 0 linelock view --exercises
expect_text stdout " 3  Crop to 640 pixels"

expect_refusal "--screenshot FILE.png" linelock view
expect_refusal fonts-dejavu-core linelock view --font empty.json --screenshot b.png
expect_refusal missing.json linelock view missing.json --screenshot b.png
expect_refusal "it is empty" linelock view nothing.656 --screenshot b.png
expect_refusal "does not end in .png" linelock view --screenshot b.jpg
expect_refusal "--lessons lists them" linelock view --lesson 99 --screenshot b.png
expect_refusal "--exercises lists them" linelock view --exercise 99 --screenshot b.png
expect_refusal "--edit: 03" linelock view --exercise 1 --edit 03=999 --screenshot b.png
expect_refusal "asks no question" linelock view --exercise 1 --edit answer=1 --screenshot b.png
expect_refusal 'did you mean "noisy"' linelock view --edit noisey --screenshot b.png
expect_refusal "no chip to change" linelock view good.656 --edit 03=09 --screenshot b.png
expect_refusal "--page" linelock view --lesson 1 --page 99 --screenshot b.png
expect_refusal "1920x1080" linelock view --size 12 --screenshot b.png
expect_refusal 'did you mean "line"' linelock view empty.json --point lnie=3 --screenshot b.png
expect_refusal "no register" linelock view empty.json --point register=7777 --screenshot b.png
expect_refusal "no frame 9" linelock view good.656 --at frame=9 --screenshot b.png
expect_refusal "no channel 2" linelock view floating.json --channel 2 --screenshot b.png
[[ ! -e b.png ]] || fail "a refusal left a file"
