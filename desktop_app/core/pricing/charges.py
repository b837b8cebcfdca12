"""The lines that a rate's charges put on one bill."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import assert_never

from desktop_app.core import words
from desktop_app.core.amounts import ONE, ZERO, to_cents, to_quantity
from desktop_app.core.determinants.model import Determinants, Span
from desktop_app.core.determinants.reactive import kvar_per_kw
from desktop_app.core.pricing.bill import BilledDemand, Kind, Line, PriceBlock
from desktop_app.core.pricing.energy_wording import BilledEnergy
from desktop_app.core.pricing.hourly_supply import hourly_supply_line
from desktop_app.core.pricing.price_list import PricedCharge, PricedTier, PriceList
from desktop_app.core.tariff.basis import Basis, Per, PerDemand, PerOption
from desktop_app.core.tariff.price_tables import Situation, resolve
from desktop_app.core.tariff.rules import SUPPLY_SECTION, Tier
from desktop_app.core.tariff.standard_options import POWER_FACTOR

_SHARE_OF_PRICE = Decimal("0.000001")


@dataclass(slots=True)
class BillContext:
    """What one bill is priced from."""

    prices: PriceList
    determinants: Determinants
    spans: tuple[Span, ...]
    """The determinants' spans, net of exports under net metering."""
    demands: Mapping[str, BilledDemand]
    block: PriceBlock | None
    netted: bool
    days: int
    days_in_month: int
    """The days that a monthly price is spread over: the bill's own, unless it is prorated."""

    def billed_kwh(self, metered_kwh: Decimal) -> Decimal:
        deduction = self.prices.kwh_deduction
        return to_quantity(metered_kwh * (1 - deduction)) if deduction else metered_kwh

    @property
    def total_billed_kwh(self) -> Decimal:
        return self.billed_kwh(sum((kwh for span in self.spans for kwh in span.kwh.values()), ZERO))


@dataclass(slots=True)
class _Quantity:
    """What a charge is billed on over some spans."""

    quantity: Decimal
    unit: str
    kind: Kind
    said: str
    tier_share: Decimal = ONE
    """How much of each tier's size belongs to these spans."""
    price_divisor: Decimal | int = 1
    demand: BilledDemand | None = None
    energy: BilledEnergy | None = None


def charge_lines(bill: BillContext) -> list[Line]:
    """One line for each charge, period and tier, and for each price it had during the bill."""
    lines: list[Line] = []
    for priced, spans in _runs_of_one_price(bill):
        lines += _lines(bill, priced, spans)
    if bill.prices.is_hourly:
        lines.append(hourly_supply_line(bill.spans, bill.total_billed_kwh, netted=bill.netted))
    return lines


def _runs_of_one_price(bill: BillContext) -> Sequence[tuple[PricedCharge, Sequence[Span]]]:
    if len(bill.spans) == 1:
        charges = bill.prices.charges_on(bill.spans[0].first, bill.block)
        return [(priced, bill.spans) for priced in charges]
    runs: dict[str, list[tuple[PricedCharge, list[Span]]]] = {}
    for span in bill.spans:
        for priced in bill.prices.charges_on(span.first, bill.block):
            earlier = runs.setdefault(priced.name, [])
            if earlier and earlier[-1][0].tiers == priced.tiers:
                earlier[-1][1].append(span)
            else:
                earlier.append((priced, [span]))
    return [run for of_one_charge in runs.values() for run in of_one_charge]


def _lines(bill: BillContext, priced: PricedCharge, spans: Sequence[Span]) -> list[Line]:
    name, days, dates = priced.name, bill.days, ""
    if len(spans) < len(bill.spans):
        days = sum(span.days for span in spans)
        dates = f" ({words.days(spans[0].first, spans[-1].last)})"
    billed = _quantity(bill, priced, spans, days)
    if not billed.quantity and not _is_shown_at_zero(priced.basis):
        return []
    if len(priced.tiers) == 1:
        tier = priced.tiers[0]
        return [_line(bill, priced, billed, tier, name + dates)] if tier.price else []
    lines = []
    for tier, quantity, bounds in _fill_tiers(bill, priced, billed):
        if tier.price and quantity:
            said = f"{billed.said} This line is the part that is {bounds}."
            part = replace(billed, quantity=quantity, said=said)
            lines.append(_line(bill, priced, part, tier, f"{name}, {bounds}{dates}"))
    return lines


