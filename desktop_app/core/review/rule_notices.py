"""What is assumed about subscriptions, reactive power and event days."""

from collections.abc import Iterator

from desktop_app.core import words
from desktop_app.core.notices import Notice
from desktop_app.core.pricing.bill import Result
from desktop_app.core.pricing.subscriptions import has_overage, used_kw
from desktop_app.core.tariff.queries import bills_kvarh, demands_in_use
from desktop_app.core.tariff.rules import Subscription
from desktop_app.core.tariff.standard_options import POWER_FACTOR


def rule_notices(result: Result) -> Iterator[Notice]:
    tariff, option_values = result.estimate.tariff, result.option_values
    periods = result.periods
    unmetered = bills_kvarh(tariff, option_values) and not all(p.kvarh for p in periods)
    for position, (key, demand) in enumerate(demands_in_use(tariff, option_values).items()):
        unmetered |= demand.unit == "kVAR" and any(key not in p.kva for p in periods)
        if demand.subscription:
            yield from _subscription(result, demand.subscription, key, position)
    if unmetered:
        yield Notice(
            "reactive_estimated",
            "warning",
            "This rate charges for reactive power, which the usage does not show, so a power "
            f"factor of {option_values.text(POWER_FACTOR.key)} is assumed. If your bill prints "
            "one, enter it in the options.",
        )
    yield from _events(result)


def _subscription(result: Result, rule: Subscription, key: str, position: int) -> Iterator[Notice]:
    tariff, option_values = result.estimate.tariff, result.option_values
    levels = [bill.demands[position].value for bill in result.bills]
    billed = words.listed([f"{words.number(kw)} kW" for kw in dict.fromkeys(levels)], "and then")
    label = option_values.options[rule.option].label
    if (entered := option_values.number(rule.option)) is None:
        message = f"A subscription of {billed} is assumed, from the highest use. Enter “{label}”."
        yield Notice("subscription_assumed", "warning", message)
    elif entered != levels[0]:
        message = (
            f"kW are subscribed in blocks, so {words.number(entered)} kW is billed as {billed}."
        )
        yield Notice("subscription_rounded", "info", message)
    used = used_kw(tariff, option_values, key, result.periods)
    over = sum(kw > level for kw, level in zip(used, levels, strict=True))
    if over and not has_overage(tariff, option_values, key):
        yield Notice(
            "subscription_exceeded",
            "warning",
            f"Use is above the subscription on {words.count(over, 'bill')}, at up to "
            f"{words.number(max(used))} kW. The rate has no overage fee, but expect the utility "
            "to raise the subscription, and with it the bills.",
        )


def _events(result: Result) -> Iterator[Notice]:
    first, last = result.bills[0].start, result.bills[-1].end
    for period in result.estimate.tariff.periods.values():
        if (events := period.events) is None:
            continue
        if dates := events.dates_in(first, last):
            message = f"{period.label} prices apply {events.describe(dates)}."
            yield Notice("event_days", "info", message)
        listed = {day.year for day in events.dates}
        if years := [str(year) for year in range(first.year, last.year + 1) if year not in listed]:
            yield Notice(
                "events_unlisted",
                "warning",
                f"The rate lists no {period.label.lower()} days in {words.listed(years, 'or')}, so "
                "none are billed then. Any that the utility calls will change the bills.",
            )
