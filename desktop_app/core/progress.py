"""How slow work reports, and is stopped."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Called often with the fraction done, 0 to 1. It may raise `CancelledError`."""


def no_progress(fraction_done: float) -> None:
    """The callback for callers that are not watching."""
