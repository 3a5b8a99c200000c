"""A made-up day: a lane into a harbour, two farms, a crew boat, and ships that only look like one."""

import numpy as np
import pandas as pd
import pytest
import shapely

from searoom.flows.advice.last_run import LastRun
from searoom.flows.advice.tugs import _Run
from support.contact_case import westerlies
from support.sea import Sea
from support.studies import build_models, write_study, write_table

pytestmark = pytest.mark.slow

SEA = Sea()
ROW = [(-14_000, 800 * no) for no in range(5)]
TURBINES = {
    "Near": [(4000, 0), (4000, 800), (4000, 1600)],
    "Far": [(3000, 6000)],
    "Row": ROW,
    "Mole": [(-8000, 12_300)],
}
QUAY = (0, 12_000)
PARTS = ["frequency_per_year", "in_harbour_per_year", "service_craft_per_year"]


def voyage(mmsi, start_h, speed_kn, *steps, **static):
    """Each step is a place to sail to [m], or minutes to lie still."""
    times_s, places = [3600 * start_h], [complex(*steps[0])]
    for step in steps[1:]:
        places.append(complex(*step) if isinstance(step, tuple) else places[-1])
        times_s.append(times_s[-1] + (abs(places[-1] - places[-2]) / (speed_kn * 0.5144) or 60 * step))
    seen_s = np.arange(times_s[0], times_s[-1], 120)
    place = np.interp(seen_s, times_s, places)
    lon, lat = SEA.place(place.real, place.imag)
    time = pd.Timestamp("2024-03-01") + pd.to_timedelta(seen_s.round(), "s")
    return pd.DataFrame({"mmsi": mmsi, "time": time, "lon": lon, "lat": lat, **static})


def callers_in_the_west():
    port, idle, mole = (-24_000, 0), (-20_000, -3000), (-8000, 12_250)
    at = [(x - 40, y) for x, y in ROW]
    there_and_back = [port, (-15_000, 0), (-13_500, 40), port]
    return [
        voyage("tanker", 0, 8, port, at[0], 40, (-17_000, 0), at[1], 40, port, ship_type="tanker", length_m=200),
        voyage("installer", 5, 8, port, *(step for one in at for step in (one, 20)), ship_type="cargo", length_m=130),
        voyage("shuttle", 0, 10, *[(-16_000, 800), at[1], 20] * 4, port),
        voyage("ferry", 0, 10, *[(-8000, 10_000), mole, 20] * 2, (-8000, 9000), ship_type="passenger", length_m=30),
        voyage("idler", 0, 10, port, idle, 20, port, idle, 20, port),
        # Each sails in beside a turbine and back. Only the first is both fast on its way and slow there.
        voyage("dropper", 12, 22, *there_and_back[:2]),
        voyage("dropper", 12.23, 5, *there_and_back[1:3], there_and_back[1]),
        voyage("dropper", 12.56, 22, there_and_back[1], port),
        voyage("racer", 12, 22, port, (-11_000, 40), port),
        voyage("yacht", 12, 6, *there_and_back),
        # It slows there too, but sails on.
        voyage("slowing", 15, 22, *there_and_back[:2]),
        voyage("slowing", 15.23, 5, (-15_000, 0), (-12_000, 0)),
    ]


def reports():
    cargo, boat = {"ship_type": "cargo", "length_m": 180}, {"ship_type": "passenger", "length_m": 22}
    lane = [[(40 * (no % 5), -10_000), (40 * (no % 5), QUAY[1])][:: 1 if no % 2 else -1] for no in range(16)]
    calls = [(3960, 1600), 20, (3960, 800), 20, (3960, 0), 20]
    ships = [
        *(voyage(f"known {no}", no, 14 + no / 20, *lane[no], **cargo) for no in range(12)),
        *(voyage(f"unknown {no}", no, 14.2, *lane[no]) for no in range(12, 16)),
        *(voyage(f"moored {no}", 0, 3, (-300, 12_000), (100 * no, 12_100), 1200, **boat) for no in range(3)),
        voyage("crew", 2, 12, QUAY, (0, 4000), (2700, 6000), *calls, (9000, 0), **boat),
        voyage("nameless crew", 6, 12, (9000, 1600), *calls, (9000, 0)),
        voyage("coaster", 3, 10, (9000, -3000), (4060, 0), 90, (9000, 3000), ship_type="cargo", length_m=38),
        voyage("adrift", 4, 0.3, (4050, -400), (4050, 2000)),
        voyage("angler", 9, 8, (9000, 1600), *calls, (9000, 0), ship_type="fishing", length_m=12),
        voyage("waiting", 0, 1, (1500, 800), 900, status="at_anchor"),
        voyage("dinghy", 10, 14.2, *lane[0], station_type="Class B"),
    ]
    return pd.concat([*ships, *callers_in_the_west()])


