"""The kWh and kW that a bill was for."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from itertools import pairwise

from desktop_app.bill_reader.model import KWH_SENT, SENT_KEY, ReadBill
from desktop_app.bill_reader.vocabulary import PERIOD_LABELS, period_in
from desktop_app.catalog.from_bill.groups import DEMAND_UNITS, ENERGY_UNITS, Group, groups_of
from desktop_app.core import words
from desktop_app.core.amounts import ZERO
from desktop_app.core.determinants.billing_periods import ONE_DAY
from desktop_app.core.errors import InputError
from desktop_app.core.tariff.model import Tariff
from desktop_app.core.usage.kinds import PaperBill, PaperBills

_ROUNDING_KWH = 2


@dataclass(frozen=True)
class Use:
    billed: Mapping[str, Decimal]
    """What its lines are charged on, keyed like a paper bill's figures."""
    periods: tuple[str, ...]
    has_excess_demand: bool
    """Off-peak demand is billed only where it is above the peak's."""
    metered: Mapping[str, Decimal]
    netted_kwh: Decimal = ZERO
    """Sent to the grid, and taken off the kWh that its lines are charged on."""

    def quantity_for(self, group: Group) -> Decimal | None:
        return self.billed.get(_key(group))

    def figures(self, *, nets: bool = False) -> dict[str, Decimal]:
        """A rate that `nets` exports itself is given both directions."""
        figures = dict(self.billed)
        if nets and self.netted_kwh and not self.periods:
            figures |= {"kwh": figures["kwh"] + self.netted_kwh, SENT_KEY: self.netted_kwh}
        if self.periods and "kw:peak" in figures:
            hours = ["off_peak", *(["shoulder"] if "shoulder" not in self.periods else [])]
            off_peak = [self.metered[key] for h in hours if (key := f"kw:{h}") in self.metered]
            excess = figures.get("kw:off_peak") if self.has_excess_demand else None
            if excess or (excess == 0 and not off_peak):
                figures["kw:off_peak"] = figures["kw:peak"] + excess
            elif off_peak and (self.has_excess_demand or "kw:off_peak" not in figures):
                figures["kw:off_peak"] = max(off_peak)
        return figures


def days_of(bill: ReadBill) -> tuple[date, date]:
    if bill.start is None or bill.end is None:
        raise InputError("The bill’s dates were not found. Give its first and last day.")
    if bill.end < bill.start:
        raise InputError("The bill’s last day is before its first. Check both.")
    return bill.start, bill.end


def in_date_order(bills: Iterable[ReadBill]) -> list[ReadBill]:
    """A day that ends one bill and starts the next belongs to the next."""
    ordered = sorted(bills, key=days_of)
    for number, (earlier, later) in enumerate(pairwise(list(ordered))):
        (first, last), start = days_of(earlier), days_of(later)[0]
        if last > start or first == start:
            raise InputError(
                f"Two bills cover {words.day(start)}, so they are for different meters or are "
                "copies. Choose one of them."
            )
        if last == start:
            ordered[number] = replace(earlier, end=last - ONE_DAY)
    return ordered


def joined(earlier: PaperBills, added: PaperBills) -> PaperBills:
    """An added bill takes the place of any for the same days."""
    kept = [
        old
        for old in earlier.bills
        if all(old.end <= new.start or new.end <= old.start for new in added.bills)
    ]
    bills = sorted([*kept, *added.bills], key=lambda bill: bill.start)
    trimmed = [replace(a, end=min(a.end, b.start - ONE_DAY)) for a, b in pairwise(bills)]
    return replace(earlier, bills=(*trimmed, bills[-1]))


def use_on(bill: ReadBill) -> Use:
    groups = [g for g in groups_of(bill) if g.unit in (*ENERGY_UNITS, *DEMAND_UNITS)]
    periods = {group.period for group in groups} - {""}
    if periods == {"off_peak"}:
        periods.add("peak")
    votes: dict[str, Counter[Decimal]] = {}
    for group in groups:
        if group.quantity is not None and not group.subscription_part:
            votes.setdefault(_key(group), Counter())[group.quantity] += 2
    printed, netted = _printed(bill, groups, periods)
    for key, value in printed.items():
        if ":" not in key or (key not in votes and key.startswith("kwh:") and key[4:] in periods):
            votes.setdefault(key, Counter())[value] += 1
    billed = {key: max(count, key=lambda q: (count[q], q)) for key, count in votes.items()}
    # Where some lines are on the kWh delivered and some on the net, dollars decide, not votes.
    if netted or (bill.metered.get(SENT_KEY) and printed.get("kwh") == _costliest_kwh(groups)):
        billed["kwh"] = printed["kwh"]
    if implied_kw := _implied_kw(groups):
        billed.setdefault("kw", implied_kw)
    if any(key.startswith("kwh:") for key in billed):
        billed |= _kwh_by_period(billed, periods | {"off_peak"})
    if any(key.startswith(f"{SENT_KEY}:") for key in billed):
        parts = {
            k: billed.get(k, ZERO) for k in (f"{SENT_KEY}:{p}" for p in periods | {"off_peak"})
        }
        billed |= parts | {SENT_KEY: sum(parts.values(), ZERO)}
    if any(value < 0 for value in billed.values()):
        raise InputError(
            "This bill nets exports against use, so its quantities are not what the site used. "
            "Start from a bill for a month with no net exports."
        )
    keys = tuple(key for key in PERIOD_LABELS if periods and key in periods | {"off_peak"})
    return Use(billed, keys[::-1], _has_excess(groups, billed), bill.metered, netted)


