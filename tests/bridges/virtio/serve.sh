#!/usr/bin/env bash
# linelock serve --device board, with a program in place of QEMU.
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
need python3
python3 "$here/board_tests.py" "$@"
