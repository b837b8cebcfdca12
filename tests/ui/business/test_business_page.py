"""The Business case page, by clicks and keys."""

from threading import Event

import pytest
from PySide6.QtWidgets import QLabel

from desktop_app.storage.estimate_file import document_bytes, read_document
from desktop_app.ui.business import figures
from tests.planning.business.cases import FAST, described, metered
from tests.planning.making import block_rate, rate, study, two_hours
from tests.ui.driving import cells


@pytest.fixture
def page(app):
    return app.workspace.tabs.page("Business case")


@pytest.fixture
def show(app, page):
    def open_on_the_page(opened):
        app.document.open(opened)
        app.page("Business case")
        app.wait(lambda: page.verdict.isVisible() and page.verdict.current)

    return open_on_the_page


@pytest.fixture
def enter(app, page):
    def type_into(field, text):
        app.type(page.inputs.fields[field].edit, text)
        app.wait(lambda: page.verdict.current)

    return type_into


def key_figures(page):
    return {f.caption.text(): f.value.text() for f in page.verdict.figures if f.isVisible()}


def drawn(app, *charts):
    app.qtbot.waitUntil(lambda: all(chart.picture for chart in charts), timeout=60_000)


def test_old_prices_are_named_in_small_print(page, show):
    show(study(two_hours(), rate(kw="10", supply="0.05")))
    (said,) = (x for x in page.verdict.remarks.findChildren(QLabel) if "Jan 1, 2020" in x.text())
    assert said.tone == "muted"


def test_a_meter_file_is_led_from_blanks_to_a_verdict(app, page, show, enter, tmp_path):
    show(study(two_hours(), rate(kw="10", supply="0.05"), business={"years": 1}))
    assert page.verdict.title.text() == "Enter the price a kWh to see whether it pays"
    app.click(page.verdict.action)
    assert app.window.focusWidget() is page.inputs.fields["price_per_kwh"].edit
    enter("price_per_kwh", "50c")
    assert key_figures(page)["Net present value"] == "—"
    enter("equipment_dollars", "5,000")
    enter("installation_dollars", "0")
    enter("discount_percent", "0")
    # $36,500 less bills of $22,950, the equipment, and 1% of it in upkeep.
    assert key_figures(page)["Net present value"] == "$8,500"
    assert page.verdict.title.tone == "good"
    app.wait(lambda: key_figures(page)["Break-even traffic"] != "—")
    assert key_figures(page)["Break-even traffic"] == "133 kWh a day"  # $17,050 ÷ 35¢ ÷ 365
    app.click(page.cash.fold)
    assert page.cash.table.isVisible()
    assert cells(page.cash.table)[1] == ["1", "$36,500", "−$23,000", "−$50", "$13,500", "$8,500"]
    enter("price_per_kwh", "0.2")
    assert (page.verdict.title.text(), page.verdict.title.tone) == (
        "The chargers do not pay",
        "error",
    )

    (saved := tmp_path / "site.chargebill").write_bytes(document_bytes(app.document.study))
    assert read_document(saved).plan.business.price_per_kwh == 0.2


def test_a_slip_keeps_the_figure_before_and_undo_restores_one(app, page, show, enter):
    show(metered(years=1))
    field = page.inputs.fields["price_per_kwh"]
    enter("price_per_kwh", "48")
    assert field.note.text() == "Enter $0.00 to $10.00. $0.50 is still in use."
    assert app.document.plan.business.price_per_kwh == 0.5
    enter("equipment_dollars", "9")
    app.menu("undo")
    app.wait(lambda: page.inputs.fields["equipment_dollars"].edit.text() == "$30,000")


def test_questions_come_with_the_way_to_answer_them(app, page, show, enter):
    show(metered(rate(kw="10"), years=1))
    assert "delivery only" in page.verdict.reason.text()
    assert (key_figures(page), page.cash.isVisible()) == ({}, False)
    app.click(page.verdict.action)
    app.set_option("supply_price", "0.05")
    app.wait(page.cash.isVisible)
    app.pick(page.inputs.basis, "session")
    app.wait(lambda: "Enter the sessions a day" in page.verdict.reason.text())
    enter("sessions_per_day", "10")
    enter("price_per_session", "15")
    assert cells(page.cash.table)[1][1] == "$54,800"  # 3,650 sessions


def test_a_described_site_shows_its_sources_cases_and_designs(app, page, show, enter):
    show(described(FAST, years=1))
    equipment = page.inputs.fields["equipment_dollars"]
    assert (equipment.edit.text(), equipment.note.text()) == (
        "$180,000",
        "2 × $90,000 (NREL, 2020)",
    )
    app.wait(page.traffic.isVisible)
    app.wait(page.swings.isVisible)
    drawn(app, page.cash.chart, page.swings.chart)
    assert cells(page.traffic.table)[0] == ["Sessions a day", "1.5", "10", "23.1"]
    assert not page.designs.isVisible()
    app.menu("duplicate_design")
    app.wait(page.designs.isVisible)
    enter("equipment_dollars", "100k")
    app.wait(lambda: page.designs.current)
    assert ["Upfront cost", "$300,000", "✓ $220,000"] in cells(page.designs.table)
    assert page.results.widget().width() <= page.results.viewport().width()
    enter("equipment_dollars", "")
    assert equipment.edit.text() == "$180,000"


def test_the_outlook_follows_growth_and_years(app, page, show):
    show(metered(block_rate(), years=1))
    card = page.outlook
    app.wait(card.isVisible)
    assert (card.first.value.text(), card.settled.value.text()) == ("$7,300", "$13,300")
    app.type(card.growth, "25")
    app.type(card.years, "3")
    assert not card.current
    app.wait(lambda: card.current)
    assert [row[3:5] for row in cells(card.table)[:3]] == [
        ["A", "$7,300"],
        ["B", "$15,125"],
        ["C", "$35,406"],
    ]
    drawn(app, card.chart, page.curves.chart)


def test_cancel_keeps_the_quick_figures_and_continue_finishes(app, page, show, monkeypatch):
    let_go, project = Event(), figures.project
    monkeypatch.setattr(figures, "project", lambda *given: let_go.wait(60) and project(*given))
    show(metered(years=1))
    app.wait(page.strip.isVisible)
    app.click(page.strip.cancel_button)
    let_go.set()
    assert page.verdict.current and not page.worker.busy
    assert key_figures(page)["Break-even traffic"] == "—"
    app.click(page.resume)
    app.wait(page.outlook.isVisible)
