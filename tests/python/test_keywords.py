"""Keywords give the answer that flags give."""

import datetime
import inspect
import json
import re
import shlex
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import CHECKOUT, PROBLEM, TABLE, command, commands_answer

import harness


def flags_of(subcommand):
    flags = re.findall(r"^ {2,6}(?:-\w, )?--([a-z-]+)", command(subcommand, "--help").stdout, re.MULTILINE)
    return {flag.replace("-", "_") for flag in flags} - {"help"}


def keywords_of(function):
    return set(list(inspect.signature(function).parameters)[1:])


def test_each_flag_is_a_keyword():
    assert keywords_of(harness.solve) == flags_of("solve") - {"json"}
    # Shards are for the command, which can merge them.
    assert keywords_of(harness.run) - {"progress"} == flags_of("run") - {"shard"}


@pytest.mark.parametrize("function", [harness.solve, harness.run])
def test_each_parameter_is_described(function):
    for parameter in inspect.signature(function).parameters:
        assert f"\n    {parameter}: " in inspect.getdoc(function)


CASES = [
    ({"budget": (240_000, 260_000)}, "--budget 240000..260000"),
    ({"budget": "240k..260k", "alpha": 0.75, "threads": 1}, "--budget 240k..260k --alpha 0.75"),
    ({"budget": np.array([2.4e5, 2.6e5]), "alpha": np.array([0.5, 1])}, "--budget 240k..260k --alpha 0.5,1"),
    ({"budget": pd.Interval(240_000, 260_000), "chance": np.float32(0.9)}, "--budget 240k..260k --chance 90%"),
    ({"budget": Decimal("250000.5"), "examine": np.int64(3)}, "--budget 250000.5 --examine 3"),
    (
        {"budget": "40%", "effort": 4e9, "rank": "value", "scale": "none"},
        "--budget 40% --effort 4e9 --rank value --scale none",
    ),
    ({"time_limit": datetime.timedelta(minutes=5)}, "--time-limit 300"),
    ({"objectives": ["people"]}, "--objectives people"),
    ({"objectives": {"people": "max", "cost": "min"}}, "--objectives people,cost:min"),
    ({"objectives": ("people", "count:min")}, "--objectives people,count:min"),
    ({"minimize": ["co2_saved"]}, "--minimize co2_saved"),
    ({"ignore": {"people"}}, "--ignore people"),
    ({"weights": {"people": 0.7, "co2_saved": 0.3}}, "--weights people=0.7,co2_saved=0.3"),
    ({"weights": pd.Series({"people": 1, "co2_saved": 3})}, "--weights people=1,co2_saved=3"),
    ({"weights": {"people": (0.2, 0.5), "co2_saved": (0.5, 0.8)}}, "--weights people=0.2..0.5,co2_saved=0.5..0.8"),
    ({"prefer": "people>=co2_saved", "gamma": 1, "alpha": 1}, "--prefer 'people>=co2_saved' --gamma 1 --alpha 1"),
    ({"budgets": (200_000, (290_000, 310_000), "50%")}, "--budgets 200k,290k..310k,50%"),
    ({"why": "P8", "proposal": ["P1", "P7"]}, "--why P8 --proposal P1,P7"),
    ({"include": (id for id in ["P1", "P2"]), "exclude": "P3,P10"}, "--include P1,P2 --exclude P3,P10"),
    ({"include": pd.Series(["P1"]), "exclude": []}, "--include P1"),
    ({"limit": ["count<=9", "cost per area<=40%"]}, "--limit 'count<=9' --limit 'cost per area<=40%'"),
    ({"units": {"cost": "euros"}, "input_format": "table"}, "--units cost=euros --input-format table"),
    ({"one_per": "area"}, "--one-per area"),
    ({"where": {"area": ["green", "transport"]}}, "--where area=green,transport"),
    ({"where": ["people>=500", "area!=green"]}, "--where 'people>=500' --where 'area!=green'"),
    (
        {"column": {"gain": "people + 20*co2_saved"}, "objectives": "gain"},
        "--column 'gain=people + 20*co2_saved' --objectives gain",
    ),
    ({"cost": "cost_hi", "widen": 0.07, "objectives": "people"}, "--cost cost_hi --widen 7% --objectives people"),
    ({"id": "name", "name": "area", "header_row": 1}, "--id name --name area --header-row 1"),
    ({"skip_incomplete": np.True_, "skip_hidden": False, "encoding": "utf-8"}, "--skip-incomplete --encoding utf-8"),
]


@pytest.mark.parametrize(("keywords", "flags"), CASES, ids=[flags for _, flags in CASES])
def test_the_answer_is_the_commands(keywords, flags):
    flags = flags if "budget" in keywords else f"--budget 250000 {flags}"
    decision = harness.solve(TABLE, **{"budget": 250_000} | keywords)
    assert decision.to_dict() == commands_answer(TABLE, *shlex.split(flags))


STAFFED = "id,cost,benefit,staff\nA,6,40,1..3\nB,4,30,1..3\nC,5,25,1\n7,5,20,1\n"


