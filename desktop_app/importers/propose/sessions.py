"""Telling a charging log from meter readings, and the roles of its columns."""

import re

import numpy as np

from desktop_app.core.clock import DAY_S
from desktop_app.importers.apply.row_times import (
    UNIT_SECONDS,
    RowTimes,
    durations_s,
    lengths_between,
    read_times,
)
from desktop_app.importers.cells.digit_masks import Floats
from desktop_app.importers.cells.headings import (
    READING_WORDS,
    has_word,
    is_power,
    meaning,
    normalize,
    period_named,
)
from desktop_app.importers.context import as_choices
from desktop_app.importers.intervals.meters import SUM_CHOICE
from desktop_app.importers.mapping import USE_ROLES, Role
from desktop_app.importers.options import ALL_METERS
from desktop_app.importers.propose.candidates import best_ranked
from desktop_app.importers.propose.columns import named_columns, numeric_columns
from desktop_app.importers.propose.draft import Draft
from desktop_app.importers.propose.spelling import settle_decimal
from desktop_app.importers.propose.time_columns import is_duration
from desktop_app.importers.propose.units import settle_unit
from desktop_app.importers.table import Column

CHARGING_WORDS = r"charg(?:e|ed|ing)|active"
_LOG_WORDS = (
    r"session\w*|transaction\w*|charging (?:time|duration)|charge time|plug\w*|unplug\w*|"
    r"connector|evse|driver|vehicle|arriv\w+|depart\w+|disconnect\w*|port|station|charger"
)
_NAMES: dict[Role, tuple[str, ...]] = {
    "session_id": (
        r"(?:session|transaction|event|cdr|charge|order) ?(?:id|number|no|uid|guid|pk)?$|^id$",
    ),
    "port": (r"(?:port|connector|plug|outlet) (?:id|number|no)", r"^(?:port|connector|plug)$"),
    "meter": (
        "station name",
        "station",
        r"charger|charge ?point|charge box|evse|device",
        "site|location",
    ),
}
_DURATION_UNITS = {
    "hours": r"hours?|hrs?|h$",
    "minutes": r"min\w*|m$",
    "seconds": r"sec\w*|s$",
    "days": r"days?|hh? mm",
}
_OPENING, _CLOSING = r"start\w*|begin\w*|initial", r"end\w*|stop|final"


def duration_columns(draft: Draft) -> list[Column]:
    return [
        column
        for column in draft.free("number", "time", "duration")
        if not meaning(column.heading).unit
        and (
            is_duration(column)
            or re.fullmatch(r"mins?|minutes|hours|hrs|seconds", normalize(column.heading))
        )
        and not (column.kind == "number" and has_word(column.heading, r"start\w*|end\w*"))
        and not has_word(
            column.heading, r"idle|cost|fee|dollar|price|rate|not|non|wait\w*|avg|average"
        )
    ]


def has_log_words(draft: Draft) -> bool:
    return any(has_word(column.heading, _LOG_WORDS) for column in draft.table.columns)


def is_log(draft: Draft, times: RowTimes) -> bool:
    """Meter readings have one of a few lengths and follow on from each other. Sessions do not."""
    starts, columns = times.stamps, draft.table.columns
    if any(
        has_word(column.heading, r"^session$|(?:session|transaction) (?:id|number|no)")
        and len(set(column.sample)) * 2 > len(column.sample)
        for column in columns
    ):
        return True
    durations = duration_columns(draft)
    if (times.ends is None and not durations) or not (starts.second > 0).any():
        return False
    rows = np.argsort(starts.wall_s, kind="stable")[:50_000]
    rows = rows[np.isfinite(starts.day[rows])]
    if times.ends is not None:
        candidates = [lengths_between(starts, times.ends)[rows]]
    else:
        stated = durations_s(
            draft.table, draft.mapping.changed(duration_unit="seconds"), durations[0].index
        )
        candidates = [stated[rows] * unit_s for unit_s in (1, 60, 3600)]
    is_hinted = has_log_words(draft)
    return not any(_follow_on(starts.wall_s[rows], each_s, is_hinted) for each_s in candidates)


def _follow_on(starts_s: Floats, lengths_s: Floats, is_hinted: bool) -> bool:
    known = np.isfinite(lengths_s)
    if not known.any():
        return not is_hinted
    starts_s, lengths_s = starts_s[known], lengths_s[known]
    own_s = [min(np.median(lengths_s), 3600)] if len(lengths_s) > 3 else []
    usual_s = np.array([60, 300, 600, 900, 1800, 3600, DAY_S, *own_s])
    is_usual = (np.abs(lengths_s[:, None] - usual_s) <= 61).any(axis=1)
    ordered, firsts = np.unique(starts_s, return_index=True)
    if len(ordered) < (4 if is_hinted else 2):
        return bool(is_usual.all()) and not is_hinted
    follows = np.abs(np.diff(ordered) - lengths_s[firsts][:-1]) <= 61
    is_on_grid = np.ptp(lengths_s) == 0 and lengths_s[0] <= 900 and not (starts_s % 300).any()
    return bool(
        is_usual.mean() >= 0.75 and (follows.mean() >= 0.5 or (is_on_grid and not is_hinted))
    )


