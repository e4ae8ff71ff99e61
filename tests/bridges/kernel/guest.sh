#!/bin/sh
# Runs on the board beside Debian's tvp5150, for linux.sh. Register values are those of SLES209E.
set -e
register() { i2cget -f -y 0 0x5c "$1"; }
interrupts() { awk '/tvp5150/ { print $2 }' /proc/interrupts; }

sh -e ./lock.sh
echo "interrupts: $(interrupts)"

media-ctl --links '"composite-b AIP1B":0 -> "tvp5150 0-005c":1 [1]'
echo "input B: $(register 0x00)"
media-ctl --links '"composite-a AIP1A":0 -> "tvp5150 0-005c":0 [1]'
echo "input A: $(register 0x00)"

v4l2-compliance -u /dev/v4l-subdev0 >compliance.txt

media-ctl --set-v4l2 '"tvp5150 0-005c":2 [crop:(8,4)/704x560]'
echo "crop: $(register 0x11) $(register 0x18)"

rig --fault nack-address
register 0x80 || echo "no acknowledge"
rig --no-such-flag || echo "bad flag: $?"
rig steps '{ "peek": "80",
             "expect": "51" }'

# Bound again, the driver pulses reset again.
i2cset -f -y 0 0x5c 0xb1 0x42
echo 0-005c >/sys/bus/i2c/drivers/tvp5150/unbind
rmmod tvp5150
modprobe tvp5150
echo "after reset: $(register 0xb1)"
seq 50000
exit 42
