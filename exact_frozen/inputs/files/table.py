"""The one reader of files of numbers."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import IO, Any

from ...errors import InputError, shorten
from .. import documents, limits
from ..numbers import read_choice
from . import Row, cells
from . import columns as roles_by
from .structured import binary_rows, json_rows
from .text import decode, text_rows, unwrapped

_KEYS = ("eigenvalues", "spectrum", "w", "q", "v", "D", "values")
_JSON = re.compile(r'\s*(\{\s*"|\[[^"]*")')


@dataclass(frozen=True)
class Table(Sequence[str]):
    """The numbers of a file, as text that every function of this package reads without loss.

    `indices` and `nodes` come from a column headed n or x, and `quantity` is "mu", "lambda", "w" or "q" if the header
    says so. `settings` is the whole object of a JSON file.
    """

    values: tuple[str, ...]
    indices: tuple[int, ...] | None = None
    nodes: tuple[str, ...] | None = None
    quantity: str | None = None
    settings: dict[str, Any] = field(default_factory=dict, compare=False, repr=False)

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, place: Any) -> Any:
        return self.values[place]


def read_bytes(file: str | os.PathLike[str] | IO[Any]) -> tuple[bytes, str]:
    """Return a file's content and its name for messages."""
    if not hasattr(file, "read"):
        try:
            with open(os.fspath(file), "rb") as opened:
                return read_bytes(opened)
        except (OSError, TypeError) as error:
            raise InputError(f"{shorten(file, str)} cannot be read: {getattr(error, 'strerror', error)}") from None
    name = str(getattr(file, "name", "<stdin>")).replace("<stdin>", "the input")
    chunks, size = [], 0
    while chunk := file.read(1 << 20):
        chunks.append(chunk.encode() if isinstance(chunk, str) else chunk)
        limits.within(size := size + len(chunk), limits.FILE_BYTES, f"the number of bytes in {name}")
    return b"".join(chunks), name


def read_table(
    file: str | os.PathLike[str] | IO[Any],
    *,
    columns: str | None = None,
    decimal: str | None = None,
    select: str | None = None,
    expect: str | None = None,
) -> Table:
    """Read one row or one column of numbers from a path or an open file: text, CSV, JSON, xlsx, .npy or .mat.

    Where the file is ambiguous, the error names the option that settles it. `columns` gives each column a role from n,
    x, value, re, im and skip; `decimal` is "point" or "comma"; `select` names a sheet, variable or key. `expect` may
    say that the numbers are "numbered" eigenvalues or "samples" of a function.

    >>> import io
    >>> read_table(io.StringIO("n;Re;Im\\n1;1,5;-2\\n3;8,25;0"))
    Table(values=('1.5-2i', '8.25'), indices=(1, 3), nodes=None, quantity=None)
    """
    for value, key, choices in ((decimal, "decimal", ("point", "comma")), (expect, "expect", ("numbered", "samples"))):
        if value is not None:
            read_choice(value, key, choices)
    roles = None if columns is None else roles_by.stated(columns)
    data, name = read_bytes(file)
    content = None
    if (rows := binary_rows(data, name, select)) is None:
        if _JSON.match(bare := unwrapped(source := decode(data, name))):
            if documents.kind_of(content := documents.load(bare, name)) and select is None:
                return _own(content, name)
            rows = json_rows(content, name, select, _KEYS)
        else:
            rows = text_rows(source, name, decimal, select, several=len(roles or ()) > 1)
    return interpret(rows, name, roles, expect, content if isinstance(content, dict) else {})


def _own(content: dict[str, Any], name: str) -> Table:
    """One of our documents may hold symbols and abbreviations, so its cells are left to the reader of that document."""
    key = next((key for key in _KEYS if key in content), "")
    if not isinstance(values := content.get(key), list | str):
        raise InputError(f"{name} holds no list of numbers")
    quantity = content.get("variable") if key == "eigenvalues" else key
    return Table(tuple(values if isinstance(values, list) else [values]), quantity=quantity, settings=content)


def _trimmed(rows: list[Row]) -> list[Row]:
    """Drop empty rows, and empty cells at the ends of rows."""
    return [Row(place, row[: max(k for k, cell in enumerate(row) if cell) + 1]) for place, row in rows if any(row)]


