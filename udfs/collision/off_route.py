"""Collisions in which a ship is off the routes: pieces of track against the flows on links, and against each other.

This is our extension of BRISK (see candidates.py). A stream with λ ships to the metre and the lateral density f has
λ f(y) ships to the square metre between its ends. A ship that spends the time t on a straight piece so has

    candidates = t λ S f̄,    S = B₁ |V₁ − V₂ cos θ| + B₂ |V₂ − V₁ cos θ| + (L₁ V₂ + L₂ V₁) sin θ

where f̄ is the mean of f along the piece and S the area that the two hulls sweep in a unit of time. Right across a
lane that is BRISK's crossing, and along it its head-on and overtaking. The piece of another ship is a stream too, as
wide as the narrowest lane that AIS can show. No grid enters: cells only find the neighbours and hold the results.

Two ships that count as soon as their middles pass within D have S = 2 D |V₁ − V₂|, with the velocities as vectors,
and f is then averaged over those 2 D too, which lie square to the relative velocity.
"""

import math
from typing import Annotated

import numpy as np

from searoom.udfs.collision.candidates import mean_pace_h_per_nm
from searoom.udfs.geo.cells import CELL_SIDE_M, cell_box
from searoom.udfs.geo.geodesy import earth_centred_m, sail
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.compiled import kernel, step
from searoom.udfs.runtime.declarations import columns
from searoom.udfs.runtime.records import Records, records, run_starts
from searoom.udfs.runtime.tables import joined, take
from searoom.udfs.runtime.types import Floats, Ints, Record, Table
from searoom.udfs.traffic.frames import HALF_WIDTH, LENGTH, heading_in, line_frames, place_in, within
from searoom.udfs.traffic.lanes import MIN_LANE_SD_M
from searoom.udfs.traffic.lateral import UNIFORM_HALF_WIDTH_SDS
from searoom.udfs.units import HOURS_PER_YEAR, M_S_PER_KN, SECONDS_PER_YEAR

HAZARDS = ("overtaking", "crossing", "head_on")
_OVERTAKING, _CROSSING, _HEAD_ON = range(3)
_ENDS = ("from_lon", "from_lat", "to_lon", "to_lat")
_WEIGHTS = " ".join(HAZARDS)

Pieces = Annotated[
    Table, columns("cell_id ship_no class_no lon lat east_m north_m hours_per_year speed_kn length_m beam_m")
]
Parties = Annotated[Table, columns(f"variant_no class_no party_no stream_no {_WEIGHTS}")]
Flows = Annotated[
    Table,
    columns(
        f"variant_no party_no fleet_no stream_no {' '.join(_ENDS)} offset_mean_m offset_sd_m is_uniform:flag "
        f"ships_per_year speed_kn speed_sd_kn length_m beam_m {_WEIGHTS}"
    ),
]
OwnShares = Annotated[Table, columns("ship_no fleet_no share")]
SharedHours = Annotated[Table, columns("stream_no other_stream_no hours_factor")]

_REACH_SDS = 6.0
_NEIGHBOURS_M = 1.75 * CELL_SIDE_M
"""Cells whose centres are further apart have over 200 m between them."""
_SUM = {"variant_no": "integer", "hazard": "varchar", "frequency_per_year": "double"}


