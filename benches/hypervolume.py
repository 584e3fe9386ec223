"""Exact hypervolume beside moocore's, on the same non-dominated points."""

import math
import subprocess
import timeit
from functools import partial

import moocore
import numpy as np
from common import ROOT, WORK, duration, print_header, print_row


def main() -> None:
    print_header("Hypervolume, least of 15 times", ["Points × objectives", "harness", "moocore", "Ratio"])
    WORK.mkdir(parents=True, exist_ok=True)
    rng = np.random.default_rng(1)
    for objectives in (2, 3):
        for size in (100, 10_000, 100_000):
            points = np.abs(rng.normal(size=(size, objectives)))
            points /= np.linalg.norm(points, axis=1, keepdims=True)
            points.astype("<f8").tofile(WORK / "points")
            command = [
                "cargo",
                "bench",
                "-q",
                "--bench",
                "time_hypervolume",
                "--",
                str(objectives),
                str(WORK / "points"),
            ]
            volume, ours = map(float, subprocess.check_output(command, cwd=ROOT).split())
            measure = partial(moocore.hypervolume, -points, ref=np.zeros(objectives))
            if not math.isclose(volume, measure(), rel_tol=1e-10):
                raise AssertionError(f"{volume} is not {measure()}")
            theirs = min(timeit.repeat(measure, number=1, repeat=15))
            print_row([f"{size:,} × {objectives}", duration(ours), duration(theirs), f"{ours / theirs:.2f}"])


if __name__ == "__main__":
    main()
