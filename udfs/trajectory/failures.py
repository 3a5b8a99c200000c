"""Where engines fail, and in what weather: a weighted sample of the traffic near the structures.

The sample follows one reference traffic, so a variant that changes only the amounts reweighs the same drifts.
"""

from typing import Annotated, NamedTuple

import numpy as np
import shapely
from scipy.special import ndtri

from searoom.udfs.drifting.leeway import HULL
from searoom.udfs.drifting.passing_distance import offsets_kept_clear_m
from searoom.udfs.geo.geodesy import Plane, bearing_deg, distance_m, sail
from searoom.udfs.geo.nearest import nearest_place
from searoom.udfs.runtime.declarations import columns
from searoom.udfs.runtime.tables import take
from searoom.udfs.runtime.types import Floats, Ints, Table, Vectors
from searoom.udfs.traffic.lateral import UNIFORM_HALF_WIDTH_SDS
from searoom.udfs.trajectory.engine.grid import places_within
from searoom.udfs.trajectory.engine.walk import keys_of, uniform_of
from searoom.udfs.trajectory.model import DriftModel
from searoom.udfs.trajectory.scenario_forcing import Stations
from searoom.udfs.trajectory.surroundings import Surroundings, edges_of, in_plane
from searoom.udfs.trajectory.tables import HULL_COLUMNS

_PIECE_M = 2000.0
_LANE_SDS = 4.0
# More of the sample goes where most contacts come from: near the structures, and in strong winds.
_NEAR_M, _FRESH_WIND_M_S = 5000.0, 6.0


Sources = Annotated[
    Table,
    columns(
        "source_key from_lon from_lat to_lon to_lat is_off_route:flag is_uniform:flag offset_mean_m offset_sd_m "
        f"gaps_m:list size_class {HULL_COLUMNS} air_draught_m reference_hours hull_no is_reference:flag"
    ),
]
"""One class in one loading condition, on one strip. See int_trajectory__sources."""


class Failures(NamedTuple):
    """One entry in each array for each failure of the sample."""

    source: Ints
    share: Floats
    """The share of its source's failures that it stands for."""
    key: Ints
    """Keys its random draws."""
    places_m: Vectors
    north: Vectors
    """The unit vector of true north."""
    hulls: Table
    beaufort: Ints
    drift_m_s: Vectors
    """Through the water, east + i north, for the side that it lies on and for the other."""
    sector_turn: Vectors
    """How its direction was turned away from its sector's centre."""


def cut_into_pieces(sources: Table, surroundings: Surroundings, reach_m: float) -> Table:
    """The stretches of each source that are in reach of a target, with the share of the sample that each gets."""
    ends = [sources[name] for name in ("from_lon", "from_lat", "to_lon", "to_lat")]
    length_m = distance_m(*ends)
    counts = np.maximum(np.ceil(length_m / _PIECE_M), 1).astype(np.int64)
    source, number = np.repeat(np.arange(len(counts)), counts), places_within(counts)
    piece_m = (length_m / counts)[source]
    middles = sail(ends[0][source], ends[1][source], bearing_deg(*ends)[source], (number + 0.5) * piece_m)

    objects = surroundings.objects
    shapes = np.append(surroundings.outlines, shapely.from_wkb(objects["geometry"]))
    marks = np.vstack([edges_of(shapes, 0.01).ends_deg[:, 0], np.column_stack([objects["lon"], objects["lat"]])])
    apart_m = nearest_place(middles["lon"], middles["lat"], among_lon=marks[:, 0], among_lat=marks[:, 1])[0]
    mean_m, sd_m = np.abs(sources["offset_mean_m"][source]), sources["offset_sd_m"][source]
    favour = (
        sources["reference_hours"][source] / counts[source] / (1 + (np.maximum(apart_m - mean_m, 0) / _NEAR_M) ** 2)
    )
    pieces: Table = {
        **middles,
        "source": source,
        "key": keys_of(sources["source_key"][source], number),
        "share": 1 / counts[source],
        "length_m": piece_m,
        "favour": favour,
    }
    pieces = take(pieces, apart_m <= reach_m + mean_m + _LANE_SDS * sd_m + _PIECE_M)
    # A variant's new traffic is sampled as densely as the base case's, unless that would be far more in all.
    total = max(pieces["favour"][sources["is_reference"][pieces["source"]].astype(bool)].sum(), 1e-300)
    is_new = ~sources["is_reference"][pieces["source"]].astype(bool)
    return {
        **pieces,
        "sample_share": pieces["favour"] / np.where(is_new, max(total, pieces["favour"][is_new].sum()), total),
    }


