#!/usr/bin/env bash
# layers.sh passes a clean tree, and fails each thing that it forbids.
# shellcheck source=tests/support/test.sh
. "$LINELOCK_SOURCE/tests/support/test.sh"

mkdir -p emu models tests frontend/{base,platform,video,formats,engine,bridges,window,cli}
cp "$LINELOCK_SOURCE/frontend/CMakeLists.txt" frontend
lint=(bash "$LINELOCK_SOURCE/tests/lint/layers.sh" .)
echo '#include "frontend/base/error.h"' >frontend/engine/fine.c
expect_status 0 "${lint[@]}"

while read -r file text; do
    echo "$text" >"$file"
    expect_status 1 "${lint[@]}"
    expect_text stderr "$file:1"
    rm "$file"
done <<'END'
frontend/base/a.c #include "frontend/platform/path.h"
frontend/window/a.h #include "frontend/cli/command.h"
frontend/video/a.c #include "../engine/a.h"
frontend/cli/a.c #include "emu/board/board.h"
models/a.c #include "frontend/base/error.h"
emu/a.c #include "models/list.h"
frontend/engine/a.c exit(2);
tests/a.c if (chip == NULL)
END
