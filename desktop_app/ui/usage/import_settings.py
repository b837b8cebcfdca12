"""The import preview's settings. Fields are made once and shown where they apply."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QScrollArea, QWidget

from desktop_app.core.words import column_letters
from desktop_app.importers import CHOICES, Imported, Mapping, ReadOptions, Setting, TableView
from desktop_app.importers.mapping import SETTINGS, USE_ROLES
from desktop_app.ui.common.widgets import (
    Fold,
    Label,
    boxed,
    button,
    column,
    drop_down,
    label,
    row,
    set_choices,
)
from desktop_app.ui.usage.column_roles import CHANNEL_ROLES, channel_role, with_channel_role
from desktop_app.ui.usage.import_request import LOG_OPTIONS
from desktop_app.ui.usage.import_words import TIME_ZONES, shortened, zone_name
from desktop_app.ui.usage.list_opener import ListOpener
from desktop_app.ui.usage.station_list import StationList

_MAIN = {
    "sheet": "Sheet",
    "layout": "The file holds",
    "header_row": "Headings are in",
    "meter": "Meter",
    "column": "Readings to bill",
    "unit": "Unit",
    "multiplier": "Multiply by",
    "clock": "Clock",
    "label": "Rows marked",
    "label_role": "Those rows are",
    "port_kw": "Port power, kW",
    "shared_kw": "Shared limit, kW",
    "loss_percent": "Add losses, %",
    "standby_kw": "Add standby, kW",
}
_MORE = {
    "timezone": "Time zone",
    "stamps": "Times mark",
    "cumulative": "Each reading is",
    "date_order": "Date order",
    "decimal": "Decimal mark",
    "year": "Year",
    "interval_minutes": "Minutes per reading",
    "duration_unit": "Durations are in",
    "repeated_hour": "Repeated fall hour",
}
_CAPTIONS = _MAIN | _MORE
_TYPED = {
    "multiplier": "1",
    "port_kw": "Judged from the sessions",
    "shared_kw": "None",
    "loss_percent": "0",
    "standby_kw": "0",
    "year": "From the dates",
    "interval_minutes": "From the times",
}
"""Each with what a blank means."""
_HEADER_ROWS_OFFERED = 60


def _form() -> QFormLayout:
    form = QFormLayout()
    form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return form


class ImportSettings(QScrollArea):
    setting_changed = Signal(str, str)
    mapping_changed = Signal(Mapping)
    stations_picked = Signal(list)

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFixedWidth(self.fontMetrics().averageCharWidth() * 60)
        self._mapping = Mapping()
        self._detected: dict[str, Setting] = {}
        self._captions: dict[str, Label] = {}
        self.fields: dict[str, QComboBox | QLineEdit] = {}
        self._main, self._more = _form(), _form()
        width = max(map(self.fontMetrics().horizontalAdvance, _CAPTIONS.values()))
        for option, caption in _CAPTIONS.items():
            self._captions[option] = label(caption)
            self._captions[option].setMinimumWidth(width)
            self.fields[option] = self._field(option)
            self._form_of(option).addRow(self._captions[option], self.fields[option])
        self.stations = StationList()
        self.stations.picked.connect(self.stations_picked)
        checks = self.stations.check_all, self.stations.check_none
        self._stations = boxed(column(row(label("Stations"), None, *checks), self.stations))
        self.transposed = QCheckBox("Swap rows and columns")
        self.transposed.clicked.connect(self._transpose)
        self.first_of_day = drop_down("First column of the day", {})
        self.last_of_day = drop_down("Last column of the day", {})
        self.divide_day = button("Apply", self._divide_day)
        self.divide_day.setAccessibleName("Read these columns as the parts of a day")
        self._day = boxed(
            column(
                label("If each row is a day, these columns divide it:", wrap=True),
                row(self.first_of_day, label("to"), self.last_of_day, self.divide_day),
            )
        )
        self._day_headings: list[str] = []
        more = boxed(column(self._more, self.transposed, self._day))
        self.more = Fold("More", more)
        self.setWidget(boxed(column(self._main, self._stations, self.more, more, None), 2))

    def tab_stops(self) -> list[QWidget]:
        stations = self.stations.check_all, self.stations.check_none, self.stations
        last = self.transposed, self.first_of_day, self.last_of_day, self.divide_day
        main, more = ([self.fields[option] for option in each] for each in (_MAIN, _MORE))
        return [*main, *stations, self.more, *more, *last]

    def _form_of(self, option: str) -> QFormLayout:
        return self._main if option in _MAIN else self._more

    def _field(self, option: str) -> QComboBox | QLineEdit:
        if option in _TYPED:
            edit = QLineEdit(placeholderText=_TYPED[option])
            edit.setAccessibleName(_CAPTIONS[option])
            edit.editingFinished.connect(partial(self._send_typed, option, edit))
            return edit
        box = drop_down(_CAPTIONS[option], {})
        if option in ("layout", "header_row", "unit"):  # These alter the columns' roles.
            ListOpener(box)
        box.activated.connect(lambda: self._send_picked(option, box.currentData()))
        return box

    def _send_typed(self, option: str, edit: QLineEdit) -> None:
        if edit.isModified():
            edit.setModified(False)
            self.setting_changed.emit(option, edit.text())

    def _send_picked(self, option: str, value: str) -> None:
        if option == "label":
            self._show_label()
        elif option == "label_role":
            self.mapping_changed.emit(with_channel_role(self._mapping, self._label(), value))
        elif value != self.fields[option].property("shown") or option == "stamps":
            # Picking the stamps that were assumed confirms them.
            self.fields[option].setProperty("shown", value)
            self.setting_changed.emit(option, value)

    def _transpose(self, is_on: bool) -> None:
        self.mapping_changed.emit(Mapping(kind=self._mapping.kind, transposed=is_on))

    def _divide_day(self) -> None:
        first, last = sorted(box.currentIndex() for box in (self.first_of_day, self.last_of_day))
        self.mapping_changed.emit(self._mapping.with_day_columns(range(first, last + 1)))

    def show_table(
        self,
        table: TableView,
        options: ReadOptions,
        imported: Imported | None,
        sheets: Sequence[str],
    ) -> None:
        mapping = self._mapping = table.mapping
        # With no usage, the last meters and stations stay, so that a bad pick can be undone.
        self._detected = {k: v for k, v in self._detected.items() if k in ("meter", "column")}
        if imported:
            self._detected = {setting.option: setting for setting in imported.detected}
            self.stations.show_stations(imported.stations, options.stations)
        applying = self._applying(table, sheets)
        for option, field in self.fields.items():
            self._form_of(option).setRowVisible(field, option in applying)
            if option in applying and not option.startswith("label"):
                self._fill(option, self._value(option, options), table, sheets)
        if mapping.channels:
            labels = {key: shortened(key) or "(blank)" for key in mapping.channels}
            self._fill_box("label", labels, self._label() if self._label() in labels else "")
            self._show_label()
        self._stations.setVisible(mapping.kind == "charging_log" and self.stations.count() > 1)
        self.transposed.setVisible(bool(mapping.columns))
        self.transposed.setChecked(mapping.transposed)
        self._day.setVisible(mapping.kind == "intervals" and len(mapping.columns) > 2)
        self._show_day_columns()

    def _applying(self, table: TableView, sheets: Sequence[str]) -> set[str]:
        mapping = table.mapping
        is_table, kind = bool(mapping.columns), mapping.kind
        has_figures, has_times = kind != "lighting", kind in ("intervals", "charging_log")
        offered = {option for option, setting in self._detected.items() if setting.choices}
        tests = {
            ("sheet",): len(sheets) > 1,
            ("layout", "header_row", "decimal", "year"): is_table,
            ("meter",): "meter" in offered,
            ("column",): "column" in offered and not is_table,
            ("unit", "multiplier"): has_figures,
            ("clock", "timezone"): has_times,
            ("label", "label_role"): bool(mapping.channels),
            LOG_OPTIONS: kind == "charging_log",
            ("date_order",): is_table and has_figures,
            ("cumulative",): kind in ("intervals", "paper_bills"),
            ("stamps", "repeated_hour"): is_table and kind == "intervals",
            ("interval_minutes",): is_table and has_times,
            ("duration_unit",): has_times and bool(mapping.having("duration", "charging_duration")),
        }
        return {option for options, applies in tests.items() if applies for option in options}

    def _value(self, option: str, options: ReadOptions) -> str:
        mapping, detected = self._mapping, self._detected.get(option)
        value: object = getattr(options, option)
        if option == "layout":
            value = mapping.kind
        elif option == "header_row":
            value = mapping.header_row
        elif option == "unit" and mapping.columns:
            own = [mapping.columns[at].unit for at in mapping.having(*USE_ROLES)[:1]]
            value = next(filter(None, own), mapping.use_unit) or value
        elif option in LOG_OPTIONS:
            value = value or None
        elif option in SETTINGS and value is None:
            value = getattr(mapping, option)
        if detected and value is None and option not in _TYPED:
            value = detected.value
        return "" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value)

    def _fill(self, option: str, value: str, table: TableView, sheets: Sequence[str]) -> None:
        field, detected = self.fields[option], self._detected.get(option)
        if isinstance(field, QLineEdit):
            if not field.isModified():
                field.setText(value)
            return
        choices = CHOICES.get(option) or dict(detected.choices if detected else ())
        if option == "header_row":
            last = max(_HEADER_ROWS_OFFERED, table.mapping.header_row)
            choices = {"0": "None: there are no headings"} | {
                str(number): f"Row {number}: {shortened(', '.join(filter(None, cells[:8])), 40)}"
                for number, cells in enumerate(table.rows[:last], start=1)
                if any(cells)
            }
        elif option == "sheet":
            choices = {"": "All that hold usage"} | {sheet: sheet for sheet in sheets}
        elif option == "timezone":
            choices = TIME_ZONES | ({value: zone_name(value)} if value else {})
        self._fill_box(option, choices if value else {"": "Automatic", **choices}, value)

    def _fill_box(self, option: str, choices: dict[str, str], value: str) -> None:
        box = self.fields[option]
        assert isinstance(box, QComboBox)
        if not box.view().isVisible():  # A list that is open is left as the user sees it.
            set_choices(box, choices, value)
            box.setProperty("shown", value)

    def _label(self) -> str:
        box = self.fields["label"]
        assert isinstance(box, QComboBox)
        return str(box.currentData())

    def _show_label(self) -> None:
        self._fill_box("label_role", CHANNEL_ROLES, channel_role(self._mapping, self._label()))

    def _show_day_columns(self) -> None:
        columns = self._mapping.columns
        if (headings := [each.heading for each in columns]) == self._day_headings:
            return
        self._day_headings = headings
        names = [f"{column_letters(at)}  {shortened(text, 20)}" for at, text in enumerate(headings)]
        of_day = [at for at, each in enumerate(columns) if each.minute_of_day is not None]
        first, last = (of_day[0], of_day[-1]) if of_day else (1, len(columns) - 1)
        for box, at in ((self.first_of_day, first), (self.last_of_day, last)):
            box.clear()
            box.addItems(names)
            box.setCurrentIndex(at)
