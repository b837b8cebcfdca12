"""Check My Bill: a real bill typed beside the estimate."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cache, partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QDialogButtonBox, QLineEdit, QWidget

from desktop_app.bill_check.actual_bill import RealBill, has_tax
from desktop_app.bill_check.check import BillCheck, check_bill
from desktop_app.bill_check.other_rates import on_rates
from desktop_app.catalog.editing.typed_prices import typed_dollars
from desktop_app.core import words
from desktop_app.core.pricing.bill import Result
from desktop_app.core.tariff.model import Tariff
from desktop_app.core.tariff.options import parse_number
from desktop_app.reports.rates.edit_effects import signed_money
from desktop_app.reports.wording import NO_FIGURE, bill_title, total_label
from desktop_app.ui.common.messages import open_dialog
from desktop_app.ui.common.tasks import Worker
from desktop_app.ui.common.widgets import (
    RIGHT,
    Card,
    Label,
    boxed,
    button,
    column,
    drop_down,
    label,
    row,
    tab_through,
)
from desktop_app.ui.document.open_estimate import OpenEstimate
from desktop_app.ui.look.theme import Tone
from desktop_app.ui.rates.parts import RateDialog, figure_field, figure_grid, scrolling

_CHECK_AFTER_MS = 250
_PROMPT = "Type the total of your bill’s new charges, without any balance brought forward."


def open_bill_check(
    parent: QWidget, document: OpenEstimate, run_command: Callable[[str], None]
) -> None:
    if result := document.result:
        tariff = result.estimate.tariff
        rivals = document.catalog.rivals(tariff.utility, tariff)
        dialog = BillCheckDialog(parent, result, document.selected_bill, rivals)
        dialog.command_requested.connect(run_command)
        open_dialog(dialog)


class _BillFields(QWidget):
    """One bill's figures, each with a field for the real one."""

    def __init__(self, result: Result, index: int) -> None:
        super().__init__()
        bill = result.bills[index]
        self._grid = grid = figure_grid()
        for position, widest in ((3, "+$00,000.00"), (4, "A different demand")):
            grid.setColumnMinimumWidth(position, self.fontMetrics().horizontalAdvance(widest))
        for position, text in enumerate(("Estimate", "Your bill", "Difference"), 1):
            grid.addWidget(label(text, "muted"), 0, position, RIGHT)
        self._differences: dict[QLineEdit, tuple[Label, Label]] = {}
        self.total = self._add(total_label(result), words.money(bill.total), bold=True)
        self._caption("Any of these help to find the cause")
        self.kwh = self._add("Use, kWh", words.number(bill.kwh, 0))
        self.demands = [
            self._add(f"{each.label} billed, {each.unit}", words.number(each.value, 1))
            for each in bill.demands
        ]
        self.tax = None if has_tax(result) else self._add("Tax", NO_FIGURE)
        self.lines: dict[str, QLineEdit] = {}
        for section, lines, _ in bill.sections():
            self._caption(section)
            self.lines |= {x.name: self._add(x.name, words.money(x.amount)) for x in lines}
        self.setLayout(column(boxed(grid, 4), None))

    def _caption(self, text: str) -> None:
        self._grid.setRowMinimumHeight(self._grid.rowCount(), 4)
        self._grid.addWidget(label(text, "muted", bold=True), self._grid.rowCount(), 0, 1, 4)

    def _add(self, name: str, estimated: str, *, bold: bool = False) -> QLineEdit:
        number, field = self._grid.rowCount(), figure_field(name)
        difference, cause = self._differences[field] = label(bold=bold), label("", "muted")
        self._grid.addWidget(label(name, wrap=True, bold=bold), number, 0)
        self._grid.addWidget(label(estimated, bold=bold), number, 1, RIGHT)
        self._grid.addWidget(field, number, 2)
        self._grid.addWidget(difference, number, 3, RIGHT)
        self._grid.addWidget(cause, number, 4)
        return field

    def fill(self, real: RealBill) -> None:
        amounts = [(self.total, real.total), (self.tax, real.tax)]
        amounts += [(self.lines[name], amount) for name, amount in real.lines.items()]
        quantities = [
            (self.kwh, real.kwh),
            *((self.demands[n], v) for n, v in real.demands.items()),
        ]
        for pairs, in_words in ((amounts, words.money), (quantities, words.number)):
            for field, value in pairs:
                if field and value is not None:
                    field.setText(in_words(value))

    def real_bill(self) -> RealBill | None:
        """None until the total is typed. Raises ValueError, naming the field."""
        lines = {name: _amount(field) for name, field in self.lines.items()}
        amounts = {name: amount for name, amount in lines.items() if amount is not None}
        typed = ((position, _quantity(field)) for position, field in enumerate(self.demands))
        demands = {position: billed for position, billed in typed if billed is not None}
        tax, kwh, total = _amount(self.tax), _quantity(self.kwh), _amount(self.total)
        return None if total is None else RealBill(total, amounts, tax, kwh, demands)

    def show_differences(self, check: BillCheck | None) -> None:
        shown = {}
        if check:
            shown[self.total] = signed_money(check.difference), ""
            for name, difference in check.line_differences.items():
                shown[self.lines[name]] = signed_money(difference), check.line_causes[name]
        for field, labels in self._differences.items():
            for each, text in zip(labels, shown.get(field, ("", "")), strict=True):
                each.setText(text)


