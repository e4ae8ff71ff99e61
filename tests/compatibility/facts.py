"""Facts are a mapping from a subject, such as "struct ll_span", to a set of short statements.

A release's facts are kept as JSON. A later build keeps its promises if it has all of them.
"""
import json
import subprocess


def output_of(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def print_facts(facts):
    rows = (f"{json.dumps(subject)}: {json.dumps(sorted(facts[subject]))}"
            for subject in sorted(facts))
    print("{\n" + ",\n".join(rows) + "\n}")


def report_broken(path, holds):
    """Prints each fact of the file for which holds(subject, fact) is false. Gives the status."""
    with open(path, encoding="utf-8") as file:
        promised = [(subject, fact) for subject, facts in json.load(file).items() for fact in facts]
    broken = [promise for promise in promised if not holds(*promise)]
    for subject, fact in broken:
        print(f"broken: {subject}: {fact}")
    print(f"{len(promised) - len(broken)} of {len(promised)} promises kept")
    return 1 if broken or not promised else 0
