#!/usr/bin/env bash
# An installed tree works after it has been moved, for each way of using it.
. "$LINELOCK_SOURCE/tests/support/test.sh"
need cmake pkg-config cc c++ readelf
cp "$LINELOCK_SOURCE/tests/packaging/consumer.c" .

cmake --install "$LINELOCK_BUILD" --prefix "$PWD/first" >/dev/null
mv first moved
prefix=$PWD/moved
for file in bin/linelock share/man/man1/linelock.1 share/bash-completion/completions/linelock \
    share/doc/linelock/README.md share/doc/linelock/docs/building.md; do
    [[ -s $prefix/$file ]] || fail "$file was not installed"
done
ls "$prefix"/share/linelock/*.schema.json "$prefix"/share/linelock/vectors/lessons/*.json >/dev/null

# pkg-config, shared and static.
PKG_CONFIG_PATH=$(dirname "$(find "$prefix" -name linelock.pc)")
export PKG_CONFIG_PATH
expect_equal "linelock $(pkg-config --modversion linelock)" "$("$prefix/bin/linelock" --version)"
read -ra flags < <(pkg-config --cflags --libs linelock)
cc consumer.c "${flags[@]}" -o shared
readelf -d shared >needs
expect_text needs liblinelock.so.1
expect_equal "$(LD_LIBRARY_PATH=$PKG_CONFIG_PATH/.. ./shared)" 5150
cc -static consumer.c "${flags[@]}" -o static
expect_equal "$(./static)" 5150

# Each header stands alone, in C and in C++.
for header in "$prefix"/include/linelock/*.h; do
    strict=(-Wall -Wextra -pedantic -Werror -fsyntax-only -I"$prefix/include" -)
    echo "#include <linelock/${header##*/}>" | cc -x c -std=c11 "${strict[@]}"
    echo "#include <linelock/${header##*/}>" | c++ -x c++ -std=c++11 "${strict[@]}"
done

# find_package, from C++.
cp consumer.c consumer.cpp
cat >CMakeLists.txt <<'EOF'
cmake_minimum_required(VERSION 3.16)
project(consumer CXX)
find_package(linelock 1.0 REQUIRED)
add_executable(static consumer.cpp)
target_link_libraries(static linelock::linelock)
add_executable(shared consumer.cpp)
target_link_libraries(shared linelock::shared)
EOF
expect_status 0 cmake -B out -DCMAKE_PREFIX_PATH="$prefix"
expect_status 0 cmake --build out
expect_equal "$(out/static) $(out/shared)" "5150 5150"
