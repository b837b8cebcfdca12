"""A rate made of a bill's lines, and of answers to what a bill cannot tell."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from desktop_app.bill_reader import vocabulary as said
from desktop_app.bill_reader.model import KWH_SENT, ReadBill
from desktop_app.catalog.from_bill import items as billed
from desktop_app.catalog.from_bill import rules
from desktop_app.catalog.from_bill.groups import DEMAND_UNITS
from desktop_app.catalog.from_bill.hours import OTHER_HOURS, periods_from
from desktop_app.catalog.from_bill.items import Item
from desktop_app.catalog.from_bill.outcome import USAGE_NAME, Change, Outcome, with_assumptions
from desktop_app.catalog.from_bill.shares import percentages_of
from desktop_app.catalog.from_bill.update import Comparison, with_bills, with_percentages
from desktop_app.catalog.from_bill.usage import basis_of, days_of, in_date_order, paper_bill, use_on
from desktop_app.catalog.library import Catalog
from desktop_app.catalog.naming import slug
from desktop_app.core import words
from desktop_app.core.amounts import ZERO
from desktop_app.core.clock import check_timezone
from desktop_app.core.errors import InputError
from desktop_app.core.tariff.model import FORMAT_VERSION, Note, Tariff, Version
from desktop_app.core.tariff.rules import SUPPLY_SECTION, Charge, Demand, NetMetering
from desktop_app.core.usage.kinds import PaperBills


@dataclass(frozen=True)
class Questions:
    """What a new rate needs besides its name, its utility and a time zone."""

    periods: tuple[str, ...]
    """Those whose hours are needed."""
    open_tiers: tuple[str, ...]
    """The charges whose highest tier on the bill may not be the rate's highest."""
    seems_to_include_supply: bool | None
    """None where the bill has supply lines, so there is nothing to ask."""
    printed_hours: Mapping[str, str] = field(default_factory=dict)
    """By period. They answer for any that is left blank."""


@dataclass(frozen=True)
class Answers:
    name: str
    utility_name: str
    timezone: str
    hours: Mapping[str, str] = field(default_factory=dict)
    """By period, as typed."""
    next_tiers: Mapping[str, tuple[Decimal, Decimal]] = field(default_factory=dict)
    """By charge: where its highest tier on the bill ends, and the price above that."""
    includes_supply: bool | None = None


def questions_about(bills: Sequence[ReadBill]) -> Questions:
    periods = {key for bill in bills for key in use_on(bill).periods}
    items = billed.items_of(in_date_order(bills)[0])
    delivers = any(said.DELIVERY.search(f"{item.section} {item.name}") for item in items)
    bundles = any(said.names_energy_itself(item.name) for item in items if item.unit == "kWh")
    asked = tuple(key for key in reversed(said.PERIOD_LABELS) if key in periods - {OTHER_HOURS})
    return Questions(
        asked,
        tuple(item.name for item in items if item.may_have_higher_tier),
        None if any(item.section == SUPPLY_SECTION for item in items) else bundles or not delivers,
        {key: bill.hours[key] for bill in bills for key in asked if key in bill.hours},
    )


def new_rate(bills: Sequence[ReadBill], answers: Answers, catalog: Catalog) -> Outcome:
    """Each bill's prices hold from its first day. Raises `InputError` if an answer is lacking."""
    first, *later = bills = in_date_order(bills)
    questions = questions_about(bills)
    items = [_with_next_tier(item, answers) for item in billed.items_of(first)]
    if not items:
        raise InputError("The bill has no charges yet. Type in at least one.")
    tariff = catalog.under_free_id(_rate(first, items, questions, answers, catalog))
    if any(use_on(bill).netted_kwh for bill in bills) and not (tariff.periods or _credits(bills)):
        tariff = tariff.model_copy(update={"net_metering": (NetMetering(price=ZERO),)})
    percentages, assumed = percentages_of(first, items)
    for day in billed.change_days(items):
        tariff = with_percentages(rules.with_minimum(tariff, day, items), day, percentages)
    assumptions = (*billed.assumptions_of(first, items), *assumed)
    papers = [paper_bill(first, tariff, nets=bool(tariff.net_metering))]
    if later:
        dated = with_bills(tariff, later, {})
        # Its notes are about edits to a rate that the user had before.
        tariff = dated.tariff.model_copy(update={"notes": ()})
        assumptions, papers = dated.assumptions, [*papers, *dated.usage.bills]
    unknown = tuple(_unknowns(bills, tariff, questions, answers))
    tariff = tariff.model_copy(update={"notes": tuple(Note(text=text) for text in unknown)})
    lines = Comparison(tariff, bills[-1], {}).changes()
    return Outcome(
        with_assumptions(tariff, assumptions),
        rules.subscribed(tariff, billed.items_of(bills[-1])),
        tuple(bills),
        PaperBills(tuple(papers), USAGE_NAME),
        tuple(Change("new", line.name, "", line.after) for line in lines if line.after),
        (*unknown, *assumptions),
    )


def _credits(bills: Sequence[ReadBill]) -> bool:
    return any(line.unit == KWH_SENT for bill in bills for line in bill.lines)


def draft_rate(bills: Sequence[ReadBill]) -> Outcome:
    """For showing the prices before the questions are answered. It is never to be saved."""
    periods = questions_about(bills).periods
    hours = {key: f"{n:02d}:00-{n + 1:02d}:00 daily" for n, key in enumerate(periods)}
    return new_rate(bills, Answers("Draft", "Draft", "UTC", hours), Catalog(()))


