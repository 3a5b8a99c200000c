"""What wind, waves, current and repair do to a drifter, prepared as tables for the kernels."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from searoom.udfs.contact.integration.tally import ENERGY_BINS_PER_DECADE, LEAST_ENERGY_MJ, energy_bin_of
from searoom.udfs.drifting.anchor import anchor_failure, max_anchoring_depth_m
from searoom.udfs.drifting.current import carried_along_m, tide_step_s
from searoom.udfs.drifting.energy import kinetic_energy_mj
from searoom.udfs.drifting.repair import still_broken
from searoom.udfs.drifting.speed import Hull, SpeedRule, Weather, drift_speed_m_s
from searoom.udfs.runtime.records import Records, records, run_starts
from searoom.udfs.runtime.tables import take
from searoom.udfs.runtime.types import Floats, Ints, Record, Table, Vectors
from searoom.udfs.units import M_S_PER_KN, SECONDS_PER_HOUR

TIME_LEVELS = 4096
"""A time is counted in so many equal parts of `max_hours`. The level TIME_LEVELS itself stands for too late."""
RANGE_NODES = 384
SPEED_NODES = 128
CURRENT_DIRECTIONS = 72
_SLOW_M_S = 0.05
"""Speed nodes are even in ln(speed + this)."""
_MIN_SECTOR_DEG = 0.01
_SPAN = np.dtype([("earliest", "u2"), ("latest", "u2")])
_DRAW = np.dtype([("gain_m2_s2", "f4"), ("bins", "f4")])
# Sixteen bytes, since the innermost loop reads one for each bin and stream.
_RESPONSE = np.dtype(
    [("faster_share", "f4"), ("anchor_fails", "f4"), ("energy_mj", "f4"), ("slower_node", "u2"), ("energy_bin", "u2")]
)


@dataclass(frozen=True)
class DriftRules:
    """The study's `[drift]`, the seeds, and factors by which an uncertainty analysis varies them."""

    settings: Record
    constants: Record
    beaufort_scale: Table
    size_classes: Table
    speed_factor: float = 1.0
    repair_time_factor: float = 1.0
    anchor_failure_factor: float = 1.0


class Winds(NamedTuple):
    """One station's rose, and each stream's response to each of its bins."""

    sectors: Records
    """to_rad (true, the way that ships drift), width_rad, probability, first_bin, last_bin."""
    bins: Records
    """probability, beaufort, rose_row, fastest_node, and the number of its weather, which bins may share."""
    responses: Records
    """By stream and weather: the slower_node below its drift speed, the faster_share of the way to the next node,
    the chance that its anchor_fails, and its energy_mj and energy_bin in still water."""
    speeds_m_s: Floats
    """The speed nodes."""
    anchor_depths_m: Floats
    """By stream: the deepest water in which it can anchor."""
    masses: Records
    """By stream: its energy_mj at 1 m/s, and that energy's place among the `bins`, with a fraction."""


class Reach(NamedTuple):
    """When a drifter has covered a range, by direction, range node and speed node. Filled in as it is needed."""

    is_filled: NDArray[np.bool_]
    levels: NDArray[np.uint16]
    """By start of the tide too: the time level."""
    spans: Records
    """The earliest and the latest of those that are in time."""
    still_broken_in_time: NDArray[np.float32]
    """The mean over the starts of `still_broken` at that time."""
    still_broken: Floats
    """By time level. The last is zero, since no drift lasts past `max_hours`."""
    carried_m: Floats
    """By direction, start of the tide and step: how far the current has carried a ship as that step begins."""
    current_squares_m2_s2: Floats
    """By start of the tide and step: the square of the current's speed."""
    draws: Records
    """For one start of the tide, drawn by its share of the contacts: the gain_m2_s2 that the current adds to the
    square of the ship's speed, and that whole square in energy `bins`."""
    step_s: float
    max_s: float
    max_range_m: float


