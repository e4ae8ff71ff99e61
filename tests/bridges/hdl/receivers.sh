#!/usr/bin/env bash
# docs/receivers.md: the example's receiver passes every case and the naive one does not. The slower
# simulators take a few cases.
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
need verilator make g++ iverilog ghdl
run_page receivers.md

ghdl -a "$(linelock hdl ghdl)" docs/examples/vhdl/bt656_receiver.vhd docs/examples/receivers/suite_bench.vhd
for name in correctable "short lines" 507; do
    LINELOCK_FLAGS="--suite '$name'" expect_status 0 ghdl --elab-run suite_bench
    expect_text stdout "1 of 1 cases passed"
done

mapfile -t arguments < <(linelock hdl iverilog --one-per-line)
iverilog -o naive "${arguments[@]}" docs/examples/receivers/{suite_bench,naive_receiver}.sv
LINELOCK_FLAGS="--suite 'short lines'" expect_status 1 vvp naive
expect_text stdout "had 1398 bytes between SAV and EAV, but 1440 came"
