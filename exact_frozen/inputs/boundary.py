"""The boundary conditions, as rules for continuing a function past the ends."""

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..errors import InputError, shorten

_SIGNS = {"dirichlet": -1, "neumann": 1}
_TWISTS = {"periodic": 1, "antiperiodic": -1}


@dataclass(frozen=True)
class Boundary:
    """At a Dirichlet end a function continues oddly (−1), and at a Neumann end evenly (1).

    For a ring both are 0, and y(x + π) = twist · y(x).
    """

    left: int = -1
    right: int = -1
    twist: int = 0

    @classmethod
    def read(cls, given: Any) -> "Boundary":
        """Take a pair, one word for both ends, or text such as "dirichlet,neumann"."""
        if given is None or isinstance(given, Boundary):
            return given or cls()
        words = re.split(r"\s*[-,]\s*", given.strip()) if isinstance(given, str) else given
        words = [str(word).lower() for word in words] if isinstance(words, list | tuple) else []
        if len(words) == 1 and words[0] in _TWISTS:
            return cls(0, 0, _TWISTS[words[0]])
        if len(words) in (1, 2) and all(word in _SIGNS for word in words):
            return cls(_SIGNS[words[0]], _SIGNS[words[-1]])
        raise InputError(
            "boundary must be 'periodic', 'antiperiodic', or a pair of 'dirichlet' and 'neumann' for the two ends; "
            f"got {shorten(given)}"
        )

    @property
    def name(self) -> Any:
        """The form that users pass and get."""
        words = {sign: word for word, sign in (_TWISTS if self.twist else _SIGNS).items()}
        return words[self.twist] if self.twist else (words[self.left], words[self.right])

    def __str__(self) -> str:
        return self.name if self.twist else ",".join(self.name)

    def mention(self, form: str) -> str:
        """Fill a format with the text and the name, unless these are the usual conditions."""
        return "" if self == DIRICHLET else form.format(str(self), self.name)

    def nodes(self, l: int) -> range:
        """Return the numbers of the unknown nodes."""
        return range(int(self.left == -1), l + 1 + (self.right == 1))

    def fold(self, t: Any, length: Any, turns: int) -> tuple[Any, int]:
        """Bring back a point that lies between `turns` and `turns` + 1 lengths. Return it and the sign on the way."""
        if self.twist:
            return t - turns * length, self.twist ** (turns % 2)
        sign = (self.left * self.right) ** (turns // 2 % 2)
        return ((turns + 1) * length - t, sign * self.right) if turns % 2 else (t - turns * length, sign)

    def frequency(self, n: int) -> Fraction:
        """Return ν_n, from n = 1. For q = 0 the eigenvalues are ν_n², and 2cos(ν_n h) on a grid."""
        if self.twist:
            return Fraction(n - n % 2 if self.twist == 1 else n - 1 + n % 2)
        return n - Fraction((self.left == 1) + (self.right == 1), 2)

    def is_fixed(self, n: int, ratio: Fraction | None) -> bool:
        """Tell whether that eigenfunction vanishes at a = ratio · π. On a ring, one of each pair can be made to."""
        if self.twist or ratio is None:
            return bool(self.twist) and n % 2 == 0
        return (self.frequency(n) * ratio + Fraction(self.left == 1, 2)).denominator == 1

    def latex(self) -> str:
        """Return the conditions of the differential problem."""
        if self.twist:
            sign = "-" * (self.twist < 0)
            return rf"y(\pi) = {sign}y(0),\ y'(\pi) = {sign}y'(0)"
        left, right = ("y'" if sign == 1 else "y" for sign in (self.left, self.right))
        return rf"{left}(0) = {right}(\pi) = 0"


DIRICHLET = Boundary()
ALL = (DIRICHLET, Boundary(-1, 1), Boundary(1, -1), Boundary(1, 1), Boundary(0, 0, 1), Boundary(0, 0, -1))