@pytest.mark.parametrize(
    ("keywords", "fund"),
    [
        ({"limit": {"sum": "staff", "max": 4, "alpha": 0.5}}, ["A", "B"]),
        ({"limit": ["count<=2", {"sum": "staff", "max": (4, 5), "alpha": 1}]}, ["B", "C"]),
        ({"interaction": {"projects": ["C", 7], "add": {"benefit": (29, 31)}}}, ["C", "7"]),
        ({"interaction": [{"projects": ("A", "B", "C"), "funded": (2, 3), "forbid": True}]}, ["B", "7"]),
        ({"requires": {"B": 7}}, ["B", "7"]),
    ],
    ids=str,
)
def test_a_dict_states_what_a_problem_file_can(keywords, fund):
    Path("t.csv").write_text(STAFFED)
    keys = {"budget": 10, "objectives": "benefit"} | keywords
    Path("p.json").write_text(json.dumps({"projects": "t.csv"} | keys))
    decision = harness.solve("t.csv", **keys)
    assert decision.fund == fund
    assert decision.to_dict() == commands_answer("p.json")


def test_options_and_shares():
    # With 10: the large bridge and half of the path give 9 + 2. The small bridge and the whole path give 4 + 4.
    projects = {"id": ["B1", "B2", "P"], "site": ["bridge", "bridge", None], "cost": [4, 8, 4], "benefit": [4, 9, 4]}
    question = {"budget": 10, "objectives": "benefit", "options": "site", "step": 0.25}
    decision = harness.solve(projects | {"least": [None, None, 0.25]}, **question, partial="least")
    expected = [{"id": "B2", "project": "bridge", "share": 1}, {"id": "P", "project": "P", "share": 0.5}]
    assert decision.rows("plan") == expected
    assert [entry["share"] for entry in decision.plan] == [1, 0.5]
    assert decision.to_pandas()["id"].tolist() == ["bridge", "P"]
    # From 75%, the best is three quarters of the large bridge and the whole path: 6.75 + 4.
    assert harness.solve(projects, **question, partial=0.75).totals == {"benefit": (10.75, 10.75)}


def test_a_problem_file_and_a_workbook_are_read():
    assert harness.solve(str(PROBLEM)).to_dict() == commands_answer(PROBLEM)
    workbook = CHECKOUT / "examples/projects.xlsx"
    decision = harness.solve(workbook, budget=250_000, sheet="projects")
    assert decision.to_dict() == commands_answer(workbook, "--budget", "250000", "--sheet", "projects")


def test_files_are_written_only_on_request():
    harness.solve(PROBLEM).to_html()
    assert list(Path().iterdir()) == []
    harness.solve(PROBLEM, out=Path("-mine"))
    commands_answer(PROBLEM)
    for file in ("decision.json", "report.html", "fronts.csv"):
        assert Path("-mine", file).read_bytes() == Path("by-command", file).read_bytes()


def test_a_tilde_is_the_home_folder(monkeypatch):
    monkeypatch.setenv("HOME", str(PROBLEM.parent))
    assert harness.solve("~/problem.yaml").fund == harness.solve(PROBLEM).fund


@pytest.mark.parametrize("odd", ["a,b", 'say "a"', "-a", "--budget", "a=b", "a:min", "a;b", "a>=b", "'a", "é 表"])
def test_names_in_lists_and_dicts_are_taken_literally(odd):
    gain = f"{odd} gain"
    kind = f"{odd}ish"
    projects = [
        {"id": odd, "cost": 1, gain: 1, "kind": kind, "needs": []},
        {"id": "B", "cost": 1, gain: 5, "kind": kind, "needs": []},
        {"id": "C", "cost": 1, gain: 9, "kind": "other", "needs": [odd, "B"]},
    ]
    question = {"budget": 1, "objectives": {gain: "max"}, "weights": {gain: 1}, "requires": "needs"}
    assert harness.solve(projects, **question).fund == ["B"]
    assert harness.solve(projects, **question, include=[odd]).fund == [odd]
    assert harness.solve(projects, **question | {"budget": 3}, exclude=[odd]).fund == ["B"]
    assert harness.solve(projects, **question | {"budget": 3}, where={"kind": kind}).fund == [odd, "B"]
    answer = harness.solve(projects, **question, why=odd, proposal=[odd]).to_dict()
    assert answer["why"]["fund"] == answer["proposal"]["fund"] == [odd]


@pytest.mark.parametrize(
    "keywords",
    [
        {"budget": (1, 2, 3)},
        {"budget": True},
        {"budget": float("nan")},
        {"budget": float("inf")},
        {"budget": (260, 240)},
        {"alpha": 2},
        {"partial": 1.5},
        {"step": 0},
        {"rank": "best"},
        {"objectives": []},
        {"objectives": {"people": "most"}},
        {"weights": [0.5, 0.5]},
        {"weights": {"peple": 1}},
        {"include": [True, False]},
        {"limit": {"count": 3}},
        {"limit": {"max": 3, "alpha": 2}},
        {"interaction": {"projects": ["P1", "P99"], "forbid": True}},
        {"requires": {"P1": ["P99"]}},
        {"where": {"area": []}},
        {"skip_incomplete": "no"},
        {"threads": 0},
        {"threads": 10**30},
    ],
    ids=str,
)
def test_a_bad_value_is_blamed_on_its_keyword(keywords):
    with pytest.raises(harness.InputError) as caught:
        harness.solve(TABLE, **{"budget": 250_000} | keywords)
    assert next(iter(keywords)) in str(caught.value)
    assert "--" not in str(caught.value).replace("-->", "")
