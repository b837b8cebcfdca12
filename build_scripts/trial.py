"""Run a built or installed program as a user would, far from the checkout."""

import json
import os
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from build_scripts.product import NAME, ROOT, VERSION

_TIME_LIMIT_S = 300  # A windowed program that fails can wait forever behind a message box.
_TARIFF, _UTILITY = "ui-gst-evse", "ui"
_LOG = "charging log.csv"
_BATCH_FILES = 30  # Enough for `batch` to start more processes, each of them this program.


@contextmanager
def awkward_folder() -> Iterator[Path]:
    with TemporaryDirectory(prefix="Café señor ", ignore_cleanup_errors=True) as folder:
        yield Path(folder)


def check_window(program: Path) -> None:
    with awkward_folder() as folder:
        print(_run(program, folder, "--self-test"), end="", flush=True)


def check_command_line(program: Path) -> None:
    """Reach each library and data file that the window's self-test may not."""
    with awkward_folder() as folder:

        def run(*arguments: str) -> str:
            return _run(program, folder, *arguments)

        expect(run("--version").strip() == f"{NAME} {VERSION}", "it states its version")
        rates = [rate["id"] for rate in json.loads(run("tariffs", "--json"))]
        expected = [f for f in ROOT.glob("tariffs/**/*.yaml") if not f.name.startswith("_")]
        expect(len(rates) == len(expected), f"it lists all {len(expected)} rates")

        site = ("--ports", "4", "--port-kw", "150", "--sessions-per-day", "20")
        run("simulate", *site, "--out", "año.csv")
        outputs = ("--json", "--xlsx", "bills.xlsx", "--pdf", "bills.pdf")
        bills = json.loads(run("bill", "año.csv", "--tariff", _TARIFF, *outputs))
        expect(len(bills["bills"]) == 12, "it bills a simulated year")
        expect(zipfile.is_zipfile(folder / "bills.xlsx"), "it writes a workbook")
        expect((folder / "bills.pdf").read_bytes().startswith(b"%PDF"), "it writes a PDF")
        compared = json.loads(run("compare", "año.csv", "--utility", _UTILITY, "--json"))
        expect(_TARIFF in [rate["tariff"] for rate in compared["rates"]], "it compares rates")

        _write_charging_log(folder / _LOG, sessions=30, kwh=40)
        read = json.loads(run("inspect", _LOG, "--json"))
        expect(round(float(read["kwh"])) == 30 * 40, "it reads a charging log in Windows-1252")
        sites = json.loads(run("batch", *[_LOG] * _BATCH_FILES, "--tariff", _TARIFF, "--json"))
        billed = [site for site in sites if site["total"]]
        expect(len(billed) == _BATCH_FILES, "it bills a batch")


def expect(holds: bool, claim: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {claim}")
    print(f"ok: {claim}", flush=True)


def _write_charging_log(path: Path, sessions: int, kwh: int) -> None:
    starts = [datetime(2026, 6, 1, 9, 7) + timedelta(days=day) for day in range(sessions)]
    rows = [f"Café,{start},{start + timedelta(minutes=50)},{kwh}" for start in starts]
    path.write_text("\n".join(["Station Name,Start Date,End Date,Energy (kWh)", *rows]), "cp1252")


def _run(program: Path, folder: Path, *arguments: str) -> str:
    environment = {k: v for k, v in os.environ.items() if not k.startswith("PYTHON")}
    environment["CHARGEBILL_HOME"] = str(folder / "données")
    if sys.platform == "linux" and not environment.get("DISPLAY"):
        environment["QT_QPA_PLATFORM"] = "offscreen"
    # Files, not pipes: a system program that it starts could inherit a pipe and never close it.
    stdout, stderr = folder / "stdout.txt", folder / "stderr.txt"
    with stdout.open("wb") as out, stderr.open("wb") as err:
        try:
            status: int | str = subprocess.call(
                [program, *arguments],
                cwd=folder,
                env=environment,
                stdout=out,
                stderr=err,
                timeout=_TIME_LIMIT_S,
            )
        except subprocess.TimeoutExpired:
            status = f"no result after {_TIME_LIMIT_S} s"
    printed, errors = (file.read_text("utf-8", "backslashreplace") for file in (stdout, stderr))
    if status:
        command = " ".join([program.name, *arguments])
        sys.exit(f"{printed}{errors}FAILED: `{command}` exited with {status}")
    return printed
