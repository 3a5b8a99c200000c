"""Harbours: found where ships lie moored, and laid over cells and lines. The limits are our assumptions."""

from typing import Annotated, Any

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import csr_array

from searoom.udfs.geo.cells import ROW_HEIGHT_DEG, cell_at, cell_box
from searoom.udfs.geo.geodesy import Plane, bearing_deg, distance_m, sail, wrapped_lon
from searoom.udfs.geo.nearest import point_tree
from searoom.udfs.geo.shapes import Blobs, plane_of, unwrapped
from searoom.udfs.registry import ModelInputError, scalar_udf, table_udf
from searoom.udfs.runtime.declarations import columns
from searoom.udfs.runtime.types import Floats, Record, Table

Moorings = Annotated[Table, columns("lon lat ship_days hours moored_ship_no is_in_area:flag")]
Outlines = Annotated[Table, columns("harbour_id:text geometry:shape")]
_ENDS = ("from_lon", "from_lat", "to_lon", "to_lat")
_CUT_ENDS = tuple(f"cut_{name}" for name in _ENDS)

BERTH_REACH_M = 500.0
LEAST_MOORINGS = 3
LEAST_TIME_SHARE = 0.05
"""So that a long record does not make a harbour of each bay in which a boat has lain."""
_MOST_CELLS = 100_000
_SHORTEST_CUT_M = 10.0


@table_udf(harbours={"geometry": "blob", "moored_h": "double"})
def find_harbours(
    *, moorings: Moorings, coast: Annotated[Table, columns("geometry:shape")], coast_m: float, observed_h: float
) -> Record:
    """The outline of the water within 500 m of the berths, with gaps of up to 1 km closed.

    A berth is a place at which ships lay at the coast, or said that they were moored. Within 500 m of it there must be
    three days of a ship at the coast, or three ships that said so, and a ship for a twentieth of the observed time.

    Args:
        moorings: The ships that lay fast at each place. `moored_ship_no` counts from 1, and is 0 for those that did
            not say that they were moored.
        coast: Lines, or land.
        coast_m: A place this near to it is at the coast. [m]
    """
    plane = Plane.around(moorings["lon"], moorings["lat"])
    places_m, place = np.unique(
        np.column_stack(plane.to_xy(moorings["lon"], moorings["lat"])), axis=0, return_inverse=True
    )
    points, is_at_coast = shapely.points(places_m), np.zeros(len(places_m), bool)
    land = shapely.get_parts(plane.project(shapely.from_wkb(coast["geometry"])))
    is_at_coast[shapely.STRtree(points).query(land, "dwithin", coast_m)[1]] = True
    says_so = moorings["moored_ship_no"] > 0
    counts = is_at_coast[place] | says_so
    hours = np.bincount(place, moorings["hours"] * counts)

    tree = point_tree(places_m)
    pairs = tree.sparse_distance_matrix(tree, BERTH_REACH_M, output_type="ndarray")
    near = csr_array((np.ones(len(pairs)), (pairs["i"], pairs["j"])))
    ships = csr_array((says_so.astype(float), (place, moorings["moored_ship_no"])))
    evidence = np.maximum(
        near @ np.bincount(place, moorings["ship_days"] * is_at_coast[place]), (near @ ships > 0).sum(axis=1)
    )
    is_berth = (hours > 0) & (evidence >= LEAST_MOORINGS) & (near @ hours >= LEAST_TIME_SHARE * observed_h)

    wide = shapely.union_all(shapely.buffer(points[is_berth], 2 * BERTH_REACH_M, quad_segs=8))
    parts = shapely.get_parts(shapely.buffer(wide, -BERTH_REACH_M))
    outlines = shapely.simplify(shapely.polygons(shapely.get_exterior_ring(parts[~shapely.is_empty(parts)])), 10)
    harbour, member = shapely.STRtree(points).query(outlines, "contains")
    is_kept = np.bincount(harbour, np.bincount(place, moorings["is_in_area"])[member], len(outlines)) > 0
    shapes = [unwrapped(shape, plane.centre_lon) for shape in plane.unproject(outlines[is_kept])]
    moored_h = np.bincount(harbour, hours[member], len(outlines))[is_kept]
    return {"harbours": {"geometry": [shape.wkb for shape in shapes], "moored_h": moored_h}}


@scalar_udf()
def shape_area_km2(geometry: Blobs) -> Floats:
    return np.array([shapely.area(plane_of(shape).project(shape)) / 1e6 for shape in shapely.from_wkb(geometry)])


