"""Choose the number of Legendre coefficients, and estimate the error, from the data alone.

Each further coefficient changes the fit. The changes fall while the fit converges and rise once it amplifies noise or
what it cannot resolve. The error of a fit is estimated by its distance from the next few, by the noise that they
amplify, and by the part of q that its misfit shows. The fit with the least estimate is taken.
"""

from typing import Any, NamedTuple

from .nested import Nested

_AHEAD = 3  # degrees
_SAFETY = 2


class Choice(NamedTuple):
    """`explained` says that K coefficients fit the data within its noise. `final` says that more cannot do better."""

    K: int
    estimate: float
    explained: bool
    final: bool


def choose(fit: Nested, cells: int, visibility: Any, fixed: int | None = None) -> Choice:
    """`visibility` is, for each equation, the amplitude of a change in q that moves it by its noise."""
    import numpy as np  # only a reconstruction pays for the import

    N, most = fit.misfits.shape[0], len(fit.steps)
    points = np.cos(np.linspace(0, np.pi, 2 * most // cells + 20))
    legendre = np.polynomial.legendre.legvander(points, most // cells)
    shapes = np.vstack([legendre[:, : len(rows := fit.directions[c::cells])] @ rows for c in range(cells)])
    noise, changes = np.sqrt(np.cumsum(np.abs(shapes) ** 2, axis=1).max(axis=0)), shapes * fit.steps
    most = min([most, *np.flatnonzero(np.diag(fit.directions) == 0)]) or 1
    choices = []
    for K in [min(fixed, most)] if fixed else range(1, most + 1):
        spare, misfit = N - K, np.abs(fit.misfits[:, K])
        explained = bool(spare and (misfit**2).sum() < spare / 3 + 1 + spare**0.5)
        ahead = changes[:, K : min(K + _AHEAD * cells, most)]
        missing = 0 if explained else min(_AHEAD * cells - ahead.shape[1], K)
        behind = changes[:, K - missing : K][:, ::-1]
        drift = max(np.abs(np.cumsum(part, axis=1)).max(initial=0) for part in (ahead, behind))
        unseen = np.linalg.norm(misfit * visibility)
        choices.append((_SAFETY * max(drift, noise[min(K + cells, most) - 1], unseen), K, explained))
    estimate, K, explained = min(choices)
    return Choice(
        K,
        float(estimate),
        explained,
        most < len(fit.steps) or bool(_SAFETY * noise[most - 1] > estimate and K + _AHEAD * cells <= most),
    )
