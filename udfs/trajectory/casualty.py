"""A ship adrift now: when it may reach each farm, object and shore, and whether a tug is there first."""

from datetime import UTC, datetime
from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from searoom.udfs.drifting.leeway import HULL
from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.registry import ModelInputError, table_udf
from searoom.udfs.runtime.declarations import columns
from searoom.udfs.runtime.records import Records
from searoom.udfs.runtime.tables import joined, take
from searoom.udfs.runtime.types import Floats, Record, Table
from searoom.udfs.trajectory.arrivals import Arrivals
from searoom.udfs.trajectory.engine.runs import SIDES, make_rules, make_runs, place, reach_m, simulate, stray_m
from searoom.udfs.trajectory.engine.walk import BLOCK, Field, Rules, keys_of
from searoom.udfs.trajectory.land import require_afloat
from searoom.udfs.trajectory.model import DriftModel, Model
from searoom.udfs.trajectory.paths import PATH_COLUMNS, Paths, path_table, trace
from searoom.udfs.trajectory.recorded_forcing import (
    Network,
    current_field,
    leeway_field,
    network_around,
    step_times_s,
    weather_at,
)
from searoom.udfs.trajectory.scenario_forcing import Stations, Tides
from searoom.udfs.trajectory.surroundings import Surroundings
from searoom.udfs.trajectory.tables import (
    HULL_COLUMNS,
    Currents,
    Cycles,
    Farms,
    Hindcast,
    Lines,
    Objects,
    PlacesAtSea,
    Spans,
    Tugs,
)

Casualties = Annotated[Table, columns(f"casualty_id:text time_s lon lat {HULL_COLUMNS} orientation:text")]

_MAX_CONTACTS = 32
_MOST_PER_RUN = 20 * BLOCK
_START_M = np.zeros(1, complex)
"""The plane is centred on the ship."""
_TARGET = {"casualty_id": "varchar", "target_id": "varchar", "target_kind": "varchar"}


class Forcing(NamedTuple):
    """What moves the ship. `spans` says how far each record runs, of which the rows here may be only a part."""

    hindcast: Table
    currents: Table
    cycles: Table
    spans: Table


class Forecast(NamedTuple):
    targets: Table
    tugs: Table
    notes: list[str]
    paths: Paths
    plane: Plane


@table_udf(
    targets={
        **_TARGET,
        "hour": "integer",
        **dict.fromkeys(("probability", "standard_error", "earliest_h", "median_h"), "double"),
    },
    tugs={**_TARGET, "tug_id": "varchar", "can_hold": "boolean", "arrival_h": "double", "in_time_share": "double"},
    paths=PATH_COLUMNS,
    notes={"message": "varchar"},
)
def forecast_casualties(
    *, casualties: Casualties, farms: Farms, objects: Objects, lines: Lines, places_at_sea: PlacesAtSea, tugs: Tugs,
    hindcast: Hindcast, currents: Currents, cycles: Cycles, spans: Spans, model: Model,
) -> Record:  # fmt: skip
    """`forecast` for each of the study's casualties."""
    surroundings, forcing = Surroundings(farms, lines, objects), Forcing(hindcast, currents, cycles, spans)
    require_afloat("casualty", casualties["casualty_id"], casualties, surroundings, places_at_sea)
    ships = [take(casualties, row) for row in range(len(casualties["lon"]))]
    drift_model, path_count = DriftModel.from_sql(model), model["trajectory"]["sample_paths"]
    forecasts = [forecast(ship, surroundings, forcing, tugs, drift_model, path_count) for ship in ships]
    return {
        "targets": joined([one.targets for one in forecasts]),
        "tugs": joined([one.tugs for one in forecasts]),
        "paths": joined(
            [path_table(ship["casualty_id"], one.paths, one.plane) for ship, one in zip(ships, forecasts, strict=True)]
        ),
        "notes": {"message": np.array(sorted({note for one in forecasts for note in one.notes}), object)},
    }


def forecast(
    ship: Record, surroundings: Surroundings, forcing: Forcing, tugs: Table, model: DriftModel, path_count: int
) -> Forecast:
    """Drift one row of Casualties through the records, with no repair or anchor.

    Raises:
        ModelInputError: Where a record does not cover the drift.
    """
    settings = model.trajectory
    rules = make_rules(settings, settings["hours"], max_contacts=_MAX_CONTACTS, keeps_events=True, follows_all=True)
    plane = Plane(float(ship["lon"]), float(ship["lat"]))
    motion = _motion(ship, plane, forcing, rules, model)
    fields = motion.current, motion.leeway
    targets = surroundings.targets_near(plane, _START_M, motion.reach_m, stray_m(rules), float(ship["draught_m"]))

    runs = _runs(ship, plane, motion.current_rows, settings["count"], _MOST_PER_RUN, settings["seed"])
    events = np.concatenate([simulate(runs[one : one + 1], rules, *fields, targets).events for one in range(len(runs))])
    arrivals = Arrivals(ship["casualty_id"], events, runs["count"].sum(), rules.steps_per_hour, surroundings)
    paths = trace(_runs(ship, plane, motion.current_rows, path_count, BLOCK, settings["seed"]), rules, *fields, targets)
    return Forecast(
        targets=arrivals.by_hour(settings["hours"]),
        tugs=arrivals.against_tugs(tugs, motion.beaufort, model.size_class_of(ship), plane),
        notes=motion.notes,
        paths=Paths(paths.places_m[:path_count], paths.enters_farm[:path_count]),
        plane=plane,
    )


