"""The grid x_j = jh with the argument frozen at node m, and the linear map between w and D.

D = ψ_L + Σ w_j ψ_min(j,m) ψ_{L−max(j,m)} with L = l + 1, and so

    (μ² − 4)(D − ψ_L) = Σ w_j (C_{L−|j−m|} − C_{|L−j−m|}).

Each w_j is a flow along one edge of a graph on the vertices 0 ... L. Extend w to an odd function W of period 2L, and
let e_s be the coefficient of z^(L−s) on the left. Then W(m + s) + W(m − s) = e_s, that is W(j + 2m) = W(j) + e_{j+m}:
the paths and cycles of the graph are the residues modulo 2d. Both directions take O(l) additions.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy
from flint import fmpq_poly, fmpz_poly

from ..algebra.chebyshev import padded
from ..algebra.cosines import two_cos
from ..algebra.terms import expand
from ..inputs import limits
from ..inputs.numbers import read_integer


@dataclass(frozen=True)
class Grid:
    l: int
    m: int

    @classmethod
    def read(cls, l: object, m: object) -> "Grid":
        size = read_integer(l, "l", 1, limit=limits.GRID)
        return cls(size, read_integer(m, "m", 1, size))

    @property
    def L(self) -> int:
        return self.l + 1

    @property
    def d(self) -> int:
        return math.gcd(self.m, self.L)

    @property
    def h(self) -> sympy.Expr:
        return sympy.pi / self.L

    def fixed(self) -> dict[int, sympy.Expr]:
        """Return the fixed eigenvalues μ_n, the roots of ψ_d, by their numbers n."""
        d = self.d
        return {k * self.L // d: two_cos(k, d) for k in range(1, d)}

    def from_mu(self, value: sympy.Expr, variable: str) -> sympy.Expr:
        return value if variable == "mu" else expand((2 - value) / self.h**2)

    def to_mu(self, value: sympy.Expr, variable: str) -> sympy.Expr:
        return value if variable == "mu" else expand(2 - self.h**2 * value)

    def to_q(self, w: Sequence[sympy.Expr]) -> list[sympy.Expr]:
        scale = self.h**-2
        return [value * scale if value.is_Rational else expand(value * scale) for value in w]

    def spread(self, w: Sequence[Any]) -> list[Any]:
        """Return the ψ coordinates of D − ψ_L, over any ring."""
        L, m = self.L, self.m
        c: list[Any] = [0] * (L + 2)
        for j, value in enumerate(w, 1):
            c[L - abs(j - m)] += value
            c[abs(L - j - m)] -= value
        for k in range(L - 2, 1, -1):  # (μ² − 4) ψ_k = C_{k+1} − C_{k−1}
            c[k] += c[k + 2]
        return c[2 : L + 1]

    def gather(self, c: Sequence[Any]) -> list[Any]:
        """Invert `spread`, choosing w_1 = ... = w_{d−1} = 0. The polynomial must be a multiple of ψ_d."""
        L, m, d = self.L, self.m, self.d
        c = [0, *padded(c, L + 1)]
        e = [c[abs(L - s - 1)] * (1 if s < L else -1) - c[L - s + 1] for s in range(L + 1)]
        starts = dict.fromkeys(range(d), 0)  # W(0) = 0 starts one path; 1 ... d − 1 lie on the cycles
        starts |= {m: e[0]} if m // d % 2 else {L: 0}
        e[0] *= 2
        e += e[L - 1 : 0 : -1]
        w: list[Any] = [0] * (L + 1)
        for j, value in starts.items():
            for _ in range(L // d):
                w[j if j <= L else 2 * L - j] = value if j <= L else -value
                j, value = (j + 2 * m) % (2 * L), value + e[(j + m) % (2 * L)]
        return w[1:L]

    def spread_vector(self, w: fmpq_poly) -> fmpq_poly:
        return fmpq_poly(fmpz_poly(self.spread(w.numer().coeffs())), w.denom())

    def gather_vector(self, c: fmpq_poly) -> fmpq_poly:
        return fmpq_poly(fmpz_poly(self.gather(c.numer().coeffs())), c.denom())
