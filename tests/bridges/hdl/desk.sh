#!/usr/bin/env bash
# The module behaves as one on a desk, and the same in each simulator.
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
need verilator make g++ iverilog ghdl

build() {
    local -a arguments
    mapfile -t arguments < <(linelock hdl "$1" --one-per-line)
    expect_status 0 "$1" "${@:3}" "${arguments[@]}" "$here/$2"
    [[ ! -s stderr ]] || fail "$1 warns: $(cat stderr)"
}
build verilator desk.sv --binary -j 2
build iverilog desk.sv -o desk.vvp
build ghdl desk.vhd -a --std=08

# play STATUS [CASE[=VALUE]]
play() {
    local choice=${2:-}
    case $simulator in
    verilator) expect_status "$1" obj_dir/Vdesk ${choice:+"+$choice"} ;;
    iverilog) expect_status "$1" vvp desk.vvp ${choice:+"+$choice"} ;;
    ghdl)
        [[ -z $choice || $choice == *=* ]] || choice+="=true"
        expect_status "$1" ghdl --elab-run --std=08 desk ${choice:+"-g$choice"}
        ;;
    esac
}

for simulator in verilator iverilog ghdl; do
    play 0
    expect_no_text stdout "not acknowledged"
    expect_text stdout "5c: acknowledged"
    expect_text stdout "driver errors: 0 and 0"
    [[ ! -s stderr ]] || fail "$simulator blames a correct design: $(cat stderr)"

    for quarter_ns in 2500 625; do
        play 0 ignore_stretch=$quarter_ns
        head -n 1 stderr | grep -qE 'desk\.a: .*, at [0-9]+ ns  driver-error stretch-ignored' || fail "$(cat stderr)"
    done

    play 0 late_error
    expect_text stdout "driver errors: 1 and 0"
    expect_equal "$(grep -c polarity-mismatch stderr)" 1

    play 0 repeats
    expect_text stdout "driver errors: 3 and 0"
    expect_equal "$(grep -c read-only-register stderr)" 2
    expect_text stderr "came 3 times"
    LINELOCK_FLAGS=--strict play 1 repeats

    play 0 nobody
    expect_text stdout "10: not acknowledged"
    play 0 slow_clock
    expect_text stderr "the chip runs at 13.50 MHz"
    play 0 calls
    expect_text stdout "locked to 60 Hz: 06"
    expect_text stdout "without a signal: 00"
    play 2 wrong_call
    expect_text stderr "set_parameter(): "

    # A mistake in the flags stops the simulation before any transfer.
    for flags in "--chip tvp9" "--picture none.y4m" "--suite none" "-o no/folder.656"; do
        LINELOCK_FLAGS=$flags play 2
        expect_text stderr "${flags#* }"
        expect_no_text stdout acknowledged
    done

    # Both instances write these, and the last to finish stays. The vector repeats its run.
    LINELOCK_FLAGS="--save-vector run.json -o first.656" play 0
    linelock run run.json -q --strict -o again.656
    cmp first.656 again.656
done

# A design whose names are keywords of SystemVerilog, and a wrong parameter.
cat >plain.v <<'END'
module plain;
  parameter CHANNELS = 1;
  reg bit = 0;
  linelock_decoder #(.CHANNELS(CHANNELS)) decoder (.clk_54mhz(bit));
  initial $display("device %h, errors %0d", decoder.peek(8'h80, 1), decoder.driver_errors(0));
endmodule
END
mapfile -t arguments < <(linelock hdl iverilog --verilog-2005 --one-per-line)
iverilog -o plain "${arguments[@]}" plain.v
expect_status 0 vvp plain
expect_text stdout "device 51, errors 0"
iverilog -o plain -Pplain.CHANNELS=2 "${arguments[@]}" plain.v
expect_refusal "CHANNELS is 2, but the tvp5150am1 has 1" vvp plain
