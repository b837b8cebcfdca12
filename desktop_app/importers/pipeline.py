"""From files to one history.

file -> formats -> table -> propose -> Mapping -> apply -> series, sessions, bills or lights
     -> joined across files and meters -> Usage -> check -> notices, or a question
"""

from collections import Counter
from collections.abc import Mapping as ByName
from dataclasses import replace
from datetime import date, datetime, time
from itertools import groupby
from zoneinfo import ZoneInfo

from desktop_app.core import words
from desktop_app.core.determinants.from_paper_bills import missing_bills
from desktop_app.core.errors import InputError
from desktop_app.core.notices import warnings_first
from desktop_app.core.usage.kinds import Lighting, PaperBill, PaperBills, Usage
from desktop_app.core.usage.load import DEFAULT_TIMEZONE, Load
from desktop_app.importers.apply.readings import timed
from desktop_app.importers.bills import of_chosen_meters
from desktop_app.importers.check.energy import check_midnight, check_size
from desktop_app.importers.check.table import warn_of_unit
from desktop_app.importers.context import ImportContext, Ticker, pick
from desktop_app.importers.formats.archives import MAX_READINGS, too_many_readings
from desktop_app.importers.intervals import quality
from desktop_app.importers.intervals.fill_gaps import fill_from_like_days
from desktop_app.importers.intervals.merge import join
from desktop_app.importers.intervals.meters import choose_meters
from desktop_app.importers.mapping import Mapping
from desktop_app.importers.options import ALL_METERS, ReadOptions
from desktop_app.importers.parts import Part, apply_mapping, check_part, continued, read_part
from desktop_app.importers.propose.saved import remembered
from desktop_app.importers.propose.timing import settle_timing
from desktop_app.importers.results import Attempt, Imported, Quality
from desktop_app.importers.selection import KIND_WORDS, best_parts, is_wanted
from desktop_app.importers.sources import READING_SHARE, OpenFiles

ANY_TABLE = ""
"""The name under which a mapping is given for every table that it fits."""


def attempt(
    files: OpenFiles, options: ReadOptions, given: ByName[str, Mapping], tick: Ticker
) -> Attempt:
    context = ImportContext(files.name, options, tick)
    parts: list[Part] = []
    used: list[Part] = []
    try:
        _read_parts(files, given, parts, context)
        for _, of_one_file in groupby(parts, lambda part: part.source.file_number):
            used += best_parts(list(of_one_file), context)
        imported = _joined(used, context)
    except InputError as error:
        problem = error
        parts.sort(key=lambda part: (part.problem is not problem, part.problem is not None))
        shown = [part for part in parts if part.draft or part.source.feed]
        return Attempt(
            tuple(p.view(is_used=p.problem in (None, problem)) for p in shown), None, problem
        )
    parts.sort(key=lambda part: part not in used)
    tables = tuple(
        part.view(is_used=part in used) for part in parts if part.draft or part.source.feed
    )
    return Attempt(tables, replace(imported, tables=tables))


def _read_parts(
    files: OpenFiles, given: ByName[str, Mapping], parts: list[Part], context: ImportContext
) -> None:
    saved, for_any = remembered() if context.options.recall else {}, given.get(ANY_TABLE)
    sheet = context.options.sheet or (for_any.sheet if for_any else None)
    for name in files.copies:
        context.omit("all of it", "it was given twice", name)
        context.duplicate(f"{name} was given twice, and counted once.")
    for number, source in enumerate(files.sources, start=1):
        context.tick.stage(READING_SHARE + 0.25 * number / len(files.sources))
        if is_wanted(source, sheet, context):
            part = read_part(source, context, given.get(source.name, for_any), saved)
            part = continued(part, parts, context)
            if sheet and source.table:
                part.mapping = part.mapping.changed(sheet=source.table.sheet)
            parts.append(part)
    context.tick.stage(1.0)
    if not parts:
        raise context.not_usage(f'has nothing on the sheet "{sheet}"')
    if (
        for_any
        and for_any.columns
        and not any(p.draft and p.draft.origin == "given" for p in parts)
    ):
        needed = [f'"{each.heading}"' for each in for_any.columns if each.role != "ignored"]
        raise context.error(
            f"the mapping does not fit: it needs the columns {words.listed(needed[:8])}. "
            "Leave out --mapping, or make one for this file."
        )
    if (
        sum(len(s.values) for part in parts for s in part.series if s.channel == "kwh")
        > MAX_READINGS
    ):
        raise too_many_readings(context)


