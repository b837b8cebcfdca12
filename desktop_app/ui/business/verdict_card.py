"""The answer and its key figures; or the question that stands in their way."""

from collections.abc import Callable

from PySide6.QtWidgets import QGridLayout

from desktop_app.core.errors import InputError
from desktop_app.planning.business.case import BusinessCase
from desktop_app.planning.business.terms import QuestionError
from desktop_app.reports.business.inputs import INPUTS, UP_FRONT, case_notices
from desktop_app.reports.business.verdict import Mood, headline, key_figures, traffic_caution
from desktop_app.ui.business.parts import Section, Sentences
from desktop_app.ui.common.widgets import Figure, boxed, button, column, label, row
from desktop_app.ui.look.theme import FIGURE, GAP, TITLE, Tone

_TONES: dict[Mood, Tone] = {"good": "good", "bad": "error", "plain": "plain"}
_ACTIONS = {"supply_price": "Enter Your Supply Price", "site": "Describe the Chargers…"}
_ACROSS, _MOST_FIGURES = 3, 7
_SMALL_PRINT = (*UP_FRONT, "prices_out_of_date", "tariff_note")
"""Nearly every rate has old prices, and amber that is always there goes unread."""


class VerdictCard(Section):
    def __init__(self, ask_for: Callable[[str], None]) -> None:
        super().__init__(layout := column(spacing=GAP))
        self._wanted = ""
        self.title = label(wrap=True, scale=FIGURE, bold=True)
        self.reason = label(wrap=True)
        self.action = button("", lambda: ask_for(self._wanted), kind="primary")
        self._action_row = boxed(row(self.action, None))
        self.figures = [Figure(TITLE) for _ in range(_MOST_FIGURES)]
        grid = QGridLayout()
        grid.setSpacing(GAP)
        for number, figure in enumerate(self.figures):
            grid.addWidget(figure, *divmod(number, _ACROSS))
            grid.setColumnStretch(number % _ACROSS, 1)
        self._grid = boxed(grid)
        self.remarks = Sentences()
        layout.addLayout(column(self.title, self.reason, spacing=2))
        for part in (self._action_row, self._grid, self.remarks):
            layout.addWidget(part)

    def show_case(self, case: BusinessCase) -> None:
        appraisal = case.appraisal
        title, reason, mood = headline(appraisal)
        missing = (*appraisal.missing_income, *appraisal.missing_costs, "")
        self._say(title, reason, _TONES[mood], missing[0])
        figures = key_figures(case)
        for number, widget in enumerate(self.figures):
            widget.setVisible(number < len(figures))
        for widget, (caption, value, note, mood) in zip(self.figures, figures, strict=False):
            widget.show_figure(caption, value, note, _TONES[mood])
        self._grid.show()
        notices = case_notices(appraisal)
        self.remarks.say(
            [n.message for n in notices if n.severity == "warning" and n.code not in _SMALL_PRINT],
            [traffic_caution(case)],
            [notice.message for notice in notices if notice.code in _SMALL_PRINT],
        )

    def show_problem(self, problem: InputError) -> None:
        if isinstance(problem, QuestionError):
            self._say("One more thing is needed", str(problem), "plain", problem.field)
        else:
            self._say("There is no business case to show", str(problem), "plain", "")
        self._grid.hide()
        self.remarks.say()

    def _say(self, title: str, reason: str, tone: Tone, wanted: str) -> None:
        self.title.setText(title)
        self.title.set_tone(tone)
        self.reason.setText(reason)
        self._wanted = wanted
        self._action_row.setVisible(bool(wanted))
        if wanted:
            self.action.setText(_ACTIONS.get(wanted) or f"Go to “{INPUTS[wanted].label}”")
        self.reveal()
