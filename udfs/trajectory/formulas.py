"""Three older ways to count drifters (Eppenga, Eq. 2.2 to 2.4), on the sample of failures that the trajectories use.

All drift straight downwind at SAMSON's speed, with no current, stranding or barrier.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely

from searoom.udfs.runtime.records import Records
from searoom.udfs.runtime.types import Floats, Ints, Vectors
from searoom.udfs.trajectory.failures import Failures

_RAY_M = 1e6
_PAIRS_AT_ONCE = 500_000


class Lines(NamedTuple):
    """The drifts that a method counts."""

    method: str
    failure: Ints
    target: Ints
    range_m: Floats
    share: Floats


def straight_drifts(
    failures: Failures, reach_m: Floats, farm: int, outline: Any, objects: Records, box_m: float
) -> Iterator[Lines]:
    """For one farm, with its outline and objects in the plane. `reach_m` is how far each failure drifts."""
    places_m = failures.places_m
    west_m, south_m, east_m, north_m = outline.bounds
    off_box_m = places_m - np.clip(places_m.real, west_m, east_m) - 1j * np.clip(places_m.imag, south_m, north_m)
    near = np.flatnonzero((np.abs(off_box_m) <= reach_m + box_m) & (reach_m > 0))
    ways = np.exp(1j * np.angle(failures.drift_m_s[near, 0] * failures.north[near] / 1j))
    yield _sspa(near, places_m[near], ways, farm, outline)
    for some in np.array_split(np.arange(len(near)), len(near) * len(objects) // _PAIRS_AT_ONCE + 1):
        if len(objects):
            failure, length_m = near[some], failures.hulls["length_m"][near[some], None]
            to_objects_m = objects["x_m"] + 1j * objects["y_m"] - places_m[failure, None]
            yield _crash(failure, to_objects_m, ways[some, None], length_m, objects)
            centre_ways = (ways[some] / failures.sector_turn[failure])[:, None]
            yield _collide(failure, to_objects_m, centre_ways, length_m, objects, box_m)


def _sspa(failure: Ints, places_m: Vectors, ways: Vectors, farm: int, outline: Any) -> Lines:
    """Eq. 2.4: the share of each sector that the outline covers is the chance that a direction within it does."""
    ends_m = np.column_stack([places_m, places_m + _RAY_M * ways])
    # Threads share the outline, and GEOS crashes where two use one prepared shape.
    outline = shapely.from_wkb(outline.wkb)
    shapely.prepare(outline)
    aimed = shapely.intersects(outline, shapely.linestrings(np.stack([ends_m.real, ends_m.imag], axis=-1)))
    range_m = shapely.distance(outline, shapely.points(places_m.real[aimed], places_m.imag[aimed]))
    return Lines("sspa", failure[aimed], np.full(len(range_m), farm), range_m, np.ones(len(range_m)))


def _diameters_m(ways: Vectors, length_m: Floats, objects: Records) -> Floats:
    """The ship's length plus the object's width across the line."""
    halves_m = (objects[f"{axis}_x_m"] + 1j * objects[f"{axis}_y_m"] for axis in ("long", "wide"))
    return length_m + 2 * (objects["radius_m"] + sum(np.abs((half_m * ways.conj()).imag) for half_m in halves_m))


def _crash(failure: Ints, to_objects_m: Vectors, ways: Vectors, length_m: Floats, objects: Records) -> Lines:
    """Eq. 2.2: one P_D1 for a place, the chance of heading for any structure, and one time, to the nearest."""
    seen_m = to_objects_m * ways.conj()
    aimed = ((seen_m.real > 0) & (2 * np.abs(seen_m.imag) <= _diameters_m(ways, length_m, objects))).any(axis=1)
    ranges_m = np.abs(to_objects_m[aimed])
    target = objects["target"][ranges_m.argmin(axis=1)]
    return Lines("crash", failure[aimed], target, ranges_m.min(axis=1), np.ones(len(target)))


def _collide(
    failure: Ints, to_objects_m: Vectors, ways: Vectors, length_m: Floats, objects: Records, box_m: float
) -> Lines:
    """Eq. 2.3: of the failures in a box upwind of a structure, D/BL strike it. Each structure is taken alone."""
    _, first = np.unique(objects["target"], return_index=True)
    owner = np.searchsorted(objects["target"][first], objects["target"])
    seen_m = to_objects_m * ways.conj()
    row, part = np.nonzero((seen_m.real > 0) & (2 * np.abs(seen_m.imag) <= box_m))
    # The parts of a shape share one ship's length, and its outline has a front and a back.
    parts = np.bincount(owner)[owner[part]]
    width_m = _diameters_m(ways[row, 0], np.zeros(len(row)), objects[part]) / np.minimum(parts, 2)
    share = (length_m[row, 0] / parts + width_m) / box_m
    return Lines("collide", failure[row], objects["target"][part], seen_m.real[row, part], share)
