"""Grey NSGA-II beside pygmo, pymoo and pymoors: CPU time, peak memory and front quality."""

import json
import os
import sys
from statistics import median

from common import ROOT, WORK, Keys, duration, like_the_paper, print_header, print_row, run

PEERS = ["pygmo", "pymoo", "pymoors"]
AS_PYGMO: Keys = {"kind": "grey-nsga2", "crossover": {"kind": "two-point"}, "mutation": {"per_gene": 0.01}}
OURS: Keys = {
    "harness, paper's settings": {"kind": "grey-nsga2"},
    "harness, pygmo's settings": AS_PYGMO,
    "harness, pymoo's settings": AS_PYGMO | {"duplicates": "avoid"},
    "harness, worst case": {"kind": "worst-case-nsga2"},
}
OUR_RUNS = 30
# Projects, objectives, and the runs of each peer.
CASES = [(100, 2, 7), (100, 3, 3), (100, 9, 3), (1000, 2, 1), (1000, 3, 1), (1000, 9, 1), (10000, 2, 1)]


def compare(projects: int, objectives: int, runs: int) -> None:
    instance, log = like_the_paper(projects, objectives), WORK / "peers.jsonl"
    ours = {name: run(instance, {"ours": variant}, runs=OUR_RUNS).usage for name, variant in OURS.items()}
    single = run(instance, {"ours": {"kind": "grey-nsga2"}}, repeats=5).usage

    log.unlink(missing_ok=True)
    script = [sys.executable, str(ROOT / "benches/peer.py")]
    peers = {peer: {"kind": "command", "command": [*script, peer, "{model}", "{seed}", str(log)]} for peer in PEERS}
    summary = run(instance, OURS | peers | {"reference": {"kind": "auto"}}, runs=runs).table("summary.csv")
    quality = {row["algorithm"]: row for row in summary if row["algorithm"] != "harness, worst case"}
    logged = [json.loads(line) for line in log.read_text().splitlines()]

    def peer_median(peer: str, figure: str) -> float:
        return float(median(entry[figure] for entry in logged if entry["library"] == peer))

    rows = [(name, usage.cpu / OUR_RUNS, usage.megabytes, 0.0) for name, usage in ours.items()]
    rows.append(("harness, a command of one run", single.cpu, single.megabytes, 0.0))
    rows += [
        (peer, peer_median(peer, "cpu"), peer_median(peer, "megabytes"), peer_median(peer, "infeasible"))
        for peer in PEERS
    ]
    for name, cpu, megabytes, infeasible in rows:
        scores = [quality.get(name, {}).get(f"{indicator}_median") for indicator in ("hypervolume_ratio", "igd_plus")]
        shown = [f"{float(score):.3f}" if score else "–" for score in scores]
        print_row(
            [
                f"{projects:,} × {objectives}",
                name,
                duration(cpu),
                f"{cpu / rows[0][1]:.3g}",
                f"{megabytes:.0f}",
                *shown,
                f"{infeasible:.0f}",
            ]
        )


def main() -> None:
    # One thread each, and the BLAS kernel that NumPy would choose by itself.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", RAYON_NUM_THREADS="1")
    for forced in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
        os.environ.pop(forced, None)
    print_header("NSGA-II, per run", ["Size", "Solver", "CPU", "Ratio", "MB", "Hypervolume", "IGD+", "Infeasible"])
    for case in CASES[: int(sys.argv[1]) if sys.argv[1:] else None]:
        compare(*case)


if __name__ == "__main__":
    main()
