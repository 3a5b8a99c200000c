"""`searoom channel`."""

import math
from datetime import datetime
from typing import TYPE_CHECKING, Annotated

import typer

from searoom.terminal import OutOption, StudyArgument, plain_console, print_table

if TYPE_CHECKING:
    import pandas as pd

_TIME_FORMATS = ["%Y-%m-%d", "%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M", "%Y-%m-%dT%H:%M:%S", "%Y-%m-%dT%H:%M%z"]


def channel(
    study: StudyArgument,
    out: OutOption = None,
    channel_id: Annotated[str | None, typer.Option("--channel", help="One channel. Default: all.")] = None,
    ship_id: Annotated[str | None, typer.Option("--ship", help="One ship of ship_response. Default: all.")] = None,
    variant: Annotated[str, typer.Option(help="A variant of the study.")] = "base",
    draught_m: Annotated[float | None, typer.Option(help="Draught to sail at. Default: the ship's own.")] = None,
    hs_m: Annotated[float | None, typer.Option(help="Significant wave height. Default: as in the run.")] = None,
    water_level_m: Annotated[float | None, typer.Option(help="Water level for the table of speeds.")] = None,
    acceptable_probability: Annotated[float | None, typer.Option(help="Of touching, for one transit.")] = None,
    start: Annotated[
        datetime | None,
        typer.Option(
            formats=_TIME_FORMATS,
            metavar="TIME",
            help="First entry time, such as 2025-03-01T06:00, in UTC. Default: now, or the end of a past record.",
        ),
    ] = None,
    hours: Annotated[float, typer.Option(help="How long to search for tidal windows.")] = 48,
) -> None:
    """Say at which speeds, at which times of the tide and to what draught a ship may enter a channel.

    Example: searoom channel my-study --draught-m 13.5 --hs-m 2
    """
    from searoom.flows.advice.channel import advise_channel

    advice = advise_channel(
        study,
        out,
        channel_id=channel_id,
        ship_id=ship_id,
        variant=variant,
        draught_m=draught_m,
        hs_m=hs_m,
        water_level_m=water_level_m,
        acceptable_probability=acceptable_probability,
        start=start,
        hours=hours,
    )
    console = plain_console()
    for (its_channel, its_ship), speeds in advice.speeds.groupby(["channel_id", "ship_id"]):
        first = speeds.iloc[0]
        stated = [f", {name} {first[key]:g} m" for name, key in _CONDITIONS if not math.isnan(first[key])]
        console.print(f"\n{its_ship} in {its_channel}{''.join(stated)}\n")
        _print_speeds(speeds)
        if period := advice.periods.get(its_channel):
            console.print("\nWindows for entry from {:%Y-%m-%d %H:%M} to {:%Y-%m-%d %H:%M} UTC\n".format(*period))
            windows = advice.windows
            _print_windows(windows[(windows["channel_id"] == its_channel) & (windows["ship_id"] == its_ship)])
    if not advice.periods:
        console.print("\nTidal windows need water_levels, and depth_m for the channel's segments.")
    console.print("\n" + "\n".join(advice.notes))


_CONDITIONS = (("draught", "draught_m"), ("Hs", "hs_m"))


def _down_to_cm(metres: float) -> str:
    return "" if math.isnan(metres) else f"{math.floor(metres * 100) / 100:.2f}"


def _print_speeds(speeds: "pd.DataFrame") -> None:
    header = ["Speed (kn)", "Chance of touching", "May enter", "Spare clearance (m)", "Greatest draught (m)"]
    rows = (
        [
            f"{row.speed_kn:g}",
            f"{row.touch_probability:.1e}",
            "yes" if row.is_acceptable else "no",
            _down_to_cm(row.spare_clearance_m),
            _down_to_cm(row.max_draught_m),
        ]
        for row in speeds.itertuples()
    )
    print_table(header, rows, right=header)


def _print_windows(windows: "pd.DataFrame") -> None:
    if windows.empty:
        plain_console().print("None at any speed.")
        return
    header = ["Speed (kn)", "Opens", "Closes", "Hours from high water", "Best entry", "Greatest draught (m)"]
    rows = (
        [
            f"{row.speed_kn:g}",
            f"{row.opens_at:%m-%d %H:%M}",
            f"{row.closes_at:%m-%d %H:%M}",
            " to ".join(
                f"{(end - row.high_water_at).total_seconds() / 3600:+.1f}" for end in (row.opens_at, row.closes_at)
            ),
            f"{row.best_at:%m-%d %H:%M}",
            _down_to_cm(row.max_draught_m),
        ]
        for row in windows.itertuples()
    )
    print_table(header, rows, right=header)


def register(app: typer.Typer) -> None:
    app.command()(channel)
