# shellcheck shell=bash
# An installed copy keeps every release's flags, JSON keys, exit statuses, diagnostic ids, HDL ports
# and paths.
# shellcheck source=tests/support/test.sh
. "$LINELOCK_SOURCE/tests/support/test.sh"
need cmake python3 xz jq
here=$LINELOCK_SOURCE/tests/compatibility
cmake --install "$LINELOCK_BUILD" --prefix "$scratch/prefix" >/dev/null

for release in "$here"/release-*; do
    mkdir "$scratch/${release##*/}"
    cd "$scratch/${release##*/}" || exit
    tar -xJf "$release/stored.tar.xz" vectors
    python3 -B "$here/program.py" "$scratch/prefix" "$release" "$release/program.json"
done

# The check sees what is missing.
mkdir "$scratch/stricter"
cd "$scratch/stricter" || exit
echo 'linelock chips --json' >commands.txt
jq -n '{"flags of run": ["--gone", "--gone VALUE", "--json VALUE", "--frames", "--chip gone"],
        "$ linelock chips --json": ["status 1", ".gone string", ".chips string"],
        "diagnostics of tvp5150a": ["gone"], "installed": ["bin/gone"]}' >promises.json
expect_status 1 python3 -B "$here/program.py" "$scratch/prefix" . promises.json
expect_text stdout '0 of 10 promises kept'
