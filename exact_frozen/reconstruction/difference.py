"""Algorithm 4.2: correct the eigenvalues to those of a grid, and solve the inverse problem there."""

from collections.abc import Sequence
from functools import cached_property

import sympy
from flint import acb, acb_poly, arb, fmpq, fmpq_poly

from ..algebra.chebyshev import to_psi
from ..continuous.potential import interpolated
from ..enclosures.evaluate import ball
from ..enclosures.integrals.analytic import X
from ..enclosures.integrals.pieces import Piece
from ..enclosures.precision import doubling, working
from ..errors import InputError
from ..inputs import limits
from ..inputs.numbers import read_integer
from ..inputs.potentials import value_at
from ..inputs.symbols import x
from ..printing import brief
from .comparison import estimate_by_comparison
from .conditions import Conditions, covers
from .data import Data
from .result import Reconstruction, decimal_near


def correction_term(n: int, l: int) -> sympy.Expr:
    """Return 4 sin²(nh/2)/h² − n², the term of (4.1) that takes λ_n to nearly the λ_{n,l} of the grid with l nodes.

    >>> correction_term(2, 3)
    -4 + 32/pi**2
    """
    h = sympy.pi / (read_integer(l, "l", 1, limit=limits.GRID) + 1)
    return 4 * sympy.sin(read_integer(n, "n", 1, l) * h / 2) ** 2 / h**2 - n * n


def psi_coordinates(values: dict[int, sympy.Expr], L: int, bits: int) -> list[acb]:
    """Steps 1 to 3: return the ψ coordinates of Π (μ − μ_n), over h², to `bits` bits.

    Powers of μ lose a bit or two for each factor, so the precision rises with their number.
    """
    for precision in doubling(bits + 3 * len(values) + 64, 1 << 24):
        with working(precision):
            h2 = (arb.pi() / L) ** 2
            roots = [2 * arb.cos_pi_fmpq(fmpq(n, L)) - h2 * (ball(value) - n * n) for n, value in values.items()]
            powers = acb_poly.from_roots(roots).coeffs()
            if all(c.rad() < arb((1, -bits - len(values) - 40)) for c in powers):  # coordinates of μ^k are below 2^k
                re, im = (
                    to_psi(fmpq_poly([getattr(c, part).mid().fmpq() for c in powers])) for part in ("real", "imag")
                )
                return [acb(re[j], im[j]) / h2 for j in range(len(powers))]
    raise InputError("the eigenvalues are too large for the finite-difference method")


class Difference(Reconstruction):
    method = "finite-difference"

    def __init__(self, data: Data, conditions: Conditions) -> None:
        super().__init__(data, conditions)
        if data.frozen.k != 2:
            raise InputError(f"the finite-difference method needs a = pi/2; got {brief(data.frozen.a)}")
        m = len(data.moving)
        if missing := [n for n in range(1, 2 * m, 2) if n not in data.moving]:
            raise InputError(
                f"the finite-difference method needs the first eigenvalues; lambda_{missing[0]} is missing"
            )
        self._bits = 64 + min(max(r.q.bit_length() for _, r in data.moving.values()) if not data.exact else 200, 4000)
        z = psi_coordinates({n: value for n, (value, _) in data.moving.items()}, 2 * m, self._bits)
        with working(self._bits + 64):
            if m > 1:
                z[m - 2] += (2 * m / arb.pi()) ** 2  # Z = Π − ψ_{m+1} + ψ_{m−1}
            sums = [decimal_near(c, -self._bits * 3 // 10) for c in z[:m]]
        self._samples = _step_4(sums, self.nodes, conditions.known if not conditions.symmetric else ())
        self._notes = [f"q is linear between the {2 * m - 1} nodes of Algorithm 4.2."]
        if conditions.free:
            self._notes.append("Where q is free, the symmetric choice is shown.")

    def _estimate(self) -> float:
        return estimate_by_comparison(self)

    @cached_property
    def _pieces(self) -> list[Piece]:
        return interpolated(self.nodes, self._samples, min(len(self.nodes) - 1, 1))


def _step_4(sums: list[sympy.Expr], nodes: Sequence[sympy.Expr], known: Sequence[Piece]) -> list[sympy.Expr]:
    """Share each q_j + q_{l+1−j} equally, unless one of the two is known. The last of the sums is q_m."""

    def given(node: sympy.Expr) -> sympy.Expr | None:
        piece = next((piece for piece in known if covers(piece[:2], node, node)), None)
        return None if piece is None else value_at(piece.f.xreplace({X: x}), node)

    left, right = [], []
    for j, total in enumerate(sums[:-1]):
        u, v = given(nodes[j]), given(nodes[-1 - j])
        u = u if u is not None else total / 2 if v is None else total - v
        left.append(u)
        right.append(total - u if v is None else v)
    return [*left, sums[-1], *right[::-1]]
