#!/bin/sh
# The init of linux.sh's guest. What it leaves in /results goes to the host on the disk.
/bin/busybox --install -s /bin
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

work() (
    set -ex
    timeout 200 sh -ex /guide.sh >guide.txt
    v4l2-ctl -d /dev/vbi0 --get-fmt-vbi >vbi-format-0.txt
    v4l2-ctl -d /dev/vbi1 --get-fmt-vbi >vbi-format-1.txt
    capture 0 scaled.yuyv --set-ctrl brightness=128 --set-fmt-video width=352,height=288
    capture 0 grey.yuyv --set-ctrl saturation=0 --set-fmt-video width=720,height=576
    capture 1 bright-ntsc.yuyv --set-ctrl brightness=108
    capture 1 wrong-standard.yuyv --set-ctrl brightness=128 --set-standard pal
    v4l2-ctl -d 0 --set-ctrl contrast=255
    echo "the guest has finished"
)

# The sticks must be numbered in the order of their ports, so all are there before the driver.
until [ "$(cat /sys/bus/usb/devices/*/product | grep -c 'EM2860\|tiny')" = 3 ]; do sleep 0.2; done

# em28xx gives an I2C message 36 ms, which a busy host can miss. Nothing else earns another try.
for _ in 1 2 3; do
    work
    # shellcheck disable=SC2181 # as a condition, `work` would lose its `set -e`
    [ $? != 0 ] || break
    dmesg | grep -q "failed with unknown error" || break
    echo "the host was too slow; trying again"
    rmmod em28xx-v4l em28xx i2c-tiny-usb
    dmesg -c >/dev/null
done
dmesg >dmesg.txt
tar -cf /dev/vda .
sync
poweroff -f
