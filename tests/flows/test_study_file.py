import io

import pandas as pd
import pytest

from searoom.flows import stages
from searoom.flows.errors import InputError
from searoom.flows.run.output import output_of
from searoom.flows.seeds import SEEDS_FOLDER, read_seed
from searoom.flows.study import sections
from searoom.flows.study.loader import load_study
from searoom.flows.study.own_seeds import seeds_of
from support.small_study import tables, write_small_study
from support.studies import staged_project, write_study


def load(tmp_path, text, encoding="utf-8"):
    (tmp_path / "study.toml").write_text(f'name = "Ærø"\n{text}', encoding=encoding)
    return load_study(tmp_path)


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("[drift]\nmax_hour = 3", "unknown key 'drift.max_hour'. Did you mean 'max_hours'"),
        ("[drfit]\nmax_hours = 3", "unknown key 'drfit'. Did you mean 'drift'"),
        ("[inputs]\nobject = 'a.csv'", "'inputs.object'. Did you mean 'objects'"),
        ("[inputs.ais]\npaht = 'a.csv'", "'inputs.ais.paht'. Did you mean 'path'"),
        ("[collision.causation]\nheadon = 1e-4", "Did you mean 'head_on'"),
        ("[drift]\nmax_hours = -1", "'drift.max_hours' is -1, but it should be greater than 0"),
        ("[drift]\nmax_hours = nan", "'drift.max_hours'"),
        ("[drift]\nmax_hours = true", "'drift.max_hours'"),
        ("[drift]\nrepair = 'quick'", "'coastguard'"),
        ("[drift]\nengine_failures_per_hour = 1e-4\nengine_failures_per_nm = 1e-5", "not both"),
        ("area = [3, 53, 4, 52]", "south below north"),
        ("drift = 3", r"Write \[drift\]"),
        ("area = [3, 53", "not valid TOML"),
        ("[[variants]]\nname = 'Base'", "'Base' is taken"),
        ("[[variants]]\nname = 'a'\n[[variants]]\nname = 'a'", "'a' is taken"),
        ("[[variants]]\nname = 'a'\ntraffic_factor = -1", "traffic_factor"),
        ("[[variants]]\nname = 'a'\ntraffic_factor = {cargo = -1}", "traffic_factor.cargo' is -1"),
        ("[[variants]]\nname = 'a'\ndrift.max_hour = 1", r"variants\[1\].drift.max_hour'"),
    ],
)
def test_a_fault_names_the_file_the_key_and_the_remedy(tmp_path, text, told):
    with pytest.raises(InputError, match=f"study.toml.*{told}"):
        load(tmp_path, text)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_study_saved_by_notepad_loads(tmp_path, encoding):
    assert load(tmp_path, "", encoding).name == "Ærø"


def test_a_variant_inherits_what_it_does_not_state(tmp_path):
    base, variant = load(
        tmp_path,
        "[drift]\nmax_hours = 9\nengine_failures_per_hour = 1e-3\n[collision]\ncausation = 1e-4\n"
        "[[variants]]\nname = 'a'\ndrift.engine_failures_per_nm = 2e-5\nsettings = {'collision.causation.bend' = 0.5}",
    ).variants

    drift, causation = variant.settings["drift"], variant.settings["collision"].causation
    assert (drift.max_hours, drift.engine_failures_per_hour, drift.engine_failures_per_nm) == (9, None, 2e-5)
    assert (causation.head_on, causation.bend, base.settings["collision"].causation.bend) == (1e-4, 0.5, 1e-4)


@pytest.mark.parametrize("section", sections.section_models())
def test_every_setting_has_a_unit_a_meaning_and_a_source(section):
    rows = read_seed(f"settings/{section}")

    assert {row["key"].partition(".")[0] for row in rows} == set(sections.section_models()[section].model_fields)
    assert all(row["unit"] and row["meaning"] and row["source"] and None not in row for row in rows)


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        ({"inputs": {"tugs": "tug.csv"}}, "inputs.tugs.*tug.csv"),
        ({"variants": [{"name": "a", "without_farms": ["Fram"]}]}, "'Fram' does not exist. Did you mean 'Farm'"),
        ({"variants": [{"name": "a", "close_links": ["mian"]}]}, "link 'mian' does not exist"),
        ({"variants": [{"name": "a", "traffic_factor": {"tankers": 2}}]}, "'tankers' does not exist.*'tanker'"),
    ],
)
def test_naming_what_is_missing_is_refused(tmp_path, keys, told):
    with pytest.raises(InputError, match=told):
        staged_project(write_small_study(tmp_path, **keys))


