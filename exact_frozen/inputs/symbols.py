"""The symbols that have a fixed meaning."""

import sympy

mu = sympy.Symbol("mu")
lam = sympy.Symbol("lambda")
rho = sympy.Symbol("rho")  # √λ
x = sympy.Symbol("x")
z = sympy.Symbol("z")  # inside CRootOf: SymPy refuses a Poly in mu whose coefficients hold CRootOf(f(mu), k)

VARIABLES = {"mu": mu, "lambda": lam}
