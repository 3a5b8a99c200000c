"""Where accidents start: straight strips of sea, each with the streams of ships that sail it."""

from typing import NamedTuple

import numpy as np

from searoom.udfs.contact.integration.edges import EdgeGrid
from searoom.udfs.drifting.passing_distance import Obstacles
from searoom.udfs.geo.cells import CELL_SIDE_M
from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.runtime.records import Records, records, run_starts
from searoom.udfs.runtime.types import Floats, Ints, Table
from searoom.udfs.traffic.lateral import SINGLE_TRACK_SD_M, UNIFORM_HALF_WIDTH_SDS, share_to_port_of

_REACH_SDS = 5.0
_LANE_SDS = 2.0
"""A flow is known to pass wherever it lies within this many standard deviations."""
_MEASURES = (
    "length_m", "beam_m", "draught_m", "air_draught_m", "wind_area_m2", "displacement_t", "speed_kn",
    "object_weight", "shoal_weight",
)  # fmt: skip
_LEG_BANDS, _CELL_BANDS = 512, 8
_MOMENTS = np.dtype([("share", float), ("first_moment", float), ("second_moment", float)])
PORT, STARBOARD = range(2)
"""The columns of `Sources.gaps_m`."""


class Sources(NamedTuple):
    strips: Records
    """x_m, y_m, east, north (the unit vector along it), length_m, north_rad, port_m, starboard_m, first_stream,
    last_stream, first_gap, last_gap, link_no, turn_share, extension_m, is_off_route."""
    streams: Records
    """In order of strip: mean_m, sd_m and is_uniform of the lane, class_no, size_class, and _MEASURES."""
    gaps_m: Floats
    """The bands of offsets that ships keep out of: port edge and starboard edge."""


class Bands(NamedTuple):
    """Each strip cut lengthwise into equal bands. Both tables are cumulative from the port side."""

    of_stream: Floats
    """Share of a stream's ships, by band edge and stream."""
    of_strip: Records
    """By strip and band edge: the share of all its streams, and its first_moment and second_moment in bands."""


def make_sources(streams: Table, plane: Plane, *, by_course: bool) -> Sources:
    """Streams are all on legs or all in cells. With `by_course`, each strip runs the way that its ships do."""
    is_cell = bool(streams["is_off_route"][0])
    start = np.column_stack(plane.to_xy(streams["from_lon"], streams["from_lat"]))
    end = np.column_stack(plane.to_xy(streams["to_lon"], streams["to_lat"]))
    north_rad = plane.north_rad(streams["from_lon"], streams["from_lat"])
    mean_m, sd_m = streams["offset_mean_m"], np.maximum(streams["offset_sd_m"], SINGLE_TRACK_SD_M)
    if is_cell:
        course_rad = north_rad + (np.radians(streams["course_deg"]) if by_course else 0)
        half_m = CELL_SIDE_M / 2 * np.column_stack([np.sin(course_rad), np.cos(course_rad)])
        start, end = start - half_m, start + half_m
        mean_m, sd_m = np.zeros(len(start)), np.full(len(start), CELL_SIDE_M / 2 / UNIFORM_HALF_WIDTH_SDS)
    elif by_course:
        is_forward = streams["is_forward"][:, None]
        start, end = np.where(is_forward, start, end), np.where(is_forward, end, start)
    else:
        mean_m = np.where(streams["is_forward"], mean_m, -mean_m)

    keys = (streams["link_no"], *start.T, *end.T)
    order = np.lexsort(keys[::-1])
    bounds = run_starts(*(key[order] for key in keys))
    first = order[bounds[:-1]]
    reach_m = sd_m * np.where(streams["is_uniform"], UNIFORM_HALF_WIDTH_SDS, _REACH_SDS)
    run = (end - start)[first]
    length_m = np.hypot(*run.T)
    strips = records(
        x_m=start[first, 0],
        y_m=start[first, 1],
        east=run[:, 0] / length_m,
        north=run[:, 1] / length_m,
        length_m=length_m,
        north_rad=north_rad[first] if is_cell else plane.north_rad(*plane.to_lon_lat(*(start[first] + run / 2).T)),
        port_m=np.minimum.reduceat((mean_m - reach_m)[order], bounds[:-1]),
        starboard_m=np.maximum.reduceat((mean_m + reach_m)[order], bounds[:-1]),
        first_stream=bounds[:-1],
        last_stream=bounds[1:],
        first_gap=0,
        last_gap=0,
        link_no=streams["link_no"][first],
        turn_share=streams["turn_share"][first] if by_course else 0.0,
        extension_m=streams["extension_m"][first].astype(np.float64) if by_course else 0.0,
        is_off_route=is_cell,
    )
    rows = records(
        mean_m=mean_m.astype(np.float64),
        sd_m=sd_m,
        **{name: streams[name] for name in ("class_no", "size_class", "is_uniform")},
        **{name: streams[name].astype(np.float64) for name in _MEASURES},
    )
    return Sources(strips, rows[order], np.empty((0, 2)))


def strip_of_stream(sources: Sources) -> Ints:
    return np.repeat(np.arange(len(sources.strips)), sources.strips["last_stream"] - sources.strips["first_stream"])


