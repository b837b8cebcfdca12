"""Saving, recovery, and things going wrong."""

import errno
import os
import shutil
import sys
import threading
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from desktop_app.core.errors import CancelledError
from desktop_app.core.estimate import Estimate
from desktop_app.planning.study import Study
from desktop_app.storage.estimate_file import read_document, save_document
from desktop_app.storage.recovery import new_recovery_file, recovery_files
from desktop_app.ui.common.tasks import Worker
from desktop_app.ui.export.bills import BillsExport
from desktop_app.ui.faults import log_file, on_fault
from desktop_app.ui.usage import importing
from desktop_app.ui.window import MainWindow
from tests.builders import paper, rate
from tests.ui.driving import Driver


def test_save_close_and_reopen_from_the_recent_list(billed, tmp_path):
    billed.set_option("supply_price", "0.10")
    assert billed.window.isWindowModified()
    billed.menu("save")
    billed.choose_file(tmp_path / "lot")
    billed.wait(lambda: not billed.window.isWindowModified())
    billed.document.open(None)
    recent = billed.window.welcome.recent
    billed.click_row(recent, 0)
    billed.qtbot.keyClick(recent, Qt.Key.Key_Return)
    billed.settle()
    assert (billed.document.path.name, billed.total()) == ("lot.chargebill", "$1,708.13")
    assert billed.options().fields["supply_price"].editor.text() == "0.10"


def test_a_second_estimate_has_its_own_window_and_recovery_copy(billed, tmp_path):
    other = tmp_path / "other.chargebill"
    save_document(Study(Estimate(paper({"kwh": 1000}), rate("versant-residence"))), other)
    billed.open(other)
    second = billed.second_window()
    second.wait(lambda: second.document.result)
    assert (billed.total(), second.document.path.name) == ("$988.13", "other.chargebill")
    billed.open(other)  # It is already open, so no third window is made.
    assert MainWindow.open_windows == [billed.window, second.window]
    second.set_option("supply_price", "0.10")
    second.wait(lambda: len(recovery_files()) == 2)

    second.menu("quit")
    second.answer("Don’t Save")
    assert "Save the changes" in billed.answer("Cancel")
    assert (MainWindow.open_windows, len(recovery_files())) == ([billed.window], 1)


def test_recovery_is_offered_beside_an_estimate_that_was_double_clicked(app, tmp_path):
    study = Study(Estimate(paper({"kwh": 1000}), rate("versant-residence")))
    save_document(study, tmp_path / "saved.chargebill")
    new_recovery_file().parent.mkdir(parents=True)
    save_document(study, new_recovery_file())
    app.open(tmp_path / "saved.chargebill")
    app.window.offer_recovery()
    app.answer("Recover It")
    second = app.second_window()
    second.wait(second.window.isWindowModified)
    assert app.document.path.name == "saved.chargebill"
    second.close()


def test_recovery_is_offered_when_finder_hands_over_the_estimate_after_the_start(qtbot, tmp_path):
    study = Study(Estimate(paper({"kwh": 1000}), rate("versant-residence")))
    save_document(study, tmp_path / "saved.chargebill")
    new_recovery_file().parent.mkdir(parents=True)
    save_document(study, new_recovery_file())
    window = MainWindow()
    window.offer_recovery()
    window.open_files([tmp_path / "saved.chargebill"])
    app = Driver(qtbot, window)
    assert "closed unexpectedly" in app.answer("Later")
    app.wait(lambda: app.document.path)
    app.close()


def test_closing_asks_about_unsaved_changes(billed, tmp_path):
    billed.menu("quit")
    assert "Save the changes" in billed.answer("Cancel")
    assert billed.window.isVisible()
    billed.menu("quit")
    billed.answer("Save")
    billed.choose_file(tmp_path / "lot.chargebill")
    billed.wait(lambda: not billed.window.isVisible())
    assert read_document(tmp_path / "lot.chargebill").estimate.tariff.id == "versant-business-eco"
    assert recovery_files() == []


def test_an_old_estimate_keeps_its_prices_and_offers_the_newer(app, tmp_path):
    current = rate("liberty-ev")
    old = current.model_copy(update={"versions": current.versions[:1]})
    usage = paper({"kwh:off_peak": 1000, "kwh:mid_peak": 0, "kwh:critical_peak": 0})
    save_document(Study(Estimate(usage, old)), tmp_path / "old.chargebill")
    app.open(tmp_path / "old.chargebill")
    assert app.total() == "$111.89"  # 11.35 + 1,000 × August's 0.10054
    assert "Nov 1, 2022" in app.answer("Use the Newer Prices")
    assert app.total() == "$254.96"  # 11.35 + 1,000 × November's 0.24361
    assert app.document.estimate.prices_on == date(2022, 11, 1)


