#!/usr/bin/env bash
# The commands of docs/fpga.md, which compare the received frame with the source.
# shellcheck source=tests/bridges/guide.sh
. "$LINELOCK_SOURCE/tests/bridges/guide.sh"
need verilator make g++ ffmpeg
run_page fpga.md
expect_equal "$(stat -c %s frame.uyvy)" $((720 * 576 * 2))

verilator --lint-only -Wall --timing --top-module testbench frontend/hdl/*.sv docs/examples/verilator/*.sv

head -c 1000 source.yuv >cut.yuv
if (obj_dir/Vtestbench +picture=cut.yuv) >refusal 2>&1; then fail "a cut picture was accepted"; fi
expect_text refusal '"cut.yuv": neither a pattern nor a file of whole yuv422p frames'
