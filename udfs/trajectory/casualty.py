"""A ship adrift now: when it may reach each farm, object and shore, and whether a tug is there first."""

from datetime import UTC, datetime
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from searoom.udfs.drifting.leeway import HULL, beaufort_of
from searoom.udfs.drifting.tugs import can_hold, tug_arrival_h
from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.registry import ModelInputError, table_udf
from searoom.udfs.runtime.records import Records
from searoom.udfs.runtime.tables import joined, take
from searoom.udfs.runtime.types import Floats, Record, Table
from searoom.udfs.trajectory.engine.runs import SIDES, make_rules, make_runs, place, reach_m, simulate, stray_m
from searoom.udfs.trajectory.engine.walk import BLOCK, Field, keys_of
from searoom.udfs.trajectory.land import require_afloat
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
from searoom.udfs.trajectory.scene import Surroundings
from searoom.udfs.trajectory.threat import top_speed_m_s

_MAX_CONTACTS = 32
_MOST_PER_RUN = 20 * BLOCK
_EARLY_SHARE = 0.05
_TARGET = {"casualty_id": "varchar", "target_id": "varchar", "target_kind": "varchar"}


class Forcing(NamedTuple):
    """`spans` has the input, first_s and last_s of each record. The rows of a record may be only a part of it."""

    weather: Table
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
    *, casualties: Table, farms: Table, lines: Table, objects: Table, sea: Table, tugs: Table,
    weather: Table, currents: Table, cycles: Table, spans: Table, model: Record, path_count: int,
) -> Record:  # fmt: skip
    surroundings, forcing = Surroundings(farms, lines, objects), Forcing(weather, currents, cycles, spans)
    require_afloat("casualty", casualties["casualty_id"], casualties, surroundings, sea)
    ships = [take(casualties, row) for row in range(len(casualties["lon"]))]
    forecasts = [forecast(ship, surroundings, forcing, tugs, model, path_count) for ship in ships]
    return {
        "targets": joined([one.targets for one in forecasts]),
        "tugs": joined([one.tugs for one in forecasts]),
        "paths": joined(
            [path_table(ship["casualty_id"], one.paths, one.plane) for ship, one in zip(ships, forecasts, strict=True)]
        ),
        "notes": {"message": np.array(sorted({note for one in forecasts for note in one.notes}), object)},
    }


def forecast(
    ship: Record, surroundings: Surroundings, forcing: Forcing, tugs: Table, model: Record, path_count: int
) -> Forecast:
    rules = make_rules(model, model["hours"], max_contacts=_MAX_CONTACTS, keeps_events=True, follows_all=True)
    plane, start_m = Plane(float(ship["lon"]), float(ship["lat"])), np.zeros(1, complex)
    at_s, tides = step_times_s(ship["time_s"], rules.steps, model["step_s"]), Tides(forcing.cycles, model)
    weather, currents = (_during(record, at_s, model) for record in (forcing.weather, forcing.currents))
    flow_m_s = np.hypot(currents["u_east_m_s"], currents["v_north_m_s"]).max(initial=tides.top_speed_m_s)
    far_m = reach_m(rules, top_speed_m_s({name: np.array([ship[name]]) for name in HULL}, weather, model) + flow_m_s)

    networks = {"hindcast": _network("hindcast", weather, ship, plane, far_m, forcing.spans, at_s)}
    leeway, is_missing = leeway_field(networks["hindcast"], ship, at_s, model)
    _require_whole("hindcast", is_missing, ship, forcing.spans, at_s)
    notes, current_rows = [], np.zeros(1, np.int64)
    if "currents" in forcing.spans["input"]:
        networks["currents"] = _network("currents", currents, ship, plane, far_m, forcing.spans, at_s)
        current, is_missing = current_field(networks["currents"], at_s, model)
        _require_whole("currents", is_missing, ship, forcing.spans, at_s)
    else:
        current, current_rows, _ = tides.starts(0, tides.regions(plane, start_m, far_m), rules, model["tide_starts"])
        notes.append(
            "A tide table does not say what the tide is doing now, so the forecast spreads over all its phases."
            if len(tides.stations)
            else "The forecast has no current. Give `currents` where the current matters."
        )
    notes += [
        f"The nearest station with {name} for the drift of '{ship['casualty_id']}' is {km:.0f} km away."
        for name, network in networks.items()
        if (km := network.distances_m[0] / 1000) > model["far_station_km"]
    ]

    scene = surroundings.scene(plane, start_m, far_m, stray_m(rules), float(ship["draught_m"]))
    fields: tuple[Field, Field] = current, leeway
    runs = _runs(ship, plane, current_rows, model["count"], _MOST_PER_RUN, model["seed"])
    events = np.concatenate([simulate(runs[one : one + 1], rules, *fields, scene).events for one in range(len(runs))])
    paths = trace(_runs(ship, plane, current_rows, path_count, BLOCK, model["seed"]), rules, *fields, scene)
    arrivals = _Arrivals(ship["casualty_id"], events, runs["count"].sum(), rules.steps_per_hour, surroundings)
    winds_m_s = (weather_at(one, at_s[0], model["max_gap_s"])["wind_speed_m_s"] for one in networks["hindcast"].records)
    beaufort = beaufort_of(next(wind[0] for wind in winds_m_s if not np.isnan(wind[0])), model)
    return Forecast(
        targets=arrivals.by_hour(model["hours"]),
        tugs=arrivals.against_tugs(tugs, int(beaufort), _size_class(ship, model), plane),
        notes=notes,
        paths=Paths(paths.places_m[:path_count], paths.enters_farm[:path_count]),
        plane=plane,
    )


