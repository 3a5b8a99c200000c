"""The report: one HTML file that needs no network."""

from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files
from pathlib import Path

from jinja2 import Template

from searoom.dashboards.blocks import Chart
from searoom.dashboards.contents import SECTIONS
from searoom.dashboards.figures import style
from searoom.dashboards.markup import figure_json, templates
from searoom.dashboards.marts import Marts
from searoom.dashboards.wording import day

_PLOTLY_HERE = "/* plotly.min.js */"
_THREADS = 2
"""A section spends half its time in DuckDB and GEOS, which leave Python free for another."""


def write_report(marts: Path, report: Path) -> None:
    """Write one HTML file from a folder of marts."""
    with Marts(marts) as tables, ThreadPoolExecutor(_THREADS) as pool:
        (run,) = tables.rows("from run_info")
        shown = [section for section in SECTIONS if section.is_in(tables)]
        sections = list(zip(shown, pool.map(lambda section: section.blocks(tables), shown), strict=True))
    charts = [block for _, blocks in sections for block in blocks if isinstance(block, Chart)]
    for chart in charts:
        chart.figure["layout"]["width"] = style.HALF_WIDTH_PX if chart.is_half else style.FULL_WIDTH_PX
    figures = figure_json({chart.key: chart.figure for chart in charts})
    # With no "<" in it, no name can end the script element that holds the figures.
    html = prepare_report().render(
        run=run, day=day(run.run_at), sections=sections, figures=figures.replace("<", "\\u003c"), plotly=_PLOTLY_HERE
    )
    # Plotly's megabytes are copied as bytes, which is several times quicker than as text through the template.
    before, _, after = html.rpartition(_PLOTLY_HERE)
    plotly = (files("plotly") / "package_data" / "plotly.min.js").read_bytes() if charts else b""
    with report.open("wb") as file:
        file.writelines([before.encode(), plotly, after.encode()])


def prepare_report() -> Template:
    """Compile the page. It needs no marts, so a run may call this while it waits for them."""
    for part in ("blocks.html", "blocks.css", "report.css", "report.js"):
        templates().get_template(part)
    return templates().get_template("report.html")
