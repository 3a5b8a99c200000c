"""Drift contact and drift grounding (MARIN, SAMSON, chapter 6)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from searoom.udfs.contact.drift_outcome import Drift, Tugs
from searoom.udfs.contact.integration import edge_rays
from searoom.udfs.contact.integration.drift_bodies import Fineness, drift_onto_body
from searoom.udfs.contact.integration.shadows import length_nodes_m
from searoom.udfs.contact.integration.tally import BY_CLASS, BY_ENERGY, Tally
from searoom.udfs.contact.scene import Scene, class_nos_of, make_scene, ray_counts, strip_jobs
from searoom.udfs.contact.sources import Sources
from searoom.udfs.contact.weather import DriftRules, make_reach, make_winds
from searoom.udfs.drifting.current import station_cycles_m_s
from searoom.udfs.drifting.tugs import holding_table
from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.geo.nearest import nearest_station_no
from searoom.udfs.parallel import map_on_cores
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.records import Records, records
from searoom.udfs.runtime.tables import join_tables, take
from searoom.udfs.runtime.types import Floats, Ints, Record, Table

_BY_WIND = {
    "target_no": "integer",
    "direction_from_deg": "double",
    "beaufort": "integer",
    "frequency_per_year": "double",
}
ARRIVALS = ("body_no", "is_off_route", "size_class", "direction_from_deg", "beaufort", "period", "frequency_per_year")
_UNTIMED = np.zeros((0, 0, 0, 0))

# The patches' size by the work of a study, counted in pairs of a body and a hull.
_FINENESS = ((1_000, Fineness(0.04, 2880)), (5_000, Fineness(0.06, 1440)), (500_000, Fineness(0.12, 720)))
_HULLS_PER_STRIP = 50
"""Cutting up a strip costs as much as this many hulls on it."""
COARSEST = Fineness(0.17, 720)


@dataclass(frozen=True)
class DriftStudy:
    """All that the drift model needs. A stream's weights are its engine failures per year."""

    scene: Scene
    rose: Table
    currents: Table
    tugs: Tugs
    rules: DriftRules
    contact: Record

    @classmethod
    def of(
        cls,
        *,
        targets: Table,
        barriers: Table,
        streams: Table,
        rose: Table,
        currents: Table,
        tugs: Table,
        settings: Record,
        contact: Record,
        constants: Record,
        beaufort_scale: Table,
        size_classes: Table,
    ) -> "DriftStudy | None":
        """None where there is no target, no traffic or no wind."""
        if not (len(targets["target_no"]) and len(streams["class_no"]) and len(rose["beaufort"])):
            return None
        scene = make_scene(targets, barriers, streams, contact["min_passing_distance_nm"], by_course=False)
        rules = DriftRules(settings, constants, beaufort_scale, size_classes)
        return cls(scene, rose, currents, _make_tugs(tugs, scene.plane, rules), rules, contact)

    def varied(self, **factors: Any) -> "DriftStudy":
        """With `speed_factor`, `repair_time_factor` or `anchor_failure_factor`."""
        return replace(self, rules=replace(self.rules, **factors))

    def onto_bodies(
        self, chosen: Ints | None = None, fineness: Fineness | None = None, period_count: int = 0
    ) -> Iterator[dict[str, Table]]:
        """The tables of each body, or of the chosen ones, which the others still shield.

        With `period_count` there is a table `arrivals` too: the first contacts in so many equal periods up
        to `max_hours`.
        """
        rows = self.scene.bodies.rows
        bodies = np.arange(len(rows)) if chosen is None else chosen
        for as_given, kept_clear in zip(self.scene.as_given, self.scene.kept_clear, strict=True):
            shifted = rows["keeps_clear"][bodies].astype(bool) & (len(kept_clear.gaps_m) > 0)
            for sources, group in ((kept_clear, bodies[shifted]), (as_given, bodies[~shifted])):
                if len(group):
                    yield from self._onto_these_bodies(
                        sources, group, fineness or self._fineness(sources), period_count
                    )

    def _onto_these_bodies(
        self, unbanded: Sources, group: Ints, fineness: Fineness, period_count: int
    ) -> Iterator[dict[str, Table]]:
        scene, (sources, bands) = self.scene, self.scene.in_bands(unbanded)
        nodes_m = length_nodes_m(sources.hulls["length_m"])
        length_nodes = nodes_m, np.interp(sources.hulls["length_m"], nodes_m, np.arange(len(nodes_m)))
        class_nos = np.array([sources.hulls["class_no"].min(), sources.hulls["class_no"].max()])

        def job(work: tuple[int, Drift]) -> dict[str, Table]:
            body, drift = work
            tally = Tally.of(1, class_nos, len(drift.winds.bins))
            size_count = len(self.rules.size_classes["size_class"]) + 1
            arrivals = np.zeros((2, size_count, len(drift.winds.bins), period_count)) if period_count else _UNTIMED
            drift_onto_body(
                body, scene.bodies, scene.edges, sources, bands, drift, length_nodes, fineness, tally, arrivals
            )
            target_nos = scene.target_nos[scene.bodies.rows["target"][body : body + 1]]
            return self._tables(tally, target_nos, drift) | self._arrivals(arrivals, body, drift)

        for drift, nearest in self._by_station(scene.bodies.rows[group], sources):
            yield from map_on_cores(job, [(int(body), drift) for body in group[nearest]])

    def onto_edges(self) -> Iterator[dict[str, Table]]:
        for sources in self.scene.as_given if self.scene.has_edge_targets else ():
            yield from self._onto_edges_from(sources)

    def _onto_edges_from(self, unbanded: Sources) -> Iterator[dict[str, Table]]:
        scene, (sources, bands) = self.scene, self.scene.in_bands(unbanded)
        counts = ray_counts(sources, scene.edges, 2 + len(np.unique(self.rose["beaufort"])) / 2, self.contact)

        def job(work: tuple[Ints, Drift]) -> dict[str, Table]:
            strips, drift = work
            rays = edge_rays.make_rays(sources, bands, strips, counts[strips], drift.winds.sectors["probability"])
            tally = Tally.of(len(scene.target_nos), class_nos_of(sources, strips), len(drift.winds.bins))
            room = edge_rays.Room.for_rays(scene.edges, sources, len(self.tugs.rows))
            edge_rays.drift_onto_edges(rays, scene.bodies, scene.edges, sources, bands, drift, room, tally, _UNTIMED)
            return self._tables(tally, scene.target_nos, drift)

        middles = sources.strips.copy()
        middles["x_m"] += middles["east"] * middles["length_m"] / 2
        middles["y_m"] += middles["north"] * middles["length_m"] / 2
        for drift, nearest in self._by_station(middles, sources):
            yield from map_on_cores(job, [(strips, drift) for strips in strip_jobs(sources, nearest)])

    def _fineness(self, sources: Sources) -> Fineness:
        # An off-route cell is one patch for most bodies, where a leg is dozens.
        hull_count = len(sources.hulls) + _HULLS_PER_STRIP * len(sources.strips)
        pairs = len(self.scene.bodies.rows) * hull_count / (40 if sources.strips["is_off_route"][0] else 1)
        patch_share, direction_count = next((step for most, step in _FINENESS if pairs <= most), COARSEST)
        return Fineness(patch_share / self.contact["resolution"], round(direction_count * self.contact["resolution"]))

    def _by_station(self, places: Records, sources: Sources) -> Iterator[tuple[Drift, Ints]]:
        """The weather of each pair of a wind and a current station, with the places that are nearest to it."""
        lon, lat = self.scene.plane.to_lon_lat(places["x_m"], places["y_m"])
        wind_station, current_station = (nearest_station_no(table, lon, lat) for table in (self.rose, self.currents))
        for wind in np.unique(wind_station):
            winds = make_winds(self.rose, np.flatnonzero(self.rose["station_no"] == wind), sources.hulls, self.rules)
            for current in np.unique(current_station[wind_station == wind]):
                reach = make_reach(station_cycles_m_s(self.currents, current), winds, self.rules)
                yield (
                    Drift(winds, reach, self.tugs),
                    np.flatnonzero((wind_station == wind) & (current_station == current)),
                )

    def _tables(self, tally: Tally, target_nos: Ints, drift: Drift) -> dict[str, Table]:
        slot, wind = np.nonzero(tally.by_wind)
        by_wind = (target_nos[slot], *self._wind_columns(drift, wind), tally.by_wind[slot, wind])
        return {**tally.tables(target_nos), "by_wind": dict(zip(_BY_WIND, by_wind, strict=True))}

    def _arrivals(self, arrivals: Floats, body_no: int, drift: Drift) -> dict[str, Table]:
        is_off_route, size_class, wind, period = places = np.nonzero(arrivals)
        columns = (np.full(len(wind), body_no), is_off_route, size_class, *self._wind_columns(drift, wind), period)
        return {"arrivals": dict(zip(ARRIVALS, (*columns, arrivals[places]), strict=True))}

    def _wind_columns(self, drift: Drift, wind: Ints) -> tuple[Floats, Ints]:
        rows = drift.winds.bins["rose_row"][wind]
        return self.rose["direction_from_deg"][rows], self.rose["beaufort"][rows]


@table_udf(by_class=BY_CLASS, by_energy=BY_ENERGY, by_wind=_BY_WIND)
def drift_contacts(**inputs: Any) -> Record:
    """Yearly contacts by target. The inputs are those of `DriftStudy.of`."""
    study = DriftStudy.of(**inputs)
    parts = [*study.onto_bodies(), *study.onto_edges()] if study else []
    return join_tables(parts, by_class=BY_CLASS, by_energy=BY_ENERGY, by_wind=_BY_WIND)


def _make_tugs(given: Table, plane: Plane, rules: DriftRules) -> Tugs:
    tugs = take(given, np.argsort(given["beaufort"], kind="stable"))
    x_m, y_m = plane.to_xy(tugs["lon"], tugs["lat"])
    numbers = {name: tugs[name].astype(np.float64) for name in ("lon", "lat", "speed_kn", "extra_time_h")}
    return Tugs(
        rows=records(x_m=x_m, y_m=y_m, **numbers),
        force_starts=np.searchsorted(tugs["beaufort"], np.arange(len(rules.beaufort_scale["beaufort"]) + 1)),
        can_hold=np.ascontiguousarray(holding_table(tugs, len(rules.size_classes["size_class"]))),
    )
