"""Problems shaped like real portfolios: costs over two orders of magnitude, and rules."""

import csv
import json
import random
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from common import Keys

YEARS = [f"year{number}" for number in range(1, 6)]


@dataclass
class Draft:
    """A table of projects and the rules on it, which a shape changes in place."""

    rng: random.Random
    objectives: list[str]
    projects: list[Keys] = field(default_factory=list)
    rules: Keys = field(default_factory=dict)
    budget_share: float = 0.35

    def draw_projects(self, count: int, spread: float = 0.5) -> None:
        """Log-normal costs, and benefits within `spread` of three times the cost."""
        self.projects = []
        for number in range(count):
            cost = max(5, round(self.rng.lognormvariate(5.5, 1)))
            project: Keys = {"id": f"P{number}"}
            project["cost_lo"] = round(cost * self.rng.uniform(0.85, 1))
            project["cost_hi"] = round(cost * self.rng.uniform(1, 1.5))
            for name in self.objectives:
                self.set_benefit(project, name, 3 * cost * self.rng.uniform(1 - spread, 1 + spread))
            self.projects.append(project)

    def set_benefit(self, project: Keys, name: str, value: float, doubt: float = 0.2) -> None:
        project[f"{name}_lo"] = round(value * (1 - doubt))
        project[f"{name}_hi"] = round(value * (1 + doubt))

    def limit(self, **keys: object) -> None:
        self.rules.setdefault("limits", []).append(keys)

    def some_ids(self, count: int) -> list[str]:
        return [project["id"] for project in self.rng.sample(self.projects, count)]


def plain(draft: Draft) -> None:
    """A budget and nothing else."""


def scored(draft: Draft) -> None:
    """Scores from 1 to 5, whatever the cost."""
    for project in draft.projects:
        for name in draft.objectives:
            draft.set_benefit(project, name, draft.rng.randint(1, 5), doubt=0)


