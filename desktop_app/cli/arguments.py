"""The flags that several commands share, and the values made from them."""

import argparse
import json
import sys
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TypeAlias

from desktop_app.catalog.lookup import is_openei_record, load_tariff, parse_holidays
from desktop_app.core import words
from desktop_app.core.errors import InputError
from desktop_app.core.estimate import Estimate
from desktop_app.core.tariff.model import Tariff
from desktop_app.core.tariff.standard_options import HOURLY_PRICES
from desktop_app.core.usage.kinds import Usage
from desktop_app.importers import CHOICES, Imported, ReadOptions, read_files
from desktop_app.importers.mapping import Mapping, load_mapping
from desktop_app.importers.options import flag
from desktop_app.importers.supply_prices import UNITS, PriceUnitError, read_supply_prices
from desktop_app.storage import ESTIMATE_SUFFIX

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"

_FILE_FLAGS = {
    "timezone": ("ZONE", "the zone of the file's clock, such as America/Chicago"),
    "unit": ("", "the unit of the readings"),
    "stamps": ("", "whether times mark the start or the end of an interval"),
    "year": ("YEAR", "the year of a file that has no dates"),
    "sheet": ("NAME", "a workbook's sheet, by name or number"),
    "header_row": ("N", "the row of headings, from 1; 0 for none"),
    "time_column": ("NAME", "the column of times, by heading or number"),
    "meter": ("ID", 'one of several meters, or "all" for their sum'),
    "date_order": ("", "the order of month, day and year"),
    "decimal": ("", "the decimal mark"),
    "interval_minutes": ("N", "the length of each reading"),
    "cumulative": ("", "whether the readings are a running total"),
    "clock": ("", "whether the meter's clock follows daylight saving"),
    "repeated_hour": ("", "how the hour that comes twice in the fall is written"),
    "layout": ("", "what the table holds"),
    "duration_unit": ("", "the unit of a charging log's durations"),
    "multiplier": ("N", "what to multiply the readings by"),
    "port_kw": ("KW", "the power of a charging log's ports"),
    "shared_kw": ("KW", "the most that a log's stations draw together"),
    "loss_percent": ("N", "charger losses to add to a charging log"),
    "standby_kw": ("KW", "standby load to add to a charging log"),
}
_REPEATED_FLAGS = {
    "column": ("NAME", "the column of readings, by heading or number; several are added"),
    "subtract": ("NAME", "a column to take from the readings; repeatable"),
    "role": ("COLUMN=ROLE", "what a column holds, such as 3=kwh or When=start; repeatable"),
    "stations": ("NAME", "a station of a log to keep; repeatable"),
}


def add_file_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the file (needed only where it is ambiguous)")
    for option, (placeholder, text) in _FILE_FLAGS.items():
        if option in CHOICES:
            group.add_argument(flag(option), type=str.lower, choices=CHOICES[option], help=text)
        else:
            group.add_argument(flag(option), metavar=placeholder, help=text)
    for option, (placeholder, text) in _REPEATED_FLAGS.items():
        group.add_argument(flag(option), action="append", metavar=placeholder, help=text)
    group.add_argument("--mapping", type=Path, metavar="FILE", help="a saved mapping to read it by")
    group.add_argument("--no-recall", action="store_true", help="ignore the remembered mappings")
    group.add_argument("--fill-gaps", action="store_true", help="fill gaps from like days")


def add_billing_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        type=_key_and_value,
        metavar="KEY=VALUE",
        help="set an option; `chargebill tariffs ID` lists a rate's",
    )
    parser.add_argument(
        "--supply-prices", type=Path, metavar="FILE", help="a table of hourly supply prices"
    )
    parser.add_argument(
        "--supply-price-unit",
        type=str.lower,
        choices=UNITS,
        help="$/MWh, $/kWh or cents a kWh, where that file does not say",
    )
    reads = parser.add_mutually_exclusive_group()
    reads.add_argument("--read-day", type=int, metavar="N", help="start each bill on this day")
    reads.add_argument(
        "--read-dates", type=_dates, default=(), metavar="DATE,...", help="start bills on these"
    )
    parser.add_argument(
        "--prices-on", type=_date, metavar="DATE", help="use the prices of this date throughout"
    )


