#!/usr/bin/env bash
# Captures as they come, and progressive video on its way out, through the program.
. "$LINELOCK_SOURCE/tests/support/test.sh"
need ffmpeg

# expect_bars FLAG...: the run locks with colour, and the red bar is 65, 100, 212 within 4 codes.
expect_bars() {
    expect_status 0 linelock run "$@" -f 1 -o bars.656
    expect_text stdout "pal, since"
    od -An -tu1 -j $((99 * 1728 + 288 + 992)) -N 3 bars.656 |
        awk '($1 - 100) ^ 2 > 16 || ($2 - 65) ^ 2 > 16 || ($3 - 212) ^ 2 > 16 { print; exit 1 }' ||
        fail "$* gives another red"
}

# convert RATE CODEC FILE: ffmpeg takes the samples for sound, at a thousandth of their rate.
convert() {
    ffmpeg -v error -y -f s16le -ar 27000 -i bars.s16 -af "aresample=$1:cutoff=1" -c:a "$2" "$3"
}

linelock encode -f 1 -o bars.s16
expect_status 0 linelock run --composite bars.s16 --rate 27M -f 3
expect_text stderr "ended after 1.0 frames"
expect_text stderr "--loop"
expect_bars --composite bars.s16 --rate 27M --loop
expect_refusal "a pipe cannot" linelock run --composite - --rate 27M --loop < <(head -c 999 bars.s16)

# A capture that starts and ends anywhere loops on whole frames, or on one field.
linelock encode -f 3 -o long.s16
head -c 5000000 long.s16 | tail -c 4123456 >cut.s16
expect_bars --composite cut.s16 --rate 27M --loop
expect_status 0 linelock run --composite cut.s16 --rate 27M --loop -f 6 -r 88
expect_text stdout "VCR TV"
head -c 1500000 cut.s16 >field.s16
expect_status 0 linelock run --composite field.s16 --rate 27M --loop -f 4
expect_text stdout "not interlaced"
head -c 500000 cut.s16 >scrap.s16
expect_refusal "less than a field" linelock run --composite scrap.s16 --rate 27M --loop

# WAV files give their own rate.
linelock encode -f 4 -o ours.wav
expect_bars --composite - <ours.wav
for case in 10000:pcm_s16le 12000:pcm_f32le 50000:pcm_s24le 100000:pcm_u8; do
    convert "${case%:*}" "${case#*:}" theirs.wav
    expect_bars --composite theirs.wav --loop
    expect_text stderr "taken to be in kHz"
done
ffmpeg -v error -i ours.wav -t 0.0001 -ac 2 stereo.wav
expect_refusal "2 channels" linelock run --composite stereo.wav
head -c 30 ours.wav >cut.wav
expect_refusal "cut short" linelock run --composite cut.wav
ffmpeg -v error -f lavfi -i sine=d=0.1 sound.wav
expect_refusal "44100 is outside 8 to 100 MHz" linelock run --composite sound.wav

# Oscilloscopes: times and volts after a header; a row number and two channels; decimal commas.
convert 12500 pcm_s16le slow.wav
ffmpeg -v error -i slow.wav -f s16le - | od -An -v -td2 -w2 >values
awk 'BEGIN { print "Model,Scope\r\nRecord Length,500000\r\n\r\nTIME,CH1\r" }
    { printf "%.6e,%.3f\r\n", (NR - 1000) * 8e-8, $1 / 32768 + 2 }' values >times.csv
expect_bars --composite times.csv --loop
awk 'BEGIN { print "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-2.0e-02,8.000000e-08" }
    { printf "%d,0.02,%.2e,\n", NR - 1, $1 / 32768 }' values >rows.csv
expect_bars --composite rows.csv --loop
expect_text stderr "channel 2 of 2"
awk 'BEGIN { print "Zeit;Kanal A\n(ms);(mV)\n" } { printf "%.5f;%.1f\n", NR * 8e-5, $1 / 32.768 }' values |
    tr . , >commas.txt
expect_bars --composite commas.txt --loop
head -n 50000 values >bare.csv
expect_refusal "need a rate" linelock run --composite bare.csv
head -n 900 times.csv | sed '500s/,.*/,overload/' >broken.csv
expect_refusal "line 500 is not a row of 2 numbers" linelock run --composite broken.csv

# The quick start selects S-video; other writes get advice.
linelock encode -f 4 -o y.s16 --chroma-output c.s16
expect_bars --composite y.s16 --chroma c.s16 --rate 27M
expect_status 0 linelock run -c adv7180 --s-video -f 1
expect_no_text stdout "without colour"
expect_status 0 linelock run --composite y.s16 --chroma c.s16 --rate 27M -w 03=09 -f 1
expect_text stdout s-video-not-selected

# Without interlace, each field is a frame.
expect_status 0 linelock run -s ntsc --fault non-interlaced -f 5 -o fault.y4m
expect_text stdout "262 lines"
expect_text stdout "10 frames of 720x480"
expect_status 0 linelock run --preset mega-drive -f 5 -o console.y4m -o console.656
expect_text stdout "313 lines"
expect_text stdout "9 frames of 720x576"
expect_equal "$(head -n 1 console.y4m | cut -d' ' -f 4,5)" "F50:1 Ip"
expect_status 0 linelock inspect console.656
linelock encode --preset nes -s ntsc -f 6 -o nes.wav
expect_status 0 linelock run --composite nes.wav -f 1 -o nes.y4m
expect_text stdout "ntsc, since"
expect_text stdout "not interlaced"
