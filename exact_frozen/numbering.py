"""From enclosed eigenvalues to the entries of a Spectrum: narrow enough, told apart, and in the paper's order."""

import itertools
from collections.abc import Callable, Sequence
from typing import NamedTuple

import sympy
from flint import acb, arb

from .enclosures.boxes import columns, components, disjoint, hull
from .enclosures.precision import bits_for, from_mp, to_disc, widen, working
from .errors import PrecisionError
from .spectrum import Entry

GUARD_DIGITS = 6
DOUBT_BITS = 700  # further bits spent on a suspected zero, tie or coincidence that no exact test decides


class Found(NamedTuple):
    """A ball that holds `moving` moving eigenvalues and the fixed ones numbered `fixed`."""

    ball: acb
    moving: int
    fixed: tuple[int, ...] = ()
    exact: sympy.Expr | None = None

    @property
    def multiplicity(self) -> int:
        return self.moving + len(self.fixed)


def number(
    find: Callable[[int], list[Found]],
    digits: int | None,
    *,
    real: bool,
    distinct: bool,
    falling: bool,
    height: int = 0,
    guard: int = GUARD_DIGITS,
    doubt: int = DOUBT_BITS,
) -> tuple[Entry, ...]:
    """Call `find(bits)` with more and more bits until the entries are settled.

    `distinct` promises that different balls are different numbers, and that 0 comes as an exact ball. Otherwise what
    still overlaps after `doubt` more bits (and twice the `height` of the data) becomes one entry. Real parts that
    still overlap then are ordered as equal. `real` promises conjugate symmetry, and `falling` orders as for μ.
    """
    asked = bits_for((digits or 20) + guard)
    bits, patience = asked + 16, asked + doubt + 2 * height
    while bits < 1 << 26:
        with working(bits + 32):
            found = find(bits)
            patient = bits < patience
            if not (distinct or patient):
                found = _merged(found)
            cluster = patient and not distinct and any(f.moving > 1 for f in found)
            sharp = digits is None or all(_is_sharp(f.ball, asked, distinct or patient) for f in found)
            if sharp and not cluster and disjoint([f.ball for f in found]):
                groups = columns([f.ball.real for f in found])
                if not (patient and any(_is_tie([found[k] for k in group], real) for group in groups)):
                    order = [
                        found[k] for group in groups for k in sorted(group, key=lambda k: found[k].ball.imag.mid())
                    ]
                    if entries := _entries(order[::-1] if falling else order, digits, asked, bits):
                        return entries
        bits = min(4 * bits, patience) if patient else 2 * bits
    raise PrecisionError(f"the eigenvalues were not told apart at {bits} bits")


def _merged(found: list[Found]) -> list[Found]:
    groups = ([found[k] for k in group] for group in components([f.ball for f in found]))
    return [
        Found(hull([f.ball for f in group]), sum(f.moving for f in group), sum((f.fixed for f in group), ()))
        if len(group) > 1
        else group[0]
        for group in groups
    ]


def _is_sharp(ball: acb, asked: int, strict: bool) -> bool:
    if ball.contains(0):
        return bool(ball.is_exact() or (not strict and ball.rad() < arb((1, -asked))))
    return bool(ball.rad() <= ball.abs_lower() * arb((1, -asked - 2)))


def _is_tie(group: list[Found], real: bool) -> bool:
    """Tell whether real parts overlap without being known to be equal."""
    if len(group) == 1 or all(f.ball.real.is_exact() for f in group):
        return False
    return not (real and len(group) == 2 and group[0].ball.imag * group[1].ball.imag < 0)


def _entries(order: list[Found], digits: int | None, asked: int, bits: int) -> tuple[Entry, ...]:
    """Round to discs that stay apart even when printed, or return nothing if the balls are too wide for that."""
    discs = [(f.exact, sympy.S.Zero) for f in order]
    if digits is not None:
        for length in (asked + 2, bits - 8):
            discs = [to_disc(f.ball, length) for f in order]
            if disjoint([widen(from_mp(centre), 16 * from_mp(radius).real) for centre, radius in discs]):
                break
        else:
            return ()
    return place(order, discs)


def place(order: Sequence[Found], discs: Sequence[tuple[object, object]]) -> tuple[Entry, ...]:
    """Give the fixed eigenvalues their own indices and the moving ones the rest, in the order given."""
    taken = {n for f in order for n in f.fixed}
    free = (n for n in itertools.count(1) if n not in taken)
    entries = [
        Entry(
            value, f.multiplicity, radius, bool(f.fixed), tuple(sorted([*f.fixed, *itertools.islice(free, f.moving)]))
        )
        for f, (value, radius) in zip(order, discs, strict=True)
    ]
    return tuple(sorted(entries, key=lambda entry: entry.indices))
