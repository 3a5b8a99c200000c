import json
import random
import re
import tomllib

import pandas as pd
import pyproj
import pytest
import shapely

from searoom.flows.errors import InputError
from searoom.flows.iwrap import document
from searoom.flows.iwrap.importer import import_iwrap
from searoom.flows.study.loader import load_study
from support.iwrap import PROJECT
from support.studies import staged_project


def imported(folder, text=PROJECT, encoding="utf-8"):
    folder.mkdir(exist_ok=True)
    (folder / "project.xml").write_text(text, encoding)
    return import_iwrap(folder / "project.xml", folder / "study")


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    return imported(tmp_path_factory.mktemp("iwrap"))


def rows(result, name, *columns):
    return pd.read_csv(result.study.parent / f"{name}.csv").astype(object).fillna("")[list(columns)].to_numpy().tolist()


def test_the_study_passes_the_readers(result, tmp_path):
    assert staged_project(result.study.parent, tmp_path).is_dir()


def test_each_part_of_a_mixture_is_a_flow_with_every_adjustment(result):
    columns = ["link_id", "direction", "ship_type", "ships_per_year", "offset_mean_m", "offset_min_m", "draught_m"]
    assert rows(result, "traffic", *columns, "length_m", "speed_kn") == [
        ["Sør, ytre", "forward", "general_cargo", 225, 200, "", "", 112.5, 12],
        ["Sør, ytre", "forward", "general_cargo", 75, "", -400, "", 112.5, 12],
        ["Sør, ytre", "forward", "passenger", 30, 200, "", 6.5, 187.5, 20],
        ["Sør, ytre", "forward", "passenger", 10, "", -400, 6.5, 187.5, 20],
        ["twin", "reverse", "general_cargo", 10, 100, "", "", 37.5, 12],
    ]


def test_size_classes_are_those_of_real_ships(result):
    # A coaster of 112 m has about 5,000 GT, a ferry of 187 m about 30,000 and a freighter of 37 m about 300.
    coaster, _, ferry, _, freighter = (size for (size,) in rows(result, "traffic", "size_class"))
    assert (coaster, freighter) == (4, 1)
    assert ferry in (5, 6)


def test_automatic_turns_split_evenly(result):
    assert rows(result, "turns", "from_link_id", "to_link_id", "share") == [
        ["Sør, ytre", "twin", 0.5],
        ["Sør, ytre", "twin #2", 0.5],
        ["twin", "Sør, ytre", 0.8],
    ]


def test_reduction_factors_divide(result):
    assert rows(result, "causation_factors", "hazard", "link_id", "ship_type", "factor") == [
        ["head_on", "Sør, ytre", "", 0.25],
        ["", "Sør, ytre", "passenger", 0.05],
        ["drift_grounding", "", "", 0.5],
    ]


def test_ships_that_drift_east_have_a_west_wind(result):
    assert rows(result, "wind_rose", "direction_from_deg", "probability") == [[180, 0.25], [270, 0.75]]


def test_drift_and_ram_settings(result):
    study = tomllib.loads(result.study.read_text("utf-8"))
    assert study["contact"] == {"min_passing_distance_nm": 0, "sailed_width_m": 0}
    assert study["ram"] == {"model": "geometric", "causation": 2e-4, "check_time_s": 180}
    assert study["drift"].items() >= {"speed_kn": 1.5, "anchor_failure_probability": 0.3, "repair_sd_h": 2}.items()
    failures = dict(rows(result, "seeds/engine_failures", "ship_type", "failures_per_hour"))
    assert (failures["bulk"], failures["roro"]) == pytest.approx((2 / 8766, 0.5 / 8766))
    flows = rows(result, "traffic", "ship_type", "ships_per_year", "ballast_share")
    assert {share for kind, _, share in flows if kind == "general_cargo"} == {0, 0.25}
    assert sum(ships * share for kind, ships, share in flows if kind == "general_cargo") == pytest.approx(75)


def test_a_weibull_with_equal_mean_and_spread_is_exponential(tmp_path):
    text = PROJECT.replace("Lognormal", "Weibull").replace('param_0="1" ', 'param_0="2" ')
    drift = tomllib.loads(imported(tmp_path, text).study.read_text("utf-8"))["drift"]
    assert (drift["repair_shape"], drift["repair_scale_h"], drift["max_hours"]) == pytest.approx((1, 2, 19))


