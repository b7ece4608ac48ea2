"""A user's own claim about the grid problem, swept with symbolic w."""

import itertools
from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from typing import Any

import sympy

from ..discrete.problem import DiscreteProblem
from ..discrete.uniqueness import Determination
from ..enclosures.decide import is_zero
from ..errors import InputError, shorten
from ..inputs import limits
from ..inputs.numbers import read_integer
from ..parallel import mapper
from ..printing import Values, brief
from ..progress import track
from .results import Counterexample, Result

Claim = Callable[[DiscreteProblem], Any]


def check_claim(
    claim: Claim,
    max_l: int = 10,
    *,
    where: Callable[[DiscreteProblem], Any] | None = None,
    jobs: int = 1,
    executor: Executor | None = None,
) -> Result:
    """Test a claim on every grid up to `max_l` for which `where` is true, and return the verdict.

    Both functions get a DiscreteProblem whose w are the symbols w1, w2, ... The claim returns true or false, or an
    identity: a pair (left, right), a sympy.Eq, or an expression that should be zero. Prefer these to ==, which compares
    only the form of SymPy objects. With `jobs`, the functions must be importable.

    >>> check_claim(lambda p: (p.D.nth(p.l - 1), p.w[p.m - 1])).verdict
    'checked'
    >>> check_claim(lambda p: (p.D.nth(p.l - 1), p.w[0])).counterexample
    Counterexample(l=2, m=2, w=(0, 1))
    """
    if not callable(claim) or not (where is None or callable(where)):
        raise InputError(f"claim and where must be functions of a problem; got {shorten(claim)} and {shorten(where)}")
    sizes, total = range(1, read_integer(max_l, "max_l", 1, limit=limits.SWEEP) + 1), 0
    name = getattr(claim, "__name__", "claim").replace("<lambda>", "claim")
    text = " ".join((getattr(claim, "__doc__", None) or "A claim about the grid problem.").split())
    with mapper(jobs, executor) as spread:
        for _, (count, found) in zip(track(sizes, "Checking"), spread(partial(_row, claim, where), sizes), strict=True):
            total += count
            if found:
                example, detail = found
                line = f"The smallest counterexample is l = {example.l}, m = {example.m}.{detail}"
                return Result(name, text, "failed", f"false at l = {example.l}, m = {example.m}", (line,), example)
    if not total:
        raise InputError(f"where excludes every grid up to l = {max_l}, so nothing was checked")
    line = f"It holds with symbolic w on all {total} grids that it is about, up to l = {max_l}."
    return Result(name, text, "checked", f"{total} grids, l <= {max_l}", (line,), None)


def _row(claim: Claim, where: Claim | None, l: int) -> tuple[int, tuple[Counterexample, str] | None]:
    w = sympy.symbols(f"w1:{l + 1}")
    problems = [p for m in range(1, l + 1) if (p := DiscreteProblem(w, m)) and (where is None or where(p))]
    for p in problems:
        answer = claim(p)
        if (
            isinstance(answer, bool | Determination | sympy.logic.boolalg.BooleanAtom)
            or type(answer).__name__ == "bool"
        ):
            if not answer:
                return len(problems), (Counterexample(l, p.m), "")
        elif (gap := next((g for g in _differences(answer) if not is_zero(g)), None)) is not None:
            values = _witness(gap, w)
            detail = f" The two sides differ by {brief(sympy.expand(gap))}, which is not zero at w = {Values(values)}."
            return len(problems), (Counterexample(l, p.m, values), detail)
    return len(problems), None


def _differences(answer: Any) -> list[sympy.Expr]:
    is_pair = isinstance(answer, tuple | list) and len(answer) == 2
    sides = answer.args if isinstance(answer, sympy.Equality) else answer if is_pair else (answer, 0)
    try:
        left, right = (sympy.sympify(side, strict=True) for side in sides)
        left, right = (side.as_expr() if isinstance(side, sympy.Poly) else side for side in (left, right))
        gap = left if right == 0 else left - right
    except (sympy.SympifyError, TypeError, ValueError):
        gap = None
    if isinstance(gap, sympy.MatrixBase):
        return list(gap)
    if not isinstance(gap, sympy.Expr):
        raise InputError(f"claim must return true or false, a pair, an Eq or an expression; got {shorten(answer)}")
    return [gap]


def _witness(gap: sympy.Expr, w: tuple[sympy.Symbol, ...]) -> tuple[sympy.Expr, ...]:
    """Give each w_j the least whole value that keeps the difference from vanishing."""
    values = []
    for symbol in w:
        options = ((k, gap.xreplace({symbol: k})) for k in map(sympy.Integer, itertools.count()))
        value, gap = next((k, g) for k, g in options if not g.has(sympy.nan, sympy.zoo) and not is_zero(g))
        values.append(value)
    return tuple(values)
