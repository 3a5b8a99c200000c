"""AIS from a provider's CSV files to the marts, at one size and at ten times that, and what a refresh costs.

Usage: python benchmarks/scale.py [MILLIONS OF ROWS, default 100]. It needs about 11 GB of disk for 100.
The study is the made-up example with more ships, which report every ten seconds, and without its variants.
"""

import sys
import tempfile
from datetime import timedelta
from pathlib import Path

from measure import measure

from searoom.flows.example.ais import DAYS, ais_day, ais_file
from searoom.flows.example.files import write_example
from searoom.flows.example.traffic import ship_register

TRAFFIC_FACTOR, INTERVAL_S = 25, 10


def add_day(folder: Path, number: int) -> int:
    day = DAYS[0] + timedelta(number)
    reports = ais_day(day, traffic_factor=TRAFFIC_FACTOR, interval_s=INTERVAL_S)
    (folder / "feed" / f"aisdk-{day}.csv").write_bytes(ais_file(reports, "danish"))
    return reports.num_rows


def main() -> None:
    wanted = 1e6 * float(sys.argv[1] if len(sys.argv) > 1 else 100)
    with tempfile.TemporaryDirectory() as scratch:
        folder = write_example(Path(scratch) / "study")
        text = (folder / "study.toml").read_text().partition("[[variants]]")[0]
        (folder / "study.toml").write_text(text.replace("ais/*.csv", "feed/*.csv"))
        ship_register(TRAFFIC_FACTOR).to_csv(folder / "ships.csv", index=False)
        (folder / "feed").mkdir()
        rows, days = 0, 0
        for size in (wanted / 10, wanted):
            while rows < size:
                rows, days = rows + add_day(folder, days), days + 1
            out = Path(scratch) / f"output {rows}"
            cost = measure("run", folder, "--out", out)
            print(f"{rows:>12,} rows in {days} days {cost}\n{cost.slowest_models(5)}", flush=True)
        sizes = [sum(path.stat().st_size for path in out.glob(part)) / 1e9 for part in ("lake/*/*", "*.duckdb")]
        print("The lake takes {:.2f} GB, and the warehouse {:.2f} GB.".format(*sizes))
        print(f"Nothing changed: {measure('run', folder, '--out', out)}")
        added = add_day(folder, days)
        print(f"One more day of {added:,} rows: {measure('run', folder, '--out', out)}")


if __name__ == "__main__":
    main()
