"""The kernel's sieves and its walks, against geometry and simulations that use none of it."""

import numpy as np
import pytest
import shapely
from shapely import box

from searoom.udfs.trajectory.engine.outlines import lay_outlines
from searoom.udfs.trajectory.engine.runs import make_rules, make_runs, place, simulate
from searoom.udfs.trajectory.engine.walk import X, Y
from searoom.udfs.trajectory.scenario_forcing import uniform_field
from searoom.udfs.trajectory.surroundings import Surroundings
from searoom.udfs.trajectory.tables import OBJECTS
from searoom.udfs.trajectory.threat import threat_tables
from support.drifting import OPEN_SEA, PLANE, SHIP, SPEED_M_S, WEST_WIND, cycle, entered, farm, line, position, table


def star(random, corners):
    turns = np.linspace(0, 2 * np.pi, corners, endpoint=False)
    tips = complex(*random.uniform([2, -4], [9, 4])) + random.uniform(1, 3, corners) * np.exp(1j * turns)
    return shapely.Polygon(np.column_stack([tips.real, tips.imag]))


@pytest.mark.parametrize(("ships", "step_s"), [(1, 600), (17, 60), (64, 3600), (150, 600), (256, 300)])
@pytest.mark.parametrize("keeps_events", [False, True])
def test_every_ship_enters_in_the_hour_in_which_its_path_first_touches_a_farm(ships, step_s, keeps_events):
    random = np.random.default_rng(ships)
    sliver, ring = box(3, -50, 3.02, 50), box(-9, -9, 9, 9).difference(box(-2, -2, 2, 2))
    apart = shapely.MultiPolygon([box(5, 1, 5.3, 1.3), box(60, 60, 61, 61)])
    shapes = [star(random, 5), star(random, 16), star(random, 300), sliver, ring, apart, box(-1, -1, 1, 1)]
    around = Surroundings(table(*(farm(one, str(no)) for no, one in enumerate(shapes))), OPEN_SEA.surroundings.lines)
    settings = OPEN_SEA.model.with_settings(step_s=step_s).trajectory
    rules = make_rules(settings, 6, keeps_events=keeps_events, follows_all=True)
    runs = make_runs(place(PLANE, 3.0, 53.0), SHIP, key=ships, count=ships, side=1)
    eastward = uniform_field(np.full((1, 1, 1), 0.25 * step_s + 0j))

    outcome = simulate(runs, rules, eastward, eastward, around.targets_near(PLANE, np.zeros(1, complex), 9e4, 0, 10))

    paths_m = outcome.last_paths_m[:, [X, Y], :ships].transpose(2, 0, 1)
    so_far = [shapely.linestrings(paths_m[:, : hour * rules.steps_per_hour + 1]) for hour in range(1, 7)]
    outlines = shapely.simplify(PLANE.project(around.outlines), 5)
    shapely.prepare(outlines)
    has_entered = shapely.intersects(outlines[:, None, None], np.array(so_far))
    assert has_entered[:-1].any()
    assert outcome.probability[0, :-1] == pytest.approx(has_entered.mean(axis=2), abs=1e-9)


@pytest.mark.parametrize("shore_km", [3.9, 4.0, 4.3, 7.0])
def test_a_count_is_that_of_the_listed_entries_where_a_shore_cuts_through_the_farm(shore_km):
    shore = line("shore", shapely.LineString([(shore_km, -50), (shore_km, 50)]))
    around = Surroundings(table(farm(shapely.Polygon([(1, -9), (12, -9), (12, 9), (7, 9)]))), table(shore))
    targets = around.targets_near(PLANE, np.zeros(1, complex), 9e4, 0, 10)
    runs = make_runs(place(PLANE, 3.0, 53.0), SHIP, key=np.arange(20), count=150, side=1, weight=1 / 20)
    eastward = uniform_field(np.full((1, 1, 1), 150 + 0j))
    counted, listed = (
        simulate(runs, make_rules(OPEN_SEA.model.trajectory, 8, keeps_events=keeps), eastward, eastward, targets)
        for keeps in (False, True)
    )

    entries = listed.events[listed.events["target"] == 0]
    by_hour = [np.sum(entries["steps"] < 6 * hour) / 3000 for hour in range(1, 9)]
    assert by_hour[-1] > 0.2
    assert counted.probability[0, 0] == pytest.approx(by_hour, abs=1e-9)


