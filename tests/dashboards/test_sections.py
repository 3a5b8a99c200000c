"""The sections as blocks, for the example and for odd studies."""

import json
import re
import tarfile
from dataclasses import fields
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
import pytest
import shapely
import yaml

from searoom import dbt_project
from searoom.dashboards.blocks import Card, Chart, Notice, Table
from searoom.dashboards.contents import FAULT, SECTIONS, Section
from searoom.dashboards.marts import Marts, Selection
from searoom.dashboards.sections import targets, variants
from support.altered_runs import altered_marts, query, with_column

FIXTURES = Path(__file__).resolve().parents[1] / "fixtures"
ABOUT_THE_RUN = ("run_info", "assumptions", "variants", "contents")


def drawn(folder, selection=None, *keys):
    """Each section's blocks. A fault raises here, where a report would tell it and go on."""
    with Marts(folder, selection) as marts:
        sections = {one.key: list(one.make(marts)) for one in SECTIONS if not keys or one.key in keys}
    for block in (block for blocks in sections.values() for block in blocks):
        if isinstance(block, Chart):
            json.dumps(block.figure, allow_nan=False, default=lambda array: None)
        else:
            assert not re.search(r"\b(None|nan|inf)\b(?! can)", " ".join(texts(block)))
        if isinstance(block, Table):
            assert {len(row) for row in block.rows} <= {len(block.header)}
    return sections


def texts(block):
    for value in (getattr(block, field.name) for field in fields(block)):
        yield from [value] if isinstance(value, str) else map(str, value)


def find(blocks, key):
    return next(block for block in blocks if getattr(block, "key", None) == key)


def bar_total(chart):
    return sum(sum(trace["x"]) for trace in chart.figure["data"] if trace["type"] == "bar")


@pytest.fixture(scope="module")
def example(example_marts):
    return drawn(example_marts)


def test_the_example_fills_every_section_with_keys_that_differ(example):
    blocks = [block for section in example.values() for block in section]
    keys = [block.key for block in blocks if isinstance(block, Chart | Table)]
    assert [block.text for block in blocks if isinstance(block, Notice)] == [
        "No ships at anchor: no such ship is seen or given in the area."
    ]
    assert len(keys) == len(set(keys))


def test_each_breakdown_adds_up_to_the_summary(example, example_marts):
    totals = dict(
        query(example_marts, "risk_summary", "hazard, frequency_per_year", "variant = 'base' and scope = 'study'")
    )
    contacts, groundings = totals["drift"] + totals["ram"], totals["drift_grounding"] + totals["powered_grounding"]
    for by in ("link_id", "ship_type", "size_class"):
        assert bar_total(find(example["contact"], f"contact-by-{by}")) == pytest.approx(contacts)
        assert bar_total(find(example["grounding"], f"grounding-by-{by}")) == pytest.approx(groundings)
    for key in ("collisions-by-link", "collisions-by-type"):
        assert bar_total(find(example["collisions"], key)) == pytest.approx(totals["all"] - contacts - groundings)


def test_the_fitted_lanes_lie_over_the_ais_and_on_their_own_sides(example):
    traces = {trace["name"]: trace for trace in find(example["traffic"], "lateral-0").figure["data"]}
    means_m = {name: np.average(trace["x"], weights=trace["y"]) for name, trace in traces.items()}
    assert means_m["Forward"] > 300 > -300 > means_m["Reverse"]
    for direction in ("forward", "reverse"):
        curve = traces[direction.capitalize()]
        assert means_m[direction.capitalize()] == pytest.approx(means_m[f"AIS, {direction}"], abs=60)
        assert np.trapezoid(curve["y"], curve["x"]) / 100 == pytest.approx(100, abs=2)


