"""Certified eigenvalues against PARI, FLINT and mpmath. Run: pip install cypari; python benchmarks/eigenvalues.py

Our times include reading the input, the proofs and the ordering. The discrete peers are handed D. The continuous peer
starts from ρ = n, is spared the fixed eigenvalues, and proves nothing.
"""

import flint
from cypari import pari
from harness import alone, header, hundredths, race, timed
from mpmath import mp

import exact_frozen as ef


def on_grid(n: list[int], digits: int) -> ef.Spectrum:
    return ef.DiscreteProblem([k / 100 for k in n], len(n) // 2).eigenvalues(digits)


def integer_D(n: list[int]) -> list[int]:
    return [int(100 * c) for c in ef.DiscreteProblem([k / 100 for k in n], len(n) // 2).D.all_coeffs()]


def assert_same(ours: ef.Spectrum, peer: list[str]) -> None:
    with mp.workdps(70):
        theirs = sorted(map(mp.mpf, peer))
        assert all(
            abs(u - v) < 1e-48 * max(1, abs(u)) for u, v in zip(sorted(v.real for v in ours), theirs, strict=True)
        )


def against_pari() -> tuple[float, float]:
    n = hundredths(500)
    D = pari.Pol(integer_D(n))
    (ours, spectrum), (peer, roots) = timed(on_grid, n, 50), timed(lambda: D.polroots(precision=167))
    assert_same(spectrum, [str(root.real()).replace(" ", "") for root in roots])
    return ours, peer


def against_flint() -> tuple[float, float]:
    n = hundredths(500)
    D = flint.fmpz_poly(integer_D(n)[::-1])
    with flint.ctx.workprec(167):
        (ours, spectrum), (peer, roots) = timed(on_grid, n, 50), timed(D.complex_roots)
    assert_same(spectrum, [root.real.mid().str(60, radius=False) for root, k in roots for _ in range(k)])
    return ours, peer


def continuous(count: int, digits: int) -> ef.Spectrum:
    return ef.ContinuousProblem("exp(cos x)", "pi/3").eigenvalues(count, digits)


def by_findroot(count: int) -> list[str]:
    def delta(rho: mp.mpf) -> mp.mpf:
        a = mp.pi / 3
        left = mp.quad(lambda t: mp.exp(mp.cos(t)) * mp.sin(rho * t), [0, a], method="gauss-legendre")
        right = mp.quad(lambda t: mp.exp(mp.cos(t)) * mp.sin(rho * (mp.pi - t)), [a, mp.pi], method="gauss-legendre")
        return mp.sin(rho * mp.pi) + (mp.sin(rho * (mp.pi - a)) * left + mp.sin(rho * a) * right) / rho

    with mp.workdps(50):
        return [mp.nstr((mp.findroot(delta, n) if n % 3 else mp.mpf(n)) ** 2, 55) for n in range(1, count + 1)]


def against_mpmath() -> tuple[float, float]:
    (ours, spectrum), (peer, values) = timed(continuous, 40, 50), timed(by_findroot, 40)
    assert_same(spectrum, values)
    return ours, peer


def cold(kind: str, size: int, digits: int) -> float:
    on_grid([1, 2], 5), ef.ContinuousProblem("x", 1).eigenvalues(1, 5)  # the imports are not timed
    return timed(lambda: on_grid(hundredths(size), digits) if kind == "grid" else continuous(size, digits))[0]


if __name__ == "__main__":
    header()
    pari.allocatemem(1 << 29, silent=True)
    pari.set_real_precision(60)
    race("Grid, l = 500, against PARI's polroots", 10, against_pari, runs=3)
    race("Grid, l = 500, against FLINT's complex_roots", None, against_flint, runs=1)
    race("40 continuous eigenvalues, against findroot over quad", 20, against_mpmath, runs=3)
    for kind, size in (("continuous", 40), ("grid", 500)):
        for count, digits in ((size, 50), (10 * size, 50), (size, 500)):
            alone(f"{count} {kind} eigenvalues, {digits} digits", cold, kind, count, digits, megabytes=1000)
