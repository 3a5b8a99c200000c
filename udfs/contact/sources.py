"""Where accidents start: straight strips of sea, each with the streams of ships that sail it."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.runtime.records import Records, records, run_starts
from searoom.udfs.runtime.types import Floats, Ints, Table
from searoom.udfs.traffic.lateral import SINGLE_TRACK_SD_M, UNIFORM_HALF_WIDTH_SDS, share_to_port_of

REACH_SDS = 5.0
_SAME_DECIMALS = 1
"""Strips whose ends and gaps agree to so many decimals of a metre are one."""
_ODD_DIRECTION = np.array([0.5403, 0.8415])
"""Opposed strips are both turned to run this way. No drawn link lies square to it."""
_MEASURES = (
    "length_m", "beam_m", "draught_m", "air_draught_m", "wind_area_m2", "displacement_t", "speed_kn",
    "object_weight", "shoal_weight",
)  # fmt: skip
_LINK_BANDS, _OFF_ROUTE_BANDS = 512, 16
_MOMENTS = np.dtype([("share", float), ("first_moment", float), ("second_moment", float)])
PORT, STARBOARD = range(2)
"""The columns of `Sources.gaps_m`."""


class Sources(NamedTuple):
    strips: Records
    """x_m, y_m, east, north (the unit vector along it), length_m, north_rad, port_m, starboard_m, first_stream,
    last_stream, first_gap, last_gap, link_no, extension_m, run_up_m (see `run_ups.py`), is_off_route."""
    streams: Records
    """In order of strip: mean_m, sd_m and is_uniform of the lane, turn_share, class_no, size_class, _MEASURES."""
    gaps_m: Floats
    """The bands of offsets that ships keep out of: port edge and starboard edge."""


class Bands(NamedTuple):
    """Each strip cut lengthwise into equal bands. Both tables are cumulative from the port side."""

    of_stream: Floats
    """Share of a stream's ships, by band edge and stream."""
    of_strip: Records
    """By strip and band edge: the share of all its streams, and its first_moment and second_moment in bands."""


def make_sources(streams: Table, plane: Plane, *, by_course: bool, with_gaps: bool) -> Sources:
    """Streams are all on links or all off-route.

    With `by_course`, each strip runs the way that its ships do. Without, opposed streams share a strip.
    """
    is_off_route = bool(streams["is_off_route"][0])
    start = np.column_stack(plane.to_xy(streams["from_lon"], streams["from_lat"]))
    end = np.column_stack(plane.to_xy(streams["to_lon"], streams["to_lat"]))
    is_turned = ((end - start) @ _ODD_DIRECTION < 0) & (not by_course)
    start, end = np.where(is_turned[:, None], end, start), np.where(is_turned[:, None], start, end)
    mean_m = np.where(is_turned, -1.0, 1.0) * streams["offset_mean_m"]
    sd_m = np.maximum(streams["offset_sd_m"], SINGLE_TRACK_SD_M)
    extension_m = streams["extension_m"].astype(np.float64) if by_course else np.zeros(len(start))
    gap_sets, gap_set_no = _gap_sets(streams["gaps_m"] if with_gaps else (), is_turned)

    keys = [streams["link_no"], *np.round([*start.T, *end.T], _SAME_DECIMALS), extension_m, gap_set_no]
    if is_off_route:
        # Its few bands could not hold two lanes.
        keys += [mean_m, sd_m, streams["is_uniform"]]
    order = np.lexsort(keys[::-1])
    bounds = run_starts(*(key[order] for key in keys))
    first = order[bounds[:-1]]
    reach_m = sd_m * np.where(streams["is_uniform"], UNIFORM_HALF_WIDTH_SDS, REACH_SDS)
    run = (end - start)[first]
    length_m = np.hypot(*run.T)
    strips = records(
        x_m=start[first, 0],
        y_m=start[first, 1],
        east=run[:, 0] / length_m,
        north=run[:, 1] / length_m,
        length_m=length_m,
        north_rad=plane.north_rad(*plane.to_lon_lat(*(start[first] + run / 2).T)),
        port_m=np.minimum.reduceat((mean_m - reach_m)[order], bounds[:-1]),
        starboard_m=np.maximum.reduceat((mean_m + reach_m)[order], bounds[:-1]),
        first_stream=bounds[:-1],
        last_stream=bounds[1:],
        first_gap=0,
        last_gap=0,
        link_no=streams["link_no"][first],
        extension_m=extension_m[first],
        run_up_m=0.0,
        is_off_route=is_off_route,
    )
    rows = records(
        mean_m=mean_m,
        sd_m=sd_m,
        turn_share=streams["turn_share"].astype(np.float64) if by_course else 0.0,
        **{name: streams[name] for name in ("class_no", "size_class", "is_uniform")},
        **{name: streams[name].astype(np.float64) for name in _MEASURES},
    )
    gaps_m: list[Floats] = []
    for index in np.flatnonzero(gap_set_no[first]):
        strip, given_m = strips[index], gap_sets[gap_set_no[first[index]]]
        in_lane = given_m[(given_m[:, PORT] < strip["starboard_m"]) & (given_m[:, STARBOARD] > strip["port_m"])]
        strip["first_gap"], strip["last_gap"] = len(gaps_m), len(gaps_m) + len(in_lane)
        gaps_m += list(in_lane)
    return Sources(strips, rows[order], np.reshape(gaps_m, (-1, 2)).astype(np.float64))


def _gap_sets(edges_m: Iterable[Floats], is_turned: NDArray[np.bool_]) -> tuple[list[Floats], Ints]:
    """The distinct sets of gaps, of which the first is empty, and each stream's number among them."""
    sets, numbers, set_no = [np.empty((0, 2))], dict[bytes, int](), np.zeros(len(is_turned), np.int64)
    known: dict[tuple[bytes, bool], int] = {}
    for stream, given_m in enumerate(edges_m):
        if not len(given_m):
            continue
        as_given = (given_m.tobytes(), bool(is_turned[stream]))
        if as_given not in known:
            gaps_m = -given_m[::-1] if is_turned[stream] else given_m
            known[as_given] = numbers.setdefault((gaps_m.round(_SAME_DECIMALS) + 0.0).tobytes(), len(sets))
            if known[as_given] == len(sets):
                sets.append(gaps_m.reshape(-1, 2))
        set_no[stream] = known[as_given]
    return sets, set_no


def strip_of_stream(sources: Sources) -> Ints:
    return np.repeat(np.arange(len(sources.strips)), sources.strips["last_stream"] - sources.strips["first_stream"])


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
    strips, count = sources.strips.copy(), _OFF_ROUTE_BANDS if sources.strips["is_off_route"][0] else _LINK_BANDS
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
