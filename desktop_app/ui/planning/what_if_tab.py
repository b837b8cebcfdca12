"""A power cap, later charging or a battery, billed against the site as it is."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QCheckBox, QStackedWidget, QTabBar

from desktop_app.core.progress import Progress
from desktop_app.planning.plan import Battery, Cap, Shift, WhatIfKind
from desktop_app.planning.study import Study
from desktop_app.planning.what_if import (
    Outcome,
    has_intervals,
    interval_load,
    try_what_if,
    with_suggestions,
)
from desktop_app.reports.planning import what_if as tried
from desktop_app.reports.planning.load_charts import draw_before_and_after
from desktop_app.ui.charts.view import ChartView
from desktop_app.ui.planning.parts import NumberBox, Remarks, show_sheet
from desktop_app.ui.planning.study_tab import StudyTab
from desktop_app.ui.session import Session
from desktop_app.ui.widgets import Table, boxed, column, label, row

_KINDS = list(tried.WHAT_IF_NAMES)


def _boxes() -> dict[WhatIfKind, list[NumberBox]]:
    wait = partial(NumberBox, "Charging can wait up to", unit=" hours", step=0.5)
    return {
        "cap": [
            NumberBox("Cap", (Cap, "kw"), " kW", step=10, tip="The most the whole meter may draw."),
            wait((Cap, "wait_hours"), tip="Energy held back for longer goes unserved."),
        ],
        "shift": [
            NumberBox("Flexible share of charging", (Shift, "flexible_percent"), "%", step=10),
            wait((Shift, "wait_hours")),
        ],
        "battery": [
            NumberBox("Power", (Battery, "kw"), " kW", step=10),
            NumberBox("Usable energy", (Battery, "kwh"), " kWh", step=10),
            NumberBox("Efficiency", (Battery, "efficiency_percent"), "%", tip="Round trip."),
            NumberBox(
                "Installed cost", (Battery, "cost_dollars"), "$", step=5000, blank="Not entered"
            ),
        ],
    }


class WhatIfTab(StudyTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session, set(_KINDS))
        self.outcome: Outcome | None = None
        self.kinds = QTabBar(drawBase=False, expanding=False)
        self.kinds.setAccessibleName("What to try")
        self.boxes = _boxes()
        self._settings = QStackedWidget()
        for kind in _KINDS:
            self.kinds.addTab(tried.WHAT_IF_NAMES[kind])
            pairs = [row(box.caption(), box) for box in self.boxes[kind]]
            self._settings.addWidget(boxed(row(*pairs, None, spacing=16)))
            for box in self.boxes[kind]:
                box.valueChanged.connect(partial(self._edit, kind, box))
        self.kinds.currentChanged.connect(self._settings.setCurrentIndex)
        self.kinds.currentChanged.connect(self.mark_stale)
        self.include = QCheckBox("&Include in the proposal")
        self.include.clicked.connect(self._choose)
        self.headline = label(wrap=True, scale=1.1, bold=True)
        self.table = Table("As it is and changed", [""])
        self.remarks = Remarks("About this change")
        self.chart = ChartView("Load before and after")
        body = row(column(self.table, self.remarks), self.chart, spacing=10)
        body.setStretch(0, 5)
        body.setStretch(1, 5)
        figures = column(self.headline, body)
        figures.setStretch(1, 1)
        self.lay_out(column(row(self.kinds, None, self.include), self._settings), figures)
        session.plan_changed.connect(self._show_chosen)

    @property
    def kind(self) -> WhatIfKind:
        return _KINDS[self.kinds.currentIndex()]

    def job(self, study: Study) -> Callable[[Progress], Outcome]:
        assert self.session.result
        self._show_chosen()
        for control in (self.kinds, self.include, self._settings):
            control.setVisible(has_intervals(self.session.result))
        plan = with_suggestions(study, interval_load(self.session.result))
        for box in self.boxes[kind := self.kind]:
            box.show_figure(getattr(getattr(plan, kind), box.field))
        return lambda _progress: try_what_if(study, kind)

    def present(self, answer: Outcome) -> None:
        self.outcome = answer
        self.headline.setText(tried.verdict(answer))
        saving = round(answer.settled_saving)
        self.headline.set_tone("good" if saving > 0 else "warning" if saving else "plain")
        show_sheet(self.table, tried.what_if_sheet(answer), 5)
        self.remarks.show_remarks([tried.effects(answer)], answer.notices)
        self.chart.show_chart(partial(draw_before_and_after, answer))

    def _edit(self, kind: WhatIfKind, box: NumberBox, _value: float) -> None:
        settings = dict(getattr(self.session.plan, kind))
        self.change_plan(**{kind: settings | {box.field: box.figure()}})

    def _show_chosen(self) -> None:
        self.include.setChecked(self.kind in self.session.plan.chosen)

    def _choose(self, included: bool) -> None:
        self.session.set_plan(self.session.plan.choosing(self.kind, included))
