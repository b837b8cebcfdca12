"""What the user should know about a result."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Severity = Literal["warning", "info"]


@dataclass(frozen=True, slots=True)
class Notice:
    """A `warning` may change the answer; `info` states an assumption or a fact."""

    code: str
    severity: Severity
    message: str


def warnings_first(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """Drop repeats and move warnings to the front, otherwise keeping the order."""
    return tuple(sorted(dict.fromkeys(notices), key=lambda notice: notice.severity != "warning"))
