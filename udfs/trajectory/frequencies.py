"""Yearly frequencies from trajectories: drift a sample of failures once, then weigh it for each variant."""

from typing import Any, NamedTuple

import numpy as np
import shapely

from searoom.udfs.drifting.anchor import anchor_failure, has_depth_limit, max_anchoring_depth_m
from searoom.udfs.drifting.leeway import HULL
from searoom.udfs.drifting.repair import still_broken
from searoom.udfs.drifting.tugs import can_hold, tug_arrival_h
from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.tables import joined, take
from searoom.udfs.runtime.types import Floats, Ints, Record, Table
from searoom.udfs.trajectory.engine.runs import make_rules, make_runs, reach_m, run_jobs, simulate, stray_m
from searoom.udfs.trajectory.failures import Failures, cut_into_pieces, draw_failures, passing_gaps_m
from searoom.udfs.trajectory.formulas import straight_drifts
from searoom.udfs.trajectory.scenario_forcing import Tides, uniform_field
from searoom.udfs.trajectory.scene import Surroundings, in_plane, tiles
from searoom.udfs.trajectory.threat import Site, top_speed_m_s
from searoom.udfs.units import M_S_PER_KN, METRES_PER_NM, SECONDS_PER_HOUR

_METHODS = ("trajectories", "crash", "collide", "sspa")
_FAILURES_PER_JOB = 25_000
_FORMULA_SHARE = 1 / 25
"""The formulas give figures by farm only, for which this share of the sample does."""
_FIGURES = {"frequency_per_year": "double", "variance": "double"}


class _Job(NamedTuple):
    site: Site
    plane: Plane
    pieces: Table
    sources: Table
    gaps_m: dict[int, Floats]
    weathers: Table
    outlines: Any
    """In the plane. None asks for trajectories, and not for the formulas."""
    farm_of_target: Ints


@table_udf(
    objects={"variant": "varchar", "object_id": "varchar", **_FIGURES},
    farms={"variant": "varchar", "wind_farm_id": "varchar", "method": "varchar", "event": "varchar", **_FIGURES},
)
def simulate_contacts(
    *, sources: Table, farms: Table, lines: Table, objects: Table, scenarios: Table, rose: Table, cycles: Table,
    model: Record, formulas: Record, count: int, max_hours: float, passing_distance_nm: float,
    variants: Table, exposures: Table, tugs: Table, anchoring: Record,
) -> Record:  # fmt: skip
    """`variants` have their `[drift]` settings, and `exposures` their failures a year by source. Zeros are left out."""
    surroundings = Surroundings(farms, lines, objects)
    number = {name: farm for farm, name in enumerate(farms["wind_farm_id"])}
    farm_of_target = np.array([number.get(name, -1) for name in (*number, *objects["wind_farm_id"])], np.int64)
    model = {**model, "max_hours": max_hours, "formulas": formulas}
    gaps_m = passing_gaps_m(sources, objects, passing_distance_nm * METRES_PER_NM)
    hits = _drift(sources, surroundings, scenarios, rose, cycles, model, count, gaps_m, farm_of_target)
    hits = {**hits, **{name: sources[name][hits["source"]] for name in ("size_class", "is_off_route", "draught_m")}}
    if has_depth_limit(variants):
        hits["shallowest_m"] = _shallowest_m(hits, lines)

    places = [np.append(farms[axis], objects[axis]) for axis in ("lon", "lat")]
    totals = _Totals(hits, farm_of_target, farms["wind_farm_id"], objects["object_id"])
    results = []
    for row, variant in enumerate(variants["variant"]):
        own = take(exposures, exposures["variant"] == variant)
        failures_per_year = np.zeros(len(sources["source_key"]))
        failures_per_year[np.searchsorted(sources["source_key"], own["source_key"])] = own["failures_per_year"]
        chance = _still_adrift(hits, take(variants, row), anchoring, model)
        chance *= _before_tugs(hits, take(tugs, tugs["variant"] == variant), *places)
        results.append(totals.of(variant, hits["share"] * chance * failures_per_year[hits["source"]]))
    return {name: joined([result[name] for result in results]) for name in results[0]}


