"""Which columns say when, and what they say."""

import re
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from desktop_app.core.clock import DAY_S
from desktop_app.importers.findings import Findings, as_choices
from desktop_app.importers.headings import meaning, says, words
from desktop_app.importers.numbers import read_numbers
from desktop_app.importers.shapes import Cells, Floats, by_shape, digits, shape_of, to_cells
from desktop_app.importers.sheets import TIME_WORDS, Column, Sheet
from desktop_app.importers.stamp_spellings import stamp_spellings
from desktop_app.importers.stamps import (
    Stamps,
    ask_year,
    days_from_digits,
    read_stamps,
    stamps_from_numbers,
)
from desktop_app.importers.zones import ABBREVIATIONS, NamedZone, zone_named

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
_PARTS = {"year": "year|yr|yyyy", "month": "month|mo|mon", "day": "day|dy|day of month"}


@dataclass(frozen=True)
class Moment:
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


@dataclass(frozen=True)
class Times:
    stamps: Stamps
    role: str
    zone: NamedZone | None
    is_numbered: bool = False
    """The times were hour or interval numbers."""


def role_of(heading: str) -> str:
    if says(heading, "start") and not says(heading, _ROLES["other"]):
        return "start"
    return next((role for role, pattern in _ROLES.items() if says(heading, pattern)), "")


def find_moments(sheet: Sheet, findings: Findings) -> list[Moment]:
    """Every date and time in a row, the likeliest to stamp its reading first."""
    dated = [c for c in sheet.columns if c.kind == "date" or _numeric_stamps(c, sheet, findings)]
    clocks = [c for c in sheet.columns if c.kind == "time" and not is_duration(c, dated)]
    timed = [column for column in dated if _has_times(column, findings)]
    dates: list[tuple[Column, ...]] = [(column,) for column in dated if column not in timed]
    dates = dates or _date_in_parts(sheet)
    moments = [Moment((column,), (), role_of(column.heading), True) for column in timed]
    times: list[tuple[Column, ...]] = [(column,) for column in clocks]
    if dates and all(moment.role == "other" for moment in moments) and not times:
        times = _numbered_times(sheet, [*dated, *chain(*dates)])
    for time in times:
        role = role_of(time[0].heading)
        pool = dates or [(c,) for c in timed if role_of(c.heading) != "other"] or [()]
        date = min(pool, key=lambda date: _date_mismatch(date, role))
        role = role or (role_of(date[0].heading) if date else "")
        moments.append(Moment(date, time, role, True))
    paired = {moment.date for moment in moments}
    moments += [Moment(d, (), role_of(d[0].heading), False) for d in dates if d not in paired]
    variety = max((len(set(moment.named_by.sample)) for moment in moments), default=0)
    return sorted(
        moments,
        key=lambda moment: (
            moment.role == "other",
            not moment.has_time,
            len(set(moment.named_by.sample)) == 1 < variety,
            _PREFERENCE.index(moment.role),
            not says(moment.named_by.heading, "utc|gmt"),
        ),
    )


def stamping_moment(sheet: Sheet, moments: list[Moment], findings: Findings) -> Moment:
    """The first, unless the user names another."""
    chosen = moments[0]
    if findings.options.time_column:
        among = list(dict.fromkeys(column for moment in moments for column in moment.columns))
        column = sheet.require_column("time_column", among, findings)
        chosen = next(moment for moment in moments if column in moment.columns)
    labels = as_choices(moment.named_by.label for moment in moments)
    findings.detect("time_column", chosen.named_by.label, labels)
    return chosen


def is_duration(column: Column, dated: list[Column] | None = None) -> bool:
    if role_of(column.heading) in ("start", "end") and not says(column.heading, "duration|total"):
        return says(column.heading, r"(?:connect|plug)\w* (?:in )?time") and _beside_stamps(dated)
    if says(column.heading, r"time (?:of day )?hh? mm") and words(column.heading).startswith(
        "time"
    ):
        return False
    return says(column.heading, DURATION_WORDS) or (
        says(column.heading, r"charg\w+|active|total|session|idle|park\w*")
        and says(column.heading, r"time|hours?|hrs?|min\w*|sec\w*")
    )


def _beside_stamps(dated: list[Column] | None) -> bool:
    return dated is None or any(":" in column.sample[0] for column in dated)


def _date_mismatch(date: tuple[Column, ...], role: str) -> tuple[bool, int]:
    its_role = role_of(date[0].heading) if date else ""
    return its_role != role, _PREFERENCE.index(its_role)


def _sample_numbers(column: Column, findings: Findings) -> Floats:
    return read_numbers([to_cells(column.sample)], findings.about(findings.name), "point").values


