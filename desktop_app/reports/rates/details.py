"""All that there is to know about a rate, alike in the window and in a terminal."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from desktop_app.catalog.editing.price_cells import Cell, CellKey, cells
from desktop_app.catalog.library import CATEGORY_NAMES
from desktop_app.catalog.naming import months_in_words
from desktop_app.core import words
from desktop_app.core.pricing.load_factor_blocks import block_range
from desktop_app.core.pricing.price_list import describe_parts
from desktop_app.core.review.eligibility import describe_limit
from desktop_app.core.schema import When
from desktop_app.core.tariff.bill_rules import Percentage
from desktop_app.core.tariff.model import Tariff, Version
from desktop_app.core.tariff.options import Option, OptionValues
from desktop_app.core.tariff.price_tables import Price, walk
from desktop_app.core.tariff.queries import has_supply_by_default
from desktop_app.core.tariff.rules import (
    Charge,
    Demand,
    Discount,
    Minimum,
    NetMetering,
    Subscription,
)
from desktop_app.core.tariff.time_of_use import holidays_count_as

NOT_PRINTED = "you enter"
NOT_STATED = "The rate does not say."
DELIVERY_ONLY = "These prices are for delivery only. Supply, the electricity itself, is extra."


class PriceRow(NamedTuple):
    section: str
    name: str
    unit: str
    figures: tuple[str, ...]
    """One for each load-factor block, or just one if the rate has none."""
    remark: str
    """When it applies, and what it is the sum of."""


class Topic(NamedTuple):
    title: str
    points: list[str]


def price_rows(tariff: Tariff, version: Version) -> list[PriceRow]:
    option_values = tariff.option_values({})
    columns = range(len(block_names(tariff)) or 1)
    by_row: dict[CellKey, list[Cell]] = {}
    for cell in cells(tariff, version):
        others = tuple(choice for choice in cell.key.choices if choice.table != "by_block")
        by_row.setdefault(cell.key._replace(choices=others), []).append(cell)

    def figure(row: list[Cell], block: int) -> str:
        return next((figure_text(c, option_values) for c in row if c.block in (None, block)), "")

    return [
        PriceRow(
            row[0].rule.section,
            row[0].label,
            row[0].unit,
            tuple(figure(row, block) for block in columns),
            cell_remark(tariff, row[0], option_values),
        )
        for row in by_row.values()
    ]


def figure_text(cell: Cell, option_values: OptionValues) -> str:
    return NOT_PRINTED if (dollars := cell.dollars(option_values)) is None else cell.figure(dollars)


def cell_remark(tariff: Tariff, cell: Cell, option_values: OptionValues) -> str:
    rule, said = cell.rule, []
    if isinstance(rule, Minimum):
        said.append(f"The least that {_lines(rule.of)} can come to.")
    if rule.when:
        said.append(f"Only with {_when(rule.when, option_values)}.")
    if isinstance(rule, Charge) and rule.free_percent:
        said.append(f"kVARh up to {_share(rule.free_percent)} of the bill’s kWh are free.")
    if isinstance(rule, Charge) and rule.kwh_each:
        said.append(f"Uses {words.number(rule.kwh_each)} kWh a month.")
    if len(parts := cell.parts(option_values) or []) > 1:
        block = "" if cell.block is None else f" That is for {block_names(tariff)[cell.block]}."
        said.append(describe_parts(parts) + block)
    return " ".join(said)


def block_names(tariff: Tariff) -> list[str]:
    """Block 1, Block 2 and so on; none if prices do not depend on load factor."""
    rule = tariff.load_factor_blocks
    return [f"{rule.label.capitalize()} {name}" for name in rule.names] if rule else []


def version_title(version: Version) -> str:
    until = f", published through {words.day(version.through)}" if version.through else ""
    return f"Prices of {words.day(version.effective)}{until}"


def subtitle(tariff: Tariff) -> str:
    return f"{tariff.utility_name} · {CATEGORY_NAMES[tariff.category]}"


def later_hours(tariff: Tariff) -> list[str]:
    return [
        f"Every period runs an hour later from {w.first.describe()} through {w.last.describe()}."
        for w in tariff.shifted_weeks
    ]


def hours_topics(tariff: Tariff) -> list[Topic]:
    """When prices change with the clock, and how demand is measured."""
    hours = [
        f"{period.label}: {period.events.describe(sorted(period.events.dates))}, in place of the "
        "usual period."
        if period.events
        else f"{period.label}: {words.listed([window.describe() for window in period.hours])}."
        for period in tariff.periods.values()
    ] or ["Energy costs the same at every hour."]
    hours += later_hours(tariff)
    holidays = ["None: holidays are billed like any other day."]
    if tariff.holidays:
        windows = [w for period in tariff.periods.values() for w in period.hours]
        windows += [w for demand in tariff.demands.values() for w in demand.hours]
        holidays = [
            f"Billed like {holidays_count_as(windows)}: {words.listed(tariff.holidays)}.",
            "One on a Saturday is kept on Friday, and one on a Sunday on Monday.",
        ]
    elif not (tariff.periods or any(demand.hours for demand in tariff.demands.values())):
        holidays = []
    option_values = tariff.option_values({})
    demands = dict.fromkeys(
        _demand(tariff, each, option_values) for each in tariff.demands.values()
    )
    topics = [
        Topic("Hours", [*hours, f"Times are local, in the {tariff.timezone} time zone."]),
        Topic("Holidays", holidays),
        Topic("Demand", list(demands)),
    ]
    return [topic for topic in topics if topic.points]


def terms_topics(tariff: Tariff) -> list[Topic]:
    """Who may take the rate, its other rules, our notes on it, and where it came from."""
    availability = tariff.availability
    who = [availability.summary] if availability.summary else []
    who += ["It is closed to new customers."] if availability.closed else []
    who += [f"It is for sites with {describe_limit(limit)}." for limit in availability.limits]
    sources = [f"{version_title(each)}: {each.source}" for each in reversed(tariff.versions)]
    sources += [f"Copied from the rate {tariff.based_on}."] if tariff.based_on else []
    conditions = [f"It requires that {c.text}." for c in availability.conditions]
    conditions += [
        f"The choice “{option.label}: {option.choices.get(value, value)}” requires that {c.text}."
        for option in tariff.options
        for value in option.values
        for c in option.conditions_of(value)
    ]
    topics = [
        Topic("Who may take it", who or [NOT_STATED]),
        Topic("Conditions", conditions),
        Topic("Load factor", _blocks(tariff)),
        Topic("Notes", [note.text for note in tariff.notes]),
        Topic("Other rules", list(_other_rules(tariff, tariff.option_values({})))),
        Topic("Source", sources),
    ]
    return [topic for topic in topics if topic.points]


def option_values(option: Option) -> str:
    """What may be given for it."""
    kinds = {
        "yes_no": "true or false",
        "numbers": "numbers, with commas",
        "hours": "dates and hours",
        "hourly_prices": "a file, given with --supply-prices",
    }
    number = [f"a number ({option.unit})" if option.unit else "a number"]
    values = [*option.choices, *(number if option.type == "number" else ())]
    default = f"; default {option.default}" if option.default else ""
    return (kinds.get(option.type) or words.listed(values, "or")) + default


def _lines(names: tuple[str, ...]) -> str:
    return f"the {words.listed(names)} lines" if names else "the bill"


def _when(when: When, option_values: OptionValues) -> str:
    tests = []
    for key, wanted in when.items():
        option = option_values.options[key]
        labels = {"true": "yes", "false": "no", "given": "filled in"} | option.choices
        tests.append(f"“{option.label}”: {words.listed([labels.get(v, v) for v in wanted], 'or')}")
    return words.listed(tests)


def _figures(price: Price) -> list[Decimal]:
    return list(dict.fromkeys(inner for _, inner in walk(price) if isinstance(inner, Decimal)))


def _share(percent: Price) -> str:
    return f"{words.number(percent)}%" if isinstance(percent, Decimal) else "a share you enter"


def _subscription(rule: Subscription) -> str:
    said = f"the kW you subscribe to, in blocks of {words.number(rule.block_kw)} kW"
    if rule.larger_block_kw:
        larger, above = words.number(rule.larger_block_kw), words.number(rule.larger_above_kw)
        said += f", or of {larger} kW above {above} kW"
    return said


def _demand(tariff: Tariff, demand: Demand, option_values: OptionValues) -> str:
    hours = [f"in {tariff.periods[key].label.lower()} hours" for key in demand.periods]
    hours += [window.describe() for window in demand.hours]
    when = words.listed(hours, "or") or "at any hour"
    said = [f"the highest {demand.minutes}-minute {demand.unit} {when}"]
    if demand.coincident_option:
        said = [f"the {demand.unit} in the hour of the utility’s monthly peak, likely {when}"]
    if demand.subscription:
        said = [_subscription(demand.subscription)]
    if demand.free_percent:
        said.append(f"less {_share(demand.free_percent)} of the highest kW")
    if share := demand.kva_share:
        percent, above = words.number(share.percent), words.number(share.above_kw)
        said.append(f"above {above} kW, at least {percent}% of the highest kVA")
    if ratchet := demand.ratchet:
        percent = words.listed(
            [f"{words.number(p)}%" for p in _figures(ratchet.percent) if p], "or"
        )
        months = f" that end in {months_in_words(ratchet.months)}" if ratchet.months else ""
        bills = words.count(ratchet.bills, "earlier bill")
        said.append(f"at least {percent or '0%'} of the highest in the {bills}{months} (a ratchet)")
    if demand.less:
        said.append(f"less the {tariff.demands[demand.less].label.lower()}")
    if demand.floor:
        said.append(f"at least {words.number(demand.floor)} {demand.unit}")
    if demand.floor_option:
        said.append(f"at least your {option_values.options[demand.floor_option].label.lower()}")
    if demand.step:
        way = "up" if demand.step_up else "down"
        said.append(f"rounded {way} to {words.number(demand.step)} {demand.unit}")
    return f"{demand.label}: {'; '.join(said)}."


def _blocks(tariff: Tariff) -> list[str]:
    if (rule := tariff.load_factor_blocks) is None:
        return []
    ranges = (f"{name}, {block_range(rule, n)}" for n, name in enumerate(block_names(tariff)))
    return [
        f"Each {words.MONTH_NAMES[rule.review_month - 1]} 1, the average load factor of the 12 "
        f"bills before sets the prices. A new account starts in {rule.label} {rule.names[0]}.",
        f"{'; '.join(ranges)}.",
    ]


def _other_rules(tariff: Tariff, option_values: OptionValues) -> Iterator[str]:
    latest = tariff.versions[-1]
    if not has_supply_by_default(tariff, latest):
        yield DELIVERY_ONLY
    for minimum in latest.minimums:
        if minimum.equals:
            yield f"{minimum.name}: {_lines(minimum.of)} cannot be less than the {minimum.equals}."
    for cap in latest.caps:
        cents = words.listed([f"{words.number(p * 100)}¢" for p in _figures(cap.price)], "or")
        yield (
            f"{cap.name}: {_lines(cap.of)} cannot be more than {cents or 'a price you enter'} for "
            f"each kWh{_only_with(cap.when, option_values)}."
        )
    yield from (_percentage(each, option_values) for each in latest.percentages)
    if rule := tariff.proration:
        yield (
            f"On a bill of under {rule.shortest_days} or over {rule.longest_days} days, monthly "
            f"and demand charges are scaled by its days ÷ {rule.standard_days}."
        )
    if deduction := tariff.metering_deduction:
        what = words.listed(["kWh" if each == "kwh" else each for each in deduction.applies_to])
        percent = words.number(deduction.percent)
        yield f"{percent}% is taken off {what}{_only_with(deduction.when, option_values)}."
    yield from (_discount(discount, option_values) for discount in tariff.discounts)
    yield from (_netting(netting, option_values) for netting in tariff.net_metering)
    for cost in tariff.one_time_costs:
        for cell in cells(tariff, latest.model_copy(update={"charges": (cost,), "minimums": ()})):
            yield f"{cell.label}, paid once: {figure_text(cell, option_values)} {cell.unit}."


def _only_with(when: When, option_values: OptionValues) -> str:
    return f", with {_when(when, option_values)}" if when else ""


def _percentage(rule: Percentage, option_values: OptionValues) -> str:
    exempt = f" above its first {words.money(rule.exempt)}" if rule.exempt else ""
    months = f", in {months_in_words(rule.months)}" if rule.months else ""
    return (
        f"{rule.name}: {abs(rule.percent).normalize():f}% {'off' if rule.percent < 0 else 'of'} "
        f"{_lines(rule.of)}{exempt}{months}{_only_with(rule.when, option_values)}."
    )


def _discount(rule: Discount, option_values: OptionValues) -> str:
    percents = rule.percent_by_year if rule.percent is None else (rule.percent,)
    amount = words.listed([f"{words.number(percent)}%" for percent in percents], "and then")
    yearly = ", a year each," if rule.percent_by_year else ""
    condition = _only_with(rule.when, option_values)
    return f"{rule.name}: {amount}{yearly} off {_lines(rule.of)}{condition}."


def _netting(rule: NetMetering, option_values: OptionValues) -> str:
    prices = [f"the price of {words.listed(rule.at_prices_of)}"] if rule.at_prices_of else []
    if rule.price is not None:
        own = words.listed([words.unit_price(each) for each in _figures(rule.price)], "or")
        prices.append(own or "a price you enter")
    return (
        f"{rule.name}: {words.number(rule.percent)}% of excess exports, at "
        f"{' plus '.join(prices)}{_only_with(rule.when, option_values)}."
    )
