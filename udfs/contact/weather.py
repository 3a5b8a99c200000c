"""What wind, waves, current and repair do to a drifter, prepared as tables for the kernels."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from searoom.udfs.contact.integration.tally import energy_bin_of, kinetic_energy_mj
from searoom.udfs.drifting import samson_forces
from searoom.udfs.runtime.records import Records, records, run_starts
from searoom.udfs.runtime.types import Floats, Ints, Record, Table
from searoom.udfs.units import M_S_PER_KN, SECONDS_PER_HOUR

TIME_LEVELS = 4096
RANGE_NODES = 384
SPEED_NODES = 128
CURRENT_DIRECTIONS = 72
_SLOW_M_S = 0.05
"""Speed nodes are even in ln(speed + this)."""
_MIN_SECTOR_DEG = 0.01


@dataclass(frozen=True)
class DriftRules:
    """The study's `[drift]`, the seeds, and factors by which an uncertainty analysis varies them."""

    settings: Record
    constants: Record
    forces: Table
    size_classes: Table
    speed_factor: float = 1.0
    repair_time_factor: float = 1.0
    anchor_failure_factor: float = 1.0


class Winds(NamedTuple):
    """One station's rose, and each hull's response to each of its bins."""

    sectors: Records
    """to_rad (true, the way that ships drift), width_rad, probability, first_bin, last_bin."""
    bins: Records
    """probability, beaufort, rose_row, fastest_node."""
    responses: NDArray[np.float32]
    """By bin and hull: the speed as a place among the speed nodes, anchor failure, energy [MJ], energy bin."""
    speeds_m_s: Floats
    """The speed nodes."""
    anchor_depths_m: Floats
    """By hull: the deepest water in which it can anchor."""


class Reach(NamedTuple):
    """When a drifter has covered a range, by direction, range node and speed node. Filled in as it is needed."""

    is_filled: NDArray[np.bool_]
    levels: NDArray[np.uint16]
    """By start of the tide too: the time as a level of `still_broken`, whose last level is never."""
    earliest: NDArray[np.uint16]
    chance: NDArray[np.float32]
    """Mean over the starts of the chance that it is still broken then."""
    still_broken: Floats
    currents_m_s: Floats
    """By start and step: east and north."""
    step_s: float
    max_s: float
    max_range_m: float


def make_winds(rose: Table, rose_rows: Ints, hulls: Records, rules: DriftRules) -> Winds:
    """`rose_rows` are one station's rows of `rose`."""
    rows = rose_rows[
        np.lexsort([rose[key][rose_rows] for key in ("beaufort", "sector_width_deg", "direction_from_deg")])
    ]
    station = {name: column[rows] for name, column in rose.items()}
    station["probability"] = station["probability"].astype(np.float64)
    bounds = run_starts(station["direction_from_deg"], station["sector_width_deg"])
    sectors = records(
        to_rad=np.radians(station["direction_from_deg"][bounds[:-1]] + 180),
        width_rad=np.radians(np.maximum(station["sector_width_deg"][bounds[:-1]], _MIN_SECTOR_DEG)),
        probability=np.add.reduceat(station["probability"], bounds[:-1]),
        first_bin=bounds[:-1],
        last_bin=bounds[1:],
    )
    # Many hulls are alike, above all off the routes.
    kinds, kind_of_hull = np.unique(
        np.column_stack(
            [hulls[name] for name in ("length_m", "draught_m", "wind_area_m2", "size_class", "displacement_t")]
        ),
        axis=0,
        return_inverse=True,
    )
    length_m, draught_m, wind_area_m2, size_class, displacement_t = kinds.T[:, :, None]
    speed_m_s = rules.speed_factor * drift_speed_m_s(station, length_m, draught_m, wind_area_m2, rules)
    anchor_failure = samson_forces.anchor_failure(
        beaufort=station["beaufort"],
        size_class=size_class.astype(np.int64),
        drift_speed_kn=speed_m_s / M_S_PER_KN,
        settings=rules.settings,
        forces=rules.forces,
        size_classes=rules.size_classes,
    )
    if rules.settings["anchor"] not in ("none", "speed"):
        anchor_failure = np.minimum(anchor_failure * rules.anchor_failure_factor, 1)
    scale = np.log1p(max(speed_m_s.max(), _SLOW_M_S) / _SLOW_M_S) / (SPEED_NODES - 1)
    place = np.minimum(np.log1p(speed_m_s / _SLOW_M_S) / scale, SPEED_NODES - 1.001).astype(np.float32)
    energy_mj = kinetic_energy_mj(displacement_t, speed_m_s)
    responses = np.stack(
        [place, anchor_failure, energy_mj, energy_bin_of(energy_mj)],
        -1,
        dtype=np.float32,
    )
    return Winds(
        sectors,
        records(
            probability=station["probability"],
            beaufort=station["beaufort"],
            rose_row=rows,
            fastest_node=place.max(axis=0).astype(np.int64) + 1,
        ),
        np.take(responses.transpose(1, 0, 2), kind_of_hull, axis=1),
        _SLOW_M_S * np.expm1(scale * np.arange(SPEED_NODES)),
        _anchor_depths_m(hulls["draught_m"], rules.settings),
    )