def keep_clear(sources: Sources, obstacles: Obstacles, passing_distance_m: float) -> Sources:
    """The sources with the gaps that the passing distance opens in their lanes. Off-route traffic has none."""
    if sources.strips["is_off_route"][0]:
        return sources
    strips = sources.strips.copy()
    gaps: list[Floats] = []
    for strip in strips:
        start_m = np.array([strip["x_m"], strip["y_m"]])
        end_m = start_m + strip["length_m"] * np.array([strip["east"], strip["north"]])
        in_lane = [
            gap_m
            for gap_m in obstacles.gaps_m(start_m, end_m, passing_distance_m)
            if gap_m[PORT] < strip["starboard_m"] and gap_m[STARBOARD] > strip["port_m"]
        ]
        strip["first_gap"], strip["last_gap"] = len(gaps), len(gaps) + len(in_lane)
        gaps += in_lane
    return Sources(strips, sources.streams, np.reshape(gaps, (-1, 2)).astype(np.float64))


def offsets_m(strip: np.void, points_m: Floats) -> Floats:
    return (points_m[:, 0] - strip["x_m"]) * strip["north"] - (points_m[:, 1] - strip["y_m"]) * strip["east"]


def shifted_share(sources: Sources) -> Floats:
    """For each stream, the share of its ships that the passing distance moves."""
    shares = np.zeros(len(sources.streams))
    for strip in sources.strips[sources.strips["last_gap"] > sources.strips["first_gap"]]:
        streams = slice(strip["first_stream"], strip["last_stream"])
        edges_m = sources.gaps_m[strip["first_gap"] : strip["last_gap"], :, None]
        shares[streams] = np.diff(_share_to_port(edges_m, sources.streams[streams]), axis=1).sum(axis=(0, 1))
    return shares


def _share_to_port(offset_m: Floats, streams: Records) -> Floats:
    return share_to_port_of(offset_m, mean_m=streams["mean_m"], sd_m=streams["sd_m"], is_uniform=streams["is_uniform"])


def in_bands(sources: Sources) -> tuple[Sources, Bands]:
    """The lateral distributions as bands, with the ships of each gap moved to its nearer edge."""
    strips, count = sources.strips.copy(), _CELL_BANDS if sources.strips["is_off_route"][0] else _LEG_BANDS
    gapped = np.flatnonzero(strips["last_gap"] > strips["first_gap"])
    strips["port_m"][gapped] = np.minimum(
        strips["port_m"][gapped], sources.gaps_m[strips["first_gap"][gapped], PORT] - 1
    )
    strips["starboard_m"][gapped] = np.maximum(
        strips["starboard_m"][gapped], sources.gaps_m[strips["last_gap"][gapped] - 1, STARBOARD] + 1
    )
    edges_m = np.linspace(strips["port_m"], strips["starboard_m"], count + 1)
    for strip in gapped:
        for port_m, starboard_m in sources.gaps_m[strips["first_gap"][strip] : strips["last_gap"][strip]]:
            edges_m[(port_m <= edges_m[:, strip]) & (edges_m[:, strip] < starboard_m), strip] = (
                port_m + starboard_m
            ) / 2
    owner = strip_of_stream(sources)
    of_stream = np.array([_share_to_port(edge_m[owner], sources.streams) for edge_m in edges_m])
    # Streams count alike, so that the places at which a strip is sampled do not depend on its traffic.
    shares = np.diff(np.add.reduceat(of_stream, strips["first_stream"], axis=1) / np.bincount(owner), axis=0).T
    moments = shares[:, :, None] * (np.arange(count)[:, None] + 0.5) ** np.arange(3)
    of_strip = np.concatenate([np.zeros((len(strips), 1, 3)), moments.cumsum(axis=1)], axis=1)
    return sources._replace(strips=strips), Bands(of_stream, np.ascontiguousarray(of_strip).view(_MOMENTS)[:, :, 0])


def deepen_sailed_edges(edges: EdgeGrid, legs: Sources) -> Ints:
    """Make each edge of a contoured shoal as deep as the deepest ship whose lane runs over it, since there the
    grid is wrong. Returns the links for which that was needed.
    """
    gridded = np.flatnonzero(edges.rows["is_from_grid"])
    rows, link_nos = edges.rows[gridded], []
    starts_m = np.column_stack([rows["x_m"], rows["y_m"]])
    ends_m = starts_m + np.column_stack([rows["run_x_m"], rows["run_y_m"]])
    for strip in legs.strips if len(rows) else ():
        streams = legs.streams[strip["first_stream"] : strip["last_stream"]]
        along_m = (np.array([starts_m, ends_m]) - (strip["x_m"], strip["y_m"])) @ (strip["east"], strip["north"])
        abeam = np.flatnonzero((along_m.max(axis=0) >= 0) & (along_m.min(axis=0) <= strip["length_m"]))
        port_m, starboard_m = np.sort([offsets_m(strip, starts_m[abeam]), offsets_m(strip, ends_m[abeam])], axis=0)
        half_lane_m = _LANE_SDS * streams["sd_m"]
        in_lane = (port_m[:, None] <= streams["mean_m"] + half_lane_m) & (
            starboard_m[:, None] >= streams["mean_m"] - half_lane_m
        )
        deepest_m = np.where(in_lane, streams["draught_m"], -np.inf).max(axis=1)
        if (deepest_m > rows["depth_m"][abeam]).any():
            link_nos.append(strip["link_no"])
        edges.rows["depth_m"][gridded[abeam]] = np.maximum(edges.rows["depth_m"][gridded[abeam]], deepest_m)
    return np.unique(np.array(link_nos, np.int64))
