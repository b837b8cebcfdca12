"""The notices that pricing adds to a result."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from desktop_app.core import words
from desktop_app.core.amounts import ZERO
from desktop_app.core.determinants.billing_periods import ONE_DAY, add_months
from desktop_app.core.notices import Notice
from desktop_app.core.pricing.bill import Bill, Result
from desktop_app.core.pricing.load_factor_blocks import (
    BILLS_IN_REVIEW,
    average_load_factor,
    block_position,
)
from desktop_app.core.review.coincident_peak import system_peak_notices
from desktop_app.core.review.eligibility import reasons_ineligible, unchecked_limits
from desktop_app.core.review.rule_notices import rule_notices
from desktop_app.core.tariff.model import Note, Tariff, Version
from desktop_app.core.tariff.options import Option, normalize
from desktop_app.core.tariff.queries import credits_exports, demands_in_use
from desktop_app.core.tariff.rules import OTHER_SECTION
from desktop_app.core.tariff.standard_options import LOAD_FACTOR, POWER_FACTOR
from desktop_app.core.usage.load import Load


def pricing_notices(result: Result) -> Iterator[Notice]:
    yield from _eligibility(result)
    yield from _options(result)
    if result.delivery_only and any(bill.total_of_kind("supply") for bill in result.bills):
        message = (
            "Some bills are delivery only, since the rate has no supply price for their dates."
        )
        yield Notice("delivery_only", "warning", message)
    elif result.delivery_only:
        yield Notice(
            "delivery_only",
            "warning",
            "Delivery only: this rate has no printed supply price, so the electricity itself is "
            "not in these totals. Enter your supply price to see the whole bill.",
        )
    yield from _blocks(result)
    yield from _demands(result)
    yield from rule_notices(result)
    yield from _periods(result.bills)
    yield from _exports(result)
    yield from _price_dates(result)
    for note in result.estimate.tariff.notes:
        if _affects(note, result):
            yield Notice("tariff_note", note.severity, note.text)
    has_tax = result.estimate.tariff.sales_tax(result.option_values) or any(
        (rule.is_sales_tax or rule.section == OTHER_SECTION)
        and result.option_values.holds(rule.when)
        for version in result.versions
        for rule in version.percentages
    )
    if not has_tax:
        message = "Taxes are not included. You can add sales tax and charges of your own."
        yield Notice("no_taxes", "info", message)


def _eligibility(result: Result) -> Iterator[Notice]:
    tariff, periods = result.estimate.tariff, result.periods
    if reasons := reasons_ineligible(tariff, result.option_values, periods):
        message = f"This site may not be able to take this rate. {' '.join(reasons)}"
        yield Notice("not_eligible", "warning", message)
    conditions = tariff.conditions_in_force(result.option_values)
    assumed = [c.text for c in conditions if c.assumed and c.key not in result.estimate.options]
    if assumed:
        message = f"To take this rate, confirm with the utility that {words.listed(assumed)}."
        yield Notice("conditions_assumed", "info", message)
    for limit in unchecked_limits(tariff, periods):
        message = f"This rate is for sites with {limit}, which this usage cannot show."
        yield Notice("limit_unchecked", "info", message)


def _options(result: Result) -> Iterator[Notice]:
    """Answers that are accepted, but may not do what the user meant."""
    estimate, option_values = result.estimate, result.option_values
    for key in estimate.options:
        option, value = option_values.options[key], option_values.text(key)
        if value == normalize(option, ""):
            continue
        if unmet := [
            k for k, wanted in option.when.items() if not option_values.holds({k: wanted})
        ]:
            other = option_values.options[unmet[0]].label
            message = (
                f"“{option.label}” is not used while “{other}” is "
                f"“{option_values.describe(unmet[0]) or 'blank'}”."
            )
            yield Notice("option_unused", "info", message)
        elif option.type == "number" and option.unit == "%" and value not in option.choices:
            yield from _written_as_share(option, Decimal(value))
    if (estimate.read_day or estimate.read_dates) and not isinstance(estimate.usage, Load):
        message = "The meter reads are not used, since this usage has billing dates of its own."
        yield Notice("option_unused", "info", message)


def _written_as_share(option: Option, percent: Decimal) -> Iterator[Notice]:
    if 0 < percent < 1 and percent * 100 <= option.at_most:
        meant = words.number(percent * 100)
        message = f"{option.label} is taken as {percent:f}%. If you meant {meant}%, enter {meant}."
        yield Notice("small_percentage", "warning", message)


def _blocks(result: Result) -> Iterator[Notice]:
    rule, first = result.estimate.tariff.load_factor_blocks, result.bills[0].block
    if rule is None or first is None:
        return
    later = [bill for bill in result.bills if bill.block and bill.price_block != first.name]
    full = [bill.determinants for bill in result.bills if not bill.partial][-BILLS_IN_REVIEW:]
    own = average_load_factor(full or result.periods)
    own_name = rule.names[block_position(rule, own)]
    if later and later[0].block:
        message = (
            f"Prices move from {rule.label} {first.name} to {rule.label} {later[0].price_block} "
            f"with the bill for {words.days(later[0].start, later[0].end)}. {later[0].block.reason}"
        )
        yield Notice("price_block_changes", "warning", message)
    elif own_name != first.name:
        new = result.option_values.text(LOAD_FACTOR.key) == "new"
        message = (
            f"These are {rule.label} {first.name} prices{', for a new account' if new else ''}. "
            "Each year the utility reviews how steadily a site draws power. This one’s load factor "
            f"of {words.percent(own)} would move it to {rule.label} {own_name}, and the bills "
            "would change."
        )
        yield Notice("price_block_will_change", "warning", message)
    yield Notice("price_block", "info", first.reason)


def _demands(result: Result) -> Iterator[Notice]:
    tariff, option_values = result.estimate.tariff, result.option_values
    for key, demand in demands_in_use(tariff, option_values).items():
        in_kva = demand.uses_kva and demand.unit != "kVAR"
        if in_kva and any(key not in bill.determinants.kva for bill in result.bills):
            yield Notice(
                "kva_estimated",
                "info",
                "The usage has no kVA readings, so kVA is taken as kW ÷ a power factor of "
                f"{option_values.text(POWER_FACTOR.key)}.",
            )
        if demand.ratchet and not option_values.items(demand.ratchet.history_option):
            yield Notice(
                "ratchet_history",
                "info",
                f"This rate looks back at the demands of {demand.ratchet.bills} earlier bills. "
                "None from before this usage are counted, so the first bills could be higher.",
            )
        if demand.coincident_option:
            yield from system_peak_notices(result, key)


def _periods(bills: tuple[Bill, ...]) -> Iterator[Notice]:
    if not any(bill.determinants.is_full_month for bill in bills):
        days = words.count(sum(bill.determinants.days for bill in bills), "day")
        message = f"The usage covers {days} and no full billing month, so a real bill will differ."
        yield Notice("short_usage", "warning", message)
    if partial := [words.days(bill.start, bill.end) for bill in bills if bill.partial]:
        yield Notice(
            "partial_bills",
            "info",
            "Bills that the usage covers only in part are left out of monthly averages and "
            f"load-factor reviews: {'; '.join(partial)}.",
        )


def _exports(result: Result) -> Iterator[Notice]:
    tariff, option_values = result.estimate.tariff, result.option_values
    exported = sum((bill.determinants.kwh_exported for bill in result.bills), ZERO)
    if not exported or credits_exports(tariff, option_values):
        return
    remedy = (
        "Choose a kind of net metering in the options to credit them."
        if tariff.net_metering
        else "This rate has no net-metering rule, so only imports are billed."
    )
    message = f"{words.number(exported, 1)} kWh sent to the grid earn no credit. {remedy}"
    yield Notice("exports_not_credited", "warning", message)


def published_through(tariff: Tariff, version: Version) -> date:
    """The book's own end date, or else the next version or a year on, whichever is first."""
    a_year_on = add_months(version.effective, 12, version.effective.day)
    later = [v.effective for v in tariff.versions if v.effective > version.effective]
    return version.through or min([a_year_on, *later]) - ONE_DAY


