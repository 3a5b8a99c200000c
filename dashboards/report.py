"""The report: one HTML file that needs no network."""

import base64
import json
from importlib.resources import files
from pathlib import Path
from typing import Any

import numpy as np

from searoom.dashboards.blocks import Chart
from searoom.dashboards.contents import SECTIONS
from searoom.dashboards.figures import style
from searoom.dashboards.markup import templates
from searoom.dashboards.marts import Marts
from searoom.dashboards.wording import day


def write_report(marts: Path, report: Path) -> None:
    """Write one HTML file from a folder of marts."""
    with Marts(marts) as tables:
        (run,) = tables.rows("from run_info")
        sections = [(section, section.blocks(tables)) for section in SECTIONS]
    charts = [block for _, blocks in sections for block in blocks if isinstance(block, Chart)]
    for chart in charts:
        chart.figure["layout"]["width"] = style.HALF_WIDTH_PX if chart.is_half else style.FULL_WIDTH_PX
    figures = json.dumps({chart.key: chart.figure for chart in charts}, default=_array, separators=(",", ":"))
    plotly = (files("plotly") / "package_data" / "plotly.min.js").read_text(encoding="utf-8") if charts else ""
    # With no "<" in it, no name can end the script element that holds the figures.
    page = templates().get_template("report.html")
    html = page.render(
        run=run, day=day(run.run_at), sections=sections, figures=figures.replace("<", "\\u003c"), plotly=plotly
    )
    report.write_text(html, encoding="utf-8")


def _array(value: np.ndarray) -> Any:
    """The long paths of maps go in Plotly's binary form, which is a third of the size."""
    if value.dtype == np.float32:
        return {"dtype": "f4", "bdata": base64.b64encode(value.astype("<f4").tobytes()).decode()}
    return value.tolist()
