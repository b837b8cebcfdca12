"""Names and places that the build scripts share."""

import platform
from pathlib import Path

from PIL import Image

from desktop_app import __version__

SCRIPTS = Path(__file__).resolve().parent
ROOT = SCRIPTS.parent
ICON = ROOT / "resources" / "icon.png"

NAME = "ChargeBill"
CONSOLE_NAME = "chargebill-cli"  # Windows and macOS ignore case, so "chargebill" would clash.
VERSION = __version__
DOCUMENT_KIND = "ChargeBill estimate"
LICENSES_FILE = "Licenses.txt"


def release_name(system: str, processor: str = "") -> str:
    """Such as ChargeBill-1.0.0-macos-arm64."""
    processor = (processor or platform.machine()).lower()
    return f"{NAME}-{VERSION}-{system}-{'x64' if processor in ('amd64', 'x86_64') else processor}"


def write_icon(path: Path) -> Path:
    """The app's icon in every size of the format that the suffix names, .ico or .icns."""
    with Image.open(ICON) as icon:
        icon.convert("RGBA").save(path)
    return path
