"""The continuous problem by mpmath's quadrature, sharing no code with the package."""

from fractions import Fraction

import mpmath
from mpmath import mp


def delta(q, a, lam, kinks=()):
    rho = mp.sqrt(mp.mpc(lam))

    def s(t):
        return t * mp.sinc(rho * t)

    left = mp.quad(lambda t: q(t) * s(t), sorted([0, a / 2, a, *(k for k in kinks if k < a)]))
    right = mp.quad(lambda t: q(t) * s(mp.pi - t), sorted([a, (a + mp.pi) / 2, mp.pi, *(k for k in kinks if k > a)]))
    return s(mp.pi) + s(mp.pi - a) * left + s(a) * right


def newton_step(f, point):
    """Return the distance to the nearby simple zero of f."""
    h = mp.mpf(10) ** (-mp.dps // 3)
    value = f(point)
    return abs(value * h / (f(point + h) - value))


def number(value):
    """Convert a SymPy number or a decimal string at the current precision."""
    if isinstance(value, str | int | Fraction):
        return mpmath.mpmathify(value)
    re, im = value.evalf(mp.dps + 5).as_real_imag()
    return mp.mpc(mp.mpf(str(re)), mp.mpf(str(im)))


def assert_encloses(spectrum, expected):
    """Each disc holds the value with its number, and is as narrow as asked."""
    assert len(spectrum) == len(expected)
    with mp.workdps(2 * spectrum.digits + 100):
        for entry in spectrum.entries:
            for n in entry.indices:
                value = number(expected[n - 1])
                assert abs(entry.value - value) <= entry.radius + abs(value) * mp.eps * 1000, n
                assert entry.radius <= (abs(value) or 1) * mp.mpf(10) ** -spectrum.digits, n
