"""Users' files as usage, with what was detected. Nothing heavy is imported until a file is read."""

from collections.abc import Sequence
from pathlib import Path

from desktop_app.core.progress import Progress, no_progress
from desktop_app.importers.options import ALL_METERS, CHOICES, ReadOptions
from desktop_app.importers.results import Imported, Quality, QuestionError, Setting

__all__ = [
    "ALL_METERS",
    "CHOICES",
    "Imported",
    "Quality",
    "QuestionError",
    "ReadOptions",
    "Setting",
    "read_files",
]

_DETECT_EVERYTHING = ReadOptions()


def read_files(
    paths: Sequence[Path],
    options: ReadOptions = _DETECT_EVERYTHING,
    progress: Progress = no_progress,
) -> Imported:
    """Read files as one history. Raises `InputError`, or `QuestionError` if they are ambiguous."""
    from desktop_app.importers.reading import read_history

    return read_history(paths, options, progress)