def test_work_is_recovered_after_a_crash_but_not_from_a_running_window(billed, qtbot):
    billed.wait(recovery_files)
    second = Driver(qtbot)
    second.window.offer_recovery()
    assert second.showing(QMessageBox) == []
    (live,) = recovery_files()
    shutil.copy(live, live.with_stem("crashed"))  # A crash leaves the file with no one's lock.
    second.window.offer_recovery()
    second.answer("Recover It")
    second.settle()
    assert (second.total(), second.window.isWindowModified()) == ("$988.13", True)
    second.close()
    assert recovery_files() == [live]


def test_a_full_disk_leaves_the_work_unsaved_and_open(billed, tmp_path, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    billed.menu("quit")
    billed.answer("Save")
    billed.choose_file(tmp_path / "lot.chargebill")
    assert "the disk is full" in billed.answer("OK")
    assert billed.window.isVisible()
    assert billed.window.isWindowModified()


def test_a_pdf_locked_by_a_viewer_is_left_whole(billed, tmp_path, monkeypatch):
    def locked(_self, _target):
        raise PermissionError(errno.EACCES, "Access is denied")  # As Windows answers.

    (tmp_path / "bills.pdf").write_bytes(b"old")
    billed.menu("export_pdf")
    export = billed.dialog(BillsExport)
    billed.wait(export.save_button.isEnabled)
    monkeypatch.setattr(Path, "replace", locked)
    export.save_to(tmp_path / "bills.pdf")
    assert "open in another program" in billed.answer("OK")
    assert ((tmp_path / "bills.pdf").read_bytes(), export.isVisible()) == (b"old", True)


@pytest.fixture
def endless_import(monkeypatch):
    """Reading goes on until it is canceled, which sets the event."""
    stopped = threading.Event()

    def read_files(_paths, _options, progress):
        try:
            while not stopped.wait(0.005):
                progress(0.5)
        except CancelledError:
            stopped.set()
            raise

    monkeypatch.setattr(importing, "read_files", read_files)
    return stopped


def test_cancel_stops_an_import(billed, april, endless_import):
    billed.window.open_files([april])
    cancel = billed.workspace.commands.progress.cancel_button
    billed.wait(cancel.isVisible)
    billed.click(cancel)
    billed.wait(endless_import.is_set)
    assert (cancel.isVisible(), billed.total()) == (False, "$988.13")


def test_closing_during_an_import_stops_it(app, april, endless_import):
    app.window.open_files([april])
    app.menu("quit")
    app.wait(endless_import.is_set)
    assert (app.window.isVisible(), app.document.study) == (False, None)


def test_a_slow_old_result_never_replaces_a_newer_one(app):
    worker, release, finished, delivered = Worker(app.window), threading.Event(), [], []
    worker.run(lambda _: release.wait() and (finished.append(1) or "old"), delivered.append)
    worker.run(lambda _: "new", delivered.append)
    app.wait(lambda: delivered)
    release.set()
    app.wait(lambda: finished)
    app.settle()
    assert delivered == ["new"]


def test_a_large_load_ends_on_the_last_of_a_quick_run_of_changes(billed):
    load = billed.document.estimate.usage
    minutes = (load.kwh / 15).repeat(15 * 3)[: 91 * 1440]  # April through June
    billed.document.set_usage(replace(load, kwh=minutes, interval_minutes=1))
    for price in ("0.1", "0.2", "0.3"):
        billed.set_option("supply_price", price)
    billed.settle()
    assert billed.document.result.bills[0].total_of_kind("supply") == 7200 * 3 / 10


def test_an_unexpected_error_is_logged_and_the_estimate_survives(billed, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", on_fault)
    billed.workspace.commands.reader.run(lambda _: 1 / 0, print)
    assert "Your estimate is still open" in billed.answer("OK")
    assert "ZeroDivisionError" in log_file().read_text(encoding="utf-8")
    assert billed.total() == "$988.13"


def test_damaged_settings_and_a_faulty_rate_do_not_stop_the_window(qtbot, user_folder, april):
    (user_folder / "tariffs").mkdir(parents=True)
    (user_folder / "tariffs" / "mine.yaml").write_text("format: [", encoding="utf-8")
    (user_folder / "settings.json").write_bytes(b"\x00\xff{")
    app = Driver(qtbot)
    assert "mine.yaml, line" in app.answer("OK")
    app.open(april)
    assert app.document.result.bills[0].kwh == 7200
    app.close()


def test_work_that_gives_way_waits_for_the_work_being_watched(app):
    release, delivered = threading.Event(), []
    watched = Worker(app.window)
    watched.run(lambda _: release.wait() and "watched", delivered.append)
    app.qtbot.wait(20)
    Worker(app.window, gives_way=True).run(lambda progress: progress(0) or "idle", delivered.append)
    app.qtbot.wait(50)
    assert delivered == []
    release.set()
    app.wait(lambda: len(delivered) == 2)
    assert delivered == ["watched", "idle"]
