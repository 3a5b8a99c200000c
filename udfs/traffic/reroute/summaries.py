"""What a reader is told of each detour: its ships, its miles, its lines, and what to check about it."""

from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from searoom.udfs.geo.geodesy import wrapped_lon
from searoom.udfs.runtime.types import Floats, Record, Table, Vectors
from searoom.udfs.traffic.network.gates import GATE_M
from searoom.udfs.traffic.reroute.lines import STARBOARD, as_line, length_m, lengths_along_m, unit
from searoom.udfs.traffic.reroute.obstacles import Waters, shapes_of
from searoom.udfs.traffic.reroute.passages import Detour, Passage
from searoom.udfs.traffic.reroute.routes import Route
from searoom.udfs.traffic.reroute.rules import Rules
from searoom.udfs.traffic.reroute.stretches import Stretches
from searoom.udfs.units import METRES_PER_NM

COLUMNS = {
    "link_ids": "varchar[]",
    "ship_type": "varchar",
    "wind_farm_ids": "varchar[]",
    "ships_per_year": "double",
    "length_before_m": "double",
    "length_m": "double",
    "extra_miles_per_year": "double",
    "squeeze": "double",
    "moved_end_m": "double",
    "is_left_as_it_was": "boolean",
    "leaves_area": "boolean",
    "leaves_fairway": "boolean",
    "geometry_before": "blob",
    "geometry": "blob",
    "band": "blob",
}
_SAMPLES = 200
_STRAYING_M = 500.0
"""A detour leaves an area or a fairway if this much more of it lies outside than did of today's line."""


def link_ids_of(route: Route, stretches: Stretches, segments: Any = slice(None)) -> list[str]:
    return list(dict.fromkeys(stretches.legs["link_id"][stretches.leg[route.stretches[segments]]]))


def farms_beside(points: Vectors, reach_m: float, waters: Waters) -> list[str]:
    """The planned farms within reach of a line, or else the nearest."""
    apart_m = shapely.distance(waters.outlines, as_line(points))
    return list(waters.farm_ids[apart_m <= max(reach_m, apart_m.min())])


