"""The first page in words, for the customer."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal

from desktop_app.core import words
from desktop_app.core.notices import Notice, warnings_first
from desktop_app.core.review.result_notices import pricing_notices
from desktop_app.core.words import about
from desktop_app.planning.business.appraisal import OF_THE_RATE, Appraisal
from desktop_app.planning.caveats import NOT_ELIGIBLE, PEAK_WARNING, TO_CONFIRM, rate_doubts
from desktop_app.planning.offer import Offer
from desktop_app.planning.plan import Plan
from desktop_app.planning.price_date import OLD_PRICES
from desktop_app.planning.proposal import ProposalFigures
from desktop_app.planning.years import gap
from desktop_app.reports import wording
from desktop_app.reports.business import verdict
from desktop_app.reports.business.inputs import INPUTS, case_notices, figure_text
from desktop_app.reports.business.tables import outcome_warnings
from desktop_app.reports.pdf.panels import BigFigure
from desktop_app.reports.planning.comparison import offer_name, why_not
from desktop_app.reports.planning.outlook import block_label
from desktop_app.reports.proposal import rates
from desktop_app.reports.savings import wording as saved

_NOTABLE_RISE = Decimal("1.1")
_SLIGHT_CHANGE = Decimal("0.03")
# These tell of the usage's own dates, or of another scenario. The proposal has its own words.
_RESTATED = (
    "delivery_only",
    "prices_out_of_date",
    "price_date",
    "price_block_changes",
    "price_block_will_change",
)
_OF_OTHER_RATES = (PEAK_WARNING, *TO_CONFIRM)
_FOR_THE_PREPARER = re.compile(r"(?<=\.) (Enter |You can add |Use --).*")
"""A notice's closing advice on using ChargeBill."""


def priced_appraisal(figures: ProposalFigures) -> Appraisal | None:
    """The business case, unless a blank would make its cash flow look better than it is."""
    appraisal = figures.business.appraisal if figures.business else None
    return (
        None if not appraisal or appraisal.missing_costs or appraisal.missing_income else appraisal
    )


def site_sentence(figures: ProposalFigures) -> str:
    study = figures.study
    utility = study.estimate.tariff.utility_name
    if site := study.site:
        meter = ", on the building’s meter" if study.building else ""
        sessions = words.number(site.sessions_per_day, 1 if site.sessions_per_day < 10 else 0)
        chargers = site.describe_chargers()
        return f"{chargers}{meter}, with about {sessions} sessions a day.\nServed by {utility}."
    summary = figures.years.first.summary
    peak = f", with a peak of {wording.kw_text(summary.peak_kw, 0)}" if summary.peak_kw else ""
    kwh = words.number(words.three_figures(summary.kwh), 0)
    return f"About {kwh} kWh a year{peak}. Served by {utility}."


def recommendation(figures: ProposalFigures) -> str:
    if _does_not_pay(figures):
        return "Think again: as designed, " + _lowered(_verdict(figures))
    return _action(figures)


def _does_not_pay(figures: ProposalFigures) -> bool:
    appraisal = priced_appraisal(figures)
    return bool(appraisal and appraisal.verdict in ("loses", "falls_short"))


def _verdict(figures: ProposalFigures) -> str:
    appraisal = priced_appraisal(figures)
    return verdict.headline(appraisal).title if appraisal else ""


def _lowered(text: str) -> str:
    return text[:1].lower() + text[1:]


def _action(figures: ProposalFigures) -> str:
    name, today = offer_name(figures.offer), rates.rate_today(figures)
    if figures.comparison.best is None:
        return "Ask the utility which rate applies"
    action = f"Change to {name}" if today else f"Open the account on {name}"
    if today and _stays(figures):
        action = f"Stay on {name}"
    elif today and today.tariff.id == figures.offer.tariff.id and figures.offer.choice:
        action = f"Keep your rate, and opt for {figures.offer.choice}"
    if figures.saving and figures.saving.recommended:
        action += f", and {_lowered(figures.saving.title)}"
    return action


def _stays(figures: ProposalFigures) -> bool:
    today, own = rates.rate_today(figures), figures.offer
    return bool(today and (today.tariff.id, today.choice) == (own.tariff.id, own.choice))


def reasons(figures: ProposalFigures) -> str:
    said = [*_rate_reasons(figures)]
    if saving := figures.saving:
        effect = _lowered(saved.effect(saving))
        if saving.first_year_saving != saving.settled_saving:
            effect = effect.replace(" a year", " a year after the first")
        if saving.cost.unpriced:
            effect += f", before the cost of {saving.cost.unpriced}"
        subject = "Beyond the rate, this plan" if saving.recommended else f"{saving.title}: this"
        said.append(f"{subject} {effect}.")
    if _does_not_pay(figures):
        said.insert(0, f"If you go ahead, {_lowered(_action(figures))}.")
    elif answer := _verdict(figures):
        said.append(f"{answer}.")
    return " ".join(said)


