"""Drift onto a body.

Each strip is cut into patches that are small beside their distance from the body. From a patch, the
directions that meet the body are known exactly, and the shadows say how many of those lines are open.
"""

from typing import NamedTuple

import numpy as np

from searoom.udfs.contact.drift_outcome import (
    ALONE,
    ALONE_TOO_DEEP,
    EXPOSURE_COLUMNS,
    FIRST,
    FIRST_TOO_DEEP,
    Drift,
    count_drifters,
    tug_levels_at,
)
from searoom.udfs.contact.integration.bodies import Bodies, across_line
from searoom.udfs.contact.integration.edges import Crossings, Edges
from searoom.udfs.contact.integration.shadows import (
    CLEARANCE,
    DEPTH,
    LENGTH_NODES,
    PASS_SHARE,
    RANGE,
    Shadows,
    cast_body_shadows,
    open_shares,
    way_to_body,
)
from searoom.udfs.contact.integration.tally import Tally
from searoom.udfs.contact.sources import Bands, Sources
from searoom.udfs.runtime.compiled import kernel, step
from searoom.udfs.runtime.types import Floats

_LEAST_SHARE = 1e-7
_NEAR_M = 300.0
"""Patches nearer than this get no smaller."""
_MIN_FAN_STEP_RAD = 0.06
_WAYS = 5
"""Directions of a patch in which shoals, spans and barriers are looked up."""
_STRIP, _PORT_BAND, _STARBOARD_BAND, _SHARE, _EAST, _NORTH, _LONG, _WIDE = range(8)


class Fineness(NamedTuple):
    patch_share: float
    """A patch's greatest size over its distance from the body."""
    direction_count: int


def drift_onto_body(
    own: int,
    bodies: Bodies,
    edges: Edges,
    sources: Sources,
    bands: Bands,
    drift: Drift,
    length_nodes: tuple[Floats, Floats],
    fineness: Fineness,
    tally: Tally,
    arrivals: Floats,
) -> None:
    """Add a body's contacts to slot 0 of the tally. `length_nodes` are the nodes, and each hull's place among them."""
    body = bodies.rows[own]
    patches = np.empty((8192, 8))
    while (
        count := _cut_patches(
            body["x_m"],
            body["y_m"],
            sources,
            bands,
            fineness.patch_share,
            drift.reach.max_range_m,
            patches,
            np.empty((256, 4)),
        )
    ) < 0:
        patches = np.empty((4 * len(patches), 8))
    if count == 0:
        return
    shadows = Shadows.room_for(length_nodes[0], fineness.direction_count)
    cast_body_shadows(bodies, own, drift.reach.max_range_m, shadows)
    tug_levels = tug_levels_at(drift, body["lon"], body["lat"])
    room = _Room(
        np.empty(((sources.strips["last_hull"] - sources.strips["first_hull"]).max(), EXPOSURE_COLUMNS)),
        np.empty((2, LENGTH_NODES)),
        np.empty((_WAYS, 4)),
        Crossings.room_for(edges),
        tug_levels,
    )
    fan_step_rad = max(fineness.patch_share, _MIN_FAN_STEP_RAD)
    _sum_patches(
        bodies,
        own,
        edges,
        sources,
        bands,
        drift,
        length_nodes[1],
        patches[:count],
        fan_step_rad,
        shadows,
        room,
        tally,
        arrivals,
    )


class _Room(NamedTuple):
    exposure: Floats
    open_shares: Floats
    ways: Floats
    crossings: Crossings
    tug_levels: Floats


