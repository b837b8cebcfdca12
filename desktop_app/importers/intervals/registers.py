"""Running totals, like a meter's dial, turned into the use between readings."""

from dataclasses import replace

import numpy as np

from desktop_app.core.clock import DAY_S
from desktop_app.importers.cells.digit_masks import Floats, Integers, Mask
from desktop_app.importers.cells.timezones import to_wall_s
from desktop_app.importers.context import ImportContext
from desktop_app.importers.intervals.series import EnergySeries, RawSeries

_HOUR_S, _TELLING_HOURS = 3600, 12


def in_time_order(series: RawSeries) -> RawSeries:
    """Without its blanks."""
    times_s = series.times_s
    steps_s = np.diff(times_s)
    # Plain reversal keeps the two comings of the fall hour apart, which sorting would not.
    if (steps_s < 0).sum() > 0.9 * len(steps_s):
        series = series.take(slice(None, None, -1))
    elif (steps_s < -3600).any():
        series = series.take(np.argsort(times_s, kind="stable"))
    return series.take(np.isfinite(series.values))


def looks_like_register(series: RawSeries) -> bool:
    """It rises far more often than it falls."""
    steps = np.diff(np.abs(in_time_order(series).values))
    return bool((steps > 0).sum() >= max(4 * (steps < 0).sum(), 1))


def never_falls(series: RawSeries) -> bool:
    return looks_like_register(series) or not np.diff(in_time_order(series).values).any()


def restarts_at_midnight(wall_s: Floats | Integers, totals: Floats) -> bool:
    """It rises within the day, and falls at most midnights but seldom otherwise."""
    days, steps = wall_s[1:] // DAY_S, np.diff(totals)
    at_midnight = wall_s[:-1] <= days * DAY_S
    # A dial that drops out at midnight is back at the next reading.
    restarts = at_midnight & (steps < 0) & (np.append(totals[2:], 0) < totals[:-1])
    nights = len(np.unique(days[at_midnight & (totals[:-1] > 0)]))
    within = steps[~at_midnight]
    return bool(
        restarts.sum() > max((nights - 1) / 2, 2 * (within < 0).sum(), 0) and (within > 0).any()
    )


