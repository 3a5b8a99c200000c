"""What a detour keeps off: farms, land, shallows and the rest, each with its margin."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from searoom.udfs.geo.geodesy import Plane, wrapped_lon
from searoom.udfs.geo.shapes import plane_of
from searoom.udfs.registry import ModelInputError
from searoom.udfs.runtime.types import Floats, Ints, Table
from searoom.udfs.traffic.network.legs import Flags
from searoom.udfs.traffic.reroute.rules import Rules
from searoom.udfs.units import METRES_PER_NM

_ARC_STEPS = 16
ARC_STRETCH = 1 / np.cos(1.5 * np.pi / 4 / _ARC_STEPS)
"""Puts the chords of an arc outside its circle. GEOS makes a chord up to one and a half steps long."""
_SEARCH_M = 15 * METRES_PER_NM
"""A way is looked for up to this far beyond the lead."""
_FURTHEST_M = 1_000_000.0
"""There the plane stretches lengths by 0.6 %."""
_TILE_M = 20_000.0
_OUTLINE_TOLERANCE_M, _SHORE_TOLERANCE_M = 1.0, 25.0
_SPARE_M = 50.0
"""Today's water is taken to be this much wider than today's band, so that the band fits it."""


def grown(shapes: Any, by_m: Any) -> Any:
    return shapely.buffer(shapes, np.maximum(by_m, 0.1) * ARC_STRETCH, quad_segs=_ARC_STEPS)


def shapes_of(geometries: Any) -> Any:
    """From WKB. A shape that jumps across the antimeridian gets longitudes that run on past 180°."""
    shapes = shapely.from_wkb(np.asarray(geometries, object))
    west, _, east, _ = shapely.bounds(shapes).reshape(-1, 4).T
    for row in np.flatnonzero(east - west > 180):
        parts = [shapely.get_coordinates(part)[:, 0] for part in shapely.get_parts(shapes[row])]
        steps = np.abs(np.concatenate([np.diff(lon) for lon in parts]))
        if len(parts) == 1:
            jumps = ((steps > 180) & (steps < 360)).any()
        else:
            jumps = np.ptp(np.concatenate(parts) % 360) < 180 and (steps < 360).all()
        if jumps:
            shapes[row] = shapely.transform(shapes[row], lambda lon, lat: (lon % 360, lat), interleaved=False)
    return shapes


def outlines_in(plane: Plane, geometries: Any) -> Any:
    """An edge is straight in degrees, and so bows a little in the plane."""
    shapes = plane.project(shapely.segmentize(shapes_of(geometries), 0.02))
    return shapely.simplify(shapely.make_valid(shapes), _OUTLINE_TOLERANCE_M)


@dataclass(frozen=True, eq=False)
class Obstacles:
    shapes: Any
    margins_m: Floats
    is_planned: Flags
    is_land: Flags

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(self.shapes)

    def within(self, shape: Any, reach_m: float) -> Ints:
        """Those whose margin comes nearer to a shape than this."""
        near = self._tree.query(shape, predicate="dwithin", distance=max(reach_m + self.margins_m.max(), 0.0))
        return np.sort(near[shapely.distance(self.shapes[near], shape) - self.margins_m[near] < reach_m])

    def room_m(self, places: Any, most_m: float) -> Floats:
        """How far each of some shapes is from the nearest margin, up to a limit."""
        place, near = self._tree.query(places, predicate="dwithin", distance=most_m + self.margins_m.max())
        room_m = np.full(len(places), most_m)
        np.minimum.at(room_m, place, shapely.distance(places[place], self.shapes[near]) - self.margins_m[near])
        return room_m

    def crosses_land(self, line: Any) -> bool:
        return bool(self.is_land[self._tree.query(line, predicate="intersects")].any())

    def with_walls(self, walls: Any) -> "Obstacles":
        none = np.zeros(len(walls), bool)
        return self._changed(np.zeros(0, np.int64), (walls, np.zeros(len(walls)), none, none))

    def sparing(self, line: Any, half_width_m: float, min_squeeze: float = 1.0) -> "Obstacles":
        """As they are for a band whose middle sails along this line today, and so shows that it can.

        Beside the band, a margin is no wider than the room that the band keeps today. What the line itself runs over,
        such as a charted shoal with a dredged channel, is cut away as wide as the band. Planned farms spare nothing.
        """
        sailed_m = half_width_m + _SPARE_M
        near = self.within(line, sailed_m)
        near = near[~self.is_planned[near]]
        if not len(near):
            return self
        shapes, margins_m = self.shapes[near], self.margins_m[near]
        zones = grown(np.full(len(near), line), sailed_m + margins_m)
        afar, beside = shapely.difference(shapes, zones), shapely.intersection(shapes, zones)
        beside, rows = shapely.get_parts(beside, return_index=True)
        apart_m = shapely.distance(beside, line) - _SPARE_M
        beside = np.where(apart_m > 0, beside, shapely.difference(beside, grown(line, sailed_m)))
        # A band that overlaps an obstacle today can still pass it, if only at its narrowest.
        least_m = np.minimum(apart_m - min_squeeze * half_width_m, 0.0)
        kept_m = np.where(apart_m > 0, np.clip(apart_m - half_width_m, least_m, margins_m[rows]), 0.0)
        parts, is_land = np.concatenate([afar, beside]), self.is_land[np.r_[near, near[rows]]]
        added = (parts, np.r_[margins_m, kept_m], np.zeros(len(parts), bool), is_land)
        return self._changed(near, tuple(column[~shapely.is_empty(parts)] for column in added))

    def _changed(self, dropped: Ints, added: tuple) -> "Obstacles":
        old = (self.shapes, self.margins_m, self.is_planned, self.is_land)
        return Obstacles(*(np.concatenate([np.delete(one, dropped), new]) for one, new in zip(old, added, strict=True)))


class Waters:
    """The sea round the planned farms."""

    def __init__(self, farms: Table, hazards: Table, sailed: tuple[Floats, Floats], rules: Rules) -> None:
        """`sailed` has the longitudes and the latitudes of some places where ships sail today."""
        is_planned = farms["is_planned"]
        self.plane = plane_of(shapely.centroid(shapes_of(farms["geometry"][is_planned])))
        self.farm_ids = farms["wind_farm_id"][is_planned]
        self.outlines = outlines_in(self.plane, farms["geometry"][is_planned])
        self.sites = shapely.union_all(self.outlines)
        if np.abs(self.sites.bounds).max() > _FURTHEST_M:
            raise ModelInputError(
                f"the planned farms {', '.join(map(repr, self.farm_ids))} lie over {_FURTHEST_M / 1000:,.0f} km from "
                "their common middle, which is too far to draw them on one chart. Give each sea a study of its own."
            )
        self.searched = shapely.buffer(self.sites, rules.lead_m + _SEARCH_M, quad_segs=4)
        shapely.prepare([self.sites, self.searched])

        known = shapely.buffer(self.searched, _SEARCH_M, quad_segs=2)
        built = farms["geometry"][~is_planned]
        built = outlines_in(self.plane, built[np.unique(self._near(built, known)[1])])
        parts, rows = self._near(hazards["geometry"], known)
        parts = self.plane.project(shapely.segmentize(parts, 0.05))
        parts = shapely.make_valid(shapely.simplify(parts, _SHORE_TOLERANCE_M))
        is_coast = (hazards["kind"][rows] == "land") & (shapely.get_dimensions(parts) == 1)
        afloat = shapely.points(*self.plane.to_xy(*sailed))
        land = _behind(parts[is_coast], known, self.outlines, afloat) if is_coast.any() else parts[:0]
        shapes, part = _in_tiles(np.concatenate([parts, land]), known)
        rows = np.concatenate([rows, rows[is_coast][:1].repeat(len(land))])[part]
        farm_count, kinds = len(self.outlines) + len(built), hazards["kind"][rows]
        self._columns = (
            np.concatenate([self.outlines, built, shapes]),
            np.r_[np.full(farm_count, rules.clearance_m), np.full(len(shapes), rules.margin_m)],
            np.arange(farm_count + len(shapes)) < len(self.outlines),
            np.r_[np.zeros(farm_count, bool), kinds == "land"],
        )
        self._depths_m = np.r_[np.full(farm_count, -np.inf), np.nan_to_num(hazards["depth_m"][rows], nan=-np.inf)]
        self._is_contour = np.r_[np.zeros(farm_count, bool), kinds == "contour"]
        self._max_draught_m = rules.max_draught_m
        self._by_count: dict[int, Obstacles] = {}

    def obstacles(self, draught_m: float) -> Obstacles:
        """Those of a ship of this draught. Of a grid's contours, the deepest that stops it holds the others."""
        stops = self._depths_m < min(np.nan_to_num(draught_m), self._max_draught_m)
        count = int(stops.sum())
        if count not in self._by_count:
            stops &= ~self._is_contour | (self._depths_m == self._depths_m[stops & self._is_contour].max(initial=-1))
            self._by_count[count] = Obstacles(*(column[stops] for column in self._columns))
        return self._by_count[count]

    def has(self, obstacles: Obstacles) -> bool:
        """Whether these are the obstacles of some draught, with nothing spared."""
        return obstacles in self._by_count.values()

    def _near(self, geometries: Any, known: Any) -> tuple[Any, Ints]:
        """The shapes' parts in the box of degrees round the known waters, and their rows."""
        lon, lat = shapely.get_coordinates(self.plane.unproject(shapely.segmentize(known, _TILE_M))).T
        lon = wrapped_lon(lon, self.plane.centre_lon)
        shapes = shapes_of(geometries)
        (west, south), (east, north) = np.min([lon, lat], axis=1) - 0.05, np.max([lon, lat], axis=1) + 0.05
        boxes = [(west + turn, south, east + turn, north) for turn in (-360, 0, 360)]
        clipped = np.concatenate([shapely.clip_by_rect(shapes, *box) for box in boxes])
        parts, rows = shapely.get_parts(clipped, return_index=True)
        return parts, rows % max(len(shapes), 1)


