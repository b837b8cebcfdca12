"""Which of a file's series to bill: the meter, and the best column for each channel."""

from collections import defaultdict
from dataclasses import replace
from itertools import combinations

import numpy as np

from desktop_app.core.words import listed
from desktop_app.importers.findings import Findings, as_choices, pick
from desktop_app.importers.headings import METER_WORDS, READING_WORDS, says
from desktop_app.importers.options import ALL_METERS, CHOICES
from desktop_app.importers.registers import looks_like_register
from desktop_app.importers.series import Series
from desktop_app.importers.shapes import Floats

_DIRECTION_RANK = {"import": 0, "export": 0, "": 1, "net": 2}
_SUM = (ALL_METERS, "All of them, added together")


def electric_series(found: list[Series], findings: Findings) -> list[Series]:
    """Those of one table that have electric readings in them."""
    valued = [s for s in found if not s.meaning.is_decoy and np.isfinite(s.values).any()]
    electric = [series for series in valued if not series.meaning.is_other_commodity]
    if valued and not any(series.meaning.unit or not series.meaning.subject for series in electric):
        if len(electric) < len(valued):
            raise findings.not_usage("holds gas or water readings only, and no electricity")
    if not electric:
        raise findings.not_usage("has no readings: its values are all blank")
    if len(electric) < len(valued):
        findings.note("other_commodity", f"{findings.name}: gas or water readings were left out.")
    return electric


def best_columns(found: list[Series], findings: Findings) -> list[Series]:
    """For each meter of one table, the series that best give each channel."""
    found = _columns_as_meters(found, findings)
    by_channel: dict[tuple[str, str], list[Series]] = defaultdict(list)
    for series in found:
        by_channel[series.meter, series.channel].append(series)
    chosen = []
    for (_, channel), rivals in by_channel.items():
        findings.tick()
        best = _best(rivals, findings)
        chosen += _settle_use(best, findings) if channel == "kwh" else _one_label(best, findings)
    used = [series for series in chosen if series.channel == "kwh"]
    if used:
        labels = [
            *findings.columns,
            *(s.label for s in found if s.channel == "kwh" and not findings.columns),
        ]
        findings.detect("column", used[0].label, as_choices([*labels, used[0].label]))
    return [_with_unit(series, findings) for series in chosen]


def _rank(series: Series, findings: Findings) -> tuple[bool, ...]:
    about, wanted = series.meaning, findings.options.unit
    return (
        about.unit is None,
        about.unit is None and not about.direction and not says(series.label, READING_WORDS),
        wanted is not None and about.unit != wanted,
        series.is_daily,
        series.is_register and looks_like_register(series),
        not (about.unit or "h").endswith("h"),
        says(series.label, r"max\w*|min|minimum|peak"),
        *(_DIRECTION_RANK[about.direction] > level for level in (0, 1)),
    )


def _best(rivals: list[Series], findings: Findings) -> list[Series]:
    if len(rivals) == 1:
        return rivals
    wanted = findings.options.column
    if wanted and wanted != ALL_METERS and rivals[0].channel == "kwh":
        label = pick(wanted, [series.label for series in rivals])
        rivals = [series for series in rivals if series.label == label] or rivals
    ranks = [_rank(series, findings) for series in rivals]
    best = [series for series, rank in zip(rivals, ranks, strict=True) if rank == min(ranks)]
    # Rows in another unit, at times that the best rows do not cover, are part of the same history.
    return best + [
        series
        for series in rivals
        if series not in best
        and series.meaning.unit
        and not series.is_daily
        and all(_are_apart(series, other) for other in best)
    ]


def _valued_times(series: Series) -> Floats:
    times = (
        series.wall_s
        if series.offsets_s is None
        else series.wall_s - np.nan_to_num(series.offsets_s)
    )
    return times[np.isfinite(series.values)]


def _are_apart(one: Series, other: Series) -> bool:
    first, second = _valued_times(one), _valued_times(other)
    return bool(first.max() < second.min() or second.max() < first.min())


