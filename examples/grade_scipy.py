"""Grade numpy.linalg.eigvals and scipy.signal.place_poles. Run: python examples/grade_scipy.py DIR

DIR holds fixtures, as written by `exact-frozen fixtures make DIR`.
"""

import sys
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.signal import place_poles

import exact_frozen as ef


def by_eigvals(case: ef.fixtures.Case) -> np.ndarray:
    return np.linalg.eigvals(case.matrix())


def by_place_poles(case: ef.fixtures.Case) -> np.ndarray | None:
    """The transposed matrix J − e_m wᵀ is a plant J with input e_m under the state feedback w."""
    J = np.eye(case.l, k=1) + np.eye(case.l, k=-1)
    poles = np.real_if_close([complex(value) for value in case.eigenvalues])
    try:
        with warnings.catch_warnings(action="ignore"):
            return place_poles(J, np.eye(case.l)[:, [case.m - 1]], poles).gain_matrix[0]
    except ValueError:
        return None


def grades(directory: str, solver: Callable[[ef.fixtures.Case], Any], kinds: list[str]) -> Any:
    answers = {case.id: solver(case) for case in ef.fixtures.load(directory, kinds)}
    return ef.fixtures.grade(directory, answers, kinds)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    print("numpy.linalg.eigvals", grades(sys.argv[1], by_eigvals, ["discrete-direct"]), sep="\n\n")
    kinds = ["discrete-inverse", "discrete-family"]
    print("\nscipy.signal.place_poles", grades(sys.argv[1], by_place_poles, kinds), sep="\n\n")
