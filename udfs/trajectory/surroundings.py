"""The farms, objects, coast, shoals and barriers near some starts, laid out in a plane for the kernel."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from searoom.udfs.geo.geodesy import Plane, earth_centred_m, wrapped_lon
from searoom.udfs.runtime.records import Records, records
from searoom.udfs.runtime.types import Floats, Ints, Table, Vectors
from searoom.udfs.trajectory.engine.grid import CELL_M, make_index, places_within
from searoom.udfs.trajectory.engine.meetings import Targets
from searoom.udfs.trajectory.engine.outlines import lay_outlines
from searoom.udfs.trajectory.tables import OBJECTS, no_rows

_TILE_DEG = 2.0
_OUTLINE_TOLERANCE_M = 5.0
_OBJECT_PIECE_M = 50.0
_LONG_OBJECT_M = 1000.0
"""About an hour of the random walk. At this scale it has a path, which may not lead through a structure."""
_POLYGON, _LINE = shapely.GeometryType.POLYGON, shapely.GeometryType.LINESTRING


class ShapeEdges(NamedTuple):
    ends_deg: Floats
    """By edge, end, and lon or lat."""
    shape: Ints
    is_ring: NDArray[np.bool_]
    """Whether it bounds a polygon, which then lies to its left."""


class Surroundings:
    """What a drifting ship can meet. Targets are numbered through the farms, then the objects, then the lines.

    `tables.py` declares the columns of the three.
    """

    def __init__(self, farms: Table, lines: Table, objects: Table | None = None) -> None:
        self.farms, self.lines, self.objects = farms, lines, objects or no_rows(OBJECTS)
        self.outlines = shapely.from_wkb(farms["geometry"])
        self._edges = edges_of(shapely.from_wkb(lines["geometry"]))

    def farm_of_target(self) -> Ints:
        """For the farms and then the objects: the number of the farm that each is or belongs to, or -1."""
        number = {name: farm for farm, name in enumerate(self.farms["wind_farm_id"])}
        return np.array([number.get(name, -1) for name in (*number, *self.objects["wind_farm_id"])], np.int64)

    def targets_near(
        self, plane: Plane, starts_m: Vectors, reach_m: float, stray_m: float, draught_m: float
    ) -> Targets:
        """What ships of up to this draught can meet within `reach_m` of the starts."""
        low_m, high_m = (complex(pick(starts_m.real), pick(starts_m.imag)) for pick in (np.min, np.max))
        view = _View(plane, (low_m + high_m) / 2, (high_m - low_m) / 2 + reach_m * (1 + 1j))
        (ends_m, farm), objects, lines = self._outlines(view), self._objects(view), self._lines(view, draught_m)

        from_m, to_m = (ends_m[..., 0] + 1j * ends_m[..., 1]).T
        piece_m, run_m, _ = view.pieces(from_m, to_m, CELL_M)
        objects_m = objects["x_m"] + 1j * objects["y_m"]
        sizes_m = objects["radius_m"] + np.hypot(
            np.hypot(objects["long_x_m"], objects["long_y_m"]), np.hypot(objects["wide_x_m"], objects["wide_y_m"])
        )
        line_runs_m = lines["run_x_m"] + 1j * lines["run_y_m"]
        return Targets(
            outlines=lay_outlines(ends_m, farm),
            objects=objects,
            lines=lines,
            near_targets=make_index(
                np.append(piece_m + run_m / 2, objects_m), np.append(np.abs(run_m) / 2, sizes_m), 2 * stray_m + 5000
            ),
            near_objects=make_index(objects_m, sizes_m, 5000),
            near_lines=make_index(
                lines["x_m"] + 1j * lines["y_m"] + line_runs_m / 2, np.abs(line_runs_m) / 2, stray_m + 5000
            ),
            stop_shares=self.lines["stop_share"][self.lines["kind"] == "barrier"].astype(np.float64),
            farm_count=len(self.outlines),
            has_long_objects=bool(objects["is_long"].any()),
        )

    def _outlines(self, view: "_View") -> tuple[Floats, Ints]:
        """The edges of the farms in view, by edge, end and axis, and the farm of each."""
        flat = view.plane.project(self.outlines)
        near = np.flatnonzero(shapely.intersects(shapely.envelope(flat), view.box()))
        ends_m, farm, _ = _straight_edges(shapely.simplify(flat[near], _OUTLINE_TOLERANCE_M))
        return ends_m, near[farm]

    def _objects(self, view: "_View") -> Records:
        """A circle or a rectangle is one part, and a shape's outline is many short ones."""
        objects = self.objects
        shapes = shapely.from_wkb(objects["geometry"].astype(object))
        placed_m = in_plane(view.plane, objects["lon"], objects["lat"])
        plain = np.flatnonzero(shapely.is_missing(shapes) & view.holds(placed_m))
        diameter_m, length_m, width_m, heading_deg = (
            np.nan_to_num(objects[name][plain]) for name in ("diameter_m", "length_m", "width_m", "heading_deg")
        )
        north_rad = view.plane.north_rad(objects["lon"][plain], objects["lat"][plain])
        half_way = 0.5j * np.exp(-1j * (np.radians(heading_deg) + north_rad)) * (diameter_m == 0)

        edges = edges_of(shapes)
        piece_m, run_m, edge = view.pieces(*view.ends_m(edges.ends_deg), _OBJECT_PIECE_M)
        half_way = np.where(width_m > length_m, 1j * half_way, half_way)
        length_m, width_m = np.maximum(length_m, width_m), np.minimum(length_m, width_m)
        centres_m, long_m = np.append(placed_m[plain], piece_m + run_m / 2), np.append(half_way * length_m, run_m / 2)
        wide_m = np.append(1j * half_way * width_m, 0 * run_m)
        owner, shaped = np.append(plain, edges.shape[edge]), np.unique(edges.shape[edge])
        span_m = np.zeros(len(shapes))
        span_m[plain], span_m[shaped] = (
            length_m,
            2 * shapely.minimum_bounding_radius(view.plane.project(shapes[shaped])),
        )
        return records(
            x_m=centres_m.real,
            y_m=centres_m.imag,
            radius_m=np.append(diameter_m / 2, np.zeros(len(edge))),
            long_x_m=long_m.real,
            long_y_m=long_m.imag,
            wide_x_m=wide_m.real,
            wide_y_m=wide_m.imag,
            clearance_m=np.nan_to_num(objects["clearance_m"][owner], nan=-1.0),
            is_long=span_m[owner] > _LONG_OBJECT_M,
            target=owner + len(self.outlines),
        )

    def _lines(self, view: "_View", draught_m: float) -> Records:
        kind, edges = self.lines["kind"], self._edges
        depth_m = np.where(kind == "shoal", self.lines["depth_m"], -np.inf)
        near = np.flatnonzero((depth_m[edges.shape] < draught_m) & view.may_see(edges.ends_deg[:, 0]))
        near = near[np.argsort(depth_m[edges.shape[near]], kind="stable")]
        piece_m, run_m, edge = view.pieces(*view.ends_m(edges.ends_deg[near]), CELL_M)
        line = edges.shape[near[edge]]
        return records(
            x_m=piece_m.real,
            y_m=piece_m.imag,
            run_x_m=run_m.real,
            run_y_m=run_m.imag,
            depth_m=depth_m[line],
            # A coarse depth grid puts ships aground on their own route. They may drift off it.
            is_one_way=edges.is_ring[near[edge]] & (kind == "shoal")[line],
            barrier=np.where(kind == "barrier", np.cumsum(kind == "barrier") - 1, -1)[line],
            target=line + len(self.outlines) + len(self.objects["lon"]),
        )


