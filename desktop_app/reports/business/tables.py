"""The cash flow, the traffic cases and the designs, as tables."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import accumulate

from desktop_app.core import words
from desktop_app.core.words import about
from desktop_app.planning.business.appraisal import Appraisal
from desktop_app.planning.business.case import Outcome
from desktop_app.planning.business.side_by_side import Design, Figure, SideBySide, Unlike
from desktop_app.planning.outlook import RATE_OUTGROWN, years_in_words
from desktop_app.planning.simulation.simulate import SimulatedLoad
from desktop_app.reports.business.verdict import irr_text, payback_text, price_text
from desktop_app.reports.planning.phrases import FigureTable
from desktop_app.reports.wording import NO_FIGURE

BEST_MARK = "✓ "
_UNLIKE: dict[Unlike, str] = {
    "energy": "They deliver different kWh, so the lower costs are not marked as best.",
    "blanks": "A cost is missing from a design, so none is marked as the best investment.",
    "horizon": "Their years or discount rates differ, so their returns are not ranked.",
    "basis": "Drivers pay in different ways, so the break-even prices are not ranked.",
}


def cash_table(appraisal: Appraisal) -> FigureTable:
    """A row for each year."""
    cash = appraisal.cash
    parts: dict[str, list[Decimal]] = {
        "Drivers pay": [year.sales for year in cash],
        "Fuel saved": [year.fuel_avoided for year in cash],
        "Electricity": [-year.electricity for year in cash],
        "Upkeep, fees": [-year.upkeep - year.fees for year in cash],
    }
    columns = {"Year": ["Upfront", *(str(year.number) for year in cash[1:])]}
    columns |= {name: ["", *map(about, part[1:])] for name, part in parts.items() if any(part)}
    columns["Cash flow"] = [*map(about, appraisal.flows)]
    columns["Running total"] = [*map(about, accumulate(appraisal.flows))]
    return FigureTable(list(columns), [list(row) for row in zip(*columns.values(), strict=True)])


def outcomes_table(appraisal: Appraisal, outcomes: Sequence[Outcome]) -> FigureTable:
    years = appraisal.terms.years
    lines: dict[str, Callable[[Outcome], str]] = {
        "Sessions a day": lambda o: words.number(o.traffic.site.sessions_per_day, 1),
        "First-year income": lambda o: about(o.cash[1].income),
        "First-year electricity": lambda o: about(o.cash[1].electricity),
        "First-year cash flow": lambda o: about(o.cash[1].net),
    }
    if not (appraisal.missing_costs or appraisal.missing_income):
        lines["Net present value"] = lambda o: about(o.returns.npv)
        lines["Return (IRR)"] = lambda o: irr_text(o.returns)
        lines["Payback"] = lambda o: payback_text(o.returns, years)
    if any(outcome.run.outside_rate for outcome in outcomes):
        lines["Outside the rate’s limits"] = lambda o: _outside(o).capitalize() or "Never"
    headers = ["Traffic", *(outcome.traffic.name.title() for outcome in outcomes)]
    return FigureTable(headers, [[name, *map(cell, outcomes)] for name, cell in lines.items()])


def _outside(outcome: Outcome) -> str:
    return years_in_words(outcome.run.outside_rate, len(outcome.run.years))


def outcome_warnings(outcomes: Sequence[Outcome]) -> list[str]:
    """Of the quiet and busy cases. The typical one's are the business case's own."""
    return [
        f"If traffic is {outcome.traffic.name}: {notice.message}"
        for outcome in outcomes
        if outcome.traffic.name != "typical"
        for notice in outcome.run.warnings
        if notice.code in (RATE_OUTGROWN, "settings_outgrown")
    ]


def designs_table(compared: SideBySide) -> FigureTable:
    """A column for each design."""
    designs = compared.designs
    facts: dict[str, Callable[[Design], str]] = {
        "Chargers": lambda d: d.study.site.describe_chargers() if d.study.site else "As metered",
        "Rate": _rate_name,
        "Savings chosen": _savings,
        "Sessions a day": lambda d: (
            words.number(d.study.site.sessions_per_day, 0) if d.study.site else ""
        ),
        "kWh to vehicles, a year": lambda d: _kwh(d.appraisal) if d.appraisal else NO_FIGURE,
        "Peak": lambda d: _peak(d.appraisal) if d.appraisal else NO_FIGURE,
    }
    rows = [[name, *map(cell, designs)] for name, cell in facts.items()]
    rows = [row for row in rows if any(row[1:])]
    spans = {design.appraisal.terms.years for design in designs if design.appraisal}
    last = f"year {spans.pop()}" if len(spans) == 1 else "last year"
    figures: dict[Figure, str] = {
        "first_year": "Electricity, first year",
        "later_year": f"Electricity, {last}, at today’s prices",
        "upfront": "Upfront cost",
        "npv": "Net present value",
        "irr": "Return (IRR)",
        "payback": "Payback",
        "break_even": "Break-even price",
    }
    for figure, name in figures.items():
        cells = [_figure_text(design, figure) for design in designs]
        best = compared.best(figure)
        if best is not None and cells.count(cells[best]) == 1:  # Rounding may hide its lead.
            cells[best] = BEST_MARK + cells[best]
        rows.append([name, *cells])
    return FigureTable(["", *(design.name for design in designs)], rows)


def designs_remarks(compared: SideBySide) -> list[str]:
    said, worth = [], [design.figure("npv") for design in compared.designs]
    if (best := compared.best("npv")) is not None:
        winner = compared.designs[best]
        doubt = ", if it can have its rate" * bool(
            winner.appraisal and winner.appraisal.rate_in_doubt
        )
        said.append(f"{winner.name} is the best investment{doubt}.")
    elif all(npv is not None and npv < 0 for npv in worth):
        said.append("None of the designs earns the return that you ask.")
    for design in compared.designs:
        if (appraisal := design.appraisal) is None:
            said.append(f"{design.name}: {design.problem}")
        elif appraisal.missing_costs:
            said.append(f"{design.name} needs its equipment and installation costs.")
        elif appraisal.missing_income:
            said.append(f"{design.name} needs its price to drivers, or its fuel costs.")
        if appraisal and appraisal.run.outside_rate:
            said.append(f"{design.name} goes outside its rate’s limits.")
        elif appraisal and appraisal.rate_in_doubt:
            said.append(f"{design.name} is on a rate that the site may not get.")
        if _is_crowded(design):
            said.append(
                f"{design.name} keeps many drivers waiting, and counts on all of them staying."
            )
    said += [sentence for way, sentence in _UNLIKE.items() if way in compared.unlike]
    return said


def _is_crowded(design: Design) -> bool:
    usage = design.study.estimate.usage
    return isinstance(usage, SimulatedLoad) and bool(usage.crowding)


def _rate_name(design: Design) -> str:
    study = design.appraisal.operation.billed if design.appraisal else design.study
    return study.estimate.tariff.name


def _savings(design: Design) -> str:
    savings = design.appraisal and design.appraisal.operation.savings
    return savings.title if savings else ""


def _kwh(appraisal: Appraisal) -> str:
    return words.number(words.three_figures(appraisal.volumes[0].kwh), 0)


def _peak(appraisal: Appraisal) -> str:
    kw = appraisal.run.years[0].peak_kw
    return NO_FIGURE if kw is None else f"{words.number(kw, 0)} kW"


def _figure_text(design: Design, figure: Figure) -> str:
    appraisal, value = design.appraisal, design.figure(figure)
    if appraisal and design.figure("npv") is not None:
        if figure == "irr":
            return irr_text(appraisal.returns)
        if figure == "payback":
            return payback_text(appraisal.returns, appraisal.terms.years)
    if appraisal is None or value is None:
        return NO_FIGURE
    if figure == "break_even":
        return price_text(value, appraisal.break_even_basis)
    return about(value)
