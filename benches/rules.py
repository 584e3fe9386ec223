"""Proofs on real shapes beside HiGHS; and on public hard instances, with HARNESS_DATA set.

HiGHS's answers are kept in the benchmark's folder, so that a second run times only the harness.
"""

import csv
import json
import math
import os
from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import geometric_mean, mean

import shapes
from common import WORK, Keys, duration, linear_model, print_header, print_row, run
from highs import Answer, Highs

# The seed for each number of projects.
ONE_OBJECTIVE = {100: 1, 200: 2, 500: 1, 1000: 2, 2000: 1}
TWO_OBJECTIVES = {60: 1, 120: 2, 250: 1}
HARD_OPTIMA = [
    "correlated-200",
    "correlated-10000",
    "five-resources-100",
    "next-release-1",
    "next-release-g4",
    "next-release-2",
]
HARD_FRONTS = ["conflicts-100", "two-resources-750"]

# HiGHS gets this many CPU seconds for one optimum, and the harness a little less for all that it does.
HIGHS_LIMIT = 20
EXACT: Keys = {"exact": {"kind": "exact", "evaluations": 1_500_000_000}}
# A whole ε-constraint loop takes hours. Its time is estimated from steps spread over the front.
SAMPLED_STEPS = 5
# Every midpoint here is a multiple of this.
STEP = 0.5

COLUMNS = ["Shape", "Cases", "Proven", "by HiGHS", "Longest", "of HiGHS", "Mean ratio", "Least ratio"]

Point = tuple[float, ...]


@dataclass
class Proof:
    points: list[Point]
    proven: bool
    cpu: float


@dataclass
class Comparison:
    ours: Proof
    highs_cpu: float
    highs_proven: bool

    @property
    def ratio(self) -> float:
        return self.highs_cpu / self.ours.cpu


def by_harness(problem: Path) -> Proof:
    results = run(str(problem), EXACT)
    rows = results.table("fronts.csv")
    names = [name for name in ("o1", "o2") if f"{name}_lo" in rows[0]]
    points = [tuple((float(row[f"{name}_lo"]) + float(row[f"{name}_hi"])) / 2 for name in names) for row in rows]
    [summary] = results.table("summary.csv")
    proof = Proof(sorted(points, reverse=True), summary["proven"] == "true", results.usage.cpu)
    if proof.proven:
        check_against_published(problem, proof)
    return proof


def check_against_published(problem: Path, proof: Proof) -> None:
    published = problem.with_name("front.csv")
    if published.exists():
        with open(published, encoding="utf-8") as file:
            points = {tuple(map(float, row.values())) for row in csv.DictReader(file)}
        if points != set(proof.points):
            raise AssertionError(f"{problem}: the published front differs")


def by_highs(problem: Path, floor: float = -math.inf) -> Answer:
    name = problem.parent.name if floor == -math.inf else f"{problem.parent.name}-above-{floor}"
    kept = WORK / "highs" / f"{name}.json"
    if not kept.exists():
        answer = Highs(linear_model(str(problem))).solve(floor, HIGHS_LIMIT)
        kept.parent.mkdir(exist_ok=True)
        kept.write_text(json.dumps(asdict(answer)))
    return Answer(**json.loads(kept.read_text()))


def check(problem: Path, ours: Point, proven: bool, theirs: Answer) -> None:
    """Neither may beat what the other has proven."""
    excess = theirs.point[0] - ours[0] if theirs.point else -math.inf
    if (proven and excess > STEP / 2) or (theirs.proven and excess < -STEP / 2):
        raise AssertionError(f"{problem}: the harness has {ours}, and HiGHS {theirs.point}")


def compare_optimum(problem: Path) -> Comparison:
    ours = by_harness(problem)
    theirs = by_highs(problem)
    check(problem, ours.points[0], ours.proven, theirs)
    return Comparison(ours, theirs.cpu, theirs.proven)


def sampled_steps(problem: Path, points: list[Point]) -> list[Answer]:
    """The steps of the loop that should find some of these points."""
    steps = []
    for sample in range(SAMPLED_STEPS):
        index = len(points) * (2 * sample + 1) // (2 * SAMPLED_STEPS)
        steps.append(by_highs(problem, points[index - 1][1] + STEP if index > 0 else -math.inf))
        check(problem, points[index], True, steps[-1])
    return steps


def compare_front(problem: Path) -> Comparison:
    ours = by_harness(problem)
    if not ours.proven:
        return Comparison(ours, 0, False)
    steps = sampled_steps(problem, ours.points)
    loop = len(ours.points) * mean(step.cpu for step in steps)
    return Comparison(ours, loop, all(step.proven for step in steps))


def print_comparisons(name: str, comparisons: list[Comparison]) -> None:
    """Where HiGHS gave up its time is too short, and so is the ratio. Where both did, there is none."""
    ratios = [each.ratio for each in comparisons if each.ours.proven or each.highs_proven]
    print_row(
        [
            name,
            len(comparisons),
            sum(each.ours.proven for each in comparisons),
            sum(each.highs_proven for each in comparisons),
            duration(max(each.ours.cpu for each in comparisons)),
            duration(max(each.highs_cpu for each in comparisons)),
            f"{geometric_mean(ratios):,.1f}" if ratios else "–",
            f"{min(ratios):,.1f}" if ratios else "–",
        ]
    )


def print_table(title: str, objectives: int, seeds: dict[int, int], hard: list[str]) -> None:
    print_header(title, COLUMNS)
    cases = {
        shape: [shapes.write(shape, size, objectives, seed, WORK / "shapes") for size, seed in seeds.items()]
        for shape in shapes.SHAPES
    }
    if "HARNESS_DATA" in os.environ:
        folder = Path(os.environ["HARNESS_DATA"]).resolve() / "hard"
        cases |= {f"`{name}`": [folder / name / "problem.yaml"] for name in hard}

    compare = compare_optimum if objectives == 1 else compare_front
    everything = []
    for name, problems in cases.items():
        comparisons = [compare(problem) for problem in problems]
        print_comparisons(name, comparisons)
        everything += comparisons
    print_comparisons("All", everything)


def main() -> None:
    print_table("One objective, CPU time of the whole command", 1, ONE_OBJECTIVE, HARD_OPTIMA)
    print_table("Two objectives, CPU time of the whole command", 2, TWO_OBJECTIVES, HARD_FRONTS)


if __name__ == "__main__":
    main()
