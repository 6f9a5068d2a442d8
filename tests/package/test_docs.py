"""Every Python snippet in the README and docs/ runs, and prints what it says that it does.

The snippets of one page share their variables. A comment after a top-level `print(...)`, on its
line or alone on the next, is the output that is expected.
"""

import re
import runpy

import pytest

from setpart._cli import main
from tests.helpers.processes import ROOT

SNIPPET = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)
EXPECTED = re.compile(r"^print\(.*\)(?: +|\n)# (.*)$", re.MULTILINE)

PAGES = [
    page
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    if SNIPPET.search(page.read_text(encoding="utf-8"))
]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_snippets(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    text, variables = page.read_text(encoding="utf-8"), {"__name__": "__main__"}
    for snippet in SNIPPET.finditer(text):
        # The padding makes a traceback give the line of the page.
        padding = "\n" * text.count("\n", 0, snippet.start(1))
        exec(compile(padding + snippet[1], str(page), "exec"), variables)
        printed = capsys.readouterr().out.splitlines()
        for line in EXPECTED.findall(snippet[1]):
            assert line in printed


def test_native_snippets_come_from_the_examples_that_are_built():
    def words(path):
        return " ".join(path.read_text(encoding="utf-8").split())

    sources = ("*/*.c", "*/*.pyx", "*/CMakeLists.txt")
    examples = [words(path) for pattern in sources for path in (ROOT / "examples").glob(pattern)]
    snippets = re.findall(r"```(?:c|cython|cmake) (.*?) ```", words(ROOT / "docs" / "c.md"))
    assert snippets
    for snippet in snippets:
        assert any(snippet in example for example in examples), snippet


def test_every_link_leads_to_a_file():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for target in re.findall(r"\]\(([\w./-]+)[#)]", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"


def test_every_link_to_a_heading_finds_it():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for name, anchor in re.findall(r"\]\(([\w./-]*)#(.+?)\)", page.read_text(encoding="utf-8")):
            text = (page.parent / name if name else page).read_text(encoding="utf-8")
            headings = re.findall(r"^#+ (.*)$", text.lower(), re.MULTILINE)
            anchors = {re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings}
            assert anchor in anchors, f"{page.name} links to {name}#{anchor}"


def test_the_shell_session_prints_what_it_shows(tmp_path, monkeypatch, capsys):
    def steady(text):
        return re.sub(r"(?m)^Time +\S+ s, (.*), \w+ kernels$", r"Time \1", text)

    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")
    session = re.search(r"```console\n\$ (.*?)```", page, re.DOTALL)[1]
    for step in session.split("$ "):
        line, shown = step.split("\n", 1)
        program, *arguments = line.split()
        if program == "cat":
            (tmp_path / arguments[0]).write_text(shown, encoding="utf-8")
        else:
            assert main(arguments) == 0
            assert steady(capsys.readouterr().out) == steady(shown)


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    pages = {page.name for page in (ROOT / "docs").glob("*.md")}
    assert set(re.findall(r"\(docs/([\w-]+\.md)\)", readme)) == pages


def test_the_demo_proves_a_plan_that_beats_the_simple_one(capsys):
    runpy.run_path(str(ROOT / "examples" / "demo.py"), run_name="__main__")
    printed = capsys.readouterr().out
    assert "Found an optimal solution" in printed
    assert float(re.search(r"\((.*)% less\)", printed)[1]) > 0
