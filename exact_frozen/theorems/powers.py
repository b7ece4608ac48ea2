"""ψ_n for an index n of any size. With μ = z + 1/z, the powers z^j, z^m, z^l ... are free symbols."""

import sympy

z = sympy.Symbol("z")
mu = z + 1 / z
i, j, l, m, n = sympy.symbols("i j l m n", integer=True)


def power(index: sympy.Expr | int) -> sympy.Expr:
    """Return z^index for an index that is a whole combination of the letters and 1."""
    terms = sympy.sympify(index).expand().as_coefficients_dict().items()
    return sympy.Mul(*((z if letter == 1 else sympy.Symbol(f"z^{letter}")) ** k for letter, k in terms))


def psi(index: sympy.Expr | int) -> sympy.Expr:
    return (power(index) - power(-index)) / (z - 1 / z)


def C(index: sympy.Expr | int) -> sympy.Expr:
    return power(index) + power(-index)
