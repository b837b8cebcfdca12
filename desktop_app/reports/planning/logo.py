"""The preparer's logo."""

import warnings
from io import BytesIO

from PIL import Image, ImageOps

from desktop_app.core.errors import InputError

_LARGEST = (900, 450)
"""Pixels: 300 an inch at the size it is printed, and well within what a plan may hold."""


def logo_picture(content: bytes, name: str = "The logo") -> Image.Image:
    """Upright, on white, and no larger than it is printed."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", Image.DecompressionBombWarning)
            opened = Image.open(BytesIO(content), formats=("PNG", "JPEG"))
        picture = (ImageOps.exif_transpose(opened) or opened).convert("RGBA")
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise InputError(f"{name} has too many pixels. Choose a smaller picture.") from None
    except (OSError, ValueError, SyntaxError):
        raise InputError(f"{name} is not a PNG or JPEG picture. Choose another logo.") from None
    picture.thumbnail(_LARGEST)
    return Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB")


def logo_png(content: bytes, name: str = "The logo") -> bytes:
    """A chosen file as it is kept in the plan."""
    output = BytesIO()
    logo_picture(content, name).save(output, "PNG")
    return output.getvalue()
