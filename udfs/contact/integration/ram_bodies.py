"""Ram onto the bodies.

The lines that meet a body are cut where another body starts or stops to block them. Along each line the
lateral distribution times the avoidance function has a closed form.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from searoom.udfs.contact.integration.bodies import Bodies, across_line
from searoom.udfs.contact.integration.edges import Crossings, EdgeGrid
from searoom.udfs.contact.integration.shielding import LIMIT, MAX_LIMITS, find_limits
from searoom.udfs.contact.integration.tally import Tally, count_contact
from searoom.udfs.contact.sources import PORT, REACH_SDS, STARBOARD, Sources
from searoom.udfs.runtime.compiled import kernel, step
from searoom.udfs.runtime.records import Records
from searoom.udfs.runtime.types import Floats, Ints
from searoom.udfs.traffic.lateral import UNIFORM_HALF_WIDTH_SDS

MAX_DECAYS = 23.0
"""Beyond this many times the decay length, about 1e-10 of the ships are left."""
CUT_M = 2.0
"""What lies within this of abeam of a strip's end is shared with the next strip, so that rounding cannot lose it."""
_MAX_SLICES = 64
_AHEAD, _BESIDE, _HALF = range(3)
_NUDGE_M = 1e-6


class Ram(NamedTuple):
    changes: Records
    """change_rad, probability."""
    responses: Records
    """By stream: decay_m (the range over which the chance of a contact falls by e), energy_mj, energy_bin."""
    is_geometric: bool
    max_range_m: float
    """Past the end of a strip."""
    slices_per_scale: float


class RamScratch(NamedTuple):
    """Working memory, since a kernel cannot allocate."""

    seen: Floats
    """Each body from the strip's start: ahead, beside, and half its width across the line."""
    blockers: Ints
    """The bodies that may stand in front of the one at hand."""
    crossings: Crossings
    limits: Records

    @classmethod
    def allocate(cls, bodies: Bodies, edges: EdgeGrid) -> "RamScratch":
        count = len(bodies.rows)
        return cls(
            np.empty((count, 3)), np.empty(count, np.int64), Crossings.allocate(edges), np.empty(MAX_LIMITS, LIMIT)
        )


@step
def share_that_pass(ahead_m: float, length_m: float, turn_share: float, decay_m: float) -> float:
    """In the geometric model, the share [-] of a strip's passages that come `ahead_m` from its start.

    It is 1 along the strip, and past its end turn_share × exp(-distance past the end / decay_m).
    """
    past_start = min(max(0.5 + ahead_m / (2 * CUT_M), 0.0), 1.0)
    past_end = min(max(0.5 + (ahead_m - length_m) / (2 * CUT_M), 0.0), 1.0)
    return past_start - past_end + past_end * turn_share * math.exp(-max(ahead_m - length_m, 0.0) / decay_m)


@step
def _decayed_below(offset_m: float, mean_m: float, sd_m: float, is_uniform: int, rate: float, from_m: float) -> float:
    """∫ f(y) exp(rate (y - from_m)) dy up to `offset_m`, for a rate of zero or more. [-]"""
    if is_uniform:
        width_m = 2 * UNIFORM_HALF_WIDTH_SDS * sd_m
        inside_m = min(max(offset_m - mean_m + width_m / 2, 0.0), width_m)
        if rate == 0 or inside_m == 0:
            return inside_m / width_m
        top_m = mean_m - width_m / 2 + inside_m
        return -math.exp(rate * (top_m - from_m)) * math.expm1(-rate * inside_m) / (rate * width_m)
    sds = (offset_m - mean_m) / sd_m
    tail = (rate * sd_m - sds) / math.sqrt(2)
    if tail < 25:
        return math.exp(rate * (mean_m - from_m) + (rate * sd_m) ** 2 / 2) * math.erfc(tail) / 2
    # The two factors above would overflow and underflow.
    return math.exp(rate * (offset_m - from_m) - sds**2 / 2) * (1 - 0.5 / tail**2) / (2 * tail * math.sqrt(math.pi))


@step
def _decayed_share(
    low_m: float,
    high_m: float,
    side: float,
    stream: np.void,
    gaps_m: Floats,
    first_gap: int,
    last_gap: int,
    rate: float,
    from_m: float,
) -> float:
    """The same between two offsets, with the ships of each gap at its edges. With `side` -1, offsets count to port."""
    if high_m <= low_m:
        return 0.0
    mean_m, sd_m, is_uniform = side * stream["mean_m"], stream["sd_m"], stream["is_uniform"]
    total, open_from_m, no_rate = 0.0, low_m, np.float64(0)
    for number in range(last_gap - first_gap):
        gap = first_gap + number if side > 0 else last_gap - 1 - number
        near_m, far_m = (
            min(side * gaps_m[gap, PORT], side * gaps_m[gap, STARBOARD]),
            max(side * gaps_m[gap, PORT], side * gaps_m[gap, STARBOARD]),
        )
        if open_from_m < min(near_m, high_m):
            total += _decayed_below(min(near_m, high_m), mean_m, sd_m, is_uniform, rate, from_m)
            total -= _decayed_below(open_from_m, mean_m, sd_m, is_uniform, rate, from_m)
        open_from_m = max(open_from_m, far_m)
        for edge_m in (near_m, far_m):
            if low_m < edge_m <= high_m:
                moved = _decayed_below(edge_m, mean_m, sd_m, is_uniform, no_rate, from_m)
                moved -= _decayed_below((near_m + far_m) / 2, mean_m, sd_m, is_uniform, no_rate, from_m)
                total += abs(moved) * math.exp(rate * (edge_m - from_m))
    if open_from_m < high_m:
        total += _decayed_below(high_m, mean_m, sd_m, is_uniform, rate, from_m)
        total -= _decayed_below(open_from_m, mean_m, sd_m, is_uniform, rate, from_m)
    return max(total, 0.0)


