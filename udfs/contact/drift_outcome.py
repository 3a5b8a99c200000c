"""Whether a drifter on a line to a target gets there: wind, tide, anchor, repair and tugs."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from searoom.udfs.contact.integration.tally import Tally
from searoom.udfs.contact.weather import RANGE_NODES, SPEED_NODES, TIME_LEVELS, Reach, Winds
from searoom.udfs.drifting.tugs import tug_arrival_h, tug_time_h
from searoom.udfs.runtime.compiled import step
from searoom.udfs.runtime.records import Records
from searoom.udfs.runtime.types import Floats, Ints
from searoom.udfs.units import SECONDS_PER_HOUR

FIRST, FIRST_TOO_DEEP, ALONE, ALONE_TOO_DEEP = range(4)
"""The columns of an exposure: drifters for which the target is the first on the line, and all that meet it.
Those whose line lies in water too deep to anchor in are apart."""
_FIRST_SUM, _ALONE_SUM, _ENERGY_SUM = range(4, 7)
EXPOSURE_COLUMNS = 7
# An unsigned index spares the innermost loop a test for a negative one.
_ONE = np.uint64(1)


class Tugs(NamedTuple):
    rows: Records
    """lon, lat, x_m, y_m, speed_kn, extra_time_h, in order of force."""
    force_starts: Ints
    can_hold: NDArray[np.bool_]
    """By off-route or not, size class and tug."""


class Drift(NamedTuple):
    winds: Winds
    reach: Reach
    tugs: Tugs


@step
def _fill(reach: Reach, speeds_m_s: Floats, direction: int, node: int) -> None:
    """The first time at which drift and current together have covered the range (6.6.3)."""
    range_m = reach.max_range_m * ((node + 0.5) / RANGE_NODES) ** 3
    _, starts, step_bounds = reach.carried_m.shape
    levels, levels_per_s = reach.levels[direction, node], TIME_LEVELS / reach.max_s
    for start in range(starts):
        # A slower ship arrives in the same step of the tide or a later one, so one pass serves all speeds.
        speed = SPEED_NODES - 1
        for tide_step in range(step_bounds - 1):
            time_s, carried_m = tide_step * reach.step_s, reach.carried_m[direction, start, tide_step]
            current_m_s = (reach.carried_m[direction, start, tide_step + 1] - carried_m) / reach.step_s
            while speed >= 0:
                left_m, ground_m_s = range_m - carried_m - speeds_m_s[speed] * time_s, speeds_m_s[speed] + current_m_s
                if ground_m_s * reach.step_s < left_m:
                    break
                levels[speed, start] = min(int((time_s + left_m / ground_m_s) * levels_per_s), TIME_LEVELS)
                speed -= 1
        for never in range(speed + 1):
            levels[never, start] = TIME_LEVELS
    for speed in range(SPEED_NODES):
        chance, earliest = 0.0, TIME_LEVELS
        for start in range(starts):
            chance, earliest = chance + reach.still_broken[levels[speed, start]], min(earliest, levels[speed, start])
        reach.chance[direction, node, speed], reach.earliest[direction, node, speed] = chance / starts, earliest
    # Set last. Two threads may both fill a node, but with the same values.
    reach.is_filled[direction, node] = True


def tug_levels_at(drift: Drift, lon: float, lat: float) -> Floats:
    """When each tug can have a line on a drifter at this place, as a time level."""
    return tug_arrival_h(drift.tugs.rows, lon, lat) * SECONDS_PER_HOUR / drift.reach.max_s * TIME_LEVELS


_tug_time_h = step(tug_time_h)


@step
def time_tugs(drift: Drift, x_m: float, y_m: float, tug_levels: Floats) -> None:
    """The same inside a kernel, which measures the tug's run in the plane, as it does the drifter's range."""
    for at in range(len(tug_levels)):
        tug = drift.tugs.rows[at]
        time_h = _tug_time_h(np.sqrt((tug.x_m - x_m) ** 2 + (tug.y_m - y_m) ** 2), tug.speed_kn, tug.extra_time_h)
        tug_levels[at] = time_h * SECONDS_PER_HOUR / drift.reach.max_s * TIME_LEVELS


@step
def count_drifters(
    drift: Drift,
    strip: np.void,
    hulls: Records,
    exposure: Floats,
    sector: int,
    sector_share: float,
    to_rad: float,
    range_m: float,
    tug_levels: Floats,
    tally: Tally,
    slot: int | np.int64,
    arrivals: Floats,
) -> None:
    """Add the contacts of a strip's hulls that drift towards `to_rad` (true) and have `range_m` to go.

    `exposure` is each hull's engine failures per year on such a line, and `sector_share` the part of the
    sector that they stand for. `arrivals`, unless empty, gets the first contacts by off-route or not, size
    class, bin and time.
    """
    winds, reach, tugs = drift
    if range_m >= reach.max_range_m:
        return
    direction = int(np.rint(to_rad / (2 * np.pi) * len(reach.is_filled))) % len(reach.is_filled)
    node = int((range_m / reach.max_range_m) ** (1 / 3) * RANGE_NODES)
    if not reach.is_filled[direction, node]:
        _fill(reach, winds.speeds_m_s, direction, node)
    chances, levels, earliest = (
        reach.chance[direction, node],
        reach.levels[direction, node],
        reach.earliest[direction, node],
    )
    if chances[SPEED_NODES - 1] == 0:
        return
    first_hull, hull_count = strip["first_hull"], strip["last_hull"] - strip["first_hull"]
    for at in range(hull_count):
        exposure[at, _FIRST_SUM] = exposure[at, _ALONE_SUM] = exposure[at, _ENERGY_SUM] = 0.0
    by_energy = tally.by_energy[slot]
    for wind in range(winds.sectors[sector].first_bin, winds.sectors[sector].last_bin):
        beaufort, fastest = winds.bins[wind].beaufort, winds.bins[wind].fastest_node
        if chances[fastest] == 0:
            continue
        responses, weight, wind_sum = winds.responses[wind], winds.bins[wind].probability * sector_share, 0.0
        first_tug, last_tug, is_timed = tugs.force_starts[beaufort], tugs.force_starts[beaufort + 1], arrivals.size > 0
        for at in range(hull_count):
            hull = np.uint64(first_hull + at)
            place = responses[hull, 0]
            slower = np.uint64(place)
            chance, faster_share = chances[slower + _ONE], place - np.float32(slower)
            if chance == 0 or exposure[at, ALONE] + exposure[at, ALONE_TOO_DEEP] == 0:
                continue
            chance = chances[slower] + faster_share * (chance - chances[slower])
            first = weight * (exposure[at, FIRST] * responses[hull, 1] + exposure[at, FIRST_TOO_DEEP])
            if last_tug > first_tug or is_timed:
                size_class, deadline = hulls[hull].size_class, float(TIME_LEVELS)
                for tug in range(first_tug, last_tug):
                    if tugs.can_hold[strip["is_off_route"], size_class, tug]:
                        deadline = min(deadline, tug_levels[tug])
                if deadline <= earliest[slower + _ONE]:
                    continue
                if deadline < TIME_LEVELS or is_timed:
                    before_tug = 0.0
                    for side in range(2):
                        side_share = (faster_share if side else 1 - faster_share) / levels.shape[1]
                        for start in range(levels.shape[1]):
                            level = levels[np.int64(slower) + side, start]
                            share = side_share * reach.still_broken[level] * (level < deadline)
                            before_tug += share
                            if is_timed and share > 0:
                                period = level * arrivals.shape[3] // TIME_LEVELS
                                arrivals[strip["is_off_route"], size_class, wind, period] += first * share
                    # The table is in single precision, and its rounding must not let a tug raise a figure.
                    chance = min(chance, np.float32(before_tug))
            first *= chance
            alone = weight * chance * (exposure[at, ALONE] * responses[hull, 1] + exposure[at, ALONE_TOO_DEEP])
            energy, energy_bin = first * responses[hull, 2], np.uint64(responses[hull, 3])
            wind_sum += first
            by_energy[energy_bin, 0] += first
            by_energy[energy_bin, 1] += energy
            exposure[at, _FIRST_SUM] += first
            exposure[at, _ALONE_SUM] += alone
            exposure[at, _ENERGY_SUM] += energy
        tally.by_wind[slot, wind] += wind_sum
    for at in range(hull_count):
        for column in range(3):
            tally.by_class[slot, hulls[first_hull + at].class_no - tally.first_class, column] += exposure[
                at, _FIRST_SUM + column
            ]
