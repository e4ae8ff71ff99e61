#!/usr/bin/env bash
# pages.sh PROGRAM FOLDER: writes the generated pages of the manual.
set -euo pipefail
linelock=$1
docs=$2

mkdir -p "$docs/chips"
"$linelock" chips --markdown >"$docs/chips/README.md"
"$linelock" chips --diagnostics >"$docs/diagnostics.md"
"$linelock" chips | while read -r chip _; do
    "$linelock" regs "$chip" --markdown >"$docs/chips/$chip.md"
done