def _is_shown_at_zero(basis: Basis) -> bool:
    return basis in (Per.KWH, Per.KVARH) or isinstance(basis, PerDemand)


def _line(
    bill: BillContext, priced: PricedCharge, billed: _Quantity, tier: PricedTier, name: str
) -> Line:
    price, reason, section = tier.price, billed.said + priced.remarks, priced.charge.section
    if billed.price_divisor != 1:
        price = (price / billed.price_divisor).quantize(_SHARE_OF_PRICE)
    if priced.by_block and bill.block:
        reason += f" {bill.block.reason}"
    if tier.parts_sentence:
        reason += f" {tier.parts_sentence}"
    kind = "supply" if section == SUPPLY_SECTION else billed.kind
    quantity, unit, charge = billed.quantity, billed.unit, priced.charge.name
    amount, demand, energy = to_cents(quantity * price), billed.demand, billed.energy
    return Line(section, name, quantity, unit, price, amount, reason, kind, charge, demand, energy)


def _fill_tiers(
    bill: BillContext, priced: PricedCharge, billed: _Quantity
) -> list[tuple[PricedTier, Decimal, str]]:
    """Each tier, the quantity in it, and its bounds in words."""
    scale = billed.tier_share
    if "day" in priced.charge.tier_unit:
        scale *= bill.days
    if priced.charge.tier_demand:
        scale *= bill.demands[priced.charge.tier_demand].value
    elif "kw" in priced.charge.tier_unit and bill.determinants.peak:
        scale *= bill.determinants.peak.value
    filled, low = [], ZERO
    limits = _limits(priced.charge.tiers, scale, billed.tier_share)
    for number, tier in enumerate(priced.tiers):
        if tier.up_to is None:
            filled.append(
                (tier, max(billed.quantity - low, ZERO), f"over {words.number(low)} {billed.unit}")
            )
            continue
        high = limits[number]
        start = f"{words.number(low)} to" if number else "up to"
        quantity = max(min(billed.quantity, high) - low, ZERO)
        filled.append((tier, quantity, f"{start} {words.number(high)} {billed.unit}"))
        low = high
    return filled


def _limits(tiers: tuple[Tier, ...], scale: Decimal, kwh_scale: Decimal) -> list[Decimal]:
    """Where each tier but the last ends on this bill."""
    limits, start = [], ZERO
    for tier in tiers[:-1]:
        if tier.in_kwh:
            limits.append(start + to_quantity((tier.up_to or ZERO) * kwh_scale))
        else:
            start = to_quantity((tier.up_to or ZERO) * scale)
            limits = [*(min(limit, start) for limit in limits), start]
    return limits


def _quantity(
    bill: BillContext, priced: PricedCharge, spans: Sequence[Span], days: int
) -> _Quantity:
    match basis := priced.basis:
        case PerDemand():
            return _demand(bill, priced, bill.demands[basis.key], days)
        case Per.KWH | Per.KWH_EXPORTED:
            return _energy(bill, priced, spans, days)
        case Per.MONTH:
            return _monthly(bill, priced, days)
        case Per.DAY:
            return _Quantity(Decimal(days), "day", "fixed", f"Charged for each of {days} days.")
        case Per.KVARH:
            return _reactive(bill, priced, days)
        case Per.FIXTURE:
            return _fixtures(bill, priced, days)
        case PerOption():
            return _entered(bill, basis.key, days)
        case _:
            assert_never(basis)


def _demand(bill: BillContext, priced: PricedCharge, demand: BilledDemand, days: int) -> _Quantity:
    if priced.charge.daily:
        unit, share = f"{demand.unit}-day", Decimal(days)
        said = f" It is charged for each of {days} days."
    else:
        unit = demand.unit
        share, said = _share_of_month(bill, days)
    return _Quantity(to_quantity(demand.value * share), unit, "demand", said, share, 1, demand)