class _View(NamedTuple):
    """A rectangle of a plane."""

    plane: Plane
    middle_m: complex
    half_m: complex

    def box(self) -> shapely.Polygon:
        low_m, high_m = self.middle_m - self.half_m, self.middle_m + self.half_m
        return shapely.box(low_m.real, low_m.imag, high_m.real, high_m.imag)

    def holds(self, places_m: Vectors) -> NDArray[np.bool_]:
        off_m = places_m - self.middle_m
        return (np.abs(off_m.real) <= self.half_m.real) & (np.abs(off_m.imag) <= self.half_m.imag)

    def may_see(self, places_deg: Floats) -> NDArray[np.bool_]:
        """A first sieve for edges that start here, which spares projecting a world's coastline."""
        middle = earth_centred_m(*self.plane.to_lon_lat(self.middle_m.real, self.middle_m.imag))
        return np.linalg.norm(earth_centred_m(*places_deg.T) - middle, axis=-1) < abs(self.half_m) + 20_000

    def ends_m(self, ends_deg: Floats) -> tuple[Vectors, Vectors]:
        return in_plane(self.plane, *ends_deg[:, 0].T), in_plane(self.plane, *ends_deg[:, 1].T)

    def pieces(self, from_m: Vectors, to_m: Vectors, longest_m: float) -> tuple[Vectors, Vectors, Ints]:
        """The start, run and edge of each short piece of the edges that is in view."""
        counts = np.ceil(np.abs(to_m - from_m) / longest_m).astype(np.int64)
        edge = np.repeat(np.arange(len(counts)), counts)
        run_m = (to_m - from_m)[edge] / counts[edge]
        piece_m = from_m[edge] + places_within(counts) * run_m
        seen = self.holds(piece_m)
        return piece_m[seen], run_m[seen], edge[seen]


