"""How far the rounding of a spectrum can move w.

At μ_k = 2cos kh, where ψ_L vanishes, the formula for D gives the sine coefficients of w:

    Σ_j w_j sin jkh = ± D(μ_k) sin² kh / sin mkh.

The k with sin mkh = 0 are the isospectral directions. Inverting the sine transform over the other k bounds the change
of every w_j by E = (2/L) Σ_k |ΔD(μ_k)| sin² kh / |sin mkh|. Pinning the free parameters by known values and symmetry
adds at most 3E.
"""

from collections.abc import Sequence

from flint import arb, fmpq

from ..enclosures.evaluate import accurate
from ..enclosures.precision import working
from ..inputs.numbers import Measured
from .grid import Grid


def error_bound(grid: Grid, moving: Sequence[Measured]) -> fmpq:
    """Bound the change in any w_j while each moving eigenvalue stays within its radius."""
    L, total = grid.L, arb(0)
    with working(64):
        discs = [(accurate(value, 64), arb(radius)) for value, radius in moving]
        for k in (k for k in range(1, L) if k * grid.m % L):
            node, size, change = 2 * arb.cos_pi_fmpq(fmpq(k, L)), arb(1), arb(0)
            for centre, radius in discs:  # change = Π (distance + radius) − Π distance, without cancellation
                distance = (centre - node).abs_upper()
                size, change = size * distance, change * (distance + radius) + size * radius
            one, fixed, frozen = (arb.sin_pi_fmpq(fmpq(k * n, L)) for n in (1, grid.d, grid.m))
            total += change * abs(one * fixed / frozen)
        return (total * (2 if grid.d == 1 else 8) / L).upper().fmpq()