def _reactive(bill: BillContext, priced: PricedCharge, days: int) -> _Quantity:
    use, option_values = bill.determinants, bill.prices.option_values
    if use.kvarh:
        kvarh = use.kvarh.with_use(use.kwh)
        said = f"{words.number(kvarh)} kVARh of reactive energy were metered."
    else:
        factor = option_values.required_number(POWER_FACTOR.key)
        kvarh = to_quantity(use.kwh * kvar_per_kw(factor))
        said = (
            f"At an assumed power factor of {factor:f}, {words.number(use.kwh)} kWh come with "
            f"{words.number(kvarh)} kVARh of reactive energy."
        )
    if percent := resolve(priced.charge.free_percent, Situation(option_values)):
        kvarh = max(kvarh - use.kwh * percent / 100, ZERO)
        said += (
            f" Those up to {words.number(percent)}% of the {words.number(use.kwh)} kWh are free."
        )
    if days < use.days:
        said += f" This price applied to part of the bill: × {days}/{use.days} days."
    return _Quantity(to_quantity(kvarh * days / use.days), "kVARh", "other", said)


def _fixtures(bill: BillContext, priced: PricedCharge, days: int) -> _Quantity:
    share, said = _share_of_month(bill, days)
    count = bill.determinants.fixtures.get(priced.charge.name, 0)
    each = f"{count:,} in your list, each at the utility’s monthly price."
    divisor = ONE
    if priced.charge.yearly and count:
        twelfths = bill.determinants.fixture_twelfths.get(priced.charge.name, Decimal(count))
        divisor = 12 * count / twelfths
        price = words.money(priced.tiers[0].price)
        each = f"{count:,} in your list, each at a twelfth of {price} a year."
        if twelfths != count:
            each = f"{count:,} in your list, each at {price} a year over its months of service."
    return _Quantity(to_quantity(count * share), "each", "fixed", each + said, share, divisor)


def _entered(bill: BillContext, key: str, days: int) -> _Quantity:
    share, said = _share_of_month(bill, days)
    option_values = bill.prices.option_values
    option, entered = option_values.options[key], option_values.number(key) or ZERO
    said = f"{option.label}: {option_values.describe(key)}, as you entered.{said}"
    return _Quantity(to_quantity(entered * share), option.unit, "fixed", said, share)


def _share_of_month(bill: BillContext, days: int) -> tuple[Decimal, str]:
    if days == bill.days_in_month:
        return ONE, ""
    reason = (
        f"The bill covers {words.count(bill.days, 'day')}, so the rate prorates it"
        if bill.days_in_month != bill.days
        else "The price changed during the bill"
    )
    return Decimal(days) / bill.days_in_month, f" {reason}: × {days}/{bill.days_in_month} days."


def _monthly(bill: BillContext, priced: PricedCharge, days: int) -> _Quantity:
    share, said = _share_of_month(bill, days)
    if share == ONE:
        in_full = " It is charged in full on a partial bill." if bill.determinants.partial else ""
        return _Quantity(ONE, "month", "fixed", f"A fixed charge on every bill.{in_full}")
    # Billed by the day, since a fraction of a month kept to 0.001 would be off by cents.
    said = f"A fixed charge of {words.money(priced.tiers[0].price)} a month.{said}"
    return _Quantity(Decimal(days), "day", "fixed", said, price_divisor=bill.days_in_month)


def _energy(bill: BillContext, priced: PricedCharge, spans: Sequence[Span], days: int) -> _Quantity:
    exports, metered = priced.counted.exports, ZERO
    for span in spans:
        by_period = span.kwh_exported if exports else span.kwh
        for period in priced.periods or by_period:
            metered += by_period.get(period, ZERO)
    tier_share = ONE
    if len(priced.tiers) > 1:
        at_any_hour = sum(sum((s.kwh_exported if exports else s.kwh).values()) for s in spans)
        tier_share = Decimal(days) / bill.days * (metered / at_any_hour if metered else ONE)
    kind: Kind = "credit" if exports else "energy"
    first, last, part_days = spans[0].first, spans[-1].last, days if days < bill.days else 0
    energy = BilledEnergy(metered, priced.counted, first, last, part_days, bill.netted)
    return _Quantity(bill.billed_kwh(metered), "kWh", kind, "", tier_share, 1, None, energy)
