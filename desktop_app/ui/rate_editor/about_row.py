"""What the rate is called, whose it is, and from when its prices apply."""

from datetime import date
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCompleter, QWidget

from desktop_app.catalog.editing.rate_draft import RateDraft
from desktop_app.catalog.editing.typed_prices import DraftError
from desktop_app.core import words
from desktop_app.ui.common.widgets import row
from desktop_app.ui.look.theme import GAP
from desktop_app.ui.rate_editor.fields import captioned, text_field
from desktop_app.ui.rates.parts import zone_field


class AboutRow(QWidget):
    changed = Signal()

    def __init__(self, draft: RateDraft, utilities: list[str]) -> None:
        super().__init__()
        self._draft = draft
        self.name = text_field("Name of the rate", draft.name, partial(self._set, "name"))
        set_utility = partial(self._set, "utility_name")
        self.utility = text_field("Utility", draft.utility_name, set_utility, "As on your bill")
        known = QCompleter(utilities, self.utility)
        known.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        known.activated.connect(set_utility)
        self.utility.setCompleter(known)
        self.zone = zone_field(draft.timezone)
        self.zone.setMinimumContentsLength(11)
        self.zone.currentIndexChanged.connect(
            lambda: self._set("timezone", self.zone.currentData())
        )
        self.effective = text_field("Date the prices apply from", "", self._date_typed, "1/31/2025")
        self.effective.setText(words.short_day(draft.effective))
        self.effective.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 20)
        layout = row(
            captioned("Rate", self.name),
            captioned("Utility", self.utility),
            captioned("Time zone", self.zone),
            captioned("These prices apply from", self.effective),
            spacing=GAP,
        )
        layout.setStretch(0, 3)
        layout.setStretch(1, 2)
        self.setLayout(layout)

    def go_to(self, place: object) -> None:
        fields = {"name": self.name, "utility": self.utility, "date": self.effective}
        fields.get(str(place), self.zone).setFocus()

    def day(self) -> date:
        try:
            return words.parse_day(self.effective.text())
        except ValueError as error:
            raise DraftError(str(error), "about", "date") from None

    def show_date(self, day: date) -> None:
        self.effective.setText(words.short_day(day))

    def _date_typed(self, _text: str) -> None:
        self.changed.emit()

    def _set(self, part: str, text: str) -> None:
        setattr(self._draft, part, text)
        self.changed.emit()
