import subprocess
import sys

from support.iwrap import PROJECT


def test_the_command_lists_omissions_and_exits_2_on_a_second_import(tmp_path):
    (tmp_path / "project.xml").write_text(PROJECT, "utf-8")
    command = [sys.executable, "-m", "searoom", "import-iwrap", "project.xml", "study"]
    first, second = (
        subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False) for _ in range(2)
    )
    assert (first.returncode, second.returncode) == (0, 2)
    assert "- Tugs" in first.stdout
    assert "nothing is overwritten" in " ".join(second.stderr.split())
