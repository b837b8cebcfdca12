"""Charts on a page."""

from PIL import Image
from reportlab.lib.units import inch
from reportlab.lib.utils import ImageReader
from reportlab.platypus import Flowable

from desktop_app.reports.charts.render import render
from desktop_app.reports.charts.style import PAPER, Draw
from desktop_app.reports.pdf.document import WIDTH

_PRINT_DPI = 300


class Chart(Flowable):
    """The same drawing function as on screen, in the paper theme. Sizes are in points."""

    def __init__(self, draw: Draw, height: float = 190, width: float = WIDTH) -> None:
        super().__init__()
        self.spaceAfter = 6
        self._draw_chart, self.width, self.height = draw, width, height

    def draw(self) -> None:
        picture = render(self._draw_chart, PAPER, self.width / inch, self.height / inch, _PRINT_DPI)
        image = Image.frombytes("RGBA", (picture.width, picture.height), picture.rgba)
        self.canv.drawImage(ImageReader(image.convert("RGB")), 0, 0, self.width, self.height)