def padded(draft: Draft) -> None:
    """A quarter of the rows are all zero, and a quarter repeat an earlier row."""
    size = len(draft.projects)
    for position in draft.rng.sample(range(1, size), size // 2):
        earlier = draft.rng.choice(draft.projects[:position])
        is_blank = draft.rng.random() < 0.5
        for column in list(earlier)[1:]:
            draft.projects[position][column] = 0 if is_blank else earlier[column]


def yearly(draft: Draft) -> None:
    """Spending spread over up to three of five years, with a cap on each year and on staff."""
    for project in draft.projects:
        active = YEARS[draft.rng.randrange(len(YEARS)) :][: draft.rng.randint(1, 3)]
        shares = {year: draft.rng.uniform(0.2, 1.2) for year in active}
        for year in YEARS:
            project[year] = round(project["cost_hi"] * shares.get(year, 0) / sum(shares.values()))
        project["staff"] = max(1, round(project["cost_hi"] * draft.rng.uniform(0.3, 1.7) / 50))
    for column in [*YEARS, "staff"]:
        draft.limit(sum=column, max=round(0.3 * sum(project[column] for project in draft.projects)))


def chained(draft: Draft) -> None:
    """A quarter of the projects give nothing themselves; most others need one to three of them."""
    size = len(draft.projects)
    draft.draw_projects(size, spread=0.9)
    enablers = draft.projects[: size // 4]
    for enabler in enablers:
        for name in draft.objectives:
            draft.set_benefit(enabler, name, 0)
    draft.rules["requires"] = {
        project["id"]: [enabler["id"] for enabler in draft.rng.sample(enablers, draft.rng.randint(1, 3))]
        for project in draft.projects[size // 4 :]
        if draft.rng.random() < 0.7
    }


def options(draft: Draft) -> None:
    """Four sizes of treatment for each asset, with diminishing returns; at most one is chosen."""
    for first in range(0, len(draft.projects), 4):
        cost = draft.rng.lognormvariate(5, 0.8)
        benefits = {name: 3 * cost * draft.rng.uniform(0.5, 1.5) for name in draft.objectives}
        for level, project in enumerate(draft.projects[first : first + 4], start=1):
            project["asset"] = f"A{first // 4}"
            project["cost_lo"] = round(0.9 * level * cost)
            project["cost_hi"] = round(1.25 * level * cost)
            for name, benefit in benefits.items():
                draft.set_benefit(project, name, benefit * level ** draft.rng.uniform(0.5, 0.9), doubt=0)
    draft.budget_share = 0.12
    draft.limit(per="asset", sum="count", max=1)


def districts(draft: Draft) -> None:
    """Twelve districts, each with 5% to 12% of the budget."""
    for position, project in enumerate(draft.projects):
        project["district"] = f"D{position % 12}"
    draft.limit(per="district", min="5%", max="12%", alpha=0.5)


def conflicts(draft: Draft) -> None:
    """As many pairs that exclude each other as there are projects."""
    for _ in draft.projects:
        draft.limit(projects=draft.some_ids(2), sum="count", max=1)


def synergies(draft: Draft) -> None:
    """Sets of two or three projects that together give more, or less, than apart."""
    draft.rules["interactions"] = [
        {
            "projects": draft.some_ids(draft.rng.randint(2, 3)),
            "add": {name: draft.rng.randint(-200, 400) for name in draft.objectives},
        }
        for _ in range(len(draft.projects) // 4)
    ]


def quotas(draft: Draft) -> None:
    """Departments of ten projects, each of which gets two to four, and one staff limit."""
    for position, project in enumerate(draft.projects):
        project["department"] = f"D{position // 10}"
        project["staff"] = draft.rng.randint(1, 9)
    draft.limit(per="department", sum="count", min=2, max=4)
    draft.limit(sum="staff", max=round(1.3 * len(draft.projects)))


def mixed(draft: Draft) -> None:
    """Prerequisites and districts at once."""
    chained(draft)
    districts(draft)


def alike(draft: Draft) -> None:
    """Costs within a fifth of each other, to six digits, and benefits of about the cost and a bonus."""
    for project in draft.projects:
        project["cost_lo"] = project["cost_hi"] = cost = draft.rng.randint(800_000, 1_000_000)
        for name in draft.objectives:
            draft.set_benefit(project, name, cost + draft.rng.randint(100_000, 102_000), doubt=0)


def repeated(draft: Draft) -> None:
    """Yearly caps, and each project five times over."""
    draft.draw_projects(len(draft.projects) // 5)
    yearly(draft)
    draft.projects = [{**project, "id": f"{project['id']}-{copy}"} for project in draft.projects for copy in range(5)]
    for limit in draft.rules["limits"]:
        limit["max"] *= 5


# Only the ablation uses these.
HARD_SHAPES: dict[str, Callable[[Draft], None]] = {"alike": alike, "repeated": repeated}
SHAPES: dict[str, Callable[[Draft], None]] = {
    shape.__name__: shape
    for shape in (plain, scored, padded, yearly, chained, options, districts, conflicts, synergies, quotas, mixed)
}


def write(shape: str, size: int, objectives: int, seed: int, parent: Path) -> Path:
    """Writes a table and a problem file into a folder of their own. Returns the problem file."""
    draft = Draft(random.Random(seed), [f"o{number + 1}" for number in range(objectives)])
    draft.draw_projects(size)
    (SHAPES | HARD_SHAPES)[shape](draft)
    money = draft.budget_share * sum(project["cost_lo"] + project["cost_hi"] for project in draft.projects) / 2

    folder = parent / f"{shape}-{size}-{objectives}-{seed}"
    folder.mkdir(parents=True, exist_ok=True)
    with open(folder / "projects.csv", "w", newline="", encoding="utf-8") as file:
        table = csv.DictWriter(file, list(draft.projects[0]))
        table.writeheader()
        table.writerows(draft.projects)
    budget = [round(0.95 * money), round(1.05 * money)]
    problem = {"projects": "projects.csv", "objectives": draft.objectives, "budget": budget, **draft.rules}
    (folder / "problem.yaml").write_text(json.dumps(problem))
    return folder / "problem.yaml"
