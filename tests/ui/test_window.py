"""The main job, in the real window."""

import subprocess
import sys

import pypdf
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QDialog, QLabel, QLineEdit, QMessageBox

from desktop_app.ui.export.bills import BillsExport
from desktop_app.ui.menus import MENUS
from desktop_app.ui.sidebar.rate_picker import RatePicker
from desktop_app.ui.usage.lights_dialog import LightsDialog
from tests.builders import steady, write_csv


def test_from_open_to_a_saved_pdf(app, april, tmp_path):
    assert not app.window.menu_actions["export_pdf"].isEnabled()
    app.click(app.window.welcome.open_button)
    app.choose_file(april)
    app.wait(app.workspace.utility.isVisible)
    assert not app.workspace.top.pdf_button.isEnabled()
    app.answer_utility("versant")
    assert "7,200 kWh" in app.workspace.usage.facts.text()
    app.choose_rate("versant-business-eco")
    assert app.total() == "$1,762.85"  # $988.13, and 7,200 kWh at the standard offer’s $0.1076
    app.click(app.options().fields["standard_offer"].editor)
    assert app.total() == "$988.13"
    assert "delivery only" in app.page("Overview").figures[0].caption.text()
    assert "Delivery only" in app.warnings()

    app.click(app.workspace.top.pdf_button)
    export = app.dialog(BillsExport)
    app.wait(export.save_button.isEnabled)
    app.click(export.save_button)
    app.choose_file(tmp_path / "bills.pdf")
    assert "$988.13" in pypdf.PdfReader(tmp_path / "bills.pdf").pages[0].extract_text()


def test_the_example_has_a_year_of_bills_that_explain_themselves(app):
    app.click(app.window.welcome.example_button)
    app.wait(lambda: app.document.result)
    bills = app.page("Bills")
    app.wait(lambda: bills.periods.rowCount() == 12)
    app.click_row(bills.periods, 1)
    assert bills.title.text().startswith("Feb 1–2")
    app.click_row(bills.lines, 1)
    name = bills.lines.item(1, 0).text().strip()
    assert bills.explanation.toPlainText().startswith(f"{name}: ")
    assert app.window.minimumSizeHint().width() <= 1280
    assert app.window.minimumSizeHint().height() <= 720


def test_a_dropped_file_opens(app, april):
    dragged = QMimeData()
    dragged.setUrls([QUrl.fromLocalFile(str(april))])
    keys = (Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    app.window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, dragged, *keys))
    app.wait(lambda: app.document.estimate)
    assert app.document.estimate.usage.total_kwh == 7200


def test_half_typed_text_does_not_reach_the_next_estimate(billed):
    untouched = billed.document.study
    editor = billed.options().fields["supply_price"].editor
    billed.window.activateWindow()
    editor.setFocus()
    billed.wait(editor.hasFocus)
    billed.qtbot.keyClicks(editor, "0.")
    billed.document.open(untouched)
    billed.qtbot.wait(1000)  # Longer than the pause after which typing takes effect.
    assert "supply_price" not in billed.document.estimate.options
    assert billed.options().fields["supply_price"].editor.text() == ""


def test_figures_follow_an_option_and_a_bad_one_changes_nothing(billed):
    billed.set_option("supply_price", "0.10")
    assert billed.total() == "$1,708.13"  # 7,200 kWh × $0.10 more
    field = billed.workspace.options.fields["supply_price"]
    field.editor.selectAll()
    billed.qtbot.keyClicks(field.editor, "1")
    billed.wait(lambda: billed.total() == "$8,188.13")
    billed.qtbot.keyClicks(field.editor, "2")
    billed.wait(field.problem.isVisible)
    assert "looks like cents" in field.problem.text()
    assert (billed.total(), field.editor.text()) == ("$1,708.13", "12")
    billed.set_option("supply_price", "")
    assert billed.total() == "$988.13"


def test_the_form_has_only_this_rates_options_and_remembers_them(billed):
    form = billed.options()
    assert "load_factor" not in form.fields
    assert not form.fields["sales_tax_percent"].isVisible()
    billed.click(form.fold)
    assert form.fields["sales_tax_percent"].isVisible()
    billed.choose_rate("unitil-gd-2-ev")
    billed.type(form.fields["load_factor"].editor.lineEdit(), "12")
    assert billed.document.result.bills[0].price_block == "C"
    billed.choose_rate("unitil-gd-2")
    billed.choose_rate("unitil-gd-2-ev")
    assert billed.document.result.bills[0].price_block == "C"
    billed.pick(form.fields["load_factor"].editor, "own")
    assert billed.document.result.bills[0].price_block == "D"


def test_choosing_a_utility_picks_an_ev_rate_the_site_may_take(billed):
    billed.click(billed.workspace.rate.change_button)
    picker = billed.dialog(RatePicker)
    billed.click_row(picker.utilities, 0)
    assert (picker.selected.id, picker.rates.item(0).text()) == ("liberty-ev-m", "EV charging")
    billed.click_row(picker.rates, 1)
    billed.click(picker.use_button)
    assert billed.document.estimate.tariff.id == "liberty-ev-l"
    assert "above 72 kW" in billed.warnings()


