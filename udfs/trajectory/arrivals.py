"""When the simulated ships of one casualty reach each target, and whether a tug is there before them."""

import numpy as np

from searoom.udfs.drifting.tugs import can_hold, tug_arrival_h
from searoom.udfs.geo.geodesy import Plane
from searoom.udfs.runtime.records import Records
from searoom.udfs.runtime.tables import take
from searoom.udfs.runtime.types import Floats, Table
from searoom.udfs.trajectory.surroundings import Surroundings

_EARLY_SHARE = 0.05


class Arrivals:
    """The events by target. All the coast is one target, and so are the shoals of one name."""

    def __init__(self, casualty_id: str, events: Records, count: int, per_hour: int, around: Surroundings) -> None:
        names = [("farm", name) for name in around.farms["wind_farm_id"]]
        names += [("object", name) for name in around.objects["object_id"]]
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
        """The rows of the mart casualty_forecast."""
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
        """The rows of the mart casualty_tugs."""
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
