"""Blocks on a Streamlit page. Users' text goes through our own templates, since Streamlit's would read Markdown."""

import csv
import io
from collections.abc import Callable, Iterable
from itertools import groupby
from typing import Any

import streamlit as st

from searoom.dashboards.blocks import Block, Chart, Table
from searoom.dashboards.markup import templates
from searoom.dashboards.spreadsheet_text import as_spreadsheet_text

_TOOLBAR = {"displaylogo": False, "modeBarButtons": [["toImage", "resetScale2d"]], "doubleClick": "reset"}


def draw(blocks: Iterable[Block]) -> None:
    for is_half, group in groupby(blocks, lambda block: isinstance(block, Chart) and block.is_half):
        for number, block in enumerate(group):
            if is_half and number % 2 == 0:
                columns = st.columns(2)
            with columns[number % 2] if is_half else st.container():
                _draw(block)


def draw_chart(chart: Chart, on_click: Callable[[], None] | None = None) -> None:
    figure = chart.figure | {"layout": chart.figure["layout"] | {"template": "none"}}
    clicks: dict[str, Any] = {"on_select": on_click, "selection_mode": "points"} if on_click else {}
    st.plotly_chart(figure, key=chart.key, theme=None, config=_TOOLBAR, **clicks)
    _html("caption", chart)


def _draw(block: Block) -> None:
    if isinstance(block, Chart):
        draw_chart(block)
        return
    _html("show", block)
    if isinstance(block, Table):
        text = io.StringIO()
        csv.writer(text).writerows([as_spreadsheet_text(cell) for cell in row] for row in [block.header, *block.rows])
        content = text.getvalue().encode("utf-8-sig")
        st.download_button(
            "Download this table",
            content,
            f"{block.key}.csv",
            "text/csv",
            f"get-{block.key}",
            on_click="ignore",
            type="tertiary",
        )


def _html(macro: str, block: Block) -> None:
    st.html(f'<div class="searoom">{getattr(templates().get_template("blocks.html").module, macro)(block)}</div>')