def add_tariff_flags(parser: argparse.ArgumentParser, *, required: bool) -> None:
    parser.add_argument(
        "--tariff", required=required, metavar="ID|PATH", help="a rate's id, or a tariff file"
    )
    parser.add_argument(
        "--holidays", default="none", metavar="none|federal|NAME,...", help="for an OpenEI record"
    )


def add_account_flag(parser: argparse.ArgumentParser, by_default: str) -> None:
    parser.add_argument("--account", choices=("new", "existing"), help=f"by default, {by_default}")


def is_existing(arguments: argparse.Namespace) -> bool | None:
    """None where the account is left to be judged from the usage."""
    return None if arguments.account is None else arguments.account == "existing"


def read_options(arguments: argparse.Namespace) -> ReadOptions:
    options = ReadOptions(fill_gaps=arguments.fill_gaps, recall=not arguments.no_recall)
    for option in (*_FILE_FLAGS, *_REPEATED_FLAGS):
        if (answer := getattr(arguments, option, None)) is not None:
            options = options.with_answer(
                option, answer if option in _FILE_FLAGS else "\n".join(answer)
            )
    return options


def read_usage_files(
    files: Sequence[Path], options: ReadOptions, mapping: Mapping | None
) -> Imported:
    """Joined into one history."""
    for file in files:
        if file.suffix.lower() == ESTIMATE_SUFFIX:
            raise InputError(
                f"{file.name} is a saved estimate, not a usage file. Open it in the window, or "
                "give it alone to `chargebill bill`."
            )
    return read_files(files, options, mapping=mapping)


def read_given_files(arguments: argparse.Namespace) -> Imported:
    return read_usage_files(arguments.files, read_options(arguments), given_mapping(arguments))


def given_mapping(arguments: argparse.Namespace) -> Mapping | None:
    return load_mapping(arguments.mapping) if arguments.mapping else None


def given_tariff(arguments: argparse.Namespace) -> Tariff:
    holidays = parse_holidays(arguments.holidays)
    if holidays and not is_openei_record(arguments.tariff):
        raise InputError(
            f"--holidays is only for an OpenEI record; {arguments.tariff} lists its own. "
            "Leave it out."
        )
    return load_tariff(arguments.tariff, timezone=arguments.timezone, holidays=holidays)


def given_options(arguments: argparse.Namespace, tariff: Tariff) -> dict[str, str]:
    """Times that name no zone in the file of prices are on this rate's clock."""
    options, unit = dict(arguments.set), arguments.supply_price_unit
    if not arguments.supply_prices:
        if unit:
            raise InputError("--supply-price-unit is only for --supply-prices. Give that file too.")
        return options
    try:
        prices = read_supply_prices(arguments.supply_prices, tariff.timezone, unit)
    except PriceUnitError as question:
        raise InputError(f"{question} Add --supply-price-unit mwh, kwh or cents.") from None
    return options | {HOURLY_PRICES.key: prices.text()}


def with_billing_flags(estimate: Estimate, arguments: argparse.Namespace) -> Estimate:
    if arguments.read_day is not None or arguments.read_dates:
        estimate = replace(estimate, read_day=arguments.read_day, read_dates=arguments.read_dates)
    return replace(
        estimate,
        options={**estimate.options, **given_options(arguments, estimate.tariff)},
        prices_on=arguments.prices_on or estimate.prices_on,
        site_name=getattr(arguments, "site_name", None) or estimate.site_name,
    )


def given_estimate(usage: Usage, tariff: Tariff, arguments: argparse.Namespace) -> Estimate:
    return with_billing_flags(Estimate(usage, tariff), arguments)


def warn_of_missing_fonts(estimate: Estimate) -> None:
    from desktop_app.reports.fonts import missing_font_warning, names_in  # Slow to import.

    if warning := missing_font_warning(names_in(estimate)):
        print(f"Warning: {warning}", file=sys.stderr)


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))


def _key_and_value(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not (key.strip() and equals):
        raise argparse.ArgumentTypeError(f'"{text}" should be KEY=VALUE, like supply_price=0.12')
    return key.strip(), value


def _date(text: str) -> date:
    try:
        return words.parse_day(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _dates(text: str) -> tuple[date, ...]:
    return tuple(_date(item) for item in text.split(","))
