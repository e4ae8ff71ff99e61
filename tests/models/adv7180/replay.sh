# shellcheck shell=bash
# A kernel's trace of the ADV7180: the reset write fails on a real chip, and reads go to the sub map.
# shellcheck source=tests/support/test.sh
. "$LINELOCK_SOURCE/tests/support/test.sh"

trace() {
    cat <<END
i2c_write: i2c-0 #0 a=020 f=0000 l=2 [0f-80]
i2c_result: i2c-0 n=1 ret=-121
i2c_write: i2c-0 #0 a=020 f=0000 l=2 [0e-20]
i2c_result: i2c-0 n=1 ret=1
i2c_write: i2c-0 #0 a=020 f=0000 l=1 [$1]
i2c_read: i2c-0 #1 a=020 f=0001 l=1
i2c_reply: i2c-0 #1 a=020 f=0001 l=1 [$2]
i2c_result: i2c-0 n=2 ret=2
END
}

trace 49 07 >locked.txt
expect_status 0 linelock replay --chip adv7180 --strict locked.txt

trace 62 95 >other.txt
expect_status 1 linelock replay --chip adv7180 other.txt
expect_text stdout 'log    95  VDP ADF config 1: ADF_ENABLE on'
