#!/usr/bin/env bash
# A real window under Xvfb, worked from outside.
# shellcheck source=tests/support/test.sh
. "$LINELOCK_SOURCE/tests/support/test.sh"
need xvfb-run xdotool
if [[ ${1:-} != inside ]]; then
    xvfb-run -a -s "-screen 0 1400x900x24" bash "${BASH_SOURCE[0]}" inside
    exit
fi
export SDL_VIDEODRIVER=x11 SDL_RENDER_DRIVER=software SDL_FRAMEBUFFER_ACCELERATION=0
# Xlib keeps memory to the end.
export ASAN_OPTIONS=detect_leaks=0

# wait_for COMMAND...
wait_for() {
    local tries
    for ((tries = 0; tries < 600; tries++)); do
        "$@" && return
        sleep 0.1
    done
    fail "gave up waiting for: $*"
}

find_window() {
    id=$(xdotool search --onlyvisible --name "$1 - linelock")
}

# The next page in the window is the picture that --screenshot draws of it, but for the pointer.
linelock view --lesson 1 --size 1000x600 --scale 1 &
viewer=$!
wait_for find_window "Anatomy of a line"
xdotool mousemove --window "$id" 500 20 windowfocus --sync "$id" key n s
wait_for test -e linelock-1.png
linelock view --lesson 1 --page 2 --size 1000x600 --screenshot wanted.png
cmp linelock-1.png wanted.png
xdotool key q
wait "$viewer"

# A live chip: the window closes by itself when the driver ends.
if linelock exec --chip tvp5150am1 --bus 1 -- true 2>/dev/null; then
    linelock exec --view --chip tvp5150am1 --bus 1 -- \
        sh -c 'until [ -e linelock-2.png ]; do sleep 0.1; done; exit 7' 2>/dev/null &
    driver=$!
    wait_for find_window exec
    xdotool windowfocus --sync "$id" key s
    status=0
    wait "$driver" || status=$?
    expect_equal "$status" 7
fi
