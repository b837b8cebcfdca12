"""What came of reading the files: a question or a problem, or else totals and notes."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QFont, QTextBlockFormat, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QCheckBox, QLineEdit, QTextEdit, QWidget

from desktop_app.core import words
from desktop_app.core.errors import InputError
from desktop_app.core.usage.load import Load
from desktop_app.importers import Imported, QuestionError
from desktop_app.importers.context import NotUsageError
from desktop_app.reports.usage_facts import usage_facts
from desktop_app.ui.common.widgets import Card, column, drop_down, label, row, set_choices
from desktop_app.ui.look.theme import Tone, ink
from desktop_app.ui.usage.import_words import (
    for_the_window,
    shortened,
    within,
    without_flags,
    zone_name,
)
from desktop_app.ui.usage.list_opener import ListOpener
from desktop_app.ui.usage.sparkline import Sparkline

_MOST_NOTES = 200


class ProblemCard(Card):
    answered = Signal(str, str)

    def __init__(self) -> None:
        question, problem = label(wrap=True, bold=True), label("", "error", wrap=True)
        choice, typed = drop_down("Answer", {}), QLineEdit()
        answer = row(choice, typed, None)
        super().__init__(column(question, answer, problem), "warning")
        self.question, self.problem, self.choice, self.typed = question, problem, choice, typed
        self._option, self._was_answered = "", False
        ListOpener(choice)
        choice.setMinimumWidth(420)
        typed.setFixedWidth(160)
        choice.activated.connect(self._send_choice)
        typed.editingFinished.connect(self._send_typed)

    def show_problem(self, problem: InputError | None, *, names_table: bool = False) -> None:
        self.setVisible(problem is not None)
        asked = problem if isinstance(problem, QuestionError) else None
        self.question.show()
        self.choice.setVisible(bool(asked and asked.choices))
        self.typed.setVisible(bool(asked and not asked.choices))
        self.problem.setVisible(not asked)
        if asked:
            self._ask(asked, f"{asked.name}: " if names_table else "")
        elif problem:
            self.question.setText(
                "This cannot be read yet. Over each column, say what it holds, and check the "
                "settings on the right."
            )
            text = f"{problem.reason}." if isinstance(problem, NotUsageError) else str(problem)
            self.problem.setText(shortened(without_flags(text), 500))
        self._was_answered = False

    def refuse(self, text: str) -> None:
        """Any question is left standing, so that its answer can be put right."""
        if self.isHidden():
            for part in (self.question, self.choice, self.typed):
                part.hide()
        self.problem.setText(without_flags(text))
        self.problem.show()
        self.show()

    def _ask(self, asked: QuestionError, prefix: str) -> None:
        self._option, text = asked.option, prefix + without_flags(asked.question)
        self.question.setText(shortened(text, 500))
        choices = {
            value: zone_name(value) if asked.option == "timezone" else shortened(words, 120)
            for value, words in asked.choices
        }
        set_choices(self.choice, {"": "Choose…", **choices}, "")
        self.typed.clear()
        field = self.choice if choices else self.typed
        field.setAccessibleName(text)
        # Someone who is working along the columns keeps their place.
        if self._was_answered or not self.window().isVisible():
            field.setFocus()

    def _send_choice(self) -> None:
        if self.choice.currentData():
            self._was_answered = True
            self.answered.emit(self._option, self.choice.currentData())

    def _send_typed(self) -> None:
        if self.typed.isModified():
            self.typed.setModified(False)
            self._was_answered = True
            self.answered.emit(self._option, self.typed.text())


class Findings(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.totals = label(wrap=True, bold=True)
        self._plot = Sparkline()
        self.fill_gaps = QCheckBox("Fill the gaps from like days")
        self.notes = QTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setAccessibleName("Warnings, what was left out, and notes")
        layout = row(column(self.totals, self._plot, self.fill_gaps, None), self.notes, spacing=12)
        layout.setStretch(0, 2)
        layout.setStretch(1, 3)
        self.setLayout(layout)

    def show_imported(self, imported: Imported | None, *, fills_gaps: bool = False) -> None:
        usage = imported.usage if imported else None
        self.totals.setText("\n".join(usage_facts(usage).lines()) if usage else "No totals yet")
        self._plot.show_load(usage if isinstance(usage, Load) else None)
        self.fill_gaps.setVisible(bool(imported and (imported.quality.gaps or fills_gaps)))
        self.fill_gaps.setChecked(fills_gaps)
        line = self.fontMetrics().height()
        self.setFixedHeight(line * 8 + 84 if imported else line * 2)
        self.notes.clear()
        self.notes.setVisible(imported is not None)
        if imported:
            self._write_notes(imported)

    def _write_notes(self, imported: Imported) -> None:
        notices, flaws = imported.usage.notices, imported.quality.sentences
        warnings = [each.message for each in notices if each.severity == "warning"]
        warnings += imported.quality.gaps + imported.quality.spikes
        notes = [text for text in (*flaws, *(n.message for n in notices)) if text not in warnings]
        is_one = len({each.source for each in imported.left_out}) == len(imported.tables) == 1
        left_out = [
            f"{words.sentence_case(each.what)}, because {each.why}."
            if is_one
            else within(str(each), imported.usage.name)
            for each in imported.left_out
        ]
        clean = [] if flaws else ["No gaps, duplicates or spikes were found."]
        cursor = QTextCursor(self.notes.document())
        _write(cursor, "Warnings", warnings, "warning")
        _write(cursor, "Left out", left_out, "plain")
        _write(cursor, "Notes", clean + notes, "plain")
        self.notes.moveCursor(QTextCursor.MoveOperation.Start)


def _write(cursor: QTextCursor, title: str, lines: list[str], tone: Tone) -> None:
    """Inserted as text, so that nothing from a file is taken for markup."""
    lines = list(dict.fromkeys(lines))
    if len(lines) > _MOST_NOTES:
        lines[_MOST_NOTES:] = [f"And {len(lines) - _MOST_NOTES:,} more."]
    for number, line in enumerate([title, *lines] if lines else []):
        block, letters = QTextBlockFormat(), QTextCharFormat()
        block.setTopMargin(3 if number else 8)
        letters.setFontWeight(QFont.Weight.Normal if number else QFont.Weight.Bold)
        if tone != "plain":
            letters.setForeground(ink(tone))
        if not cursor.atStart():
            cursor.insertBlock(block)
        cursor.insertText(for_the_window(line), letters)
