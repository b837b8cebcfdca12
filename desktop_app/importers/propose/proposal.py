"""A mapping for a table: the user's, a saved one, a known layout, or one inferred."""

import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import cast, get_args

from desktop_app.core.words import listed
from desktop_app.importers.apply.row_times import read_times
from desktop_app.importers.cells.figure_keys import figure_key
from desktop_app.importers.cells.headings import has_word, is_power, meaning
from desktop_app.importers.context import ImportContext
from desktop_app.importers.formats.raw_table import RawTable, cell_kind
from desktop_app.importers.mapping import (
    READING_ROLES,
    SETTINGS,
    TIME_ROLES,
    ColumnRole,
    Mapping,
    Role,
)
from desktop_app.importers.propose import bills, saved, sessions, times
from desktop_app.importers.propose.day_columns import find_day_columns
from desktop_app.importers.propose.draft import Draft
from desktop_app.importers.propose.header import find_header
from desktop_app.importers.propose.known import matching_layouts
from desktop_app.importers.propose.readings import assign_day_columns, complete_readings
from desktop_app.importers.propose.spelling import settle_dates, settle_decimal
from desktop_app.importers.propose.time_columns import TimeColumns, find_moments
from desktop_app.importers.propose.units import doubt_a_saved_multiplier
from desktop_app.importers.results import Origin
from desktop_app.importers.table import Column, HeadedTable, transposed

_LIGHTS_WITHIN_ROWS = 30


def begin(
    raw: RawTable, context: ImportContext, given: Mapping | None, remembered: dict[Path, Mapping]
) -> Draft:
    """Find the headings, and any mapping that is already known for them."""
    for origin, mapping, its_raw in _made_before(raw, context, given, remembered):
        table = HeadedTable(its_raw, mapping.header_row, mapping.header_rows, context)
        return Draft(table, mapping.without_assumptions(), context, origin, knows_kind=True)
    draft = _headed(raw, context)
    columns = draft.table.columns
    dated = sum(cell_kind(column.heading) == "date" for column in columns)
    if (
        dated * 2 >= len(columns)
        and columns[0].kind != "date"
        and context.options.header_row is None
    ):
        draft = _headed(transposed(raw, context), context)  # A column a day, or a month.
        draft.set(transposed=True)
    elif draft.mapping.header_rows == 1 and draft.mapping.header_row:
        for layout, mapping in matching_layouts(raw, draft.mapping.header_row)[:1]:
            return Draft(draft.table, mapping, context, "known", layout.name, bool(layout.kind))
    return draft


def _made_before(
    raw: RawTable, context: ImportContext, given: Mapping | None, remembered: dict[Path, Mapping]
) -> Iterator[tuple[Origin, Mapping, RawTable]]:
    def shaped(mapping: Mapping) -> RawTable:
        return transposed(raw, context) if mapping.transposed else raw

    if given and (found := saved.fitted(given, its_raw := shaped(given))):
        yield "given", found, its_raw
    for path, mapping in remembered.items() if context.options.header_row is None else ():
        if found := saved.recalled(path, mapping, its_raw := shaped(mapping)):
            yield "saved", found, its_raw


def _headed(raw: RawTable, context: ImportContext) -> Draft:
    lights = (
        at for at, row in enumerate(raw.head[:_LIGHTS_WITHIN_ROWS], 1) if bills.light_roles(row)
    )
    chosen = context.options.header_row
    chosen = next(lights, None) if chosen is None else chosen
    header_row, header_rows = (chosen, 1) if chosen is not None else find_header(raw) or (1, 1)
    table = HeadedTable(raw, header_row, header_rows, context)
    columns = tuple(ColumnRole(heading=column.heading) for column in table.columns)
    return Draft(
        table, Mapping(header_row=header_row, header_rows=header_rows, columns=columns), context
    )


