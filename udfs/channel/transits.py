"""One ship in one channel: its risk at each speed, how deep it may load, and when the tide lets it in."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

from searoom.udfs.channel import under_keel
from searoom.udfs.registry import ModelInputError, table_udf
from searoom.udfs.runtime.declarations import columns, fields
from searoom.udfs.runtime.tables import take
from searoom.udfs.runtime.types import Floats, Record, Table
from searoom.udfs.units import M_S_PER_KN, SECONDS_PER_HOUR

Ship = Annotated[Record, fields("ship_id own_draught_m draught_m hs_m correlation acceptable_probability")]
Response = Annotated[Table, columns("speed_kn squat_m hs_m clearance_m m0_m2 m2_m2_s2")]
Segments = Annotated[Table, columns("segment length_m clearance_m depth_m water_level_m station_id:text")]
Levels = Annotated[Table, columns("station_id:text time_s level_m")]

ENTRY_STEP_S = 600.0
_BRIDGED_GAP_S = 1.5 * SECONDS_PER_HOUR
_BISECTIONS = 22
_SEARCH_M = 30.0
_MOMENTS = ("m0_m2", "m2_m2_s2")


@dataclass(frozen=True)
class _Transit:
    """The passage at one speed. Clearances have the segments along their last axis."""

    duration_s: Floats
    response: Table
    correlation: float
    acceptable: float
    draught_m: float

    def moments(self, clearance_m: Floats) -> tuple[Floats, Floats]:
        m0, m2 = (np.interp(clearance_m, self.response["clearance_m"], self.response[m]) for m in _MOMENTS)
        return m0, m2

    def by_segment(self, clearance_m: Floats) -> Floats:
        return under_keel.touch_probability(clearance_m, *self.moments(clearance_m), self.duration_s)

    def probability(self, clearance_m: Floats) -> Floats:
        return under_keel.transit_probability(self.by_segment(clearance_m), self.correlation)

    def is_acceptable(self, clearance_m: Floats) -> NDArray[np.bool_]:
        """For rows of clearances. Eq. 14 is worked out only where its bounds leave the answer open."""
        by_segment = self.by_segment(clearance_m)
        answer = by_segment.max(axis=-1) <= self.acceptable
        is_open = answer & (by_segment.sum(axis=-1) > self.acceptable)
        if is_open.any():
            answer[is_open] = under_keel.transit_probability(by_segment[is_open], self.correlation) <= self.acceptable
        return answer

    def spare_m(self, clearance_m: Floats) -> Floats:
        """For rows of clearances, how much deeper the ship could lie. Negative where it is too deep."""
        high = clearance_m.min(axis=-1)
        low = high - _SEARCH_M
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            fits = self.is_acceptable(clearance_m - middle[:, None])
            low, high = np.where(fits, middle, low), np.where(fits, high, middle)
        return low

    def margins(self, clearance_m: Floats) -> dict[str, Floats]:
        """For rows of clearances, the chance of a touch and how deep the ship may load."""
        spare_m = self.spare_m(clearance_m)
        return {
            "touch_probability": self.probability(clearance_m),
            "spare_clearance_m": spare_m,
            "max_draught_m": self.draught_m + spare_m,
        }


def _level_record(levels: Table, station_id: str) -> Callable[[Floats], Floats]:
    """A station's level at any time, and NaN outside its record and in its gaps."""
    own = np.flatnonzero(levels["station_id"] == station_id)
    own = own[np.argsort(levels["time_s"][own])]
    time_s, level_m = levels["time_s"][own], levels["level_m"][own]
    if len(own) < 2:
        return lambda at_s: np.full(at_s.shape, np.nan)
    gaps_s = np.diff(time_s)
    is_gap = gaps_s > _BRIDGED_GAP_S

    def level_at(at_s: Floats) -> Floats:
        before = np.clip(np.searchsorted(time_s, at_s, side="right") - 1, 0, len(gaps_s) - 1)
        return np.where(is_gap[before], np.nan, np.interp(at_s, time_s, level_m, np.nan, np.nan))

    return level_at


