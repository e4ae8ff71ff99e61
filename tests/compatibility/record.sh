#!/usr/bin/env bash
# record.sh PREFIX FOLDER: records the promises of the release that is installed under PREFIX.
# FOLDER is its release-VERSION here, and already holds a commands.txt.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
prefix=$(realpath "$1")
release=$(realpath "$2")
PATH=$prefix/bin:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp -r "$prefix/share/linelock/vectors" .
mkdir snapshots

# snapshot NAME FLAG...: one from the middle of a line, and the two frames that follow it.
snapshot() {
    linelock run "${@:2}" --clocks 200001 --save "snapshots/$1.snap" --quiet
    linelock run --restore "snapshots/$1.snap" --frames 2 --json -o "snapshots/$1.656" \
        >"snapshots/$1.json"
}

for chip in $(linelock chips --json | jq -r '.chips[].chip'); do
    snapshot "$chip-clean" --chip "$chip" --picture stamp
    snapshot "$chip-composite" --chip "$chip" --colour 120,100,160 --encoded
done
snapshot ntsc-clean --standard ntsc --picture moving --vbi cc=Hello
snapshot ntsc-composite --standard ntsc --colour 120,100,160 --encoded
snapshot secam-composite --standard secam --colour 120,100,160 --encoded
snapshot s-video --colour 120,100,160 --s-video

tar --sort=name --mtime=@0 --owner=0 --group=0 -c snapshots vectors | xz -9e >"$release/stored.tar.xz"
python3 -B "$here/library.py" "$prefix/include" "$(find "$prefix" -name liblinelock.so)" \
    >"$release/library.json"
python3 -B "$here/program.py" "$prefix" "$release" >"$release/program.json"
touch "$release/corrected.txt"
