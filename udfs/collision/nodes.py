"""Where links meet, cross or bend. Worked on vectors from the Earth's centre, so it holds anywhere."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np

from searoom.udfs.geo.geodesy import earth_centred_m
from searoom.udfs.geo.nearest import group_round_leaders, point_tree
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.declarations import columns
from searoom.udfs.runtime.types import Floats, Ints, Record, Table

_ON_THE_LINE_M = 0.01
_ARMS = {
    "node_no": "integer",
    "lon": "double",
    "lat": "double",
    "arm_no": "integer",
    "passage_no": "integer",
    "link_id": "varchar",
    "leg": "integer",
    "is_ahead": "boolean",
    "bearing_deg": "double",
}


@dataclass(frozen=True)
class _Legs:
    starts_m: Floats
    ends_m: Floats

    @cached_property
    def lengths_m(self) -> Floats:
        return np.linalg.norm(self.ends_m - self.starts_m, axis=1)

    @cached_property
    def to_port(self) -> Floats:
        return _unit(np.cross(self.starts_m, self.ends_m - self.starts_m))

    def offset_m(self, legs: Ints, points_m: Floats) -> Floats:
        offsets_m = np.sum((points_m - self.starts_m[legs]) * self.to_port[legs], axis=1)
        return np.where(np.abs(offsets_m) < _ON_THE_LINE_M, 0, offsets_m)

    def distance_m(self, legs: Ints, points_m: Floats) -> Floats:
        along = np.cross(self.to_port[legs], _unit(points_m))
        before_m = np.sum((self.starts_m[legs] - points_m) * along, axis=1)
        past_m = np.sum((points_m - self.ends_m[legs]) * along, axis=1)
        return np.hypot(self.offset_m(legs, points_m), np.maximum(np.maximum(before_m, past_m), 0))

    def neighbours(self, reach_m: float) -> tuple[Ints, Ints]:
        """Both orders of every two legs that may come this near each other."""
        middles_m = (self.starts_m + self.ends_m) / 2
        near = point_tree(middles_m).query_ball_point(middles_m, self.lengths_m + reach_m)
        pairs = np.array([np.repeat(np.arange(len(near)), [len(found) for found in near]), np.concatenate(near)])
        pairs = pairs[:, (pairs[0] != pairs[1]) & (self.lengths_m[pairs] > 0).all(axis=0)]
        one, other = np.divmod(np.unique([pairs[0] * len(near) + pairs[1], pairs[1] * len(near) + pairs[0]]), len(near))
        return one, other


@table_udf(arms=_ARMS)
def find_nodes(
    *, legs: Annotated[Table, columns("link_id:text leg from_lon from_lat to_lon to_lat")], tolerance_m: float
) -> Record:
    """A row for each arm of each node: the part of a link that lies behind the node, or ahead of it.

    The two arms of a link that runs through share a `passage_no`. `bearing_deg` points away from the node.
    `legs` is sorted by link and leg.
    """
    count = len(legs["link_id"])
    if count == 0:
        return {"arms": {name: [] for name in _ARMS}}
    is_first = np.r_[True, legs["link_id"][1:] != legs["link_id"][:-1]]
    is_last = np.r_[is_first[1:], True]
    vertices_m = earth_centred_m(np.r_[legs["from_lon"], legs["to_lon"]], np.r_[legs["from_lat"], legs["to_lat"]])
    drawn = _Legs(vertices_m[:count], vertices_m[count:])

    link_ends = np.flatnonzero(np.r_[is_first, is_last])
    waypoints = link_ends[_gather(vertices_m[link_ends], tolerance_m)]
    joined_m = vertices_m.copy()
    joined_m[link_ends] = vertices_m[waypoints]
    joined = _Legs(joined_m[:count], joined_m[count:])

    one, other = joined.neighbours(tolerance_m)
    crosses, crossings_m = _crossings(joined, one, other)
    points_m, members = [joined_m, crossings_m], [np.tile(np.arange(count), 2), one[crosses]]
    # A leg that crosses another has met it already, however near to it the link then ends.
    apart = ~crosses & (legs["link_id"][one] != legs["link_id"][other])
    is_loose = _loose_ends(drawn, link_ends, waypoints)
    for end, leg in ((one[apart], other[apart]), (one[apart] + count, other[apart])):
        touches = is_loose[end] & (joined.distance_m(leg, joined_m[end]) <= tolerance_m)
        points_m.append(joined_m[end[touches]])
        members.append(leg[touches])

    places_m = np.concatenate(points_m)
    rank = np.r_[np.where(np.r_[is_first, is_last], 0, 1), np.full(len(places_m) - 2 * count, 2)]
    order = np.argsort(rank, kind="stable")
    node_of = np.empty(len(order), np.int64)
    node_of[order] = order[_gather(places_m[order], tolerance_m)]
    arms = np.array(list(_arms(node_of, np.concatenate(members), is_first, is_last)), np.int64).reshape(-1, 4)
    return {"arms": _describe(arms, places_m, drawn, legs)}


def _unit(vectors: Floats) -> Floats:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-30)


def _gather(points_m: Floats, tolerance_m: float) -> Ints:
    """For each point, the first one within the tolerance."""
    # On a sphere, since a long leg's chord runs well below the surface.
    return group_round_leaders(_unit(points_m) * np.linalg.norm(points_m[0]), tolerance_m)


def _crossings(legs: _Legs, one: Ints, other: Ints) -> tuple[np.ndarray, Floats]:
    """Which pairs cross or touch, and where."""
    start_m, end_m = legs.offset_m(other, legs.starts_m[one]), legs.offset_m(other, legs.ends_m[one])
    other_start_m, other_end_m = legs.offset_m(one, legs.starts_m[other]), legs.offset_m(one, legs.ends_m[other])
    crosses = (np.sign(start_m) != np.sign(end_m)) & (np.sign(other_start_m) != np.sign(other_end_m))
    share = start_m[crosses] / (start_m - end_m)[crosses]
    crossing = one[crosses]
    return crosses, legs.starts_m[crossing] + share[:, None] * (legs.ends_m - legs.starts_m)[crossing]


def _loose_ends(legs: _Legs, link_ends: Ints, waypoints: Ints) -> np.ndarray:
    """For each vertex: does a route end there? Not where just two links meet and one leads on from the other."""
    along = _unit(legs.ends_m - legs.starts_m)
    outward = np.r_[along, -along]
    pull = np.zeros_like(outward)
    np.add.at(pull, waypoints, outward[link_ends])
    leads_on = (np.bincount(waypoints)[waypoints] == 2) & (np.linalg.norm(pull[waypoints], axis=1) < 1)
    is_loose = np.zeros(len(outward), bool)
    is_loose[link_ends] = ~leads_on
    return is_loose


def _arms(node_of: Ints, members: Ints, is_first: np.ndarray, is_last: np.ndarray) -> Iterator[tuple[int, ...]]:
    """Node, passage, leg and whether it lies ahead. `node_of` begins with the legs' starts, then their ends."""
    legs_at: dict[int, set[int]] = defaultdict(set)
    for node, leg in zip(node_of.tolist(), members.tolist(), strict=True):
        legs_at[node].add(leg)
    for node, legs in legs_at.items():
        arms, passage = [], 0
        for leg in sorted(legs):
            if is_first[leg] or leg - 1 not in legs:
                passage += 1
                if not (is_first[leg] and node_of[leg] == node):
                    arms.append((node, passage, leg, 0))
            if (is_last[leg] or leg + 1 not in legs) and not (is_last[leg] and node_of[len(is_last) + leg] == node):
                arms.append((node, passage, leg, 1))
        if len(arms) > 1:
            yield from arms