def _rate_reasons(figures: ProposalFigures) -> Iterator[str]:
    own, today = rates.recommended_offer(figures), rates.rate_today(figures)
    others = rates.rivals(figures)
    if figures.comparison.best is None:
        yield "None of the rates that could be priced is open to this site."
        yield f"The figures are for {offer_name(figures.offer)}."
    elif own is None:
        yield "The rate is open to the site only with the measures in place."
    elif today and today is not own and today.is_like(own):
        yield f"Against today’s rate, {offer_name(today)}, this {_difference(own, today)}."
    elif others:
        rival = others[0]
        yield f"Against the next best, {offer_name(rival)}, this rate {_difference(own, rival)}."
    elif len(figures.comparison.open_offers) == 1:
        yield "Of the rates compared, it is the only one open to this site."
    else:
        yield "The other rates cannot be compared with it until a supply price is known."
    if today and not today.eligible and figures.comparison.best:
        yield f"Today’s rate is not open to the site. {why_not(today)}"


def _difference(offer: Offer, other: Offer) -> str:
    first, later = map(gap, rates.totals(other), rates.totals(offer))
    scope = saved.scope(offer.delivery_only)

    def effect(dollars: Decimal) -> str:
        if not dollars:
            return "costs the same"
        return f"saves {about(dollars)}" if dollars > 0 else f"costs {about(-dollars)} more"

    if about(first) == about(later):
        return effect(first) + " a year" * bool(first) + scope
    then = about(later) if min(first, later) > 0 else effect(later)
    return (
        f"{effect(first)}{scope} in the first year, and {then}{' a year' * bool(later)} after that"
    )


def key_figures(figures: ProposalFigures) -> list[BigFigure]:
    result, years = figures.result, figures.years
    first, later = years.first.total, years.settled.total
    bills = [bill.total for bill in years.first.bills]
    spread = f"Monthly bills run from {about(min(bills))} to {about(max(bills))}"
    if about(min(bills)) == about(max(bills)):
        spread = f"About {about(first / len(bills))} a month"
    if cases := figures.traffic:
        quiet, busy = (about(case.years.first.total) for case in (cases[0], cases[-1]))
        spread = f"{quiet} if traffic is quiet,\n{busy} if it is busy"
        if outside := [case.name for case in cases[::2] if case.outside_rate]:
            spread += f"\n({words.listed(outside)}: outside the rate’s limits)"
    subject = "Delivery only" if result.delivery_only else "Electricity"
    if figures.study.building:
        subject = f"{subject} with the building"
    per_kwh = wording.cents(years.first.summary.cents_per_kwh)
    if abs(later - first) <= abs(first) * _SLIGHT_CHANGE:
        when = "a year" if about(first) == about(later) else "first year"
        month = wording.total_label(result, "Average month")
        second = BigFigure(month, about(first / len(bills)), f"{per_kwh} a kWh")
        shown = [BigFigure(f"{subject}, {when}", about(first), spread), second]
    else:
        note = "A year, for the same use at the same prices"
        second = BigFigure("Later years", about(later), note, later > first * _NOTABLE_RISE)
        shown = [BigFigure(f"{subject}, first year", about(first), spread), second]
    return [*shown, *_payback(figures)]


def _payback(figures: ProposalFigures) -> Iterator[BigFigure]:
    appraisal, saving = priced_appraisal(figures), figures.saving
    if appraisal and appraisal.verdict == "free":
        yield BigFigure("Upfront cost", about(appraisal.cash[0].upfront), "Charging is free")
    elif appraisal:
        terms, upfront = appraisal.terms, appraisal.cash[0].upfront
        note = f"On {about(upfront)} upfront" if upfront > 0 else "With nothing paid upfront"
        if field := terms.price_field:
            unit = "kWh" if terms.basis == "kwh" else terms.basis
            note += f",\nif drivers pay {figure_text(field, terms[field])} a {unit}"
        when = verdict.payback_text(appraisal.returns, terms.years)
        yield BigFigure(
            "Payback", when, note, appraisal.verdict != "pays" or appraisal.rate_in_doubt
        )
    elif figures.business or figures.question:
        yield BigFigure("Payback", "Not yet known", f"It needs {missing(figures)}")
    elif saving and (when := saved.payback_text(saving)):
        yield BigFigure("Payback", when, saved.cost_text(saving), not saving.recommended)


def missing(figures: ProposalFigures) -> str:
    """What the business case is waiting for."""
    if figures.question:
        fields: tuple[str, ...] = (figures.question.field,)
    elif figures.business:
        appraisal = figures.business.appraisal
        fields = (*appraisal.missing_income, *appraisal.missing_costs)
    else:
        return ""
    names = {
        "supply_price": "a price for the electricity itself",
        "site": "a description of the chargers",
        "equipment_dollars": "the cost of the equipment",
        "installation_dollars": "the cost of installation",
    }
    return words.listed([names.get(f) or f"the {INPUTS[f].label.lower()}" for f in fields])