@kernel
def _cut_patches(
    x_m: float,
    y_m: float,
    sources: Sources,
    bands: Bands,
    patch_share: float,
    max_range_m: float,
    patches: Floats,
    stack: Floats,
) -> int:
    """Halve each strip, along or across, until its patches are small enough. Returns -1 where there is no room."""
    count, band_count = 0, bands.of_strip.shape[1] - 1
    for index in range(len(sources.strips)):
        strip = sources.strips[index]
        band_m = (strip.starboard_m - strip.port_m) / band_count
        body_along_m = (x_m - strip.x_m) * strip.east + (y_m - strip.y_m) * strip.north
        body_offset_m = (x_m - strip.x_m) * strip.north - (y_m - strip.y_m) * strip.east
        stack[0, 0], stack[0, 1], stack[0, 2], stack[0, 3], depth = 0.0, strip.length_m, 0, band_count, 1
        while depth:
            depth -= 1
            from_m, to_m, port, starboard = stack[depth, 0], stack[depth, 1], int(stack[depth, 2]), int(stack[depth, 3])
            share = bands.of_strip[index, starboard, 0] - bands.of_strip[index, port, 0]
            if share < _LEAST_SHARE:
                continue
            middle = (bands.of_strip[index, starboard, 1] - bands.of_strip[index, port, 1]) / share
            square = (bands.of_strip[index, starboard, 2] - bands.of_strip[index, port, 2]) / share
            # As wide as a uniform band with the same spread, so that a narrow lane is not cut in vain.
            long_m, wide_m = to_m - from_m, band_m * np.sqrt(12 * abs(square - middle**2) + 1)
            ahead_m, beside_m = body_along_m - (from_m + to_m) / 2, body_offset_m - strip.port_m - middle * band_m
            distance_m = np.sqrt(ahead_m**2 + beside_m**2)
            if distance_m - long_m - (starboard - port) * band_m > max_range_m:
                continue
            can_narrow = starboard - port > 1
            if max(long_m, wide_m if can_narrow else 0.0) > patch_share * max(distance_m, _NEAR_M):
                for column in range(4):
                    stack[depth + 1, column] = stack[depth, column]
                if can_narrow and wide_m > long_m:
                    stack[depth, 3] = stack[depth + 1, 2] = (port + starboard) // 2
                else:
                    stack[depth, 1] = stack[depth + 1, 0] = (from_m + to_m) / 2
                depth += 2
            elif count == len(patches):
                return -1
            else:
                patches[count, _STRIP], patches[count, _PORT_BAND], patches[count, _STARBOARD_BAND] = (
                    index,
                    port,
                    starboard,
                )
                patches[count, _SHARE] = long_m / strip.length_m
                patches[count, _EAST] = ahead_m * strip.east + beside_m * strip.north
                patches[count, _NORTH] = ahead_m * strip.north - beside_m * strip.east
                # The angles that its two sides cover, seen from the body.
                patches[count, _LONG] = long_m * abs(beside_m) / max(distance_m**2, long_m**2)
                patches[count, _WIDE] = wide_m * abs(ahead_m) / max(distance_m**2, wide_m**2)
                count += 1
    return count


@step
def _share_below(angle_rad: float, one_rad: float, other_rad: float) -> float:
    """The cumulative distribution of the sum of two centred uniform angles of these widths."""
    wide_rad, narrow_rad = max(one_rad, other_rad), min(one_rad, other_rad)
    inside_rad = (wide_rad + narrow_rad) / 2 - abs(angle_rad)
    if inside_rad <= 0:
        tail = 0.0
    elif inside_rad < narrow_rad:
        tail = inside_rad**2 / (2 * wide_rad * narrow_rad)
    else:
        tail = (inside_rad - narrow_rad / 2) / wide_rad
    return tail if angle_rad < 0 else 1 - tail


@step
def _look_up_ways(
    body: np.void, edges: Edges, shadows: Shadows, first_turn: int, last_turn: int, range_m: float, room: _Room
) -> int:
    """The worst of the way from this range, in a few of these directions. Returns how many."""
    count = min(last_turn - first_turn + 1, _WAYS) if len(edges.rows) else 1
    for way in range(count):
        direction = (first_turn + int((way + 0.5) / count * (last_turn - first_turn + 1))) % len(shadows.change_counts)
        if shadows.change_counts[direction] == 0:
            to_rad = (direction + 0.5) * 2 * np.pi / len(shadows.change_counts)
            shadows.change_counts[direction] = way_to_body(
                edges,
                body["x_m"],
                body["y_m"],
                np.sin(to_rad),
                np.cos(to_rad),
                room.crossings,
                shadows.changes[direction],
            )
        change = shadows.change_counts[direction] - 1
        while shadows.changes[direction, change, RANGE] > range_m:
            change -= 1
        for column in range(4):
            room.ways[way, column] = shadows.changes[direction, change, column]
    return count


