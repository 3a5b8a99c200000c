"""A ship adrift now: where it may go, from a study's last run or from conditions that are typed in."""

import json
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely

from searoom.dashboards.drift_map import Layers, drift_page
from searoom.flows.advice.drift_inputs import ForecastInputs, from_last_run, open_sea, steady_current, steady_weather
from searoom.flows.advice.drift_spread import spread_features
from searoom.flows.errors import InputError
from searoom.flows.run.single_files import holds_early, require_replaceable, write_with_receipt
from searoom.udfs.drifting.leeway import HULL
from searoom.udfs.registry import INPUT_FAULT, ModelInputError
from searoom.udfs.runtime.types import Record
from searoom.udfs.trajectory.casualty import Forcing, forecast
from searoom.udfs.trajectory.land import require_afloat
from searoom.udfs.trajectory.surroundings import Surroundings

_GEOJSON_START = '{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"kind": "start"}'
_SPREAD_PATHS = 500
_MAX_COUNT = 1_000_000
_LIMITS = {
    "lon": (-180, 360), "lat": (-89, 89), "length_m": (1, 500), "beam_m": (0.5, 130), "draught_m": (0.1, 35),
    "height_m": (0.2, 150), "wind_speed_m_s": (0, 75), "wind_from_deg": (0, 360), "hs_m": (0, 25), "tm02_s": (0, 30),
    "wave_from_deg": (0, 360), "current_speed_m_s": (0, 10), "current_to_deg": (0, 360), "hours": (1, 72),
    "count": (4, _MAX_COUNT),
}  # fmt: skip


@dataclass(frozen=True)
class DriftForecast:
    """Where a ship adrift goes, and what it may reach."""

    targets: pd.DataFrame
    """The chance of having reached each target by each hour, as in the mart casualty_forecast."""
    tugs: pd.DataFrame
    """Whether each tug is there first, as in the mart casualty_tugs."""
    spread: pd.DataFrame
    """By hour: the ships' mean lon and lat, its distance_km and bearing_deg, and the radius_km that holds 90 %."""
    geojson: dict[str, Any]
    """The start, sample paths, and the area that holds 90 % of the ships at each hour."""
    html: str
    """A map that needs no network."""
    notes: list[str]
    """What was assumed, and what limits the forecast."""

    def save(self, *, map_path: Path, geojson_path: Path) -> None:
        """Write `html` and `geojson` to these files. Raises InputError where one is not an earlier forecast."""
        require_replaceable(map_path, holds_early('aria-label="Map of the drift'), "Name another file with --map.")
        require_replaceable(geojson_path, holds_early(_GEOJSON_START), "Name another file with --geojson.")
        for path, text in ((map_path, self.html), (geojson_path, json.dumps(self.geojson))):
            try:
                write_with_receipt(path, text)
            except OSError as error:
                raise InputError(f"{path} cannot be written: {error.strerror}. Name another file.") from None


