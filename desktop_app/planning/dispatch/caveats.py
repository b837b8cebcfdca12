"""What the user should know about a schedule, including the rules that its search simplifies."""

from collections.abc import Iterator

import numpy as np

from desktop_app.core import words
from desktop_app.core.notices import Notice
from desktop_app.core.tariff.basis import Per
from desktop_app.core.tariff.queries import charges_in_use, credits_exports
from desktop_app.planning.dispatch.billing_year import BLOCK_MARGIN, BillingYear
from desktop_app.planning.dispatch.costs import costs_in_block
from desktop_app.planning.dispatch.flows import Needs
from desktop_app.planning.years import Years

NOTICEABLE_KWH = 0.05
_LONG_WAIT_HOURS = 2
KNOWN_LOAD = Notice(
    "known_load",
    "info",
    "The best case knows the whole load in advance, which no real controller does.",
)
NO_GAIN = Notice(
    "no_effect",
    "info",
    "No way was found to lower the bill with this, so the load is left as it is.",
)


def tuned_notice(year: BillingYear) -> Notice:
    said = "The controller acts only on what has already happened, and its limits "
    if len(year.bills) < len(year.sources):
        said += (
            f"were chosen on only {words.count(len(year.bills), 'bill')}. A whole year will have "
            "other peaks, and will probably save less."
        )
    else:
        span = "through each season" if year.seasons.any() else "all year"
        said += (
            f"stay the same {span}. They were chosen on this usage, so another year’s saving "
            "will differ, and is more likely to be lower."
        )
    return Notice("tuned_on_usage", "info", said)


def is_cut_short(needs: Needs) -> bool:
    """Whether the readings stop while charging with a long wait is under way."""
    is_long = needs.wait * needs.hours >= _LONG_WAIT_HOURS
    return is_long and bool(needs.charging[needs.near_edge].any())


def caveats(year: BillingYear, needs: Needs, after: Years, unserved_kwh: float) -> Iterator[Notice]:
    if unserved_kwh > NOTICEABLE_KWH:
        yield Notice(
            "unserved",
            "warning",
            f"The cap leaves {words.number(unserved_kwh, 1)} kWh of charging unserved. Not buying "
            "them is part of the fall in the bill.",
        )
    if needs.measures.wait_hours and not needs.wait:
        yield Notice(
            "wait_too_short",
            "warning",
            f"The readings are {needs.load.interval_minutes} minutes long, so a shorter wait "
            "cannot show a saving. Use finer readings, or allow a longer wait.",
        )
    if is_cut_short(needs):
        yield Notice(
            "edge_of_readings",
            "info",
            "Where the readings end or have a long gap, charging that could have waited is served "
            "before they stop. That can raise a bill’s peak, so the true saving may be larger.",
        )
    yield from _near_block_limit(year, after)
    if len(year.load.kwh) < len(year.usage.kwh):
        dates = words.days(year.bills[0].start, year.bills[-1].end)
        message = f"The schedule covers {dates}, the bills that the yearly figures come from."
        yield Notice("part_scheduled", "info", message)
    if simplified := list(dict.fromkeys([*_energy_rules(year, after), *_demand_rules(year)])):
        yield Notice(
            "rules_simplified",
            "info",
            f"The search for a schedule simplifies {words.listed(simplified)}. The bills apply "
            "every rule in full, but a slightly better schedule may exist.",
        )


def _near_block_limit(year: BillingYear, after: Years) -> Iterator[Notice]:
    rule, block = year.base.estimate.tariff.load_factor_blocks, after.settled.block
    if not (rule and block and block.load_factor) or after == year.years:
        return
    for limit in rule.limits_percent:
        if abs(block.load_factor * 100 / limit - 1) < BLOCK_MARGIN:
            yield Notice(
                "near_block_limit",
                "warning",
                f"This saving counts on a load factor of {words.percent(block.load_factor, 2)}, "
                f"close to the {words.number(limit)}% limit of {rule.label} {block.name}. A year "
                "with other peaks could cross it, which could undo the saving.",
            )


def _energy_rules(year: BillingYear, after: Years) -> Iterator[str]:
    tariff, option_values = year.base.estimate.tariff, year.base.option_values
    for charge in charges_in_use(tariff, option_values):
        if charge.tiers and tariff.basis_of(charge) in (Per.KWH, Per.KWH_EXPORTED):
            yield f"the tiers of “{charge.name}” (by staying in the tier that each bill reaches)"
    minimums = {rule.name for version in tariff.versions for rule in version.minimums}
    for bill in (*year.years.settled.bills, *after.settled.bills):
        yield from (f"the “{line.charge}”" for line in bill.lines if line.charge in minimums)
    for cap in (cap for version in tariff.versions for cap in version.caps):
        if option_values.holds(cap.when):
            yield f"the “{cap.name}” (by holding its present effect on a kWh)"
    if year.supply_swings.any():
        yield "hourly supply prices (the best case follows them, and the controller does not)"
    for rule in tariff.discounts:
        if rule.above_baseline and option_values.holds(rule.when):
            yield f"the baseline of the “{rule.name}”"
    if year.use_now.exported_kwh.any() and credits_exports(tariff, option_values):
        yield "the credit for exports (by holding its present worth)"
    if (costs_in_block(year, year.block_now).per_interval() < 0).any():
        yield "prices below zero"


def _demand_rules(year: BillingYear) -> Iterator[str]:
    costs, usage = costs_in_block(year, year.block_now), year.usage
    for number, (gauge, cost) in enumerate(zip(year.gauges, costs.demands, strict=True)):
        demand = gauge.demand
        if demand.step:
            way = "up" if demand.step_up else "down"
            yield f"the rounding of demand {way} to {words.number(demand.step)} {demand.unit}"
        if demand.subscription:
            yield f"the blocks in which “{demand.label}” is bought"
        if demand.unit == "kVAR":
            yield f"“{demand.label}” (by leaving metered kVAR as they are)"
        elif demand.uses_kva and (usage.kvah is not None or usage.kvarh is not None):
            yield "kVA (by holding each bill’s power factor at its peak)"
        elif demand.kva_share and demand.kva_share.above_kw and (cost.scale > 1.001).any():
            yield f"the kVA rule that begins at {words.number(demand.kva_share.above_kw)} kW"
        if not np.allclose(cost.rising_prices(), cost.tier_prices, atol=0.01):
            yield f"the price of “{demand.label}”, which falls as it grows"
        if cost.less is not None and (costs.per_kw(number) > costs.per_kw(cost.less) + 0.01).any():
            yield f"“{demand.label}”, which costs more than the demand it is in excess of"
    for demand in year.finer_demands:
        yield f"the {demand.minutes}-minute average of “{demand.label}”"
