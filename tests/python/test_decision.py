"""What a decision offers: figures, tables, text, HTML and pickles."""

import csv
import doctest
import pickle
import re
import shutil
from html.parser import HTMLParser

import pandas as pd
import pytest
from support import CHECKOUT, PROBLEM, TABLE, command

import harness

TABLES = ("projects", "fronts", "curve", "limits")


@pytest.fixture(scope="module")
def decision():
    return harness.solve(PROBLEM)


def test_the_figures_are_sums_of_the_funded_rows():
    decision = harness.solve(TABLE, budget=(240_000, 260_000), alpha=1)
    sums = pd.read_csv(TABLE, index_col="id").loc[decision.fund].sum(numeric_only=True)
    assert decision.cost == (sums.cost_lo, sums.cost_hi)
    assert decision.totals == {name: (sums[f"{name}_lo"], sums[f"{name}_hi"]) for name in ("people", "co2_saved")}
    assert (decision.alpha, decision.chance, decision.rank, decision.proven) == (1, 1, "topsis", True)
    funded = f"fund {len(decision.fund)} of 24 projects for {sums.cost_lo}..{sums.cost_hi}"
    assert repr(decision) == f"<Decision: {funded} at alpha 1, proven best by topsis>"


def test_print_shows_what_the_command_prints(decision):
    assert command("solve", PROBLEM).stdout.startswith(f"{decision}\n\nreport: ")


def test_the_fronts_are_those_of_the_commands_file(decision):
    command("solve", PROBLEM, "--out", "out")
    with open("out/fronts.csv") as file:
        expected = list(csv.DictReader(file))
    rows = decision.rows("fronts")
    assert [";".join(row["fund"]) for row in rows] == [row["projects"] for row in expected]
    for own, theirs in {
        "alpha": "alpha",
        "cost_hi": "cost_hi",
        "people_lo": "people_lo",
        "chance": "keep_chance",
    }.items():
        assert [row[own] for row in rows] == pytest.approx([float(row[theirs]) for row in expected], abs=1e-9)
    assert [row["fund"] for row in rows if row["recommended"]] == [decision.fund]


def test_the_other_tables(decision):
    assert [row["id"] for row in decision.rows() if row["funded"]] == decision.fund
    budget = decision.rows("limits")[0]
    assert (budget["limit_lo"], budget["limit_hi"]) == (240_000, 260_000)
    assert (budget["used_lo"], budget["used_hi"]) == decision.cost
    none, everything = harness.solve(TABLE, budget=1e5, include="P1", budgets=[1, 1e6]).rows("curve")
    assert (none["value"], none["cost_lo"], none["fund"]) == (None, None, [])
    assert len(everything["fund"]) == 24


@pytest.mark.parametrize("table", TABLES)
def test_frames_hold_the_rows(decision, table):
    rows = decision.rows(table)
    assert len(rows) > 1
    assert decision.to_polars(table).to_dicts() == rows
    pd.testing.assert_frame_equal(decision.to_pandas(table), pd.DataFrame(rows))


def test_an_unknown_table_is_refused(decision):
    with pytest.raises(harness.InputError, match="choose from projects, plan, fronts"):
        decision.rows("front")


def test_nothing_that_is_handed_out_changes_the_decision(decision):
    before = decision.to_dict()
    for handed_out in (decision.fund, decision.to_dict()["fund"], decision.rows("curve")[-1]["fund"]):
        handed_out.clear()
    assert (decision.fund, decision.to_dict()) == (before["fund"], before)


def test_a_pickle_keeps_every_form():
    decision = harness.solve(PROBLEM)
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(decision))))
    for form in (repr, str, harness.Decision.to_dict, harness.Decision.to_html, harness.Decision._repr_html_):
        assert form(copy) == form(decision)
    assert copy.rows("fronts") == decision.rows("fronts")


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.open = []
        self.tags = set()
        self.attributes = set()
        self.text = ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.open.append(tag)
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attributes)

    def handle_endtag(self, tag):
        assert self.open.pop() == tag

    def handle_data(self, text):
        self.text += text


def test_the_drawing_leaves_the_notebook_alone_and_text_stays_text():
    names = ["</div><script>alert(1)</script>", '<img src=x onerror="alert(1)">', "{{ 7*7 }} $a$ &amp;"]
    objective = "<style>gain"
    decision = harness.solve(
        {"id": names, "cost": [(3, 4)] * 3, objective: [1, 2, 3]}, budget=20, objectives=[objective]
    )
    page = Page(decision._repr_html_())
    assert page.open == []
    assert {"svg", "table"} <= page.tags
    assert not page.tags & {"script", "style", "link", "img", "html", "body"}
    assert not page.attributes & {"id", "onerror", "href"}
    assert all(text in page.text for text in [*names, objective])


def test_the_page_is_the_commands_without_its_list_of_files(decision):
    command("solve", PROBLEM, "--out", "out")
    with open("out/report.html", encoding="utf-8") as file:
        written = set(file)
    lines = decision.to_html().splitlines(keepends=True)
    assert set(lines) <= written
    assert len(set(lines)) > 0.9 * len(written)


def test_the_examples_in_the_docs_run():
    assert doctest.testmod(harness) == (0, 3)
    for folder in ("examples", "scenarios"):
        shutil.copytree(CHECKOUT / folder, folder)
    blocks = re.findall(r"```python\n(.*?)```", (CHECKOUT / "docs/python.md").read_text(), re.DOTALL)
    assert blocks
    exec("\n".join(blocks), {})
