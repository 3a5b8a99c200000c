"""One study, whose variants are the same study in another guise."""

from itertools import pairwise

import pytest

from support.sea import Sea
from support.small_study import LINKS_M, tables
from support.studies import build_models, write_study, write_table

pytestmark = pytest.mark.slow

SPLIT_M = LINKS_M | {"main": ((0, -9000), (0, 2000)), "main 2": ((0, 2000), (0, 9000))}
CUTS_M = [-9000, -4100, -4050, -1500, 1200, 1260, 9000]
"""The crossing lies at -4000, and the farm from 1000 to 2400."""
CHOPPED_M = {"side": LINKS_M["side"]} | {f"main {at}": ((0, at), (0, to)) for at, to in pairwise(CUTS_M)}
GUISES = {
    "chopped": tables(links_m=CHOPPED_M),
    "doubled": tables(ships_per_year=8000),
    "rotated": tables(Sea(turn_deg=77)),
    "split": tables(links_m=SPLIT_M),
    "reordered": {name: rows[::-1] for name, rows in tables().items()},
    "at 70 north": tables(Sea(20, 70)),
    "across the antimeridian": tables(Sea(-179.99, 52.6)),
}


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    folder = tmp_path_factory.mktemp("invariances")
    variants = [
        {"name": name, "inputs": {key: write_table(folder / f"{name} {key}.csv", rows) for key, rows in guise.items()}}
        for name, guise in GUISES.items()
    ]
    variants.append({"name": "onto the farm", "move_links": {"main": {"starboard_m": 1500}}})
    study = write_study(folder, tables(), variants=variants)
    with build_models(study, "object_risk", "link_risk", "int_contact__warnings") as built:
        yield built


@pytest.fixture(scope="module")
def risk(warehouse):
    rows = warehouse.sql(
        "select variant, object_id, hazard, frequency_per_year from object_risk union all "
        "select variant, 'all', hazard, sum(frequency_per_year) from link_risk group by all"
    ).df()
    return rows.pivot(index=["object_id", "hazard"], columns="variant", values="frequency_per_year")


def test_the_base_case_has_every_kind_of_risk_to_compare(risk):
    assert (risk.base["all"][["drift", "ram", "head_on", "overtaking", "crossing"]] > 1e-4).all()


@pytest.mark.parametrize("guise", ["rotated", "split", "chopped", "at 70 north", "across the antimeridian"])
def test_the_risk_is_the_same(risk, guise):
    assert risk[guise].to_dict() == pytest.approx(risk.base.to_dict(), rel=0.01, abs=1e-9)


def test_the_order_of_the_rows_changes_nothing(risk):
    assert risk.reordered.to_dict() == pytest.approx(risk.base.to_dict(), rel=1e-12)


def test_twice_the_traffic_is_twice_the_contacts_and_four_times_the_collisions(risk):
    expected = {key: base * (2 if key[1] in ("drift", "ram") else 4) for key, base in risk.base.items()}

    assert risk.doubled.to_dict() == pytest.approx(expected, rel=1e-9)


def test_a_lane_that_is_moved_onto_the_farm_gets_a_warning(warehouse):
    query = "select variant from intermediate.int_contact__warnings where code = 'traffic_shifted'"
    variants = {variant for (variant,) in warehouse.sql(query).fetchall()}

    assert "onto the farm" in variants
    assert "base" not in variants