def complete(draft: Draft, periods: Collection[str] = ()) -> None:
    """Apply the user's flags, and infer what is still unsaid. Raises a question for the rest."""
    options = draft.options
    draft.set(**{n: v for n in SETTINGS if n != "unit" and (v := getattr(options, n)) is not None})
    infers = draft.origin in ("inferred", "known")
    if options.layout:
        if options.layout != draft.mapping.kind and draft.knows_kind:
            draft.assign(draft.table.columns, "ignored")
            infers = True
        draft.set(kind=options.layout)
        draft.knows_kind = True
    names = (options.column or "").splitlines()
    if names and (not draft.mapping.channels or any(map(draft.table.column_named, names))):
        draft.assign(draft.having(*READING_ROLES), "ignored")
    if options.time_column:
        draft.assign(draft.having(*TIME_ROLES, "charging_end"), "ignored")
    if (
        infers
        and not any(c.kind not in ("text", "blank") for c in draft.table.columns)
        and not draft.knows_kind
        and not bills.light_roles([c.heading for c in draft.table.columns])
    ):
        raise draft.context.not_usage(
            "is not a meter file: it has no rows of readings in columns (set apart by commas, "
            "semicolons or tabs)"
        )
    _assign_named_roles(draft)
    numeric = [column for column in draft.table.columns if column.kind == "number"]
    subtracted = [
        draft.named("subtract", n, numeric) for n in (options.subtract or "").splitlines()
    ]
    draft.withheld += [column.index for column in subtracted]
    infers = infers or bool(options.column)
    if (infers or options.time_column) and not draft.having(*TIME_ROLES, "fixture"):
        _infer_times(draft)
    else:
        settle_dates(draft)
        if not draft.knows_kind:
            _settle_kind(draft)
    times.settle_marks(draft)
    times.settle_zone(draft)
    if draft.mapping.kind == "intervals":
        complete_readings(draft, infers=infers)
    elif draft.mapping.kind == "charging_log":
        sessions.complete_log(draft, infers=infers)
    elif draft.mapping.kind == "paper_bills":
        bills.complete_bills(draft, infers=infers, periods=periods)
    else:
        settle_decimal(draft)
    _assign_named_roles(draft)  # Again, so that a column that the user ignores stays so.
    _assign_subtracted(draft, subtracted)
    doubt_a_saved_multiplier(draft)
    if draft.origin == "inferred" and draft.mapping.kind in ("intervals", "paper_bills"):
        costs = [
            c
            for c in draft.free("money", "number")
            if has_word(c.heading, r"costs?|amount|charges?|dollars?|usd")
            and not has_word(c.heading, r"per|rate|price|demand|credit|export\w*|tax|kw")
            and not re.search(r"(?i)/\W*kwh", c.heading)
        ]
        draft.assign(sorted(costs, key=lambda c: not has_word(c.heading, "total"))[:1], "cost")


def _assign_named_roles(draft: Draft) -> None:
    for line in (draft.options.role or "").splitlines():
        name, _, role = line.rpartition("=")
        if (role := role.strip().lower()) not in get_args(Role):
            raise draft.context.error(
                f'--role "{line[:60]}" should be COLUMN=ROLE. The roles are '
                f"{listed(get_args(Role))}."
            )
        column = draft.named("role", name.strip(), draft.table.columns)
        draft.withheld += [column.index] if role == "ignored" else []
        if (before := draft.mapping.columns[column.index].role) != role:
            if before in ("channel", "unit"):
                draft.set(channels={})
            draft.mapping = draft.mapping.with_chosen_role(column.index, cast(Role, role))


def _assign_subtracted(draft: Draft, columns: list[Column]) -> None:
    used = draft.mapping.having("kwh", "net", "kw")
    for column in columns if used else ():
        role, unit = draft.mapping.columns[used[0]].role, meaning(column.heading).unit
        if unit and is_power(unit) != is_power(draft.mapping.use_unit):
            raise draft.context.error(
                f'"{column.label}" cannot be subtracted from "{draft.table.columns[used[0]].label}"'
                ", since one is power and the other energy. Choose columns of one kind."
            )
        draft.assign([column], role, subtract=True, unit=unit)


