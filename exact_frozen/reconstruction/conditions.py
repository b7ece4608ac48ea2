"""Side conditions, and the part of q that they and the spectrum leave free.

For a/π = j/k the spectrum does not see sin(nkx), n = 1, 2, ...: any function on (0, π/k), continued oddly about each
multiple of π/k. So each t in (0, π/k) has k images in (0, π), and q must be known at one of them. Symmetry excludes all
these functions if k is even, and those that are odd about π/2k if k is odd.
"""

import itertools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cmp_to_key
from typing import Any

import sympy
from sympy import pi

from ..continuous.frozen import Frozen
from ..enclosures.decide import compare, is_zero, symbols_of
from ..enclosures.evaluate import accurate, is_real
from ..enclosures.integrals.analytic import X
from ..enclosures.integrals.pieces import Piece, pieces_of
from ..errors import InputError, NoSolutionError, shorten
from ..inputs.literals import rational
from ..inputs.numbers import read_list, read_measured
from ..inputs.potentials import read_expression, value_at
from ..inputs.symbols import x
from ..printing import brief

Interval = tuple[sympy.Expr, sympy.Expr]
_ZERO = sympy.S.Zero


@dataclass(frozen=True)
class Conditions:
    """If `symmetric`, everything lies in [0, π/2] and is mirrored. q may be changed at will on the `free` intervals."""

    symmetric: bool
    known: tuple[Piece, ...]
    breakpoints: tuple[sympy.Expr, ...]
    free: tuple[Interval, ...]
    notes: tuple[str, ...]

    def cells(self) -> list[Interval]:
        """Return the intervals on which q is sought."""
        ends = [_ZERO, pi / 2 if self.symmetric else pi, *self.breakpoints, *(t for p in self.known for t in p[:2])]
        return _uncovered(ends, [piece[:2] for piece in self.known])


def ordered(points: Iterable[sympy.Expr]) -> list[sympy.Expr]:
    """Sort real numbers and drop the repeats."""
    key = cmp_to_key(compare)
    return [next(equal) for _, equal in itertools.groupby(sorted(points, key=key), key)]


def mirrored(pieces: Iterable[Piece]) -> list[Piece]:
    return [Piece(pi - hi, pi - lo, f.xreplace({X: pi - X})) for lo, hi, f in pieces][::-1]


def covers(interval: Interval, lo: sympy.Expr, hi: sympy.Expr) -> bool:
    return compare(interval[0], lo) <= 0 <= compare(interval[1], hi)


def _uncovered(ends: Iterable[sympy.Expr], covered: list[Interval]) -> list[Interval]:
    return [cell for cell in itertools.pairwise(ordered(ends)) if not any(covers(c, *cell) for c in covered)]


def _read_point(value: object, name: str) -> sympy.Expr:
    point, rounding = read_measured(value, name)
    if not symbols_of(point) and is_real(point):
        if rounding and compare(point, pi) > 0 >= compare(point - rational(rounding), pi):
            return pi
        if compare(point, _ZERO) >= 0 >= compare(point, pi):
            return point
    raise InputError(f"{name} must be a number from 0 to pi; got {brief(point)}")


def _read_known(known: Any) -> list[Piece]:
    if not isinstance(known, Mapping) or not all(isinstance(key, tuple) and len(key) == 2 for key in known):
        raise InputError(f"known must map intervals to formulas, as in {{(0, 'pi/2'): 'x'}}; got {shorten(known)}")
    given = []
    for interval, value in known.items():
        lo, hi = (_read_point(end, "an end of a known interval") for end in interval)
        if compare(lo, hi) >= 0:
            raise InputError(f"a known interval must run from left to right; got ({brief(lo)}, {brief(hi)})")
        if symbols_of(formula := read_expression(value)) - {x}:
            raise InputError(f"the known part of q must be a formula in x alone; got {brief(formula)}")
        given.append(Piece(lo, hi, formula))
    return given


def _disjoint(given: list[Piece], end: sympy.Expr) -> list[Piece]:
    """Keep one formula for each part of [0, end]. Formulas that overlap must agree at three points."""
    pieces = []
    for lo, hi in itertools.pairwise(ordered([end, *(t for piece in given for t in piece[:2])])):
        if compare(hi, end) <= 0 and (formulas := [piece.f for piece in given if covers(piece[:2], lo, hi)]):
            for other, k in itertools.product(formulas[1:], (1, 3, 6)):
                if not is_zero(value_at(formulas[0] - other, point := lo + k * (hi - lo) / 7)):
                    raise NoSolutionError(f"no solution: the side conditions give q two values at x = {brief(point)}")
            pieces += pieces_of(formulas[0], lo, hi)
    return pieces


def images(t: sympy.Expr, k: int) -> list[sympy.Expr]:
    """Return the k points that a point of [0, π/k] is tied to."""
    return [i * pi / k + t if i % 2 == 0 else (i + 1) * pi / k - t for i in range(k)]


def _free(k: int, symmetric: bool, known: list[Piece]) -> list[Interval]:
    if not k or (symmetric and k % 2 == 0):
        return []
    width = pi / (2 * k if symmetric else k)
    covered = []
    for lo, hi, _ in known:  # fold each interval into [0, width] like a fan
        first = int(accurate(lo / width, 64).real.lower().floor().mid().fmpq())
        for i in range(first, first + 4):
            u, v = ordered([lo - i * width, _ZERO])[-1], ordered([hi - i * width, width])[0]
            if compare(u, v) < 0:
                covered.append((u, v) if i % 2 == 0 else (width - v, width - u))
    return _uncovered([_ZERO, width, *itertools.chain(*covered)], covered)


def read_conditions(frozen: Frozen, symmetric: bool, known: Any, breakpoints: Any) -> Conditions:
    given = [] if known is None else _read_known(known)
    notes = ["q is symmetric: q(x) = q(pi - x)."] * symmetric
    notes += [f"q = {brief(f)} on ({brief(lo)}, {brief(hi)})." for lo, hi, f in given]
    if symmetric:
        given += [Piece(pi - hi, pi - lo, f.xreplace({x: pi - x})) for lo, hi, f in given]
    pieces = _disjoint(given, pi / 2 if symmetric else pi)
    cuts = [
        _read_point(t, "a breakpoint") for t in read_list([] if breakpoints is None else breakpoints, "breakpoints")
    ]
    cuts = [pi - t if symmetric and compare(t, pi / 2) > 0 else t for t in cuts]
    return Conditions(symmetric, tuple(pieces), tuple(cuts), tuple(_free(frozen.k, symmetric, pieces)), tuple(notes))


def freedom(frozen: Frozen, conditions: Conditions) -> str:
    """Say in words what is left free."""
    k, where = frozen.k, " and ".join(f"({brief(lo)}, {brief(hi)})" for lo, hi in conditions.free)
    if k == 2 and not conditions.known:
        return "The spectrum gives only q(x) + q(pi - x). Assume symmetry, or give q on (0, pi/2) or (pi/2, pi)."
    change = f"Any change of q on {where}, continued oddly about each multiple of {brief(pi / k)}"
    change += " and symmetrically" * conditions.symmetric
    return f"{change}, keeps the spectrum. Give q there{', or assume symmetry' * (k % 2 == 0)}."
