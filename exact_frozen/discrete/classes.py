"""The kinds of grid, by d = gcd(m, l + 1), that behave differently."""

import math
from collections.abc import Callable, Iterable

from ..errors import InputError
from ..inputs.numbers import read_choice

CLASSES: dict[str, Callable[[int, int, int], bool]] = {
    "coprime": lambda l, m, d: d == 1 and 1 < m < l,
    "proper": lambda l, m, d: 1 < d < m,
    "divides": lambda l, m, d: d == m > 1,
    "first": lambda l, m, d: m == 1,
    "last": lambda l, m, d: m == l,
}


def grids_by_class(classes: str | Iterable[str], min_l: int, max_l: int) -> list[list[tuple[int, int]]]:
    """Return the (l, m) of each class that has any."""
    names = [read_choice(name, "a gcd class", CLASSES) for name in ([classes] if isinstance(classes, str) else classes)]
    pairs = [(l, m) for l in range(min_l, max_l + 1) for m in range(1, l + 1)]
    found = [[(l, m) for l, m in pairs if CLASSES[name](l, m, math.gcd(m, l + 1))] for name in names]
    if not any(found):
        raise InputError(f"no grid with l from {min_l} to {max_l} is in the classes {', '.join(names)}")
    return list(filter(None, found))
