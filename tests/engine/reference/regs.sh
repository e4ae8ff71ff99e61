#!/usr/bin/env bash
# linelock regs and linelock chips. The register facts are from SLES209E.
. "$LINELOCK_SOURCE/tests/support/test.sh"
need jq

# query FILTER WHAT...
query() {
    linelock regs tvp5150am1 --json "${@:2}" | jq -c "$1"
}

expect_equal "$(query '.registers | map([.address, .reset])' 03 0x09 80h)" '[[3,1],[9,128],[128,81]]'
expect_equal "$(query '.registers[0].fields | map(select(.value == 1) | .shift)' 03=09)" '[3,0]'
expect_equal "$(query '.registers | any(.address == 9)' BRIGHT)" true
expect_equal "$(query '.addresses' summary)" '[92,93]'
expect_equal "$(query 'keys' pins parameters)" '["chip","parameters","pins"]'
expect_equal "$(query '.diagnostics | any(.id == "outputs-disabled")' diagnostics)" true

expect_status 0 linelock regs TVP5150AM1 03=09
expect_text stdout "03h = 09h"
expect_status 0 linelock regs tvp5150am1 00=40
expect_text stdout "changes reserved bits (40h)"

expect_refusal 'did you mean "tvp5150am1"?' linelock regs tvp5150am
expect_refusal "10h is reserved" linelock regs tvp5150am1 10
expect_refusal "beyond the last register" linelock regs tvp5150am1 100
expect_refusal "the most is FFh" linelock regs tvp5150am1 03=100
expect_refusal "unknown register space" linelock regs tvp5150am1 indirect:03
expect_refusal 'did you mean "assumptions"?' linelock regs tvp5150am1 asumptions
expect_refusal "not both" linelock regs tvp5150am1 --json --markdown

# For every chip, each bit is in exactly one field or reserved, and the tally counts each field.
for chip in $(linelock chips --json | jq -r '.chips[].chip'); do
    expect_status 0 linelock regs "$chip"
    expect_no_text stdout "(null)"
    linelock regs "$chip" --json >chip.json
    expect_equal "$(jq -c '[.registers[] | select(pow(2; .bits) - 1 != .reserved_bits +
        ([.fields[] | (pow(2; .bits) - 1) * pow(2; .shift)] | add)) | .name]' chip.json)" '[]'
    expect_equal "$(jq '[.registers[].fields[]] | length' chip.json)" \
        "$(jq '.evidence | .documented + .observed + .borrowed + .assumed' chip.json)"
done
