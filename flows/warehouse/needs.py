"""What each model needs, as its dbt tags say: `needs_ais_or_traffic` is empty in a study that has neither.

A tag names inputs, or the features below. A model with several tags needs them all.
"""

import re
from collections.abc import Collection
from functools import cache
from pathlib import Path

from searoom import dbt_project
from searoom.flows.study.loader import Study

_PROJECT = Path(dbt_project.__path__[0])
_TAG = re.compile(r"\bneeds_\w+")


def features_of(study: Study) -> set[str]:
    """The inputs that any variant has, and what else in the study file calls for models of its own."""
    has = {
        "variants": len(study.variants) > 1,
        "closed_links": any(one.changes.detours for one in study.variants),
        "simulation": any(one.settings["trajectory"].enabled for one in study.variants),
    }
    return {name for one in study.variants for name in one.inputs} | {name for name in has if has[name]}


def alternatives(tag: str) -> list[str]:
    return tag.removeprefix("needs_").split("_or_")


@cache
def all_tags() -> list[str]:
    files = [_PROJECT / "dbt_project.yml", *_PROJECT.glob("models/**/*.yml")]
    return sorted({tag for path in files for tag in _TAG.findall(path.read_text(encoding="utf-8"))})


def unmet_needs(features: Collection[str]) -> list[str]:
    """The tags of the models that a study with these features leaves empty."""
    return [tag for tag in all_tags() if not set(alternatives(tag)) & set(features)]
