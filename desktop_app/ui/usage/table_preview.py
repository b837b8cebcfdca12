"""A table as it is in its file, with a role picker over each column."""

from functools import partial
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QFont, QGuiApplication, QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QTableView, QWidget

from desktop_app.core.words import column_letters
from desktop_app.importers import Mapping, TableView
from desktop_app.importers.results import Rows
from desktop_app.ui.common.widgets import drop_down, set_choices, tooltip
from desktop_app.ui.look.theme import ink
from desktop_app.ui.usage.column_roles import role_choices
from desktop_app.ui.usage.import_words import shortened
from desktop_app.ui.usage.list_opener import ListOpener

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_PICKERS = 40
_Role, _Key = Qt.ItemDataRole, Qt.Key


class _Cells(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.rows: Rows = ()
        self.mapping = Mapping()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.mapping.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        is_column = orientation == Qt.Orientation.Horizontal
        if role == _Role.DisplayRole:
            return column_letters(section) if is_column else str(section + 1)
        if role == _Role.TextAlignmentRole and is_column:
            return Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop
        return None

    def data(self, index: Index, role: int = 0) -> Any:
        cells, mapping, number = self.rows[index.row()], self.mapping, index.row() + 1
        text = cells[index.column()] if index.column() < len(cells) else ""
        is_title = number < mapping.header_row
        is_heading = 0 < mapping.header_row <= number < mapping.header_row + mapping.header_rows
        if role == _Role.DisplayRole:
            return shortened(text, 80)
        if role == _Role.ToolTipRole:
            return tooltip(shortened(text, 400))
        if role == _Role.ForegroundRole:
            is_dim = is_title or mapping.columns[index.column()].role == "ignored"
            return ink("muted") if is_dim else None
        if role == _Role.BackgroundRole:
            if is_heading:
                return _faint(QGuiApplication.palette().highlight().color(), 56)
            is_dim = is_title or mapping.columns[index.column()].role == "ignored"
            return _faint(ink("muted"), 18) if is_dim else None
        if role == _Role.FontRole and (is_heading or is_title):
            font = QFont()
            font.setBold(is_heading)
            font.setItalic(is_title)
            return font
        return None


def _faint(color: QColor, alpha: int) -> QColor:
    return QColor(color.red(), color.green(), color.blue(), alpha)


class TablePreview(QTableView):
    """A few pickers serve whichever columns are in sight, so any width is as quick."""

    role_chosen = Signal(int, str)

    def __init__(self) -> None:
        super().__init__()
        self.pickers: list[QComboBox] = []
        self._is_widening = False
        self._columns: dict[QComboBox, int] = {}
        self._filled: dict[QComboBox, tuple[dict[str, str], str]] = {}
        self._sized: set[int] = set()
        self._cells = _Cells(self)
        self.setModel(self._cells)
        self.setAccessibleName("First rows of the file")
        self.setAccessibleDescription("Press Space to say what the current column holds.")
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setCornerButtonEnabled(False)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        metrics, header = self.fontMetrics(), self.horizontalHeader()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(metrics.height() + 6)
        for _ in range(_PICKERS):
            picker = drop_down("Role of a column", {})
            picker.setParent(header.viewport())
            picker.setMaxVisibleItems(20)
            picker.hide()
            picker.activated.connect(partial(self._send, picker))
            ListOpener(picker)
            self.pickers.append(picker)
        header.setFixedHeight(metrics.height() + self.pickers[0].sizeHint().height() + 12)
        header.setDefaultSectionSize(metrics.horizontalAdvance("Not used") + 44)
        header.setMinimumSectionSize(header.defaultSectionSize())
        header.setSectionsClickable(False)
        header.sectionResized.connect(self._place_pickers)

    def show_table(self, table: TableView) -> None:
        cells, mapping = self._cells, table.mapping
        if table.rows == cells.rows and len(mapping.columns) == len(cells.mapping.columns):
            cells.mapping = mapping  # The user keeps their place.
            self.viewport().update()
        else:
            cells.beginResetModel()
            cells.rows, cells.mapping = table.rows, mapping
            cells.endResetModel()
            self._sized.clear()
            self.updateGeometries()
            self.verticalScrollBar().setValue(max(mapping.header_row - 4, 0))
        self.clearSpans()
        for at, title in enumerate(table.rows[: max(mapping.header_row - 1, 0)]):
            if len(mapping.columns) > 1 and not any(title[1:]):
                self.setSpan(at, 0, 1, len(mapping.columns))
        self._place_pickers()

    def _width_of_cells(self, at: int) -> int:
        """Measured once, when the column first comes into sight."""
        if at in self._sized:
            return 0
        self._sized.add(at)
        top, metrics = max(self._cells.mapping.header_row - 1, 0), self.fontMetrics()
        texts = [cells[at][:24] for cells in self._cells.rows[top : top + 12] if at < len(cells)]
        return int(max(map(metrics.horizontalAdvance, texts), default=0) * 1.15) + 12

    def picker(self, column: int) -> QComboBox:
        """The column's picker, scrolled into sight."""
        if not 0 <= self.columnViewportPosition(column) <= self.viewport().width() - 60:
            self.updateGeometries()
            self.horizontalScrollBar().setValue(self.horizontalHeader().sectionPosition(column))
        self._place_pickers()
        return next(picker for picker, at in self._columns.items() if at == column)

    def _place_pickers(self) -> None:
        if self._is_widening:
            return
        header, mapping = self.horizontalHeader(), self._cells.mapping
        self._columns = {}
        for at, picker in enumerate(self.pickers, start=max(self.columnAt(0), 0)):
            left = self.columnViewportPosition(at)
            if at >= len(mapping.columns) or left >= self.viewport().width():
                picker.hide()
                continue
            self._columns[picker] = at
            choices, value = role_choices(mapping, at)
            if self._filled.get(picker) != (choices, value):
                self._filled[picker] = choices, value
                set_choices(picker, choices, value)
            picker.setCurrentIndex(picker.findData(value))
            needed = self.fontMetrics().horizontalAdvance(choices[value]) + 44
            if (needed := max(needed, self._width_of_cells(at))) > self.columnWidth(at):
                self._is_widening = True
                self.setColumnWidth(at, needed)
                self._is_widening = False
            name = f"{column_letters(at)} {shortened(mapping.columns[at].heading)}".strip()
            picker.setAccessibleName(f"What column {name} holds")
            height = picker.sizeHint().height()
            top = header.height() - height - 4
            picker.setGeometry(left + 3, top, self.columnWidth(at) - 7, height)
            picker.show()

    def _send(self, picker: QComboBox, _index: int) -> None:
        if picker in self._columns and picker.currentData() != self._filled[picker][1]:
            self.role_chosen.emit(self._columns[picker], picker.currentData())

    def updateGeometries(self) -> None:  # noqa: N802
        super().updateGeometries()
        self._place_pickers()

    def scrollContentsBy(self, dx: int, dy: int) -> None:  # noqa: N802
        super().scrollContentsBy(dx, dy)
        if dx:
            self._place_pickers()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (_Key.Key_Space, _Key.Key_F2) and self.currentIndex().isValid():
            self.picker(self.currentIndex().column()).showPopup()
        else:
            super().keyPressEvent(event)

    def tab_stops(self) -> list[QWidget]:
        return [self, *self.pickers]
