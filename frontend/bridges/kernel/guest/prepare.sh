#!/usr/bin/env bash
# Makes the guest that `linelock kernel` boots. Each argument is NAME=VALUE:
#
#     chip, address    of the decoder; the address in hex
#     board            a device tree in place of the chip's own
#     source           a driver's .c file or folder, or a .ko; may repeat
#     parameters       for the driver's modules
#     script           to run in place of a shell
#     share            anything, if the guest mounts a folder
#     kernel, tree, initramfs    the three files to write
#     keep             a folder for copies of those
#     get-source       a folder for Debian's source of the driver; nothing else is then done
#
# It gives status 2 after a message.
set -Eeuo pipefail
PATH=$PATH:/usr/sbin:/sbin
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
# shellcheck source=frontend/bridges/kernel/guest/cache.sh
. "$here/cache.sh"

cross=aarch64-linux-gnu-
declare -A given=()
sources=()
for argument; do
    given[${argument%%=*}]=${argument#*=}
    [[ $argument != source=* ]] || sources+=("${argument#*=}")
done

# facts NAME FILE...: what follows "// NAME:" in board files.
facts() {
    sed -n "s,^// $1: *,,p" "${@:2}"
}

chip=${given[chip]}
board=${given[board]:-$(grep -lE "^// chips:.* $chip( |$)" "$here"/boards/*.dts || echo "$here/boards/plain.dts")}
for path in "$board" "${sources[@]}"; do
    [[ -r $path ]] || die "$path: no such file, or it cannot be read"
done
driver=$(facts driver "$board")

# ---- Debian's source ----

copy_source() {
    local path paths
    read -ra paths < <(facts source "$board") || die "Linux has no driver for the $chip that this board names"
    for path in "${paths[@]}"; do
        [[ ! -e $1/${path##*/} ]] || die "$1/${path##*/}: it exists already"
    done
    for path in "${paths[@]}"; do
        # shellcheck disable=SC2046 # each path is a word
        [[ -e $cache/source/$path ]] || fetch_source $(facts source "$board" "$here"/boards/*.dts)
    done
    mkdir -p "$1"
    for path in "${paths[@]}"; do
        cp "$cache/source/$path" "$1"
        say "wrote $1/${path##*/}"
    done
}

if [[ -v given[get-source] ]]; then
    with_lock copy_source "${given[get-source]}"
    exit
fi

# ---- Modules ----

# kbuild FOLDER
kbuild() {
    env -u MAKEFLAGS -u MAKELEVEL make -s -j "$(nproc)" -C "$debian/usr/src/linux-headers-$release" "M=$1" \
        CROSS_COMPILE=$cross CONFIG_DEBUG_INFO_BTF_MODULES= KCFLAGS=-g0 modules >&2
}

fill_cache() {
    [[ -d $debian ]] || fetch_kernel
    release=$(<"$debian/release")
    board_module=$debian/board-$(cat "$here"/module/* | cksum | tr ' ' -).ko
    [[ ! -e $board_module ]] || return 0
    cp -r "$here/module" "$work/board"
    kbuild "$work/board" || die "the board's own module does not build"
    cp "$work/board/linelock_board.ko" "$cache/board.part"
    mv "$cache/board.part" "$board_module"
}

# A file is compiled where it lies, so that it finds its headers and messages name it.
add_c_file() {
    local name=${1##*/}
    printf '#include "%s"\n' "$(realpath "$1")" >"$2/$name"
    echo "obj-m += ${name%.c}.o" >>"$2/Kbuild"
}