class Summaries:
    def __init__(self, waters: Waters, rules: Rules, area: Table, fairways: Table) -> None:
        self.waters, self.rules, self.area = waters, rules, area
        shapes = shapely.get_parts(shapely.make_valid(shapes_of(fairways["geometry"])))
        self.fairways = shapely.union_all(shapes[shapely.get_dimensions(shapes) == 2])
        shapely.prepare(self.fairways)

    def of_route(self, detour: Detour, route: Route, stretches: Stretches) -> Record:
        old_m = np.clip(route.along_m, *detour.pins_m[[0, -1], 0])
        new_m, ships = detour.new_m(old_m), route.ships_per_year(stretches)
        return {
            **self._of(detour),
            "link_ids": link_ids_of(route, stretches, np.diff(old_m) > 0),
            "ships_per_year": np.average(ships, weights=np.diff(old_m)),
            "extra_miles_per_year": ships @ np.diff(new_m - old_m) / METRES_PER_NM,
            "band": self._in_degrees(_band(detour)),
        }

    def of_track(self, passage: Passage, detour: Detour | None, ship_type: str) -> Record:
        unmoved = Detour(passage, passage.points, np.column_stack([passage.along_m, passage.along_m]))
        return {**self._of(detour or unmoved), "ship_type": ship_type, "is_left_as_it_was": detour is None}

    def _of(self, detour: Detour) -> Record:
        passage, (start_m, end_m) = detour.passage, detour.pins_m[[0, -1], 0]
        before = passage.points[(start_m <= passage.along_m) & (passage.along_m <= end_m)]
        reach_m = self.rules.clearance_m + np.abs(passage.widest_m).max()
        old_m, new_m = self._outside_m(before), self._outside_m(detour.points)
        leaves_area, leaves_fairway = new_m - old_m > _STRAYING_M
        return {
            "link_ids": [],
            "ship_type": None,
            "wind_farm_ids": farms_beside(before, reach_m, self.waters),
            "ships_per_year": passage.ships_per_year,
            "length_before_m": end_m - start_m,
            "length_m": detour.pins_m[-1, 1],
            "extra_miles_per_year": passage.ships_per_year * (detour.pins_m[-1, 1] - end_m + start_m) / METRES_PER_NM,
            "squeeze": detour.squeezes.min(),
            "moved_end_m": detour.moved_end_m,
            "is_left_as_it_was": False,
            "leaves_area": leaves_area,
            # A route that only crosses a fairway, or is in none, leaves none.
            "leaves_fairway": leaves_fairway and old_m[1] < 0.75 * length_m(before),
            "geometry_before": self._in_degrees(as_line(before)),
            "geometry": self._in_degrees(as_line(detour.points)),
            "band": None,
        }

    def _outside_m(self, points: Vectors) -> Floats:
        """How much of a line lies outside the area, and how much outside all fairways."""
        along_m, area = lengths_along_m(points), self.area
        places = np.interp((np.arange(_SAMPLES) + 0.5) / _SAMPLES * along_m[-1], along_m, points)
        lon, lat = self.waters.plane.to_lon_lat(places.real, places.imag)
        is_outside = (lat[:, None] < area["south"]) | (lat[:, None] > area["north"])
        is_outside |= (lon[:, None] - area["west"]) % 360 > area["span_deg"]
        is_in_fairway = shapely.contains_xy(self.fairways, lon + np.array([[-360], [0], [360]]), lat).any(axis=0)
        return np.array([is_outside.any(axis=1).mean(), 1 - is_in_fairway.mean()]) * along_m[-1]

    def _in_degrees(self, shape: Any) -> bytes:
        """Longitudes run on across the antimeridian, so that a map draws the short way."""
        plane = self.waters.plane

        def unwrapped(x_m: Floats, y_m: Floats) -> tuple[Floats, Floats]:
            lon, lat = plane.to_lon_lat(x_m, y_m)
            return wrapped_lon(lon, plane.centre_lon), lat

        return shapely.transform(shapely.simplify(shape, 1.0), unwrapped, interleaved=False).wkb


def _edges_through_bends_m(passage: Passage) -> Floats:
    """The band's edges, with no dent at today's bends.

    Ships on the inside of a bend cut the corner, so the sections next to it lack them and are too narrow. The other leg
    covers that dent today, but it would show where the new way runs straight.
    """
    edges_m, middles_m = passage.edges_m.copy(), (passage.along_m[:-1] + passage.along_m[1:]) / 2
    for bend_m in passage.along_m[passage.bends[1:-1]]:
        first, after = np.searchsorted(middles_m, [bend_m - GATE_M, bend_m + GATE_M])
        if first > 0 and after < len(edges_m):
            port_m, starboard_m = passage.edges_m[[first - 1, after]].T
            edges_m[first:after, 0] = np.minimum(edges_m[first:after, 0], port_m.max())
            edges_m[first:after, 1] = np.maximum(edges_m[first:after, 1], starboard_m.min())
    return edges_m


def _band(detour: Detour) -> Any:
    passage = replace(detour.passage, edges_m=_edges_through_bends_m(detour.passage))
    places, _, edges_m = replace(detour, passage=passage).strips()
    across = STARBOARD * unit(np.diff(places))[:, None] * edges_m
    # The ends of each strip in turn, so that the wedges between two strips at a waypoint are filled too.
    rungs = np.stack([places[:-1, None] + across, places[1:, None] + across], axis=1).reshape(-1, 2)
    pieces = shapely.convex_hull(as_line(np.column_stack([rungs[:-1], rungs[1:]])))
    return shapely.union_all(shapely.buffer(pieces, 0.5, quad_segs=1))