def drift_speed_m_s(bins: Table, length_m: Any, draught_m: Any, wind_area_m2: Any, rules: DriftRules) -> Floats:
    """Speed through the water (Eq. 6-10) in each bin of a rose, along the last axis."""
    if rules.settings["speed_kn"] is not None:
        return np.full(np.broadcast(length_m, bins["beaufort"]).shape, rules.settings["speed_kn"] * M_S_PER_KN)
    coefficient = rules.forces["fixed_wave_coefficient"][bins["beaufort"]]
    if rules.settings["wave_coefficient"] == "draught":
        coefficient = samson_forces.wave_drift_coefficient(
            draught_m=draught_m, tp_s=bins["tp_s"], constants=rules.constants
        )
    wind = samson_forces.wind_term_m2_s2(
        wind_speed_m_s=bins["wind_speed_m_s"],
        wind_area_m2=wind_area_m2,
        length_m=length_m,
        draught_m=draught_m,
        constants=rules.constants,
    )
    waves = samson_forces.wave_term_m2_s2(
        hs_m=bins["hs_m"], wave_coefficient=coefficient, draught_m=draught_m, constants=rules.constants
    )
    return np.sqrt(wind + waves)


def _anchor_depths_m(draught_m: Floats, settings: Record) -> Floats:
    limit_m, limit_draughts = settings["anchor_max_depth_m"], settings["anchor_max_depth_draughts"]
    deepest_m = np.full(len(draught_m), np.inf if limit_m is None else limit_m)
    return deepest_m if limit_draughts is None else np.minimum(deepest_m, limit_draughts * draught_m)


def make_reach(currents: Table, current_rows: Ints, winds: Winds, rules: DriftRules) -> Reach:
    """`current_rows` are one station's rows of `currents`, or none for still water."""
    currents_m_s = np.zeros((1, 1, 2))
    if len(current_rows):
        rows = current_rows[np.lexsort([currents[key][current_rows] for key in ("step", "start_no")])]
        vectors = np.column_stack([currents["u_east_m_s"][rows], currents["v_north_m_s"][rows]])
        currents_m_s = vectors.astype(np.float64).reshape(len(np.unique(currents["start_no"][rows])), -1, 2)
    max_hours = rules.settings["max_hours"]
    hours = (np.arange(TIME_LEVELS) + 0.5) / TIME_LEVELS * max_hours / rules.repair_time_factor
    still_broken = samson_forces.still_broken(hours, settings=rules.settings, constants=rules.constants)
    shape = (CURRENT_DIRECTIONS if len(current_rows) else 1, RANGE_NODES, SPEED_NODES)
    return Reach(
        is_filled=np.zeros(shape[:2], np.bool_),
        levels=np.empty((*shape, len(currents_m_s)), np.uint16),
        earliest=np.empty(shape, np.uint16),
        chance=np.empty(shape, np.float32),
        still_broken=np.append(still_broken, 0.0),
        currents_m_s=currents_m_s,
        step_s=rules.constants["tide_cycle_h"] / rules.constants["tide_steps"] * SECONDS_PER_HOUR,
        max_s=max_hours * SECONDS_PER_HOUR,
        max_range_m=float((winds.speeds_m_s[-1] + np.hypot(*currents_m_s.T).max()) * max_hours * SECONDS_PER_HOUR),
    )
