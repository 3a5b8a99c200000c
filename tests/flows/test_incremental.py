"""After any sequence of changes, the marts are those of a run from scratch."""

import logging
import os
import random
import shutil
import time
from functools import cache, partial

import numpy as np
import pandas as pd
import pytest
import shapely

import searoom
from searoom.flows.example import chart
from searoom.flows.example.ais import DAYS, ais_day
from searoom.flows.lake.store import Lake
from support.contact_case import westerlies
from support.small_study import COARSE, marts_of, tables, write_small_study
from support.studies import write_study, write_table

pytestmark = pytest.mark.slow


FEEDS = ("base", "second", "third")
"""Each variant has a third of the ships as its own feed, so that one run takes a step of three sequences."""


def anchored_and_adrift():
    """For each feed a ship that swings at anchor all week, and one that drifts over every noon and midnight."""
    minutes = np.arange(0, len(DAYS) * 1440, 10)
    lon, lat = chart.objects().lon.min(), chart.objects().lat.max() + 0.03
    is_adrift = (minutes + 60) % 720 < 120
    swing = np.exp(1j * np.pi * np.cumsum(minutes % 370 < 30) / 3) * 0.003
    ships = {
        "at_anchor": (lon + swing.real, lat + swing.imag),
        "under_way": (lon + 0.1, lat + 0.004 * np.cumsum(np.where(is_adrift, 1, -0.2))),
    }
    static = {"ship_type": "tanker", "length_m": 180, "time": pd.Timestamp(DAYS[0]) + pd.to_timedelta(minutes, "min")}
    return [
        pd.DataFrame(static).assign(
            mmsi=211_000_011 + 3 * number + feed, lon=lon, lat=lat, status=status, heading_deg=180 - 90 * is_adrift
        )
        for number, (status, (lon, lat)) in enumerate(ships.items())
        for feed in range(len(FEEDS))
    ]


@cache
def reports_of(day):
    """The days of the files run from noon to noon, so that both tracks and days span two files."""
    reports = pd.concat([ais_day(one, interval_s=600).to_pandas() for one in DAYS[day : day + 2]])
    reports.loc[reports.mmsi % 5 == 0, ["ship_type", "length_m", "beam_m", "draught_m"]] = None
    reports = pd.concat([reports, *anchored_and_adrift()])
    hours = (reports.time - pd.Timestamp(DAYS[day])) / pd.Timedelta(hours=1)
    return reports[(hours >= 12) & (hours < 36)]


def write_day(study, feed, day, keep_share=1.0):
    own = reports_of(day)[reports_of(day).mmsi % len(FEEDS) == FEEDS.index(feed)]
    write_table(study / feed / f"{day}.csv", own.sample(frac=keep_share, random_state=1))


def shoal_on_a_lane():
    link = chart.links().iloc[0]
    middle = shapely.Point((link.from_lon + link.to_lon) / 2, (link.from_lat + link.to_lat) / 2)
    return [{"shoal_id": "bank", "depth_m": 3, "geometry": middle.buffer(0.015, quad_segs=1).wkt}]


def write_settings(study, ais_by_feed=None, more_variants=(), more_inputs=(), **settings):
    given = {"links": chart.links(), "objects": chart.objects()[::25], "wind_rose": westerlies()}
    given |= {"shoals": shoal_on_a_lane(), **dict(more_inputs)}
    ais = dict.fromkeys(FEEDS, {}) | (ais_by_feed or {})  # noqa: RUF024
    variants = [{"name": feed, "inputs": {"ais": f"{feed}/*.csv"}, "ais": ais[feed]} for feed in FEEDS[1:]]
    keys = {"inputs": {"ais": "base/*.csv"}, "ais": ais["base"], "variants": [*variants, *more_variants]}
    return write_study(study, given, **keys, **COARSE, **settings)


def rebuilt_models(study, caplog):
    caplog.clear()
    with caplog.at_level(logging.INFO, logger="searoom"):
        result = searoom.run(study)
    return result, {message.split()[1] for message in caplog.messages if message.startswith("Building ")}


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    folder = write_settings(tmp_path_factory.mktemp("incremental"))
    for feed in FEEDS:
        for day in (1, 3, 4):
            write_day(folder, feed, day)
    searoom.run(folder)
    return folder


@pytest.fixture
def study(first_run, tmp_path):
    return shutil.copytree(first_run, tmp_path / "study")


def test_with_nothing_changed_nothing_is_built(study, caplog):
    os.utime(study / "links.csv", (time.time() - 30,) * 2)

    result, models = rebuilt_models(study, caplog)

    assert (result.was_rebuilt, models) == (False, set())
    assert any("AIS feed is stale" in warning for warning in result.warnings)


def test_a_setting_rebuilds_only_what_depends_on_it_and_a_jump_is_flagged(study, caplog):
    write_settings(study, ram={"errors_per_nm": 0.1})

    result, models = rebuilt_models(study, caplog)

    assert "int_contact__ram_call" in models
    assert any(message.startswith("Testing the tables") for message in caplog.messages)
    assert not {"int_contact__drift_call", "int_ais__tracks", "int_traffic__flows", "node_risk"} & models
    assert any("has jumped" in warning for warning in result.warnings)
    history = result.sql("select distinct run_at, inputs_fingerprint, settings_fingerprint from risk_history")
    assert list(history.nunique()) == [2, 1, 2]


def test_a_ship_that_swings_at_anchor_shares_no_hours(first_run):
    swings = "select distinct mmsi from intermediate.int_anchor__swings"
    present = searoom.sql(first_run, "select distinct mmsi from intermediate.int_collision__presence")

    assert {"211000011", "211000012", "211000013"} <= set(searoom.sql(first_run, swings).mmsi) - set(present.mmsi)


