"""Proved enclosures of all roots of a polynomial in ψ coordinates.

Fast path: Newton's method from floating-point starts. The disc of radius n|F/F'| about any point holds a root, since
F'/F = Σ 1/(μ − μ_k). So n disjoint such discs hold one root each.

Sure path: Aberth's iteration at doubling precision. With W_i = F(μ_i) / (lead · Π(μ_i − μ_j)), the roots are the
eigenvalues of diag(μ_i) − W 1ᵀ. By Gerschgorin, k discs of radii n|W_i| that overlap no others hold exactly k roots.
"""

import math
from collections.abc import Callable, Sequence

from flint import acb, arb, ctx, fmpq_poly

from ..algebra.chebyshev import derivative, to_psi
from ..errors import PrecisionError
from ..progress import meter, track
from . import starts
from .boxes import Box, components, disjoint, hull, mirror, narrow, scale, symmetrise
from .precision import doubling, widen, working
from .series import Series, guard_bits


class Roots:
    """The roots of one polynomial. It remembers its approximations, so asking again for more bits is cheap.

    `coordinates` returns balls at the current precision; the last one is not zero. `real` promises real coordinates and
    `simple` promises distinct roots, which are then always separated. `height` bounds the bits of the exact data.
    """

    def __init__(self, coordinates: Callable[[], list[acb]], real: bool, simple: bool, height: int = 0) -> None:
        self.coordinates, self.real, self.simple, self.height = coordinates, real, simple, height
        self.bits = 0
        self.boxes: list[Box] = []
        self.points: list[acb] = []
        self.fast = True

    @classmethod
    def of(cls, squarefree: fmpq_poly) -> "Roots":
        c = to_psi(squarefree).numer()
        return cls(lambda: [+acb(a) for a in c.coeffs()], True, True, c.height_bits())

    def enclose(self, bits: int) -> list[Box]:
        """Return disjoint boxes that hold all the roots, each with radius at most 2^-bits · max(1, |root|)."""
        with working(128):
            if bits > self.bits:
                if not self.points:
                    self._start()
                boxes = self._newton(bits) if self.fast else None
                self.fast = boxes is not None
                self.boxes, self.bits = boxes or self._aberth(bits), bits
            return self.boxes

    def _start(self) -> None:
        for precision in doubling(128, 1 << 16):
            with working(precision):
                c = self.coordinates()
            if all(narrow(a, 60) for a in c) and not c[-1].contains(0):
                break
        else:
            raise PrecisionError("the coefficients could not be evaluated; one of them may divide by zero")
        guesses = starts.from_matrix(c, self.real)
        self.fast = guesses is not None
        self.points = guesses or starts.from_polygon(c)

    def _finish(self, boxes: list[Box], bits: int) -> list[Box] | None:
        if not (disjoint([box.ball for box in boxes]) and all(narrow(box.ball, bits + 1) for box in boxes)):
            return None
        return symmetrise(boxes) if self.real else boxes

    def _newton(self, bits: int) -> list[Box] | None:
        n, known = len(self.points), max(self.bits, 48)
        target = bits + n.bit_length() + 4
        points = [p for p in self.points if not (self.real and p.imag < 0)]
        for _ in track(range(bits.bit_length()), "Refining the roots"):
            with working(min(2 * known, target) + guard_bits(n)):
                c = self.coordinates()
                steps = [f / slope for f, slope in Series(c, derivative(c))(points)]
                balls = [widen(p, n * step.abs_upper()) for p, step in zip(points, steps, strict=True)]
                if self.real:
                    balls += [mirror(ball) for ball in balls if ball.imag.mid() != 0]
                if len(balls) != n or not all(ball.is_finite() for ball in balls):
                    return None
                if narrow(balls[0], bits) and (boxes := self._finish([Box(ball, 1) for ball in balls], bits)):
                    self.points = [box.ball.mid() for box in boxes]
                    return boxes
                points = [(p - step).mid() for p, step in zip(points, steps, strict=True)]
            known *= 2
        return None

    def _aberth(self, bits: int) -> list[Box]:
        n = len(self.points)
        budget = 4 * (n + 1) * (bits + self.height + 64)  # an n-fold root needs n times the bits asked for
        with working(self.bits + 128):  # leave the real axis, which the iteration would never do, and part equal points
            nudge = arb((1, -self.bits - 44))
            self.points = [(p + nudge * scale(p) * acb(0, k + 1).exp()).mid() for k, p in enumerate(self.points)]
        for precision in doubling(max(self.bits, min(bits + self.height, 1024)) + 2 * guard_bits(n), budget):
            with working(precision):
                c = self.coordinates()
                series = Series(c, derivative(c))
                _sweep(series, self.points)
                balls = _gerschgorin(series, self.points, c[-1])
                if not all(ball.is_finite() for ball in balls):
                    self.points = starts.from_polygon(c)
                    continue
                groups = components(balls)
                boxes = [Box(hull([balls[k] for k in group]), len(group)) for group in groups]
                if (len(groups) == n or not self.simple) and (result := self._finish(boxes, bits)):
                    return result
            with working(2 * precision):
                for group, box in zip(groups, boxes, strict=True):
                    if box.count > 1 and narrow(box.ball, 6):
                        for k, point in zip(group, _zoom(self.coordinates(), box), strict=False):
                            self.points[k] = point
        raise PrecisionError(f"the {n} roots were not separated at {precision} bits; more digits raise that budget")


