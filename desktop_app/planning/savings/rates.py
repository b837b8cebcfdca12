"""Another rate, or another choice on the same rate."""

from collections.abc import Iterator
from dataclasses import replace

from desktop_app.core import words
from desktop_app.core.notices import Notice
from desktop_app.planning.caveats import PEAK_WARNING, TO_CONFIRM
from desktop_app.planning.offer import Offer
from desktop_app.planning.savings.baseline import Baseline
from desktop_app.planning.savings.model import Saving
from desktop_app.planning.savings.pricing import (
    Billed,
    as_it_is,
    cheapest_later,
    priced,
    with_notices,
)


def rate_savings(baseline: Baseline) -> Iterator[Saving]:
    """There is always one of the kind `rate`, if only to say that none is cheaper."""
    comparison = baseline.comparison
    current = comparison.current
    assert current
    offers = cheapest_later(comparison, current.delivery_only)
    others = [offer for offer in offers if offer.tariff.id != current.tariff.id]
    own = [offer for offer in offers if offer not in others and offer is not current]
    # Each saving has the system peak's warning and the rate's terms for its own scenario.
    its_own = (PEAK_WARNING, *TO_CONFIRM, "delivery_only")
    notices = [n for n in comparison.notices if n.code not in its_own]
    if own and (option := _change_to(baseline, current, own[0])).recommended:
        yield with_notices(option, *notices)
    rate = _change_to(baseline, current, others[0]) if others else None
    if rate and (rate.recommended or not current.eligible):
        yield with_notices(rate, *notices)
    else:
        yield with_notices(_no_cheaper_rate(baseline, current), *notices)


def change_of_rate(baseline: Baseline, offer: Offer) -> str:
    """Such as "change to Rate EV", or nothing if this is the account's rate and choices."""
    if offer.tariff.id != baseline.result.estimate.tariff.id:
        verb = "change to" if baseline.standing.existing else "choose"
        return f"{verb} {offer.tariff.name}" + (f", with {offer.choice}" if offer.choice else "")
    if offer.choice == as_it_is(baseline).offer.choice:
        return ""
    return f"opt for {offer.choice}" if offer.choice else "go back to the rate’s usual terms"


def _change_to(baseline: Baseline, current: Offer, offer: Offer) -> Saving:
    is_option = offer.tariff.id == current.tariff.id
    before, after = Billed.of_offer(current), Billed.of_offer(offer)
    saving = priced(baseline, "option" if is_option else "rate", before, after)
    step = "Ask the utility to open the account on this rate."
    if is_option:
        step = "Ask the utility for this option, and how long you must keep it once chosen."
    elif baseline.standing.existing:
        step = "Ask the utility to move the account to this rate, and how long you must stay on it."
    if (saving.first_year_saving or 0) < 0 < (saving.settled_saving or 0):
        step = "It costs more in the first year. Ask the utility whether you can change after that."
    if baseline.standing.existing and current.tariff.availability.closed and not saving.recommended:
        step = f"Ask the utility whether the account may stay on {current.tariff.name}."
    if not current.eligible:
        message = f"The site may not take {current.tariff.name}. {current.reason}"
        saving = with_notices(saving, Notice("current_not_eligible", "warning", message))
    title = words.sentence_case(change_of_rate(baseline, offer))
    # Ticking "rate" takes the cheapest scenario, so no other may offer it.
    is_cheapest = offer is cheapest_later(baseline.comparison, current.delivery_only)[0]
    return replace(saving, title=title, next_step=step, choices=("rate",) if is_cheapest else ())


def _no_cheaper_rate(baseline: Baseline, current: Offer) -> Saving:
    comparison, name = baseline.comparison, current.tariff.name
    best = comparison.best
    title, step = "No other rate is cheaper", f"Stay on {name}."
    if best is None and (unpriced := comparison.unpriced_offers):
        title, step = f"{unpriced[0].tariff.name} cannot be priced yet", unpriced[0].reason
    elif best is None:
        title = "No rate here is open to this site"
        step = "Ask the utility which rate applies."
    elif len(comparison.offers) == 1:
        title = "This utility’s other rates are not known here"
        step = "Ask the utility which rate fits: a larger load is often moved to another."
    elif not all(offer.is_like(current) for offer in comparison.open_offers):
        title = "Some rates cannot be compared yet"
        step = "Enter your supply price: only some of the rates include supply."
    elif any(map(comparison.is_outdated, comparison.open_offers)):
        title = "Other rates have older prices"
        step = "They would only look cheaper. Ask the utility for their prices, and update them."
    elif best.tariff.id != current.tariff.id:
        title = "No other rate is cheaper for long"
        step = f"{best.tariff.name} is cheaper in the first year only."
    elif all(offer.tariff.id == current.tariff.id for offer in comparison.open_offers):
        title = "No other rate is open to this site"
    return Saving("rate", title, "note", step)
