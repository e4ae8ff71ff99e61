#!/usr/bin/env bash
# The site in headless Chromium. `./dev test-routes` has put Playwright in the folder named.
. "$LINELOCK_SOURCE/tests/support/test.sh"
need node sigrok-cli "${CHROMIUM:-chromium}"
export LINELOCK_SITE=$1/web LINELOCK_NODE_TOOLS=$1/variants/node
[[ -d $LINELOCK_NODE_TOOLS/node_modules/playwright-core ]] || skip "Playwright is not installed"

node "$LINELOCK_SOURCE/tests/window/browser/site.test.js"
