"""The parts of decision.json that are tables. An interval becomes a `_lo` and a `_hi` column."""

from collections.abc import Mapping
from typing import Any

from ._tables import Table

Json = Mapping[str, Any]


def projects(decision: Json) -> Table:
    titles = ["id", "name", "funded", *_total_titles(decision), "value", "core_index", "loss_if_reversed"]
    rows = []
    for project in decision["projects"]:
        identity = [project["id"], project["name"], project["funded"]]
        loss = project["reversal"] and project["reversal"]["loss"]
        rows.append([*identity, *_totals(decision, project), project["value_midpoint"], project["core_index"], loss])
    return Table(titles, rows)


def plan(decision: Json) -> Table:
    rows = [[entry["id"], entry["project"], float(entry["share"])] for entry in decision["plan"]]
    return Table(["id", "project", "share"], rows)


def fronts(decision: Json, portfolios: list[Json]) -> Table:
    standing = ["value", "closeness", "paretian_degree", "support"]
    titles = ["alpha", "place", "recommended", *_total_titles(decision), *standing, "chance", "chance_together", "fund"]
    rows = []
    for portfolio in portfolios:
        is_recommended = portfolio["alpha"] == decision["alpha"] and portfolio["place"] == 1
        row = [float(portfolio["alpha"]), portfolio["place"], is_recommended, *_totals(decision, portfolio)]
        row += [portfolio[key] for key in standing]
        rows.append([*row, portfolio["independent"]["chance"], portfolio["together"]["chance"], portfolio["fund"]])
    return Table(titles, rows)


def curve(decision: Json) -> Table:
    outcome = ["value", "proven", "fund", "enters", "leaves"]
    rows = []
    for point in decision["curve"]:
        rows.append([*_bounds(point["budget"]), *_totals(decision, point), *(point[key] for key in outcome)])
    return Table(["budget_lo", "budget_hi", *_total_titles(decision), *outcome], rows)


def limits(decision: Json) -> Table:
    titles = ["rule", "on", "side", "limit_lo", "limit_hi", "used_lo", "used_hi", "share", "support", "gain_without"]
    rows = []
    for limit in decision["recommendation"]["limits"] if decision["recommendation"] else []:
        row = [limit["words"], limit["on"], limit["side"], *_bounds(limit["limit"]), *_bounds(limit["used"])]
        rows.append([*row, limit["share"], limit["support"], limit["price"] and limit["price"]["gain"]])
    return Table(titles, rows)


def _objectives(decision: Json) -> list[str]:
    """The cost as an objective has its columns already."""
    return [name for name in decision["objectives"] if name != "cost"]


def _total_titles(decision: Json) -> list[str]:
    # The curve has a budget of its own.
    names = ["total_budget" if name == "budget" else name for name in _objectives(decision)]
    return [f"{name}_{end}" for name in ["cost", *names] for end in ("lo", "hi")]


def _totals(decision: Json, item: Json) -> list[float | None]:
    totals = _bounds(item.get("cost"))
    for name in _objectives(decision):
        totals += _bounds(item.get("objectives", {}).get(name))
    return totals


def _bounds(interval: list[float] | None) -> list[float | None]:
    """Floats throughout, so that a column has one type."""
    return [None, None] if interval is None else [float(end) for end in interval]