@table_udf(cells={**_SUM, "cell_id": "bigint"}, pairs={**_SUM, "party_no": "integer", "other_party_no": "integer"})
def off_route_encounters(
    *,
    pieces: Pieces,
    parties: Parties,
    flows: Flows,
    own_shares: OwnShares,
    shared_hours: SharedHours,
    min_angle_deg: float,
    distance_m: float,
) -> Record:
    """The collisions of each variant and hazard, once by cell and once by pair of parties, whose key may repeat.

    Args:
        pieces: Straight pieces of off-route track, each with its middle and its run.
        parties: The off-route ships of each variant and class. The column of a hazard holds their factor on the
            traffic times the root of their causation factor.
        flows: Each flow on each leg, from where its ships come to where they go, with the root of its causation factor.
        own_shares: The share that a ship has itself in the flows with this fleet_no, and so cannot meet.
        shared_hours: The factor on a stream of parties with one of parties or flows. Any other pair has 1.
        min_angle_deg: Courses nearer than this to parallel count as parallel.
        distance_m: 0 for collisions. Otherwise D, and the hulls play no part. [m]
    """
    if distance_m > 0:
        pieces, flows = (_as_points(ships) for ships in (pieces, flows))
    pieces = take(pieces, np.argsort(pieces["cell_id"], kind="stable"))
    cell_starts = run_starts(pieces["cell_id"])
    cell_ids = pieces["cell_id"][cell_starts[:-1]]
    tracks, frames = _tracks(pieces, cell_starts)
    shape = (parties["variant_no"].max() + 1, max(parties["class_no"].max(), pieces["class_no"].max()) + 1)
    weights, party_nos = np.zeros((*shape, len(HAZARDS))), np.zeros(shape, np.int64)
    weights[parties["variant_no"], parties["class_no"]] = np.column_stack([parties[name] for name in HAZARDS])
    party_nos[parties["variant_no"], parties["class_no"]] = parties["party_no"]
    stream_nos = np.zeros(shape, np.int64)
    stream_nos[parties["variant_no"], parties["class_no"]] = parties["stream_no"]
    factors = _hours_factors(shared_hours, parties, flows)
    pair_weights = weights[:, :, None] * weights[:, None] * factors[stream_nos[..., None], stream_nos[:, None], None]
    rules = (math.cos(math.radians(min_angle_deg)), float(distance_m))

    by_cell, by_classes = np.zeros((shape[0], len(cell_ids), len(HAZARDS))), np.zeros((shape[1], *weights.shape[1:]))
    neighbours = _neighbours(cell_ids, distance_m)
    _meet_each_other(tracks, frames, cell_starts, neighbours, rules, pair_weights, by_cell, by_classes)
    by_parties = by_classes * pair_weights
    variant, one, other, hazard = np.nonzero(by_parties)
    sums = [(variant, hazard, by_parties[by_parties != 0], party_nos[variant, one], party_nos[variant, other])]

    if len(flows["party_no"]):
        flows = take(flows, np.lexsort([flows[name] for name in _ENDS]))
        by_flow = np.zeros((len(flows["party_no"]), *weights.shape[1:]))
        own = _own_shares(own_shares, pieces["ship_no"].max(), flows["fleet_no"].max())
        by_class = factors[stream_nos[flows["variant_no"]], flows["stream_no"].astype(np.int64)[:, None]]
        _meet_flows(
            tracks, frames, *_lanes(flows), np.ascontiguousarray(by_class), *own, rules, weights, by_cell, by_flow
        )
        flow, one, hazard = np.nonzero(by_flow)
        variant = flows["variant_no"][flow]
        sums.append((variant, hazard, by_flow[by_flow != 0], party_nos[variant, one], flows["party_no"][flow]))

    pairs = joined([dict(zip([*_SUM, "party_no", "other_party_no"], part, strict=True)) for part in sums])
    variant, cell, hazard = np.nonzero(by_cell)
    cells = dict(zip([*_SUM, "cell_id"], (variant, hazard, by_cell[by_cell != 0], cell_ids[cell]), strict=True))
    names = np.array(HAZARDS, object)
    return {"cells": {**cells, "hazard": names[hazard]}, "pairs": {**pairs, "hazard": names[pairs["hazard"]]}}


def _hours_factors(shared_hours: Table, parties: Table, flows: Table) -> Floats:
    """By the stream of a party, and that of a party or a flow."""
    one, other = (shared_hours[name].astype(np.int64) for name in ("stream_no", "other_stream_no"))
    last = int(max(one.max(initial=0), parties["stream_no"].max()))
    factors = np.ones((last + 1, int(max(other.max(initial=last), flows["stream_no"].max(initial=0))) + 1))
    factors[one, other] = shared_hours["hours_factor"]
    return factors


def _as_points(ships: Table) -> Table:
    return {**ships, **dict.fromkeys(("length_m", "beam_m"), np.zeros(len(ships["beam_m"])))}


def _floats(table: Table, *names: str) -> dict[str, Floats]:
    return {name: table[name].astype(np.float64) for name in names}


