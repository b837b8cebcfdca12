"""A comparison in words, tables and JSON."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from desktop_app.core.amounts import ZERO
from desktop_app.core.billing import calculate
from desktop_app.core.estimate import Estimate
from desktop_app.planning.compare import Comparison, as_billed
from desktop_app.planning.offer import Offer
from desktop_app.planning.years import gap
from desktop_app.reports import wording
from desktop_app.reports.json_report import decimal_text, notices_json
from desktop_app.reports.planning.phrases import SETTLED_MEANS, FigureTable, dollars, saves, savings
from desktop_app.reports.text import notices_text, text_table

CLOSED_TITLE = "Rates left out, and why"


class Advice(NamedTuple):
    headline: str
    reasons: list[str]


def offer_name(offer: Offer) -> str:
    name = wording.rate_title(offer.tariff)
    return f"{name}, with {offer.choice}" if offer.choice else name


def shown_offers(comparison: Comparison) -> list[Offer]:
    """The eligible rates, and for reference the current one even if it is not."""
    current = comparison.current
    barred = [current] if current and current.result and not current.eligible else []
    return [*comparison.open_offers, *barred]


def marked_name(comparison: Comparison, offer: Offer) -> str:
    """A site that is yet to be opened has no current rate, only the one that was selected."""
    own = "current" if comparison.standing.existing else "selected"
    marks = [own] * (offer is comparison.current) + ["not eligible"] * (not offer.eligible)
    if offer.delivery_only and not all(o.delivery_only for o in shown_offers(comparison)):
        marks.append("delivery only")
    marks += ["older prices"] * comparison.is_outdated(offer)
    return f"{offer_name(offer)} – {', '.join(marks)}" if marks else offer_name(offer)


def ranking(comparison: Comparison) -> FigureTable:
    """A row for each of `shown_offers`. The saving is on the figure that they are ranked by."""
    offers, current = shown_offers(comparison), comparison.current
    scope = " (delivery only)" if offers and all(o.delivery_only for o in offers) else ""
    columns = {f"Rate{scope}": [marked_name(comparison, offer) for offer in offers]}
    years = [offer.years for offer in offers if offer.years]
    columns["First year"] = [dollars(each.first.total) for each in years]
    if any(gap(each.first.total, each.settled.total) for each in years):
        columns["Later years"] = [dollars(each.settled.total) for each in years]
    if current and current.years and len(offers) > 1:
        columns["First-year saving"] = [
            ""
            if offer is current or comparison.is_outdated(offer)
            else dollars(first_year_saving(offer, current))
            for offer in offers
        ]
    return FigureTable(list(columns), [list(row) for row in zip(*columns.values(), strict=True)])


def first_year_saving(offer: Offer, against: Offer) -> Decimal | None:
    """In whole dollars. None unless both cover the same things."""
    if offer.years and against.years and offer.is_like(against):
        return gap(against.years.first.total, offer.years.first.total)
    return None


def closed_offers(comparison: Comparison) -> list[Offer]:
    """Those meant for this kind of site come first, since their reasons matter most."""
    closed = [offer for offer in comparison.offers if not offer.eligible]
    return sorted(
        closed,
        key=lambda o: (
            not o.for_this_kind,
            o.tariff.availability.closed,
            o.tariff.category != "ev",
        ),
    )


def why_not(offer: Offer) -> str:
    """For a closed rate, or one for other customers, nothing else matters."""
    if offer.tariff.availability.closed:
        return "It is closed to new customers."
    return offer.reason if offer.for_this_kind else offer.reason.partition(".")[0] + "."


def advice(comparison: Comparison) -> Advice:
    if comparison.best is None and (unpriced := comparison.unpriced_offers):
        headline = "The rates that may be open to this site cannot be priced yet."
        return Advice(headline, [f"{offer_name(unpriced[0])}: {unpriced[0].reason}"])
    if (best := comparison.best) is None:
        return Advice(
            "None of the rates compared is open to this site.",
            ["Ask the utility which rate applies. The reason for each is listed."],
        )
    headline = f"{offer_name(best)} is the cheapest rate for this site."
    if (lasting := _cheapest_later(comparison, best)) is not best:
        headline = f"{offer_name(best)} is the cheapest rate in the first year only."
    elif len(comparison.open_offers) == 1:
        headline = f"Of the rates compared, only {offer_name(best)} is open to this site."
    elif any(map(comparison.is_outdated, comparison.open_offers)):
        headline = f"{offer_name(best)} is the cheapest of the rates with prices as new as yours."
    elif not all(offer.is_like(best) for offer in comparison.open_offers):
        headline = f"{offer_name(best)} is the cheapest of the rates that include supply."
    return Advice(headline, list(_reasons(comparison, best, lasting)))


def _rivals(comparison: Comparison, best: Offer) -> list[Offer]:
    like = (o for o in comparison.open_offers if o is not best and o.is_like(best))
    return [offer for offer in like if not comparison.is_outdated(offer)]


def _cheapest_later(comparison: Comparison, best: Offer) -> Offer:
    like = [best, *_rivals(comparison, best)]
    return min(like, key=lambda offer: round(offer.years.settled.total) if offer.years else 0)


def _reasons(comparison: Comparison, best: Offer, lasting: Offer) -> Iterator[str]:
    current = comparison.current
    rivals = _rivals(comparison, best)
    scope = " on delivery" if best.delivery_only else ""
    if current and current is not best:
        own = "current" if comparison.standing.existing else "selected"
        if not current.eligible:
            yield f"The {own} rate, {offer_name(current)}, is left out. {why_not(current)}"
        if current.is_like(best):
            yield f"Against the {own} rate it {_savings(best, current)}{scope}."
        elif current.result:
            bare = offer_name(best if best.delivery_only else current)
            yield f"{bare} is delivery only, so a saving needs your supply price."
    if rivals and (not current or current is best or not current.result):
        rival = rivals[0]
        if (saving := _savings(best, rival)) == saves(ZERO):
            yield f"{offer_name(rival)} costs the same."
        else:
            yield f"Against the next best, {offer_name(rival)}, it {saving}{scope}."
    if lasting is not best:
        yield f"In later years {offer_name(lasting)} is cheaper, so ask about changing rates then."
    if best.guessed_peak:
        yield "That rests on an estimate of the site’s load in the hour of the system’s peak."


def _savings(offer: Offer, against: Offer) -> str:
    assert offer.years and against.years
    return savings(
        gap(against.years.first.total, offer.years.first.total),
        gap(against.years.settled.total, offer.years.settled.total),
    )


def comparison_text(comparison: Comparison) -> str:
    said, table = advice(comparison), ranking(comparison)
    closed = [f"  {offer_name(o)}: {why_not(o)}" for o in closed_offers(comparison)]
    parts = [
        "\n".join([said.headline, *said.reasons]),
        text_table(*table) if table.rows else "",
        "\n".join([f"{CLOSED_TITLE}:", *closed]) if closed else "",
        notices_text(comparison.notices),
        f"{SETTLED_MEANS}\n{wording.DISCLAIMER}",
    ]
    return "\n\n".join(part for part in parts if part)


def comparison_json(comparison: Comparison, given: Estimate) -> dict[str, Any]:
    """Keys may be added, but never renamed or removed.

    `given` is the estimate as the flags describe it, before anything is assumed of the account.
    """
    best, current = comparison.best, comparison.current
    recommended = best and {
        "tariff": best.tariff.id,
        "options": dict(best.estimate.options),
        "read_day": best.estimate.read_day,
        "prices_on": (best.estimate.prices_on or date.today()).isoformat(),
        **_years(best),
        "first_year_saving": decimal_text(current.years.first.total - best.years.first.total)
        if current and current.is_like(best) and current.years and best.years
        else None,
    }
    return {
        "rates": [
            {
                "tariff": offer.tariff.id,
                "tariff_name": offer.tariff.name,
                "eligible": offer.eligible,
                "reason": offer.reason,
                "delivery_only": offer.delivery_only,
                "total": _total(offer, as_billed(offer, given)),
                **_years(offer),
                "alternatives": [_alternative(other, given) for other in offer.alternatives],
            }
            for offer in comparison.offers
        ],
        "recommended": recommended,
        "account": "existing" if comparison.standing.existing else "new",
        "own_meter": comparison.standing.own_meter,
        "notices": notices_json(comparison.notices),
    }


def _alternative(offer: Offer, given: Estimate) -> dict[str, Any]:
    estimate = as_billed(offer, given)
    return {"options": dict(estimate.options), "total": _total(offer, estimate), **_years(offer)}


def _total(offer: Offer, estimate: Estimate) -> str | None:
    return decimal_text(calculate(estimate).total) if offer.result else None


def _years(offer: Offer) -> dict[str, str | None]:
    years = offer.years
    return {
        "first_year": decimal_text(years.first.total) if years else None,
        "settled_year": decimal_text(years.settled.total) if years else None,
    }
