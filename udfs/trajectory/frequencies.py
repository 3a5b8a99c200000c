"""The chance that an engine failure ends at a farm or an object. SQL multiplies it by the failures a year.

Repair, anchor and tugs are weighed here, and not in SQL, as there may be tens of millions of hits to weigh.
"""

from typing import Annotated

import numpy as np
import shapely
from numpy.typing import NDArray

from searoom.udfs.drifting.anchor import anchor_failure, has_depth_limit, max_anchoring_depth_m
from searoom.udfs.drifting.repair import still_broken
from searoom.udfs.drifting.tugs import holding_table, tug_arrival_h
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.declarations import DeclaredColumns, columns
from searoom.udfs.runtime.tables import joined, take
from searoom.udfs.runtime.types import Floats, Ints, Record, Table
from searoom.udfs.trajectory.failures import Sources
from searoom.udfs.trajectory.hits import METHODS, Hits, drift_failures
from searoom.udfs.trajectory.model import DriftModel, Model
from searoom.udfs.trajectory.scenario_forcing import Tides
from searoom.udfs.trajectory.surroundings import Surroundings
from searoom.udfs.trajectory.tables import TUGS, WEATHER_COLUMNS, Cycles, Farms, Lines, Objects, Scenarios

Rose = Annotated[Table, columns(f"station_id:text beaufort lon lat sector_width_deg probability {WEATHER_COLUMNS}")]
Variants = Annotated[Table, columns("variant:text drift:record")]
"""The variants that share the drifts, each with its whole [drift]."""
Sailed = Annotated[Table, columns("source_key")]
"""The sources that those variants have."""
VariantTugs = Annotated[Table, DeclaredColumns((("variant", "text"), *TUGS.kinds))]

_KEYS = {"variant": "varchar", "source_key": "bigint"}
_CHANCE = {"chance": "double", "chance_variance": "double"}


@table_udf(
    objects={**_KEYS, "object_id": "varchar", **_CHANCE},
    farms={**_KEYS, "wind_farm_id": "varchar", "method": "varchar", "event": "varchar", **_CHANCE},
)
def simulate_contacts(
    *, sources: Sources, sailed: Sailed, farms: Farms, objects: Objects, lines: Lines,
    scenarios: Scenarios, rose: Rose, cycles: Cycles, model: Model, variants: Variants, tugs: VariantTugs,
) -> Record:  # fmt: skip
    """By variant and source: the chance [-] that a failure ends at each object, and at or in each farm.

    chance = Σ over the hits of share · P(still broken at t) · P(anchor fails) · (no tug is there by t)

    These are the factors of MARIN, SAMSON, chapter 6, with a simulated hit after t hours adrift in place of its
    danger part. The failures are drifted once, and their hits weighed for each variant. Zeros are left out.
    """
    drift_model, surroundings = DriftModel.from_sql(model), Surroundings(farms, lines, objects)
    is_sailed = np.isin(sources["source_key"], sailed["source_key"])
    hits = drift_failures(sources, is_sailed, surroundings, scenarios, rose, Tides(cycles, drift_model), drift_model)

    ships = {name: sources[name][hits.source] for name in ("size_class", "is_off_route", "draught_m")}
    shallowest_m = _shallowest_m(hits, lines) if any(map(has_depth_limit, variants["drift"])) else -np.inf
    sums = {"objects": _by_object(hits, sources, surroundings), "farms": _by_farm(hits, sources, surroundings)}
    results = []
    for variant, settings in zip(variants["variant"], variants["drift"], strict=True):
        chance = (
            hits.share
            * still_broken(hits.adrift_h, settings=settings, constants=drift_model.constants("samson_constants"))
            * _anchor_fails(hits, ships, shallowest_m, settings, drift_model)
            * _is_before_tugs(hits, ships, take(tugs, tugs["variant"] == variant), surroundings)
        )
        results.append({name: one.table(variant, chance) for name, one in sums.items()})
    return {name: joined([result[name] for result in results]) for name in sums}


