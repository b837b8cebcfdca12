"""One line of the bill: its name, what it is billed on, and each of its prices."""

from collections.abc import Callable, Iterator
from decimal import Decimal

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLayout, QLineEdit, QWidget

from desktop_app.catalog.editing.line_draft import LineDraft, spot_of
from desktop_app.catalog.editing.price_cells import TIER_UNITS, Cell, choice_in_words
from desktop_app.catalog.editing.rate_draft import RateDraft
from desktop_app.catalog.editing.rule_shapes import PER_CENT
from desktop_app.catalog.editing.timetable import MONTHS
from desktop_app.catalog.editing.typed_prices import typed_dollars
from desktop_app.catalog.naming import months_in_words
from desktop_app.core import words
from desktop_app.core.tariff.rules import Charge
from desktop_app.reports.rates.details import cell_remark
from desktop_app.ui.common.widgets import RIGHT, Label, column, emptied, label, row, tooltip
from desktop_app.ui.look.theme import SMALL
from desktop_app.ui.rate_editor.fields import (
    choice_field,
    link,
    number_field,
    remove_button,
    show_now,
    text_field,
)
from desktop_app.ui.rate_editor.line_details import LineDetails

PRICE_DIGITS, NOTE_DIGITS, BASIS_DIGITS = 13, 14, 31