def _tracks(pieces: Table, cell_starts: Ints) -> tuple[Records, Floats]:
    course_deg = np.degrees(np.arctan2(pieces["east_m"], pieces["north_m"]))
    half_m = np.maximum(np.hypot(pieces["east_m"], pieces["north_m"]), 0.1) / 2
    start, end = (sail(pieces["lon"], pieces["lat"], course_deg, way * half_m) for way in (-1, 1))
    x_m, y_m, z_m = earth_centred_m(pieces["lon"], pieces["lat"]).T
    tracks = records(
        x_m=x_m,
        y_m=y_m,
        z_m=z_m,
        reach_m=half_m + _REACH_SDS * MIN_LANE_SD_M,
        cell=np.repeat(np.arange(len(cell_starts) - 1), np.diff(cell_starts)),
        ship_no=pieces["ship_no"],
        class_no=pieces["class_no"],
        time_share=pieces["hours_per_year"] / HOURS_PER_YEAR,
        speed_m_s=pieces["speed_kn"] * M_S_PER_KN,
        **_floats(pieces, "length_m", "beam_m"),
    )
    return tracks, line_frames(start["lon"], start["lat"], end["lon"], end["lat"], np.zeros(len(tracks)))


def _neighbours(cell_ids: Ints, distance_m: float) -> Ints:
    """Each ordered pair of cells that lie side by side or within the distance, and each cell with itself."""
    box = cell_box(cell_ids)
    from scipy.spatial import KDTree

    tree = KDTree(earth_centred_m(box["lon"], box["lat"]))
    pairs = tree.query_pairs(_NEIGHBOURS_M + distance_m, output_type="ndarray")
    return np.unique(np.concatenate([pairs, pairs[:, ::-1], np.arange(len(cell_ids)).repeat(2).reshape(-1, 2)]), axis=0)


def _lanes(flows: Table) -> tuple[Records, Floats, Ints, Floats]:
    """For flows in order of leg: their lanes and weights, where each leg's start, and the legs with their reach."""
    half_width_m = np.where(flows["is_uniform"], UNIFORM_HALF_WIDTH_SDS * flows["offset_sd_m"], 0.0)
    # Of the ships that are on a lane at one moment, more are slow than of those that pass a place.
    speed_m_s = M_S_PER_KN / mean_pace_h_per_nm(flows)
    lanes = records(
        variant_no=flows["variant_no"],
        fleet_no=flows["fleet_no"],
        ships_per_m=flows["ships_per_year"] / (speed_m_s * SECONDS_PER_YEAR),
        speed_m_s=speed_m_s,
        speed_log_sd=np.sqrt(np.log1p((flows["speed_sd_kn"] / flows["speed_kn"]) ** 2)),
        sd_m=np.where(flows["is_uniform"], 0.0, flows["offset_sd_m"]),
        half_width_m=half_width_m,
        **_floats(flows, "offset_mean_m", "length_m", "beam_m"),
    )
    leg_starts = run_starts(*(flows[name] for name in _ENDS))
    reach_m = np.abs(lanes["offset_mean_m"]) + half_width_m + _REACH_SDS * (lanes["sd_m"] + 3 * MIN_LANE_SD_M)
    from_lon, from_lat, to_lon, to_lat = (flows[name][leg_starts[:-1]] for name in _ENDS)
    legs = line_frames(from_lon, from_lat, to_lon, to_lat, 2 * np.maximum.reduceat(reach_m, leg_starts[:-1]))
    return lanes, np.column_stack(list(_floats(flows, *HAZARDS).values())), leg_starts, legs


def _own_shares(own_shares: Table, last_ship_no: int, last_fleet_no: int) -> tuple[Records, Ints, Floats]:
    """The shares in order of ship, where each ship's start, and room for one ship's share in every fleet."""
    own = records(fleet_no=own_shares["fleet_no"].astype(np.int64), **_floats(own_shares, "share"))
    order = np.argsort(own_shares["ship_no"], kind="stable")
    starts = np.searchsorted(own_shares["ship_no"][order], np.arange(last_ship_no + 2))
    return own[order], starts, np.zeros(own["fleet_no"].max(initial=last_fleet_no) + 1)


@step
def _share_below(sds: float) -> float:
    return math.erfc(-sds / math.sqrt(2)) / 2