def mixed_fleet():
    """Ships of 60 to 260 m that all sail alike. As many again, of the same sizes, tell nothing of themselves."""
    random, ships = np.random.default_rng(0), []
    for no, length_m in enumerate(np.linspace(60, 260, 100)):
        for name, static in (("told", {"ship_type": "cargo", "length_m": length_m}), ("untold", {})):
            way = (0, -10_000), (0, 10_000)
            ships.append(voyage(f"{name} {no}", random.uniform(0, 22), random.uniform(13.5, 14.5), *way, **static))
    return pd.concat(ships)


def wkt(shape):
    return shapely.from_wkb(SEA.wkb(shape)).wkt


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ships")
    tables = {
        "ais": reports(),
        "links": [{"link_id": "lane", **SEA.ends((0, -10_000), QUAY), "width_m": 1000}],
        "objects": [
            {"wind_farm_id": farm, "diameter_m": 8, **SEA.at(*place)} for farm in TURBINES for place in TURBINES[farm]
        ],
        "wind_rose": westerlies(),
        "coastline": [{"geometry": wkt(shapely.LineString([(-9000, 12_500), (9000, 12_500)]))}],
        "incidents": [{"year": 2020, "accident": "collision", **SEA.at(0, north_m)} for north_m in (0, 5000, 11_900)],
    }
    truth = [{"mmsi": f"unknown {no}", "length_m": 180} for no in range(12, 16)]
    wider = [*tables["objects"], {"wind_farm_id": "Row", "diameter_m": 8, **SEA.at(-20_000, -3040)}]
    bank = [{"shoal_id": "bank", "depth_m": 12, "geometry": wkt(shapely.box(1000, -6000, 3000, 6000))}]
    mixed = {"ais": write_table(folder / "mixed.csv", mixed_fleet()), "shoals": write_table(folder / "bank.csv", bank)}
    variants = [
        {"name": "mixed", "inputs": mixed},
        {"name": "wider", "inputs": {"objects": write_table(folder / "wider.csv", wider)}},
        {"name": "all count", "ais": {"service_distance_m": 0}},
        {"name": "fixed", "ais": {"unknown_length_m": 60}},
        {"name": "known", "inputs": {"ships": write_table(folder / "truth.csv", truth)}},
        {"name": "planned", "planned_farms": [{"wind_farm_id": "Near"}], "reroute": {"clearance_nm": 0.2}},
    ]
    study = write_study(folder, tables, variants=variants, contact={"resolution": 0.5}, uncertainty={"draws": 500})
    marts = "risk_summary link_risk wind_farm_risk object_risk shoal_risk contact_by_wind int_contact__by_energy"
    others = "sensitivity service_craft ship_sizes harbours incident_records int_traffic__ship_warnings variants"
    with build_models(study, *marts.split(), *others.split(), "incident_calibration") as connection:
        yield connection


@pytest.fixture(scope="module")
def totals(warehouse):
    return warehouse.sql("from marts.risk_summary").df().set_index(["variant", "subject", "hazard"]).sort_index()


def test_only_ships_that_call_at_a_built_farm_serve_it(warehouse, totals):
    found = warehouse.sql("select mmsi, reason from marts.service_craft where variant = 'base'").fetchall()

    assert dict(found) == {
        "crew": "calls_again",
        "nameless crew": "calls_again",
        "coaster": "stopped_once",
        "adrift": "stopped_once",
        "angler": "fishing_or_pleasure",
        "tanker": "merchant_ship",
        "installer": "calls_again",
        "shuttle": "one_berth",
        "ferry": "at_shore",
        "dropper": "turns_back",
    }
    assert (
        warehouse.sql("from marts.service_craft where variant = 'planned' and wind_farm_id = 'Near'").fetchall() == []
    )
    assert totals.service_craft_per_year["planned", "Near"].sum() == 0


