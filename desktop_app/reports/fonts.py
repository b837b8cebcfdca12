"""The typeface of charts and PDFs: DejaVu Sans, which matplotlib ships and PDFs may embed."""

import unicodedata
from functools import cache
from pathlib import Path

from matplotlib import get_data_path
from matplotlib.ft2font import FT2Font

MISSING_MARK = "\N{REPLACEMENT CHARACTER}"
REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"
_LAST_SELECTABLE = 0xFFFF  # ReportLab cannot map later characters back to text.


def font_file(name: str) -> Path:
    return Path(get_data_path()) / "fonts" / "ttf" / f"{name}.ttf"


def printable(text: str) -> str:
    """The text with a visible mark in place of each character that cannot be set."""
    if text.isascii() and text.isprintable():
        return text
    return "".join(map(_printable, unicodedata.normalize("NFC", text)))


def _printable(character: str) -> str:
    if character == "\n":
        return character
    # Right-to-left scripts have glyphs, but would come out backwards.
    if ord(character) in _covered() and unicodedata.bidirectional(character) not in ("R", "AL"):
        return character
    return " " if character.isspace() else MISSING_MARK


@cache
def _covered() -> frozenset[int]:
    regular, bold = (FT2Font(str(font_file(name))).get_charmap() for name in (REGULAR, BOLD))
    return frozenset(code for code in regular if code in bold and code <= _LAST_SELECTABLE)
