#!/usr/bin/env bash
# The program as a whole: help, the man page, completion, and output that cannot be written.
. "$LINELOCK_SOURCE/tests/support/test.sh"
need groff

expect_status 0 linelock --version
grep -Eqx 'linelock [0-9]+\.[0-9]+\.[0-9]+' stdout
expect_refusal "expected a command" linelock
expect_refusal 'did you mean "manual"?' linelock manaul
expect_refusal "linelock manual --help" linelock manual extra
expect_refusal "standard output: cannot write" bash -c 'linelock --help >/dev/full'

# A reader that has gone causes no message.
mkfifo pipe
exec 3<>pipe
exec 4>pipe 3<&-
linelock manual >&4 2>stderr
expect_equal "$(cat stderr)" ""

linelock manual >linelock.1
groff -man -Tascii -P-cbou -ww linelock.1 >page 2>stderr
expect_equal "$(cat stderr)" ""

# shellcheck source=/dev/null
source <(linelock completion)
offered() {
    COMP_WORDS=(linelock "$@")
    COMP_CWORD=$#
    set +e
    _linelock
    printf '%s\n' "${COMPREPLY[@]}"
}
trap - ERR
expect_equal "$(offered manu)" manual

# Every command and option in the help is in the man page and is completed.
linelock --help | sed -n '/^Commands:/,/^$/s/^  \([a-z][-a-z]*\) .*/\1/p' >commands
expect_text commands completion
while read -r command; do
    expect_text page "linelock $command"
    linelock "$command" --help >help 2>stderr || expect_text stderr "This build lacks"
    offered "$command" -- >completions
    while read -r option; do
        expect_text page "$option"
        expect_text completions "$option"
    done < <(sed -n 's/^  \(-., \|    \)\(--[-a-z0-9]*\).*/\2/p' help)
done <commands
