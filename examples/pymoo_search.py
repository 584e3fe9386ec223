"""Your own algorithm as a variant: pymoo's SMS-EMOA. See pymoo.yaml beside this file.

The harness passes the problem as JSON and a seed, and reads one portfolio a line: ids joined by `;`.
"""

import csv
import json
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.core.problem import Problem
from pymoo.operators.crossover.pntx import TwoPointCrossover
from pymoo.operators.mutation.bitflip import BitflipMutation
from pymoo.operators.sampling.rnd import BinaryRandomSampling
from pymoo.optimize import minimize

model, seed = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8")), int(sys.argv[2])
if model["interactions"]:
    sys.exit("this example does not handle interactions")
gains, rows, bounds = (np.array(model[key]) for key in ("objectives", "constraints", "bounds"))


class Portfolios(Problem):
    def _evaluate(self, x: NDArray[np.bool_], out: dict[str, object], *_: object, **__: object) -> None:
        out["F"], out["G"] = -(x @ gains.T), x @ rows.T - bounds


problem = Portfolios(n_var=len(model["ids"]), n_obj=len(gains), n_ieq_constr=len(bounds), xl=0, xu=1, vtype=bool)
algorithm = SMSEMOA(
    pop_size=50, sampling=BinaryRandomSampling(), crossover=TwoPointCrossover(), mutation=BitflipMutation()
)
result = minimize(problem, algorithm, ("n_gen", 100), seed=seed % 2**32)

output = csv.writer(sys.stdout, delimiter=";", lineterminator="\n")
for funded in [] if result.X is None else np.atleast_2d(result.X):
    output.writerow([model["ids"][project] for project in np.flatnonzero(funded)] or ["", ""])