def restarts_each_hour(wall_s: Floats | Integers, totals: Floats) -> bool:
    """It builds on itself within the hour, and falls only as the hour turns."""
    steps = np.diff(totals)
    for closes in (0, 1):
        within = (np.diff((wall_s - closes) // _HOUR_S) == 0) & (np.diff(wall_s) > 0)
        builds = (within & (steps > 0) & (totals[:-1] > 0)).sum()
        restarts, slips = ((steps < 0) & ~within).sum(), ((steps < 0) & within).sum()
        if min(builds, restarts) >= max(_TELLING_HOURS, 50 * slips):
            return True
    return False


def rises(track: EnergySeries, timezone: str, context: ImportContext) -> EnergySeries:
    """From readings at instants to the energy from each instant to the next."""
    _, firsts = np.unique(track.starts_s, return_index=True)
    track = track.take(firsts)
    totals = np.abs(track.energy) if track.series.channel == "kwh_exported" else track.energy
    if len(totals) < 2:
        raise context.error("a running total needs at least two readings. Choose a longer file.")
    wall_s = to_wall_s(track.starts_s, timezone)
    if not (track.series.is_net or track.series.is_daily):
        if restarts_at_midnight(wall_s, totals):
            return _rises_by_cycle(replace(track, energy=totals), wall_s, DAY_S, context)
        if restarts_each_hour(wall_s, totals):
            return _rises_by_cycle(replace(track, energy=totals), wall_s, _HOUR_S, context)
    is_dropout = _net_dropouts(totals) if track.series.is_net else _dropouts(totals)
    used = _steps(replace(track, energy=totals), is_dropout, context)
    fell, totals = used.energy < 0, totals[~is_dropout]
    if track.series.is_net:  # Exports turn it back, but not all the way at a leap.
        fell = np.abs(used.energy) > np.maximum(_leap_kwh(totals), 10 * np.abs(totals[1:]))
    context.leave_out(
        track.rows[~is_dropout][1:][fell].tolist(),
        "the running total goes down, as when a meter is reset",
        track.series.source,
    )
    return used.take(~fell)


def _steps(track: EnergySeries, is_dropout: Mask, context: ImportContext) -> EnergySeries:
    context.leave_out(
        track.rows[is_dropout].tolist(),
        "the running total dips and then carries on",
        track.series.source,
    )
    track = track.take(~is_dropout)
    return replace(
        track.take(slice(None, -1)),
        energy=np.diff(track.energy).round(9),
        lengths_s=np.diff(track.starts_s),
    )


def _rises_by_cycle(
    track: EnergySeries, wall_s: Integers, cycle_s: int, context: ImportContext
) -> EnergySeries:
    """The reading on the turn of a day or hour closes one or opens one; the other is not known."""
    fell, is_turn = np.diff(track.energy) < 0, wall_s % cycle_s == 0
    closes = bool((fell & is_turn[:-1]).sum() > (fell & is_turn[1:]).sum())
    if closes and (step_s := wall_s[0] % cycle_s) == wall_s[1] - wall_s[0]:
        # The first reading is the first interval's use, since the cycle opened at nothing.
        track, wall_s = track.take(np.r_[0, : len(wall_s)]), np.r_[wall_s[0] - step_s, wall_s]
        track.starts_s[0] -= step_s
        track.energy[0] = 0
    cycles = np.split(track.energy, np.flatnonzero(np.diff((wall_s - closes) // cycle_s)) + 1)
    is_dropout = np.concatenate([_dropouts(cycle) for cycle in cycles])
    used = _steps(track, is_dropout, context)
    totals, wall_s = track.energy[~is_dropout], wall_s[~is_dropout]
    cycles_on = np.diff((wall_s - closes) // cycle_s)
    is_new = cycles_on > 0
    # A meter that was changed at midnight starts from more than one interval could use.
    is_small = totals[1:] <= 3 * used.energy[~is_new].max(initial=0)
    from_zero = closes & (cycles_on == 1) & (wall_s[:-1] % cycle_s == 0) & is_small
    used = replace(used, energy=np.where(from_zero, totals[1:], used.energy))
    is_unknown = (used.energy < 0) | (is_new & ~from_zero & (totals[:-1] > 0))
    context.leave_out(
        track.rows[~is_dropout][1:][is_unknown].tolist(),
        "the running total starts again, so the use since the reading before is not known",
        track.series.source,
    )
    return used.take(~is_unknown)


def _dropouts(totals: Floats) -> Mask:
    """A dial that reads low for a moment and then carries on has not been reset."""
    highest = np.maximum.accumulate(totals)
    recovers = np.maximum.accumulate(totals[::-1])[::-1] >= highest
    before, after = np.roll(totals, 1), np.roll(totals, -1)
    next_nonzero = _last_nonzero(totals[::-1])[::-1]
    is_brief: Mask = (totals < before) & (after >= before)
    is_zero: Mask = (totals == 0) & (next_nonzero >= _last_nonzero(totals))
    return (totals < highest) & recovers & (is_brief | is_zero)


def _net_dropouts(totals: Floats) -> Mask:
    """A net dial runs both ways, so only a leap that is at once undone gives it away."""
    before = _last_nonzero(np.append(totals[0], totals[:-1]))
    after = _last_nonzero(np.append(totals[-1], totals[:0:-1]))[::-1]
    away = np.minimum(np.abs(totals - before), np.abs(totals - after))
    is_dropout: Mask = away > np.maximum(_leap_kwh(totals), 10 * np.abs(after - before))
    return is_dropout


def _leap_kwh(totals: Floats) -> float:
    """Far more than the dial moves between most readings."""
    steps = np.abs(np.diff(totals[totals != 0]))
    return 20 * float(np.quantile(steps[steps > 0], 0.9, method="lower")) if steps.any() else np.inf


def _last_nonzero(totals: Floats) -> Floats:
    return totals[np.maximum.accumulate(np.where(totals != 0, np.arange(len(totals)), 0))]