def interpret(rows: list[Row], name: str, roles: list[str] | None, expect: str | None, settings: Any) -> Table:
    limits.within(len(rows), limits.ROWS, f"the number of rows in {name}")
    rows, headings = _trimmed(rows), list[list[str]]()
    for k in range(min(len(rows) - 2, 20), -1, -1):  # a gap between a title and the header is no missing value
        if rows[k].cells == [cells.EMPTY] and _is_heading(rows[k + 1].cells, []):
            del rows[k]
    named = bool(settings) and bool(rows) and rows[0].place.startswith("the key")
    while rows and (rows[0].place.startswith("the ") or (not named and _is_heading(rows[0].cells, headings))):
        headings.append(rows.pop(0).cells)
    if not rows:
        raise InputError(f"{name} holds no numbers")
    margin = min(next(k for k, cell in enumerate(row) if cell) for _, row in rows)
    if not any(any(row[:margin]) for row in headings if len(row) > margin):  # empty columns on the left
        rows, headings = [Row(place, row[margin:]) for place, row in rows], [row[margin:] for row in headings]
    known = (row for row in headings[::-1] if any(roles_by.role_of(w) or roles_by.names_a_value(w) for w in row))
    header = next(known, headings[-1] if headings else [])
    width = max(len(row.cells) for row in rows)
    if roles is None and len(header) >= width and len(header) > 1:
        roles = roles_by.from_header(header, rows)
        if roles is None and any(map(roles_by.names_a_value, header)) and len(rows) > 1:
            raise InputError(
                f"{name}: it is unclear what the columns {shorten(header)} are; pass --columns, as in n,value,skip"
            )
    if roles is None:
        if len(header) == width == 1 and roles_by.role_of(header[0]) in ("n", "im", *["x"] * (expect == "samples")):
            raise InputError(f"{name} has the column {shorten(header[0])}, but no column of values")
        if len(rows) == 1:
            (place, row), label = rows[0], cells.is_word(rows[0].cells[0]) and len(rows[0].cells) > 1
            header, rows = row[:1] if label else header, [Row(place, [cell]) for cell in row[label:]]
        roles = roles_by.from_numbers(rows, name, expect)
    elif len(rows) == 1 and roles == ["value"]:
        rows = [Row(rows[0].place, [cell]) for cell in rows[0].cells]
    picked = [w for w, role in zip(header, roles, strict=False) if role in ("value", "re")] or header[:1]
    return _collect(rows, name, roles, roles_by.quantity_of(picked[0]) or None if picked else None, settings)


def _is_heading(row: list[str], above: list[list[str]]) -> bool:
    if above and all(map(roles_by.names_a_value, above[-1])) and re.search(r"(?<!\S)-?[0-9]+[.,][0-9]", " ".join(row)):
        return False  # a value with a remark
    return all(cells.is_word(cell) or (cell in "iI" and len(row) > 1) for cell in row) and any(map(cells.is_word, row))


def _collect(rows: list[Row], name: str, roles: list[str], quantity: str | None, settings: Any) -> Table:
    values, indices, nodes = [], dict[int, None](), []
    for place, row in rows:
        where = f"{name}, {place}"
        if len(row) > len(roles):
            raise InputError(f"{where}: found {len(row)} values, {shorten(row)}, but {len(roles)} columns")
        found = dict(zip(roles, row, strict=False))
        value = cells.checked(found.get("value", found.get("re", "")), where)
        values.append(cells.complex_cell(value, cells.checked(found.get("im", ""), where)) if "im" in roles else value)
        if "n" in roles:
            if (n := roles_by.index_of(found.get("n", ""))) is None or n in indices:
                raise InputError(
                    f"{where}: an index must be a whole number and occur once; got {shorten(found.get('n'))}"
                )
            indices[n] = None
        if "x" in roles:
            nodes.append(cells.checked(found.get("x", ""), where))
    if indices:
        order = sorted(range(len(values)), key=list(indices).__getitem__)
        values, nodes = [values[k] for k in order], nodes and [nodes[k] for k in order]
    return Table(tuple(values), tuple(sorted(indices)) or None, tuple(nodes) or None, quantity, settings)
