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
