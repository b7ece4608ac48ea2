"""A potential q: a formula in x, a list of samples or a Python function."""

from collections.abc import Iterable
from typing import Any

import mpmath
import sympy

from ..errors import InputError
from ..printing import brief, leaves
from .lists import split_list
from .numbers import read_list, read_number
from .symbols import x


def read_expression(q: object, name: str = "q") -> sympy.Expr:
    """Read a formula, in which any symbol named x is the variable."""
    expr = read_number(q, name)
    return expr.xreplace({leaf: x for leaf in leaves(expr) if leaf.is_Symbol and leaf.name == "x" and leaf != x})


def is_list(q: object) -> bool:
    return len(split_list(q)) > 1 if isinstance(q, str) else isinstance(q, Iterable | sympy.MatrixBase)


def value_at(q: sympy.Expr, point: sympy.Expr, name: str = "q") -> sympy.Expr:
    """Evaluate a formula exactly."""
    try:
        return read_number(_substitute(q, point), "q")
    except (InputError, TypeError, ValueError):
        raise InputError(f"{name} must be defined and finite at x = {brief(point)}; got {brief(q)}") from None


def _substitute(q: sympy.Expr, point: sympy.Expr) -> sympy.Expr:
    if isinstance(q, sympy.Piecewise):  # the branches not taken may be undefined here
        return next((_substitute(v, point) for v, condition in q.args if _substitute(condition, point)), sympy.nan)
    if x not in leaves(q):
        return q
    return point if q == x else q.func(*(_substitute(part, point) for part in q.args))


def sample(q: Any, l: int, numbers: range, name: str = "q") -> list[sympy.Expr]:
    """Return q at the x_j = jπ/(l + 1) with these numbers."""
    if is_list(q):
        if len(values := read_list(q, name)) != len(numbers):
            raise InputError(f"{name} must hold {len(numbers)} values for l = {l}; got {len(values)}")
        return [read_number(value, f"{name}_{j}") for j, value in zip(numbers, values, strict=True)]
    nodes = [sympy.pi * sympy.Rational(j, l + 1) for j in numbers]
    if callable(q) and not isinstance(q, sympy.Expr | sympy.Poly):
        return [read_number(_call(q, node), f"{name}({node})") for node in nodes]
    formula = read_expression(q, name)
    return [value_at(formula, node, name) for node in nodes]


def _call(function: Any, node: sympy.Expr) -> object:
    """Offer the exact node, and a float to a function that cannot take it (NumPy's)."""
    with mpmath.workprec(53):
        try:
            return function(node)
        except (TypeError, AttributeError):
            return function(float(node))