def test_the_tables_of_encounters_and_the_survey_are_the_marts(example, example_marts):
    (count,), *_ = query(example_marts, "encounters", "count(*)")
    where = "variant = 'base' and wind_farm_id = 'Petrel Bank' and zone = 'buffer'"
    (per_day, most), *_ = query(example_marts, "site_days", "avg(ship_count), max(ship_count)", where)
    farm, *_, in_buffer, busiest = find(example["survey"], "survey").rows[0]

    assert find(example["encounters"], "encounters-by-type").rows[-1][-1] == f"{count:,}"
    assert float(find(example["encounters"], "encounters-predicted").rows[-1][3]) == pytest.approx(1, abs=0.1)
    assert (farm, in_buffer, busiest.split()[0]) == ("Petrel Bank (planned)", f"{per_day:.0f}", str(most))
    for by in ("ship_type", "length", "draught"):
        assert bar_total(find(example["survey"], f"survey-0-{by}")) == pytest.approx(per_day, rel=0.01)
    assert any("nothing of winter, spring and summer" in getattr(block, "text", "") for block in example["survey"])


def test_the_planned_farm_leads_the_answer_also_where_a_built_one_is_hit_more(example_marts, tmp_path):
    def change(mart, table):
        if mart != "risk_summary":
            return table
        return with_column(
            table, "frequency_per_year", [1 + (one == "Sandling") for one in table["subject"].to_pylist()]
        )

    blocks = drawn(altered_marts(example_marts, tmp_path / "marts", change), None, "answer")["answer"]

    cards = [(block.name, "planned" in block.event) for block in blocks if isinstance(block, Card)]
    assert cards == [("Petrel Bank", True), ("Sandling", False)]


def test_a_survey_says_where_the_ais_is_a_sample_and_draws_no_bar_of_unknowns_alone(example_marts, tmp_path):
    def change(mart, table):
        if mart == "site_survey":
            is_draught = pc.equal(table["breakdown"], "draught")
            return with_column(table, "category", pc.if_else(is_draught, "unknown", table["category"]).to_pylist())
        return with_column(table, "sample_share", [0.3] * len(table)) if mart == "encounter_summary" else table

    blocks = drawn(altered_marts(example_marts, tmp_path / "marts", change), None, "survey")["survey"]

    assert find(blocks, "survey").header[2::2] == ["Most in the site (sample)", "Most in the buffer (sample)"]
    assert all(block.is_half for block in blocks if isinstance(block, Chart))
    assert {block.key.rpartition("-")[2] for block in blocks if isinstance(block, Chart)} == {"ship_type", "length"}
    assert Notice("No chart by draught: the AIS gives none for these ships.") in blocks


def test_selections_that_share_a_database_keep_their_own_rows(example_marts):
    question = "select sum(frequency_per_year) from chosen.contact_by_ship"
    wheres = {
        Selection(hazard="drift"): "variant = 'base' and hazard = 'drift'",
        Selection("traffic in 2040", size_class=4): "variant = 'traffic in 2040' and size_class = 4",
        Selection(): "variant = 'base'",
    }
    with Marts(example_marts) as marts:
        views = [marts.choosing(selection) for selection in wheres]
        found = [view.column(question)[0] for view in views]

    expected = [
        query(example_marts, "contact_by_ship", "sum(frequency_per_year)", one)[0][0] for one in wheres.values()
    ]
    assert len(set(expected)) == 3
    assert found == pytest.approx(expected)


def test_a_selection_narrows_the_figures_to_its_rows(example_marts):
    selection = Selection("traffic in 2040", "Petrel Bank", "drift", "container")
    blocks = drawn(example_marts, selection, "contact")["contact"]
    where = (
        "variant = 'traffic in 2040' and wind_farm_id = 'Petrel Bank' and hazard = 'drift' and ship_type = 'container'"
    )
    by_object = query(example_marts, "contact_by_ship", "sum(frequency_per_year), object_id", where)
    first_row = find(blocks, "objects").rows[0]
    assert bar_total(find(blocks, "contact-by-link_id")) == pytest.approx(sum(total for total, _ in by_object))
    assert (first_row[0], first_row[3]) == (by_object[-1][1], "0")


@pytest.mark.parametrize(
    "selection",
    [
        Selection("wider berth", "Petrel Bank"),
        Selection("base", "Sandling"),
        Selection("barrier", "Sandling", "head_on", "fishing", 8, drift_hour=1),
    ],
)
def test_every_section_copes_with_a_selection_that_holds_little(example_marts, selection):
    assert all(drawn(example_marts, selection).values())


