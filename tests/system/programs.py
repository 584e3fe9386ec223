"""HiGHS reads what `harness export` writes, and finds the best value that `harness solve` proves."""

import csv
import json
import math
import subprocess
import tempfile
from pathlib import Path

import highspy

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
# Ids that an LP reader could take for a number, a keyword, an operator or a comment.
AWKWARD_IDS = [
    "A",
    "E",
    "e1",
    "7",
    "Infra",
    "nano",
    "end",
    "st",
    "P-1",
    "P 1",
    "P_1",
    "x_P_1",
    "a:b",
    "a\\b",
    "表",
    "P.1",
]
DRAWN = {
    "generate": {
        "projects": 25,
        "half_width": "10%",
        "groups": {"area": 3},
        "options": {"sizes": [1, 4]},
        "shares": {"rows": "25%", "least": ["30%", "80%"]},
        "prerequisites": {"enablers": 4, "dependants": 8, "needs": [1, 3], "either": True},
        "synergies": {"count": 6, "effect": ["-20%", "30%"], "size": [2, 3]},
        "conflicts": 5,
    },
    "objectives": {"o1": "max", "o2": "max", "risk": "min"},
    "weights": {"o1": 5, "o2": 3, "risk": 1},
    "budget": ["35%", "40%"],
    "limits": [{"per": "area", "min": "10%", "max": "60%", "alpha": 0.5}, "count>=8"],
    "include": ["P20"],
    "exclude": ["P21"],
    "interactions": [
        {"projects": ["P10", "P11", "P12", "P13"], "funded": [1, 2], "add": {"cost": -900, "o1": 4000}},
        {"projects": ["P14", "P15"], "funded": 0, "forbid": True},
    ],
}


def harness(*arguments: object) -> str:
    ended = subprocess.run(["harness", *map(str, arguments)], capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr
    return ended.stdout


def check(folder: Path, *question: object) -> set[str]:
    """Returns the variables that HiGHS sets."""
    decision = json.loads(harness("solve", *question, "--rank", "value", "--json", "--out", folder / "results"))
    assert decision["proven"]
    program = folder / "model.lp"
    harness("export", *question, "--alpha", decision["alpha"], "--out", program)

    solver = highspy.Highs()
    for option, value in {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0}.items():
        solver.setOptionValue(option, value)
    assert solver.readModel(str(program)) == highspy.HighsStatus.kOk
    solver.run()
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    optimum = solver.getObjectiveValue()
    assert math.isclose(optimum, decision["value"], rel_tol=1e-9), (question, optimum, decision["value"])
    values = zip(solver.getLp().col_names_, solver.getSolution().col_value, strict=True)
    return {name for name, value in values if value > 0.5}


def check_awkward_ids(folder: Path) -> None:
    """Costs are in the hundreds of trillions, which HiGHS takes only once they are scaled."""
    table = folder / "awkward.csv"
    with table.open("w", newline="", encoding="utf-8") as file:
        rows = [[name, (50 + row) * 10**14, 100 - row] for row, name in enumerate(AWKWARD_IDS)]
        csv.writer(file).writerows([["id", "cost", "benefit"], *rows])
    funded = check(folder, table, "--budget", "90%")
    assert {"A", "E", "P_1", "x_P_1"} <= funded, funded


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        check(folder, EXAMPLES / "problem.yaml")
        ways = ["--options", "project", "--partial", "least_share", "--include", "mandatory", "--requires", "requires"]
        check(folder, EXAMPLES / "options.csv", "--budget", "200k..230k", *ways)
        check_awkward_ids(folder)
        seeds = range(1, 9)
        for seed in seeds:
            problem = folder / "drawn.yaml"
            problem.write_text(json.dumps({**DRAWN, "generate": {**DRAWN["generate"], "seed": seed}}))
            check(folder, problem)
    print(f"HiGHS finds the same optimum for {3 + len(seeds)} programs")


if __name__ == "__main__":
    main()
