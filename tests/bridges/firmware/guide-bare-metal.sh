#!/usr/bin/env bash
# The commands of docs/bare-metal.md, and that their tests can fail.
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
need cc
run_page bare-metal.md

cp docs/examples/bare-metal/*.[ch] .
sed -i 's/MISCELLANEOUS = 0x03/MISCELLANEOUS = 0x10/' camera.c
cc -Iemu/include camera.c test_camera.c build/liblinelock.a -o broken
expect_status 1 ./broken
expect_text stdout "FAIL the port then carries BT.656"
expect_text stdout "reserved-register"