def test_tugs_are_planned_for_the_contacts_that_the_run_counts(warehouse):
    run = _Run.read(LastRun(warehouse), "base")
    station = {"tug_id": "a", "speed_kn": 10.0, "extra_time_h": 0.0, "max_size_class": 8, "max_size_class_off_route": 8}
    rescues = run.rescues_with(run.tugs, pd.DataFrame([station | SEA.at(0, 0)]))

    assert run.frequency_with(run.tugs) == pytest.approx(run.frequency_per_year, rel=1e-6)
    assert run.traffic_factor * rescues.contacts.sum() == pytest.approx(run.frequency_per_year, rel=0.01)


def test_a_guessed_ship_rams_with_each_length_that_it_may_have_and_errs_no_more_often(warehouse):
    streams = warehouse.sql("""
        select variant, unnest(inputs.streams, max_depth := 2)
        from (select unnest(variants) as variant, inputs from intermediate.int_contact__ram_call)
    """).df()
    weights = dict(
        warehouse.sql(
            "select variant, sum(shoal_weight) from intermediate.int_contact__ram_weights group by 1"
        ).fetchall()
    )
    longest_m = streams.groupby("variant").length_m.max()

    assert streams.groupby("variant").shoal_weight.sum().to_dict() == pytest.approx(weights)
    assert longest_m["fixed"] == 200 < longest_m["base"] <= 400


@pytest.mark.parametrize("hazard", ["drift", "ram"])
def test_service_craft_stand_beside_their_own_farm_and_in_every_other_figure(totals, hazard):
    apart, together = totals.loc["base"], totals.frequency_per_year["all count"]
    own = apart.loc["Near", hazard]

    assert own.service_craft_per_year > 0.05 * own.frequency_per_year > 0
    assert own.frequency_per_year + own.service_craft_per_year == pytest.approx(together["Near", hazard], rel=0.02)
    assert apart.frequency_per_year["Far", hazard] == pytest.approx(together["Far", hazard], rel=0.02)
    assert apart.service_craft_per_year["Far", hazard] == 0
    assert apart.frequency_per_year["Whole study", "crossing"] == pytest.approx(together["Whole study", "crossing"])


def test_the_marts_agree_on_what_is_in_a_figure_and_what_is_beside_it(warehouse, totals):
    def total(mart, columns):
        return warehouse.sql(f"from {mart} where variant = 'base' and hazard = 'drift'").df()[columns].sum().tolist()

    expected = totals.loc[("base", "Whole study", "drift"), PARTS].tolist()
    for mart in ("link_risk", "object_risk", "wind_farm_risk"):
        assert total(f"marts.{mart}", PARTS) == pytest.approx(expected)
    for mart in ("marts.contact_by_wind", "intermediate.int_contact__by_energy"):
        assert total(mart, PARTS[:1]) == pytest.approx(expected[:1])


def test_a_ship_is_sized_as_those_that_sail_like_it_unless_its_transponder_or_the_study_says_otherwise(
    warehouse, totals
):
    lengths_m = dict(warehouse.sql("select mmsi, length_m from marts.ship_sizes").fetchall())
    fixed = (
        "select distinct length_m from intermediate.int_ais__ships where tracks_variant = 'fixed' and is_size_guessed"
    )
    head_on = totals.frequency_per_year[:, "Whole study", "head_on"]

    assert lengths_m["unknown 12"] == pytest.approx(180, rel=0.03)
    assert (lengths_m["dinghy"], lengths_m["adrift"]) == (20, 100)
    assert warehouse.sql(fixed).fetchall() == [(60,)]
    assert head_on["base"] == pytest.approx(head_on["known"], rel=0.03)
    assert head_on["fixed"] < 0.9 * head_on["known"]


def test_a_ship_of_unknown_type_drifts_as_the_ships_like_it_do_in_ballast_too(warehouse):
    per_hour = dict(
        warehouse.sql("""
            select ship_type, sum(contacts) / sum(hours)
            from (
                select variant, class_no, ship_type, sum(unscaled_hours_per_year) as hours
                from intermediate.int_traffic__streams where link_id = 'lane' and length_m > 170 group by all
            )
            inner join (
                select variant, class_no, sum(frequency_per_year) as contacts
                from intermediate.int_contact__by_class where hazard = 'drift' group by all
            ) using (variant, class_no)
            where variant = 'base' group by all
        """).fetchall()
    )

    assert per_hour["unknown"] == pytest.approx(per_hour["cargo"], rel=0.04)


