"""The ShipDrift balance of wind, waves and water on a hull that lies beam-on.

The forces are those of Sørgård and Vada (1998), as Eppenga (2024) prints them in Appendix B. The two transfer
functions are our own fit to the output of OpenDrift's ShipDrift. The fit holds only for the numbers below, so they
are no settings. Vectors are complex numbers, east + i north. L, B and T are the hull's length, beam and draught.
"""

import numpy as np
from scipy.special import expit

from searoom.udfs.runtime.types import Floats, Table, Vectors

_AIR_KG_M3, _WATER_KG_M3, _GRAVITY_M_S2 = 1.25, 1025.0, 9.81

# The air's drag rises with the height of the side, and more slowly above a knee.
_LEAST_AIR_DRAG, _AIR_DRAG_AT_KNEE, _MOST_AIR_DRAG = 0.7, 1.045, 1.4
_KNEE_M, _AIR_DRAG_PER_M_BELOW_KNEE, _AIR_DRAG_PER_M_ABOVE_KNEE = 15, 0.023, 0.016
_WATER_DRAG_BY_DRAUGHT_RATIO = ((0.025, 0.03, 0.04, 0.05, 0.06), (1.50, 1.44, 1.38, 1.32, 1.27))

_WAVE_TURN = np.exp(1j * np.radians(20))
"""The waves push a ship that lies to the left this far anticlockwise of the way that they run."""
_BALANCE_ROUNDS = 4

_FREQUENCIES, _FREQUENCY_STEP = np.linspace(2.25, 12, 100, retstep=True)
"""ν = ω √(L/g)."""
_FREQUENCY_WEIGHTS = np.append(np.ones(len(_FREQUENCIES) - 1), 0.5) * _FREQUENCY_STEP
_SPECTRA_AT_ONCE = 2000

# B/L and T/L are held within the range of the fit, and scaled to about -1 to 1.
_BEAM_RATIO_RANGE, _BEAM_RATIO_MIDDLE, _BEAM_RATIO_SCALE = (0.121, 0.179), 0.15, 0.03
_DRAUGHT_RATIO_RANGE, _DRAUGHT_RATIO_MIDDLE, _DRAUGHT_RATIO_SCALE = (0.0251, 0.069), 0.0475, 0.0225

# Waves of a lower frequency than the onset pass the hull unfelt.
_ONSET, _ONSET_PER_BEAM, _ONSET_PER_DRAUGHT, _ONSET_PER_BEAM_SQUARED, _ONSET_WIDTH = 2.971, -0.401, -0.168, 0.174, 0.110
_SHORT_WAVE_PUSH, _PUSH_DIP, _PUSH_DIP_BELOW = 0.5, 0.079, 6
_DAMPING_PER_FREQUENCY, _DAMPING_PEAK, _DAMPING_PEAK_PER_BEAM = 2, 7.052, -2.982

# Push and damping fall off in a sea of a long period.
_LONG_WAVES_FROM_S, _LONG_WAVES_RAMP_S, _LONG_WAVE_PUSH_LOSS, _LONG_WAVE_DAMPING_LOSS = 5.7, 2.85, 0.34, 0.40


def ship_drift_m_s(cases: Table, *, wind_to: Vectors, waves_to: Vectors) -> tuple[Vectors, Vectors]:
    """The velocity through the water [m/s] of a ship that lies to the left, and of one that lies to the right.

    q |v| v = F_wind + (F_wave - D |v|) e,   with the water's resistance q = ½ ρ_water C_water L T

    e is the way that the waves run, turned 20° anticlockwise for left and clockwise for right. C_water falls from
    1.50 to 1.27 with T/L. `_wind_force_n` gives F_wind, and `_wave_forces` gives F_wave and the damping D.

    Args:
        cases: length_m, beam_m, draught_m and height_m (from the keel) [m], wind_speed_m_s [m/s], hs_m [m] and
            tm02_s [s].
        wind_to, waves_to: Unit vectors of the way that the wind blows and the waves run. [-]
    """
    length_m, draught_m, is_flat = cases["length_m"], cases["draught_m"], cases["hs_m"] == 0
    wind_n = _wind_force_n(cases)
    wind_vector_n = np.where(wind_n == 0, 0, wind_n * wind_to)
    water_drag = np.interp(draught_m / length_m, *_WATER_DRAG_BY_DRAUGHT_RATIO)
    resistance_kg_m = _WATER_KG_M3 / 2 * water_drag * length_m * draught_m
    wave_n, damping_kg_s = _wave_forces(cases, np.where(is_flat, 1.0, cases["tm02_s"]))
    waves_to = np.where(is_flat, 1, waves_to)
    left, right = (
        _balance_m_s(wind_vector_n + wave_n * push_to, push_to, damping_kg_s, resistance_kg_m)
        for push_to in (waves_to * _WAVE_TURN, waves_to / _WAVE_TURN)
    )
    return left, right


