"""The menus' keys and roles."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence

CONTROL = Qt.KeyboardModifier.ControlModifier


def test_a_mac_can_recognize_the_editing_entries_and_no_others(app):
    recognized = [
        action.text().replace("&", "")
        for action in app.window.menu_actions.values()
        if action.menuRole() == QAction.MenuRole.TextHeuristicRole
    ]
    assert recognized == ["Cut", "Copy", "Paste", "Select All"]


def test_entries_have_all_of_the_systems_keys_and_share_none(app):
    actions = app.window.menu_actions
    assert actions["close"].shortcuts() == QKeySequence.keyBindings(QKeySequence.StandardKey.Close)
    keys = [key.toString() for action in actions.values() for key in action.shortcuts()]
    assert len(keys) == len(set(keys))


def test_select_all_and_undo_go_to_the_field_being_typed_in(billed):
    name = billed.workspace.top.site_name
    billed.window.activateWindow()
    name.setFocus()
    billed.wait(name.hasFocus)
    before = name.text()
    billed.qtbot.keyClicks(name, "Depot")
    billed.menu("select_all")
    assert name.selectedText() == name.text() != before
    billed.qtbot.keyClick(name, Qt.Key.Key_Z, CONTROL)
    assert (name.text(), billed.total()) == (before, "$988.13")


def test_undo_reaches_the_estimate_from_a_field_with_nothing_to_take_back(billed):
    billed.document.set_tariff(billed.document.catalog.get("liberty-ev-m"))
    name = billed.workspace.top.site_name
    billed.window.activateWindow()
    name.setFocus()
    billed.wait(name.hasFocus)
    billed.qtbot.keyClick(name, Qt.Key.Key_Z, CONTROL)
    billed.settle()
    assert billed.total() == "$988.13"
