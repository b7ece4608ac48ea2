"""What the commands share: errors, output formats and input files."""

import io
import sys
import warnings
from collections.abc import Callable
from typing import Any, BinaryIO, TypeVar

import click

from ..errors import ExactFrozenError, InputError, NoSolutionError

F = TypeVar("F", bound=Callable[..., Any])
VARIABLE = click.Choice(["mu", "lambda"])


class Commands(click.Group):
    """Turns our errors into a line on standard error and an exit status."""

    def invoke(self, ctx: click.Context) -> Any:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        try:
            with warnings.catch_warnings():
                warnings.showwarning = lambda message, *_, **__: click.echo(f"Warning: {message}", err=True)
                return super().invoke(ctx)
        except ExactFrozenError as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(1 if isinstance(error, NoSolutionError) else 2)
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            ctx.exit(130)


def formats(command: F) -> F:
    """Add --json and --latex."""
    command = click.option("--latex", is_flag=True, help="Print LaTeX for math mode.")(command)
    return click.option("--json", "as_json", is_flag=True, help="Print JSON, with numbers as strings.")(command)


def only_with(option: str, given: dict[str, object]) -> None:
    """Refuse options that would have no effect."""
    for name, value in given.items():
        if value is not None and value is not False:
            raise click.UsageError(f"{name} applies only {option}.")


def one_of(given: dict[str, object], required: bool = False) -> None:
    """Refuse options that exclude each other. The keys are their names on the command line."""
    used = [name for name, value in given.items() if value is not None and value is not False]
    if len(used) > 1:
        raise click.UsageError(f"{' and '.join(used)} cannot be used together.")
    if required and not used:
        raise click.UsageError(f"Give one of {', '.join(given)}.")


def show(result: Any, as_json: bool, latex: bool) -> None:
    click.echo(result.to_json() if as_json else result.latex() if latex else str(result))


def read_file(file: BinaryIO, *keys: str) -> tuple[str, dict[str, Any]]:
    """Return a file's text and its content. A plain list or table becomes the content's first key."""
    from ..inputs import documents, limits, tables

    name = "standard input" if getattr(file, "name", "<stdin>") == "<stdin>" else file.name
    source = tables.decode(file.read(limits.FILE_BYTES + 1), name)
    if not source.lstrip().startswith("{") or '"' not in source:
        return source, {keys[0]: tables.read_column(source, name)}
    content = documents.load(source, name)
    if not any(key in content for key in keys):
        raise InputError(f"{name} must have the key {' or '.join(map(repr, keys))}")
    documents.kind_of(content)
    return source, content


def agreed(name: str, flag: Any, stored: Any) -> Any:
    """Return a setting that may come from a flag or from the file."""
    if None not in (flag, stored) and flag != stored:
        raise InputError(f"--{name} is {flag}, but the file says {stored}")
    return stored if flag is None else flag
