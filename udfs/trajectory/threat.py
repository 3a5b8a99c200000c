"""P_drift by the scenario method (Eppenga, Eq. 3.6): the chance of entering a farm, over all weather and tides."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from searoom.udfs.drifting.leeway import HULL, WEATHER, both_sides_m_s
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.tables import joined, take
from searoom.udfs.runtime.types import Floats, Ints, Record, Table, Vectors
from searoom.udfs.trajectory.engine.grid import Grid
from searoom.udfs.trajectory.engine.meetings import Scene
from searoom.udfs.trajectory.engine.runs import (
    SIDES,
    Outcome,
    make_rules,
    make_runs,
    place,
    reach_m,
    run_jobs,
    simulate,
    stray_m,
)
from searoom.udfs.trajectory.engine.walk import Rules, keys_of
from searoom.udfs.trajectory.scenario_forcing import CurrentStarts, Stations, Tides, uniform_field
from searoom.udfs.trajectory.scene import Surroundings, tiles

QUADRANTS = np.array(["NE", "SE", "SW", "NW"], object)
_MAX_JOBS_PER_TILE = 64
_KEYS = {"start_id": "varchar", "ship_id": "varchar", "wind_farm_id": "varchar", "hour": "integer"}


class Site(NamedTuple):
    """All that the starts of one tile need."""

    model: Record
    rules: Rules
    scene: Scene
    tides: Tides
    regions: tuple[Grid, Ints]


class _Job(NamedTuple):
    site: Site
    starts: Table
    ships: Table
    weathers: Stations
    farm_ids: Floats


@table_udf(
    probabilities={**_KEYS, "probability": "double", "variance": "double"},
    conditions={**_KEYS, "wind_quadrant": "varchar", "tide_start": "integer", "probability": "double"},
    effort={"trajectories": "bigint", "followed": "bigint"},
)
def simulate_threat(
    *, starts: Table, ships: Table, farms: Table, lines: Table, scenarios: Table, cycles: Table, model: Record
) -> Record:
    """A null wind_farm_id stands for any farm. Zeros are left out."""
    weathers, tides, rules = Stations(scenarios), Tides(cycles, model), make_rules(model, model["hours"])
    surroundings, farm_ids = Surroundings(farms, lines), np.array([*farms["wind_farm_id"], None], object)
    speed_m_s = top_speed_m_s(ships, scenarios, model) + tides.top_speed_m_s
    starts = {
        **starts,
        "weather": weathers.nearest(starts["lon"], starts["lat"]),
        "tide": tides.stations.nearest(starts["lon"], starts["lat"]),
    }
    jobs = []
    for plane, rows in tiles(starts["lon"], starts["lat"]):
        rows = rows[np.lexsort((starts["weather"][rows], starts["tide"][rows]))]
        placed = {**take(starts, rows), **place(plane, starts["lon"][rows], starts["lat"][rows])}
        starts_m, far_m = placed["x_m"] + 1j * placed["y_m"], reach_m(rules, speed_m_s)
        scene = surroundings.scene(plane, starts_m, far_m, stray_m(rules), ships["draught_m"].max())
        site = Site(model, rules, scene, tides, tides.regions(plane, starts_m, far_m))
        for some in np.array_split(np.arange(len(rows)), min(len(rows), _MAX_JOBS_PER_TILE)):
            jobs.append(_Job(site, take(placed, some), ships, weathers, farm_ids))

    runs = len(starts["lon"]) * len(ships["ship_id"]) * len(scenarios["probability"]) / len(weathers)
    results = run_jobs(
        _follow_starts,
        jobs,
        what="The threat map",
        trajectories=runs * model["count"] * (model["tide_starts"] if len(tides.stations) else 1),
        steps=rules.steps,
        are_apart=len(tides.stations) > 1 or model["jibes_per_hour"] > 0,
    )
    parts = [part for result in results for part in result]
    return {name: joined([part[name] for part in parts]) for name in parts[0]}


def top_speed_m_s(ships: Table, weather: Table, model: Record) -> float:
    """A bound on the drift through the water: each ship in the strongest wind, with the highest waves behind it."""
    periods_s = np.linspace(2, 20, 37)
    worst = {name: np.nanmax(weather[name], initial=0) for name in WEATHER} | {"wind_from_deg": 0, "wave_from_deg": 0}
    worst["tm02_s"] = np.clip(periods_s, 3 * np.sqrt(worst["hs_m"]), None)
    return 1.1 * np.abs(both_sides_m_s({name: ships[name][:, None] for name in HULL}, worst, model)).max()


def _follow_starts(job: _Job) -> list[Record]:
    return list(_each_start(job))


def _each_start(job: _Job) -> Iterator[Record]:
    site, starts, model = job.site, job.starts, job.site.model
    hulls = {name: job.ships[name][:, None] for name in HULL}
    for row in range(len(starts["lon"])):
        start = take(starts, row)
        if row == 0 or start["weather"] != starts["weather"][row - 1]:
            scenarios = job.weathers[int(start["weather"])]
            drifts_m_s = both_sides_m_s(hulls, scenarios, model)
        if row == 0 or start["tide"] != starts["tide"][row - 1]:
            currents = site.tides.starts(int(start["tide"]), site.regions, site.rules, model["tide_starts"])
        for ship_no, drift_m_s in enumerate(drifts_m_s):
            ship = take(job.ships, ship_no)
            outcome, total = follow_scenarios(site, start, ship, scenarios, drift_m_s, currents)
            yield _tables(outcome, total, start, ship, job.farm_ids, currents)


def follow_scenarios(
    site: Site, start: Record, ship: Record, scenarios: Table, drift_m_s: Vectors, currents: CurrentStarts
) -> tuple[Outcome, int]:
    """The outcome by tide start and wind quadrant, and the trajectories that it stands for."""
    model, current_count = site.model, len(currents.rows)
    # Windows of a record share among them the trajectories that the tide starts would have had.
    count = max(math.ceil(model["count"] * min(model["tide_starts"] / current_count, 1) / 2), 2)
    scenario, current_no = np.arange(len(drift_m_s))[:, None, None], np.arange(current_count)[:, None]
    quadrant = (scenarios["wind_from_deg"] % 360 // 90).astype(np.int64)
    origin = keys_of(model["seed"], start["lon"] % 360, start["lat"], *(ship[name] for name in HULL))
    runs = make_runs(
        start,
        ship,
        key=keys_of(origin, scenario, current_no, SIDES),
        count=count,
        side=SIDES,
        weight=scenarios["probability"][scenario] / current_count / len(SIDES),
        group=current_no * currents.is_tidal * len(QUADRANTS) + quadrant[scenario],
        current_row=currents.rows[:, None],
        leeway_row=scenario,
    )
    leeway = uniform_field(drift_m_s[:, None] * model["step_s"])
    return simulate(runs, site.rules, currents.field, leeway, site.scene), count * len(runs)


def _tables(
    outcome: Outcome, total: int, start: Record, ship: Record, farm_ids: Floats, currents: CurrentStarts
) -> Record:
    def keys(farm: Ints, hour: Ints) -> Table:
        return {
            "start_id": np.full(len(farm), start["start_id"], object),
            "ship_id": np.full(len(farm), ship["ship_id"], object),
            "wind_farm_id": farm_ids[farm],
            "hour": hour + 1,
        }

    probability = outcome.probability.sum(axis=0)
    reached = np.nonzero(probability)
    group, farm, hour = np.nonzero(outcome.probability)
    return {
        "probabilities": {
            **keys(*reached),
            "probability": probability[reached],
            "variance": outcome.variance.sum(axis=0)[reached],
        },
        "conditions": {
            **keys(farm, hour),
            "wind_quadrant": QUADRANTS[group % len(QUADRANTS)],
            "tide_start": (group // len(QUADRANTS) + 1) * currents.is_tidal,
            "probability": outcome.probability[group, farm, hour],
        },
        "effort": {"trajectories": np.array([total]), "followed": np.array([outcome.followed])},
    }
