"""Run, test, lint or package ChargeBill with nothing installed but Python 3.11 or later.

python build_scripts/dev.py run [chargebill arguments]
python build_scripts/dev.py test [pytest arguments]
python build_scripts/dev.py lint
python build_scripts/dev.py bench [benchmark names]
python build_scripts/dev.py screenshots   remake the pictures and sample PDFs in docs/
python build_scripts/dev.py package
python build_scripts/dev.py wine      check the Windows build, on Linux
python build_scripts/dev.py setup     install every tool, and run nothing
"""

from __future__ import annotations  # So that an old Python gets as far as the message about it.

import hashlib
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PINS = ROOT / "build_scripts" / "pins.txt"
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if sys.platform == "win32" else "bin")
PYTHON = SCRIPTS / ("python.exe" if sys.platform == "win32" else "python")
OLDEST_PYTHON = (3, 11)
EXTRAS: dict[str, list[str]] = {
    "run": [],
    "test": ["test"],
    "lint": ["lint"],
    "bench": ["test"],
    "package": ["package"],
    "screenshots": [],
    "wine": [],
    "setup": ["lint", "package", "test"],
}
DEBIAN_PACKAGES = ROOT / "build_scripts" / "debian-packages.txt"


def prepare_environment(extras: list[str]) -> None:
    """Create .venv and install the pinned versions, unless that is already done."""
    recipe = PINS.read_bytes() + (ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)
    fingerprint = hashlib.sha256(recipe).hexdigest()
    stamps = [ENVIRONMENT / f"installed-{name}" for name in ("run", *extras)]
    if PYTHON.exists() and all(s.exists() and s.read_text("utf-8") == fingerprint for s in stamps):
        return
    print("Installing ChargeBill's libraries into .venv (first time only)...", file=sys.stderr)
    target = f".[{','.join(extras)}]" if extras else "."
    try:
        if not (PYTHON.exists() and any(SCRIPTS.glob("pip*"))):
            subprocess.run([sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)], check=True)
        install = [str(PYTHON), "-m", "pip", "install", "-q", "--disable-pip-version-check"]
        subprocess.run(
            [*install, "-c", str(PINS), "-e", target], cwd=ROOT, check=True, stdout=sys.stderr
        )
    except subprocess.CalledProcessError:
        sys.exit(
            "Set-up failed; the reason is above. It needs a network connection the first time, "
            "and on Debian or Ubuntu the python3-venv package. docs/building.md lists the systems "
            "and Python versions that the pinned libraries support."
        )
    for stamp in stamps:
        stamp.write_text(fingerprint, encoding="utf-8")


def require_qt() -> None:
    """Without Qt's system libraries, pytest-qt would stop with only an internal error."""
    probe = "from PySide6 import QtPdfWidgets, QtPrintSupport, QtTest"
    done = subprocess.run([str(PYTHON), "-c", probe], capture_output=True, errors="replace")
    if done.returncode:
        reason = done.stderr.strip().rpartition("\n")[2]
        packages = " ".join(DEBIAN_PACKAGES.read_text(encoding="utf-8").split())
        sys.exit(
            f"Qt could not be loaded ({reason}).\n"
            f"On Debian or Ubuntu, install its system libraries:\n  sudo apt install {packages}"
        )


def commands_for(task: str, arguments: list[str]) -> list[list[str]]:
    python = str(PYTHON)
    return {
        "run": [[python, "-m", "desktop_app", *arguments]],
        "test": [[python, "-m", "pytest", *(arguments or ["-n", "auto", "-q"])]],
        "lint": [
            [python, "-m", "ruff", "check", "."],
            [python, "-m", "ruff", "format", "--check", "."],
            [python, "-m", "mypy"],
            [str(SCRIPTS / "lint-imports")],
        ],
        "bench": [[python, "-m", "tests.benchmarks", *arguments]],
        "package": [[python, "-m", "build_scripts.package", *arguments]],
        "wine": [[python, "-m", "build_scripts.wine", *arguments]],
        "screenshots": [[python, "-m", "build_scripts.screenshots"]],
        "setup": [],
    }[task]


def main() -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("ChargeBill needs Python 3.11 or later.")
    if len(sys.argv) < 2 or sys.argv[1] not in EXTRAS:
        print(__doc__, file=sys.stderr)
        return 2
    task = sys.argv[1]
    prepare_environment(EXTRAS[task])
    if sys.platform == "linux" and task in ("test", "package"):
        require_qt()
    for command in commands_for(task, sys.argv[2:]):
        # File names given to `run` are relative to where the user stands.
        if status := subprocess.run(command, cwd=None if task == "run" else ROOT).returncode:
            return status
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
