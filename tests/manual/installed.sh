#!/usr/bin/env bash
# The manual's links work in the checkout and in an installed copy, and the library's example runs.
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
need cc pkg-config python3
install_copy

python3 "$here/links.py" "$LINELOCK_SOURCE"
python3 "$here/links.py" "$prefix/share/doc/linelock"

mkdir -p bad/docs
echo '[a](docs/gone.md) [b](docs/page.md#gone) [c](docs/page.md#a-b-heading)' >bad/README.md
echo '# A *b* heading!' | tee bad/docs/page.md >bad/docs/orphan.md
expect_status 1 python3 "$here/links.py" bad
expect_equal "$(cat stdout)" "README.md: docs/gone.md: no such file
README.md: docs/page.md#gone: no such heading
docs/orphan.md: no link leads here from README.md"

blocks library.md c >example.c
LD_LIBRARY_PATH=$PKG_CONFIG_PATH/.. run_page library.md
expect_text printed "88h = "
cc -std=c11 -Wall -Wextra -Werror -fsyntax-only -I"$prefix/include" example.c
