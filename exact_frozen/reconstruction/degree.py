"""Choose the number of Legendre coefficients, and estimate the error, from the data alone.

Each further coefficient changes the fit. The changes fall while the fit converges and rise once it amplifies noise or
what it cannot resolve. The error of a fit is estimated by its distance from the next few, by the noise that they
amplify, and by the part of q that its misfit shows. The shortest fit for which these are nearly least, in the mean
square, is taken.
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


def _creep(changes: Any, K: int) -> float:
    """At an end where q is like a power of x, the fits creep up on it. Sum the rest as a geometric series."""
    first, second = round(K / 2), round(K / 2**0.5)
    pairs = zip(changes[:, first:second].sum(axis=1), changes[:, second:K].sum(axis=1), strict=True)
    ratios = ((abs(late), min((late / early).real, 0.8)) for early, late in pairs if abs(late) < 1.5 * abs(early))
    return max((size * ratio / (1 - ratio) for size, ratio in ratios), default=0.0)


def choose(fit: Nested, cells: int, visibility: Any, unmoved: bool, fixed: int | None = None) -> Choice:
    """`visibility` is, for each equation, the amplitude of a change in q that moves it by its noise.

    If some eigenvalues are `unmoved`, q may be even or odd. Their equations then hold for free, and confirm nothing.
    """
    import numpy as np  # only a reconstruction pays for the import

    N, most = fit.misfits.shape[0], len(fit.steps)
    points = np.cos(np.linspace(0, np.pi, 2 * most // cells + 20))
    legendre = np.polynomial.legendre.legvander(points, most // cells)
    shapes = np.vstack([legendre[:, : len(rows := fit.directions[c::cells])] @ rows for c in range(cells)])
    most = min([most, *np.flatnonzero(np.diag(fit.directions) == 0)]) or 1
    changes, noise = shapes * fit.steps, np.hypot.accumulate(np.abs(shapes), axis=1)
    weights = np.tile(np.sqrt(1 - points**2), cells) * np.pi / 2 / len(shapes)

    def drift(columns: Any) -> Any:
        return np.abs(np.cumsum(columns, axis=1)).max(axis=1, initial=0)

    def mean(values: Any) -> float:
        return float(np.sqrt(weights @ values**2))

    scores, choices = [], []
    for K in [min(fixed, most)] if fixed else range(1, most + 1):
        spare, misfit = N - K, np.abs(fit.misfits[:, K])
        explained = bool(spare and (misfit**2).sum() < spare / 3 + 1 + spare**0.5)
        spread = noise[:, min(K + cells, most) - 1] * (4 if spare < 2 else 1)
        ahead = np.maximum(drift(changes[:, K : min(K + _AHEAD * cells, most)]), spread)
        short = min(max(2 * cells - (most - K), 0), K)  # too few fits follow: look back instead
        behind, earlier = (drift(changes[:, max(K - k * short, 0) : K - (k - 1) * short][:, ::-1]) for k in (1, 2))
        falling = min(2 * mean(behind) / (mean(earlier) or 1e-300), 1)
        unseen = float(np.linalg.norm(misfit * visibility))
        scores.append(max(mean(ahead), mean(behind) * falling * (not explained), unseen / 2))
        drop = np.abs(fit.misfits[:, K - 1]).max()
        confirmed = explained and (spare > 1 or (drop > 1e9 and not unmoved))
        abrupt = confirmed and drop > 1000  # q is a polynomial
        creep = 0 if abrupt or 4 * cells > K else _creep(changes[np.abs(np.tile(points, cells)) == 1], K)
        choices.append((_SAFETY * max(ahead.max(), behind.max() * (not confirmed), unseen, creep), K, explained))
    good = (
        choice
        for choice, score in zip(choices, scores, strict=True)
        if score <= min(scores) * (2 if choice[2] else 1.1)
    )
    estimate, K, explained = next(good)
    gain = np.linalg.norm(fit.misfits[:, K] * visibility) / (
        np.linalg.norm(fit.misfits[:, most] * visibility) or 1e-300
    )
    rough = (
        1.3 < gain < 30 and np.abs(changes[:, :most][:, -2 * cells :]).max() > 1000 * estimate
    )  # slow gain, wild fits
    settled = noise[:, most - 1].max() > estimate or explained or rough
    return Choice(K, float(estimate), explained, most < len(fit.steps) or bool(settled and K + _AHEAD * cells <= most))
