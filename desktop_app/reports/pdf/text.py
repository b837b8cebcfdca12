"""Paragraphs. Whatever text they are given stays text."""

from collections.abc import Iterable, Iterator
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Flowable, Paragraph

from desktop_app.reports.colors import LIGHT
from desktop_app.reports.fonts import BOLD, REGULAR, needs_outlines, printable, runs
from desktop_app.reports.pdf.lettering import draw_line, fitting, line_width

INK = HexColor(LIGHT.ink)
MUTED = HexColor(LIGHT.muted)
RULE = HexColor(LIGHT.edge)
TINT = HexColor(LIGHT.sunken)
BAD = HexColor(LIGHT.error)


def text_style(points: float, *, bold: bool = False, **more: Any) -> ParagraphStyle:
    settings: dict[str, Any] = {
        "fontName": BOLD if bold else REGULAR,
        "bulletFontName": REGULAR,
        "fontSize": points,
        "bulletFontSize": points,
        "leading": points * 1.3,
        "textColor": INK,
    }
    return ParagraphStyle("", **settings | more)


TITLE = text_style(21, bold=True, leading=25, spaceAfter=2)
SUBTITLE = text_style(10.5, textColor=MUTED, spaceAfter=8)
HEADING = text_style(12, bold=True, spaceBefore=12, spaceAfter=4, keepWithNext=1)
BODY = text_style(10, spaceAfter=5)
SMALL = text_style(8.5, textColor=MUTED, spaceBefore=3, spaceAfter=2)
BULLET = text_style(9.5, leftIndent=11, spaceAfter=3)
CELL = text_style(9, leading=10.5)
CELL_BOLD = text_style(9, bold=True, leading=10.5)
CELL_RIGHT = text_style(9, leading=10.5, alignment=TA_RIGHT)
CELL_BOLD_RIGHT = text_style(9, bold=True, leading=10.5, alignment=TA_RIGHT)


def paragraph(text: str, style: ParagraphStyle = BODY, *, lead: str = "") -> Flowable:
    """`lead` comes first, in bold."""
    if needs_outlines(lead + text):
        return _Outlined(f"{lead} {text}".strip(), style)
    body = _markup(text, style.fontName)
    return Paragraph(f"<b>{_markup(lead, BOLD)}</b> {body}" if lead else body, style)


def heading(text: str) -> Flowable:
    return paragraph(text, HEADING)


def bullets(items: Iterable[str]) -> list[Flowable]:
    return [
        _Outlined(f"• {item}", BULLET)
        if needs_outlines(item)
        else Paragraph(_markup(item, REGULAR), BULLET, bulletText="•")
        for item in items
    ]


def _markup(text: str, font: str) -> str:
    pieces = (
        escape(piece) if name == font else f'<font name="{name}">{escape(piece)}</font>'
        for name, piece in runs(printable(text), font)
    )
    return "".join(pieces).replace("\n", "<br/>")


class _Outlined(Flowable):
    """A paragraph in a script that ReportLab cannot set."""

    def __init__(self, text: str, style: ParagraphStyle) -> None:
        super().__init__()
        self._text, self.style = text, style
        self._lines: list[str] = []

    def wrap(self, width: float, _height: float) -> tuple[float, float]:
        self._lines = [*self._broken(width)]
        self.width, self.height = width, len(self._lines) * self.style.leading
        return self.width, self.height

    def split(self, width: float, height: float) -> list[Flowable]:
        lines, count = [*self._broken(width)], int(height / self.style.leading)
        parts = (lines[:count], lines[count:]) if count else ()
        return [_Outlined("\n".join(part), self.style) for part in parts if part]

    def draw(self) -> None:
        style = self.style
        self.canv.setFillColor(style.textColor)
        for number, line in enumerate(self._lines):
            spare = self.width - line_width(line, style.fontName, style.fontSize)
            x = spare if style.alignment == TA_RIGHT else 0
            y = self.height - style.fontSize - number * style.leading
            draw_line(self.canv, x, y, line, style.fontName, style.fontSize)

    def _broken(self, width: float) -> Iterator[str]:
        """At a space where there is one. Chinese and Japanese may break anywhere."""
        for rest in self._text.split("\n"):
            while (end := fitting(rest, self.style.fontName, self.style.fontSize, width)) < len(
                rest
            ):
                space = rest.rfind(" ", 0, end + 1)
                end = space if space > end // 2 else end
                yield rest[:end]
                rest = rest[end:].lstrip()
            yield rest
