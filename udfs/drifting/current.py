"""How far the current carries a drifting ship (MARIN, SAMSON, 6.6.2 and 6.6.3).

A cycle of the tide is a few equal steps, in each of which the current is steady. A drift may start in any of
several states of the tide, and each such start has a cycle of its own, which repeats.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from searoom.udfs.runtime.types import Floats, Record, Table, Vectors
from searoom.udfs.units import SECONDS_PER_HOUR


def tide_step_s(constants: Record) -> float:
    """The length of one step [s], from the seed `samson_constants`."""
    return constants["tide_cycle_h"] / constants["tide_steps"] * SECONDS_PER_HOUR


def station_cycles_m_s(currents: Table, station_no: int) -> Vectors:
    """One station's current [m/s] by start and step, as east + i north. A station with no rows has still water."""
    rows = np.flatnonzero(currents["station_no"] == station_no)
    if not len(rows):
        return np.zeros((1, 1), np.complex128)
    rows = rows[np.lexsort([currents[key][rows] for key in ("step", "start_no")])]
    flow_m_s = currents["u_east_m_s"][rows] + 1j * currents["v_north_m_s"][rows]
    return flow_m_s.reshape(len(np.unique(currents["start_no"][rows])), -1)


def carried_m(cycles_m_s: NDArray[Any], step_s: float, times_s: Floats) -> NDArray[Any]:
    """The way [m] that the current has carried a ship, by start and time: s(t) = ∫ c dt from 0 to t.

    Args:
        cycles_m_s: c by start and step, as numbers or as vectors. [m/s]
        step_s: The length of a step. [s]
        times_s: t, from the start of the drift. [s]
    """
    step = (times_s // step_s).astype(np.int64)
    flow_m_s = cycles_m_s[:, np.arange(step.max() + 1) % cycles_m_s.shape[1]]
    before_step_m = (np.cumsum(flow_m_s, axis=1) - flow_m_s) * step_s
    return before_step_m[:, step] + flow_m_s[:, step] * (times_s - step * step_s)


def carried_along_m(cycles_m_s: Vectors, step_s: float, times_s: Floats, to_rad: ArrayLike) -> Floats:
    """The part of `carried_m` that lies along a line of drift, which is all that SAMSON counts. [m]

    Args:
        cycles_m_s, step_s, times_s: As for `carried_m`.
        to_rad: The line's direction, clockwise from true north. Its axes come first in the result. [rad]
    """
    way_m = carried_m(cycles_m_s, step_s, times_s)
    return np.multiply.outer(np.sin(to_rad), way_m.real) + np.multiply.outer(np.cos(to_rad), way_m.imag)
