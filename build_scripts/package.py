"""Freeze ChargeBill for this system, try it, and wrap it for release."""

import argparse
import shutil
import sys
from pathlib import Path

from build_scripts import linux, macos, trial, windows
from build_scripts.product import CONSOLE_NAME, LICENSES_FILE, NAME, ROOT, SCRIPTS

MOST_MEGABYTES = 200
_WRAPPERS = {"win32": windows.write_zip, "darwin": macos.write_disk_image, "linux": linux.write_tar}


def main() -> None:
    parser = argparse.ArgumentParser(prog="dev.py package", description=__doc__)
    parser.add_argument("--dist", type=Path, default=ROOT / "dist", help="the output folder")
    parser.add_argument("--no-installer", action="store_true", help="on Windows, only the zip")
    options = parser.parse_args()
    dist = options.dist.resolve()
    wants_installer = sys.platform == "win32" and not options.no_installer
    if wants_installer:
        windows.find_makensis()  # Better to learn that it is missing before a long build.

    built = freeze(dist)
    try_elsewhere(built)
    size = megabytes(built)
    print(f"{built.name} is {size:.0f} MB unpacked; the aim is at most {MOST_MEGABYTES} MB.")
    releases = [_WRAPPERS[sys.platform](built, dist)]
    if wants_installer:
        releases.append(windows.write_installer(built, dist))
    for release in releases:
        print(f"Wrote {release} ({megabytes(release):.0f} MB)")


def freeze(dist: Path) -> Path:
    """Run PyInstaller; return the program's folder or app bundle."""
    import PyInstaller.__main__

    print("Freezing ChargeBill...", flush=True)
    places = [f"--distpath={dist}", f"--workpath={ROOT / 'build' / sys.platform}"]
    # Without --clean, PyInstaller's cache misses changes to the hooks and new rates.
    options = ["--noconfirm", "--clean", "--log-level=WARN", *places]
    PyInstaller.__main__.run([*options, str(SCRIPTS / "chargebill.spec")])
    if sys.platform == "darwin":
        return dist / f"{NAME}.app"
    folder = dist / NAME
    (folder / "_internal" / LICENSES_FILE).replace(folder / LICENSES_FILE)
    if sys.platform == "win32":
        windows.sign(folder)
    else:
        linux.shrink(folder)
    return folder


def try_elsewhere(built: Path) -> None:
    with trial.awkward_folder() as folder:
        copy = Path(shutil.copytree(built, folder / built.name, symlinks=True))
        programs = copy / "Contents" / "MacOS" if sys.platform == "darwin" else copy
        suffix = ".exe" if sys.platform == "win32" else ""
        trial.check_window(programs / f"{NAME}{suffix}")
        trial.check_command_line(programs / f"{CONSOLE_NAME}{suffix}")


def megabytes(path: Path) -> float:
    files = [file for file in [path, *path.rglob("*")] if not file.is_dir()]
    return sum(file.lstat().st_size for file in files) / 1e6


if __name__ == "__main__":
    main()
