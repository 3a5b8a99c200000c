from support.small_study import searoom_command


def test_a_second_demo_changes_no_file(example_run):
    folder = example_run.output.parent

    def stamps():
        published = (path for path in folder.rglob("*") if path.is_file() and ".searoom" not in path.parts)
        return {path: path.stat().st_mtime_ns for path in published}

    before = stamps()
    done = searoom_command("demo", folder)
    assert done.returncode == 0, done.stderr
    for words in ("MADE UP", "Petrel Bank", "Nothing has changed", str(example_run.report)):
        assert words in done.stdout
    assert "stale" not in done.stdout
    assert stamps() == before


def test_the_made_up_register_is_still_in_step_with_the_made_up_traffic(example_run):
    kinds = example_run.sql("from marts.incident_calibration")
    assert len(kinds) == 3 and kinds.observed.sum() >= 10
    assert ((kinds.factor_low < 1) & (kinds.factor_high > 1)).all()


def test_the_demo_refuses_a_folder_that_holds_something_else(tmp_path):
    (tmp_path / "searoom-demo").mkdir()
    (tmp_path / "searoom-demo" / "notes.txt").write_text("mine")
    done = searoom_command("demo", cwd=tmp_path)
    assert done.returncode == 2 and "notes.txt" in done.stderr
    assert [path.name for path in (tmp_path / "searoom-demo").iterdir()] == ["notes.txt"]
