"""A chart view that pans and zooms through time, by mouse, wheel, pinch and keys."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QWheelEvent,
)

from desktop_app.reports.charts.time_window import TimeWindow
from desktop_app.ui.charts.view import ChartView

Move = Callable[[TimeWindow], TimeWindow]

EARLIER: Move = partial(TimeWindow.panned, share=-0.25)
LATER: Move = partial(TimeWindow.panned, share=0.25)
ZOOM_IN: Move = partial(TimeWindow.zoomed, factor=2)
ZOOM_OUT: Move = partial(TimeWindow.zoomed, factor=0.5)
SHOW_ALL: Move = TimeWindow.whole

_KEYS: dict[int, Move] = {
    Qt.Key.Key_Left: EARLIER,
    Qt.Key.Key_Right: LATER,
    Qt.Key.Key_PageUp: partial(TimeWindow.panned, share=-1),
    Qt.Key.Key_PageDown: partial(TimeWindow.panned, share=1),
    **dict.fromkeys((Qt.Key.Key_Up, Qt.Key.Key_Plus, Qt.Key.Key_Equal), ZOOM_IN),
    **dict.fromkeys((Qt.Key.Key_Down, Qt.Key.Key_Minus), ZOOM_OUT),
    **dict.fromkeys((Qt.Key.Key_Home, Qt.Key.Key_0), SHOW_ALL),
}
_WHEEL_NOTCH = 120
_ZOOM_A_NOTCH = 1.4
_PAN_A_NOTCH = 0.1
_DOUBLE_CLICK_ZOOM = 4


class TimeChartView(ChartView):
    """It moves only while it has a time window. Whoever draws the chart follows `moved`."""

    moved = Signal(TimeWindow)

    def __init__(self) -> None:
        super().__init__()
        self.time_window: TimeWindow | None = None
        self._dragged_from: float | None = None

    def set_time_window(self, window: TimeWindow | None) -> None:
        self.time_window = window
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus if window else Qt.FocusPolicy.NoFocus)
        can_drag = window and not window.is_whole
        self.setCursor(Qt.CursorShape.OpenHandCursor if can_drag else Qt.CursorShape.ArrowCursor)

    def travel(self, move: Move) -> None:
        if self.time_window and (window := move(self.time_window)) != self.time_window:
            self.set_time_window(window)
            self.update()
            self.moved.emit(window)

    def event(self, event: QEvent) -> bool:
        pinch = Qt.NativeGestureType.ZoomNativeGesture
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == pinch:
            self._zoom_at(event.position(), 1 + event.value())
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        """Until the new picture is ready, the old one's plot is slid and stretched into place."""
        super().paintEvent(event)
        if not (self.busy and self.picture and (window := self.time_window)):
            return
        plot = self.picture.plots[0]
        start_s, end_s = (plot.to_data.transform((x, 0))[0] for x in (plot.left, plot.right))
        if not window.earliest_s - 1 <= start_s <= window.latest_s:
            return  # It is a picture of something else.
        area = QRectF(QPointF(plot.left, plot.top), QPointF(plot.right, plot.bottom))
        moved = QRectF(area)
        moved.setWidth(area.width() * (end_s - start_s) / window.length_s)
        moved.translate(area.width() * (start_s - window.start_s) / window.length_s, 0)
        with QPainter(self) as painter:
            painter.scale(self.width() / self.picture.width, self.height() / self.picture.height)
            painter.setClipRect(area)
            painter.fillRect(area, self.palette().base())
            painter.drawImage(moved, self.image, area)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.time_window and event.key() in _KEYS:
            self.travel(_KEYS[event.key()])
        else:
            super().keyPressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.setAccepted(self.time_window is not None)
        across, up = event.angleDelta().x() / _WHEEL_NOTCH, event.angleDelta().y() / _WHEEL_NOTCH
        if abs(across) > abs(up):
            self.travel(partial(TimeWindow.panned, share=-across * _PAN_A_NOTCH))
        else:
            self._zoom_at(event.position(), _ZOOM_A_NOTCH**up)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.time_window and event.button() == Qt.MouseButton.LeftButton:
            self._dragged_from = self._share_across(event.position())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._dragged_from = None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._zoom_at(event.position(), _DOUBLE_CLICK_ZOOM)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._dragged_from is None:
            super().mouseMoveEvent(event)
            return
        before, self._dragged_from = self._dragged_from, self._share_across(event.position())
        self.travel(partial(TimeWindow.panned, share=before - self._dragged_from))

    def _zoom_at(self, point: QPointF, factor: float) -> None:
        anchor = min(max(self._share_across(point), 0), 1)
        self.travel(partial(TimeWindow.zoomed, factor=factor, anchor=anchor))

    def _share_across(self, point: QPointF) -> float:
        """0 at the plot's left edge and 1 at its right."""
        if self.picture is None:
            return point.x() / self.width()
        plot = self.picture.plots[0]
        return (point.x() * self.picture.width / self.width() - plot.left) / (
            plot.right - plot.left
        )
