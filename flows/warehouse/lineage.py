"""dbt's own pages on a run's models, as one file."""

import re
import shutil
import tempfile
from pathlib import Path

from searoom.flows.errors import InputError, SearoomError
from searoom.flows.run.output import Output
from searoom.flows.run.progress import Progress
from searoom.flows.run.single_files import holds_early, require_replaceable, write_with_receipt
from searoom.flows.warehouse.dbt_runner import memory_setting, run_dbt
from searoom.flows.warehouse.reading import open_warehouse, sql_text

# The browser then refuses whatever the page's scripts or styles might fetch.
_NO_NETWORK = (
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'unsafe-inline' 'unsafe-eval' data: blob:\">"
)
_BUILT_BY_HAND = shutil.ignore_patterns("warehouse.duckdb*", "target", "logs")


def write_lineage(output: Output, progress: Progress) -> Path:
    """From the project that the run itself used. dbt sees only an empty copy of the warehouse's tables."""
    page = output.folder / "docs.html"
    require_replaceable(page, holds_early(_NO_NETWORK), "Move or delete it.")
    progress.step("Describing the models")
    with tempfile.TemporaryDirectory(prefix="searoom-docs-") as scratch:
        project = Path(scratch) / "dbt" / "project"
        with open_warehouse(output) as warehouse:
            if not output.dbt.is_dir():
                raise InputError(f"{output.dbt} is missing. Delete {output.warehouse}, and type `searoom run STUDY`.")
            shutil.copytree(output.dbt, project.parent, ignore=_BUILT_BY_HAND, copy_function=shutil.copyfile)
            for folder in (project.parent, *project.parent.glob("**/")):
                folder.chmod(0o700)  # Those of a read-only output.
            asked = "select value::double from marts.assumptions where setting = 'run.memory_gb'"
            ((memory_gb,),) = warehouse.sql(asked).fetchall()
            warehouse.execute(f"attach {sql_text(project / output.warehouse.name)} as outline")
            warehouse.execute("copy from database warehouse to outline (schema)")
        # dbt's kept parse holds only for the memory that the run had.
        run_dbt(project, [["docs", "generate", "--static"]], progress, environment=memory_setting(memory_gb))
        html = (project / "target" / "static_index.html").read_text(encoding="utf-8")
    try:
        write_with_receipt(page, _self_contained(html))
        return page
    except OSError as error:
        raise SearoomError(f"{page} cannot be written: {error.strerror}.") from None


def _self_contained(html: str) -> str:
    """dbt's page asks for an icon that it lacks, and for its templates' placeholders as if they were addresses."""
    html = html.replace("${require('./assets/favicons/favicon.ico')}", "data:,")
    html = re.sub(r"\s(xlink:href=\\?\"\{\{ getIcon)", r" xlink:href=# ng-attr-\1", html)
    return html.replace("<head>", f"<head>{_NO_NETWORK}", 1)
