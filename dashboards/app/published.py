"""The run that is in the folder now. It is opened once for all pages and browsers, and holds no lock."""

import os
from dataclasses import dataclass
from pathlib import Path

import duckdb
import streamlit as st

from searoom.dashboards.marts import Marts, Row

Stamp = frozenset[tuple[str, int, int, int]]


@dataclass(frozen=True)
class Published:
    stamp: Stamp
    run: Row
    marts: Marts


def published(folder: Path) -> Published | None:
    """None for the moment in which one run replaces another."""
    try:
        return _opened(folder, stamp_of(folder))
    except duckdb.Error:
        return None


def stamp_of(folder: Path) -> Stamp:
    """It changes with any mart, since a run replaces them one by one."""
    try:
        with os.scandir(folder) as entries:
            files = [(entry.name, entry.stat()) for entry in entries if entry.name.endswith(".parquet")]
    except OSError:
        return frozenset()
    return frozenset((name, file.st_ino, file.st_size, file.st_mtime_ns) for name, file in files)


@st.cache_resource(max_entries=1, show_spinner=False, hash_funcs={frozenset: hash})
def _opened(folder: Path, stamp: Stamp) -> Published | None:
    marts = Marts(folder)
    run = marts.first("from run_info")
    return run and Published(stamp, run, marts)
