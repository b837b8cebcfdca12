"""Working the real window by clicks and keys."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox, QPushButton

from desktop_app.ui.common.tasks import Worker
from desktop_app.ui.sidebar.rate_picker import RatePicker
from desktop_app.ui.window import MainWindow

PATIENCE_MS = 60_000


def cells(table):
    columns = range(table.columnCount())
    return [[table.item(row, n).text() for n in columns] for row in range(table.rowCount())]


class Driver:
    def __init__(self, qtbot, window=None):
        QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
        self.qtbot, self.window = qtbot, window or MainWindow()
        self.window.resize(1280, 720)
        self.window.show()
        self.wait(lambda: self.window.workspace)
        self.workspace = self.window.workspace
        self.document = self.workspace.document

    def close(self):
        self.document.open(None)
        self.window.deleteLater()
        self.window.close()
        self.qtbot.wait(1)

    def second_window(self):
        self.wait(lambda: MainWindow.open_windows[-1] is not self.window)
        return Driver(self.qtbot, MainWindow.open_windows[-1])

    def wait(self, is_done):
        self.qtbot.waitUntil(lambda: bool(is_done()), timeout=PATIENCE_MS)

    def settle(self):
        self.qtbot.wait(20)
        self.wait(lambda: not any(worker.busy for worker in self.window.findChildren(Worker)))
        self.qtbot.wait(20)

    def click(self, widget):
        self.qtbot.mouseClick(widget, Qt.MouseButton.LeftButton)

    def click_row(self, view, row):
        index = view.model().index(row, 0)
        view.scrollTo(index)
        middle = view.visualRect(index).center()
        self.qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=middle)

    def type(self, edit, text):
        edit.selectAll()
        self.qtbot.keyClick(edit, Qt.Key.Key_Delete)
        self.qtbot.keyClicks(edit, text)
        self.qtbot.keyClick(edit, Qt.Key.Key_Return)

    def pick(self, box, value):
        box.showPopup()
        box.view().setCurrentIndex(box.model().index(box.findData(value), 0))
        self.qtbot.keyClick(box.view(), Qt.Key.Key_Return)

    def menu(self, command):
        assert self.window.menu_actions[command].isEnabled()
        self.window.menu_actions[command].trigger()

    def showing(self, kind):
        return [found for found in self.window.findChildren(kind) if found.isVisible()]

    def dialog(self, kind):
        self.wait(lambda: self.showing(kind))
        return self.showing(kind)[-1]

    def answer(self, caption):
        """Press a message box's button, and give back what it said."""
        box = self.dialog(QMessageBox)
        said = box.text()
        self.click(next(b for b in box.buttons() if b.text().replace("&", "") == caption))
        return said

    def choose_file(self, path):
        chooser = self.dialog(QFileDialog)
        chooser.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        chooser.accept()

    def open(self, path):
        """A first file asks for the utility, and gets the first on the list."""
        self.window.open_files([path])  # As a drop does; the file chooser is slow to build.
        self.settle()
        self.answer_utility()

    def answer_utility(self, utility="liberty"):
        if self.document.rate_is_guessed:
            self.click(self.workspace.utility.buttons[utility])
            self.settle()

    def choose_rate(self, tariff_id):
        self.menu("find_rate")
        picker = self.dialog(RatePicker)
        self.qtbot.keyClicks(picker.search, tariff_id)
        for _ in range(picker.rates.count()):
            if picker.selected.id != tariff_id:
                self.qtbot.keyClick(picker.search, Qt.Key.Key_Down)
        self.qtbot.keyClick(picker.search, Qt.Key.Key_Return)
        assert self.document.estimate.tariff.id == tariff_id

    def options(self):
        if not self.workspace.options.isVisible():
            self.click(self.workspace.account.options_button)
        return self.workspace.options

    def set_option(self, key, text):
        self.type(self.options().fields[key].editor, text)

    def page(self, title):
        """Show a page by clicking its tab, and give it back up to date."""
        bar, page = self.workspace.tabs.tabBar(), self.workspace.tabs.page(title)
        middle = bar.tabRect(self.workspace.tabs.indexOf(page)).center()
        self.qtbot.mouseClick(bar, Qt.MouseButton.LeftButton, pos=middle)
        self.qtbot.wait(20)
        return page

    def total(self):
        """Of the latest 12 bills, as the Overview shows it."""
        overview = self.workspace.tabs.page("Overview")
        overview.refresh()
        return overview.figures[0 if overview.figures[2].isHidden() else 1].value.text()

    def remedy(self, text):
        """The button on an amber notice."""
        buttons = self.page("Overview").notices.urgent.findChildren(QPushButton)
        return next(each for each in buttons if each.isVisible() and each.text() == text)

    def warnings(self):
        """The amber notices."""
        return " ".join(notice.message for notice in self.page("Overview").notices.shown)
