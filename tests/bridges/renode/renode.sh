#!/usr/bin/env bash
# The commands of docs/renode.md, from an installed copy. `./dev test-renode` runs this.
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
need renode clang ld.lld pkg-config
install_copy
export HOME=$scratch XDG_CONFIG_HOME=$scratch # for Renode's own files

run_page renode.md
expect_no_text renode.log "decoder: The chip did not"
expect_text run.json '"resetb"'
expect_status 0 linelock run run.json --strict -o again.656
cmp out.656 again.656
