"""Which columns say when."""

import re
from dataclasses import dataclass
from itertools import chain

import numpy as np

from desktop_app.core.clock import DAY_S
from desktop_app.importers.cells.digit_masks import sorted_steps
from desktop_app.importers.cells.headings import TIME_WORDS, has_word, meaning, normalize
from desktop_app.importers.cells.timestamps import (
    stamps_from_numbers,
)
from desktop_app.importers.mapping import Role
from desktop_app.importers.table import Column, HeadedTable

DURATION_WORDS = r"duration|elapsed|stay|dwell|length|hh mm(?: ss)?|h mm(?: ss)?|mm ss"
_ROLES = {
    "other": r"revis\w+|updat\w+|modif\w+|upload\w*|export\w*|publish\w*|process\w*|insert\w*|"
    r"due|paid|payment|peak|max\w*|generated|download\w*|request\w*|transaction date|report\w*",
    "end": r"end\w*|stop\w*|to|until|thru|through|finish\w*|depart\w*|disconnect\w*|unplug\w*|"
    r"out|done|complet\w+|he",
    "start": r"start\w*|begin\w*|from|arriv\w*|connect\w*|plug\w*|in$|created|hb",
}
_PREFERENCE = ("start", "", "end", "other")
_SLOT_WORDS = r"hour\w*|hr|he|hb|time|hhmm|interval|period|slot|quarter"
_USE_WORDS = r"usage|consumption"  # The meter may be read on a later day.
PARTS: dict[Role, str] = {
    "year": "year|yr|yyyy",
    "month": "month|mo|mon",
    "day": "day|dy|day of month",
}


@dataclass(frozen=True)
class TimeColumns:
    """The columns that together give one date and time in each row."""

    date: tuple[Column, ...]
    time: tuple[Column, ...]
    role: str
    has_time: bool

    @property
    def columns(self) -> tuple[Column, ...]:
        return self.date + self.time

    @property
    def named_by(self) -> Column:
        return (self.time or self.date)[0]


def role_of(heading: str) -> str:
    if has_word(heading, "start") and not has_word(heading, _ROLES["other"]):
        return "start"
    return next((role for role, pattern in _ROLES.items() if has_word(heading, pattern)), "")


def find_moments(table: HeadedTable) -> list[TimeColumns]:
    """Every date and time in a row, the likeliest to stamp its reading first."""
    dated = [c for c in table.columns if c.kind == "date" or _numeric_stamps(c, table)]
    dated = _without_sparse(dated, table)
    clocks = [c for c in table.columns if c.kind == "time" and not is_duration(c, dated)]
    # Databases export a time of day with their first date in front of it.
    clocks += [
        c for c in dated if re.search(r"\b(?:1899|1900)\b.*:", c.sample[0]) and len(dated) > 1
    ]
    dated = [column for column in dated if column not in clocks]
    timed = [column for column in dated if _has_times(column, table)]
    if not clocks and any(role_of(column.heading) != "other" for column in timed):
        timed = [column for column in dated if column in timed or ":" in column.sample[0]]
    dates: list[tuple[Column, ...]] = [(column,) for column in dated if column not in timed]
    dates = dates or _date_in_parts(table)
    moments = [TimeColumns((column,), (), role_of(column.heading), True) for column in timed]
    times: list[tuple[Column, ...]] = [(column,) for column in clocks]
    if dates and all(moment.role == "other" for moment in moments) and not times:
        times = _numbered_times(table, [*dated, *chain(*dates)])
    for time in times:
        role = role_of(time[0].heading)
        pool = dates or [(c,) for c in timed if role_of(c.heading) != "other"] or [()]
        date = min(pool, key=lambda date: _date_mismatch(date, role))
        role = role or (role_of(date[0].heading) if date else "")
        moments.append(TimeColumns(date, time, role, True))
    paired = {moment.date for moment in moments if moment.role != "other"}
    moments += [TimeColumns(d, (), role_of(d[0].heading), False) for d in dates if d not in paired]
    variety = max((len(set(moment.named_by.sample)) for moment in moments), default=0)
    return sorted(
        moments,
        key=lambda moment: (
            moment.role == "other",
            not moment.has_time,
            len(set(moment.named_by.sample)) == 1 < variety,
            _PREFERENCE.index(moment.role),
            not has_word(moment.named_by.heading, "charge|charging"),
            not has_word(moment.named_by.heading, "utc|gmt"),
            not has_word(moment.named_by.heading, _USE_WORDS),
        ),
    )


