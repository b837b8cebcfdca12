"""A week's time-of-use periods as bands of color."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from desktop_app.core import words
from desktop_app.reports.charts import style
from desktop_app.reports.rates.week import Week
from desktop_app.ui.look.theme import ink

_TINT_ALPHA = 105


class WeekPicture(QWidget):
    def __init__(self, week: Week, labels: list[str]) -> None:
        super().__init__()
        self._week, self._labels = week, labels
        self._line = self.fontMetrics().height()
        self.setFixedHeight((self._line * 2 + 4) * len(week.days) + self._line * 2)
        self.setAccessibleName(f"Time-of-use periods, {week.months or 'all year'}")
        self.setAccessibleDescription("The hours are listed below.")

    def _colors(self) -> dict[int, str]:
        """The period in force on a weekend night is cool; the rarest is the hottest."""
        weekday, saturday, weekend = (self._week.days[day] for day in (0, 1, -1))
        minutes: dict[int, int] = {}
        for run in weekday * 5 + saturday + weekend:
            minutes[run.period] = minutes.get(run.period, 0) + run.end_minute - run.start_minute
        on_weekends = {run.period for run in weekend}
        ranked = sorted(minutes, key=lambda period: (period in on_weekends, minutes[period]))
        colors = {
            period: style.PERIOD_COLORS[rank % len(style.PERIOD_COLORS)]
            for rank, period in enumerate(ranked)
        }
        return colors | {weekend[0].period: style.SKY}

    def paintEvent(self, event: QPaintEvent) -> None:
        metrics, colors = self.fontMetrics(), self._colors()
        left = max(map(metrics.horizontalAdvance, self._week.day_names)) + 14
        per_minute = (self.width() - left - metrics.horizontalAdvance("12 AM") / 2 - 2) / 1440
        band_height, center = self._line * 2, Qt.AlignmentFlag.AlignCenter
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for number, runs in enumerate(self._week.days):
                top = number * (band_height + 4)
                painter.setPen(ink("plain"))
                name_box = QRectF(0, top, left, band_height)
                name = self._week.day_names[number]
                painter.drawText(name_box, Qt.AlignmentFlag.AlignVCenter, name)
                for run in runs:
                    width = (run.end_minute - run.start_minute) * per_minute - 2
                    box = QRectF(left + run.start_minute * per_minute + 1, top, width, band_height)
                    tint = QColor(colors[run.period])
                    tint.setAlpha(_TINT_ALPHA)
                    painter.setPen(Qt.PenStyle.NoPen)
                    painter.setBrush(tint)
                    painter.drawRoundedRect(box, 4, 4)
                    painter.setPen(ink("plain"))
                    label, middle = self._labels[run.period], Qt.TextElideMode.ElideMiddle
                    painter.drawText(box, center, metrics.elidedText(label, middle, int(width) - 2))
            painter.setPen(ink("muted"))
            for minute in range(0, 1441, 120):
                x, top = left + minute * per_minute, len(self._week.days) * (band_height + 4) - 2
                painter.drawLine(int(x), top, int(x), top + 3)
                painter.drawText(
                    QRectF(x - 40, top + 4, 80, self._line), center, words.clock(minute)
                )
