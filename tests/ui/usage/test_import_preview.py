"""The import preview, worked by clicks and keys."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QComboBox, QLabel, QLineEdit

from desktop_app.core.words import column_letters
from desktop_app.ui.usage.import_dialog import ImportDialog
from desktop_app.ui.usage.import_words import without_flags
from tests.builders import steady, write_csv


def hourly(path, top, cells, month=4):
    """Ten days, which are 240 hours. `cells` is a row with {at} for its time."""
    times = (datetime(2024, month, 13) + timedelta(hours=hour) for hour in range(240))
    path.write_text("\n".join([top, *(cells.format(at=at) for at in times)]), "utf-8")
    return path


def odd(path, month=4):
    top = "Plant report\nTag,P,Q,R,S,Feed <b>1</b>,Feed 2,Tenant"
    return hourly(path, top, "x,{at.year},{at.month},{at.day},{at.hour},5,3,1", month)


def review(app):
    app.click(app.workspace.usage.edit_button)
    return app.dialog(ImportDialog)


def choose(app, dialog, roles):
    for at, role in roles.items():
        app.pick(dialog.preview.picker(at), role)
    app.settle()


def kwh(app):
    return float(np.nansum(app.document.estimate.usage.kwh))


def map_odd(app, path):
    app.open(odd(path))
    dialog = app.dialog(ImportDialog)
    assert dialog.card.isVisible()
    choose(app, dialog, {1: "year", 2: "month", 3: "day", 4: "hour", 5: "kwh"})
    return dialog


def test_a_table_is_mapped_by_hand_and_the_next_like_it_just_opens(app, tmp_path):
    dialog = map_odd(app, tmp_path / "april.csv")
    assert "1,200 kWh" in dialog.findings.totals.text()
    assert 'Left out\nColumn "' in dialog.findings.notes.toPlainText()
    assert dialog.remember.isVisible()
    app.click(dialog.use_button)
    app.settle()
    app.open(odd(tmp_path / "may.csv", 5))
    assert not app.showing(ImportDialog)
    assert (app.document.estimate.usage.name, kwh(app)) == ("may.csv", 1200)

    dialog = review(app)
    assert not dialog.remember.isVisible()
    app.click(dialog.forget_button)
    app.settle()
    assert (dialog.use_button.isEnabled(), dialog.forget_button.isVisible()) == (False, False)


def test_nothing_is_remembered_unless_the_box_is_checked(app, tmp_path):
    dialog = map_odd(app, tmp_path / "april.csv")
    app.qtbot.keyClick(dialog.remember, Qt.Key.Key_Space)
    app.click(dialog.use_button)
    app.settle()
    app.open(odd(tmp_path / "may.csv", 5))
    assert app.showing(ImportDialog)


def test_two_columns_are_summed_and_one_subtracted(app, tmp_path):
    dialog = map_odd(app, tmp_path / "april.csv")
    choose(app, dialog, {6: "add", 7: "subtract"})
    assert [dialog.preview.picker(at).currentData() for at in (6, 7)] == ["add", "subtract"]
    app.type(dialog.settings.fields["multiplier"], "2")
    app.settle()
    app.click(dialog.use_button)
    assert kwh(app) == (5 + 3 - 1) * 240 * 2


def test_another_column_takes_the_place_of_the_energy_and_can_be_undone(app, tmp_path):
    app.open(hourly(tmp_path / "a.csv", "Time,kWh,Other", "{at},2,7"))
    dialog = review(app)
    app.type(dialog.settings.fields["multiplier"], "10")
    choose(app, dialog, {2: "kwh"})
    assert dialog.preview.picker(1).currentData() == "ignored"
    assert "16,800 kWh" in dialog.findings.totals.text()
    app.click(dialog.automatic_button)
    app.settle()
    assert "480 kWh" in dialog.findings.totals.text()
    assert not dialog.remember.isVisible()


def test_the_row_of_headings_can_be_changed(app, tmp_path):
    app.open(hourly(tmp_path / "a.csv", "Time,kWh", "{at},2"))
    dialog = review(app)
    app.pick(dialog.settings.fields["header_row"], "2")
    app.settle()
    assert dialog.preview.picker(1).currentText() == "Readings, in no unit yet"
    choose(app, dialog, {1: "kwh"})
    assert "478 kWh" in dialog.findings.totals.text()


def test_an_edit_goes_to_the_tables_with_the_same_headings(app, tmp_path):
    paths = [hourly(tmp_path / f"{m}.csv", "Time,kWh,Other", "{at},2,7", m) for m in (4, 5)]
    app.window.open_files([*paths, hourly(tmp_path / "6.csv", "Start,kWh", "{at},1", 6)])
    app.settle()
    dialog = review(app)
    choose(app, dialog, {2: "add"})
    app.pick(dialog.table_picker, "6.csv")
    app.type(dialog.settings.fields["multiplier"], "3")
    app.settle()
    app.click(dialog.use_button)
    assert kwh(app) == (9 + 9 + 3) * 240


def test_columns_are_said_to_divide_a_day_and_the_last_is_reached_by_keys(app, tmp_path):
    top = ",".join(["Day", *(f"{column_letters(at)}x" for at in range(288))])
    rows = [f"4/{day}/2024" + ",1" * 288 for day in (13, 14, 15)]
    (tmp_path / "wide.csv").write_text("\n".join([top, *rows]), "utf-8")
    app.open(tmp_path / "wide.csv")
    dialog = app.dialog(ImportDialog)
    app.click(dialog.settings.more)
    app.click(dialog.settings.divide_day)
    app.settle()
    app.pick(dialog.settings.fields["unit"], "kwh")
    app.settle()
    assert "864 kWh" in dialog.findings.totals.text()
    assert len(dialog.findChildren(QComboBox)) < 100
    dialog.preview.setCurrentIndex(dialog.preview.model().index(1, 0))
    app.qtbot.keyClick(dialog.preview, Qt.Key.Key_End)
    app.qtbot.keyClick(dialog.preview, Qt.Key.Key_Space)
    assert QApplication.activePopupWidget().parent().currentText() == "Energy at 23:55"
    QApplication.activePopupWidget().close()


def test_what_a_row_label_means_can_be_changed(app, tmp_path):
    cells = "{at},Delivered,2\n{at},Received,1"
    app.open(hourly(tmp_path / "a.csv", "Time,Channel,kWh", cells))
    dialog = review(app)
    for key, role in (("Delivered", "ignored"), ("Received", "kwh")):
        app.pick(dialog.settings.fields["label"], key)
        app.pick(dialog.settings.fields["label_role"], role)
        app.settle()
    assert "240 kWh" in dialog.findings.totals.text()


def test_rows_and_columns_can_be_swapped(app, tmp_path):
    app.open(hourly(tmp_path / "a.csv", "Time,kWh", "{at},2"))
    dialog = review(app)
    app.click(dialog.settings.more)
    for width in (241, 2):
        app.qtbot.keyClick(dialog.settings.transposed, Qt.Key.Key_Space)
        app.settle()
        assert dialog.preview.model().columnCount() == width


def test_arrow_keys_do_not_answer_in_passing(app, tmp_path):
    app.open(hourly(tmp_path / "a.csv", "Time,Value", "{at},2"))
    dialog = app.dialog(ImportDialog)
    assert dialog.focusWidget() is dialog.card.choice
    app.qtbot.keyClick(dialog.card.choice, Qt.Key.Key_Down)
    assert (dialog.card.choice.view().isVisible(), dialog.worker.busy) == (True, False)
    dialog.card.choice.hidePopup()


def test_a_log_is_mapped_by_hand_and_given_its_port_power(app, tmp_path):
    rows = [f"1/{day}/2024 10:00,1/{day}/2024 18:00,12" for day in (13, 14, 15)]
    (tmp_path / "log.csv").write_text("\n".join(["In,Out,Qty", *rows]), "utf-8")
    app.open(tmp_path / "log.csv")
    dialog = app.dialog(ImportDialog)
    app.pick(dialog.settings.fields["layout"], "charging_log")
    app.settle()
    choose(app, dialog, {0: "start", 1: "end", 2: "kwh"})
    app.type(dialog.settings.fields["port_kw"], "6")
    app.settle()
    assert "36 kWh, highest 6 kW" in dialog.findings.totals.text()


def test_a_file_with_no_table_gets_a_message(app, tmp_path):
    (tmp_path / "letter.txt").write_text("Dear customer\nThank you\n", "utf-8")
    app.open(tmp_path / "letter.txt")
    assert "letter.txt" in app.answer("OK")


def test_every_field_is_named_and_every_label_is_plain(app, tmp_path):
    dialog = map_odd(app, tmp_path / "april.csv")
    for kind in (QComboBox, QLineEdit):
        assert all(w.accessibleName() for w in dialog.findChildren(kind) if w.isVisible())
    assert {w.textFormat() for w in dialog.findChildren(QLabel)} == {Qt.TextFormat.PlainText}
    assert "&lt;b&gt;" in dialog.preview.model().index(1, 5).data(Qt.ItemDataRole.ToolTipRole)
    assert dialog.minimumSizeHint().width() <= 1240
    assert dialog.minimumSizeHint().height() <= 650


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("If so, add it with --column.", "If so, add it in the import settings."),
        ("If low give --multiplier 40.", "If low set the multiplier to 40 in the import settings."),
        ("Check --unit and --multiplier.", "Check the unit and the multiplier."),
        ("They may be in UTC (--clock utc).", "They may be in UTC."),
        ("Or use --clock utc.", "Or set the clock to “Keeps UTC” in the import settings."),
        ("Which? Answer with --unit kwh or kw.", "Which?"),
        ("--year must be a number.", "The year must be a number."),
        ('"A --- B" in my--unit.csv', '"A --- B" in my--unit.csv'),
    ],
)
def test_messages_lose_their_flags(message, shown):
    assert without_flags(message) == shown


def test_an_ambiguous_file_asks_its_question(app, april):
    april.write_text(april.read_text(encoding="utf-8").replace("kWh", "value"), encoding="utf-8")
    app.open(april)
    dialog = app.dialog(ImportDialog)
    assert not dialog.use_button.isEnabled()
    assert "--" not in dialog.card.question.text()
    assert dialog.preview.model().index(1, 1).data() == "2.500"
    app.pick(dialog.card.choice, "kw")
    app.wait(dialog.use_button.isEnabled)
    assert "1,800 kWh" in dialog.findings.totals.text()  # 2.5 kW for 720 hours
    app.click(dialog.use_button)
    assert app.document.estimate.usage.total_kwh == 1800


def test_a_refused_answer_can_be_put_right(app, tmp_path):
    (tmp_path / "bare.csv").write_text("kWh\n" + "2\n" * 8760, encoding="utf-8")
    app.open(tmp_path / "bare.csv")
    dialog = app.dialog(ImportDialog)
    app.type(dialog.card.typed, "23")
    assert "1970 to 2100" in dialog.card.problem.text()
    assert "--" not in dialog.card.problem.text()
    app.settle()
    app.type(dialog.card.typed, "2023")
    app.wait(dialog.use_button.isEnabled)
    assert "17,520 kWh" in dialog.findings.totals.text()


def test_what_was_detected_can_be_corrected(billed):
    billed.click(billed.workspace.usage.edit_button)
    dialog = billed.dialog(ImportDialog)
    assert dialog.settings.fields["unit"].currentData() == "kwh"
    billed.pick(dialog.settings.fields["unit"], "wh")
    billed.wait(dialog.use_button.isEnabled)
    billed.click(dialog.use_button)
    assert float(billed.document.result.bills[0].kwh) == 7.2
    assert billed.document.estimate.tariff.id == "versant-business-eco"


def test_gaps_are_shown_and_can_be_filled(app, tmp_path):
    load = steady("2024-04-01", "2024-05-01", 10)
    load.kwh[1000:1040] = np.nan
    app.open(write_csv(tmp_path / "gappy.csv", load))
    assert "1 gap" in app.workspace.usage.quality.text()
    assert app.document.result.bills[0].kwh == 7200 - 100
    app.click(app.remedy("Fill Gaps"))
    app.settle()
    assert app.document.result.bills[0].kwh == 7200


def test_a_charging_logs_stations_and_losses_can_be_chosen(app, tmp_path):
    rows = [f"{s},1/{d}/2024 10:00,1/{d}/2024 11:00,10" for s in "AB" for d in (13, 14, 15)]
    log = tmp_path / "log.csv"
    log.write_text("\n".join(["Station,Session start,Session end,Energy (kWh)", *rows]), "utf-8")
    app.open(log)
    app.click(app.workspace.usage.edit_button)
    dialog = app.dialog(ImportDialog)
    dialog.settings.stations.setCurrentRow(1)
    app.qtbot.keyClick(dialog.settings.stations, Qt.Key.Key_Space)
    app.wait(dialog.use_button.isEnabled)
    app.type(dialog.settings.fields["standby_kw"], "1")
    app.wait(dialog.use_button.isEnabled)
    app.click(dialog.use_button)
    assert app.document.result.bills[0].kwh == 3 * 10 + 3 * 24


def test_one_station_of_many_is_picked_without_losing_the_place(app, tmp_path):
    rows = [f"{s},1/{d}/2024 10:00,1/{d}/2024 11:00,10" for s in "ABCD" for d in (13, 14, 15)]
    log = tmp_path / "log.csv"
    log.write_text("\n".join(["Station,Session start,Session end,Energy (kWh)", *rows]), "utf-8")
    app.open(log)
    app.click(app.workspace.usage.edit_button)
    dialog = app.dialog(ImportDialog)
    stations = dialog.settings.stations
    app.click(stations.check_none)
    assert not dialog.use_button.isEnabled()
    stations.setCurrentRow(2)
    app.qtbot.keyClick(stations, Qt.Key.Key_Space)
    app.wait(dialog.use_button.isEnabled)
    assert "\n30 kWh" in dialog.findings.totals.text()
    assert dialog.settings.stations.currentRow() == 2


def roles(dialog, count):
    return [dialog.preview.picker(at).currentData() for at in range(count)]


def test_a_role_for_one_column_is_taken_from_the_column_that_had_it(app, tmp_path):
    cells = "{at:%Y-%m-%d %H:%M},{at:%m/%d/%Y %H:%M},5"
    app.open(hourly(tmp_path / "two.csv", "Start,Other,kWh", cells))
    dialog = review(app)
    choose(app, dialog, {0: "start"})
    choose(app, dialog, {1: "start"})
    assert roles(dialog, 2) == ["ignored", "start"]
    choose(app, dialog, {0: "date"})
    assert roles(dialog, 2) == ["date", "ignored"]
    assert "1,200 kWh" in dialog.findings.totals.text()  # 240 hours at 5 kWh


def test_a_date_and_a_time_of_day_share_the_start(app, tmp_path):
    app.open(hourly(tmp_path / "two.csv", "Date,Time,kWh", "{at:%Y-%m-%d},{at:%I:%M %p},5"))
    dialog = review(app)
    choose(app, dialog, {0: "start", 1: "start"})
    assert roles(dialog, 2) == ["start", "start"]
    assert "1,200 kWh" in dialog.findings.totals.text()


def test_the_hour_moves_to_the_column_last_given_it(app, tmp_path):
    dialog = map_odd(app, tmp_path / "april.csv")
    choose(app, dialog, {7: "hour_ending"})
    assert roles(dialog, 8)[4:] == ["ignored", "kwh", "ignored", "hour_ending"]