def _without_sparse(dated: list[Column], table: HeadedTable) -> list[Column]:
    """A few dates in a summary or in remarks do not stamp the rows."""
    filled = {c: int(table.written(c.index).sum()) for c in dated} if len(dated) > 1 else {}
    return [c for c in dated if c is dated[0] or filled[c] * 4 >= max(filled.values())]


def is_duration(column: Column, dated: list[Column] | None = None) -> bool:
    if role_of(column.heading) in ("start", "end") and not has_word(
        column.heading, "duration|total"
    ):
        return has_word(column.heading, r"(?:connect|plug)\w* (?:in )?time") and _beside_stamps(
            dated
        )
    if has_word(column.heading, r"time (?:of day )?hh? mm") and normalize(
        column.heading
    ).startswith("time"):
        return False
    return has_word(column.heading, DURATION_WORDS) or (
        has_word(column.heading, r"charg\w+|active|total|session|idle|park\w*")
        and has_word(column.heading, r"time|hours?|hrs?|min\w*|sec\w*")
    )


def _beside_stamps(dated: list[Column] | None) -> bool:
    return dated is None or any(":" in column.sample[0] for column in dated)


def _date_mismatch(date: tuple[Column, ...], role: str) -> tuple[bool, bool, int, bool]:
    heading = date[0].heading if date else ""
    its_role = role_of(heading)
    is_billing, is_use = has_word(heading, "bill|billing|cycle"), has_word(heading, _USE_WORDS)
    return is_billing, its_role != role, _PREFERENCE.index(its_role), not is_use


def _numeric_stamps(column: Column, table: HeadedTable) -> bool:
    if column.kind != "number" or len(table.columns) < 2 or meaning(column.heading).unit:
        return False
    labeled = has_word(column.heading, rf"{TIME_WORDS}|epoch|unix|utc|arriv\w+|depart\w+|created")
    if has_word(column.heading, r"id|duration|read\w*(?! date| time)$") or (
        not labeled and any(other.kind == "date" for other in table.columns)
    ):
        return False
    stamps = stamps_from_numbers(table.numbers(column.index).with_point)
    if stamps is None or labeled:
        return stamps is not None
    if not len(steps_s := sorted_steps(stamps.wall_s)):
        return False
    step_s = float(np.median(steps_s))
    # Past the first column it could be a count or a dial, unless it ticks like a clock.
    ticks = step_s < 3610 and np.mean(np.abs(steps_s - 300 * round(step_s / 300)) < 10) > 0.9
    return 55 < step_s <= DAY_S and (not column.index or bool(ticks))


def _has_times(column: Column, table: HeadedTable) -> bool:
    """Dates that all show midnight are dates."""
    if column.kind == "number":
        stamps = stamps_from_numbers(table.numbers(column.index).with_point)
        return stamps is not None and bool((stamps.second > 0).any())
    return bool((table.stamps(column.index).seconds[0] > 0).any())


def _named(table: HeadedTable, pattern: str) -> Column | None:
    matching = (c for c in table.columns if re.fullmatch(pattern, normalize(c.heading)))
    return next((column for column in matching if column.kind == "number"), None)


def _date_in_parts(table: HeadedTable) -> list[tuple[Column, ...]]:
    year, month, day = (_named(table, pattern) for pattern in PARTS.values())
    return [(month, day, year) if year else (month, day)] if month and day else []


def _numbered_times(table: HeadedTable, taken: list[Column]) -> list[tuple[Column, ...]]:
    minute = _named(table, r"min|minutes?")
    columns = [
        column
        for column in table.columns
        if column not in taken
        and column.sample
        and (len(set(column.sample)) > 1 or (minute and has_word(column.heading, "hour|hr")))
        and (
            (column.kind == "number" and has_word(column.heading, _SLOT_WORDS))
            or (column.kind == "text" and re.fullmatch(r"(?i)(he|hour|hr) ?\d+", column.sample[0]))
        )
        and not meaning(column.heading).unit
        and not has_word(column.heading, r"usage|energy|demand|value|read\w*|load|cost|use|zone")
        and not is_duration(column)
    ]
    if not columns and len(table.columns) == 3 and not table.columns[1].heading:
        columns = [column for column in table.columns[1:2] if "23" in column.sample]
    hour = next((column for column in columns if has_word(column.heading, "hour|hr|he|hb")), None)
    parts = (c for c in columns if c.kind == "number" and not has_word(c.heading, "hour|hr|he|hb"))
    within = minute or next(parts, None)
    return [(hour, within)] if hour and within else [(column,) for column in columns]
