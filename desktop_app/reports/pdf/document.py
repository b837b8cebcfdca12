"""The page frame: US Letter, a running title, the estimate mark and page numbers."""

from collections.abc import Sequence
from io import BytesIO
from typing import Any

from reportlab import rl_config
from reportlab.lib.pagesizes import LETTER
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, PageTemplate

from desktop_app.core.progress import Progress, no_progress
from desktop_app.reports.charts.render import DRAWING_LOCK
from desktop_app.reports.fonts import BOLD, MISSING_MARK, REGULAR, printable
from desktop_app.reports.pdf.text import ACCENT, MUTED, RULE
from desktop_app.reports.wording import DISCLAIMER

_PAGE_WIDTH, _PAGE_HEIGHT = LETTER
_SIDE, _TOP, _BOTTOM = 54, 66, 58
WIDTH = _PAGE_WIDTH - 2 * _SIDE
HEIGHT = _PAGE_HEIGHT - _TOP - _BOTTOM
"""The room for content on a page, in points."""
_FRAME_POINTS = 7.5
_FOOTER_Y = 36

# Writing pictures as ASCII takes seconds in pure Python, and makes the file larger.
rl_config.useA85 = 0


class Bookmark(Flowable):
    """Lists its page in the viewer's outline."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self._title = title

    def draw(self) -> None:
        key = f"page{self.canv.getPageNumber()}"
        self.canv.bookmarkPage(key)
        self.canv.addOutlineEntry(self._title, key)


class _NumberedCanvas(Canvas):
    """Each page refers to a form for its number, which is written once the count is known."""

    def showPage(self) -> None:  # noqa: N802
        self.doForm(f"number{self.getPageNumber()}")
        super().showPage()

    def save(self) -> None:
        count = self.getPageNumber() - 1
        for page in range(1, count + 1):
            self.beginForm(f"number{page}")
            self.setFont(REGULAR, _FRAME_POINTS)
            self.setFillColor(MUTED)
            self.drawRightString(_SIDE + WIDTH, _FOOTER_Y, f"Page {page} of {count}")
            self.endForm()
        super().save()


def build_pdf(story: Sequence[Flowable], title: str, progress: Progress = no_progress) -> bytes:
    """Lay the story out. The title heads every page and names the document."""
    output = BytesIO()
    frame = Frame(_SIDE, _BOTTOM, WIDTH, HEIGHT, 0, 0, 0, 0)
    page = PageTemplate(frames=[frame], onPage=lambda canvas, _: _draw_frame(canvas, title))
    document = BaseDocTemplate(
        output,
        pagesize=LETTER,
        pageTemplates=[page],
        title=title,
        subject=DISCLAIMER,
        author="",
        creator="ChargeBill",
        lang="en-US",
        initialFontName=REGULAR,
    )

    def report(event: str, placed: Any) -> None:
        if event == "PROGRESS":
            progress(min(max(placed / len(story), 0), 1))

    document.setProgressCallBack(report)
    with DRAWING_LOCK:
        document.build(list(story), canvasmaker=_NumberedCanvas)
    return output.getvalue()


def _draw_frame(canvas: Canvas, title: str) -> None:
    right, header_y = _SIDE + WIDTH, _PAGE_HEIGHT - 44
    shown = " ".join(printable(title).split())
    footer = f"{DISCLAIMER} Made with ChargeBill."
    if MISSING_MARK in shown:
        footer += f" {MISSING_MARK} is a character this font lacks."
    canvas.saveState()
    canvas.setFont(REGULAR, _FRAME_POINTS)
    canvas.setFillColor(MUTED)
    canvas.drawString(_SIDE, header_y, _shortened(shown, WIDTH - 70))
    canvas.drawString(_SIDE, _FOOTER_Y, footer)
    canvas.setFont(BOLD, _FRAME_POINTS + 1)
    canvas.setFillColor(ACCENT)
    canvas.drawRightString(right, header_y, "ESTIMATE")
    canvas.setStrokeColor(RULE)
    canvas.setLineWidth(0.5)
    for y in (header_y - 7, _FOOTER_Y + 12):
        canvas.line(_SIDE, y, right, y)
    canvas.restoreState()


def _shortened(text: str, room: float) -> str:
    used = 0.0
    for count, character in enumerate(text):
        used += stringWidth(character, REGULAR, _FRAME_POINTS)
        if used > room:
            return f"{text[:count].rstrip()}…"
    return text
