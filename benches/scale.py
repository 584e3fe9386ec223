"""The whole pipeline at its usual size and at ten times that, and how long the user waits."""

import shutil
import sys

from common import HARNESS, ROOT, WORK, Keys, Results, duration, like_the_paper, measure, print_header, print_row, run

GREY: Keys = {"grey": {"kind": "grey-nsga2"}}


def show(name: str, results: Results) -> None:
    usage, page = results.usage, (results.folder / "report.html").stat().st_size / 1e6
    print_row([name, duration(usage.wall), duration(usage.cpu), f"{usage.megabytes:.0f}", f"{page:.2f}"])


def front_of(points: int) -> Results:
    """Projects worth powers of two on one objective and minus as much on the other: no subset is dominated."""
    rows = [f"P{bit},1,{2**bit - 1},{2**bit + 1},{-(2**bit) - 1},{1 - 2**bit}" for bit in range(17)]
    (WORK / "powers.csv").write_text("\n".join(["id,cost,a_lo,a_hi,b_lo,b_hi", *rows]))
    script = f"for n in range(1, {points + 1}): print(';'.join(f'P{{b}}' for b in range(17) if n >> b & 1))"
    instance = {"projects": "powers.csv", "budget": 17}
    return run(instance, {"all": {"kind": "command", "command": [sys.executable, "-c", script]}}, threads=2)


def wait_for(name: str, arguments: list[str], fresh: bool = True) -> None:
    walls = []
    for _ in range(5):
        if fresh:
            shutil.rmtree(WORK / "wait", ignore_errors=True)
        walls.append(measure([HARNESS, *arguments]).wall)
    print_row([name, duration(sorted(walls)[2])])


def main() -> None:
    print_header("Ten times the size, two threads", ["Case", "Wall", "CPU", "MB", "HTML MB"])
    for runs in (1200, 12000):
        show(f"{runs:,} runs", run(like_the_paper(), GREY, runs=runs, threads=2))
    for projects in (100, 1000, 10000):
        show(f"{projects:,} projects, 30 runs", run(like_the_paper(projects), GREY, runs=30, threads=2))
    for points in (5000, 50000):
        results = front_of(points)
        show(f"a front of {int(results.table('summary.csv')[0]['points']):,}", results)

    print_header("Threads", ["Case", "One", "Two", "Speed-up"])
    sweep, proof = (like_the_paper(), GREY, 600), (like_the_paper(1000), {"exact": {"kind": "exact"}}, 1)
    for name, (instance, algorithms, runs) in {"600 runs": sweep, "one proof, 1,000 projects": proof}.items():
        one, two = (run(instance, algorithms, runs, threads, repeats=3).usage.wall for threads in (1, 2))
        print_row([name, duration(one), duration(two), f"{one / two:.2f}"])

    print_header("Waiting, median of five", ["Command", "Wall"])
    out, paper = ["--out", str(WORK / "wait")], str(ROOT / "scenarios/paper.yaml")
    wait_for("run, a tiny scenario", ["run", str(ROOT / "scenarios/starter.yaml"), "--set=runs=1", *out])
    wait_for(
        "solve, 100 projects at four α", ["solve", str(ROOT / "results/paper/instances/social/problem.yaml"), *out]
    )
    usage = measure([HARNESS, "run", paper, *out])
    print_row([f"run, the paper scenario ({usage.megabytes:.0f} MB)", duration(usage.wall)])
    wait_for("report, the paper scenario", ["report", str(WORK / "wait")], fresh=False)


if __name__ == "__main__":
    main()