def price_date(figures: ProposalFigures) -> date:
    return figures.first_year.versions[0].effective


def notices(figures: ProposalFigures) -> tuple[Notice, ...]:
    """All that the scenario rests on. Warnings come first, led by the one that matters most."""
    appraisal = priced_appraisal(figures)
    of_its_own_dates = {*pricing_notices(figures.result)}
    own = [n for n in figures.result.notices if n not in of_its_own_dates]
    own += pricing_notices(figures.first_year)
    given = [
        *(n for n in (case_notices(appraisal) if appraisal else ()) if n.code != "tariff_note"),
        *rate_doubts(figures.result),
        *figures.years.notices,
        *(figures.saving.notices if figures.saving else ()),
        *(n for n in figures.comparison.notices if n.code not in _OF_OTHER_RATES),
        *(n for n in own if n.code not in (NOT_ELIGIBLE, *TO_CONFIRM)),
    ]
    day = price_date(figures)
    old = (
        f"The prices are those of {words.day(day)}, and may have changed. Confirm them with the "
        "utility."
    )
    return warnings_first(
        [
            *(n for n in given if n.code == NOT_ELIGIBLE),
            *(Notice("proposal", "warning", message) for message in _gravest(figures)),
            *(n for n in given if n.code in OF_THE_RATE),
            *(Notice("proposal", "warning", message) for message in _risks(figures)),
            *(
                replace(n, message=_FOR_THE_PREPARER.sub("", n.message))
                for n in given
                if n.code not in _RESTATED
            ),
            *[Notice("old_prices", "warning", old)] * (date.today() - day > OLD_PRICES),
        ]
    )


def _gravest(figures: ProposalFigures) -> Iterator[str]:
    """What makes a figure on the first page other than it seems."""
    if figures.result.delivery_only:
        yield (
            "These figures are for delivery only. The electricity itself is bought separately, "
            "so the whole cost will be higher."
        )
    if (saving := figures.saving) and not saving.recommended:
        yield f"The figures include a step that does not pay: {_lowered(saving.title)}."
    if (appraisal := priced_appraisal(figures)) and appraisal.verdict in ("loses", "falls_short"):
        reason = verdict.headline(appraisal).reason.replace("They", "The chargers", 1)
        if (price := appraisal.break_even_price) is not None:
            basis = appraisal.break_even_basis
            unit = "kWh" if basis == "kwh" else basis
            reason += f" Drivers would have to pay {verdict.price_text(price, basis)} a {unit}."
        yield reason


def _risks(figures: ProposalFigures) -> Iterator[str]:
    appraisal, years = priced_appraisal(figures), figures.years
    outcomes = figures.business.outcomes if figures.business else None
    for outcome in outcomes or ():
        if appraisal and appraisal.verdict == "pays" and outcome.returns.npv < 0:
            sessions = words.number(outcome.traffic.site.sessions_per_day, 1)
            when = verdict.payback_text(outcome.returns, appraisal.terms.years)
            then = f"do not pay back in {words.count(appraisal.terms.years, 'year')}"
            if outcome.returns.payback_years is not None:
                then = f"take {when} to pay back"
            yield (
                f"The payback depends on traffic. If the site is {outcome.traffic.name}, with "
                f"{sessions} sessions a day, the chargers {then}."
            )
    if appraisal:
        yield from outcome_warnings(outcomes or ())
    elif outside := [case.name for case in figures.traffic if case.outside_rate]:
        yield (
            f"If traffic is {words.listed(outside, 'or')}, the site is outside this rate’s limits, "
            "and the utility may move it to another."
        )
    if years.settled.total > years.first.total * _NOTABLE_RISE:
        why = "The first year’s bills are lower than those that follow"
        if years.settled.block:
            why = f"The utility’s yearly review sets the site’s {block_label(figures.result)}"
        rise = about(gap(years.settled.total, years.first.total))
        yield f"{why}: the same use will cost {rise} a year more. Budget for the later figure."


def next_steps(plan: Plan, figures: ProposalFigures) -> list[str]:
    """The preparer's own, one to a line, or else those that follow from the figures."""
    typed = [line.strip() for line in plan.next_steps.splitlines() if line.strip()]
    return typed or [*_usual_steps(figures)]


def _usual_steps(figures: ProposalFigures) -> Iterator[str]:
    if _does_not_pay(figures):
        yield "Before you commit, look again at the price to drivers, the design and any grants."
    if figures.comparison.best is None:
        yield "Ask the utility which rate the site may take."
    elif _stays(figures):
        yield "Check these prices against your next bill."
    else:
        yield "Ask the utility to confirm that the site may take this rate, and its prices."
    if figures.result.delivery_only:
        yield "Get a supplier’s price for the electricity itself."
    if figures.saving and figures.saving.recommended and figures.saving.measures:
        yield "Give your installer the settings for the savings."
    if figures.study.site:
        yield "Get a firm quote for the chargers, their installation and any work by the utility."
        yield "Check the expected traffic against what you know of the site."
