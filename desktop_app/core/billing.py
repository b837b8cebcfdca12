"""The calculation: measure the usage, then price it."""

from collections.abc import Iterator
from dataclasses import replace

from desktop_app.core.determinants.from_lighting import measure_lighting
from desktop_app.core.determinants.from_load import measure_load
from desktop_app.core.determinants.from_paper_bills import measure_paper_bills
from desktop_app.core.determinants.model import Measured
from desktop_app.core.errors import InputError
from desktop_app.core.estimate import Estimate
from desktop_app.core.notices import warnings_first
from desktop_app.core.pricing.bill import Line, Result, priced_line
from desktop_app.core.pricing.price_list import PriceList, describe_parts
from desktop_app.core.pricing.sequence import priced_bills
from desktop_app.core.review.result_notices import pricing_notices
from desktop_app.core.tariff.model import Tariff
from desktop_app.core.tariff.options import OptionValues
from desktop_app.core.tariff.price_tables import Situation, resolve, resolve_parts
from desktop_app.core.tariff.rules import SUPPLY_SECTION
from desktop_app.core.usage.kinds import Lighting, PaperBills


class NeedsLightsError(InputError):
    """The rate prices fixtures, and the usage is not a list of them."""


def calculate(estimate: Estimate) -> Result:
    """Itemized bills for an estimate. Raises `InputError` if it cannot be priced."""
    option_values = estimate.tariff.option_values(estimate.options)
    return price(estimate, measure(estimate, option_values), option_values)


def measure(estimate: Estimate, option_values: OptionValues) -> Measured:
    usage, tariff = estimate.usage, estimate.tariff
    if isinstance(usage, Lighting):
        return measure_lighting(tariff, usage, option_values)
    if tariff.prices_fixtures:
        raise NeedsLightsError(
            f"{tariff.name} is priced by the fixture, not by a meter. "
            "Give a list of lights and their counts."
        )
    if isinstance(usage, PaperBills):
        return measure_paper_bills(tariff, usage, option_values)
    return measure_load(estimate, usage, option_values)


def price(estimate: Estimate, measured: Measured, option_values: OptionValues) -> Result:
    """Price usage that was measured for the same rate and options."""
    tariff, prices = estimate.tariff, PriceList(estimate, option_values)
    bills, left_over = priced_bills(prices, measured.periods)
    in_force = (prices.version_on(span.first) for p in measured.periods for span in p.spans)
    versions = tuple({version.effective: version for version in in_force}.values())
    has_supply = (
        tariff.includes_supply
        or prices.is_hourly
        or all(
            any(charge.section == SUPPLY_SECTION for charge in prices.charges_of(version))
            for version in versions
        )
    )
    one_time = tuple(one_time_costs(tariff, option_values))
    result = Result(
        estimate, option_values, bills, (), not has_supply, versions, one_time, measured.load
    )
    usage = measured.load or estimate.usage  # On the rate's clock, its notices may differ.
    notices = (*measured.notices, *usage.notices, *pricing_notices(result), *left_over)
    return replace(result, notices=warnings_first(notices))


def one_time_costs(tariff: Tariff, option_values: OptionValues) -> Iterator[Line]:
    situation = Situation(option_values)
    for cost in tariff.one_time_costs:
        if cost.price is None or not option_values.holds(cost.when):
            continue
        if quantity := option_values.number(cost.on):
            parts = describe_parts(resolve_parts(cost.price, situation))
            said = f"Paid once, apart from the bills. {parts}"
            unit, each = option_values.options[cost.on].unit, resolve(cost.price, situation)
            yield priced_line(
                section="One-time",
                name=cost.name,
                quantity=quantity,
                unit=unit,
                price=each,
                reason=said.rstrip(),
                kind="other",
            )
