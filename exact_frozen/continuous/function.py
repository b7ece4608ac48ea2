"""A result that is a function on [0, π]."""

from abc import ABC, abstractmethod
from typing import Any

import sympy

from ..enclosures.decide import compare
from ..enclosures.evaluate import is_real
from ..enclosures.precision import working
from ..errors import InputError
from ..inputs.literals import rational
from ..inputs.numbers import read_list, read_measured
from ..inputs.potentials import is_list
from ..printing import Printable, brief


class Function(Printable, ABC):
    """Call it with a number for an mpmath number, with a list for a list, or with a NumPy array for one of doubles."""

    @abstractmethod
    def _at(self, point: sympy.Expr) -> Any: ...

    @working(64)
    def __call__(self, x: Any) -> Any:
        if type(x).__name__ == "ndarray":
            import numpy as np

            values = np.array([complex(self(point)) for point in x.ravel()]).reshape(x.shape)
            return values if values.imag.any() else values.real
        if is_list(x):
            return [self(point) for point in read_list(x, "x")]
        point, rounding = read_measured(x, "x")
        if point.free_symbols or not is_real(point) or compare(point, sympy.S.Zero) < 0:
            raise InputError(f"x must be a number from 0 to pi; got {brief(point)}")
        if compare(point, sympy.pi) > 0:
            if compare(point - rational(rounding), sympy.pi) > 0:
                raise InputError(f"x must be a number from 0 to pi; got {brief(point)}")
            point = sympy.pi  # as 3.1416
        return self._at(point)
