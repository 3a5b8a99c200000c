"""Drift and ram onto shoals and spans, by following rays out from the strips.

The rays of a band are a low-discrepancy sequence, and one ray serves every hull of its strip.
"""

from typing import NamedTuple

import numpy as np

from searoom.udfs.contact.drift_outcome import ALONE, EXPOSURE_COLUMNS, FIRST, Drift, count_drifters, time_tugs
from searoom.udfs.contact.integration.bodies import Bodies, across_line
from searoom.udfs.contact.integration.edges import MAX_CROSSINGS, Crossings, Edges, trace
from searoom.udfs.contact.integration.ram_bodies import Ram
from searoom.udfs.contact.integration.tally import Tally, count_contact
from searoom.udfs.contact.sources import Bands, Sources
from searoom.udfs.runtime.compiled import kernel, step
from searoom.udfs.runtime.records import Records, records
from searoom.udfs.runtime.types import Floats, Ints

_LEAST_SHARE = 1e-7
_EVEN_SHARE = 0.3
"""This part of the rays is spread evenly over the bands, since the thin edge of a lane is nearest the shoal."""
# Steps of a Kronecker sequence in two dimensions.
_STEPS = (np.sqrt(5) - 1) / 2, np.sqrt(2) - 1
_NOT_STOPPED = -1


class Room(NamedTuple):
    crossings: Crossings
    stops: Ints
    """For each hull of the strip, the crossing that stops it."""
    blocked_at_m: Floats
    """For each, the range of the first body that it meets."""
    is_met: Ints
    """For each crossing, whether some hull meets it."""
    exposure: Floats
    tug_levels: Floats

    @classmethod
    def for_rays(cls, edges: Edges, sources: Sources, tug_count: int = 0) -> "Room":
        most = (sources.strips["last_hull"] - sources.strips["first_hull"]).max()
        stops, is_met = np.empty(most, np.int64), np.empty(MAX_CROSSINGS, np.int64)
        return cls(
            Crossings.room_for(edges),
            stops,
            np.empty(most),
            is_met,
            np.empty((most, EXPOSURE_COLUMNS)),
            np.empty(tug_count),
        )


