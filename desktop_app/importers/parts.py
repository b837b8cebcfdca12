"""One table or feed taken through proposing, applying and checking."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from desktop_app.core import words
from desktop_app.core.errors import InputError
from desktop_app.core.usage.kinds import FixtureCount, PaperBill
from desktop_app.importers.apply.bills import read_bills
from desktop_app.importers.apply.lights import read_fixtures
from desktop_app.importers.apply.readings import read_readings
from desktop_app.importers.apply.sessions import read_sessions
from desktop_app.importers.cells.digit_masks import Mask
from desktop_app.importers.cells.headings import has_word
from desktop_app.importers.check import energy
from desktop_app.importers.check import table as table_checks
from desktop_app.importers.context import ImportContext, as_choices
from desktop_app.importers.formats.archives import opening_text
from desktop_app.importers.intervals.interval_length import usual_step_s
from desktop_app.importers.intervals.series import RawSeries, spacing_s
from desktop_app.importers.mapping import SETTINGS, USE_ROLES, Mapping
from desktop_app.importers.propose import proposal
from desktop_app.importers.propose.columns import GENERATION_WORDS
from desktop_app.importers.propose.draft import Draft
from desktop_app.importers.propose.timing import ask_about_rising_bills
from desktop_app.importers.propose.units import shows_multiplied, stated_multiplier
from desktop_app.importers.results import TableView
from desktop_app.importers.sessions.model import Sessions
from desktop_app.importers.sources import Source

_ROWS_SHOWN = 100


@dataclass(eq=False)
class Part:
    """Only the field for its mapping's kind is filled."""

    source: Source
    context: ImportContext
    mapping: Mapping = field(default_factory=Mapping)
    draft: Draft | None = None
    problem: InputError | None = None
    series: list[RawSeries] = field(default_factory=list)
    sessions: Sessions | None = None
    bills: dict[str, list[PaperBill]] = field(default_factory=dict)
    fixtures: list[FixtureCount] = field(default_factory=list)
    witnesses: list[tuple[RawSeries, RawSeries]] = field(default_factory=list)
    is_data: Mask = field(default_factory=lambda: np.zeros(0, bool))
    totals_rows: list[int] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.context.name

    def view(self, *, is_used: bool) -> TableView:
        if self.draft is None:
            return TableView(self.name, self.context.first_rows, self.mapping, is_used=is_used)
        raw, draft = self.draft.table.raw, self.draft
        rows = tuple(map(tuple, raw.head[: draft.table.first_row + _ROWS_SHOWN]))
        return TableView(
            self.name, rows, self.mapping, draft.origin, draft.layout_name, is_used, raw
        )


def read_part(
    source: Source, context: ImportContext, given: Mapping | None, remembered: dict[Path, Mapping]
) -> Part:
    """What stops it is kept as its problem, since another sheet or file may do instead."""
    part = Part(source, context.about(source.name), problem=source.refusal)
    part.context.absorb(source.context)
    try:
        if source.table:
            part.draft = proposal.begin(source.table, part.context, given, remembered)
            try:
                proposal.complete(part.draft)
            finally:
                part.mapping = part.draft.mapping
            apply_mapping(part)
        elif not source.refusal:
            _read_feed(part, given)
    except InputError as problem:
        part.problem = problem
    return part


def continued(part: Part, earlier: list[Part], context: ImportContext) -> Part:
    """A sheet with no headings is read like the last one that had them over the same columns."""
    if not part.source.workbook or not part.draft or part.draft.origin != "inferred":
        return part
    kinds = [column.kind for column in part.draft.table.columns]
    for before in reversed(earlier) if not part.mapping.header_row else ():
        if (
            before.draft
            and before.source.workbook == part.source.workbook
            and before.mapping.header_row
            and not before.problem
            and [column.kind for column in before.draft.table.columns] == kinds
        ):
            columns = tuple(c.model_copy(update={"heading": ""}) for c in before.mapping.columns)
            like = before.mapping.changed(header_row=0, columns=columns, unit=before.mapping.unit)
            part = read_part(part.source, context, like, {})
            assert part.draft
            part.draft.origin, part.draft.layout_name = (
                before.draft.origin,
                before.draft.layout_name,
            )
            message = f"{part.name} has no headings, and was read like {before.name}."
            part.context.note("sheet_continued", message)
            break
    return part


