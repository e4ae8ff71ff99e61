# shellcheck shell=bash
# Every release's own vectors still pass, and its snapshots of every chip go on where they stopped.
# shellcheck source=tests/support/test.sh
. "$LINELOCK_SOURCE/tests/support/test.sh"
need xz jq

# The vectors all open. Only those that corrected.txt names may fail.
check_vectors() {
    expect_status 0 linelock test vectors --list
    linelock test vectors --json >results.json || true
    jq -e '.bad_count == 0 and .passed_count > 0' results.json >/dev/null
    jq -r '.vectors[] | select(.passed | not) | "\(.file): \(.name)"' results.json >failed
    if grep -vxFf "$release/corrected.txt" failed; then
        fail "those vectors of ${release##*/} fail. If that corrects a wrong result, add them to" \
            "corrected.txt under the reason"
    fi
}

# Some samples from the middle of the picture, 20 lines after the snapshot.
middle() {
    od -An -v -tu1 -w1 -j $((20 * 1728)) -N 16 "$1"
}

# Clean video goes on bit for bit. Composite video must hold lock and stay near the same colours,
# since its filters are the model's own and may be improved.
check_snapshot() {
    local name=${1%.snap}
    linelock run --restore "$1" --frames 2 --json -o now.656 >now.json
    local held='[.clocks, (.channels[] | .chip, .input, .port, .lock_losses, (.status | .locked,
        .colour_lock, .standard, .frame, .line, .clock, .board_clock))]'
    expect_equal "$name $(jq -c "$held" now.json)" "$name $(jq -c "$held" "$name.json")"
    if [[ $name == *-clean ]] && ! grep -qxF "$1" "$release/corrected.txt"; then
        cmp "$name.656" now.656
    else
        expect_status 0 linelock diff "$name.656" now.656 --same-length --timing-only
        paste <(middle "$name.656") <(middle now.656) | awk '($1 - $2) ^ 2 > 8 ^ 2 { exit 1 }' ||
            fail "$1 goes on in other colours"
    fi
}

for release in "$LINELOCK_SOURCE"/tests/compatibility/release-*; do
    rm -rf vectors snapshots
    tar -xJf "$release/stored.tar.xz"
    check_vectors
    for snapshot in snapshots/*.snap; do check_snapshot "$snapshot"; done
done