def _drift(
    sources: Table, surroundings: Surroundings, scenarios: Table, rose: Table, cycles: Table, model: Record,
    count: int, gaps_m: dict[int, Floats], farm_of_target: Ints,
) -> Table:  # fmt: skip
    tides, rules = Tides(cycles, model), make_rules(model, model["max_hours"], max_contacts=1, keeps_events=True)
    straight = {**model, **model["formulas"]}
    hulls = {name: sources[name][np.unique(sources["hull_no"], return_index=True)[1]] for name in HULL}
    speed_m_s = max(top_speed_m_s(hulls, scenarios, model) + tides.top_speed_m_s, top_speed_m_s(hulls, rose, straight))
    far_m = reach_m(rules, speed_m_s)
    pieces = cut_into_pieces(sources, surroundings, far_m)
    pieces = {**pieces, "tide": tides.stations.nearest(pieces["lon"], pieces["lat"])}
    lane_m = np.abs(sources["offset_mean_m"]) + 5 * sources["offset_sd_m"] + 2000

    jobs = []
    for plane, rows in tiles(pieces["lon"], pieces["lat"]):
        middles_m = in_plane(plane, pieces["lon"][rows], pieces["lat"][rows])
        view_m = far_m + lane_m[pieces["source"][rows]].max()
        scene = surroundings.scene(plane, middles_m, view_m, stray_m(rules), sources["draught_m"].max())
        site = Site(model, rules, scene, tides, tides.regions(plane, middles_m, view_m))
        job = _Job(site, plane, {}, sources, gaps_m, scenarios, None, farm_of_target)
        for station in np.unique(pieces["tide"][rows]):
            jobs += _split(job, take(pieces, rows[pieces["tide"][rows] == station]), count)
        job = job._replace(site=site._replace(model=straight), weathers=rose)
        jobs += _split(
            job._replace(outlines=plane.project(surroundings.outlines)), take(pieces, rows), count * _FORMULA_SHARE
        )
    parts = run_jobs(_run, jobs, what="The frequencies' sample", trajectories=count, steps=rules.steps, are_apart=True)
    return joined([_NO_HITS, *(hits for part in parts for hits in part)])


def _split(job: _Job, pieces: Table, count: float) -> list[_Job]:
    pieces = {**pieces, "count": np.ceil(pieces["due"] * count + 1e-9).astype(np.int64)}
    job_no = np.cumsum(pieces["count"]) // _FAILURES_PER_JOB
    return [job._replace(pieces=take(pieces, job_no == one)) for one in np.unique(job_no)]


_NO_HITS = {
    **dict.fromkeys(("method", "key", "source", "target", "beaufort"), np.empty(0, np.int64)),
    **dict.fromkeys(("share", "hours", "speed_kn"), np.empty(0)),
    **dict.fromkeys(("from_deg", "to_deg"), np.empty(0, complex)),
}


def _run(job: _Job) -> list[Table]:
    failures = draw_failures(job.pieces, job.sources, job.gaps_m, job.weathers, job.plane, job.site.model)
    return _trajectories(job, failures) if job.outlines is None else _formulas(job, failures)


def _trajectories(job: _Job, failures: Failures) -> list[Table]:
    site, model, (x_m, y_m) = job.site, job.site.model, (failures.places_m.real, failures.places_m.imag)
    current, rows, _ = site.tides.starts(int(job.pieces["tide"][0]), site.regions, site.rules, model["tide_starts"])
    runs = make_runs(
        {"x_m": x_m, "y_m": y_m, "north_x": failures.north.real, "north_y": failures.north.imag},
        failures.hulls,
        key=failures.key,
        count=1,
        side=1,
        current_row=rows[failures.key % len(rows)],
        leeway_row=np.arange(len(x_m)),
    )
    leeway = uniform_field(failures.drift_m_s[:, None] * model["step_s"])
    events = simulate(runs, site.rules, current, leeway, site.scene).events
    events = events[events["target"] < len(job.farm_of_target)]
    hours, ends_m = events["steps"] / site.rules.steps_per_hour, events["x_m"] + 1j * events["y_m"]
    return [_hits(job, failures, "trajectories", events["run"], events["target"], hours, events["weight"], ends_m)]


def _formulas(job: _Job, failures: Failures) -> list[Table]:
    model, objects, found = job.site.model, job.site.scene.objects, []
    speed_m_h = np.abs(failures.drift_m_s[:, 0]) * SECONDS_PER_HOUR
    for farm, outline in enumerate(job.outlines):
        own = objects[job.farm_of_target[objects["target"]] == farm]
        reach = speed_m_h * model["max_hours"]
        for lines in straight_drifts(failures, reach, farm, outline, own, model["collide_box_m"]):
            hours = lines.range_m / speed_m_h[lines.failure]
            ends_m = failures.places_m[lines.failure] + failures.drift_m_s[lines.failure, 0] * hours * SECONDS_PER_HOUR
            found.append(_hits(job, failures, lines.method, lines.failure, lines.target, hours, lines.share, ends_m))
    return found


