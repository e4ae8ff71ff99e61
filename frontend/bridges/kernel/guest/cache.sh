# shellcheck shell=bash
# Debian's arm64 kernel and programs, kept in a cache. They are fetched with apt's own sources and
# keys, through lists of our own, so nothing is installed and no privileges are needed.

cache=${LINELOCK_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/linelock}/kernel
[[ $cache == /* ]] || cache=$PWD/$cache
debian=$cache/debian-1 # the number changes with what is kept there

say() {
    printf 'linelock: %s\n' "$*" >&2
}

die() {
    say "$@"
    exit 2
}

# need PROGRAM:PACKAGE...
need() {
    local pair missing=()
    for pair; do
        command -v "${pair%:*}" >/dev/null || missing+=("${pair#*:}")
    done
    [[ ${#missing[@]} == 0 ]] || die "some programs are missing; install them with: apt-get install ${missing[*]}"
}

megabytes() {
    du -sm "$1" | cut -f 1
}

# private_apt PROGRAM ARGUMENT...
private_apt() {
    "$1" -qq -o APT::Architecture=arm64 -o "APT::Architectures=arm64,$(dpkg --print-architecture)" \
        -o "Dir::State::lists=$cache/part/lists" -o Dir::State::status=/dev/null \
        -o "Dir::Cache=$cache/part" -o Acquire::Languages=none -o "APT::Sandbox::User=$(id -un)" "${@:2}"
}

# dependency PACKAGE PATTERN
dependency() {
    private_apt apt-cache depends "$1" 2>/dev/null | awk -v pattern="$2" \
        '$1 == "Depends:" && $2 ~ pattern && !found++ { print $2 }'
}

# Work goes on in the folder `part`, so that an interrupted fetch leaves nothing that is used.
begin_fetch() {
    need apt-get:apt dpkg-deb:dpkg xz:xz-utils
    rm -rf "$cache/part"
    mkdir -p "$cache"/part/{lists,archives}/partial
    cd "$cache/part" || exit
    private_apt apt-get update >&2 || die "cannot fetch Debian's package lists"
}

# download WHAT PACKAGE...
download() {
    local size
    size=$(private_apt apt-get download --print-uris "${@:2}" | awk '{ bytes += $3 } END { print int(bytes / 1e6 + 0.5) }')
    say "fetching $1, $size MB, once, into $cache"
    private_apt apt-get download "${@:2}" >&2 || die "the download failed"
}

keep_modules() {
    local from=unpacked/lib/modules/$version to=kept/lib/modules/$version
    mkdir -p "$to"
    cp "$from"/modules.{order,builtin}* "$to"
    (cd "$from" && cp -r --parents kernel/{drivers/{base,char,i2c,media,virtio},fs/{9p,fscache,netfs},lib,net/9p} \
        "$OLDPWD/$to")
    rm -rf "$to"/kernel/drivers/media/{dvb-frontends,pci,platform,radio,rc,tuners,usb}
    depmod -b kept "$version"
}

# Debian's makefile names its folders from the root.
keep_headers() {
    mkdir -p kept/usr/{src,lib}
    mv unpacked/usr/src/linux-headers-* kept/usr/src
    mv unpacked/usr/lib/linux-kbuild-* kept/usr/lib
    # shellcheck disable=SC2016 # make expands it
    sed -i 's, /usr/src/, $(CURDIR)/../,' "kept/usr/src/linux-headers-$version/Makefile"
}

keep_programs() {
    local libraries=lib/aarch64-linux-gnu
    mkdir -p base/{bin,dev,proc,sys,tmp,usr/bin,$libraries}
    cp unpacked/bin/busybox base/bin
    ln -s busybox base/bin/sh
    ln -s bin base/sbin
    ln -s busybox base/bin/modprobe
    ln -s /bin/busybox base/usr/bin/env
    cp unpacked/usr/bin/{media-ctl,v4l2-ctl,v4l2-compliance} base/usr/bin
    cp -P unpacked/{,usr/}$libraries/*.so* base/$libraries
    cp -P unpacked/lib/ld-* base/lib
    archive base >kept/programs.cpio
}

archive() {
    (cd "$1" && find . | cpio --quiet -o -H newc -R 0:0)
}

fetch_kernel() (
    begin_fetch
    local image version headers programs package
    image=$(dependency linux-image-arm64 '^linux-image-') || true
    [[ $image == linux-image-6.1.* ]] ||
        die "the board needs Debian 12's Linux 6.1, and apt's sources offer ${image:-no linux-image-arm64};" \
            "point APT_CONFIG at a file that names Debian 12's"
    version=${image#linux-image-}
    headers=linux-headers-$version
    mapfile -t programs < <(private_apt apt-get -s install --no-install-recommends busybox-static v4l-utils |
        awk '$1 == "Inst" { print $2 }')
    download "Debian's arm64 kernel $version, its headers and v4l-utils" "$image" "$headers" \
        "$(dependency "$headers" '-common$')" "linux-kbuild-6.1:$(dpkg --print-architecture)" "${programs[@]}"
    for package in *.deb; do dpkg-deb -x "$package" unpacked; done
    keep_modules
    keep_headers
    keep_programs
    mv "unpacked/boot/vmlinuz-$version" kept/vmlinuz
    echo "$version" >kept/release
    mv kept "$debian"
    rm -rf "$cache/part"
    say "the cache takes $(megabytes "$cache") MB; delete it to fetch a newer kernel"
)

# fetch_source PATH...: keeps those files of the kernel's source. tar stops once it has them.
fetch_source() (
    begin_fetch
    download "the kernel's source" linux-source-6.1
    mkdir kept
    # shellcheck disable=SC2046 # each path is a word
    dpkg-deb --fsys-tarfile linux-source-*.deb 2>/dev/null | tar -xO --wildcards '*/linux-source-6.1.tar.xz' | xz -d -T0 |
        tar -x -C kept --strip-components=1 --occurrence $(printf 'linux-source-6.1/%s\n' "$@" | sort -u) ||
        [[ ${PIPESTATUS[3]} == 0 ]] || die "the kernel's source lacks one of: $*"
    mkdir -p "$cache/source"
    cp -r kept/. "$cache/source"
    rm -rf "$cache/part"
)

# with_lock COMMAND...: runs it while no other run is changing the cache.
with_lock() {
    (mkdir -p "$cache" && [[ -w $cache ]]) 2>/dev/null || die "$cache: cannot write there; set LINELOCK_CACHE"
    [[ $cache =~ ^[[:alnum:]/._+-]+$ ]] || die "$cache: the kernel's makefiles cannot work there; set LINELOCK_CACHE"
    {
        flock 9
        "$@"
    } 9>"$cache/lock"
}
