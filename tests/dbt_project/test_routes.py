"""The example study: its true traffic comes back from AIS, and links found in that AIS do as well as the true ones."""

import re
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import tomli_w

from searoom.flows.example import ais
from searoom.flows.example.files import write_example
from searoom.flows.example.traffic import true_traffic
from searoom.flows.run.output import RunFolder
from searoom.flows.warehouse.links_file import write_found_links
from support.studies import build_models

pytestmark = pytest.mark.slow

FLOWS = "select * exclude (variant, flow_id, pooled_flow_id, origin) from marts.link_traffic where variant = ?"
LANES = """
    select link_id, direction, ship_type, size_class, speed_kn, offset_mean_m, offset_sd_m,
        sum(ships_per_year) as ships_per_year
    from marts.link_traffic where variant = ? group by all
"""
CLASS = ["link_id", "direction", "ship_type", "size_class"]


def rewrite(folder, name, inputs, variants=()):
    study = tomllib.loads((folder / "study.toml").read_text())
    kept = {key: study["inputs"][key] for key in ("ais", "ships", "objects", "wind_farms", "hindcast", "currents")}
    path = folder / f"{name}.toml"
    path.write_text(tomli_w.dumps({"name": name, "area": study["area"], "inputs": kept | inputs, "variants": variants}))
    return path


def run_folder(warehouse):
    ((path,),) = warehouse.sql("select path from duckdb_databases() where database_name = 'warehouse'").fetchall()
    return RunFolder(Path(path).parent)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_example(tmp_path_factory.mktemp("example"))


@pytest.fixture(scope="module")
def warehouse(folder):
    variants = [
        {"name": "true", "inputs": {"links": "links.csv"}},
        {"name": "sampled", "routes": {"max_segments": 5000}},
        {"name": "no lanes", "routes": {"min_passages": 1e6}, "inputs": {"objects": []}},
    ]
    study = rewrite(folder, "found", {}, variants)
    with build_models(study, "wind_farm_risk", "link_traffic", "int_routes__warnings") as connection:
        yield connection


def test_the_true_traffic_comes_back_lane_by_lane(warehouse):
    found = warehouse.execute(LANES, ["true"]).df().query("ships_per_year > 100")
    found, true = (flows.sort_values([*CLASS, "offset_mean_m"], ignore_index=True) for flows in (found, true_traffic()))
    # Northbound coasters keep two lanes, on each of the three links of the main route.
    assert found[CLASS].to_numpy().tolist() == true[CLASS].to_numpy().tolist()
    assert found.duplicated(CLASS).sum() == 3
    # A ship on the inside of a bend sails less than the link's length.
    np.testing.assert_allclose(found.ships_per_year, true.ships_per_year, rtol=0.05)
    np.testing.assert_allclose(found.speed_kn, true.speed_kn, atol=0.4)
    error_m = true.offset_sd_m / np.sqrt(true.ships_per_year / 365.25 * len(ais.DAYS))
    assert (np.abs(found.offset_mean_m - true.offset_mean_m) < 3.5 * error_m).all()
    assert (np.abs(found.offset_sd_m - true.offset_sd_m) < 3.5 * error_m).all()


@pytest.mark.parametrize("variant", ["base", "sampled"])
def test_found_links_give_the_farms_the_risk_that_the_true_links_give(warehouse, variant):
    risk = warehouse.sql("from marts.wind_farm_risk").df()
    risk = risk.pivot(index=["wind_farm_id", "hazard"], columns="variant", values="frequency_per_year")
    assert len(risk) >= 4 and (risk["true"] > 0).all()
    np.testing.assert_allclose(risk[variant], risk["true"], rtol=0.15)


def test_the_run_says_what_it_found(warehouse):
    said = {row[0]: row[1:] for row in warehouse.sql("from intermediate.int_routes__warnings").fetchall()}
    assert {variant: code for variant, (code, _) in said.items()} == {
        "base": "links_found",
        "sampled": "links_found",
        "no lanes": "no_links_found",
    }
    assert re.search(r"5 were found .* (99|100) % of the miles .* links\.csv", said["base"][1])


def test_the_links_file_feeds_back_with_the_same_traffic(warehouse, folder):
    run = run_folder(warehouse)
    write_found_links(run)
    study = rewrite(folder, "fed back", {"links": str(run.folder / "links.csv")})
    with build_models(study, "link_traffic", out=folder / "fed back") as again:
        flows = [
            one.execute(FLOWS, ["base"]).df().sort_values([*CLASS, "offset_mean_m", "draught_m"], ignore_index=True)
            for one in (warehouse, again)
        ]
        write_found_links(run_folder(again))
        assert not (run_folder(again).folder / "links.csv").exists()
    assert flows[0].link_id.nunique() == 5
    pd.testing.assert_frame_equal(*flows, rtol=1e-9)
