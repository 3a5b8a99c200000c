"""AIS from a provider's CSV files to the marts, and what a refresh costs.

The study is the made-up example with more ships, which report every ten seconds, and without its variants and its
planned farm. 100 million rows need about 15 GB of disk.
"""

import argparse
import re
import shutil
import sys
import tempfile
from datetime import timedelta
from pathlib import Path

from evidence import evidence_alone
from measure import Cost, Turns, measure

from searoom.flows.example.ais import DAYS, ais_day, ais_file
from searoom.flows.example.files import write_example
from searoom.flows.example.traffic import ship_register

TRAFFIC_FACTOR, INTERVAL_S = 25, 10
ROWS_A_DAY = 2_900_000
_PLANNING = r"\[\[planned_farms]]\n.*\n|\[assessment]\n.*\n|route_distance = .*\n"


def day_file(folder: Path, number: int) -> Path:
    """Made only where `folder` lacks it."""
    day = DAYS[0] + timedelta(number)
    path = folder / f"aisdk-{day}.csv"
    if not path.exists():
        reports = ais_day(day, traffic_factor=TRAFFIC_FACTOR, interval_s=INTERVAL_S)
        path.with_suffix(".part").write_bytes(ais_file(reports, "danish"))
        path.with_suffix(".part").replace(path)
    return path


def write_study(folder: Path, days: list[Path]) -> Path:
    write_example(folder)
    text = re.sub(_PLANNING, "", (folder / "study.toml").read_text().partition("[[variants]]")[0])
    (folder / "study.toml").write_text(text.replace("ais/*.csv", "feed/*.csv"))
    ship_register(TRAFFIC_FACTOR).to_csv(folder / "ships.csv", index=False)
    (folder / "feed").mkdir()
    for path in days:
        (folder / "feed" / path.name).hardlink_to(path)
    return folder


def one_round(python: str, folder: Path, days: list[Path]) -> dict[str, Cost]:
    study = write_study(folder, days[:-1])
    costs = {what: measure("run", study, python=python) for what in ("From scratch", "Nothing changed")}
    sizes = [sum(path.stat().st_size for path in study.glob(f"output/{part}")) for part in ("lake/*/*", "*.duckdb")]
    if python == sys.executable:
        whole, alone = costs["From scratch"], evidence_alone(study / "output")
        costs["Evidence alone"] = alone
        by_clock = alone.seconds / (whole.seconds - alone.seconds)
        by_cpu = alone.cpu_seconds / (whole.cpu_seconds - alone.cpu_seconds)
        print(f"\nThe evidence adds {by_clock:.1%} to the rest of the run, and {by_cpu:.1%} to its CPU time.")
    (study / "feed" / days[-1].name).hardlink_to(days[-1])
    costs["One more day"] = measure("run", study, python=python)
    shutil.rmtree(study)
    print(f"\n{python}: the lake takes {sizes[0] / 1e9:.2f} GB, and the warehouse {sizes[1] / 1e9:.2f} GB.")
    for what, cost in costs.items():
        print(f"{what:16}{cost}\n{cost.slowest_models(20)}".rstrip(), flush=True)
    return costs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("millions", type=float, nargs="?", default=100, help="of rows")
    parser.add_argument("--keep", metavar="FOLDER", type=Path, help="where the made-up days stay for the next time")
    options, turns = Turns.parse(parser, rounds=1)
    with tempfile.TemporaryDirectory(dir=options.keep) as scratch:
        day_count = -int(-options.millions * 1e6 // ROWS_A_DAY)
        days = [day_file((options.keep or Path(scratch)).absolute(), number) for number in range(day_count + 1)]
        study = Path(scratch).absolute() / "study"
        print(f"{day_count} days of about {ROWS_A_DAY:,} rows")
        turns.compare(lambda python: one_round(python, study, days))


if __name__ == "__main__":
    main()
