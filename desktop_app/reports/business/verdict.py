"""The answer, and its key figures, in a host's words."""

from decimal import Decimal
from math import ceil
from typing import Literal, NamedTuple

from desktop_app.core import words
from desktop_app.core.words import about
from desktop_app.planning.business.appraisal import Appraisal
from desktop_app.planning.business.case import BusinessCase
from desktop_app.planning.business.returns import NoIrr, Returns
from desktop_app.planning.business_inputs import PriceBasis
from desktop_app.planning.caveats import NOT_ELIGIBLE
from desktop_app.planning.outlook import years_in_words
from desktop_app.reports.business.inputs import INPUTS
from desktop_app.reports.wording import NO_FIGURE

Mood = Literal["good", "bad", "plain"]
NO_IRR: dict[NoIrr, str] = {
    "nothing_invested": "No money is put in first",
    "never_recovered": "No rate recovers the cost",
    "several": "Gains and losses alternate, so several rates fit",
}
_BEFORE = "Before the cost of the chargers"
_BEYOND = ("peak_outgrown", "peak_held")
_UNITS: dict[PriceBasis, str] = {"kwh": "kWh", "session": "session", "minute": "minute"}


class Headline(NamedTuple):
    title: str
    reason: str
    mood: Mood


class KeyFigure(NamedTuple):
    label: str
    value: str
    note: str = ""
    mood: Mood = "plain"


def price_text(dollars: Decimal | float, basis: PriceBasis) -> str:
    """Rounded up, so that charging it does break even."""
    if basis == "session":
        return words.money(ceil(round(float(dollars) * 100, 4)) / 100)
    return f"{ceil(round(float(dollars) * 1000, 4)) / 10:,.1f}¢"


def irr_text(worth: Returns) -> str:
    if worth.irr_percent is None:
        return "None"
    return f"{worth.irr_percent:,.1f}%".replace("-", "−")


def payback_text(worth: Returns, years: int) -> str:
    if worth.payback_years is None:
        return f"Not in {words.count(years, 'year')}"
    return f"{max(worth.payback_years, 0.1):.1f} years" if worth.payback_years else "At once"


def headline(appraisal: Appraisal) -> Headline:
    terms, worth, first = appraisal.terms, appraisal.returns, appraisal.cash[1]
    span, rate = words.count(terms.years, "year"), f"{words.number(terms['discount_percent'])}%"
    before = " That is before the cost of the chargers." if appraisal.missing_costs else ""
    yearly = f"{'clear' if first.net >= 0 else 'lose'} {about(abs(first.net))} in the first year"
    running = f"The chargers cost {about(-first.net)} to run in the first year."
    doubt = _rate_doubt(appraisal)
    match appraisal.verdict:
        case "needs_income":
            wanted = (
                _names(appraisal.missing_income) if terms.price_field else "fleet’s fuel figures"
            )
            return Headline(f"Enter the {wanted} to see whether it pays", running, "plain")
        case "needs_costs":
            title = f"Enter the cost of {_names(appraisal.missing_costs)} to see whether it pays"
            return Headline(title, f"The chargers {yearly}.{before}", "plain")
        case "free":
            whole = f"Over {span}, all costs come to {about(-worth.npv)} in today’s money.{before}"
            title = f"Free charging costs {about(-first.net)} a year{doubt}"
            return Headline(title, whole, "plain")
        case "pays":
            when = payback_text(worth, terms.years)
            back = f"pay back in {when}" if worth.payback_years else "pay from the start"
            reason = (
                f"They {yearly}. Over {span} they earn {about(worth.npv)} more than a {rate} "
                "return, in today’s money."
            )
            return Headline(f"The chargers {back}{doubt}", reason, "plain" if doubt else "good")
        case "falls_short":
            earning = "" if worth.irr_percent is None else f" and return {irr_text(worth)} a year"
            reason = (
                f"They get their cost back in {payback_text(worth, terms.years)}{earning}. Over "
                f"{span} that is {about(-worth.npv)} less, in today’s money, than the same sum "
                f"would earn at {rate}.{before}"
            )
            return Headline(f"The chargers earn less than a {rate} return{doubt}", reason, "bad")
        case "loses":
            behind = (
                f"{'but' if first.net >= 0 else 'and'} are {about(-sum(appraisal.flows))} behind"
            )
            reason = f"They {yearly}, {behind} after {span}."
            return Headline(f"The chargers do not pay{doubt}", reason + before, "bad")


