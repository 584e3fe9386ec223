"""Proofs beside HiGHS for projects with options, and for projects that may be funded in part.

HiGHS's answers are kept in the benchmark's folder, so that a second run times only the harness.
"""

import csv
import json
import random
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from pathlib import Path

from common import WORK, Keys, print_header
from rules import COLUMNS, compare_optimum, print_comparisons

PROJECTS = {"options": 500, "shares": 200}
OPTIONS = 4
SEEDS = [1, 2, 3]

# A benefit, from the cost that buys it.
BENEFITS: dict[str, Callable[[random.Random, int], int]] = {
    "uncorrelated": lambda rng, _: rng.randint(10, 1000),
    "correlated": lambda rng, cost: round(3 * cost * rng.uniform(0.5, 1.5)),
    "strongly-correlated": lambda _, cost: cost + 100,
}
RULES = ["budget", "mandatory", "rules"]


@dataclass(frozen=True)
class Case:
    ways: str
    projects: int
    benefits: str
    rules: str
    seed: int

    def write(self, parent: Path) -> Path:
        """Writes a table and a problem file into a folder of their own. Returns the problem file."""
        rng = random.Random(self.seed)
        projects = [self.draw_rows(rng, f"P{number}") for number in range(self.projects)]
        money = 0.35 * sum(rows[-1]["cost_lo"] + rows[-1]["cost_hi"] for rows in projects) / 2
        problem: Keys = {
            "projects": "projects.csv",
            "objectives": ["o1"],
            "budget": [round(0.95 * money), round(1.05 * money)],
            **({"options": "project"} if self.ways == "options" else {"partial": "50%"}),
            **self.draw_rules(rng, projects),
        }
        folder = parent / f"{self.ways}-{self.projects}-{self.benefits}-{self.rules}-{self.seed}"
        folder.mkdir(parents=True, exist_ok=True)
        with open(folder / "projects.csv", "w", newline="", encoding="utf-8") as file:
            table = csv.DictWriter(file, list(projects[0][0]))
            table.writeheader()
            table.writerows(row for rows in projects for row in rows)
        (folder / "problem.yaml").write_text(json.dumps(problem))
        return folder / "problem.yaml"

    def draw_rows(self, rng: random.Random, project: str) -> list[Keys]:
        """A project's options, of which a dearer one gives more; or its only row."""
        count = OPTIONS if self.ways == "options" else 1
        size = max(10, rng.lognormvariate(5.5, 1))
        costs = sorted(round(size * rng.uniform(0.5, 2.5)) for _ in range(count))
        benefits = sorted(BENEFITS[self.benefits](rng, cost) for cost in costs)
        return [
            {
                **({"id": f"{project}-{option}", "project": project} if count > 1 else {"id": project}),
                "cost_lo": round(cost * rng.uniform(0.85, 1)),
                "cost_hi": round(cost * rng.uniform(1, 1.5)),
                "o1": benefit,
                "staff": max(1, round(cost * rng.uniform(0.3, 1.7) / 50)),
            }
            for option, (cost, benefit) in enumerate(zip(costs, benefits, strict=True), start=1)
        ]

    def draw_rules(self, rng: random.Random, projects: list[list[Keys]]) -> Keys:
        """A fifth are mandatory. With rules, a fifth also need one of up to three others, and staff is short."""
        names = [f"P{number}" for number in range(self.projects)]
        rules: Keys = {}
        if self.rules != "budget":
            rules["include"] = rng.sample(names, len(names) // 5)
        if self.rules == "rules":
            rules["requires"] = {
                names[number]: [" or ".join(rng.sample(names[:number], rng.choice([1, 1, 2, 3])))]
                for number in rng.sample(range(3, len(names)), len(names) // 5)
            }
            rules["limits"] = [{"sum": "staff", "max": round(0.35 * sum(rows[-1]["staff"] for rows in projects))}]
        return rules


def main() -> None:
    print_header("Projects with several ways, CPU time of the whole command", COLUMNS)
    for ways, projects in PROJECTS.items():
        everything = []
        for benefits, rules in product(BENEFITS, RULES):
            cases = [Case(ways, projects, benefits, rules, seed) for seed in SEEDS]
            comparisons = [compare_optimum(case.write(WORK / "ways")) for case in cases]
            print_comparisons(f"{ways}, {benefits}, {rules}", comparisons)
            everything += comparisons
        print_comparisons(f"All with {ways}", everything)


if __name__ == "__main__":
    main()