def complete_log(draft: Draft, *, infers: bool) -> None:
    if infers and not draft.having("duration", "charging_duration"):
        durations = duration_columns(draft)
        charging = [column for column in durations if has_word(column.heading, CHARGING_WORDS)]
        draft.assign(charging[:1], "charging_duration")
        draft.assign([column for column in durations if column not in charging][:1], "duration")
    if infers and not draft.having(*(role for role in USE_ROLES if role != "kw")):
        _assign_energy(draft)
    if draft.origin == "inferred":
        _assign_names(draft)
    settle_decimal(draft)
    settle_unit(draft)
    _settle_duration_units(draft)


def _assign_names(draft: Draft) -> None:
    for role, patterns in _NAMES.items():
        named = [
            column
            for pattern in patterns
            for column in draft.free("text", "number", "duration")
            if has_word(column.heading, pattern)
            and not meaning(column.heading).unit
            and not has_word(column.heading, r"type|model|address|status|zone|level|owner|notes?")
        ]
        draft.assign([] if draft.having(role) else named[:1], role)
    for column in draft.free("number"):
        unit = meaning(column.heading).unit
        if (
            is_power(unit)
            and has_word(column.heading, r"p?max\w*|peak")
            and not meaning(column.heading).is_decoy
            and not draft.having("kw")
        ):
            draft.assign([column], "kw", unit=unit)


def _is_dial(column: Column, end_words: str) -> bool:
    return (
        has_word(column.heading, end_words)
        and not has_word(column.heading, "soc|battery|time|percent")
        and (
            has_word(column.heading, r"meter|read\w*|register|value")
            or (meaning(column.heading).unit or "").endswith("h")
        )
    )


def _may_be_energy(column: Column) -> bool:
    about = meaning(column.heading)
    if about.is_decoy or about.quantity != "real" or _is_dial(column, f"{_OPENING}|{_CLOSING}"):
        return False
    if about.unit or not column.heading:
        return not is_power(about.unit)
    return has_word(column.heading, READING_WORDS) and not has_word(column.heading, "power|demand")


def _assign_energy(draft: Draft) -> None:
    def rank(column: Column) -> tuple[bool, ...]:
        about = meaning(column.heading)
        return (
            has_word(column.heading, r"lifetime|loss\w*"),
            about.unit is None,
            has_word(column.heading, r"peak|shoulder|max\w*|avg|average|cumulative"),
            about.direction == "export" and not has_word(column.heading, "received"),
            not has_word(column.heading, "total") and about.subject != "",
        )

    numeric = numeric_columns(draft)
    opening, closing = (
        [c for c in numeric if _is_dial(c, end)][:1] for end in (_OPENING, _CLOSING)
    )
    chosen = named_columns(draft, numeric)
    candidates = [column for column in numeric if _may_be_energy(column)]
    best = chosen or best_ranked(candidates, rank)
    if opening and closing and (best == closing or not best):
        draft.assign(opening, "start_register")
        draft.assign(closing, "stop_register")
        draft.set(unit=meaning(closing[0].heading).unit)
        return
    best = chosen or _with_other_periods(draft, best, candidates)
    if not chosen and (draft.options.column or "").lower() != ALL_METERS:
        differ = (
            len({c.sample for c in best}) > 1 and len({meaning(c.heading).unit for c in best}) == 1
        )
        if differ or not best:
            question = "Which column is the energy of each session?"
            choices = as_choices(column.label for column in best or numeric)
            raise draft.context.question("column", question, choices + [SUM_CHOICE] * differ)
        best = best[:1]
    units = ["kwh" if draft.table.numbers(c.index).units else meaning(c.heading).unit for c in best]
    draft.set(unit=None if is_power(units[0]) else units[0])
    for column, unit in zip(best, units, strict=True):
        draft.assign([column], "kwh", unit=unit if unit != units[0] else None)


def _with_other_periods(draft: Draft, best: list[Column], candidates: list[Column]) -> list[Column]:
    """A column that is less than the periods beside it is one more of them, not their total."""
    units = {meaning(c.heading).unit for c in best}
    periods = [
        c
        for c in candidates
        if c not in best and period_named(c.heading) and meaning(c.heading).unit in units
    ]
    if not periods or any(meaning(c.heading).subject in ("", "total") for c in best):
        return best
    whole, parts = (np.nansum([draft.values(c) for c in some], axis=0) for some in (best, periods))
    is_part = (whole < 0.9 * parts - 0.1).mean() > 0.02
    return [c for c in candidates if c in best + periods] if is_part else best


def _settle_duration_units(draft: Draft) -> None:
    numeric = [c for c in draft.having("charging_duration", "duration") if c.kind == "number"]
    for column in numeric:
        role = draft.mapping.columns[column.index]
        if role.duration_unit or draft.mapping.duration_unit:
            continue
        unit = next(
            (u for u, said in _DURATION_UNITS.items() if has_word(column.heading, said)), None
        )
        times = read_times(draft.table, draft.mapping)
        if unit is None and times.ends is not None:
            stated, stays_s = draft.values(column), lengths_between(times.stamps, times.ends)
            comparable = (stated > 0) & (stays_s > 0)
            # The largest unit in which sessions do not outlast their stays.
            ratio = np.median(stays_s[comparable] / stated[comparable]) if comparable.any() else 0
            unit = next((u for u in reversed(UNIT_SECONDS) if UNIT_SECONDS[u] <= ratio * 1.2), None)
            if unit is None:
                draft.assign([column], "ignored")
                continue
        if unit is None:
            question = f'"{column.label}" names no unit. What are the durations in?'
            raise draft.context.question("duration_unit", question)
        draft.assign([column], role.role, duration_unit=unit)
        draft.context.detect(
            "duration_unit", unit, assumed=not has_word(column.heading, _DURATION_UNITS[unit])
        )
