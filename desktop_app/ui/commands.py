"""What each menu entry and button does."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from PySide6.QtWidgets import QWidget

from desktop_app.bill_reader.read import is_pdf
from desktop_app.catalog.lookup import looks_like_rate_file
from desktop_app.catalog.rate_library.bulk_file import is_named_as_download
from desktop_app.core.estimate import Estimate
from desktop_app.core.pricing.bill import Result
from desktop_app.core.tariff.model import Tariff
from desktop_app.core.usage.kinds import Usage
from desktop_app.core.usage.load import Load
from desktop_app.files import write_atomically
from desktop_app.planning.designs import Designs
from desktop_app.planning.plan import Plan
from desktop_app.planning.simulation.simulate import simulate
from desktop_app.planning.simulation.site_profiles import example_site
from desktop_app.planning.study import Study
from desktop_app.reports.lines_csv import lines_csv
from desktop_app.storage import ESTIMATE_SUFFIX
from desktop_app.storage.estimate_file import read_designs
from desktop_app.ui.common.messages import choose_destination, open_dialog, show_problem
from desktop_app.ui.common.tasks import ProgressStrip, Worker
from desktop_app.ui.document.autosave import Autosave
from desktop_app.ui.document.estimate_files import EstimateFiles
from desktop_app.ui.document.open_estimate import OpenEstimate
from desktop_app.ui.from_bill.own_rate import OwnRateSheet
from desktop_app.ui.usage.entry_grid import EntryDialog
from desktop_app.ui.usage.import_dialog import Source
from desktop_app.ui.usage.importing import Importing

_FROM_BILL, _IMPORT_RATE = "from_bill.dialog:open_from_bill", "rates.transfer:import_rate"
_NEED_A_RESULT = {"export_pdf", "print", "proposal", "export_workbook", "export_csv", "check_bill"}


InFreeWindow = Callable[[Callable[["Commands"], object]], None]
"""Does something in this window, or in a new one if this one holds the user's work."""


