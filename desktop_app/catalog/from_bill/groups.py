"""The lines of a bill that make up one charge: its tiers, and its prices on different days."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import accumulate
from typing import Literal

from desktop_app.bill_reader import vocabulary as said
from desktop_app.bill_reader.model import KWH_SENT, BillLine, ReadBill, Unit
from desktop_app.core.amounts import NO_MONEY, ZERO, to_cents, to_quantity

DEMAND_UNITS = ("kW", "kW-day", "kVA")
ENERGY_UNITS = ("kWh", KWH_SENT)
_FREE_UP_TO = re.compile(r"\b(?:over|above|in excess of) (\d[\d,]*)", re.I)
_ROUND_TIER = {"kWh": 50, "kW": 5, "kVA": 5}


@dataclass(frozen=True)
class Group:
    name: str
    """Without its period, tier or season."""
    section: str
    unit: Unit
    period: str
    lines: tuple[BillLine, ...]
    is_beside_subscription: bool = False

    @property
    def amount(self) -> Decimal:
        return sum((line.amount for line in self.lines), NO_MONEY)

    @property
    def is_priced(self) -> bool:
        return all(line.quantity is not None and line.price is not None for line in self.lines)

    @property
    def subscription_part(self) -> Literal["subscription", "overage", ""]:
        """Its kW are those bought ahead, or those above them, and not the meter's."""
        if self.unit != "kW" or not self.is_priced:
            return ""
        if said.OVERAGE.search(self.name):
            return "overage" if self.is_beside_subscription else ""
        return "subscription" if said.SUBSCRIPTION.search(self.name) else ""

    @property
    def tier_kw(self) -> Decimal | None:
        """The kW that size its tiers, as in "First 200 kWh per kW", if that tier was filled."""
        first, *higher = self.lines
        limit = said.PER_KW_LIMIT.search(first.name)
        if limit and first.quantity and len(self.runs()) == 1 and any(x.quantity for x in higher):
            return to_quantity(first.quantity / int(limit[1]))
        return None

    @property
    def is_ambiguous(self) -> bool:
        """Its lines could be tiers or a change of price, since the bill labels neither."""
        return len({line.price for line in self.lines}) > 1 and not any(
            line.days or said.TIER.search(line.name) or said.SEASON.search(line.name)
            for line in self.lines
        )

    @property
    def free_quantity(self) -> Decimal:
        """The 10 of "Demand over 10 kW", where no line prices what is below it."""
        found = _FREE_UP_TO.search(self.lines[0].name)
        return Decimal(found[1].replace(",", "")) if found else ZERO

    @property
    def quantity(self) -> Decimal | None:
        """All that it is charged on. A prorated demand is printed whole on each of its lines."""
        if any(line.quantity is None for line in self.lines):
            return None
        sums = [quantity_of(run) for run in self.runs()]
        is_repeated = self.unit not in ENERGY_UNITS and any(line.factor != 1 for line in self.lines)
        return self.free_quantity + (max(sums) if is_repeated else sum(sums, ZERO))

    def runs(self) -> list[list[BillLine]]:
        """Its lines in runs of days. The lines of one run are tiers."""
        runs: list[list[BillLine]] = []
        for line in self.lines:
            if runs and self._is_next_tier(runs[-1], line):
                runs[-1].append(line)
            else:
                runs.append([line])
        return runs

    def _is_next_tier(self, run: list[BillLine], line: BillLine) -> bool:
        last = run[-1]
        seasons = [said.SEASON.findall(each.name.lower()) for each in (last, line)]
        if (last.first_day, last.days, seasons[0]) != (line.first_day, line.days, seasons[1]):
            return False
        if said.TIER.search(last.name) or said.TIER.search(line.name):
            return line.name not in (each.name for each in run)
        if said.SUPPLY.search(self.section):  # Its price changes often, and it seldom has tiers.
            return False
        step = _ROUND_TIER.get(self.unit)
        return bool(step and not line.days and last.quantity and not last.quantity % step)


def quantity_of(lines: list[BillLine]) -> Decimal:
    return sum((line.quantity or ZERO for line in lines), ZERO)


def recurring(bill: ReadBill) -> ReadBill:
    """With each percentage less its share of the lines that are charged only once."""
    lines: list[BillLine] = []
    for line in bill.lines:
        sums = list(accumulate(each.amount for each in bill.lines[: len(lines)]))
        if line.unit == "$" and line.price and line.quantity in sums:
            counted = lines[: sums.index(line.quantity) + 1]
            base = sum((each.amount for each in counted if each.unit != "once"), NO_MONEY)
            if base != line.quantity:
                line = replace(line, quantity=base, amount=to_cents(base * line.price))
        lines.append(line)
    return replace(bill, lines=tuple(lines))


def groups_of(bill: ReadBill) -> list[Group]:
    """In the bill's order."""
    periods = {said.period_in(line.name) for line in bill.lines if line.unit != "$"} - {""}
    by_time = periods != {"peak"} or any(
        line.unit == "kWh" and said.period_in(line.name) for line in bill.lines
    )
    gathered: dict[tuple[object, ...], list[BillLine]] = {}
    for number, line in enumerate(bill.lines):
        key = (line.section, said.stem(line.name).lower(), line.unit, _period(line, by_time))
        gathered.setdefault((*key, number if _stands_alone(line, bill) else -1), []).append(line)
    groups = [_group(lines, by_time) for lines in gathered.values()]
    has_subscription = any(group.subscription_part for group in groups)
    return [replace(group, is_beside_subscription=has_subscription) for group in groups]


def _period(line: BillLine, by_time: bool) -> str:
    """On a bill with no times of use, "peak demand" is only the highest."""
    is_metered = line.unit in (*ENERGY_UNITS, *DEMAND_UNITS)
    return said.period_in(line.name) if by_time and is_metered else ""


def _stands_alone(line: BillLine, bill: ReadBill) -> bool:
    """It is for the whole of a quantity, so a line of the same name is another charge."""
    if line.days or said.TIER.search(line.name) or line.unit not in (*ENERGY_UNITS, *DEMAND_UNITS):
        return False
    same = [
        other for other in bill.lines if (other.unit, other.quantity) == (line.unit, line.quantity)
    ]
    largest = max(other.quantity or ZERO for other in bill.lines if other.unit == line.unit)
    return len(same) > 1 and line.quantity == largest and not said.period_in(line.name)


def _group(lines: list[BillLine], by_time: bool) -> Group:
    first, period = lines[0], _period(lines[0], by_time)
    is_whole_name = len(lines) == 1 and not period and not said.TIER.search(first.name)
    name = said.tidy(first.name) if is_whole_name else said.stem(first.name)
    usual = (
        "Demand" if first.unit in DEMAND_UNITS else "Energy" if first.unit == "kWh" else "Charge"
    )
    return Group(name or usual, first.section, first.unit, period, tuple(lines))
