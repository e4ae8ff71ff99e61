#!/usr/bin/env bash
# With none of the optional libraries the program still builds, and names what it lacks.
. "$LINELOCK_SOURCE/tests/support/test.sh"
need cmake pkg-config readelf

# Only these can be found.
mkdir found
for package in libcjson libpng libxxhash zlib; do
    cp "$(pkg-config --variable=pcfiledir "$package")/$package.pc" found
done
expect_status 0 env -u PKG_CONFIG_PATH PKG_CONFIG_LIBDIR="$PWD/found" cmake -S "$LINELOCK_SOURCE" \
    -B out -DCMAKE_BUILD_TYPE=None -DLINELOCK_WERROR=ON
expect_status 0 cmake --build out -j 2
readelf -d out/linelock >needs
for library in SDL2 zvbi umockdev usbredir; do
    expect_no_text needs "$library"
done

expect_refusal libsdl2-dev out/linelock view
expect_refusal libumockdev-dev out/linelock exec --preload --chip tvp5150am1 --bus 1 -- true
expect_refusal libusbredirparser-dev out/linelock serve

# Built without optimisation, it gives the same stream.
expect_status 0 out/linelock run -o headless.656
expect_status 0 linelock run -o full.656
cmp headless.656 full.656
