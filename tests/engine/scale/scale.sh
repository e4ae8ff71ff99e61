#!/usr/bin/env bash
# linelock scale, and the vectors that it writes.
# shellcheck source=tests/support/test.sh
. "$LINELOCK_SOURCE/tests/support/test.sh"

expect_status 0 linelock scale 320x240 --standard ntsc
expect_text stdout "3ADh = 0900h"
expect_text stdout "3A8h = 003Dh"
expect_text stdout "120 and 120 lines"
expect_status 0 linelock scale 176X144 --json
expect_text stdout '"padding_pixels": 32'

number=0
while read -ra words; do
    linelock scale "${words[@]}" -o "$((++number)).json" >/dev/null
done <<'END'
360x288
176x120 --standard ntsc --channel 3 --chip tvp5154a
360x288 --sequence usnsn
640x334 --standard pal-m --sequence scaled,null --null-timing --mark packet
720x576 --sequence unscaled,null,null
352x288 --source-width 704 --sequence uuuusnnnsssnuuus --mark task-bit --channel 4
480x200 --both two-clocks
24x2 --both one-clock --mark packet
END
expect_status 0 linelock test --strict .
expect_text stdout "8 passed"
linelock scale 360x288 -o - | cmp - 1.json

linelock run 1.json -o half.y4m >/dev/null
expect_equal "$(head -n 1 half.y4m | cut -d ' ' -f 2,3)" "W360 H288"

expect_refusal "only shrinks" linelock scale 800x600 -o refused.json
[[ ! -e refused.json ]] || fail "a refused size left a vector"
expect_refusal "is not a size" linelock scale 360
expect_refusal "is not a size" linelock scale 360x-2
expect_refusal 'did you mean "scaled"' linelock scale 360x288 --sequence null,scalled
expect_refusal "at most 16" linelock scale 360x288 --sequence sssssssssssssssss
expect_refusal "1 to 16" linelock scale 360x288 --sequence ""
expect_refusal "not the two" linelock scale 360x288 --sequence s --both one-clock
expect_refusal "needs --sequence" linelock scale 360x288 --null-timing
expect_refusal "tvp5154" linelock scale 360x288 --chip tvp5150a
