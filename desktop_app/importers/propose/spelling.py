"""How a table writes its dates and numbers, where its cells allow more than one reading."""

import re

import numpy as np

from desktop_app.core.errors import InputError
from desktop_app.importers.cells.digit_masks import Floats
from desktop_app.importers.cells.headings import meaning
from desktop_app.importers.cells.numbers import Numbers
from desktop_app.importers.cells.timestamp_formats import EITHER_ORDER, MONTH_THEN_DAY, SHORT_YEAR
from desktop_app.importers.cells.timestamps import WrittenStamps
from desktop_app.importers.mapping import READING_ROLES
from desktop_app.importers.options import CHOICES
from desktop_app.importers.propose.draft import Draft
from desktop_app.importers.table import Column

_AMERICAN_ZONES = ("America/", "US/", "Pacific/", "UTC", "Etc/")


def settle_dates(draft: Draft) -> None:
    columns = [c for c in draft.having("start", "date", "end", "charging_end") if c.kind == "date"]
    written = [draft.table.stamps(column.index) for column in columns]
    lacks_year = any(each.lacks_year for each in written[:1]) or (
        draft.having("day") and not draft.having("year")
    )
    if lacks_year and draft.mapping.year is None:
        raise draft.context.question(
            "year", "The dates have no year. Which year are the readings for?", ()
        )
    styles = {style for each in written for style in each.styles}
    if styles == {MONTH_THEN_DAY} and not draft.mapping.date_order:
        _doubt_one_order(draft, columns[0], "ymd")
    if draft.mapping.date_order or not styles & {EITHER_ORDER, SHORT_YEAR}:
        return
    orders = [
        "mdy",
        "dmy",
        *["ymd"] * (SHORT_YEAR in styles),
        *["swapped"] * all(MONTH_THEN_DAY in each.styles for each in written),
    ]
    readings = {order: _days(written, order, draft.mapping.year) for order in orders}
    rows = np.concatenate([np.bincount(w.places.ravel(), minlength=len(w.dates)) for w in written])
    failures = {order: rows[np.isnan(days)].sum() for order, days in readings.items()}
    possible = {o: days for o, days in readings.items() if failures[o] == min(failures.values())}
    order = _likeliest(possible, written)
    if order in ("mdy", "dmy"):
        _doubt_one_order(draft, columns[0], order)
    draft.assume(date_order=order)
    rivals = [
        other
        for other in possible.keys() & {"mdy", "dmy"}
        if not np.array_equal(possible[other], possible[order], equal_nan=True)
    ]
    draft.context.detect("date_order", order, assumed=bool(rivals))
    if not rivals:
        return
    is_tie = _span(possible[rivals[0]]) == _span(possible[order])
    if is_tie and not (draft.mapping.timezone or "US/").startswith(_AMERICAN_ZONES):
        question = "The dates could have the month or the day first. Which comes first?"
        raise draft.context.question("date_order", question)
    if order == "swapped":
        message = (
            "A spreadsheet seems to have swapped the day and the month in some of the dates. They "
            "were put back; check the first and last day."
        )
    else:
        first = {"m": "month", "d": "day", "y": "year"}[order[0]]
        message = f"The dates could be read in more than one order; the {first} was put first."
    (draft.context.note if order == "mdy" else draft.context.warn)("date_order", message)


def _doubt_one_order(draft: Draft, column: Column, order: str) -> None:
    """Stop at dates that have the month first in some rows and the day first in others."""
    written, year = draft.table.stamps(column.index), draft.mapping.year
    places, rows, counts = np.unique(written.places[0], return_index=True, return_counts=True)
    read, other, swapped = (
        written.days(each, year)[places]
        for each in (order, "dmy" if order == "mdy" else "mdy", "swapped")
    )

    def cell(at: int) -> str:
        text = draft.table.row(int(rows[at]))[column.index][:40]
        return f'row {rows[at] + draft.table.first_number} ("{text}")'

    def changes_at(at: int) -> InputError:
        return draft.context.error(
            f'in "{column.label}", the day and the month seem to change places part-way: '
            f"{cell(at)} is not in the order of the others. Write every date one way, such as "
            "2024-01-31, or give --date-order to read them all in one order."
        )

    dated = np.flatnonzero(np.isfinite(read) | np.isfinite(other))
    dated = dated[np.argsort(rows[dated])]
    if counts[strays := dated[np.isnan(read[dated])]].sum() > 1:  # One alone may be a slip.
        raise changes_at(strays[0])
    dated = dated[np.isfinite(read[dated])]
    read, other, swapped = read[dated], other[dated], swapped[dated]
    turns, holes = _turns_and_holes(read)
    # Bills are a month apart by right, so holes tell only against readings and sessions.
    is_dense = holes < len(read) - 1 or counts[dated].sum() > 2 * len(read)
    is_explicit = order == "ymd"  # Such dates are doubted only if their rows are out of order.

    def mends(days: Floats, *, by_turns: bool = False) -> bool:
        its_turns, its_holes = _turns_and_holes(days)
        is_straighter = by_turns and its_turns * 4 + 1 < turns  # One turn may be a late entry.
        is_far_better = is_straighter or (is_dense and not is_explicit and its_holes * 4 < holes)
        return is_far_better and its_turns <= turns and its_holes <= holes

    is_proven = is_explicit or np.isnan(other).any()
    if is_proven and mends(swapped, by_turns=True):
        raise draft.context.question(
            "date_order",
            "The dates follow on only if the day and the month have changed places up to the 12th "
            f"of each month, as in {cell(dated[np.argmax(swapped != read)])}. A spreadsheet set "
            "for another country does that. Which order are they in?",
            [(each, CHOICES["date_order"][each]) for each in ("swapped", order)],
        )
    # The order may also change within the first or last twelve days, where no date proves it.
    places = np.arange(len(read))
    for count in range(1, min(len(read), 13)) if holes else ():
        for is_end in (places < count, places >= len(read) - count):
            if np.isfinite(other[is_end]).all() and mends(np.where(is_end, other, read)):
                raise changes_at(dated[np.argmax(is_end & (other != read))])


