"""Lists of numbers in text and in files, split into cells. The cells stay text, so that no digit is lost."""

import codecs
import csv
import itertools
import re

from ..errors import InputError, shorten
from . import limits
from .formula import read_formula
from .literals import DECIMAL

_BRACKETS = {"(": ")", "[": "]", "{": "}"}
_MARKS = [(codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32")]
_MARKS += [(codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16")]
_NUMBER = re.compile(rf"[+\-−]?{DECIMAL}")
_COMMA_DECIMAL = re.compile(r"[+\-−]?[0-9]+,[0-9]+(?:[eE][+-]?[0-9]+)?")
_INDEX_NAMES = {"", "n", "j", "k", "i", "index", "no", "#"}


def decode(data: bytes, name: str) -> str:
    """Decode by the byte-order mark, else as UTF-8, else as Windows-1252."""
    limits.within(len(data), limits.FILE_BYTES, f"the number of bytes in {name}")
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in data[:2]:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    try:
        source = data.decode(encoding)
    except UnicodeDecodeError:
        source = data.decode("cp1252", errors="replace")
    if "\0" in source:
        raise InputError(f"{name} is not a text file")
    return source.rstrip("\x1a")


def split_list(source: str, separator: str = ",") -> list[str]:
    """Split at the separators outside brackets, dropping one pair of brackets around the whole.

    >>> split_list("[1, max(2, 3)]")
    ['1', 'max(2, 3)']
    """
    source = source.strip()
    cells = _split(source, separator)
    if len(cells) == 1 and _BRACKETS.get(source[:1]) == source[-1:]:
        inner = source[1:-1].strip().removesuffix(separator)
        depths = itertools.accumulate((c in _BRACKETS) - (c in _BRACKETS.values()) for c in inner)
        if all(depth >= 0 for depth in depths):  # not (1 + i)*(2 + i)
            return _split(inner, separator)
    return cells


def _split(source: str, separator: str) -> list[str]:
    cells, depth, start = [], 0, 0
    for match in re.finditer(rf"[(\[{{)\]}}{separator}]", source):
        depth += (match[0] in _BRACKETS) - (match[0] in _BRACKETS.values())
        if depth == 0 and match[0] == separator:
            cells.append(source[start : match.start()].strip())
            start = match.end()
    return [*cells, source[start:].strip()] if source else []


def read_column(source: str, name: str) -> list[str]:
    """Return the numbers of a table that has one row or one column.

    Comments, empty rows and headings above the numbers are skipped. So is a column headed n, j or index.
    """
    lines = [(n, line.split("#")[0].strip(" \xa0")) for n, line in enumerate(source.splitlines(), 1)]
    lines = [(n, line) for n, line in lines if line.strip(",;\t\"' ") and not line.lower().startswith("sep=")]
    if lines and lines[0][1][0] in "[{":  # one bracketed list, perhaps over several lines
        lines = [(lines[0][0], " ".join(line for _, line in lines))]
    separator = next((s for s in ";\t" if any(s in line for _, line in lines[-2:])), ",")
    rows = [(n, _cells(line, separator)) for n, line in lines]
    header: list[str] = []
    while rows and all(map(_is_heading, rows[0][1])):
        header = rows.pop(0)[1]
    if not rows:
        raise InputError(f"{name} holds no numbers")
    if len(header) == 2 and header[0].lower() in _INDEX_NAMES and all(len(row) == 2 for _, row in rows):
        for place, (n, row) in enumerate(rows):
            if not (row[0].isdecimal() and len(row[0]) < 9 and int(row[0]) == int(rows[0][1][0]) + place):
                raise InputError(f"{name}, line {n}: the index column must count up by 1; got {shorten(row[0])}")
        rows = [(n, row[1:]) for n, row in rows]
    for n, row in rows:
        if len(row) > 1 and len(rows) > 1:
            raise InputError(
                f"{name}, line {n}: found {len(row)} values, {shorten(row)}, but the numbers must be in one row or one "
                "column. Write decimals with a point and complex numbers as 1+2i, and head an index column 'n'"
            )
        for cell in row:
            where = f"{name}, line {n}"
            if not _NUMBER.fullmatch(cell) and read_formula(cell, where).free_symbols:
                raise InputError(f"{where}: {shorten(cell)} is not a number")
    return [cell for _, row in rows for cell in row]


def _cells(line: str, separator: str) -> list[str]:
    if '"' in line:
        cells = [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
    else:
        cells = split_list(line, separator) if separator != "\t" else [cell.strip() for cell in line.split("\t")]
    while cells and not cells[-1]:
        cells.pop()
    if len(cells) == 1 and all(map(_NUMBER.fullmatch, cells[0].split())):
        return cells[0].split()
    if separator == ";":
        return [cell.replace(",", ".") if _COMMA_DECIMAL.fullmatch(cell) else cell for cell in cells]
    return cells


def _is_heading(cell: str) -> bool:
    """Tell words from values. What may be a mistyped or missing value is not a heading, so that it gets an error."""
    if cell.lower() in _INDEX_NAMES - {"i"}:
        return True
    if not cell[0].isalpha() or re.match(r"(?i)(nan|n/?a|null|none|inf|infinity)$|\w+\([^A-Za-z]|\w+\(pi", cell):
        return False
    try:
        return bool(read_formula(cell, "").free_symbols)
    except InputError:
        return True
