"""Join lanes into a network of waypoints and links, and fit it to the traffic."""

from itertools import count, pairwise

import numpy as np

from searoom.udfs.runtime.types import Floats, Ints
from searoom.udfs.traffic.routes.field import Corridors, Field, Places, end_of_traffic_m
from searoom.udfs.traffic.routes.tracing import STRAIGHT_WITHIN, Lane

Link = tuple[int, int]

# Lengths are in resolutions.
_JOIN_WITHIN = 2.0
_SAME_WAYPOINT = 1.7
_CUT_CORNER = 3.2
_END_STRETCH = 3.0
# A lane that has entered a corridor reaches its axis within so many half widths.
_MERGE_HALF_WIDTHS = 3.0
# Holds a waypoint against sliding along links that are nearly in line, as a share of the pull of its traffic.
_STIFFNESS = 0.02
_FIT_ROUNDS = 3


class Network:
    """A graph of waypoints and links. A link has a `half_width_m`, and the `lanes` that it came from."""

    def __init__(self, field: Field, corridors: Corridors) -> None:
        import networkx as nx

        self.graph = nx.Graph()
        self.places_m: dict[int, complex] = {}
        self._field, self._corridors, self._numbers = field, corridors, count()
        self._lane_of_bit = np.full(len(field.sailed_m), -1)

    def add(self, lane: Lane) -> None:
        number, corners_m = next(self._numbers), lane.corners_m
        self._lane_of_bit[lane.bits] = number
        first = self._junction(corners_m[0], np.sign(corners_m[0] - corners_m[1]), lane.merges[0])
        last = self._junction(corners_m[-1], np.sign(corners_m[-1] - corners_m[-2]), lane.merges[1])
        waypoints = [self._waypoint(place_m) for place_m in corners_m]
        corridors = [{"half_width_m": half_width_m, "lanes": [number]} for half_width_m in lane.half_widths_m]
        for leg, corridor in zip(pairwise(waypoints), corridors, strict=True):
            self.graph.add_edge(*leg, **corridor)
        for junction, end in ((first, 0), (last, -1)):
            if junction is not None:
                self.graph.add_edge(waypoints[end], junction, **corridors[end])
                if self._length_m((waypoints[end], junction)) < _JOIN_WITHIN * self._field.resolution_m:
                    self._fuse(junction, waypoints[end])

    def fit(self, min_passages: float) -> None:
        """Assign the traffic and move the waypoints to it, in turn, while tidying what that leaves needless."""
        for _ in range(_FIT_ROUNDS):
            # Fitted to whatever is nearest, a thin lane would creep into a busy one beside it and split it.
            self._move_waypoints(self._assign(own_traffic_only=True))
            self._tidy()
            self._drop_empty(self._assign(), min_passages)
        self._tidy()
        self._move_ends(self._assign())
        self._drop_empty(self._assign(), min_passages)

    def _waypoint(self, place_m: complex) -> int:
        number = next(self._numbers)
        self.places_m[number] = place_m
        return number

    def _length_m(self, link: Link) -> float:
        return abs(self.places_m[link[1]] - self.places_m[link[0]])

    def _junction(self, end_m: complex, heading: complex, merges: bool) -> int | None:
        """The waypoint at which a lane that ends here meets the network, made if need be."""
        near_m = _JOIN_WITHIN * self._field.resolution_m
        best: tuple[float, Link, complex] | None = None
        for *link, half_width_m in self.graph.edges(data="half_width_m"):
            start_m, finish_m = (self.places_m[node] for node in link)
            spots_m = np.linspace(start_m, finish_m, 2 + int(8 * self._length_m(link) / near_m))
            local_m = (spots_m - end_m) / heading
            is_reached = np.abs(local_m) <= near_m
            if merges:
                is_ahead = (local_m.real > 0) & (local_m.real <= near_m + _MERGE_HALF_WIDTHS * half_width_m)
                is_reached |= is_ahead & (np.abs(local_m.imag) <= local_m.real * np.tan(np.radians(30)))
            detour_m = np.where(is_reached, np.abs(local_m.imag) + 0.25 * np.abs(local_m.real), np.inf)
            if detour_m.min() < (best[0] if best else np.inf):
                best = detour_m.min(), link, spots_m[detour_m.argmin()]
        if best is None:
            return None
        _, link, spot_m = best
        nearest = min(link, key=lambda node: abs(self.places_m[node] - spot_m))
        if abs(self.places_m[nearest] - spot_m) < near_m:
            return nearest
        junction, corridor = self._waypoint(spot_m), self.graph.edges[link]
        self.graph.remove_edge(*link)
        self.graph.add_edges_from([(link[0], junction), (junction, link[1])], **corridor)
        return junction

    def _fuse(self, kept: int, gone: int) -> None:
        for other, corridor in list(self.graph[gone].items()):
            if other != kept:
                lanes = self.graph.get_edge_data(kept, other, {"lanes": []})["lanes"] + corridor["lanes"]
                self.graph.add_edge(kept, other, half_width_m=corridor["half_width_m"], lanes=lanes)
        self.graph.remove_node(gone)

    def _tidy(self) -> None:
        """Fuse waypoints that are close together, and take out those at which nothing happens."""
        graph = self.graph
        graph.remove_nodes_from([node for node in graph if not graph[node]])
        while pair := self._close_pair():
            kept, gone = sorted(pair, key=lambda node: (-graph.degree[node], node))
            if graph.degree[kept] == graph.degree[gone]:
                self.places_m[kept] = (self.places_m[kept] + self.places_m[gone]) / 2
            self._fuse(kept, gone)
        for node in list(graph):
            if graph.degree[node] == 2 and self._is_in_line(node, *graph[node]):
                one, other = graph[node].values()
                half_width_m = max(one["half_width_m"], other["half_width_m"])
                graph.add_edge(*graph[node], half_width_m=half_width_m, lanes=one["lanes"] + other["lanes"])
                graph.remove_node(node)

    def _close_pair(self) -> Link | None:
        """Two waypoints that should be one: close together, or the ends of a short link that only cuts a corner."""
        nodes, resolution_m = list(self.graph), self._field.resolution_m
        places_m = np.array([self.places_m[node] for node in nodes])
        distance_m = np.abs(places_m[:, None] - places_m) + np.diag(np.full(len(nodes), np.inf))
        if distance_m.min(initial=np.inf) < _SAME_WAYPOINT * resolution_m:
            one, other = divmod(distance_m.argmin(), len(nodes))
            return nodes[one], nodes[other]
        at_bends = [link for link in self.graph.edges if min(self.graph.degree[node] for node in link) == 2]
        shortest = min(at_bends, key=self._length_m, default=None)
        return shortest if shortest and self._length_m(shortest) < _CUT_CORNER * resolution_m else None

    def _is_in_line(self, node: int, before: int, after: int) -> bool:
        chord_m = self.places_m[after] - self.places_m[before]
        share = (self.places_m[node] - self.places_m[before]) / chord_m
        return 0 < share.real < 1 and abs(share.imag * chord_m) < STRAIGHT_WITHIN * self._field.resolution_m

    def _assign(self, *, own_traffic_only: bool = False) -> dict[Link, tuple[Ints, Places]]:
        """Give each link its nearest bits and the width that they need. Returns them, with along + i across."""
        field, beside, held = self._field, {}, {}
        for start, end, lanes in self.graph.edges(data="lanes"):
            bits, local_m = self._corridors.beside(field, self.places_m[start], self.places_m[end])
            counts = np.isin(self._lane_of_bit[bits], lanes) | (not own_traffic_only)
            beside[start, end] = bits[counts], local_m[counts]
        nearest_m = np.full(len(field.sailed_m), np.inf)
        for bits, local_m in beside.values():
            nearest_m[bits] = np.minimum(nearest_m[bits], np.abs(local_m.imag))
        for link, (bits, local_m) in beside.items():
            is_nearest = np.abs(local_m.imag) <= nearest_m[bits]
            sailed_m = field.sailed_m[bits] * is_nearest
            half_width_m = self._corridors.half_width_m(local_m.imag, sailed_m, field.resolution_m)
            self.graph.edges[link]["half_width_m"] = half_width_m
            is_held = is_nearest & (np.abs(local_m.imag) <= half_width_m)
            held[link] = bits[is_held], local_m[is_held]
        return held

    def _drop_empty(self, held: dict[Link, tuple[Ints, Places]], min_passages: float) -> None:
        for link, (bits, _) in held.items():
            if self._field.sailed_m[bits].sum() <= min_passages / 2 * self._length_m(link):
                self.graph.remove_edge(*link)

    def _move_waypoints(self, held: dict[Link, tuple[Ints, Places]]) -> None:
        """The least squares of the offsets, for all waypoints at once."""
        row = {node: 2 * number for number, node in enumerate(self.graph)}
        normal, pull = np.zeros((2 * len(row),) * 2), np.zeros(2 * len(row))
        stiffness: Floats = np.ones(len(pull))
        for link, (bits, local_m) in held.items():
            chord_m = self.places_m[link[1]] - self.places_m[link[0]]
            share, across = local_m.real / abs(chord_m), 1j * np.sign(chord_m)
            # How far each coordinate of the two waypoints moves the link beside each bit.
            levers = np.kron(np.column_stack([1 - share, share]), [across.real, across.imag])
            weighted = levers.T * self._field.sailed_m[bits]
            rows = [row[node] + axis for node in link for axis in (0, 1)]
            normal[np.ix_(rows, rows)] += weighted @ levers
            pull[rows] += weighted @ local_m.imag
            stiffness[rows] += _STIFFNESS * self._field.sailed_m[bits].sum() / 3
        moves_m = np.linalg.solve(normal + np.diag(stiffness), pull)
        for node, at in row.items():
            self.places_m[node] += complex(moves_m[at], moves_m[at + 1])

    def _move_ends(self, held: dict[Link, tuple[Ints, Places]]) -> None:
        """Let a link with a free end stop where its traffic does, or its ships would be spread too thin."""
        for link in held:
            for inner, end in (link, link[::-1]):
                if self.graph.degree[end] == 1:
                    length_m, resolution_m = self._length_m(link), self._field.resolution_m
                    stretch_m = min(_END_STRETCH * resolution_m, length_m / 2)
                    start_m, end_m = self.places_m[inner], self.places_m[end]
                    bits, local_m = self._corridors.beside(self._field, start_m, end_m, beyond_m=resolution_m)
                    sailed_m = self._field.sailed_m[bits] * (
                        np.abs(local_m.imag) <= self.graph.edges[link]["half_width_m"]
                    )
                    rest_m = end_of_traffic_m(local_m.real - (length_m - stretch_m), sailed_m)
                    self.places_m[end] = end_m + np.sign(end_m - start_m) * (rest_m - stretch_m)
