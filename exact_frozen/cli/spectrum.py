"""exact-frozen spectrum"""

from typing import Any, BinaryIO

import click

from ..errors import InputError
from .common import VARIABLE, formats, one_of, only_with, read_file, show


@click.command()
@click.argument("file", type=click.File("rb"), required=False)
@click.option("--w", metavar="LIST", help="The values w_j = h^2 q_j, separated by commas.")
@click.option("--q", metavar="FORMULA", help="The potential: a formula in x, or a list of its values.")
@click.option("--l", type=int, help="The number of interior nodes of the grid.")
@click.option("--m", type=int, help="The frozen node, from 1 to l.")
@click.option("--a", metavar="NUMBER", help="The frozen point of the continuous problem, such as pi/2.")
@click.option("--count", type=int, help="The number of continuous eigenvalues (10 by default).")
@click.option("--digits", type=int, help="Print this many proved digits instead of exact values.")
@click.option("--variable", type=VARIABLE, help="On a grid: mu = 2 - h^2 lambda (the default), or lambda.")
@click.option("--nodes", metavar="LIST", help="With --a: where the samples lie (by default evenly, from 0 to pi).")
@click.option("--interpolation", type=click.Choice(["linear", "cubic"]), help="With --a: how samples are joined.")
@click.option("--effort", type=int, help="With --a: multiply the budgets of precision and subdivision.")
@click.option("--polynomial", "--characteristic", is_flag=True, help="Print the characteristic function instead.")
@formats
def spectrum(
    file: BinaryIO | None,
    w: Any,
    q: Any,
    l: int | None,
    m: int | None,
    a: str | None,
    count: int | None,
    digits: int | None,
    variable: str | None,
    nodes: str | None,
    interpolation: str | None,
    effort: int | None,
    polynomial: bool,
    as_json: bool,
    latex: bool,
) -> None:
    """Find the eigenvalues of a potential: on a grid with --m or --l, or of the differential problem with --a alone.

    FILE, or - for standard input, holds w in one row or column, or is the output of invert --json. With --a it holds
    samples of q.

    \b
    exact-frozen spectrum --w=-23,-10,61,-60 --m 2
    exact-frozen spectrum --q "x*(pi-x)" --l 9 --m 5 --digits 30
    exact-frozen spectrum --q "x*(pi-x)" --a pi/2 --count 10 --digits 50
    """
    one_of({"FILE": file, "--w": w, "--q": q}, required=True)
    one_of({"--json": as_json, "--latex": latex})
    one_of({"--digits": digits, "--polynomial": polynomial})
    one_of({"--w": w, "--a": a})
    one_of({"--m": m, "--a": a})
    if a is None or l is not None or polynomial:
        only_with("to eigenvalues of the continuous problem (--a, and no --l)", {"--count": count, "--effort": effort})
    problem: Any
    if a is None:
        only_with("with --a", {"--nodes": nodes, "--interpolation": interpolation})
        problem = _on_grid(file, w, q, l, m)
    else:
        from .. import ContinuousProblem

        q = q if file is None else _samples(file)
        problem = ContinuousProblem(q, a, nodes=nodes, interpolation=interpolation)
        problem = problem if l is None else problem.discretize(l)
    if a is not None and l is None:
        only_with("on a grid", {"--variable mu": variable == "mu"})
        if polynomial:
            _show_characteristic(problem, as_json, latex)
        else:
            options = {"count": count, "digits": digits, "effort": effort}
            show(problem.eigenvalues(**{k: v for k, v in options.items() if v is not None}), as_json, latex)
    elif polynomial:
        _show_polynomial(problem, variable or "mu", as_json, latex)
    else:
        show(problem.eigenvalues(digits, variable or "mu"), as_json, latex)


def _samples(file: BinaryIO) -> Any:
    content = read_file(file, "q")[1]
    if "w" in content:
        raise InputError("the file holds a grid problem; leave out --a")
    return content["q"]


def _on_grid(file: BinaryIO | None, w: Any, q: str | None, l: int | None, m: int | None) -> Any:
    from .. import DiscreteProblem

    if file is not None:
        content = read_file(file, "w")[1]
        w, m = content["w"], content.get("m") if m is None else m
    if m is None:
        raise click.UsageError(
            "Missing option '--m'" + (", or '--a' for the continuous problem." if w is None else ".")
        )
    problem = DiscreteProblem(w, m) if q is None else DiscreteProblem.from_potential(q, l, m)
    if l not in (None, problem.l):
        raise InputError(f"w must hold l = {l} values; got {problem.l}")
    return problem


def _show_characteristic(problem: Any, as_json: bool, latex: bool) -> None:
    from .. import printing
    from ..inputs import documents

    delta = problem.characteristic()
    if as_json:
        click.echo(documents.write("characteristic", {"a": printing.text(problem.a), "Delta": printing.text(delta)}))
    else:
        click.echo((printing.latex if latex else printing.text)(delta))


def _show_polynomial(problem: Any, variable: str, as_json: bool, latex: bool) -> None:
    from .. import printing
    from ..inputs import documents

    if as_json:
        D = [printing.text(c) for c in problem.characteristic(variable).all_coeffs()]
        click.echo(documents.write("polynomial", {"l": problem.l, "m": problem.m, "variable": variable, "D": D}))
    else:
        click.echo((printing.latex if latex else printing.text)(problem.characteristic(variable)))
