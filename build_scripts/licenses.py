"""The full license texts of everything in a build, gathered from what is installed."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from build_scripts.product import ROOT

Section = tuple[str, str]
"""A heading and its text."""

_LICENSE_FILE = re.compile(r"(^|/)(licenses/.*|(licen[cs]e|copying|notice)[^/]*)$", re.IGNORECASE)
# Qt's wheels carry no license text: these are Qt's own, then those of the code inside it.
_QT_PACKAGES = re.compile(r"pyside6|shiboken6", re.IGNORECASE)
_QT_LICENSES = ("LGPL-3.0", "GPL-3.0", "Apache-2.0", "BSD-3-Clause", "FTL", "ICU", "IJG", "Libpng")
# The Python library and its own dependencies can come from the system too.
_SYSTEM_FOLDERS = ("/lib/", "/usr/lib/")


def write(path: Path, bundled: Iterable[Path]) -> None:
    """`bundled` are the source files of the build's modules and libraries."""
    files = set(bundled)
    sections = [*_qt(), _python(), *_packages(files), *_system_libraries(files)]
    rule = "=" * 79
    parts = [_read(ROOT / "resources" / "notices.txt")]
    parts += [f"{rule}\n{heading}\n{rule}\n\n{text.strip()}\n" for heading, text in sections]
    path.write_text("\n\n".join(parts), encoding="utf-8")


def _qt() -> Iterator[Section]:
    texts = metadata.distribution("spdx")
    heading = f"Qt and PySide6 {metadata.version('PySide6-Essentials')}, and code within Qt"
    for name in _QT_LICENSES:
        yield f"{heading}: {name}", _read(Path(str(texts.locate_file(f"spdx/data/{name}.txt"))))


def _python() -> Section:
    for folder in (sys.base_prefix, sysconfig.get_path("stdlib")):
        if (file := Path(folder) / "LICENSE.txt").is_file():
            return f"Python {sys.version.split()[0]}", _read(file)
    sys.exit("This Python has no LICENSE.txt to ship. Build with one from python.org.")


def _packages(bundled: set[Path]) -> Iterator[Section]:
    installed = {package.name.lower(): package for package in metadata.distributions()}
    for name, package in sorted(installed.items()):
        files = {str(file): Path(str(file.locate())) for file in package.files or ()}
        # PyInstaller's launcher is in the programs themselves, and tzdata is only data.
        is_used = name in ("pyinstaller", "tzdata") or not bundled.isdisjoint(files.values())
        if not is_used or name == "chargebill" or _QT_PACKAGES.match(name):
            continue
        texts = [
            _read(file)
            for place, file in sorted(files.items())
            if _LICENSE_FILE.search(place) and file.suffix not in (".py", ".pyc")
        ]
        if not texts:
            sys.exit(f"{package.name} is in the build, but its license text was not found.")
        yield f"{package.name} {package.version}", "\n\n".join(dict.fromkeys(texts))


def _system_libraries(bundled: set[Path]) -> Iterator[Section]:
    """On Debian and Ubuntu, the notices of the libraries that were copied from the system."""
    libraries = [
        f"*/{file.name}"
        for file in bundled
        if file.as_posix().startswith(_SYSTEM_FOLDERS) and file.match("lib*.so*")
    ]
    if not libraries:
        return
    if not shutil.which("dpkg-query"):
        print("No dpkg-query: add the notices of", *sorted(libraries), file=sys.stderr)
        return
    owners = subprocess.check_output(["dpkg-query", "--search", *libraries], encoding="utf-8")
    for package in sorted({line.split(":")[0] for line in owners.splitlines()}):
        yield package, _read(Path("/usr/share/doc") / package / "copyright")


def _read(file: Path) -> str:
    return file.read_text(encoding="utf-8", errors="replace")
