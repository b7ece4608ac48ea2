"""Enclosures of a formula in a positive variable, and the proof that it is analytic on a box."""

from collections.abc import Callable
from functools import lru_cache

import sympy
from flint import acb

from ..evaluate import FUNCTIONS, ball

X = sympy.Symbol("x", positive=True)
_NOT_ANALYTIC = (sympy.Abs, sympy.sign, sympy.re, sympy.im, sympy.arg, sympy.conjugate, sympy.Min, sympy.Max)
_NOT_ANALYTIC += (sympy.Heaviside, sympy.Piecewise)  # type: ignore[assignment]
Test = Callable[[acb], bool]


def _off_negative_axis(u: acb) -> bool:
    return bool(u.real > 0 or not u.imag.contains(0))


_OFF_CUTS: dict[type, Test] = {
    sympy.Pow: _off_negative_axis,
    sympy.log: _off_negative_axis,
    sympy.acosh: lambda u: _off_negative_axis(u - 1),
    **dict.fromkeys(
        (sympy.asin, sympy.acos, sympy.atanh), lambda u: _off_negative_axis(1 + u) and _off_negative_axis(1 - u)
    ),
    **dict.fromkeys((sympy.atan, sympy.asinh), lambda u: bool(abs(u.imag) < 1 or not u.real.contains(0))),
}


def at(f: sympy.Expr, point: acb) -> acb:
    return ball(f, {X: point})


@lru_cache(maxsize=1024)
def _cuts(f: sympy.Expr) -> tuple[tuple[Test, sympy.Expr], ...] | None:
    """Return the arguments that must stay off a branch cut, or None if f has a part that is not meromorphic."""
    found: dict[tuple[Test, sympy.Expr], None] = {}
    if not f.has(X) or f == X:
        return ()
    if isinstance(f, _NOT_ANALYTIC) or not (f.is_Pow or type(f) in FUNCTIONS):
        return None
    for argument in f.args:
        if (inner := _cuts(argument)) is None:
            return None
        found |= dict.fromkeys(inner)
    if type(f) in _OFF_CUTS and f.args[0].has(X) and not (f.is_Pow and f.exp.is_Integer):
        found[_OFF_CUTS[type(f)], f.args[0]] = None
    return tuple(found)


def analytic_on(f: sympy.Expr, box: acb) -> acb | None:
    """Enclose f on a box where it is proved to be analytic. A pole shows as an infinite ball."""
    cuts = _cuts(f)
    if cuts is None or not all(test(at(argument, box)) for test, argument in cuts):
        return None
    return value if (value := at(f, box)).is_finite() else None


@lru_cache(maxsize=1024)
def derivative(f: sympy.Expr) -> sympy.Expr:
    return f.diff(X)
