import re
from pathlib import Path

import pytest

from searoom.closing_table import print_result
from tools import generate

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("files", [generate.model_files, generate.page_files])
def test_the_generated_files_are_current(files):
    assert files()
    assert list(generate.stale(files())) == [], "type `make docs`"


def test_every_link_leads_somewhere_and_the_readme_lists_every_page():
    linked = {
        page: {(page.parent / target).resolve() for target in re.findall(r"\]\(([^)#:]+)[#)]", page.read_text("utf-8"))}
        for page in PAGES
    }

    assert [(page.name, path) for page, paths in linked.items() for path in paths if not path.exists()] == []
    assert set(PAGES[1:]) <= linked[PAGES[0]]


def test_the_readme_shows_what_the_demo_prints(example_run, capsys):
    print_result(example_run)

    shown = re.search(r"```text\n(.*?)```", PAGES[0].read_text("utf-8"), re.DOTALL)[1]
    printed = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert [line for line in shown.splitlines() if line.split() not in printed and "──" not in line] == []
