"""A bill's charges as prices that can be applied to other usage."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import accumulate

from desktop_app.bill_reader import vocabulary as said
from desktop_app.bill_reader.model import KWH_SENT, BillLine, ReadBill, Unit
from desktop_app.catalog.from_bill.groups import (
    DEMAND_UNITS,
    ENERGY_UNITS,
    Group,
    groups_of,
    quantity_of,
)
from desktop_app.catalog.from_bill.usage import Use, days_of, proration_on, use_on
from desktop_app.core import words
from desktop_app.core.amounts import ONE, ZERO, to_cents, to_quantity
from desktop_app.core.tariff.rules import SUPPLY_SECTION, Charge, Tier

_LEAST_SUPPLY_PRICE = Decimal("0.02")
_LAST_TIER = re.compile(r"over|above|excess|remaining|additional|last", re.I)
_MOST_PLACES = 10
_ROUND_LIMIT = Decimal(50)
USUAL_BILL_DAYS = range(25, 36)

Prices = tuple[tuple[Decimal | None, Decimal], ...]
"""Each tier's upper limit and price. Empty while it is not charged."""


@dataclass(frozen=True)
class Item:
    name: str
    section: str
    unit: Unit
    period: str
    steps: tuple[tuple[date, Prices], ...]
    """Its prices from the bill's first day, and from each day that they changed."""
    group: Group
    assumption: str = ""
    """Completes "Taken as ...: the lines' names"."""

    def prices_on(self, day: date) -> Prices:
        return next(prices for first, prices in reversed(self.steps) if first <= day)

    @property
    def may_have_higher_tier(self) -> bool:
        tier = said.TIER.search(self.group.lines[-1].name)
        return bool(tier and not _LAST_TIER.search(tier[0]) and self.unit in ("kWh", "kW", "kVA"))

    def charge(self, day: date, on: str, periods: tuple[str, ...]) -> Charge:
        prices = self.prices_on(day)
        if kw := self.group.tier_kw:
            prices = tuple((n and round(n / kw, 6).normalize() + 0, p) for n, p in prices)
        return Charge(
            name=self.name,
            section=self.section,
            on=on,
            periods=periods,
            price=prices[0][1] if len(prices) == 1 else None,
            tiers=tuple(Tier(up_to=n, price=p) for n, p in prices) if len(prices) > 1 else (),
            tier_unit="kw" if kw else "bill",
            daily=self.unit == "kW-day",
        )


def items_of(bill: ReadBill) -> list[Item]:
    """All but its percentages and what is charged once, each with a name of its own."""
    use, groups = use_on(bill), [g for g in groups_of(bill) if g.unit not in ("$", "once")]
    items = [_item(group, use, *days_of(bill)) for group in groups]
    if proration := proration_on(bill):
        items = [_for_whole_month(item, *proration) for item in items]
    supplied = [_is_supply(item) for item in items]
    usual = "Delivery" if any(supplied) else "Electric service"
    named: list[Item] = []
    for item, is_supply in zip(items, supplied, strict=True):
        section = SUPPLY_SECTION if is_supply else item.section or usual
        has_twin = any((each.name, each.section) == (item.name, section) for each in named)
        name = free_name(
            item.name, [each.name for each in named], item.unit if has_twin else section
        )
        named.append(replace(item, name=name, section=section))
    return named


def free_name(name: str, taken: list[str], *hints: str) -> str:
    others = (f"{name} ({hint})" for hint in (*hints, *range(2, len(taken) + 3)))
    return next(each for each in (name, *others) if each not in taken)


def change_days(items: list[Item]) -> list[date]:
    return sorted({first for item in items for first, _ in item.steps})


def assumptions_of(bill: ReadBill, items: list[Item]) -> Iterator[str]:
    kinds = dict.fromkeys(item.assumption for item in items if item.assumption)
    for kind in kinds:
        yield f"Taken as {kind}: {words.listed([i.name for i in items if i.assumption == kind])}."
    if seasonal := [item.name for item in items if said.SEASON.search(item.name)]:
        yield f"Named for a season, but charged in every month: {words.listed(seasonal)}."
    if any(item.group.subscription_part for item in items) and "kw" not in bill.metered:
        yield "The bill’s highest demand is taken to be its subscription, plus any overage."
    start, end = days_of(bill)
    if (days := (end - start).days + 1) not in USUAL_BILL_DAYS and not proration_on(bill):
        yield (
            f"The bill is for {days} days. If its monthly charges were prorated, those of a usual "
            "month will differ, so use a usual month’s bill if you have one."
        )
    if credits := [item.name for item in items if item.unit == KWH_SENT]:
        yield f"Applied to the kWh sent to the grid, and not to use: {words.listed(credits)}."
    if netted := use_on(bill).netted_kwh:
        yield (
            f"The bill is taken to charge for its use less the {words.number(netted)} kWh sent to "
            "the grid."
        )
    if once := [line.name for line in bill.lines if line.unit == "once"]:
        yield f"Left out of the rate, as charged only once: {words.listed(once)}."


def implied_price(amount: Decimal, quantity: Decimal) -> Decimal:
    """The shortest price that gives the amount."""
    prices = (round(amount / quantity, places) for places in range(2, _MOST_PLACES + 1))
    fitting = (price for price in prices if to_cents(price * quantity) == amount)
    return next(fitting, round(amount / quantity, _MOST_PLACES))