def _numeric_stamps(column: Column, sheet: Sheet, findings: Findings) -> bool:
    if column.kind != "number" or len(sheet.columns) < 2 or meaning(column.heading).unit:
        return False
    labeled = says(column.heading, rf"{TIME_WORDS}|epoch|unix|utc|arriv\w+|depart\w+|created")
    if (not labeled and column.index) or says(
        column.heading, r"id|duration|read\w*(?! date| time)$"
    ):
        return False
    stamps = stamps_from_numbers(_sample_numbers(column, findings))
    if stamps is None or labeled:
        return stamps is not None
    if any(other.kind == "date" for other in sheet.columns):
        return False
    steps_s = np.diff(np.unique(stamps.wall_s))
    return len(steps_s) > 0 and 55 < np.median(steps_s) <= DAY_S


def _has_times(column: Column, findings: Findings) -> bool:
    """Dates that all show midnight are dates."""
    if column.kind == "number":
        stamps = stamps_from_numbers(_sample_numbers(column, findings))
        return stamps is not None and bool((stamps.second > 0).any())
    for shape, _, characters in by_shape(to_cells(column.sample)):
        spelled = stamp_spellings(shape)[0]
        if (spelled.seconds_of_day(characters) > 0).any():
            return True
    return False


def _named(sheet: Sheet, pattern: str) -> Column | None:
    matching = (c for c in sheet.columns if re.fullmatch(pattern, words(c.heading)))
    return next((column for column in matching if column.kind == "number"), None)


def _date_in_parts(sheet: Sheet) -> list[tuple[Column, ...]]:
    year, month, day = (_named(sheet, pattern) for pattern in _PARTS.values())
    return [(month, day, year) if year else (month, day)] if month and day else []


def _numbered_times(sheet: Sheet, taken: list[Column]) -> list[tuple[Column, ...]]:
    minute = _named(sheet, r"min|minutes?")
    columns = [
        column
        for column in sheet.columns
        if column not in taken
        and (len(set(column.sample)) > 1 or (minute and says(column.heading, "hour|hr")))
        and (
            (column.kind == "number" and says(column.heading, _SLOT_WORDS))
            or (column.kind == "text" and re.fullmatch(r"(?i)(he|hour|hr) ?\d+", column.sample[0]))
        )
        and not meaning(column.heading).unit
        and not says(column.heading, r"usage|energy|demand|value|read\w*|load|cost|use|zone")
        and not is_duration(column)
    ]
    if not columns and len(sheet.columns) == 3 and not sheet.columns[1].heading:
        columns = [column for column in sheet.columns[1:2] if "23" in column.sample]
    hour = next((column for column in columns if says(column.heading, "hour|hr")), None)
    return [(hour, minute)] if hour and minute else [(column,) for column in columns]


def read_times(sheet: Sheet, moment: Moment, findings: Findings, order: str | None = None) -> Times:
    stamps = _read_date(sheet, moment.date, findings, order)
    role, is_numbered = moment.role, False
    if moment.time and moment.time[0].kind == "time":
        clock = read_stamps(sheet.chunks(moment.time[0]), findings)
        stamps = replace(clock, day=stamps.day)
    elif moment.time:
        second, counted_role = _numbered_seconds(sheet, moment.time, findings)
        stamps, role, is_numbered = replace(stamps, second=second), role or counted_role, True
    stamps, zone = _with_zone(sheet, moment, stamps, findings)
    return Times(stamps, role, zone, is_numbered)


def _read_date(
    sheet: Sheet, columns: tuple[Column, ...], findings: Findings, order: str | None
) -> Stamps:
    if len(columns) == 1 and columns[0].kind == "date":
        return read_stamps(sheet.chunks(columns[0]), findings, order)
    day, second, offset_s = np.full((3, len(sheet)), np.nan)
    numbers = [sheet.numbers(column, findings).values for column in columns]
    if len(numbers) == 1:
        return stamps_from_numbers(numbers[0]) or Stamps(day, second, offset_s)
    if numbers:
        year = numbers[2] if len(numbers) > 2 else ask_year(findings, "The dates have no year.")
        day = days_from_digits(year * 1e4 + numbers[0] * 100 + numbers[1])
    return Stamps(day, second, offset_s)


def _first_digits(cells: Cells) -> Floats:
    """The 2 of "HE2", or of the "2*" and "02X" that mark a repeated hour."""
    numbers = np.full(len(cells), np.nan)
    for shape, rows, characters in by_shape(cells):
        if match := re.fullmatch(
            r"\W*(?:he|hour|hr)?\s*(0{1,4})\s*(?:\*|[xabr]|\(?dst\)?)?\W*", shape
        ):
            numbers[rows] = digits(characters, range(*match.span(1)))
    return numbers


