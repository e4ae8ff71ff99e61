#!/usr/bin/env bash
# The commands of docs/linux-programs.md.
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
need i2cdetect python3
use_python_with_smbus2
run_page linux-programs.md