def _for_whole_month(item: Item, days: int, month_days: int) -> Item:
    """A prorated bill's monthly amounts, and demand prices that show no fraction, are in part."""
    is_whole = item.unit != "month" and item.group.is_priced and item.group.lines[0].of_days
    if is_whole or item.unit not in ("month", "kW", "kVA"):
        return item
    steps = tuple(
        (day, tuple((n, round(p * month_days / days, 6).normalize() + 0) for n, p in prices))
        for day, prices in item.steps
    )
    return replace(item, steps=steps)


def _is_supply(item: Item) -> bool:
    if item.unit == KWH_SENT:  # A credit for exports is no price for the electricity.
        return False
    if item.section:
        return bool(said.SUPPLY.search(item.section)) and not said.DELIVERY.search(item.section)
    highest = max((price for _, prices in item.steps for _, price in prices), default=ZERO)
    is_named = item.unit == "kWh" and bool(said.SUPPLY.search(item.name))
    return is_named and highest >= _LEAST_SUPPLY_PRICE


def _item(group: Group, use: Use, start: date, end: date) -> Item:
    label = said.PERIOD_LABELS.get(group.period, "").lower()
    name = f"{group.name}, {label}" if label else group.name
    item = Item(name, group.section, group.unit, group.period, (), group)
    days = (end - start).days + 1
    whole = Decimal(days) if group.unit == "day" else use.quantity_for(group)
    if group.unit not in (*ENERGY_UNITS, "day", *DEMAND_UNITS) or not (group.is_priced or whole):
        why = ""
        if group.unit in ("kVAR", "kVARh"):
            why = "the same each month, since the power factor of other usage is unknown"
        elif said.TOP_UP.search(name):
            why = "raising the lines above it to a monthly minimum, which is their sum on this bill"
        elif said.may_follow_use(name) or group.amount < 0:
            why = "the same each month, since the bill shows nothing that it follows"
        steps = ((start, ((None, group.amount),)),)
        return replace(item, unit="month", period="", steps=steps, assumption=why)
    charged = (whole or ZERO) * (days if group.unit == "kW-day" else 1)
    if not group.is_priced:
        why = f"following the {group.unit}, since the bill shows no price"
        steps = ((start, ((None, implied_price(group.amount, charged)),)),)
        return replace(item, steps=steps, assumption=why)
    item = replace(item, steps=tuple(_steps(group, whole or ZERO, start, days)))
    if group.subscription_part:
        return item
    if group.is_ambiguous:
        why = "tiers" if len(group.runs()) == 1 else "a price that changed during the bill"
        item = replace(item, assumption=f"{why}, since the bill has several prices and no labels")
    return _fitted(item, charged) if charged and group.unit != "day" else item


def _fitted(item: Item, charged: Decimal) -> Item:
    """A plain price is adjusted where it would not give the line's amount."""
    (start, prices), group = item.steps[0], item.group
    if len(item.steps) > 1 or len(prices) > 1 or group.lines[0].of_days:
        return item
    if to_cents(charged * prices[0][1]) == group.amount:
        return item
    price = implied_price(group.amount, charged)
    is_rounding = abs(price - prices[0][1]) * 200 <= abs(price)
    why = f"following the bill’s whole {group.unit}, at the price that gives the printed amount"
    return replace(item, steps=((start, ((None, price),)),), assumption="" if is_rounding else why)


def _steps(group: Group, whole: Decimal, start: date, days: int) -> Iterator[tuple[date, Prices]]:
    runs, total = group.runs(), quantity_of(list(group.lines))
    if len(runs) == 1 and (group.unit == "day" or (runs[0][0].days or days) >= days - 1):
        yield start, _tiers(group, runs[0], ONE, whole)
        return
    lengths = [
        run[0].days or max(round(days * quantity_of(run) / total) if total else 1, 1)
        for run in runs
    ]
    # With no date, a line for part of the bill is taken to be a new one.
    offset = max(days - lengths[0], 0) if len(runs) == 1 else 0
    last: Prices | None = None
    for run, length in zip(runs, lengths, strict=True):
        offset = max((run[0].first_day - start).days, 0) if run[0].first_day else offset
        if last is None and offset:
            yield start, ()
        scale = Decimal(days) / length if run[0].factor == 1 else ONE
        if (prices := _tiers(group, run, scale, ZERO)) != last and offset < days:
            yield start + timedelta(days=offset), prices
        last, offset = prices, offset + length
    if offset < days - 1 and runs[-1][0].days:
        yield start + timedelta(days=offset), ()


def _tiers(group: Group, run: list[BillLine], scale: Decimal, whole: Decimal) -> Prices:
    """`scale` turns the tiers of a few days into those of the whole bill."""
    used = [line for line in run if line.quantity] or run[:1]
    free = group.free_quantity
    limits = accumulate(line.quantity or ZERO for line in used)
    tiers = [(free, ZERO)] if free else []
    tiers += [
        (to_quantity(free + _scaled(limit, scale)).normalize() + 0, line.price or ZERO)
        for limit, line in zip(limits, used, strict=True)
    ]
    is_capped = said.TIER.search(used[-1].name) or "baseline" in group.name.lower()
    if is_capped and tiers[-1][0] and tiers[-1][0] < whole - 1:
        tiers.append((whole, ZERO))
    return (*tiers[:-1], (None, tiers[-1][1]))


def _scaled(limit: Decimal, scale: Decimal) -> Decimal:
    """A round limit was rounded again when it was shared among the days."""
    nearest = round(limit * scale / _ROUND_LIMIT) * _ROUND_LIMIT
    is_rounding = scale != 1 and nearest and abs(nearest / scale - limit) <= Decimal("0.5")
    return nearest if is_rounding else limit * scale
