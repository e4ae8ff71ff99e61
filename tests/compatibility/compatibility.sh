# shellcheck shell=bash
# What users stored with an earlier release still opens. Each format's folder has files made by the
# release that brought it in. They never change; a new format gets a folder of its own.
# shellcheck source=tests/support/test.sh
. "$LINELOCK_SOURCE/tests/support/test.sh"

for folder in "$LINELOCK_SOURCE"/tests/compatibility/format-*; do
    expect_status 0 linelock run "$folder/board.json"
    expect_status 0 linelock run "$folder/after-restoring.json" --restore "$folder/board.snap"
    expect_status 1 linelock run "$folder/after-restoring.json"
    expect_status 0 linelock test "$folder/vectors"
done
