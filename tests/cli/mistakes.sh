#!/usr/bin/env bash
# Slips on the command line cost no file, and get a hint.
. "$LINELOCK_SOURCE/tests/support/test.sh"

linelock run -q -f 1 --vbi teletext-b=Hello -o a.y4m -o a.t42 -o a.656 --save-vector a.json
linelock run -q -f 1 -p a.y4m --save a.snap
echo '{ "chip": "tvp5150am1", "input": { "picture": "a.y4m" }, "steps": [] }' >film.json
echo 'i2cset -y 1 0x5c 3 9' >log.txt
ln a.y4m hard.y4m
ln -s a.y4m channel-1.y4m
sha256sum ./*.* >before
while read -r -a words; do
    expect_refusal "would be overwritten" linelock "${words[@]}" <a.y4m
done <<'END'
run -p a.y4m -o a.y4m
run -p a.y4m -o ./hard.y4m
run -p a.y4m -o channel-{channel}.y4m
run -p - -o a.y4m
run --vbi teletext-b@10=a.t42 -o a.t42
run film.json -o a.y4m
run a.json --save-vector a.json
run --restore a.snap --save a.snap
run --restore a.snap -o a.y4m
test . --junit a.json
replay log.txt --save-vector log.txt
inspect a.656 -o a.656
encode -p a.y4m -o a.y4m
END
sha256sum --quiet -c before

expect_refusal "write 0D for the first, or 0B1101 for the second" linelock run -w 03=0b1101
for name in PAL-B pal-i "PAL B/G"; do
    linelock run -q -f 1 -s "$name" -o named.656
    expect_equal "$(stat -c %s named.656)" $((625 * 1728))
done
expect_refusal "linelock run --chip tvp5150am1" linelock run tvp5150am1
expect_refusal "linelock run --picture a.y4m" linelock run a.y4m
expect_refusal "linelock run a.json" linelock a.json
expect_refusal "linelock inspect a.656" linelock a.656
