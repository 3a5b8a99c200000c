"""What each released format stored must open whole. The archives are never written again."""

import tarfile
from pathlib import Path

import pytest

import searoom
from searoom.flows.run.output import FORMAT_VERSION

pytestmark = pytest.mark.slow

FIXTURES = Path(__file__).resolve().parent.parent / "fixtures"
DRIFT = "select frequency_per_year from marts.wind_farm_risk where hazard = 'drift'"


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_stored_study_opens_and_refreshes_with_its_history(version, tmp_path):
    with tarfile.open(FIXTURES / f"format-{version}.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    study = tmp_path / "study"

    (stored,) = searoom.sql(study, DRIFT).frequency_per_year
    (stored_run,) = searoom.sql(study, "select run_id from run_info").run_id
    (all_objects,) = searoom.sql(study, DRIFT.replace("wind_farm_risk", "link_risk")).sum()
    searoom.export(study, tmp_path / "tables")
    # The command reads private tables, which it must build again from the stored lake alone.
    away = (study / "traffic.csv").rename(tmp_path / "traffic.csv")
    without_a_tug = searoom.plan_tugs(study, grid_km=2).fleets.frequency_per_year[0]
    away.rename(study / "traffic.csv")
    refreshed = searoom.run(study)

    assert (tmp_path / "tables" / "object_risk.csv").read_text(encoding="utf-8-sig").count("\n") == 15
    assert stored > 0
    assert without_a_tug == pytest.approx(all_objects, rel=0.02)
    assert list(refreshed.sql(DRIFT).frequency_per_year) == pytest.approx([stored], rel=0.02)
    assert stored_run in set(refreshed.sql("select run_id from risk_history").run_id)
