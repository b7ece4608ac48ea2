"""The error of a method that cannot judge itself: its distance from the Legendre fit, plus the estimate for that."""

import sympy

from .legendre import Legendre
from .result import Reconstruction


def estimate_by_comparison(result: Reconstruction) -> float:
    fit = Legendre(result._data, result._conditions, None)
    points = [*result.nodes[:: len(result.nodes) // 60 + 1], *(sympy.pi * k / 41 for k in range(42))]
    return max(abs(complex(result._at(point)) - complex(fit._at(point))) for point in points) + fit._estimate()
