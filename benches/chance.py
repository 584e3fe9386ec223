"""Searching under a wanted chance: published knapsacks with normal costs, and a long table of three-point costs."""

import csv
import json
import os
import random
import shutil
from pathlib import Path

from common import HARNESS, WORK, Keys, Usage, duration, measure, print_header, print_row

REPEATS = 3
PROJECTS = 1000


def solve(table: Path, *flags: str) -> tuple[Keys, Usage]:
    """The median of the repeats by CPU time, each from an empty folder."""
    folder = WORK / "chance"
    usages = []
    for _ in range(REPEATS):
        shutil.rmtree(folder, ignore_errors=True)
        usages.append(measure([HARNESS, "solve", str(table), *flags, "--out", str(folder)]))
    decision = json.loads((folder / "decision.json").read_text())
    return decision, sorted(usages, key=lambda usage: usage.cpu)[REPEATS // 2]


def published(folder: Path) -> None:
    print_header("Normal costs, whole command", ["Instance", "Proven at the optimum", "CPU"])
    with (folder / "optima.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            decision, usage = solve(
                folder / f"{row['instance']}.csv",
                *("--column", "cost=normal(mean, sd)", "--objectives", "benefit", "--examine", "0"),
                *("--budget", row["budget"], "--chance", row["chance"]),
            )
            is_optimal = decision["recommendation"]["objectives"]["benefit"][0] == int(row["optimum"])
            print_row([row["instance"], "yes" if is_optimal and decision["proven"] else "NO", duration(usage.cpu)])


def three_point_table(seed: int) -> Path:
    """Costs span two orders of magnitude, and overruns reach further than savings."""
    draw = random.Random(seed)
    rows = ["id,cost_low,cost_likely,cost_high,benefit"]
    for project in range(PROJECTS):
        likely = 10 ** draw.uniform(4, 6)
        amounts = [draw.uniform(0.8, 0.95), 1, draw.uniform(1.1, 1.8), draw.uniform(0.5, 3)]
        rows.append(",".join([f"P{project}", *(str(round(likely * amount)) for amount in amounts)]))
    table = WORK / "three-point.csv"
    table.write_text("\n".join(rows))
    return table


def long_table() -> None:
    print_header("1,000 three-point projects, CPU", ["Seed", "--alpha 0.75", "--chance 90%", "Ratio", "Gap"])
    for seed in range(1, 4):
        table, flags = three_point_table(seed), ["--budget", "35%", "--objectives", "benefit"]
        _, at_alpha = solve(table, *flags, "--alpha", "0.75")
        decision, at_chance = solve(table, *flags, "--chance", "90%", "--correlation", "0.3")
        ratio = at_chance.cpu / at_alpha.cpu
        print_row([seed, duration(at_alpha.cpu), duration(at_chance.cpu), f"{ratio:.1f}", f"{decision['gap']:.3%}"])


def main() -> None:
    WORK.mkdir(parents=True, exist_ok=True)
    if data := os.environ.get("HARNESS_DATA"):
        published(Path(data) / "chance")
    long_table()


if __name__ == "__main__":
    main()
