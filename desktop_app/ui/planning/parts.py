"""Widgets that the planning screens share."""

from functools import cache
from typing import Any

from pydantic import TypeAdapter
from PySide6.QtCore import QLocale, QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QFocusEvent, QWheelEvent
from PySide6.QtWidgets import QDoubleSpinBox

from desktop_app.core.schema import Model
from desktop_app.reports.planning.phrases import FigureTable
from desktop_app.ui.common.table import Table
from desktop_app.ui.common.widgets import Label, label, tooltip


@cache
def _schema(model: type[Model], name: str) -> Any:
    return TypeAdapter(model.model_fields[name].rebuild_annotation()).json_schema()


class NumberBox(QDoubleSpinBox):
    """For one field of a model, within that field's bounds. With `blank`, it may be left unset."""

    def __init__(
        self,
        name: str,
        field: tuple[type[Model], str],
        unit: str = "",
        *,
        places: int = 2,
        step: float = 1,
        blank: str = "",
        tip: str = "",
    ) -> None:
        super().__init__()
        self.field, self._optional = field[1], bool(blank)
        schema = _schema(*field)
        bounds = schema.get("anyOf", [schema])[0]
        self._least: float = bounds.get("minimum", 0)
        self.setLocale(QLocale(QLocale.Language.English, QLocale.Country.UnitedStates))
        self.setDecimals(0 if bounds["type"] == "integer" else places)
        self.setRange(0 if blank else self._least, bounds["maximum"])
        self.setSingleStep(step)
        self.setSpecialValueText(blank)
        self.setPrefix("$" if unit == "$" else "")
        self.setSuffix("" if unit == "$" else unit)
        self.setCorrectionMode(QDoubleSpinBox.CorrectionMode.CorrectToNearestValue)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(name)
        self.setToolTip(tooltip(tip))

    def figure(self) -> float | None:
        if self._optional and not self.value():
            return None
        return max(self.value(), self._least)

    def show_figure(self, figure: float | None) -> None:
        """Without a signal, and without disturbing what is being typed."""
        if (figure or 0) != self.value():
            with QSignalBlocker(self):
                self.setValue(figure or 0)

    def caption(self, text: str = "") -> Label:
        made = label(text or self.accessibleName())
        made.setBuddy(self)
        return made

    def textFromValue(self, value: float) -> str:  # noqa: N802
        comma = "," if self.isGroupSeparatorShown() else ""
        text = f"{value:{comma}.{self.decimals()}f}"
        return text.rstrip("0").rstrip(".") if self.decimals() else text

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if event.reason() == Qt.FocusReason.MouseFocusReason:
            QTimer.singleShot(0, self, self.selectAll)  # So that typing replaces the figure.

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


def show_sheet(table: Table, sheet: FigureTable, most_rows: int) -> None:
    """Fill the table and make it just tall enough, up to `most_rows`."""
    table.set_headers(sheet.headers)
    table.set_rows(sheet.rows)
    rows = min(len(sheet.rows), most_rows) * table.verticalHeader().defaultSectionSize()
    table.setFixedHeight(
        table.horizontalHeader().sizeHint().height() + rows + 2 * table.frameWidth()
    )