def _hits(
    job: _Job, failures: Failures, method: str, failure: Ints, target: Ints, hours: Floats, share: Floats, ends_m: Any
) -> Table:
    kept = hours <= job.site.model["max_hours"]
    failure, both_m = failure[kept], np.array([failures.places_m[failure[kept]], ends_m[kept]])
    lon, lat = job.plane.to_lon_lat(both_m.real, both_m.imag)
    return {
        "method": np.full(len(failure), _METHODS.index(method)),
        "key": failures.key[failure],
        "source": failures.source[failure],
        "target": target[kept],
        "beaufort": failures.beaufort[failure],
        "share": failures.share[failure] * share[kept],
        "hours": hours[kept],
        "speed_kn": np.abs(failures.drift_m_s[failure, 0]) / M_S_PER_KN,
        **dict(zip(("from_deg", "to_deg"), lon + 1j * lat, strict=True)),
    }


def _shallowest_m(hits: Table, lines: Table) -> Floats:
    """The least depth known on the straight line from each failure to its target."""
    shoals = take(lines, lines["kind"] == "shoal")
    ends = np.column_stack([hits["from_deg"], hits["to_deg"]])
    ways = shapely.linestrings(np.stack([np.unwrap(ends.real, period=360), ends.imag], axis=-1))
    shoal, way = shapely.STRtree(ways).query(shapely.from_wkb(shoals["geometry"]), predicate="intersects")
    depth_m = np.full(len(ways), np.inf)
    np.minimum.at(depth_m, way, shoals["depth_m"][shoal])
    return depth_m


def _still_adrift(hits: Table, settings: Record, anchoring: Record, model: Record) -> Floats:
    """The chance that neither a repair nor the anchor has ended the drift."""
    unanchored = anchor_failure(
        beaufort=hits["beaufort"],
        size_class=hits["size_class"],
        drift_speed_kn=hits["speed_kn"],
        settings=settings,
        beaufort_scale=anchoring,
        size_classes=anchoring,
    )
    if "shallowest_m" in hits:
        limit_m = max_anchoring_depth_m(hits["draught_m"], settings)
        unanchored = np.where(hits["shallowest_m"] > limit_m, 1.0, unanchored)
    return unanchored * still_broken(hits["hours"], settings=settings, constants=model["samson"])


def _before_tugs(hits: Table, tugs: Table, lon: Floats, lat: Floats) -> Any:
    """Whether the ship reaches its target before every tug that could hold it."""
    is_off_route = hits["is_off_route"].astype(np.int64)
    sizes = np.arange(hits["size_class"].max(initial=0) + 1)
    force_count = max(hits["beaufort"].max(initial=0), tugs["beaufort"].max(initial=0)) + 1
    first_h = np.full((force_count, 2, len(sizes), len(lon)), np.inf)
    for tug in (take(tugs, row) for row in range(len(tugs["lon"]))):
        holds = can_hold(tug, size_class=sizes, is_off_route=[[False], [True]])
        arrival_h = np.where(holds[..., None], tug_arrival_h(tug, lon, lat), np.inf)
        first_h[tug["beaufort"]] = np.minimum(first_h[tug["beaufort"]], arrival_h)
    return hits["hours"] <= first_h[hits["beaufort"], is_off_route, hits["size_class"], hits["target"]]


class _Totals:
    """Sums by object and by farm. Their variance is the sum of squares of what each failure adds."""

    def __init__(self, hits: Table, farm_of_target: Ints, farm_ids: Any, object_ids: Any) -> None:
        self._farm_ids, self._object_ids = farm_ids, object_ids
        is_contact, farm = hits["target"] >= len(farm_ids), farm_of_target[hits["target"]]
        self._contacts = np.flatnonzero(is_contact & (hits["method"] == 0))
        self._object = hits["target"][self._contacts] - len(farm_ids)
        self._in_farm = np.flatnonzero(farm >= 0)
        self._shape = (len(farm_ids), len(_METHODS), 2)
        row = ((farm * len(_METHODS) + hits["method"]) * 2 + is_contact)[self._in_farm]
        _, first, self._failure = np.unique(hits["key"][self._in_farm] + row, return_index=True, return_inverse=True)
        self._row = row[first]

    def of(self, variant: str, per_year: Floats) -> Record:
        (one,), by_object = _sums(self._object, per_year[self._contacts], (len(self._object_ids),))
        (farm, method, event), by_farm = _sums(
            self._row, np.bincount(self._failure, per_year[self._in_farm]), self._shape
        )
        return {
            "objects": {"variant": np.full(len(one), variant, object), "object_id": self._object_ids[one], **by_object},
            "farms": {
                "variant": np.full(len(farm), variant, object),
                "wind_farm_id": self._farm_ids[farm],
                "method": np.array(_METHODS, object)[method],
                "event": np.array(["entry", "contact"], object)[event],
                **by_farm,
            },
        }


def _sums(row: Ints, values: Any, shape: tuple[int, ...]) -> tuple[tuple[Ints, ...], Table]:
    sums, squares = (np.bincount(row, values**power, np.prod(shape)).astype(float).reshape(shape) for power in (1, 2))
    found = np.nonzero(sums)
    return found, {"frequency_per_year": sums[found], "variance": squares[found]}
