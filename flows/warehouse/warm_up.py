"""Compile the contact kernels on another core, while a first run reads its files and starts dbt.

numba keeps what it compiles on disk, so the run then only loads them. Run as a module, this is that process.
"""

import gc
import os
import subprocess
import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from searoom.flows.processes import when_parent_ends
from searoom.flows.seeds import read_seed

_SHOAL_WKT = "LINESTRING (0.02 -0.1, 0.02 0.1)"


@contextmanager
def warming_up(inputs: Collection[str]) -> Iterator[None]:
    """Whatever is not compiled by the time that the run needs it, the run compiles itself."""
    kinds = [
        kind for kind, names in (("object", {"objects"}), ("shoal", {"shoals", "bathymetry"})) if names & set(inputs)
    ]
    if not kinds or not {"ais", "traffic"} & set(inputs):
        yield
        return
    command = [sys.executable, "-P", "-m", __name__, *kinds]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as child:
        try:
            yield
        finally:
            child.kill()


def run_smallest_study(kinds: Collection[str]) -> list[float]:
    """The drift and the ram frequency of one made-up ship, past an object, a shoal or both."""
    import numpy as np
    import shapely

    from searoom.flows.study import sections
    from searoom.udfs.contact.drift import drift_contacts
    from searoom.udfs.contact.ram import ram_contacts

    def table(rows: int = 1, **values: Any) -> dict[str, Any]:
        return {
            name: np.array([value] * rows, object if name == "geometry" else None) for name, value in values.items()
        }

    def seed(name: str) -> dict[str, Any]:
        rows = read_seed(name)
        return {key: np.array([float(row[key]) for row in rows]) for key in rows[0] if key != "source"}

    def settings(section: str) -> dict[str, Any]:
        return sections.section_models()[section](**sections.with_defaults(section, {})).model_dump()

    def numbers(names: str, value: float) -> dict[str, float]:
        return dict.fromkeys(names.split(), value)

    streams = table(
        **numbers("class_no link_no size_class", 1),
        **numbers("from_lon to_lon from_lat course_deg offset_mean_m", 0.0),
        **numbers("length_m beam_m draught_m air_draught_m displacement_t speed_kn offset_sd_m", 20.0),
        **numbers("object_weight shoal_weight turn_share", 1.0),
        to_lat=0.05, wind_area_m2=2000.0, extension_m=np.inf, is_off_route=False, is_forward=True, is_uniform=False,
    )  # fmt: skip
    rose = table(
        **numbers("lon lat hs_m tp_s probability", 1.0),
        station_no=1, beaufort=8, direction_from_deg=270.0, sector_width_deg=90.0, wind_speed_m_s=20.0,
    )  # fmt: skip
    weather = {
        "rose": rose,
        "currents": table(0, station_no=1),
        "barriers": table(0, geometry=None, stop_share=0.0),
        "tugs": table(
            0, **numbers("lon lat speed_kn extra_time_h beaufort max_size_class max_size_class_off_route", 0)
        ),
        "constants": {row["name"]: float(row["value"]) for row in read_seed("samson_constants")},
        "forces": seed("beaufort"),
        "size_classes": seed("size_classes"),
    }
    totals = []
    for kind in kinds:
        is_shoal = kind == "shoal"
        targets = table(
            **numbers("length_m width_m heading_deg clearance_m", np.nan),
            target_no=1, obstacle_no=1, lon=0.02, lat=0.05, diameter_m=10.0, keeps_clear=True, is_from_grid=False,
            depth_m=1.0 if is_shoal else np.nan, geometry=shapely.from_wkt(_SHOAL_WKT).wkb if is_shoal else None,
        )  # fmt: skip
        common = {"targets": targets, "streams": streams, "contact": settings("contact") | {"resolution": 0.25}}
        drifted = drift_contacts(**common, **weather, settings=settings("drift"))
        rammed = ram_contacts(**common, changes=seed("course_changes"), settings=settings("ram"))
        totals += [float(tables["by_class"]["frequency_per_year"].sum()) for tables in (drifted, rammed)]
    return totals


if __name__ == "__main__":
    when_parent_ends(lambda: os._exit(0))
    gc.set_threshold(200_000, 50, 100)
    run_smallest_study(sys.argv[1:])
