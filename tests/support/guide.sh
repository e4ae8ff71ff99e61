# shellcheck shell=bash
# For the scripts that run the commands of a guide page.
# shellcheck source=tests/support/test.sh
. "$LINELOCK_SOURCE/tests/support/test.sh"
here=$(dirname "${BASH_SOURCE[-1]}") # the folder of the test script
export here PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=$LINELOCK_SOURCE/tests/bridges
PATH=$PATH:/usr/sbin:/sbin

# blocks PAGE KIND: the text of the page's code blocks that open with ```KIND.
blocks() {
    awk -v opening="\`\`\`$2" '/^```$/ { inside = 0 } inside { print } $0 == opening { inside = 1 }' \
        "$LINELOCK_SOURCE/docs/$1"
}

# run_page PAGE: runs its `sh` blocks as if at the top of the checkout, into the file `printed`.
# Each line of its `text` blocks must be in what they print.
run_page() {
    ln -s "$LINELOCK_SOURCE"/{docs,emu,frontend,vectors} .
    ln -s "$LINELOCK_BUILD" build
    blocks "$1" sh >page.sh
    [[ -s page.sh ]] || fail "$1 has no commands"
    bash -e page.sh >printed 2>messages </dev/null ||
        fail "a command of $1 failed: $(tail -n 30 printed messages)"
    local line
    while IFS= read -r line; do expect_text printed "$line"; done < <(blocks "$1" text)
}

# Debian's modules belong to Debian's Python, which need not be the first on the PATH.
use_python_with_smbus2() {
    python3 -c 'import smbus2' 2>/dev/null || PATH=/usr/bin:$PATH
    python3 -c 'import smbus2' 2>/dev/null || skip "Python's smbus2 is not installed"
}
