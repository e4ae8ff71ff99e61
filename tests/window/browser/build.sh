#!/usr/bin/env bash
# The site builds, in the folder named.
. "$LINELOCK_SOURCE/tests/support/test.sh"
need emcmake ninja dpkg-source

bash "$LINELOCK_SOURCE/frontend/packaging/web/build.sh" "$1/variants/web" "$1/web" hash-vectors
