# shellcheck shell=bash
# For the scripts of this folder.
# shellcheck source=tests/support/test.sh
. "$LINELOCK_SOURCE/tests/support/test.sh"

# poke FILE OFFSET BYTES, in the escapes of printf
poke() {
    printf '%b' "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none
}

# slice FILE FROM COUNT
slice() {
    dd if="$1" bs=64K iflag=skip_bytes,count_bytes skip="$2" count="$3" status=none
}

# hex_lines <BYTES: a byte a line
hex_lines() {
    od -An -v -tx1 -w1 | tr -d ' '
}

# expect_json FILTER VALUE, of the last command's standard output
expect_json() {
    expect_equal "$(jq -c "$1" stdout)" "$2"
}