@step
def _share_below_integral(sds: float) -> float:
    return sds * _share_below(sds) + math.exp(-(sds**2) / 2) / math.sqrt(2 * math.pi)


@step
def _mean_density_per_m(gap_m: float, half_run_m: float, half_width_m: float, sd_m: float) -> float:
    """The mean of a lane's density over the offsets gap ± half run. The lane is a uniform band blurred by a normal."""
    gap, run, width = abs(gap_m) / sd_m, max(half_run_m / sd_m, 0.01), half_width_m / sd_m
    if gap > run + width + _REACH_SDS:
        return 0.0
    if width < 0.01:
        return (_share_below(run - gap) - _share_below(-run - gap)) / (2 * run * sd_m)
    near = _share_below_integral(run + width - gap) - _share_below_integral(run - width - gap)
    far = _share_below_integral(width - run - gap) - _share_below_integral(-width - run - gap)
    return max(near - far, 0.0) / (4 * run * width * sd_m)


@step
def _mean_gap(fixed: float, mean: float, log_sd: float) -> float:
    """E|a − X|, for a lognormal X or −X with this mean."""
    if log_sd == 0 or fixed * mean <= 0:
        return abs(fixed - mean)
    lead = math.log(mean / fixed) / log_sd
    return abs(mean * (2 * _share_below(lead + log_sd / 2) - 1) - fixed * (2 * _share_below(lead - log_sd / 2) - 1))


@step
def _swept_m2_s(
    heading: complex,
    rules: tuple[float, float],
    one: tuple[float, float, float],
    other: tuple[float, float, float],
    speed_log_sd: float,
) -> tuple[int, float]:
    """The hazard and S, for two ships (speed, length, beam) whose courses differ by the angle of `heading`."""
    (speed, length_m, beam_m), (other_speed, other_length_m, other_beam_m) = one, other
    (least_cosine, distance_m), cosine, sine = rules, heading.real, abs(heading.imag)
    width_m = beam_m + other_beam_m + 2 * distance_m
    if cosine < -least_cosine:
        return _HEAD_ON, width_m * (speed + other_speed)
    if cosine > least_cosine:
        return _OVERTAKING, width_m * _mean_gap(speed, other_speed, speed_log_sd)
    relative, speed_sd_m_s = speed * heading - other_speed, other_speed * speed_log_sd
    return _CROSSING, (
        beam_m * _mean_gap(speed, other_speed * cosine, speed_log_sd)
        + other_beam_m * _mean_gap(speed * cosine, other_speed, speed_log_sd)
        + (length_m * other_speed + other_length_m * speed) * sine
        + (distance_m * (abs(relative - speed_sd_m_s) + abs(relative + speed_sd_m_s)) if distance_m > 0 else 0.0)
    )


@step
def _reach_across_m(heading: complex, rules: tuple[float, float], speed: float, other_speed: float) -> float:
    """How far D, laid square to the relative velocity, reaches across the stream."""
    least_cosine, distance_m = rules
    if distance_m == 0 or abs(heading.real) > least_cosine:
        return distance_m
    relative = speed * heading - other_speed
    return distance_m * abs(relative.real) / abs(relative)


@step
def _abeam(lines: Floats, line: int, frames: Floats, piece: int) -> tuple[float, float, float, complex]:
    """Of a piece: the share between a line's ends, that part's mean offset and half its change [m], and its heading."""
    start, heading = place_in(lines, line, frames, piece), heading_in(lines, line, frames, piece)
    run = heading * frames[piece, LENGTH]
    enter, leave = within(start.real, run.real, 0.0, lines[line, LENGTH])
    return leave - enter, start.imag + run.imag * (enter + leave) / 2, abs(run.imag) * (leave - enter) / 2, heading


@step
def _blur_m2(beam_m: float, other_beam_m: float) -> float:
    """The variance of a track's place, and of the offsets at which two hulls touch."""
    return MIN_LANE_SD_M**2 + (beam_m + other_beam_m) ** 2 / 12