@pytest.fixture(scope="module")
def unbuilt(example_marts, tmp_path_factory):
    """As if the variant `barrier` left Petrel Bank out."""

    def take_away(name, table):
        farm = next((one for one in ("wind_farm_id", "subject", "name") if one in table.column_names), None)
        if farm is None or "variant" not in table.column_names:
            return table
        is_gone = np.array(
            [
                (row["variant"], row[farm]) == ("barrier", "Petrel Bank")
                for row in table.select(["variant", farm]).to_pylist()
            ],
            bool,
        )
        if name not in ("wind_farm_risk", "risk_summary", "variant_comparison"):
            return table.filter(~is_gone)
        for column in {"frequency_per_year", "object_count"} & set(table.column_names):
            table = with_column(table, column, np.where(is_gone, 0, table[column]))
        return table

    return altered_marts(example_marts, tmp_path_factory.mktemp("unbuilt") / "marts", take_away)


def test_every_section_copes_with_a_farm_that_a_variant_leaves_out(unbuilt):
    sections = drawn(unbuilt, Selection("barrier", "Petrel Bank"))
    assert all(sections.values())
    assert sections["answer"][0].answer == "the farm is not built"


def test_two_variants_side_by_side(unbuilt):
    with Marts(unbuilt, Selection(wind_farm_id="Petrel Bank")) as marts:
        table = find(variants.side_by_side(marts, "barrier"), "comparison")
    assert [(row[1], row[3], row[5]) for row in table.rows] == [
        (hazard, "0", "−100\u00a0%") for hazard in ("Drift contact", "Ram contact", "All")
    ]


def test_a_study_with_nothing_says_in_one_line_what_each_section_needs(example_marts, tmp_path):
    def empty(name, table):
        if name == "contents":
            return with_column(table, "needs", [mart.upper() for mart in table["mart"].to_pylist()])
        return table[:1] if name == "variants" else table if name in ABOUT_THE_RUN else table[:0]

    sections = drawn(altered_marts(example_marts, tmp_path / "marts", empty))
    assert sections.pop("assumptions")
    assert all(isinstance(block, Notice) for blocks in sections.values() for block in blocks)
    assert sections["channels"] == [Notice("Under-keel risk: not computed, since this needs the input CHANNEL_RISK.")]


def test_the_sections_on_planned_farms_are_left_out_where_there_is_none(example_marts, tmp_path):
    folder = altered_marts(example_marts, tmp_path / "marts", lambda name, table: table[:0])
    for _ in ("an empty mart", "a run of a version that had no such mart"):
        with Marts(folder) as marts:
            assert [one.key for one in SECTIONS if not one.is_in(marts)] == ["assessment", "siting"]
        (folder / "planned_farms.parquet").unlink(missing_ok=True)


@pytest.mark.parametrize("stored", sorted(FIXTURES.glob("format-*.tar.xz")), ids=lambda path: path.name)
def test_every_section_draws_from_the_marts_and_columns_that_a_release_wrote(example_marts, stored, tmp_path):
    with tarfile.open(stored) as archive:
        files = [one for one in archive if re.search(r"/marts/\w+\.parquet$", one.name)]
        columns = {Path(one.name).stem: pq.read_schema(archive.extractfile(one)).names for one in files}
    for name in columns:
        pq.write_table(
            pq.read_table(example_marts / f"{name}.parquet", columns=columns[name]), tmp_path / f"{name}.parquet"
        )

    with Marts(tmp_path) as marts:
        sections = {one.key: one.blocks(marts) for one in SECTIONS if one.is_in(marts)}

    notices = [block.text for blocks in sections.values() for block in blocks if isinstance(block, Notice)]
    assert [text for text in notices if FAULT in text] == []
    assert any(isinstance(block, Card) for block in sections["answer"])
    assert "an earlier version made this run" in sections["encounters"][0].text


