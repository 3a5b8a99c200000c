"""Run dbt on a staged project, and turn its failures into messages."""

import errno
import json
import logging
import os
import shutil
import subprocess
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

from searoom.flows.errors import InputError, SearoomError
from searoom.flows.run.fingerprints import fingerprint, folder_fingerprint
from searoom.flows.run.processes import ONE_BLAS_THREAD
from searoom.flows.run.progress import Progress
from searoom.flows.warehouse import dbt_process
from searoom.udfs.registry import INPUT_FAULT

_QUIET = ("--log-level", "none", "--log-level-file", "none", "--no-version-check")
# The user's own dbt settings are for other projects, and for building by hand.
_NOT_INHERITED = ("DBT_", "SEAROOM_LAKE", "SEAROOM_SCHEDULER")
_PARSES_KEPT = 12


def run_dbt(project: Path, arguments: Sequence[str], progress: Progress, environment: Mapping[str, str] = {}) -> None:
    """Raises InputError where a model refuses the study, and SearoomError where a model or a test fails."""
    parse = project / "target" / "partial_parse.msgpack"
    kept_parse = _kept_parse(project, environment)
    with suppress(OSError):
        parse.parent.mkdir(exist_ok=True)
        shutil.copyfile(kept_parse, parse)
    status, failures, other_output = _follow(project, [*arguments, *_QUIET], progress, environment)
    with suppress(OSError):
        _keep(parse, kept_parse)
    if status:
        raise _explain(failures, other_output, status)


def _follow(
    project: Path, arguments: list[str], progress: Progress, environment: Mapping[str, str]
) -> tuple[int, list[dict[str, str]], list[str]]:
    inherited = {key: value for key, value in os.environ.items() if not key.startswith(_NOT_INHERITED)}
    failures, other_output = [], []
    with subprocess.Popen(
        [sys.executable, "-P", "-m", dbt_process.__name__, *arguments],
        cwd=project,
        env={**ONE_BLAS_THREAD, **inherited, "DO_NOT_TRACK": "1", **environment},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as child:
        try:
            for line in child.stdout or ():
                if not line.startswith(dbt_process.MARK):
                    other_output.append(line)
                    continue
                message = json.loads(line.removeprefix(dbt_process.MARK))
                if "node" in message:
                    progress.step(f"Building {message['node']}", message["index"], message["total"])
                elif "note" in message:
                    progress.note(message["note"])
                elif "timed" in message:
                    logging.getLogger("searoom").debug("%6.2f s %s", message["seconds"], message["timed"])
                else:
                    failures.append(message)
            return child.wait(), failures, other_output
        finally:
            child.kill()


def _explain(failures: list[dict[str, str]], other_output: list[str], status: int) -> Exception:
    for failure in failures:
        _, mark, fault = failure["message"].partition(INPUT_FAULT)
        if mark:
            return InputError(fault.splitlines()[0].strip())
    told = [
        f"The data test {one['failed']} failed. {one['message']}"
        if one["status"] == "fail"
        else f"{one['failed']} failed: {one['message'].strip()}"
        for one in failures
    ]
    details = "\n".join(told) or f"dbt ended with status {status}.\n{''.join(other_output[:12])}"
    if "No space left" in details:
        return OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    if "Out of Memory" in details:
        details += "\nRaise memory_gb under [run]."
    return SearoomError(f"{details}\nThe last good run stays in place.")


def _kept_parse(project: Path, environment: Mapping[str, str]) -> Path:
    """Where dbt's parse of this very project is kept between runs, which spares each several seconds."""
    key = fingerprint(version("dbt-core"), folder_fingerprint(project.parent), environment.get("SEAROOM_MEMORY"))
    return user_cache_path("searoom") / f"{key}.msgpack"


def _keep(parse: Path, kept: Path) -> None:
    kept.parent.mkdir(parents=True, exist_ok=True)
    unfinished = kept.with_suffix(f".{os.getpid()}")
    shutil.copyfile(parse, unfinished)
    unfinished.replace(kept)
    for old in sorted(kept.parent.glob("*.*"), key=lambda path: path.stat().st_mtime)[:-_PARSES_KEPT]:
        old.unlink()