def _read_feed(part: Part, given: Mapping | None) -> None:
    """Green Button has a schema in place of columns, so its mapping holds only the settings."""
    from desktop_app.importers.green_button.read import read_green_button

    options = part.context.options
    stated = {name: value for name in SETTINGS if (value := getattr(options, name)) is not None}
    if given and not given.columns:
        stated = given.without_assumptions().settings() | stated
    part.mapping = Mapping().changed(**stated)
    part.context.options = replace(options, **stated)
    feed = part.source.feed
    read = read_green_button(feed, opening_text(feed, part.context), part.context)
    part.series = [each for each in read if isinstance(each, RawSeries)]
    if not part.series:
        part.bills = {"": [each for each in read if isinstance(each, PaperBill)]}
        part.mapping = part.mapping.changed(kind="paper_bills")


def apply_mapping(part: Part) -> None:
    assert part.draft
    table, mapping, context = part.draft.table, part.mapping, part.context
    if split := table_checks.split_number(table, mapping):
        if part.draft.origin != "given":
            raise context.error(split)
        context.warn("split_numbers", f"{context.name}: {split}")
    if mapping.kind == "intervals":
        readings = read_readings(table, mapping, context)
        part.series, part.witnesses = readings.series, readings.witnesses
        part.is_data, part.totals_rows = readings.is_data, readings.totals_rows
        # Rows that are months or years apart are some other table, and must not outrank bills.
        if len((longest := max(part.series, key=lambda series: len(series.rows))).rows) > 1:
            usual_step_s(longest, context)
    elif mapping.kind == "charging_log":
        part.sessions, part.totals_rows = read_sessions(table, mapping, context)
        part.is_data = np.isin(np.arange(len(table)) + table.first_number, part.sessions.rows)
    elif mapping.kind == "paper_bills":
        bills = read_bills(table, mapping, context)
        for of_one_meter in bills.by_meter.values():
            ask_about_rising_bills(of_one_meter, mapping, context)
        part.bills, part.is_data, part.totals_rows = (
            bills.by_meter,
            bills.is_data,
            bills.totals_rows,
        )
    else:
        part.fixtures = read_fixtures(table, mapping, context)


def check_part(part: Part) -> None:
    context, mapping = part.context, part.mapping
    energy.check_bills((bill for bills in part.bills.values() for bill in bills), context)
    if part.draft is None:
        return
    table = part.draft.table
    table_checks.list_unused_columns(table, mapping, context)
    table_checks.check_columns(table, mapping, context)
    if (said := part.draft.title_unit) and mapping.unit not in (None, said):
        table_checks.warn_of_unit(said, str(mapping.unit), context)
    table_checks.check_own_totals(table, mapping, part.is_data, part.totals_rows, context)
    if mapping.cumulative != "yes":
        for used, witness in part.witnesses:
            energy.check_witness(used, witness, context)
        if mapping.having("cost"):
            energy.check_cost(table, mapping, part.is_data, _kwh_read(part), context)
    _check_multiplier(part, part.draft)
    _check_generation(part, part.draft)
    _describe(part, part.draft)


def _kwh_read(part: Part) -> float:
    kwh = sum(
        float(value)
        for bills in part.bills.values()
        for bill in bills
        for key, value in bill.figures.items()
        if key == "kwh" or (key.startswith("kwh:") and "kwh" not in bill.figures)
    )
    for series in part.series:
        if series.channel == "kwh" and not series.is_fallback:
            hours = spacing_s(series) / 3600 if series.is_power else 1
            kwh += float(np.nansum(series.values)) * hours
    return kwh


