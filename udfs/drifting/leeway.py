"""How a disabled ship moves through the water, by either of the trajectories' two drift models.

`ship_drift.py` has the equations of the one, and `speed.py` those of the other. Vectors are complex numbers:
east + i north.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from searoom.udfs.drifting.ship_drift import ship_drift_m_s
from searoom.udfs.drifting.speed import Hull, SpeedRule, Weather, drift_vector_m_s
from searoom.udfs.registry import ModelInputError
from searoom.udfs.runtime.types import Floats, Record, Table, Vectors

HULL = ("length_m", "beam_m", "draught_m", "height_m")
WEATHER = ("wind_speed_m_s", "wind_from_deg", "hs_m", "tm02_s", "wave_from_deg")


def drift_velocity(
    *,
    length_m: ArrayLike,
    beam_m: ArrayLike,
    draught_m: ArrayLike,
    height_m: ArrayLike,
    orientation: ArrayLike,
    wind_speed_m_s: ArrayLike,
    wind_from_deg: ArrayLike,
    hs_m: ArrayLike,
    tm02_s: ArrayLike,
    wave_from_deg: ArrayLike,
) -> tuple[Floats, Floats]:
    """A drifting ship's east and north velocity through the water [m/s]. Arguments broadcast, and NaN stays NaN.

    The water's resistance balances the wind's force and the waves' push, less their damping:
    q |v| v = F_wind + (F_wave - D |v|) e. After Sørgård and Vada (1998), as in Eppenga (2024), Appendix B.

    Args:
        length_m, beam_m, draught_m: The hull. [m]
        height_m: From the keel to the mean top of the side that the wind meets. [m]
        orientation: "left" turns the waves' push 20° anticlockwise, and "right" clockwise.
        wind_speed_m_s, wind_from_deg: The wind at 10 m. [m/s, ° true]
        hs_m, tm02_s, wave_from_deg: The waves. A height of zero is a flat sea. [m, s, ° true]

    Raises:
        ValueError: For an impossible hull, sea or orientation.
    """
    given = (length_m, beam_m, draught_m, height_m, wind_speed_m_s, wind_from_deg, hs_m, tm02_s, wave_from_deg)
    sides, *numbers = np.broadcast_arrays(np.asarray(orientation), *(np.asarray(one, np.float64) for one in given))
    columns = {name: column.ravel() for name, column in zip(HULL + WEATHER, numbers, strict=True)}
    is_left = (sides == "left").ravel()
    if not np.all(is_left | (sides == "right").ravel()):
        raise ValueError('orientation must be "left" or "right"')
    if fault := find_fault(columns):
        raise ValueError(fault)
    velocity = np.where(is_left, *_by_ship_drift(columns)).reshape(sides.shape)
    return velocity.real, velocity.imag


def find_fault(columns: Table) -> str | None:
    """What is impossible about these hulls and seas."""
    faults = {
        **{f"{name} must be above zero": columns[name] <= 0 for name in HULL},
        "height_m counts from the keel, so it must be above draught_m": columns["height_m"] <= columns["draught_m"],
        **{f"{name} must not be negative": columns[name] < 0 for name in ("wind_speed_m_s", "hs_m")},
        "tm02_s must be above zero where there are waves": (columns["tm02_s"] <= 0) & (columns["hs_m"] > 0),
        **{f"{name} must be finite": np.isinf(columns[name]) for name in HULL + WEATHER},
    }
    return next((fault for fault, is_so in faults.items() if np.any(is_so)), None)


def both_sides_m_s(hulls: Record, weather: Record, model: Record) -> Vectors:
    """The velocity [m/s] by the study's drift model, with "left" and "right" along a last axis.

    Args:
        hulls, weather: The arguments of `drift_velocity` that HULL and WEATHER name. They broadcast.
        model: drift_model. For `samson` also speed_kn, wave_coefficient and fixed_wave_coefficient as in a
            SpeedRule, samson (its constants), tm02_per_tp and beaufort_from_m_s.
    """
    arrays = np.broadcast_arrays(*(hulls[name] for name in HULL), *(weather[name] for name in WEATHER))
    columns = {name: np.ravel(column).astype(np.float64) for name, column in zip(HULL + WEATHER, arrays, strict=True)}
    if fault := find_fault(columns):
        raise ModelInputError(f"A ship cannot drift: {fault}.")
    sides = _by_ship_drift(columns) if model["drift_model"] == "shipdrift" else _by_samson(columns, model)
    return np.stack(sides, axis=-1).reshape(*arrays[0].shape, 2)


def _by_ship_drift(cases: Table) -> tuple[Vectors, Vectors]:
    return ship_drift_m_s(
        cases, wind_to=heading_from(cases["wind_from_deg"]), waves_to=heading_from(cases["wave_from_deg"])
    )


def _by_samson(cases: Table, model: Record) -> tuple[Vectors, Vectors]:
    """SAMSON's ship has no left and right, so the two are alike."""
    length_m, draught_m, wind_speed_m_s = cases["length_m"], cases["draught_m"], cases["wind_speed_m_s"]
    tp_s = cases["tm02_s"] / model["tm02_per_tp"]
    velocity = drift_vector_m_s(
        Hull(length_m, draught_m, wind_area_m2=length_m * (cases["height_m"] - draught_m)),
        Weather(wind_speed_m_s, cases["hs_m"], tp_s, beaufort_of(wind_speed_m_s, model)),
        SpeedRule(model["speed_kn"], model["wave_coefficient"], model["fixed_wave_coefficient"], model["samson"]),
        wind_to=heading_from(cases["wind_from_deg"]),
        waves_to=heading_from(cases["wave_from_deg"]),
    )
    return velocity, velocity


def beaufort_of(wind_speed_m_s: ArrayLike, model: Record) -> NDArray[np.intp]:
    """The force of a wind. `beaufort_from_m_s` in `model` lists the speed at which each force starts."""
    return np.searchsorted(model["beaufort_from_m_s"], wind_speed_m_s, side="right") - 1


def heading_from(from_deg: Any) -> Vectors:
    """The unit vector of what comes from this bearing."""
    return -1j * np.exp(-1j * np.radians(from_deg))


def from_deg_of(vectors: Vectors) -> Floats:
    """The bearing that a wind or a sea with these vectors comes from. [° true]"""
    return (270 - np.degrees(np.angle(vectors))) % 360