def _infer_times(draft: Draft) -> None:
    """The columns that say when, and with them the kind of table."""
    table, kind = draft.table, draft.mapping.kind if draft.knows_kind else None
    lights = bills.light_roles([column.heading for column in table.columns])
    if kind == "lighting" or (lights and kind is None):
        draft.set(kind="lighting")
        for role, at in lights.items():
            draft.assign([table.columns[at]], role)
        return
    moments = [m for m in find_moments(table) if set(m.columns) <= set(draft.having("ignored"))]
    runs = find_day_columns(table) if moments and kind in (None, "intervals") else []
    if runs:
        slots = {slot.column for run in runs for slot in run}
        days = [
            TimeColumns(m.date, (), "", False) for m in moments if m.date and m.date[0] not in slots
        ]
        if not days:
            raise draft.context.not_usage("has a column for each time of day, but no dates")
        times.assign_stamp(draft, times.stamping_moment(draft, days))
        settle_dates(draft)
        assign_day_columns(draft, runs)
        return
    if moments and kind != "paper_bills":
        before = draft.mapping, draft.context
        draft.context = draft.context.about(draft.context.name)
        _assign_moments(draft, moments)
        settle_dates(draft)
        if kind is None:
            _settle_kind(draft)
        trial, draft.context = draft.context, before[1]
        if draft.mapping.kind != "paper_bills":
            draft.context.absorb(trial)
            _assign_charging_end(draft, moments)
            return
        draft.mapping = before[0]
    elif kind != "paper_bills" and not (kind is None and bills.is_by_month(draft)):
        return
    draft.set(kind="paper_bills")
    bills.assign_bill_dates(draft)
    settle_dates(draft)


def _assign_moments(draft: Draft, moments: list[TimeColumns]) -> None:
    start = times.stamping_moment(draft, moments)
    twins = [m.named_by for m in moments if m.named_by.heading == start.named_by.heading != ""]
    if (
        len({column.sample for column in twins if column.kind == start.named_by.kind}) > 1
        and not draft.options.time_column
    ):
        raise draft.context.error(
            "it has tables side by side, each with its own times. Put one under the other."
        )
    times.assign_stamp(draft, start)
    if start.role == "end" or (draft.mapping.stamps == "end" and not draft.options.stamps):
        return
    alike = [m for m in moments if m != start and m.has_time == start.has_time]
    ends = [m for m in alike if m.role == "end"]
    ends.sort(key=lambda moment: has_word(moment.named_by.heading, sessions.CHARGING_WORDS))
    is_pair = start.role == "start" or not start.has_time
    ends += [
        m
        for m in alike
        if not m.named_by.heading
        or (
            m.role == ""
            and is_pair
            and len(alike) == 1
            and not has_word(m.named_by.heading, "bill|statement|invoice|month|read")
        )
    ]
    for end in ends[:1]:
        if all(
            column.kind != "number"
            or column in end.date
            or not draft.having("hour", "interval", "hour_ending")
            for column in end.columns
        ):
            draft.assign([column for column in end.columns if column not in start.columns], "end")


def _settle_kind(draft: Draft) -> None:
    row_times = read_times(draft.table, draft.mapping)
    has_figures = draft.having("kwh") or any(
        figure_key(c.heading)
        for c in draft.table.columns
        if c.kind != "text" or meaning(c.heading).unit
    )
    is_log = sessions.is_log(draft, row_times)
    if (
        bills.are_bills(row_times)
        and has_figures
        and not (is_log and sessions.has_log_words(draft))
    ):
        draft.set(kind="paper_bills")
    elif is_log:
        draft.set(kind="charging_log")


def _assign_charging_end(draft: Draft, moments: list[TimeColumns]) -> None:
    for moment in moments if draft.mapping.kind == "charging_log" else ():
        free = [column for column in moment.columns if column in draft.having("ignored")]
        if (
            moment.role == "end"
            and moment.has_time
            and has_word(moment.named_by.heading, sessions.CHARGING_WORDS)
        ):
            draft.assign([] if draft.having("charging_end") else free, "charging_end")
