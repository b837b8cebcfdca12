"""One itemized bill on one page."""

from reportlab.platypus import Flowable, KeepInFrame

from desktop_app.core import words
from desktop_app.core.pricing.bill import Bill, Result
from desktop_app.reports import wording
from desktop_app.reports.pdf.document import HEIGHT, WIDTH, Bookmark
from desktop_app.reports.pdf.tables import facts, key_figures, table
from desktop_app.reports.pdf.text import HEADING, SMALL, SUBTITLE, TITLE, heading, paragraph

LINE_WIDTHS = (236, 92, 18, 66, 18, 74)
# A heading kept with a table longer than the page would carry it all to the next one.
_LOOSE_HEADING = HEADING.clone("", keepWithNext=0)
_SMALLEST_SCALE = 0.62
_SMALLEST_SCALE_FOR_LIGHTS = 0.85


def bill_page(result: Result, bill: Bill) -> list[Flowable]:
    """It must start at the top of a page. A long bill is set smaller, for as long as is legible."""
    bookmark = Bookmark(wording.bill_title(bill, mark_partial=True))
    parts = _parts(result, bill, WIDTH)
    height = sum(p.wrap(WIDTH, HEIGHT)[1] + p.getSpaceBefore() + p.getSpaceAfter() for p in parts)
    scale = HEIGHT / height
    if (
        not (_SMALLEST_SCALE_FOR_LIGHTS if bill.determinants.fixtures else _SMALLEST_SCALE)
        <= scale
        < 1
    ):
        return [bookmark, *parts]
    wider = _parts(result, bill, WIDTH / scale)
    return [bookmark, KeepInFrame(WIDTH, HEIGHT, wider, mode="shrink", fakeWidth=False)]


def _parts(result: Result, bill: Bill, width: float) -> list[Flowable]:
    tariff = result.estimate.tariff
    return [
        paragraph(f"Estimated bill: {wording.bill_title(bill, mark_partial=True)}", TITLE),
        paragraph(f"{tariff.utility_name} · {wording.rate_title(tariff)}", SUBTITLE),
        _key_figures(result, bill, width),
        heading("Usage" if tariff.lighting else "Meter figures"),
        facts(_meter_figures(result, bill), label_share=0.25, width=width),
        paragraph("Charges", _LOOSE_HEADING),
        _charges(result, bill, width),
        *_reasons(bill),
    ]


def _key_figures(result: Result, bill: Bill, width: float) -> Flowable:
    figures = [
        (wording.total_label(result), words.money(bill.total)),
        ("Energy used", f"{words.number(bill.kwh, 0)} kWh"),
    ]
    if bill.peak_kw is not None:
        figures.append((wording.peak_label(result), wording.kw_text(bill.peak_kw)))
        figures.append(("Load factor", wording.share_text(bill.determinants.load_factor)))
    return key_figures(figures, len(figures), width)


def _meter_figures(result: Result, bill: Bill) -> list[tuple[str, str]]:
    determinants, periods = bill.determinants, result.estimate.tariff.periods
    dates = f"{words.days(bill.start, bill.end)} ({words.count(determinants.days, 'day')})"
    by_period = ", ".join(
        f"{periods[key].label.lower()} {words.number(kwh, 0)}"
        for key, kwh in determinants.kwh_by_period().items()
        if key in periods
    )
    figures = [
        ("Billing period", dates + (", which the usage covers in part" if bill.partial else "")),
        ("Energy used", f"{words.number(bill.kwh, 0)} kWh{f': {by_period}' if by_period else ''}"),
    ]
    if determinants.kwh_exported:
        figures.append(("Energy exported", f"{words.number(determinants.kwh_exported, 0)} kWh"))
    if peak := determinants.peak:
        when = f", starting at {words.moment(peak.at)}" if peak.at else ""
        figures.append((wording.peak_label(result), wording.kw_text(peak.value) + when))
    return figures


def _charges(result: Result, bill: Bill, width: float) -> Flowable:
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
        width=width,
    )


def _reasons(bill: Bill) -> list[Flowable]:
    said = [paragraph(why, SMALL, lead=f"{name}.") for name, why in wording.bill_reasons(bill)]
    return [heading("How this bill was set"), *said] if said else []
