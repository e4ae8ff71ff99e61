#!/usr/bin/env bash
# One stream gives the same bytes and the same report, whatever saved it.
# shellcheck source=tests/support/streams.sh
. "$LINELOCK_SOURCE/tests/support/streams.sh"
need python3 jq xxd hexdump od sigrok-cli vcd2fst

linelock run -q -p moving -f 1 -o frame.656
slice frame.656 $((21 * 1728)) $((4 * 1728 + 4)) >few.656
python3 "$LINELOCK_SOURCE/tests/formats/capture/layouts.py" few.656 saved
xxd few.656 >saved/xxd.txt
xxd -g1 -c32 -u few.656 >saved/xxd-bytes.txt
xxd -p few.656 >saved/xxd-plain.txt
xxd -i <few.656 >saved/xxd-array.txt
xxd saved/ten-little.bin >saved/xxd-words.txt
hexdump -C few.656 >saved/hexdump-C.txt
hexdump few.656 >saved/hexdump.txt
od -tx1 few.656 >saved/od.txt
od -Ad -tx1z few.656 >saved/od-text.txt
vcd2fst saved/bench.vcd saved/bench.fst >/dev/null
vcd2fst -c saved/bench.vcd saved/packed.fst >/dev/null
sigrok-cli -I binary:numchannels=8:samplerate=27000000 -i few.656 -o saved/bytes.sr
sigrok-cli -I binary:numchannels=9:samplerate=108000000 -i saved/analyser.bin -o saved/clocked.sr
sigrok-cli -i saved/clocked.sr -O vcd >saved/sigrok.vcd
iconv -t UTF-16 saved/bench.vcd >saved/wide.vcd
tr '\n' '\r' <saved/ila-HEX.csv >saved/ila-returns.csv

report() {
    jq -c 'del(.capture, .format, .reading)' stdout
}
expect_status 0 linelock inspect few.656 --json
wanted=$(report)
for file in saved/*; do
    expect_status 0 linelock inspect "$file" --json -o again.656
    cmp few.656 again.656 || fail "$file gave other bytes"
    expect_equal "$(report)" "$wanted"
    if [[ -f $file && $file != *.fst ]]; then
        expect_status 0 linelock diff --same-length few.656 - < <(cat "$file")
    fi
done

# It says what it chose, and flags choose otherwise.
expect_status 0 linelock inspect saved/bench.vcd
expect_text stdout "VCD: data tb.q[7:0], at rising edges of tb.pclk; tb.dut.r[7:0] begins the same"
expect_status 0 linelock inspect saved/bench.vcd --data dut.r --clock pclk --falling-edge
expect_text stdout "data tb.dut.r[7:0], at falling edges of tb.pclk"
expect_status 0 linelock inspect saved/ila-packed.csv --data 'probe0[68:61]'
expect_status 0 linelock inspect saved/tap.stp --data TD_DATA
expect_text stdout "log 1 of 2"
expect_status 0 linelock inspect saved/skewed.csv
expect_text stdout "falling edges of clk"
expect_refusal 'unknown signal "pclock"' linelock inspect saved/bench.vcd --clock pclock
expect_refusal "its last log is number 2" linelock inspect saved/tap.stp --log 3
expect_refusal "--radix" linelock inspect saved/ila-old-HEX.csv --radix decimal --data yout_IBUF

# Two buses with different streams are not guessed between.
sed 's/^b10000 %%$/b10001 %%/; 50,900s/^b10001 %%$/b10000 %%/' saved/bench.vcd >two.vcd
expect_refusal "tb.q[7:0] or tb.dut.r[7:0], which carry different streams" linelock inspect two.vcd

# Our own traces, from reset on, and of each kind of clock.
while read -r flags; do
    # shellcheck disable=SC2086
    linelock run -q $flags -o own.vcd -o own.656
    expect_status 0 linelock diff own.vcd own.656
done <<END
--lines 20
--lines 20 --from-reset
--lines 20 -c tvp5154
--lines 20 -c vpx3226e -s ntsc
END