def _describe(arms: Ints, places_m: Floats, drawn: _Legs, legs: Table) -> Table:
    node, passage, leg, is_ahead = arms.T
    x_m, y_m, z_m = places_m[node].T
    equator_m, pole_m = np.linalg.norm(earth_centred_m([0, 0], [0, 90]), axis=1)
    lon_rad, lat_rad = np.arctan2(y_m, x_m), np.arctan2(z_m * (equator_m / pole_m) ** 2, np.hypot(x_m, y_m))
    east = np.column_stack([-np.sin(lon_rad), np.cos(lon_rad), np.zeros(len(node))])
    up = np.column_stack([np.cos(lat_rad) * np.cos(lon_rad), np.cos(lat_rad) * np.sin(lon_rad), np.sin(lat_rad)])
    outward = np.cross(drawn.to_port[leg], up) * np.where(is_ahead, 1, -1)[:, None]
    bearing_rad = np.arctan2(np.sum(outward * east, axis=1), np.sum(outward * np.cross(up, east), axis=1))
    return {
        "node_no": node,
        "lon": np.degrees(lon_rad),
        "lat": np.degrees(lat_rad),
        "arm_no": np.arange(len(node)),
        "passage_no": passage,
        "link_id": legs["link_id"][leg],
        "leg": legs["leg"][leg],
        "is_ahead": is_ahead.astype(bool),
        "bearing_deg": np.degrees(bearing_rad) % 360,
    }
