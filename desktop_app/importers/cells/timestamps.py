"""A column of dates and times as numbers."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from desktop_app.core.clock import DAY_S, EPOCH_ORDINAL
from desktop_app.importers.cells.digit_masks import (
    Cells,
    Floats,
    Integers,
    by_shape,
    distinct,
    repeated,
)
from desktop_app.importers.cells.timestamp_formats import (
    MONTH_THEN_DAY,
    NO_YEAR,
    SHORT_YEAR,
    WHOLE_MONTH,
    stamp_spellings,
)

_EXCEL_DAY_OF_1970 = 25_569
_PLAUSIBLE_SERIALS = (32_874, 62_094)  # 1990 to 2070.
_Kept = NDArray[np.float32]
"""Whole seconds within a day, exact in half the memory. They are widened before any arithmetic."""


@dataclass(frozen=True)
class Stamps:
    """Each part is NaN where the cell lacks it."""

    day: Floats
    """Days since 1970, as written."""
    second: Floats
    """Seconds since midnight, as written."""
    offset_s: Floats
    end: "Stamps | None" = None
    """The second half of cells that hold a range."""
    zone_words: frozenset[str] = frozenset()
    are_months: bool = False

    @property
    def wall_s(self) -> Floats:
        wall_s = self.day * DAY_S
        return np.add(wall_s, self.second, out=wall_s, where=~np.isnan(self.second))


@dataclass(frozen=True, eq=False)
class WrittenStamps:
    """A column's dates and times, before the order of day and month is known."""

    dates: list[int]
    """Each distinct date, packed; 0 for none."""
    places: Integers
    """For the first half of each cell and any second, the row's place in `dates`."""
    seconds: list[_Kept]
    offsets_s: list[_Kept]
    zone_words: frozenset[str]
    is_dotted: bool

    @property
    def styles(self) -> set[int]:
        return {packed // 10**8 for packed in self.dates if packed}

    @property
    def lacks_year(self) -> bool:
        return any(packed // 10**4 % 10**4 == NO_YEAR for packed in self.dates)

    def days(self, order: str | None, year: int | None) -> Floats:
        """`dates` as days since 1970."""
        if order == "swapped" and MONTH_THEN_DAY not in self.styles:
            # Those past the 12th show the order that the rest had before they were swapped.
            mdy, dmy = self.days("mdy", year), self.days("dmy", year)
            was, became = (dmy, mdy) if np.isnan(mdy).sum() > np.isnan(dmy).sum() else (mdy, dmy)
            return np.where(np.isnan(became), was, became)
        return np.array([_day(packed, order or "mdy", year or 0) for packed in self.dates])

    def read(self, order: str | None, year: int | None) -> Stamps:
        halves = []
        days = self.days(order, year)[self.places]
        for day, kept_s, offset_s in zip(days, self.seconds, self.offsets_s, strict=True):
            second = kept_s.astype(np.float64)
            impossible = np.isinf(second)
            day[impossible] = second[impossible] = np.nan
            halves.append(Stamps(day, second, _widened(offset_s)))
        stamps = replace(
            halves[0],
            end=halves[1] if len(halves) > 1 else None,
            zone_words=self.zone_words,
            are_months=WHOLE_MONTH in self.styles,
        )
        return _range_mistaken_for_offset(stamps)


def read_stamps(chunks: Iterable[Cells], length: int) -> WrittenStamps:
    """`length` is the number of cells in all the chunks."""
    zone_words: set[str] = set()
    marks: set[str] = set()
    dates: dict[int, int] = {}
    halves: list[_Kept] = []
    start = 0
    for cells in chunks:
        rows = slice(start, start := start + len(cells))
        for half, fields in enumerate(_read_chunk(cells, zone_words, marks)):
            if half == len(halves):
                halves.append(np.full((3, length), np.nan, np.float32))
            written, at = distinct(fields[0])
            places = [dates.setdefault(int(packed), len(dates)) for packed in written.tolist()]
            fields[0] = np.array(places)[at]
            halves[half][:, rows] = fields
    if (unread := np.isnan(halves[-1][0])).any():
        halves[-1][0, unread] = dates.setdefault(0, len(dates))
    return WrittenStamps(
        [*dates],
        np.array([half[0] for half in halves], np.int16 if len(dates) < 1 << 15 else np.int32),
        [half[1].copy() for half in halves],
        [_narrowed(half[2]) for half in halves],
        frozenset(zone_words),
        "." in marks,
    )


def _narrowed(offsets_s: _Kept) -> _Kept:
    """Most columns have one offset, or none, which then takes no memory."""
    first = offsets_s[:1]
    if len(first) and (np.isnan(offsets_s) if np.isnan(first) else offsets_s == first).all():
        return repeated(first[0], len(offsets_s))
    return offsets_s.copy()


def _widened(offsets_s: _Kept) -> Floats:
    if len(offsets_s) and not offsets_s.strides[0]:
        return repeated(float(offsets_s[0]), len(offsets_s))
    return offsets_s.astype(np.float64)


def _unread(length: int) -> Floats:
    """Rows for packed dates, seconds and offsets."""
    fields = np.full((3, length), np.nan)
    fields[0] = 0
    return fields


def _read_chunk(cells: Cells, zone_words: set[str], marks: set[str]) -> list[Floats]:
    halves = [_unread(len(cells))]
    for shape, rows, characters in by_shape(cells):
        for half, spelled in enumerate(stamp_spellings(shape)):
            if half == len(halves):
                halves.append(_unread(len(cells)))
            packed, seconds, offsets_s = halves[half]
            packed[rows] = spelled.packed_dates(characters)
            seconds[rows] = spelled.seconds_of_day(characters)
            offsets_s[rows] = spelled.offsets_s(characters)
            if "zone" in spelled.text and "sign" not in spelled.text:
                zone_words.add(spelled.text["zone"])
            marks.add(spelled.text.get("mark", ""))
    return halves


def _range_mistaken_for_offset(stamps: Stamps) -> Stamps:
    """04:45-05:00 has the shape of a time five hours behind UTC."""
    if stamps.end or stamps.zone_words:
        return stamps
    if len(written := np.flatnonzero(stamps.offset_s <= 0)[:2000]) < 2:
        return stamps
    lengths_s = (-stamps.offset_s[written] - stamps.second[written]) % DAY_S
    is_range = np.mean((lengths_s > 0) & (lengths_s <= 3600)) > 0.9
    if not is_range and len(np.unique(stamps.offset_s[written])) <= 8:
        return stamps
    nothing = np.full(len(stamps.day), np.nan)
    return Stamps(stamps.day, stamps.second, nothing, Stamps(nothing, -stamps.offset_s, nothing))


@lru_cache(maxsize=4096)
def _day(packed: int, order: str, missing_year: int) -> float:
    style, year = packed // 10**8, packed // 10**4 % 10**4
    month, day = packed // 100 % 100, packed % 100
    if style == WHOLE_MONTH:
        day = 1
    elif style == SHORT_YEAR and order == "ymd":
        year, month, day = month, day, year
    elif order == "swapped":
        # A spreadsheet made dates of those it could swap, and left the rest as text.
        swaps = day <= 12 if style == MONTH_THEN_DAY else month > 12
        month, day = (day, month) if swaps else (month, day)
    elif style != MONTH_THEN_DAY and order == "dmy":
        month, day = day, month
    if year < 100:
        year += 2000 if year < 70 else 1900
    return day_number(missing_year if year == NO_YEAR else year, month, day)


def day_number(year: int, month: int, day: int) -> float:
    """Days since 1970, or NaN for no such date."""
    try:
        return float(date(year, month, day).toordinal() - EPOCH_ORDINAL)
    except (ValueError, OverflowError):
        return np.nan


def to_date(day: float) -> date:
    return date.fromordinal(min(max(int(day) + EPOCH_ORDINAL, 1), date.max.toordinal()))


def days_from_digits(yyyymmdd: Floats) -> Floats:
    written, places = distinct(np.nan_to_num(yyyymmdd).clip(0, 1e9).astype(np.int64))
    days = [
        _day(MONTH_THEN_DAY * 10**8 + n, "mdy", 0) if n < 10**8 else np.nan
        for n in written.tolist()
    ]
    return np.array(days, dtype=float)[places]


def stamps_from_numbers(numbers: Floats) -> Stamps | None:
    """Excel serials, Unix times, 20240131, 202401312345 or 13124; None for other numbers."""
    known = numbers[numbers > 0]
    if not len(known):
        return None
    typical, nothing = float(np.median(known)), np.full(len(numbers), np.nan)
    for time_digits in (0, 2, 4, 6):
        if 1970e4 < typical / 10**time_digits < 2100e4:
            yyyymmdd, clock = np.divmod(numbers, 10**time_digits)
            day, hhmmss = days_from_digits(yyyymmdd), clock * 10 ** (6 - time_digits)
            second = hhmmss // 1e4 * 3600 + hhmmss // 100 % 100 * 60 + hhmmss % 100
            if np.isfinite(day).sum() > 0.9 * len(known) and np.nanmax(second) <= DAY_S:
                return Stamps(day, second if time_digits else nothing, nothing)
    if (month_first := _month_first_digits(numbers, known)) is not None:
        return Stamps(month_first, nothing, nothing)
    if _PLAUSIBLE_SERIALS[0] < typical < _PLAUSIBLE_SERIALS[1]:
        day, second = np.divmod(np.round((numbers - _EXCEL_DAY_OF_1970) * DAY_S), DAY_S)
        return Stamps(day, second if (second > 0).any() else nothing, nothing)
    for per_second in (1, 1e3, 1e6, 1e9):
        if 6e8 < typical / per_second < 3.2e9:
            day, second = np.divmod(np.round(numbers / per_second), DAY_S)
            return Stamps(day, second, np.zeros(len(numbers)))
    return None


def _month_first_digits(numbers: Floats, known: Floats) -> Floats | None:
    """13124 or 1312024, as meter translation systems write January 31, 2024."""
    if (known % 1).any() or known.max() > 1232e4:
        return None
    mmdd, year = np.divmod(numbers, 1e4 if known.min() > 1e6 else 100)
    day = days_from_digits(year * 1e4 + mmdd)
    could_be_serials = _PLAUSIBLE_SERIALS[0] < known.min() and known.max() < _PLAUSIBLE_SERIALS[1]
    steps = np.diff(np.unique(known))
    if could_be_serials and (not len(steps) or np.median(steps) != 100):
        return None
    return day if np.isfinite(day).sum() == len(known) else None