def _rate(
    bill: ReadBill, items: list[Item], questions: Questions, answers: Answers, catalog: Catalog
) -> Tariff:
    name, utility_name = answers.name.strip(), answers.utility_name.strip()
    if not utility_name:
        raise InputError("Say which utility sends this bill.")
    if not name:
        raise InputError("Give the rate a name.")
    if not answers.timezone:
        raise InputError("Choose the utility’s time zone.")
    utilities = {known.lower(): key for key, known in catalog.utilities().items()}
    keys = [*questions.periods, OTHER_HOURS] if questions.periods else []
    source = f"Your bill for {words.days(*days_of(bill))}"
    versions = [
        Version(effective=day, source=source, charges=charges)
        for day in billed.change_days(items)
        if (charges := tuple(_charges(items, day)))
    ]
    seems = questions.seems_to_include_supply
    includes = seems if answers.includes_supply is None else answers.includes_supply
    return Tariff(
        format=FORMAT_VERSION,
        id=f"my-{slug(name, 'rate')}",
        name=name,
        utility=utilities.get(utility_name.lower()) or slug(utility_name, "my-utility"),
        utility_name=utility_name,
        category="business",
        origin="user",
        timezone=check_timezone(answers.timezone),
        includes_supply=seems is not None and bool(includes),
        periods=periods_from(keys, {**answers.hours, **_hours_from_bill(questions, answers)})
        if keys
        else {},
        demands=_demands(items, use_on(bill).has_excess_demand),
        options=rules.subscription_options(items),
        proration=rules.proration_rule(bill),
        versions=tuple(versions),
    )


def _hours_from_bill(questions: Questions, answers: Answers) -> dict[str, str]:
    printed = questions.printed_hours
    return {key: hours for key, hours in printed.items() if not answers.hours.get(key, "").strip()}


def _charges(items: list[Item], day: date) -> Iterator[Charge]:
    for item in (each for each in items if each.prices_on(day)):
        if item.unit in DEMAND_UNITS:
            yield item.charge(day, _demand_key(item), ())
        else:
            yield item.charge(day, basis_of(item.unit), (item.period,) if item.period else ())


def _demand_key(item: Item) -> str:
    if part := item.group.subscription_part:
        return part
    return f"{item.period}_{'kva_' if item.unit == 'kVA' else ''}demand".lstrip("_")


def _demands(items: list[Item], has_excess: bool) -> dict[str, Demand]:
    demands = rules.subscription_demands(items)
    for item in sorted(items, key=lambda each: each.period == OTHER_HOURS):
        if item.unit in DEMAND_UNITS and not item.group.subscription_part:
            is_excess = has_excess and _demand_key(item) == "off_peak_demand"
            hours = "Excess" if is_excess else said.PERIOD_LABELS.get(item.period, "")
            demands[_demand_key(item)] = Demand(
                label=f"{hours} demand".strip().capitalize(),
                unit="kVA" if item.unit == "kVA" else "kW",
                periods=(item.period,) if item.period else (),
                less="peak_demand" if is_excess else "",
            )
    return demands


def _with_next_tier(item: Item, answers: Answers) -> Item:
    if item.name not in answers.next_tiers:
        return item
    limit, price = answers.next_tiers[item.name]
    steps = []
    for day, tiers in item.steps:
        if limit < (used := item.group.quantity or 0) or any(n and n >= limit for n, _ in tiers):
            raise InputError(
                f"{item.name}: the bill has {words.number(used)} {item.unit} within its tiers, so "
                "the next cannot begin below that."
            )
        steps.append((day, (*tiers[:-1], (limit, tiers[-1][1]), (None, price)) if tiers else ()))
    return replace(item, steps=tuple(steps))


def _unknowns(
    bills: Sequence[ReadBill], tariff: Tariff, questions: Questions, answers: Answers
) -> Iterator[str]:
    yield (
        f"The prices of your bill for {words.days(*days_of(bills[-1]))} are used for all later "
        "months. Many rates cost more in another season, so add a bill from each."
    )
    if tariff.demands:
        yield (
            "Demand is taken as each bill’s highest 15 minutes. A bill does not show a minimum, "
            "or whether an earlier month’s peak can set it."
        )
    if any(demand.less == "peak_demand" for demand in tariff.demands.values()):
        yield "Off-peak demand is billed only above the peak demand, as this bill’s figures imply."
    for key, hours in _hours_from_bill(questions, answers).items():
        yield f"{said.PERIOD_LABELS[key]} hours are those printed on the bill: {hours}."
    if tariff.net_metering:
        yield "Power sent beyond a month’s use earns nothing, since the bill has no price for it."
    if tariff.periods:
        yield "The hours are taken to be the same all year, and on holidays."
    if any(c.tiers and c.tier_unit == "bill" for c in tariff.versions[-1].charges):
        yield "Tiers are taken to be the same size on every bill."
    if names := [name for name in questions.open_tiers if name not in answers.next_tiers]:
        yield f"The highest tier on the bill is taken to have no limit: {words.listed(names)}."
    yield from rules.rules_in_words(tariff)
    if tariff.includes_supply and answers.includes_supply is None:
        yield "The bill has no supply line, so its prices are taken to include the electricity."
    yield "A much larger load may be moved to another of the utility’s rates."
