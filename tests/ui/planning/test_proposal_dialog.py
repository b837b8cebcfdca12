"""The proposal's dialog, by clicks and keys."""

from io import BytesIO

import pypdf
from PIL import Image
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QColorDialog

from desktop_app.ui.planning import proposal
from desktop_app.ui.planning.proposal import open_proposal
from tests.planning.making import block_rate, book, two_hours
from tests.ui.planning.bench import APRIL


def text_of(bench, dialog):
    bench.wait(lambda: dialog.pdf)
    return "".join(page.extract_text() for page in pypdf.PdfReader(BytesIO(dialog.pdf)).pages)


def test_sections_and_savings_are_chosen_and_typing_prices_nothing(bench, qtbot, monkeypatch):
    bench.open(two_hours(), block_rate())
    dialog = open_proposal(bench.window, bench.document)
    bench.click(dialog.sections["savings"])
    bench.click(dialog.measures["cap"])
    text = text_of(bench, dialog)
    assert "ap the site at" in text
    assert "Ways to save" not in text
    monkeypatch.delattr(proposal, "with_sections")
    for field, typed in (
        (dialog.customer, "Town"),
        (dialog.site_name, "Elm"),
        (dialog.notes, "Dig"),
    ):
        qtbot.keyClicks(field, typed)
    assert all(said in text_of(bench, dialog) for said in ("For Town", "Elm", "Dig"))
    dialog.reject()


def test_the_letterhead_is_offered_on_the_next_proposal(bench, qtbot, tmp_path):
    bench.open(APRIL, book("versant-business-eco"))
    dialog = open_proposal(bench.window, bench.document)
    qtbot.keyClicks(dialog.preparer, "Voltline")
    qtbot.keyClicks(dialog.contact, "555-0142")
    Image.new("RGBA", (40, 20)).save(tmp_path / "logo.png")
    dialog.use_logo(tmp_path / "logo.png")
    bench.click(dialog.choose_color)
    picker = dialog.findChild(QColorDialog)
    picker.setCurrentColor(QColor("#0f766e"))
    picker.accept()
    dialog.reject()

    bench.open(APRIL, book("versant-business-eco"))
    dialog = open_proposal(bench.window, bench.document)
    assert all(said in text_of(bench, dialog) for said in ("Voltline", "555-0142"))
    assert (bench.document.plan.color, bench.document.plan.logo[:4]) == ("#0f766e", b"\x89PNG")
    dialog.notes.insertPlainText("\ue9f7")  # For private use, so no font is asked for it.
    bench.wait(dialog.font_warning.isVisible)
    assert "U+E9F7" in dialog.font_warning.message.text()
    dialog.reject()
