"""A study's cash flow and returns at its own traffic: the quick part of a business case."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal

from desktop_app.core.errors import InputError
from desktop_app.core.notices import Notice, warnings_first
from desktop_app.core.progress import Progress, no_progress
from desktop_app.core.tariff.standard_options import SUPPLY_PRICE
from desktop_app.planning.business.cash_flow import CashYear, Volume, cash_flow, volume
from desktop_app.planning.business.operation import ChosenSavings, Operation, Run, operation_of
from desktop_app.planning.business.returns import Returns, present_value, returns
from desktop_app.planning.business.terms import (
    CHARGER_FIELDS,
    FLEET_FIELDS,
    PRICE_FIELDS,
    QuestionError,
    Terms,
    terms_of,
)
from desktop_app.planning.business_inputs import PriceBasis
from desktop_app.planning.caveats import NOT_ELIGIBLE
from desktop_app.planning.offer import MEANT_FOR
from desktop_app.planning.outlook import RATE_OUTGROWN
from desktop_app.planning.study import Study

Verdict = Literal["pays", "falls_short", "loses", "free", "needs_income", "needs_costs"]
"""`falls_short` gets its money back, but earns less than the discount rate."""
OF_THE_RATE = (NOT_ELIGIBLE, RATE_OUTGROWN)
"""The codes of the warnings that put the rate in doubt."""


@dataclass(frozen=True)
class CostPerMile:
    """Dollars, levelized: the present value of the costs over that of the miles."""

    electricity: float
    all_in: float
    """With the chargers, their upkeep and fees. Vehicles are left out on both sides."""
    fuel: float | None


@dataclass(frozen=True, eq=False)
class Appraisal:
    terms: Terms
    operation: Operation
    run: Run
    cash: tuple[CashYear, ...]
    returns: Returns

    @property
    def flows(self) -> list[Decimal]:
        return [year.net for year in self.cash]

    @property
    def volumes(self) -> list[Volume]:
        return [volume(self.terms, year, self.operation.study.site) for year in self.run.years]

    @property
    def notices(self) -> tuple[Notice, ...]:
        """Doubts about the rate come first."""
        every = [*self._meant_for_others(), *self.operation.notices]
        closed = [notice for notice in every if notice.code == NOT_ELIGIBLE]
        is_said = len(self.run.outside_rate) == len(self.run.years) and self.operation.breaks_limits
        ahead = [n for n in self.run.warnings if not (is_said and n.code == RATE_OUTGROWN)]
        return warnings_first([*closed, *ahead, *every])

    def _meant_for_others(self) -> Iterator[Notice]:
        """A household may weigh its own charger, but one that drivers pay for is a business."""
        tariff = self.operation.billed.estimate.tariff
        if tariff.category == "lighting" or (tariff.category == "home" and self.cash[1].sales):
            message = (
                f"{tariff.name}: A site that sells charging may not be able to take this rate. "
                f"{MEANT_FOR[tariff.category]}"
            )
            yield Notice(NOT_ELIGIBLE, "warning", message)

    @property
    def rate_in_doubt(self) -> bool:
        """Whether the site may be unable to take the rate, or to keep it in any year."""
        return any(notice.code in OF_THE_RATE for notice in self.notices)

    @property
    def missing_income(self) -> tuple[str, ...]:
        """Blanks without which there is nothing to set against the costs."""
        terms = self.terms
        if terms.price_field:
            return terms.blank(terms.price_field)
        is_fleet = self.operation.study.site or len(terms.blank(*FLEET_FIELDS)) < len(FLEET_FIELDS)
        return terms.blank(*FLEET_FIELDS) if is_fleet else ()

    @property
    def missing_costs(self) -> tuple[str, ...]:
        return self.terms.blank(*CHARGER_FIELDS)

    @property
    def verdict(self) -> Verdict:
        if self.missing_income:
            return "needs_income"
        if self.terms.basis == "free" and not self.cash[1].fuel_avoided:
            return "free"
        if self.returns.npv >= 0:
            return "needs_costs" if self.missing_costs else "pays"
        return "loses" if self.returns.payback_years is None else "falls_short"

    @property
    def break_even_basis(self) -> PriceBasis:
        return "kwh" if self.terms.basis == "free" else self.terms.basis

    @property
    def break_even_price(self) -> Decimal | None:
        """The first year's price at which the net present value is zero, if anything is sold."""
        terms = replace(self.terms, basis=self.break_even_basis)
        at_zero, at_one = (
            self.npv_with(terms.but(**{PRICE_FIELDS[terms.basis]: price})) for price in (0, 1)
        )
        if at_one <= at_zero:
            return None
        return Decimal(f"{max(at_zero / (at_zero - at_one), 0.0) + 0:.6f}")

    @property
    def cost_per_mile(self) -> CostPerMile | None:
        """A fleet that shares a site bears its share of the first year's kWh."""
        volumes, rate, cash = self.volumes, self.terms["discount_percent"], self.cash
        if not (volumes[0].miles and volumes[0].kwh):
            return None
        miles = present_value([0, *(each.miles for each in volumes)], rate)
        per_mile = (1 - volumes[0].public_kwh / volumes[0].kwh) / miles
        fuel = present_value([year.fuel_avoided for year in cash], rate)
        card_share = self.terms["card_fee_percent"] / 100
        costs = [float(y.income - y.net) - float(y.sales) * card_share for y in cash]
        return CostPerMile(
            present_value([year.electricity for year in cash], rate) * per_mile,
            present_value(costs, rate) * per_mile,
            fuel / miles if fuel else None,
        )

    def cash_with(self, terms: Terms, run: Run | None = None) -> tuple[CashYear, ...]:
        operation = self.operation
        return cash_flow(terms, (run or self.run).years, operation.study.site, operation.savings)

    def npv_with(self, terms: Terms, run: Run | None = None) -> float:
        flows = [year.net for year in self.cash_with(terms, run)]
        return present_value(flows, terms["discount_percent"])


def appraise(
    study: Study, progress: Progress = no_progress, savings: ChosenSavings | None = None
) -> Appraisal:
    """Raises `QuestionError` where any answer would be a guess, or too rosy."""
    if study.is_lighting:
        raise InputError("A business case is for chargers, and this estimate is a list of lights.")
    terms = terms_of(study)
    _ask(study, terms)
    operation = operation_of(study, terms.years, savings)
    if operation.delivery_only:
        raise QuestionError(
            SUPPLY_PRICE.key,
            "This rate’s prices are for delivery only. Without the price of the electricity "
            "itself, the chargers would look far more profitable than they are.",
        )
    run = operation.run(progress)
    cash = cash_flow(terms, run.years, study.site, savings)
    worth = returns([year.net for year in cash], terms["discount_percent"])
    return Appraisal(terms, operation, run, cash, worth)


def _ask(study: Study, terms: Terms) -> None:
    if study.site is None and study.plan.account.own_meter is False:
        raise QuestionError(
            "site",
            "This meter serves a building too, so its readings do not say how much is sold to "
            "drivers. Describe the chargers to see whether they pay.",
        )
    if terms.basis in ("session", "minute") and terms.blank("sessions_per_day"):
        raise QuestionError(
            "sessions_per_day",
            f"Drivers pay by the {terms.basis}, and a meter does not count sessions. Enter the "
            "sessions a day.",
        )
    if terms.blank("minutes_per_session"):
        raise QuestionError(
            "minutes_per_session", "Drivers pay by the minute. Enter the minutes of a session."
        )