@table_udf(cells={"cell_id": "bigint", "harbour_id": "varchar", "geometry": "blob"})
def harbour_cells(*, outlines: Outlines) -> Record:
    """Each cell that a harbour reaches into: the harbour with most of it, and the part that lies in any harbour."""
    found: dict[int, list[tuple[float, str, Any]]] = {}
    for name, whole in zip(outlines["harbour_id"], shapely.from_wkb(outlines["geometry"]), strict=True):
        for part in shapely.get_parts(whole):
            for cell_id, shape in _cut_into_cells(name, part):
                found.setdefault(cell_id, []).append((-shape.area, name, shape))
    return {
        "cells": {
            "cell_id": list(found),
            "harbour_id": [min(part[:2] for part in parts)[1] for parts in found.values()],
            "geometry": [shapely.union_all([part[2] for part in parts]).wkb for parts in found.values()],
        }
    }


def _cut_into_cells(name: str, polygon: Any) -> list[tuple[int, Any]]:
    polygon = unwrapped(polygon, 0)
    (west, south, east, north), step_deg = polygon.bounds, ROW_HEIGHT_DEG / 2
    if (east - west) * np.cos(np.radians(south)) * (north - south) > _MOST_CELLS * ROW_HEIGHT_DEG**2:
        raise ModelInputError(
            f"the harbour '{name}' spans over {_MOST_CELLS:,} km². Check its outline in the input harbours."
        )
    lon, lat = np.meshgrid(np.arange(west, east + step_deg, step_deg), np.arange(south, north + step_deg, step_deg))
    cell_ids = np.unique(cell_at(lon, lat))
    box = cell_box(cell_ids)
    turns_deg, cut = 360 * np.round((box["lon"] - west) / 360), np.empty(len(cell_ids), object)
    half_lon, half_lat = box["width_deg"] / 2, box["height_deg"] / 2
    squares = shapely.box(box["lon"] - half_lon, box["lat"] - half_lat, box["lon"] + half_lon, box["lat"] + half_lat)
    for turn_deg in np.unique(turns_deg):
        cut[turns_deg == turn_deg] = shapely.intersection(
            squares[turns_deg == turn_deg], unwrapped(polygon, west + turn_deg)
        )
    return [(int(cell_id), shape) for cell_id, shape in zip(cell_ids, cut, strict=True) if shape.area > 0]


@scalar_udf("boolean")
def cell_part_holds(geometry: Blobs, lon: Floats, lat: Floats) -> NDArray[np.bool_]:
    """Whether a position lies in a part of a cell. It is for many positions in few shapes, and null holds none."""
    numbers: dict[bytes | None, int] = {}
    rows = [numbers.setdefault(blob, len(numbers)) for blob in geometry]
    shapes = shapely.from_wkb(list(numbers))
    shapely.prepare(shapes)
    return shapely.intersects_xy(shapes[rows], wrapped_lon(lon, shapely.bounds(shapes)[rows, 0]), lat)


@table_udf(
    cuts={**dict.fromkeys((*_ENDS, *_CUT_ENDS, "share"), "double"), "is_in_harbour": "boolean", "is_last": "boolean"}
)
def cut_at_harbours(*, lines: Annotated[Table, columns(" ".join(_ENDS))], outlines: Outlines) -> Record:
    """The lines that enter a harbour, in parts that lie inside or outside, each with its `share` of the length."""
    shapes = shapely.from_wkb(outlines["geometry"])
    plane = plane_of(shapes)
    water = shapely.union_all(shapely.make_valid(plane.project(shapes)))
    ends_m = np.column_stack(
        [*plane.to_xy(lines["from_lon"], lines["from_lat"]), *plane.to_xy(lines["to_lon"], lines["to_lat"])]
    )
    flat, found = shapely.linestrings(ends_m.reshape(-1, 2, 2)), []
    shapely.prepare(water)
    for row in np.flatnonzero(shapely.intersects(water, flat) & (shapely.length(flat) > 0)):
        line = flat[row]
        crossings = shapely.points(shapely.get_coordinates(shapely.intersection(line, water)))
        bounds = [0.0]
        for share in np.sort(shapely.line_locate_point(line, crossings, normalized=True)):
            if min(share - bounds[-1], 1 - share) * line.length > _SHORTEST_CUT_M:
                bounds.append(share)
        for start, end in zip(bounds, [*bounds[1:], 1.0], strict=True):
            found.append((row, start, end, water.intersects(line.interpolate((start + end) / 2, normalized=True))))
    rows, starts, stops, is_inside = np.array(found, np.float64).reshape(-1, 4).T
    ends = [lines[name][rows.astype(np.int64)] for name in _ENDS]
    cut_ends = []
    for shares, own_share, own_end in ((starts, 0, ends[:2]), (stops, 1, ends[2:])):
        place = sail(ends[0], ends[1], bearing_deg(*ends), shares * distance_m(*ends))
        cut_ends += [
            np.where(shares == own_share, own, place[name]) for own, name in zip(own_end, ("lon", "lat"), strict=True)
        ]
    table = dict(zip((*_ENDS, *_CUT_ENDS), (*ends, *cut_ends), strict=True))
    return {"cuts": table | {"share": stops - starts, "is_in_harbour": is_inside > 0, "is_last": stops == 1}}