def in_plane(plane: Plane, lon: Floats, lat: Floats) -> Vectors:
    """Positions as x + i y. [m]"""
    x_m, y_m = plane.to_xy(lon, lat)
    return x_m + 1j * y_m


def edges_of(shapes: Any, longest_deg: float = 0.1) -> ShapeEdges:
    """The edges of shapes in degrees, none of them long. An edge takes the short way round the globe."""
    ends_deg, shape, is_ring = _straight_edges(shapes)
    run_deg = ends_deg[:, 1] - ends_deg[:, 0]
    run_deg[:, 0] = wrapped_lon(run_deg[:, 0])
    counts = np.ceil(np.hypot(*run_deg.T) / longest_deg).astype(np.int64)
    edge = np.repeat(np.arange(len(counts)), counts)
    shares = (places_within(counts)[:, None] + np.arange(2)) / counts[edge, None]
    return ShapeEdges(ends_deg[edge, :1] + shares[:, :, None] * run_deg[edge, None], shape[edge], is_ring[edge])


def simple_parts(shapes: Any) -> tuple[Any, Ints]:
    """The points, lines and polygons, and the shape that each is from."""
    parts, shape = shapely.get_parts(shapes, return_index=True)
    parts, part = shapely.get_parts(parts, return_index=True)
    return parts, shape[part]


def _straight_edges(shapes: Any) -> tuple[Floats, Ints, NDArray[np.bool_]]:
    parts, shape = simple_parts(shapes)
    is_polygon, is_line = (shapely.get_type_id(parts) == kind for kind in (_POLYGON, _LINE))
    rings, polygon = shapely.get_rings(shapely.orient_polygons(parts[is_polygon]), return_index=True)
    owner = np.append(shape[is_polygon][polygon], shape[is_line])
    points, line = shapely.get_coordinates(np.append(rings, parts[is_line]), return_index=True)
    first = np.flatnonzero(line[1:] == line[:-1])
    return np.stack([points[first], points[first + 1]], axis=1), owner[line[first]], line[first] < len(rings)


def tiles(lon: Floats, lat: Floats) -> Iterator[tuple[Plane, Ints]]:
    """The places by fixed tile of the world, so that a start's plane depends on nothing but the start."""
    corner = np.floor((lon + 180) % 360 / _TILE_DEG) + 1j * np.floor(lat / _TILE_DEG)
    for tile in np.unique(corner):
        plane = Plane((tile.real + 0.5) * _TILE_DEG - 180, min((tile.imag + 0.5) * _TILE_DEG, 89.0))
        yield plane, np.flatnonzero(corner == tile)
