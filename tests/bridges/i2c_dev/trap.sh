#!/usr/bin/env bash
# What `linelock exec` reaches by trapping system calls: static programs, C streams and GPIO lines.
# shellcheck disable=SC2016 # the shell under test expands them
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
need busybox gpioset i2cget python3 gcc setpriv
use_python_with_smbus2
mkdir temporary
export TMPDIR=$PWD/temporary
gcc -O1 -static "$here/static_driver.c" -o static-driver
gcc -O1 "$here/static_driver.c" -o dynamic-driver
cp -r "$LINELOCK" "$LINELOCK_BUILD/preload" "$here/trap_calls.py" .

# All of it runs as an ordinary user.
on_bus=(./linelock exec --chip tvp5150am1 --bus 9 --gpiochip 7)
if ((EUID == 0)); then
    chmod a+rwx . temporary
    on_bus=(setpriv --reuid 65534 --regid 65534 --clear-groups "${on_bus[@]}")
    PATH=/usr/sbin:/usr/bin:/sbin:/bin
fi
expect_status 0 "${on_bus[@]}" --quiet -- true
[[ ! -s stderr ]] || skip "$(cat stderr)"

# ---- Static programs, streams, and a cleared environment ----

for program in ./static-driver ./dynamic-driver "env -i ./dynamic-driver"; do
    # shellcheck disable=SC2086 # it has several words
    expect_status 0 "${on_bus[@]}" -- $program
    expect_equal "$(cat stdout)" "42 51"
done
expect_status 0 "${on_bus[@]}" -- busybox sh -ec '
    busybox i2cdetect -l | cut -f 1 | grep -x i2c-9
    busybox i2cset -y 9 0x5c 0x09 0x42; busybox i2cget -y 9 0x5c 0x09
    busybox i2ctransfer -y 9 w1@0x5c 0x80 r2
    busybox stat -c "%F %t %T" /dev/i2c-9'
expect_equal "$(cat stdout)" $'i2c-9\n0x42\n0x51 0x50\ncharacter special file 59 9'
expect_status 0 "${on_bus[@]}" --quiet -- ls -l /dev/i2c-9
expect_equal "$(cut -c 1-10 stdout stderr)" crw-rw----

# A shell's printf reaches the chip through a redirection. If it fails, we say so.
expect_status 0 "${on_bus[@]}" -- bash -ec '
    exec 3<>/dev/i2c-9
    printf "\x09\x11" >&3
    python3 -c "import fcntl; fcntl.ioctl(3, 0x703, 0x5c)"
    printf "\x09\x42" >&3; printf "\x0b\x43" >&3
    i2cget -y 9 0x5c 9; i2cget -y 9 0x5c 11'
expect_equal "$(cat stdout)" $'0x42\n0x43'
expect_text stderr "a write to /dev/i2c-9 at address 00h failed (No such device or address)"

# ---- libgpiod's tools. Their arguments changed with version 2. ----

expect_status 0 "${on_bus[@]}" -- gpiodetect
expect_text stdout "gpiochip7 [linelock] (3 lines)"
if [[ $(gpioset --version) == *" v1."* ]]; then
    tools='drive() { gpioset 7 "$1"; }; level() { gpioget 7 2; }; edge() { timeout 20 gpiomon -n 1 -r -F %e 7 2; }'
else
    tools='drive() { gpioset -t 0 -c 7 "$1"; }; level() { gpioget --numeric -c 7 2; }
           edge() { timeout 20 gpiomon -n 1 -e rising -F %e -c 7 2; }'
fi
# Lock is lost and found after power-down, and that interrupts (SLES209E: 03h, 0Fh, 1Eh, C0h-C2h).
expect_status 0 "${on_bus[@]}" --save-vector lines.json -- sh -ec "$tools"'
    put() { i2cset -y 9 0x5c "$@"; }
    put 9 0x42; drive 0=0
    i2cget -y 9 0x5c 9 || echo silent
    drive 0=1; sleep 0.01; i2cget -y 9 0x5c 9
    put 0x03 0x21; put 0x1e 0x01; put 0xc2 0x05; level
    sleep 0.3; put 0xc1 0x40; level; put 0xc0 0x40; level
    put 0x0f 0x0a; put 0x03 0xaf; edge'
expect_equal "$(xargs <stdout)" "silent 0x80 0 1 0 1"
expect_status 0 ./linelock test lines.json

expect_status 0 "${on_bus[@]}" -- python3 trap_calls.py

# ---- A child that outlives the program can still open files ----

mkfifo -m 666 go gone
expect_status 0 "${on_bus[@]}" -- sh -c 'busybox sh -c "cat go >gone" >/dev/null 2>&1 &'
echo alive | timeout 20 tee go >/dev/null &
expect_equal "$(timeout 20 cat gone)" alive

# ---- Where the trap cannot be set, exec says so and preloads ----

expect_status 0 "${on_bus[@]}" --quiet -- ./linelock exec --quiet --bus 8 --address 5D -- \
    sh -c 'i2cget -y 8 0x5d 0x80'
expect_equal "$(cat stdout)" 0x51
expect_text stderr "traps system calls; so static programs"

expect_equal "$(ls -A temporary)" ""
