"""The calculation: measure the usage, then price it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from desktop_app.core import words
from desktop_app.core.adjustments import Minimums, discount_lines, users_lines
from desktop_app.core.amounts import NO_MONEY
from desktop_app.core.assumptions import pricing_notices
from desktop_app.core.bill import Bill, Line, PriceBlock, Result, priced_line, total_of
from desktop_app.core.blocks import price_blocks
from desktop_app.core.charges import BillBasis, charge_lines
from desktop_app.core.demand import DemandMeter
from desktop_app.core.errors import InputError
from desktop_app.core.estimate import Estimate
from desktop_app.core.lighting import measure_lighting
from desktop_app.core.measure import measure_load
from desktop_app.core.net_metering import balance_lines, credit_lines, netted_spans
from desktop_app.core.notices import Notice, warnings_first
from desktop_app.core.options import Settings
from desktop_app.core.paper import measure_paper_bills
from desktop_app.core.price_list import PriceList, makeup
from desktop_app.core.prices import Situation, resolve, resolve_parts
from desktop_app.core.quantities import Measured, PeriodUsage
from desktop_app.core.rules import SUPPLY_SECTION
from desktop_app.core.standard_options import LOAD_FACTOR
from desktop_app.core.tariff import Tariff
from desktop_app.core.usage import Lighting, PaperBills


class NeedsLightsError(InputError):
    """The rate prices fixtures, and the usage is not a list of them."""


def calculate(estimate: Estimate) -> Result:
    """Itemized bills for an estimate. Raises `InputError` if it cannot be priced."""
    settings = estimate.tariff.settings(estimate.options)
    return price(estimate, measure(estimate, settings), settings)


def measure(estimate: Estimate, settings: Settings) -> Measured:
    usage, tariff = estimate.usage, estimate.tariff
    if isinstance(usage, Lighting):
        return measure_lighting(tariff, usage)
    if any(fixture.price for fixture in tariff.fixtures()):
        raise NeedsLightsError(
            f"{tariff.name} is priced by the fixture, not by a meter. "
            "Give a list of lights and their counts."
        )
    if isinstance(usage, PaperBills):
        return measure_paper_bills(tariff, usage, settings)
    return measure_load(estimate, usage, settings)


def price(estimate: Estimate, measured: Measured, settings: Settings) -> Result:
    """Price usage that was measured for the same rate and options."""
    tariff, prices = estimate.tariff, PriceList(estimate, settings)
    bills, left_over = _bills(prices, measured.periods)
    in_force = (prices.version_on(span.first) for p in measured.periods for span in p.spans)
    versions = tuple({version.effective: version for version in in_force}.values())
    has_supply = tariff.includes_supply or all(
        any(charge.section == SUPPLY_SECTION for charge in prices.charges_of(version))
        for version in versions
    )
    one_time = tuple(_one_time_costs(tariff, settings))
    result = Result(
        estimate, settings, bills, (), not has_supply, versions, one_time, measured.load
    )
    notices = (*measured.notices, *estimate.usage.notices, *pricing_notices(result), *left_over)
    return replace(result, notices=warnings_first(notices))


def _bills(
    prices: PriceList, periods: Sequence[PeriodUsage]
) -> tuple[tuple[Bill, ...], list[Notice]]:
    """The bills in order, and notices of what is still unsettled after the last."""
    tariff, settings = prices.tariff, prices.settings
    blocks: Sequence[PriceBlock | None] = [None] * len(periods)
    if tariff.load_factor_blocks:
        blocks = price_blocks(tariff.load_factor_blocks, periods, settings.text(LOAD_FACTOR.key))
    netting = next((rule for rule in tariff.net_metering if settings.holds(rule.when)), None)
    meter, minimums, balance = DemandMeter(tariff, settings), Minimums(), NO_MONEY
    deduction = tariff.deduction(settings, "kwh")
    bills = []
    for usage, block in zip(periods, blocks, strict=True):
        netted = bool(netting and usage.kwh_exported)
        spans = netted_spans(usage.spans) if netted else usage.spans
        demands = meter.next_bill(usage)
        month_days = tariff.proration.days_in_month(usage.days) if tariff.proration else usage.days
        basis = BillBasis(prices, usage, spans, demands, block, deduction, netted, month_days)
        lines = charge_lines(basis)
        lines += minimums.lines(basis, lines)
        lines += discount_lines(basis, lines, periods[0].start)
        if netting:
            lines += credit_lines(basis, netting)
        lines += users_lines(basis, lines)
        if netting:
            settling, balance = balance_lines(total_of(lines), balance)
            lines += settling
        ordered = _by_section(lines, tariff)
        bills.append(Bill(usage, ordered, total_of(lines), tuple(demands.values()), block))
    left_over = [
        Notice(
            "yearly_minimum",
            "info",
            f"{name} is settled after each 12 months, so it is not applied to the last part year.",
        )
        for name in minimums.unsettled
    ]
    if balance:
        message = f"{words.money(balance)} of net metering credit is left after the last bill."
        left_over.append(Notice("credit_balance", "warning", message))
    return tuple(bills), left_over


def _by_section(lines: list[Line], tariff: Tariff) -> tuple[Line, ...]:
    grouped: dict[str, list[Line]] = {section: [] for section in tariff.sections}
    for line in lines:
        grouped.setdefault(line.section, []).append(line)
    return tuple(chain.from_iterable(grouped.values()))


def _one_time_costs(tariff: Tariff, settings: Settings) -> Iterator[Line]:
    situation = Situation(settings)
    for cost in tariff.one_time_costs:
        if cost.price is None or not settings.holds(cost.when):
            continue
        if quantity := settings.number(cost.on):
            said = (
                f"Paid once, apart from the bills. {makeup(resolve_parts(cost.price, situation))}"
            )
            unit, each = settings.options[cost.on].unit, resolve(cost.price, situation)
            yield priced_line("One-time", cost.name, quantity, unit, each, said.rstrip(), "other")
