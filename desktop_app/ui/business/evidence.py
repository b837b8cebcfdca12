"""The cards behind the verdict: cash flow, traffic, what matters most, and the designs."""

from collections.abc import Sequence
from functools import partial

from desktop_app.planning.business.appraisal import Appraisal
from desktop_app.planning.business.case import Outcome
from desktop_app.planning.business.sensitivity import Swing
from desktop_app.planning.business.side_by_side import SideBySide
from desktop_app.reports.business import tables
from desktop_app.reports.business.charts import SWINGS_BASIS, draw_cash_flow, draw_swings
from desktop_app.reports.business.inputs import UP_FRONT, case_notices
from desktop_app.reports.planning.traffic import cases_remarks
from desktop_app.ui.business.parts import Section, Sentences, Sheet
from desktop_app.ui.charts.view import ChartView
from desktop_app.ui.common.widgets import Fold, button, column, heading, label, row
from desktop_app.ui.look.theme import SMALL, Tone, ink


def _color(sheet: Sheet, tone: Tone, starts_with: str) -> None:
    for number in range(sheet.rowCount()):
        for place in range(1, sheet.columnCount()):
            if (cell := sheet.item(number, place)) and cell.text().startswith(starts_with):
                cell.setForeground(ink(tone))


class CashFlowCard(Section):
    def __init__(self) -> None:
        self.chart, self.table = ChartView("Cash flow"), Sheet("Cash flow by year")
        self.chart.setFixedHeight(270)
        self.fold = Fold("Year by year", self.table)
        self.remarks = Sentences()
        copy = button("Copy Table", self.table.copy, "For a spreadsheet.", kind="link")
        title = row(heading("Cash flow"), None, copy)
        super().__init__(column(title, self.chart, self.fold, self.table, self.remarks))

    def show_appraisal(self, appraisal: Appraisal) -> None:
        self.chart.show_chart(partial(draw_cash_flow, appraisal))
        self.table.show_sheet(tables.cash_table(appraisal))
        notices = [n for n in case_notices(appraisal) if n.code not in UP_FRONT]
        self.remarks.say(small=[n.message for n in notices if n.severity == "info"])
        self.reveal()


class TrafficCard(Section):
    def __init__(self) -> None:
        self.table, self.remarks = Sheet("Quiet, typical and busy"), Sentences()
        super().__init__(column(heading("If it is quieter or busier"), self.table, self.remarks))

    def show_outcomes(self, appraisal: Appraisal, outcomes: Sequence[Outcome]) -> None:
        self.table.show_sheet(tables.outcomes_table(appraisal, outcomes))
        _color(self.table, "error", "−")
        basis = cases_remarks([outcome.traffic for outcome in outcomes])
        self.remarks.say(tables.outcome_warnings(outcomes), small=[basis])
        self.reveal()


class SwingsCard(Section):
    def __init__(self) -> None:
        self.chart = ChartView("What matters most")
        basis = label(SWINGS_BASIS, "muted", wrap=True, scale=SMALL)
        super().__init__(column(heading("What matters most"), basis, self.chart))

    def show_swings(self, appraisal: Appraisal, swings: Sequence[Swing]) -> None:
        self.chart.setFixedHeight(max(210, 70 + 32 * len(swings)))
        self.chart.show_chart(partial(draw_swings, float(appraisal.returns.npv), swings))
        self.reveal()


class DesignsCard(Section):
    def __init__(self) -> None:
        self.table, self.remarks = Sheet("The designs side by side"), Sentences()
        copy = button("Copy Table", self.table.copy, "For a spreadsheet.", kind="link")
        title = row(heading("The designs side by side"), None, copy)
        super().__init__(column(title, self.table, self.remarks))

    def show_designs(self, compared: SideBySide) -> None:
        self.table.show_sheet(tables.designs_table(compared))
        _color(self.table, "error", "−")
        _color(self.table, "good", tables.BEST_MARK)
        self.remarks.say(small=tables.designs_remarks(compared))
        self.reveal()
