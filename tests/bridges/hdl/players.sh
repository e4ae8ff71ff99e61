#!/usr/bin/env bash
# From one snapshot, the chip in Icarus Verilog and in GHDL and both players give the same pins.
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
need iverilog ghdl verilator
run_page players.md
mapfile -t icarus < <(linelock hdl iverilog --one-per-line)

# compare CHANNELS ADDRESS SUBADDRESS FLAG...
compare() {
    local -a parameters=("-Ptrace.CHANNELS=$1" "-Ptrace.ADDRESS=$2" "-Ptrace.REGISTER=$3")
    local -a generics=("-gchannels=$1" "-gaddress=$2" "-gsubaddress=$3")
    linelock run -q --picture zone-plate --lines 100 --save start.snap "${@:4}"
    linelock hdl verilog -q --restore start.snap --clocks 6000
    linelock hdl vhdl -q --restore start.snap --clocks 6000

    iverilog -o live "${parameters[@]}" "${icarus[@]}" "$here/trace.v"
    LINELOCK_FLAGS="-q --restore start.snap" vvp live >icarus.txt
    expect_equal "$(wc -l <icarus.txt)" 24001
    (($(cut -d ' ' -f 1 icarus.txt | sort -u | wc -l) > 50)) || fail "the data port hardly moves"
    iverilog -g2001 -Wall -o played "${parameters[@]}" linelock_decoder.v "$here/trace.v"
    vvp played | cmp - icarus.txt

    for source in "$(linelock hdl ghdl)" linelock_decoder.vhd; do
        rm -f ./*.cf
        ghdl -a "$source" "$here/trace.vhd"
        LINELOCK_FLAGS="-q --restore start.snap" ghdl --elab-run trace "${generics[@]}" | cmp - icarus.txt
    done
}

# Three acknowledges, and the device's 51h.
compare 1 $((0x5C)) $((0x80)) --chip tvp5150am1 --write 03=0D
expect_text icarus.txt "heard 11011100001000000001101110010010100011"
linelock run -q --restore start.snap --clocks 6000 -o port.hex
sed -n '1~4s/^\([01]*\) .*/\1/p' icarus.txt | while read -r bits; do printf '%02x\n' $((2#$bits)); done | cmp - port.hex

compare 4 $((0x5C)) $((0x80)) --chip tvp5154 --quick-start --write "03=0D FE=02 1F=03 FF=01"
compare 1 $((0x43)) 0 --chip vpx3226e --write F2=0F
verilator --lint-only --timing linelock_decoder.v
