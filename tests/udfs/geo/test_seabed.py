import numpy as np
import pytest
import shapely
from shapely import LineString, Point, box

from searoom.udfs.geo.contours import contour_shoals
from searoom.udfs.geo.geodesy import Plane, distance_m
from searoom.udfs.geo.seabed import deepen_shoals, shallow_squares
from support.contact_case import table
from support.sea import Sea

SEA = Sea()
BAR = box(-2000, 0, 2000, 1000)
MANY_DRAUGHTS_M = np.arange(20, 160) / 10


def grid(depth_at):
    lon, lat = (axis.ravel() for axis in np.meshgrid(np.linspace(-0.08, 0.08, 90), np.linspace(-0.05, 0.05, 90)))
    lon, lat = SEA.lon + lon, SEA.lat + lat
    return {"lon": lon, "lat": lat, "depth_m": depth_at(distance_m(lon, lat, SEA.lon, SEA.lat))}


def contoured(nodes, draughts_m):
    ships, levels = {"draught_m": np.array(draughts_m)}, {"depth_m": np.array([0.0, 6, 12, 14])}
    return contour_shoals(nodes=nodes, levels=levels, ships=ships, guessed=ships, most_draughts=32)["shoals"]


def stopping_m2(shapes, draught_m, sea=SEA):
    found = [wkb for wkb, depth_m in zip(shapes["geometry"], shapes["depth_m"], strict=True) if depth_m < draught_m]
    return shapely.union_all(Plane(sea.lon, sea.lat).project(shapely.from_wkb(np.array(found, object)))).area


@pytest.mark.parametrize("draught_m", [3.3, 13.9, 15.2])
def test_a_ship_stops_at_the_contour_of_its_own_draught(draught_m):
    shoals = contoured(grid(lambda from_m: from_m / 250), [3.3, 13.9, 15.2])

    assert stopping_m2(shoals, draught_m) == pytest.approx(np.pi * (250 * draught_m) ** 2, rel=0.015)
    assert set(shoals["contour_m"]) == {6, 12, 14, 16}


@pytest.mark.parametrize("has_island", [False, True])
def test_a_bank_between_two_levels_stops_the_ships_that_are_deeper_and_only_those(has_island):
    nodes = grid(lambda from_m: np.select([from_m < 500 * has_island, from_m < 3000], [0, 12.2], 40))

    shoals = contoured(nodes, MANY_DRAUGHTS_M)

    assert stopping_m2(shoals, 12.2) < 1.2e6 * has_island + 1
    assert stopping_m2(shoals, 12.3) == pytest.approx(np.pi * 3000**2, rel=0.05)
    assert len(set(shoals["depth_m"])) < 40


def deepened(shape, depth_m=5.0, axes=(), sightings=(), sea=SEA):
    shoals = table([{"shape_no": 1, "depth_m": depth_m, "is_from_grid": False, "geometry": sea.wkb(shape)}])
    lanes = table(axes, **sea.ends((0, -5000), (0, 5000)), offset_m=0.0, draught_m=9.0)
    seen = table(sightings, lon=0.0, lat=0.0, witness_no=0, draught_m=9.0)
    return deepen_shoals(shoals=shoals, axes=lanes, sightings=seen, width_m=200, most_draughts=32)["shapes"]


def track(east_m, witness_no, sea=SEA, **more):
    return [sea.at(east_m, north_m) | {"witness_no": witness_no} | more for north_m in range(-480, 1500, 50)]


@pytest.mark.parametrize("sea", [SEA, Sea(180, -20, 30)])
def test_a_lanes_axis_cuts_a_channel_as_deep_as_its_ships(sea):
    shapes = deepened(BAR, axes=[{"offset_m": 700.0}], sea=sea)

    assert stopping_m2(shapes, 9, sea) == pytest.approx(3800 * 1000, rel=1e-4)
    assert stopping_m2(shapes, 9.1, sea) == pytest.approx(4000 * 1000, rel=1e-4)
    left, on_axis = Plane(sea.lon, sea.lat).project(
        [shapely.from_wkb(shapes["geometry"][0]), Point(sea.place(700, 500))]
    )
    assert left.distance(on_axis) == pytest.approx(100, abs=0.1)


@pytest.mark.parametrize(
    ("shape", "depth_m"),
    [(BAR, 0.0), (BAR, 9.0), (box(30, 0, 60, 1000), 5.0), (LineString([(-900, 0), (900, 0)]), 5.0)],
)
def test_land_deep_water_a_rock_beside_the_axis_and_a_stranding_line_stay(shape, depth_m):
    assert deepened(shape, depth_m, axes=[{}], sightings=track(0, 1) + track(0, 2))["shape_no"] == []


def test_two_witnesses_cut_a_channel_as_deep_as_the_lesser_and_one_cuts_none():
    shapes = deepened(BAR, sightings=track(510, 1, draught_m=14.0) + track(510, 2) + track(-1000, 3))

    assert 4e6 - stopping_m2(shapes, 9) == pytest.approx(200 * 1000, rel=0.15)
    assert stopping_m2(shapes, 9.1) == pytest.approx(4e6, rel=1e-4)


def test_the_squares_of_a_shoal_wrap_round_the_antimeridian():
    shoals = table([{"depth_m": 5.0, "geometry": Sea(180, 0.005).wkb(box(-100, -10, 100, 10))}])

    assert set(shallow_squares(shoals=shoals, side_deg=0.01)["squares"]["column_no"]) == {17_999, 18_000}


def test_shoals_far_apart_have_only_their_own_squares():
    banks = [shapely.box(lon + 0.002, lat + 0.002, lon + 0.004, lat + 0.004).wkb for lon, lat in ((3, 55), (110, -40))]

    found = shallow_squares(
        shoals={"depth_m": np.array([5.0, 7.0]), "geometry": np.array(banks, object)}, side_deg=0.01
    )

    assert sorted(found["squares"]["depth_m"]) == [5] * 4 + [7] * 4
