#!/usr/bin/env bash
# linelock test, as someone's CI meets it.
. "$LINELOCK_SOURCE/tests/support/test.sh"
need python3

mkdir -p all/below
cat >all/good.json <<'END'
[ { "name": "identity", "chip": "tvp5150am1", "steps": [{ "read": "80", "expect": "51" }] },
  { "name": "careless", "chip": "tvp5150a", "steps": [{ "writes": "03=09 88=00" }, { "wait": "lock" }] },
  { "name": "on purpose", "chip": "tvp5150a", "input": null, "steps": [{ "writes": "88=00" }],
    "diagnostics": { "read-only-register": true } } ]
END
echo '{ "blocks": { "unused": [] } }' >all/blocks.json
expect_status 0 linelock test all
expect_text stdout "3 passed, 0 failed"
expect_status 1 linelock test all --strict
expect_text stdout "FAIL  all/good.json: careless"
expect_text stdout "2 passed, 1 failed"
expect_status 0 linelock test all --strict --skip 'CARE*'
expect_status 0 linelock test all --name careless --assumptions
expect_text stdout "  lock-times: "
grep -q "assumes .*lock-times" stdout
expect_status 0 linelock test all --chip tvp5150am1 --list
expect_equal "$(cat stdout)" "all/good.json: identity"
expect_refusal "no vector" linelock test all --name nothing

cat >all/below/fails.json <<'END'
{ "name": "<a> & \"b\" # SKIP\n\u0001", "chip": "tvp5150a", "steps": [{ "read": "80", "expect": "00" }] }
END
expect_status 1 linelock test all --tap
expect_text stdout 'not ok 1 - all/below/fails.json: <a> & "b" \# SKIP'
expect_equal "$(grep -c '^ok' stdout) $(tail -n 1 stdout)" "3 1..4"

# A bad file gives status 2, and the others still run.
echo '{ "chip": ' >all/broken.json
expect_refusal "all/broken.json:1:1" linelock test all --junit results.xml --json
python3 - <<'END'
import json
import xml.etree.ElementTree as tree
suite = tree.parse("results.xml").find("testsuite")
assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["5", "1", "1"]
assert suite[0].get("name").startswith('<a> & "b"')
assert "wanted 00, got 51" in suite[0].find("failure").text
report = json.load(open("stdout"))
assert [report[kind + "_count"] for kind in ("passed", "failed", "bad")] == [3, 1, 1]
assert report["passed"] is False
END

# Recording changes the hashes of vectors that pass otherwise, and nothing else.
cat >hashes.json <<'END'
[ // kept
  { "chip": "tvp5150a", "steps": [{ "writes": "03=09" }, { "check": "hash", "expect": "" },
    { "check": "hash", "of": "pins", "for": { "lines": 2 }, "expect": "0000000000000000" }] },
  { "chip": "tvp5150a", "name": "fails", "steps": [{ "read": "80", "expect": "00" },
    { "check": "hash", "expect": "" }] } ]
END
cp hashes.json before.json
expect_status 1 linelock test hashes.json --skip fails
expect_status 1 linelock test hashes.json --record
expect_text stdout "Hashes written: 2"
expect_status 0 linelock test hashes.json --skip fails
no_hashes() { sed -E 's/"[0-9a-f]{16}"/""/' "$1"; }
cmp <(no_hashes before.json) <(no_hashes hashes.json)
expect_equal "$(grep -c '"expect": ""' hashes.json)" 1
echo '{ "chip": "tvp5150a", "steps": [{ "writes": "03=09" },
  { "repeat": 2, "steps": [{ "check": "hash", "for": { "clocks": 999 }, "expect": "" }] }] }' >twice.json
expect_refusal "more than once" linelock test twice.json --record
