# shellcheck shell=bash
# Sourced by every test script. The script then runs in an empty folder, which is removed
# afterwards, and stops at the first command that fails. `linelock` on the PATH is the one built.
# CTest sets LINELOCK (the program), LINELOCK_SOURCE (the checkout) and LINELOCK_BUILD.
set -Eeuo pipefail

scratch=$(mktemp -d -t linelock-test-XXXXXX)
cd "$scratch"
PATH=$(dirname "$LINELOCK"):$PATH

# Ends what the script left running in the background.
clean_up() {
    local job
    for job in $(jobs -p); do kill "$job" 2>/dev/null || true; done
    rm -rf "$scratch"
}
trap clean_up EXIT
trap 'echo "FAILED: ${BASH_SOURCE[0]}:$LINENO: $BASH_COMMAND" >&2' ERR

fail() {
    echo "FAILED: ${BASH_SOURCE[-1]}:${BASH_LINENO[-2]}: $*" >&2
    exit 1
}

# skip REASON
skip() {
    bash "$LINELOCK_SOURCE/tests/support/skip.sh" "$*" || exit
}

# need PROGRAM...
need() {
    local program
    for program; do
        command -v "$program" >/dev/null || skip "$program is not installed"
    done
}

# expect_status STATUS COMMAND...; leaves what it printed in the files `stdout` and `stderr`.
expect_status() {
    local wanted=$1 got=0
    shift
    "$@" >stdout 2>stderr || got=$?
    [[ $got == "$wanted" ]] || fail "$* gave status $got, wanted $wanted: $(tail -n 20 stdout stderr)"
}

# expect_text FILE TEXT
expect_text() {
    grep -qF -- "$2" "$1" || fail "no \"$2\" in $1: $(head -n 40 "$1")"
}

# expect_no_text FILE TEXT
expect_no_text() {
    [[ -e $1 ]] || fail "there is no $1"
    if grep -F -- "$2" "$1"; then fail "\"$2\" is in $1"; fi
}

# expect_equal GOT WANTED
expect_equal() {
    [[ $1 == "$2" ]] || fail "got \"$1\", wanted \"$2\""
}

# expect_refusal TEXT COMMAND...: status 2, with TEXT in the message.
expect_refusal() {
    expect_status 2 "${@:2}"
    expect_text stderr "$1"
}

# Installs the build under $prefix, and makes that the copy that PATH and pkg-config find.
install_copy() {
    prefix=$scratch/installed
    cmake --install "$LINELOCK_BUILD" --prefix "$prefix" >/dev/null
    PATH=$prefix/bin:$PATH
    PKG_CONFIG_PATH=$(dirname "$(find "$prefix" -name linelock.pc)")
    export PKG_CONFIG_PATH
}