def make_winds(rose: Table, rose_rows: Ints, streams: Records, rules: DriftRules) -> Winds:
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
    # Many streams are alike, above all off the routes.
    kinds, kind_of_stream = np.unique(
        np.column_stack(
            [streams[name] for name in ("length_m", "draught_m", "wind_area_m2", "size_class", "displacement_t")]
        ),
        axis=0,
        return_inverse=True,
    )
    length_m, draught_m, wind_area_m2, size_class, displacement_t = kinds.T[:, :, None]
    hulls = Hull(length_m, draught_m, wind_area_m2)
    speed_rule = SpeedRule.of(rules.settings, rules.beaufort_scale, rules.constants)
    # So are a force's bins, where the rose is a table.
    _, first_bins, weather_of_bin = np.unique(
        np.nan_to_num(np.column_stack(rose_weather(station)), nan=-1), axis=0, return_index=True, return_inverse=True
    )
    weathers = take(station, first_bins)
    speed_m_s = rules.speed_factor * drift_speed_m_s(hulls, rose_weather(weathers), speed_rule)
    anchor_fails = anchor_failure(
        beaufort=weathers["beaufort"],
        size_class=size_class.astype(np.int64),
        drift_speed_kn=speed_m_s / M_S_PER_KN,
        settings=rules.settings,
        beaufort_scale=rules.beaufort_scale,
        size_classes=rules.size_classes,
    )
    if rules.settings["anchor"] not in ("none", "speed"):
        anchor_fails = np.minimum(anchor_fails * rules.anchor_failure_factor, 1)
    scale = np.log1p(max(speed_m_s.max(), _SLOW_M_S) / _SLOW_M_S) / (SPEED_NODES - 1)
    place = np.minimum(np.log1p(speed_m_s / _SLOW_M_S) / scale, SPEED_NODES - 1.001).astype(np.float32)
    energy_mj = kinetic_energy_mj(displacement_t, speed_m_s)
    responses = np.empty(place.shape, _RESPONSE)
    responses["slower_node"], responses["faster_share"] = np.floor(place), place % 1
    responses["anchor_fails"] = anchor_fails
    responses["energy_mj"], responses["energy_bin"] = energy_mj, energy_bin_of(energy_mj)
    unit_energy_mj = kinetic_energy_mj(streams["displacement_t"], np.ones(len(streams)))
    return Winds(
        sectors,
        records(
            probability=station["probability"],
            beaufort=station["beaufort"],
            rose_row=rows,
            fastest_node=place.max(axis=0).astype(np.int64)[weather_of_bin] + 1,
            weather=weather_of_bin,
        ),
        np.take(responses, kind_of_stream, axis=0),
        _SLOW_M_S * np.expm1(scale * np.arange(SPEED_NODES)),
        max_anchoring_depth_m(streams["draught_m"], rules.settings),
        records(energy_mj=unit_energy_mj, bins=ENERGY_BINS_PER_DECADE * np.log10(unit_energy_mj / LEAST_ENERGY_MJ)),
    )


def rose_weather(rose: Table) -> Weather:
    return Weather(rose["wind_speed_m_s"], rose["hs_m"], rose["tp_s"], rose["beaufort"])


def make_reach(cycles_m_s: Vectors, winds: Winds, rules: DriftRules) -> Reach:
    """`cycles_m_s` is one station's current by start of the tide and step."""
    max_hours, step_s = rules.settings["max_hours"], tide_step_s(rules.constants)
    max_s = max_hours * SECONDS_PER_HOUR
    hours = (np.arange(TIME_LEVELS) + 0.5) / TIME_LEVELS * max_hours / rules.repair_time_factor
    direction_count = CURRENT_DIRECTIONS if cycles_m_s.any() else 1
    to_rad = 2 * np.pi * np.arange(direction_count) / direction_count
    shape = (direction_count, RANGE_NODES, SPEED_NODES)
    steps = np.arange(int(np.ceil(max_s / step_s)) + 1)
    return Reach(
        is_filled=np.zeros(shape[:2], np.bool_),
        levels=np.empty((*shape, len(cycles_m_s)), np.uint16),
        spans=np.empty(shape, _SPAN),
        still_broken_in_time=np.empty(shape, np.float32),
        still_broken=np.append(still_broken(hours, settings=rules.settings, constants=rules.constants), 0.0),
        carried_m=np.ascontiguousarray(carried_along_m(cycles_m_s, step_s, steps.astype(np.float64) * step_s, to_rad)),
        current_squares_m2_s2=np.ascontiguousarray(np.abs(cycles_m_s[:, steps % cycles_m_s.shape[1]]) ** 2),
        draws=np.empty(shape, _DRAW),
        step_s=step_s,
        max_s=max_s,
        max_range_m=float((winds.speeds_m_s[-1] + np.abs(cycles_m_s).max()) * max_s),
    )
