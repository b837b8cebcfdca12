"""One meter's series, from any number of files, as energy at instants."""

from dataclasses import replace

import numpy as np

from desktop_app.core import words
from desktop_app.core.clock import DAY_S
from desktop_app.importers.cells.digit_masks import Integers, repeated
from desktop_app.importers.cells.timezones import standard_offset_s, to_instants_s, to_wall_s
from desktop_app.importers.context import ImportContext
from desktop_app.importers.intervals import daylight_saving, interval_length, registers
from desktop_app.importers.intervals.series import EnergySeries, RawSeries


def make_tracks(
    found: list[RawSeries], timezone: str, context: ImportContext
) -> list[EnergySeries]:
    tracks = []
    for each in found:
        series, step_s = spaced(each, timezone, context)
        if series.channel == "kwh" and not series.is_fallback:
            context.detect("interval_minutes", step_s // 60, ())
        track = _in_real_time(as_written(series, step_s, timezone, context), timezone, context)
        if series.is_register:
            track = _used_between(track, step_s, timezone, context)
        tracks.append(track)
    return tracks


def spaced(series: RawSeries, timezone: str, context: ImportContext) -> tuple[RawSeries, int]:
    """In order and on the clock's grid, with the seconds between readings."""
    context.tick()
    interval_length.refuse_stray_dates(series, context)
    series = daylight_saving.counted_hours_to_wall(interval_length.oldest_first(series), timezone)
    context.tick()
    step_s = interval_length.usual_step_s(series, context)
    context.tick()
    if step_s < DAY_S:
        series = interval_length.snapped(series, step_s, context)
    if not np.isfinite(series.values).any():
        raise context.about(series.source).not_usage("has no readings at usable times")
    return replace(series, is_daily=step_s == DAY_S), step_s


def as_written(
    series: RawSeries, step_s: int, timezone: str, context: ImportContext
) -> EnergySeries:
    """Starts are instants where the file has offsets, and wall-clock times where not."""
    context.tick()
    at_end = series.stamps == "end" and not series.is_register
    if not np.isfinite(series.values).all():
        if not (at_end and interval_length.opens_with_a_blank(series)):
            _warn_of_blank_ends(series, context)
        series = series.take(np.isfinite(series.values))
    times_s = series.wall_s.astype(np.int64)
    if series.offsets_s is not None:
        lacking = np.isnan(series.offsets_s)
        times_s[lacking] = to_instants_s(times_s[lacking], timezone)
        np.subtract(times_s, series.offsets_s, out=times_s, where=~lacking, casting="unsafe")
    if series.is_daily:
        lengths_s = np.full(len(times_s), DAY_S)
        times_s = _days_s(series, times_s, at_end, timezone)
    elif series.step_minutes or series.is_register:
        lengths_s = repeated(step_s, len(times_s))
    else:
        lengths_s = interval_length.reading_lengths_s(series, step_s, at_end=at_end)
    energy = series.values * (lengths_s / 3600) if series.is_power else series.values
    if series.is_register and series.lengths_s is not None and not series.is_daily:
        times_s += lengths_s  # Stamped with a start and an end, a dial is read at the end.
    elif at_end and not series.is_daily:
        times_s -= lengths_s
    track = EnergySeries(series, times_s, lengths_s, energy, series.rows)
    if follows_the_wall(series):
        return daylight_saving.relabel_repeated_hour(track, timezone, at_end=at_end)
    return track


def _warn_of_blank_ends(series: RawSeries, context: ImportContext) -> None:
    """These lie outside the load, so they would never show as gaps."""
    valued_s = series.wall_s[np.isfinite(series.values)]
    outside = (series.wall_s < valued_s.min()) | (series.wall_s > valued_s.max())
    if outside.any() and series.channel == "kwh" and not series.is_fallback:
        context.warn(
            "blank_ends",
            f"{series.source}: {words.count(int(outside.sum()), 'time')} at the beginning or end "
            "had no reading, so the usage covers less time than the file.",
        )


def _days_s(series: RawSeries, times_s: Integers, at_end: bool, timezone: str) -> Integers:
    if series.offsets_s is not None:
        # Midnight in UTC, or in standard time, stands for the nearest local midnight.
        is_utc = not series.offsets_s.any()
        local_s = to_wall_s(times_s, timezone) if is_utc else series.wall_s.astype(np.int64)
        times_s = (local_s + DAY_S // 2) // DAY_S * DAY_S
    return (times_s - at_end) // DAY_S * DAY_S


def follows_the_wall(series: RawSeries) -> bool:
    return series.offsets_s is None and not series.is_daily and not series.runs_straight


def _in_real_time(track: EnergySeries, timezone: str, context: ImportContext) -> EnergySeries:
    series = track.series
    if series.runs_straight or (series.keeps_standard_time and follows_the_wall(series)):
        offset_s = standard_offset_s(timezone, int(track.starts_s[0]))
        return replace(track, starts_s=track.starts_s - offset_s)
    if not follows_the_wall(series):
        return track
    is_main = series.channel == "kwh" and not series.is_fallback
    return daylight_saving.localized(track, timezone, context if is_main else context.about(""))


def _used_between(
    track: EnergySeries, step_s: int, timezone: str, context: ImportContext
) -> EnergySeries:
    used = registers.rises(track, timezone, context)
    if track.series.channel == "kwh":
        context.note(
            "cumulative",
            f'"{track.series.label}" is a running total, so the use in each interval is the rise '
            "from one reading to the next.",
        )
    if track.series.is_daily and (skipped := int((used.lengths_s > DAY_S).sum())):
        context.warn(
            "spread_evenly",
            f"The running total skips days {words.count(skipped, 'time')}; the use was spread "
            "evenly over them.",
        )
    return replace(used, grid_s=step_s)
