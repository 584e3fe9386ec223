"""Errors and warnings speak of keywords, and each outcome has its own kind."""

import pickle
import random
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import TABLE

import harness

IDS = {"id": ["A", "B", "C"]}
CLEAN = IDS | {"cost": [4, 5, 6], "benefit": [1, 2, 9]}


def refusal(projects, kind=harness.InputError, **keywords):
    with pytest.raises(kind) as caught:
        harness.solve(projects, **keywords)
    return caught.value


@pytest.mark.filterwarnings("ignore::harness.InputWarning")
@pytest.mark.parametrize(
    ("projects", "keywords", "added"),
    [
        (CLEAN, {}, {"budget": "50%"}),
        (CLEAN | {"risk": [3, 1, 2]}, {"budget": np.array([9, 10])}, {"objectives": ["benefit"]}),
        (CLEAN | {"requires": [None, None, "B"]}, {"budget": 10}, {"requires": ["requires"]}),
        (CLEAN | {"mandatory": [True, False, False]}, {"budget": 10}, {"include": ["mandatory"]}),
        (CLEAN | {"cost": [4, None, 6]}, {"budget": pd.Interval(9, 10)}, {"skip_incomplete": True}),
        (CLEAN | {"cost": ["1.234", "2.345", "3.456"]}, {"budget": 5}, {"decimal": "point"}),
        (
            CLEAN | {"id": ["A", 'B, "b"', "C"], "cost": [4, "dear", 6]},
            {"budget": 10, "exclude": "A"},
            {"exclude": ["A", 'B, "b"']},
        ),
        (
            pd.DataFrame(CLEAN).set_index("id").T,
            {"budget": 10},
            {"transpose": True},
        ),
    ],
)
def test_the_best_guess_runs_as_it_stands(projects, keywords, added):
    error = refusal(projects, **keywords)
    assert error.guess.items() >= added.items()
    assert "--" not in str(error).replace("-->", "")
    shown = eval(str(error).splitlines()[-1], {"harness": harness, "projects": projects})
    assert shown.to_dict() == harness.solve(projects, **error.guess).to_dict()
    assert shown.fund


def test_the_guess_for_a_file_names_the_file():
    Path("it's.csv").write_text("id,spending,price,benefit,risk\nA,4,1,1,2\nB,5,2,2,1\nC,6,4,9,3\n")
    error = refusal(Path("it's.csv"), budget=10, where={"id": ["A", "C"]})
    assert eval(str(error).splitlines()[-1], {"harness": harness}).fund == ["A", "C"]


def test_a_plain_fault_has_no_guess():
    error = refusal("missing.csv", budget=1)
    assert isinstance(error, ValueError) and isinstance(error, harness.Error)
    assert "missing.csv" in str(error)
    assert error.guess is None


def test_a_proven_conflict():
    error = refusal(CLEAN, harness.Infeasible, budget=10, include=["B", "C"])
    assert not isinstance(error, ValueError)
    assert "budget=11" in str(error)
    copy = pickle.loads(pickle.dumps(error))
    assert (copy.decision.status, copy.decision.fund, copy.decision.cost) == ("infeasible", [], None)
    assert copy.decision.to_dict()["conflict"]["resolving_budget"] == [11, 11]
    assert copy.decision.rows("fronts") == copy.decision.rows("limits") == []
    assert "No choice of projects keeps all the rules" in copy.decision._repr_html_()


def test_finding_nothing_is_no_proof():
    draw = random.Random(1).randint
    columns = {name: [draw(10**5, 10**6) for _ in range(60)] for name in ("cost", "benefit", "a", "b", "c")}
    # Every second project meets these limits, but little else does.
    limits = [f"{name}={sum(columns[name][::2])}" for name in "abc"]
    error = refusal(columns, harness.NotFound, budget="100%", objectives="benefit", limit=limits, effort=10, alpha=1)
    assert not isinstance(error, harness.Infeasible | ValueError)
    assert error.decision.status == "not_found"


def test_a_folder_that_cannot_be_written_is_named():
    Path("taken").write_text("")
    assert "taken" in str(refusal(TABLE, harness.Error, budget=1e5, out="taken/results"))


def test_each_warning_is_raised_once_at_the_callers_line():
    projects = CLEAN | {"status": ["open", "cancelled", "open"]}
    with pytest.warns(harness.InputWarning) as caught:
        decision = harness.solve(projects, budget=10)
    assert len(caught) == len(decision.warnings) == 1
    assert caught[0].filename == __file__
    assert "where='status!=cancelled' applies it" in str(caught[0].message)


def test_a_warning_that_is_an_error_comes_before_any_work():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        refusal(CLEAN | {"status": ["open", "cancelled", "open"]}, harness.InputWarning, budget=10, out="results")
    assert not Path("results").exists()


def test_a_message_names_keywords_and_leaves_the_users_text_alone():
    assert "write budget=(240000, 260000)\n" in str(refusal(CLEAN))
    assert str(refusal(CLEAN, budget=10, weights={"--cost": 1})).startswith("weights: `--cost`")
    projects = CLEAN | {"id": ["A", "--cost 3", "C"], "cost": [4, None, 6]}
    with pytest.warns(harness.InputWarning, match="--cost 3"):
        harness.solve(projects, budget=10, skip_incomplete=True)


def test_stored_warnings_speak_of_flags_whoever_asked():
    with pytest.warns(harness.InputWarning):
        decision = harness.solve(CLEAN | {"status": ["open", "cancelled", "open"]}, budget=10)
    assert "--where 'status!=cancelled' applies it" in decision.warnings[0]