def _sweep(series: Series, points: list[acb]) -> None:
    """Improve the points in place until each is a root as far as this precision can tell."""
    active, one = list(range(len(points))), acb(1)
    tiny = arb((1, 8 - ctx.prec))
    with meter(f"Separating the roots at {ctx.prec} bits", len(points)) as advance:
        for _ in range(100 + 2 * len(points)):
            remaining = []
            for k, (f, slope) in zip(active, series([points[k] for k in active]), strict=True):
                if f.contains(0):
                    continue
                point = points[k]
                with working(64):
                    pull = sum([one / (point - other) for other in points if other is not point], acb(0))
                step = (f.mid() / (slope.mid() - f.mid() * pull.mid())).mid()
                if step.is_finite() and step.abs_upper() > tiny * scale(point):
                    points[k] = (point - step).mid()
                    remaining.append(k)
            advance(len(active) - len(remaining))
            if not (active := remaining):
                return


def _gerschgorin(series: Series, points: Sequence[acb], lead: acb) -> list[acb]:
    radii, values = [], series(points)
    with working(64):
        for k, (point, (f, _)) in enumerate(zip(points, values, strict=True)):
            distances = math.prod([abs(point - other) for j, other in enumerate(points) if j != k], start=abs(lead))
            radii.append(len(points) * f.abs_upper() / distances)
    return [widen(point, radius) for point, radius in zip(points, radii, strict=True)]


def _zoom(c: list[acb], cluster: Box) -> list[acb]:
    derivatives = [c]
    for _ in range(cluster.count):
        derivatives.append(derivative(derivatives[-1]))
    series = Series(*derivatives)
    return zoom(lambda point: [value / math.factorial(j) for j, value in enumerate(series([point])[0])], cluster)


def zoom(taylor_at: Callable[[acb], list[acb]], cluster: Box) -> list[acb]:
    """Restart k points at the true scale of their cluster, which Aberth's iteration only approaches linearly.

    The centre is a root of the (k − 1)-th derivative, and the Taylor coefficients there give the radius.
    """
    k, centre = cluster.count, cluster.ball.mid()
    for _ in range(ctx.prec.bit_length() + 2):
        taylor = taylor_at(centre)
        if taylor[k - 1].contains(0):
            break
        centre = (centre - taylor[k - 1] / (k * taylor[k])).mid()
        if not centre.is_finite() or not cluster.ball.contains(centre):
            return []
    if taylor[k].contains(0):
        return []
    least = scale(centre) * arb((1, 16 - ctx.prec))
    sizes = ((taylor[j] / taylor[k]).abs_upper() for j in range(k))
    radius = max([least, *(size.root(k - j).mid() for j, size in enumerate(sizes) if size > 0)])
    return [(centre + radius * acb(0, 2 * math.pi * (j + 0.3) / k).exp()).mid() for j in range(k)]
