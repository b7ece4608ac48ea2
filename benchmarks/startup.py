"""The start-up of the command line, against importing its libraries alone. Run: python benchmarks/startup.py"""

import subprocess
import sys
from functools import partial

from harness import header, race, timed


def against_import(arguments: str, modules: str) -> tuple[float, float]:
    commands = ([sys.executable, "-m", "exact_frozen", *arguments.split()], [sys.executable, "-c", f"import {modules}"])
    ours, peer = (timed(subprocess.check_output, command)[0] for command in commands)
    return ours, peer


if __name__ == "__main__":
    header()
    for case in (("--help", "click"), ("invert --spectrum 1,2,3,4 --m 2", "click, sympy, flint")):
        race("{}, against import {}".format(*case), None, partial(against_import, *case), runs=11)
