# The PyInstaller recipe for every system. `python build_scripts/dev.py package` runs it.

import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files

from build_scripts import contents, licenses, macos, windows
from build_scripts.product import CONSOLE_NAME, LICENSES_FILE, NAME, ROOT, SCRIPTS, write_icon

work = Path(workpath)

analysis = Analysis(
    [str(SCRIPTS / "entry.py")],
    pathex=[str(ROOT)],
    datas=contents.DATA + collect_data_files("holidays") + collect_data_files("tzdata"),
    hiddenimports=contents.hidden_imports(),
    hookspath=[str(SCRIPTS / "hooks")],
    hooksconfig={"matplotlib": {"backends": ["Agg"]}},
    excludes=contents.unused_modules(),
)
binaries, datas = contents.trimmed(analysis.binaries), contents.trimmed(analysis.datas)
# This hook would give matplotlib a new cache at each start. entry.py gives it a lasting one.
scripts = [script for script in analysis.scripts if script[0] != "pyi_rth_mplconfig"]

licenses.write(work / LICENSES_FILE, [Path(entry[1]) for entry in [*analysis.pure, *binaries]])
datas.append((LICENSES_FILE, str(work / LICENSES_FILE), "DATA"))

modules = PYZ(analysis.pure)


def program(name, console):
    on_windows = sys.platform == "win32"
    return EXE(
        modules,
        scripts,
        name=name,
        console=console,
        exclude_binaries=True,
        upx=False,
        icon=str(write_icon(work / "icon.ico")) if on_windows else None,
        version=windows.version_resource(name) if on_windows else None,
        codesign_identity=macos.signing_identity(),
    )


folder = COLLECT(
    program(NAME, console=False),
    program(CONSOLE_NAME, console=True),
    binaries,
    datas,
    name=NAME,
    upx=False,
)

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name=f"{NAME}.app",
        icon=str(write_icon(work / "icon.icns")),
        bundle_identifier=macos.BUNDLE_ID,
        info_plist=macos.INFO_PLIST,
    )
