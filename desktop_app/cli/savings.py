"""`chargebill savings`: the ways to lower a file's bills, best first."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, get_args

from pydantic import ValidationError

from desktop_app.catalog.library import load_catalog
from desktop_app.cli import arguments as flags
from desktop_app.cli.outputs import add_force_flag, write_output
from desktop_app.core.errors import InputError
from desktop_app.core.notices import Notice
from desktop_app.core.usage.load import Load
from desktop_app.planning.plan import Plan
from desktop_app.planning.read_day import from_first_day
from desktop_app.planning.savings.model import Kind, Saving, Savings
from desktop_app.planning.savings.search import find_savings
from desktop_app.planning.study import Study
from desktop_app.reports.load_csv import load_csv
from desktop_app.reports.savings.output import measures_of, savings_json, savings_text

_PLAN_FLAGS = {
    ("battery", "kw"): ("--battery-kw", "KW", "the battery's power; by default, the best"),
    ("battery", "kwh"): ("--battery-kwh", "KWH", "its usable energy"),
    ("battery", "efficiency_percent"): ("--battery-efficiency", "PERCENT", "its round trip"),
    ("battery", "cost_dollars"): ("--battery-cost", "DOLLARS", "a quote for that size, installed"),
    ("shift", "wait_hours"): ("--wait-hours", "H", "how long charging can wait"),
    ("cap", "kw"): ("--cap-kw", "KW", "a limit on the meter; by default, the best"),
    ("supply", "offer_per_kwh"): ("--supply-offer", "DOLLARS", "a supplier's price per kWh"),
}


def add_parser(commands: flags.Commands) -> None:
    parser = commands.add_parser("savings", help="rank the ways to lower a file's bills")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="usage")
    flags.add_tariff_flags(parser, required=True)
    flags.add_billing_flags(parser)
    flags.add_account_flag(parser, "existing if it has 12 full bills")
    parser.add_argument(
        "--shared-meter", action="store_true", help="the meter also serves a building"
    )
    parser.add_argument(
        "--measure", choices=get_args(Kind), help="price only this, even if it does not pay"
    )
    for (part, field), (flag, placeholder, text) in _PLAN_FLAGS.items():
        parser.add_argument(
            flag, dest=f"{part}_{field}", type=float, metavar=placeholder, help=text
        )
    parser.add_argument(
        "--out", type=Path, metavar="LOAD.csv", help="write the first measure's best-case load"
    )
    parser.add_argument("--json", action="store_true", help="print JSON")
    flags.add_file_flags(parser)
    add_force_flag(parser)
    parser.set_defaults(run=run, parser=parser)


def run(arguments: argparse.Namespace) -> None:
    plan, tariff = _plan(arguments), flags.given_tariff(arguments)
    if plan.battery.cost_dollars and not (plan.battery.kw and plan.battery.kwh):
        arguments.parser.error("--battery-cost is for one size: add --battery-kw and --battery-kwh")
    given = flags.given_estimate(flags.read_given_files(arguments).usage, tariff, arguments)
    estimate, rates = from_first_day(given), load_catalog().rivals(tariff.utility, tariff)
    savings = find_savings(Study(estimate, plan), rates, only=arguments.measure)
    if estimate.read_day != given.read_day:
        message = (
            f"The usage starts in mid-month, so the savings are for bills that start on day "
            f"{estimate.read_day}. If the meter is read on another day, give it with --read-day."
        )
        savings = replace(savings, notices=(*savings.notices, Notice("read_day", "info", message)))
    typed: dict[Kind, object] = {
        "battery": plan.battery.kw or plan.battery.kwh,
        "cap": plan.cap.kw,
        "supply": plan.supply.offer_per_kwh,
    }
    asked = [arguments.measure, *(kind for kind, figure in typed.items() if figure)]
    measures = measures_of(savings, asked)
    if arguments.out:
        write_output(arguments.out, load_csv(_first_load(savings, measures)))
    if arguments.json:
        flags.print_json(savings_json(savings, measures))
    else:
        print(savings_text(savings, one_kind=bool(arguments.measure)))


def _plan(arguments: argparse.Namespace) -> Plan:
    parts: dict[str, dict[str, Any]] = {part: {} for part, _ in _PLAN_FLAGS}
    for part, field in _PLAN_FLAGS:
        if (figure := getattr(arguments, f"{part}_{field}")) is not None:
            parts[part][field] = figure
    parts["cap"]["wait_hours"] = arguments.shift_wait_hours
    parts["account"] = {
        "existing": flags.is_existing(arguments),
        "own_meter": False if arguments.shared_meter else None,
    }
    try:
        return Plan.model_validate(parts)
    except ValidationError as error:
        fault = error.errors()[-1]
        flag = _PLAN_FLAGS[str(fault["loc"][0]), str(fault["loc"][1])][0]
        remedy = fault["msg"].replace("Input", "It")
        raise InputError(f"{flag} is {fault['input']}. {remedy}.") from None


def _first_load(savings: Savings, measures: Sequence[Saving]) -> Load:
    if savings.load is None:
        raise InputError("This usage has no interval readings to write. Leave out --out.")
    if not measures or measures[0].best_case_load is None:
        raise InputError(
            "No measure saves money here, so there is no load to write. Leave out --out, or name "
            "a measure with --measure."
        )
    return measures[0].best_case_load