def _wind_force_n(cases: Table) -> Floats:
    """F_wind = ½ ρ_air C_air L h U², where h is the side above the water (Eppenga, Eq. B.1)."""
    side_m = cases["height_m"] - cases["draught_m"]
    air_drag = np.where(
        side_m <= _KNEE_M,
        _LEAST_AIR_DRAG + _AIR_DRAG_PER_M_BELOW_KNEE * side_m,
        _AIR_DRAG_AT_KNEE + _AIR_DRAG_PER_M_ABOVE_KNEE * (side_m - _KNEE_M),
    )
    air_drag = np.minimum(air_drag, _MOST_AIR_DRAG)
    return _AIR_KG_M3 / 2 * air_drag * cases["length_m"] * side_m * cases["wind_speed_m_s"] ** 2


def _balance_m_s(force_n: Vectors, push_to: Vectors, damping_kg_s: Floats, resistance_kg_m: Floats) -> Vectors:
    """From v = 0, four times: n = unit(F - D v e), c = D (n·e), v = (√(c² + 4 q |F|) - c) / 2q. The drift is v n."""
    speed_m_s, four_q_f = np.zeros(len(force_n)), 4 * resistance_kg_m * np.abs(force_n)
    for _ in range(_BALANCE_ROUNDS):
        net_n = force_n - damping_kg_s * speed_m_s * push_to
        drift_to = net_n * (1 / np.maximum(np.abs(net_n), np.finfo(float).tiny))
        damping_along = damping_kg_s * (drift_to * push_to.conj()).real
        speed_m_s = (np.sqrt(damping_along**2 + four_q_f) - damping_along) / (2 * resistance_kg_m)
    return speed_m_s * drift_to


def _wave_forces(cases: Table, tm02_s: Floats) -> tuple[Floats, Floats]:
    """The waves' push [N] and damping [kg/s] (Eppenga, Eq. B.2, B.5 and B.6):

    F_wave = (1 - 0.34 p) ρ_water g L Σ f S² Δω        D = (1 - 0.40 p) ρ_water √(g L) Σ d S² Δω
    S = Hs² ω₀⁴ / (4π ω⁵) · exp(-(ω₀/ω)⁴ / π)          ω₀ = 2π / Tm02

    p rises from 0 to 1 as the waves get long, and `_transfer` gives f and d. The units of a squared spectrum don't
    work out, but the published results rest on it.
    """
    length_m = cases["length_m"]
    beam = (np.clip(cases["beam_m"] / length_m, *_BEAM_RATIO_RANGE) - _BEAM_RATIO_MIDDLE) / _BEAM_RATIO_SCALE
    draught = np.clip(cases["draught_m"] / length_m, *_DRAUGHT_RATIO_RANGE)
    draught = (draught - _DRAUGHT_RATIO_MIDDLE) / _DRAUGHT_RATIO_SCALE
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
        transfer = _transfer(shapes[used].real[:, None], shapes[used].imag[:, None])
        sums[:, first : first + len(some)] = np.einsum("tpn,pn->tp", transfer[:, of_pair], spectra)

    push, damping = sums[:, pair] * cases["hs_m"] ** 4 * scale_s * _WATER_KG_M3
    long_waves = np.where(np.isnan(beam), np.nan, np.clip((tm02_s - _LONG_WAVES_FROM_S) / _LONG_WAVES_RAMP_S, 0, 1))
    return (
        (1 - _LONG_WAVE_PUSH_LOSS * long_waves) * _GRAVITY_M_S2 * length_m * push,
        (1 - _LONG_WAVE_DAMPING_LOSS * long_waves) * np.sqrt(_GRAVITY_M_S2 * length_m) * damping,
    )


def _transfer(beam: Floats, draught: Floats) -> Floats:
    """The fitted push f and damping d [-] at each frequency ν, for a scaled beam x and draught y:

    s = σ((ν - (2.971 - 0.401 x - 0.168 y + 0.174 x²)) / 0.110), where σ is the logistic function
    f = s (0.5 - 0.079 σ(6 - ν))
    d = 2 ν s + (7.052 - 2.982 x) · 4 s (1 - s)
    """
    onset = _ONSET + _ONSET_PER_BEAM * beam + _ONSET_PER_DRAUGHT * draught + _ONSET_PER_BEAM_SQUARED * beam**2
    felt = expit((_FREQUENCIES - onset) / _ONSET_WIDTH)
    push = felt * (_SHORT_WAVE_PUSH - _PUSH_DIP * expit(_PUSH_DIP_BELOW - _FREQUENCIES))
    peak = (_DAMPING_PEAK + _DAMPING_PEAK_PER_BEAM * beam) * 4 * felt * (1 - felt)
    return np.stack([push, _DAMPING_PER_FREQUENCY * _FREQUENCIES * felt + peak])
