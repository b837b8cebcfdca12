"""The Overview: what it costs, why, and what to do."""

from dataclasses import replace

from PySide6.QtWidgets import QGridLayout

from desktop_app.core.billing import calculate
from desktop_app.core.errors import InputError
from desktop_app.core.pricing.bill import Bill, Result
from desktop_app.core.review.summary import whole_bills
from desktop_app.reports import overview
from desktop_app.reports.planning.added_cost import what_chargers_add
from desktop_app.ui.common.widgets import Card, Figure, column, label, row, scrolled
from desktop_app.ui.document.open_estimate import OpenEstimate
from desktop_app.ui.document.tab import Tab
from desktop_app.ui.look.theme import FIGURE, GAP, HEADING, HERO, PAGE_MARGIN
from desktop_app.ui.overview.actions import ActionsCard
from desktop_app.ui.overview.bill_bars import BillBars
from desktop_app.ui.overview.notices import Notices
from desktop_app.ui.overview.why import ChangeCard, DriversCard
from desktop_app.ui.planning.range_label import BillRangeLabel


class OverviewPage(Tab):
    def __init__(self, document: OpenEstimate) -> None:
        super().__init__(document)
        self.notices = Notices(self.command_requested.emit)
        self.figures = [Figure(HERO), Figure(FIGURE), Figure(FIGURE)]
        self.bill_range = BillRangeLabel(document)
        self.added = label(wrap=True, scale=HEADING, bold=True)
        self.bars = BillBars()
        self.bars.chosen.connect(self._choose)
        self.drivers, self.change = DriversCard(), ChangeCard()
        self.savings = ActionsCard(document, self.command_requested.emit)

        figures = QGridLayout()
        figures.setSpacing(GAP)
        figures.setHorizontalSpacing(24)
        figures.addWidget(self.figures[0], 0, 0, 1, 2)
        figures.addWidget(self.figures[1], 1, 0)
        figures.addWidget(self.figures[2], 1, 1)
        costs = row(column(None, figures, None), self.bars, spacing=24)
        costs.setStretch(1, 1)
        why = row(self.drivers, self.change, spacing=GAP)
        why.setStretch(0, 1)
        why.setStretch(1, 1)
        cost_card = Card(column(self.added, costs, self.bill_range))
        cost_card.setMaximumHeight(420)
        page = column(self.notices.urgent, cost_card, why, self.savings, self.notices, spacing=GAP)
        page.setStretchFactor(cost_card, 100)
        page.addStretch(1)
        page.setContentsMargins(0, GAP, PAGE_MARGIN, PAGE_MARGIN)
        self.setLayout(column(scrolled(page, "Overview")))

    def refresh(self) -> None:
        if (result := self.document.result) is None:
            return
        self.notices.show_notices(result, can_review=self.document.read_from_files)
        self.added.say(self._what_chargers_add(result))
        figures = overview.key_figures(result)
        for number, widget in enumerate(self.figures):
            widget.setVisible(number < len(figures))
        for widget, figure in zip(self.figures, figures, strict=False):
            widget.show_figure(*figure)
        self._show_bill(result)

    def _show_bill(self, result: Result) -> None:
        bill = result.bills[self.document.selected_bill]
        self.bars.show_bills(whole_bills(result.bills), bill)
        self.drivers.show_bill(result, bill)
        self.change.show_bill(result, bill)

    def _what_chargers_add(self, result: Result) -> str:
        if (study := self.document.study) is None or not (study.site and study.building):
            return ""
        try:
            alone = calculate(replace(result.estimate, usage=study.building))
        except InputError:
            return ""
        return what_chargers_add(alone, result)

    def _choose(self, bill: Bill) -> None:
        self.document.select_bill(bill)
        if result := self.document.result:
            self._show_bill(result)