def _amount(field: QLineEdit | None) -> Decimal | None:
    if field is None or not field.text().strip():
        return None
    try:
        return typed_dollars(field.text(), in_cents=False)
    except ValueError:
        raise ValueError(f"{field.accessibleName()}: type an amount, like 1,234.56.") from None


def _quantity(field: QLineEdit) -> Decimal | None:
    if not field.text().strip():
        return None
    try:
        return abs(parse_number(field.text().lower().rstrip("kwhva ")))
    except ValueError:
        raise ValueError(f"{field.accessibleName()}: type a number, like 1,234.5.") from None


class BillCheckDialog(RateDialog):
    command_requested = Signal(str)

    def __init__(
        self,
        parent: QWidget,
        result: Result,
        index: int,
        rivals: Sequence[Tariff] = (),
        real: RealBill | None = None,
    ) -> None:
        """`rivals` are rates that the account might be on, and `real` is a bill already read."""
        super().__init__(parent, "Check My Bill", 1160, 640)
        self._result = result
        self._others = cache(partial(on_rates, result.estimate, rivals))
        self._fields_by_bill: dict[int, _BillFields] = {}
        self.check: BillCheck | None = None
        titles = {str(n): bill_title(b, mark_partial=True) for n, b in enumerate(result.bills)}
        self.bill = drop_down("Which bill", titles, str(index % len(titles)))
        self.bill.setMinimumContentsLength(24)
        self._figures, self._findings = scrolling(), scrolling()
        self._findings.setFixedWidth(340)
        self._figures.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._worker = Worker(self)
        self._soon = QTimer(self, singleShot=True, interval=_CHECK_AFTER_MS)
        self._soon.timeout.connect(self._check)
        self.finished.connect(self._soon.stop)
        self.finished.connect(self._worker.cancel)
        self.update_prices = button("&Update Prices…", lambda: self._go_on("update_prices"))
        self.fill_in = button("&Fill In from a PDF or Text…", lambda: self._go_on("from_bill"))
        layout = column(
            row(label("Your bill for"), self.bill, None, self.fill_in),
            row(self._figures, self._findings, spacing=14),
            row(self.update_prices, None, self.button_box(QDialogButtonBox.StandardButton.Close)),
            spacing=10,
        )
        layout.setContentsMargins(14, 12, 14, 12)
        self.setLayout(layout)
        self.bill.currentIndexChanged.connect(self._show_bill)
        self._show_bill()
        self.fields.total.setFocus()
        if real:
            self.fields.fill(real)
            self.fill_in.hide()
            self.update_prices.hide()

    def _go_on(self, command: str) -> None:
        self.accept()
        self.command_requested.emit(command)

    @property
    def fields(self) -> _BillFields:
        return self._fields_by_bill[self.bill.currentIndex()]

    def _show_bill(self) -> None:
        if (index := self.bill.currentIndex()) not in self._fields_by_bill:
            self._fields_by_bill[index] = _BillFields(self._result, index)
            for field in self.fields.findChildren(QLineEdit):
                field.textChanged.connect(lambda: self._soon.start())
        self._figures.takeWidget()  # Kept, with what was typed in it.
        self._figures.setWidget(self.fields)
        tab_through(self.bill, *self.fields.findChildren(QLineEdit))
        self._check()

    def _check(self) -> None:
        self._worker.cancel()
        try:
            real = self.fields.real_bill()
        except ValueError as error:
            self._show_message(str(error), "error")
            return
        if real is None:
            self._show_message(_PROMPT, "muted")
            return
        result, index, others = self._result, self.bill.currentIndex(), self._others
        self._worker.run(lambda _: check_bill(result, index, real, others()), self._show_check)

    def _show_message(self, text: str, tone: Tone) -> None:
        self.check = None
        self.fields.show_differences(None)
        self._findings.setWidget(boxed(column(label(text, tone, wrap=True), None)))

    def _show_check(self, check: BillCheck) -> None:
        self.check = check
        self.fields.show_differences(check)
        cards = [
            Card(
                column(
                    row(label(cause.title, bold=True), None, label(cause.certainty, "muted")),
                    label(cause.explanation, wrap=True),
                    spacing=3,
                )
            )
            for cause in check.causes
        ]
        tone: Tone = "good" if check.agrees else "plain"
        verdict = label(check.verdict, tone, wrap=True, scale=1.15, bold=True)
        advice = label(check.advice, "muted", wrap=True)
        self._findings.setWidget(boxed(column(verdict, *cards, advice, None, spacing=8)))
