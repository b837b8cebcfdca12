"""The figures behind a measure, any of which can be typed in."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QAbstractSpinBox, QGridLayout, QWidget

from desktop_app.planning.plan import Plan
from desktop_app.planning.savings.model import Kind, Saving
from desktop_app.ui.common.widgets import button, column, label, row
from desktop_app.ui.document.open_estimate import OpenEstimate
from desktop_app.ui.look.theme import GAP, SMALL
from desktop_app.ui.planning.parts import NumberBox

_COLUMNS = 3
_UNSET = -1
"""Shown as the field's `blank`, since zero can be a real cost."""


class _Field(NamedTuple):
    name: str
    part: str
    key: str
    unit: str
    places: int = 0
    blank: str = ""
    tip: str = ""


_CONTROLS = (
    _Field("Controls, installed", "shift", "cost_dollars", "$", blank="Not entered"),
    _Field("Controls, each year", "shift", "yearly_dollars", "$", blank="Not entered"),
)
_FIELDS: dict[Kind, tuple[_Field, ...]] = {
    "managed_charging": (
        _Field("Charging can wait", "shift", "wait_hours", " hours", 2),
        _Field("Share that can wait", "shift", "flexible_percent", "%"),
        *_CONTROLS,
    ),
    "cap": (
        _Field("Cap", "cap", "kw", " kW", 2, "Best", "The most that the whole meter may draw."),
        _Field("Charging can wait", "cap", "wait_hours", " hours", 2, tip="Then it is lost."),
        *_CONTROLS,
    ),
    "battery": (
        _Field("Power", "battery", "kw", " kW", 2, "Best"),
        _Field("Usable energy", "battery", "kwh", " kWh", 2, "Best"),
        _Field("Your quote, installed", "battery", "cost_dollars", "$", blank="None"),
        _Field("Price a kW", "battery", "dollars_per_kw", "$"),
        _Field("Price a kWh", "battery", "dollars_per_kwh", "$"),
        _Field("Project cost", "battery", "project_dollars", "$", tip="Whatever the size."),
        _Field("Upkeep a year", "battery", "upkeep_percent", "%", 2, tip="Of the installed cost."),
        _Field("Life", "battery", "life_years", " years"),
        _Field("Round-trip efficiency", "battery", "efficiency_percent", "%", 1),
    ),
    "supply": (_Field("Offer, a kWh", "supply", "offer_per_kwh", "$", 5, "Not entered"),),
}
_SET_ASIDE_BY_A_QUOTE = ("dollars_per_kw", "dollars_per_kwh", "project_dollars")


class ByHand(QWidget):
    """For one kind of measure. A figure counts once it is entered, since a search takes a while."""

    def __init__(self, document: OpenEstimate, kind: Kind) -> None:
        super().__init__()
        self._document, self._fields = document, _FIELDS[kind]
        self._saving: Saving | None = None
        self.boxes = {field.key: self._box(field) for field in self._fields}
        self.reset = button("Reset", self._reset, "Go back to the starting figures.", kind="link")
        grid = QGridLayout()
        grid.setSpacing(GAP)
        columns = 2 if len(self._fields) == 4 else _COLUMNS
        for number, box in enumerate(self.boxes.values()):
            caption = label(box.accessibleName(), "muted", scale=SMALL)
            caption.setBuddy(box)
            grid.addLayout(column(caption, box, spacing=2), *divmod(number, columns))
        for number in range(columns):
            grid.setColumnStretch(number, 1)
        self.setLayout(column(row(label("Your figures", bold=True), None, self.reset), grid))
        document.plan_changed.connect(self._show_plan)

    def show_saving(self, saving: Saving) -> None:
        self._saving = saving
        self._show_plan()

    def _box(self, field: _Field) -> NumberBox:
        model = type(getattr(Plan(), field.part))
        box = NumberBox(
            field.name,
            (model, field.key),
            field.unit,
            places=field.places,
            blank=field.blank,
            tip=field.tip,
        )
        if field in _CONTROLS:
            box.setMinimum(_UNSET)
        box.setGroupSeparatorShown(True)
        box.setKeyboardTracking(False)
        box.setButtonSymbols(QAbstractSpinBox.ButtonSymbols.NoButtons)
        box.setMinimumWidth(90)
        box.valueChanged.connect(partial(self._edit, field))
        return box

    def _found(self, field: _Field) -> float | None:
        """What the search took for a figure that was left open."""
        if not (self._saving and (measures := self._saving.measures)):
            return None
        if field.key == "wait_hours":
            return measures.wait_hours
        if field.key in ("kw", "kwh"):
            return getattr(measures.battery, field.key) if measures.battery else measures.cap_kw
        return None

    def _show_plan(self) -> None:
        plan = self._document.plan
        for field in self._fields:
            box, typed = self.boxes[field.key], getattr(getattr(plan, field.part), field.key)
            figure = self._found(field) if typed is None else typed
            figure = box.minimum() if figure is None else figure
            if figure != box.value():
                with QSignalBlocker(box):
                    box.setValue(figure)
            box.setEnabled(not (plan.battery.cost_dollars and field.key in _SET_ASIDE_BY_A_QUOTE))
        self.reset.setVisible(plan != self._without_figures())

    def _edit(self, field: _Field, value: float) -> None:
        plan, figure = self._document.plan, self.boxes[field.key].figure()
        if field in _CONTROLS:
            figure = None if value < 0 else value
        changes = {field.key: figure}
        if field.part == "battery" and field.key == "cost_dollars" and figure:
            # A quote is for the size on show.
            changes |= {key: self.boxes[key].figure() for key in ("kw", "kwh")}
        part = dict(getattr(plan, field.part)) | changes
        self._document.set_plan(Plan.model_validate(dict(plan) | {field.part: part}))

    def _without_figures(self) -> Plan:
        plan = self._document.plan
        for field in self._fields:
            usual = {field.key: getattr(getattr(Plan(), field.part), field.key)}
            part = getattr(plan, field.part).model_copy(update=usual)
            plan = plan.model_copy(update={field.part: part})
        return plan

    def _reset(self) -> None:
        self._document.set_plan(self._without_figures())


def forms_for(document: OpenEstimate) -> dict[Kind, ByHand]:
    return {kind: ByHand(document, kind) for kind in _FIELDS}
