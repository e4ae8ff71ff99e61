#!/usr/bin/env bash
# As part of another project, linelock needs only a C compiler and builds only the library.
. "$LINELOCK_SOURCE/tests/support/test.sh"
need cmake git cc

mkdir origin
cp -R "$LINELOCK_SOURCE"/{CMakeLists.txt,emu,models,frontend} origin
unset "${!GIT_@}"
git -C origin init -q
git -C origin add .
git -C origin -c user.name=test -c user.email= -c commit.gpgsign=false commit -qm "Copy the sources"

cp "$LINELOCK_SOURCE/tests/packaging/consumer.c" .
cat >CMakeLists.txt <<EOF
cmake_minimum_required(VERSION 3.16)
project(consumer C)
include(FetchContent)
FetchContent_Declare(linelock GIT_REPOSITORY "file://$PWD/origin"
                              GIT_TAG $(git -C origin rev-parse HEAD))
FetchContent_MakeAvailable(linelock)
add_executable(consumer consumer.c)
target_link_libraries(consumer linelock::linelock)
EOF
expect_status 0 env CXX=false PKG_CONFIG=false cmake -B out
expect_status 0 cmake --build out -j 2
expect_no_text stdout frontend
expect_equal "$(out/consumer)" 5150
