"""links.py FOLDER: follows every link from FOLDER/README.md, and names those that lead nowhere."""
import os
import pathlib
import re
import sys


def prose_of(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.M | re.S)


def anchors_of(page):
    """As GitHub makes them."""
    headings = re.findall(r"^#+ (.*)", prose_of(page), flags=re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def problems(top):
    pages = [top / "README.md"]
    for page in pages:
        for link in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose_of(page))):
            if re.match(r"[a-z]+:", link):
                continue
            path, _, anchor = link.partition("#")
            target = pathlib.Path(os.path.normpath(page.parent / path)) if path else page
            if not target.exists():
                yield f"{page.relative_to(top)}: {link}: no such file"
            elif target.suffix == ".md":
                if anchor and anchor not in anchors_of(target):
                    yield f"{page.relative_to(top)}: {link}: no such heading"
                if target not in pages:
                    pages.append(target)
    for page in sorted(set((top / "docs").rglob("*.md")) - set(pages)):
        yield f"{page.relative_to(top)}: no link leads here from README.md"


found = list(problems(pathlib.Path(sys.argv[1]).resolve()))
for problem in found:
    print(problem)
sys.exit(1 if found else 0)
