"""The tide in a record of the current: a harmonic fit, and SAMSON's spring and neap cycles from it.

A current is a pair (east, north). A constituent is the complex pair Z for which it adds Re(Z e^(iωt)).
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from searoom.udfs.metocean.constituents import known_constituents
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.declarations import columns
from searoom.udfs.runtime.types import Floats, Ints, Table
from searoom.udfs.units import SECONDS_PER_HOUR

Amplitude = NDArray[np.complex128]
CurrentRecord = Annotated[Table, columns("time_s u_east_m_s v_north_m_s")]

SPRING_NEAP_H = 354.4
"""The beat of M2 and S2: a shorter record can't tell them apart."""
MAX_STEP_H = 4.0
"""Sampled every 6 h, S2 has no phase."""
_SLOWEST_CPH = 1 / 36  # Slower constituents would take up the weather and call it tide.
_MAIN = ("M2", "S2", "K1", "O1")
_MAX_CONDITION = 100  # Of the normal equations. Beyond it, gaps have made constituents look alike.
_BRIDGED_GAP_H = 3.0


@dataclass(frozen=True)
class Fit:
    residual: Floats
    m2: Amplitude
    s2: Amplitude
    explained_share: float
    """Of the current's variance, by all constituents."""
    semidiurnal_share: float
    """Of the tide's variance, by M2 and S2."""


@lru_cache(maxsize=2)
def _design(hours_bytes: bytes) -> tuple[list[str], Floats, Floats] | None:
    """Constituents, basis and inverse normal matrix. The nodes of a grid share their times, and so these."""
    hours = np.frombuffer(hours_bytes)
    if len(hours) < 2:
        return None
    step_h = np.median(np.diff(hours))
    resolved_h = min(hours[-1], 2 * len(hours) * step_h)
    if resolved_h < SPRING_NEAP_H or step_h > MAX_STEP_H:
        return None
    known = known_constituents()
    # Rayleigh's criterion, on Foreman's order of precedence as utide holds it.
    is_resolved = (known.df * resolved_h >= 1) & (known.freq > _SLOWEST_CPH) & (known.freq < 0.45 / step_h)
    is_main = np.isin(known.name, _MAIN)
    for chosen in (np.flatnonzero(is_main | is_resolved), np.flatnonzero(is_main)):
        # Plain e^(iωt): a mean cycle needs neither nodal corrections nor Greenwich phases.
        basis = _basis(hours, known.freq[chosen])
        normal = basis.T @ basis
        if len(hours) >= 4 * basis.shape[1] and np.linalg.cond(normal) < _MAX_CONDITION:
            return list(known.name[chosen]), basis, np.asarray(np.linalg.inv(normal), np.float64)
    return None


def _basis(hours: Floats, frequencies_cph: Floats) -> Floats:
    """By time: 1, each cos ωt, and each -sin ωt.

    A wave is that of the day's start times that of the time of day. A record has few of either, and sines are dear.
    """
    (days, day), (times_h, time) = (np.unique(part, return_inverse=True) for part in np.divmod(hours, 24))
    basis = np.ones((1 + 2 * len(frequencies_cph), len(hours)))
    for row, rate in enumerate(2j * np.pi * frequencies_cph, 1):
        wave = np.exp(rate * 24 * days)[day] * np.exp(rate * times_h)[time]
        basis[row], basis[row + len(frequencies_cph)] = wave.real, -wave.imag
    return basis.T


def harmonic_fit(hours: Floats, current_m_s: Floats) -> Fit | None:
    """The tide in a record, or None if its times can't resolve one.

    u(t) = u₀ + Σₖ Re(Zₖ e^(iωₖt)) by least squares, on those of UTide's constituents that the record's length resolves.

    Args:
        hours: t, rising. [h]
        current_m_s: u, a row (east, north) for each time. [m/s]
    """
    # A sample an hour is plenty, and keeps a long record's basis small.
    hours = hours - hours[0]
    thinned = np.unique(np.floor(hours + 1e-6), return_index=True)[1]
    design = _design(hours[thinned].tobytes())
    if design is None:
        return None
    names, basis, inverse = design
    current_m_s = current_m_s[thinned]
    solution = inverse @ (basis.T @ current_m_s)
    amplitudes = solution[1 : len(names) + 1] + 1j * solution[len(names) + 1 :]
    m2, s2 = amplitudes[names.index("M2")], amplitudes[names.index("S2")]
    variance = current_m_s.var(axis=0).sum()
    if variance < 1e-12:
        return Fit(solution[0], m2, s2, 0.0, 0.0)
    unexplained = (current_m_s - basis @ solution).var(axis=0).sum()
    semidiurnal = np.sum(np.abs([m2, s2]) ** 2) / np.sum(np.abs(amplitudes) ** 2)
    return Fit(solution[0], m2, s2, float(1 - unexplained / variance), float(semidiurnal))


