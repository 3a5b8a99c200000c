"""Three older ways to count drifters (Eppenga, 2024, Eq. 2.2 to 2.4), on a sample of engine failures.

All drift straight downwind at SAMSON's speed, with no current, stranding or barrier. Each function gives the
geometric factor of its equation. The traffic, failure rate, repair, anchor and tugs are weighed in later, as for the
trajectories. Places and directions are complex numbers in the plane, x + i y.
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


class StraightDrifts(NamedTuple):
    """The drifts that a method counts: which failure reaches which target, how far off, and with what chance."""

    method: str
    failure: Ints
    target: Ints
    range_m: Floats
    share: Floats


def straight_drifts(
    failures: Failures, reach_m: Floats, farm: int, outline: Any, objects: Records, box_m: float
) -> Iterator[StraightDrifts]:
    """What each of the three methods counts for one farm.

    Args:
        failures: The sample.
        reach_m: How far each failure drifts before its drift ends. [m]
        farm: The farm's number as a target.
        outline, objects: Its outline and its objects, in the plane. [m]
        box_m: BL of COLLIDE. [m]
    """
    places_m = failures.places_m
    west_m, south_m, east_m, north_m = outline.bounds
    off_box_m = places_m - np.clip(places_m.real, west_m, east_m) - 1j * np.clip(places_m.imag, south_m, north_m)
    near = np.flatnonzero((np.abs(off_box_m) <= reach_m + box_m) & (reach_m > 0))
    downwind = np.exp(1j * np.angle(failures.drift_m_s[near, 0] * failures.north[near] / 1j))
    yield _sspa(near, places_m[near], downwind, farm, outline)
    for some in np.array_split(np.arange(len(near)), len(near) * len(objects) // _PAIRS_AT_ONCE + 1):
        if len(objects):
            failure, length_m = near[some], failures.hulls["length_m"][near[some], None]
            to_objects_m = objects["x_m"] + 1j * objects["y_m"] - places_m[failure, None]
            yield _crash(failure, to_objects_m, downwind[some, None], length_m, objects)
            mid_sector = (downwind[some] / failures.sector_turn[failure])[:, None]
            yield _collide(failure, to_objects_m, mid_sector, length_m, objects, box_m)


def _sspa(failure: Ints, places_m: Vectors, downwind: Vectors, farm: int, outline: Any) -> StraightDrifts:
    """SSPA's chance [-] of drifting towards a farm: P_D1 = Σ_w R_w α_w / (360 / N_wd).

    Ellis et al. (2008), as Eppenga (2024) gives it in Eq. 2.4. R_w is the frequency of the wind from sector w [-],
    α_w the angle of that sector which the farm covers [°], and N_wd the number of sectors. A failure draws its
    sector by R_w and its direction evenly within it, so P_D1 is the share of failures that head for the outline.
    The time adrift is that to the outline's nearest point.
    """
    ends_m = np.column_stack([places_m, places_m + _RAY_M * downwind])
    # Threads share the outline, and GEOS crashes where two use one prepared shape.
    outline = shapely.from_wkb(outline.wkb)
    shapely.prepare(outline)
    aimed = shapely.intersects(outline, shapely.linestrings(np.stack([ends_m.real, ends_m.imag], axis=-1)))
    range_m = shapely.distance(outline, shapely.points(places_m.real[aimed], places_m.imag[aimed]))
    return StraightDrifts("sspa", failure[aimed], np.full(len(range_m), farm), range_m, np.ones(len(range_m)))


def _diameters_m(downwind: Vectors, length_m: Floats, objects: Records) -> Floats:
    """The ship's length plus the object's width across the line."""
    halves_m = (objects[f"{axis}_x_m"] + 1j * objects[f"{axis}_y_m"] for axis in ("long", "wide"))
    return length_m + 2 * (objects["radius_m"] + sum(np.abs((half_m * downwind.conj()).imag) for half_m in halves_m))


def _crash(
    failure: Ints, to_objects_m: Vectors, downwind: Vectors, length_m: Floats, objects: Records
) -> StraightDrifts:
    """CRASH's contacts [1/year]: P_CD = N F_drift T P_D1 P_D2 P_D3.

    Spouge (1991), as Eppenga (2024) gives it in Eq. 2.2. N ships [1/year] each spend T [h] in an area and fail at
    the rate F_drift [1/h]. P_D2 is the chance of no help from outside, and P_D3 that of none by their own means [-].
    This gives P_D1, the chance of an unfavourable direction [-], which we read as heading for any of the farm's
    structures. The time adrift is that to the nearest structure.
    """
    seen_m = to_objects_m * downwind.conj()
    aimed = ((seen_m.real > 0) & (2 * np.abs(seen_m.imag) <= _diameters_m(downwind, length_m, objects))).any(axis=1)
    ranges_m = np.abs(to_objects_m[aimed])
    target = objects["target"][ranges_m.argmin(axis=1)]
    return StraightDrifts("crash", failure[aimed], target, ranges_m.min(axis=1), np.ones(len(target)))


def _collide(
    failure: Ints, to_objects_m: Vectors, downwind: Vectors, length_m: Floats, objects: Records, box_m: float
) -> StraightDrifts:
    """COLLIDE's contacts [1/year]: P_CD = N_b P_b P_w D / BL.

    Safetec's model, as Eppenga (2024) gives it in Eq. 2.3. N_b ships [1/year] pass a box upwind of a structure, P_b
    is the chance that one breaks down there and is not recovered [-], and P_w that of this wind direction [-]. This
    gives D / BL for each failure in the box: the ship's length plus the structure's width [m], over the box's
    length across the wind [m]. Each structure is taken alone, so none shields another.
    """
    _, first = np.unique(objects["target"], return_index=True)
    owner = np.searchsorted(objects["target"][first], objects["target"])
    seen_m = to_objects_m * downwind.conj()
    row, part = np.nonzero((seen_m.real > 0) & (2 * np.abs(seen_m.imag) <= box_m))
    # The parts of a shape share one ship's length, and its outline has a front and a back.
    parts = np.bincount(owner)[owner[part]]
    width_m = _diameters_m(downwind[row, 0], np.zeros(len(row)), objects[part]) / np.minimum(parts, 2)
    share = (length_m[row, 0] / parts + width_m) / box_m
    return StraightDrifts("collide", failure[row], objects["target"][part], seen_m.real[row, part], share)
