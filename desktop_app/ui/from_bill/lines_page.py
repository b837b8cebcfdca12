"""The first step: what was read beside the bill's text, and whether it adds up."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from desktop_app.bill_reader.model import ReadBill
from desktop_app.bill_reader.read import bill_text, read_bills
from desktop_app.bill_reader.typed import typed_money
from desktop_app.catalog.from_bill.usage import in_date_order
from desktop_app.core import words
from desktop_app.core.errors import InputError
from desktop_app.core.progress import Progress
from desktop_app.reports.rates.read_bill import bill_title, verdict
from desktop_app.ui.common.messages import ask
from desktop_app.ui.common.tasks import ProgressStrip, Worker
from desktop_app.ui.common.widgets import (
    boxed,
    button,
    column,
    drop_down,
    heading,
    label,
    row,
    set_choices,
)
from desktop_app.ui.from_bill.grid import LineGrid
from desktop_app.ui.from_bill.text_pane import TextPane
from desktop_app.ui.look.theme import PADDING, Tone
from desktop_app.ui.rates.parts import figure_field

_NO_LINES = (
    "No lines of charges were found. Give the part of the bill that itemizes them, or type them "
    "into the grid."
)


@dataclass
class _Reading:
    text: str
    bill: ReadBill


class LinesPage(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._readings = [_Reading("", ReadBill())]
        self.is_typed_in = False
        self._problem = ""
        self.worker = Worker(self)
        self.pane, self.grid = TextPane(), LineGrid()
        self.which = drop_down("Which bill", {})
        self.which.setMinimumContentsLength(30)
        self._question = label("", "warning", bold=True)
        self.use_all = QCheckBox()
        self._several = boxed(row(self._question, self.which, self.use_all, None, spacing=10))
        self.start, self.end = figure_field("First day billed"), figure_field("Last day billed")
        for field in (self.start, self.end):
            field.setPlaceholderText("m/d/yyyy")
        self.total = figure_field("The bill’s total of new charges")
        self.remove_button = button("Remove Line", self.grid.remove_line, kind="link")
        self.verdict = label(wrap=True, bold=True)
        self.remarks = label("", "muted", wrap=True)
        self._lay_out()
        self.pane.files_given.connect(self.read_files)
        self.pane.text_given.connect(lambda text: self._read(partial(_from_text, text)))
        self.which.activated.connect(self._show_reading)
        self.use_all.toggled.connect(self.changed)
        self.grid.currentCellChanged.connect(lambda: self.pane.point_to(self.grid.source_row()))
        self.grid.edited.connect(self._on_edit)
        for field in (self.start, self.end, self.total):
            field.textEdited.connect(self._on_edit)
        self._show_readings(self._readings)

    def _lay_out(self) -> None:
        dates = row(heading("Its lines"), None, label("From"), self.start, label("to"), self.end)
        total = row(self.remove_button, None, label("The bill’s total of new charges"), self.total)
        progress = ProgressStrip(self.worker, "Reading…")
        parts = (dates, self._several, self.grid, total, self.verdict, self.remarks, progress)
        body = row(self.pane, column(*parts, spacing=8), spacing=PADDING)
        body.setStretch(0, 2)
        body.setStretch(1, 3)
        self.setLayout(body)

    @property
    def reading(self) -> _Reading:
        return self._readings[max(self.which.currentIndex(), 0)]

    def bills(self) -> list[ReadBill]:
        """Those to be used, in date order. Raises `InputError` while they cannot be."""
        if self._problem:
            raise InputError(self._problem)
        chosen = self._readings if self.use_all.isChecked() else [self.reading]
        return in_date_order(reading.bill for reading in chosen)

    def read_files(self, paths: list[Path]) -> None:
        self._read(partial(_from_files, paths))

    def say(self, text: str, tone: Tone) -> None:
        self.verdict.setText(text)
        self.verdict.set_tone(tone)

    def _read(self, work: Callable[[Progress], list[_Reading]]) -> None:
        start = partial(self.worker.run, work, self._show_readings, self._refuse)
        if self.is_typed_in:
            ask(self, "This will replace the lines that you typed.", {"Replace": start})
        else:
            start()

    def _refuse(self, problem: InputError) -> None:
        self._show_readings([_Reading("", ReadBill())])
        self.say(str(problem), "error")

    def _show_readings(self, readings: list[_Reading]) -> None:
        self._readings, self.is_typed_in = readings, False
        titles = {
            str(n): f"{n + 1}.  {bill_title(reading.bill)}" for n, reading in enumerate(readings)
        }
        set_choices(self.which, titles, "0")
        is_history = len(readings) > 1 and _follow_one_another(readings)
        self._several.setVisible(len(readings) > 1)
        self._question.say("" if is_history else f"There are {len(readings)} bills. Which one?")
        self.use_all.setText(f"Use all {len(readings)}, as a history")
        self.use_all.setVisible(is_history)
        self.use_all.setChecked(is_history)
        self._show_reading()

    def _show_reading(self) -> None:
        text, bill = self.reading.text, self.reading.bill
        self.pane.show_text(text, [line.row for line in bill.lines if line.row is not None])
        self.grid.show_lines(bill.lines)
        self.start.setText(words.short_day(bill.start) if bill.start else "")
        self.end.setText(words.short_day(bill.end) if bill.end else "")
        self.total.setText("" if bill.printed_total is None else words.money(bill.printed_total))
        self._follow()

    def _on_edit(self) -> None:
        self.is_typed_in = True
        self._follow()

    def _follow(self) -> None:
        try:
            lines, total = self.grid.lines(), typed_money(self.total.text())
            start, end = _day(self.start), _day(self.end)
        except ValueError as error:
            self._problem = str(error)
            self.say(self._problem, "warning")
        else:
            self._problem = ""
            bill = replace(
                self.reading.bill, lines=lines, printed_total=total, start=start, end=end
            )
            self.reading.bill = bill
            self._judge(bill)
        self.changed.emit()

    def _judge(self, bill: ReadBill) -> None:
        if bill.lines:
            self.say(verdict(bill), "good" if bill.reconciled else "warning")
        else:
            self.say(_NO_LINES if self.reading.text else "", "error")
        remarks = list(bill.remarks)
        if bill.gap and bill.lines:
            remarks.append("Add any line that is missing, or correct a figure.")
        if odd := [line.name for line in bill.lines if not line.multiplies]:
            remarks.append(f"Quantity × price is not the amount for {words.listed(odd)}.")
        if any(line.price is None and line.unit != "month" for line in bill.lines):
            remarks.append("Where a line has no price, its unit is a guess from its name.")
        self.remarks.say(" ".join(remarks))


def _day(field: QLineEdit) -> date | None:
    return words.parse_day(field.text()) if field.text().strip() else None


def _from_text(text: str, _progress: Progress) -> list[_Reading]:
    if not text.strip():
        raise InputError("There is no text to paste. Select all of the bill and copy it first.")
    return [_Reading(text, bill) for bill in read_bills(text) or [ReadBill()]]


def _from_files(paths: list[Path], progress: Progress) -> list[_Reading]:
    readings = []
    for number, path in enumerate(paths):
        progress(number / len(paths))
        text = bill_text(path)
        readings += [_Reading(text, bill) for bill in read_bills(text) or [ReadBill()]]
    return readings


def _follow_one_another(readings: list[_Reading]) -> bool:
    try:
        return bool(in_date_order(reading.bill for reading in readings))
    except InputError:
        return False
