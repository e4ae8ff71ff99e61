"""Checks the JSON Schema against our vectors, and against the program on some bad ones."""
import json
import pathlib
import re
import subprocess
import sys

import jsonschema

BAD_STEPS = [
    {}, {"data": "09"}, {"wirte": "03"}, {"write": "0G"}, {"write": "03", "read": "03"},
    {"write": "03", "expect": "00"}, {"run": 1}, {"run": {"frame": 1}}, {"wait": "pins"},
    {"check": "bytes"}, {"check": "fields", "expect": [{"rows": 1}]}, {"fault": "fire"},
    {"check": "status", "expect": {"locked": 1}}, {"input": {"standard": "mac"}}, {"repeat": 2},
]


def load(path):
    """Reads JSON with comments and trailing commas."""
    text = path.read_text(encoding="utf-8")
    for unwanted in (r"//[^\n]*|/\*.*?\*/", r",(?=\s*[]}])"):
        text = re.sub(r'("(?:\\.|[^"\\])*")|' + unwanted, lambda m: m[1] or "", text, flags=re.S)
    return json.loads(text)


def main(source):
    schema = load(source / "frontend/engine/vector/vector.schema.json")
    jsonschema.Draft7Validator.check_schema(schema)
    validator = jsonschema.Draft7Validator(schema)
    paths = sorted((source / "vectors").rglob("*.json")) + sorted(source.glob("tests/engine/runner/*.json"))
    problems = [] if paths else ["there are no vectors"]
    for path in paths:
        for error in validator.iter_errors(load(path)):
            error = jsonschema.exceptions.best_match([error])
            problems.append(f"{path}: {error.json_path}: {error.message[:200]}")
    for step in BAD_STEPS:
        vector = {"chip": "tvp5150a", "steps": [step]}
        run = subprocess.run(["linelock", "test", "-"], input=json.dumps(vector).encode(),
                             capture_output=True, check=False)
        if validator.is_valid(vector) or run.returncode != 2:
            problems.append(f"{step} is not refused by both the schema and the program")
    return "\n".join(problems) or 0


sys.exit(main(pathlib.Path(sys.argv[1])))
