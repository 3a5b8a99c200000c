"""Moves links so that they keep their nodes."""

from collections import Counter
from typing import Annotated

import numpy as np

from searoom.udfs.geo.geodesy import bearing_deg, earth_centred_m, sail, wrapped_lon
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.declarations import columns, fields
from searoom.udfs.runtime.types import Floats, Ints, Record, Table
from searoom.udfs.traffic.network.legs import Flags, Legs, first_and_last, gather, lon_lat_rad, unit
from searoom.udfs.traffic.network.nodes import find_nodes

_ENDS = ("from_lon", "from_lat", "to_lon", "to_lat")
_STILL_M = 1e-4
_SAME_POINT_M = 1.0
_MAX_FEEDERS_IN_A_ROW = 20


@table_udf(legs={"link_id": "varchar", "leg": "integer", **dict.fromkeys(_ENDS, "double"), "lost_nodes": "integer"})
def move_links(
    *,
    legs: Annotated[Table, columns("link_id:text leg from_lon from_lat to_lon to_lat")],
    moves: Annotated[Table, columns("link_id:text from_lon from_lat to_lon to_lat starboard_m")],
    settings: Annotated[Record, fields("waypoint_tolerance_m min_angle_deg")],
) -> Record:
    """The legs' new ends, null where one stays, and how many nodes each link that `moves` names has lost.

    Ends that met move together, and an end that lay on a moved leg follows that place on it. Where a link would
    then miss one that it crossed or ended on, its loose end slides along its own line until it meets it again.
    An end that `moves` gives a position stays there. `legs` is sorted by link and leg.
    """
    tolerance_m, count = settings["waypoint_tolerance_m"], len(legs["leg"])
    drawn, is_link_end = Legs.of(legs), np.concatenate(first_and_last(legs, tolerance_m))
    waypoints, is_loose = drawn.waypoints(is_link_end, tolerance_m)
    same_point = gather(drawn.vertices_m, _SAME_POINT_M, np.argsort(~is_link_end, kind="stable"))
    waypoints = np.where(is_link_end, waypoints, waypoints[same_point])

    asked_m, is_placed = _asked_shifts_m(legs, moves, is_link_end)
    shifts_m = _mean_shifts_m(asked_m, waypoints, len(waypoints))[waypoints]
    is_asked = np.linalg.norm(shifts_m, axis=1) > _STILL_M

    one, other = drawn.neighbours(tolerance_m)
    end, leg, crosses = np.r_[one, one + count], np.tile(other, 2), np.tile(drawn.crossings(one, other)[0], 2)
    is_free = is_loose[end] & (waypoints[end] != waypoints[leg]) & (waypoints[end] != waypoints[leg + count])
    is_free &= legs["link_id"][end % count] != legs["link_id"][leg]
    touches = drawn.distance_m(leg, drawn.vertices_m[end]) <= tolerance_m
    follows = is_free & touches & ~is_asked[end]
    shifts_m = _with_followers_m(drawn, shifts_m, waypoints, end[follows], leg[follows])

    may_slide = is_free & ~np.isin(waypoints[end], waypoints[is_placed]) & np.where(touches, is_asked[end], crosses)
    for vertex, met, is_touch in zip(end[may_slide], leg[may_slide], touches[may_slide], strict=True):
        moved = Legs(drawn.vertices_m + shifts_m)
        shifts_m[waypoints == waypoints[vertex]] += _slide_m(drawn, moved, vertex, met, is_touch, settings)

    new_ends = _new_ends(legs, drawn, shifts_m)
    placed = {**legs, **{name: np.where(np.isnan(new_ends[name]), legs[name], new_ends[name]) for name in _ENDS}}
    lost = _node_counts(legs, tolerance_m) - _node_counts(placed, tolerance_m)
    lost_nodes = [lost[link_id] if link_id in moves["link_id"] else 0 for link_id in legs["link_id"]]
    return {"legs": {"link_id": legs["link_id"], "leg": legs["leg"], **new_ends, "lost_nodes": lost_nodes}}


