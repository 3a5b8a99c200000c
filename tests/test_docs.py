"""The manual against the product: its generated pages, its links, and the names and commands that it quotes."""

import dataclasses
import inspect
import math
import re
from functools import cache
from pathlib import Path

import pytest
import typer

import searoom
from searoom.cli import make_app
from searoom.closing_table import print_result
from searoom.flows.hazards import HAZARDS
from searoom.flows.seeds import read_seed
from searoom.flows.study.sections import section_models
from searoom.udfs.channel.under_keel import touch_probability
from searoom.udfs.collision.candidates import crossings_per_year
from searoom.udfs.drifting import speed
from support.contact_case import samson_constants
from tools import generate, python_page, renew

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("files", [generate.model_files, generate.page_files])
def test_the_generated_files_are_current(files):
    assert files()
    assert list(generate.stale(files())) == [], "type `make docs`"


@cache
def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.DOTALL | re.MULTILINE)


def page_text(name):
    return (ROOT / "docs" / f"{name}.md").read_text("utf-8")


def links(page):
    """The text, file and anchor of each link within the repository."""
    found = re.findall(r"\[((?:[^][]|\[[^][]*\])*)\]\(([^)#:]*)(?:#([^)]*))?\)", prose(page))
    return [(text, (page.parent / path).resolve() if path else page, anchor) for text, path, anchor in found]


