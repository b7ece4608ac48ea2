"""exact-frozen spectrum"""

from typing import Any, BinaryIO

import click

from .common import VARIABLE, formats, one_of, read_file, show


@click.command()
@click.argument("file", type=click.File("rb"), required=False)
@click.option("--w", metavar="LIST", help="The values w_j = h^2 q_j, separated by commas.")
@click.option("--q", metavar="FORMULA", help="The potential: a formula in x, or the list of the q_j.")
@click.option("--l", type=int, help="The number of interior nodes.")
@click.option("--m", type=int, help="The frozen node, from 1 to l.")
@click.option("--digits", type=int, help="Print this many proved digits instead of exact values.")
@click.option("--variable", type=VARIABLE, help="mu = 2 - h^2 lambda (the default), or lambda.")
@click.option("--polynomial", is_flag=True, help="Print the characteristic polynomial instead of its roots.")
@formats
def spectrum(
    file: BinaryIO | None,
    w: Any,
    q: str | None,
    l: int | None,
    m: int | None,
    digits: int | None,
    variable: str | None,
    polynomial: bool,
    as_json: bool,
    latex: bool,
) -> None:
    """Find the eigenvalues of a potential.

    FILE, or - for standard input, holds w in one row or column, or is the output of invert --json.

    \b
    exact-frozen spectrum --w=-23,-10,61,-60 --m 2
    exact-frozen spectrum --q "x*(pi-x)" --l 9 --m 5 --digits 30
    """
    one_of({"FILE": file, "--w": w, "--q": q}, required=True)
    one_of({"--json": as_json, "--latex": latex})
    one_of({"--digits": digits, "--polynomial": polynomial})
    from .. import DiscreteProblem, InputError

    if file is not None:
        content = read_file(file, "w")[1]
        w, m = content["w"], content.get("m") if m is None else m
    if m is None:
        raise click.UsageError("Missing option '--m'.")
    problem = DiscreteProblem(w, m) if q is None else DiscreteProblem.from_potential(q, l, m)
    if l not in (None, problem.l):
        raise InputError(f"w must hold l = {l} values; got {problem.l}")
    if polynomial:
        _show_polynomial(problem, variable or "mu", as_json, latex)
    else:
        show(problem.eigenvalues(digits, variable or "mu"), as_json, latex)


def _show_polynomial(problem: Any, variable: str, as_json: bool, latex: bool) -> None:
    from .. import printing
    from ..inputs import documents

    if as_json:
        D = [printing.text(c) for c in problem.characteristic(variable).all_coeffs()]
        click.echo(documents.write("polynomial", {"l": problem.l, "m": problem.m, "variable": variable, "D": D}))
    else:
        click.echo((printing.latex if latex else printing.text)(problem.characteristic(variable)))
