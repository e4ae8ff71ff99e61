#!/usr/bin/env bash
# What `linelock hdl` refuses.
# shellcheck source=tests/support/test.sh
. "$LINELOCK_SOURCE/tests/support/test.sh"

expect_refusal verilator linelock hdl modelsim
expect_refusal FLAGS linelock hdl iverilog --chip tvp5154
expect_refusal FLAGS linelock hdl verilator run.json
expect_refusal --verilog-2005 linelock hdl vhdl --verilog-2005
expect_refusal "no/folder" linelock hdl vhdl -o no/folder/a.vhd
expect_refusal "nothing to play" linelock hdl verilog --clocks 0
[[ ! -e linelock_decoder.v ]] || fail "a failed run left a player"

expect_status 0 linelock hdl verilog --lines 30 -o -
expect_text stdout "over 51840 clocks"
expect_no_text stdout "@ROW"