@step
def _share_on_lines(
    port_m: float, starboard_m: float, from_m: float, ahead_m: float, change_rad: float, strip: np.void, index: int,
    last_gap: int, sources: Sources, ram: Ram,
) -> float:  # fmt: skip
    """The share of a stream's errors that hit a body `ahead_m` on, from beyond `from_m` on this band of lines."""
    stream, decay_m, length_m = sources.streams[index], ram.responses[index].decay_m, strip["length_m"]
    if change_rad == 0:
        start_m, end_m = max(from_m, 0.0), min(ahead_m, length_m)
        if ram.is_geometric:
            # Every ship sails the whole of a straight run, so what blocks a line anywhere on it blocks it.
            is_blocked = from_m > -max(strip["run_up_m"], CUT_M)
            along = 0.0 if is_blocked else share_that_pass(ahead_m, length_m, stream.turn_share, decay_m)
        else:
            along = (
                max(math.exp((end_m - ahead_m) / decay_m) - math.exp(min(start_m - ahead_m, 0.0) / decay_m), 0.0)
                * decay_m
                / length_m
            )
        side, no_rate = np.float64(1), np.float64(0)
        return along * _decayed_share(
            port_m, starboard_m, side, stream, sources.gaps_m, strip["first_gap"], last_gap, no_rate, no_rate
        )

    # Mirrored so that the line runs to starboard. On the line at c, offset = c cos + ahead × sin.
    side, sine, cosine = np.sign(np.float64(change_rad)), abs(math.sin(change_rad)), math.cos(change_rad)
    if last_gap == strip["first_gap"]:
        # Only the lines that cross the lane are sliced, or a short strip could fall between two slices.
        half_lane_m = stream.sd_m * (UNIFORM_HALF_WIDTH_SDS if stream.is_uniform else REACH_SDS)
        middle_m = stream.mean_m * cosine - side * length_m * sine / 2
        half_m = half_lane_m * abs(cosine) + length_m * sine / 2
        port_m, starboard_m = max(port_m, middle_m - half_m), min(starboard_m, middle_m + half_m)
        if starboard_m <= port_m:
            return 0.0
    scale_m = min(decay_m * sine, max(stream.sd_m, min(length_m * sine, 50.0)))
    count = min(int((starboard_m - port_m) / scale_m * ram.slices_per_scale) + 1, _MAX_SLICES)
    total = 0.0
    for number in range(count):
        line_m = side * (port_m + (number + 0.5) / count * (starboard_m - port_m))
        at_body_m = line_m * cosine + ahead_m * sine
        low_m = max(line_m / cosine, line_m * cosine + from_m * sine)
        high_m = min((line_m + length_m * sine) / cosine, at_body_m)
        total += _decayed_share(
            low_m, high_m, side, stream, sources.gaps_m, strip["first_gap"], last_gap, 1 / (decay_m * sine), at_body_m
        )
    return total * (starboard_m - port_m) / (count * sine * length_m)


@step
def _open_share(
    own: int, blocker_count: int, only_own_target: bool, from_m: float, change_rad: float, strip: np.void, index: int,
    bodies: Bodies, sources: Sources, ram: Ram, scratch: RamScratch,
) -> float:  # fmt: skip
    """The same over all lines that meet the body, each from beyond the last other body on it."""
    seen, half_beam_m = scratch.seen, sources.streams[index].beam_m / 2
    last_gap = strip["last_gap"] if bodies.rows[own].keeps_clear else strip["first_gap"]
    line_m = seen[own, _BESIDE] - seen[own, _HALF] - half_beam_m
    end_m, total = seen[own, _BESIDE] + seen[own, _HALF] + half_beam_m, 0.0
    while line_m < end_m - _NUDGE_M:
        next_m, open_from_m = end_m, from_m
        for number in range(blocker_count):
            other = scratch.blockers[number]
            if only_own_target and bodies.rows[other].target != bodies.rows[own].target:
                continue
            port_m = seen[other, _BESIDE] - seen[other, _HALF] - half_beam_m
            starboard_m = seen[other, _BESIDE] + seen[other, _HALF] + half_beam_m
            if port_m > line_m + _NUDGE_M:
                next_m = min(next_m, port_m)
            elif starboard_m > line_m + _NUDGE_M:
                next_m, open_from_m = min(next_m, starboard_m), max(open_from_m, seen[other, _AHEAD])
        total += _share_on_lines(
            line_m, next_m, open_from_m, seen[own, _AHEAD], change_rad, strip, index, last_gap, sources, ram
        )
        line_m = next_m
    return total