@kernel
def _sum_patches(
    bodies: Bodies,
    own: int,
    edges: Edges,
    sources: Sources,
    bands: Bands,
    drift: Drift,
    length_places: Floats,
    patches: Floats,
    fan_step_rad: float,
    shadows: Shadows,
    room: _Room,
    tally: Tally,
    arrivals: Floats,
) -> None:
    body, exposure, ways, shares = bodies.rows[own], room.exposure, room.ways, room.open_shares
    turns_per_rad, slot = len(shadows.change_counts) / (2 * np.pi), np.int64(0)
    for patch in range(len(patches)):
        strip = sources.strips[int(patches[patch, _STRIP])]
        port, starboard = int(patches[patch, _PORT_BAND]), int(patches[patch, _STARBOARD_BAND])
        east_m, north_m = patches[patch, _EAST], patches[patch, _NORTH]
        distance_m = max(np.sqrt(east_m**2 + north_m**2), 1e-6)
        towards_rad = np.arctan2(east_m, north_m)
        # Near the body the directions that meet it fan out, and are taken a few at a time.
        fan_rad = np.arcsin(min((body.outer_m + shadows.lengths_m[-1] / 2) / distance_m, 1.0))
        blade_count = int(2 * fan_rad / fan_step_rad) + 1
        blade_rad = 2 * fan_rad / blade_count
        for blade in range(blade_count):
            from_rad = blade * blade_rad - fan_rad
            to_rad, range_m = towards_rad + from_rad + blade_rad / 2, distance_m * np.cos(from_rad + blade_rad / 2)
            half_m = across_line(body, bodies.corners_m, np.sin(to_rad), np.cos(to_rad))[1]
            long_rad, wide_rad = patches[patch, _LONG], np.sqrt(patches[patch, _WIDE] ** 2 + blade_rad**2)
            half_spread_rad = (
                np.sqrt(long_rad**2 + patches[patch, _WIDE] ** 2 + (blade_rad if blade_count > 1 else 0.0) ** 2) / 2
            )
            for sector in range(len(drift.winds.sectors)):
                width_rad = drift.winds.sectors[sector].width_rad
                off_rad = (drift.winds.sectors[sector].to_rad + body.north_rad - to_rad + np.pi) % (2 * np.pi) - np.pi
                if abs(off_rad) > (width_rad + long_rad + wide_rad) / 2:
                    continue
                overlap = 1.0
                if width_rad < 2 * np.pi - 1e-9:
                    overlap = _share_below(off_rad + width_rad / 2, long_rad, wide_rad)
                    overlap -= _share_below(off_rad - width_rad / 2, long_rad, wide_rad)
                    low_rad = min(max(-half_spread_rad, off_rad - width_rad / 2), off_rad + width_rad / 2)
                    high_rad = max(min(half_spread_rad, off_rad + width_rad / 2), off_rad - width_rad / 2)
                else:
                    low_rad, high_rad = -half_spread_rad, half_spread_rad
                first_turn = int(np.floor((to_rad + low_rad) * turns_per_rad))
                last_turn = int(np.floor((to_rad + high_rad) * turns_per_rad))
                for kind in range(2):
                    open_shares(shadows, kind, first_turn, last_turn, range_m, shares)
                way_count = _look_up_ways(body, edges, shadows, first_turn, last_turn, range_m, room)

                for index in range(strip.first_hull, strip.last_hull):
                    hull, at = sources.hulls[index], index - strip.first_hull
                    sine = (half_m + hull.length_m / 2) / distance_m
                    meets_rad = sine * (1 + sine**2 / 6) if sine < 0.2 else np.arcsin(min(sine, 1.0))
                    meets_rad = max(min(meets_rad, from_rad + blade_rad) - max(-meets_rad, from_rad), 0.0)
                    failures = hull.object_weight * patches[patch, _SHARE] * meets_rad / way_count
                    failures *= bands.of_hull[starboard, index] - bands.of_hull[port, index]
                    node = min(int(length_places[index]), len(shadows.lengths_m) - 2)
                    longer_share = length_places[index] - node
                    first = failures * (shares[0, node] + longer_share * (shares[0, node + 1] - shares[0, node]))
                    alone = failures * (shares[1, node] + longer_share * (shares[1, node + 1] - shares[1, node]))
                    exposure[at, FIRST] = exposure[at, FIRST_TOO_DEEP] = exposure[at, ALONE] = exposure[
                        at, ALONE_TOO_DEEP
                    ] = 0.0
                    for way in range(way_count):
                        is_too_deep = ways[way, DEPTH] > drift.winds.anchor_depths_m[index]
                        exposure[at, ALONE + is_too_deep] += alone * ways[way, PASS_SHARE]
                        if hull.draught_m <= ways[way, DEPTH] and hull.air_draught_m <= ways[way, CLEARANCE]:
                            exposure[at, FIRST + is_too_deep] += first * ways[way, PASS_SHARE]
                true_rad = to_rad + (low_rad + high_rad) / 2 - body.north_rad
                count_drifters(
                    drift, strip, sources.hulls, exposure, sector, overlap / width_rad, true_rad, range_m,
                    room.tug_levels, tally, slot, arrivals,
                )  # fmt: skip
