#!/usr/bin/env bash
# linelock_decoder.sv and linelock_dpi.c, copied away from all else and linked with liblinelock.a alone.
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
need verilator make g++
cp "$LINELOCK_SOURCE"/frontend/hdl/{linelock_decoder.sv,linelock_dpi.c} .
example=$LINELOCK_SOURCE/docs/examples/verilator

# All are built in one folder, so that Verilator's own objects are made only once.
build() {
    verilator --binary -j 2 --top-module "$1" --prefix "V$1" -CFLAGS "-I$LINELOCK_SOURCE/emu/include" \
        -LDFLAGS "$LINELOCK_BUILD/liblinelock.a" linelock_decoder.sv "$PWD/linelock_dpi.c" "${@:2}" >build.log
}

build testbench "$example"/*.sv
head -c $((720 * 576 * 2)) /dev/zero | tr '\0' a >source.raw
expect_status 0 obj_dir/Vtestbench +picture=source.raw +output=frame.uyvy
cmp source.raw frame.uyvy
head -c 1000 source.raw >cut.yuv
expect_status 1 sh -c 'ulimit -c 0; obj_dir/Vtestbench +picture=cut.yuv || exit 1'
expect_text stdout '"cut.yuv": neither a pattern nor a file of whole yuv422p frames'

build pins "$example/i2c_master.sv" "$here/pins.sv"
expect_status 0 obj_dir/Vpins
expect_text stdout "the pins are right"
