"""Where the built-in data and the user's own data live."""

import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parent
# A wheel or a frozen build carries the data inside the package; a checkout has it alongside.
_BUNDLED = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent

BUILT_IN_TARIFFS = _BUNDLED / "tariffs"
RESOURCES = _BUNDLED / "resources"


def user_folder() -> Path:
    """Holds the user's rates, settings, recovery files and log. CHARGEBILL_HOME moves it."""
    chosen = os.environ.get("CHARGEBILL_HOME")
    return Path(chosen) if chosen else platformdirs.user_data_path("ChargeBill", appauthor=False)


def user_tariffs_folder() -> Path:
    return user_folder() / "tariffs"