@pytest.mark.parametrize("hazard", ["drift_grounding", "powered_grounding"])
def test_guessed_ships_ground_on_a_bank_that_only_their_deepest_touch(warehouse, hazard):
    query = """
        select ship_type, sum(frequency_per_year) from intermediate.int_contact__by_class
        inner join (select distinct variant, class_no, ship_type from intermediate.int_traffic__streams)
            using (variant, class_no)
        where variant = 'mixed' and hazard = ? group by all
    """
    per_year = dict(warehouse.execute(query, [hazard]).fetchall())

    assert per_year["unknown"] == pytest.approx(per_year["cargo"], rel=0.25)


def test_the_share_on_guessed_sizes_is_told_and_widens_the_range(warehouse, totals):
    swing = warehouse.sql("""
        from marts.sensitivity
        where variant = 'base' and subject = 'Near' and hazard = 'drift' and parameter = 'guessed_sizes'
    """).df()
    share = totals.guessed_share["base", "Near", "drift"]
    ((by_unknown_ships,),) = warehouse.sql("""
        select sum(frequency_per_year) filter (where ship_type = 'unknown') / sum(frequency_per_year)
        from marts.contact_by_ship where variant = 'base' and wind_farm_id = 'Near' and hazard = 'drift'
    """).fetchall()
    codes = warehouse.sql("select code from intermediate.int_traffic__ship_warnings").df().code

    assert 0 < share == pytest.approx(by_unknown_ships)
    assert swing.high_per_year[0] / swing.frequency_per_year[0] == pytest.approx(1 + share * (swing.high_factor[0] - 1))
    assert set(codes) == {"figures_rest_on_guesses", "service_craft_apart", "stopped_at_structure"}


def test_a_harbour_is_found_and_left_out_on_both_sides_of_the_calibration(warehouse, totals):
    (outline,) = shapely.from_wkb([bytes(one) for one in warehouse.sql("from marts.harbours").df().geometry])
    found = warehouse.sql("from marts.incident_calibration where accident = 'collision'").df().iloc[0]
    collisions = totals.loc["base", "Whole study"].drop(["all", "drift", "ram"])

    assert [outline.contains(shapely.Point(SEA.place(0, north_m))) for north_m in (11_400, 11_700)] == [False, True]
    assert warehouse.sql("select count(harbour_id) from marts.incident_records").fetchall() == [(1,)]
    assert (found.observed, found.in_harbour_per_year) == (2, pytest.approx(collisions.in_harbour_per_year.sum()))
    assert 0 < found.expected == pytest.approx(collisions.frequency_per_year.sum() - found.in_harbour_per_year)
    assert found.in_harbour_per_year > 0


def test_a_given_harbour_takes_its_share_of_a_link_and_changes_no_total(tmp_path):
    flow = {"link_id": "lane", "ship_type": "cargo", "size_class": 4, "ships_per_year": 1000, "speed_kn": 12}
    tables = {
        "links": [{"link_id": "lane", **SEA.ends((0, 0), (0, 40_000))}],
        "traffic": [flow | {"direction": way, "offset_mean_m": 0, "offset_sd_m": 50} for way in ("forward", "reverse")],
        # The ships of the harbour reach the first, and all others the second.
        "objects": [
            {"object_id": name, "diameter_m": 20, **SEA.at(1200, y)} for name, y in (("in", 35_000), ("out", 5000))
        ],
        "wind_rose": [{"direction_from_deg": 270, "sector_width_deg": 30, "beaufort": 8, "probability": 1}],
        "harbours": [{"name": "Port's", "geometry": wkt(shapely.box(-2000, 30_000, 2000, 50_000))}],
    }
    with build_models(write_study(tmp_path, tables), "link_risk", "object_risk", "harbours") as found:
        links = found.sql("from marts.link_risk").df().set_index("hazard")
        objects = found.sql("from marts.object_risk where hazard = 'drift'").df().set_index("object_id")
        harbours = found.sql("select harbour_id, origin, area_km2 from marts.harbours").fetchall()

    assert harbours == [("Port's", "given", pytest.approx(80, rel=1e-3))]
    assert links.in_harbour_per_year["head_on"] == pytest.approx(links.frequency_per_year["head_on"] / 4, rel=1e-3)
    assert list(objects.in_harbour_per_year / objects.frequency_per_year) == [1, 0]
    assert objects.frequency_per_year["in"] == pytest.approx(objects.frequency_per_year["out"], rel=0.02)
