"""One saving in full: its figures, what to do, its settings and the evidence."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from desktop_app.core import words
from desktop_app.core.notices import Notice, warnings_first
from desktop_app.planning.caveats import TO_CONFIRM
from desktop_app.planning.savings.combined import including, is_included
from desktop_app.planning.savings.model import Saving, Savings
from desktop_app.reports.planning.load_charts import draw_before_and_after
from desktop_app.reports.savings import wording
from desktop_app.reports.savings.charts import draw_sizing
from desktop_app.ui.charts.view import ChartView
from desktop_app.ui.common.widgets import Figure, Fold, boxed, button, column, emptied, label, row
from desktop_app.ui.document.open_estimate import OpenEstimate
from desktop_app.ui.look.theme import GAP, SMALL, TITLE, Tone
from desktop_app.ui.savings.by_hand import forms_for
from desktop_app.ui.savings.rate_table import RateTable, WholeTable, use_rate
from desktop_app.ui.usage.import_words import for_the_window

_SHOWN_WITH_FIGURES = ("year_made_up", "use_changed", "coarse_data", "gaps", "account_assumed_new")
_USE_CAPTIONS = {"rate": "&Use This Rate", "option": "&Use This Option"}
_Figure = tuple[str, str, str, Tone]


class Detail(QWidget):
    def __init__(self, document: OpenEstimate, run_command: Callable[[str], None]) -> None:
        super().__init__()
        self._document, self._run_command = document, run_command
        self.saving: Saving | None = None
        self._command = ""
        self.title = label(wrap=True, scale=TITLE, bold=True)
        self.next_step = label("", "muted", wrap=True)
        self.figures = [Figure(), Figure(), Figure()]
        self.use_button = button("", self._use_rate, kind="primary")
        self.remedy = button("", lambda: self._run_command(self._command), kind="primary")
        self.include = QCheckBox("&Include in the proposal")
        self.include.clicked.connect(self._include)
        self.warnings = label("", "warning", wrap=True, scale=SMALL)
        self.to_confirm = label("", "muted", wrap=True, scale=SMALL)
        self.table = WholeTable("As it is, and with this change")
        self.table.setSelectionMode(WholeTable.SelectionMode.NoSelection)
        self.rates = RateTable(document)
        self.forms = forms_for(document)
        self.chart, self.curve = ChartView("Load before and after"), ChartView("Value by size")
        self.chart.setFixedHeight(230)
        self.curve.setFixedHeight(230)
        self._curve_title, self._settings_title = label(bold=True), label(bold=True)
        self._settings = QGridLayout()
        self._settings.setHorizontalSpacing(16)
        self._settings.setColumnStretch(0, 1)
        self._settings.setColumnStretch(1, 1)
        self.best_case = label("", "muted", wrap=True, scale=SMALL)
        self.assumptions = label("", "muted", wrap=True, scale=SMALL)
        self.fold = Fold("", self.assumptions)

        figures = row(*self.figures, spacing=16)
        for number in range(len(self.figures)):
            figures.setStretch(number, 1)
        self._figures = boxed(figures)
        self._actions = boxed(row(self.use_button, self.remedy, self.include, None, spacing=GAP))
        self.settings = boxed(column(self._settings_title, self._settings, self.best_case))
        self._sizing = boxed(column(self._curve_title, self.curve, spacing=0))
        parts = [self._figures, self._actions, self.warnings, self.to_confirm, self.chart]
        parts += [self.table, self.rates, self._sizing, *self.forms.values(), self.settings]
        assumed = column(row(self.fold, None), self.assumptions, spacing=2)
        opening = column(self.title, self.next_step, spacing=2)
        self.setLayout(column(opening, *parts, assumed, None, spacing=GAP + 2))
        document.plan_changed.connect(self._show_included)

    def show_saving(self, savings: Savings, saving: Saving) -> None:
        """Only what is new is drawn again, so that a list still growing does not disturb it."""
        if saving is self.saving:
            return
        is_same = bool(self.saving and self.saving.after is saving.after is not None)
        self.saving = saving
        self.title.setText(saving.title)
        self.next_step.setText(saving.next_step)
        self._show_figures(saving)
        self._show_actions(savings, saving)
        comparison = savings.comparison if saving.kind in ("rate", "option") else None
        self.rates.setVisible(comparison is not None)
        if comparison:
            self.rates.show_rates(comparison, saving)
        self.table.show_rows(*(([], []) if comparison else wording.before_and_after(saving)))
        self._show_settings(saving)
        # A cap that cannot be held keeps its fields, so that it can be mended.
        can_be_set = saving.kind != "managed_charging" or saving.after is not None
        own = "managed_charging" if "shift" in saving.choices else saving.kind
        for kind, form in self.forms.items():
            form.setVisible(kind == own and can_be_set)
            if kind == own:
                form.show_saving(saving)
        doubts = [n for n in savings.notices if saving.after and n.code in _SHOWN_WITH_FIGURES]
        self._show_notices([*saving.notices, *doubts], savings.notices)
        if not is_same:
            self._show_charts(savings, saving)

    def _show_figures(self, saving: Saving) -> None:
        figures = _key_figures(saving)
        self._figures.setVisible(bool(figures))
        for number, widget in enumerate(self.figures):
            widget.setVisible(number < len(figures))
        for widget, figure in zip(self.figures, figures, strict=False):
            widget.show_figure(*figure)

    def _show_actions(self, savings: Savings, saving: Saving) -> None:
        is_rate = saving.kind in ("rate", "option") and saving.estimate is not None
        is_rate |= saving.recommended and "rate" in saving.choices
        caption = ""
        if saving.kind == "managed_charging" and saving.after is None:
            caption, self._command = "Describe the Chargers…", "describe_site"
        elif saving.kind in ("supply", "rate") and savings.delivery_only and not is_rate:
            caption, self._command = "Enter Supply Price", "enter_supply_price"
        self.use_button.setText(_USE_CAPTIONS.get(saving.kind, "&Use Its Rate and Options"))
        self.use_button.setVisible(is_rate)
        self.remedy.setText(caption)
        self.remedy.setVisible(bool(caption))
        self.include.setVisible(bool(saving.choices))
        self._actions.setVisible(bool(is_rate or caption or saving.choices))
        self._show_included()

    def _show_settings(self, saving: Saving) -> None:
        emptied(self._settings)
        for number, (name, value) in enumerate(saving.settings):
            self._settings.addWidget(
                label(name, "muted", wrap=True), number, 0, Qt.AlignmentFlag.AlignTop
            )
            self._settings.addWidget(
                label(_unbroken(value), wrap=True), number, 1, Qt.AlignmentFlag.AlignTop
            )
        self._settings_title.say("Settings for the installer" if saving.measures else "")
        self.best_case.say(wording.best_case_text(saving))
        self.settings.setVisible(bool(saving.settings))

    def _show_notices(self, own: Sequence[Notice], general: Sequence[Notice]) -> None:
        warnings = [n for n in warnings_first(own) if n.severity == "warning"]
        terms = [n for n in own if n.code in TO_CONFIRM]
        rest = [n for n in warnings_first([*own, *general]) if n not in (*warnings, *terms)]
        self.to_confirm.say("\n".join(each.message for each in terms))
        self.warnings.say("\n".join(for_the_window(each.message) for each in warnings))
        self.assumptions.setText(
            "\n".join(f"•  {for_the_window(notice.message)}" for notice in rest)
        )
        self.fold.setText(f"{words.count(len(rest), 'assumption')} behind these figures")
        self.fold.setVisible(bool(rest))
        self.assumptions.setVisible(bool(rest) and self.fold.isChecked())

    def _show_charts(self, savings: Savings, saving: Saving) -> None:
        changes_load = bool(saving.measures and savings.load)
        self.chart.setVisible(changes_load)
        self._sizing.setVisible(saving.sizing is not None)
        for view in (self.chart, self.curve):
            view.show_message("")
        if changes_load and savings.load:
            self.chart.show_chart(partial(draw_before_and_after, savings.load, saving))
        if saving.sizing:
            title = "Yearly saving at each cap, after lost sales"
            if saving.kind == "battery":
                title = "Gain or loss at each size, over the battery’s life"
            self._curve_title.setText(title)
            self.curve.show_chart(partial(draw_sizing, saving.sizing))

    def _show_included(self) -> None:
        self.include.setChecked(bool(self.saving and is_included(self._document.plan, self.saving)))

    def _include(self, included: bool) -> None:
        if self.saving:
            self._document.set_plan(including(self._document.plan, self.saving, included))

    def _use_rate(self) -> None:
        if self.saving and self.saving.estimate:
            saving, estimate = self.saving, self.saving.estimate
            with self._document.one_step():
                if saving.measures:  # The rate was chosen for the changed load.
                    self._document.set_plan(including(self._document.plan, saving, True))
                use_rate(self._document, estimate)


def _key_figures(saving: Saving) -> list[_Figure]:
    if (yearly := saving.yearly_saving) is None:
        return []
    cost, first, best = saving.cost, saving.first_year_saving or 0, saving.best_case_saving
    detail = wording.net_of(saving).capitalize()
    if not detail and words.about(first) != words.about(yearly):
        detail = f"{words.about(first)} in the first year"
    elif not detail and wording.has_controller(saving) and best:
        detail = f"Best case {words.about(best)}"
    caption = ("Saves a year" if yearly >= 0 else "Loses a year") + wording.scope(
        saving.delivery_only
    )
    tone: Tone = "good" if saving.recommended else "error" if yearly < 0 else "plain"
    figures = [(caption, words.about(abs(yearly)), detail, tone)]
    if cost.known_upfront or cost.known_yearly or (saving.measures and not cost.unpriced):
        more = [f"{words.about(cost.known_yearly)} a year" * bool(cost.known_yearly), cost.unpriced]
        plus = f"Plus {' and '.join(filter(None, more))}" * any(more)
        figures.append(("Costs", words.about(cost.known_upfront), plus, "plain"))
    elif cost.unpriced:
        figures.append(("Costs", "Unknown", f"No price for {cost.unpriced}", "muted"))
    if payback := wording.payback_text(saving):
        life = f"Its life is {words.count(saving.life_years, 'year')}" if saving.life_years else ""
        figures.append(("Payback", payback, life, "plain" if saving.recommended else "error"))
    return figures


def _unbroken(setting: str) -> str:
    """A line ends between two months' limits, and not inside one."""
    parts = (
        part.replace(" ", "\u00a0") if len(part) < 20 else part for part in setting.split("; ")
    )
    return "; ".join(parts)
