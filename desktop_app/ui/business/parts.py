"""What the page's cards share."""

from collections.abc import Iterable

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QGraphicsOpacityEffect, QHeaderView, QLayout, QWidget

from desktop_app.reports.planning.phrases import FigureTable
from desktop_app.ui.common.table import Table
from desktop_app.ui.common.widgets import Card, column, emptied, label
from desktop_app.ui.look.theme import SMALL, Tone

_FADED = 0.35
_CELL_MARGINS_PX = 22


class Section(Card):
    """Its figures fade the moment that they are out of date."""

    def __init__(self, layout: QLayout, figures: QWidget | None = None) -> None:
        """With `figures`, only that part fades."""
        super().__init__(layout)
        self._fade = QGraphicsOpacityEffect(self, opacity=_FADED)
        (figures or self).setGraphicsEffect(self._fade)
        self.hide()

    @property
    def current(self) -> bool:
        return not self._fade.isEnabled()

    def fade(self) -> None:
        self._fade.setEnabled(True)

    def reveal(self) -> None:
        self._fade.setEnabled(False)
        self.show()


class Sheet(Table):
    """A table as tall as its rows, whose columns share the width. Long text wraps."""

    def __init__(self, name: str) -> None:
        super().__init__(name, [""], stretch=1)
        self.setWordWrap(True)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHorizontalScrollMode(Table.ScrollMode.ScrollPerPixel)
        self._least_px: list[int] = []
        self._rows: list[list[tuple[str, int]]] = []
        """Each cell's text, and its width on one line."""

    def show_sheet(self, sheet: FigureTable) -> None:
        self.set_headers(sheet.headers)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.set_rows(sheet.rows)
        width = self.fontMetrics().horizontalAdvance
        self._rows = [[(text, width(text)) for text in cells] for cells in sheet.rows]
        longest = width("−$8,888,000")
        self._least_px = [
            min(max(px for _, px in cells), longest if number else 1000) + _CELL_MARGINS_PX
            for number, cells in enumerate(zip(*self._rows, strict=True))
        ]
        header = self.horizontalHeader()
        self._least_px = [max(px, header.sectionSizeHint(n)) for n, px in enumerate(self._least_px)]
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _wrapped_height(self, text: str, room_px: int) -> int:
        room = QRect(0, 0, room_px, 1000)
        return self.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, text).height()

    def _fit(self) -> None:
        spare = self.viewport().width() - sum(self._least_px)
        rooms_px = []
        for number, least in enumerate(self._least_px):  # The names already fit.
            more = max(spare, 0) // max(len(self._least_px) - 1, 1) if number else 0
            self.setColumnWidth(number, least + more)
            rooms_px.append(least + more - _CELL_MARGINS_PX + 2)
        line_px = self.fontMetrics().height()
        margin = self.verticalHeader().defaultSectionSize() - line_px
        for number, cells in enumerate(self._rows):
            heights = (  # Laying out every cell would stall the window.
                self._wrapped_height(text, room_px)
                for (text, px), room_px in zip(cells, rooms_px, strict=True)
                if px > room_px or "\n" in text
            )
            self.setRowHeight(number, max(heights, default=line_px) + margin)
        bar = self.horizontalScrollBar().sizeHint().height() if spare < 0 else 0
        header = self.horizontalHeader().sizeHint().height()
        self.setFixedHeight(header + self.verticalHeader().length() + bar + 2 * self.frameWidth())


class Sentences(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._lines = column(spacing=4)
        self.setLayout(self._lines)
        self.text = ""

    def say(
        self, warnings: Iterable[str] = (), plain: Iterable[str] = (), small: Iterable[str] = ()
    ) -> None:
        """The small print runs on as one paragraph."""
        lines: list[tuple[str, Tone]] = [
            *((text, "warning") for text in warnings),
            *((text, "plain") for text in plain),
            (" ".join(small), "muted"),
        ]
        lines = [line for line in lines if line[0]]
        if (text := "\n".join(text for text, _ in lines)) != self.text:
            self.text = text
            emptied(self._lines)
            for said, tone in lines:
                scale = SMALL if tone == "muted" else 1
                self._lines.addWidget(label(said, tone, wrap=True, scale=scale))
        self.setVisible(bool(lines))