@kernel
def ram_onto_bodies(
    strips: Ints, bodies: Bodies, edges: EdgeGrid, sources: Sources, ram: Ram, scratch: RamScratch, tally: Tally
) -> None:
    """Add the contacts from these strips. The tally has a slot for each target."""
    seen = scratch.seen
    for job in range(len(strips) * len(ram.changes)):
        strip, change = sources.strips[strips[job // len(ram.changes)]], ram.changes[job % len(ram.changes)]
        sine, cosine = math.sin(change.change_rad), math.cos(change.change_rad)
        east, north = strip.east * cosine + strip.north * sine, strip.north * cosine - strip.east * sine
        port_m, starboard_m, half_beam_m, reach_m = strip.port_m, strip.starboard_m, 0.0, 0.0
        for gap in range(strip.first_gap, strip.last_gap):
            port_m, starboard_m = (
                min(port_m, sources.gaps_m[gap, PORT]),
                max(starboard_m, sources.gaps_m[gap, STARBOARD]),
            )
        for index in range(strip.first_stream, strip.last_stream):
            half_beam_m = max(half_beam_m, sources.streams[index].beam_m / 2)
            reach_m = max(reach_m, min(MAX_DECAYS * ram.responses[index].decay_m, strip.extension_m))
        # The box, along and across the lines, that holds the strip.
        least_beside_m = min(port_m * cosine, starboard_m * cosine) - max(strip.length_m * sine, 0.0) - half_beam_m
        most_beside_m = max(port_m * cosine, starboard_m * cosine) - min(strip.length_m * sine, 0.0) + half_beam_m
        least_ahead_m = min(port_m * sine, starboard_m * sine) + min(strip.length_m * cosine, 0.0)
        most_ahead_m = max(port_m * sine, starboard_m * sine) + max(strip.length_m * cosine, 0.0)
        if ram.is_geometric:
            least_ahead_m, most_ahead_m = -CUT_M, most_ahead_m + CUT_M
        for index in range(len(seen)):
            body = bodies.rows[index]
            middle_m, seen[index, _HALF] = across_line(body, bodies.corners_m, east, north)
            seen[index, _AHEAD] = (body.x_m - strip.x_m) * east + (body.y_m - strip.y_m) * north
            seen[index, _BESIDE] = (body.x_m - strip.x_m) * north - (body.y_m - strip.y_m) * east + middle_m

        for own in range(len(seen)):
            ahead_m, beside_m, half_m, body = seen[own, _AHEAD], seen[own, _BESIDE], seen[own, _HALF], bodies.rows[own]
            if not (
                least_ahead_m < ahead_m <= most_ahead_m + reach_m
                and least_beside_m - half_m < beside_m < most_beside_m + half_m
            ):
                continue
            blocker_count: Any = np.int64(0)
            for other in range(len(seen)):
                is_before = seen[other, _AHEAD] < ahead_m or (seen[other, _AHEAD] == ahead_m and other < own)
                if is_before and abs(seen[other, _BESIDE] - beside_m) < half_m + seen[other, _HALF] + 2 * half_beam_m:
                    scratch.blockers[blocker_count] = other
                    blocker_count += 1
            limit_count = find_limits(edges, body.x_m, body.y_m, east, north, scratch.crossings, scratch.limits)
            for index in range(strip.first_stream, strip.last_stream):
                stream, response, afloat_from_m = sources.streams[index], ram.responses[index], -np.inf
                if ahead_m - most_ahead_m > MAX_DECAYS * response.decay_m:
                    continue
                for worse in range(limit_count - 1, -1, -1):
                    limit = scratch.limits[worse]
                    if stream.draught_m > limit.depth_m or stream.air_draught_m > limit.clearance_m:
                        afloat_from_m = ahead_m - limit.from_m
                first = alone = 0.0
                for is_alone in (True, False):
                    if is_alone or (alone > 0 and (blocker_count or afloat_from_m > least_ahead_m - strip.run_up_m)):
                        from_m = -np.inf if is_alone else afloat_from_m
                        first = _open_share(
                            own,
                            blocker_count,
                            is_alone,
                            from_m,
                            change.change_rad,
                            strip,
                            index,
                            bodies,
                            sources,
                            ram,
                            scratch,
                        )
                    alone = first if is_alone else alone
                weight = stream.object_weight * change.probability
                # The two are sliced differently, which must not put the part above the whole.
                count_contact(
                    tally,
                    body.target,
                    stream.class_no,
                    weight * min(first, alone),
                    weight * alone,
                    response.energy_mj,
                    response.energy_bin,
                )
