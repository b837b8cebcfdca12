"""What the figures of advice rest on, and what would change its answer."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from desktop_app.core import words
from desktop_app.core.notices import Notice
from desktop_app.core.pricing.bill import Result
from desktop_app.core.review.result_notices import pricing_notices
from desktop_app.core.tariff.model import Category
from desktop_app.core.tariff.standard_options import LOAD_FACTOR
from desktop_app.planning.account import Standing, asks_own_meter
from desktop_app.planning.offer import Offer, make_offer
from desktop_app.planning.simulation.simulate import SimulatedLoad
from desktop_app.planning.years import at_todays_prices, gap

PEAK_WARNING = "coincident_estimated"
NOT_ELIGIBLE = "not_eligible"
TO_CONFIRM = ("conditions_assumed", "limit_unchecked")
"""The codes of a rate's terms that a site is only taken to meet."""


def rate_doubts(result: Result) -> list[Notice]:
    """Why the site may not get the rate that figures rest on. It belongs beside those figures."""
    name = result.estimate.tariff.name
    return [
        replace(notice, message=f"{name}: {notice.message}")
        for notice in result.notices
        if notice.code in (NOT_ELIGIBLE, *TO_CONFIRM)
    ]


def account_notices(
    standing: Standing, offers: Sequence[Offer], current: Offer | None
) -> Iterator[Notice]:
    """What was taken for granted, where it changes what one of these rates costs or allows."""
    if reviewed := [o for o in offers if o.eligible and o.tariff.load_factor_blocks]:
        yield _account(standing, reviewed[0], could_be_existing=_is_metered(current))
        if any(n.code == "gaps" for o in reviewed if o.result for n in o.result.notices):
            message = (
                "Missing readings lower the load factor, which sets the prices of "
                f"{reviewed[0].tariff.name}. Fill the gaps before you choose a rate."
            )
            yield Notice("gaps_move_block", "warning", message)
    if standing.existing and current:
        yield from _not_yet_reviewed(current)
        if current.tariff.availability.closed:
            message = (
                f"{current.tariff.name} is closed to new customers, but an account that is already "
                "on it may be allowed to stay. Ask before you change, since you could not return."
            )
            yield Notice("closed_may_stay", "warning", message)
    if standing.own_meter_assumed and any(
        asks_own_meter(o.tariff) for o in offers if o.for_this_kind
    ):
        message = (
            "The chargers are taken to have a meter of their own."
            if standing.own_meter
            else "The usage is taken to be the whole house’s, since its rate is for a house."
        )
        yield Notice("own_meter", "info", message)


def _is_metered(offer: Offer | None) -> bool:
    return offer is not None and not isinstance(offer.estimate.usage, SimulatedLoad)


def _account(standing: Standing, offer: Offer, *, could_be_existing: bool) -> Notice:
    on_record = offer.estimate.options.get(LOAD_FACTOR.key, "new")
    if on_record not in LOAD_FACTOR.choices:
        return Notice("account", "info", "The first year is at the load factor on record.")
    if standing.existing:
        because = ", since it has 12 full bills" if standing.existing_assumed else ""
        message = (
            f"This is priced as an existing account{because}. It goes straight to the prices that "
            "its load factor has earned."
        )
        return Notice("account", "info", message)
    assert offer.years
    more = gap(offer.years.settled.total, offer.years.first.total)
    if standing.existing_assumed and could_be_existing and more:
        message = (
            "The usage has fewer than 12 full bills, so this is priced as a new account. If it "
            f"has been open for a year, say so: {offer.tariff.name} would then cost "
            f"{words.money(abs(more), cents=False)} {'more' if more > 0 else 'less'} at once."
        )
        return Notice("account_assumed_new", "warning", message)
    message = "This is priced as a new account, which starts at a rate’s opening prices."
    return Notice("account", "info", message)


def _not_yet_reviewed(current: Offer) -> Iterator[Notice]:
    rule = current.tariff.load_factor_blocks
    if rule and current.result and current.years:
        now, earned = (
            current.result.bills[-1].price_block,
            current.years.first.bills[-1].price_block,
        )
        if now != earned:
            message = (
                f"The latest bill is in {rule.label} {now}, which holds until the "
                f"{words.MONTH_NAMES[rule.review_month - 1]} review. The yearly figures are for "
                f"{rule.label} {earned}, which the latest 12 bills earn."
            )
            yield Notice("block_pending", "warning", message)


def unconfirmed_notices(current: Offer | None, kinds: Sequence[Category]) -> Iterator[Notice]:
    """The rate in use is left out only because a question about it has not been answered."""
    if current is None or current.eligible:
        return
    options = current.estimate.options
    conditions = current.tariff.availability.conditions
    asked = [c for c in conditions if not c.assumed and c.key not in options]
    confirmed = replace(current.estimate, options={**options, **{c.key: "true" for c in asked}})
    if asked and (offer := make_offer(confirmed, kinds)).eligible:
        least = min(each.first_year or 0 for each in (offer, *offer.alternatives))
        message = (
            f"{current.tariff.name} is left out until you confirm that "
            f"{words.listed([c.text for c in asked])}. It would then cost as little as "
            f"{words.money(least, cents=False)} a year."
        )
        yield Notice("current_unconfirmed", "warning", message)


def recommendation_notices(best: Offer | None) -> Iterator[Notice]:
    if best is None or best.result is None or best.years is None:
        return
    yield from rate_doubts(best.result)
    billed = {bill.start: bill.lines for bill in best.result.bills}
    prices = ([x.price for x in billed.get(b.start, b.lines)] for b in best.years.first.bills)
    if best.estimate.prices_on is None and [*prices] != [
        [x.price for x in bill.lines] for bill in best.years.first.bills
    ]:
        message = "Yearly figures are at each rate’s latest prices, not those of the usage’s dates."
        yield Notice("latest_prices", "info", message)


def peak_notices(offers: Sequence[Offer]) -> Iterator[Notice]:
    """The range of a charge on the system's peak, over the year that is quoted."""
    for each in (one for offer in offers if offer.eligible for one in (offer, *offer.alternatives)):
        if each.guessed_peak and each.result and each.years:
            estimate = at_todays_prices(each.estimate)
            year = replace(each.result, estimate=estimate, bills=each.years.first.bills)
            subject = f"With {each.choice}" if each.choice else each.tariff.name
            for notice in pricing_notices(year):
                if notice.code == PEAK_WARNING:
                    yield replace(notice, message=f"{subject}: {notice.message}")
