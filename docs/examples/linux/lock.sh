#!/bin/sh
# For `linelock kernel`: does the driver notice when the signal goes, and when it comes back?
set -e

# The driver's interrupt handler turns the data port on and off, with bit 3 of 03h.
await_port() {
    for _ in $(seq 100); do
        [ $(($(i2cget -f -y 0 0x5c 0x03) >> 3 & 1)) != "$1" ] || return 0
        sleep 0.05
    done
    return 1
}

v4l2-ctl --set-standard pal
stream on
await_port 1
rig --no-signal
await_port 0
rig --standard pal
await_port 1
echo "the driver followed the signal"
