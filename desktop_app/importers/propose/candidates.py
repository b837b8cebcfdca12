"""A numeric column that may hold readings: what its heading and its values say of it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from desktop_app.core.clock import DAY_S
from desktop_app.importers.apply.rows import ReadingRows
from desktop_app.importers.cells.headings import (
    METER_WORDS,
    READING_WORDS,
    Meaning,
    has_word,
    is_power,
    meaning,
    period_named,
    unit_fits,
)
from desktop_app.importers.intervals.registers import looks_like_register
from desktop_app.importers.intervals.series import RawSeries, spacing_s
from desktop_app.importers.mapping import Role
from desktop_app.importers.propose.draft import Draft
from desktop_app.importers.table import Column

REGISTER_WORDS = (
    r"cumulative|cum|register|odometer|index|running|lifetime|accumulated|counter|"
    r"(?:meter|start\w*|end\w*|previous|prior|current|present) read\w*"
)
EXPORT_WORDS = r"export\w*|received|surplus|backfeed|feed in|to (?:the )?(?:grid|utility)"
_A_METER = rf"(?:{METER_WORDS}|channel)?(?: ?\b(?:[a-z]|\d+)\b)*"
_Rival = TypeVar("_Rival")


@dataclass(frozen=True, eq=False)
class Candidate:
    column: Column
    about: Meaning
    series: RawSeries
    has_unit: bool
    """In its heading, its cells or a column beside it."""
    is_power: bool

    @cached_property
    def count(self) -> int:
        return int(np.isfinite(self.series.values).sum())

    @cached_property
    def step_s(self) -> float:
        return spacing_s(self.series)

    @property
    def is_dial(self) -> bool:
        return has_word(self.column.heading, f"{REGISTER_WORDS}|total") and looks_like_register(
            self.series
        )

    @property
    def role(self) -> Role:
        if self.about.quantity != "real":
            return "kvarh" if self.about.quantity == "reactive" else "kvah"
        return "export" if self.about.direction == "export" else "kwh"


def candidate(draft: Draft, rows: ReadingRows, column: Column, about: Meaning) -> Candidate:
    # A row's only column of units also speaks for readings that are not next to it.
    shares = len(draft.having("unit")) == 1 and has_word(column.heading, READING_WORDS)
    beside = rows.labels.unit_column(column.index, has_own_unit=not shares)
    texts = [] if beside is None else draft.table.columns[beside].sample
    units = {about.unit} if about.unit else {meaning(text).unit for text in texts} - {None}
    if not about.unit and not any(unit_fits(column.heading, str(unit)) for unit in units):
        units = set()
    series = replace(rows.template, values=draft.values(column)).take(rows.is_data)
    return Candidate(column, about, series, bool(units), bool(units) and all(map(is_power, units)))


def column_meaning(draft: Draft, column: Column, numeric: list[Column]) -> Meaning:
    """A word such as "Rec" or "Solar" in a name says nothing of which way the power flows."""
    about = meaning(column.heading)
    if len(units := draft.table.numbers(column.index).units) and not about.unit:
        about = replace(about, quantity=meaning(min(units)).quantity, is_decoy=False)
    if units:
        about = replace(about, unit="kwh" if min(units).endswith("h") else "kw")
    is_paired = about.direction and any(
        other != column
        and meaning(other.heading).subject == about.subject
        and meaning(other.heading).direction != about.direction
        for other in numeric
    )
    is_plain = re.fullmatch(rf"(?:total ?)?{_A_METER}", about.subject) or period_named(
        about.subject
    )
    if about.direction and not (is_plain or is_paired or has_word(column.heading, EXPORT_WORDS)):
        return replace(about, direction="", subject=column.heading.lower())
    return about


def best_ranked(found: list[_Rival], rank: Callable[[_Rival], tuple[bool, ...]]) -> list[_Rival]:
    """All that tie for the lowest rank."""
    ranks = [rank(each) for each in found]
    best = min(ranks, default=None)
    return [each for each, its in zip(found, ranks, strict=True) if its == best]


def is_a_days_total(each: Candidate) -> bool:
    is_said = has_word(each.column.heading, r"totals?|daily|day|month\w*|bill\w*")
    return is_said and is_flat_by_day(each)


def is_flat_by_day(each: Candidate) -> bool:
    if each.series.is_daily:
        return False
    valued = each.series.take(np.isfinite(each.series.values))
    return len(np.unique(valued.values)) <= len(np.unique(valued.wall_s // DAY_S)) < each.count / 4


def sums_the_days_of(total: Candidate, other: Candidate) -> bool:
    """On most days. The first and the last may be cut short."""
    if is_a_days_total(other) or other.is_power:
        return False
    days = total.series.wall_s // DAY_S
    _, firsts, places = np.unique(days, return_index=True, return_inverse=True)
    sums = np.bincount(places, np.nan_to_num(other.series.values))
    is_sum = np.isclose(total.series.values[firsts], sums, rtol=0.05) & (sums != 0)
    return bool(is_sum.sum() * 2 >= max((sums != 0).sum(), 1))


def are_alike(one: Candidate, other: Candidate) -> bool:
    return one.about.subject == other.about.subject or "" in (
        one.about.subject,
        other.about.subject,
    )
