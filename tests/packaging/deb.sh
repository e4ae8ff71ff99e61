#!/usr/bin/env bash
# The program from the Debian package runs the vectors from the package, wherever it is unpacked.
. "$LINELOCK_SOURCE/tests/support/test.sh"
need cpack dpkg-deb dpkg-shlibdeps file

expect_status 0 cpack --config "$LINELOCK_BUILD/CPackConfig.cmake" -B out
dpkg-deb --field out/linelock_*.deb Depends >depends
expect_text depends libcjson
dpkg-deb --extract out/linelock_*.deb "un paquet à part"
cd "un paquet à part/usr"

expect_status 0 bin/linelock run --chip tvp5150am1 -o bars.656
[[ -s bars.656 ]] || fail "no stream was written"
expect_status 0 bin/linelock test share/linelock/vectors/lessons

files_under() {
    (cd "$1" && find bin include lib* share ! -type d | sed 's,^lib/[^/]*-linux-[^/]*/,lib/,' | sort)
}

# It holds every route that an ordinary installation does, and they find their files.
cmake --install "$LINELOCK_BUILD" --prefix "$scratch/plain" >/dev/null
diff <(files_under .) <(files_under "$scratch/plain")
for route in rig arduino stm32 esp-idf pico; do
    [[ $(find . -name "linelock-$route.pc") ]] || fail "the package lacks linelock-$route"
done
ls share/linelock/{hdl/linelock_decoder.{sv,v,vhd},kernel/module/Kbuild} >/dev/null
expect_status 0 bin/linelock hdl verilog --lines 2 -o "$scratch/player.v"
