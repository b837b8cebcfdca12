"""Where unsaved work is kept in case of a crash. Imported before the window shows."""

import secrets
from pathlib import Path

from desktop_app.paths import user_folder
from desktop_app.storage import ESTIMATE_SUFFIX


def new_recovery_file() -> Path:
    return user_folder() / "recovery" / f"{secrets.token_hex(8)}{ESTIMATE_SUFFIX}"


def recovery_files() -> list[Path]:
    """Those of every window, running or not."""
    return sorted((user_folder() / "recovery").glob(f"*{ESTIMATE_SUFFIX}"))