def _joined(parts: list[Part], context: ImportContext) -> Imported:
    kind = parts[0].mapping.kind
    if other := next((part for part in parts if part.mapping.kind != kind), None):
        raise InputError(
            f"{parts[0].name} holds {KIND_WORDS[kind]}, but {other.name} holds "
            f"{KIND_WORDS[other.mapping.kind]}. Open them one at a time."
        )
    _correct_units(parts, context)
    _forget_absent_meter(parts, context)
    meter = next((part.mapping.meter for part in parts if part.mapping.meter), None)
    usage: Usage
    stations: tuple[str, ...] = ()
    if kind == "intervals":
        usage, count = _load(parts, meter, context)
        first_start = usage.first_start
    elif kind == "charging_log":
        from desktop_app.importers.sessions.to_load import rebuild_load  # Only logs need pandas.

        context.options = replace(
            context.options, meter=meter, interval_minutes=parts[0].mapping.interval_minutes
        )
        rebuilt = rebuild_load([part.sessions for part in parts if part.sessions], context)
        usage, count = rebuilt.load, rebuilt.session_count
        first_start, stations = rebuilt.first_start, rebuilt.stations
    else:
        usage = typed_usage(parts, context)
        count, first_day = (
            (len(usage.bills), usage.bills[0].start)
            if isinstance(usage, PaperBills)
            else (len(usage.fixtures), usage.start)
        )
        zone = ZoneInfo(context.options.timezone or DEFAULT_TIMEZONE)
        first_start = datetime.combine(first_day, time(), zone)
    for part in parts:
        check_part(part)
        context.absorb(part.context)
    usage = replace(usage, name=context.name, notices=warnings_first(context.notices))
    if context.options.fill_gaps and isinstance(usage, Load):
        usage = fill_from_like_days(usage, context.tick)
    flaws = (context.gaps, context.duplicates, context.conflicts, context.spikes, context.set_aside)
    found = Quality(*(tuple(dict.fromkeys(sentences)) for sentences in flaws))
    left_out = tuple(dict.fromkeys(context.left_out))
    return Imported(
        usage, kind, context.detected(), (), count, first_start, found, stations, left_out
    )


def _forget_absent_meter(parts: list[Part], context: ImportContext) -> None:
    """A remembered meter is picked only from files that have it."""
    names = {series.meter for part in parts for series in part.series}
    names |= {name for part in parts for name in part.bills}
    names |= {name for part in parts if part.sessions for name in part.sessions.stations}
    for part in parts if not context.options.meter else ():
        meter, is_saved = part.mapping.meter, part.draft and part.draft.origin == "saved"
        if is_saved and meter and not pick(meter, [*names, ALL_METERS]):
            part.mapping = part.mapping.changed(meter=None)
            context.note("meter_absent", f'{part.name} does not have your saved meter, "{meter}".')


def _correct_units(parts: list[Part], context: ImportContext) -> None:
    """The user's unit goes to the readings that name none; failing those, it corrects them all."""
    wanted = context.options.unit
    if not wanted or any(part.draft and part.draft.took_given_unit for part in parts):
        return
    for part in parts:
        if part.draft and (said := part.mapping.use_unit) not in (None, wanted):
            part.mapping = part.mapping.with_unit(wanted)
            if part.draft.origin in ("inferred", "known"):
                warn_of_unit(str(said), wanted, part.context)
            apply_mapping(part)


def typed_usage(parts: list[Part], context: ImportContext) -> PaperBills | Lighting:
    """Bills or lights, which have no readings."""
    if parts[0].mapping.kind == "lighting":
        year = parts[0].mapping.year or date.today().year
        context.detect("year", year, assumed=not parts[0].mapping.year)
        distinct = {frozenset(Counter(part.fixtures).items()): part for part in parts}
        if len(distinct) < len(parts):
            context.duplicate("A list of lights was given twice, and counted once.")
        return Lighting(
            tuple(f for part in distinct.values() for f in part.fixtures), date(year, 1, 1)
        )
    by_meter: dict[str, list[PaperBill]] = {}
    for part in parts:
        for name, bills in part.bills.items():
            by_meter.setdefault(name, []).extend(bills)
    meter = next((part.mapping.meter for part in parts if part.mapping.meter), None)
    usage = PaperBills(of_chosen_meters(by_meter, meter, context))
    context.gaps += [notice.message for notice in missing_bills(usage)]
    return usage


def _load(parts: list[Part], meter: str | None, context: ImportContext) -> tuple[Load, int]:
    every = [series for part in parts for series in part.series]
    if not any(series.channel == "kwh" for series in every):
        labels = words.listed([f'"{label}"' for label in dict.fromkeys(s.label for s in every)][:4])
        raise context.not_usage(f"has {labels}, but no readings of the energy used in kWh or kW")
    options = context.options
    if (
        options.loss_percent
        or options.standby_kw
        or options.stations
        or options.port_kw
        or options.shared_kw
    ):
        context.note(
            "log_options_unused",
            "Stations, their power, losses and standby load apply only to charging logs; a meter "
            "already counts them.",
        )
    meters = choose_meters(every, context, meter)
    mappings = {part.name: part.mapping for part in parts}
    says_standard = any(part.draft and part.draft.says_standard_time for part in parts)
    try:
        settle_timing(
            [series for each in meters for series in each], mappings, says_standard, context
        )
    finally:
        for part in parts:
            part.mapping = mappings[part.name]
    load, count = join([[timed(s, mappings[s.source]) for s in each] for each in meters], context)
    context.tick()
    check_midnight(load, context)
    check_size(load, context)
    context.gaps += quality.gap_sentences(load)
    if spikes := quality.spike_sentences(load):
        context.spikes += spikes
        more = f" There are {len(spikes) - 1} more like it." if len(spikes) > 1 else ""
        context.warn(
            "spikes",
            f"{spikes[0]}{more} Spikes are billed as they are and can set a demand charge.",
        )
    return load, count
