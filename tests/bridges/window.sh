#!/usr/bin/env bash
# exec and serve with --view. What the window shows has tests of its own.
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
need i2cget i2cset python3

# Without a display the program is not started, and no file is written.
expect_refusal display env -u DISPLAY -u WAYLAND_DISPLAY SDL_VIDEODRIVER=x11 \
    linelock exec --view -o unwanted.656 -- touch started
[[ ! -e started && ! -e unwanted.656 ]] || fail "the run went ahead"

# The window changes nothing, and closes with the program.
export SDL_VIDEODRIVER=dummy
driver='i2cset -y 9 0x5c 3 9; sleep 0.2; i2cget -y 9 0x5c 0x80; exit 7'
expect_status 7 linelock exec --bus 9 --step-us 30000 -o plain.656 -- sh -c "$driver"
expect_status 7 linelock exec --bus 9 --step-us 30000 -o watched.656 --view -- sh -c "$driver"
expect_equal "$(cat stdout)" 0x51
cmp plain.656 watched.656

python3 - <<'END'
import os
import guest, pictures

server = guest.Server("--device", "em2860", "--view")
try:
    stick = guest.Stick(server)
    stick.set_up()
    assert pictures.bar_colours(pictures.rows_of(stick.frame()[0][4:])[100]) == pictures.BARS
finally:
    assert server.stop() == 0, server.log()
assert not os.path.exists(server.path)
END
