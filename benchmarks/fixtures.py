"""Time and memory of fixtures as their number grows. Run: python benchmarks/fixtures.py"""

import tempfile
from typing import Any

from harness import alone, header, timed

import exact_frozen as ef

KINDS = ["discrete-direct", "discrete-inverse", "discrete-family", "discrete-known"]


def make(folder: str, options: dict[str, Any]) -> float:
    return timed(lambda: ef.fixtures.make(folder, force=True, **options))[0]


def check(folder: str) -> float:
    seconds, result = timed(ef.fixtures.check, folder)
    assert result
    return seconds


if __name__ == "__main__":
    header()
    with tempfile.TemporaryDirectory() as folder:
        alone("Making the default set", make, folder, {})
        alone("Checking it", check, folder)
        for count, jobs in ((1000, 1), (10_000, 2), (10_000, 1)):
            options = {"kinds": KINDS, "count": count // len(KINDS), "jobs": jobs}
            alone(f"Making {count} discrete cases, {jobs} job(s)", make, folder, options)
        alone("Checking them", check, folder)
