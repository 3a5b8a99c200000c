"""The links that a run found in AIS, as a file that the input `links` reads."""

import csv

from searoom.flows.run.output import RunFolder
from searoom.flows.study.loader import BASE
from searoom.flows.warehouse.reading import attach

_COLUMNS = ("link_id", "from_lon", "from_lat", "to_lon", "to_lat", "width_m")


def write_found_links(run: RunFolder) -> None:
    """Write `links.csv` into the run's folder, if the base case's links were found and not given."""
    with attach(run.warehouse) as warehouse:
        links = warehouse.execute(
            f"select {', '.join(_COLUMNS)} from intermediate.int_routes__links "
            "where links_variant = ? order by link_id",
            [BASE],
        ).fetchall()
    if links:
        with (run.folder / "links.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows([_COLUMNS, *links])
