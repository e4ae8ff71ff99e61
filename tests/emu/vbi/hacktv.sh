#!/usr/bin/env bash
# The VDP slices teletext and WSS from composite video that another program made.
# shellcheck source=tests/support/test.sh
. "$LINELOCK_SOURCE/tests/support/test.sh"
need hacktv

for ((i = 0; i < 500; i++)); do printf '%-21s%020d\n' "packet $i" $((i * i * 7919)); done >in.t42
# hacktv never stops by itself: it ends when head closes the pipe.
{ timeout 60 hacktv -m pal -s 13500000 -t int16 --teletext raw:in.t42 --wss 16:9 \
    -o file:/dev/stdout test 2>/dev/null || true; } | head -c $((10 * 1080000)) >pal.s16
expect_status 0 linelock run --composite pal.s16 --rate 13500000 -o out.t42 \
    --include "$LINELOCK_SOURCE/vectors/vdp/setup.json" --use vdp-teletext -w F8=48
expect_text stdout "on line 23: 16:9 anamorphic"

# Each packet is a line of text, and what came must be an unbroken run of them.
count=$(wc -l <out.t42)
((count >= 160)) || fail "only $count packets came"
grep -F -A $((count - 1)) "$(head -n 1 out.t42)" in.t42 | cmp - out.t42
