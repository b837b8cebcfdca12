"""What only the readings themselves can show: running totals, which end is stamped, the clock."""

from dataclasses import replace

import numpy as np

from desktop_app.core.clock import DAY_S
from desktop_app.core.usage.kinds import PaperBill
from desktop_app.core.usage.load import DEFAULT_TIMEZONE
from desktop_app.importers.apply.readings import timed
from desktop_app.importers.cells.digit_masks import Floats
from desktop_app.importers.cells.headings import has_word
from desktop_app.importers.cells.timezones import to_wall_s
from desktop_app.importers.context import ImportContext
from desktop_app.importers.intervals.interval_length import USUAL_LENGTHS_S, opens_with_a_blank
from desktop_app.importers.intervals.merge import named_zone
from desktop_app.importers.intervals.registers import (
    in_time_order,
    looks_like_register,
    restarts_at_midnight,
    restarts_each_hour,
)
from desktop_app.importers.intervals.series import RawSeries
from desktop_app.importers.intervals.to_energy import as_written, follows_the_wall, spaced
from desktop_app.importers.mapping import Mapping
from desktop_app.importers.propose.candidates import REGISTER_WORDS
from desktop_app.importers.propose.clock import likely_clock, likely_repeated_hour
from desktop_app.importers.results import QuestionError

_RISING_BILLS, _VARIED_STEPS = 4, 13


def settle_timing(
    found: list[RawSeries],
    mappings: dict[str, Mapping],
    says_standard_time: bool,
    context: ImportContext,
) -> None:
    """Complete the mapping of each source. One that cannot show a thing follows the others."""
    timezone = context.options.timezone or named_zone(found, context) or DEFAULT_TIMEZONE
    quiet = context.about(context.name)
    used = [series for series in found if series.channel == "kwh" and not series.is_fallback]
    for series in used:
        if mappings[series.source].cumulative is None and mappings[series.source].columns:
            own = [each for each in used if each.source == series.source and not each.is_power]
            answer = "yes" if any(_is_register(each, timezone, context) for each in own) else "no"
            mappings[series.source] = mappings[series.source].assuming(cumulative=answer)
    placed = [spaced(timed(s, mappings[s.source]), timezone, quiet) for s in used]
    for series, _ in placed:
        if (
            series.is_daily
            and series.is_power
            and not context.options.unit
            and mappings[series.source].assumed
        ):
            raise context.question(
                "unit",
                f'There is one reading a day, and "{series.label}" is power, not energy. Unless it '
                "is the day's average, the file cannot be billed. What are the readings in?",
            )
    _settle_stamps(placed, mappings, timezone, context)
    tracks = [
        as_written(timed(series, mappings[series.source]), step_s, timezone, quiet)
        for series, step_s in placed
        if follows_the_wall(series)
    ]
    tracks = [
        replace(t, energy=np.ones(len(t.energy))) if t.series.is_register else t for t in tracks
    ]
    if unsettled := [track for track in tracks if mappings[track.series.source].clock is None]:
        clock = likely_clock(unsettled, timezone, context, is_said=says_standard_time)
        for source in {track.series.source for track in unsettled}:
            mappings[source] = mappings[source].assuming(clock=clock)
    for track in tracks:
        mapping = mappings[track.series.source]
        if mapping.repeated_hour is None and mapping.clock != "standard":
            written = likely_repeated_hour(track, timezone, context)
            mappings[track.series.source] = mapping.assuming(repeated_hour=written)


def _is_register(series: RawSeries, timezone: str, context: ImportContext) -> bool:
    series = in_time_order(series)
    values, clocks = series.values, [series.wall_s]
    if series.offsets_s is not None:
        clocks.append(
            to_wall_s(series.times_s.clip(0, 4e9).astype(np.int64), timezone).astype(float)
        )
    is_daily = len(values) > 2 and any(restarts_at_midnight(each, values) for each in clocks)
    is_hourly = not is_daily and restarts_each_hour(series.wall_s, values)
    if has_word(series.label, REGISTER_WORDS):
        if is_daily or looks_like_register(series):
            return True
        steps = np.diff(values)
        if is_hourly or (steps > 0).sum() > 2 * (steps < 0).sum() > 0:
            raise _running_total_question(series.label, context)
        return False
    if _keeps_rising(series, context):
        return True
    if is_daily or is_hourly:
        steps = np.diff(values)
        rises, climbs = steps[steps > 0], (steps < 0).sum() + 1
        # A made-up load that climbs again and again does so evenly, or repeats itself.
        is_uneven = (np.abs(np.diff(rises)) > 0.02 * rises[1:]).sum() > climbs
        repeats = len(np.unique(values)) * 2 <= 3 * len(rises) / climbs + 4
        if is_uneven and not repeats and _starts_from_nothing(values):
            raise _running_total_question(series.label, context)
        when = "from one midnight to the next" if is_daily else "within each hour"
        _warn_of_running_total(series.label, when, context)
    return False


def _starts_from_nothing(values: Floats) -> bool:
    """A total that has just started again holds no more than one interval's use."""
    return bool(values.min() <= np.diff(values).max())