class Commands:
    def __init__(
        self, window: QWidget, document: OpenEstimate, in_free_window: InFreeWindow
    ) -> None:
        self._window, self._document, self._in_free_window = window, document, in_free_window
        self.reader, self._exporter = Worker(window), Worker(window)
        self.progress = ProgressStrip(self.reader, "Reading…")
        self.progress.setContentsMargins(12, 6, 12, 8)
        self.files = EstimateFiles(window, document)
        self.importing = Importing(window, document, self.files, self.reader, self._start_from)
        self.autosave = Autosave(window, document)
        bills, editor = "export.bills:open_bills_export", "rate_editor.dialog:open_rate_editor"
        self.table: dict[str, Callable[[], object]] = {
            "new": lambda: in_free_window(lambda there: there._document.open(None)),
            "describe_site": self._describe_site,
            "paper_bills": lambda: self._enter(self._open("usage.paper_dialog:PaperDialog")),
            "lights": lambda: self._enter(self._open("usage.lights_dialog:LightsDialog")),
            "example": lambda: in_free_window(Commands._open_example),
            "review_import": self.importing.review,
            "fill_gaps": self.importing.fill_gaps,
            "undo": document.undo,
            "redo": document.redo,
            "own_rate": lambda: open_dialog(OwnRateSheet(window, self.run)),
            "from_bill": lambda: self._open(_FROM_BILL, self.run),
            "save": self.files.save,
            "save_as": self.files.save_as,
            "export_pdf": lambda: self._open(bills, document.selected_bill),
            "print": lambda: self._open(bills, document.selected_bill, print_now=True),
            "proposal": lambda: self._open("planning.proposal:open_proposal"),
            "export_workbook": lambda: self._export(_workbook, "Excel Workbook", ".xlsx"),
            "export_csv": lambda: self._export(lines_csv, "CSV File", ".csv"),
            "rate_details": lambda: self._open("rates.details:open_rate_details"),
            "update_prices": lambda: self._open(editor, document.last_rate()),
            "check_bill": lambda: self._open("rates.bill_check:open_bill_check", self.run),
            "new_rate": lambda: self._open(editor),
            "import_rate": lambda: self._open(_IMPORT_RATE),
            "rate_library": self._open_library,
            "export_rate": lambda: self._open("rates.transfer:export_rate"),
            "delete_rate": lambda: self._open("rates.transfer:delete_rate"),
        }

    def _open(self, name: str, *arguments: object, **more: object) -> Any:
        """A dialog is imported when it is first asked for, so that the window starts sooner."""
        opener = resolve_name(f"desktop_app.ui.{name}")
        return opener(self._window, self._document, *arguments, **more)

    def _describe_site(self) -> None:
        self._open("planning.site_dialog:open_site_dialog").command_requested.connect(self.run)

    def run(self, command: str) -> None:
        self.table[command]()

    def can_run(self, command: str) -> bool:
        """For the commands that need an estimate to be open."""
        if (estimate := self._document.estimate) is None:
            return False
        if self._document.rate_is_guessed:
            return command in ("new", "find_rate")
        if command in ("undo", "redo"):
            return bool(getattr(self._document.history, f"can_{command}"))
        if command == "remove_design":
            return bool(self._document.designs and len(self._document.designs.names) > 1)
        if command == "delete_rate":
            return estimate.tariff.is_users and bool(
                self._document.catalog.find(estimate.tariff.id)
            )
        return command not in _NEED_A_RESULT or self._document.result is not None

    def open_files(self, paths: list[Path]) -> None:
        """Estimates, a rate, bills as PDFs, or any number of usage files to join."""
        estimates = [path for path in paths if path.suffix.lower() == ESTIMATE_SUFFIX]
        if len(paths) == 1 and not estimates and is_named_as_download(paths[0]):
            self._open_library(paths[0])
        elif 0 < len(estimates) < len(paths):
            show_problem(self._window, f"{estimates[0].name} is an estimate. Open it by itself.")
        elif estimates:
            self._open_estimates(estimates)
        elif paths and all(map(is_pdf, paths)):
            self._open(_FROM_BILL, self.run, paths)
        elif len(paths) == 1 and looks_like_rate_file(paths[0]):
            self._open(_IMPORT_RATE, paths[0])
        elif paths:
            self.importing.open(paths)

    def offer_recovery(self) -> None:
        """Each crashed window's work in turn."""

        def recover(file: Path) -> None:
            self._in_free_window(lambda there: there.autosave.recover(file, there.offer_recovery))

        self.autosave.offer_recovery(recover)

    def _open_estimates(self, paths: list[Path]) -> None:
        """They are read first, so that a damaged file opens no empty window."""

        def show(read: list[Designs]) -> None:
            for designs, path in zip(read, paths, strict=True):
                self._in_free_window(partial(Commands._show_estimate, designs=designs, path=path))

        self.reader.run(lambda _progress: list(map(read_designs, paths)), show)

    def _show_estimate(self, designs: Designs, path: Path) -> None:
        self.files.show(designs, path)

    def _open_library(self, download: Path | None = None) -> None:
        from desktop_app.ui.rate_library.sheet import LibrarySheet  # It loads SQLite.

        sheet = LibrarySheet(self._window, self._document, self.run)
        open_dialog(sheet)
        if download:
            sheet.import_file(download)

    def _start_from(self, source: Source) -> None:
        self._in_free_window(lambda there: there.importing.start(source))

    def _open_example(self) -> None:
        site = example_site()

        def show(load: Load) -> None:
            # A rate with load-factor blocks shows the most of what the program does.
            tariffs = self._document.catalog.tariffs
            utility = next(tariff.utility for tariff in tariffs if tariff.load_factor_blocks)
            tariff = self._document.suggested_rate(load, utility, fresh=True)
            estimate = Estimate(load, tariff, site_name="Example fast-charging site")
            self._document.open(Study(estimate, Plan(site=site)))

        self.reader.run(lambda _progress: simulate(site), show)

    def _enter(self, dialog: EntryDialog) -> None:
        def use(usage: Usage, tariff: Tariff) -> None:
            with self._document.one_step():
                self._document.set_usage(
                    usage, self._document.plan.model_copy(update={"site": None})
                )
                self._document.set_tariff(tariff)

        dialog.chosen.connect(use)
        open_dialog(dialog)

    def _export(self, render: Callable[[Result], bytes], kind: str, suffix: str) -> None:
        if (result := self._document.result) is None:
            return

        def write(path: Path) -> None:
            self._exporter.run(lambda _progress: write_atomically(path, render(result)), id)

        name = f"{self.files.title()} bills{suffix}"
        choose_destination(self._window, f"Export {kind}", name, f"{kind} (*{suffix})", write)


def _workbook(result: Result) -> bytes:
    from desktop_app.reports.workbook import workbook  # Slow to import.

    return workbook(result)
