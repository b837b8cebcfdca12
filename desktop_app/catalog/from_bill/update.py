"""A bill's prices as a new dated version of a rate that we have."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from typing import Literal

from desktop_app.bill_reader.model import KWH_SENT, ReadBill
from desktop_app.bill_reader.vocabulary import PERIOD_LABELS
from desktop_app.catalog.editing.new_version import PriceEdits, edited, own_copy
from desktop_app.catalog.editing.price_cells import CellKey, cells
from desktop_app.catalog.from_bill import items as billed
from desktop_app.catalog.from_bill import rules as implied
from desktop_app.catalog.from_bill.groups import ENERGY_UNITS
from desktop_app.catalog.from_bill.items import Item
from desktop_app.catalog.from_bill.matching import Target, matched, targets_of
from desktop_app.catalog.from_bill.outcome import (
    USAGE_NAME,
    Change,
    Outcome,
    prices_in_words,
    with_assumptions,
)
from desktop_app.catalog.from_bill.shares import percentages_of
from desktop_app.catalog.from_bill.usage import (
    basis_of,
    days_of,
    in_date_order,
    paper_bill,
    period_keys,
)
from desktop_app.catalog.library import Catalog
from desktop_app.core import words
from desktop_app.core.amounts import ZERO
from desktop_app.core.determinants.from_paper_bills import demand_figure
from desktop_app.core.errors import InputError
from desktop_app.core.estimate import options_for, suggested_options
from desktop_app.core.pricing.load_factor_blocks import block_position, inside_block
from desktop_app.core.tariff import standard_options as standard
from desktop_app.core.tariff.bill_rules import Percentage
from desktop_app.core.tariff.model import Tariff
from desktop_app.core.tariff.queries import demands_in_use
from desktop_app.core.tariff.rules import SUPPLY_SECTION, Charge, Demand, Minimum
from desktop_app.core.usage.kinds import PaperBill, PaperBills

# What a user adds to a rate by hand is among the bill's own lines.
_SUPERSEDED = (
    standard.EXTRA_MONTHLY.key,
    standard.EXTRA_PER_KWH.key,
    standard.SALES_TAX.key,
    standard.SALES_TAX_EXEMPT.key,
    standard.SALES_TAX_CHOICE,
)
_RIVALS_UNCHANGED = (
    "The utility’s other rates keep their own prices and have none of this bill’s taxes, so they "
    "may look cheaper than they are."
)


def updated_rate(
    tariff: Tariff, bills: Sequence[ReadBill], catalog: Catalog, options: Mapping[str, str]
) -> Outcome:
    """The user's copy, with each bill's prices from its first day. `options` are the account's."""
    if tariff.lighting:
        raise InputError(f"{tariff.name} is priced by the fixture, so a bill cannot update it.")
    outcome = with_bills(own_copy(tariff, catalog), in_date_order(bills), options)
    if not catalog.rivals(tariff.utility, tariff):
        return outcome
    assumptions = (*outcome.assumptions, _RIVALS_UNCHANGED)
    tariff = with_assumptions(outcome.tariff, assumptions)
    return replace(outcome, tariff=tariff, assumptions=assumptions)


def with_bills(tariff: Tariff, bills: Sequence[ReadBill], options: Mapping[str, str]) -> Outcome:
    """`bills` are in date order. The changes are those from the rate as it was to the last."""
    last = Comparison(tariff, bills[-1], options)
    changes, papers = tuple(last.changes()), []
    for bill in bills:
        comparison = Comparison(tariff, bill, options)
        if bill is bills[0] or any(change.kind != "same" for change in comparison.changes()):
            tariff = comparison.applied()
        papers.append(comparison.paper_bill())
    assumptions = tuple(comparison.assumptions())
    usage = PaperBills(tuple(papers), USAGE_NAME)
    tariff = with_assumptions(tariff, assumptions)
    options = comparison.options | implied.subscribed(tariff, comparison.items)
    return Outcome(tariff, options, tuple(bills), usage, changes, assumptions)


