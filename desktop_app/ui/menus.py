"""The menu bar, as data. Each entry names a command of the window or the workspace."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

_Key = QKeySequence.StandardKey
RECENT = "recent"
TAB_TITLES = ("Bills", "Charts", "Compare", "Outlook", "What if")


class Entry(NamedTuple):
    command: str
    text: str
    shortcut: _Key | str = ""


MENUS: dict[str, tuple[Entry | None, ...]] = {
    "&File": (
        Entry("new", "&New Estimate", _Key.New),
        Entry("open", "&Open…", _Key.Open),
        Entry(RECENT, "Open &Recent"),
        None,
        Entry("describe_site", "&Describe a Site…", "Ctrl+D"),
        Entry("paper_bills", "Type In Paper &Bills…"),
        Entry("lights", "List Outdoor &Lights…"),
        Entry("example", "Try the Exa&mple"),
        None,
        Entry("save", "&Save", _Key.Save),
        Entry("save_as", "Save &As…", "Ctrl+Shift+S"),
        None,
        Entry("export_pdf", "&Export Bills as PDF…", "Ctrl+E"),
        Entry("proposal", "Export Proposal as PD&F…", "Ctrl+Shift+E"),
        Entry("export_workbook", "Export &Workbook…"),
        Entry("export_csv", "Export Lines as &CSV…"),
        Entry("print", "&Print…", _Key.Print),
        None,
        Entry("quit", "&Quit", "Ctrl+Q"),
    ),
    "&Edit": (
        Entry("cut", "Cu&t", _Key.Cut),
        Entry("copy", "&Copy", _Key.Copy),
        Entry("paste", "&Paste", _Key.Paste),
        None,
        Entry("find_rate", "&Find a Rate", _Key.Find),
    ),
    "&Rate": (
        Entry("rate_details", "Rate &Details…", "Ctrl+I"),
        Entry("update_prices", "&Update Prices…", "Ctrl+U"),
        Entry("check_bill", "&Check My Bill…", "Ctrl+K"),
        None,
        Entry("new_rate", "&New Rate…"),
        Entry("import_rate", "&Import a Rate or OpenEI Record…"),
        Entry("export_rate", "&Export This Rate…"),
        Entry("delete_rate", "De&lete This Rate…"),
    ),
    "&View": tuple(
        Entry(f"tab_{number}", f"&{title.title()}", f"Ctrl+{number + 1}")
        for number, title in enumerate(TAB_TITLES)
    ),
    "&Help": (
        Entry("glossary", "&Words on a Bill", _Key.HelpContents),
        Entry("about", "&About ChargeBill"),
    ),
}
_ROLES = {"quit": QAction.MenuRole.QuitRole, "about": QAction.MenuRole.AboutRole}


def build_menus(bar: QMenuBar, run: Callable[[str], None]) -> tuple[dict[str, QAction], QMenu]:
    """The actions by command, and the Open Recent menu."""
    actions, recent = {}, QMenu(bar)
    for title, entries in MENUS.items():
        menu = bar.addMenu(title)
        for entry in entries:
            if entry is None:
                menu.addSeparator()
            elif entry.command == RECENT:
                recent.setTitle(entry.text)
                menu.addMenu(recent)
            else:
                action = actions[entry.command] = menu.addAction(entry.text)
                action.setShortcut(QKeySequence(entry.shortcut))
                action.setMenuRole(_ROLES.get(entry.command, QAction.MenuRole.NoRole))
                action.triggered.connect(lambda _=False, command=entry.command: run(command))
    return actions, recent