def _printed(
    bill: ReadBill, groups: Sequence[Group], periods: set[str]
) -> tuple[dict[str, Decimal], Decimal]:
    """The figures beside the lines, as they are charged on; and the kWh netted out of them."""
    printed = {k: v for k, v in bill.metered.items() if not k.startswith(SENT_KEY)}
    sent, netted = bill.metered.get(SENT_KEY, ZERO), ZERO
    if any(group.unit == KWH_SENT for group in groups):
        printed |= {k: v for k, v in bill.metered.items() if k == SENT_KEY}
    elif sent and "kwh" in printed and _is_charged_on(groups, printed["kwh"] - sent):
        printed["kwh"], netted = printed["kwh"] - sent, sent
    if not periods and "kw:peak" in printed:
        printed.setdefault("kw", printed["kw:peak"])
    return printed, netted


def _is_charged_on(groups: Sequence[Group], kwh: Decimal) -> bool:
    """Whether the lines come to so many kWh, or print none to say otherwise."""
    by_period = {g.period: g.quantity for g in groups if g.unit == "kWh" and g.quantity}
    by_period.pop("", None)
    whole = _costliest_kwh(groups) or None
    return not (whole or by_period) or kwh in (whole, sum(by_period.values(), ZERO))


def _costliest_kwh(groups: Sequence[Group]) -> Decimal:
    """Among the lines with no time of use, the kWh on which the most is charged."""
    dollars: dict[Decimal, Decimal] = {}
    for group in groups:
        if group.unit == "kWh" and group.quantity and not group.period:
            dollars[group.quantity] = dollars.get(group.quantity, ZERO) + group.amount
    return max(dollars, key=lambda kwh: dollars[kwh], default=ZERO)


def _implied_kw(groups: Sequence[Group]) -> Decimal | None:
    """For a bill that prints no demand: a subscription and its overage, or what sized its tiers."""
    parts = {group.subscription_part: group.quantity or ZERO for group in groups}
    subscribed = parts.get("subscription", ZERO) + parts.get("overage", ZERO)
    return subscribed or next((group.tier_kw for group in groups if group.tier_kw), None)


def proration_on(bill: ReadBill) -> tuple[int, int] | None:
    """Its days and those of a standard month, if a line is prorated for the whole bill."""
    start, end = days_of(bill)
    days = (end - start).days + 1
    shares = ((line.days, line.of_days) for line in bill.lines)
    return next(
        ((days, whole) for part, whole in shares if part == days and whole and whole != days), None
    )


def _key(group: Group) -> str:
    return f"{basis_of(group.unit.removesuffix('-day'))}:{group.period}".rstrip(":")


def basis_of(unit: str) -> str:
    """A line's unit as a charge, or a paper bill's figure, names it."""
    return SENT_KEY if unit == KWH_SENT else unit.lower()


def _kwh_by_period(billed: Mapping[str, Decimal], periods: set[str]) -> dict[str, Decimal]:
    """What no period's line accounts for is off-peak."""
    parts = {f"kwh:{key}": billed.get(f"kwh:{key}", ZERO) for key in sorted(periods)}
    rest = billed.get("kwh", ZERO) - sum(parts.values(), ZERO)
    if rest > _ROUNDING_KWH and "kwh:off_peak" not in billed:
        parts["kwh:off_peak"] = rest
    return parts | {"kwh": sum(parts.values(), ZERO)}


def _has_excess(groups: Sequence[Group], billed: Mapping[str, Decimal]) -> bool:
    """An off-peak demand too small to deliver the off-peak kWh cannot be the whole of it."""
    if "kw:peak" not in billed or "kw:off_peak" not in billed:
        return False
    is_named = any(g.period == "off_peak" and re.search("excess", g.name, re.I) for g in groups)
    return is_named or billed["kw:off_peak"] * 24 * 35 < billed.get("kwh:off_peak", ZERO)


def period_keys(tariff: Tariff) -> dict[str, str]:
    """A rate's own key for each period that a bill may name."""
    return {period_in(period.label): key for key, period in tariff.periods.items()} | {"": ""}


def paper_bill(bill: ReadBill, tariff: Tariff, *, nets: bool) -> PaperBill:
    """With its times of use under the rate's names for them."""
    keys, figures = period_keys(tariff), {}
    for figure, value in use_on(bill).figures(nets=nets).items():
        unit, _, period = figure.partition(":")
        figures[f"{unit}:{keys.get(period, period)}".rstrip(":")] = value
    return PaperBill(*days_of(bill), figures)