class Comparison:
    """One bill beside one rate."""

    def __init__(self, tariff: Tariff, bill: ReadBill, options: Mapping[str, str]) -> None:
        self._tariff, self._bill = tariff, bill
        self._start, self._end = days_of(bill)
        self.items = billed.items_of(bill)
        self._has_supply = any(item.section == SUPPLY_SECTION for item in self.items)
        self.options = self._options_for(options)
        self._block = self._likeliest_block()
        if rule := tariff.load_factor_blocks:
            self.options[standard.LOAD_FACTOR.key] = str(inside_block(rule, self._block))
        self._last_change = max(billed.change_days(self.items), default=self._start)
        self._targets = self._targets_on(tariff, self._last_change, self._block)
        self.pairs = matched(self.items, self._targets)
        self._as_named = list(self._named())
        self.percentages, self._assumed = percentages_of(bill, self._as_named)

    @property
    def likeness(self) -> float:
        """From 0 to 1: the share of both sides' charges that found a partner."""
        if any(item.period not in period_keys(self._tariff) for item in self.items):
            return 0
        return 2 * len(self.pairs) / max(len(self.items) + len(self.pairs) + len(self._gone()), 1)

    def _options_for(self, given: Mapping[str, str]) -> dict[str, str]:
        tariff = self._tariff
        options = options_for(tariff, {k: v for k, v in given.items() if k not in _SUPERSEDED})
        options |= implied.subscribed(tariff, self.items)
        if any(item.unit == KWH_SENT for item in self.items):  # Or exports are credited twice.
            netting = {key for rule in tariff.net_metering for key in rule.when}
            options = {key: value for key, value in options.items() if key not in netting}
        if self._has_supply:
            options.pop(standard.SUPPLY_PRICE.key, None)
            supply = (
                c for c in tariff.version_on(self._end).charges if c.section == SUPPLY_SECTION
            )
            switches = {key for charge in supply for key in charge.when}
            options |= {k: v for k, v in suggested_options(tariff).items() if k in switches}
        return options

    def _targets_on(self, tariff: Tariff, day: date, block: int) -> list[Target]:
        until = min([d for d in billed.change_days(self.items) if d > day], default=self._end)
        middle = day + timedelta(days=(until - day).days // 2)
        return targets_of(tariff, tariff.option_values(self.options), day, middle.month, block)

    def _likeliest_block(self) -> int:
        """The one on record, or else the one whose prices are nearest to the bill's."""
        if (rule := self._tariff.load_factor_blocks) is None:
            return 0
        on_record = self.options.get(standard.LOAD_FACTOR.key, "new")
        if on_record not in standard.LOAD_FACTOR.choices:
            return block_position(rule, Decimal(on_record.rstrip("% ")) / 100)

        def distance(block: int) -> Decimal:
            pairs = matched(self.items, self._targets_on(self._tariff, self._start, block))
            gaps = (
                abs(price - (pairs[item.name].prices[0] or ZERO)) * (item.group.quantity or 1)
                for item in self.items
                if item.name in pairs
                for _, price in item.prices_on(self._start)[:1]
            )
            return sum(gaps, ZERO)

        return min(range(len(rule.names)), key=distance)

    def _named(self) -> Iterator[Item]:
        """The items under the names and sections that they have, or will have, in the rate."""
        charges = [
            c for day in (self._start, self._end) for c in self._tariff.version_on(day).charges
        ]
        sections = {charge.section.lower(): charge.section for charge in charges}
        taken = [charge.name for charge in charges]
        for item in self.items:
            if target := self.pairs.get(item.name):
                yield replace(item, name=target.charge.name, section=target.charge.section)
            else:
                taken.append(billed.free_name(item.name, taken, item.unit))
                section = sections.get(item.section.lower(), item.section)
                yield replace(item, name=taken[-1], section=section)

    def _gone(self) -> list[Target]:
        """A bill may omit what came to nothing, and supply that another company bills."""
        demands, periods = self._tariff.demands, {item.period for item in self.items}
        return [
            target
            for target in self._targets
            if target not in self.pairs.values()
            and any(target.prices)
            and target.unit != KWH_SENT
            and (self._has_supply or target.charge.section != SUPPLY_SECTION)
            and not (target.charge.on in demands and demands[target.charge.on].less)
            and (target.period in periods or periods == {""} or not target.period)
        ]

    def changes(self) -> Iterator[Change]:
        for item in self.items:
            target, prices = self.pairs.get(item.name), [p for _, p in item.prices_on(self._end)]
            after = prices_in_words(tuple(prices), item.unit) if prices else ""
            if least := implied.minimum_of(item, self.items):
                rules = self._tariff.version_on(self._start).minimums
                was = next((rule.price for rule in rules if rule.name == item.name), None)
                before = _at_least(was) if isinstance(was, Decimal) else ""
                kind: Literal["same", "changed"] = "same" if was == least else "changed"
                yield Change(kind if before else "new", item.name, before, _at_least(least))
                continue
            if target is None:
                yield Change("new" if prices else "gone", item.name, "", after)
                continue
            is_same = len(item.steps) == 1 and prices == list(target.prices[: len(prices)])
            before = prices_in_words(target.prices, target.unit)
            yield Change(
                "same" if is_same else "changed" if prices else "gone", target.name, before, after
            )
        for target in self._gone():
            yield Change("gone", target.name, prices_in_words(target.prices, target.unit), "")
        had = {rule.name: rule for rule in self._tariff.version_on(self._start).percentages}
        for rule in self.percentages:
            old = had.pop(rule.name, None)
            if old is None:
                yield Change("new", rule.name, "", _percent(rule))
            else:
                yield Change(
                    "same" if old == rule else "changed", rule.name, _percent(old), _percent(rule)
                )
        yield from (Change("gone", name, _percent(rule), "") for name, rule in had.items())

    def assumptions(self) -> Iterator[str]:
        yield from billed.assumptions_of(self._bill, self._as_named)
        yield from self._assumed
        if rule := self._tariff.load_factor_blocks:
            yield f"These are taken to be the prices of {rule.label} {rule.names[self._block]}."
        if any(target.charge.varies("by_season") for target in self.pairs.values()):
            yield "Prices for other seasons stay as they were."
        if not self._has_supply and any(t.charge.section == SUPPLY_SECTION for t in self._targets):
            yield "The bill has no supply line, so the rate’s supply price stays as it was."

    def applied(self) -> Tariff:
        proration = self._tariff.proration or implied.proration_rule(self._bill)
        tariff = self._tariff.model_copy(update={"proration": proration})
        for day in billed.change_days(self.items):
            tariff = self._applied_on(tariff, day)
        return tariff

    def _applied_on(self, tariff: Tariff, day: date) -> Tariff:
        targets = {t.name: t for t in self._targets_on(tariff, day, self._block)}
        prices: dict[CellKey, Decimal] = {}
        added, gone = [], [targets[t.name] for t in self._gone() if t.name in targets]
        for item, named in zip(self.items, self._as_named, strict=True):
            target = targets.get(
                self.pairs[item.name].name if item.name in self.pairs else named.name
            )
            new = [price for _, price in item.prices_on(day)]
            if target and new:
                differ = [
                    n for n, price in enumerate(new) if [price] != [*target.prices[n : n + 1]]
                ]
                prices |= {c.key: new[c.key.tier] for c in target.cells if c.key.tier in differ}
            elif target:
                gone.append(target)
            elif new and (part := item.group.subscription_part):
                tariff, on = implied.with_subscription(tariff, self.items, part)
                added.append(named.charge(day, on, ()))
            elif new:
                tariff, charge = _with_basis(tariff, named, day, self.options)
                added.append(charge)
        unpriced = {cell.key for target in gone for cell in target.cells}
        kept = {c.key.rule for c in cells(tariff, tariff.version_on(day)) if c.key not in unpriced}
        removed = frozenset(key.rule for key in unpriced) - kept
        prices |= dict.fromkeys(unpriced, ZERO)
        try:
            tariff = edited(tariff, PriceEdits(day, prices, tuple(added), removed))
        except InputError:  # Another rule needs a charge that is gone, so it stays at no cost.
            tariff = edited(tariff, PriceEdits(day, prices, tuple(added)))
        tariff = implied.with_minimum(tariff, day, self._as_named)
        return with_percentages(tariff, day, self.percentages)

    def paper_bill(self) -> PaperBill:
        """With each demand under the name that the rate has for it."""
        values = self._tariff.option_values(self.options)
        nets = any(values.holds(rule.when) for rule in self._tariff.net_metering)
        paper, figures = paper_bill(self._bill, self._tariff, nets=nets), {}
        for item in self.items:
            key = self.pairs[item.name].charge.on if item.name in self.pairs else ""
            demand, quantity = self._tariff.demands.get(key), item.group.quantity
            if demand and not (demand.less or demand.subscription) and quantity is not None:
                figures[demand_figure(demand.unit.lower(), key, demand)] = quantity
        return replace(paper, figures={**figures, **paper.figures})


def with_percentages(tariff: Tariff, day: date, rules: tuple[Percentage, ...]) -> Tariff:
    """In the version of that day, where some of the lines that they name may be absent."""
    version = tariff.version_on(day)
    lines: list[Charge | Minimum | Percentage] = [*version.charges, *version.minimums, *rules]
    known = {n for each in lines for n in (each.name, each.section)}
    narrowed = [(rule, tuple(name for name in rule.of if name in known)) for rule in rules]
    kept = tuple(rule.model_copy(update={"of": of}) for rule, of in narrowed if of or not rule.of)
    version = version.model_copy(update={"percentages": kept})
    versions = tuple(version if v.effective == version.effective else v for v in tariff.versions)
    return tariff.model_copy(update={"versions": versions})


def _at_least(amount: Decimal) -> str:
    return f"at least {prices_in_words((amount,), 'month')}"


def _percent(rule: Percentage) -> str:
    return f"{words.number(rule.percent, 4)}%"


def _with_basis(
    tariff: Tariff, item: Item, day: date, options: Mapping[str, str]
) -> tuple[Tariff, Charge]:
    """A new line as a charge, and the rate with any demand that it needs."""
    if (key := period_keys(tariff).get(item.period)) is None:
        raise InputError(
            f"The bill has {PERIOD_LABELS[item.period].lower()} lines, but {tariff.name} has no "
            "such hours. Choose another rate, or make a new one."
        )
    periods = (key,) if key else ()
    if item.unit in (*ENERGY_UNITS, "month", "day"):
        return tariff, item.charge(day, basis_of(item.unit), periods)
    unit = "kVA" if item.unit == "kVA" else "kW"
    in_use = demands_in_use(tariff, tariff.option_values(options))
    alike = {
        k: d
        for k, d in in_use.items()
        if d.unit == unit and not (d.coincident_option or d.subscription)
    }
    same_hours = [k for k, demand in alike.items() if demand.periods == periods]
    if on := next(iter(same_hours or ([] if periods else alike)), ""):
        return tariff, item.charge(day, on, ())
    on = f"billed_{key}_{unit.lower()}".replace("__", "_")
    label = f"{PERIOD_LABELS.get(item.period, 'Highest')} demand"
    demand = Demand.model_validate({"label": label, "unit": unit, "periods": periods})
    tariff = tariff.model_copy(update={"demands": {**tariff.demands, on: demand}})
    return tariff, item.charge(day, on, ())
