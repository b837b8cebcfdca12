"""The import preview: say how each table is read, and watch the totals follow."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QWidget

from desktop_app.core.errors import InputError
from desktop_app.importers import Imported, Mapping, TableView, forget_mapping, remember_mapping
from desktop_app.ui.common.messages import show_problem
from desktop_app.ui.common.tasks import ProgressStrip, Worker
from desktop_app.ui.common.widgets import (
    button,
    column,
    drop_down,
    heading,
    label,
    row,
    set_choices,
    tab_through,
)
from desktop_app.ui.usage.column_roles import with_choice
from desktop_app.ui.usage.import_findings import Findings, ProblemCard
from desktop_app.ui.usage.import_request import Reading, Request
from desktop_app.ui.usage.import_settings import ImportSettings
from desktop_app.ui.usage.import_words import shortened, within
from desktop_app.ui.usage.table_preview import TablePreview


@dataclass(frozen=True)
class Source:
    """A reading that gave usage."""

    reading: Reading
    imported: Imported


class ImportDialog(QDialog):
    """Opens on a problem, or on files already read. Each change reads them again."""

    chosen = Signal(Source)

    def __init__(self, parent: QWidget, reading: Reading) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {reading.files.name}")
        self._reading = reading
        self._request = self._first_request = reading.request
        self._tables: tuple[TableView, ...] = ()
        self._name = ""
        self.worker = Worker(self)
        self.card, self.preview = ProblemCard(), TablePreview()
        self.settings, self.findings = ImportSettings(), Findings()
        self.table_picker = drop_down("Table to show", {})
        self.table_picker.setMinimumWidth(300)
        self.origin = label("", "muted", wrap=True)
        self.forget_button = button("Forget", self._forget, "Stop using the remembered settings.")
        self.automatic_button = button(
            "Read Automatically", self._read_automatically, "Set aside your choices for this file."
        )
        self.remember = QCheckBox("Remember for files with these headings")
        self.remember.setChecked(True)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        accept = QDialogButtonBox.ButtonRole.AcceptRole
        self.use_button = self._buttons.addButton("Use This Data", accept)
        self._lay_out()
        self._connect()
        self._show(reading)
        if reading.attempt.imported:
            self.use_button.setFocus()

    def _lay_out(self) -> None:
        top = row(self.table_picker, self.origin, self.forget_button, self.automatic_button)
        top.setStretchFactor(self.origin, 1)
        left = column(top, self.preview, self.findings, spacing=8)
        left.setStretchFactor(self.preview, 1)
        left.addStretch(0)
        middle = row(left, column(heading("Import settings"), self.settings), spacing=16)
        middle.setStretch(0, 1)
        progress = ProgressStrip(self.worker, "Reading…")
        progress.cancel_button.clicked.connect(self._undo)
        bottom = row(progress, None, self.remember, self._buttons, spacing=16)
        layout = column(self.card, middle, bottom, spacing=10)
        layout.setStretchFactor(middle, 1)
        layout.setContentsMargins(14, 14, 14, 14)
        self.setLayout(layout)
        room = self.screen().availableSize()
        self.resize(min(1220, room.width() - 40), min(760, room.height() - 70))
        tab_through(
            *(self.card.choice, self.card.typed, self.table_picker),
            *(self.forget_button, self.automatic_button),
            *self.preview.tab_stops(),
            *self.settings.tab_stops(),
            *(self.findings.fill_gaps, self.findings.notes, self.remember, self.use_button),
        )

    def _connect(self) -> None:
        self.card.answered.connect(self._answer)
        self.table_picker.activated.connect(self._pick_table)
        self.preview.role_chosen.connect(self._choose_role)
        self.settings.setting_changed.connect(self._set)
        self.settings.mapping_changed.connect(self._edit)
        self.settings.stations_picked.connect(self._pick_stations)
        self.findings.fill_gaps.clicked.connect(
            lambda is_on: self._answer("fill_gaps", "yes" if is_on else "no")
        )
        self._buttons.accepted.connect(self._use)
        self._buttons.rejected.connect(self.reject)
        self.finished.connect(self.worker.cancel)

    @property
    def _table(self) -> TableView:
        blank = TableView(self._name, (), Mapping())
        return next((table for table in self._tables if table.name == self._name), blank)

    def _answer(self, option: str, text: str) -> None:
        self._try(partial(self._request.with_answer, option, text))

    def _set(self, option: str, text: str) -> None:
        self._try(partial(self._request.with_setting, self._tables, self._table, option, text))

    def _choose_role(self, at: int, choice: str) -> None:
        self._edit(with_choice(self._table, at, choice))

    def _edit(self, mapping: Mapping) -> None:
        self._read(self._request.with_mapping(self._tables, self._table, mapping))
        if mapping.columns:
            self.preview.show_table(self._table)

    def _pick_stations(self, stations: list[str]) -> None:
        if stations:
            self._answer("stations", "\n".join(stations))
        else:
            self._refuse(InputError("Check at least one station."))

    def _read_automatically(self) -> None:
        self._read(self._request.automatic())

    def _forget(self) -> None:
        forget_mapping(self._table)
        self._read(self._request)

    def _undo(self) -> None:
        self._request = self._reading.request
        self._show(self._reading)

    def _try(self, change: Callable[[], Request]) -> None:
        try:
            self._read(change())
        except InputError as problem:
            self._refuse(problem)

    def _read(self, request: Request) -> None:
        self._request = request
        # The next edit may come before this one is read, and must build on it.
        self._tables = tuple(map(request.foreseen, self._tables))
        self.use_button.setEnabled(False)
        self.worker.run(partial(request.read, self._reading.files), self._show, self._refuse)

    def _refuse(self, problem: InputError) -> None:
        self.worker.cancel()
        self.use_button.setEnabled(False)
        self.findings.show_imported(None)
        self.card.refuse(str(problem))

    def _show(self, reading: Reading) -> None:
        self._reading, attempt = reading, reading.attempt
        self._tables = attempt.tables
        names = {
            table.name: shortened(within(table.name, reading.files.name), 90)
            + (" (not used)" if attempt.imported and not table.is_used else "")
            for table in attempt.tables
        }
        if self._name not in names or (attempt.problem and self._is_elsewhere(attempt.problem)):
            self._name = next(iter(names), "")
        set_choices(self.table_picker, names, self._name)
        self.table_picker.setVisible(len(names) > 1)
        self._show_table()
        self.findings.show_imported(attempt.imported, fills_gaps=reading.request.options.fill_gaps)
        self.use_button.setEnabled(attempt.imported is not None)
        self.use_button.setDefault(True)
        self.card.show_problem(attempt.problem, names_table=len(names) > 1)
        is_changed = reading.request.about_tables() != self._first_request.about_tables()
        is_new = is_changed and reading.request.about_tables() != Request().automatic()
        self.remember.setVisible(is_new and any(table.raw for table in attempt.tables))

    def _is_elsewhere(self, problem: InputError) -> bool:
        """Whether the problem is with the first table, and the one shown is not being mapped."""
        first = self._tables[0].name
        return str(problem).startswith(f"{first}:") and self._table.is_used

    def _pick_table(self) -> None:
        self._name = self.table_picker.currentData()
        self._show_table()

    def _show_table(self) -> None:
        table, reading = self._table, self._reading
        self.preview.show_table(table)
        self.preview.setVisible(bool(table.mapping.columns))
        sheets = [s.table.sheet for s in reading.files.sources if s.table and s.workbook]
        imported = reading.attempt.imported
        self.settings.show_table(table, self._request.options, imported, [*dict.fromkeys(sheets)])
        is_changed = self._request.about_tables() not in (Request(), Request().automatic())
        self.origin.setText(_origin_words(table))
        self.forget_button.setVisible(table.origin == "saved")
        self.automatic_button.setEnabled(is_changed or table.origin == "saved")

    def _use(self) -> None:
        imported = self._reading.attempt.imported
        if not (imported and self.use_button.isEnabled()):
            return
        is_kept = self.remember.isChecked() and not self.remember.isHidden()
        window = self.parentWidget()
        self.accept()
        self.chosen.emit(Source(self._reading, imported))
        try:
            for table in imported.tables if is_kept else ():
                if table.is_used:
                    remember_mapping(table)
        except InputError as problem:
            show_problem(window, f"The import settings were not remembered. {problem}")


def _origin_words(table: TableView) -> str:
    if table.origin == "saved":
        return "Read as you asked to remember for these headings."
    if table.origin == "known":
        return f"Recognized as {table.layout_name}."
    if table.mapping.columns:
        return "The list over each column says what it holds."
    return "A Green Button file has no columns to choose." if table.name else ""