def test_meter_reads_divide_the_bills(billed):
    fields = billed.options().billing
    billed.pick(fields.periods, "day")
    billed.type(fields.read_day, "15")
    assert [bill.end.day for bill in billed.document.result.bills] == [14, 30]
    billed.pick(fields.periods, "dates")
    billed.type(fields.read_dates, "4/10/2024, 4/20/2024")
    assert [bill.end.day for bill in billed.document.result.bills] == [9, 19, 30]
    billed.type(fields.read_dates, "4/31/2024")
    assert "not a date" in fields.problem.text()
    assert len(billed.document.result.bills) == 3


def test_no_total_shows_until_the_missing_prices_are_given(billed):
    billed.choose_rate("unitil-gd-4")
    assert not billed.workspace.tabs.isVisible()
    assert "Off-peak demand price" in billed.workspace.problem.message.text()
    billed.set_option("off_peak_demand_price", "1")
    billed.set_option("off_peak_distribution_price", "0.01")
    assert billed.workspace.tabs.isVisible()


def test_every_rate_bills_from_the_window(billed):
    for tariff in sorted(billed.document.catalog.tariffs, key=lambda rate: bool(rate.lighting)):
        billed.document.set_tariff(tariff)
        while not tariff.lighting and (problem := billed.document.problem):
            billed.set_option(problem.option.key, "0.05")
        if tariff.lighting:
            billed.menu("lights")
            dialog = billed.dialog(LightsDialog)
            dialog.grid.clearContents()
            name = next((fixture.name for fixture in tariff.fixtures()), "Lamp")
            dialog.grid.put([[name, "2", "", "30"]], 0, 0)
            billed.click(dialog.use_button)
        assert billed.document.result.total > 0, tariff.id
        assert billed.total().startswith("$")


@pytest.mark.parametrize(
    "content", [b"", b"Dear customer,\nThank you.\n", b"\x89PNG\r\n\x1a\n\0\0"]
)
def test_a_bad_file_gets_one_message_and_the_window_keeps_what_it_had(billed, tmp_path, content):
    (tmp_path / "bad.csv").write_bytes(content)
    billed.open(tmp_path / "bad.csv")
    assert "bad.csv" in billed.answer("OK")
    assert (billed.showing(QMessageBox), billed.total()) == ([], "$988.13")


def test_daily_data_does_not_displace_a_demand_rates_bills(billed, tmp_path):
    billed.choose_rate("unitil-gd-2")
    before = billed.document.result
    days = "".join(f"1/{day}/2024,10\n" for day in range(1, 32))
    (tmp_path / "daily.csv").write_text(f"Date,kWh\n{days}", encoding="utf-8")
    billed.open(tmp_path / "daily.csv")
    assert "only daily readings" in billed.answer("Keep What I Had")
    assert billed.document.result is before


def test_new_usage_can_take_the_place_of_the_old(billed, tmp_path):
    billed.set_option("supply_price", "0.10")
    billed.open(write_csv(tmp_path / "idle.csv", steady("2024-04-01", "2024-04-03", 1)))
    billed.answer("Replace the Usage")
    assert billed.document.result.bills[0].kwh == 48
    assert billed.document.estimate.options == {"standard_offer": "false", "supply_price": "0.10"}


def test_users_text_stays_text_and_every_field_has_a_name(app, april):
    app.open(april.rename(april.with_name("&amp; $a$.csv")))
    app.type(app.workspace.top.site_name, "<h1>Lot</h1>")
    assert app.window.windowTitle().startswith("<h1>Lot</h1>")
    assert {found.textFormat() for found in app.showing(QLabel) if found.text()} == {
        Qt.TextFormat.PlainText
    }
    fields = [f for kind in (QLineEdit, QComboBox, QAbstractItemView) for f in app.showing(kind)]
    assert all(field.accessibleName() or field.parent().accessibleName() for field in fields)


def test_the_workbook_and_csv_are_exported(billed, tmp_path):
    for command, name in (("export_workbook", "a.xlsx"), ("export_csv", "a.csv")):
        billed.menu(command)
        billed.choose_file(tmp_path / name)
        billed.settle()
    assert (tmp_path / "a.xlsx").read_bytes()[:2] == b"PK"
    assert "463.97" in (tmp_path / "a.csv").read_text(encoding="utf-8-sig")  # 7,200 × 0.06444


def test_every_menu_entry_that_promises_a_dialog_opens_one(billed):
    entries = [entry for menu in MENUS.values() for entry in menu if entry]
    commands = [entry.command for entry in entries if entry.text.endswith("…")]
    for command in {*commands, "about", "glossary"} - {"print", "delete_rate"}:
        billed.menu(command)
        billed.dialog(QDialog).reject()
        billed.settle()
        assert (billed.showing(QDialog), billed.total()) == ([], "$988.13"), command


def test_the_self_test_passes():
    command = [sys.executable, "-m", "desktop_app", "--self-test"]
    finished = subprocess.run(command, capture_output=True, text=True, errors="replace")
    assert (finished.returncode, finished.stdout.count("chart drawn")) == (0, 6), finished.stderr
    assert all(part in finished.stdout for part in ("optimizer", "bill's PDF", "rate library"))


def test_chargers_behind_a_buildings_meter_are_warned_off_ev_rates(billed):
    load = billed.document.estimate.usage
    billed.document.set_usage(load, building=load)
    billed.choose_rate("unitil-gd-2-ev")
    assert "a meter of their own" in billed.warnings()
