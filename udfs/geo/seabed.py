"""The seabed, corrected by today's ships: water is as deep as the ships that sail in it.

Where ships are known to sail over a shoal that is too shallow for them, a channel is cut along their way, as deep as
they draw. A ship that passes in clear water changes nothing. Land and stranding lines are never cut.
"""

from collections.abc import Iterator
from typing import Annotated, Any

import numpy as np
import shapely

from searoom.udfs.geo.contours import rounded_up_m
from searoom.udfs.geo.geodesy import Plane, wrapped_lon
from searoom.udfs.geo.sailed_water import SailedWater
from searoom.udfs.geo.shapes import plane_of
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.declarations import columns
from searoom.udfs.runtime.tables import take
from searoom.udfs.runtime.types import Floats, Record, Table

Shoals = Annotated[Table, columns("shape_no depth_m is_from_grid:flag geometry:shape")]

_SHAPES = {"shape_no": "integer", "depth_m": "double", "geometry": "blob"}
_LEAST_AREA_M2 = 1.0


@table_udf(shapes=_SHAPES)
def deepen_shoals(
    *,
    shoals: Shoals,
    axes: Annotated[Table, columns("from_lon from_lat to_lon to_lat offset_m draught_m")],
    sightings: Annotated[Table, columns("lon lat witness_no draught_m")],
    width_m: float,
    most_draughts: float,
) -> Record:
    """What is left of each shape that ships sail over. One that is wholly gone has a row with no geometry.

    Args:
        shoals: As charted.
        axes: The legs of lanes, each with its axis' offset to starboard [m] and its ships' draught [m].
        sightings: Places that AIS shows ships in. See `SailedWater`.
        width_m: Of the channel. [m]
        most_draughts: A channel through a polygon has at most so many depths.
    """
    rows = []
    shoals, shapes = _shallows(shoals)
    if len(shapes) and width_m > 0 and (len(axes["draught_m"]) or len(sightings["draught_m"])):
        plane = plane_of(shapes)
        shapes = shapely.make_valid(plane.project(shapes), method="structure")
        channels = _Channels(axes, SailedWater(sightings, shapes, shoals["depth_m"], plane, width_m), plane, width_m)
        for at, shape in enumerate(shapes):
            # A grid has a deeper contour round this one for each deeper ship. A polygon needs those shapes made.
            deeper_m = np.empty(0) if shoals["is_from_grid"][at] else channels.draughts_m(shape, most_draughts)
            for depth_m, left in _remains(shape, shoals["depth_m"][at], deeper_m, channels):
                rows.append(
                    (shoals["shape_no"][at], depth_m, None if left.is_empty else plane.unproject([left])[0].wkb)
                )
    return {"shapes": {name: [row[at] for row in rows] for at, name in enumerate(_SHAPES)}}


@table_udf(squares={"column_no": "integer", "row_no": "integer", "depth_m": "double"})
def shallow_squares(*, shoals: Annotated[Table, columns("depth_m geometry:shape")], side_deg: float) -> Record:
    """The squares of longitude and latitude that lie on or beside a shoal that can be deepened, with its depth."""
    shoals, shapes = _shallows(shoals)
    if not len(shapes):
        return {"squares": dict.fromkeys(("column_no", "row_no", "depth_m"), ())}
    centre_lon = plane_of(shapes).centre_lon
    in_squares = shapely.transform(
        shapes,
        lambda lon, lat: (wrapped_lon(lon, centre_lon) / side_deg, lat / side_deg),
        interleaved=False,
    )
    # Round each shoal, since the sea between them may be vast.
    boxes = np.unique(np.floor(shapely.bounds(in_squares)).astype(np.int64), axis=0)
    around = [np.mgrid[west - 1 : east + 2, south - 1 : north + 2].reshape(2, -1) for west, south, east, north in boxes]
    column, row = np.unique(np.hstack(around), axis=1)
    squares = shapely.STRtree(shapely.box(column - 0.5, row - 0.5, column + 1.5, row + 1.5))
    shape, square = squares.query(in_squares, predicate="intersects")
    depth_m = np.full(len(row), np.inf)
    np.minimum.at(depth_m, square, shoals["depth_m"][shape])
    found = {"column_no": column % round(360 / side_deg), "row_no": row, "depth_m": depth_m}
    return {"squares": take(found, depth_m < np.inf)}


def _shallows(shoals: Table) -> tuple[Table, Any]:
    """The shoals that have an area and water over them, and their shapes."""
    shapes = shapely.from_wkb(shoals["geometry"].astype(object))
    is_shallow = (shoals["depth_m"] > 0) & (shapely.get_dimensions(shapes) == 2)
    return take(shoals, is_shallow), shapes[is_shallow]


class _Channels:
    """The water that today's ships show to be deep enough for them, in the plane."""

    def __init__(self, axes: Table, sailed: SailedWater, plane: Plane, width_m: float) -> None:
        ends = np.column_stack(
            [np.dot([1, 1j], plane.to_xy(axes[f"{end}_lon"], axes[f"{end}_lat"])) for end in ("from", "to")]
        )
        run = np.diff(ends, axis=1)
        ends = ends - 1j * run / abs(run) * axes["offset_m"][:, None]
        self._axes = shapely.STRtree(shapely.linestrings(np.stack([ends.real, ends.imag], axis=-1)))
        self._axis_draughts_m, self._sailed, self._width_m = axes["draught_m"], sailed, width_m

    def draughts_m(self, shape: Any, most: float) -> Floats:
        """Those of the ships on or near a shape, in order."""
        on_axes_m = self._axis_draughts_m[self._axes.query(shape, predicate="intersects")]
        return rounded_up_m(np.concatenate([on_axes_m, self._sailed.draughts_m(shape)]), most)

    def through(self, shape: Any, depth_m: float) -> Any:
        """The channels of the ships that draw over a depth."""
        axes = self._axes.query(shape, predicate="intersects")
        lines = self._axes.geometries[axes[self._axis_draughts_m[axes] > depth_m]]
        of_axes = shapely.buffer(shapely.intersection(lines, shape), self._width_m / 2, quad_segs=4)
        return shapely.union_all([*of_axes, self._sailed.deeper_than(depth_m, shape)])


def _remains(shape: Any, depth_m: float, deeper_m: Floats, channels: _Channels) -> Iterator[tuple[float, Any]]:
    """By depth, what still stops the ships that draw more. Nothing, if no ship sails over the shape."""
    last_area_m2 = -np.inf
    for level_m in (depth_m, *deeper_m[deeper_m > depth_m]):
        channel = channels.through(shape, level_m)
        left = shapely.difference(shape, channel) if shapely.intersects(shape, channel) else shape
        if left is shape and level_m == depth_m:
            return
        if left.area > last_area_m2 + _LEAST_AREA_M2:
            yield float(level_m), left
            last_area_m2 = left.area