def _rate_doubt(appraisal: Appraisal) -> str:
    if not appraisal.rate_in_doubt:
        return ""
    at_once = any(notice.code == NOT_ELIGIBLE for notice in appraisal.notices)
    return f", on a rate that the site may not {'get' if at_once else 'keep'}"


def _names(fields: tuple[str, ...]) -> str:
    labels = [INPUTS[field].label for field in fields]
    return words.listed([label[0].lower() + label[1:] for label in labels])


def key_figures(case: BusinessCase) -> list[KeyFigure]:
    """Returns are withheld while a blank would make them wrong."""
    appraisal = case.appraisal
    terms, worth, verdict = appraisal.terms, appraisal.returns, appraisal.verdict
    upfront = appraisal.cash[0].upfront
    rate = f"{words.number(terms['discount_percent'])}%"
    figures = [
        KeyFigure(
            "Net present value",
            about(worth.npv),
            f"{words.count(terms.years, 'year')} at {rate}",
            headline(appraisal).mood,
        ),
        KeyFigure(
            "Return (IRR)",
            irr_text(worth),
            NO_IRR[worth.no_irr] if worth.no_irr else "A year, before income tax",
        ),
        KeyFigure(
            "Payback",
            payback_text(worth, terms.years),
            f"On {about(upfront)} upfront" if upfront > 0 else "Nothing is paid upfront",
        ),
    ]
    if verdict in ("needs_income", "needs_costs"):
        figures = [KeyFigure(figure.label, NO_FIGURE) for figure in figures]
    if (price := appraisal.break_even_price) is not None:
        basis = appraisal.break_even_basis
        note = _BEFORE if appraisal.missing_costs else f"Covers the costs and a {rate} return"
        shown = f"{price_text(price, basis)} a {_UNITS[basis]}"
        figures.append(KeyFigure("Break-even price", shown, note))
    if appraisal.cash[1].income:
        figures.append(_break_even_traffic(case))
    return [*figures, *_per_mile(appraisal)]


def _per_mile(appraisal: Appraisal) -> list[KeyFigure]:
    if (mile := appraisal.cost_per_mile) is None:
        return []
    electric, all_in = (f"{100 * cost:,.1f}¢" for cost in (mile.electricity, mile.all_in))
    note = _BEFORE if appraisal.missing_costs else "With the chargers"
    figures = [KeyFigure("Electric, a mile", all_in, f"{note}; power alone {electric}")]
    if mile.fuel is not None:
        figures.append(KeyFigure("Fuel, a mile", f"{100 * mile.fuel:,.1f}¢", "Vehicles left out"))
    return figures


def _break_even_traffic(case: BusinessCase) -> KeyFigure:
    name, paying = "Break-even traffic", case.paying
    if paying is None:
        return KeyFigure(name, NO_FIGURE, "Not worked out yet")
    if paying.nearest is None:
        return KeyFigure(name, "None", f"No level pays, up to {traffic_text(case, paying.most)}")
    note = f"Against {traffic_text(case, 1)}"
    if case.appraisal.missing_costs:
        note = _BEFORE
    if case.at_break_even and case.at_break_even.outside_rate:
        note += ". This rate’s limits rule that out"
        if len(outside := case.at_break_even.outside_rate) < (count := case.appraisal.terms.years):
            note += f" {years_in_words(outside, count)}"
    elif case.at_break_even and any(n.code in _BEYOND for n in case.at_break_even.warnings):
        note += ", if the chargers can deliver it"
    if (least := paying.nearest[0]) == paying.least:
        return KeyFigure(name, f"Under {traffic_text(case, least)}", note)
    return KeyFigure(name, traffic_text(case, least), note)


def traffic_text(case: BusinessCase, traffic: float) -> str:
    """In sessions where they are known, and otherwise in kWh."""
    if sessions := case.sessions_per_day(traffic):
        return f"{words.number(sessions, 1 if sessions < 100 else 0)} sessions a day"
    first = case.appraisal.run.years[0]
    return f"{words.number(float(first.metered_kwh) * traffic / first.days, 0)} kWh a day"


def traffic_caution(case: BusinessCase) -> str:
    """Where a busier site stops paying."""
    paying = case.paying
    if paying is None or paying.nearest is None or (end := paying.nearest[1]) == paying.most:
        return ""
    said = f"Busier is not always better here: above about {traffic_text(case, end)}, the bill "
    again = [start for start, _ in paying.ranges if start > end]
    until = f", until about {traffic_text(case, again[0])}" if again else ""
    return f"{said}outruns the income and the chargers stop paying{until}."