def _shallowest_m(hits: Hits, lines: Table) -> Floats:
    """The least depth known on the straight line from each failure to its hit."""
    shoals = take(lines, lines["kind"] == "shoal")
    lon = np.unwrap(np.column_stack([hits.failure_lon, hits.hit_lon]), period=360)
    drifts = shapely.linestrings(np.stack([lon, np.column_stack([hits.failure_lat, hits.hit_lat])], axis=-1))
    shoal, drift = shapely.STRtree(drifts).query(shapely.from_wkb(shoals["geometry"]), predicate="intersects")
    depth_m = np.full(len(drifts), np.inf)
    np.minimum.at(depth_m, drift, shoals["depth_m"][shoal])
    return depth_m


def _anchor_fails(
    hits: Hits, ships: Table, shallowest_m: Floats | float, settings: Record, model: DriftModel
) -> Floats:
    in_shallow_water = anchor_failure(
        beaufort=hits.beaufort,
        size_class=ships["size_class"],
        drift_speed_kn=hits.drift_speed_kn,
        settings=settings,
        beaufort_scale=model.seeds["beaufort"],
        size_classes=model.seeds["size_classes"],
    )
    return np.where(shallowest_m > max_anchoring_depth_m(ships["draught_m"], settings), 1.0, in_shallow_water)


def _is_before_tugs(hits: Hits, ships: Table, tugs: Table, surroundings: Surroundings) -> NDArray[np.bool_]:
    """Whether the ship reaches its target before every tug that could hold it. A tug runs to the target's centre."""
    lon, lat = (np.append(surroundings.farms[axis], surroundings.objects[axis]) for axis in ("lon", "lat"))
    holds = holding_table(tugs, ships["size_class"].max(initial=0))
    force_count = max(hits.beaufort.max(initial=0), tugs["beaufort"].max(initial=0)) + 1
    first_h = np.full((force_count, *holds.shape[:2], len(lon)), np.inf)
    for row, force in enumerate(tugs["beaufort"]):
        arrival_h = np.where(holds[..., row, None], tug_arrival_h(take(tugs, row), lon, lat), np.inf)
        first_h[force] = np.minimum(first_h[force], arrival_h)
    is_off_route = ships["is_off_route"].astype(np.int64)
    return hits.adrift_h <= first_h[hits.beaufort, is_off_route, ships["size_class"], hits.target]


class _Sums:
    """Sums the chances of some hits by group. A sum's variance is that of the squares of what each failure adds."""

    def __init__(self, hits: Hits, rows: Ints, **keys: tuple[Ints, NDArray]) -> None:
        """Each key has a number for every hit, and the names that those numbers stand for."""
        numbers = [number[rows] for number, _ in keys.values()]
        code = np.ravel_multi_index(numbers, [max(len(names), 1) for _, names in keys.values()])
        _, first, group = np.unique(code, return_index=True, return_inverse=True)
        self._keys = {key: names[number[rows[first]]] for key, (number, names) in keys.items()}
        # A failure's key is a hash, so adding the group gives one for the failure within the group.
        _, first, self._failure = np.unique(hits.failure_key[rows] + group, return_index=True, return_inverse=True)
        self._rows, self._group = rows, group[first]

    def table(self, variant: str, chance: Floats) -> Table:
        by_failure = np.bincount(self._failure, chance[self._rows])
        sums, squares = (np.bincount(self._group, by_failure**power) for power in (1, 2))
        found = take({**self._keys, "chance": sums, "chance_variance": squares}, sums > 0)
        return {"variant": np.full(len(found["chance"]), variant, object), **found}


def _by_object(hits: Hits, sources: Table, surroundings: Surroundings) -> _Sums:
    object_no = hits.target - len(surroundings.outlines)
    return _Sums(
        hits,
        np.flatnonzero((object_no >= 0) & (hits.method == METHODS.index("trajectories"))),
        source_key=(hits.source, sources["source_key"]),
        object_id=(object_no, surroundings.objects["object_id"]),
    )


def _by_farm(hits: Hits, sources: Table, surroundings: Surroundings) -> _Sums:
    farm, is_contact = surroundings.farm_of_target()[hits.target], hits.target >= len(surroundings.outlines)
    return _Sums(
        hits,
        np.flatnonzero(farm >= 0),
        source_key=(hits.source, sources["source_key"]),
        wind_farm_id=(farm, surroundings.farms["wind_farm_id"]),
        method=(hits.method, np.array(METHODS, object)),
        event=(is_contact.astype(np.int64), np.array(["entry", "contact"], object)),
    )
