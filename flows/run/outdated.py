"""Tell a command's user that the run which it reads is no longer that of the study."""

import logging
from pathlib import Path

from searoom.flows.errors import SearoomError
from searoom.flows.run.fingerprints import code_fingerprint
from searoom.flows.run.output import Output
from searoom.flows.study.loader import STUDY_FILE

_REMEDY = "Type `searoom run STUDY` first."


def warn_if_outdated(study: str | Path, output: Output) -> None:
    """To the logger `searoom`. A run that has been passed on without its study gets no warning."""
    if reason := _why_outdated(Path(study).expanduser().absolute(), output):
        logging.getLogger("searoom").warning("Warning: %s", reason)


def _why_outdated(study: Path, output: Output) -> str | None:
    from searoom.flows.stages import plan_run

    last = output.read_manifest()
    if not (last.run_id and (study.is_file() or (study / STUDY_FILE).is_file())):
        return None
    if last.code != code_fingerprint():
        return f"Another version of Searoom made the run {last.run_id}, and this one may give other figures. {_REMEDY}"
    try:
        is_changed = plan_run(study, output).manifest.nodes != last.nodes
    except (SearoomError, OSError) as error:
        return f"These figures are of the run {last.run_id}, which could not be compared with the study: {error}"
    return (
        f"The study has changed since the run {last.run_id}, whose figures these are. {_REMEDY}" if is_changed else None
    )
