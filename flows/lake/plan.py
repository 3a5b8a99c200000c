"""Which files a study has, and which of them are the same as in the last run."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from os.path import relpath
from pathlib import Path

from searoom.flows.errors import InputError
from searoom.flows.readers.discovery import companions, find_files
from searoom.flows.readers.source import Source
from searoom.flows.run.fingerprints import content_fingerprint, fingerprint, reader_fingerprint
from searoom.flows.study.assessment import assessment_of
from searoom.flows.study.loader import Study
from searoom.flows.study.options import InputOptions
from searoom.udfs.parallel import map_on_cores

SETTLE_S = 1.0
"""A file that changed more recently is watched for this long, in case it is still being written."""


class InputChangingError(InputError):
    """A file changed while it was read. Unlike other faults in the input, this one may pass."""

    @classmethod
    def about(cls, label: str) -> "InputChangingError":
        return cls(
            f"{label} is still being written. Run again when it is complete, or have it written under "
            "another name and then renamed."
        )


@dataclass
class Plan:
    sources: dict[str, Source] = field(default_factory=dict)
    """By file id, which follows from the file's content and how it is read."""
    files: dict[str, dict[str, list[str]]] = field(default_factory=dict)
    """Variant → input → file ids."""
    stamps: dict[str, str] = field(default_factory=dict)
    """File id → what the file system said of the file when it was planned."""
    contents: dict[str, str] = field(default_factory=dict)
    """Stamp → fingerprint of the content, which spares the next run from opening the file."""

    @property
    def confirmed(self) -> dict[str, list[str]]:
        """File id → the tests of plausibility that the study confirms for it."""
        return {file_id: source.options.confirm for file_id, source in self.sources.items() if source.options.confirm}

    def input_fingerprint(self, name: str) -> str:
        return fingerprint([(variant, inputs[name]) for variant, inputs in self.files.items() if name in inputs])


def plan_sources(study: Study, known_contents: Mapping[str, str] | None = None) -> Plan:
    """Find every file of every variant. Raises InputError where one is missing."""
    plan = Plan(contents=dict(known_contents or {}))
    found: dict[str, list[str]] = {}
    for variant in assessment_of(study).variants:
        plan.files[variant.name] = {}
        for name, entries in variant.inputs.items():
            key = fingerprint(name, [options.model_dump() for options in entries])
            if key not in found:
                # A file that two patterns match is read once.
                ids = (file_id for options in entries for file_id in _add_files(plan, study, name, options))
                found[key] = list(dict.fromkeys(ids))
            plan.files[variant.name][name] = found[key]
    plan.contents = {stamp: plan.contents[stamp] for stamp in plan.stamps.values()}
    return plan


def file_stamp(path: Path) -> str:
    # The time of the last change of status catches a correction that keeps its size and its date.
    stats = [part.stat() for part in _parts(path)]
    return fingerprint(str(path), [(stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns) for stat in stats])


def _parts(path: Path) -> list[Path]:
    return [path, *companions(path)]


def _add_files(plan: Plan, study: Study, name: str, options: InputOptions) -> list[str]:
    try:
        paths = find_files(options.path, study.folder)
    except InputError as error:
        raise InputError(f"{study.file}, inputs.{name}: {error}") from None
    # AIS is clipped only after it is joined into tracks, so a new area needs no new reading.
    area = None if name == "ais" else study.area
    how = options.model_dump(exclude={"path", "confirm"})
    memory_mb = round(study.base.settings["run"].memory_gb * 1000)
    ids, labels = [], [_label(path, study.folder) for path in paths]
    for path, label, stamp in zip(paths, labels, _note_contents(plan, paths, labels), strict=True):
        file_id = fingerprint(name, label, how, area, plan.contents[stamp], reader_fingerprint())
        # What one entry confirms of a file holds for each variant that reads the file.
        earlier = plan.sources[file_id].options.confirm if file_id in plan.sources else []
        merged = options.model_copy(update={"confirm": sorted({*earlier, *options.confirm})})
        plan.sources[file_id] = Source(name, path, label, file_id, merged, area, memory_mb)
        plan.stamps[file_id] = stamp
        ids.append(file_id)
    return ids


def _note_contents(plan: Plan, paths: list[Path], labels: list[str]) -> list[str]:
    """Returns each file's stamp. Hashing a long feed is worth all cores."""

    def note(path: Path, label: str) -> str:
        try:
            stamp = _settled_stamp(path, label)
            if stamp not in plan.contents:
                plan.contents[stamp] = content_fingerprint(*_parts(path))
        except OSError as error:
            raise InputError(f"{label} cannot be opened: {error.strerror}. Check its permissions.") from None
        return stamp

    return map_on_cores(lambda file: note(*file), zip(paths, labels, strict=True))


def _label(path: Path, study_folder: Path) -> str:
    try:
        return Path(relpath(path, study_folder)).as_posix()
    except ValueError:  # On Windows no relative path leads to another drive.
        return path.as_posix()


def _settled_stamp(path: Path, label: str) -> str:
    stamp = file_stamp(path)
    age_s = time.time() - path.stat().st_mtime
    if 0 <= age_s < SETTLE_S:
        time.sleep(SETTLE_S - age_s)
        if file_stamp(path) != stamp:
            raise InputChangingError.about(label)
    return stamp
