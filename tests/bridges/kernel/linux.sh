#!/usr/bin/env bash
# linelock kernel, from an installed copy: Debian's driver on the board, and then the commands of
# docs/linux-kernel.md. `./dev test-linux` runs it. The downloads stay in build/check/linux.
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
need qemu-system-aarch64 aarch64-linux-gnu-gcc dtc apt-get jq
install_copy
export LINELOCK_CACHE=${LINELOCK_CACHE:-$LINELOCK_BUILD/linux} TMPDIR=$PWD/temporary
mkdir temporary share
cp "$LINELOCK_SOURCE/docs/examples/linux/lock.sh" share

# ---- Debian's driver, unmodified ----

expect_status 42 linelock kernel --timeout 200 --share share --log --save-vector run.json -o run.png \
    "$here/guest.sh"
for line in "the driver followed the signal" "input B: 0x02" "input A: 0x00" "crop: 0x02 0x04" \
    "no acknowledge" "bad flag: 2" "after reset: 0x00"; do
    expect_text stdout "$line"
done
(($(sed -n 's/^interrupts: //p' stdout) >= 3)) || fail "lock, loss and lock did not each interrupt"
expect_equal "$(tail -n 50000 stdout | cksum)" "$(seq 50000 | cksum)"
grep -Eq 'Succeeded: [1-9][0-9]+, Failed: 0' share/compliance.txt || fail "$(cat share/compliance.txt)"
expect_text stderr crop-overlap

# The driver pulses power-down and then reset, each time that it binds.
expect_equal "$(jq -r '[.steps[].pins | select(.) | to_entries[] | "\(.key)=\(.value)"] | join(" ")' run.json)" \
    "pdn=0 pdn=1 resetb=0 resetb=1 pdn=0 pdn=1 resetb=0 resetb=1"
linelock test run.json

# One time line: the kernel's words about a stream start, and ours, are in order and stamped.
grep -E '^\[ *[0-9.]+\] ' stderr | tr -d '[]' | sort -c -n -s -k 1,1
expect_equal "$(grep -Eo 'am1 detected|reserved-register,|rig --no-signal' stderr | head -n 3 | xargs)" \
    "am1 detected reserved-register, rig --no-signal"

# ---- The guide: finding the sliced-VBI fault, and mending it ----

ln -s "$LINELOCK_SOURCE/docs" .
began=$SECONDS
bash -e <(blocks linux-kernel.md "sh guide") >printed 2>&1 </dev/null || fail "$(tail -n 40 printed)"
while IFS= read -r line; do expect_text printed "$line"; done < <(blocks linux-kernel.md "text guide")
echo "The guide's two boots, source and build took $((SECONDS - began)) s"

# ---- A driver that does not build, and one that crashes ----

echo 'int broken(void) { return missing; }' >broken.c
expect_refusal "$PWD/broken.c:1" linelock kernel --source broken.c -o kept.png share/lock.sh
[[ ! -e kept.png ]] || fail "a run that never began left a file"
mkdir crash
cat >crash/crash.c <<'END'
#include <linux/module.h>
static ulong address = 1;
module_param(address, ulong, 0);
static int __init crash(void) { return *(volatile int *)address; }
module_init(crash);
MODULE_LICENSE("GPL");
END
expect_status 1 linelock kernel --timeout 200 --chip vpx3226e --source crash --parameters address=64 <<<true
expect_text stderr "NULL pointer dereference at virtual address 0000000000000040"
expect_text stderr "the guest's kernel stopped before the script ended"
expect_equal "$(find temporary crash -mindepth 1)" crash/crash.c
