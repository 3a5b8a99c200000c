"""The water in which AIS shows ships that the chart has no depth for."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.runtime.records import run_starts
from searoom.udfs.runtime.types import Floats, Table

_LEAST_WIDTH_M = 100.0
"""Sightings are placed to about 50 m, so a narrower channel would have holes."""
_REACH_NODES = 2
"""From a track to the side of its channel."""
_TILE_NODES = 128

Tile = tuple[int, int]


class SailedWater:
    """A raster, in tiles, of the draught that two witnesses show within half a channel's width of each node.

    So one stray position cuts no channel. SQL counts a steady track as two witnesses.
    """

    def __init__(self, sightings: Table, shoals: Any, depths_m: Floats, plane: Plane, width_m: float) -> None:
        """`shoals` are shapes in the plane. Only sightings on one that is too shallow for the ship count."""
        self._node_m = max(width_m, _LEAST_WIDTH_M) / (2 * _REACH_NODES)
        x_m, y_m = plane.to_xy(sightings["lon"], sightings["lat"])
        is_aground = _is_aground(x_m, y_m, sightings["draught_m"], shoals, depths_m)
        places = np.column_stack([x_m, y_m])[is_aground] / self._node_m
        witness_no, draught_m = sightings["witness_no"][is_aground], sightings["draught_m"][is_aground]
        reach = _REACH_NODES + 1
        corners = [(places + reach * np.array([east, north])) // _TILE_NODES for east in (-1, 1) for north in (-1, 1)]
        self._tiles: dict[Tile, Floats] = {}
        for column, row in np.unique(np.concatenate(corners).astype(np.int64), axis=0).tolist():
            local = places - np.array([column, row]) * _TILE_NODES
            near = ((local > -reach) & (local < _TILE_NODES + reach)).all(axis=1)
            self._tiles[column, row] = _confirmed_draughts_m(local[near], witness_no[near], draught_m[near])
        self._outlines: dict[tuple[Tile, int], list[Any]] = {}

    def draughts_m(self, shape: Any) -> Floats:
        """Those that are shown near a shape."""
        found_m = np.concatenate([[0.0], *(np.unique(self._tiles[tile]) for tile in self._tiles_at(shape))])
        return found_m[found_m > 0]

    def deeper_than(self, depth_m: float, shape: Any) -> Any:
        """The water near a shape that ships of over this draught sail in."""
        parts = [part for tile in self._tiles_at(shape) for part in self._outline(tile, depth_m)]
        near = shapely.STRtree(parts).query(shape, predicate="intersects")
        return shapely.simplify(shapely.union_all([parts[at] for at in np.sort(near)]), self._node_m / 2)

    def _tiles_at(self, shape: Any) -> Iterator[Tile]:
        west, south, east, north = np.array(shape.bounds) // (self._node_m * _TILE_NODES)
        return ((column, row) for column, row in self._tiles if west <= column <= east and south <= row <= north)

    def _outline(self, tile: Tile, depth_m: float) -> list[Any]:
        from contourpy import contour_generator

        is_deeper = self._tiles[tile] > depth_m
        key = (tile, int(is_deeper.sum()))
        if key not in self._outlines:
            x_m, y_m = ((number * _TILE_NODES + np.arange(_TILE_NODES + 1)) * self._node_m for number in tile)
            polygons: Any = contour_generator(x_m, y_m, is_deeper * 1.0, fill_type="OuterOffset").filled(0.5, 2)
            rings = (np.split(points, offsets[1:-1]) for points, offsets in zip(*polygons, strict=True))
            self._outlines[key] = [shapely.Polygon(shell, holes) for shell, *holes in rings]
        return self._outlines[key]


def _is_aground(x_m: Floats, y_m: Floats, draught_m: Floats, shoals: Any, depths_m: Floats) -> Any:
    is_aground, order = np.zeros(len(x_m), bool), np.argsort(x_m)
    sorted_x_m = x_m[order]
    shapely.prepare(shoals)
    for at in np.argsort(depths_m):
        west, south, east, north = shoals[at].bounds
        rows = order[slice(*np.searchsorted(sorted_x_m, [west, east]))]
        rows = rows[~is_aground[rows] & (draught_m[rows] > depths_m[at]) & (y_m[rows] >= south) & (y_m[rows] <= north)]
        is_aground[rows] = shapely.contains_xy(shoals[at], x_m[rows], y_m[rows])
    return is_aground


def _confirmed_draughts_m(places: Floats, witness_no: Any, draught_m: Floats) -> Floats:
    """By row and column of one tile: the draught of the second deepest witness, or zero. Places are in nodes."""
    side = _TILE_NODES + 1
    steps = np.indices((2 * _REACH_NODES + 1,) * 2).reshape(2, -1).T - _REACH_NODES
    nodes = np.rint(places).astype(np.int64)[:, None] + steps
    is_reached = np.linalg.norm(nodes - places[:, None], axis=2) <= _REACH_NODES
    sighting, step = np.nonzero(is_reached & ((nodes >= 0) & (nodes < side)).all(axis=2))
    node = nodes[sighting, step] @ np.array([1, side])
    order = np.lexsort([-draught_m[sighting], node])
    node, sighting = node[order], sighting[order]
    bounds = run_starts(node)
    is_other = witness_no[sighting] != np.repeat(witness_no[sighting[bounds[:-1]]], np.diff(bounds))
    confirmed_m = np.zeros(side * side)
    np.maximum.at(confirmed_m, node[is_other], draught_m[sighting[is_other]])
    return confirmed_m.reshape(side, side)
