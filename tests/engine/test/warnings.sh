#!/usr/bin/env bash
# Expectations that cannot fail, text that could steer a terminal, and files of odd shapes.
. "$LINELOCK_SOURCE/tests/support/test.sh"
need python3 jq

while IFS='|' read -r said body; do
    echo "{ \"chip\": \"tvp5150am1\", $body }" >idle.json
    expect_status 0 linelock test idle.json
    expect_text stderr "warning: idle.json:1:"
    expect_text stderr "$said"
    expect_status 1 linelock test --strict idle.json
    expect_text stdout "$said"
done <<'END'
nothing is expected|"steps": [{"read": "88", "mask": "0E"}]
no bit is compared|"steps": [{"read": "80", "mask": "00", "expect": "52"}]
no bit is compared|"steps": [{"peek": "80", "expect": "XX XX"}]
bits F0h of F1h are ignored|"steps": [{"read": "80", "mask": "0F", "expect": "F1"}]
it gives no "y"|"steps": [{"writes": "03=09"}, {"wait": "lock"}, {"check": "pixels", "line": 99, "expect": [{"x": 4}]}]
an earlier one has the same name|"blocks": {"a": [], "A": [{"read": "80", "expect": "52"}]}, "steps": [{"use": "a"}]
no step uses it|"blocks": {"a": [{"read": "80", "expect": "52"}]}, "steps": []
it runs 0 times|"steps": [{"repeat": 0, "steps": [{"read": "80", "expect": "52"}]}]
every value is in the range|"steps": [], "diagnostics": {"driver-error": {"min": 0}}
looks at no clock|"steps": [{"check": "packets", "count": 0, "for": {"clocks": 0}}]
may be binary|"steps": [{"write": "09", "data": "0b10"}]
END
expect_equal "$(linelock test --json idle.json 2>/dev/null | jq '.vectors[0].warnings | length')" 1
expect_status 0 linelock test --list "$LINELOCK_SOURCE/vectors"
expect_equal "$(cat stderr)" ""

name=$'caf\xe9\e[2J\n.json'
cat >"$name" <<'END'
{ "chips": [{ "chip": "tvp5150am1", "name": "\u001b[1m" }], "name": "\u001b]0;x\u0007 \u009b\nok 9 - fake",
  "steps": [{ "read": "80", "expect": "52", "note": "\u001b[2J\n1..0", "basis": "\r\u001b[1A" }] }
END
for command in test "test --tap" "test --list" "test --json" "test --junit -" run "run --log" "run -q" "run --json"; do
    # shellcheck disable=SC2086 # the command has several words
    linelock $command "$name" >printed 2>&1 || true
    python3 - <<'END' || fail "$command printed a control character or a forged line"
import re
text = open("printed", encoding="utf-8", newline="").read()
assert "fake" in text or "wanted" in text
assert not re.search("[\0-\b\v-\x1f\x7f-\x9f]", text)
assert "<?xml" in text or not re.search("^ok 9", text, re.M)
END
done

python3 - <<'END'
import json
open("zeros.json", "w").write("[" + "0," * 3000000 + "0]")
json.dump({"chip": "tvp5150am1", "blocks": {f"b{i}": [{"note": "x"}] for i in range(30000)},
           "steps": [{"use": f"b{i}"} for i in range(30000)]}, open("blocks.json", "w"))
END
expect_refusal "zeros.json:1:1: this has more than the limit of 1048576 values" linelock test zeros.json
expect_status 0 linelock test blocks.json
