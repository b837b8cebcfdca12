"""`chargebill batch`: one summary row for each site's file."""

import argparse
import os
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from datetime import date
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

from desktop_app.cli import arguments as flags
from desktop_app.core import words
from desktop_app.core.billing import calculate
from desktop_app.core.errors import InputError
from desktop_app.core.pricing.bill import Result
from desktop_app.core.review.summary import Summary, summarize
from desktop_app.core.tariff.model import Tariff
from desktop_app.importers import ReadOptions
from desktop_app.importers.mapping import Mapping
from desktop_app.planning.read_day import with_leftover_warning
from desktop_app.process import tune
from desktop_app.reports.json_report import notices_json
from desktop_app.reports.text import text_table

_HEADERS = ("File", "Bills", "kWh", "Peak kW", "Load factor", "Monthly", "Total", "Warnings")
_FILES_A_PROCESS, _MOST_PROCESSES = 12, 8


def add_parser(commands: flags.Commands) -> None:
    parser = commands.add_parser("batch", help="summarize many sites on one rate")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="one for each site")
    flags.add_tariff_flags(parser, required=True)
    flags.add_billing_flags(parser)
    parser.add_argument("--json", action="store_true", help="print JSON")
    flags.add_file_flags(parser)
    parser.set_defaults(run=run)


class _Site(NamedTuple):
    json_row: dict[str, object]
    text_row: list[str]
    effective: tuple[date, ...] = ()


def run(arguments: argparse.Namespace) -> int:
    """A file that cannot be billed gets a row with its error, and makes the exit status 1."""
    tariff, options = flags.given_tariff(arguments), flags.read_options(arguments)
    # A bad option is one error, not one for each file.
    tariff.option_values(flags.given_options(arguments, tariff))
    files = arguments.files
    given = argparse.Namespace(**vars(arguments) | {"files": ()})  # It goes with every file.
    bill = partial(_bill, tariff, options, flags.given_mapping(arguments), given)
    sites = []
    for number, (file, site) in enumerate(zip(files, _on_every_core(bill, files), strict=True), 1):
        print(f"[{number}/{len(files)}] {file}", file=sys.stderr)
        if error := site.json_row["error"]:
            print(f"chargebill: {error}", file=sys.stderr)
        sites.append(site)
    effective = {day for site in sites for day in site.effective}
    if arguments.json:
        flags.print_json([site.json_row for site in sites])
    else:
        dates = words.listed([words.day(day) for day in sorted(effective)])
        prices = f" Prices of {dates}." if dates else ""
        print(f"{tariff.name}, {tariff.utility_name}.{prices}\n")
        print(text_table(_HEADERS, [site.text_row for site in sites]))
        print("\n`chargebill bill FILE` or --json gives each site's warnings in full.")
    return 1 if any(site.json_row["error"] for site in sites) else 0


def _on_every_core(bill: Callable[[Path], _Site], files: list[Path]) -> Iterator[_Site]:
    """In the files' order. A few files are done sooner than another process could start."""
    helpers = min(os.cpu_count() or 1, len(files) // _FILES_A_PROCESS, _MOST_PROCESSES) - 1
    if helpers < 1:
        yield from map(bill, files)
        return
    # Spawned on every system, so that what is tested here is what Windows and macOS do.
    pool = ProcessPoolExecutor(helpers, get_context("spawn"), tune)
    try:
        # The helpers work back from the last file, and this process meets them from the first.
        jobs = [pool.submit(bill, file) for file in reversed(files)]
        for file, job in zip(files, reversed(jobs), strict=True):
            yield bill(file) if job.cancel() else job.result()
    finally:
        pool.shutdown(cancel_futures=True)


def _bill(
    tariff: Tariff,
    options: ReadOptions,
    mapping: Mapping | None,
    arguments: argparse.Namespace,
    file: Path,
) -> _Site:
    try:
        usage = flags.read_usage_files([file], options, mapping).usage
        result = with_leftover_warning(calculate(flags.given_estimate(usage, tariff, arguments)))
    except InputError as error:
        row: dict[str, object] = {"file": str(file), "total": None, "error": str(error)}
        return _Site(row, [file.name, *[""] * 5, "not billed", ""])
    effective = tuple(version.effective for version in result.versions if version.is_dated)
    summary = summarize(result.bills)
    return _Site(_json_row(file, result, summary), _text_row(file, result, summary), effective)


def _json_row(file: Path, result: Result, summary: Summary) -> dict[str, object]:
    return {
        "file": str(file),
        "total": str(summary.total),
        "error": None,
        "monthly": None if summary.monthly is None else str(summary.monthly),
        "delivery_only": result.delivery_only,
        "bill_count": len(result.bills),
        "kwh": float(summary.kwh),
        "peak_kw": None if summary.peak_kw is None else float(summary.peak_kw),
        "load_factor": None if summary.load_factor is None else float(summary.load_factor),
        "notices": notices_json(result.notices),
    }


def _text_row(file: Path, result: Result, summary: Summary) -> list[str]:
    codes = dict.fromkeys(n.code for n in result.notices if n.severity == "warning")
    return [
        file.name,
        str(len(result.bills)),
        words.number(summary.kwh, 0),
        "" if summary.peak_kw is None else words.number(summary.peak_kw, 1),
        "" if summary.load_factor is None else words.percent(summary.load_factor),
        "" if summary.monthly is None else words.money(summary.monthly),
        words.money(summary.total) + (" (delivery only)" if result.delivery_only else ""),
        ", ".join(code.replace("_", " ") for code in codes),
    ]
