"""Start from My Bill."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QStackedWidget, QWidget

from desktop_app.bill_reader.model import ReadBill
from desktop_app.core.billing import calculate
from desktop_app.core.errors import InputError
from desktop_app.core.estimate import Estimate, options_for
from desktop_app.core.usage.load import Load
from desktop_app.reports.rates.read_bill import bill_title, real_bill, same_bill, verdict
from desktop_app.ui.common.messages import ask, open_dialog, show_problem
from desktop_app.ui.common.widgets import button, column, row
from desktop_app.ui.document.open_estimate import OpenEstimate
from desktop_app.ui.from_bill.adopting import adopt, options_on
from desktop_app.ui.from_bill.lines_page import LinesPage
from desktop_app.ui.from_bill.rate_page import RatePage
from desktop_app.ui.look.theme import GAP, PADDING
from desktop_app.ui.rates.bill_check import BillCheckDialog
from desktop_app.ui.rates.parts import RateDialog


def open_from_bill(
    parent: QWidget,
    document: OpenEstimate,
    run_command: Callable[[str], None],
    paths: Sequence[Path] = (),
) -> None:
    dialog = FromBillDialog(parent, document)
    dialog.command_requested.connect(run_command)
    open_dialog(dialog)
    if paths:
        dialog.lines.read_files(list(paths))


class FromBillDialog(RateDialog):
    command_requested = Signal(str)

    def __init__(self, parent: QWidget, document: OpenEstimate) -> None:
        super().__init__(parent, "Start from My Bill", 1220, 650)
        self._document = document
        self.setAcceptDrops(True)
        self.lines, self.rate = LinesPage(), RatePage(document)
        self._steps = QStackedWidget()
        self._steps.addWidget(self.lines)
        self._steps.addWidget(self.rate)
        self.by_hand_button = button("Edit Prices by Hand…", self._edit_by_hand, kind="link")
        self.back_button = button("Back", lambda: self._steps.setCurrentIndex(0))
        tip = "Why this bill differs from what the rate gave before."
        self.check_button = button("Check My Bill…", self._check, tip)
        self.chargers_button = button("Save and Add Chargers…", lambda: self._save("describe_site"))
        self.next_button = button("Next", self._next, kind="primary")
        self.save_button = button("Save", self._save, kind="primary")
        left = (self.by_hand_button, self.back_button, self.check_button)
        right = (button("Cancel", self.reject), self.chargers_button, self.next_button)
        layout = column(self._steps, row(*left, None, *right, self.save_button), spacing=GAP)
        layout.setContentsMargins(PADDING, GAP, PADDING, GAP)
        self.setLayout(layout)
        self._paste = QShortcut(QKeySequence.StandardKey.Paste, self)
        self._paste.activated.connect(self.lines.pane.paste)
        for signal in (self.lines.changed, self.rate.changed, self._steps.currentChanged):
            signal.connect(self._refresh)
        self.finished.connect(self.lines.worker.cancel)
        self.finished.connect(self.rate.worker.cancel)
        self._refresh()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasUrls() or event.mimeData().hasText():
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self._steps.setCurrentIndex(0)
        self.lines.pane.take(event.mimeData())
        event.acceptProposedAction()

    def reject(self) -> None:
        if self.lines.is_typed_in or (self.rate.form and self.rate.form.is_typed_in):
            answers = {"Discard": super().reject}
            ask(self, "Discard what you typed?", answers, cancel="Keep Working", loses_work=True)
        else:
            super().reject()

    def _refresh(self) -> None:
        on_rate, estimate = self._steps.currentWidget() is self.rate, self._document.estimate
        is_blank, updates = not self.lines.reading.bill.lines, self.rate.update_choice.isChecked()
        self._paste.setEnabled(not on_rate)
        self.by_hand_button.setVisible(is_blank and self._document.result is not None)
        self.next_button.setVisible(not on_rate)
        self.next_button.setEnabled(not is_blank)
        self.back_button.setVisible(on_rate)
        self.check_button.setVisible(on_rate and updates)
        self.save_button.setVisible(on_rate)
        self.save_button.setText("Update the Rate" if updates else "Save the Rate")
        self.chargers_button.setVisible(
            on_rate and not (estimate and isinstance(estimate.usage, Load))
        )
        for each in (self.check_button, self.chargers_button, self.save_button):
            each.setEnabled(self.rate.outcome is not None)

    def _edit_by_hand(self) -> None:
        self.accept()
        self.command_requested.emit("update_prices")

    def _next(self) -> None:
        try:
            bills = self.lines.bills()
        except InputError as problem:
            self.lines.say(str(problem), "error")
            return
        if doubtful := next((bill for bill in bills if not bill.reconciled), None):
            text = f"{bill_title(doubtful)}: {verdict(doubtful)} A rate made of them may be wrong."
            ask(self, text, {"Go On Anyway": lambda: self._go_on(bills)}, cancel="Mend the Lines")
        else:
            self._go_on(bills)

    def _go_on(self, bills: list[ReadBill]) -> None:
        try:
            self.rate.start(bills, self.lines.reading.text)
        except InputError as problem:
            self.lines.say(str(problem), "error")
            return
        self._steps.setCurrentWidget(self.rate)
        is_new = self.rate.new_choice.isChecked()
        (self.rate.form.utility if is_new and self.rate.form else self.save_button).setFocus()

    def _check(self) -> None:
        """Beside the open readings if they cover the bill, or else on the bill's own figures."""
        outcome, tariff, document = self.rate.outcome, self.rate.chosen_rate, self._document
        if outcome is None or tariff is None:
            return
        bill, result = outcome.bills[-1], document.result
        index = same_bill(bill, result) if result and result.estimate.tariff is tariff else None
        try:
            if result is None or index is None:
                options = options_for(
                    tariff, options_on(tariff, document.estimate) | {**outcome.options}
                )
                result = calculate(Estimate(outcome.usage, tariff, options))
                index = len(result.bills) - 1
            real = real_bill(bill, result, index)
        except InputError as problem:
            show_problem(self, str(problem))
            return
        rivals = document.catalog.rivals(tariff.utility, tariff)
        open_dialog(BillCheckDialog(self, result, index, rivals, real))

    def _save(self, then: str = "") -> None:
        if (outcome := self.rate.outcome) is None:
            return
        try:
            adopt(self._document, outcome, hold=self.rate.holds_prices)
        except InputError as problem:
            show_problem(self, str(problem))
            return
        self.accept()
        if then:
            self.command_requested.emit(then)
