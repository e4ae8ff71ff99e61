# shellcheck shell=bash
# What sigrok decodes from our pins replays, in time, with the same answers.
# shellcheck source=tests/support/test.sh
. "$LINELOCK_SOURCE/tests/support/test.sh"
need sigrok-cli

cat >bus.json <<'END'
{ "chip": "tvp5150am1", "address": "5D",
  "steps": [ { "read": "80", "count": 4 }, { "run": { "ms": 1 } },
             { "write": "09", "data": "90 70" }, { "read": "0A" } ] }
END
linelock run bus.json -o bus.vcd >/dev/null
decode() {
    sigrok-cli -I vcd:downsample=100 -i bus.vcd -P i2c:scl=SCL:sda=SDA "$@"
}
decode >plain.txt
expect_status 0 linelock replay plain.txt
expect_text stdout "write 0A=70"
expect_text stdout "Of 2 answers in the log, 0 differ"

decode --protocol-decoder-samplenum >timed.txt
expect_status 0 linelock replay timed.txt --sample-rate 1e7
grep -q '^ *1\.[0-9]* ms .*write 09=90' stdout || fail "the times are not kept: $(cat stdout)"
