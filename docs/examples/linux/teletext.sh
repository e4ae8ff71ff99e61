#!/bin/sh
# For `linelock kernel`: asks the driver for teletext, and looks for it in the chip's FIFO.
set -e
v4l2-ctl --set-standard pal
stream on
v4l2-ctl -d /dev/vbi0 --set-fmt-sliced-vbi teletext
rig --frames 10
if [ $(($(i2cget -f -y 0 0x5c 0xc7))) = 0 ]; then
    echo "the FIFO is empty"
    exit 1
fi
echo "the FIFO has teletext"
