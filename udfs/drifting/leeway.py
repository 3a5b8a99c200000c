"""How a disabled ship moves through the water.

The forces are those of Sørgård and Vada (1998), as Eppenga's Appendix A prints them. The two transfer functions
are our own fit to the output of OpenDrift's ShipDrift. Vectors are complex numbers: east + i north.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from searoom.udfs.drifting.samson_forces import wave_drift_coefficient, wave_term_m2_s2, wind_term_m2_s2
from searoom.udfs.registry import ModelInputError
from searoom.udfs.runtime.types import Floats, Record, Table, Vectors
from searoom.udfs.units import M_S_PER_KN

HULL = ("length_m", "beam_m", "draught_m", "height_m")
WEATHER = ("wind_speed_m_s", "wind_from_deg", "hs_m", "tm02_s", "wave_from_deg")

# The fit holds for these values only, so they are no settings.
_AIR_KG_M3, _WATER_KG_M3, _GRAVITY_M_S2 = 1.25, 1025.0, 9.81
_WATER_DRAG_BY_DRAUGHT_RATIO = ((0.025, 0.03, 0.04, 0.05, 0.06), (1.50, 1.44, 1.38, 1.32, 1.27))
_WAVE_TURN = np.exp(1j * np.radians(20))
_FREQUENCIES, _FREQUENCY_STEP = np.linspace(2.25, 12, 100, retstep=True)
"""ω √(L/g)."""
_FREQUENCY_WEIGHTS = np.append(np.ones(99), 0.5) * _FREQUENCY_STEP
_BALANCE_ROUNDS = 4
_SPECTRA_AT_ONCE = 2000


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
    velocity = np.where(is_left, *_ship_drift(columns)).reshape(sides.shape)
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
    """The velocity by the study's drift model, with "left" and "right" along a last axis."""
    arrays = np.broadcast_arrays(*(hulls[name] for name in HULL), *(weather[name] for name in WEATHER))
    columns = {name: np.ravel(column).astype(np.float64) for name, column in zip(HULL + WEATHER, arrays, strict=True)}
    if fault := find_fault(columns):
        raise ModelInputError(f"A ship cannot drift: {fault}.")
    sides = _ship_drift(columns) if model["drift_model"] == "shipdrift" else (samson_m_s(columns, model),) * 2
    return np.stack(sides, axis=-1).reshape(*arrays[0].shape, 2)


def samson_m_s(columns: Table, model: Record) -> Vectors:
    """SAMSON's Eq. 6-10, with the wind's and the waves' terms added as vectors."""
    constants, draught_m = model["samson"], columns["draught_m"]
    downwind = heading_from(columns["wind_from_deg"])
    if model["drift_speed_kn"] is not None:
        return downwind * model["drift_speed_kn"] * M_S_PER_KN
    if model["wave_coefficient"] == "fixed":
        coefficient = np.asarray(model["fixed_wave_coefficients"])[beaufort_of(columns["wind_speed_m_s"], model)]
    else:
        tp_s = columns["tm02_s"] / model["tm02_per_tp"]
        coefficient = wave_drift_coefficient(draught_m=draught_m, tp_s=tp_s, constants=constants)
    wind = downwind * wind_term_m2_s2(
        wind_speed_m_s=columns["wind_speed_m_s"],
        wind_area_m2=columns["length_m"] * (columns["height_m"] - draught_m),
        length_m=columns["length_m"],
        draught_m=draught_m,
        constants=constants,
    )
    waves = wave_term_m2_s2(
        hs_m=columns["hs_m"], wave_coefficient=coefficient, draught_m=draught_m, constants=constants
    )
    push = wind + np.where(columns["hs_m"] == 0, 0, waves * heading_from(columns["wave_from_deg"]))
    return _unit(push) * np.sqrt(np.abs(push))


def beaufort_of(wind_speed_m_s: ArrayLike, model: Record) -> NDArray[np.intp]:
    return np.searchsorted(model["beaufort_from_m_s"], wind_speed_m_s, side="right") - 1


def heading_from(from_deg: Any) -> Vectors:
    """The unit vector of what comes from this bearing."""
    return -1j * np.exp(-1j * np.radians(from_deg))


def from_deg_of(vectors: Vectors) -> Floats:
    return (270 - np.degrees(np.angle(vectors))) % 360


def _unit(vectors: Vectors) -> Vectors:
    return vectors * (1 / np.maximum(np.abs(vectors), np.finfo(float).tiny))


