import re
import sys

import solver
from tests.support.commands import run
from tests.support.site import ROOT

README = (ROOT / "README.md").read_text(encoding="utf-8")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_between_pages_leads_somewhere():
    broken = []
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {path}#{anchor}")
    assert broken == []


def test_the_readme_names_every_page_and_every_public_name():
    assert [page.name for page in (ROOT / "docs").glob("*.md") if f"(docs/{page.name})" not in README] == []
    assert [name for name in solver.__all__ if f"`{name}`" not in README] == []


def test_the_readmes_program_prints_what_it_says():
    program = re.search(r"```python\n(.*?)```", README, re.DOTALL)[1]
    assert run(sys.executable, "-c", program, cwd=ROOT) == program.rpartition("# ")[2]
