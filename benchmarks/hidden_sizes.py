"""How well sizes are guessed, and what the guess does to the risk, on the known ships of a real study.

Usage: python benchmarks/hidden_sizes.py STUDY OUTPUT [STUDY OUTPUT ...]. Each OUTPUT is a finished run of its study.
It prints the tables of docs/validation.md under "Guessed sizes". Each study is run once more, with only its ships of
known length: as they are, with each half's types and sizes hidden in turn, and with all at a fixed 100 m.
"""

import sys
import tempfile
import tomllib
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import tomli_w
from tables import print_table

import searoom

FIGURES = {
    "Collisions": "accident = 'collision'",
    "Drift contact": "hazard = 'drift'",
    "Ram contact": "hazard = 'ram'",
    "Groundings": "accident = 'grounding'",
}
LENGTHS = """
    select
        count(*), sqrt(avg(ln(guessed_length_m / length_m) ^ 2)), sqrt(avg(ln(100 / length_m) ^ 2)),
        sum(guessed_length_m) / sum(length_m), avg((guessed_length_m < length_m / 2)::int),
        avg((length_m between guessed_p05_m and guessed_p95_m)::int)
    from ship_sizes where basis = 'reported' and {}
"""
BANDS = {"all": "true", "under 50 m": "length_m < 50", "from 150 m": "length_m >= 150"}
RANGES_KM = (1, 5, 10, 20)
TRIALS = """
    select
        ship_sizes.length_m, guessed_length_m,
        [one.share for one in length_bands] as shares, [one.factor for one in length_bands] as factors
    from ship_sizes inner join intermediate.int_ais__guesses using (mmsi)
    where is_trial and tracks_variant = 'base' order by mmsi
"""


def absolute(entry: Any, folder: Path) -> Any:
    if isinstance(entry, list):
        return [absolute(one, folder) for one in entry]
    return entry | {"path": absolute(entry["path"], folder)} if isinstance(entry, dict) else str(folder / entry)


def write_trial(study: Path, output: Path, folder: Path) -> None:
    with duckdb.connect(output / "warehouse.duckdb", read_only=True) as run:
        known = """
            select mmsi, ship_type, length_m, max(draught_m) as draught_m, dense_rank() over (order by mmsi) % 2 as half
            from intermediate.int_ais__reported_ships where length_m is not null group by mmsi, ship_type, length_m
        """
        reports = run.read_parquet(str(output / "lake/ais/*.parquet")).select("mmsi, time, lon, lat")
        reports.join(run.sql(known), "mmsi", "semi").write_parquet(str(folder / "ais.parquet"))
        for name, kept in {"ships": "true", "first": "half = 0", "second": "half = 1"}.items():
            run.sql(f"select * exclude (half) from ({known}) where {kept}").write_csv(str(folder / f"{name}.csv"))
    (folder / "none.csv").write_text("mmsi,length_m\nnobody,100\n")
    settings = tomllib.loads((study / "study.toml").read_text(encoding="utf-8"))
    inputs = {name: absolute(entry, study.resolve()) for name, entry in settings["inputs"].items()}
    # Links found from the tracks are kept, so that only the sizes differ.
    found = {"links": str(output.resolve() / "links.csv")} if "links" not in inputs else {}
    settings["inputs"] = inputs | found | {"ais": "ais.parquet", "ships": "ships.csv"}
    settings["variants"] = [{"name": name, "inputs": {"ships": f"{name}.csv"}} for name in ("first", "second")]
    settings["variants"].append({"name": "fixed", "inputs": {"ships": "none.csv"}, "ais": {"unknown_length_m": 100}})
    settings |= {"trajectory": {"enabled": False}, "uncertainty": {"sampled_objects": 0}}
    (folder / "study.toml").write_text(tomli_w.dumps(settings), encoding="utf-8")


def risk_rows(name: str, trial: searoom.RunResult) -> list[list[str]]:
    """The two halves' changes add up to that of hiding all."""
    guessed, fixed = [name, "guessed"], ["", "100 m"]
    for chosen in FIGURES.values():
        query = (
            f"select variant, sum(frequency_per_year) from link_risk join seeds.hazards using (hazard) where {chosen}"
        )
        totals = dict(trial.sql(f"{query} group by 1").to_numpy())
        guessed.append(f"{(totals['first'] + totals['second']) / totals['base'] - 1:.2f}" if totals else "")
        fixed.append(f"{totals['fixed'] / totals['base']:.2f}" if totals else "")
    return [guessed, fixed]


def reach_rows(name: str, study: Path, output: Path) -> list[list[str]]:
    """Σ L exp(-0.1 r / L) by the guesses over that by the true lengths, with a 90 % bootstrap over the ships."""
    ships = searoom.sql(study, TRIALS, out=output)
    true_m, guessed_m = ships[["length_m"]].to_numpy(float), ships[["guessed_length_m"]].to_numpy(float)
    drawn = np.random.default_rng(0).integers(len(ships), size=(2000, len(ships)))
    ways = {"one length": (1, guessed_m), "five": (np.stack(ships.shares), guessed_m * np.stack(ships.factors))}
    rows = [[name, "one length"], ["", "five"]]
    for row, (shares, lengths_m) in zip(rows, ways.values(), strict=True):
        for range_km in RANGES_KM:
            found = (shares * lengths_m * np.exp(-100 * range_km / lengths_m)).sum(axis=1)
            true = (true_m * np.exp(-100 * range_km / true_m)).sum(axis=1)
            low, high = np.percentile(found[drawn].sum(axis=1) / true[drawn].sum(axis=1), [5, 95])
            row.append(f"{found.sum() / true.sum():.2f} ({low:.2f} to {high:.2f})")
    return rows


def main() -> None:
    lengths, reaches, risks = [], [], []
    for study, output in zip(map(Path, sys.argv[1::2]), map(Path, sys.argv[2::2]), strict=True):
        name = searoom.sql(study, "select study from run_info", out=output).study[0]
        for band, chosen in BANDS.items():
            count, error, fixed, ratio, short, within = searoom.sql(study, LENGTHS.format(chosen), out=output).iloc[0]
            figures = [f"{count:.0f}", f"{error:.2f}", f"{fixed:.2f}", f"{ratio:.2f}"]
            lengths.append([name * (band == "all"), band, *figures, f"{100 * short:.0f} %", f"{100 * within:.0f} %"])
        reaches += reach_rows(name, study, output)
        with tempfile.TemporaryDirectory() as scratch:
            write_trial(study, output, Path(scratch))
            risks += risk_rows(name, searoom.run(scratch))
    header = ["Study", "Ships", "Count", "Error", "Error of 100 m", "Guessed / true", "Under half", "Within the range"]
    print_table(header, lengths)
    print_table(["Study", "A ship stands for", *(f"{range_km} km" for range_km in RANGES_KM)], reaches)
    print_table(["Study", "Hidden sizes", *FIGURES], risks)


if __name__ == "__main__":
    main()
