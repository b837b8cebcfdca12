"""From paths to one history: each file and sheet is read, and what they hold is joined."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from datetime import datetime, time
from itertools import combinations
from pathlib import Path
from zoneinfo import ZoneInfo

from desktop_app.core import words
from desktop_app.core.errors import InputError
from desktop_app.core.load import DEFAULT_TIMEZONE, Load
from desktop_app.core.notices import warnings_first
from desktop_app.core.progress import Progress
from desktop_app.core.usage import PaperBill, PaperBills, Usage
from desktop_app.importers import documents, quality
from desktop_app.importers.choosing import choose_meters, coincide
from desktop_app.importers.filling import fill_from_like_days
from desktop_app.importers.findings import Findings, NotUsageError, Ticker, as_choices, pick
from desktop_app.importers.green_button import read_green_button
from desktop_app.importers.joining import join
from desktop_app.importers.layouts import Contents, read_table
from desktop_app.importers.lighting import as_lighting
from desktop_app.importers.options import ReadOptions
from desktop_app.importers.paper_bills import in_date_order
from desktop_app.importers.results import Imported, Kind, Quality, QuestionError
from desktop_app.importers.series import Series
from desktop_app.importers.sources import (
    MAX_READINGS,
    Source,
    open_sources,
    opening_text,
    too_many_readings,
)
from desktop_app.importers.tables import Table, read_delimited

_KIND_WORDS: dict[Kind, str] = {
    "intervals": "meter readings",
    "charging_log": "a log of charges",
    "paper_bills": "bills",
    "lighting": "a list of lights",
}
"""In order of preference, where a workbook or a zip holds more than one."""
_READING_SHARE = 0.8


def read_history(paths: Sequence[Path], options: ReadOptions, progress: Progress) -> Imported:
    if not paths:
        raise InputError(
            "No file was given. Choose a meter file, a charging log or a table of bills."
        )
    names = [path.name for path in paths]
    name = words.listed(names) if len(names) < 3 else f"{names[0]} and {len(names) - 1} more files"
    findings = Findings(name, options, Ticker(progress))
    found: list[Contents] = []
    for number, path in enumerate(paths, start=1):
        findings.tick.stage(_READING_SHARE * number / len(paths))
        label = path.name if names.count(path.name) == 1 else f"{path.name} (file {number})"
        found += _read_path(path, findings.about(label))
        if (
            sum(len(s.values) for each in found for s in each.series if s.channel == "kwh")
            > MAX_READINGS
        ):
            raise too_many_readings(findings)
    findings.tick.stage(1.0)
    if other := next((each for each in found if each.kind != found[0].kind), None):
        raise InputError(
            f"{found[0].findings.name} holds {_KIND_WORDS[found[0].kind]}, but {other.findings.name} "
            f"holds {_KIND_WORDS[other.kind]}. Open them one at a time."
        )
    for each in found:
        findings.absorb(each.findings)
    try:
        imported = _joined(found, findings)
    except QuestionError as question:
        question.first_rows = question.first_rows or findings.first_rows
        raise
    progress(1.0)
    return imported


def _read_path(path: Path, findings: Findings) -> list[Contents]:
    sources = open_sources(path, findings)
    if len(sources) == 1:
        name = findings.name if sources[0].name == path.name else sources[0].name
        return _read_source(sources[0], findings.about(name))
    if not sources:
        raise findings.not_usage("is an empty zip")
    readers = {s.name: (lambda s=s: _read_source(s, findings.about(s.name))) for s in sources}
    return _best_parts(readers, findings)


def _read_source(source: Source, findings: Findings) -> list[Contents]:
    content = source.content
    if source.is_workbook:
        return _read_sheets(documents.read_workbook(content, findings), findings)
    opening = opening_text(content, findings)
    if "ratestructure" in opening:
        raise findings.not_usage("is a rate, not a meter file")
    if (
        opening.startswith("<")
        and re.search(r"(?i)<(?:\w+:)?(?:html|table|workbook)\b", opening[:3000])
        and "naesb.org" not in opening
    ):
        table = documents.read_page(content, findings)
    elif re.match(r"<[?!]|<[\w:]+(?:\s+[\w:]+\s*=|\s*/?>\s*(?:<|$))", opening):
        read = read_green_button(content, opening, findings)
        series = [each for each in read if isinstance(each, Series)]
        bills = [each for each in read if isinstance(each, PaperBill)]
        return [Contents("intervals" if series else "paper_bills", findings, series, bills=bills)]
    elif re.match(r'\{\s*["}]|\[\s*[{\]]', opening):
        table = documents.read_json(content, findings)
    else:
        table = read_delimited(content, opening, findings)
    return [read_table(table, "", findings)]


def _best_parts(
    readers: dict[str, Callable[[], list[Contents]]], findings: Findings
) -> list[Contents]:
    """The sheets or zipped files of the best kind. The user is told of any passed over."""
    found: dict[str, list[Contents]] = {}
    refusals: list[InputError] = []
    problems: list[InputError] = []
    for name, read in readers.items():
        try:
            found[name] = read()
        except NotUsageError as refusal:
            refusals.append(refusal)
        except InputError as problem:
            problems.append(problem)
    has_readings = any(parts[0].kind in ("intervals", "charging_log") for parts in found.values())
    if problems and not (
        has_readings and all(problem.args and _is_about_bills(problem) for problem in problems)
    ):
        raise problems[0]
    if not found:
        raise max(
            refusals,
            key=lambda refusal: (
                "gas" in str(refusal)
                or "readings" in str(refusal)
                and "no rows" not in str(refusal)
            ),
        )
    best = min((parts[0].kind for parts in found.values()), key=list(_KIND_WORDS).index)
    used = {name: parts for name, parts in found.items() if parts[0].kind == best}
    chosen = [part for parts in used.values() for part in parts]
    if passed := [name for name in readers if name not in used]:
        chosen[0].findings.note(
            "parts_passed_over",
            f"Passed over in {findings.name}, as not holding {_KIND_WORDS[best]}: {words.listed(passed[:10])}.",
        )
    return chosen


def _is_about_bills(problem: InputError) -> bool:
    return "bill" in str(problem).partition(": ")[2] and not isinstance(problem, QuestionError)


def _read_sheets(tables: dict[str, Table], findings: Findings) -> list[Contents]:
    names = [name for name, table in tables.items() if table.length]
    if not names:
        raise findings.not_usage("is empty")
    choices = as_choices(names)
    if wanted := findings.options.sheet:
        numbered = dict(zip(map(str, range(1, len(tables) + 1)), tables, strict=True))
        name = wanted if wanted in tables else numbered.get(wanted) or pick(wanted, list(tables))
        if name is None:
            raise findings.question(
                "sheet", f'No sheet is called "{wanted}". Which one is meant?', choices
            )
        names = [name]

    def reader(name: str) -> Callable[[], list[Contents]]:
        def read() -> list[Contents]:
            part = findings.about(
                f'{findings.name}, sheet "{name}"' if len(choices) > 1 else findings.name
            )
            part.detect("sheet", name, choices)
            return [read_table(tables[name], name, part)]

        return read

    found = _best_parts({name: reader(name) for name in names}, findings)
    return found if len(found) == 1 else _sheets_together(found, choices, findings)


def _sheet_name(part: Contents) -> str:
    return part.findings.settings["sheet"].value


def _sheets_together(
    found: list[Contents], choices: list[tuple[str, str]], findings: Findings
) -> list[Contents]:
    """Sheets for different months or channels are joined; rivals for the same times are asked."""
    if findings.options.meter:
        found = [
            replace(
                part, series=[replace(s, meter=s.meter or _sheet_name(part)) for s in part.series]
            )
            for part in found
        ]
    used = [s for part in found for s in part.series if s.channel == "kwh" and not s.is_daily]
    are_rivals = any(
        one.source != other.source and one.meter == other.meter and coincide(one, other)
        for one, other in combinations(used, 2)
    )
    if are_rivals or found[0].kind == "lighting":
        findings.first_rows = found[0].findings.first_rows
        raise findings.question(
            "sheet",
            "More than one sheet covers the same time. Which should be billed?",
            as_choices(map(_sheet_name, found)),
        )
    first = found[0].findings
    first.note(
        "sheets_joined",
        f"The sheets {words.listed([_sheet_name(part) for part in found])} were joined.",
    )
    first.settings["sheet"] = replace(
        first.settings["sheet"], value="", choices=(("", "All, joined"), *choices)
    )
    return found


def _joined(found: list[Contents], findings: Findings) -> Imported:
    kind = found[0].kind
    stations: tuple[str, ...] = ()
    usage: Usage
    if kind == "intervals":
        usage, count = _load(found, findings)
        first_start = usage.first_start
    elif kind == "charging_log":
        from desktop_app.importers.charging_logs import rebuild_load  # Only logs need pandas.

        rebuilt = rebuild_load([log for each in found for log in each.logs], findings)
        usage, count = rebuilt.load, rebuilt.charge_count
        first_start, stations = rebuilt.first_start, rebuilt.stations
    else:
        if kind == "lighting":
            usage = as_lighting([fixture for each in found for fixture in each.fixtures], findings)
            count, first_day = len(usage.fixtures), usage.start
        else:
            usage = PaperBills(
                in_date_order([bill for each in found for bill in each.bills], findings)
            )
            count, first_day = len(usage.bills), usage.bills[0].start
        first_start = datetime.combine(
            first_day, time(), ZoneInfo(findings.options.timezone or DEFAULT_TIMEZONE)
        )
    gaps, spikes = _flaws(usage, kind, findings)
    usage = replace(usage, name=findings.name, notices=warnings_first(findings.notices))
    if findings.options.fill_gaps and isinstance(usage, Load):
        usage = fill_from_like_days(usage, findings.tick)
    return Imported(
        usage,
        kind,
        findings.detected(),
        findings.first_rows,
        count,
        first_start,
        Quality(
            gaps,
            _once(findings.duplicates),
            _once(findings.conflicts),
            spikes,
            _once(findings.set_aside),
        ),
        stations,
    )


def _load(found: list[Contents], findings: Findings) -> tuple[Load, int]:
    every = [series for each in found for series in each.series]
    if not any(series.channel == "kwh" for series in every):
        labels = words.listed([f'"{label}"' for label in _once(s.label for s in every)[:4]])
        raise findings.not_usage(f"has {labels}, but no readings of the energy used in kWh or kW")
    options = findings.options
    if options.loss_percent or options.standby_kw or options.stations:
        findings.note(
            "log_options_unused",
            "Stations, losses and standby load apply only to charging logs; a meter already counts them.",
        )
    return join(choose_meters(every, findings), findings)


def _flaws(usage: Usage, kind: Kind, findings: Findings) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Sentences on gaps and on spikes."""
    if kind != "intervals" or not isinstance(usage, Load):
        return tuple(
            tuple(notice.message for notice in findings.notices if notice.code in codes)
            for codes in (("no_charges", "bills_missing"), ("doubtful_charges",))
        )
    findings.tick()
    if spikes := quality.spike_sentences(usage):
        more = f" There are {len(spikes) - 1} more like it." if len(spikes) > 1 else ""
        findings.warn(
            "spikes",
            f"{spikes[0]}{more} Spikes are billed as they are and can set a demand charge.",
        )
    return quality.gap_sentences(usage), spikes


def _once(sentences: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(sentences))
