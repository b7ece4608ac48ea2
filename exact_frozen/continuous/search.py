"""Find the zeros of M in a strip, and prove a box about each.

The search is Aberth's iteration from the eigenvalues of the operator cut off to its first modes. The proof is Rouché's
theorem: a disc holds k zeros if on its rim the k-th term of the Taylor series is larger than all the others together.
"""

from collections.abc import Sequence
from typing import Any

from flint import acb, arb

from ..enclosures.boxes import Box, components, disjoint, hull, scale, symmetrise
from ..enclosures.evaluate import ball
from ..enclosures.precision import widen, working
from ..enclosures.roots import zoom
from ..progress import meter
from .characteristic import Characteristic, Jet
from .counting import Strip

_PATIENT = 12  # sweeps after which a real start is let off the real axis


def starts(M: Characteristic) -> Any:
    """Return doubles near the moving eigenvalues in reach, and the ν_n² beyond, by increasing Re ρ.

    In the basis v_n of eigenfunctions for q = 0, the operator is similar to diag(ν_n²) + β 1ᵀ, where β_n is v_n(a)
    times the coefficient of q. Where β_n is small beside the gaps, ν_n² + β_n is close enough.
    """
    import numpy as np  # only root finding pays for the import

    n, ends = np.array([M.frozen.frequency(k) for k in M.frozen.moving(4 * M.reach)]), M.frozen.boundary
    nodes, weights = np.array([float(t) for t in M.rule.nodes]), np.array([complex(w) for w in M.rule.weights])
    weights = weights.real if M.rule.real else weights
    a = float(ball(M.frozen.a).real)
    v, origin = np.sin if ends.left == -1 else np.cos, a if ends.twist else 0
    beta = np.array([v(k * (nodes - origin)) @ weights if k <= M.reach else 0 for k in n])
    beta = beta * v(n * (a - origin)) * np.where(n > 0, 2, 1) / np.pi
    size = min(2 * max(np.flatnonzero(abs(beta) > n / 16), default=0) + 40, np.count_nonzero(n <= M.reach))
    values = (n * n + beta).astype(complex)
    values[:size] = np.linalg.eigvals(np.diag(n[:size] ** 2) + beta[:size, None])
    return values[np.lexsort((values.real, np.sqrt(values).real))]


class Search:
    """The moving eigenvalues in a strip. It remembers its approximations, so asking again for more bits is cheap."""

    def __init__(self, M: Characteristic, region: Strip) -> None:
        self.region, self.rough = region, starts(M)
        self.points = [acb(complex(value)) for value in self.rough[: len(M.frozen.moving(region.N))]]
        self.boxes: list[tuple[Box, list[int]]] = []  # each with the positions of its points

    def enclose(self, M: Characteristic, wanted: Sequence[int] | None = None) -> list[Box] | None:
        """Return disjoint boxes that hold all the zeros, or None if that could not be proved.

        After one success, `wanted` may name the boxes to improve.
        """
        chosen = set(range(len(self.boxes)) if wanted is None else wanted)
        kept = [item for k, item in enumerate(self.boxes) if k not in chosen]
        active = sorted(set(range(len(self.points))) - {j for _, members in kept for j in members})
        with working(M.precision):
            for box, members in self.boxes:
                if box.count > 1 and members[0] in active:
                    closer = zoom(lambda point, k=box.count: M.jet(point, k).coefficients, box)  # type: ignore[misc]
                    for j, point in zip(members, closer, strict=False):
                        self.points[j] = point
            jets = self._iterate(M, active)
            found = self._prove(M, jets)
            boxes = [box for box, _ in kept + found]
            if not (disjoint([box.ball for box in boxes]) and all(self.region.holds(box.ball) for box in boxes)):
                return None
            if M.rule.real and symmetrise(boxes) is None:
                return None
        self.boxes = kept + found
        return boxes

    def _iterate(self, M: Characteristic, active: list[int]) -> dict[int, Jet]:
        """Improve the points until each is a zero as far as M can tell. Return the expansions there."""
        jets: dict[int, Jet] = {}
        with meter("Finding the eigenvalues", 4 * len(active)) as advance:
            for sweep in range(100 + M.precision):
                remaining = []
                for j in active:
                    point = self.points[j]
                    jets[j] = M.jet(point, 1)
                    f, slope = jets[j].coefficients
                    advance(sweep < 3)
                    if f.contains(0):
                        advance(1)
                        continue
                    pull = self._pull(j)
                    pull = acb(pull.real) if M.rule.real and point.imag.is_zero() else pull
                    step = (f.mid() / (slope.mid() - f.mid() * pull)).mid()
                    if not step.is_finite():  # out of reach
                        step = point / 8
                    elif (room := 4 * jets[j].radius + abs(point) / 4) < abs(step):
                        step *= room / abs(step)
                    if sweep % _PATIENT == _PATIENT - 1 and point.imag.is_zero():
                        step *= acb(1, (-1) ** j / 2)
                    self.points[j] = (point - step).mid()
                    self.rough[j] = complex(self.points[j])
                    remaining.append(j)
                if not (active := remaining):
                    break
        return jets | {j: M.jet(self.points[j], 1) for j in active}

    def _pull(self, j: int) -> acb:
        """Return Σ 1/(λ_j − λ_i) over the other points: in doubles, but for those that doubles do not tell apart."""
        gaps = self.rough[j] - self.rough
        near = abs(gaps) <= 1e-7 * max(1, abs(self.rough[j]))
        close = (self.points[j] - self.points[i] for i in near[: len(self.points)].nonzero()[0])
        return sum(
            (1 / gap.mid() for gap in close if not gap.mid().is_zero()), acb(complex((1 / gaps[~near]).sum()))
        ).mid()

    def _prove(self, M: Characteristic, jets: dict[int, Jet]) -> list[tuple[Box, list[int]]]:
        positions = list(jets)
        doubts = [
            widen(self.points[j], (16 * f.abs_upper() / slope.mid().abs_upper()).min(scale(self.points[j])))
            for j in positions
            for f, slope in [jets[j].coefficients]
        ]
        found = []
        for group in components([doubt if doubt.is_finite() else acb(0) for doubt in doubts]):
            members, k = [positions[i] for i in group], len(group)
            centre = (sum((self.points[j] for j in members), acb(0)) / k).mid()
            if M.rule.real and hull([doubts[i] for i in group]).imag.contains(0):
                centre = acb(centre.real)
            jet = jets[members[0]] if k == 1 and centre == self.points[members[0]] else M.jet(centre, k)
            box = widen(centre, _radius(jet))
            if M.rule.real and k == 1 and centre.imag.is_zero():  # the disc holds the zero's conjugate too
                box, self.points[members[0]] = acb(box.real), centre
            found.append((Box(box, k), members))
        return found


def _radius(jet: Jet) -> arb:
    """Return the radius of a disc that holds as many zeros as the order k of the jet, or infinity.

    At that radius the lower terms add up to less than a third of the k-th.
    """
    *lower, top = jet.coefficients
    k = len(lower)
    if not top.abs_lower() > 0 or not all(c.is_finite() for c in lower):
        return arb.pos_inf()
    sizes = [(c.abs_upper() / top.abs_lower()).upper() for c in lower]
    r = 4 * max((size.root(k - j).upper() for j, size in enumerate(sizes) if size > 0), default=arb(0))
    return r if r == 0 or 2 * jet.remainder(r) < top.abs_lower() * r**k else arb.pos_inf()
