import threading

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QPalette, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip

from desktop_app.core.errors import InputError
from desktop_app.core.estimate import Estimate
from desktop_app.planning.study import Study
from desktop_app.reports.charts.style import new_axes
from desktop_app.reports.colors import DARK
from desktop_app.ui.charts.tab import ChartsTab
from desktop_app.ui.charts.view import ChartView
from desktop_app.ui.document.open_estimate import OpenEstimate
from tests.reports.builders import START_S, daily_load, paper_bills, plain_rate, spiky_load

LEFT = Qt.MouseButton.LeftButton
DAY_S = 86_400
PATIENCE_MS = 30_000


def settle(qtbot, view):
    qtbot.waitUntil(lambda: view.picture is not None and not view.busy, timeout=PATIENCE_MS)


def pick(qtbot, tab, title):
    number = next(n for n in range(tab.picker.count()) if tab.picker.tabText(n) == title)
    qtbot.mouseClick(tab.picker, LEFT, pos=tab.picker.tabRect(number).center())


def days_shown(tab):
    window = tab.view.time_window
    return pytest.approx(((window.start_s - START_S) / DAY_S, window.length_s / DAY_S), abs=0.1)


@pytest.fixture
def tab(qtbot):
    document = OpenEstimate()
    document.open(Study(Estimate(spiky_load(), plain_rate())))
    tab = ChartsTab(document)
    qtbot.addWidget(tab)
    tab.resize(930, 400)
    tab.show()
    return tab


@pytest.fixture
def load_tab(qtbot, tab):
    pick(qtbot, tab, "Load over time")
    settle(qtbot, tab.view)
    return tab


@pytest.fixture
def view(qtbot):
    view = ChartView()
    qtbot.addWidget(view)
    view.show()
    return view


def test_hover_gives_the_value_and_follows_a_change(qtbot, tab):
    settle(qtbot, tab.view)
    january = tab.view.rect().center() - QPoint(40, 0)
    qtbot.mouseMove(tab.view, january)
    qtbot.waitUntil(lambda: "$1,766.25" in QToolTip.text())
    assert tab.view.accessibleName() == "Monthly cost chart"
    with qtbot.waitSignal(tab.view.drawn, timeout=PATIENCE_MS):
        tab.document.set_option("extra_monthly_charge", "100")
    assert "$1,866.25" in tab.view.words_at(QPointF(january))


def test_keys_zoom_and_pan(qtbot, load_tab):
    qtbot.keyClick(load_tab.view, Qt.Key.Key_Plus)
    assert days_shown(load_tab) == (15, 30)
    qtbot.keyClick(load_tab.view, Qt.Key.Key_Right)
    assert days_shown(load_tab) == (22.5, 30)
    settle(qtbot, load_tab.view)
    assert load_tab.view.picture.plots[0].axes.get_xlim()[0] == START_S + 22.5 * DAY_S
    qtbot.keyClick(load_tab.view, Qt.Key.Key_Home)
    assert days_shown(load_tab) == (0, 60)


def test_buttons_are_offered_only_when_they_would_move(qtbot, load_tab):
    buttons = load_tab.buttons
    assert [name for name in buttons if buttons[name].isEnabled()] == ["Zoom in"]
    qtbot.mouseClick(buttons["Zoom in"], LEFT)
    qtbot.mouseClick(buttons["Earlier"], LEFT)
    assert days_shown(load_tab) == (7.5, 30)
    pick(qtbot, load_tab, "Heat map")
    assert not buttons["Zoom in"].isVisible()


