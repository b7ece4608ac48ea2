"""The characteristic function, prepared for many evaluations with proved errors.

With s(t) = sin ρt / ρ,  Δ = s(π) + s(π − a) A + s(a) B,  A = ∫_0^a q(t) s(t) dt,  B = ∫_0^{π−a} q(π − t) s(t) dt.

Each integral is cut into a few blocks. About the centre c of a block, s(c + u) = s(c) cos ρu + cos ρc · s(u), so the
block gives s(c) E(λ) + cos ρc · O(λ), where the polynomials E and O have the moments of q as coefficients.

The zeros of M = Δ / s(π/k) are the moving eigenvalues. M is entire, and M = Δ if none in reach is fixed.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from flint import acb, acb_mat, acb_poly, acb_series, arb

from ..enclosures.evaluate import ball
from ..enclosures.integrals.pieces import Piece, clip
from ..enclosures.integrals.rule import Rule, rule
from ..enclosures.precision import widen, working
from ..progress import track
from .frozen import Frozen

_CHUNK = 2000  # nodes in one matrix product


class Jet(NamedTuple):
    """The first Taylor coefficients of M about a point, and a bound `size` on |M| within `radius` of it."""

    coefficients: list[acb]
    radius: arb
    size: arb

    def remainder(self, r: arb) -> arb:
        """Bound the rest of the series at distance r, by Cauchy's estimate."""
        ratio = r / self.radius
        return (self.size * ratio ** len(self.coefficients) / (1 - ratio)).upper() if ratio < 1 else arb.pos_inf()


class _Block:
    def __init__(self, centre: arb, moments: list[acb]) -> None:
        self.centre = centre
        terms, scale = [], arb(1)
        for j, moment in enumerate(moments):
            terms.append(moment * scale)
            scale /= (j + 1) if j % 2 == 0 else -(j + 1)
        self.derivatives = [(acb_poly(terms[::2]), acb_poly(terms[1::2]))]

    def __call__(self, point: acb, length: int) -> list[acb_series]:
        while (j := len(self.derivatives)) < length:
            even, odd = self.derivatives[-1]
            self.derivatives.append((even.derivative() * (arb(1) / j), odd.derivative() * (arb(1) / j)))
        return [acb_series([pair[k](point) for pair in self.derivatives[:length]], length) for k in (0, 1)]


def _moments(offsets: Sequence[arb], weights: Sequence[acb], count: int) -> list[acb]:
    """Return Σ weight · offset^j for j < count, by baby steps, giant steps and a matrix product."""
    width = math.isqrt(count) + 1
    total = acb_mat(width, width)
    for start in range(0, len(offsets), _CHUNK):
        u = offsets[start : start + _CHUNK]
        baby, giant = [[arb(1)] * len(u)], [list(weights[start : start + _CHUNK])]
        for _ in range(width):
            baby.append([power * offset for power, offset in zip(baby[-1], u, strict=True)])
        stride = baby.pop()
        for _ in range(width - 1):
            giant.append([value * power for value, power in zip(giant[-1], stride, strict=True)])
        total += acb_mat(giant) * acb_mat(baby).transpose()
    return list(total.entries()[:count])


