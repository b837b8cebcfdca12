"""The Rate menu, by clicks and keys. April is 7,200 kWh, and $988.13 on Business Eco."""

import io
from decimal import Decimal as D

import pypdf
import pytest
from PySide6.QtWidgets import QDialogButtonBox, QLabel, QMessageBox

from desktop_app.catalog.library import load_catalog
from desktop_app.reports.bills_pdf import bills_pdf
from desktop_app.ui.rate_editor.dialog import RateEditor
from desktop_app.ui.rates.bill_check import BillCheckDialog
from desktop_app.ui.rates.details import RateDetails
from desktop_app.ui.rates.openei_dialog import OpenEIDialog
from desktop_app.ui.rates.week_picture import WeekPicture
from tests.catalog.openei.records import small_record, write_record
from tests.ui.driving import Driver
from tests.ui.rates.editing import Editor

Button = QDialogButtonBox.StandardButton
ECO, MINE = "versant-business-eco", "my-versant-business-eco"
APRIL = D("988.13")


def press(app, dialog, which):
    app.click(dialog.findChild(QDialogButtonBox).button(which))


def said_in(dialog):
    return " ".join(each.text() for each in dialog.findChildren(QLabel) if each.isVisible())


def users_rates():
    return [tariff.id for tariff in load_catalog().tariffs if tariff.is_users]


@pytest.fixture
def editor(billed):
    return Editor(billed, "update_prices")


def test_details(billed):
    billed.choose_rate("liberty-ev-l")
    billed.menu("rate_details")
    details = billed.dialog(RateDetails)

    def figures():
        rows = range(details.prices.rowCount())
        return [cell.text() for row in rows if (cell := details.prices.item(row, 2))]

    assert "17.805" in figures()
    billed.pick(details.version, "0")
    assert "59.177" in figures()
    details.tabs.setCurrentIndex(1)
    assert billed.showing(WeekPicture)[0].grab().width() > 400
    assert "Critical peak: 3 PM to 8 PM on weekdays" in said_in(details)


def test_a_rate_is_not_compared_with_its_own_old_prices(billed, editor):
    editor.price("Supply", "0.1125")
    editor.save()
    catalog = billed.document.catalog
    for current in map(catalog.get, (MINE, "versant-medium-power-secondary")):
        compared = [current, *catalog.rivals("versant", current)]
        assert {rate.id for rate in compared} & {ECO, MINE} == {MINE}


def test_a_supply_price_survives_a_restart_and_reaches_the_pdf(billed, editor, april, qtbot):
    editor.price("Supply", "0.1125")
    editor.save()
    restarted = Driver(qtbot)
    restarted.open(april)
    result = restarted.document.result
    restarted.close()
    assert (result.estimate.tariff.id, result.total) == (MINE, APRIL + 810)
    pages = pypdf.PdfReader(io.BytesIO(bills_pdf(result))).pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    assert "$0.1125" in text
    assert "your own rate" in text


def test_importing_an_openei_record(billed, tmp_path):
    records = [small_record(name="Other"), small_record(demandreactivepowercharge=0.5)]
    billed.window.open_files([write_record(tmp_path, {"items": records})])
    dialog = billed.dialog(OpenEIDialog)
    billed.pick(dialog.record, "1")
    assert "reactive power" in dialog.remarks.text()
    assert not dialog.buttons.button(Button.Ok).isEnabled()
    billed.pick(dialog.zone, "America/New_York")
    billed.click(dialog.federal)
    press(billed, dialog, Button.Ok)
    assert (billed.document.result.total, len(billed.document.estimate.tariff.holidays)) == (
        740,
        11,
    )


def test_export_import_and_delete(billed, editor, tmp_path):
    editor.price("Customer charge", "33.11")
    editor.save()
    billed.menu("export_rate")
    billed.choose_file(file := tmp_path / "colleague.yaml")
    file.write_text(file.read_text(encoding="utf-8").replace("33.11", "43.11"), encoding="utf-8")
    billed.menu("import_rate")
    billed.choose_file(file)
    billed.answer("Cancel")
    assert billed.document.result.total == APRIL + 10
    billed.window.open_files([file])
    billed.answer("Keep Both")
    assert (billed.document.result.total, users_rates()) == (APRIL + 20, [MINE, f"{MINE}-2"])
    billed.menu("delete_rate")
    billed.answer("Delete")
    assert (billed.document.estimate.tariff.id, users_rates()) == (ECO, [MINE])


def test_a_faulty_file_leaves_the_estimate_as_it_was(billed, tmp_path):
    (tmp_path / "bad.yaml").write_text("format: 1\nnmae: Mine\n", encoding="utf-8")
    billed.window.open_files([tmp_path / "bad.yaml"])
    assert 'line 2: Unknown key "nmae"' in billed.dialog(QMessageBox).detailedText()
    assert billed.document.result.total == APRIL


def test_checking_a_bill(billed):
    billed.menu("check_bill")
    dialog = billed.dialog(BillCheckDialog)
    billed.type(dialog.fields.total, "lots")
    billed.wait(lambda: "type an amount" in said_in(dialog))
    billed.type(dialog.fields.total, "$1,060.13")
    billed.type(dialog.fields.lines["Distribution service"], "535.97")  # 1¢ more on 7,200 kWh.
    billed.wait(lambda: "7.444¢ a kWh, not 6.444¢" in said_in(dialog))
    assert said_in(dialog).count("+$72.00") == 2
    billed.click(dialog.update_prices)
    assert billed.dialog(RateEditor)
