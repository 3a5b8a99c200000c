"""The study file as tables, so that dbt gets its text as data and never as SQL or Jinja."""

import struct
import types
import typing
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict
from typing import Any

import pyarrow as pa
from pydantic import BaseModel

from searoom.flows.inputs import SHIP_TYPES
from searoom.flows.lake.plan import Plan
from searoom.flows.needs import features_of, mart_contents
from searoom.flows.run.fingerprints import fingerprint
from searoom.flows.study import sections
from searoom.flows.study.assessment import Comparison, assessment_of
from searoom.flows.study.loader import Study, Variant
from searoom.flows.study.own_seeds import own_seed_files
from searoom.flows.study.variants import TrafficFactors

_ARROW_TYPES = {float: pa.float64(), int: pa.int64(), str: pa.string(), bool: pa.bool_(), bytes: pa.binary()}

# What each stage of heavy work depends on: its inputs, and its settings or whole sections of them.
_OWNER_KEYS = {
    "weather_variant": (("hindcast", "wind_rose", "currents", "tide"), ("metocean",)),
    "tracks_variant": (("ais", "ships"), ("ais",)),
    "links_variant": (("ais", "ships", "links"), ("ais", "routes", "collision.waypoint_tolerance_m")),
}


def make_table(rows: Iterable[dict[str, Any]], **columns: Any) -> pa.Table:
    """Rows as an Arrow table, with the columns' types given as Python types."""
    return pa.Table.from_pylist(list(rows), pa.schema({name: _arrow_type(kind) for name, kind in columns.items()}))


def study_tables(study: Study, plan: Plan) -> dict[str, pa.Table]:
    west, south, east, north = study.area or (None,) * 4
    assessment = assessment_of(study)
    variants = assessment.variants
    return {
        "area": make_table(
            [{"west": west, "south": south, "east": east, "north": north}],
            west=float, south=float, east=float, north=float,
        ),
        "variants": make_table(
            _variants(variants, plan),
            variant=str, position=int, weather_variant=str, tracks_variant=str, links_variant=str
        ),
        "variant_notes": make_table(
            ({"variant": one.name, **one.changes.model_dump()} for one in variants),
            variant=str, description=str, cost_per_year=float,
        ),
        "farm_choices": make_table(
            ({"variant": one.name, **one.changes.model_dump()} for one in variants),
            variant=str, farms=list[str], without_farms=list[str],
        ),
        "planned_farms": planned_farms_table(variants),
        "comparisons": comparisons_table(assessment.comparisons),
        "traffic_factors": make_table(
            (row for one in variants for row in traffic_factors(one)),
            variant=str, ship_type=str, link_id=str, factor=float,
        ),
        "link_moves": make_table(
            (
                {"variant": one.name, "link_id": link_id, **move.model_dump()}
                for one in variants for link_id, move in one.changes.move_links.items()
            ),
            variant=str, link_id=str, from_lon=float, from_lat=float, to_lon=float, to_lat=float,
            starboard_m=float,
        ),
        "link_closures": make_table(
            (
                {"variant": one.name, "link_id": link_id, "via": via}
                for one in variants for link_id, via in one.changes.detours.items()
            ),
            variant=str, link_id=str, via=list[str],
        ),
        "variant_barriers": make_table(
            (row for one in variants for row in _barriers(one)),
            variant=str, barrier_id=str, stop_share=float, geometry=bytes,
        ),
        "assumptions": make_table(
            [*(row for one in study.variants for row in _assumptions(study, one)), *_own_seeds(study)],
            variant=str, setting=str, value=str, unit=str, meaning=str, source=str, is_default=bool,
        ),
        "contents": make_table(
            map(asdict, mart_contents(features_of(study.base))), mart=str, is_possible=bool, needs=str
        ),
        **{
            f"settings_{name}": _settings(name, {one.name: one.settings[name] for one in variants})
            for name in sections.section_models()
        },
    }  # fmt: skip


def planned_farms_table(variants: Iterable[Variant]) -> pa.Table:
    rows = (
        {"variant": one.name, **farm.model_dump(), "replaces_turbines": one.replaces_turbines}
        for one in variants
        for farm in one.planned_farms
    )
    layout = dict.fromkeys(("spacing_m", "diameter_m", "rows_deg"), float)
    return make_table(rows, variant=str, wind_farm_id=str, **layout, replaces_turbines=bool)


