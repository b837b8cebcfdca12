"""One itemized bill on one page."""

from reportlab.platypus import Flowable, KeepInFrame

from desktop_app.core import words
from desktop_app.core.bill import Bill, Result
from desktop_app.reports import wording
from desktop_app.reports.pdf.document import HEIGHT, WIDTH, Bookmark
from desktop_app.reports.pdf.tables import facts, key_figures, table
from desktop_app.reports.pdf.text import SMALL, SUBTITLE, TITLE, heading, paragraph

LINE_WIDTHS = (236, 92, 18, 66, 18, 74)
_MOST_ROWS_ON_A_PAGE = 48
"""More, as from a long list of lights, would be too small to read: they run on instead."""


def bill_page(result: Result, bill: Bill) -> list[Flowable]:
    """It must start at the top of a page."""
    title = wording.bill_title(bill, mark_partial=True)
    rate = f"{result.estimate.tariff.utility_name} · {wording.rate_title(result.estimate.tariff)}"
    parts = [
        paragraph(f"Estimated bill: {title}", TITLE),
        paragraph(rate, SUBTITLE),
        _key_figures(result, bill),
        heading("Meter figures" if not bill.usage.fixtures else "Usage"),
        facts(_meter_figures(result, bill), label_share=0.25),
        heading("Charges"),
        _charges(result, bill),
        *_reasons(bill),
    ]
    if len(bill.lines) + len(bill.sections()) <= _MOST_ROWS_ON_A_PAGE:
        parts = [KeepInFrame(WIDTH, HEIGHT - 1, parts, mode="shrink", fakeWidth=False)]
    return [Bookmark(title), *parts]


def _key_figures(result: Result, bill: Bill) -> Flowable:
    figures = [
        (wording.total_label(result), words.money(bill.total)),
        ("Energy used", f"{words.number(bill.kwh, 0)} kWh"),
    ]
    if bill.peak_kw is not None:
        figures.append((wording.peak_label(result), wording.kw_text(bill.peak_kw)))
        figures.append(("Load factor", wording.share_text(bill.usage.load_factor)))
    return key_figures(figures, len(figures))


def _meter_figures(result: Result, bill: Bill) -> list[tuple[str, str]]:
    usage, periods = bill.usage, result.estimate.tariff.periods
    dates = f"{words.days(bill.start, bill.end)} ({words.count(usage.days, 'day')})"
    by_period = ", ".join(
        f"{periods[key].label.lower()} {words.number(kwh)}"
        for key, kwh in usage.kwh_by_period().items()
        if key in periods
    )
    figures = [
        ("Billing period", dates + (", which the usage covers in part" if bill.partial else "")),
        ("Energy used", f"{words.number(bill.kwh)} kWh{f': {by_period}' if by_period else ''}"),
    ]
    if usage.kwh_exported:
        figures.append(("Energy exported", f"{words.number(usage.kwh_exported)} kWh"))
    if peak := usage.peak:
        when = f", starting at {words.moment(peak.at)}" if peak.at else ""
        figures.append((wording.peak_label(result), wording.kw_text(peak.value, 3) + when))
    return figures


def _charges(result: Result, bill: Bill) -> Flowable:
    rows: list[list[str]] = []
    section_rows = []
    for name, lines, subtotal in bill.sections():
        section_rows.append(len(rows))
        rows.append([name, "", "", "Subtotal", "", words.money(subtotal)])
        rows += map(wording.line_cells, lines)
    rows.append(wording.sum_cells(wording.total_label(result), bill.total))
    return table(
        wording.LINE_HEADERS,
        rows,
        LINE_WIDTHS,
        bold_rows=section_rows,
        shaded_rows=section_rows,
        total=True,
        padding=1.6,
    )


def _reasons(bill: Bill) -> list[Flowable]:
    said = [paragraph(why, SMALL, lead=f"{name}.") for name, why in wording.bill_reasons(bill)]
    return [heading("How this bill was set"), *said] if said else []