def anchors(page):
    """As a git host makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def quoted(pattern):
    return {(page.name, found) for page in PAGES for found in re.findall(pattern, page.read_text("utf-8"))}


def test_every_link_leads_somewhere_and_the_readme_lists_every_page():
    found = [(page.name, path, anchor) for page in PAGES for _, path, anchor in links(page)]

    assert [link for link in found if not link[1].exists()] == []
    assert [(name, path.name, anchor) for name, path, anchor in found if anchor and anchor not in anchors(path)] == []
    assert set(PAGES[1:]) <= {path for _, path, _ in links(PAGES[0])}


def test_a_link_that_names_a_function_leads_to_the_file_that_defines_it():
    named = [(text.strip("`"), path) for page in PAGES for text, path, _ in links(page) if re.fullmatch(r"`\w+`", text)]
    in_code = [(name, path) for name, path in named if path.suffix == ".py"]

    assert len(in_code) > 30
    assert [one for one in in_code if not re.search(rf"(def|class) {one[0]}\b", one[1].read_text("utf-8"))] == []


@pytest.mark.parametrize("anchor", ["drift-speed", "crossing-merging-and-bends", "first-passage"])
def test_the_readme_leads_in_one_step_to_a_main_equation_with_its_code_and_test(anchor):
    (page,) = {path for _, path, own in links(PAGES[0]) if own == anchor}
    title = anchor.replace("-", ",? ")
    section = re.search(rf"^#+ {title}\n(.*?)^#", page.read_text("utf-8"), re.DOTALL | re.MULTILINE | re.IGNORECASE)[1]

    assert [part for part in ("```", " = ", "](../udfs/", "](../tests/") if part not in section] == []


@pytest.mark.parametrize("tp_s", [2, 4.62, 5.5, 8, 10.81])
def test_the_equation_of_reflected_waves_gives_what_the_code_does(tp_s):
    printed = re.search(r"^R = (.*?)  +x = (.*?)  +k = (.*?)  ", page_text("contact"), re.MULTILINE)
    constants = samson_constants()
    known = {letter: constants[f"wave_{letter}"] for letter in "abc"}
    known |= {"g": constants["gravity_m_s2"], "T": 10, "Tp": tp_s, "π": math.pi}
    for name, formula in zip("kxR", reversed(printed.groups()), strict=True):
        products = re.sub(r"(?<=\w) (?=\w)|(?<=2)(?=π)", "*", formula)
        known[name] = eval(products.replace("²", "**2").replace("³", "**3"), {}, known)

    assert known["R"] == pytest.approx(speed.wave_drift_coefficient(draught_m=10, tp_s=tp_s, constants=constants))


def test_the_worked_examples_are_what_the_code_gives():
    rule = speed.SpeedRule(None, "draught", None, samson_constants())
    drift_m_s = speed.drift_speed_m_s(speed.Hull(200, 10, 4000), speed.Weather(20, 5.5, 10.81, 8), rule)
    one, other = (
        {"speed_kn": speed_kn, "speed_sd_kn": 0, "length_m": length_m, "beam_m": beam_m}
        for speed_kn, length_m, beam_m in ((14, 200, 30), (10, 100, 16))
    )

    assert f"v = {drift_m_s:.3g} m/s" in page_text("contact")
    assert f"{5000 * 2000 * crossings_per_year(0.5, one, other):.3g} candidates a year" in page_text("collisions")
    assert f"P = {touch_probability(3.5, 0.5, 0.1, 600):.3g}." in page_text("channels")


def test_the_quoted_settings_and_models_exist():
    rows = [(section, row["key"]) for section in section_models() for row in read_seed(f"settings/{section}")]
    keys = {name for section, key in rows for name in (key, f"{section}.{key}")}
    settings = quoted(rf"`((?:{'|'.join(section_models())})\.(?!(?:csv|html|geojson|nc|py)\b)[a-z_]\w*)")
    models = {path.stem for path in generate.MODELS.rglob("*.sql")}
    tables = quoted(r"(?<![/\w])marts\.(?!md\b)(\w+)") | quoted(r"\b(int_\w+__\w+)")

    assert min(len(settings), len(tables)) > 30
    assert [one for one in settings if not any(f"{key}.".startswith(f"{one[1]}.") for key in keys)] == []
    assert [one for one in tables if one[1] not in models] == []


def test_the_quoted_commands_and_their_options_exist():
    commands = typer.main.get_command(make_app()).commands
    typed = quoted(r"(?m)(?:^|`)searoom ([a-z][\w-]*)((?:\\\n|[^`\n#])*)")

    assert len(typed) > 30
    for page, (name, rest) in typed:
        assert name in commands, page
        options = {"--help", *(one for own in commands[name].params for one in own.opts + own.secondary_opts)}
        assert set(re.findall(r"(?<!\S)--[\w-]+", rest)) <= options, (page, name)


@pytest.mark.parametrize("name", searoom.__all__)
def test_the_reference_explains_each_argument_and_attribute(name):
    member = getattr(searoom, name)
    section = re.search(rf"^### {name}\n(.*?)(?=^##|\Z)", prose(ROOT / "docs" / "python.md"), re.DOTALL | re.MULTILINE)[
        1
    ]

    assert not re.search(r"\|  \|$", section, re.MULTILINE)
    if inspect.isfunction(member):
        explained = ", ".join(python_page.docstring_parts(member)[1]["Args"]).split(", ")
        assert sorted(explained) == sorted(inspect.signature(member).parameters)
    elif dataclasses.is_dataclass(member):
        assert [field.name for field in dataclasses.fields(member) if f"| `{field.name}` |" not in section] == []


def test_a_mart_lists_just_the_hazards_that_it_has_in_the_example(example_run):
    sections = (ROOT / "docs" / "marts.md").read_text("utf-8").split("\n### ")[1:]
    rows = {section.split()[0]: re.search(r"^\| `hazard` .*", section, re.MULTILINE) for section in sections}
    listed = {mart: set(re.findall(r"\w+", row[0])) & set(HAZARDS) for mart, row in rows.items() if row}
    listed = {mart: hazards for mart, hazards in listed.items() if hazards}
    found = example_run.sql(" union ".join(f"select '{mart}' as mart, hazard from marts.{mart}" for mart in listed))

    assert len(listed) > 8
    assert {mart: set(own["hazard"]) - {"all"} for mart, own in found.groupby("mart")} == listed


def test_the_readme_shows_what_the_demo_prints(example_run, capsys):
    print_result(example_run)

    shown = re.search(r"```text\n(.*?)```", PAGES[0].read_text("utf-8"), re.DOTALL)[1]
    printed = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert [line for line in shown.splitlines() if line.split() not in printed and "──" not in line] == []


def test_renewing_replaces_the_quoted_tables_and_nothing_else(example_run):
    before, after = "Text\n```text\nTitle\n\n", "```\n\nMore text\n\n"
    page = renew.with_assessment(f"{before}Accidents a year without and with X:\n\nold\n\nold\n{after}", example_run)

    assert page.startswith(f"{before}Accidents a year without and with Petrel Bank") and page.endswith(after)
    assert "old" not in page and "Extra miles a year" in page and "Return period" not in page
