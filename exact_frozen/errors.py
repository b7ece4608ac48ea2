"""The errors that exact_frozen raises."""

from collections.abc import Callable


class ExactFrozenError(Exception):
    """The base of every error raised on purpose."""


class InputError(ExactFrozenError, ValueError):
    """An argument breaks a rule. The message names the argument, the rule and the value."""


class NoSolutionError(ExactFrozenError):
    """No potential has this spectrum and meets these conditions."""


class PrecisionError(ExactFrozenError):
    """The working precision ran out before the answer was proved."""


class LimitError(ExactFrozenError):
    """The request is larger than a stated limit."""


def shorten(value: object, show: Callable[[object], str] = repr, width: int = 70) -> str:
    """Show a value inside a message, cutting out its middle if it is long."""
    try:
        shown = show(value)
    except ValueError:  # Python refuses to print integers of more than 4300 digits.
        return f"<a very long {type(value).__name__}>"
    return shown if len(shown) <= width else f"{shown[: width - 23]}...{shown[-20:]}"
