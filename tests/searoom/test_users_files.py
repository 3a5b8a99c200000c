"""No command replaces a file that Searoom did not write, or one that has been edited since."""

import shutil

import pytest

from searoom import InputError, forecast_drift, plan_tugs
from searoom.flows.run import cache
from searoom.flows.run.single_files import holds_early, require_replaceable, write_with_receipt

ADRIFT = {"lon": 3, "lat": 55, "length_m": 100, "beam_m": 15, "draught_m": 6, "height_m": 15, "hours": 1, "count": 8}


def test_docs_leave_the_users_page(typed, small_run, tmp_path):
    shutil.copytree(small_run.output, tmp_path, dirs_exist_ok=True)
    (tmp_path / "docs.html").write_text("mine")

    status, said = typed("docs", ".", "--out", tmp_path, "--no-browser")

    assert (tmp_path / "docs.html").read_text()[:20] == "mine"
    assert (status, "docs.html was not written by Searoom" in said) == (2, True)


def test_a_plan_leaves_the_users_tugs(tmp_path):
    (tmp_path / "planned_tugs.csv").write_text("tug_id,lon,lat\n")

    with pytest.raises(InputError, match=r"planned_tugs\.csv was not written by Searoom.*--write"):
        plan_tugs(".", tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["map_path", "geojson_path"])
def test_a_forecast_replaces_only_an_earlier_one(tmp_path, name):
    paths = {"map_path": tmp_path / "drift.html", "geojson_path": tmp_path / "drift.geojson"}
    for speed_m_s in (10, 20):
        found = forecast_drift(**ADRIFT, wind_speed_m_s=speed_m_s, wind_from_deg=0, current_speed_m_s=0)
        found.save(**paths)
    assert paths["map_path"].read_text(encoding="utf-8") == found.html

    for mine in (paths[name].read_bytes() + b" ", b"mine"):
        paths[name].write_bytes(mine)
        with pytest.raises(InputError, match="left as it is"):
            found.save(**paths)
        assert paths[name].read_bytes() == mine


def test_without_its_receipt_a_file_is_known_by_its_look(tmp_path, monkeypatch):
    write_with_receipt(page := tmp_path / "page.html", "our mark")
    page.write_text("our mark, as another release wrote it")
    with pytest.raises(InputError, match="has been changed"):
        require_replaceable(page, holds_early("our mark"), "")
    monkeypatch.setattr(cache, "cache_folder", lambda: tmp_path / "cleared")

    require_replaceable(page, holds_early("our mark"), "")
    with pytest.raises(InputError, match="not written by Searoom"):
        require_replaceable(page, holds_early("another mark"), "")