def test_a_study_with_no_risk_says_never(example_marts, tmp_path):
    def zero(name, table):
        for column in table.column_names:
            if re.search("_per_year$|^p_|touch_probability", column) or (
                column == "probability" and "hour" in table.column_names
            ):
                table = with_column(table, column, np.zeros(len(table)))
            elif column.endswith("return_period_years"):
                table = with_column(table, column, [None] * len(table))
        return table

    sections = drawn(altered_marts(example_marts, tmp_path / "marts", zero))
    assert {block.answer for block in sections["answer"] if isinstance(block, Card)} == {"never in the model"}


def test_a_study_with_one_row_in_each_mart(example_marts, tmp_path):
    def first(name, table):
        if name in ABOUT_THE_RUN:
            return table
        return (table.filter(pc.field("variant") == "base") if "variant" in table.column_names else table)[:1]

    assert all(drawn(altered_marts(example_marts, tmp_path / "marts", first)).values())


def test_maps_stay_close_on_the_antimeridian_at_70_north(example_marts, tmp_path):
    def wrapped(lon):
        return (lon + 177 + 180) % 360 - 180

    def moved(name, table):
        if name == "run_info":
            (area,) = table.to_pylist()
            sides = {side: wrapped(area[side]) for side in ("west", "east")}
            return pa.Table.from_pylist([area | sides | {side: area[side] + 14 for side in ("south", "north")}])
        if "geometry" not in table.column_names:
            return table
        table = table.filter(pc.field("variant") == "base") if "variant" in table.column_names else table
        shapes = shapely.from_wkb(table["geometry"])
        shapes = shapely.transform(shapes, lambda xy: np.column_stack([wrapped(xy[:, 0]), xy[:, 1] + 14]))
        return with_column(table, "geometry", shapely.to_wkb(shapes))

    blocks = [
        block
        for section in drawn(altered_marts(example_marts, tmp_path / "marts", moved)).values()
        for block in section
    ]
    layouts = [block.figure["layout"] for block in blocks if isinstance(block, Chart)]
    maps = [layout for layout in layouts if "scaleanchor" in layout.get("yaxis", {})]
    assert len(maps) >= 8
    for layout in maps:
        assert np.ptp(layout["xaxis"]["range"]) < 4
        assert layout["yaxis"]["scaleratio"] == pytest.approx(1 / np.cos(np.radians(70)), rel=0.02)


def test_a_verdict_that_rounding_would_contradict_gives_the_unrounded_figure(example_marts, tmp_path):
    judged = {"variant": "base", "wind_farm_id": "Petrel Bank", "criterion": "contact", "acceptable_years": 250}
    judged |= {"frequency_per_year": 1 / 248, "return_period_years": 248, "verdict": "unacceptable"}

    def judge(name, table):
        return (
            pa.Table.from_pylist([judged | {"farm_verdict": "unacceptable"}], table.schema)
            if name == "verdicts"
            else table
        )

    card = drawn(altered_marts(example_marts, tmp_path / "marts", judge), None, "answer")["answer"][0]
    assert (card.verdict, card.tone) == ("Unacceptable", "bad")
    assert "248.0 years" in card.points[-1]


def test_a_fault_in_one_section_is_told_and_does_not_end_the_run(example_marts, caplog):
    with Marts(example_marts) as marts:
        (notice,) = Section("broken", "Broken", lambda marts: marts.rows("from no_such_mart")).blocks(marts)
    assert FAULT in notice.text
    assert FAULT in caplog.text


def test_the_exposures_name_the_marts_that_the_sections_read():
    project = Path(dbt_project.__path__[0])
    code = "".join(file.read_text("utf-8") for file in (project.parent / "dashboards").rglob("*.py"))
    marts = {file.stem for file in (project / "models" / "marts").rglob("*.sql")}
    read = {f"ref('{mart}')" for mart in marts if re.search(rf"(from|join) (chosen\.)?{mart}\b", code)}
    read |= {f"ref('{mart}')" for mart, _, _ in targets.MARTS.values()}
    exposures = yaml.safe_load((project / "models" / "exposures" / "report.yml").read_text("utf-8"))["exposures"]
    assert {one["name"]: set(one["depends_on"]) for one in exposures} == {"report": read, "dashboard": read}
