"""The `harness` command, which `python -m harness` runs too."""

import json
import os
import signal
import sys
from typing import NoReturn

from . import _native

STANDARD_STREAMS = 3


def main() -> NoReturn:
    """The entry point of the installed script."""
    _become([os.path.abspath(sys.argv[0])])


def experiment() -> NoReturn:
    """The child process of `harness.run`, whose arguments come as JSON."""
    _give_over()
    sys.exit(_native.run(**json.loads(sys.argv[1])))


def _become(program: list[str]) -> NoReturn:
    """Gives the process over to the command. `program` is what starts it again, in a Slurm job."""
    _give_over()
    sys.exit(_native.main(program, sys.argv[1:]))


def _give_over() -> None:
    # Python's handler only notes the signal, for an interpreter that does not get to run again.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    _fill_closed_streams()


def _fill_closed_streams() -> None:
    """Else the next file to be opened would take a closed stream's number, and get its output."""
    descriptor = os.open(os.devnull, os.O_RDWR)
    while descriptor < STANDARD_STREAMS:
        descriptor = os.open(os.devnull, os.O_RDWR)
    os.close(descriptor)


if __name__ == "__main__":
    _become([sys.executable, "-m", "harness"])
