import numpy as np
import pytest
import shapely

from searoom.udfs.geo.contours import contour_shoals
from searoom.udfs.geo.geodesy import Plane, distance_m
from searoom.udfs.geo.shapes import shape_around, shape_centre, shape_holds
from searoom.udfs.registry import ModelInputError
from searoom.udfs.traffic.detours import find_detour
from support.contact_case import table
from support.sea import Sea


def test_a_known_distance_with_longitude_first():
    # Flinders Peak to Buninyong, the worked example of the Geocentric Datum of Australia's technical manual.
    assert distance_m(144.42486789, -37.95103342, 143.92649554, -37.65282114) == pytest.approx(54_972.271, abs=0.01)


def test_north_in_the_plane_turns_with_the_meridians():
    assert np.degrees(Plane(20, 70).north_rad(22, 70)) == pytest.approx(-2 * np.sin(np.radians(70)), rel=1e-3)


def test_a_farm_across_the_antimeridian_stays_small():
    sea = Sea(180, 40)
    corners = [sea.wkb(shapely.Point(east_m, north_m)) for east_m in (-900, 900) for north_m in (-900, 900)]

    outline = shape_around(np.array([corners], object), np.array([5.0]))

    centre = shape_centre(outline)
    assert distance_m(centre["lon"], centre["lat"], 180, 40) < 1
    assert list(shape_holds(outline.repeat(3), np.array([179.995, -179.995, 0]), np.full(3, 40))) == [True, True, False]


def contoured(nodes, levels_m):
    ships = {"draught_m": np.empty(0)}
    return contour_shoals(nodes=nodes, levels={"depth_m": levels_m}, ships=ships, guessed=ships, most_draughts=32)[
        "shoals"
    ]


@pytest.mark.parametrize("sea", [Sea(), Sea(180, -20)])
@pytest.mark.parametrize("is_grid", [True, False])
def test_the_contours_of_a_cone_are_circles(sea, is_grid):
    lon, lat = (axis.ravel() for axis in np.meshgrid(np.linspace(-0.08, 0.08, 90), np.linspace(-0.05, 0.05, 90)))
    jitter = 0 if is_grid else np.random.default_rng(1).normal(0, 2e-4, len(lon))
    lon, lat = (sea.lon + lon + jitter + 180) % 360 - 180, sea.lat + lat - jitter
    depth_m = distance_m(lon, lat, sea.lon, sea.lat) / 400

    shoals = contoured({"lon": lon, "lat": lat, "depth_m": depth_m}, [5.0, 10.0])

    assert sorted(shoals["area_m2"]) == pytest.approx(np.pi * np.array([2000, 4000]) ** 2, rel=0.01)


def test_blank_nodes_of_a_grid_are_land():
    lon, lat = (axis.ravel() for axis in np.meshgrid(np.linspace(5, 5.1, 21), np.linspace(60, 60.1, 21)))
    is_sea = np.hypot(lon - 5.05, lat - 60.05) > 0.02
    nodes = {"lon": lon[is_sea], "lat": lat[is_sea], "depth_m": np.full(is_sea.sum(), 80.0)}

    (island,) = contoured(nodes, [0.0])["geometry"]

    assert shapely.from_wkb(island).contains(shapely.Point(5.05, 60.05))


def detour(via):
    sea = Sea()
    ways = {"a": ((0, 0), (0, 9000)), "b": ((0, 0), (4000, 4000)), "c": ((0, 9000), (4000, 4000))}
    ways |= {"far": ((9000, 9000), (9000, 0))}
    legs = [{"link_id": name, **sea.ends(*ends), "is_closed": name == "a"} for name, ends in ways.items()]
    links = find_detour(variant="v", closed_link_id="a", via=via, legs=table(legs, length_m=1.0), tolerance_m=1)[
        "links"
    ]
    return dict(zip(links["link_id"], links["is_same_way"], strict=True))


def test_a_detour_sails_each_link_the_right_way():
    assert detour([]) == detour(["c", "b"]) == {"b": True, "c": False}
    assert detour(["far"]) == {"far": False}


@pytest.mark.parametrize(("via", "told"), [(["a"], "closed link"), (["b", "far"], "do not follow on")])
def test_a_detour_that_is_no_way_is_refused(via, told):
    with pytest.raises(ModelInputError, match=told):
        detour(via)
