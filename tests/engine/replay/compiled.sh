#!/usr/bin/env bash
# A driver sends the same writes when replay follows it as when a C compiler builds it.
. "$LINELOCK_SOURCE/tests/support/test.sh"
need cc
driver=$LINELOCK_SOURCE/tests/engine/replay/logs/driver.txt

cat >main.c <<'END'
#include <stdio.h>
int start(void);
int bus_write(unsigned char reg, unsigned char value) {
    printf("%02X=%02X\n", reg, value);
    return 0;
}
int main(void) { return start(); }
END
for board in 1 2; do
    cc -DBOARD=$board main.c -x c "$driver" -o compiled
    expect_status 0 linelock replay "$driver" -D BOARD=$board
    [[ $(./compiled | wc -l) -gt 20 ]] || fail "the driver makes too few writes"
    diff <(./compiled) <(grep -oP ' write \K\w\w=\w\w' stdout)
done
