"""Evaluate polynomials given in ψ coordinates at many points.

In powers of μ these polynomials lose a bit for each degree, and so does a three-term recurrence on balls. Here
F = Σ_a C_a(y) R_a(μ) with y = C_B(μ) and each R_a a combination of ψ_1 ... ψ_B. With B near √n both recurrences are
short, and one matrix product gives every R_a at every point.
"""

import math
from collections.abc import Sequence

from flint import acb, acb_mat

from ..algebra.chebyshev import padded


def guard_bits(degree: int) -> int:
    """Return the bits that the two recurrences may lose, with some to spare."""
    return 40 + 3 * math.isqrt(degree)


class Series:
    """Several polynomials, prepared at the current precision."""

    def __init__(self, *polynomials: Sequence[acb]) -> None:
        length = max(map(len, polynomials))
        self.width = width = math.isqrt(length) + 1
        self.blocks = -(-length // width)
        rows = []
        for coordinates in polynomials:
            c = padded(coordinates, self.blocks * width)
            for n in range((self.blocks - 1) * width, 0, -width):  # ψ_{n+k} = C_n ψ_k + ψ_{n−k}
                for k in range(1, min(width, n - 1) + 1):
                    c[n - k - 1] += c[n + k - 1]
            rows += [c[n : n + width] for n in range(0, len(c), width)]
        self.matrix = acb_mat(rows).transpose()

    def __call__(self, points: Sequence[acb]) -> list[list[acb]]:
        """Return, for each point, the value of each polynomial."""
        table, giants = [], []
        for point in points:
            before, current = acb(0), acb(1)
            row = []
            for _ in range(self.width):
                row.append(current)
                before, current = current, point * current - before
            table.append(row)
            giants.append(current - row[-2])
        return [
            [_clenshaw(row[n : n + self.blocks], y) for n in range(0, len(row), self.blocks)]
            for row, y in zip((acb_mat(table) * self.matrix).tolist(), giants, strict=True)
        ]


def _clenshaw(r: list[acb], y: acb) -> acb:
    """Return r_0 + Σ r_a C_a(y)."""
    later = current = acb(0)
    for value in r[:0:-1]:
        later, current = current, value + y * current - later
    return r[0] + y * current - 2 * later