def test_traffic_on_a_link_that_does_not_exist_is_refused(tmp_path):
    given = tables()
    given["traffic"][3]["link_id"] = "sied"

    with pytest.raises(InputError, match=r"traffic\.csv, line 5: the link 'sied' does not exist\. Did you mean 'side'"):
        staged_project(write_study(tmp_path, given))


def test_a_folder_of_the_users_own_is_not_overwritten(tmp_path):
    (tmp_path / "marts").mkdir()

    with pytest.raises(InputError, match="marts was not written by Searoom"):
        output_of(tmp_path, tmp_path).claim()


def own_seed(tmp_path, name, text):
    (tmp_path / "seeds").mkdir(exist_ok=True)
    (tmp_path / "seeds" / f"{name}.csv").write_text(text, encoding="utf-8-sig")
    return seeds_of(tmp_path)[name]


def test_a_studys_own_seed_replaces_the_built_in_one(tmp_path):
    before = stages.plan_run(write_small_study(tmp_path), output_of(tmp_path)).manifest.nodes

    seed = own_seed(tmp_path, "course_changes", "Probability;Course_change_deg\r\n0,5;-5\r\n\r\n0,5;5\r\n")

    assert seed.splitlines()[1] == "-5,0.5,seeds/course_changes.csv of the study"
    after = stages.plan_run(tmp_path, output_of(tmp_path)).manifest.nodes
    assert {node for node in after if after[node] != before[node]} == {"course_changes", "source:study.assumptions"}


@pytest.mark.parametrize("path", sorted(SEEDS_FOLDER.glob("*.csv")), ids=lambda path: path.stem)
def test_a_copy_of_a_built_in_seed_keeps_its_values_and_types(tmp_path, path):
    seed = own_seed(tmp_path, path.stem, "Our own values, March 2024\n\n" + path.read_text(encoding="utf-8"))

    pd.testing.assert_frame_equal(pd.read_csv(io.StringIO(seed)), pd.read_csv(path))


@pytest.mark.parametrize(
    ("text", "depths"),
    [("\ndepth_m\n1.125\n20", [1.125, 20]), ("Depth_m;Source\n1,125;a\n2,5;b\n# Checked in May", [1.125, 2.5])],
)
def test_three_decimals_are_read_where_the_file_shows_its_decimal_mark(tmp_path, text, depths):
    assert list(pd.read_csv(io.StringIO(own_seed(tmp_path, "depth_contours", text))).depth_m) == depths


@pytest.mark.parametrize(
    ("name", "text", "told"),
    [
        ("depth_contours", "depth_m;source\n1.125;a\n2,5;b", "line 2: depth_m is '1.125'"),
        ("depth_contours", 'depth_m,source\n"1,125",a', "line 2: depth_m is '1,125'"),
        ("depth_contours", "depth_m,source\n,a", "line 2: depth_m is empty"),
        ("depth_contours", "depth_m,source\n-1,a", "not negative"),
        ("depth_contours", "depth_m,source\n1,5,a\n2,b", "line 2: it has 3 cells"),
        ("depth_contours", "depth_m,source\n", "has no rows"),
        ("depth_contours", "", "the file is empty"),
        ("course_change", "a\n1", "Did you mean 'course_changes'"),
        ("course_changes", "course_change_deg\n0", "'probability' is missing"),
        ("course_changes", "course_change_deg,probability\n0,0.5", "do not add up to 1"),
        ("course_changes", "course_change_deg,probability\n0,all", "line 2: probability is 'all'"),
        ("beaufort", (SEEDS_FOLDER / "beaufort.csv").read_text().rsplit("\n", 2)[0], "beaufort = 11 has 0 rows"),
    ],
)
def test_a_faulty_seed_is_refused(tmp_path, name, text, told):
    with pytest.raises(InputError, match=told):
        own_seed(tmp_path, name, text)


def test_a_variant_shares_the_assignment_to_links_only_with_the_same_waypoint_tolerance(tmp_path):
    variants = [
        {"name": "near", "collision": {"waypoint_tolerance_m": 20}},
        {"name": "steep", "collision": {"min_angle_deg": 15}},
    ]
    study = write_small_study(tmp_path, variants=variants)

    owners = stages.plan_run(study, output_of(study)).tables["variants"].to_pydict()

    assert owners["links_variant"] == ["base", "near", "base"] and set(owners["tracks_variant"]) == {"base"}
