#!/usr/bin/env bash
# build.sh WORK SITE [TARGET...]: builds with Emscripten in the folder WORK, and leaves the static
# site in SITE. `./dev web` installs the tools and calls this.
set -euo pipefail

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
work=$(realpath -m "$1")
site=$(realpath -m "$2")
sources=${LINELOCK_WEB_SOURCES:-$work/sources}
libraries=$work/libraries
jobs=${JOBS:-$(getconf _NPROCESSORS_ONLN)}

# The system has no WebAssembly builds of these libraries, so this unpacks its source packages. The
# system's own lists stay as they are.
fetch_sources() (
    local part=$sources.part list package version
    local -a options=(-qq -o Dir::Etc::sourcelist=/dev/null -o "Dir::Etc::sourceparts=$part/parts"
        -o "Dir::State::lists=$part/lists" -o "Dir::Cache=$part" -o APT::Sandbox::User="$(id -un)")
    rm -rf "$part"
    mkdir -p "$part"/{lists/partial,parts,unpacked}
    cd "$part"
    shopt -s nullglob
    for list in /etc/apt/sources.list /etc/apt/sources.list.d/{debian,ubuntu}*.{list,sources}; do
        [[ ! -f $list ]] ||
            sed -E 's/^(Types: *)?deb( deb-src)?( |$)/\1deb-src\3/' "$list" >"parts/${list##*/}"
    done
    apt-get "${options[@]}" update
    for package in cjson expat libpng1.6 libzip xxhash zlib; do
        # A mirror may list a version whose files it does not have.
        for version in $(apt-cache "${options[@]:1}" showsrc --only-source "$package" |
            sed -n 's/^Version: //p' | sort -Vru); do
            if apt-get "${options[@]}" source --download-only --only-source "$package=$version" \
                2>problems; then
                dpkg-source -q --no-check -x "${package}_${version#*:}.dsc" "unpacked/$package" >&2
                continue 2
            fi
            echo "The mirror lacks the source of $package $version." >&2
        done
        cat problems >&2
        echo "Could not get the source of $package. See docs/browser.md for another way." >&2
        exit 1
    done
    mv unpacked "$sources"
    rm -rf "$part"
)

# configure SOURCE FOLDER [OPTION...]
configure() {
    emcmake cmake -S "$1" -B "$2" -G Ninja --log-level=ERROR -DCMAKE_BUILD_TYPE=Release \
        "-DCMAKE_PROJECT_INCLUDE=$here/settings.cmake" "-DLINELOCK_WEB_LIBRARIES=$libraries" "${@:3}" \
        >"$work/configure.log" 2>&1 || { cat "$work/configure.log" >&2 && return 1; }
}

mkdir -p "$work"
[[ -d $sources ]] || fetch_sources
if [[ ! -f $libraries/notices.txt ]]; then
    configure "$here/libraries" "$libraries/build" "-DSOURCES=$sources" \
        "-DCMAKE_INSTALL_PREFIX=$libraries" "-DCMAKE_C_FLAGS_RELEASE=-O2 -DNDEBUG -w"
    cmake --build "$libraries/build" -j "$jobs" --target install >/dev/null
fi

# Debian's Emscripten needs modules that a Node from elsewhere does not look for.
export NODE_PATH=${NODE_PATH:+$NODE_PATH:}/usr/share/nodejs
[[ -f $work/program/build.ninja ]] ||
    configure "$here/../../.." "$work/program" -DLINELOCK_TESTS=OFF -DLINELOCK_INSTALL=OFF \
        "-DCMAKE_C_FLAGS_RELEASE=-O2 -DNDEBUG" "-DLINELOCK_SITE=$site"
cmake --build "$work/program" -j "$jobs" --target linelock-site "${@:3}"
