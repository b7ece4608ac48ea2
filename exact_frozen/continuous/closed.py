"""Δ and R in closed form, for a q that is piecewise a sum of polynomials times exponentials, sines and cosines."""

from collections.abc import Sequence

import sympy

from ..enclosures.decide import is_zero
from ..enclosures.integrals.analytic import X
from ..enclosures.integrals.pieces import Piece, clip
from .waves import response, waves


def sine(rho: sympy.Expr, t: sympy.Expr) -> sympy.Expr:
    return t if rho == 0 else sympy.sin(rho * t) / rho


def _multiplied_out(expr: sympy.Expr) -> sympy.Expr:
    """Distribute products over sums, but leave denominators and the arguments of functions alone."""
    if expr.is_Add:
        return sympy.Add(*map(_multiplied_out, expr.args))
    terms = [sympy.S.One]
    for factor in sympy.Mul.make_args(expr):
        options = sympy.Add.make_args(_multiplied_out(factor)) if factor.is_Add else (factor,)
        terms = [term * option for term in terms for option in options]
    return sympy.Add(*terms)


def integrals(pieces: Sequence[Piece], a: sympy.Expr, rho: sympy.Expr) -> list[sympy.Expr] | None:
    """Return ∫_0^a q(t) s(t) dt and ∫_a^π q(t) s(π − t) dt, with s(t) = sin ρt / ρ."""
    rho = sympy.S.Zero if is_zero(rho) else rho
    results = []
    for lo, hi, slope in ((sympy.S.Zero, a, 1), (a, sympy.pi, -1)):
        parts = []
        for piece in clip(pieces, lo, hi):
            if (terms := waves(piece.f)) is None:
                return None
            u = response(terms, rho**2)
            for end, sign in ((piece.lo, -1), (piece.hi, 1)):
                t, value, derivative = end if slope == 1 else sympy.pi - end, u, u.diff(X)
                value, derivative = value.xreplace({X: end}), derivative.xreplace({X: end})
                parts.append(sign * (derivative * sine(rho, t) - slope * value * sympy.cos(rho * t)))
        results.append(_multiplied_out(sympy.Add(*parts)))
    return results


def delta(pieces: Sequence[Piece], a: sympy.Expr, rho: sympy.Expr) -> sympy.Expr | None:
    if (sides := integrals(pieces, a, rho)) is None:
        return None
    rho = sympy.S.Zero if is_zero(rho) else rho
    return sine(rho, sympy.pi) + _multiplied_out(sine(rho, sympy.pi - a) * sides[0] + sine(rho, a) * sides[1])


def R(pieces: Sequence[Piece], rho: sympy.Expr) -> sympy.Expr | None:
    sides = integrals(pieces, sympy.pi / 2, rho)
    return None if sides is None else 2 * sympy.cos(rho * sympy.pi / 2) + sum(sides)
