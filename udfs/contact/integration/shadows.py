"""What stands between a body and the sea around it. Worked out once for each body, and used for all traffic."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from searoom.udfs.contact.integration.bodies import Bodies, across_line
from searoom.udfs.contact.integration.edges import Crossings, Edges, trace
from searoom.udfs.runtime.compiled import kernel, step
from searoom.udfs.runtime.types import Floats, Ints

LINES = 16
"""Parallel lines that stand for all those which meet the body, in each direction."""
LENGTH_NODES = 8
RANGE, DEPTH, CLEARANCE, PASS_SHARE = range(4)
_MAX_CHANGES = 48
_GOLDEN = (np.sqrt(5) - 1) / 2


class Shadows(NamedTuple):
    """By the direction in which a ship comes towards the body."""

    lengths_m: Floats
    blocked_from_m: NDArray[np.float32]
    """By all bodies or only the target's own, direction, ship's length and line: a ship from further off meets
    another body first."""
    nearest_block_m: Floats
    changes: Floats
    """Each range at which the way to the body worsens, with its least depth, least clearance and the share that
    passes the barriers, for a ship from beyond it."""
    change_counts: Ints

    @classmethod
    def room_for(cls, lengths_m: Floats, direction_count: int) -> "Shadows":
        return cls(
            lengths_m,
            np.full((2, direction_count, len(lengths_m), LINES), np.inf, np.float32),
            np.full((2, direction_count), np.inf),
            np.empty((direction_count, _MAX_CHANGES, 4)),
            np.zeros(direction_count, np.int64),
        )


def length_nodes_m(lengths_m: Floats) -> Floats:
    """The lengths themselves where there are few, and else nodes to interpolate between. At least two."""
    distinct = np.unique(lengths_m)
    if len(distinct) > LENGTH_NODES:
        return np.geomspace(distinct[0], distinct[-1], LENGTH_NODES)
    return distinct if len(distinct) > 1 else np.append(distinct, distinct + 1)


@kernel
def cast_body_shadows(bodies: Bodies, own: int, max_range_m: float, shadows: Shadows) -> None:
    body, count = bodies.rows[own], len(shadows.change_counts)
    step_rad, longest_m = 2 * np.pi / count, shadows.lengths_m[-1]
    for index in range(len(bodies.rows)):
        other = bodies.rows[index]
        east_m, north_m = body.x_m - other.x_m, body.y_m - other.y_m
        apart_m = np.sqrt(east_m**2 + north_m**2)
        # Of two bodies in one place, the earlier takes the contact.
        if apart_m > max_range_m or (apart_m == 0 and index >= own):
            continue
        spread_rad = np.arcsin(min((longest_m + body.outer_m + other.outer_m) / apart_m, 1.0)) if apart_m else np.pi
        towards_rad = np.arctan2(east_m, north_m)
        for turn in range(
            int(np.ceil((towards_rad - spread_rad) / step_rad - 0.5)),
            int(np.floor((towards_rad + spread_rad) / step_rad - 0.5)) + 1,
        ):
            direction = turn % count
            east, north = np.sin((direction + 0.5) * step_rad), np.cos((direction + 0.5) * step_rad)
            ahead_m = east_m * east + north_m * north
            own_middle_m, own_half_m = across_line(body, bodies.corners_m, east, north)
            middle_m, half_m = across_line(other, bodies.corners_m, east, north)
            beside_m = own_middle_m - middle_m + east_m * north - north_m * east
            # The lines shift from one direction to the next, so that their errors cancel.
            shift = direction * _GOLDEN % 1
            for kind in range(2 if other.target == body.target else 1):
                shadows.nearest_block_m[kind, direction] = min(shadows.nearest_block_m[kind, direction], ahead_m)
                for node in range(len(shadows.lengths_m)):
                    half_ship_m = shadows.lengths_m[node] / 2
                    for line in range(LINES):
                        line_m = beside_m + (2 * (line + shift) / LINES - 1) * (own_half_m + half_ship_m)
                        if (
                            abs(line_m) < half_m + half_ship_m
                            and ahead_m < shadows.blocked_from_m[kind, direction, node, line]
                        ):
                            shadows.blocked_from_m[kind, direction, node, line] = ahead_m


@step
def way_to_body(
    edges: Edges, x_m: float, y_m: float, east: float, north: float, found: Crossings, changes: Floats
) -> int:
    """Fill in the changes on the way of a ship that comes along (east, north). Returns their number."""
    crossing_count, depth_m = trace(edges, x_m, y_m, -east, -north, found)
    clearance_m, pass_share, count, range_m = np.inf, 1.0, 0, 0.0
    for crossing in range(-1, crossing_count):
        if crossing >= 0:
            edge, range_m = edges.rows[found.edge[crossing]], found.range_m[crossing]
            # A ship crosses a barrier that is a polygon twice, and is stopped as it comes in.
            stops = edge.pass_share < 1 and (edge.ring < 0 or found.is_exit[crossing] == 1)
            if not (edge.depth_m < depth_m or edge.clearance_m < clearance_m or stops):
                continue
            depth_m, clearance_m = min(depth_m, edge.depth_m), min(clearance_m, edge.clearance_m)
            pass_share *= edge.pass_share if stops else 1.0
        count = min(count + 1, len(changes))
        changes[count - 1, RANGE], changes[count - 1, DEPTH] = range_m, depth_m
        changes[count - 1, CLEARANCE], changes[count - 1, PASS_SHARE] = clearance_m, pass_share
    return count


@step
def open_shares(shadows: Shadows, kind: int, first_turn: int, last_turn: int, range_m: float, shares: Floats) -> None:
    """For each length node, the share of the lines of these directions that no other body blocks."""
    count, limit_m = len(shadows.change_counts), np.float32(range_m)
    for node in range(len(shadows.lengths_m)):
        shares[kind, node] = 0.0
    for turn in range(first_turn, last_turn + 1):
        direction = turn % count
        if shadows.nearest_block_m[kind, direction] < range_m:
            for node in range(len(shadows.lengths_m)):
                blocked = 0
                for line in range(LINES):
                    blocked += shadows.blocked_from_m[kind, direction, node, line] < limit_m
                shares[kind, node] += blocked
    for node in range(len(shadows.lengths_m)):
        shares[kind, node] = 1 - shares[kind, node] / (LINES * (last_turn - first_turn + 1))
