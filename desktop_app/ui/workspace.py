"""The window with an estimate open: the top bar, three cards on the left, and the pages."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from desktop_app.core.tariff.standard_options import SUPPLY_PRICE
from desktop_app.ui.commands import Commands, InFreeWindow
from desktop_app.ui.common.messages import open_dialog, show_problem
from desktop_app.ui.common.widgets import boxed, column, row, scrolled
from desktop_app.ui.document.open_estimate import OpenEstimate
from desktop_app.ui.look.theme import GAP, PAGE_MARGIN
from desktop_app.ui.menus import tab_command
from desktop_app.ui.pages import PAGES, Pages
from desktop_app.ui.results.problem_page import ProblemPage
from desktop_app.ui.results.utility_page import UtilityPage
from desktop_app.ui.sidebar.account_card import AccountCard
from desktop_app.ui.sidebar.options_form import OptionsForm
from desktop_app.ui.sidebar.rate_card import RateCard
from desktop_app.ui.sidebar.rate_picker import RatePicker
from desktop_app.ui.sidebar.usage_card import UsageCard
from desktop_app.ui.top_bar import TopBar


class Workspace(QWidget):
    def __init__(self, window: QWidget, in_free_window: InFreeWindow) -> None:
        super().__init__()
        self.setObjectName("canvas")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.document = document = OpenEstimate(self)
        self.commands = commands = Commands(window, document, in_free_window)
        self.top = TopBar(document, commands.run)

        self.usage = UsageCard(document, commands)
        self.rate = RateCard(document, commands.run)
        self.account = AccountCard(document, commands.run)
        self.options = OptionsForm(document, self._close_options)
        self._cards = boxed(column(self.usage, self.rate, self.account, spacing=GAP))
        side = column(self._cards, self.options, None, spacing=0)
        side.setContentsMargins(PAGE_MARGIN, PAGE_MARGIN, GAP + 4, PAGE_MARGIN)
        self._side = scrolled(side)
        self._side.setFixedWidth(round(self.fontMetrics().height() * 16.8))
        self.options.hide()

        self.tabs = Pages(document, commands.run)
        for number, title in enumerate(PAGES):
            show = partial(self.tabs.setCurrentIndex, number)
            commands.table[tab_command(number)] = commands.table[f"page:{title}"] = show
        commands.table |= {
            "find_rate": lambda: open_dialog(RatePicker(window, document, commands.run)),
            "options": self._show_option,
            "enter_supply_price": lambda: self._show_option(SUPPLY_PRICE.key),
            "duplicate_design": self.top.duplicate,
            "rename_design": self.top.rename,
            "remove_design": self.top.remove,
        }
        self.problem = ProblemPage(document, commands.run, self._show_option)
        self.utility = UtilityPage(document, commands.run)
        self._main = QStackedWidget()
        for part in (self.tabs, self.problem, self.utility):
            self._main.addWidget(part)
        body = row(self._side, self._main, spacing=0)
        self.setLayout(column(self.top, body, spacing=0))

        document.changed.connect(self._refresh)
        document.opened.connect(self._start_over)

    def report_faulty_rates(self) -> None:
        if problems := self.document.catalog.problems:
            text = "Some of your own rates could not be loaded. They were left as they are."
            show_problem(self.window(), f"{text}\n\n{problems[0][:400]}", "\n".join(problems))

    def _start_over(self) -> None:
        self.tabs.setCurrentIndex(0)
        self.options.hide()
        self._cards.show()

    def _refresh(self) -> None:
        unpriced = self.utility if self.document.rate_is_guessed else self.problem
        self._main.setCurrentWidget(self.tabs if self.document.result else unpriced)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._main.setFocus()  # Otherwise the site's name takes it, and a stray key renames it.

    def _show_option(self, key: str = "") -> None:
        self._cards.hide()
        self.options.reveal()
        self.options.done_button.setFocus()
        if field := self.options.focus_on(key):
            self._side.ensureWidgetVisible(field)

    def _close_options(self) -> None:
        self._cards.show()
        self.account.options_button.setFocus()
        self.options.hide()
