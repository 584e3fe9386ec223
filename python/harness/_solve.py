"""`solve`."""

import datetime
import json
import os
import sys
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, SupportsFloat, SupportsIndex, TypeAlias, cast

from . import _frames, _keywords, _native
from ._decision import Decision
from ._errors import Error, Infeasible, InputError, InputWarning, NotFound
from ._values import plain

Number: TypeAlias = SupportsFloat | str
Range: TypeAlias = Number | Sequence[Number]
Name: TypeAlias = str | SupportsIndex
Names: TypeAlias = Name | Iterable[Name]
Statements: TypeAlias = str | Iterable[str]
Keys: TypeAlias = Mapping[Any, object]

ROWS_FROM_ONE = (
    "the frame has no ids, so its rows are numbered from 1, which is not their index; "
    "id=… names a column of ids, and so does a name on the index"
)


def solve(
    projects: object,
    *,
    budget: Range | None = None,
    objectives: Names | Mapping[Any, str] | None = None,
    minimize: Names | None = None,
    weights: str | Mapping[Any, Range] | None = None,
    alpha: Number | Iterable[Number] | None = None,
    chance: Number | None = None,
    correlation: Number | None = None,
    rank: Literal["topsis", "value", "maximin", "regret"] | None = None,
    scale: Literal["share", "none"] | None = None,
    prefer: Statements | None = None,
    gamma: Number | None = None,
    budgets: Number | Iterable[Range] | None = None,
    why: Name | None = None,
    examine: Number | None = None,
    proposal: Names | None = None,
    effort: Number | None = None,
    time_limit: Number | datetime.timedelta | None = None,
    options: Name | None = None,
    partial: Number | None = None,
    step: Number | None = None,
    limit: str | Keys | Iterable[str | Keys] | None = None,
    requires: Name | Keys | Iterable[Name | Keys] | None = None,
    one_per: Names | None = None,
    required_by: Names | None = None,
    conflicts: Names | None = None,
    include: Names | None = None,
    exclude: Names | None = None,
    interaction: str | Keys | Iterable[Keys] | None = None,
    id: Name | None = None,
    name: Name | None = None,
    cost: Name | None = None,
    widen: Number | None = None,
    column: Statements | Mapping[Any, str] | None = None,
    ignore: Names | None = None,
    where: Statements | Mapping[Any, object] | None = None,
    skip_incomplete: bool = False,
    skip_hidden: bool = False,
    units: Statements | Mapping[Any, str] | None = None,
    input_format: Literal["table", "knapsack", "two-knapsacks", "social"] | None = None,
    sheet: str | None = None,
    header_row: SupportsIndex | None = None,
    transpose: bool = False,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    out: str | os.PathLike[str] | None = None,
    threads: SupportsIndex | None = None,
) -> Decision:
    """Decides what to fund, how safe that is and why, as `harness solve` does.

    Each keyword is the flag of that name. A text is read as the flag reads it, so `budget="250k"`
    and `exclude="P1,P2"` work. A list or a dict is read as the key of a problem file, so its names are
    taken literally.

    Other threads run meanwhile, and Ctrl-C raises KeyboardInterrupt.

    Args:
        projects: The path of a table or a problem file; a pandas or polars frame; a list of dicts;
            or a dict of columns. A cell may hold an interval as `(lo, hi)`, and a column `(lo, likely, hi)`.
        budget: A number, `(lo, hi)`, or a share of all costs such as `"50%"`.
        objectives: Columns to maximise, or `{"people": "max", "risk": "min"}`. Default: the benefits.
        minimize: Objectives of which less is better.
        weights: `{"people": 0.6, "jobs": 0.4}`. A pair `(lo, hi)` asks for the robust set. Default: equal.
        alpha: The support, or supports, at which the budget must hold. Default: 0.5, 0.75, 0.9 and 1.
        chance: The chance with which the budget and each limit must hold. With `alpha`, it only picks among those.
        correlation: How far estimates of one kind err together, from 0 to 1.
        rank: How the recommendation is chosen. Default: `topsis` where the front is proven, else `value`.
        scale: Whether value adds shares of what all projects offer, or the objectives as they are.
        prefer: What is agreed about the weights, such as `"people>=2*jobs"`.
        gamma: How many scores may go against a portfolio at once, or `"all"`.
        budgets: A list of budgets at which to find the best value. Default: some around yours.
        why: A project whose yes or no is to be reversed.
        examine: How many projects to reverse, the closest calls first, or `"all"`.
        proposal: Your own portfolio, to be judged: ids, or a yes-or-no column.
        effort: The work allowed for each proof, such as `4e9`. Answers repeat exactly.
        time_limit: Seconds for reading and searching. An answer that it cuts short may not repeat.
        options: A column in which rows with the same value are options of one project.
        partial: The least share at which a project may be funded, such as `0.5`; or a column of such shares.
        step: Shares move in these steps. Default: 0.1.
        limit: Bounds on sums, such as `["staff<=40", "cost per area<=50%"]`. One may also be a dict with the keys
            that it has in a problem file, such as `{"sum": "staff", "max": 40, "alpha": 0.9}`.
        requires: A column whose cells list the ids that their rows need, or a dict such as `{"A": ["B or C"]}`.
        one_per: A column for each of whose values at most one project is funded.
        required_by: A column whose cells list the ids that need their rows.
        conflicts: A column whose cells list the ids that their rows rule out.
        include: Projects that must be funded: ids, or a yes-or-no column.
        exclude: Projects that must not be funded: ids, or a yes-or-no column.
        interaction: What changes when projects are funded together, such as
            `[{"projects": ["A", "B"], "add": {"cost": -5}}, {"projects": ["C", "D"], "forbid": True}]`.
        id: The column of ids. Default: one such as `id`, a pandas index, or the rows counted from 1.
        name: The column of project names.
        cost: The column of costs, or `"count"`.
        widen: Turns plain columns into intervals of this share either way, such as `0.1`.
        column: Derived columns, such as `{"gain": "npv(8%, y0, y1, y2)"}`.
        ignore: Columns that are no objective and no rule, whatever they look like.
        where: The rows to keep: `{"area": ["north", "east"]}`, or conditions such as `"score>=3"`.
        skip_incomplete: Leaves out, and lists, the rows with a gap in a column in use.
        skip_hidden: Leaves out the rows that a workbook hides.
        units: The units that reports show, such as `{"cost": "EUR"}`.
        input_format: What a file holds, where that cannot be told from it.
        sheet: The sheet of a workbook.
        header_row: The number of a file's header row, from 1.
        transpose: Reads columns as rows.
        decimal: The decimal mark of numbers that are written as text.
        encoding: The encoding of a text file.
        out: A folder for the report, the workbook and the CSV files. Without it, no file is written.
        threads: How many cores to use. The answer does not depend on it. Default: all.

    Raises:
        InputError: The input is wrong, or leaves a question open. Its `guess` then holds the best guess.
        Infeasible: It is proven that the rules cannot all hold.
        NotFound: A limit was reached before any feasible portfolio was met.

    Warns:
        InputWarning: For a likely slip in the input.
    """
    keywords = _keywords.stated({keyword: value for keyword, value in locals().items() if keyword != "projects"})
    source = expanded(projects) if isinstance(projects, str | os.PathLike) else _frames.table_of(projects)
    try:
        problem = _read(source, keywords)
        told = problem.warnings
        _warn([*told, *_numbering(source, problem)])
        answer = problem.decide(None if out is None else expanded(out))
    except _native.Failure as failure:
        raise _error(failure, source, keywords) from None
    decision = Decision(answer)
    # The input's own warnings come first.
    _warn(decision.warnings[len(told) :])

    if decision.status == "recommended":
        return decision
    kind = Infeasible if decision.status == "infeasible" else NotFound
    error = kind(answer.text_in_keywords())
    error.decision = decision
    raise error


