"""Tables that an analyst writes. Every row matters, so the first fault refuses the file."""

from collections.abc import Callable
from functools import partial
from itertools import product

import numpy as np
import pandas as pd
import pyarrow as pa

from searoom.flows.errors import suggest
from searoom.flows.readers.rows import Rows
from searoom.flows.readers.words import map_distinct, our_word, spellings

_ROSE_TOLERANCE = 0.01
_SHORTEST_LEG_DEG = 1e-7


def derive_words(rows: Rows) -> None:
    for name in ("direction", "ship_type", "hazard", "tide"):
        if name in rows.values:
            written = rows[name]
            rows[name] = map_distinct(written, partial(our_word, name))
            strange = written.is_valid().to_numpy(False) & ~rows.has(name)
            if strange.any():
                hint = suggest(written[int(np.argmax(strange))].as_py(), set(spellings(name).values()))
                rows.reject(strange, "impossible_value", f"that is no {name}. {hint}", name)


def _frame(rows: Rows, names: tuple[str, ...]) -> pd.DataFrame:
    columns = {name: rows[name] for name in names}
    return pd.DataFrame({name: v.to_pylist() if isinstance(v, pa.Array) else v for name, v in columns.items()})


def _unique(rows: Rows, *names: str) -> None:
    groups = _frame(rows, names).groupby(list(names), dropna=False).ngroup().to_numpy()
    repeated = pd.Series(np.where(rows.kept, groups, -1)).duplicated().to_numpy() & rows.kept
    if repeated.any():
        first = rows.lines[np.argmax(groups == groups[np.argmax(repeated)])]
        problem = f"{rows.row_word} {first} has the same {' and '.join(names)}; rename or remove one of them"
        rows.reject(repeated, "repeated", problem, names[0])


def _check_links(rows: Rows) -> None:
    east = (rows["to_lon"] - rows["from_lon"] + 180) % 360 - 180
    is_point = np.hypot(east, rows["to_lat"] - rows["from_lat"]) < _SHORTEST_LEG_DEG
    rows.reject(is_point, "impossible_value", "the link ends where it starts; correct one of its ends", "link_id")
    _unique(rows, *(("link_id", "leg") if "leg" in rows.values else ("link_id",)))
    rows.complete("leg", 1)


def _check_traffic(rows: Rows) -> None:
    is_normal = rows.has("offset_mean_m") & rows.has("offset_sd_m")
    is_uniform = rows.has("offset_min_m") & rows.has("offset_max_m")
    choice = "give offset_mean_m and offset_sd_m, or offset_min_m and offset_max_m"
    rows.reject(~is_normal & ~is_uniform, "missing_value", f"the flow has no lateral spread; {choice}")
    rows.reject(is_normal & is_uniform, "impossible_value", f"the flow has two lateral spreads; {choice}")
    _ordered(rows, "offset_min_m", "offset_max_m")
    _check_hull(rows)


def _ordered(rows: Rows, less: str, more: str) -> None:
    rows.reject(rows[more] <= rows[less], "impossible_value", f"{more} must be above {less}; correct one", more)


def _check_hull(rows: Rows) -> None:
    rows.reject(
        rows["beam_m"] > rows["length_m"],
        "impossible_value",
        "the beam is over the length; correct one",
        "beam_m",
    )
    if "height_m" in rows.spec.columns:
        problem = "height_m counts from the keel, so it must be above draught_m"
        rows.reject(rows["height_m"] <= rows["draught_m"], "impossible_value", problem, "height_m")


def _check_objects(rows: Rows) -> None:
    is_point, is_round = ~rows.has("geometry"), rows.has("diameter_m")
    is_box = rows.has("length_m") & rows.has("width_m")
    rows.reject(
        is_point & ~is_round & ~is_box,
        "missing_value",
        "the object has no size; give diameter_m, or length_m, width_m and heading_deg, or set one size for "
        "all, as in fill = { diameter_m = 8 }",
    )
    rows.reject(
        is_point & is_round & is_box,
        "impossible_value",
        "it has a length and width too; keep one size",
        "diameter_m",
    )
    problem = "a rectangle needs heading_deg, the bearing of its length; write it in, or give it with `fill`"
    rows.reject(is_point & is_box & ~rows.has("heading_deg"), "missing_value", problem, "heading_deg")
    rows["heading_deg"] = rows["heading_deg"] % 360


def _check_rose(rows: Rows) -> None:
    rows["direction_from_deg"] = rows["direction_from_deg"] % 360
    _unique(
        rows,
        "direction_from_deg",
        "beaufort",
        *sorted({"wind_speed_m_s", "hs_m", "tp_s"} & rows.values.keys()),
    )
    total = rows["probability"][rows.kept].sum()
    if abs(total - 1) > _ROSE_TOLERANCE + 1e-9:
        rows.refuse(f"the probabilities add up to {total:.4g}, not 1. Add what is missing, calms too, as Beaufort 0.")


def refuse_percent(rows: Rows) -> None:
    if abs(np.nansum(rows["probability"]) - 100) <= 2:
        rows.refuse('the probabilities add up to 100. If they are in percent, set units = { probability = "%" }.')


def _check_tide(rows: Rows) -> None:
    _unique(rows, "tide", "step")
    given = set(_frame(rows, ("tide", "step")).itertuples(index=False, name=None))
    last = int(rows.spec.columns["step"].most)
    for tide, step in product(("spring", "neap"), range(1, last + 1)):
        if (tide, step) not in given:
            rows.refuse(f"{tide} step {step} is missing. Give steps 1 to {last} for both spring and neap.")


def _check_turns(rows: Rows) -> None:
    _unique(rows, "from_link_id", "to_link_id")
    is_same = (_frame(rows, ("from_link_id", "to_link_id")).nunique(axis=1) == 1).to_numpy()
    rows.reject(is_same, "impossible_value", "a turn joins two different links; correct one", "to_link_id")


def _check_channels(rows: Rows) -> None:
    rows.reject(~rows.has_any(["clearance_m", "depth_m"]), "missing_value", "give clearance_m or depth_m")
    _unique(rows, "channel_id", "segment")


def _check_ship_list(rows: Rows, id_column: str) -> None:
    _unique(rows, id_column)
    _check_hull(rows)


CHECKS: dict[str, Callable[[Rows], None]] = {
    "links": _check_links,
    "traffic": _check_traffic,
    "turns": _check_turns,
    "objects": _check_objects,
    "wind_rose": _check_rose,
    "tide": _check_tide,
    "channels": _check_channels,
    "ship_response": lambda rows: _unique(rows, "ship_id", "speed_kn", "clearance_m", "hs_m"),
    "casualties": lambda rows: _check_ship_list(rows, "casualty_id"),
    "drift_ships": lambda rows: _check_ship_list(rows, "ship_id"),
    "start_points": lambda rows: _unique(rows, "start_id"),
}
