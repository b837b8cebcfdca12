"""One line on how much a described site's bills vary from month to month."""

from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QSizePolicy

from desktop_app.planning.bill_range import BillRange, simulate_bill_range
from desktop_app.reports.planning.outlook import block_label
from desktop_app.reports.planning.phrases import bill_range_details, bill_range_line
from desktop_app.ui.common.tasks import Worker
from desktop_app.ui.common.widgets import Label, tooltip
from desktop_app.ui.document.open_estimate import OpenEstimate

_WAITING = "Simulating more years to find the range of the bill…"
_AFTER_MS = 400  # The figures that the user is looking at come first.


class BillRangeLabel(Label):
    def __init__(self, document: OpenEstimate) -> None:
        super().__init__("", "muted")
        self.bill_range: BillRange | None = None
        self._document = document
        self._worker = Worker(self, gives_way=True)
        self._worker.progressed.connect(lambda done: self.setText(f"{_WAITING} {done:.0%}"))
        self._soon = QTimer(self, singleShot=True, interval=_AFTER_MS)
        self._soon.timeout.connect(self._start)
        self.setAccessibleName("Range of the bill")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.hide()
        document.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        self._worker.cancel()
        self._soon.stop()
        self.bill_range = None
        self.setText(_WAITING)
        self.setToolTip("")
        study = self._document.study if self._document.result else None
        self.setVisible(bool(study and study.site))
        if study and study.site:
            self._soon.start()

    def _start(self) -> None:
        if self._document.result and (study := self._document.study):
            work = partial(simulate_bill_range, study)
            self._worker.run(work, self._show, lambda problem: self.setText(str(problem)))

    def _show(self, bill_range: BillRange | None) -> None:
        if bill_range and (result := self._document.result):
            self.bill_range = bill_range
            self.setText(bill_range_line(bill_range))
            self.setToolTip(tooltip(bill_range_details(bill_range, block_label(result))))