@kernel
def _meet_each_other(
    tracks: Records,
    frames: Floats,
    cell_starts: Ints,
    neighbours: Ints,
    rules: tuple[float, float],
    pair_weights: Floats,
    by_cell: Floats,
    by_classes: Floats,
) -> None:
    """Each pair counts half with either piece as the stream."""
    for pair in range(len(neighbours)):
        cell, other_cell = neighbours[pair, 0], neighbours[pair, 1]
        for piece in range(cell_starts[cell], cell_starts[cell + 1]):
            one = tracks[piece]
            for line in range(cell_starts[other_cell], cell_starts[other_cell + 1]):
                other = tracks[line]
                apart_m2 = (one.x_m - other.x_m) ** 2 + (one.y_m - other.y_m) ** 2 + (one.z_m - other.z_m) ** 2
                if apart_m2 > (one.reach_m + other.reach_m + rules[1]) ** 2 or one.ship_no == other.ship_no:
                    continue
                share, offset_m, half_run_m, heading = _abeam(frames, line, frames, piece)
                if not share > 0:
                    continue
                sd_m = math.sqrt(MIN_LANE_SD_M**2 + _blur_m2(one.beam_m, other.beam_m))
                across_m = _reach_across_m(heading, rules, one.speed_m_s, other.speed_m_s)
                density_per_m = _mean_density_per_m(offset_m, half_run_m, across_m, sd_m)
                if density_per_m == 0:
                    continue
                hulls = (one.speed_m_s, one.length_m, one.beam_m), (other.speed_m_s, other.length_m, other.beam_m)
                hazard, swept_m2_s = _swept_m2_s(heading, rules, hulls[0], hulls[1], 0.0)
                ships_per_m2 = other.time_share / frames[line, LENGTH] * density_per_m
                per_year = one.time_share * share * SECONDS_PER_YEAR * ships_per_m2 * swept_m2_s / 2
                by_classes[one.class_no, other.class_no, hazard] += per_year
                for variant in range(len(pair_weights)):
                    weight = pair_weights[variant, one.class_no, other.class_no, hazard]
                    by_cell[variant, cell, hazard] += per_year * weight


@kernel
def _meet_flows(
    tracks: Records,
    frames: Floats,
    lanes: Records,
    lane_weights: Floats,
    leg_starts: Ints,
    legs: Floats,
    hours_factors: Floats,
    own: Records,
    own_starts: Ints,
    own_share: Floats,
    rules: tuple[float, float],
    weights: Floats,
    by_cell: Floats,
    by_flow: Floats,
) -> None:
    for piece in range(len(tracks)):
        one = tracks[piece]
        for row in range(own_starts[one.ship_no], own_starts[one.ship_no + 1]):
            own_share[own[row].fleet_no] = own[row].share
        for leg in range(len(legs)):
            share, offset_m, half_run_m, heading = _abeam(legs, leg, frames, piece)
            if not (share > 0 and abs(offset_m) - half_run_m < legs[leg, HALF_WIDTH] + rules[1]):
                continue
            for flow in range(leg_starts[leg], leg_starts[leg + 1]):
                lane = lanes[flow]
                sd_m = math.sqrt(lane.sd_m**2 + _blur_m2(one.beam_m, lane.beam_m))
                across_m = _reach_across_m(heading, rules, one.speed_m_s, lane.speed_m_s)
                half_width_m = math.sqrt(lane.half_width_m**2 + across_m**2)
                density_per_m = _mean_density_per_m(offset_m - lane.offset_mean_m, half_run_m, half_width_m, sd_m)
                if density_per_m == 0:
                    continue
                hulls = (one.speed_m_s, one.length_m, one.beam_m), (lane.speed_m_s, lane.length_m, lane.beam_m)
                hazard, swept_m2_s = _swept_m2_s(heading, rules, hulls[0], hulls[1], lane.speed_log_sd)
                ships_per_m2 = lane.ships_per_m * (1 - own_share[lane.fleet_no]) * density_per_m
                per_year = one.time_share * share * SECONDS_PER_YEAR * ships_per_m2 * swept_m2_s
                per_year *= weights[lane.variant_no, one.class_no, hazard] * lane_weights[flow, hazard]
                per_year *= hours_factors[flow, one.class_no]
                by_flow[flow, one.class_no, hazard] += per_year
                by_cell[lane.variant_no, one.cell, hazard] += per_year
        for row in range(own_starts[one.ship_no], own_starts[one.ship_no + 1]):
            own_share[own[row].fleet_no] = 0.0
