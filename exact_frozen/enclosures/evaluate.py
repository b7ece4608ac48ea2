"""Balls around SymPy numbers."""

import math
from collections.abc import Callable, Mapping
from functools import reduce

import sympy
from flint import acb, arb, fmpq

from ..algebra.split import Split
from ..errors import InputError, PrecisionError
from ..printing import brief
from .boxes import narrow
from .precision import doubling, working
from .rootof import root_ball

_METHODS = "sin cos tan cot sec csc sinh cosh tanh coth sech csch exp log asin acos atan asinh acosh atanh"
_FUNCTIONS: dict[type, Callable[..., acb]] = {
    **{getattr(sympy, name): getattr(acb, name) for name in f"{_METHODS} erf erfc gamma conjugate sinc".split()},
    sympy.Add: lambda *values: sum(values[1:], values[0]),
    sympy.Mul: lambda *values: math.prod(values[1:], start=values[0]),
    sympy.Abs: lambda value: acb(abs(value)),
    sympy.sign: acb.sgn,
    sympy.re: lambda value: acb(value.real),
    sympy.im: lambda value: acb(value.imag),
    sympy.arg: lambda value: acb(value.arg()),
    sympy.Min: lambda *values: acb(reduce(arb.min, (value.real for value in values))),
    sympy.Max: lambda *values: acb(reduce(arb.max, (value.real for value in values))),
}
_CONSTANTS: dict[sympy.Expr, Callable[[], acb]] = {
    sympy.pi: acb.pi,
    sympy.I: lambda: acb(0, 1),
    sympy.E: lambda: acb(arb.const_e()),
    sympy.EulerGamma: lambda: acb(arb.const_euler()),
    sympy.Catalan: lambda: acb(arb.const_catalan()),
    sympy.GoldenRatio: lambda: (1 + acb(5).sqrt()) / 2,
}


def ball(expr: sympy.Expr, symbols: Mapping[sympy.Expr, acb] | None = None) -> acb:
    """Enclose a number at the current precision, on the principal branches that SymPy uses."""
    if expr.is_Rational:
        return acb(fmpq(expr.p, expr.q))
    if isinstance(expr, sympy.CRootOf):
        return root_ball(expr)
    if symbols and expr in symbols:
        return symbols[expr]
    if expr in _CONSTANTS:
        return _CONSTANTS[expr]()
    if expr.is_Pow:
        base = ball(expr.base, symbols)
        if expr.exp.is_Integer:
            return base ** int(expr.exp)
        if expr.exp.is_Rational:
            return (base.sqrt() if expr.exp.q == 2 else base.root(expr.exp.q)) ** expr.exp.p
        return base ** ball(expr.exp, symbols)
    if type(expr) not in _FUNCTIONS:
        raise InputError(f"{brief(expr)} cannot be evaluated with a proved bound")
    return _FUNCTIONS[type(expr)](*(ball(argument, symbols) for argument in expr.args))


def accurate(expr: sympy.Expr, bits: int) -> acb:
    """Enclose a number with radius at most 2^-bits · max(1, |value|)."""
    for precision in doubling(bits + 16, 8 * bits + (1 << 16)):
        with working(precision):
            if narrow(result := ball(expr), bits):
                return result
    raise PrecisionError(f"{brief(expr)} could not be evaluated at {precision} bits; it may divide by zero")


def coefficient_balls(f: Split) -> list[acb]:
    """Enclose the coefficients at the current precision, the constant one first."""
    total = [acb(0)] * (f.degree + 1)
    for monomial, part in f.parts.items():
        value = ball(monomial) / part.denom()
        for k, c in enumerate(part.numer().coeffs()):
            total[k] += c * value
    return total
