"""Working the planning dialogs by clicks and keys, without the main window."""

from datetime import date
from decimal import Decimal

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QWidget

from desktop_app.core.estimate import Estimate
from desktop_app.core.usage.kinds import PaperBill, PaperBills
from desktop_app.planning.study import Study
from desktop_app.ui.common.tasks import Worker
from desktop_app.ui.document.open_estimate import OpenEstimate
from desktop_app.ui.planning.site_dialog import open_site_dialog

LEFT = Qt.MouseButton.LeftButton
APRIL = PaperBills((PaperBill(date(2025, 4, 1), date(2025, 4, 30), {"kwh": Decimal(6000)}),))


class Bench:
    def __init__(self, qtbot):
        self.qtbot, self.document, self.window = qtbot, OpenEstimate(), QWidget()
        qtbot.addWidget(self.window, before_close_func=_stop_work)

    def open(self, usage, tariff, **more):
        self.document.open(Study(Estimate(usage, tariff)), **more)

    def wait(self, is_done):
        self.qtbot.waitUntil(lambda: bool(is_done()), timeout=60_000)

    def describe(self):
        dialog = open_site_dialog(self.window, self.document)
        self.wait(lambda: dialog.draft)
        return dialog

    def click(self, widget):
        self.qtbot.mouseClick(widget, LEFT, pos=QPoint(8, widget.height() // 2))

    def type(self, box, text):
        box.selectAll()
        self.qtbot.keyClicks(box, text)


def _stop_work(widget):
    for worker in widget.findChildren(Worker):
        worker.cancel()
