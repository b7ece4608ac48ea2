"""Refuse a tower such as exp(exp(exp(9))) before SymPy tries to evaluate it. Rough doubles are enough to tell."""

import cmath
import math

import sympy

from ..errors import LimitError
from . import limits

_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
_EXPONENTIAL = ("exp", *(name + "h" for name in _CIRCULAR))


def _rough(expr: sympy.Basic) -> complex:
    """A symbol counts as 0, and what doubles cannot evaluate as 1."""
    if expr.is_Rational:
        return complex(expr.p / expr.q)
    if expr.is_NumberSymbol or expr is sympy.I:
        return complex(expr)
    if isinstance(expr, sympy.CRootOf) or not expr.args:
        return complex(not expr.is_Symbol)
    try:
        if isinstance(expr, sympy.log) and expr.args[0].is_Rational:
            return complex(math.log(expr.args[0].p) - math.log(expr.args[0].q))
        parts = [_rough(part) for part in expr.args]
        if expr.is_Add or expr.is_Mul or expr.is_Pow:
            return sum(parts) if expr.is_Add else math.prod(parts) if expr.is_Mul else parts[0] ** parts[1]
        function = getattr(cmath, type(expr).__name__, None)
        return function(*parts) if function else max(parts, key=abs)
    except (ValueError, ZeroDivisionError):
        return 1


def _depth(expr: sympy.Basic) -> int:
    if isinstance(expr, sympy.CRootOf) or not expr.args:
        return 0
    counts = expr.is_Function and not isinstance(expr, sympy.Piecewise | sympy.Abs)
    return max(map(_depth, expr.args)) + int(counts or (expr.is_Pow and not expr.exp.is_Rational))


def guard(function: str, argument: sympy.Expr) -> None:
    """Raise LimitError unless the function can be applied safely."""
    limits.within(_depth(argument) + 1, limits.FUNCTION_DEPTH, "the depth of nested functions")
    if function in _CIRCULAR + _EXPONENTIAL:
        try:
            value = _rough(argument) * (1j if function in _CIRCULAR else 1)
        except OverflowError:
            value = complex(math.inf)
        if not (abs(value.real) <= limits.GROWTH and cmath.isfinite(value)):
            raise LimitError(
                f"{function} is limited to arguments below 1e308 and values within exp(±{limits.GROWTH:,})"
            )
