"""What surrounds every page: the menu, the heading, the filters and the watch for a new run."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import duckdb
import streamlit as st

from searoom.dashboards.app import explore
from searoom.dashboards.app.drawing import draw
from searoom.dashboards.app.filters import choose
from searoom.dashboards.app.published import Published, Stamp, published, stamp_of
from searoom.dashboards.contents import SECTIONS, Section
from searoom.dashboards.markup import templates
from searoom.dashboards.marts import Marts

_WATCH_EVERY_S = 2


@dataclass(frozen=True)
class _Page:
    key: str
    title: str
    show: Callable[[Marts], None]
    filters: tuple[str, ...]


def _section(section: Section, marts: Marts) -> None:
    draw(section.blocks(marts))


def _section_keys(now: Published | None) -> list[str]:
    with suppress(duckdb.Error):
        if now:
            return [one.key for one in SECTIONS if one.is_in(now.marts)]
    return [one.key for one in SECTIONS if not one.only_with]


def _menu(keys: list[str]) -> dict[str, list[_Page]]:
    pages = [_Page(one.key, one.title, partial(_section, one), one.filters) for one in SECTIONS if one.key in keys]
    first_detail = keys.index("answer") + 1
    farm = ("variant", "wind_farm_id", "hazard")
    ships = (*farm, "ship_type", "size_class")
    return {
        "Explore": [
            *pages[:first_detail],
            _Page("structure", "What threatens a turbine", explore.structure, ships),
            _Page("compare", "Compare two variants", explore.compare, farm),
            _Page("tables", "Tables to download", explore.tables, ships),
        ],
        "In detail": pages[first_detail:],
    }


def show_dashboard(folder: Path) -> None:
    now = published(folder)
    st.set_page_config(page_title=f"{now.run.study} · Searoom" if now else "Searoom", layout="wide")
    st.html(f"<style>{templates().get_template('dashboard.css').render()}</style>")
    page = _navigate(_menu(_section_keys(now)))
    with st.sidebar:
        _watch(folder, now.stamp if now else None)
    if now is None:
        st.info("There is no run in the output folder at this moment. This page shows the next as soon as it ends.")
        return
    st.html(templates().get_template("dashboard.html").render(run=now.run, title=page.title))
    try:
        page.show(now.marts.choosing(choose(now.marts, page.filters)))
    except duckdb.IOException:
        if stamp_of(folder) == now.stamp:
            raise
        st.rerun()


def _navigate(menu: dict[str, list[_Page]]) -> _Page:
    """The page is only looked up here. It is drawn later, below the filters that all pages share."""
    entries = {
        group: [st.Page(lambda: None, title=page.title, url_path=page.key) for page in pages]
        for group, pages in menu.items()
    }
    current = st.navigation(entries, expanded=True)
    return next(page for pages in menu.values() for page in pages if page.title == current.title)


@st.fragment(run_every=_WATCH_EVERY_S)
def _watch(folder: Path, shown: Stamp | None) -> None:
    now = published(folder)
    if now and now.stamp != shown:
        st.rerun()
