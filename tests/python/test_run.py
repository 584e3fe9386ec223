"""`harness.run`."""

import os
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import PROBLEM, STARTER, command

import harness

FAILING = """
runs: 1
alpha: 0.5
instances: {random: {generate: {projects: 5}, objectives: [o1, o2], budget: 40%}}
algorithms: {mine: {kind: command, command: ["false"]}}
"""


def published(folder):
    files = [file for file in Path(folder).rglob("*") if file.is_file() and ".runs" not in file.parts]
    return {file.relative_to(folder): file.read_bytes() for file in files}


def test_the_results_are_the_commands(capfd):
    keys = {"runs": np.int64(2), "alpha": (0.5, 1), "algorithms.grey.generations": 5, "name": "a: b"}
    results = harness.run(STARTER, out="-mine", set=keys, threads=1)
    assert capfd.readouterr() == ("", "")
    flags = ["--set=runs=2", "--set=alpha=[0.5, 1]", "--set=algorithms.grey.generations=5", "--set=name='a: b'"]
    printed = command("run", STARTER, "--out=theirs", *flags).stdout
    assert published(results) == published("theirs") != {}
    assert f"{results}\n" == printed.replace("theirs", "-mine")
    assert os.fspath(pickle.loads(pickle.dumps(results))) == os.path.abspath("-mine")


def test_the_default_folder_its_tables_and_resuming(capsys):
    # Neither is imported in place of the real one.
    for module in ("harness.py", "json.py"):
        Path(module).write_text("raise SystemExit(9)")
    results = harness.run(STARTER, set={"runs": 2})
    assert results.report.samefile("results/starter/report.html")
    pd.testing.assert_frame_equal(
        results.to_pandas()[["algorithm", "alpha", "points", "proven"]],
        pd.read_csv(results.folder / "summary.csv")[["algorithm", "alpha", "points", "proven"]],
    )
    for table in results.tables:
        assert results.to_polars(table).shape == pd.read_csv(results.folder / f"{table}.csv").shape
    assert harness.run(results, progress=True).folder == results.folder
    assert "0 runs to do" in capsys.readouterr().err


def test_ids_come_back_as_they_went_in():
    Path("t.csv").write_text("id,cost,gain\n007,1,1\n=1,2,3\n")
    Path("s.yaml").write_text(
        "instances: {'1': {projects: t.csv, budget: 3}}\nalpha: 1\nalgorithms: {e: {kind: exact}}"
    )
    rows = harness.run("s.yaml").rows("projects")
    assert [(row["instance"], row["id"], row["core_index"]) for row in rows] == [("1", "007", 1), ("1", "=1", 1)]


def test_warnings_become_python_warnings():
    Path("t.csv").write_text("id,cost,gain,status\nA,1,1,open\nB,2,3,cancelled\n")
    Path("s.yaml").write_text("instances: {t: {projects: t.csv, budget: 3}}\nalpha: 1\nalgorithms: {e: {kind: exact}}")
    with pytest.warns(harness.InputWarning, match=r't: `status`.*`where: \["status!=cancelled"\]`') as caught:
        harness.run("s.yaml")
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("scenario", "keywords", "message"),
    [
        ("missing.yaml", {}, "missing.yaml"),
        (PROBLEM, {}, "problem"),
        (STARTER, {"set": {"rums": 2}}, "did you mean `runs`"),
        (STARTER, {"set": ["runs=2"]}, "set: expected a dict"),
        (STARTER, {"threads": 0}, "threads: expected"),
    ],
)
def test_bad_input(scenario, keywords, message):
    with pytest.raises(harness.InputError, match=message):
        harness.run(scenario, **keywords)


def test_programs_need_leave_and_a_failed_run_is_an_error():
    Path("s.yaml").write_text(FAILING)
    for no in (False, "no"):
        with pytest.raises(harness.InputError, match="allow_commands=True"):
            harness.run("s.yaml", allow_commands=no)
    with pytest.raises(harness.Error, match="1 run failed") as caught:
        harness.run("s.yaml", allow_commands=True)
    assert type(caught.value) is harness.Error
