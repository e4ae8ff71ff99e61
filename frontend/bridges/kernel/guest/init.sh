#!/bin/sh
# The guest's init. It loads the modules, runs /script or a shell, and tells the host the status.
export PATH=/usr/local/bin:/usr/bin:/bin HOME=/tmp
busybox mount -t proc proc /proc # through which the shell finds BusyBox's other programs
mount -t devtmpfs devtmpfs /dev
exec </dev/null >/dev/console 2>&1
mount -t sysfs sysfs /sys
mount -t debugfs debugfs /sys/kernel/debug

load() {
    while read -r module parameters; do
        # shellcheck disable=SC2086 # each parameter is a word
        insmod "$module" $parameters || return
    done <"$1"
}

load /etc/board-modules || poweroff -f
for name in control output; do
    until file=$(grep -ls $name /sys/class/virtio-ports/*/name); do usleep 10000; done
    port=${file%/name}
    ln -s "${port##*/}" /dev/$name
done

cd /tmp || exit
if [ -d /share ]; then
    mount -t 9p -o trans=virtio,version=9p2000.L,msize=262144 share /share || poweroff -f
    cd /share || exit
fi

echo 8 >/proc/sys/kernel/printk
if ! load /etc/driver-modules; then
    status=2
elif [ -e /script ]; then
    /script >/dev/output 2>&1
    status=$?
else
    setsid -c sh <>/dev/hvc0 >&0 2>&0
    status=$?
fi
sync
rig exit $status
poweroff -f