def _from_peak(amplitude: Amplitude, towards: Floats) -> Amplitude:
    """The same ellipse, started at that of its two peaks which is nearer to a direction."""
    at_peak = amplitude * np.exp(-0.5j * np.angle(amplitude @ amplitude))
    return at_peak if at_peak.real @ towards >= 0 else -at_peak


def spring_and_neap(fit: Fit, steps: int) -> Floats:
    """The mean spring cycle and the mean neap cycle, by (tide, step, component). [m/s]

    u(k) = u₀ + Re((Z_M2 ± Z_S2) e^(2πik / steps)), with S2 turned into phase with M2, and k = 0 at peak flood.
    These take the place of the spring and neap tide of SAMSON's drift model. The construction is our own.
    """
    s2_in_phase = fit.s2 * np.exp(1j * np.angle(np.vdot(fit.s2, fit.m2)))
    # One flood for both: under a residual across the stream they could otherwise choose opposite ones.
    flood = _from_peak(fit.m2, fit.residual).real
    turn = np.exp(2j * np.pi * np.arange(steps) / steps)[:, None]
    cycles = [(_from_peak(fit.m2 + sign * s2_in_phase, flood) * turn).real for sign in (1, -1)]
    return np.array(cycles) + fit.residual


def record_windows(hours: Floats, current_m_s: Floats, step_h: float, steps: int, count: int) -> Floats:
    """Up to `count` evenly spaced stretches of a record, by (window, step, component).

    They avoid its gaps. Only where no stretch is whole are the pieces joined end to end.
    """
    gaps_h = np.diff(hours, append=hours[-1])
    bridged_h = max(_BRIDGED_GAP_H, 1.5 * np.median(gaps_h))
    grid_h = np.arange(hours[0], hours[-1] + 1e-9, step_h)
    is_known = gaps_h[np.searchsorted(hours, grid_h + 1e-9) - 1] <= bridged_h
    is_known[0] |= not is_known.any()
    values = np.column_stack([np.interp(grid_h, hours, part) for part in current_m_s.T])[is_known]
    places = np.flatnonzero(is_known)
    starts = np.flatnonzero(places[steps - 1 :] - places[: max(len(places) - steps + 1, 0)] == steps - 1)
    if len(starts) == 0:
        starts = np.arange(len(places))
    count = min(count, len(starts))
    chosen = starts[((np.arange(count) + 0.5) * len(starts) / count).astype(int)]
    return values[(chosen[:, None] + np.arange(steps)) % len(values)]


def _regime(fit: Fit | None, min_tidal_share: float) -> str:
    if fit is None:
        return "not_fitted"
    if fit.explained_share < min_tidal_share:
        return "hardly_tidal"
    # A table of M2 and S2 would miss most of a diurnal tide.
    return "tidal" if fit.semidiurnal_share >= min_tidal_share else "mixed_tide"


def _numbered(series: Floats) -> dict[str, Floats | Ints]:
    number, step = np.indices(series.shape[:2]).reshape(2, -1) + 1
    east, north = series.reshape(-1, 2).T
    return {"number": number, "step": step, "u_east_m_s": east, "v_north_m_s": north}


_SUMMARY = {"regime": "varchar", "explained_share": "double", "step_h": "double"}
_SERIES = {"number": "integer", "step": "integer", "u_east_m_s": "double", "v_north_m_s": "double"}


@table_udf(summary=_SUMMARY, cycles=_SERIES, windows=_SERIES)
def analyse_current(
    *, record: CurrentRecord, cycle_h: float, steps: int, window_h: float, min_tidal_share: float
) -> dict[str, Table]:
    """One station's regime, its cycles (number 1 is spring, 2 is neap), and its windows unless it is tidal.

    Args:
        record: Times [s] and the current at each [m/s], in any order.
        cycle_h: The length of a tidal cycle. [h]
        steps: Into how many equal steps a cycle is cut.
        window_h: The least length of a window of the record. [h]
        min_tidal_share: How much of the variance the fit must explain, and M2 and S2 of the fit. [-]
    """
    order = np.argsort(record["time_s"])
    hours = record["time_s"][order] / SECONDS_PER_HOUR
    current_m_s = np.column_stack([record["u_east_m_s"], record["v_north_m_s"]])[order]
    fit = harmonic_fit(hours, current_m_s)
    regime = _regime(fit, min_tidal_share)
    cycles = windows = np.empty((0, 0, 2))
    if fit is not None:
        cycles = spring_and_neap(fit, steps)
    if regime != "tidal":
        step_h = cycle_h / steps
        windows = record_windows(hours - hours[0], current_m_s, step_h, int(np.ceil(window_h / step_h)), 2 * steps)
    summary = {
        "regime": regime,
        "explained_share": np.nan if fit is None else fit.explained_share,
        "step_h": np.median(np.diff(hours)) if len(hours) > 1 else np.nan,
    }
    return {
        "summary": {name: np.array([value]) for name, value in summary.items()},
        "cycles": _numbered(cycles),
        "windows": _numbered(windows),
    }