def _turns_and_holes(days: Floats) -> tuple[int, int]:
    """How often the days run the wrong way, and how many stretches of them are missing."""
    steps = np.diff(days)
    turns = min((steps > 0).sum(), (steps < 0).sum())
    return int(turns), int((np.diff(np.unique(days)) > 1).sum())


def _days(written: list[WrittenStamps], order: str, year: int | None) -> Floats:
    return np.concatenate([each.days(order, year) for each in written])


def _span(days: Floats) -> float:
    known = days[np.isfinite(days)]
    return float(np.ptp(known)) if len(known) else 0.0


def _likeliest(possible: dict[str, Floats], written: list[WrittenStamps]) -> str:
    """Month first, unless only another order keeps the days together."""
    usual = "dmy" if any(each.is_dotted for each in written) else "mdy"
    usual = usual if usual in possible else min(possible, key=lambda o: _span(possible[o]))
    tightest = min(possible, key=lambda order: (_span(possible[order]), order != usual))
    days = np.unique(possible[tightest][np.isfinite(possible[tightest])])
    # Without times, 1/1, 2/1, 3/1 may just as well be the first of each month.
    has_times = any((each.seconds[0] > 0).any() for each in written)
    is_run = has_times and _span(days) < 1.5 * len(days)
    return tightest if is_run or tightest in ("mdy", "swapped") else usual


def settle_decimal(draft: Draft) -> None:
    """1,234 is settled by another cell of its column, or else of the table."""
    columns = draft.having(*READING_ROLES, "count", "watts", "kwh_each")
    if draft.mapping.decimal or not columns:
        return
    read = [draft.table.numbers(column.index) for column in columns]
    marks = {mark for numbers in read for mark in numbers.marks}
    doubtful = next((n for n in read if n.comma_shifts.any()), None)
    if doubtful is None:
        draft.assume(decimal="comma" if marks == {"comma"} else None)
        return
    proven = set(doubtful.marks) or marks
    mark = min(proven) if len(proven) == 1 else None if proven else _likely_mark(draft)
    if mark is None:
        row = int(np.argmax(doubtful.comma_shifts != 0))
        small, large = sorted((doubtful.with_point[row], doubtful.with_comma[row]), key=abs)
        question = f"One number could be {small:g} or {large:g}. Which mark sets off the decimals?"
        raise draft.context.question("decimal", question)
    if mark == "comma" and not proven:
        draft.context.warn(
            "decimal_assumed", f"{draft.context.name}: commas were read as decimal marks."
        )
    _doubt_thousands(draft, doubtful, mark)
    draft.context.detect("decimal", mark, assumed=not proven)
    draft.assume(decimal=mark)


def _doubt_thousands(draft: Draft, numbers: Numbers, mark: str) -> None:
    """2,336 among figures like 2.5 is more likely a decimal mark from another country."""
    sizes = np.abs(numbers.values(mark))
    is_grouped = numbers.comma_shifts > 0 if mark == "comma" else numbers.comma_shifts < 0
    others = sizes[~is_grouped & (sizes > 0)]
    if is_grouped.any() and len(others) and sizes[is_grouped].min() > 20 * others.max():
        row = int(np.argmax(is_grouped))
        draft.context.warn(
            "decimal_marks_mixed",
            f"{draft.context.name}: row {row + draft.table.first_number} was read as "
            f"{sizes[row]:.0f}, far above the readings that have no thousands mark. If it means "
            f"{sizes[row] / 1000:g}, write every number with the same decimal mark.",
        )


def _likely_mark(draft: Draft) -> str | None:
    """Semicolons go with decimal commas, and 987 beside 1,234 with thousands."""
    others = [c for c in draft.table.columns[:30] if c.kind in ("number", "money")]
    marks = {mark for column in others for mark in draft.table.numbers(column.index).marks}
    if len(marks) == 1:
        return min(marks)
    if draft.mapping.kind in ("paper_bills", "lighting"):
        return "point"
    columns = draft.having(*READING_ROLES)
    cells = [cell for column in columns for cell in column.sample]
    may_be_thousands = meaning(columns[0].heading).unit in ("w", "wh") or any(
        re.fullmatch(r"-?\d{3}", cell) for cell in cells
    )
    has_commas = any("," in cell for cell in cells)
    if draft.table.raw.delimiter == ";":
        return None if may_be_thousands else "comma" if has_commas else "point"
    return None if has_commas and not may_be_thousands else "point"
