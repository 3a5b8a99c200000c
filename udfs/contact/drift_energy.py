"""The energy with which a drifter strikes: E = ½ m |v e + c|², at its speed over the ground.

v is its speed through the water, e the direction of its line, and c the current at the moment of the contact. Each
start of the tide has its own moment. A small study counts them all. A large one has so many lines of drift that one
start, drawn for each, gives the same distribution.
"""

import numpy as np

from searoom.udfs.contact.integration.tally import ENERGY_BINS, ENERGY_BINS_PER_DECADE
from searoom.udfs.contact.weather import SPEED_NODES, TIME_LEVELS, Reach
from searoom.udfs.runtime.compiled import inlined, step
from searoom.udfs.runtime.records import Records
from searoom.udfs.runtime.types import Floats

_LEAST_SQUARE_M2_S2 = 1e-12
# Steps of a Kronecker sequence, by range, direction and speed.
_STEPS = (np.sqrt(5) - 1) / 2, np.sqrt(2) - 1, np.sqrt(3) - 1


@inlined
def _gain_m2_s2(reach: Reach, direction: int, start: int, level: int, speed_m_s: float) -> float:
    """|v e + c|² - v² = 2 v (c · e) + |c|², for a ship that arrives at this time level."""
    tide_step = int((level + 0.5) * reach.max_s / (TIME_LEVELS * reach.step_s))
    carried_m = reach.carried_m[direction, start, tide_step + 1] - reach.carried_m[direction, start, tide_step]
    return 2 * speed_m_s * carried_m / reach.step_s + reach.current_squares_m2_s2[start, tide_step]


@inlined
def _in_bins(square_m2_s2: float) -> float:
    return ENERGY_BINS_PER_DECADE * np.log10(max(square_m2_s2, _LEAST_SQUARE_M2_S2))


@inlined
def bin_at(place: float) -> np.uint64:
    return np.uint64(min(max(int(place), 0), ENERGY_BINS - 1))


@step
def draw_starts(reach: Reach, speeds_m_s: Floats, direction: int, node: int) -> None:
    """Fill in `reach.draws`. A node's draw serves the ships between it and the next slower node."""
    levels = reach.levels[direction, node]
    for speed in range(1, SPEED_NODES):
        lot = (node * _STEPS[0] + direction * _STEPS[1] + speed * _STEPS[2]) % 1
        left, drawn = lot * reach.still_broken_in_time[direction, node, speed] * levels.shape[1], -1
        for start in range(levels.shape[1]):
            if levels[speed, start] < TIME_LEVELS:
                left, drawn = left - reach.still_broken[levels[speed, start]], start
                if left < 0:
                    break
        if drawn >= 0:
            speed_m_s, draw = (speeds_m_s[speed - 1] + speeds_m_s[speed]) / 2, reach.draws[direction, node, speed]
            draw.gain_m2_s2 = gain_m2_s2 = _gain_m2_s2(reach, direction, drawn, levels[speed, drawn], speed_m_s)
            draw.bins = _in_bins(speed_m_s**2 + gain_m2_s2)


@step
def count_each_start(
    reach: Reach, direction: int, node: int, response: np.void, mass: np.void, tug_level: float, contacts: float,
    by_energy: Records,
) -> float:  # fmt: skip
    """Share the contacts among the starts from which the ship is there before the tug. Returns their energy [MJ]."""
    levels, first_saved = reach.levels[direction, node, response["slower_node"] + 1], int(np.ceil(tug_level))
    square_m2_s2, total, energy_mj = response["energy_mj"] / mass["energy_mj"], 0.0, 0.0
    for start in range(len(levels)):
        total += reach.still_broken[levels[start]] * (levels[start] < first_saved)
    for start in range(len(levels) if total > 0 else 0):
        if levels[start] < first_saved:
            gain_m2_s2 = _gain_m2_s2(reach, direction, start, levels[start], np.sqrt(square_m2_s2))
            ground_m2_s2 = max(square_m2_s2 + gain_m2_s2, 0.0)
            first = contacts * reach.still_broken[levels[start]] / total
            of_bin = by_energy[bin_at(mass["bins"] + _in_bins(ground_m2_s2))]
            of_bin.first += first
            of_bin.energy_mj += first * mass["energy_mj"] * ground_m2_s2
            energy_mj += first * mass["energy_mj"] * ground_m2_s2
    return energy_mj