def _asked_shifts_m(legs: Table, moves: Table, is_link_end: Flags) -> tuple[Floats, Flags]:
    """For each vertex, its own link's move, and whether that gives it a position."""
    rows = {link_id: row for row, link_id in enumerate(moves["link_id"])}
    row = [rows.get(link_id, -1) for link_id in legs["link_id"]]
    move = {name: np.r_[moves[name], np.nan][row] for name in (*_ENDS, "starboard_m")}
    old = np.array([np.r_[legs[f"from_{axis}"], legs[f"to_{axis}"]] for axis in ("lon", "lat")])
    given = np.array([np.r_[move[f"from_{axis}"], move[f"to_{axis}"]] for axis in ("lon", "lat")])
    is_given = ~np.isnan(given) & is_link_end
    lon, lat = np.where(is_given, given, old)
    starts, ends = np.split(old, 2, axis=1)
    starboard_deg = np.r_[bearing_deg(*starts, *ends) + 90, bearing_deg(*ends, *starts) - 90]
    new = sail(lon, lat, starboard_deg, np.tile(np.nan_to_num(move["starboard_m"]), 2))
    return earth_centred_m(new["lon"], new["lat"]) - earth_centred_m(*old), is_given.any(axis=0)


def _mean_shifts_m(shifts_m: Floats, waypoints: Ints, count: int) -> Floats:
    """For each waypoint, the mean of those of its shifts that are not zero."""
    moves = np.linalg.norm(shifts_m, axis=1) > _STILL_M
    sums_m = np.zeros((count, 3))
    np.add.at(sums_m, waypoints[moves], shifts_m[moves])
    return sums_m / np.maximum(np.bincount(waypoints[moves], minlength=count), 1)[:, None]


def _with_followers_m(drawn: Legs, asked_m: Floats, waypoints: Ints, end: Ints, leg: Ints) -> Floats:
    """A feeder swings when its end follows, and so moves the feeders that end on it."""
    share, shifts_m = drawn.share_along(leg, drawn.vertices_m[end])[:, None], asked_m
    for _ in range(_MAX_FEEDERS_IN_A_ROW):
        there_m = (1 - share) * shifts_m[leg] + share * shifts_m[leg + len(drawn.lengths_m)]
        shifts_m = asked_m + _mean_shifts_m(there_m, waypoints[end], len(waypoints))[waypoints]
    return shifts_m


def _slide_m(drawn: Legs, moved: Legs, vertex: int, met: int, is_touch: bool, settings: Record) -> Floats:
    """What puts a loose end back on the leg that it ended on, or far enough past the leg that it crossed."""
    own = vertex % len(drawn.lengths_m)
    was_m, is_m = (float(legs.offset_m(met, legs.vertices_m[vertex])) for legs in (drawn, moved))
    wanted_m = np.sign(was_m) * min(abs(was_m), 2 * settings["waypoint_tolerance_m"])
    is_shallow = moved.angle_deg(own, met) < settings["min_angle_deg"]
    if not is_touch and (is_shallow or (is_m - wanted_m) * was_m >= 0):
        return np.zeros(3)
    way = moved.to_port[met] if is_shallow else unit(moved.ends_m[own] - moved.starts_m[own])
    return way * (wanted_m - is_m) / (way @ moved.to_port[met])


def _new_ends(legs: Table, drawn: Legs, shifts_m: Floats) -> Table:
    old_lon = np.r_[legs["from_lon"], legs["to_lon"]]
    lon, lat = np.degrees(lon_lat_rad(drawn.vertices_m + shifts_m))
    places = np.round([wrapped_lon(lon, old_lon), lat], 11)
    (from_lon, to_lon), (from_lat, to_lat) = np.where(
        np.linalg.norm(shifts_m, axis=1) > _STILL_M, places, np.nan
    ).reshape(2, 2, -1)
    return dict(zip(_ENDS, (from_lon, from_lat, to_lon, to_lat), strict=True))


def _node_counts(legs: Table, tolerance_m: float) -> Counter[str]:
    """By link, at how many nodes it meets another."""
    arms = find_nodes(legs=legs, tolerance_m=tolerance_m)["arms"]
    meetings = set(zip(arms["node_no"], arms["link_id"], strict=True))
    link_counts = Counter(node for node, _ in meetings)
    return Counter(link_id for node, link_id in meetings if link_counts[node] > 1)