def forecast_drift(
    study: str | Path | None = None,
    out: str | Path | None = None,
    *,
    lon: float,
    lat: float,
    length_m: float,
    beam_m: float,
    draught_m: float,
    height_m: float,
    orientation: str | None = None,
    time: datetime | None = None,
    wind_speed_m_s: float | None = None,
    wind_from_deg: float | None = None,
    hs_m: float | None = None,
    tm02_s: float | None = None,
    wave_from_deg: float | None = None,
    current_speed_m_s: float | None = None,
    current_to_deg: float | None = None,
    hours: int | None = None,
    count: int = 2000,
    variant: str = "base",
) -> DriftForecast:
    """Forecast one ship's drift, with no repair or anchor.

    The study's last run gives the farms, objects, coast, tugs, settings and records. Weather or a current that is
    given here is steady, and takes the place of the record.

    Args:
        study: The study's folder, or its file. Without one, the sea is open.
        out: The output folder of its run.
        lon, lat: Where the ship is. [° east, ° north]
        length_m, beam_m, draught_m: Its hull. [m]
        height_m: From the keel to the mean top of its side and deck cargo. [m]
        orientation: "left" or "right", the side to which the waves push it. By default half of the ships lie each way.
        time: The start, in UTC unless it has a zone, and by default now. It matters only where a record is read.
        wind_speed_m_s, wind_from_deg: A steady wind at 10 m. [m/s, ° true]
        hs_m, tm02_s, wave_from_deg: Its waves. By default they follow from the wind. [m, s, ° true]
        current_speed_m_s, current_to_deg: A steady current. [m/s, ° true]
        hours: How long to drift. By default `trajectory.hours`.
        count: How many trajectories to simulate.
        variant: The variant whose farms, tugs and settings hold.

    Raises:
        InputError: For a start on land, a time outside a record, an impossible ship, or missing weather.
    """
    ship = {
        "lon": lon,
        "lat": lat,
        "length_m": length_m,
        "beam_m": beam_m,
        "draught_m": draught_m,
        "height_m": height_m,
    }
    weather = {"wind_speed_m_s": wind_speed_m_s, "wind_from_deg": wind_from_deg}
    weather |= {"hs_m": hs_m, "tm02_s": tm02_s, "wave_from_deg": wave_from_deg}
    current = {"current_speed_m_s": current_speed_m_s, "current_to_deg": current_to_deg}
    _check(ship | weather | current | {"hours": hours, "count": count}, orientation)
    start = time or datetime.now(UTC)
    time_s = (start if start.tzinfo else start.replace(tzinfo=UTC)).timestamp()
    settings = {"count": count} | ({} if hours is None else {"hours": hours})
    inputs = open_sea(**settings) if study is None else from_last_run(study, out, variant, time_s, **settings)

    casualty: dict[str, Any] = {name: float(value) for name, value in ship.items()}
    # The start time keys the random draws, so a drift that reads no record always starts at the same one.
    reads_record = not _is_typed(weather) or (not _is_typed(current) and "currents" in inputs.forcing.spans["input"])
    casualty |= {"casualty_id": "ship", "time_s": time_s if reads_record else 0.0, "orientation": orientation}
    forcing, notes = _with_typed(inputs, casualty, weather, current)
    try:
        position = {axis: np.array([casualty[axis]]) for axis in ("lon", "lat")}
        require_afloat("casualty", ["ship"], position, inputs.surroundings, inputs.places_at_sea)
        found = forecast(casualty, inputs.surroundings, forcing, inputs.tugs, inputs.model, _SPREAD_PATHS)
    except ModelInputError as error:
        raise InputError(str(error).removeprefix(INPUT_FAULT).replace("casualty 'ship'", "ship")) from None
    spread, features = spread_features(found, inputs.model.trajectory["hours"])
    title = f"Drift from {lat:.4f}° north, {lon:.4f}° east, {datetime.fromtimestamp(time_s, UTC):%Y-%m-%d %H:%M} UTC"
    return DriftForecast(
        targets=pd.DataFrame(found.targets).infer_objects(),
        tugs=pd.DataFrame(found.tugs).infer_objects(),
        spread=spread,
        geojson={"type": "FeatureCollection", "features": features},
        html=drift_page(title, features, _layers(inputs.surroundings), notes + found.notes),
        notes=notes + found.notes,
    )


def _check(numbers: dict[str, Any], orientation: str | None) -> None:
    for name, (low, high) in _LIMITS.items():
        if numbers[name] is not None and not low <= numbers[name] <= high:
            raise InputError(f"{name} is {numbers[name]:g}, but must lie from {low:,} to {high:,}.")
    length_m, beam_m, draught_m, height_m = (numbers[name] for name in HULL)
    if height_m <= draught_m:
        raise InputError(
            f"The height ({height_m:g} m) is not above the draught ({draught_m:g} m). "
            "It counts from the keel: add the draught to the height above the water."
        )
    if beam_m > length_m:
        raise InputError(f"The beam ({beam_m:g} m) is over the length ({length_m:g} m). Correct one.")
    if orientation not in (None, "left", "right"):
        raise InputError(f"The orientation is '{orientation}', but must be left or right. Leave it out for both.")


def _is_typed(conditions: Record) -> bool:
    return any(value is not None for value in conditions.values())


def _with_typed(inputs: ForecastInputs, ship: Record, weather: Record, current: Record) -> tuple[Forcing, list[str]]:
    forcing, notes = inputs.forcing, list[str]()
    if _is_typed(weather):
        forcing, notes = steady_weather(forcing, ship, weather, inputs.model)
    elif "hindcast" not in forcing.spans["input"]:
        raise InputError("There is no weather. Give --wind-speed-m-s and --wind-from-deg, or a study with a hindcast.")
    if _is_typed(current):
        forcing = steady_current(forcing, ship, current, inputs.model)
    return forcing, notes


def _layers(surroundings: Surroundings) -> Layers:
    farms, lines, objects = surroundings.farms, surroundings.lines, surroundings.objects
    return Layers(
        shore=list(lines["geometry"][lines["kind"] == "shore"]),
        shoals=list(lines["geometry"][lines["kind"] == "shoal"]),
        barriers=list(lines["geometry"][lines["kind"] == "barrier"]),
        farms=dict(zip(farms["wind_farm_id"], farms["geometry"], strict=True)),
        objects=list(shapely.to_wkb(shapely.points(objects["lon"], objects["lat"]))),
    )
