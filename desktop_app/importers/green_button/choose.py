"""Which of a feed's channels give each meter's use, exports, reactive energy and demand."""

from collections import defaultdict
from dataclasses import replace
from functools import reduce

import numpy as np

from desktop_app.core import words
from desktop_app.importers.context import ImportContext, as_choices, pick
from desktop_app.importers.green_button.channels import BILLED, DAILY, Channel
from desktop_app.importers.green_button.periods import differ
from desktop_app.importers.intervals.meters import SUM_CHOICE
from desktop_app.importers.options import ALL_METERS

_FLOW_ORDER = ("delivered", "received", "", "net", "total")
# Net is delivered less received, and total is their sum, so any two give the rest.
_DERIVED = {
    ("delivered", "net", "received"): (1, 1),
    ("delivered", "total", "received"): (1, -1),
    ("delivered", "total", "net"): (0.5, 0.5),
    ("received", "delivered", "net"): (1, -1),
    ("received", "total", "delivered"): (1, -1),
}


def picked_meter(channels: list[Channel], context: ImportContext) -> str | None:
    wanted = context.options.meter or ALL_METERS
    return None if wanted.lower() == ALL_METERS else pick(wanted, [c.meter for c in channels])


def with_demand_points_joined(channels: list[Channel], context: ImportContext) -> list[Channel]:
    """Some utilities give one meter's demand as a usage point of its own."""
    energy = [c for c in channels if c.is_use and not c.is_power]
    owners = {c.meter for c in energy}
    loads = {c.meter for c in channels if c.is_use}
    homes: dict[str, str] = {}
    strays = []
    for demand in channels if energy else ():
        if not demand.is_power or demand.meter in (*owners, picked_meter(channels, context)):
            continue
        if not demand.is_use and demand.meter in loads:
            continue  # It goes wherever its kW goes.
        fits = {c.meter for c in energy if _is_same_load(c, demand)}
        if len(fits) == 1 or (fits and not demand.is_peak):
            homes[demand.meter] = min(fits)
        elif demand.is_peak:
            strays.append(demand)
            context.omit(demand.name, "it belongs to no one meter's energy")
            context.warn(
                "demand_unplaced",
                f"{context.name}: {demand.name} is a demand that belongs to no one meter's energy, "
                "so it is not billed. Download each meter's data by itself.",
            )
    for meter, home in homes.items():
        context.note(
            "demand_joined", f"{context.name}: usage point {meter} is the demand of meter {home}."
        )
    return [replace(c, meter=homes.get(c.meter, c.meter)) for c in channels if c not in strays]


def _is_same_load(energy: Channel, demand: Channel) -> bool:
    first_s = max(energy.starts_s.min(), demand.starts_s.min())
    last_s = min(energy.ends_s.max(), demand.ends_s.max())
    if demand.is_peak or demand.quantity != "kwh":
        # A peak is never below the average.
        is_high = energy.is_register or demand.kw.max() >= 0.98 * np.median(energy.kw)
        return bool(first_s < last_s and (is_high or demand.quantity != "kwh"))
    # Running totals can be compared across interval lengths, at the ends of the longer ones.
    ends_s = np.unique(max(energy, demand, key=lambda c: c.step_s).ends_s)
    marks_s = [first_s, *ends_s[(ends_s > first_s) & (ends_s <= last_s)]]
    rises = []
    for c in (energy, demand):
        at = np.argsort(c.ends_s)
        totals = np.interp(marks_s, [c.starts_s.min(), *c.ends_s[at]], [0, *c.kwh[at].cumsum()])
        rises.append(np.diff(totals))
    return bool(np.abs(rises[0] - rises[1]).sum() < 0.05 * np.abs(rises[0]).sum())


def choose_channels(channels: list[Channel], context: ImportContext) -> list[Channel]:
    """Intervals where a meter has them, and otherwise what belongs on monthly bills."""
    picked = picked_meter(channels, context)
    uses = [c for c in channels if c.is_use and picked in (None, c.meter)]
    has_energy = any(not c.is_power for c in uses)
    for_bills = not any(c.span != BILLED and not (c.is_peak and has_energy) for c in uses)
    usable = [c for c in channels if _is_usable(c, for_bills, context)]
    labels = [c.label for c in usable if c.is_use and not (for_bills and c.is_power)]
    wanted = context.options.column
    if labels and wanted not in (None, ALL_METERS):
        if (label := pick(str(wanted), labels)) is None:
            question = f'No usable column is called "{wanted}". Which one is meant?'
            raise context.question("column", question, as_choices(labels))
        passed = [c for c in usable if c.is_use and c.label in labels and c.label != label]
        for channel in passed:
            context.omit(channel.name, f'"{label}" was chosen')
        usable = [c for c in usable if c not in passed]
    roles: dict[tuple[str, str, bool, bool], list[Channel]] = defaultdict(list)
    for c in _with_derived_flows(usable):
        roles[c.meter, c.quantity, c.flow == "received", for_bills and c.is_power].append(c)
    chosen = [
        channel
        for (meter, *_, is_demand), rivals in roles.items()
        for channel in _best(rivals, is_demand, picked in (None, meter), context)
    ]
    used = [c.label for c in chosen if c.label in labels and picked in (None, c.meter)]
    for label in (used or labels)[:1]:
        context.detect("column", label, as_choices(labels))
    return chosen


