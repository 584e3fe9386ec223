"""`run`.

An experiment gets a process of its own. That can be ended at any moment, even while it writes the
report, and takes the programs of `kind: command` variants with it.
"""

import json
import os
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import SupportsIndex

from ._errors import Error, Infeasible, InputError, InputWarning
from ._keywords import stated
from ._results import Results
from ._solve import expanded, thread_count

# Isolated, the interpreter finds this very package, and no module in the working folder.
LAUNCH = "import sys; sys.path.insert(0, sys.argv.pop(1)); from harness.__main__ import experiment; experiment()"
ERRORS_BY_STATUS = {2: InputError, 3: Infeasible}


def run(
    scenario: str | os.PathLike[str],
    *,
    out: str | os.PathLike[str] | None = None,
    set: Mapping[str, object] | None = None,
    allow_commands: bool = False,
    timings: bool = False,
    threads: SupportsIndex | None = None,
    progress: bool = False,
) -> Results:
    """Runs an experiment and writes its results folder, as `harness run` does.

    Other threads run meanwhile, and Ctrl-C raises KeyboardInterrupt. Finished runs are stored, so the
    same call goes on where it was stopped.

    Args:
        scenario: The scenario file; or a results folder, to go on with the scenario stored there.
        out: The results folder. Default: `results/<name>`.
        set: Keys of the scenario to replace, such as `{"runs": 5, "algorithms.grey.population": 50}`.
        allow_commands: Lets `kind: command` variants start their programs.
        timings: Shows run times in the report, which then differs from run to run.
        threads: How many cores to use. The results do not depend on it. Default: all.
        progress: Prints a line to `sys.stderr` now and then.

    Raises:
        InputError: The scenario is wrong.
        Error: A run failed, or the results could not be written.

    Warns:
        InputWarning: For a likely slip in an instance.
    """
    arguments = {
        "scenario": expanded(scenario),
        "out": None if out is None else expanded(out),
        "assignments": _assignments({} if set is None else set),
        # Only True will do: the text "no" must not start programs.
        "allow_commands": allow_commands is True,
        "timings": bool(timings),
        "threads": thread_count(threads),
    }
    working_folder = Path.cwd()
    summary = _in_child(arguments, progress)
    report = summary.rpartition("\nreport: ")[2]
    return Results(working_folder / Path(report).parent, summary)


def _assignments(keys: Mapping[str, object]) -> list[str]:
    if not isinstance(keys, Mapping):
        raise InputError(f"set: expected a dict such as {{'runs': 5}}, but got {keys!r:.80}")
    # JSON is YAML, and keeps a text a text.
    values = stated({"set": keys})["set"]
    return [f"{key}={json.dumps(value, ensure_ascii=False)}" for key, value in values.items()]


def _in_child(arguments: Mapping[str, object], progress: bool) -> str:
    """What `_native.run` prints."""
    packages = str(Path(__file__).resolve().parents[1])
    command = [sys.executable, "-I", "-c", LAUNCH, packages, json.dumps(arguments)]
    with tempfile.TemporaryFile() as output:
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE) as child:
            try:
                complaint = _relay(child.stderr or [], progress)
                status = child.wait()
            except BaseException:
                child.terminate()
                child.wait()
                raise
        if status != 0:
            message = complaint or f"the experiment ended with status {status}"
            raise ERRORS_BY_STATUS.get(status, Error)(message)
        output.seek(0)
        return output.read().decode(errors="replace").rstrip("\n")


def _relay(lines: Iterable[bytes], progress: bool) -> str:
    """Passes warnings and progress on as they come. Returns the error, or else the last line."""
    texts = (line.decode(errors="replace") for line in lines)
    last = ""
    for line in texts:
        if line.startswith("error: "):
            return (line.removeprefix("error: ") + "".join(texts)).rstrip()
        if line.startswith("warning: "):
            warnings.warn(line.removeprefix("warning: ").rstrip(), InputWarning, stacklevel=4)
        elif progress:
            print(line, end="", file=sys.stderr)
        last = line.rstrip()
    return last
