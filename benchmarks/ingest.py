"""AIS from a provider's CSV to the lake: speed beside bare DuckDB, and memory at ten times the size.

Usage: python benchmarks/ingest.py [ROWS]. The file is made up, in the Danish Maritime Authority's layout.
       python benchmarks/ingest.py nmea [MESSAGES] [--beside PYTHON]. Made-up raw NMEA, with its times in three ways.
"""

import argparse
import multiprocessing
import operator
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from datetime import UTC, datetime
from functools import reduce
from pathlib import Path

from searoom.flows.readers.dispatch import read_source
from searoom.flows.readers.engine import connect
from searoom.flows.readers.source import Source
from searoom.flows.study.options import InputOptions

_MADE_UP = """
select
    strftime(timestamp '2024-04-12' + to_seconds(i // 200), '%d/%m/%Y %H:%M:%S') as "# Timestamp",
    if(ship % 12 = 0, 'Base Station', 'Class A') as "Type of mobile",
    219000000 + ship as MMSI,
    if(i % 97 = 0, 91, 54 + hash(i, 1) % 4000000 / 1e6)::decimal(8, 6) as Latitude,
    (7 + hash(i, 2) % 9000000 / 1e6)::decimal(9, 6) as Longitude,
    'Under way using engine' as "Navigational status",
    0.0 as ROT,
    hash(i, 3) % 220 / 10 as SOG,
    hash(i, 4) % 3600 / 10 as COG,
    hash(i, 4) % 360 as Heading,
    9000000 + ship as IMO,
    'OX' || ship as Callsign,
    'MADE UP ' || ship as Name,
    ['Cargo', 'Tanker', 'Fishing', 'Undefined'][ship % 4 + 1] as "Ship type",
    null as "Cargo type",
    10 + ship % 20 as Width,
    60 + ship % 200 as Length,
    'GPS' as "Type of position fixing device",
    3 + ship % 90 / 10 as Draught,
    'NOWHERE' as Destination,
    '13/04/2024 06:00:00' as ETA,
    'AIS' as "Data source type",
    50 + ship % 200 as A,
    10 as B,
    5 + ship % 20 as C,
    5 as D
from (select range as i, (hash(range) % 3000)::int as ship from range($rows))
"""
_NMEA_FORMS = ("tag blocks", "a time beside", "$PGHP lines")
_BARE = """
select MMSI, "# Timestamp", Longitude, Latitude, SOG, COG, Heading, "Navigational status", "Ship type",
    Length, Width, Draught
from read_csv($path, timestampformat = '%d/%m/%Y %H:%M:%S')
"""


def write(path: Path, rows: int) -> None:
    connect().execute(f"copy ({_MADE_UP}) to $path (quote '')", {"rows": rows, "path": str(path)})


def searoom(path: Path, rows: int) -> None:
    source = Source("ais", path, path.name, "benchmark", InputOptions(path=path.name))
    report = read_source(source, path.with_name("rows.parquet"), path.with_name("set_aside.parquet"))
    assert report.rows_read == rows and report.rows_kept > 0.85 * rows, report


def bare_duckdb(path: Path, rows: int) -> None:
    copy = f"copy ({_BARE}) to $out"
    assert connect().execute(copy, {"path": str(path), "out": f"{path}.parquet"}).fetchall() == [(rows,)]


def measure(job: Callable[[Path, int], None], path: Path, rows: int) -> tuple[float, float, float]:
    """Seconds, CPU seconds, and the peak memory in MB."""
    start, start_cpu = time.perf_counter(), time.process_time()
    job(path, rows)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return time.perf_counter() - start, time.process_time() - start_cpu, peak


def _summed(text: str) -> str:
    return f"{text}*{reduce(operator.xor, text.encode()):02X}"


def _messages() -> list[list[str]]:
    """Of 3,000 senders: 75 % positions of class A, 10 % of class B, 5 % static data in two parts, 10 % stations."""
    from pyais import encode_dict

    kinds = [*[1] * 15, 18, 18, 5, 4, 4]
    return [
        encode_dict(
            {
                "type": kinds[at % 20], "mmsi": 219_000_000 + at, "lon": 7 + at / 333, "lat": 54 + at / 777,
                "speed": at % 220 / 10, "course": at % 3600 / 10, "heading": at % 360, "shipname": f"MADE UP {at}",
                "ship_type": 70, "to_bow": 80, "to_stern": 20, "to_port": 8, "to_starboard": 8, "draught": 6.5,
            },
            sentence_type="VDM",
            seq_id=at // 20 % 10 if kinds[at % 20] == 5 else None,
        )
        for at in range(3000)
    ]  # fmt: skip


def _logged(form: str, sentence: str, time_ms: int) -> str:
    if form == "tag blocks":
        return f"\\{_summed(f's:{time_ms % 7},c:{time_ms // 1000}')}\\{sentence}\n"
    if form == "a time beside":
        return f"{sentence},{time_ms // 1000}\n"
    clock = datetime.fromtimestamp(time_ms // 1000, UTC)
    return f"${_summed(f'PGHP,1,{clock:%Y,%m,%d,%H,%M,%S},{time_ms % 1000},219,,2190067,1,62')}\n{sentence}\n"


def nmea() -> None:
    """At 200 messages a second of the log's own time. The start of each reading's process is not timed."""
    from measure import Turns

    parser = argparse.ArgumentParser(prog="ingest.py nmea")
    parser.add_argument("messages", type=int, nargs="?", default=300_000)
    options, turns = Turns.parse(parser)
    messages, seconds = _messages(), defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        paths = {form: Path(folder) / f"{at}.nmea" for at, form in enumerate(_NMEA_FORMS)}
        for form, path in paths.items():
            with path.open("w", encoding="ascii") as log:
                for at in range(options.messages):
                    log.writelines(_logged(form, part, 1_712_880_000_000 + 5 * at) for part in messages[at % 3000])

        def one_round(python: str) -> dict[str, float]:
            for form, path in paths.items():
                command = [python, __file__, "time", path, str(options.messages)]
                seconds[form, python].append(float(subprocess.check_output(command)))
            return {form: seconds[form, python][-1] for form in paths}

        turns.compare(one_round)
    for form in _NMEA_FORMS:
        rates = (options.messages / statistics.median(seconds[form, python]) for python in turns.pythons)
        print(f"{form:15}{' | '.join(f'{rate:9,.0f}' for rate in rates)} messages a second")


def main() -> None:
    if sys.argv[1:2] == ["nmea"]:
        del sys.argv[1]
        return nmea()
    if sys.argv[1:2] == ["time"]:
        return print(measure(searoom, Path(sys.argv[2]), int(sys.argv[3]))[0])
    rows = int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000
    # A process for each job, so that each has its own peak of memory.
    context = multiprocessing.get_context("spawn")
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, context, max_tasks_per_child=1) as pool,
    ):
        path = Path(folder) / "aisdk.csv"
        for size in (rows, 10 * rows):
            pool.submit(write, path, size).result()
            for job in (searoom, bare_duckdb):
                seconds, cpu_seconds, peak_mb = pool.submit(measure, job, path, size).result()
                print(
                    f"{job.__name__:12} {size:>11,} rows {seconds:6.1f} s {size / seconds:>10,.0f} rows/s "
                    f"{cpu_seconds:6.1f} CPU s {peak_mb:5.0f} MB"
                )


if __name__ == "__main__":
    main()
