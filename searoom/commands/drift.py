"""`searoom drift`."""

import math
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from searoom.terminal import OutOption, plain_console, print_table

if TYPE_CHECKING:
    import pandas as pd

_TIME_FORMATS = [f"%Y-%m-%d{gap}%H:%M{seconds}{zone}" for gap in "T " for seconds in ("", ":%S") for zone in ("", "%z")]
_OBJECTS_SHOWN = 5


def drift(
    lon: Annotated[float, typer.Option(help="Where the ship is, in degrees east.")],
    lat: Annotated[float, typer.Option(help="And in degrees north.")],
    length_m: Annotated[float, typer.Option(help="The ship's length.")],
    beam_m: Annotated[float, typer.Option(help="Its beam.")],
    draught_m: Annotated[float, typer.Option(help="Its draught.")],
    height_m: Annotated[float, typer.Option(help="From the keel to the mean top of its side and deck cargo.")],
    study: Annotated[
        Path | None, typer.Argument(metavar="[STUDY]", help="A study that has been run. Without one, the sea is open.")
    ] = None,
    out: OutOption = None,
    time: Annotated[
        datetime | None,
        typer.Option(
            "--time", formats=_TIME_FORMATS, metavar="TIME", help="Such as 2025-03-01T06:00, in UTC. Default: now."
        ),
    ] = None,
    orientation: Annotated[str | None, typer.Option(help="left or right of the waves. Default: half each.")] = None,
    wind_speed_m_s: Annotated[float | None, typer.Option(help="A steady wind, in place of the hindcast.")] = None,
    wind_from_deg: Annotated[float | None, typer.Option(help="Where it comes from.")] = None,
    hs_m: Annotated[float | None, typer.Option(help="Significant wave height. Default: by the wind's force.")] = None,
    tm02_s: Annotated[float | None, typer.Option(help="Mean wave period. Default: by the height.")] = None,
    wave_from_deg: Annotated[
        float | None, typer.Option(help="Where the waves come from. Default: as the wind.")
    ] = None,
    current_speed_m_s: Annotated[float | None, typer.Option(help="A steady current, in place of the record.")] = None,
    current_to_deg: Annotated[float | None, typer.Option(help="Where it sets to.")] = None,
    hours: Annotated[int | None, typer.Option(help="How long to drift. Default: trajectory.hours.")] = None,
    count: Annotated[int, typer.Option(help="Trajectories to simulate.")] = 2000,
    variant: Annotated[str, typer.Option(help="A variant of the study.")] = "base",
    map_path: Annotated[Path, typer.Option("--map", help="Where to write the map.")] = Path("drift.html"),
    geojson_path: Annotated[Path, typer.Option("--geojson", help="And the spread.")] = Path("drift.geojson"),
) -> None:
    """Forecast where one ship drifts, when it may reach each farm, object and shore, and whether a tug is first.

    Example: searoom drift my-study --lon 3.95 --lat 52.39 --length-m 190 --beam-m 28 --draught-m 10 --height-m 25
    --wind-speed-m-s 20 --wind-from-deg 315 --current-speed-m-s 0
    """
    from searoom.flows.advice.drift import forecast_drift

    found = forecast_drift(
        study, out, lon=lon, lat=lat, length_m=length_m, beam_m=beam_m, draught_m=draught_m, height_m=height_m,
        orientation=orientation, time=time, wind_speed_m_s=wind_speed_m_s, wind_from_deg=wind_from_deg, hs_m=hs_m,
        tm02_s=tm02_s, wave_from_deg=wave_from_deg, current_speed_m_s=current_speed_m_s,
        current_to_deg=current_to_deg, hours=hours, count=count, variant=variant,
    )  # fmt: skip
    found.save(map_path=map_path, geojson_path=geojson_path)
    header = ["Hour", "Lon", "Lat", "Distance (km)", "Bearing (°)", "90 % within (km)"]
    formats = ("{:.0f}", "{:.4f}", "{:.4f}", "{:.1f}", "{:03.0f}", "{:.1f}")
    print_table(header, (list(map(str.format, formats, row)) for row in found.spread.to_numpy()), right=header)
    if not found.targets.empty:
        _print_targets(found.targets, found.tugs)
    plain_console().print("\n" + "\n".join([*found.notes, f"Map: {map_path}", f"GeoJSON: {geojson_path}"]))


def _hours(value: float) -> str:
    return "" if math.isnan(value) else f"{value:.1f}"


def _print_targets(targets: "pd.DataFrame", tugs: "pd.DataFrame") -> None:
    last = targets[targets["hour"] == targets["hour"].max()].sort_values("probability", ascending=False, kind="stable")
    is_object = last["target_kind"] == "object"
    shown = last[~is_object | (is_object.cumsum() <= _OBJECTS_SHOWN)]
    console = plain_console()
    console.print()
    header = ["Target", "Kind", f"Chance by {last['hour'].iloc[0]} h", "Earliest (h)", "Median (h)"]
    rows = (
        [row.target_id, row.target_kind, f"{row.probability:.1%}", _hours(row.earliest_h), _hours(row.median_h)]
        for row in shown.itertuples()
    )
    print_table(header, rows, right=header[2:])
    if len(shown) < len(last):
        console.print(f"It may also meet {len(last) - len(shown)} other objects.")
    tugs = shown[["target_kind", "target_id"]].merge(tugs) if len(tugs) else tugs
    if len(tugs):
        console.print()
        header = ["Target", "Tug", "Can hold it", "Arrives (h)", "There first"]
        rows = (
            [
                row.target_id,
                row.tug_id,
                "yes" if row.can_hold else "no",
                _hours(row.arrival_h),
                f"{row.in_time_share:.0%}",
            ]
            for row in tugs.itertuples()
        )
        print_table(header, rows, right=header[3:])


def register(app: typer.Typer) -> None:
    app.command()(drift)
