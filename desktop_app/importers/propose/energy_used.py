"""Which of several columns is the energy used. Where the table cannot tell, the user is asked."""

import re
from collections import defaultdict

import numpy as np

from desktop_app.core import words
from desktop_app.importers.cells.headings import (
    METER_WORDS,
    READING_WORDS,
    has_word,
    is_power,
    period_named,
)
from desktop_app.importers.context import as_choices, pick
from desktop_app.importers.intervals.meters import SUM_CHOICE
from desktop_app.importers.intervals.registers import looks_like_register
from desktop_app.importers.mapping import KILO
from desktop_app.importers.options import ALL_METERS
from desktop_app.importers.propose.candidates import (
    Candidate,
    are_alike,
    best_ranked,
    is_a_days_total,
    is_flat_by_day,
)
from desktop_app.importers.propose.draft import Draft


def energy_used(draft: Draft, found: list[Candidate]) -> list[Candidate]:
    """The one column, or the several to add."""
    if len(found) < 2:
        return found
    found = best_ranked(
        found,
        lambda each: (
            not each.has_unit,
            not (
                each.about.unit
                or each.about.direction
                or has_word(each.column.heading, READING_WORDS)
            ),
            not each.has_unit and _is_a_label_or_count(each),
        ),
    )
    periods = [e for e in found if period_named(e.column.heading) and not e.is_power]
    if len({period_named(each.column.heading) for each in periods}) == len(periods) > 1:
        rest = [each for each in found if each not in periods and not each.is_power]
        totals = [each for each in rest if each.about.subject in ("", "total")]
        if totals or not rest:
            return totals[:1] or periods
    powers = [each for each in found if each.is_power]
    found = [e for e in found if e.is_power or not any(_has_holes(draft, e, kw) for kw in powers)]
    by_subject: dict[str, list[Candidate]] = defaultdict(list)
    for each in found:
        by_subject[each.about.subject].append(each)
    alike = {s: by_subject[s] + by_subject.get("", []) if s else found for s in by_subject}
    wanted = draft.options.unit
    best = best_ranked(
        found,
        lambda each: (
            not np.nan_to_num(each.series.values).any(),
            is_a_days_total(each),
            wanted is not None and each.about.unit not in (None, wanted),
            each.is_power and has_word(each.column.heading, r"max\w*|min|minimum|peak"),
            each.is_dial,
            any(_is_fuller(other, each) for other in alike[each.about.subject]),
            each.is_power,
            any(_is_more_direct(other, each) for other in by_subject[each.about.subject]),
        ),
    )
    return best if len(best) == 1 else _among_rivals(draft, best)


def ask_about_a_likelier_column(draft: Draft, used: Candidate, uses: list[Candidate]) -> None:
    """Naming a unit wins a column first place, though it may be a baseline or one circuit."""
    is_named = used.about.subject not in ("", "total") and not used.about.direction
    others = [e for e in uses if e is not used and (is_named or not e.has_unit)]
    if not (others and used.has_unit) or used.is_dial or not (is_named or is_flat_by_day(used)):
        return
    rivals = [
        other.column.label
        for other in others
        if _may_be_the_whole(other, used)
        and not looks_like_register(other.series)
        and not is_flat_by_day(other)
    ]
    if rivals:
        question = "More than one column could be the energy used. Which should be billed?"
        raise draft.context.question("column", question, as_choices([*rivals, used.column.label]))


def _may_be_the_whole(other: Candidate, used: Candidate) -> bool:
    def kwh(each: Candidate) -> float:
        hours = each.step_s / 3600 if each.is_power else 1
        return float(np.nansum(each.series.values)) * KILO[each.about.unit or "kwh"] * hours

    if other.has_unit:
        return (
            other.about.subject not in ("", used.about.subject)
            and not has_word(other.column.heading, r"max\w*|peak")
            and kwh(other) > 1.1 * kwh(used)
        )
    is_plain = re.fullmatch(r"|total|actual|metered|mains?|you", other.about.subject)
    if not is_plain or not (other.about.subject or has_word(other.column.heading, READING_WORDS)):
        return False
    # The same readings in another unit are no rival.
    scales = np.outer([1, 1000], [1, 3600 / max(used.step_s, 1)])
    return is_flat_by_day(used) or not np.isclose(kwh(other), kwh(used) * scales, 0.05).any()