class _Motion(NamedTuple):
    current: Field
    current_rows: NDArray[np.int64]
    """The equally likely ways in which the current may run. A record has one."""
    leeway: Field
    reach_m: float
    beaufort: int
    """At the start, which decides what the tugs can do."""
    notes: list[str]


def _motion(ship: Record, plane: Plane, forcing: Forcing, rules: Rules, model: DriftModel) -> _Motion:
    at_s, tides = step_times_s(ship["time_s"], rules.steps, model.trajectory["step_s"]), Tides(forcing.cycles, model)
    hindcast, currents = (_during(record, at_s, model.max_gap_s) for record in (forcing.hindcast, forcing.currents))
    flow_m_s = np.hypot(currents["u_east_m_s"], currents["v_north_m_s"]).max(initial=tides.top_speed_m_s)
    far_m = reach_m(rules, model.top_speed_m_s({name: np.array([ship[name]]) for name in HULL}, hindcast) + flow_m_s)

    networks = {"hindcast": _network("hindcast", hindcast, ship, plane, far_m, forcing.spans, at_s)}
    leeway, is_missing = leeway_field(networks["hindcast"], ship, at_s, model)
    _require_whole("hindcast", is_missing, ship, forcing.spans, at_s)
    notes, current_rows = [], np.zeros(1, np.int64)
    if "currents" in forcing.spans["input"]:
        networks["currents"] = _network("currents", currents, ship, plane, far_m, forcing.spans, at_s)
        current, is_missing = current_field(networks["currents"], at_s, model)
        _require_whole("currents", is_missing, ship, forcing.spans, at_s)
    else:
        regions = tides.regions(plane, _START_M, far_m)
        current, current_rows, _ = tides.starts(0, regions, rules, model.trajectory["tide_starts"])
        notes.append(
            "A tide table does not say what the tide is doing now, so the forecast spreads over all its phases."
            if len(tides.stations)
            else "The forecast has no current. Give `currents` where the current matters."
        )
    notes += [
        f"The nearest station with {name} for the drift of '{ship['casualty_id']}' is {km:.0f} km away."
        for name, network in networks.items()
        if (km := network.distances_m[0] / 1000) > model.metocean["far_station_km"]
    ]
    winds_m_s = (weather_at(one, at_s[0], model.max_gap_s)["wind_speed_m_s"][0] for one in networks["hindcast"].records)
    beaufort = model.beaufort_of(next(wind_m_s for wind_m_s in winds_m_s if not np.isnan(wind_m_s)))
    return _Motion(current, current_rows, leeway, far_m, int(beaufort), notes)


def _during(record: Table, at_s: Floats, max_gap_s: float) -> Table:
    return take(record, (record["time_s"] >= at_s.min() - max_gap_s) & (record["time_s"] <= at_s.max() + max_gap_s))


def _network(name: str, record: Table, ship: Record, plane: Plane, far_m: float, spans: Table, at_s: Floats) -> Network:
    _require_whole(name, np.full(len(at_s), not len(record["time_s"])), ship, spans, at_s)
    return network_around(Stations(record), ship["lon"], ship["lat"], plane, far_m)


def _require_whole(name: str, is_missing: NDArray[np.bool_], ship: Record, spans: Table, at_s: Floats) -> None:
    if not is_missing.any():
        return
    span = take(spans, int(np.flatnonzero(spans["input"] == name)[0]))
    step, end_s = int(is_missing.argmax()), at_s[-1, -1] + at_s[0, 0] - ship["time_s"]
    cause = (
        f"it runs only from {_clock(span['first_s'])} to {_clock(span['last_s'])}. Give a record that covers the "
        "drift, another time, or fewer hours"
        if ship["time_s"] < span["first_s"] or end_s > span["last_s"]
        else f"at {_clock(at_s[step, 0])} it has a gap longer than metocean.max_sample_h. Fill the gap, or raise that"
    )
    raise ModelInputError(
        f"The casualty '{ship['casualty_id']}' drifts from {_clock(ship['time_s'])} to {_clock(end_s)} UTC, "
        f"which is outside the input `{name}`: {cause}."
    )


def _clock(time_s: float) -> str:
    return f"{datetime.fromtimestamp(round(float(time_s)), UTC):%Y-%m-%d %H:%M}"


def _runs(ship: Record, plane: Plane, current_rows: NDArray[np.int64], count: int, most: int, seed: int) -> Records:
    """At least `count` ships, shared evenly among the orientations and the starts of the current."""
    sides = {"left": SIDES[:1], "right": SIDES[1:]}.get(ship["orientation"], SIDES)
    each = -(-count // (len(sides) * len(current_rows)))
    firsts = np.arange(0, each, most)[:, None, None]
    origin = keys_of(seed, ship["lon"] % 360, ship["lat"], int(ship["time_s"]), *(ship[name] for name in HULL))
    return make_runs(
        place(plane, ship["lon"], ship["lat"]),
        ship,
        key=keys_of(origin, firsts, current_rows[:, None], sides),
        count=np.minimum(each - firsts, most),
        side=sides,
        current_row=current_rows[:, None],
    )