@pytest.mark.parametrize("corners", [4, 9, 200])
def test_a_cell_is_as_clear_of_the_outline_and_as_far_inside_as_its_table_says(corners):
    random = np.random.default_rng(corners)
    shape = shapely.transform(star(random, corners), lambda km: km * 1000)
    shape = shape.difference(shape.centroid.buffer(500, quad_segs=2))
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shape)]
    ends_m = np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
    outlines = lay_outlines(ends_m, np.zeros(len(ends_m), int))
    (laid,), cells = outlines.farms, random.choice(len(outlines.clearances), 3000)
    row, column = np.divmod(cells, laid["columns"])
    x_m, y_m = np.array([column, column + 1, row, row + 1]).reshape(2, 2, -1) / laid["cells_per_m"]
    x_m, y_m = x_m + laid["west_m"], y_m + laid["south_m"]
    squares, said = shapely.box(x_m[0], y_m[0], x_m[1], y_m[1]), outlines.clearances[cells]

    apart, is_inside = shapely.distance(squares, shape.boundary) * laid["cells_per_m"], shapely.contains(shape, squares)
    assert np.all(np.sqrt(np.maximum(said, 0)) <= apart)
    assert is_inside[said < 0].all()
    assert ((said < 0) == is_inside)[apart > 2].all()
    assert np.all(np.sqrt(said[said >= 0]) > apart[said >= 0] - 2)


@pytest.mark.parametrize("step_s", [60, 600, 3600])
def test_ships_that_are_passed_over_as_far_from_every_object_would_have_met_none(step_s):
    random, around = np.random.default_rng(step_s), OPEN_SEA.surroundings
    places = [position(*km) for km in random.uniform(-6, 6, (6, 2))]
    blank = dict.fromkeys(OBJECTS.names, np.nan) | {"geometry": None, "wind_farm_id": None, "diameter_m": 300.0}
    objects = table(*(blank | {"object_id": str(no), **one} for no, one in enumerate(places)))
    targets = Surroundings(table(farm(box(50, 0, 51, 1))), around.lines, objects)
    targets = targets.targets_near(PLANE, np.zeros(1, complex), 9e4, 0, 10)
    rules = make_rules(OPEN_SEA.model.with_settings(step_s=step_s).trajectory, 8, max_contacts=1, keeps_events=True)
    runs = make_runs(
        place(PLANE, 3.0, 53.0), SHIP, key=np.arange(5000), count=1, side=1, leeway_row=np.arange(5000) % 50
    )
    still = uniform_field(np.zeros((1, 1, 1), complex))
    leeway = uniform_field(random.normal(0, 0.2 * step_s, (50, 1, 2)).view(complex))

    # With a long object, no ship is passed over.
    sieved, whole = (
        simulate(runs, rules, still, leeway, targets._replace(has_long_objects=is_so)).events for is_so in (False, True)
    )
    assert len(whole) > 50
    assert sieved.tolist() == whole.tolist()


def test_ships_in_the_currents_of_several_stations_match_a_finer_brute_force_simulation():
    """The ships straddle the borders between three stations, whose currents differ by 0.8 m/s."""
    flows_m_s, target = np.array([0.4j, -0.4j, 0.2 + 0.3j]), box(9, 0, 12, 30)
    stations = [row for no, flow in enumerate(flows_m_s) for row in cycle(str(no), 4 * no, flow)]
    random, places_m = np.random.default_rng(2), [np.zeros(10_000, complex)]
    for _ in range(6 * 60):
        flow_m_s = flows_m_s[np.digitize(places_m[-1].real, [2000, 6000])]
        walk_m = np.sqrt(200 * 60) * random.standard_normal(20_000).view(complex)
        places_m.append(places_m[-1] + (SPEED_M_S + flow_m_s) * 60 + walk_m)
    corners_km = np.transpose(places_m[::10]) / 1000
    expected = shapely.intersects(target, shapely.linestrings(corners_km.real, corners_km.imag)).mean()

    found = entered([farm(target)], cycles=stations, hours=6, count=20_000)[0, -1]

    assert 0.2 < expected < 0.8
    assert found == pytest.approx(expected, abs=0.015)


def test_a_start_gets_the_same_figures_alone_and_among_others():
    starts = table(*({"start_id": f"{no:03}", **position(no / 20, 0)} for no in range(100)))
    tide = np.cos(2 * np.pi * np.arange(13) / 13)
    station = {"station_id": "w", **position(0, 0), "probability": 0.5}
    sea = {
        "ships": table({"ship_id": "ship", **SHIP}),
        "surroundings": Surroundings(table(farm(box(8, -1, 9, 1))), OPEN_SEA.surroundings.lines),
        "scenarios": table(station | WEST_WIND, station | WEST_WIND | {"wind_from_deg": 250.0}),
        "cycles": table(*cycle("a", 0, tide), *cycle("b", 5, 1j * tide)),
        "model": OPEN_SEA.model.with_settings(count=40),
    }
    together = threat_tables(starts, **sea)
    for row in (1, 50, 99):
        alone = threat_tables({name: column[[row]] for name, column in starts.items()}, **sea)
        for name in ("probabilities", "conditions"):
            is_own = together[name]["start_id"] == starts["start_id"][row]
            assert is_own.any()
            assert {key: list(column[is_own]) for key, column in together[name].items()} == {
                key: list(column) for key, column in alone[name].items()
            }