class Characteristic:
    """M for |ρ| ≤ reach, with errors near 2^-bits. `rule` is the quadrature of q on the whole interval."""

    def __init__(self, pieces: Sequence[Piece], frozen: Frozen, bits: int, reach: int, effort: int) -> None:
        self.frozen, self.reach = frozen, reach
        self.k = frozen.k if frozen.k <= reach else 0
        phase = max(40, bits // 5)  # radians from the centre of a block to its end
        self.precision = bits + 3 * phase // 2 + 32
        sides = [rule(clip(pieces, *ends), bits, reach + 3, effort) for ends in self._ends(pieces)]
        with working(self.precision):
            self.rule, self.error = Rule(), arb(0)
            for side in sides:
                self.rule.add(side)
            left = list(zip(sides[0].nodes, sides[0].weights, strict=True))
            right = [(arb.pi() - t, w) for t, w in zip(sides[1].nodes, sides[1].weights, strict=True)]
            measures = [left + right] if frozen.k == 2 else [left, right]  # at a = π/2 only q(t) + q(π − t) matters
            self.sides = [self._blocks(measure, bits, phase) for measure in measures]
            self.error = (4 * (self.error + self.rule.error)).upper()  # on A e^(−a |Im ρ|), and on B likewise
            self.norm = ((arb.pi() * self.rule.square).upper().sqrt() + self.rule.mass).upper()  # at least ∫ |q|

    def _ends(self, pieces: Sequence[Piece]) -> list[tuple[object, object]]:
        return [(pieces[0].lo, self.frozen.a), (self.frozen.a, pieces[-1].hi)]

    def _blocks(self, measure: list[tuple[arb, acb]], bits: int, phase: int) -> list[_Block]:
        length = max((float(t) for t, _ in measure), default=0.0) + 1e-9
        half = length / 2 / math.ceil(length * (self.reach + 2) / (2 * phase))
        groups: dict[int, list[tuple[arb, acb]]] = {}
        for t, weight in measure:
            groups.setdefault(int(float(t) / (2 * half)), []).append((t, weight))
        z = arb(half) * 1.001 * (self.reach + 2)
        count, tail = 1, 2 * sum((weight.abs_upper() for _, weight in measure), arb(0))
        while count < 2 * z + 2 or not tail < arb((1, -bits)):  # what is cut off is below 2 z^(count−1)/(count − 1)!
            count, tail = count + 1, tail * z / count
        self.error += tail * (2 * z / (self.reach + 2)).exp()
        blocks = []
        for number, group in track(groups.items(), "Summing the moments of q"):
            centre = arb((2 * number + 1) * half)
            blocks.append(_Block(centre, _moments([t - centre for t, _ in group], [w for _, w in group], count)))
        return blocks

    def jet(self, point: acb, order: int) -> Jet:
        """Expand M about an exact point in reach."""
        with working(64):
            rho = point.sqrt()
            if not abs(rho) < self.reach:
                return Jet([acb(arb.nan())] * (order + 1), arb(1), arb.pos_inf())
            radius = (2 * rho.abs_lower() - 1).max(arb(1)).lower()  # within it, ρ moves by at most 1
            y = rho.imag.abs_upper() + 1
            sine = (1 / (rho.abs_lower() - 1)).min(arb.pi()) if rho.abs_lower() > 1.25 else arb.pi()
            scale = (arb.pi() * y).exp() * (self.k * (-arb.pi() * y / self.k).exp() if self.k else sine)
            size, error = (scale * (1 + self.norm * sine)).upper(), (scale * self.error).upper()
            sharper = (-arb.pi() * (1 - 1 / arb(self.k) if self.k else 1)).exp()  # at the point, y is smaller by 1
        with working(self.precision):
            if (small := self._divisor(point)).contains(0):  # step aside; M moves by at most 4 size · step / radius
                point = (point + acb(0, radius * arb((1, 12 - self.precision)))).mid()
                error = 2 * error + size * arb((1, 16 + order.bit_length() - self.precision))
                small, sharper = arb((1, -self.precision)), arb(1)
            extra = (2 * order + 2) * max(0, math.ceil(-float(small.abs_lower().log_base(2))))
        with working(self.precision + extra):
            values = self._series(point, order + 1).coeffs()
            values += [acb(0)] * (order + 1 - len(values))
            errors = [error * sharper, *(error / radius**j for j in range(1, order + 1))]
            return Jet(list(map(widen, values, errors)), radius, size)

    def _divisor(self, point: acb) -> acb:
        return (point.sqrt() / self.k).sin_pi() if self.k else point.sqrt()

    def _series(self, point: acb, length: int) -> acb_series:
        rho = acb_series([point, 1], length).sqrt()
        integrals = []
        for blocks in self.sides:
            sines = cosines = acb_series([], length)
            for block in blocks:
                (sin, cos), (even, odd) = (rho * block.centre).sin_cos(), block(point, length)
                sines, cosines = sines + sin * even, cosines + cos * odd
            integrals.append(sines / rho + cosines)
        a = ball(self.frozen.a)
        total = rho.sin_pi() + (rho * (arb.pi() - a)).sin() * integrals[0]
        if len(integrals) == 2:
            total += (rho * a).sin() * integrals[1]
        return total / ((rho / self.k).sin_pi() if self.k else rho)

    def unperturbed(self, rho: acb) -> acb:
        """Return M for q = 0."""
        return rho.sin_pi() / ((rho / self.k).sin_pi() if self.k else rho)
