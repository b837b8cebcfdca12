"""The ways to get a rate that is not on the list."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPushButton, QWidget

from desktop_app.ui.common.widgets import Icon, button, column, heading, label, row
from desktop_app.ui.look.theme import GAP, PADDING, TITLE


class OwnRateSheet(QDialog):
    def __init__(self, parent: QWidget, run_command: Callable[[str], None]) -> None:
        super().__init__(parent)
        self.setWindowTitle("My Rate Isn’t Here")
        self._run_command = run_command
        self.from_bill = self._choice(
            "from_bill", "receipt", "From my bill", "Today’s prices, from its PDF or its text"
        )
        self.library = self._choice(
            "rate_library",
            "library",
            "Every US utility, from OpenEI",
            "Public records that you download. Their prices may be old.",
        )
        self.typed = self._choice(
            "new_rate", "pencil", "Type it in", "From the utility’s rate sheet"
        )
        self.file = self._choice(
            "import_rate", "folder-open", "A rate file", "One that somebody exported for you"
        )
        cancel = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        cancel.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        cancel.rejected.connect(self.reject)
        title = label("Add your rate", scale=TITLE, bold=True)
        layout = column(
            title, self.from_bill, self.library, self.typed, self.file, cancel, spacing=10
        )
        layout.setContentsMargins(20, PADDING, 20, PADDING)
        self.setLayout(layout)
        self.setMinimumWidth(480)
        self.from_bill.setFocus()

    def _choice(self, command: str, icon: str, title: str, detail: str) -> QPushButton:
        tile = button("", partial(self._choose, command), kind="tile")
        tile.setAccessibleName(title)
        tile.setAccessibleDescription(detail)
        text = column(heading(title), label(detail, "muted"), spacing=0)
        inside = row(Icon(icon, "accent", 24), text, None, spacing=PADDING)
        inside.setContentsMargins(PADDING, GAP, PADDING, GAP)
        tile.setLayout(inside)
        return tile

    def _choose(self, command: str) -> None:
        self.accept()
        self._run_command(command)
