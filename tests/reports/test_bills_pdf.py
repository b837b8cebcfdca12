from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import pytest
from matplotlib.figure import Figure
from pypdf import PdfReader

from desktop_app.core.errors import CancelledError, InputError
from desktop_app.reports.bills_pdf import bills_pdf
from desktop_app.reports.charts.render import DRAWING_LOCK
from tests.reports.builders import (
    lights,
    page_texts,
    paper_bills,
    plain_rate,
    priced,
    rate,
    spiky_load,
)

NAME = "Café Zoë & Søn <b>Łódź</b> $5 or $6"


@pytest.fixture(scope="module")
def result():
    return priced(options={"extra_monthly_charge": "0"}, site_name=NAME)


@pytest.fixture(scope="module")
def pdf(result):
    return bills_pdf(result)


def test_every_page_is_numbered_named_and_marked_as_an_estimate(pdf):
    pages = page_texts(pdf)
    assert len(pages) == 4  # The summary, two bills and the assumptions.
    for number, text in enumerate(pages, start=1):
        assert f"Page {number} of 4" in text
        assert "ESTIMATE" in text
        assert NAME in text


def test_letter_paper_and_embedded_fonts(pdf):
    for page in PdfReader(BytesIO(pdf)).pages:
        assert tuple(page.mediabox) == (0, 0, 612, 792)
        fonts = page["/Resources"]["/Font"].values()
        assert all("/FontFile2" in font["/FontDescriptor"] for font in fonts)


def test_the_overview(pdf):
    text = page_texts(pdf)[0]
    for said in ("Town Light", "Prices as of Jan 1, 2024", "$816.00"):
        assert said in text
    assert "Last 2 bills (delivery only) $2,582.25" in text
    assert "$950 less than Jan 2024" in text
    assert "$1,766 " in text  # Over its bar: the chart's text is text.
    assert not PdfReader(BytesIO(pdf)).pages[0].images


def test_a_bill_shows_its_arithmetic_and_its_reasons(pdf):
    text = page_texts(pdf)[1]
    assert "Demand 100 kW × $10.00 = $1,000.00" in text
    assert "Delivery Subtotal $1,766.25" in text
    assert "Total (delivery only) $1,766.25" in text
    assert "was 100 kW, starting at 2 PM on Wed, Jan 10, 2024" in text


def test_the_last_page_has_every_notice_the_options_and_the_source(result, pdf):
    text = page_texts(pdf)[-1]
    assert result.notices
    assert "Total (delivery only) 60" in text  # Days.
    assert all(notice.message in text for notice in result.notices)
    assert "Other monthly charge $0/month" in text
    assert "Prices of Jan 1, 2024 Sheet 7" in text


def test_chosen_bills_are_totaled_alone(result):
    summary, february, _ = page_texts(bills_pdf(result, [1]))
    assert "1 chosen from 2 bills" in summary
    assert "Latest bill (delivery only) $816.00" in summary
    assert "Latest chosen bill (delivery only) $1,766.25" in page_texts(bills_pdf(result, [0]))[0]
    assert "Estimated bill: Feb 2024" in february


@pytest.mark.parametrize("chosen", [[], [2], [-1]])
def test_a_choice_of_no_real_bill_is_refused(result, chosen):
    with pytest.raises(InputError, match="Choose at least one"):
        bills_pdf(result, chosen)


def test_the_longest_bill_keeps_to_one_page():
    options = {"load_factor": "17", "sales_tax_percent": "6", "extra_kwh_charge": "0.01"}
    options |= {"extra_monthly_charge": "5", "primary_metering": "true"}
    name = "A rate with a name that takes several lines to say. " * 6
    result = priced(spiky_load(31), rate("ui-gst-evse").model_copy(update={"name": name}), options)
    _, page, closing = page_texts(bills_pdf(result))
    assert len(result.bills[0].lines) > 20
    assert all(line.name in page for line in result.bills[0].lines)
    assert "you entered a load factor of 17.00%" in page
    assert "assumptions and sources" in closing


def test_a_long_list_of_lights_runs_on():
    tariff = rate("versant-street-lighting")
    options = {"supply_price": "0.1", "sales_tax_percent": "6", "extra_monthly_charge": "5"}
    pages = page_texts(bills_pdf(priced(lights(tariff), tariff, options)))
    assert len(pages) == 4
    assert all(fixture.name in " ".join(pages[1:3]) for fixture in tariff.fixtures())
    assert tariff.fixtures()[0].name in pages[1]


def test_a_users_rate_and_a_long_name_with_a_character_that_no_font_has():
    name = "\ue9f7 " + " ".join(["Penobscot Valley Park-and-Ride"] * 8)
    pages = page_texts(bills_pdf(priced(paper_bills(), plain_rate(origin="user"), site_name=name)))
    assert all("Plain (your own rate)" in text for text in pages)
    assert name.replace("\ue9f7", "\N{REPLACEMENT CHARACTER}") in pages[0]
    assert "is a character this font lacks" in pages[0]


def test_one_time_costs_are_shown_apart():
    tariff = rate("versant-medium-power-secondary")
    pages = page_texts(bills_pdf(priced(spiky_load(31), tariff, {"line_extension_feet": "100"})))
    assert "100 ft × $17.45 = $1,745.00" in pages[-1]
    assert "$1,745.00" not in pages[1]


def test_progress_can_cancel(result):
    def stop_halfway(fraction_done):
        if fraction_done > 0.5:
            raise CancelledError

    with pytest.raises(CancelledError):
        bills_pdf(result, progress=stop_halfway)


def test_a_pdf_uses_matplotlib_only_while_no_chart_can_be_drawn(result, monkeypatch):
    draw, others_got_in = Figure.draw, []

    def watched(figure, renderer):
        with ThreadPoolExecutor(1) as other:
            others_got_in.append(other.submit(DRAWING_LOCK.acquire, blocking=False).result())
        draw(figure, renderer)

    monkeypatch.setattr(Figure, "draw", watched)
    bills_pdf(result)
    assert others_got_in
    assert not any(others_got_in)
