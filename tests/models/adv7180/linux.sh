#!/usr/bin/env bash
# Linux's adv7180 driver, built from Debian's source, on the device-tree board. `./dev test-linux`
# runs it.
# shellcheck source=tests/support/test.sh
. "$LINELOCK_SOURCE/tests/support/test.sh"
need qemu-system-aarch64 aarch64-linux-gnu-gcc dtc
export LINELOCK_CACHE=${LINELOCK_CACHE:-$LINELOCK_BUILD/linux}

cat >guest.sh <<'END'
interrupts() { awk '/adv7180/ { print $2 }' /proc/interrupts; }
for standard in pal ntsc; do
    rig -s $standard
    before=$(interrupts)
    echo "$standard is detected as $(v4l2-ctl --get-detected-standard | xargs)"
    v4l2-ctl -s $standard >/dev/null
    sleep 0.3
    [ "$(interrupts)" -gt "$before" ] && echo "$standard interrupted"
    echo "$standard: $(v4l2-ctl -I)"
done
rig --no-signal
sleep 0.1
echo "unplugged: $(v4l2-ctl -I)"
END

expect_status 0 linelock kernel --chip adv7180 --get-source driver
expect_status 0 linelock kernel --chip adv7180 --source driver/adv7180.c --timeout 200 guest.sh
expect_text stderr "chip id 0x1c found @ 0x20"
for line in "pal is detected as Video Standard = 0x000000ff" "pal interrupted" \
    "ntsc is detected as Video Standard = 0x0000b000" "ntsc interrupted" \
    "pal: Video input : 0 (route 0: ok)" "ntsc: Video input : 0 (route 0: ok)" \
    "unplugged: Video input : 0 (route 0: no signal)"; do
    expect_text stdout "$line"
done
