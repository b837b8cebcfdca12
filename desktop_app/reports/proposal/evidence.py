"""The sections after the first page. Each is empty if it has nothing to say."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from reportlab.lib.colors import HexColor
from reportlab.platypus import Flowable, KeepTogether, Spacer

from desktop_app.core import words
from desktop_app.core.amounts import ZERO
from desktop_app.core.usage.load import Load
from desktop_app.core.words import about
from desktop_app.planning.business.appraisal import OF_THE_RATE
from desktop_app.planning.business.side_by_side import SideBySide
from desktop_app.planning.proposal import ProposalFigures
from desktop_app.planning.savings.model import Saving
from desktop_app.reports import wording
from desktop_app.reports.business import tables as business
from desktop_app.reports.business import verdict
from desktop_app.reports.business.inputs import inputs_table
from desktop_app.reports.colors import KIND_COLORS
from desktop_app.reports.pdf import panels, sections
from desktop_app.reports.pdf.figure import Chart
from desktop_app.reports.pdf.tables import facts, table
from desktop_app.reports.pdf.text import RULE, SMALL, bullets, heading, paragraph
from desktop_app.reports.planning import phrases, traffic
from desktop_app.reports.planning.comparison import offer_name
from desktop_app.reports.planning.load_charts import draw_before_and_after, draw_site_day
from desktop_app.reports.planning.outlook import settling_sentence
from desktop_app.reports.proposal import rates, summary
from desktop_app.reports.proposal.brand import Brand
from desktop_app.reports.savings import wording as saved

_ROOMY = 4


def site(figures: ProposalFigures, brand: Brand) -> list[Flowable]:
    result, described = figures.result, figures.study.site
    said = described.describe() if described else f"Based on {wording.usage_text(result)}"
    parts = [paragraph(f"{said}.")]
    if cases := figures.traffic:
        headers, rows = traffic.cases_table(cases)
        parts += [
            heading("If the site is quiet, typical or busy"),
            table(headers, rows, [2, 1, 1, 1], padding=_ROOMY),
            paragraph(traffic.cases_remarks(cases), SMALL),
        ]
    parts += _where_the_money_goes(figures)
    if isinstance(load := result.load, Load) and not load.is_daily and load.peak_kw:
        chart = Chart(partial(draw_site_day, load), 145, theme=brand.chart_theme)
        parts.append(KeepTogether([heading("Power through the day"), chart]))
    return parts


def _where_the_money_goes(figures: ProposalFigures) -> list[Flowable]:
    year = figures.years.first
    amounts = {
        kind: dollars
        for kind in wording.PLAIN_KINDS
        if round(dollars := sum((bill.total_of_kind(kind) for bill in year.bills), ZERO))
    }
    if len(amounts) < 2:
        return []
    most = max(map(abs, amounts.values()))
    rows: list[list[str | Flowable]] = [
        [
            wording.PLAIN_KINDS[kind],
            panels.Bar(float(abs(dollars) / most), HexColor(KIND_COLORS[kind])),
            about(dollars),
        ]
        for kind, dollars in sorted(amounts.items(), key=lambda pair: -pair[1])
    ]
    rows.append([wording.total_label(figures.result), "", about(year.total)])
    shown = table(["", "", "First year"], rows, [2, 4, 1], total=True, padding=_ROOMY)
    return [KeepTogether([heading("Where the money goes"), shown])]


def alternatives(figures: ProposalFigures, brand: Brand) -> list[Flowable]:
    return [*_designs(figures), *_rates(figures, brand)]


def _designs(figures: ProposalFigures) -> list[Flowable]:
    if (compared := figures.designs) is None:
        return []
    headers, rows = business.designs_table(compared)
    for column, design in enumerate(compared.designs, 1):
        headers[column] += " (proposed)" * (design.study is figures.study)
    rows = [row for row in rows if set(row[1:]) != {wording.NO_FIGURE}]
    return [
        heading("Designs"),
        table(headers, rows, [1] * len(headers), padding=_ROOMY),
        paragraph(" ".join(_design_remarks(compared, rows)), SMALL),
    ]


def _design_remarks(compared: SideBySide, rows: Sequence[Sequence[str]]) -> list[str]:
    marked = any(cell.startswith(business.BEST_MARK) for row in rows for cell in row)
    return [
        *[f"{business.BEST_MARK}marks the best."] * marked,
        "Each design is on the rate that we would recommend for it.",
        *business.designs_remarks(compared),
    ]


def _rates(figures: ProposalFigures, brand: Brand) -> list[Flowable]:
    offers = rates.considered(figures)
    if len(offers) < 2:
        return []
    own, today = rates.recommended_offer(figures), rates.rate_today(figures)
    changes = any(len(set(rates.as_shown(offer))) > 1 for offer in offers)
    most = max(rates.totals(offer)[0] for offer in offers) or 1
    rows: list[list[str | Flowable]] = []
    for offer in offers:
        marks = ["recommended"] * (offer is own) + ["today’s rate"] * (offer is today)
        marks += ["not open to the site"] * (not offer.eligible)
        name = offer_name(offer) + (f" – {', '.join(marks)}" if marks else "")
        bar = panels.Bar(float(rates.totals(offer)[0] / most), brand.deep if offer is own else RULE)
        rows.append([name, bar, *rates.as_shown(offer)[: 1 + changes]])
    if len({row[2] for row in rows}) == 1:  # Bars of one length say nothing.
        rows = [[row[0], "", *row[2:]] for row in rows]
    headers = ["Rate", "", *(("First year", "Later years") if changes else ("A year",))]
    said = ["The same use on each rate" + (", before any savings." if figures.saving else ".")]
    said += ["The totals are for delivery only."] * offers[0].delivery_only
    if any(offer not in offers for offer in rates.rivals(figures)):
        said.append("The other rates open to the site cost no less in the first year.")
    widths = [3.6, 2.4, 1, 1][: len(headers)]
    best = [number for number, offer in enumerate(offers) if offer is own]
    shown = table(headers, rows, widths, bold_rows=best, padding=_ROOMY)
    return [heading("Rates"), shown, paragraph(" ".join(said), SMALL)]


def savings(figures: ProposalFigures, brand: Brand) -> list[Flowable]:
    chosen = figures.saving
    parts = _chosen(figures, chosen, brand) if chosen else []
    found = figures.savings.found if figures.savings else ()
    others = [
        each
        for each in found
        if each.kind not in ("rate", "option", "combined") and each.after
        if not (chosen and each.choices and {*each.choices} <= {*chosen.choices})
    ]
    if wins := [each for each in others if each.recommended]:
        rows = [[s.title, saved.summary(s), saved.amount(s)] for s in wins]
        basis = " without the measures above" if chosen else ""
        parts += [
            heading("Not counted in this proposal"),
            table(
                ["Step", "", "Would save"], rows, [2.4, 3.4, 1.3], first_figure=2, padding=_ROOMY
            ),
            paragraph(
                f"Savings{saved.scope(figures.result.delivery_only)} are for a year after the "
                f"first, less known costs, on the recommended rate{basis}. {saved.ADDING_UP}",
                SMALL,
            ),
        ]
    if losses := [each for each in others if each.verdict == "does_not_pay"]:
        parts += [heading("Tried, and not worth it")]
        parts += [paragraph(saved.summary(each), lead=f"{each.title}.") for each in losses]
    return parts


def _chosen(figures: ProposalFigures, saving: Saving, brand: Brand) -> list[Flowable]:
    headers, rows = saved.before_and_after(saving, about)
    lead = f"{saved.effect(saving)}." if saving.recommended else "This does not pay."
    parts = [
        heading(saving.title),
        paragraph(saved.summary(saving), lead=lead),
        table(["", "Without", *headers[2:]], rows, [3, 1, 1, 1], padding=_ROOMY),
    ]
    if saving.measures and isinstance(load := figures.study.estimate.usage, Load):
        draw = partial(draw_before_and_after, load, saving)
        parts += [Spacer(0, 6), Chart(draw, 145, theme=brand.chart_theme)]
    if saving.settings:
        parts += [heading("Settings for the installer"), facts(saving.settings, 0.3)]
    return parts


def cash_flow(figures: ProposalFigures, _brand: Brand) -> list[Flowable]:
    appraisal, case = summary.priced_appraisal(figures), figures.business
    if appraisal is None or case is None:
        return []
    title, reason, _ = verdict.headline(appraisal)
    shown = [
        panels.BigFigure(each.label, each.value, each.note, each.mood == "bad")
        for each in verdict.key_figures(case)
        if each.label not in ("Payback", "Break-even traffic")
    ]
    headers, rows = business.cash_table(appraisal)
    parts = [
        paragraph(reason, lead=f"{title}."),
        *(paragraph(n.message, SMALL) for n in appraisal.notices if n.code in OF_THE_RATE),
        panels.big_figures(shown),
        table(headers, rows, [0.7, *[1] * (len(headers) - 1)], padding=3),
    ]
    if case.outcomes:
        headers, rows = business.outcomes_table(appraisal, case.outcomes)
        outcomes = table(headers, rows, [2, 1, 1, 1], padding=3)
        doubts = [paragraph(each, SMALL) for each in business.outcome_warnings(case.outcomes)]
        parts.append(KeepTogether([heading("How traffic changes the answer"), outcomes, *doubts]))
    return parts


def appendix(figures: ProposalFigures, _brand: Brand) -> list[Flowable]:
    method = [
        "Every bill is worked out line by line from the rate’s published prices, those of "
        f"{words.day(summary.price_date(figures))}. Amounts are then rounded to three figures, so "
        "a column may not add up exactly.",
        *["The charging is simulated, session by session, for a year."] * bool(figures.study.site),
    ]
    years = figures.years
    if years.settled.block or years.first.total != years.settled.total:
        method += [phrases.SETTLED_MEANS, settling_sentence(figures.result, years)]
    parts = [heading("Method"), *bullets(method)]
    if appraisal := summary.priced_appraisal(figures):
        headers, rows = inputs_table(appraisal.terms)
        rows = [[cell.replace("Your figure", "Entered for this site") for cell in r] for r in rows]
        inputs = table(headers, rows, [1.6, 4, 0.9], first_figure=2)
        parts += [heading("What the cash flow rests on"), inputs]
    versions = figures.first_year.versions
    cited = replace(figures.result, notices=summary.notices(figures), versions=versions)
    return [*parts, *sections.assumptions(cited)]
