"""Run mypy on the source, laid out as it installs. mypy does not follow setuptools' `package-dir`."""

import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PLANTED = "from searoom.udfs.units import METRES_PER_NM\n\nmile: str = METRES_PER_NM\n"


def main() -> int:
    folders = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["package-dir"]
    with tempfile.TemporaryDirectory() as tree:
        for package, folder in folders.items():
            litter = shutil.ignore_patterns("__pycache__", "target")
            shutil.copytree(ROOT / folder, Path(tree, *package.split(".")), ignore=litter)
        # A checker that read nothing would pass too, so it has one error to find.
        Path(tree, "searoom", "planted.py").write_text(PLANTED)
        options = ["--config-file", str(ROOT / "pyproject.toml"), "--cache-dir", str(ROOT / ".mypy_cache")]
        command = [sys.executable, "-m", "mypy", *options, "--no-error-summary", "searoom"]
        run = subprocess.run(command, cwd=tree, capture_output=True, text=True)
    findings = (run.stdout + run.stderr).splitlines()
    real = [line for line in findings if not line.startswith("searoom/planted.py")]
    print("\n".join(real) or "mypy found nothing in the source.")
    if len(real) == len(findings):
        print("mypy missed the planted error.")
    return int(bool(real) or len(real) == len(findings))


if __name__ == "__main__":
    sys.exit(main())
