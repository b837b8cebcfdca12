"""Telling bills and lists of lights from other tables, and the roles of their columns."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import combinations

import numpy as np

from desktop_app.core.clock import DAY_S
from desktop_app.importers.apply.bills import bill_rows
from desktop_app.importers.apply.cells import SmallTable
from desktop_app.importers.apply.labels import Labels
from desktop_app.importers.apply.row_times import RowTimes, lengths_between
from desktop_app.importers.apply.sections import read_sections
from desktop_app.importers.cells.digit_masks import Floats, sorted_steps
from desktop_app.importers.cells.figure_keys import figure_key
from desktop_app.importers.cells.headings import (
    METER_WORDS,
    has_word,
    meaning,
    name_in,
    normalize,
    period_named,
)
from desktop_app.importers.context import as_choices
from desktop_app.importers.formats.raw_table import cell_kind
from desktop_app.importers.intervals.meters import SUM_CHOICE
from desktop_app.importers.mapping import READING_ROLES, Role
from desktop_app.importers.options import ALL_METERS
from desktop_app.importers.propose.candidates import best_ranked
from desktop_app.importers.propose.columns import may_be_supply, named_columns, numeric_columns
from desktop_app.importers.propose.draft import Draft
from desktop_app.importers.propose.energy_used import note_parts
from desktop_app.importers.propose.labels import assign_labels, channel_meant
from desktop_app.importers.propose.spelling import settle_decimal
from desktop_app.importers.propose.time_columns import role_of
from desktop_app.importers.propose.units import settle_unit
from desktop_app.importers.table import Column

_ROWS_JUDGED = 100_000
_SHORTEST_BILL_DAYS = 7
_MOST_MONTHS = 240
_DATE_WORDS = r"date|day$|period|start\w*|end\w*|from|to|through|begin\w*"
_BEFORE = r"(?:(?:bill|billing|usage|service|calendar) )?"
_ROLES: dict[str, Role] = {
    "kwh": "kwh",
    "kw": "kw",
    "kwh_exported": "export",
    "kva": "kvah",
    "kvar": "kvarh",
    "kvarh": "kvarh",
}
_WHOLE_WORDS = (
    r"total|bill(?:ed|ing)|metered|measured|recorded|actual|estimated|adjusted|delivery|"
    r"distribution|transmission|suppl\w+"
)
_LIGHTS: dict[Role, str] = {
    "kwh_each": "kwh",
    "watts": "w",
    "months": "months",
    "count": r"count|quantity|qty|number|how many|no of",
    "fixture": r"fixtures?|luminaires?|lights?|lamps?",
}


def light_roles(headings: Sequence[str]) -> dict[Role, int]:
    """The columns of a list of lights; none unless it has fixtures and their counts."""
    found: dict[Role, int] = {}
    if not any(
        cell_kind(each) == "text" and has_word(each, _LIGHTS["fixture"]) for each in headings
    ):
        return found
    for role, pattern in _LIGHTS.items():
        for at, heading in enumerate(headings):
            is_total = role != "count" and has_word(heading, r"total|annual\w*|year\w*|dollar")
            if has_word(heading, pattern) and at not in found.values() and not is_total:
                found.setdefault(role, at)
    is_dated = any(has_word(heading, r"date|time\w*") for heading in headings)
    return found if {"fixture", "count"} <= found.keys() and not is_dated else {}


def _headed(draft: Draft, pattern: str) -> list[Column]:
    return [
        c for c in draft.having("ignored") if re.fullmatch(_BEFORE + pattern, normalize(c.heading))
    ][:1]


def is_by_month(draft: Draft) -> bool:
    """Bills with a Month column, in a table that has no dates."""
    return (
        len(draft.table) <= _MOST_MONTHS
        and bool(_headed(draft, "(?:month|mo|mon)"))
        and not _headed(draft, "(?:hour|hr|he|time)")
    )


def are_bills(times: RowTimes) -> bool:
    """Rows that each cover a week or more."""
    stamps = times.stamps
    if times.ends is not None:
        lengths_s = np.abs(lengths_between(stamps, times.ends)[:_ROWS_JUDGED])
    else:
        lengths_s = sorted_steps(stamps.wall_s)[:_ROWS_JUDGED]
    days = lengths_s[np.isfinite(lengths_s)] / DAY_S
    return stamps.are_months or bool(len(days) and np.median(days) >= _SHORTEST_BILL_DAYS)


def assign_bill_dates(draft: Draft) -> None:
    def role(column: Column) -> str:
        if has_word(column.heading, "first|previous|prior"):
            return "start"
        is_last = (
            has_word(column.heading, "last|current|present") and role_of(column.heading) != "other"
        )
        return "end" if is_last else role_of(column.heading)

    dated = [
        column
        for column in draft.having("ignored")
        if column.kind == "date"
        or (
            has_word(column.heading, _DATE_WORDS)
            and not figure_key(column.heading)
            and not has_word(column.heading, f"{METER_WORDS}|read(?:ing)?$|days|month|per")
        )
    ]
    dated.sort(key=lambda column: column.kind != "date")  # "Year of end date" holds no dates.
    roles = {role(column): column for column in reversed(dated)}
    plain = [column for column in dated if not role(column)]
    are_a_pair = len(plain) == 2 and not any(
        has_word(c.heading, "bill|statement|invoice|month") for c in plain
    )
    if are_a_pair and not roles.keys() & {"start", "end"}:
        roles = {"start": plain[0], "end": plain[1]}
    for side in ("start", "end"):
        draft.assign([roles[side]] if side in roles else [], side)
    if not draft.having("start", "end"):
        draft.assign(plain[:1], "date")
    if not draft.having("start", "end", "date"):
        draft.assign(_headed(draft, "(?:month|mo|mon)"), "month")
        draft.assign(_headed(draft, "(?:year|yr)"), "year")
    lengths = [
        c
        for c in draft.free("number")
        if has_word(c.heading, "days") and not has_word(c.heading, "degree|per")
    ]
    draft.assign(lengths[:1], "duration")


def complete_bills(draft: Draft, *, infers: bool, periods: Collection[str] = ()) -> None:
    if infers and not draft.having("meter", "channel", "unit"):
        assign_labels(draft)
    if infers and not draft.having("kwh", "stop_register"):
        _assign_figures(draft, periods)
    settle_decimal(draft)
    is_data, _ = bill_rows(SmallTable(draft.table, draft.mapping, draft.context))
    sections = read_sections(draft.table, is_data)
    labels = Labels(draft.table, draft.mapping, sections, is_data, draft.context)
    for at in draft.mapping.having(*READING_ROLES):
        own_unit = draft.mapping.columns[at].unit
        keys = [g.key for g in labels.groups(at, has_own_unit=bool(own_unit)) if g.key]
        meant = {key: channel_meant(key, keys) for key in keys}
        if not (own_unit or draft.mapping.unit) and any(each.unit for each in meant.values()):
            meant = {key: each for key, each in meant.items() if each.unit or each.role}
        draft.set(channels=meant | draft.mapping.channels)
    settle_unit(draft, labels)


def _rivals(
    draft: Draft, chosen: list[Column], periods: Collection[str]
) -> dict[str, list[Column]]:
    """The columns that could give each figure."""
    numeric = numeric_columns(draft)
    rivals: dict[str, list[Column]] = defaultdict(list)
    for column in draft.having("ignored"):
        key = figure_key(column.heading, periods)
        is_beside_units = any(
            c.index == column.index + 1 and any(meaning(cell).unit for cell in c.sample)
            for c in draft.having("unit")
        )
        if column in chosen or (column in numeric and is_beside_units):
            key = key or "kwh"
        if key and (column.kind != "text" or meaning(column.heading).unit or ":" in column.heading):
            rivals[key].append(column)
    return rivals


def _assign_figures(draft: Draft, periods: Collection[str]) -> None:
    numeric = numeric_columns(draft)
    chosen = named_columns(draft, numeric)
    rivals = _rivals(draft, chosen, periods)
    energy = [c for key in rivals if key.partition(":")[0] == "kwh" for c in rivals[key]]
    if not energy and chosen and may_be_supply(chosen[0].heading):
        energy = rivals["kwh"] = chosen
    if not energy and numeric:
        question = "No column is headed kWh. Which one holds the energy on each bill?"
        raise draft.context.question("column", question, as_choices(c.label for c in numeric))
    for key, columns in rivals.items():
        figure, _, period = key.partition(":")
        split = [cs[0] for other, cs in rivals.items() if other.startswith(f"{figure}:")]
        split = [] if period else split
        parts: list[Column] = []
        if figure == "kwh":
            columns = [c for c in columns if c in chosen] or columns
            columns, parts = _whole_or_parts(draft, columns, split, chosen)
        elif figure == "kwh_exported":
            columns = [c for c in columns if not _is_supply(draft, c, energy)]
        if figure != "kwh" and split:
            # Beside the periods, an unknown word names neither another period nor the whole.
            columns = [c for c in columns if c in chosen or _is_whole(c)]
        for column in parts or _among(draft, columns, chosen):
            if parts and split:
                period = "_".join(re.findall(r"[a-z0-9]+", meaning(column.heading).subject))
                period = period or "other"
            stated = meaning(column.heading).unit
            unit = stated or (
                "kw"
                if figure in ("kw", "kva", "kvar")
                else "kwh"
                if column.heading == key
                else None
            )
            if figure == "kwh" and not draft.having("kwh"):
                draft.set(unit=unit)
            is_shared = figure == "kwh" and unit == draft.mapping.unit
            draft.assign([column], _ROLES[figure], unit=None if is_shared else unit, period=period)


def _is_whole(column: Column) -> bool:
    heading = column.heading
    is_qualified = name_in(heading) if period_named(heading) else meaning(heading).subject
    return not is_qualified or has_word(heading, _WHOLE_WORDS)


def _sum(draft: Draft, columns: list[Column]) -> Floats:
    return sum((np.nan_to_num(draft.values(c)) for c in columns), np.zeros(len(draft.table)))


def _is_supply(draft: Draft, column: Column, energy: list[Column]) -> bool:
    """ "Generation" that keeps step with the use, to within the line losses."""
    values = _sum(draft, [column])
    slack = 0.1 if np.count_nonzero(values) > 2 else 0.005
    return may_be_supply(column.heading) and any(
        np.allclose(values, _sum(draft, some), rtol=slack)
        for some in (energy, *([each] for each in energy))
    )


def _are_alike(draft: Draft, one: Column, other: Column) -> bool:
    """In their words, or to a tenth on every bill: more likely two views than two parts."""
    values = _sum(draft, [one])
    return meaning(one.heading).subject == meaning(other.heading).subject or bool(
        values.any() and np.allclose(values, _sum(draft, [other]), rtol=0.1)
    )


def _whole_or_parts(
    draft: Draft, columns: list[Column], split: list[Column], chosen: list[Column]
) -> tuple[list[Column], list[Column]]:
    """Rivals for all of a figure; or else parts, such as tiers, to add to any `split` periods."""
    is_told = columns[0] in chosen or (draft.options.column or "").lower() == ALL_METERS
    if is_told and not split:
        return columns, []
    if wholes := [column for column in columns if _is_whole(column)]:
        return wholes, []
    parts = [c for c in columns if is_told or (c.sample and meaning(c.heading).unit)]
    for column in list(parts) if len(parts + split) > 1 else ():
        values, rest = _sum(draft, [column]), _sum(draft, [c for c in parts + split if c != column])
        if rest.any() and np.allclose(values, rest, rtol=0.001, atol=2):
            return [column], []
        rises = np.abs(np.diff(values))
        if any(((rises == r) & (r > 0)).sum() > max(len(r) / 2, 1) for r in (rest[1:], rest[:-1])):
            parts.remove(column)  # A running total of the others.
    are_alike = any(_are_alike(draft, *pair) for pair in combinations(parts, 2))
    if not split and (len(parts) < 2 or are_alike):
        return parts or columns, []
    if parts and not is_told:
        note_parts(draft, [column.label for column in parts + split])
    return [], parts


def _among(draft: Draft, columns: list[Column], chosen: list[Column]) -> list[Column]:
    """What was metered comes before what was billed, which may include a floor or a ratchet."""

    def rank(column: Column) -> tuple[bool, ...]:
        heading = column.heading
        return (
            meaning(heading).unit is None,
            has_word(heading, "bill(?:ed|ing)|net"),
            not has_word(heading, "total"),
        )

    if named := [column for column in columns if column in chosen]:
        return named
    best = best_ranked(columns, rank)
    if len({column.sample for column in best}) < 2:
        return best[:1]
    if (draft.options.column or "").lower() == ALL_METERS:
        return best
    question = "More than one column could be the same figure on the bill. Which should be used?"
    # An earlier answer is kept, since kWh and kW may each need one.
    choices = [
        ("\n".join([*(c.label for c in chosen), label]), label)
        for label, _ in as_choices(c.label for c in best)
    ]
    raise draft.context.question("column", question, [*choices, SUM_CHOICE])
