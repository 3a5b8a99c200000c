"""The gaps that ships keep out of on a section, for the obstacles that they pass there, before it and after it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from searoom.udfs.drifting.passing_distance import Obstacles
from searoom.udfs.runtime.types import Floats, Vectors
from searoom.udfs.traffic.network.sections import Sections
from searoom.udfs.units import METRES_PER_NM

HOLDS_WITHIN_M = 10 * METRES_PER_NM
_LEAST_SHARE = 1e-3
"""A way that fewer of a section's ships take is followed no further."""


class Gap(NamedTuple):
    port_m: float
    starboard_m: float
    obstacle: int
    is_in_lane: bool
    """Whether any ship is in it on the section that passes the obstacle."""


Choices = dict[frozenset[Gap], float]
"""The sets of gaps that a section's ships keep out of, each with its share of them."""


@dataclass(frozen=True)
class Passing:
    sections: Sections
    starts_m: Vectors
    ends_m: Vectors
    lanes_m: Floats
    """By section, the offsets of its outermost ships to port and to starboard."""
    own: list[list[Gap]]
    """By section, the gaps of the obstacles abeam of it."""
    zones: list[dict[int, tuple[float, float]]]
    """By section and obstacle, from where to where along it the passing distance holds. [m]"""

    @classmethod
    def of(
        cls, sections: Sections, starts_m: Vectors, lanes_m: Floats, obstacles: Obstacles, distance_m: float
    ) -> "Passing":
        ends_m = starts_m[np.arange(len(starts_m)) ^ 1]
        points_m = np.stack([starts_m, ends_m], axis=1)[..., None].view(np.float64)
        lines, circles = shapely.linestrings(points_m), shapely.buffer(obstacles.hulls, HOLDS_WITHIN_M, quad_segs=16)
        own: list[list[Gap]] = [[] for _ in lines]
        zones: list[dict[int, tuple[float, float]]] = [{} for _ in lines]
        tree = shapely.STRtree(circles)
        for section, (start_m, end_m) in enumerate(points_m):
            near = tree.query(lines[section], predicate="intersects")
            for obstacle, part in zip(near.tolist(), shapely.intersection(lines[section], circles[near]), strict=True):
                along_m = np.linalg.norm(shapely.get_coordinates(part) - start_m, axis=1)
                zones[section][obstacle] = (along_m.min(initial=np.inf), along_m.max(initial=-np.inf))
            for obstacle, port_m, starboard_m in obstacles.gaps_m(start_m, end_m, distance_m, near):
                is_in_lane = port_m < lanes_m[section, 1] and starboard_m > lanes_m[section, 0]
                own[section].append(Gap(round(port_m, 2), round(starboard_m, 2), obstacle, bool(is_in_lane)))
        return cls(sections, starts_m, ends_m, lanes_m, own, zones)

    def choices(self, section: int) -> tuple[Choices, set[Gap]]:
        """Also the gaps among them whose obstacles are not yet astern. Where a ship goes is taken as independent of
        where it came from.
        """
        ahead, astern = (self._along_the_ways(section, is_ahead) for is_ahead in (True, False))
        choices: Choices = defaultdict(float)
        for gaps, share in ahead.items():
            for passed, passed_share in astern.items():
                choices[gaps | passed] += share * passed_share
        return choices, set().union(*ahead)

    def _along_the_ways(self, first: int, is_ahead: bool) -> Choices:
        """Follows the ships for as long as they stay near an obstacle. They keep their offsets through a node."""
        neighbours = self.sections.ahead if is_ahead else self.sections.astern
        found: Choices = defaultdict(float)
        ways: list[tuple[tuple[int, ...], float, int, frozenset[Gap], set[int]]]
        ways = [((first,), 1.0, 0, frozenset(self.own[first]), self._near_the_end(first, is_ahead))]
        while ways:
            way, share, shift_m, gaps, near = ways.pop()
            left = share
            for section, onward_share in neighbours[way[-1]] if near else ():
                if share * onward_share >= _LEAST_SHARE and section not in way:
                    left -= share * onward_share
                    aside_m = shift_m + self._step_aside_m(way[-1], section, is_ahead)
                    met = {
                        Gap(gap.port_m + aside_m, gap.starboard_m + aside_m, *gap[2:])
                        for gap in self.own[section]
                        if gap.obstacle in near
                    }
                    still_near = near & self._near_the_end(section, is_ahead)
                    ways.append(((*way, section), share * onward_share, aside_m, gaps | met, still_near))
            if left > 1e-12:
                found[gaps] += left
        choices: Choices = defaultdict(float)
        for gaps, share in found.items():
            choices[frozenset(gap for group in self.in_lane(first, gaps) for gap in group)] += share
        return choices

    def _near_the_end(self, section: int, is_ahead: bool) -> set[int]:
        end_m = abs(self.ends_m[section] - self.starts_m[section]) if is_ahead else 0
        return {one for one, (from_m, to_m) in self.zones[section].items() if from_m - 0.01 <= end_m <= to_m + 0.01}

    def _step_aside_m(self, section: int, neighbour: int, is_ahead: bool) -> int:
        """How far to starboard of a section's line its neighbour meets it, where their ends do not quite agree."""
        run_m = self.ends_m[section] - self.starts_m[section]
        step_m = (self.starts_m if is_ahead else self.ends_m)[neighbour] - self.starts_m[section]
        return round(-(step_m * run_m.conjugate()).imag / abs(run_m))

    def in_lane(self, section: int, gaps: Iterable[Gap]) -> list[list[Gap]]:
        """The gaps in groups that overlap, from port to starboard, but for the groups that move no ship."""
        groups: list[list[Gap]] = []
        edge_m = -np.inf
        for gap in sorted(gaps):
            if gap.port_m > edge_m:
                groups.append([])
            groups[-1].append(gap)
            edge_m = max(edge_m, gap.starboard_m)
        port_m, starboard_m = self.lanes_m[section]
        return [
            group
            for group in groups
            if group[0].port_m < starboard_m
            and any(gap.starboard_m > port_m for gap in group)
            and any(gap.is_in_lane for gap in group)
        ]
