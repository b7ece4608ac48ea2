"""exact-frozen spectrum"""

from typing import Any, BinaryIO

import click

from ..errors import InputError, shorten
from .common import VARIABLE, formats, one_of, only_with, reading, show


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
@reading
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
    nodes: Any,
    interpolation: str | None,
    effort: int | None,
    polynomial: bool,
    as_json: bool,
    latex: bool,
    layout: dict[str, Any],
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
    if file is not None:
        w, q, m, nodes = _from_file(file, layout, m, a, nodes)
    if a is None:
        only_with("with --a", {"--nodes": nodes, "--interpolation": interpolation})
        problem = _on_grid(w, q, l, m)
    else:
        from .. import ContinuousProblem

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


def _from_file(file: BinaryIO, layout: dict[str, Any], m: int | None, a: str | None, nodes: Any) -> tuple[Any, ...]:
    """Return w, q, m and the nodes."""
    from .. import read_table

    table = read_table(file, **layout, expect=a and "samples")
    if table.quantity in ("mu", "lambda") and not layout["columns"]:
        raise InputError("the file holds eigenvalues, not a potential; use invert or reconstruct")
    if table.indices and (table.indices[0] > 1 or table.indices[-1] - table.indices[0] >= len(table)):
        raise InputError(f"the indices in the file must count from 1 without a gap; got {shorten(table.indices)}")
    if a is not None:
        if table.quantity == "w":
            raise InputError("the file holds the w of a grid problem; leave out --a")
        one_of({"--nodes": nodes, "a column x in FILE": table.nodes})
        return None, table if len(table) > 1 else table[0], m, nodes or table.nodes
    m = table.settings.get("m") if m is None else m
    return (None, table, m, nodes) if table.quantity == "q" else (table, None, m, nodes)


def _on_grid(w: Any, q: Any, l: int | None, m: int | None) -> Any:
    from .. import DiscreteProblem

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
