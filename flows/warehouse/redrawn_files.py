"""Each variant's redrawn links, traffic and turns, as files that an analyst can edit and give back as inputs."""

import re
from itertools import pairwise
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

from searoom.flows.run.files import portable_name
from searoom.flows.run.output import RunFolder
from searoom.flows.warehouse.reading import attach
from searoom.udfs.geo.geodesy import sail
from searoom.udfs.traffic.lateral import UNIFORM_HALF_WIDTH_SDS

_ENDS = ["from_lon", "from_lat", "to_lon", "to_lat"]
_LINK_COLUMNS = ["link_id", *_ENDS, "width_m", "causation", "risk_reduction", "extension_from_m", "extension_to_m"]
_NO_CORRIDOR_M = 0.01
_SLIVER_M = 0.5

_NOTE = """\
These are the links of each variant as Searoom redrew them round its planned farms. The next run writes them anew, so
copy a folder beside the study file before you edit it. Then give it back as a variant:

[[variants]]
name = "edited"
inputs = { links = "edited/*links.csv", traffic = "edited/*traffic.csv", turns = "edited/turns.csv" }
reroute = { redraws_links = false }

links.csv    A link for each straight piece between two nodes. "lane #2" is the second piece of the link "lane".
traffic.csv  The flows on each piece, with the variant's factors on the traffic applied.
turns.csv    The share of the ships that go from each piece to each other at a node.

With AIS, todays_links.csv and todays_traffic.csv hold the links that were cut or redrawn, with no ships. Leave them as
they are. They take up the tracks that the new links stand for, which would else count again as off-route traffic.
"""

_PIECE_FLOWS = """
    with cut as (
        select
            flows.*, pieces.piece_id, unnest(loadings) as loading,
            greatest((from_share - begins) / (ends - begins), 0) as piece_from,
            least((to_share - begins) / (ends - begins), 1) as piece_to
        from intermediate.int_traffic__leg_flows as flows
        inner join pieces using (link_id, leg)
        where variant = $variant
    )
    select
        piece_id as link_id, direction, ship_type, size_class,
        round(piece_from, 6) as from_share, round(piece_to, 6) as to_share,
        ships_per_year * loading.share as ships_per_year, speed_kn, speed_sd_kn,
        if(offset_shape = 'normal', offset_mean_m, null) as offset_mean_m,
        if(offset_shape = 'normal', offset_sd_m, null) as offset_sd_m,
        if(offset_shape = 'normal', null, cut.offset_mean_m - $half_width_sds * cut.offset_sd_m) as offset_min_m,
        if(offset_shape = 'normal', null, cut.offset_mean_m + $half_width_sds * cut.offset_sd_m) as offset_max_m,
        length_m, beam_m, loading.draught_m, loading.wind_area_m2, loading.air_draught_m,
        self_overtaking_share, self_meeting_share, pace_factor
    from cut
    where piece_to - piece_from > 1e-5 and ships_per_year * loading.share > 0
    order by cut.link_id, leg, piece_id, 5, direction, ship_type, size_class, flow_id, loading.draught_m
"""

# A way that no ship takes is stated too, or the ships that end their voyage at a node would be sent on by it.
_TURNS = """
    with arms as (
        select node_no, arm_no, piece_id, arriving_per_year, count(*) over (partition by node_no) as arm_count
        from intermediate.int_traffic__arms as arms
        inner join pieces using (link_id, leg)
        where variant = $variant and arriving_per_year + leaving_per_year > 0
        qualify row_number() over (partition by arm_no order by abs(leg_share - if(is_ahead, begins, ends))) = 1
    )
    select one.piece_id as from_link_id, other.piece_id as to_link_id, round(max(coalesce(share, 0)), 6) as share
    from arms as one
    inner join arms as other on one.node_no = other.node_no and one.piece_id != other.piece_id
    left join intermediate.int_traffic__movements as movements
        on (movements.variant, from_arm_no, to_arm_no) = ($variant, one.arm_no, other.arm_no)
    where one.arriving_per_year > 0
    group by all
    order by all
"""


