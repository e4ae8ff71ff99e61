#!/bin/sh
# The init of linux.sh's guest. What it leaves in /results goes to the host on the disk.
busybox --install -s /bin
export PATH=/bin:/sbin
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
modprobe -a virtio_pci virtio_blk xhci-pci
cd /results || exit

# capture NUMBER FILE OPTION...
capture() {
    device=$1 file=$2
    shift 2
    timeout 60 v4l2-ctl -d "$device" "$@" --stream-mmap --stream-skip 15 --stream-count 2 --stream-to "$file"
}

(
    set -ex
    # The sticks must be numbered in the order of their ports, so all are there before the driver.
    until [ "$(cat /sys/bus/usb/devices/*/product | grep -c 'EM2860\|tiny')" = 3 ]; do sleep 0.2; done
    timeout 300 sh -ex /guide.sh >guide.txt

    for stick in 0 1; do
        v4l2-ctl -d /dev/vbi$stick --get-fmt-vbi >vbi-format-$stick.txt
    done
    capture 0 scaled.yuyv --set-ctrl brightness=128 --set-fmt-video width=352,height=288
    capture 0 grey.yuyv --set-ctrl saturation=0 --set-fmt-video width=720,height=576
    capture 1 bright-ntsc.yuyv --set-ctrl brightness=108
    capture 1 wrong-standard.yuyv --set-ctrl brightness=128 --set-standard pal
    echo "the guest has finished"
)
dmesg >dmesg.txt
tar -cf /dev/vda .
sync
poweroff -f
