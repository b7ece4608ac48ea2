"""Least squares for the first 1, 2, 3, ... columns at once, in high precision."""

from typing import Any

from flint import acb, acb_mat, arb


def _adjoint(matrix: acb_mat) -> acb_mat:
    return matrix.conjugate().transpose()


def _whitener(gram: list[list[acb]], least: list[arb]) -> acb_mat:
    """Return the upper triangular T with T* G T = 1. A column that depends on those before it is set to zero."""
    if (n := len(gram)) == 1:
        return acb_mat([[gram[0][0].real.rsqrt().mid() if gram[0][0].real > least[0] else 0]])
    h = n // 2
    first = _whitener([row[:h] for row in gram[:h]], least[:h])
    link = (_adjoint(first) * acb_mat([row[h:] for row in gram[:h]])).mid()
    rest = (acb_mat([row[h:] for row in gram[h:]]) - _adjoint(link) * link).mid()
    second = _whitener(rest.tolist(), least[h:])
    corner = (-(first * link).mid() * second).mid()
    top = [left + right for left, right in zip(first.tolist(), corner.tolist(), strict=True)]
    return acb_mat(top + [[0] * h + row for row in second.tolist()])


def _doubles(matrix: acb_mat) -> Any:
    import numpy as np

    return np.array(list(map(complex, matrix.entries()))).reshape(matrix.nrows(), matrix.ncols())


class Nested:
    """The fit by K columns is the sum of the first K `directions`, each times its `step`.

    The directions are orthonormal on the side of the data, so their size is how much they amplify its noise. Column K
    of `misfits` is the residual of the fit by K columns. These three are doubles, for choosing K.
    """

    def __init__(self, rows: list[list[acb]], bits: int) -> None:
        import numpy as np  # only a reconstruction pays for the import

        A, b = acb_mat([row[:-1] for row in rows]), acb_mat([row[-1:] for row in rows])
        gram = (_adjoint(A) * A).mid().tolist()
        least = [row[k].real * arb((1, -2 * bits)) for k, row in enumerate(gram)]
        self._T = _whitener(gram, least)
        Q = (A * self._T).mid()
        self._z = (_adjoint(Q) * b).mid()
        self.directions, self.steps = _doubles(self._T), _doubles(self._z)[:, 0]
        parts = np.hstack([_doubles(Q) * self.steps, _doubles((b - Q * self._z).mid())])
        self.misfits = np.cumsum(parts[:, ::-1], axis=1)[:, ::-1]

    def solution(self, K: int) -> list[acb]:
        steps = acb_mat([[step if k < K else 0] for k, step in enumerate(self._z.entries())])
        return list((self._T * steps).mid().entries()[:K])
