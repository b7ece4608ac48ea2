"""The frozen point a."""

import warnings
from dataclasses import dataclass
from fractions import Fraction

import sympy

from ..enclosures.decide import compare, is_zero
from ..enclosures.evaluate import accurate, is_real
from ..errors import InputError
from ..inputs.numbers import read_constant
from ..printing import brief


@dataclass(frozen=True)
class Frozen:
    """If a/π = j/k in lowest terms, then λ_n = n² is fixed for every multiple n of k. Otherwise k is 0."""

    a: sympy.Expr
    k: int

    @classmethod
    def read(cls, given: object) -> "Frozen":
        a = read_constant(given, "a")
        if not (is_real(a) and compare(a, sympy.S.Zero) > 0 > compare(a, sympy.pi)):
            raise InputError(f"a must lie strictly between 0 and pi; got {brief(a)}")
        if (ratio := a / sympy.pi).is_Rational:
            return cls(a, ratio.q)
        middle = accurate(ratio, 256).real.mid().fmpq()
        exact = Fraction(int(middle.p), int(middle.q))
        near = exact.limit_denominator(1000 if a.is_Rational else 10**6)
        if 0 < near < 1 and abs(exact - near) < 1e-13:
            meant = sympy.Rational(near) * sympy.pi
            if a.is_Rational:
                warnings.warn(
                    f"a = {float(a)} is taken as that decimal, so no eigenvalue is fixed; for {meant}, pass '{meant}'",
                    stacklevel=4,
                )
            elif is_zero(a - meant):
                return cls(meant, near.denominator)
        return cls(a, 0)

    def is_fixed(self, n: int) -> bool:
        return bool(self.k) and n % self.k == 0

    def moving(self, count: int) -> list[int]:
        """Return the numbers of the moving eigenvalues among the first `count`."""
        return [n for n in range(1, count + 1) if not self.is_fixed(n)]

    def fixed(self, count: int) -> range:
        return range(self.k, count + 1, self.k) if self.k else range(0)