def _during(record: Table, at_s: Floats, model: Record) -> Table:
    times_s = record["time_s"]
    return take(record, (times_s >= at_s.min() - model["max_gap_s"]) & (times_s <= at_s.max() + model["max_gap_s"]))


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


def _size_class(ship: Record, model: Record) -> int:
    gross_tonnage = model["gt_per_box_m3"] * ship["length_m"] * ship["beam_m"] * ship["height_m"]
    return int(np.searchsorted(model["size_class_from_gt"], gross_tonnage, side="right"))


class _Arrivals:
    """The events by target. All the coast is one target, and so are the shoals of one name."""

    def __init__(self, casualty_id: str, events: Records, count: int, per_hour: int, around: Surroundings) -> None:
        names = [("farm", name) for name in around.farms["wind_farm_id"]]
        names += [("object", name) for name in (around.objects or {}).get("object_id", ())]
        names += zip(around.lines["kind"], around.lines["line_id"], strict=True)
        listed = {name for name in names if name[0] in ("farm", "shore")} | {names[one] for one in events["target"]}
        self._targets = sorted(listed)
        number = {name: place for place, name in enumerate(self._targets)}
        target = np.array([number.get(name, -1) for name in names], int)[events["target"]]
        self._events = [events[target == one] for one in range(len(self._targets))]
        self._casualty_id, self._count, self._per_hour = casualty_id, count, per_hour

    def _table(self, rows: list[tuple], *names: str) -> Table:
        columns = ("casualty_id", "target_kind", "target_id", *names)
        return dict(zip(columns, np.array(rows, object).reshape(-1, len(columns)).T, strict=True))

    def by_hour(self, hours: int) -> Table:
        rows = []
        for target, events in zip(self._targets, self._events, strict=True):
            times_h, weight = events["steps"] / self._per_hour, events["weight"]
            quantiles_h = _quantiles(times_h, weight, [_EARLY_SHARE, 0.5])
            for hour in range(1, hours + 1):
                mean, square = (np.sum(weight[times_h <= hour] ** power) / self._count for power in (1, 2))
                error = np.sqrt(max(square - mean**2, 0) / (self._count - 1))
                rows.append((self._casualty_id, *target, hour, mean, error, *quantiles_h))
        return self._table(rows, "hour", "probability", "standard_error", "earliest_h", "median_h")

    def against_tugs(self, tugs: Table, beaufort: int, size_class: int, plane: Plane) -> Table:
        rows = []
        for target, events in zip(self._targets, self._events, strict=True):
            weight, (lon, lat) = events["weight"], plane.to_lon_lat(events["x_m"], events["y_m"])
            for tug_id in sorted(set(tugs["tug_id"])) if weight.sum() else ():
                holds, median_h, share = False, np.nan, 0.0
                for row in np.flatnonzero((tugs["tug_id"] == tug_id) & (tugs["beaufort"] == beaufort)):
                    tug = take(tugs, row)
                    arrival_h = tug_arrival_h(tug, lon, lat)
                    holds = bool(can_hold(tug, size_class=size_class, is_off_route=False))
                    (median_h,) = _quantiles(arrival_h, weight, [0.5])
                    share = holds * np.average(arrival_h < events["steps"] / self._per_hour, weights=weight)
                rows.append((self._casualty_id, *target, tug_id, holds, median_h, share))
        return self._table(rows, "tug_id", "can_hold", "arrival_h", "in_time_share")


def _quantiles(values: Floats, weights: Floats, shares: list[float]) -> Floats:
    if not weights.sum():
        return np.full(len(shares), np.nan)
    return np.quantile(values, shares, weights=weights, method="inverted_cdf")