def test_a_bridge_is_drawn_once(result):
    features = json.loads((result.study.parent / "objects.geojson").read_text("utf-8"))["features"]
    clearances = [(one["properties"]["object_id"], one["properties"]["clearance_m"]) for one in features]
    assert clearances == [("pier", None), ("old-1", 18), ("new-1", 40)]
    area_m2, _ = pyproj.Geod(ellps="WGS84").geometry_area_perimeter(shapely.geometry.shape(features[-1]["geometry"]))
    assert abs(area_m2) == pytest.approx(30 * 1114, rel=0.01)


@pytest.mark.parametrize(
    "words", ["Tugs", "Squat", "of a waypoint (hub)", "quiet: General cargo ship 25-50", "calc_area"]
)
def test_what_is_left_behind_is_listed_and_kept(result, words):
    assert words in " ".join(result.not_imported)
    assert words in (result.study.parent / "not_imported.txt").read_text("utf-8")


@pytest.mark.parametrize(
    ("declared", "encoding"), [("UTF-8", "utf-8-sig"), ("UTF-16", "utf-16"), ("windows-1252", "cp1252")]
)
def test_other_encodings_give_the_same_study(result, tmp_path, declared, encoding):
    other = imported(tmp_path, PROJECT.replace("UTF-8", declared), encoding)
    assert rows(other, "links", "link_id") == rows(result, "links", "link_id")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('freq="100"', 'freq="many"', "<category> '100-125': freq is 'many'"),
        ('freq="100"', 'freq="nan"', "which is no number"),
        ('freq="100"', 'freq="-1"', "must be at least 0"),
        ('latitude="59.9"', 'latitude="599"', "<waypoint> no. 2: latitude is 599"),
        ('latitude="59.9"', "", "latitude is missing"),
        ('latitude="59.9"', 'latitude="60"', "at the same place"),
        ('first_waypoint_guid="{W1}"', 'first_waypoint_guid="{W9}"', "<leg> 'Sør, ytre': first_waypoint_guid"),
        ('<waypoint guid="{W3}"', '<waypoint guid="{W2}"', "the same guid"),
        ('name="100-125"', 'name="big"', "no length class"),
        ('param_1="600"', 'param_1="-600"', "<mixed_dist_item> no. 2"),
        ("</legs>", "</leggs>", "damaged at <leggs>"),
        ("riskmodel", "kml", "not <riskmodel>"),
        ("<riskmodel", '<!DOCTYPE r [<!ENTITY a "b">]><riskmodel', "entities"),
    ],
)
def test_a_damaged_file_names_the_element_and_writes_nothing(tmp_path, old, new, message):
    with pytest.raises(InputError, match=re.escape(message)):
        imported(tmp_path, PROJECT.replace(old, new))
    assert not (tmp_path / "study").exists()


def test_any_spoilt_value_gives_a_message_or_a_study_that_loads(tmp_path):
    draw = random.Random(4)
    outcomes = set()
    for number, value in enumerate(draw.sample(list(re.finditer(r'(?<==")[^"]*', PROJECT)), 100)):
        text = PROJECT[: value.start()] + draw.choice(["", "0", "-3", "1e300", "=x"]) + PROJECT[value.end() :]
        try:
            study = imported(tmp_path / str(number), text).study
        except InputError:
            outcomes.add("refused")
        else:
            load_study(study)
            outcomes.add("loaded")
    assert outcomes == {"refused", "loaded"}


def test_a_file_over_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(document, "MAX_FILE_BYTES", 1000)
    with pytest.raises(InputError, match="over the limit"):
        imported(tmp_path)


def test_a_users_file_is_never_overwritten(tmp_path):
    (tmp_path / "study").mkdir()
    (tmp_path / "study" / "traffic.csv").write_text("mine")
    with pytest.raises(InputError, match=r"already holds traffic\.csv"):
        imported(tmp_path)
    assert [(path.name, path.read_text()) for path in (tmp_path / "study").iterdir()] == [("traffic.csv", "mine")]
