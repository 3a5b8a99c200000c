"""How far the scenario method can be trusted (Eppenga, 3.5): a replay of the hindcast, and convergence."""

from typing import NamedTuple

import numpy as np

from searoom.udfs.drifting.leeway import HULL, both_sides_m_s
from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.tables import joined, take
from searoom.udfs.runtime.types import Floats, Record, Table
from searoom.udfs.trajectory.engine.runs import (
    SIDES,
    make_rules,
    make_runs,
    place,
    reach_m,
    run_jobs,
    simulate,
    stray_m,
)
from searoom.udfs.trajectory.engine.walk import keys_of, uniform_of
from searoom.udfs.trajectory.paths import PATH_COLUMNS, path_table, trace
from searoom.udfs.trajectory.recorded_forcing import (
    Network,
    current_field,
    is_whole,
    leeway_field,
    network_around,
    step_times_s,
)
from searoom.udfs.trajectory.scenario_forcing import CurrentStarts, Stations, Tides, uniform_field
from searoom.udfs.trajectory.scene import Surroundings, tiles
from searoom.udfs.trajectory.threat import Site, follow_scenarios, top_speed_m_s
from searoom.udfs.units import SECONDS_PER_HOUR

_STEPS_PER_JOB = 12_000
_COUNT_LEVELS, _TIDE_LEVELS = (10, 30, 100, 300, 1000), (1, 2, 4, 6, 12)
_TRIAL_COUNT = 100
_LEAST_RECORD_SHARE = 0.5
"""Where the record of the current covers less of the hindcast, the replay takes the current's climate."""


class _Probe(NamedTuple):
    """A start point with its ship, and its weather and current by the scenario method."""

    site: Site
    plane: Plane
    point: Record
    scenarios: Table
    tide_station: int
    reach_m: float

    def currents(self, tide_starts: int) -> CurrentStarts:
        return self.site.tides.starts(self.tide_station, self.site.regions, self.site.rules, tide_starts)


class _Stretch(NamedTuple):
    probe: _Probe
    starts_s: Floats
    weather: Network
    currents: Network | None


@table_udf(
    replays={
        "start_id": "varchar",
        "hour": "integer",
        "probability": "double",
        "variance": "double",
        "replayed_starts": "integer",
        "skipped_starts": "integer",
        "current_source": "varchar",
    },
    convergence={
        "start_id": "varchar",
        "ship_id": "varchar",
        "varied": "varchar",
        "level": "integer",
        "label": "varchar",
        "probability": "double",
        "variance": "double",
    },
    paths=PATH_COLUMNS,
)
def check_scenarios(
    *, points: Table, farms: Table, lines: Table, scenarios: Table, cycles: Table, model: Record,
    weather: Table, currents: Table, binnings: Table, station_count: int, every_h: int, replay_count: int,
    path_count: int,
) -> Record:  # fmt: skip
    """`points` hold their ships' hulls. `binnings` are each point's scenarios in other bins, by label."""
    surroundings, tides, rules = Surroundings(farms, lines), Tides(cycles, model), make_rules(model, model["hours"])
    climates, weathers, flows = Stations(scenarios), Stations(weather), Stations(currents)
    flow_m_s = max(tides.top_speed_m_s, np.hypot(currents["u_east_m_s"], currents["v_north_m_s"]).max(initial=0))
    far_m = reach_m(rules, top_speed_m_s(points, weather if len(weathers) else scenarios, model) + flow_m_s)
    probes = []
    for plane, rows in tiles(points["lon"], points["lat"]):
        for point in (take(points, row) for row in rows):
            point = {**point, **place(plane, point["lon"], point["lat"])}
            start_m = np.atleast_1d(point["x_m"] + 1j * point["y_m"])
            scene = surroundings.scene(plane, start_m, far_m, stray_m(rules), float(point["draught_m"]))
            site = Site(model, rules, scene, tides, tides.regions(plane, start_m, far_m))
            climate, tide = (int(one.nearest(point["lon"], point["lat"])) for one in (climates, tides.stations))
            probes.append(_Probe(site, plane, point, climates[climate], tide, far_m))

    trials = [trial for probe in probes for trial in _trials(probe, binnings)]
    return {
        "replays": joined([_replay(probe, weathers, flows, station_count, every_h, replay_count) for probe in probes]),
        "convergence": joined(
            run_jobs(
                _try,
                trials,
                what="The convergence check",
                trajectories=sum(len(one[0].scenarios["probability"]) * one[0].site.model["count"] for one in trials)
                * model["tide_starts"],
                steps=rules.steps,
                are_apart=len(tides.stations) > 1,
            )
        ),
        "paths": joined([_sample_paths(probe, path_count) for probe in probes]),
    }


def _trials(probe: _Probe, binnings: Table) -> list[tuple[_Probe, str, int, str]]:
    def changed(**settings: int) -> _Probe:
        return probe._replace(site=probe.site._replace(model={**probe.site.model, **settings}))

    # The study's own count would make this check many times dearer than it needs to be.
    count = min(probe.site.model["count"], _TRIAL_COUNT)
    trials = [(changed(count=level), "trajectories", level, str(level)) for level in _COUNT_LEVELS]
    if probe.currents(1).is_tidal:
        trials += [
            (changed(count=count, tide_starts=level), "tide_starts", level, str(level)) for level in _TIDE_LEVELS
        ]
    own = take(binnings, binnings["start_id"] == probe.point["start_id"])
    for label in sorted(set(own["label"])):
        scenarios = take(own, own["label"] == label)
        trials.append((changed(count=count)._replace(scenarios=scenarios), "bins", scenarios["level"][0], label))
    return trials