def _is_usable(channel: Channel, for_bills: bool, context: ImportContext) -> bool:
    why = ""
    if channel.is_power and channel.qualifier not in ("", "average", "maximum"):
        why = "it is neither the highest demand nor the average"
    elif not for_bills:
        why = "there are readings finer than a month" if channel.span == BILLED else ""
        if channel.is_peak and not channel.is_use:
            why = "a peak says nothing of the energy"
    elif not channel.is_power:
        is_billed = channel.span == BILLED and channel.quantity == "kwh"
        why = "" if is_billed else "it is not a figure on a monthly bill"
    elif channel.quantity == "kvarh" or channel.flow == "received":
        why = "it is not a figure on a monthly bill"
    elif channel.qualifier == "average":
        why = "demand is billed on the maximum, not the average"
    if why:
        context.omit(channel.name, why)
    return not why


def _with_derived_flows(channels: list[Channel]) -> list[Channel]:
    found = {
        (c.meter, c.unit, c.span, c.starts_s.tobytes(), c.flow): c
        for c in channels
        if c.quantity == "kwh" and not (c.is_register or c.is_peak or c.is_one_phase)
    }
    derived: list[Channel] = []
    for (flow, first, second), (a, b) in _DERIVED.items():
        for key, one in list(found.items()):
            other = found.get((*key[:4], second))
            if one.flow == first and other and (*key[:4], flow) not in found:
                values = (a * one.values + b * other.values).clip(0)
                label = f"{one.label.replace(first, flow)} (from {first} and {second})"
                derived.append(replace(one.with_values(values), flow=flow, label=label))
                found[(*key[:4], flow)] = derived[-1]
    return channels + derived


def _best(
    rivals: list[Channel], is_demand: bool, may_ask: bool, context: ImportContext
) -> list[Channel]:
    def rank(c: Channel) -> tuple[int, ...]:
        """Lower is better."""
        is_part = c.is_one_phase or c.is_one_period
        if is_demand:
            return is_part, c.qualifier != "maximum", c.is_register, c.span != BILLED
        is_odd = c.is_peak or (not c.is_power and c.qualifier != "")
        form = (c.unit != context.options.unit, c.span == DAILY, c.is_register, c.is_power)
        return is_part, is_odd, *form, _FLOW_ORDER.index(c.flow), not c.values.any()

    best, *others = sorted(rivals, key=lambda c: (rank(c), c.step_s))
    peers = [c for c in others if rank(c) == rank(best) and c.step_s <= 1.5 * best.step_s]
    if (differing := [c for c in peers if differ(best, c)]) and may_ask:
        if ALL_METERS in (context.options.column, context.options.meter) and not is_demand:
            best = _summed([best, *differing], context)
            others = [c for c in others if c not in differing]
        elif best.is_use and not is_demand:
            raise context.question(
                "column",
                "More than one set of readings could be the energy used. Which should be billed?",
                [*as_choices(c.label for c in (best, *differing)), SUM_CHOICE],
            )
        else:
            context.warn(
                "column_chosen",
                f'{context.name}: {best.name} was used, though "{differing[0].label}" differs. '
                "Check it against a bill.",
            )
    kept = [best]
    for other in others:
        first_s, last_s = min(c.starts_s.min() for c in kept), max(c.ends_s.max() for c in kept)
        outside = (other.ends_s <= first_s + 1) | (other.starts_s >= last_s - 1)
        is_like = other.span == best.span and rank(other)[0] == rank(best)[0]
        if is_like and other.span != BILLED and rank(other) == rank(best) and other not in peers:
            kept.append(replace(other, is_fallback=not outside.all()))
        elif (
            is_like
            and (is_demand or not other.is_peak)
            and outside.sum() > (0 if other.span == BILLED or outside.all() else 4)
        ):
            kept.append(replace(other, readings=other.readings[outside]))
            if not outside.all():
                context.omit(f"part of {other.name}", f'"{best.label}" covers those times')
        else:
            context.omit(other.name, f'"{best.label}" was used instead')
    return kept


def _summed(parts: list[Channel], context: ImportContext) -> Channel:
    starts_s = reduce(np.intersect1d, [part.starts_s for part in parts])
    rows = [p.readings[np.intersect1d(p.starts_s, starts_s, return_indices=True)[1]] for p in parts]
    label = " + ".join(part.label for part in parts)
    if lost := len(np.unique(np.concatenate([p.starts_s for p in parts]))) - len(starts_s):
        context.warn(
            "rows_set_aside",
            f"{context.name}: {words.count(lost, 'time')} that only some of {label} have could "
            "not be added up.",
        )
    shared = [replace(part, readings=own) for part, own in zip(parts, rows, strict=True)]
    return replace(shared[0].with_values(np.sum([c.values for c in shared], axis=0)), label=label)
