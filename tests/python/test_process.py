"""Signals, threads and forks."""

import multiprocessing
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support import (
    ENDLESS_SCENARIO,
    PATIENCE,
    PROBLEM,
    STARTER,
    ended,
    interrupted,
    python,
    wait_until,
    write_hard_table,
)

import harness

# The second thread can speak only if the call has let go of the GIL.
INTERRUPTED = """
import os, signal, threading, time, harness
signal.alarm({patience})
threading.Timer(1, print, ["working"], dict(flush=True)).start()
try:
    {call}
except KeyboardInterrupt:
    print("interrupted")
while len(os.listdir("/proc/self/task")) > 1:
    time.sleep(0.01)
print(harness.solve(dict(cost=[1, 2], gain=[1, 5]), budget=2).fund)
"""


def interrupt(call, once_there_is="."):
    """Afterwards the work has ended, and the package still answers."""
    process = python(INTERRUPTED.format(call=call, patience=PATIENCE))
    assert process.stdout.readline() == "working\n"
    wait_until(Path(once_there_is).exists)
    assert interrupted(process) == ("interrupted\n['2']\n", "")


def test_ctrl_c_ends_solve():
    interrupt(f"harness.solve({write_hard_table()!r}, budget='50%', effort=1e15)")


def test_ctrl_c_leaves_the_best_so_far_in_the_folder():
    interrupt(
        f"harness.solve({write_hard_table()!r}, budget='50%', effort=1e15, out='out')",
        once_there_is="out",
    )
    assert '"cut_short": "cancelled"' in Path("out/decision.json").read_text()


def test_ctrl_c_ends_run():
    Path("endless.yaml").write_text(ENDLESS_SCENARIO)
    interrupt("harness.run('endless.yaml')", once_there_is="results")


def test_ctrl_c_ends_the_programs_of_a_run():
    Path("s.yaml").write_text(
        "runs: 1\nalpha: 1\ninstances: {r: {generate: {projects: 5}, objectives: [o1], budget: 40%}}\n"
        "algorithms: {mine: {kind: command, command: [sh, -c, 'echo $$ > new; mv new pid; exec sleep 600']}}"
    )
    process = python("import harness; harness.run('s.yaml', allow_commands=True)")
    wait_until(Path("pid").exists)
    assert interrupted(process)[1].endswith("KeyboardInterrupt\n")
    wait_until(lambda: not is_running(Path("pid").read_text().strip()))


def is_running(pid):
    try:
        return "zombie" not in Path("/proc", pid, "status").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return False


def test_no_signal_handler_is_installed():
    output, errors = ended(
        python(
            "import threading; threading.Thread().start(); status = lambda: print(open('/proc/self/status').read())\n"
            f"status(); import harness; harness.solve({str(PROBLEM)!r}, out='out')\n"
            f"harness.run({str(STARTER)!r}, set=dict(runs=1)); status()"
        )
    )
    masks = re.findall(r"Sig(?:Ign|Cgt):.*", output)
    assert (len(masks), errors) == (4, "")
    assert masks[:2] == masks[2:]


def fund(budget):
    return harness.solve(PROBLEM, budget=budget).fund


def test_threads_may_solve_at_once():
    budgets = range(200_000, 280_000, 10_000)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(fund, budgets)) == [fund(budget) for budget in budgets]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_does_not_wait_for_its_parents_threads():
    decision = harness.solve(PROBLEM, out="parent")
    with multiprocessing.get_context("fork").Pool(1) as pool:

        def in_child(function, *arguments, **keywords):
            return pool.apply_async(function, arguments, keywords).get(PATIENCE)

        assert in_child(harness.solve, PROBLEM).to_dict() == decision.to_dict()
        assert in_child(harness.run, STARTER, set={"runs": 1}).report.exists()
        in_child(harness.solve, PROBLEM, out="child")
    assert Path("child/summary.csv").read_bytes() == Path("parent/summary.csv").read_bytes()
