#!/usr/bin/env bash
# Boots Debian's stock kernel in QEMU, once, against three `linelock serve`. The host and the guest
# run the commands of docs/linux-usb.md, the guest goes on with linux_guest.sh, and
# linux_results.py judges what it captured. The logs and captures stay in build/check/linux/last.
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
need qemu-system-x86_64 apt-get dpkg-deb depmod modprobe cpio busybox v4l2-ctl i2cget python3
[[ $(dpkg --print-architecture) == amd64 ]] || skip "the guest borrows this machine's programs, so it must be amd64"
[[ -x $LINELOCK_BUILD/tests/decode-vbi ]] || skip "built without ZVBI"

modules=(virtio_pci virtio_blk xhci-pci i2c-dev i2c-tiny-usb tvp5150 em28xx em28xx-v4l)
package=$(apt-cache depends linux-image-amd64 2>/dev/null | awk '$1 == "Depends:" { print $2; exit }') || true
[[ -n $package ]] || skip "apt knows no linux-image-amd64, Debian's kernel package"
release=${package#linux-image-}
kernel=$LINELOCK_BUILD/linux/$release-$(cksum <<<"${modules[*]}" | cut -d ' ' -f 1)
last=$LINELOCK_BUILD/linux/last

# Keeps the image and the modules that are needed. Nothing is installed.
fetch_kernel() {
    echo "Fetching $package"
    apt-get download -qq "$package" 2>download.log || fail "$(cat download.log); try apt-get update"
    dpkg-deb -x "$package"_*.deb package
    [[ -d package/lib ]] || ln -s usr/lib package/lib
    depmod -b package "$release"
    local folder=kept/lib/modules/$release file
    mkdir -p "$folder"
    cp "package/boot/vmlinuz-$release" kept/vmlinuz
    cp "package/lib/modules/$release"/modules.{order,builtin}* "$folder"
    for file in $(modprobe -C /dev/null -d package -S "$release" --show-depends -a "${modules[@]}" |
        awk '$1 == "insmod" { print $2 }' | sort -u); do
        cp "$file" "$folder"
        [[ $file != *.xz ]] || unxz "$folder/${file##*/}"
    done
    depmod -b kept "$release"
    mkdir -p "${kernel%/*}"
    rm -rf "$kernel.part"
    mv kept "$kernel.part"
    mv "$kernel.part" "$kernel"
}

# borrow PROGRAM: copies it into the guest, with its libraries.
borrow() {
    local library
    cp "$(command -v "$1")" root/bin/
    for library in $(ldd "$(command -v "$1")" 2>/dev/null | grep -o '/[^ ]*' || true); do
        cp --parents "$library" root
    done
}

build_initramfs() {
    mkdir -p root/{bin,sbin,dev,proc,sys,results}
    cp -r "$kernel/lib" root
    borrow busybox
    borrow v4l2-ctl
    borrow i2cget
    cp "$here/linux_guest.sh" root/init
    ln -s busybox root/bin/sh
    ln -s ../bin/busybox root/sbin/modprobe
    blocks linux-usb.md "sh guest" >root/guide.sh
    (cd root && find . | cpio --quiet -o -H newc) >initramfs
}

start_servers() {
    ln -s "$LINELOCK_SOURCE/docs" .
    local command count=0
    while read -r command; do
        count=$((count + 1))
        mkfifo "arguments-$count"
        eval "exec $command --once --save-vector traffic-$count.json" \
            >"arguments-$count" 2>"$last/serve-$count.log" </dev/null &
        servers+=($!)
        read -ra words <"arguments-$count" || fail "$command: $(cat "$last/serve-$count.log")"
        devices+=("${words[@]}")
    done < <(blocks linux-usb.md sh)
}

# When the guest asks, QEMU connects to the adapter's server again, as a second guest would.
reconnect_adapter() {
    until grep -qs "^waiting for a second connection" "$last/console.log"; do sleep 0.5; done
    printf '%s\n' "chardev-add socket,id=again,path=adapter.socket" \
        "device_add usb-redir,chardev=again" >monitor.in
}

[[ -d $kernel ]] || fetch_kernel
rm -rf "$last"
mkdir -p "$last"
build_initramfs
servers=() devices=()
start_servers
mkfifo monitor.in
touch monitor.out
reconnect_adapter &

# em28xx gives a message 36 ms. Told that its counter runs at 16 GHz, the guest's clock goes about six
# times slower than ours, so a hiccup of the host does not cost a write.
slow_clock="tsc_early_khz=16000000 tsc=reliable no_timer_check"

echo "Booting $package"
truncate -s 64M results.tar
timeout 400 qemu-system-x86_64 -accel tcg -nic none -m 512 -nodefaults -display none -no-reboot \
    -monitor pipe:monitor -serial "file:$last/console.log" -kernel "$kernel/vmlinuz" -initrd initramfs \
    -append "console=ttyS0 quiet panic=-1 mitigations=off cryptomgr.notests $slow_clock" \
    -drive file=results.tar,format=raw,if=virtio "${devices[@]}" </dev/null ||
    fail "QEMU failed or took too long: $(tail -n 40 "$last/console.log")"
for server in "${servers[@]}"; do
    wait "$server" || fail "a server failed: $(tail "$last"/serve-*.log)"
done
tar -xf results.tar -C "$last"
grep -q "the guest has finished" "$last/console.log" || fail "$(tail -n 40 "$last/console.log")"

cp traffic-*.json "$last"
cd "$last"
linelock test traffic-*.json
python3 "$here/linux_results.py" -v