def expanded(path: str | os.PathLike[str]) -> str:
    """No shell has expanded a `~` in it."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected a path, but got {path!r:.80}")
    return os.path.expanduser(os.fsdecode(path))


def thread_count(threads: object) -> int | None:
    count = plain(threads)
    if threads is None or (type(count) is int and 1 <= count <= sys.maxsize):
        return cast(int | None, count)
    raise InputError(f"threads: expected a whole number from 1 up, but got {threads!r:.80}")


def _read(source: str | _frames.Table, keywords: dict[str, Any]) -> _native.Problem:
    threads = thread_count(keywords.get("threads"))
    settings = {keyword: value for keyword, value in keywords.items() if keyword not in ("out", "threads")}
    if isinstance(source, str):
        return _native.read(source, _keywords.as_json(settings), threads)
    from_index = {"id": source.id} if source.id else {}
    return _native.read(source.to_native(), _keywords.as_json(from_index | settings), threads)


def _numbering(source: str | _frames.Table, problem: _native.Problem) -> list[str]:
    """Who reads `fund` as labels of the default index is off by one, and nothing else would tell."""
    if isinstance(source, str) or problem.has_id_column or source.labels is not None:
        return []
    return [ROWS_FROM_ONE] if source.is_indexed else []


def _warn(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, InputWarning, stacklevel=3)


def _error(failure: _native.Failure, source: str | _frames.Table, keywords: dict[str, Any]) -> Error:
    is_input, message, answers = failure.args
    if not is_input:
        return Error(message)
    if not answers:
        return InputError(message)
    guess = keywords | json.loads(answers)
    arguments = [repr(source) if isinstance(source, str) else "projects"]
    arguments += [f"{keyword}={value!r}" for keyword, value in guess.items()]
    line = f"harness.solve({', '.join(arguments)})"
    error = InputError(f"{message}\n  this is the best guess; change it as needed:\n{line}")
    error.guess = guess
    return error