def _check_generation(part: Part, draft: Draft) -> None:
    context, mapping = part.context, part.mapping
    is_inferred = draft.origin in ("inferred", "known") or context.options.column
    for at in mapping.having("export", *USE_ROLES) if is_inferred else ():
        label, is_export = draft.table.columns[at].label, mapping.columns[at].role == "export"
        if (
            has_word(label, GENERATION_WORDS)
            and not has_word(label, r"surplus|excess|export\w*")
            and not mapping.columns[at].subtract
            and (is_export or not context.options.column)
        ):
            read_as = (
                "energy sent to the grid. If it is all that the panels made, any credit for it is "
                "overstated"
                if is_export
                else "energy used. If it is what solar panels made, it cannot be billed"
            )
            context.warn(
                "generation_as_export" if is_export else "generation_as_use",
                f'"{label}" was read as {read_as}.',
            )


def _check_multiplier(part: Part, draft: Draft) -> None:
    stated, used = stated_multiplier(draft.table), part.mapping.multiplier
    saved = draft.doubted_multiplier
    is_unapplied = used is None and (stated != 1 or saved)
    if stated and is_unapplied and not shows_multiplied(draft.table, part.mapping, stated):
        said = f"gives a meter multiplier of {stated:g}"
        said += f", but you saved {saved:g} for files like it" if saved else ""
        if _is_dial(part.mapping) and draft.origin != "given":
            choices = {f"{stated:g}": f"{stated:g}, as this file says"}
            choices |= {f"{saved:g}": f"{saved:g}, as you saved"} if saved else {}
            choices.setdefault("1", "1: the readings include it already")
            question = f"It {said}. What should the readings of its dial be multiplied by?"
            raise part.context.question("multiplier", question, choices.items())
        part.context.warn(
            "multiplier",
            f"{part.name} {said}. The readings were not multiplied. Check the total against a "
            f"bill, and if it is too low give --multiplier {saved if stated == 1 else stated:g}.",
        )
    elif stated and used not in (None, 1, stated):
        part.context.warn(
            "multiplier_differs",
            f"{part.name} gives a meter multiplier of {stated:g}, but its readings were multiplied "
            f"by {used:g}. Check the total against a bill.",
        )
    elif used not in (None, 1):
        part.context.note("multiplied", f"{part.name}: the readings were multiplied by {used:g}.")


def _is_dial(mapping: Mapping) -> bool:
    """Unlike the energy of an interval, a dial's readings seldom include the multiplier."""
    has_only_dials = mapping.having("stop_register") and not mapping.having("kwh")
    return mapping.kind != "charging_log" and bool(mapping.cumulative == "yes" or has_only_dials)


def _describe(part: Part, draft: Draft) -> None:
    """Say where the mapping came from, and record its settings by the flags that correct them."""
    context, mapping, columns = part.context, part.mapping, draft.table.columns
    if draft.origin == "known":
        context.note("known_layout", f"{part.name} was recognized as: {draft.layout_name}.")
    elif draft.origin == "saved":
        # These could as well be wrong for another meter's file, or next year's.
        doubts = (
            [f"multiplied by {mapping.multiplier:g}"] if mapping.multiplier not in (None, 1) else []
        )
        doubts += [f"dated in {mapping.year}"] if mapping.year else []
        doubts += [f"in {mapping.use_unit}"] if not mapping.header_row else []
        said = f"{part.name} was read the way you set up files like this"
        (context.warn if doubts else context.note)(
            "saved_mapping", f"{said}: {words.listed(doubts)}." if doubts else f"{said}."
        )
    context.detect("layout", mapping.kind)
    if sheet := part.source.table and part.source.table.sheet:
        context.detect("sheet", sheet, as_choices(part.source.sheets))
    read = mapping.having("kwh") or mapping.having(*USE_ROLES)
    used = [columns[at].label for at in read if not mapping.columns[at].subtract]
    if len(used) == 1 or (
        used and mapping.columns[mapping.having(*USE_ROLES)[0]].minute_of_day is None
    ):
        context.detect("column", "\n".join(used), ())
    elif part.series:
        context.detect("column", part.series[0].label, ())
    for at in mapping.having("time", "start", "interval", "hour", "hour_ending", "date", "end")[:1]:
        context.detect("time_column", columns[at].label, ())
    for name, value in (mapping.settings() | {"unit": mapping.use_unit}).items():
        if value is not None and name not in ("meter", "timezone"):
            context.detect(name, value)