def _windows(transit: _Transit, clearance_m: Floats, segments: Table, levels: Table) -> dict[str, Floats]:
    """The runs of entry times at which the risk is acceptable, each segment at the level that the ship meets."""
    first_s = np.ceil(levels["time_s"].min() / ENTRY_STEP_S) * ENTRY_STEP_S
    entry_s = np.arange(first_s, levels["time_s"].max() + 1, ENTRY_STEP_S)
    leaves_s = np.cumsum(transit.duration_s)
    clearances_m = np.tile(clearance_m, (len(entry_s), 1))
    tidal = np.flatnonzero(np.isfinite(segments["depth_m"]))
    records = {name: _level_record(levels, name) for name in set(segments["station_id"][tidal])}
    for at in tidal:
        level_at = records[segments["station_id"][at]]
        passing = [level_at(entry_s + leaves_s[at] - share * transit.duration_s[at]) for share in (0, 0.5, 1)]
        clearances_m[:, at] += np.min(passing, axis=0) - segments["water_level_m"][at]
    is_open = np.asarray(np.isfinite(clearances_m).all(axis=1))
    is_open[is_open] = transit.is_acceptable(clearances_m[is_open])
    opens, ends = np.flatnonzero(np.diff(is_open, prepend=False, append=False)).reshape(-1, 2).T
    least_m = clearances_m[:, tidal].min(axis=1)
    best = np.array([start + least_m[start:end].argmax() for start, end in zip(opens, ends, strict=True)], int)
    shallowest = records[segments["station_id"][tidal[clearance_m[tidal].argmin()]]]
    around_s = entry_s[best, None] + np.arange(0, leaves_s[-1] + 2 * ENTRY_STEP_S, ENTRY_STEP_S)
    highest = np.nan_to_num(shallowest(around_s), nan=-np.inf).argmax(axis=1)
    return {
        "opens_s": entry_s[opens],
        "closes_s": entry_s[ends - 1],
        "best_s": entry_s[best],
        "high_water_s": around_s[np.arange(len(best)), highest],
        **transit.margins(clearances_m[best]),
    }


def _segment_risk(transit: _Transit, clearance_m: Floats) -> dict[str, NDArray[Any]]:
    moments = transit.moments(clearance_m)
    tabled_m = transit.response["clearance_m"]
    return {
        "clearance_m": clearance_m,
        "duration_s": transit.duration_s,
        "touch_probability": transit.by_segment(clearance_m),
        "required_clearance_m": under_keel.required_clearance_m(*moments, transit.duration_s, transit.acceptable),
        "extreme_motion_m": under_keel.extreme_motion_m(*moments, transit.duration_s, transit.acceptable),
        "is_beyond_response": (clearance_m < tabled_m[0] - 1e-9) | (clearance_m > tabled_m[-1] + 1e-9),
    }


def _draughts_m(ship: Record, segments: Table) -> tuple[float, float]:
    """The draught to sail at, and how far that is beyond the one for which given clearances hold."""
    own_m, asked_m = ship["own_draught_m"], ship["draught_m"]
    has_depth = np.isfinite(segments["depth_m"])
    if own_m is None and (has_depth.any() if asked_m is None else not has_depth.all()):
        raise ModelInputError(
            f"ship '{ship['ship_id']}' has no draught_m, so its clearance can't be worked out. "
            "Give draught_m in ship_response, or under its `fill`."
        )
    if asked_m is None:
        return (np.nan if own_m is None else own_m), 0.0
    return asked_m, asked_m - (asked_m if own_m is None else own_m)


