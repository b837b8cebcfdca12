"""Ids made from names, and months as a tariff lists or names them."""

import re
import unicodedata
from collections.abc import Collection

from desktop_app.core import words

_LONGEST_SLUG = 44


def slug(name: str, fallback: str, most_words: int = 6) -> str:
    """Pacific Gas & Electric as pacific-gas-electric."""
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    return "-".join(re.findall("[a-z0-9]+", letters)[:most_words])[:_LONGEST_SLUG] or fallback


def some_months(months: Collection[int]) -> tuple[int, ...]:
    """A tariff writes the whole year as no months."""
    return () if len(months) == 12 else tuple(sorted(months))


def months_in_words(months: Collection[int]) -> str:
    """Jun–Sep; Oct–May; Jan, Apr–May."""
    runs = []
    for first in sorted(month for month in months if (month - 2) % 12 + 1 not in months):
        last = first
        while last % 12 + 1 in months:
            last = last % 12 + 1
        runs.append("–".join(words.MONTH_NAMES[m - 1][:3] for m in dict.fromkeys((first, last))))
    return ", ".join(runs) or "all year"