class LineRow(QWidget):
    changed = Signal()
    rebuilt = Signal()
    periods_changed = Signal()
    removed = Signal()
    moved = Signal(object)

    def __init__(
        self, draft: RateDraft, line: LineDraft, shows: Callable[[Cell], bool], is_open: bool
    ) -> None:
        """`shows` picks the prices to show. `is_open` starts with More unfolded."""
        super().__init__()
        self._draft, self.line, self._shows, self.is_open = draft, line, shows, is_open
        self._digit_px = self.fontMetrics().horizontalAdvance("0")
        self.prices: list[QLineEdit] = []
        self._rows = column(spacing=4)
        self.setLayout(self._rows)
        self._build()

    @property
    def next_field(self) -> QWidget:
        """The first that is still empty, or else its first price."""
        empty = (field for field in (self._name, *self.prices) if not field.text().strip())
        return next(empty, self.prices[0] if self.prices else self._name)

    def _build(self) -> None:
        line, self._outline = self.line, self._draft.outline()
        self._title = title = line.name or "New line"
        self._before, self.prices = line.prices_before(self._outline), []
        cells = [cell for cell in line.cells(self._outline) if self._shows(cell)]
        self._name = text_field(f"Name of {title}", line.name, self._rename, "Name on the bill")
        self._name.setToolTip(tooltip(line.name))
        bases = self._draft.bases(line)
        choices = {str(number): said for number, said in enumerate(bases.values())}

        def bill_on(number: str) -> None:
            self._draft.bill_on(line, list(bases)[int(number)])
            self.is_open |= not isinstance(line.rule, Charge)  # To ask which lines it covers.
            self._reshaped(self._basis)

        chosen = str(list(bases).index(line.billed_on))
        self._basis = choice_field(f"Basis of {title}", choices, chosen, bill_on)
        self._basis.setFixedWidth(self._digit_px * BASIS_DIGITS)
        self._basis.setToolTip(tooltip(choices[chosen]))
        self._more = link("Less" if self.is_open else "More", self._fold, f"Details of {title}")
        self._more.setFixedWidth(self._digit_px * 7)
        self._remove = remove_button("Remove this line", self.removed.emit, [])
        self._remove.setAccessibleName(f"Removal of {title}")
        self._remove.setFixedWidth(self._digit_px * 4)
        is_plain = len(cells) == 1 and not line.limits and not self._detail(cells[0])
        price = self._price(cells[0]) if is_plain else [self._gap(self._price_px())]
        parts: list[QWidget | QLayout] = [
            row(self._name, self._basis, *price, self._more, self._remove)
        ]
        if not is_plain:
            parts += self._price_rows(cells)
        if self.is_open:
            details = LineDetails(self._draft, line)
            details.changed.connect(self.changed)
            details.reshaped.connect(lambda: self._reshaped(self.focusWidget()))
            details.moved.connect(self.moved)
            parts.append(details)
        self._rows.addLayout(column(*parts, spacing=4))

    def _price_px(self) -> int:
        return self._digit_px * (PRICE_DIGITS + NOTE_DIGITS) + 6

    def _gap(self, width_px: int) -> QWidget:
        gap = QWidget()
        gap.setFixedWidth(width_px)
        return gap

    def _detail(self, cell: Cell) -> str:
        """What sets this price apart from the line's others."""
        seasons = {season.key: season.name.lower() for season in self._draft.seasons}
        said = [
            seasons[str(choice.key)]
            if choice.table == "by_season"
            else choice_in_words(self._outline, choice)
            for choice in cell.key.choices
        ]
        if self.line.months != set(MONTHS) and not self.is_open:
            said.append(f"only in {months_in_words(self.line.months)}")
        text = ", ".join(filter(None, said))
        return words.sentence_case(text)

    def _price_rows(self, cells: list[Cell]) -> Iterator[QLayout]:
        tiers_seen = set()
        for cell in cells:
            tier, detail = cell.key.tier or 0, label(self._detail(cell), "muted", wrap=True)
            detail.setAlignment(RIGHT)
            limit = self._limit(tier, cell) if self.line.limits and tier not in tiers_seen else []
            tiers_seen.add(tier)
            end = self._gap(self._digit_px * 11 + 6)
            made = row(self._gap(self._digit_px), *limit, detail, *self._price(cell), end)
            made.setStretchFactor(detail, 1)
            yield made

    def _limit(self, tier: int, cell: Cell) -> list[QWidget]:
        limits, rule = self.line.limits, self.line.rule
        if tier == len(limits):
            return [label("All the rest")]

        def typed(text: str) -> None:
            limits[tier] = text
            self.changed.emit()

        field = number_field(f"Limit of {self._title}, tier {tier + 1}", limits[tier], typed)
        per = (
            TIER_UNITS[rule.tier_unit]
            if isinstance(rule, Charge) and not rule.tiers[tier].in_kwh
            else ""
        )
        unit = cell.per.removesuffix("-day") + per
        return [label("Then up to" if tier else "Up to"), field, label(unit)]

    def _price(self, cell: Cell) -> list[QWidget]:
        line, note = self.line, label("", "muted", scale=SMALL)
        note.setFixedWidth(self._digit_px * NOTE_DIGITS)

        def typed(text: str) -> None:
            line.type_price(cell, text)
            self._annotate(note, cell)
            self.changed.emit()

        tier = f"tier {(cell.key.tier or 0) + 1}" if line.limits else ""
        name = ", ".join(filter(None, (self._title, self._detail(cell).lower(), tier)))
        is_asked = cell.dollars(values := self._outline.option_values({})) is None
        hint = "in Options" if is_asked else "none" if line.is_offered else ""
        field = number_field(f"Price of {name}", line.text(cell), typed, hint)
        field.setFixedWidth(self._digit_px * PRICE_DIGITS)
        if cell.rule is line.rule:
            field.setToolTip(tooltip(cell_remark(self._outline, cell, values)))
        self.prices.append(field)
        self._annotate(note, cell)
        return [field, note]

    def _annotate(self, note: Label, cell: Cell) -> None:
        """The unit, or once the price has changed, what it was."""
        text, before = self.line.text(cell), self._before.get(spot_of(cell))
        is_percent = cell.per == PER_CENT
        if before is not None and _dollars(text.removesuffix(PER_CENT)) != before:
            note.setText(f"was {before:f}%" if is_percent else f"was {words.unit_price(before)}")
            note.set_tone("accent")
        else:
            says_unit = text.strip().lower().endswith(("c", "¢")) or "$" in text
            note.setText(PER_CENT if is_percent else f"{'' if says_unit else '$'}/{cell.per}")
            note.set_tone("muted")

    def _rename(self, name: str) -> None:
        self.line.name, old, self._title = name, self._title, name or "New line"
        for field in self.findChildren(QWidget):  # A screen reader must say the new name too.
            before, found, after = field.accessibleName().partition(f" of {old}")
            field.setAccessibleName(f"{before} of {self._title}{after}" if found else before)
        self.changed.emit()

    def _fold(self) -> None:
        self.is_open = not self.is_open
        self._rebuild(self._more)

    def _reshaped(self, focused: QWidget | None) -> None:
        had_periods = self._outline.periods.keys()
        self._rebuild(focused)
        if had_periods != self._outline.periods.keys():
            self.periods_changed.emit()
        self.changed.emit()

    def _rebuild(self, focused: QWidget | None) -> None:
        """The cursor goes to the field that takes the place of `focused`."""
        name = focused.accessibleName() if focused else ""
        self.setFocus()
        emptied(self._rows)
        self._build()
        show_now(self._rows)
        self.rebuilt.emit()
        fields = (field for field in self.findChildren(QWidget) if field.isVisible())
        next((f for f in fields if name and f.accessibleName() == name), self._more).setFocus()


def _dollars(text: str) -> Decimal | None:
    try:
        return typed_dollars(text)
    except ValueError:
        return None