def coincide(one: Series, other: Series) -> bool:
    """Whether both have readings at more of the same times than a handover would explain."""
    if _are_apart(one, other):
        return False
    first, second = _valued_times(one), _valued_times(other)
    shared = np.isin(first // 60, second // 60).sum()
    if shared > 4 or shared * 2 >= min(len(first), len(second)):
        return True
    steps = [np.median(np.abs(np.diff(times))) for times in (first, second)]
    return bool(np.median(np.diff(np.sort(np.concatenate([first, second])))) < min(steps) * 0.9)


def _agree(one: Series, other: Series) -> bool:
    """Whether they have the same readings wherever both have one."""
    _, here, there = np.intersect1d(_valued_times(one), _valued_times(other), return_indices=True)
    mine, theirs = (s.values[np.isfinite(s.values)][at] for s, at in ((one, here), (other, there)))
    return len(here) > 0 and bool(np.allclose(mine, theirs))


def _columns_as_meters(found: list[Series], findings: Findings) -> list[Series]:
    """Columns such as "North kWh" and "South kWh" are meters side by side."""
    used = [series for series in found if series.channel == "kwh"]
    if not used:
        return found
    ranks = [_rank(series, findings)[:2] for series in used]
    peers = [series for series, rank in zip(used, ranks, strict=True) if rank == min(ranks)]
    if not any(says(s.meaning.subject, rf"{METER_WORDS}|\d+|[a-z]") for s in peers):
        peers = _best(peers, findings) if len({series.meter for series in peers}) == 1 else []
    subjects = {series.meaning.subject for series in peers}
    totals = [series for series in peers if series.meaning.subject == "total"]
    if len(subjects) < 2:
        return _own_companions(found, subjects)
    if totals and not findings.options.meter:
        findings.note(
            "total_column",
            f'{findings.name}: the column "{totals[0].label}" was used, and not those beside it.',
        )
        return _own_companions([s for s in found if s.channel != "kwh" or s in totals], {"total"})
    names = {s.meaning.subject: s.label for s in reversed(peers) if s not in totals}
    return [
        replace(series, meter=names[series.meaning.subject], is_column_meter=True)
        for series in found
        if series.meaning.subject in names
    ]


def _own_companions(found: list[Series], subjects: set[str]) -> list[Series]:
    """Leave out another meter's kVARh where this one has its own."""
    own = {series.channel for series in found if series.meaning.subject in subjects}
    return [s for s in found if s.meaning.subject in subjects or s.channel not in own - {"kwh"}]


def _settle_use(best: list[Series], findings: Findings) -> list[Series]:
    """Equal candidates are one history unless they give different readings for the same times."""
    best = sorted(best, key=lambda series: -np.isfinite(series.values).sum())
    kept: list[Series] = []
    for series in best:
        rivals = [k for k in kept if k.label != series.label and coincide(k, series)]
        if not rivals:
            kept.append(series)
        elif _spacing(series) > 1.5 * _spacing(rivals[0]):
            kept.append(replace(series, is_fallback=True))
        elif not _agree(series, rivals[0]):
            if findings.options.meter or findings.options.column == ALL_METERS:
                return [
                    replace(s, meter=f"{s.meter} {s.label}".strip(), is_column_meter=True)
                    for s in best
                ]
            raise findings.question(
                "column",
                "More than one set of readings could be the electricity used. Which should be billed?",
                [*as_choices(series.label for series in best), _SUM],
            )
    return kept


def _spacing(series: Series) -> float:
    steps = np.diff(np.unique(_valued_times(series)))
    return float(np.median(steps)) if len(steps) else np.inf


def _one_label(best: list[Series], findings: Findings) -> list[Series]:
    best = sorted(
        best,
        key=lambda series: (
            says(series.label, r"gen\w*|solar|pv|produc\w+|lead\w*"),
            -np.isfinite(series.values).sum(),
        ),
    )
    kept = [s for s in best if s.label == best[0].label or not coincide(s, best[0])]
    if len(kept) < len(best):
        findings.note(
            "column_chosen",
            f'{findings.name}: "{best[0].label}" was used, and not "{next(s.label for s in best if s not in kept)}".',
        )
    if (
        best[0].channel == "kwh_exported"
        and says(best[0].label, r"gen\w*|solar|pv|produc\w+")
        and not says(best[0].label, r"surplus|excess|export\w*")
    ):
        findings.warn(
            "generation_as_export",
            f'"{best[0].label}" was read as energy sent to the grid. If it is all that the panels made, any credit for it is overstated.',
        )
    return kept


def _with_unit(series: Series, findings: Findings) -> Series:
    wanted, stated = findings.options.unit, series.meaning.unit
    if wanted and series.meaning.quantity == "real":
        if stated and stated != wanted and series.channel == "kwh":
            said, used = (CHOICES["unit"][unit].split()[0] for unit in (stated, wanted))
            findings.warn(
                "unit_overridden",
                f"{series.source} gives its unit as {said}, but was read as {used}, as you chose.",
            )
        stated = wanted
    stated = stated or wanted
    if stated is None and series.channel == "kwh":
        raise findings.question(
            "unit", f'The readings ("{series.label}") name no unit. What are they in?'
        )
    if series.channel == "kwh":
        findings.detect("unit", stated)
    return replace(series, meaning=replace(series.meaning, unit=stated))


def choose_meters(found: list[Series], findings: Findings) -> list[list[Series]]:
    """The series of each meter to be billed; more than one meter means their sum."""
    used = [series for series in found if series.channel == "kwh"]
    names = list(dict.fromkeys(series.meter for series in used if series.meter))
    option = (
        "column"
        if any(s.is_column_meter and not says(s.meter, rf"{METER_WORDS}|\d+") for s in used)
        else "meter"
    )
    wanted = findings.options.meter or (
        ALL_METERS if findings.options.column == ALL_METERS else None
    )
    choices = [*as_choices(names), _SUM]
    if wanted and wanted.lower() != ALL_METERS:
        if (name := pick(wanted, names)) is None:
            if not names:
                raise findings.error(
                    f'it names no meters, so "{wanted}" cannot be picked. Leave out --meter.'
                )
            raise findings.question(
                "meter", f'No meter is called "{wanted}". Which one is meant?', choices
            )
        findings.detect("meter", name, choices)
        return [[series for series in found if series.meter in (name, "")]]
    if len(names) < 2:
        return [found]
    if not _are_separate(used, findings):
        if len({series.source for series in used}) < len(names):
            findings.warn(
                "meters_joined",
                f"{listed(names[:10])} never have readings at the same time, so they were joined as one meter.",
            )
        else:
            findings.note(
                "meters_joined",
                f"The files name different meters ({listed(names[:10])}), but were joined as one.",
            )
        findings.detect("meter", ALL_METERS, choices, assumed=True)
        return [found]
    if not wanted:
        raise findings.question(
            option, f"There are readings for {len(names)} meters. Which should be billed?", choices
        )
    findings.detect("meter", ALL_METERS, choices)
    findings.note(
        "meters_summed",
        f"{len(names)} meters were added together, as if they were one. A utility bills each meter's demand apart.",
    )
    return [
        [series for series in found if series.meter == name]
        for name in dict.fromkeys(series.meter for series in found)
    ]


def _are_separate(used: list[Series], findings: Findings) -> bool:
    """Two downloads may name one meter differently, but then they agree where they overlap."""
    for one, other in combinations(used, 2):
        findings.tick()
        differently_named = one.meter and other.meter and one.meter != other.meter
        if differently_named and coincide(one, other):
            is_one_meter = one.source != other.source and _agree(one, other)
            if not is_one_meter or findings.options.meter:
                return True
    return False
