"""Grids from the convergents of an irrational a/π. Run: python benchmarks/irrational.py

The errors are of the grid's λ_1 against the certified one, and of q at the nodes, recovered from l eigenvalues.
"""

import numpy as np
import sympy
from harness import header

import exact_frozen as ef

GOLDEN = "pi*(sqrt(5) - 1)/2"


def row(q: str, a: str, l: int, m: int) -> str:
    problem = ef.ContinuousProblem(q, a)
    spectrum, true = problem.eigenvalues(l, 30), sympy.lambdify(ef.x, problem.q)
    nodes = np.arange(1, l + 1) * np.pi / (l + 1)
    difference, legendre = (
        abs(ef.reconstruct(spectrum, method=method)(nodes) - true(nodes))
        for method in ("finite-difference", "legendre")
    )
    first = abs(problem.discretize(l).eigenvalues(20, "lambda")[0] - spectrum[0])
    figures = [abs(nodes[m - 1] - float(problem.a)), first, max(difference), np.median(difference), max(legendre)]
    return f"| {q} | {'golden' if a == GOLDEN else a} | {l} | {' | '.join(f'{float(v):.0e}' for v in figures)} |"


if __name__ == "__main__":
    header()
    print("| q | a | l | shift of a | grid's λ_1 | finite differences | their median | Legendre |\n|" + " --- |" * 8)
    for q in ("x*(pi - x)", "1/(2 + x)"):
        for a, sizes in ((GOLDEN, (12, 33, 88, 232)), ("1", (21, 332, 354))):
            for l, m in ef.convergent_grids(a, 400):
                if l in sizes:
                    print(row(q, a, l, m), flush=True)
