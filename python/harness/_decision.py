"""The answer of `solve`."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any, Literal, get_args

from . import _decision_tables, _native
from ._errors import InputError
from ._tables import HasTables, Table

TableName = Literal["projects", "plan", "fronts", "curve", "limits"]
Form = Literal["json", "fronts", "text", "page", "card"]

CARD_LAYOUT = Path(__file__).with_name("card.html.j2")


class Decision(HasTables[TableName]):
    """What to fund, how safe that is, and why.

    `print` shows what the command prints, a notebook draws it, and `to_dict` has all of it. It can be pickled.

    `rows`, `to_pandas` and `to_polars` give these tables:

    - `"projects"`: each project, whether it is funded, and the value that reversing that would lose.
    - `"plan"`: each funded row, with its project and its share.
    - `"fronts"`: each portfolio of the front at each α, the best first.
    - `"curve"`: the best portfolio at other budgets.
    - `"limits"`: how much of the budget and of each limit is used.
    """

    __module__ = "harness"
    _main_table = "projects"

    def __init__(self, answer: _native.Answer) -> None:
        self._answer = answer
        self._forms: dict[Form, str] = {}
        self._facts = self.to_dict()

    @property
    def fund(self) -> list[str]:
        """The ids of the rows to fund, as text, in the table's order: of a project, or of its chosen option."""
        return list(self._facts["fund"])

    @property
    def plan(self) -> list[dict[str, Any]]:
        """How each of those is funded: its `id`, its `project` and its `share`, which is 1 when whole."""
        return list(self.to_dict()["plan"])

    @property
    def cost(self) -> tuple[float, float] | None:
        """The lowest and the highest that they cost together."""
        chosen = self._facts["recommendation"]
        return tuple(chosen["cost"]) if chosen else None

    @property
    def totals(self) -> dict[str, tuple[float, float]]:
        """What they give of each objective, from and to."""
        chosen = self._facts["recommendation"]
        return {name: tuple(total) for name, total in chosen["objectives"].items()} if chosen else {}

    @property
    def chance(self) -> float | None:
        """The chance of keeping the budget, at the correlation that was asked for. By default there is none."""
        risk = self._facts["risk"]
        return float(risk["chance"]) if risk else None

    @property
    def alpha(self) -> float | None:
        """The support at which the budget holds. It is not a probability."""
        return self._number("alpha")

    @property
    def value(self) -> float | None:
        """The weighted sum of the objectives, on the scale that was asked for."""
        return self._number("value")

    @property
    def gap(self) -> float | None:
        """How far the best possible value may lie above it, as a share of that bound."""
        return self._number("gap")

    @property
    def rank(self) -> str:
        """The method that chose the portfolio, such as `topsis` or `value`."""
        return str(self._facts["rank"])

    @property
    def proven(self) -> bool:
        """Whether the portfolio is shown to be the best under `rank`."""
        return bool(self._facts["proven"])

    @property
    def status(self) -> str:
        """`recommended`; or, in the decision that an error carries, `infeasible` or `not_found`."""
        return str(self._facts["status"])

    @property
    def warnings(self) -> list[str]:
        """Likely slips in the input, and values that were changed."""
        return list(self._facts["warnings"])

    @property
    def assumptions(self) -> list[str]:
        """What the answer rests on although nobody stated it, such as guessed objectives."""
        return list(self._facts["assumptions"])

    def to_dict(self) -> dict[str, Any]:
        """The content of decision.json, as a new dict."""
        return dict(json.loads(self.to_json()))

    def to_json(self) -> str:
        """The text of decision.json."""
        return self._form("json")

    def to_html(self) -> str:
        """The whole report, as one page that works offline."""
        return self._form("page")

    def __str__(self) -> str:
        return self._form("text")

    def __repr__(self) -> str:
        if self.cost is None:
            return f"<Decision: {self.status.replace('_', ' ')}>"
        cost = "..".join(f"{end:.15g}" for end in dict.fromkeys(self.cost))
        funded = f"fund {len(self.fund)} of {len(self._facts['projects'])} projects for {cost}"
        standing = "proven best" if self.proven else "best found"
        return f"<Decision: {funded} at alpha {self.alpha:g}, {standing} by {self.rank}>"

    def _repr_html_(self) -> str:
        return self._form("card")

    def __getstate__(self) -> dict[str, Any]:
        """The engine's own answer cannot travel, so all its forms do."""
        return {"_forms": {form: self._form(form) for form in get_args(Form)}, "_facts": self._facts}

    def _form(self, form: Form) -> str:
        """Each is made when it is first wanted, since the page can take longer than the search."""
        if form not in self._forms:
            self._forms[form] = self._make(form)
        return self._forms[form]

    def _make(self, form: Form) -> str:
        match form:
            case "json":
                return self._answer.json()
            case "fronts":
                return self._answer.fronts()
            case "text":
                return self._answer.text()
            case "page":
                return self._answer.html(None)
            case "card":
                return self._answer.html(CARD_LAYOUT.read_text(encoding="utf-8"))

    def _number(self, key: str) -> float | None:
        return None if self._facts[key] is None else float(self._facts[key])

    def _table(self, name: TableName) -> Table:
        # From a copy, so that no list in a row is part of this decision.
        facts = self.to_dict()
        match name:
            case "projects":
                return _decision_tables.projects(facts)
            case "plan":
                return _decision_tables.plan(facts)
            case "fronts":
                return _decision_tables.fronts(facts, json.loads(self._form("fronts")))
            case "curve":
                return _decision_tables.curve(facts)
            case "limits":
                return _decision_tables.limits(facts)
        raise InputError(f"there is no table {name!r}\n  help: choose from {', '.join(get_args(TableName))}")
