"""Time the report, and the dashboard's filters in a browser.

python benchmarks/report.py [OUTPUT] [--copies N] [--beside PYTHON [--beside-output FOLDER]] [--rounds N]

OUTPUT is the output folder of a run. Without it, the example study is run first. --copies lays N copies of the study
side by side in its marts, with 11 variants and 4 million rows of detail, to show that the report stays bounded.
--beside-output is the other installation's own run of the study. Without it, both read OUTPUT.
"""

import argparse
import math
import shutil
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import duckdb
import numpy as np
import pyarrow as pa
import shapely
from measure import Turns, searoom_command

import searoom

_VARIANTS = 11
_DETAIL_ROWS = 4_000_000
_COPIED_IDS = ("wind_farm_id", "object_id", "link_id", "node_id", "shoal_id", "start_id", "name")
_WRITE = "import sys, pathlib, searoom.dashboards.report as r; r.write_report(*map(pathlib.Path, sys.argv[1:]))"
_FILTERS = (
    ("The answer", "Variant"),
    ("Traffic", "Ship type"),
    ("What threatens a turbine", "Hazard"),
    ("Contact with structures", "Farm"),
    ("Threat map", "Farm"),
)
# From the choice of an option until the page has been run again and painted, with the charts that are out of view.
_ANSWER_MS = """option => new Promise(done => {
    const app = document.querySelector("[data-testid=stApp]"), start = performance.now();
    const content = document.querySelector("[data-testid=stMain]");
    let last = start;
    const watch = new MutationObserver(() => requestAnimationFrame(() => { last = performance.now(); }));
    watch.observe(content, {subtree: true, childList: true, characterData: true, attributeFilter: ["d", "aria-busy"]});
    option.click();
    const timer = setInterval(() => {
        const isBusy = app.dataset.testScriptState != "notRunning" || content.querySelector(".plot[aria-busy=true]");
        if (!isBusy && performance.now() - last > 1500) {
            clearInterval(timer); watch.disconnect(); done(last - start);
        }
    }, 100);
})"""


def time_report(python: str, marts: Path, report: Path) -> dict[str, float]:
    """In a new process, so that the imports count."""
    start = time.perf_counter()
    subprocess.run([python, "-P", "-c", _WRITE, marts, report], check=True)
    print(f"{python}: the report takes {report.stat().st_size / 1e6:.1f} MB", flush=True)
    return {"The report": time.perf_counter() - start}


def time_filters(python: str, output: Path, chromium: str) -> dict[str, float]:
    """With a new server. Each figure is of the first change to a filter, so that no cache has seen its answer."""
    from playwright.sync_api import sync_playwright

    command, times_s = [*searoom_command(python), "dashboard", ".", "--out", str(output), "--no-browser"], {}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as playwright:
        try:
            assert server.stdout
            address = next(word for word in server.stdout.readline().split() if word.startswith("http")).rstrip(".")
            page = playwright.chromium.launch(executable_path=chromium).new_page()
            for title, box in _FILTERS:
                page.goto(address)
                page.get_by_role("link", name=title, exact=True).click()
                page.locator(f".searoom h2:has-text('{title}')").wait_for()
                page.locator("body").evaluate(_ANSWER_MS)  # Until the page is at rest.
                page.get_by_role("combobox", name=box).click()
                page.get_by_role("option").first.wait_for()
                if page.get_by_role("option").count() > 1:
                    times_s[f"{title}, by {box.lower()}"] = page.get_by_role("option").nth(1).evaluate(_ANSWER_MS) / 1e3
        finally:
            server.terminate()
    return times_s


def multiply(source: Path, target: Path, copies: int) -> None:
    """The figures no longer add up, but the marts have the size of a large study."""
    target.mkdir()
    connection = duckdb.connect()
    connection.execute("set enable_geoparquet_conversion = false")
    for file in sorted(source.glob("*.parquet")):
        connection.read_parquet(str(file)).create_view("mart")
        columns = connection.table("mart").columns
        count = copies if set(columns) & {*_COPIED_IDS, "cell_id", "subject"} else 1
        changes = [f"{name} || ' ' || copy as {name}" for name in _COPIED_IDS if name in columns]
        joins = ""
        if "subject" in columns:
            changes.append("if(scope = 'study', subject, subject || ' ' || copy) as subject")
            joins += " semi join (select 1) on scope != 'study' or copy = 0"
        if "cell_id" in columns:
            changes.append("cell_id * 1000 + copy as cell_id")
        if "geometry" in columns:
            connection.register("moved", _moved_shapes(connection, count))
            changes.append("shape as geometry")
            joins += " left join moved on original = geometry and moved.number = copy"
        if "variant" in columns and "cell_id" not in columns:
            changes.append("if(twin = 0, variant, variant || ' ' || twin) as variant")
            ((variants,),) = connection.sql("select greatest(count(distinct variant), 1) from mart").fetchall()
            joins += f" cross join range({math.ceil(_VARIANTS / variants)}) as twins(twin)"
        if file.stem == "run_info":
            changes.append("null::double as west")
        query = f"select mart.* {'replace (' + ', '.join(changes) + ')' if changes else ''}"
        rows = connection.sql(f"{query} from mart cross join range({count}) as copies(copy) {joins}")
        if file.stem == "contact_by_ship" and len(rows):
            rows = rows.query("once", f"select once.* from once, range({math.ceil(_DETAIL_ROWS / len(rows))})")
        rows.write_parquet(str(target / file.name))


def _moved_shapes(connection: duckdb.DuckDBPyConnection, copies: int) -> pa.Table:
    originals = [shape for (shape,) in connection.sql("select distinct geometry from mart").fetchall()]
    shapes, side = shapely.from_wkb(originals), math.ceil(math.sqrt(copies))
    shifts_deg = [(number % side * 1.1, number // side * 0.6) for number in range(copies)]
    moved = [shapely.transform(shapes, partial(np.add, shift)) for shift in shifts_deg]
    return pa.table(
        {
            "original": pa.array(originals * copies, pa.binary()),
            "number": pa.array([number for number in range(copies) for _ in originals], pa.int64()),
            "shape": pa.array([shape for copy in moved for shape in shapely.to_wkb(copy)], pa.binary()),
        }
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("output", nargs="?", type=Path)
    parser.add_argument("--copies", type=int, default=1)
    parser.add_argument("--beside-output", metavar="FOLDER", type=Path)
    arguments, turns = Turns.parse(parser)
    chromium = shutil.which("chromium")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        output = arguments.output or searoom.demo(folder / "example").warehouse.parent
        if arguments.copies > 1:
            multiply(output / "marts", folder / "marts", arguments.copies)
            turns.compare(lambda python: time_report(python, folder / "marts", folder / "report.html"))
            return

        def one_round(python: str) -> dict[str, float]:
            own = output if python == sys.executable else arguments.beside_output or output
            times_s = time_report(python, own / "marts", folder / "report.html")
            return times_s | (time_filters(python, own, chromium) if chromium else {})

        turns.compare(one_round)
    if not chromium:
        print("The dashboard is not timed: there is no chromium on the PATH.")


if __name__ == "__main__":
    main()