def _keeps_rising(series: RawSeries, context: ImportContext) -> bool:
    """True only of what must be a dial. What may be one is a question."""
    values = series.values
    steps = np.diff(values)
    rises, falls = steps[steps > 0], int((steps < 0).sum())
    if len(rises) < 2 or falls * 4 > len(rises):
        return False
    far_above_its_steps = bool(np.median(values) > 50 * np.median(rises))
    # A total that starts again each month, or rolls over, falls rarely and nearly to nothing.
    is_uneven = np.ptp(rises) > 1e-6 * values[0]
    most_falls = max(len(values) / 500, far_above_its_steps)
    # Or each day. A made-up daily ramp is told apart by its few sizes of step.
    first_days = rises[: 5 * len(rises) // (falls + 1)]
    is_varied = len(np.unique(first_days.round(6))) >= _VARIED_STEPS
    if falls > most_falls and is_varied and _starts_from_nothing(values):
        most_falls = max(most_falls, min(np.ptp(series.wall_s) / DAY_S + 1, len(rises) / 12))
    restarts = falls <= most_falls and bool(
        (values[1:][steps < 0] < values[:-1][steps < 0] / 2).all()
    )
    if falls and not restarts:
        return False
    if len(rises) >= 20 and values[0] > 200 * rises.mean() and is_uneven and not falls:
        return True
    if len(rises) < 12 and not far_above_its_steps and (len(values) < 24 or len(rises) < 4):
        return False
    raise _running_total_question(series.label, context)


def _running_total_question(label: str, context: ImportContext) -> QuestionError:
    return context.question(
        "cumulative",
        f'The readings in "{label}" keep rising. Are they a running total, like a meter\'s dial?',
    )


def _warn_of_running_total(label: str, when: str, context: ImportContext) -> None:
    context.warn(
        "maybe_cumulative",
        f'The readings in "{label}" only rise {when}. They were added up as they stand. If they '
        "are a running total, give --cumulative yes.",
    )


def ask_about_rising_bills(
    bills: list[PaperBill], mapping: Mapping, context: ImportContext
) -> None:
    """Monthly readings of a dial look like bills, except that they never fall."""
    columns = [mapping.columns[at].heading for at in mapping.having("kwh", "net")]
    if mapping.cumulative or not columns:
        return
    bills = sorted(bills, key=lambda bill: bill.end)
    kwh = [
        sum(float(v) for key, v in bill.figures.items() if key.partition(":")[0] == "kwh")
        for bill in bills
    ]
    steps = np.diff(kwh)
    are_said_bills = context.options.layout or (mapping.having("start") and mapping.having("end"))
    is_named = has_word(columns[0], REGISTER_WORDS)
    is_likely = is_named or ((steps > 0).sum() >= _RISING_BILLS and not are_said_bills)
    if not (is_likely and steps.any() and (steps >= 0).all()):
        return
    # A dial soon reads more than the demand beside it could use in one bill.
    if is_named or not all(
        used <= float(bill.figures.get("kw", 0)) * 24 * ((bill.end - bill.start).days + 1)
        for used, bill in zip(kwh, bills, strict=True)
    ):
        raise _running_total_question(columns[0], context)
    _warn_of_running_total(columns[0], "from bill to bill", context)


def _settle_stamps(
    placed: list[tuple[RawSeries, int]],
    mappings: dict[str, Mapping],
    timezone: str,
    context: ImportContext,
) -> None:
    shown = {
        series.source: _stamp_evidence(series, step_s, timezone)
        for series, step_s in reversed(placed)
        if not (series.stamps or series.is_register or series.is_daily)
    }
    sure = {mark for mark in shown.values() if mark in ("start", "end")}
    for source, mark in shown.items():
        is_doubtful = mark == "likely end" and len(sure) != 1
        marks = (
            mark if mark in sure else min(sure) if len(sure) == 1 else "end" if mark else "start"
        )
        mappings[source] = mappings[source].assuming(stamps=marks)
        context.detect("stamps", marks, assumed=True)
        (context.warn if is_doubtful else context.note)(
            "stamps_assumed",
            f"{source} does not say whether each time starts or ends its interval. From where "
            f"the readings begin and finish, it was read as the {marks}.",
        )
    for series, _ in placed:
        if series.stamps and not mappings[series.source].stamps and mappings[series.source].columns:
            mappings[series.source] = mappings[series.source].assuming(stamps=series.stamps)


def _stamp_evidence(series: RawSeries, step_s: int, timezone: str) -> str | None:
    """A file that runs from 0:15 to midnight is stamped at the end; from 0:00, at the start."""
    ends_s = np.array([series.wall_s.min(), series.wall_s.max()], dtype=np.int64)
    if opens_with_a_blank(series):
        return "end"
    is_utc = series.offsets_s is not None and not series.offsets_s.any()
    for first_s, last_s in ([to_wall_s(ends_s, timezone) % DAY_S] if is_utc else []) + [
        ends_s % DAY_S
    ]:
        if first_s == 0 or last_s == DAY_S - step_s:
            return "start"
        if last_s == 0 and (first_s == step_s or first_s in USUAL_LENGTHS_S):
            return "end"
    if is_utc:  # Midnight is on some hour, but which is unknown.
        return "likely end" if (first_s % 3600, last_s % 3600) == (step_s, 0) else None
    return "likely end" if first_s == step_s or (last_s == 0 and np.ptp(ends_s) > DAY_S) else None
