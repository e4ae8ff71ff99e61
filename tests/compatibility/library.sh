# shellcheck shell=bash
# The headers and the shared library keep every release's interface, and the check sees a break.
# shellcheck source=tests/support/test.sh
. "$LINELOCK_SOURCE/tests/support/test.sh"
need abidw cc python3
[[ $(getconf LONG_BIT) == 64 ]] || skip "the released layouts are those of 64-bit machines"
here=$LINELOCK_SOURCE/tests/compatibility
headers=$LINELOCK_SOURCE/emu/include
library=$LINELOCK_BUILD/liblinelock.so

for release in "$here"/release-*; do
    python3 -B "$here/library.py" "$headers" "$library" "$release/library.json"
done

# with_changes STATUS SED_SCRIPT: checks a changed copy of the headers against the first release.
with_changes() {
    rm -rf include
    cp -r "$headers" include
    sed -i -E "$2" include/linelock/*.h
    if diff -rq "$headers" include >/dev/null; then fail "$2 changes nothing"; fi
    expect_status "$1" python3 -B "$here/library.py" include "$library" \
        "$here/release-1.0.0/library.json"
}

with_changes 0 's/^} ll_signal;/uint64_t more; &/
    s/^} ll_result;/LL_MORE, & LL_API int ll_more(void);/'

with_changes 1 's/^} ll_place;/uint64_t more; &/
    s/^} ll_signal;/uint64_t more; &/; s/uint32_t noise_mv;/int32_t noise_mv;/
    s/^ *bool has_signal;/int more; &/
    s/^ *LL_NO_ROOM,/LL_MORE, &/
    s/(ll_board_run\(ll_board \*board, )uint64_t/\1uint32_t/
    s/(define LL_PIN_OEB LL_PIN)\(52/\1(58/
    /^LL_API .*ll_version\(/d'
for broken in 'struct ll_place: 192 bits' 'noise_mv: uint32_t' 'has_signal' 'LL_NO_ROOM = 3' \
    'functions: ll_board_run' 'LL_PIN_OEB' 'header linelock.h: ll_version'; do
    expect_text stdout "$broken"
done

# A library that lacks what its headers declare.
echo 'void ll_version(void) {}' | cc -shared -fPIC -x c - -o empty.so
expect_status 1 python3 -B "$here/library.py" "$headers" empty.so "$here/release-1.0.0/library.json"
expect_text stdout 'functions: ll_tick'
expect_text stdout 'soname liblinelock.so.1'