def _numbered_seconds(
    sheet: Sheet, columns: tuple[Column, ...], findings: Findings
) -> tuple[Floats, str]:
    """Seconds from hours, HHMM or interval numbers, and the end of the interval they mark."""
    written = np.concatenate([_first_digits(cells) for cells in sheet.chunks(columns[0])])
    numbers = sheet.numbers(columns[0], findings).values
    numbers = np.where(np.isnan(numbers), written, numbers)
    known = numbers[np.isfinite(numbers)]
    if len(columns) > 1:
        minutes = sheet.numbers(columns[1], findings).values
        counts_from_one = known.min() >= 1 and known.max() >= 24 and np.nanmax(minutes) == 60
        return (numbers - counts_from_one) * 3600 + minutes * 60, ""
    if (known % 1).any():
        return np.round(numbers * (DAY_S if known.max() <= 1 else 3600)), ""
    if np.median(np.diff(np.unique(known))) > 1 or known.max() > 1500 or _is_hhmm(known):
        return numbers // 100 * 3600 + numbers % 100 * 60, ""
    counts = (24, 48, 96, 144, 288, 1440)
    per_day = next(count for count in counts if known.max() <= count * 25 / 24)
    if findings.options.interval_minutes:
        per_day = 1440 // findings.options.interval_minutes
    return numbers * (DAY_S // per_day), "start" if known.min() == 0 else "end"


def _is_hhmm(known: Floats) -> bool:
    return bool(known.max() >= 100 and (known % 100 < 60).all())


def _with_zone(
    sheet: Sheet, moment: Moment, stamps: Stamps, findings: Findings
) -> tuple[Stamps, NamedZone | None]:
    """Take the zone from the cells, a column of zones, the heading or the title, in that order."""
    zone_words, zone = set(stamps.zone_words), None
    if (column := _zone_column(sheet, moment)) and not np.isfinite(stamps.offset_s).any():
        texts, places = sheet.texts(column, findings)
        zone_words = {text.lower() for text in texts} & ABBREVIATIONS.keys()
        stamps = replace(stamps, offset_s=np.array([_offset_s(text) for text in texts])[places])
        zone = None if zone_words else zone_named(column.sample[0])
        if zone and np.isfinite(stamps.offset_s).any():
            zone = None
    if zone_words:
        zone = NamedZone(ABBREVIATIONS[min(zone_words)][0])
        if len(zone_words) == 1 and re.fullmatch(r"(?:[ecmp]|ak)st", min(zone_words)):
            # "EST" all year is as often a loose name for the local clock as a fact.
            zone = replace(zone, says_standard=True)
            stamps = replace(stamps, offset_s=np.full(len(stamps.day), np.nan))
    if zone is None and not np.isfinite(stamps.offset_s).any():
        zone = stated_zone(sheet, moment.columns)
    if zone and zone.name == "UTC":
        return replace(stamps, offset_s=np.zeros(len(stamps.day))), None
    if zone and not zone_words and stamps.offset_s.size and (stamps.offset_s == 0).all():
        return stamps, zone
    if (column := _zone_column(sheet, moment)) and zone is None:
        zone = zone_named(column.sample[0])
    return stamps, None if zone and zone.name == "UTC" else zone


def stated_zone(sheet: Sheet, columns: tuple[Column, ...]) -> NamedZone | None:
    titles = [" ".join(filter(None, row)) for row in sheet.titles]
    # "Downloaded 3:15 PM EST" dates the download, not the readings.
    about_zones = [
        title
        for title in titles
        if says(title, r"zone|timezone|tz|times|timestamps|time$|time \w+$")
        and not re.search(r"\d:\d\d(?<![-+]\d\d:\d\d)", title)
    ]
    texts = [column.heading for column in columns] + about_zones
    return next(filter(None, map(zone_named, texts)), None)


def _zone_column(sheet: Sheet, moment: Moment) -> Column | None:
    columns = [
        column
        for column in sheet.columns
        if column.sample
        and column not in moment.columns
        and column.kind != "date"
        and (
            says(column.heading, r"time ?zone|tz|utc offset|offset")
            or (
                len(column.sample[0]) == 3
                and {c.lower() for c in column.sample}
                <= ABBREVIATIONS.keys() - {"est"}
                | ({"est"} if says(column.heading, "zone|dst") else set())
            )
        )
    ]
    return min(columns, key=lambda column: role_of(column.heading) != moment.role, default=None)


def _offset_s(text: str) -> float:
    if text.lower() in ABBREVIATIONS:
        return ABBREVIATIONS[text.lower()][1] * 3600
    match = re.fullmatch(r"(?i)(?:utc|gmt)?\s*([-+]?)(\d\d?)(?::?(\d\d))?", text)
    if not match or int(match[2]) > 14 or shape_of(text) == "-000":
        return np.nan
    return (int(match[2]) * 3600 + int(match[3] or 0) * 60) * (-1 if match[1] == "-" else 1)