def _behind(coasts: Any, known: Any, outlines: Any, afloat: Any) -> Any:
    """All that lines of coast cut off from the sites, which is land for a ship that is to sail round those.

    A site that lies across the coast is on the side that has more of the places at which ships are afloat.
    """
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(shapely.union_all([*coasts, known.boundary]))))
    ships = np.bincount(shapely.STRtree(afloat).query(faces, predicate="contains")[0], minlength=len(faces))
    shares = shapely.area(shapely.intersection(faces[:, None], outlines)) / np.maximum(shapely.area(outlines), 1)
    scores = np.where(shapely.intersects(faces[:, None], outlines), ships[:, None] + shares, -1)
    return np.delete(faces, scores.argmax(axis=0))


def _in_tiles(shapes: Any, known: Any) -> tuple[Any, Ints]:
    """In pieces, each with its shape's row, so that a way along one cape need not take in the whole coast."""
    west, south, east, north = known.bounds
    starts_m = np.arange(west, east, _TILE_M), np.arange(south, north, _TILE_M)
    x_m, y_m = (axis.ravel() for axis in np.meshgrid(*starts_m))
    tiles = shapely.box(x_m, y_m, x_m + _TILE_M, y_m + _TILE_M)
    tiles = tiles[shapely.intersects(known, tiles)]
    tile, row = shapely.STRtree(shapes).query(tiles, predicate="intersects")
    pieces, pair = shapely.get_parts(shapely.intersection(shapes[row], tiles[tile]), return_index=True)
    return pieces, row[pair]
