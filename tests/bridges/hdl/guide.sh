#!/usr/bin/env bash
# The commands of docs/fpga.md, from an installed copy. They compare each simulator's frame with the source.
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
need verilator make g++ iverilog ghdl ffmpeg
install_copy
run_page fpga.md
expect_equal "$(stat -c %s source.uyvy)" $((720 * 576 * 2))
if grep -i warning messages; then fail "the example builds with a warning"; fi
linelock hdl verilator | grep -qF "$prefix/share/linelock/hdl"

# Set-up ends at 0.44 ms, and quick lock brings the picture within a millisecond of that.
mapfile -t times < <(sed -n 's/.*the picture began at \([0-9]*\) us/\1/p' printed)
expect_equal "${times[*]}" "${times[0]} ${times[0]} ${times[0]}"
((times[0] < 1000)) || fail "the picture began at ${times[0]} us"

mapfile -t arguments < <(linelock hdl verilator --one-per-line)
verilator --lint-only -Wall --timing "${arguments[@]}" docs/examples/verilog/*.sv
