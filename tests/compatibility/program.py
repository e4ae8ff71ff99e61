"""program.py PREFIX RELEASE_FOLDER [PROMISES]: lists what an installed copy offers, or checks it.

It runs the release's commands.txt in the current folder, which holds the release's `vectors`.
"""
import collections
import json
import os
import pathlib
import re
import subprocess
import sys

from facts import output_of, print_facts, report_broken

JSON_TYPES = {dict: "object", list: "array", str: "string", bool: "boolean", int: "number",
              float: "number", type(None): "null"}
NO_FLAG = "--no-such-flag"


def json_keys(value, path=""):
    yield f"{path or '.'} {JSON_TYPES[type(value)]}"
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from json_keys(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from json_keys(inner, f"{path}[]")


def add_commands(facts, release):
    for line in pathlib.Path(release, "commands.txt").read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("#"):
            run = subprocess.run(["bash", "-c", line], capture_output=True, text=True, timeout=300,
                                 stdin=subprocess.DEVNULL)
            facts[f"$ {line}"].add(f"status {run.returncode}")
            if "--json" in line and run.stdout:
                facts[f"$ {line}"] |= set(json_keys(json.loads(run.stdout)))


def add_chips(facts):
    for chip in json.loads(output_of("linelock", "chips", "--json"))["chips"]:
        tables = json.loads(output_of("linelock", "regs", chip["chip"], "--json", "diagnostics",
                                      "parameters"))
        facts[f"diagnostics of {chip['chip']}"] = {row["id"] for row in tables["diagnostics"]}
        facts[f"parameters of {chip['chip']}"] = {row["name"] for row in tables["parameters"]}


def add_files(facts, prefix):
    for path in prefix.rglob("*"):
        # The manual's pages, the build type and the full version are not promised.
        name = str(path.relative_to(prefix))
        if path.is_file() and not re.search(r"^share/doc/.*/docs/|targets-|\.so\.\d+\.", name):
            facts["installed"].add(re.sub(r"^lib(64|/\w+-linux-\w+)/", "lib/", name))


def add_hdl(facts, prefix):
    """Ports and parameters are numbered, since an instance may give them by position."""
    text = (prefix / "share/linelock/hdl/linelock_decoder.sv").read_text(encoding="utf-8")
    text = re.sub(r"//.*", "", text)
    for subject, pattern in (("hdl ports", r"^ *(?:input|output|inout) +wire [^,\n]*"),
                             ("hdl parameters", r"^ *parameter [^,\n]*")):
        rows = re.findall(pattern, text, re.MULTILINE)
        # Simulators differ in whether a parameter may have a type.
        rows = [re.sub(r"\b(string|int|integer)\b", "", row) for row in rows]
        facts[subject] = {f"{index:02} {' '.join(row.split())}" for index, row in enumerate(rows)}
    facts["hdl functions"] = set(re.findall(
        r"\b(connect|set_parameter|fast_forward|peek|driver_errors)\(", text))


def accepts(command, flag):
    """Asks the parser, not the help, which may leave out an old spelling."""
    def complaint(*words):
        return subprocess.run(["linelock", command, *words], capture_output=True, text=True,
                              stdin=subprocess.DEVNULL, timeout=60).stderr

    name, *value = flag.split()
    if value == ["VALUE"]:
        return "needs a value" in complaint(name)
    return f"unknown option {NO_FLAG}" in complaint(name, *value, NO_FLAG)


def add_flags(facts):
    for command in re.findall(r"^  (\w+)  ", output_of("linelock", "--help"), re.MULTILINE):
        text = output_of("linelock", "help", command)
        for letter, name, value, rest in re.findall(
                r"^  (-\w)?,? +(--[\w-]+)( \S+)?(.*(?:\n {20,}.*)*)", text, re.MULTILINE):
            words = re.findall(r"[\w-]+", rest.partition(":")[2]) if value else []
            # A word of the help is one of the flag's choices, if the flag is choosy and takes it.
            choices = [] if accepts(command, f"{name} ?") else [
                f"{name} {word}" for word in words if accepts(command, f"{name} {word}")]
            spellings = [flag + (" VALUE" if value else "") for flag in (letter, name) if flag]
            facts[f"flags of {command}"] |= {*spellings, *choices}


def main(prefix, release, promises=None):
    os.environ["PATH"] = f"{prefix}/bin:{os.environ['PATH']}"
    facts = collections.defaultdict(set)
    add_commands(facts, release)
    add_chips(facts)
    add_files(facts, pathlib.Path(prefix))
    add_hdl(facts, pathlib.Path(prefix))
    if not promises:
        add_flags(facts)
        return print_facts(facts)

    def holds(subject, fact):
        if subject.startswith("flags of "):
            return accepts(subject.split()[-1], fact)
        return fact in facts[subject]

    return report_broken(promises, holds)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