def make_rays(sources: Sources, bands: Bands, strips: Ints, rays_per_strip: Floats, choices: Floats) -> Records:
    """Rays from these strips. Each takes one of the `choices`, by their probabilities, and a place `within` it."""
    shares = np.diff(bands.of_strip[strips, :, 0], axis=1)
    is_used = shares > _LEAST_SHARE
    wanted = rays_per_strip[:, None] * ((1 - _EVEN_SHARE) * shares + _EVEN_SHARE / is_used.sum(axis=1, keepdims=True))
    counts = np.where(is_used, np.ceil(wanted), 0).astype(np.int64).ravel()
    place = np.repeat(np.arange(len(counts)), counts)
    strip, band = strips[place // shares.shape[1]], place % shares.shape[1]
    number = np.arange(len(place)) + 0.5
    rows = {name: sources.strips[name][strip] for name in ("port_m", "starboard_m", "length_m")}
    across = (number - (np.cumsum(counts) - counts)[place]) / counts[place]
    offset_m = rows["port_m"] + (band + across) * (rows["starboard_m"] - rows["port_m"]) / shares.shape[1]
    drawn, bounds = number * _STEPS[0] % 1, np.cumsum(choices) / choices.sum()
    choice = np.minimum(np.searchsorted(bounds, drawn, side="right"), len(choices) - 1)
    return records(
        strip=strip,
        band=band,
        share=1 / counts[place],
        along_m=number * _STEPS[1] % 1 * rows["length_m"],
        offset_m=offset_m,
        choice=choice,
        within=(bounds[choice] - drawn) / (choices[choice] / choices.sum()) - 0.5,
    )


@step
def _follow(
    ray: np.void,
    to_rad: float,
    is_sideways: np.bool_,
    max_range_m: float,
    bodies: Bodies,
    edges: Edges,
    sources: Sources,
    room: Room,
) -> tuple[int, float]:
    """Find where each hull is stopped. Returns the number of crossings in range, and the depth at the start."""
    strip, found = sources.strips[ray["strip"]], room.crossings
    x_m = strip.x_m + ray["along_m"] * strip.east + ray["offset_m"] * strip.north
    y_m = strip.y_m + ray["along_m"] * strip.north - ray["offset_m"] * strip.east
    east, north = np.sin(to_rad), np.cos(to_rad)
    count, start_depth_m = trace(edges, x_m, y_m, east, north, found)
    while count and found.range_m[count - 1] > max_range_m:
        count -= 1
    if count == 0:
        return 0, start_depth_m
    for crossing in range(count):
        edge = edges.rows[found.edge[crossing]]
        room.is_met[crossing] = edge.clearance_m < np.inf and not found.is_exit[crossing]
    widest_m = 0.0
    for index in range(strip.first_hull, strip.last_hull):
        hull, at = sources.hulls[index], index - strip.first_hull
        room.stops[at], room.blocked_at_m[at], widest_m = _NOT_STOPPED, np.inf, max(widest_m, hull.length_m / 2)
        for crossing in range(count if hull.draught_m <= start_depth_m else 0):
            edge = edges.rows[found.edge[crossing]]
            if not found.is_exit[crossing] and (hull.draught_m > edge.depth_m or hull.air_draught_m > edge.clearance_m):
                room.stops[at], room.is_met[crossing] = crossing, True
                break
    for index in range(len(bodies.rows)):
        body = bodies.rows[index]
        beside_m = (body.x_m - x_m) * north - (body.y_m - y_m) * east
        ahead_m = (body.x_m - x_m) * east + (body.y_m - y_m) * north
        if abs(beside_m) < body.outer_m + widest_m and ahead_m > 0:
            middle_m, half_m = across_line(body, bodies.corners_m, east, north)
            for at in range(strip.last_hull - strip.first_hull):
                hull = sources.hulls[strip.first_hull + at]
                if abs(beside_m + middle_m) - half_m < (hull.length_m if is_sideways else hull.beam_m) / 2:
                    room.blocked_at_m[at] = min(room.blocked_at_m[at], ahead_m)
    return count, start_depth_m


@step
def _expose(
    ray: np.void, crossing: int, start_depth_m: float, edges: Edges, sources: Sources, bands: Bands, room: Room
) -> None:
    """Each hull's yearly weight on this ray for this crossing: as its first contact, and with the target alone."""
    strip, found = sources.strips[ray["strip"]], room.crossings
    edge = edges.rows[found.edge[crossing]]
    is_span, is_repeat = edge.clearance_m < np.inf, False
    for earlier in range(crossing if is_span else 0):
        is_repeat = is_repeat or (edges.rows[found.edge[earlier]].target == edge.target and not found.is_exit[earlier])
    for index in range(strip.first_hull, strip.last_hull):
        hull, at = sources.hulls[index], index - strip.first_hull
        weight = ray["share"] * (bands.of_hull[ray["band"] + 1, index] - bands.of_hull[ray["band"], index])
        weight *= hull.object_weight if is_span else hull.shoal_weight
        is_first = room.stops[at] == crossing and found.range_m[crossing] < room.blocked_at_m[at]
        is_alone = (
            is_span and not is_repeat and hull.air_draught_m > edge.clearance_m and hull.draught_m <= start_depth_m
        )
        for column in range(4):
            room.exposure[at, column] = 0.0
        room.exposure[at, FIRST], room.exposure[at, ALONE] = weight * is_first, weight * (is_first or is_alone)


@kernel
def drift_onto_edges(
    rays: Records,
    bodies: Bodies,
    edges: Edges,
    sources: Sources,
    bands: Bands,
    drift: Drift,
    room: Room,
    tally: Tally,
    arrivals: Floats,
) -> None:
    """A ray's choice is a sector of the rose. The tally has a slot for each target."""
    found, exposure, is_sideways = room.crossings, room.exposure, np.bool_(True)
    for index in range(len(rays)):
        ray = rays[index]
        strip, sector = sources.strips[ray.strip], drift.winds.sectors[ray.choice]
        true_rad = sector.to_rad + ray.within * sector.width_rad
        to_rad = true_rad + strip.north_rad
        count, start_depth_m = _follow(ray, to_rad, is_sideways, drift.reach.max_range_m, bodies, edges, sources, room)
        shallowest_m, pass_share = start_depth_m, 1.0
        for crossing in range(count):
            edge, range_m = edges.rows[found.edge[crossing]], found.range_m[crossing]
            if room.is_met[crossing]:
                _expose(ray, crossing, start_depth_m, edges, sources, bands, room)
                for at in range(strip.last_hull - strip.first_hull):
                    is_too_deep = shallowest_m > drift.winds.anchor_depths_m[strip.first_hull + at]
                    for column in (FIRST, ALONE):
                        passing = exposure[at, column] * pass_share
                        exposure[at, column] = 0.0
                        exposure[at, column + is_too_deep] = passing
                x_m = strip.x_m + ray.along_m * strip.east + ray.offset_m * strip.north + range_m * np.sin(to_rad)
                y_m = strip.y_m + ray.along_m * strip.north - ray.offset_m * strip.east + range_m * np.cos(to_rad)
                time_tugs(drift, x_m, y_m, room.tug_levels)
                count_drifters(
                    drift, strip, sources.hulls, exposure, ray.choice, 1 / sector.probability, true_rad, range_m,
                    room.tug_levels, tally, edge.target, arrivals,
                )  # fmt: skip
            if not found.is_exit[crossing]:
                shallowest_m, pass_share = min(shallowest_m, edge.depth_m), pass_share * edge.pass_share


@kernel
def ram_onto_edges(
    rays: Records, bodies: Bodies, edges: Edges, sources: Sources, bands: Bands, ram: Ram, room: Room, tally: Tally
) -> float:
    """A ray's choice is a course change. Returns the weight of the ships that start aground."""
    found, aground, is_sideways = room.crossings, 0.0, np.bool_(False)
    for index in range(len(rays)):
        ray = rays[index]
        strip, change_rad = sources.strips[ray.strip], ram.changes[ray.choice].change_rad
        to_end_m = strip.length_m - ray.along_m
        to_rad = np.arctan2(strip.east, strip.north) + change_rad
        count, start_depth_m = _follow(
            ray, to_rad, is_sideways, to_end_m + min(ram.max_range_m, strip.extension_m), bodies, edges, sources, room
        )
        for hull in range(strip.first_hull, strip.last_hull if start_depth_m < np.inf else 0):
            if sources.hulls[hull].draught_m > start_depth_m:
                in_band = bands.of_hull[ray.band + 1, hull] - bands.of_hull[ray.band, hull]
                aground += ray.share * in_band * sources.hulls[hull].shoal_weight
        for crossing in range(count):
            edge, range_m = edges.rows[found.edge[crossing]], found.range_m[crossing]
            # A contoured shoal straight ahead on the link lies on the ship's own route.
            if not room.is_met[crossing] or (edge.is_from_grid and change_rad == 0 and range_m <= to_end_m):
                continue
            _expose(ray, crossing, start_depth_m, edges, sources, bands, room)
            for hull in range(strip.first_hull, strip.last_hull):
                at, response = hull - strip.first_hull, ram.responses[hull]
                if room.exposure[at, ALONE] == 0:
                    continue
                chance = np.exp(-(max(range_m - to_end_m, 0.0) if ram.is_geometric else range_m) / response.decay_m)
                chance *= strip.turn_share if ram.is_geometric and range_m > to_end_m else 1.0
                first, alone = room.exposure[at, FIRST] * chance, room.exposure[at, ALONE] * chance
                count_contact(
                    tally,
                    edge.target,
                    sources.hulls[hull].class_no,
                    first,
                    alone,
                    response.energy_mj,
                    response.energy_bin,
                )
    return aground
