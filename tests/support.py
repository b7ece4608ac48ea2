"""Strategies, and reference computations that share no code with the package."""

from fractions import Fraction

import sympy
from click.testing import CliRunner
from hypothesis import strategies as st

from exact_frozen.cli import main
from exact_frozen.strategies import CLASSES, problems

mu = sympy.Symbol("mu")
COPRIME = ("coprime", "first", "last")
DEGENERATE = ("proper", "divides")

rationals = st.one_of(
    st.integers(-3, 3), st.fractions(-50, 50, max_denominator=100), st.sampled_from([10**30, Fraction(1, 10**30)])
).map(sympy.Rational)
gaussians = st.builds(lambda a, b: a + b * sympy.I, st.integers(-5, 5), st.integers(-5, 5))
mixed = st.one_of(
    rationals,
    gaussians,
    st.sampled_from([sympy.sqrt(2), sympy.pi**2 / 7, sympy.cos(sympy.pi / 7), sympy.Symbol("a"), sympy.exp(2)]),
)


def potentials(classes=tuple(CLASSES), values=rationals, max_l=14):
    return problems(classes, max_l, values).map(lambda p: (tuple(p.w), p.m))


def dense(w, m):
    return sympy.Matrix(len(w), len(w), lambda i, j: int(abs(i - j) == 1) - (w[i] if j == m - 1 else 0))


def determinant(w, m):
    return sympy.expand(dense(w, m).charpoly(mu).as_expr())


def recurrence(w, m, before, frozen):
    """Solve (2.1) outwards from y_{m−1} and y_m."""
    y = {m - 1: sympy.sympify(before), m: sympy.sympify(frozen)}
    for j in range(m, len(w) + 1):
        y[j + 1] = sympy.expand(mu * y[j] - y[j - 1] + w[j - 1] * frozen)
    for j in range(m - 1, 0, -1):
        y[j - 1] = sympy.expand(mu * y[j] - y[j + 1] + w[j - 1] * frozen)
    return y


def same(left, right):
    return all(sympy.expand(a - b) == 0 for a, b in zip(left, right, strict=True))


def run(*arguments, input=None):
    return CliRunner().invoke(main, [str(argument) for argument in arguments], input=input, catch_exceptions=False)