def comparisons_table(comparisons: Iterable[Comparison]) -> pa.Table:
    return make_table(map(asdict, comparisons), **typing.get_type_hints(Comparison))


def traffic_factors(variant: Variant) -> Iterator[dict[str, Any]]:
    """A variant's factors. A row with neither a ship type nor a link holds for all traffic."""
    given = variant.changes.traffic_factor
    if isinstance(given, float | int):
        yield {"variant": variant.name, "factor": given}
        return
    if not isinstance(given, TrafficFactors):
        given = TrafficFactors(
            ship_type={key: factor for key, factor in given.items() if key in SHIP_TYPES},
            link={key: factor for key, factor in given.items() if key not in SHIP_TYPES},
        )
    for column, factors in (("ship_type", given.ship_type), ("link_id", given.link)):
        yield from ({"variant": variant.name, column: key, "factor": factor} for key, factor in factors.items())


def _variants(variants: Iterable[Variant], plan: Plan) -> Iterator[dict[str, Any]]:
    owners: dict[str, str] = {}
    for position, variant in enumerate(variants):
        row: dict[str, Any] = {"variant": variant.name, "position": position}
        for stage, (inputs, names) in _OWNER_KEYS.items():
            files = [plan.files[variant.name].get(name) for name in inputs]
            work = fingerprint(stage, files, [_setting(variant, name) for name in names])
            row[stage] = owners.setdefault(work, variant.name)
        yield row


def _setting(variant: Variant, name: str) -> Any:
    section, _, key = name.partition(".")
    return getattr(variant.settings[section], key) if key else variant.settings.get(section)


def _barriers(variant: Variant) -> Iterator[dict[str, Any]]:
    for number, barrier in enumerate(variant.changes.barriers, start=1):
        ordinates = [ordinate for point in barrier.line for ordinate in point]
        wkb_line = struct.pack(f"<BII{len(ordinates)}d", 1, 2, len(barrier.line), *ordinates)
        yield {
            "variant": variant.name,
            "barrier_id": f"{variant.name} {number}",
            "stop_share": barrier.stop_share,
            "geometry": wkb_line,
        }


def _assumptions(study: Study, variant: Variant) -> Iterator[dict[str, Any]]:
    """All settings of the base case, and those of a variant that differ from it."""
    for section, values in variant.settings.items():
        origin = study.file.name
        base = list(
            sections.assumptions(section, study.base.settings[section], study.base.given.get(section, {}), origin)
        )
        for row in sections.assumptions(section, values, variant.given.get(section, {}), origin):
            if variant is study.base or row not in base:
                yield {"variant": variant.name, **asdict(row)}


def _own_seeds(study: Study) -> Iterator[dict[str, Any]]:
    for path in own_seed_files(study.folder):
        meaning = "The study's own table replaces the built-in seed."
        row = sections.Assumption(f"seeds.{path.stem.lower()}", path.name, "-", meaning, f"seeds/{path.name}", False)
        yield {"variant": study.base.name, **asdict(row)}


def default_settings(section: str, variants: Iterable[str]) -> pa.Table:
    defaults = sections.section_models()[section](**sections.with_defaults(section, {}))
    return _settings(section, dict.fromkeys(variants, defaults))


def _settings(section: str, by_variant: Mapping[str, BaseModel]) -> pa.Table:
    rows = ({"variant": variant, **values.model_dump()} for variant, values in by_variant.items())
    fields = sections.section_models()[section].model_fields
    return make_table(rows, variant=str, **{key: field.annotation for key, field in fields.items()})


def _arrow_type(kind: Any) -> pa.DataType:
    origin, members = typing.get_origin(kind), typing.get_args(kind)
    if origin in (typing.Annotated, typing.Union, types.UnionType):
        return _arrow_type(members[0])
    if origin is typing.Literal:
        return _arrow_type(type(members[0]))
    if origin in (list, tuple):
        return pa.list_(_arrow_type(members[0]))
    if origin is dict:
        return pa.map_(pa.string(), _arrow_type(members[1]))
    if issubclass(kind, BaseModel):
        return pa.struct({key: _arrow_type(field.annotation) for key, field in kind.model_fields.items()})
    return _ARROW_TYPES[kind]
