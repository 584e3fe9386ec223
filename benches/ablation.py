"""What each device of the exact search earns: the counted work of proofs without it, over the work with it.

Name some devices on the command line to try only those.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from statistics import geometric_mean

import shapes
import ways
from common import ALPHA, HARNESS, ROOT, WORK, Keys, Results, Usage, like_the_paper, print_header, print_row

# A proof is given up after this much work, so a device that is needed shows too low a ratio.
EFFORT = 50_000_000
FOLDER = WORK / "ablation"
HARD = ["correlated-200", "five-resources-100", "next-release-1", "next-release-g4", "conflicts-100"]


@dataclass
class Proof:
    work: int
    proven: bool
    points: int


def devices() -> dict[str, str]:
    """Each device's name and description."""
    source = (ROOT / "src/work/devices.rs").read_text(encoding="utf-8")
    return {name: text for text, name in re.findall(r"    /// (.+)\n    (\w+),", source)}


def families() -> dict[str, list[Keys | str]]:
    def shaped(objectives: int, seeds: dict[int, int]) -> list[Keys | str]:
        cases = product(shapes.SHAPES, seeds.items())
        return [str(shapes.write(shape, size, objectives, seed, FOLDER)) for shape, (size, seed) in cases]

    def like_papers(*sizes: tuple[int, int]) -> list[Keys | str]:
        return [like_the_paper(*size, hard=hard) for size in sizes for hard in (False, True)]

    sizes = [*ways.PROJECTS.items(), ("options", 5000)]
    with_ways = [ways.Case(*size, *shape, seed=1) for size in sizes for shape in product(ways.BENEFITS, ways.RULES[1:])]
    hard_sizes = {"yearly": (300, 400, 800), "alike": (100, 200), "repeated": (150, 300)}
    hard: list[Keys | str] = [
        str(shapes.write(shape, size, 1, 3, FOLDER)) for shape, sizes in hard_sizes.items() for size in sizes
    ]
    if "HARNESS_DATA" in os.environ:
        public = Path(os.environ["HARNESS_DATA"]).resolve() / "hard"
        hard += [str(public / name / "problem.yaml") for name in HARD]
    return {
        "One objective": shaped(1, {100: 1, 200: 2, 500: 1, 1000: 2}) + like_papers((100, 1), (1000, 1)),
        "Two": shaped(2, {60: 1, 120: 2}) + like_papers((100, 2)),
        "Three": shaped(3, {40: 1}) + like_papers((40, 3)),
        "Five and eight": shaped(5, {28: 1}) + shaped(8, {24: 2}) + like_papers((28, 5), (24, 8)),
        "Hard": hard,
        "Ways": [str(case.write(FOLDER)) for case in with_ways],
    }


def prove(instances: Keys, without: str = "") -> dict[str, Proof]:
    scenario, folder = FOLDER / "scenario.yaml", FOLDER / "results"
    algorithms = {"exact": {"kind": "exact", "evaluations": EFFORT}}
    report = {"details": 0, "compact": True}
    scenario.write_text(
        json.dumps({"runs": 1, "alpha": ALPHA, "instances": instances, "algorithms": algorithms, "report": report})
    )
    shutil.rmtree(folder, ignore_errors=True)
    command = [HARNESS, "run", str(scenario), "--out", str(folder)]
    subprocess.run(command, env=os.environ | {"HARNESS_WITHOUT": without}, check=True, capture_output=True)
    results = Results(folder, Usage(0, 0, 0))
    proven = {row["instance"]: row["proven"] == "true" for row in results.table("summary.csv")}
    return {
        row["instance"]: Proof(max(1, int(row["evaluations"])), proven[row["instance"]], int(row["points"]))
        for row in results.table("runs.csv")
    }


def main() -> None:
    instances: Keys = {}
    names: dict[str, list[str]] = {}
    for family, cases in families().items():
        names[family] = [f"case{len(instances) + number}" for number in range(len(cases))]
        instances.update(zip(names[family], cases, strict=True))
    usual = {name: proof for name, proof in prove(instances).items() if proof.proven}
    instances = {name: instances[name] for name in usual}
    names = {family: [name for name in own if name in usual] for family, own in names.items()}

    print_header("Work without each device, over the work with it", ["Without", *names, "Least", "Most", "Unproven"])
    print_row(["Cases", *map(len, names.values()), "", "", ""])
    for device in sys.argv[1:] or devices():
        proofs = prove(instances, device)
        for name, proof in proofs.items():
            if proof.proven and proof.points != usual[name].points:
                raise AssertionError(f"without {device}, the front of {instances[name]} differs")
        ratios = {name: proof.work / usual[name].work for name, proof in proofs.items()}
        means = [geometric_mean(ratios[name] for name in own) for own in names.values()]
        figures = [f"{ratio:.2f}" for ratio in (*means, min(ratios.values()), max(ratios.values()))]
        print_row([devices()[device], *figures, sum(not proof.proven for proof in proofs.values())])


if __name__ == "__main__":
    main()
