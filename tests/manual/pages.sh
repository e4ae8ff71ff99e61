#!/usr/bin/env bash
# The commands of the pages that have no test of their own.
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
need ffmpeg

for page in running drivers accuracy scaler tvp5031 vpx; do
    mkdir "$scratch/$page"
    cd "$scratch/$page" || exit
    run_page $page.md
done
