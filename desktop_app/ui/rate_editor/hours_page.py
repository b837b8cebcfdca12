"""When prices differ: periods of the day, holidays and seasons."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QButtonGroup, QGridLayout, QLayout, QRadioButton, QWidget

from desktop_app.catalog.editing.rate_draft import RateDraft, SeasonDraft
from desktop_app.catalog.editing.timetable import move_month
from desktop_app.catalog.lookup import FEDERAL_HOLIDAYS, HOLIDAYS
from desktop_app.core.tariff.time_of_use import Holiday
from desktop_app.reports.charts import style
from desktop_app.ui.common.widgets import Card, column, heading, label, row
from desktop_app.ui.rate_editor.fields import (
    MonthChips,
    Page,
    check_field,
    link,
    remove_button,
    text_field,
)
from desktop_app.ui.rate_editor.week_grid import Paints, WeekGrid, painted_weeks, tint

_ACROSS = 3


class HoursPage(Page):
    def __init__(self, draft: RateDraft) -> None:
        super().__init__(draft)
        self._paints = Paints({}, {}, "", draft.timetable.step_minutes())
        self._radios: dict[str, QRadioButton] = {}

    def cards(self) -> Iterator[QWidget]:
        for parts in (self._periods(), self._seasons(), self._holidays()):
            yield Card(column(*parts, spacing=8))

    def _periods(self) -> Iterator[QWidget | QLayout]:
        periods = self.draft.periods
        add = link("Add a Period" if periods else "Add Peak Hours", self._add_period)
        yield row(heading("Time of day"), None, add)
        if not periods:
            yield label("A kWh costs the same at every hour.", "muted")
            return
        self._mix_paints()
        yield label("Choose a period, then drag across its hours.", "muted")
        grid, self._radios = QGridLayout(), {}
        grid.setHorizontalSpacing(18)
        group = QButtonGroup(grid)
        for number, key in enumerate(self.draft.weekly_periods):
            grid.addLayout(self._period(key, group), *divmod(number, _ACROSS))
        for across in range(_ACROSS):
            grid.setColumnStretch(across, 1)
        yield grid
        yield from painted_weeks(self, "Week", self.draft.timetable, self._paints, self._choose)
        for key, period in self.draft.original.periods.items():
            if period.events and key in periods:
                when = period.events.describe(sorted(period.events.dates))
                yield label(f"Also kept: {period.label}, {when}.", "muted", wrap=True)

    def _mix_paints(self) -> None:
        """The commonest period is cool and the rarest the hottest. Each then keeps its tint."""
        paints, weeks = self._paints, self.draft.timetable.weeks
        painted = [name for week in weeks for day in week.rows for name in day]
        paints.labels = self.draft.weekly_periods
        paints.tints = {key: color for key, color in paints.tints.items() if key in paints.labels}
        rarest_first = sorted(paints.labels, key=painted.count)
        if not paints.tints:
            paints.tints[rarest_first[-1]] = style.SKY
        for key in rarest_first:
            paints.tints.setdefault(
                key, min(style.PERIOD_COLORS, key=[*paints.tints.values()].count)
            )
        if paints.chosen not in paints.labels or not painted.count(rarest_first[0]):
            paints.chosen = rarest_first[0]

    def _period(self, key: str, group: QButtonGroup) -> QLayout:
        name = self.draft.periods[key]
        radio = self._radios[key] = QRadioButton()
        swatch = QPixmap(16, 16)
        swatch.fill(tint(self._paints.tints[key]))
        radio.setIcon(QIcon(swatch))
        radio.setAccessibleName(f"Paint {name}")
        group.addButton(radio)
        radio.setChecked(key == self._paints.chosen)
        radio.clicked.connect(lambda: self._choose(key))
        field = text_field(f"Name of {name}", name, partial(self._rename_period, key))
        field.cursorPositionChanged.connect(lambda: self._choose(key))
        remove, users = partial(self._remove_period, key), self.draft.period_users(key)
        return row(radio, field, remove_button(f"Remove {name}", remove, users), spacing=2)

    def _choose(self, key: str) -> None:
        self._paints.chosen = key
        self._radios[key].setChecked(True)

    def _rename_period(self, key: str, name: str) -> None:
        self.draft.periods[key] = self._paints.labels[key] = name
        for grid in self.findChildren(WeekGrid):
            grid.update()
        self.changed.emit()

    def _add_period(self) -> None:
        self.reshaped(self.draft.add_period())

    def _remove_period(self, key: str) -> None:
        self.draft.remove_period(key)
        self.reshaped()

    def _seasons(self) -> Iterator[QWidget | QLayout]:
        seasons = self.draft.seasons
        add = link("Add a Season" if seasons else "Add Seasons", self._add_season)
        yield row(heading("Seasons"), None, add)
        said = "Click a month to move it. Under Prices, More gives a line a price for each season."
        yield label(said if seasons else "There are no seasons.", "muted", wrap=True)
        for season in seasons:
            name = text_field(f"Name of {season.name}", season.name, partial(self._rename, season))
            months = MonthChips(season.name, season.months, partial(self._move, season))
            self.places[season] = months.chips[1]
            remove = remove_button(f"Remove {season.name}", partial(self._remove, season), [])
            yield row(name, months, remove)

    def _rename(self, season: SeasonDraft, name: str) -> None:
        season.name = name
        self.changed.emit()

    def _move(self, season: SeasonDraft, month: int) -> None:
        move_month(self.draft.seasons, month, season)
        self.changed.emit()

    def _add_season(self) -> None:
        self.draft.add_season()
        self.reshaped(next(season for season in self.draft.seasons if not season.months))

    def _remove(self, season: SeasonDraft) -> None:
        self.draft.remove_season(season)
        self.reshaped()

    def _holidays(self) -> Iterator[QWidget | QLayout]:
        federal = link("All Federal", partial(self._keep_only, FEDERAL_HOLIDAYS))
        yield row(heading("Holidays"), None, federal, link("None", partial(self._keep_only, ())))
        yield label("Those you check have the hours of a Sunday.", "muted", wrap=True)
        grid = QGridLayout()
        for number, day in enumerate(HOLIDAYS):
            box = check_field(day, day in self.draft.holidays, partial(self._keep, day))
            grid.addWidget(box, *divmod(number, _ACROSS))
        yield grid

    def _keep(self, day: Holiday, is_kept: bool) -> None:
        (self.draft.holidays.add if is_kept else self.draft.holidays.discard)(day)
        self.changed.emit()

    def _keep_only(self, days: tuple[Holiday, ...]) -> None:
        self.draft.holidays = set(days)
        self.reshaped()