def _price_dates(result: Result) -> Iterator[Notice]:
    tariff, held = result.estimate.tariff, result.estimate.prices_on
    whose = ", in your own rate" if tariff.is_users else ""
    throughout = ", held throughout" if held else ""
    yield Notice(
        "price_dates", "info", f"Prices are those of {result.price_dates}{whose}{throughout}."
    )
    last_days = {v.effective: published_through(tariff, v) for v in result.versions}
    outside = 0
    for bill in result.bills:
        for span in bill.determinants.spans:
            effective = tariff.version_on(held or span.first).effective
            if span.first < effective or span.last > last_days[effective]:
                outside += 1
                break
    if not all(version.is_dated for version in result.versions):
        message = "These prices have no date. Check them against a recent bill."
        yield Notice("prices_out_of_date", "warning", message)
    elif outside:
        which = "The usage lies" if outside == len(result.bills) else "Some of the usage lies"
        yield Notice(
            "prices_out_of_date",
            "warning",
            f"{which} outside the dates these prices were published for (they took effect "
            f"{result.price_dates}). Check them against a recent bill.",
        )


def _affects(note: Note, result: Result) -> bool:
    if note.details_only or not result.option_values.holds(note.when):
        return False
    held = result.estimate.prices_on
    return any(
        (not note.blocks or bill.price_block in note.blocks)
        and (not note.months or span.first.month in note.months)
        and _falls_outside(span.first, span.last, note.outside)
        and _falls_outside(held or span.first, held or span.last, note.prices_outside)
        for bill in result.bills
        for span in bill.determinants.spans
    )


def _falls_outside(first: date, last: date, bounds: tuple[date, date] | None) -> bool:
    return bounds is None or first < bounds[0] or last > bounds[1]
