"""One bill priced again, under another assumption."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from desktop_app.core import words
from desktop_app.core.amounts import ONE, to_quantity
from desktop_app.core.billing import price
from desktop_app.core.determinants.model import Determinants, Measured, Reading
from desktop_app.core.errors import InputError
from desktop_app.core.pricing.bill import Bill, Result
from desktop_app.core.pricing.load_factor_blocks import block_range, inside_block
from desktop_app.core.tariff.model import Tariff
from desktop_app.core.tariff.queries import demands_in_use, prices_by_time_of_use
from desktop_app.core.tariff.rules import Demand
from desktop_app.core.tariff.standard_options import LOAD_FACTOR


@dataclass(frozen=True)
class Scenario:
    """With no changes, its bill has the same lines as the estimate's."""

    result: Result
    index: int
    first_index: int
    """The earliest bill that this one depends on, through a credit balance or a yearly rule."""
    options: Mapping[str, str] = field(default_factory=dict)
    prices_on: date | None = None
    block: int | None = None
    kwh_scale: Decimal = ONE
    demands: Mapping[int, Decimal] = field(default_factory=dict)
    """Billed demands, by their position on the bill."""

    @cached_property
    def bill(self) -> Bill:
        estimate, bills = self.result.estimate, self.result.bills
        tariff, original = self._with_plain_demands(), bills[self.index]
        options = {**estimate.options, **self.options}
        if tariff.load_factor_blocks and original.block:
            position = original.block.position if self.block is None else self.block
            options[LOAD_FACTOR.key] = str(inside_block(tariff.load_factor_blocks, position))
        # Partial bills bring on no review, so the block stays as it is set.
        earlier = [
            self._determinants(bill, ONE, {}) for bill in bills[self.first_index : self.index]
        ]
        periods = [replace(determinants, partial=True) for determinants in earlier]
        periods.append(self._determinants(original, self.kwh_scale, self.demands))
        changed = replace(estimate, tariff=tariff, prices_on=self.prices_on or estimate.prices_on)
        return price(changed, Measured(tuple(periods)), tariff.option_values(options)).bills[-1]

    def _with_plain_demands(self) -> Tariff:
        """Demands are given as billed, so ratchets, floors and deductions must not act again."""
        tariff = self.result.estimate.tariff
        demands = {
            key: Demand(label=demand.label, unit=demand.unit)
            for key, demand in tariff.demands.items()
        }
        rule = tariff.metering_deduction
        if rule and self.result.option_values.holds(rule.when):
            only_kwh = tuple(each for each in rule.applies_to if each == "kwh")
            rule = rule.model_copy(update={"applies_to": only_kwh})
        return tariff.model_copy(update={"demands": demands, "metering_deduction": rule})

    def demand_keys(self) -> list[str]:
        """In the order of the bill's demands."""
        return list(demands_in_use(self.result.estimate.tariff, self.result.option_values))

    def with_demand(self, position: int, billed: Decimal) -> "Scenario":
        return replace(self, demands={**self.demands, position: billed})

    def _determinants(
        self, bill: Bill, kwh_scale: Decimal, demands: Mapping[int, Decimal]
    ) -> Determinants:
        readings = {
            key: Reading(to_quantity(demands.get(position, bill.demands[position].value)))
            for position, key in enumerate(self.demand_keys())
        }
        determinants = bill.determinants
        spans = tuple(
            replace(span, kwh={key: to_quantity(kwh * kwh_scale) for key, kwh in span.kwh.items()})
            for span in determinants.spans
        )
        kwh = to_quantity(determinants.kwh * kwh_scale)
        return replace(determinants, kwh=kwh, spans=spans, kw=readings, kva=readings)


def as_estimated(result: Result, index: int) -> Scenario:
    alone = Scenario(result, index, index)
    return alone if alone.bill.total == result.bills[index].total else replace(alone, first_index=0)


class Alternative(NamedTuple):
    scenario: Scenario
    title: str
    assumption: str
    """Completes "Priced ..., the bill comes to"."""
    remedy: str


def alternatives(base: Scenario) -> Iterator[Alternative]:
    """Each other price block, date of prices and choice of one option that can be priced."""
    for alternative in (*_other_blocks(base), *_other_prices(base), *_other_options(base)):
        try:
            if alternative.scenario.bill.total != base.bill.total:
                yield alternative
        except InputError:
            continue


def _other_blocks(base: Scenario) -> Iterator[Alternative]:
    if rule := base.result.estimate.tariff.load_factor_blocks:
        for position, name in enumerate(rule.names):
            yield Alternative(
                replace(base, block=position),
                "Another price block",
                f"in {rule.label} {name} instead of {base.bill.price_block}",
                f"The utility would then have a load factor of {block_range(rule, position)} on "
                f"record. Ask for it, and enter it as “{LOAD_FACTOR.label}”.",
            )


def _other_prices(base: Scenario) -> Iterator[Alternative]:
    for version in base.result.estimate.tariff.versions:
        yield Alternative(
            replace(base, prices_on=version.effective),
            "Prices of another date",
            f"at the prices of {words.day(version.effective)}",
            "You can choose which prices to use in the options.",
        )


def _other_options(base: Scenario) -> Iterator[Alternative]:
    estimate, option_values = base.result.estimate, base.result.option_values
    tariff = estimate.tariff
    for option in tariff.options:
        for value in option.values:
            other = tariff.option_values({**estimate.options, option.key: value})
            # An option that changes what is measured cannot be tried on these figures.
            same_figures = all(
                measured(tariff, other) == measured(tariff, option_values)
                for measured in (demands_in_use, prices_by_time_of_use)
            )
            if same_figures and other.holds(option.when):
                yield Alternative(
                    replace(base, options={option.key: value}),
                    "Another option",
                    f"with “{option.label}” set to “{other.describe(option.key)}”",
                    "If that describes the account, change it in the options.",
                )