def _is_a_label_or_count(each: Candidate) -> bool:
    """A number that never changes, or that goes up by one a row."""
    steps = np.unique(np.diff(np.sort(each.series.values[np.isfinite(each.series.values)])))
    return len(steps) == 1 and steps[0] in (0, 1)


def _is_fuller(one: Candidate, other: Candidate) -> bool:
    """The same thing in finer steps, or for much more of the time."""
    if one.count == other.count or not np.nan_to_num(one.series.values).any():
        return False
    is_finer, is_coarser = one.step_s * 1.5 < other.step_s, other.step_s * 1.5 < one.step_s
    return is_finer or (not is_coarser and other.count < 0.9 * one.count)


def _has_holes(draft: Draft, energy: Candidate, power: Candidate) -> bool:
    """kWh that agrees with the kW beside it, but for stretches of zeros."""
    if not are_alike(energy, power):
        return False
    kwh = energy.series.values * KILO[energy.about.unit or "kwh"]
    from_kw = power.series.values * KILO[power.about.unit or "kw"] * power.step_s / 3600
    agreed, missing = np.nansum(from_kw[kwh > 0]), np.nansum(from_kw[kwh == 0])
    has_holes = bool(missing > 0.02 * agreed > 0 and np.isclose(kwh[kwh > 0].sum(), agreed, 0.1))
    if has_holes:
        draft.context.warn(
            "zeros_beside_power",
            f'{draft.context.name}: "{energy.column.label}" is zero in rows where '
            f'"{power.column.label}" shows use, so it was not used. --column chooses it.',
        )
    return has_holes


def _is_more_direct(one: Candidate, other: Candidate) -> bool:
    order = ["import", "", "net"]
    is_same = one.is_power == is_power(other.about.unit)
    return is_same and order.index(one.about.direction) < order.index(other.about.direction)


def _among_rivals(draft: Draft, rivals: list[Candidate]) -> list[Candidate]:
    options, labels = draft.options, [each.column.label for each in rivals]
    totals = [each for each in rivals if each.about.subject == "total"]
    parts = [each for each in rivals if each not in totals]
    are_meters = all(has_word(each.about.subject, rf"{METER_WORDS}|\d+") for each in parts)
    if options.meter and options.meter.lower() != ALL_METERS and not draft.having("meter"):
        if (label := pick(options.meter, labels)) is None:
            question = f'No meter is called "{options.meter}". Which one is meant?'
            raise draft.context.question("meter", question, [*as_choices(labels), SUM_CHOICE])
        draft.set(meter=None)
        draft.context.detect("meter", label, [*as_choices(labels), SUM_CHOICE])
        return [rivals[labels.index(label)]]
    if ALL_METERS in ((options.meter or "").lower(), (options.column or "").lower()):
        return parts or totals
    first = rivals[0].series.values
    are_copies = all(np.array_equal(e.series.values, first, equal_nan=True) for e in rivals)
    if len(totals) == 1 or (are_copies and not are_meters):
        return (totals or rivals)[:1]
    in_use = np.sum([np.nan_to_num(each.series.values) != 0 for each in rivals], axis=0)
    if in_use.max() == 1 and any(map(period_named, labels)):
        note_parts(draft, labels)
        return rivals
    choices = [*as_choices(labels), SUM_CHOICE]
    if are_meters and not draft.having("meter"):
        question = f"There are readings for {len(rivals)} meters. Which should be billed?"
        raise draft.context.question("meter", question, choices)
    question = "More than one column could be the energy used. Which should be billed?"
    raise draft.context.question("column", question, choices)


def note_parts(draft: Draft, labels: list[str]) -> None:
    names = words.listed([f'"{label}"' for label in labels])
    draft.context.warn(
        "columns_added",
        f"{draft.context.name}: {names} were taken for parts of the energy used, and added. If "
        "one is not, ignore it with --role.",
    )
