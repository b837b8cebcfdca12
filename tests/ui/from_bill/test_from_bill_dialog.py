from decimal import Decimal as D

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox

from desktop_app.ui.from_bill.dialog import FromBillDialog
from desktop_app.ui.from_bill.grid import AMOUNT, NAME, PRICE, QUANTITY
from desktop_app.ui.from_bill.own_rate import OwnRateSheet
from desktop_app.ui.planning.site_dialog import SiteDialog
from desktop_app.ui.rates.bill_check import BillCheckDialog
from tests.bill_reader.printing import pdf_of, text_of

ECO = """Versant Power   Business Eco   Aug 5, 2026 to Sep 3, 2026
Customer Charge 30.00
Distribution 2,000 kWh @ 0.10 200.00
Transmission 2,000 kWh @ 0.05 100.00
New Charges 330.00"""


def pasted(app, text):
    dialog = app.dialog(FromBillDialog)
    QApplication.clipboard().setText(text)
    app.click(dialog.lines.pane.paste_button)
    app.wait(lambda: dialog.lines.reading.text)
    return dialog


def name_the_utility(app, dialog):
    app.click(dialog.next_button)
    assert not dialog.save_button.isEnabled()
    app.qtbot.keyClicks(dialog.rate.form.utility, "Example Power")
    app.pick(dialog.rate.form.zone, "America/Denver")


def type_in(app, grid, number, cells):
    for position, text in cells.items():
        grid.setCurrentCell(number, position)
        app.qtbot.keyClick(grid.indexWidget(grid.currentIndex()) or grid, text[0])
        editor = grid.indexWidget(grid.currentIndex())
        app.qtbot.keyClicks(editor, text[1:])
        app.qtbot.keyClick(editor, Qt.Key.Key_Tab)


def test_four_clicks_reprice_the_readings_and_undo_takes_it_back(billed):
    billed.click(billed.workspace.rate.prices)
    dialog = pasted(billed, ECO)
    billed.click(dialog.next_button)
    billed.click(dialog.check_button)
    check = billed.dialog(BillCheckDialog)
    assert (check.fields.total.text(), check.fields.kwh.text()) == ("$330.00", "2,000")
    check.reject()
    billed.click(dialog.save_button)
    assert billed.document.result.total == 30 + 7200 * D("0.15")
    billed.menu("undo")
    assert billed.document.result.total == D("988.13")


def test_escape_asks_before_it_discards_a_typed_answer(app):
    app.menu("from_bill")
    dialog = pasted(app, text_of("one_cell_a_row"))
    name_the_utility(app, dialog)
    app.qtbot.keyClick(dialog, Qt.Key.Key_Escape)
    assert app.dialog(QMessageBox).defaultButton().text() == "Keep Working"
    app.answer("Discard")
    assert not app.showing(FromBillDialog)


def test_one_pdf_tells_what_chargers_would_add(app, tmp_path, user_folder):
    file = tmp_path / "5550001234.pdf"
    file.write_bytes(pdf_of("ROSA QUILL\n" + text_of("one_cell_a_row")))
    app.window.open_files([file])
    dialog = app.dialog(FromBillDialog)
    app.wait(lambda: dialog.lines.reading.text)
    name_the_utility(app, dialog)
    app.click(dialog.chargers_button)
    assert app.document.result.total == D("621.52")
    site = app.dialog(SiteDialog)
    app.wait(lambda: site.draft)
    assert site.draft.estimate.tariff.utility_name == "Example Power"
    assert site.added.text().startswith("The chargers add about $")
    assert "to the building’s $62" in site.added.text()
    assert "billed peak" in site.added_basis.text()
    kept = "".join(f.read_text(encoding="utf-8") for f in user_folder.rglob("*.yaml"))
    assert "QUILL" not in kept
    assert "5550001234" not in kept + app.document.estimate.usage.name


def test_a_file_that_awaits_its_utility_takes_a_rate_from_a_bill(app, april):
    app.window.open_files([april])
    app.wait(lambda: app.document.rate_is_guessed)
    app.click(app.workspace.utility.other_button)
    app.click(app.dialog(OwnRateSheet).from_bill)
    dialog = pasted(app, text_of("three_months"))
    name_the_utility(app, dialog)
    app.click(dialog.save_button)
    assert app.document.result.total == 35 + 7200 * D("0.0975") + 10 * 8
    assert not app.document.history.can_undo


def test_a_scan_leaves_the_grid_to_type_in(app, tmp_path):
    (tmp_path / "scan.pdf").write_bytes(pdf_of(""))
    app.click(app.window.welcome.bill_button)
    dialog = app.dialog(FromBillDialog)
    page = dialog.lines
    page.pane.files_given.emit([tmp_path / "scan.pdf"])
    app.wait(lambda: "scan.pdf is a scan" in page.verdict.text())
    type_in(app, page.grid, 0, {NAME: "Energy", QUANTITY: "1000", PRICE: "0.1"})
    app.type(page.total, "125")
    assert "$25.00 less" in page.verdict.text()
    assert page.grid.item(0, AMOUNT).text() == "$100.00"
    type_in(app, page.grid, 1, {NAME: "Customer charge", AMOUNT: "25"})
    assert page.verdict.tone == "good"
    dialog.reject()
    app.answer("Keep Working")
    assert dialog.isVisible()
    dialog.reject()
    app.answer("Discard")
