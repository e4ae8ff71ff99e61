"""library.py INCLUDE_FOLDER SHARED_LIBRARY [PROMISES]: lists a library's interface, or checks it.

libabigail's abidw reads the symbols from the library, and the types from a probe that is compiled
against the headers, so the library needs no debug information. The comparison is ours: the
suppression with which abidiff lets a struct grow also hides other changes to that struct.
"""
import collections
import pathlib
import re
import sys
import tempfile
import xml.etree.ElementTree as ElementTree

from facts import output_of, print_facts, report_broken

MAY_CHANGE = {"LL_SNAPSHOT_FORMAT", "LL_API"}
PROBE = "probe_"


class Types:
    """Spells the types of an abidw listing, with each qualifier after what it qualifies."""

    def __init__(self, corpus):
        self.nodes = {node.get("id"): node for node in corpus.iter() if node.get("id")}

    def under(self, node):
        return self.nodes[node.get("type-id")]

    def spell_under(self, node):
        return "..." if node.get("is-variadic") else self.spell(self.under(node))

    def spell(self, node):
        if node.tag == "pointer-type-def":
            return self.spell_under(node) + " *"
        if node.tag == "qualified-type-def":
            inner = self.spell_under(node)
            return inner if inner == "void" else inner + " const"
        if node.tag == "array-type-def":
            return self.spell_under(node) + "".join(f"[{row.get('length')}]" for row in node)
        if node.tag == "function-type":
            parameters = ", ".join(map(self.spell_under, node.findall("parameter")))
            return f"{self.spell_under(node.find('return'))} ({parameters})"
        if node.get("is-anonymous"):
            return "{" + "; ".join(self.members(node)) + "}"
        return node.get("name")

    def members(self, node):
        return [f"{index:02} {member[0].get('name')}: {self.spell_under(member[0])}"
                f" at bit {member.get('layout-offset-in-bits', 0)}"
                for index, member in enumerate(node.findall("data-member"))]


def is_ours(node):
    return "/linelock/" in node.get("filepath", "")


def add_types(facts, corpus):
    types = Types(corpus)
    for node in corpus.iter():
        name = node.get("name", "")
        if node.tag == "var-decl" and name.startswith(PROBE):
            facts["functions"].add(f"{name[len(PROBE):]}: {types.spell_under(types.under(node))}")
        elif not is_ours(node):
            continue
        elif node.tag == "typedef-decl":
            facts["typedefs"].add(f"{name}: {types.spell_under(node)}")
        elif node.tag == "enum-decl":
            subject = "constants" if node.get("is-anonymous") else f"enum {name}"
            facts[subject] |= {f"{value.get('name')} = {value.get('value')}"
                               for value in node.findall("enumerator")
                               if value.get("name") not in MAY_CHANGE}
        elif node.tag in ("class-decl", "union-decl") and not node.get("is-anonymous"):
            members = types.members(node)
            facts[f"struct {name}"] |= set(members)
            if members and not members[0].startswith("00 size: size_t "):
                facts[f"struct {name}"].add(f"{node.get('size-in-bits')} bits in all")


def add_header(facts, folder, header):
    """What a program gets by including this header alone."""
    text = output_of("cc", "-E", "-dD", "-P", f"-I{folder}", str(header))
    facts[f"header {header.name}"] = set(re.findall(r"\b(ll_\w+)\(", text))
    for name, rest in re.findall(r"^#define (LL_\w+)(.*)", text, re.MULTILINE):
        if name not in MAY_CHANGE:
            facts["macros"].add((name + rest).strip())


def library_facts(folder, library):
    facts = collections.defaultdict(set)
    headers = sorted(pathlib.Path(folder, "linelock").glob("*.h"))
    for header in headers:
        add_header(facts, folder, header)
    declared = set().union(*(facts[f"header {header.name}"] for header in headers))

    symbols = ElementTree.fromstring(output_of("abidw", library))
    exported = {symbol.get("name") for symbol in symbols.iter("elf-symbol")}
    facts["library"] = {f"soname {symbols.get('soname')}"}

    source = [f"#include <linelock/{header.name}>" for header in headers]
    source += [f"__typeof__({name}) *{PROBE}{name};" for name in sorted(declared & exported)]
    with tempfile.NamedTemporaryFile(suffix=".so") as probe:
        output_of("cc", "-g", "-fno-eliminate-unused-debug-types", "-shared", "-fPIC",
                  f"-I{folder}", "-x", "c", "-", "-o", probe.name, input="\n".join(source) + "\n")
        add_types(facts, ElementTree.fromstring(output_of("abidw", "--load-all-types", probe.name)))
    return {subject: found for subject, found in facts.items() if found}


def main(folder, library, promises=None):
    facts = library_facts(folder, library)
    if not promises:
        return print_facts(facts)
    return report_broken(promises, lambda subject, fact: fact in facts.get(subject, ()))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
