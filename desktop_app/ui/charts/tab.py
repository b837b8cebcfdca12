"""The Charts tab."""

from PySide6.QtWidgets import QSizePolicy, QTabBar, QToolButton

from desktop_app.core.usage.kinds import Usage
from desktop_app.reports.charts.gallery import CHARTS, drawing
from desktop_app.reports.charts.time_window import TimeWindow, whole_window
from desktop_app.ui.charts import time_view
from desktop_app.ui.charts.time_view import Move, TimeChartView
from desktop_app.ui.common.widgets import Card, boxed, column, label, row, tooltip
from desktop_app.ui.document.open_estimate import OpenEstimate
from desktop_app.ui.document.tab import Tab
from desktop_app.ui.look.theme import GAP, PAGE_MARGIN

_MOVES = (
    ("←", "Earlier", "Left arrow", time_view.EARLIER),
    ("→", "Later", "Right arrow", time_view.LATER),
    ("−", "Zoom out", "−", time_view.ZOOM_OUT),
    ("+", "Zoom in", "+", time_view.ZOOM_IN),
    ("Show all", "Show all", "Home", time_view.SHOW_ALL),
)


class ChartsTab(Tab):
    def __init__(self, document: OpenEstimate) -> None:
        super().__init__(document)
        self._window: TimeWindow | None = None
        self._subject: tuple[str, Usage | None] | None = None
        self.picker = QTabBar(drawBase=False, expanding=False)
        self.picker.setAccessibleName("Chart")
        for chart in CHARTS:
            self.picker.setTabToolTip(self.picker.addTab(chart.title), tooltip(chart.caption))
        self.view = TimeChartView()
        self.caption = label("", "muted")
        self.caption.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.buttons = {
            name: self._button(text, name, key, move) for text, name, key, move in _MOVES
        }
        self._controls = boxed(row(*self.buttons.values(), spacing=2))
        self.caption.setMinimumHeight(self._controls.sizeHint().height())
        footer = row(self.caption, self._controls)
        footer.setStretch(0, 1)
        layout = column(Card(column(self.picker, self.view, footer)))
        layout.setContentsMargins(0, GAP, PAGE_MARGIN, PAGE_MARGIN)
        self.setLayout(layout)
        self.picker.currentChanged.connect(self.refresh)
        self.view.moved.connect(self._follow)
        document.opened.connect(self._forget_zoom)

    def refresh(self) -> None:
        result, chart = self.document.result, CHARTS[self.picker.currentIndex()]
        obstacle = chart.obstacle(result) if result else self._why_no_result()
        usage = result.estimate.usage if result else None
        if not (self._subject and self._subject[0] == chart.key and self._subject[1] is usage):
            # Until the new one is drawn, the last picture would pass for it.
            self._subject = (chart.key, usage)
            self.view.show_message("")
        if result and result.load:
            # The zoom outlives a change of rate or option, but not of the dates.
            whole = whole_window(result.load)
            if self._window is None or self._window.whole() != whole:
                self._window = whole
        window = self._window if chart.key == "load" and not obstacle else None
        self.view.set_time_window(window)
        self.view.setAccessibleName(f"{chart.title} chart")
        self.caption.setText("" if obstacle else chart.caption)
        self._controls.setVisible(window is not None)
        for _, name, _, move in _MOVES:
            self._enable(self.buttons[name], window is not None and move(window) != window)
        if result and not obstacle:
            self.view.show_chart(drawing(chart.key, result, window))
        else:
            self.view.show_message(obstacle)

    def _forget_zoom(self) -> None:
        self._window = None
        self.mark_stale()

    def _why_no_result(self) -> str:
        if self.document.estimate is None:
            return "Open some usage to see its charts."
        return str(self.document.problem or "Calculating…")

    def _follow(self, window: TimeWindow) -> None:
        self._window = window
        self.refresh()

    def _enable(self, button: QToolButton, enabled: bool) -> None:
        if button.hasFocus() and not enabled:
            self.view.setFocus()
        button.setEnabled(enabled)

    def _button(self, text: str, name: str, key: str, move: Move) -> QToolButton:
        button = QToolButton()
        button.setText(text)
        button.setAccessibleName(name)
        button.setToolTip(f"{name} ({key})")
        button.setMinimumWidth(30)
        button.clicked.connect(lambda: self.view.travel(move))
        return button