def allot_failures(pieces: Table, sample_size: float, seed: int) -> Table:
    """The pieces that get any of the sample, with their `count`, and the share of its source that each stands for.

    The pieces may outnumber the sample. One that is due less than a failure gets one with that chance, and is weighed
    up by it. So the sample keeps its size, however finely the traffic is cut.
    """
    due = pieces["sample_share"] * sample_size
    count = np.floor(due + uniform_of(seed, pieces["key"])).astype(np.int64)
    drawn, count, due = take(pieces, count > 0), count[count > 0], due[count > 0]
    return {**drawn, "count": count, "share_each": drawn["share"] / np.where(due < 1, due, count)}


def draw_failures(pieces: Table, sources: Table, weathers: Table, plane: Plane, model: DriftModel) -> Failures:
    """The failures of `allot_failures`, each with its place, weather and side. `weathers` are scenarios or a rose."""
    piece, number = np.repeat(np.arange(len(pieces["count"])), pieces["count"]), places_within(pieces["count"])
    source, key = pieces["source"][piece], keys_of(model.trajectory["seed"], pieces["key"][piece], number)
    along, across, chance, turn, side = uniform_of(key, np.arange(5)[:, None])

    spread = np.where(sources["is_uniform"][source], (2 * across - 1) * UNIFORM_HALF_WIDTH_SDS, ndtri(across))
    offset_m = sources["offset_mean_m"][source] + sources["offset_sd_m"][source] * spread
    for one, first, count in zip(*np.unique(source, return_index=True, return_counts=True), strict=True):
        if len(gaps_m := sources["gaps_m"][one]):
            own = slice(first, first + count)
            offset_m[own] = offsets_kept_clear_m(offset_m[own], np.reshape(gaps_m, (-1, 2)))
    north = 1j * np.exp(-1j * plane.north_rad(pieces["lon"], pieces["lat"]))
    way = (north * np.exp(-1j * np.radians(pieces["course_deg"])))[piece]
    along_m = ((number + along) / pieces["count"][piece] - 0.5) * pieces["length_m"][piece]
    places_m = in_plane(plane, pieces["lon"], pieces["lat"])[piece] + way * (along_m - 1j * offset_m)

    row, odds = _draw_weather(weathers, Stations(weathers).nearest(pieces["lon"], pieces["lat"])[piece], chance)
    # The velocity is worked out once for each pair of a hull and a weather.
    cases, case = np.unique(sources["hull_no"][source] * len(odds) + row, return_inverse=True)
    example = np.empty(len(cases), np.int64)
    example[case] = source
    sides_m_s = model.drift_m_s({name: sources[name][example] for name in HULL}, take(weathers, cases % len(odds)))
    sector_turn = np.exp(1j * np.radians((turn - 0.5) * weathers["sector_width_deg"][row]))
    return Failures(
        source=source,
        share=pieces["share_each"][piece] * odds[row],
        key=key,
        places_m=places_m,
        north=north[piece],
        hulls={name: sources[name][source] for name in ("length_m", "draught_m", "air_draught_m")},
        beaufort=model.beaufort_of(weathers["wind_speed_m_s"])[row],
        drift_m_s=sides_m_s[case[:, None], (side < 0.5)[:, None] ^ np.arange(2)] * sector_turn[:, None],
        sector_turn=sector_turn,
    )


def _draw_weather(weathers: Table, station: Ints, chance: Floats) -> tuple[Ints, Floats]:
    """A row of its station for each draw, and for each row its probability over its chance of being drawn."""
    ids = weathers["station_id"]
    of_row = np.cumsum(np.append(False, ids[1:] != ids[:-1]))
    favour = 1 + (weathers["wind_speed_m_s"] / _FRESH_WIND_M_S) ** 2
    favour /= np.bincount(of_row, favour * weathers["probability"])[of_row]
    row = np.searchsorted(np.cumsum(favour * weathers["probability"]), station + chance)
    return np.clip(row, np.searchsorted(of_row, station), np.searchsorted(of_row, station, "right") - 1), 1 / favour