# build SOURCE: leaves its modules in $work/built. The source's folder is not written to.
build() {
    local folder file
    folder=$(mktemp -d "$work/source-XXXXXX")
    if [[ $1 == *.ko ]]; then
        cp "$1" "$work/built"
        return
    elif [[ -e $1/Kbuild || -e $1/Makefile ]]; then
        cp -r "$1/." "$folder"
        find "$folder" \( -name '*.o' -o -name '*.ko' \) -delete
    elif [[ -d $1 ]]; then
        for file in "$1"/*.c; do
            [[ -e $file ]] || die "$1: there is no .c file, Kbuild or Makefile in it"
            add_c_file "$file" "$folder"
        done
    elif [[ $1 == *.c ]]; then
        add_c_file "$1" "$folder"
    else
        die "$1: a source is a .c file, a folder or a .ko"
    fi
    kbuild "$folder" || die "$1: it does not build"
    [[ -n $(find "$folder" -name '*.ko' -print -exec cp {} "$work/built" \;) ]] || die "$1: it makes no module"
}

# Copies Debian's modules of these names into the guest, with those that they need.
add_debian_modules() {
    modprobe -C /dev/null -d "$debian" -S "$release" --show-depends -a "$@" |
        awk '$1 == "insmod" && !seen[$2]++ { print $2 }' | xargs -r cp -n -t "$modules"
}

# The guest's paths of these modules, each after those that it needs.
load_order() {
    modprobe -C /dev/null -d "$root" -S "$release" --show-depends -a "$@" |
        awk -v root="$root" '$1 == "insmod" && !seen[$2]++ { print substr($2, length(root) + 1) }'
}

list_driver_modules() {
    local path name
    for path in $(load_order "${drivers[@]}" | grep -vxFf "$root/etc/board-modules"); do
        name=$(basename "$path" .ko)
        if [[ " ${drivers[*]} " == *" $name "* ]]; then echo "$path ${given[parameters]:-}"; else echo "$path"; fi
    done
}

add_modules() {
    local file needed=() own=(virtio_mmio virtio_console i2c-dev)
    [[ ! -v given[share] ]] || own+=(9pnet_virtio 9p)
    drivers=()
    for file in "$work"/built/*.ko; do
        [[ -e $file ]] || continue
        [[ $(modinfo -F vermagic "$file" 2>/dev/null) == "$release "* ]] || die "${file##*/}: it is not a module for $release"
        drivers+=("$(basename "$file" .ko)")
    done
    cp "$board_module" "$modules/linelock_board.ko"
    find "$work/built" -name '*.ko' -exec cp {} "$modules" \;
    for file in $(modinfo -F depends "$modules"/*.ko | tr , ' '); do
        [[ -e $modules/$file.ko ]] || needed+=("$file")
    done
    if [[ ${#sources[@]} == 0 && -n $driver ]]; then
        grep -q "/$driver.ko:" "$debian/lib/modules/$release/modules.dep" ||
            die "Debian's kernel leaves $driver out; copy its source with --get-source FOLDER, and give that to --source"
        drivers=("$driver")
        needed+=("$driver")
    elif [[ ${#sources[@]} == 0 ]]; then
        say "Linux has no driver for the $chip, so none is loaded; give yours to --source"
    fi
    add_debian_modules "${own[@]}" "${needed[@]}" || die "the driver needs a module that the cache does not keep"
    touch "$modules"/modules.{order,builtin,builtin.modinfo}
    depmod -b "$root" "$release"
    load_order "${own[@]}" linelock_board >"$root/etc/board-modules"
    if [[ ${#drivers[@]} -gt 0 ]]; then list_driver_modules; fi >"$root/etc/driver-modules"
}

# ---- The guest ----

make_tree() {
    "${cross}gcc" -E -nostdinc -undef -x assembler-with-cpp "-DADDRESS=0x${given[address]}" \
        "-DUNIT_ADDRESS=${given[address]}" "-DCOMPATIBLE=\"linelock,$chip\"" -include "$here/machine.dts" "$board" |
        dtc -q -O dtb -o "${given[tree]}" - || die "$board: it is not a good device tree"
}

# A script with no #! line, or one for a shell that the guest lacks, goes to BusyBox's.
add_script() {
    cat -- "${given[script]}" >"$root/script" || die "${given[script]}: it cannot be read"
    chmod 755 "$root/script"
    install /dev/stdin "$root/bin/bash" <<<$'#!/bin/sh\nexec sh "$@"'
}

need "${cross}gcc:gcc-aarch64-linux-gnu" make:make dtc:device-tree-compiler depmod:kmod cpio:cpio \
    qemu-system-aarch64:qemu-system-arm flock:util-linux
work=$(realpath "$(mktemp -d -t linelock-kernel-XXXXXX)")
trap 'rm -rf "$work"' EXIT
[[ $work =~ ^[[:alnum:]/._+-]+$ ]] || die "$work: the kernel's makefiles cannot work there; set TMPDIR"
root=$work/root
mkdir -p "$work/built" "$root"/{bin,etc,usr/local/bin}
[[ ! -v given[script] ]] || add_script
make_tree
with_lock fill_cache
for source in "${sources[@]}"; do build "$source"; done

modules=$root/lib/modules/$release
mkdir -p "$modules"
add_modules
[[ ! -v given[share] ]] || mkdir "$root/share"
install "$here/init.sh" "$root/init"
for file in "$here"/bin/*.sh; do install "$file" "$root/usr/local/bin/$(basename "$file" .sh)"; done
{ cat "$debian/programs.cpio" && archive "$root"; } >"${given[initramfs]}"
cat "$debian/vmlinuz" >"${given[kernel]}"

if [[ -v given[keep] ]]; then
    mkdir -p "${given[keep]}"
    cat "${given[kernel]}" >"${given[keep]}/vmlinuz"
    cat "${given[tree]}" >"${given[keep]}/board.dtb"
    cat "${given[initramfs]}" >"${given[keep]}/initramfs.cpio"
    cp "$board_module" "${given[keep]}/linelock_board.ko"
    find "$work/built" -name '*.ko' -exec cp {} "${given[keep]}" \;
fi
