"""Green Button readings as series, or as bills where each covers a month."""

from dataclasses import replace
from datetime import UTC, datetime

import numpy as np

from desktop_app.core import words
from desktop_app.core.usage.kinds import PaperBill
from desktop_app.importers.cells.timezones import NamedZone
from desktop_app.importers.context import PREVIEW_ROWS, ImportContext
from desktop_app.importers.green_button.bills import as_bills
from desktop_app.importers.green_button.channels import (
    BILLED,
    SHORT,
    Channel,
    electric_channels,
    is_gas,
)
from desktop_app.importers.green_button.checks import check_meter
from desktop_app.importers.green_button.choose import (
    choose_channels,
    picked_meter,
    with_demand_points_joined,
)
from desktop_app.importers.green_button.clock import Clock, feed_clock
from desktop_app.importers.green_button.feed import LENGTH, Entry, read_entries
from desktop_app.importers.green_button.links import meter_readings
from desktop_app.importers.green_button.periods import whole_channels
from desktop_app.importers.intervals.interval_length import refuse_stray_dates
from desktop_app.importers.intervals.meters import choose_meters
from desktop_app.importers.intervals.registers import looks_like_register, never_falls
from desktop_app.importers.intervals.series import LoadChannel, RawSeries
from desktop_app.importers.mapping import KILO
from desktop_app.importers.options import CHOICES


def read_green_button(
    content: bytes, opening: str, context: ImportContext
) -> list[RawSeries] | list[PaperBill]:
    entries = read_entries(content, opening, context)
    channels = _channels(entries, opening, context)
    clock = feed_clock(entries, channels, context)
    for channel in channels:
        refuse_stray_dates(_series(channel, clock, context), context, place="number")
    context.first_rows = _preview(channels[0], clock)
    unit, is_unit_needed = context.options.unit or "", not all(c.unit for c in channels)
    if is_unit_needed and not unit:
        raise context.question("unit", "The readings name no unit. What are they in?")
    channels = [replace(c, unit=c.unit or unit) for c in channels]
    channels = whole_channels(with_demand_points_joined(channels, context), context)
    chosen = choose_channels(channels, context)
    if unit and not is_unit_needed:
        chosen = _in_unit(chosen, unit, context)
    picked = picked_meter(channels, context)
    for meter in [picked] if picked else dict.fromkeys(c.meter for c in channels):
        used, every = ([c for c in some if c.meter == meter] for some in (chosen, channels))
        check_meter(used, every, clock, context)
    uses = [c for c in chosen if c.is_use]
    if uses and not any(c.span == BILLED for c in uses):
        context.detect("unit", uses[0].unit)
        context.detect("stamps", "start")
        context.detect(
            "cumulative", "yes" if _series(uses[0], clock, context).is_register else "no"
        )
        return [_series(channel, clock, context) for channel in chosen]
    billed = [_series(c, clock, context) for c in chosen if not c.is_power]
    if all(c.is_power for c in uses):
        raise context.not_usage("has no readings of the energy used")
    names = [
        {series.meter for series in meter}
        for meter in choose_meters(billed, context, context.options.meter)
    ]
    meters = [[c for c in chosen if c.meter in own or not c.meter] for own in names]
    return as_bills(meters, clock, context)


def _channels(entries: list[Entry], opening: str, context: ImportContext) -> list[Channel]:
    sources = list(meter_readings(entries, context))
    lost = len(context.set_aside)
    if channels := [c for source in sources for c in electric_channels(source, context)]:
        return channels
    if not sources:
        is_feed = any(entry.kind for entry in entries) or "naesb.org/espi" in opening
        raise context.not_usage(
            "is a Green Button file with no readings in it"
            if is_feed
            else "is XML, but not Green Button data"
        )
    if len(context.set_aside) > lost:
        raise context.not_usage("has no readings with both a time and a value")
    raise context.not_usage(
        "holds gas readings only, and no electricity"
        if is_gas(sources[0])
        else "holds no readings of electricity used, in Wh or W"
    )


def _in_unit(chosen: list[Channel], unit: str, context: ImportContext) -> list[Channel]:
    """The user's unit corrects the energy used, and any exports in the same unit as that."""
    uses = sorted((c for c in chosen if c.is_use), key=lambda c: (c.unit != unit, c.is_power))
    if not uses or (stated := uses[0].unit) == unit:
        return chosen
    said, wanted = (CHOICES["unit"][name].split()[0] for name in (stated, unit))
    context.warn(
        "unit_overridden",
        f"{context.name} gives its unit as {said}, but was read as {wanted}, as you chose.",
    )
    return [replace(c, unit=unit) if (c.quantity, c.unit) == ("kwh", stated) else c for c in chosen]


def _preview(channel: Channel, clock: Clock) -> tuple[tuple[str, ...], ...]:
    starts_s = clock.local_s(channel.starts_s[: PREVIEW_ROWS - 1])
    rows = (
        (f"{datetime.fromtimestamp(at_s, UTC):%Y-%m-%d %H:%M}", words.number(value))
        for at_s, value in zip(starts_s, channel.values, strict=False)
    )
    return (("Start", channel.label), *rows)


def _load_channel(channel: Channel) -> LoadChannel:
    if channel.quantity == "kvarh":
        return "kvarh"
    if channel.quantity == "kvah":
        return "kvah"
    return "kwh_exported" if channel.flow == "received" else "kwh"


def _series(channel: Channel, clock: Clock, context: ImportContext) -> RawSeries:
    count = len(channel.readings)
    series = RawSeries(
        source=context.name,
        meter=channel.meter,
        label=channel.label,
        channel=_load_channel(channel),
        is_power=channel.is_power,
        is_net=channel.flow == "net",
        wall_s=channel.starts_s.copy(),
        values=channel.values * KILO[channel.unit or "kwh"],
        rows=np.arange(1, count + 1),
        offsets_s=None if clock.is_wall else np.zeros(count),
        lengths_s=channel.readings[:, LENGTH].copy() if channel.has_lengths else None,
        stamps="start",
        zone=NamedZone(clock.stated_zone) if clock.stated_zone else None,
        is_daily=channel.span != SHORT,
        is_fallback=channel.is_fallback,
    )
    # Many feeds call their ordinary readings running totals.
    rises = looks_like_register if series.channel == "kwh" else never_falls
    is_total = channel.is_register and context.options.cumulative != "no" and rises(series)
    return replace(series, is_register=is_total)
