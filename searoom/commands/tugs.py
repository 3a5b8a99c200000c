"""`searoom tugs`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from searoom.terminal import OutOption, StudyArgument, TerminalProgress, plain_console, print_table, two_digits

if TYPE_CHECKING:
    from searoom.flows.advice.tugs import TugPlan

_ASSUMED = "Default: our assumption, in the seed tug_constants."


def tugs(
    study: StudyArgument,
    out: OutOption = None,
    count: Annotated[int, typer.Option("--count", "-n", help="How many tugs to place.")] = 1,
    stations: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Candidates, with lon and lat. Default: a grid at sea.")
    ] = None,
    grid_km: Annotated[float | None, typer.Option(help="Spacing of the grid. Default: a few hundred stations.")] = None,
    speed_kn: Annotated[float | None, typer.Option(help=f"The tugs' speed. {_ASSUMED}")] = None,
    extra_time_h: Annotated[
        float | None, typer.Option(help=f"Time to be warned, get under way and make fast. {_ASSUMED}")
    ] = None,
    max_size_class: Annotated[int | None, typer.Option(help="The largest ships that they hold. Default: all.")] = None,
    max_size_class_off_route: Annotated[int | None, typer.Option(help="The same for ships on no link.")] = None,
    replace: Annotated[bool, typer.Option("--replace", help="Leave out the study's own tugs.")] = False,
    variant: Annotated[str, typer.Option(help="A variant of the study.")] = "base",
    write: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The tugs file. Default: planned_tugs.csv in the output folder.")
    ] = None,
) -> None:
    """Find the stations at which tugs prevent the most drift contacts, and write them as a tugs file.

    Example: searoom tugs my-study --count 3
    """
    with TerminalProgress() as progress:
        progress.step("Timing the drifters and choosing stations")
        from searoom.flows.advice.tugs import plan_tugs

        plan = plan_tugs(
            study,
            out,
            count=count,
            stations=stations,
            grid_km=grid_km,
            speed_kn=speed_kn,
            extra_time_h=extra_time_h,
            max_size_class=max_size_class,
            max_size_class_off_route=max_size_class_off_route,
            replace=replace,
            variant=variant,
            write=write,
        )
    console = plain_console()
    for title, print_part in (
        ("Drift contacts with all objects", _print_fleets),
        ("If the tugs move with the wind", _print_quadrants),
        ("Where the stations lie", _print_stations),
    ):
        console.print(f"\n{title}\n")
        print_part(plan)
    console.print("\n" + "\n".join(plan.notes))
    console.print(f"With this file as its tugs, a run gives {plan.frequency_per_year:.4g} drift contacts a year:")
    console.print(str(plan.file), soft_wrap=True)


def _print_fleets(plan: "TugPlan") -> None:
    header = ["New tugs", "Per year", "Return period (years)", "The last one prevents", "Best stations"]
    rows = (
        [
            str(row.tug_count),
            two_digits(row.frequency_per_year),
            two_digits(1 / row.frequency_per_year) if row.frequency_per_year else "never",
            two_digits(row.further_prevented_per_year) if row.tug_count else "",
            ", ".join(row.stations),
        ]
        for row in plan.fleets.itertuples()
    )
    print_table(header, rows, right=header[:-1])


def _print_quadrants(plan: "TugPlan") -> None:
    header = ["Wind from", "Per year with no new tug", "Prevented", "Best stations"]
    rows = (
        [row.wind_from, two_digits(row.frequency_per_year), f"{row.prevented_share:.0%}", ", ".join(row.stations)]
        for row in plan.quadrants.itertuples()
    )
    print_table(header, rows, right=header[1:-1])


def _print_stations(plan: "TugPlan") -> None:
    named = {name for table in (plan.fleets, plan.quadrants) for names in table["stations"] for name in names}
    chosen = set(plan.stations["tug_id"])
    rows = (
        [row.tug_id, f"{row.lon:.4f}", f"{row.lat:.4f}", "yes" if row.tug_id in chosen else ""]
        for row in plan.candidates.itertuples()
        if row.tug_id in named
    )
    print_table(["Station", "Longitude", "Latitude", "In the file"], rows, right=["Longitude", "Latitude"])


def register(app: typer.Typer) -> None:
    app.command()(tugs)
