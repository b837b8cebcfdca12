"""The clock that a feed's times are on."""

from dataclasses import dataclass

import numpy as np

from desktop_app.core.clock import DAY_S
from desktop_app.core.usage.load import DEFAULT_TIMEZONE
from desktop_app.importers.cells.digit_masks import Floats
from desktop_app.importers.cells.timezones import to_wall_s, zone_with_standard_offset
from desktop_app.importers.context import ImportContext
from desktop_app.importers.green_button.channels import SHORT, Channel
from desktop_app.importers.green_button.feed import Entry


@dataclass(frozen=True)
class Clock:
    stated_zone: str | None
    timezone: str
    is_wall: bool
    """The times are local ones, written as if they were UTC."""

    def local_s(self, times_s: Floats) -> Floats:
        if self.is_wall:
            return times_s
        return to_wall_s(times_s.astype(np.int64), self.timezone).astype(float)


def feed_clock(entries: list[Entry], channels: list[Channel], context: ImportContext) -> Clock:
    stated = next((entry for entry in entries if entry.kind == "LocalTimeParameters"), Entry())
    zone = None
    if offset_s := stated.code("tzOffset"):
        has_american_rules = stated.fields.get("dstStartRule", "").upper().startswith("360E")
        offset_s = -abs(offset_s) if has_american_rules else offset_s
        is_arizona = offset_s == -7 * 3600 and stated.fields.get("dstOffset") == "0"
        zone = "America/Phoenix" if is_arizona else zone_with_standard_offset(offset_s)
    timezone = context.options.timezone or zone or DEFAULT_TIMEZONE
    # Days and months go to the nearest local midnight, so they read the same on either clock.
    short = [c for c in channels if c.span == SHORT and not c.is_peak]
    if context.options.clock in ("wall", "utc") or not short or any(e.has_offsets for e in entries):
        return Clock(zone, timezone, context.options.clock == "wall")
    first_s = min(c.starts_s.min() for c in short)
    if first_s % DAY_S or not 0 < first_s < 1e10:
        return Clock(zone, timezone, False)
    # Some feeds end each reading a second or a minute early.
    are_whole_days = -max(c.ends_s.max() for c in short) % DAY_S <= 60
    is_wall = bool(are_whole_days or (not zone and stated.code("dstOffset")))
    read_as, other = ("local", "utc") if is_wall else ("UTC", "wall")
    if to_wall_s(np.array([int(first_s)]), timezone)[0] != first_s:
        context.warn(
            "local_time_as_utc",
            f"{context.name} begins at midnight UTC, as files do that write local times as UTC. "
            f"Its times were read as {read_as}. If that is wrong, use --clock {other}.",
        )
    return Clock(zone, timezone, is_wall)