def _sea_state(ship: Record, response: Table) -> tuple[Table, float]:
    """The response at the wanted Hs, scaled from the nearest one in the table. By default the highest."""
    tabled_m, hs_m = response["hs_m"], ship["hs_m"]
    if np.isnan(tabled_m).all() and hs_m is None:
        return response, np.nan
    if not (tabled_m > 0).all():
        raise ModelInputError(
            f"ship '{ship['ship_id']}' lacks hs_m, so its motion can't be scaled to other waves. "
            "Give hs_m above zero on each of its rows in ship_response, or under its `fill`."
        )
    hs_m = tabled_m.max() if hs_m is None else hs_m
    is_nearest = np.zeros(len(tabled_m), bool)
    for speed_kn in np.unique(response["speed_kn"]):
        own = response["speed_kn"] == speed_kn
        heights_m = np.unique(tabled_m[own])[::-1]
        is_nearest |= own & (tabled_m == heights_m[np.abs(heights_m - hs_m).argmin()])
    scaled = {moment: response[moment] * (hs_m / tabled_m) ** 2 for moment in _MOMENTS}
    return take({**response, **scaled}, is_nearest), hs_m


def _stacked(parts: list[dict[str, Any]], names: dict[str, str]) -> Table:
    whole = [dict(zip(part, np.broadcast_arrays(*part.values()), strict=True)) for part in parts]
    return {name: np.concatenate([part[name] for part in whole]) if whole else np.empty(0) for name in names}


def _doubles(names: str) -> dict[str, str]:
    return dict.fromkeys(names.split(), "double")


_TRANSITS = _doubles("speed_kn touch_probability spare_clearance_m draught_m hs_m duration_s max_draught_m") | {
    "is_acceptable": "boolean"
}
_SEGMENTS = {"segment": "integer", "is_beyond_response": "boolean"} | _doubles(
    "speed_kn clearance_m squat_m duration_s touch_probability required_clearance_m extreme_motion_m"
)
_WINDOWS = _doubles("speed_kn opens_s closes_s best_s high_water_s touch_probability spare_clearance_m max_draught_m")


@table_udf(transits=_TRANSITS, segments=_SEGMENTS, windows=_WINDOWS)
def assess_transits(*, ship: Ship, response: Response, segments: Segments, levels: Levels) -> dict[str, Table]:
    """A ship in a channel at each speed of its response.

    A segment's clearance is as given, or depth + water level − draught − squat.

    Args:
        ship: Its own draught, and the draught_m and hs_m to sail at, each None for those of its response.
        response: The moments of the keel's motion by speed, wave height and clearance.
        segments: Each with its clearance_m, or else with its depth_m, water_level_m and gauge.
        levels: The gauges' records, on the datum of the depths. Without any there are no windows.
    """
    segments = take(segments, np.argsort(segments["segment"]))
    response, hs_m = _sea_state(ship, take(response, np.argsort(response["clearance_m"])))
    draught_m, deeper_m = _draughts_m(ship, segments)
    has_depth = np.isfinite(segments["depth_m"])
    transits, by_segment, windows = [], [], []
    for speed_kn in np.unique(response["speed_kn"]):
        own = take(response, response["speed_kn"] == speed_kn)
        duration_s = segments["length_m"] / (speed_kn * M_S_PER_KN)
        transit = _Transit(duration_s, own, ship["correlation"], ship["acceptable_probability"], draught_m)
        squat_m = np.where(has_depth, own["squat_m"][0], np.nan)
        from_depth_m = segments["depth_m"] + segments["water_level_m"] - draught_m - squat_m
        clearance_m = np.where(has_depth, from_depth_m, segments["clearance_m"] - deeper_m)
        common = {"speed_kn": speed_kn, "draught_m": draught_m}
        transits.append({
            **common,
            "hs_m": hs_m,
            "duration_s": duration_s.sum(),
            "is_acceptable": transit.is_acceptable(clearance_m[None]),
            **transit.margins(clearance_m[None]),
        })  # fmt: skip
        placed = {"segment": segments["segment"], "squat_m": squat_m}
        by_segment.append(common | placed | _segment_risk(transit, clearance_m))
        if has_depth.any() and len(levels["time_s"]):
            windows.append(common | _windows(transit, clearance_m, segments, levels))
    return {
        "transits": _stacked(transits, _TRANSITS),
        "segments": _stacked(by_segment, _SEGMENTS),
        "windows": _stacked(windows, _WINDOWS),
    }