def _try(trial: tuple[_Probe, str, int, str]) -> Table:
    probe, varied, level, label = trial
    model, point = probe.site.model, probe.point
    drift_m_s = both_sides_m_s(point, probe.scenarios, model)
    currents = probe.currents(model["tide_starts"])
    outcome, _ = follow_scenarios(probe.site, point, point, probe.scenarios, drift_m_s, currents)
    row = {"start_id": point["start_id"], "ship_id": point["ship_id"], "varied": varied, "level": level, "label": label}
    row |= {"probability": outcome.probability[:, -1, -1].sum(), "variance": outcome.variance[:, -1, -1].sum()}
    return {name: np.array([value], object) for name, value in row.items()}


def _replay(probe: _Probe, weathers: Stations, flows: Stations, station_count: int, every_h: int, count: int) -> Table:
    point, model = probe.point, {**probe.site.model, "count": count}
    probe = probe._replace(site=probe.site._replace(model=model))
    sums, replayed, source = np.zeros((2, model["hours"])), 0, "climate" if len(probe.site.tides.stations) else "none"
    starts_s = np.empty(0)
    if len(weathers):
        around = (point["lon"], point["lat"], probe.plane, probe.reach_m, station_count)
        weather = network_around(weathers, *around)
        times_s = weather.records[0]["time_s"]
        last_s = times_s[-1] - model["hours"] * SECONDS_PER_HOUR
        starts_s = np.arange(times_s[0], last_s + 1, every_h * SECONDS_PER_HOUR)
    if len(starts_s):
        currents = network_around(flows, *around) if len(flows) else None
        if currents and current_field(currents, starts_s[:, None] + 1, model)[1].mean() <= 1 - _LEAST_RECORD_SHARE:
            source = "record"
        parts = run_jobs(
            _replay_stretch,
            _stretches(probe, starts_s, weather, currents if source == "record" else None),
            what="The replay",
            trajectories=len(starts_s) * count,
            steps=probe.site.rules.steps,
            are_apart=len(weathers) > 1 or len(flows) > 1,
        )
        sums, replayed = sum(part[0] for part in parts), sum(part[1] for part in parts)
    rows = model["hours"] if replayed else 0
    return {
        "start_id": np.full(rows, point["start_id"], object),
        "hour": np.arange(rows) + 1,
        "probability": sums[0, :rows] / max(replayed, 1),
        "variance": sums[1, :rows] / max(replayed, 1) ** 2,
        "replayed_starts": np.full(rows, replayed),
        "skipped_starts": np.full(rows, len(starts_s) - replayed),
        "current_source": np.full(rows, source, object),
    }


def _stretches(probe: _Probe, starts_s: Floats, weather: Network, currents: Network | None) -> list[_Stretch]:
    model = probe.site.model
    stretch = (starts_s - starts_s[0]) // (_STEPS_PER_JOB * model["step_s"] / max(model["step_s"] / 600, 1))
    jobs = []
    for some_s in np.split(starts_s, np.flatnonzero(np.diff(stretch)) + 1):
        period_s = some_s[0] - model["max_gap_s"], some_s[-1] + model["hours"] * SECONDS_PER_HOUR + model["max_gap_s"]
        jobs.append(_Stretch(probe, some_s, weather.during(*period_s), currents and currents.during(*period_s)))
    return jobs


def _replay_stretch(job: _Stretch) -> tuple[Floats, int]:
    """The sums over its starts of the chance of entering any farm and of its variance, and the number of starts."""
    probe, site, model = job.probe, job.probe.site, job.probe.site.model
    first_steps = np.rint((job.starts_s - job.starts_s[0]) / model["step_s"]).astype(np.int64)
    at_s = step_times_s(job.starts_s[0], first_steps[-1] + site.rules.steps, model["step_s"])
    leeway, is_missing = leeway_field(job.weather, probe.point, at_s, model)
    keys = keys_of(model["seed"], probe.point["lon"] % 360, probe.point["lat"], job.starts_s.astype(np.int64))
    if job.currents:
        current, lacks_current = current_field(job.currents, at_s, model)
        is_missing, current_rows, current_steps = is_missing | lacks_current, 0 * first_steps, first_steps
    else:
        current, rows, _ = probe.currents(model["tide_starts"])
        current_rows, current_steps = rows[keys % len(rows)], 0 * first_steps
    kept = np.flatnonzero(is_whole(is_missing, first_steps, site.rules.steps))[:, None]
    runs = make_runs(
        probe.point,
        probe.point,
        key=keys_of(keys[kept], SIDES),
        count=(model["count"] + 1) // 2,
        side=SIDES,
        weight=1 / len(SIDES),
        current_row=current_rows[kept],
        current_step=current_steps[kept],
        leeway_step=first_steps[kept],
    )
    outcome = simulate(runs, site.rules, current, leeway, site.scene)
    return np.array([outcome.probability[0, -1], outcome.variance[0, -1]]), len(kept)


def _sample_paths(probe: _Probe, count: int) -> Table:
    site, model, point = probe.site, probe.site.model, probe.point
    keys = keys_of(model["seed"], point["lon"] % 360, point["lat"], *(point[name] for name in HULL), np.arange(count))
    cumulative = np.cumsum(probe.scenarios["probability"])
    current, rows, _ = probe.currents(model["tide_starts"])
    runs = make_runs(
        point,
        point,
        key=keys,
        count=1,
        side=SIDES[np.arange(count) % 2],
        current_row=rows[keys % len(rows)],
        leeway_row=np.searchsorted(cumulative, uniform_of(keys) * cumulative[-1]),
    )
    leeway = uniform_field(both_sides_m_s(point, probe.scenarios, model)[:, None] * model["step_s"])
    return path_table(point["start_id"], trace(runs, site.rules, current, leeway, site.scene), probe.plane)