def write_redrawn(run: RunFolder) -> None:
    """Write a folder for each variant that redraws a link."""
    with attach(run.warehouse) as warehouse:
        variants = warehouse.sql("select distinct variant from marts.links where is_redrawn order by 1").fetchall()
        taken: set[str] = set()
        for (variant,) in variants:
            name = portable_name(re.sub(r"[^\w+ -]", "_", variant)[:80].strip())
            while name.casefold() in taken:
                name += "_"
            taken.add(name.casefold())
            _write_variant(warehouse, variant, run.redrawn / name)
    if variants:
        (run.redrawn / "README.txt").write_text(_NOTE, encoding="utf-8")


def _write_variant(warehouse: duckdb.DuckDBPyConnection, variant: str, folder: Path) -> None:
    def rows(query: str, **more: float) -> pd.DataFrame:
        return warehouse.execute(query, {"variant": variant, **more}).df()

    legs = rows("from intermediate.int_traffic__legs where variant = $variant and not is_closed order by link_id, leg")
    todays = rows(
        "select legs.* from intermediate.int_traffic__original_legs as legs "
        "inner join staging.stg_variants using (links_variant) "
        "where variant = $variant and variant in (select variant from staging.stg_variants "
        "semi join intermediate.int_ais__observation using (tracks_variant)) order by link_id, leg"
    )
    pieces = _pieces(legs, rows("from intermediate.int_traffic__arms where variant = $variant"))
    warehouse.register("pieces", pieces[["link_id", "leg", "piece_id", "begins", "ends"]])
    traffic = rows(_PIECE_FLOWS, half_width_sds=float(UNIFORM_HALF_WIDTH_SDS))
    pieces = pieces[pieces["piece_id"].isin(traffic["link_id"])]
    turns = rows(_TURNS)
    turns = turns[turns["from_link_id"].isin(pieces["piece_id"]) & turns["to_link_id"].isin(pieces["piece_id"])]
    files = {"traffic": traffic, "turns": turns}
    if len(todays):
        pieces = pieces.assign(width_m=pieces["width_m"].where(pieces["piece_id"] == pieces["link_id"], _NO_CORRIDOR_M))
        todays = todays[~todays["link_id"].isin(pieces["piece_id"])]
        files["todays_links"] = todays[["link_id", "leg", *_ENDS, "width_m"]]
        files["todays_traffic"] = (
            todays[["link_id"]]
            .drop_duplicates()
            .assign(
                direction="forward",
                ship_type="unknown",
                size_class=1,
                ships_per_year=0,
                speed_kn=10,
                offset_mean_m=0,
                offset_sd_m=0,
            )
        )
    files["links"] = pieces.assign(link_id=pieces["piece_id"])[_LINK_COLUMNS]
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in files.items():
        table.to_csv(folder / f"{name}.csv", index=False, float_format="%.10g", lineterminator="\n")


def _pieces(legs: pd.DataFrame, arms: pd.DataFrame) -> pd.DataFrame:
    """The legs, cut at their nodes, so that two links name one turn. A link that stays as it was keeps its id."""
    nodes = arms.groupby(["link_id", "leg"])["leg_share"].apply(list)
    spans = []
    for row, leg in enumerate(legs.to_dict("records")):
        shares, least = np.unique(nodes.get((leg["link_id"], leg["leg"]), [])), _SLIVER_M / leg["length_m"]
        inner = shares[(np.diff(shares, prepend=0) > least) & (shares < 1 - least)]
        spans += [(row, *span) for span in pairwise([0.0, *inner, 1.0])]
    at, begins, ends = map(np.array, zip(*spans, strict=True))
    whole = legs.iloc[at].reset_index(drop=True)
    pieces = whole.assign(begins=begins, ends=ends)
    for end, shares, is_own in (("from", begins, begins == 0), ("to", ends, ends == 1)):
        place = sail(whole["from_lon"], whole["from_lat"], whole["bearing_deg"], shares * whole["length_m"])
        for axis in ("lon", "lat"):
            pieces[f"{end}_{axis}"] = whole[f"{end}_{axis}"].where(is_own, place[axis])
        pieces[f"extension_{end}_m"] = whole[f"extension_{end}_m"].where(is_own)
    by_link = pieces.groupby("link_id")["leg"]
    is_as_it_was = (by_link.transform("size") == 1) & ~pieces["is_moved"] & ~pieces["is_redrawn"]
    numbered = pieces["link_id"] + " #" + (by_link.cumcount() + 1).astype(str)
    return pieces.assign(piece_id=pieces["link_id"].where(is_as_it_was, numbered))
