"""The memetic search at its default effort: against proven fronts, and against Grey NSGA-II."""

import os
from pathlib import Path

from common import Keys, duration, like_the_paper, print_header, print_row, run

MEMETIC: Keys = {"memetic": {"kind": "memetic"}}


def against_proof(name: str, instance: Keys | str, runs: int) -> None:
    results = run(instance, MEMETIC | {"exact": {"kind": "exact"}}, runs=runs)
    ratios = [float(row["hypervolume_ratio"]) for row in results.table("runs.csv") if row["algorithm"] == "memetic"]
    seconds = [float(row["seconds"]) for row in results.table(".runs/timings.csv") if row["algorithm"] == "memetic"]
    print_row([name, runs, f"{min(ratios):.4f}", duration(max(seconds))])


def against_nsga2(name: str, instance: Keys, projects: int) -> None:
    """NSGA-II gets one flip a child, its best setting here, and as many generations as fit the time."""
    alone = run(instance, MEMETIC)
    seconds = alone.search_seconds()
    grey: Keys = {"kind": "grey-nsga2", "mutation": {"per_gene": 1 / projects}, "generations": 5000}
    for _ in range(2):
        grey["generations"] = round(grey["generations"] * seconds / run(instance, {"grey": grey}).search_seconds())
    both = run(instance, MEMETIC | {"grey": grey})
    times = [duration(float(row["seconds"])) for row in both.table(".runs/timings.csv")]
    ratios = [f"{float(row['hypervolume_ratio']):.3f}" for row in both.table("runs.csv")]
    print_row([name, ratios[0], times[0], ratios[1], times[1], f"{alone.usage.megabytes:.0f}"])


def main() -> None:
    data = Path(os.environ["HARNESS_DATA"]).resolve() if "HARNESS_DATA" in os.environ else None
    print_header(
        "Memetic search against the proven front", ["Instance", "Runs", "Lowest hypervolume ratio", "Longest run"]
    )
    for seed, hard in [(1, False), (2, False), (3, False), (1, True), (10, True)]:
        against_proof(f"{'hard' if hard else 'paper'} limits, seed {seed}", like_the_paper(seed=seed, hard=hard), 5)
    if data:
        for name in ("random_2D_750", "random_3D_100"):
            against_proof(name, str(data / f"knapsack/{name}.in"), 1)

    print_header("Hypervolume ratio at equal time", ["Instance", "Memetic", "in", "Grey NSGA-II", "in", "Memetic's MB"])
    against_nsga2("10,000 projects", like_the_paper(10000), 10000)
    if data:
        against_nsga2(
            "interval_9x100", {"projects": str(data / "social/interval_9x100.csv"), "budget": [240000, 260000]}, 100
        )


if __name__ == "__main__":
    main()
