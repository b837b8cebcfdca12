"""A widget that shows one chart. It is drawn in the background, so the window never waits."""

from __future__ import annotations

from textwrap import fill
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import (
    QHideEvent,
    QImage,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QShowEvent,
)
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from desktop_app.core.errors import InputError
from desktop_app.core.progress import Progress
from desktop_app.reports.charts.style import DARK, LIGHT, ChartTheme, Draw
from desktop_app.ui.common.tasks import Worker
from desktop_app.ui.common.widgets import tooltip
from desktop_app.ui.look.theme import ink, is_dark

if TYPE_CHECKING:
    from desktop_app.reports.charts.render import Picture

_PIXELS_AN_INCH = 96
_SMALLEST_DRAWING = QSize(420, 210)
"""In a smaller widget the chart is scaled down, so that its labels still fit."""
_SAY_DRAWING_AFTER_MS = 500
_HOVER_COLUMNS = 64
_REDRAW_ON = (QEvent.Type.PaletteChange, QEvent.Type.DevicePixelRatioChange)


class ChartView(QWidget):
    drawn = Signal()
    """The latest chart is on show."""

    def __init__(self, name: str = "Chart", parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.picture: Picture | None = None
        self.message = ""
        """What is shown while there is no picture."""
        self._draw: Draw | None = None
        self.image = QImage()
        self._stale = False
        self._worker = Worker(self)
        self._overdue = QTimer(self, singleShot=True, interval=_SAY_DRAWING_AFTER_MS)
        self._overdue.timeout.connect(lambda: self._show_words("Drawing…"))
        self.setAccessibleName(name)
        self.setMouseTracking(True)
        self.setMinimumSize(240, 140)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    @property
    def busy(self) -> bool:
        """Whether a newer picture is still to come."""
        return self._stale or self._worker.busy

    def show_chart(self, draw: Draw) -> None:
        """`draw` runs on another thread, again for each new size or theme: it must not touch Qt.

        If it raises `InputError`, the message is shown in the chart's place.
        """
        self._draw = draw
        self._redraw()
        if not self._overdue.isActive():
            self._overdue.start()

    def show_message(self, text: str) -> None:
        self._draw, self._stale = None, False
        self._worker.cancel()
        self._overdue.stop()
        self._show_words(text)

    def words_at(self, point: QPointF) -> str:
        """What hovering over a point of the widget says."""
        if self.picture is None:
            return ""
        x_scale, y_scale = self.picture.width / self.width(), self.picture.height / self.height()
        return self.picture.words_at(point.x() * x_scale, point.y() * y_scale)

    def sizeHint(self) -> QSize:
        return QSize(640, 280)

    def event(self, event: QEvent) -> bool:
        if event.type() in _REDRAW_ON:
            self._redraw()
        return super().event(event)

    def showEvent(self, event: QShowEvent) -> None:
        self._start_if_stale()

    def hideEvent(self, event: QHideEvent) -> None:
        if self._worker.busy:
            self._worker.cancel()
            self._stale = True

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._redraw()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        QToolTip.showText(
            event.globalPosition().toPoint(), _hover_text(self.words_at(event.position())), self
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self._theme().background)
            if self.picture:
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
                painter.drawImage(QRectF(self.rect()), self.image)
            else:
                side = max(16, (self.width() - 480) // 2)
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.setPen(ink("muted"))
                painter.drawText(self.rect().adjusted(side, 0, -side, 0), flags, self.message)

    def _theme(self) -> ChartTheme:
        return DARK if is_dark() else LIGHT

    def _redraw(self) -> None:
        self._stale = self._draw is not None
        self._start_if_stale()

    def _start_if_stale(self) -> None:
        # One drawing at a time: a run of changes shows as many steps as there is time for.
        if not (self._stale and self._draw and self.isVisible()) or self._worker.busy:
            return
        self._stale = False
        draw, theme, width, height = self._draw, self._theme(), self.width(), self.height()
        fit = min(1, width / _SMALLEST_DRAWING.width(), height / _SMALLEST_DRAWING.height())
        inch = _PIXELS_AN_INCH * fit
        dpi = inch * self.devicePixelRatioF()

        def work(progress: Progress) -> Picture:
            progress(0)  # The rest of the page is drawn first.
            from desktop_app.reports.charts.render import DRAWING_LOCK, render  # Slow to import.

            with DRAWING_LOCK:
                progress(0)  # One that was replaced while it waited its turn is not drawn.
                picture = render(draw, theme, width / inch, height / inch, dpi)
            progress(1)  # If the window has closed meanwhile, nothing is sent to it.
            return picture

        self._worker.run(work, self._show_picture, self._show_problem)

    def _show_picture(self, picture: Picture) -> None:
        self._overdue.stop()
        self.picture, self.message = picture, ""
        self.image = QImage(
            picture.rgba, picture.width, picture.height, QImage.Format.Format_RGBA8888
        ).copy()
        self._show_change()
        if self._stale:
            self._start_if_stale()
        else:
            self.drawn.emit()

    def _show_problem(self, problem: InputError) -> None:
        if self._stale:
            self._start_if_stale()
        else:
            self.show_message(str(problem))

    def _show_words(self, text: str) -> None:
        self.picture, self.message = None, text
        self._show_change()

    def _show_change(self) -> None:
        if self.underMouse():
            QToolTip.hideText()  # It told of the picture before.
        self.setAccessibleDescription(self.message)
        self.update()


def _hover_text(said: str) -> str:
    """Qt would wrap at a width of its own choosing, in the middle of short lines."""
    wrapped = "\n".join(fill(line, _HOVER_COLUMNS) for line in said.split("\n"))
    return tooltip(wrapped).replace("<qt>", '<qt style="white-space: pre">').replace("\n", "<br>")