def test_a_new_day_costs_that_day(study, monkeypatch):
    by_day = {
        "int_ais__tracks": "int_ais__days",
        "int_ais__pieces": "int_ais__assignment_days",
        "int_ais__steps": "int_ais__settled_days",
        "int_ais__passage_parts": "int_ais__section_days",
        "int_decision__ship_hours": "int_ais__settled_days",
        "int_collision__presence": "int_ais__settled_days",
        "int_encounters__spells": "int_encounters__days",
        "int_survey__spells": "int_survey__days",
        "int_structures__day_sightings": "int_structures__sighting_days",
    }
    batches = " union ".join(
        f"select '{model}' as model, days.day, batch_id, {'leg_no || sections::text' if 'parts' in model else 0} "
        f"as sections from intermediate.{model} inner join intermediate.{days} as days using (batch_id)"
        for model, days in by_day.items()
    )
    before = searoom.sql(study, batches)
    read, real_read = [], Lake.read
    monkeypatch.setattr(
        Lake, "read", lambda lake, source, stamp: (read.append(source.label), real_read(lake, source, stamp))
    )
    write_day(study, "base", 5)

    after = searoom.run(study).sql(batches)

    assert read == ["base/5.csv"]
    # A leg whose sections the new day has moved is summed again.
    after = after[after.sections.isin(before.sections)]
    new_days = after[~after.batch_id.isin(before.batch_id)].groupby("model").day.agg(lambda days: set(days.dt.date))
    assert new_days.to_dict() == {model: set(DAYS[5:7]) for model in by_day}


def test_an_input_that_comes_and_goes_leaves_no_row_behind(small_run, tmp_path):
    study = shutil.copytree(small_run.output.parent, tmp_path / "study")
    tide = [
        {"tide": name, "step": step, "u_east_m_s": 0.5, "v_north_m_s": 0}
        for name in ("spring", "neap")
        for step in range(1, 14)
    ]
    without_wind = {name: rows for name, rows in tables().items() if name != "wind_rose"}

    changed = searoom.run(write_study(study, without_wind | {"tide": tide}, **COARSE))
    counts = [len(changed.sql(f"from {mart}")) for mart in ("tide_table", "wind_rose", "contact_by_wind")]
    searoom.run(write_small_study(study))

    assert counts == [26, 0, 0]
    again = marts_of(study / "output")
    for name, frame in marts_of(small_run.output).items():
        pd.testing.assert_frame_equal(again[name], frame, rtol=1e-6, atol=1e-15, obj=name)


def drawn_changes(study, feed, ais_by_feed, draw):
    """Days that come late, are corrected, removed or sent twice, and a setting, in a random order."""
    corrected, removed, repeated = draw.sample([1, 3, 4], 3)
    changes = [
        *(partial(write_day, study, feed, day) for day in draw.sample([0, 2, 5], 2)),
        partial(write_day, study, feed, corrected, keep_share=draw.uniform(0.5, 0.9)),
        (study / feed / f"{removed}.csv").unlink,
        partial(write_table, study / feed / "again.csv", pd.read_csv(study / feed / f"{repeated}.csv")[:200]),
        partial(ais_by_feed.update, {feed: {"sample_share": 0.5} if feed == "base" else {"max_gap_min": 15}}),
    ]
    return draw.sample(changes, len(changes))


def test_late_corrected_and_removed_files_give_the_marts_of_a_fresh_run(study, tmp_path, monkeypatch):
    ais_by_feed = {}
    sequences = [drawn_changes(study, feed, ais_by_feed, random.Random(seed)) for seed, feed in enumerate(FEEDS)]
    # Ships of no known size come to show a depth, also on the days whose files stay as they were.
    unknown = {mmsi for day in range(6) for mmsi in reports_of(day).mmsi.unique() if mmsi % 10 == 0}
    register = {"ships": [{"mmsi": mmsi, "ship_type": "tanker", "length_m": 330, "draught_m": 21} for mmsi in unknown]}
    variant = {"name": "v", "ais": {"max_gap_min": 15}}
    for steps, more in ((slice(3), ()), (slice(3, None), ([variant], register))):
        for sequence in sequences:
            for change in sequence[steps]:
                change()
        searoom.run(write_settings(study, ais_by_feed, *more))

    # The fresh run also cleans each day in parts, as it would a day too busy for the memory.
    monkeypatch.setenv("SEAROOM_ROWS_PER_ROUND", "400")
    searoom.run(study, tmp_path / "fresh")

    stepwise, fresh = marts_of(study / "output"), marts_of(tmp_path / "fresh")
    assert fresh["ship_sizes"].is_size_guessed.any()
    assert set(FEEDS) <= set(fresh["ships_at_anchor"].variant) and len(fresh["drift_events"]) > 3
    assert fresh["object_risk"].groupby("variant").frequency_per_year.sum()[list(FEEDS)].min() > 0
    assert stepwise.keys() == fresh.keys()
    for name, frame in fresh.items():
        pd.testing.assert_frame_equal(stepwise[name], frame, rtol=1e-6, atol=1e-15, obj=name)
    deepest = "select * from intermediate.int_structures__sightings order by all"
    sightings = [searoom.sql(study, deepest, out=output) for output in (study / "output", tmp_path / "fresh")]
    assert sightings[1].draught_m.max() == 21
    pd.testing.assert_frame_equal(*sightings)
    files = [len(list((output / "lake" / "ais").iterdir())) for output in (study / "output", tmp_path / "fresh")]
    assert files[0] == files[1]
