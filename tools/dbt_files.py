"""The files of the dbt project that follow from the inputs' records, the sections of settings and the hazards."""

import inspect
from typing import Any

import yaml

from searoom.flows.hazards import HAZARDS, hazards_of
from searoom.flows.inputs import INPUTS
from searoom.flows.inputs.record import ORIGIN, SET_ASIDE, Field, Input
from searoom.flows.needs import PREFIX
from searoom.flows.seeds import read_seed
from searoom.flows.study.sections import section_models

MARK = "Do not edit: `make docs` writes this"
_LAKE = "{{ env_var('SEAROOM_LAKE', '../../lake') }}"


def all_files() -> dict[str, str]:
    """Each file's text, by its path below `models`."""
    staged = [record for record in INPUTS.values() if record.staging != "by_hand"]
    return {
        "staging/_lake.yml": _yaml("flows/inputs", sources=[_lake_source()]),
        "staging/_inputs.yml": _yaml("flows/inputs", models=[_staging_entry(record) for record in staged]),
        **{f"staging/{record.domain}/stg_{record.name}.sql": _staging_sql(record) for record in staged},
        "staging/study/_settings.yml": _yaml("flows/settings and seeds/settings", sources=[_settings_source()]),
        "marts/hazards.md": _hazard_blocks(),
    }


def _yaml(origin: str, **content: Any) -> str:
    text = yaml.safe_dump(content, sort_keys=False, default_flow_style=None, allow_unicode=True, width=1000)
    return f"# {MARK} from {origin}.\n{text}"


def _source(name: str, description: str, files: str, tables: list[dict[str, Any]]) -> dict[str, Any]:
    config = {"meta": {"external_location": f"read_parquet('{_LAKE}/{files}')"}}
    return {"name": name, "description": description, "config": config, "tables": tables}


def _table(name: str, description: str, meanings: dict[str, str]) -> dict[str, Any]:
    columns = [{"name": column, "description": meaning} for column, meaning in meanings.items()]
    return {"name": name, "description": description, "columns": columns}


def _lake_source() -> dict[str, Any]:
    def meanings(columns: dict[str, Field]) -> dict[str, str]:
        return {name: column.meaning for name, column in (ORIGIN | columns).items()}

    tables = [_table(record.name, record.description, meanings(record.columns)) for record in INPUTS.values()]
    tables.append(_table("set_aside", "One row per row that a reader left out.", meanings(SET_ASIDE)))
    description = "The inputs as Parquet, a folder for each, in our names and units. Shapes are WKB in WGS84."
    return _source("lake", description, "{name}/*.parquet", tables)


def _staging_sql(record: Input) -> str:
    columns = ["uses.variant", "uses.file_position", *(f"given.{name}" for name in ORIGIN | record.columns)]
    lines = [
        f"{{# {MARK} from flows/inputs. #}}",
        *(["{{ config(materialized='ephemeral') }}", ""] if record.staging == "ephemeral" else []),
        "select",
        ",\n".join(f"    {column}" for column in columns),
        f"from {{{{ source('lake', '{record.name}') }}}} as given",
        "inner join {{ source('study', 'variant_files') }} as uses on given.file_id = uses.file_id",
    ]
    return "\n".join(lines) + "\n"


def _staging_entry(record: Input) -> dict[str, Any]:
    """An input with no key gets no test: a line recurs where it holds several points, or an archive several files."""
    entry: dict[str, Any] = {"name": f"stg_{record.name}", "description": f"One row per variant and {record.grain}."}
    entry["config"] = {"tags": [PREFIX + record.name]}
    if record.key:
        key = ["variant", *([] if record.id_column in record.key else ["file_id"]), *record.key]
        entry["data_tests"] = [{"sound": {"arguments": {"key": key}}}]
    else:
        entry["description"] += " It has no key."
    return entry


def _settings_source() -> dict[str, Any]:
    tables = []
    for section, model in section_models().items():
        meanings = {"variant": "The variant."}
        for row in read_seed(f"settings/{section}"):
            column, _, part = row["key"].partition(".")
            meaning = f"{part}: " * bool(part) + row["meaning"].removesuffix(".")
            meaning += "." if row["unit"] in ("", "-") else f" [{row['unit']}]."
            meanings[column] = f"{meanings.get(column, '')} {meaning}".strip()
        topic = inspect.getdoc(inspect.getmodule(model))
        tables.append(_table(f"settings_{section}", f"One row per variant, with its [{section}]. {topic}", meanings))
    return _source("study", "The sections of settings, with their defaults filled in.", "study/{name}.parquet", tables)


def _hazard_blocks() -> str:
    groups = {"hazard": list(HAZARDS)} | {f"{accident}_hazard": hazards_of(accident) for accident in HAZARDS.values()}
    blocks = [
        f"{{% docs {name} %}}{', '.join(rest)} or {last}.{{% enddocs %}}" for name, (*rest, last) in groups.items()
    ]
    return "\n\n".join([f"<!-- {MARK} from seeds/hazards.csv. -->", *blocks]) + "\n"
