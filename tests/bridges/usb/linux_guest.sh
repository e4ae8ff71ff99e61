#!/bin/sh
# The init of linux.sh's guest. What it leaves in /results goes to the host on the disk.
/bin/busybox --install -s /bin
export PATH=/bin:/sbin
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
modprobe -a virtio_pci virtio_blk xhci-pci
cd /results || exit
alias v4l2-ctl='timeout 30 v4l2-ctl'

finish() {
    dmesg >dmesg.txt
    tar -cf /dev/vda .
    sync
    poweroff -f
}

step() {
    echo "+ $1"
    eval "$1" </dev/null || finish
}

# Without this, em28xx says nothing of most of the writes that it gives up.
mkdir -p /etc
echo "options em28xx i2c_debug=1" >/etc/modprobe.conf

# The sticks are numbered in the order that they were configured, which is a race. Configuring them
# again puts them in the order of their ports.
until [ "$(cat /sys/bus/usb/devices/*/product | grep -c 'EM2882\|tiny')" = 3 ]; do sleep 0.05; done
for device in /sys/bus/usb/devices/*-1; do
    echo 0 >"$device/authorized"
    echo 1 >"$device/authorized"
done

while read -r command; do step "$command"; done </guide.sh
while read -r command; do step "$command"; done <<'END'
v4l2-ctl -d /dev/vbi0 --get-fmt-vbi >vbi-format-0.txt
v4l2-ctl -d /dev/vbi1 --get-fmt-vbi >vbi-format-1.txt
v4l2-ctl -d 0 --set-ctrl brightness=128 --set-fmt-video width=352,height=288 $stream scaled.yuyv
v4l2-ctl -d 0 --set-ctrl saturation=0 --set-fmt-video width=720,height=576 $stream grey.yuyv
v4l2-ctl -d 1 --set-ctrl brightness=108 $stream bright-ntsc.yuyv
v4l2-ctl -d 1 --set-ctrl brightness=128 --set-standard pal $stream wrong-standard.yuyv
v4l2-ctl -d 0 --set-ctrl contrast=255
i2cget -f -y "${adapter##*-}" 0x5c 0x0f >pins.txt
echo "waiting for a second connection to the adapter"
until [ "$(dmesg | grep -c 'connected i2c-tiny-usb')" = 2 ]; do sleep 0.05; done
while [ -e /sys/bus/i2c/drivers/tvp5150/"${adapter##*-}"-005c ]; do sleep 0.05; done
adapter=$(dirname "$(grep -l i2c-tiny-usb /sys/bus/i2c/devices/*/name | tail -n 1)")
i2cget -y "${adapter##*-}" 0x5c 0x0f >>pins.txt
END
cp /sys/module/em28xx/parameters/i2c_debug .
echo "the guest has finished"
finish
