"""Check that a wheel and `pip install git+file://...` each give a working `chargebill`.

The Git install is of the last commit. Both borrow this environment's libraries, to stay quick.
"""

import subprocess
import sys
import sysconfig
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

from build_scripts import trial
from build_scripts.product import ROOT

_PIP = (sys.executable, "-m", "pip", "-q", "--disable-pip-version-check")


def main() -> None:
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        subprocess.run([*_PIP, "wheel", "--no-deps", "-w", folder, ROOT], check=True)
        print("From the wheel:", flush=True)
        program = install(str(next(folder.glob("*.whl"))), folder / "wheel")
        trial.check_window(program)
        print("From Git:", flush=True)
        program = install(f"git+{ROOT.as_uri()}", folder / "git")
        trial.check_command_line(program)


def install(source: str, environment: Path) -> Path:
    """Install into a new environment, and return its `chargebill`."""
    venv.create(environment, symlinks=sys.platform != "win32")
    paths = sysconfig.get_paths("venv", {"base": str(environment), "platbase": str(environment)})
    subprocess.run([*_PIP, "--python", environment, "install", "--no-deps", source], check=True)
    # A folder named this way has its own .pth files ignored, so the checkout stays out of reach.
    libraries = Path(paths["purelib"])
    (libraries / "borrowed.pth").write_text(sysconfig.get_path("purelib"), encoding="utf-8")
    inside = libraries / "desktop_app" / "bundled"
    has_data = (inside / "tariffs").is_dir() and (inside / "resources" / "notices.txt").is_file()
    trial.expect(has_data, "the tariffs and resources are inside the package")
    return Path(paths["scripts"]) / "chargebill"


if __name__ == "__main__":
    main()
