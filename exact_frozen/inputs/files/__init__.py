"""Files of numbers as people bring them. Cells stay text, so that no digit is lost."""

from typing import NamedTuple


class Row(NamedTuple):
    """`place` names the row in messages, as "line 3"."""

    place: str
    cells: list[str]
