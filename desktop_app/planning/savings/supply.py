"""Supply bought at another price. No price is made up: only an offer that was typed is priced."""

from dataclasses import replace
from decimal import Decimal

from desktop_app.core import words
from desktop_app.core.amounts import CENT, ZERO
from desktop_app.core.estimate import Estimate
from desktop_app.core.notices import Notice
from desktop_app.core.tariff.standard_options import SUPPLY_PRICE
from desktop_app.planning.savings.baseline import Baseline
from desktop_app.planning.savings.model import Saving
from desktop_app.planning.savings.pricing import Billed, as_it_is, priced, with_notices
from desktop_app.planning.years import gap


def offered_price(baseline: Baseline) -> Decimal | None:
    """The plan's offer, if there is a price today to set it against."""
    offer, result = baseline.study.plan.supply.offer_per_kwh, baseline.result
    if offer is None or result.delivery_only or result.estimate.tariff.includes_supply:
        return None
    return Decimal(f"{offer:.6f}")


def at_supply_price(estimate: Estimate, price: Decimal) -> Estimate:
    return replace(estimate, options={**estimate.options, SUPPLY_PRICE.key: f"{price:f}"})


def supply_saving(baseline: Baseline) -> Saving | None:
    """None on a rate whose prices cover supply."""
    estimate, year = baseline.result.estimate, baseline.years.settled
    if estimate.tariff.includes_supply or not year.summary.kwh:
        return None
    paid = sum((bill.total_of_kind("supply") for bill in year.bills), ZERO) / year.summary.kwh
    near = min(max(round(paid, 2), ZERO), SUPPLY_PRICE.at_most - CENT)
    lower, higher = (Billed.of(at_supply_price(estimate, p)).years for p in (near, near + CENT))
    a_cent = gap(higher.settled.total, lower.settled.total)
    if a_cent <= 0 and offered_price(baseline) is None:
        step = "The site sends back about as much as it uses, and its credits follow that price."
        if not any(bill.determinants.kwh_exported for bill in year.bills):
            step = "It uses too little for the price to matter."
        return Saving("supply", "Cheaper supply would not lower these bills", "note", step)
    worth = words.about(a_cent)
    figures = [("Each cent a kWh is worth", f"{worth} a year")]
    if baseline.result.delivery_only:
        step = "Enter what you pay for supply now, and then an offer can be priced against it."
    else:
        figures.append(("Supply now averages", _cents(paid)))
        step = f"Ask suppliers for an offer under {_cents(paid)}, and enter it here."
    if (offer := offered_price(baseline)) is None:
        title = f"Each cent off supply saves {worth} a year"
        return Saving("supply", title, "note", step, settings=tuple(figures))
    after = Billed.of(at_supply_price(estimate, offer))
    saving = priced(baseline, "supply", as_it_is(baseline), after)
    title = f"Buy supply at {_cents(offer)}"
    step = "Check the contract’s length, fees and exit terms before you sign."
    if not saving.recommended:
        title, step = f"Supply at {_cents(offer)} saves nothing", "Keep the supply that you have."
    message = "The offer is set against today’s supply price, which can change during a contract."
    return replace(
        with_notices(saving, Notice("supply_changes", "info", message)),
        title=title,
        next_step=step,
        settings=tuple(figures),
        choices=("supply",),
    )


def _cents(dollars: Decimal) -> str:
    return f"{words.number(dollars * 100, 2)}¢ a kWh"