def test_the_wheel_zooms_at_the_pointer_and_a_drag_pans(qtbot, load_tab):
    view, none = load_tab.view, Qt.KeyboardModifier.NoModifier
    plot, ratio = view.picture.plots[0], view.devicePixelRatioF()
    left = QPointF(plot.left / ratio, 100)
    middle = QPointF((plot.left + plot.right) / 2 / ratio, 100)
    phase, buttons = Qt.ScrollPhase.NoScrollPhase, Qt.MouseButton.NoButton
    QApplication.sendEvent(
        view, QWheelEvent(left, left, QPoint(), QPoint(0, 120), buttons, none, phase, False)
    )
    assert days_shown(load_tab) == (0, 60 / 1.4)
    qtbot.mousePress(view, LEFT, pos=middle.toPoint())
    qtbot.mouseMove(view, ((left + middle) / 2).toPoint())
    qtbot.mouseRelease(view, LEFT)
    assert days_shown(load_tab) == (60 / 1.4 / 4, 60 / 1.4)


def test_zoom_outlives_an_option_but_not_new_dates(qtbot, load_tab):
    qtbot.keyClick(load_tab.view, Qt.Key.Key_Plus)
    load_tab.document.set_option("supply_price", "0.1")
    load_tab.refresh()
    assert days_shown(load_tab) == (15, 30)
    load_tab.document.set_usage(spiky_load(20))
    qtbot.waitUntil(lambda: days_shown(load_tab) == (0, 20))


def test_what_cannot_be_drawn_is_explained(qtbot, load_tab):
    load_tab.document.set_usage(paper_bills())
    qtbot.waitUntil(lambda: "needs interval readings" in load_tab.view.message)
    assert load_tab.view.picture is None
    load_tab.document.set_usage(daily_load())
    qtbot.waitUntil(lambda: "only daily readings" in load_tab.view.message)


def test_the_view_follows_the_dark_theme(qtbot, qapp, view):
    view.show_chart(lambda figure, theme: None)
    settle(qtbot, view)
    light, dark = qapp.palette(), QPalette(QColor("#303030"))
    try:
        with qtbot.waitSignal(view.drawn, timeout=PATIENCE_MS):
            qapp.setPalette(dark)
        assert view.image.pixelColor(5, 5).name() == DARK.surface
    finally:
        qapp.setPalette(light)


def test_a_slow_chart_cannot_replace_what_came_after(qtbot, view):
    release = threading.Event()

    def slow(figure, theme):
        release.wait(5)
        new_axes(figure, theme)

    view.show_chart(slow)
    view.show_message("Nothing to draw")
    assert view.accessibleDescription() == "Nothing to draw"
    view.show_chart(lambda figure, theme: None)
    release.set()
    settle(qtbot, view)
    qtbot.wait(300)
    assert view.picture.plots == ()


def test_a_chart_hidden_while_it_is_drawn_appears_on_return(qtbot, view):
    view.show_chart(lambda figure, theme: None)
    view.hide()
    view.show()
    settle(qtbot, view)
    assert view.picture.width == pytest.approx(view.width() * view.devicePixelRatioF(), abs=1)


def test_a_problem_takes_the_charts_place(qtbot, view):
    def refuse(figure, theme):
        raise InputError("Too few bills.")

    view.show_chart(refuse)
    qtbot.waitUntil(lambda: view.message == "Too few bills.", timeout=PATIENCE_MS)


def test_no_chart_is_shown_under_the_name_of_another(qtbot, load_tab):
    view, shown = load_tab.view, []
    qtbot.keyClick(view, Qt.Key.Key_Plus)  # Its redraw is still to come.
    pick(qtbot, load_tab, "Heat map")
    assert view.picture is None

    def is_drawn():
        shown.append(view.picture)
        return view.picture is not None and not view.busy

    qtbot.waitUntil(is_drawn, timeout=PATIENCE_MS)
    assert {len(picture.plots) for picture in shown if picture} == {2}  # The map and its scale.


def test_another_estimate_has_neither_the_old_chart_nor_its_zoom(qtbot, load_tab):
    qtbot.keyClick(load_tab.view, Qt.Key.Key_Plus)
    settle(qtbot, load_tab.view)
    load_tab.document.open(Study(Estimate(spiky_load(), plain_rate())))
    load_tab.refresh()
    assert load_tab.view.picture is None
    assert days_shown(load_tab) == (0, 60)