def _ship_drift(columns: Table) -> tuple[Vectors, Vectors]:
    length_m, draught_m = columns["length_m"], columns["draught_m"]
    side_m = columns["height_m"] - draught_m
    air_drag = np.minimum(np.where(side_m <= 15, 0.7 + 0.023 * side_m, 1.045 + 0.016 * (side_m - 15)), 1.4)
    wind_n = _AIR_KG_M3 / 2 * air_drag * length_m * side_m * columns["wind_speed_m_s"] ** 2
    wind = np.where(wind_n == 0, 0, wind_n * heading_from(columns["wind_from_deg"]))
    water_drag = np.interp(draught_m / length_m, *_WATER_DRAG_BY_DRAUGHT_RATIO)
    resistance_kg_m = _WATER_KG_M3 / 2 * water_drag * length_m * draught_m

    is_flat = columns["hs_m"] == 0
    wave_n, damping_kg_s = _wave_forces(columns, np.where(is_flat, 1.0, columns["tm02_s"]))
    run = np.where(is_flat, 1, heading_from(columns["wave_from_deg"]))
    left, right = (
        _balance(wind + wave_n * way, way, damping_kg_s, resistance_kg_m)
        for way in (run * _WAVE_TURN, run / _WAVE_TURN)
    )
    return left, right


def _balance(force: Vectors, wave_way: Vectors, damping_kg_s: Floats, resistance_kg_m: Floats) -> Vectors:
    speed_m_s, pull = np.zeros(len(force)), 4 * resistance_kg_m * np.abs(force)
    for _ in range(_BALANCE_ROUNDS):
        way = _unit(force - damping_kg_s * speed_m_s * wave_way)
        damping_along = damping_kg_s * (way * wave_way.conj()).real
        speed_m_s = (np.sqrt(damping_along**2 + pull) - damping_along) / (2 * resistance_kg_m)
    return speed_m_s * way


def _wave_forces(columns: Table, tm02_s: Floats) -> tuple[Floats, Floats]:
    """The waves' push [N] and damping [kg/s]. The spectrum is squared, as in the published results."""
    length_m = columns["length_m"]
    beam = (np.clip(columns["beam_m"] / length_m, 0.121, 0.179) - 0.15) / 0.03
    draught = (np.clip(columns["draught_m"] / length_m, 0.0251, 0.069) - 0.0475) / 0.0225
    scale_s = np.sqrt(length_m / _GRAVITY_M_S2)
    mean_frequency = 2 * np.pi / tm02_s * scale_s

    # A replay repeats one hull and a few periods many times over, so each spectrum is summed once.
    shapes, shape = np.unique(np.nan_to_num(beam + 1j * draught), return_inverse=True)
    pairs, pair = np.unique(shape + 1j * np.nan_to_num(mean_frequency), return_inverse=True)
    sums = np.empty((2, len(pairs)))
    for first in range(0, len(pairs), _SPECTRA_AT_ONCE):
        some = pairs[first : first + _SPECTRA_AT_ONCE]
        used, of_pair = np.unique(some.real.astype(int), return_inverse=True)
        ratio = some.imag[:, None] ** 4 / _FREQUENCIES**4
        spectra = (ratio / (4 * np.pi * _FREQUENCIES) * np.exp(-ratio / np.pi)) ** 2 * _FREQUENCY_WEIGHTS
        sums[:, first : first + len(some)] = np.einsum("tpn,pn->tp", _transfer(shapes[used])[:, of_pair], spectra)

    push, damping = sums[:, pair] * columns["hs_m"] ** 4 * scale_s * _WATER_KG_M3
    long_waves = np.where(np.isnan(beam), np.nan, np.clip((tm02_s - 5.7) / 2.85, 0, 1))
    return (
        (1 - 0.34 * long_waves) * _GRAVITY_M_S2 * length_m * push,
        (1 - 0.40 * long_waves) * np.sqrt(_GRAVITY_M_S2 * length_m) * damping,
    )


def _transfer(shapes: Vectors) -> Floats:
    """The fitted push and damping at each frequency, for hulls of a scaled beam + i draught."""
    beam, draught = shapes.real[:, None], shapes.imag[:, None]
    onset = _logistic((_FREQUENCIES - (2.971 - 0.401 * beam - 0.168 * draught + 0.174 * beam**2)) / 0.110)
    push = onset * (0.5 - 0.079 * _logistic(6 - _FREQUENCIES))
    damping = 2 * _FREQUENCIES * onset + (7.052 - 2.982 * beam) * 4 * onset * (1 - onset)
    return np.stack([push, damping])


def _logistic(value: Floats) -> Floats:
    return 1 / (1 + np.exp(-value))
