#!/usr/bin/env bash
# The commands of docs/fpga.md, which compare the received frame with the source.
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
need verilator make g++ ffmpeg
run_page fpga.md
expect_equal "$(stat -c %s frame.uyvy)" $((720 * 576 * 2))

verilator --lint-only -Wall --timing --top-module testbench frontend/bridges/hdl/*.sv docs/examples/verilator/*.sv

head -c 1000 source.yuv >cut.yuv
expect_status 1 sh -c 'ulimit -c 0; obj_dir/Vtestbench +picture=cut.yuv || exit 1'
expect_text stdout '"cut.yuv": neither a pattern nor a file of whole yuv422p frames'

# Built in the same folder, so that Verilator's own objects are made only once.
verilator --binary -j 2 --top-module pins --prefix Vpins \
    -CFLAGS "-I$PWD/emu/include" -LDFLAGS "$PWD/build/liblinelock.a" frontend/bridges/hdl/linelock_decoder.sv \
    "$PWD/frontend/bridges/hdl/linelock_dpi.c" docs/examples/verilator/i2c_master.sv "$here/pins.sv" >build.log
expect_status 0 obj_dir/Vpins
expect_text stdout "the pins are right"
