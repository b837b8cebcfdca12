"""One rate with its options on the usage: a scenario, priced and judged."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import product

from desktop_app.core import words
from desktop_app.core.amounts import ZERO
from desktop_app.core.billing import calculate
from desktop_app.core.errors import InputError
from desktop_app.core.estimate import Estimate
from desktop_app.core.pricing.bill import Result
from desktop_app.core.pricing.subscriptions import subscription_choices
from desktop_app.core.review.eligibility import barred_choices, reasons_ineligible
from desktop_app.core.tariff.model import Category, Tariff
from desktop_app.core.tariff.options import Option, OptionError, normalize
from desktop_app.planning.years import Year, Years, bills_for, first_and_settled

MEANT_FOR: dict[Category, str] = {
    "ev": "It is for businesses.",
    "business": "It is for businesses.",
    "standby": "It is a standby rate, for sites with their own generation.",
    "home": "It is for homes.",
    "lighting": "It is for outdoor lighting.",
}


@dataclass(frozen=True, eq=False)
class Offer:
    """It has a result and years unless it cannot be priced."""

    estimate: Estimate
    reason: str = ""
    """Why the site may not take it; empty if it may."""
    result: Result | None = None
    years: Years | None = None
    alternatives: tuple["Offer", ...] = ()
    """The same rate with the other choices that are open to the site."""
    for_this_kind: bool = True
    """False for a home, lighting or standby rate when the site is a business, and so on."""

    @property
    def tariff(self) -> Tariff:
        return self.estimate.tariff

    @property
    def eligible(self) -> bool:
        return not self.reason

    @property
    def first_year(self) -> Decimal | None:
        """The figure that offers are ranked by and quoted at."""
        return self.years.first.total if self.years else None

    @property
    def delivery_only(self) -> bool:
        return bool(self.result and self.result.delivery_only)

    @property
    def choice(self) -> str:
        """Its elective choices that are not the rate's usual ones, in words."""
        if self.result is None:
            return ""
        values = self.result.option_values
        chosen = [
            f"{option.label} {values.describe(option.key)}".lower()
            for option in _electives(self.tariff)
            if values.text(option.key) != normalize(option, "")
        ]
        subscribed = (values.number(key) for key in _subscription_keys(self.tariff))
        chosen += [f"a subscription of {words.number(kw)} kW" for kw in subscribed if kw]
        return " and ".join(chosen)

    @property
    def guessed_peak(self) -> bool:
        """Whether the hour of the system's peak had to be assumed for any bill."""
        bills = self.result.bills if self.result else ()
        return any(
            reading.likely_range for bill in bills for reading in bill.determinants.kw.values()
        )

    @property
    def rank(self) -> tuple[bool, bool, bool, Decimal]:
        """Eligible first, totals with supply before those without, and then cheapest first."""
        return not self.eligible, not self.years, self.delivery_only, self.first_year or ZERO

    def is_like(self, other: "Offer") -> bool:
        """Whether both have totals, and they cover the same things."""
        return bool(self.result and other.result) and self.delivery_only == other.delivery_only


def make_offer(estimate: Estimate, kinds: Sequence[Category]) -> Offer:
    """The rate priced for a site that may take these kinds of rate, with its alternatives."""
    for_this_kind = _is_for(estimate, kinds)
    offer = _judged(estimate, for_this_kind)
    if offer.eligible:
        offer = replace(offer, alternatives=(*_alternatives(offer), *_best_subscription(offer)))
    return replace(offer, for_this_kind=for_this_kind)


def without_barred_choices(estimate: Estimate) -> tuple[Estimate, list[str]]:
    """Each choice that is not open to the site goes back to the usual one, with the reason."""
    try:
        barred = barred_choices(estimate.tariff, estimate.tariff.option_values(estimate.options))
    except InputError:
        return estimate, []
    options = {key: value for key, value in estimate.options.items() if key not in barred}
    return replace(estimate, options=options), list(barred.values())


def _is_for(estimate: Estimate, kinds: Sequence[Category]) -> bool:
    """A standby rate is for a business once it confirms what sets that rate apart."""
    tariff = estimate.tariff
    if tariff.category != "standby" or "business" not in kinds:
        return tariff.category in kinds
    asked = [each.key for each in tariff.availability.conditions if not each.assumed]
    try:
        values = tariff.option_values(estimate.options)
    except InputError:
        return False
    return bool(asked) and all(values.text(key) == "true" for key in asked)


def _judged(estimate: Estimate, for_this_kind: bool) -> Offer:
    tariff = estimate.tariff
    reasons = [] if for_this_kind else [MEANT_FOR[tariff.category]]
    try:
        result = calculate(estimate)
        years = first_and_settled(result)
    except InputError as problem:
        if tariff.availability.closed:
            reasons.append("It is closed to new customers.")
        if isinstance(problem, OptionError):
            reasons.append(
                f"It cannot be priced as it is. {problem.option.label}: {problem.problem}"
            )
        elif for_this_kind:
            reasons.append(str(problem))
        return Offer(estimate, " ".join(reasons))
    if for_this_kind or tariff.availability.closed or tariff.category == "standby":
        reasons += reasons_ineligible(tariff, result.option_values, result.periods)
    return Offer(estimate, " ".join(reasons), result, years)


def _electives(tariff: Tariff) -> list[Option]:
    return [option for option in tariff.options if option.elective]


def _subscription_keys(tariff: Tariff) -> list[str]:
    return [each.subscription.option for each in tariff.demands.values() if each.subscription]


def chosen_keys(tariff: Tariff) -> set[str]:
    """The options that one of a rate's offers may have in place of another's."""
    return {*(option.key for option in _electives(tariff)), *_subscription_keys(tariff)}


def _best_subscription(offer: Offer) -> Iterator[Offer]:
    """The one level of subscription that costs least over the year, if it is not the offer's."""
    assert offer.result and offer.years
    periods = offer.years.first.periods
    if not (choices := subscription_choices(offer.tariff, offer.result.option_values, periods)):
        return
    key, levels_kw = choices
    options = offer.estimate.options
    tried = [replace(offer.estimate, options={**options, key: f"{kw:f}"}) for kw in levels_kw]
    cheapest = min(tried, key=lambda estimate: Year(bills_for(estimate, periods)).total)
    other = _judged(cheapest, for_this_kind=True)
    if other.eligible and other.rank < offer.rank:
        yield other


def _alternatives(offer: Offer) -> Iterator[Offer]:
    """The same rate with every other set of the choices that the customer may elect."""
    assert offer.result
    electives = _electives(offer.tariff)
    own = tuple(offer.result.option_values.text(option.key) for option in electives)
    for values in product(*(option.choices or ("false", "true") for option in electives)):
        if values != own:
            chosen = {option.key: value for option, value in zip(electives, values, strict=True)}
            options = {**offer.estimate.options, **chosen}
            other = _judged(replace(offer.estimate, options=options), for_this_kind=True)
            if other.eligible and other.first_year != offer.first_year:
                yield other
