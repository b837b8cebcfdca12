"""`chargebill payback`: whether selling a meter's kWh pays for the chargers."""

import argparse
from dataclasses import replace
from pathlib import Path

from pydantic import ValidationError

from desktop_app.cli import arguments as flags
from desktop_app.core.errors import InputError
from desktop_app.planning.account import on_account, standing_of
from desktop_app.planning.business.appraisal import appraise
from desktop_app.planning.business.case import business_case
from desktop_app.planning.business.starting_values import FOR_ANY_SITE
from desktop_app.planning.business.terms import QuestionError
from desktop_app.planning.plan import Plan
from desktop_app.planning.read_day import from_first_day
from desktop_app.planning.study import Study
from desktop_app.reports.business.printout import payback_json, payback_text

_REQUIRED = {
    "price_per_kwh": ("--price-per-kwh", "P", "dollars that drivers pay"),
    "equipment_dollars": ("--capital", "C", "dollars paid at the start"),
}
_PUBLISHED = {
    "years": ("--years", "N", "years of cash flow"),
    "discount_percent": ("--discount-percent", "D", "the discount rate"),
}
_OTHERWISE_ZERO = {
    "incentives_dollars": ("--incentives", "DOLLARS", "received at the start"),
    "upkeep_dollars_per_year": ("--upkeep", "DOLLARS", "a year"),
    "network_dollars_per_year": ("--network-fees", "DOLLARS", "a year, for the whole site"),
    "card_fee_percent": ("--card-fee-percent", "N", "of what drivers pay"),
    "losses_percent": ("--unsold-percent", "N", "of the metered kWh, lost in the chargers"),
    "growth_percent": ("--growth-percent", "N", "a year, in kWh at the same peaks"),
    "price_escalation_percent": ("--price-escalation-percent", "N", "a year"),
    "electricity_escalation_percent": ("--electricity-escalation-percent", "N", "a year"),
    "upkeep_escalation_percent": ("--upkeep-escalation-percent", "N", "a year, network fees too"),
}
_FLAGS = _REQUIRED | _PUBLISHED | _OTHERWISE_ZERO


def add_parser(commands: flags.Commands) -> None:
    parser = commands.add_parser("payback", help="work out whether the chargers pay")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="the chargers' usage")
    flags.add_tariff_flags(parser, required=True)
    extras = parser.add_argument_group("counted only if given")
    for field, (flag, placeholder, text) in _FLAGS.items():
        (extras if field in _OTHERWISE_ZERO else parser).add_argument(
            flag,
            dest=field,
            type=int if field == "years" else float,
            required=field in _REQUIRED,
            default=0 if field in _OTHERWISE_ZERO else None,
            metavar=placeholder,
            help=f"{text}; {FOR_ANY_SITE[field].value} if left out"
            if field in _PUBLISHED
            else text,
        )
    flags.add_billing_flags(parser)
    flags.add_account_flag(parser, "existing with 12 full bills")
    parser.add_argument("--json", action="store_true", help="print JSON")
    flags.add_file_flags(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    tariff, imported = flags.given_tariff(arguments), flags.read_given_files(arguments)
    if imported.kind == "charging_log" and not arguments.losses_percent:
        # Losses that were added to a log's kWh are not sold.
        added = flags.read_options(arguments).loss_percent
        arguments.losses_percent = 100 * added / (100 + added)
    estimate = from_first_day(flags.given_estimate(imported.usage, tariff, arguments))
    study = Study(estimate, _plan(arguments))
    study = replace(study, estimate=on_account(estimate, standing_of(study)))
    try:
        if arguments.json:
            flags.print_json(payback_json(appraise(study)))
        else:
            print(payback_text(business_case(study)))
    except QuestionError as question:
        raise InputError(f"{question} Add --set {question.field}=DOLLARS_PER_KWH.") from None


def _plan(arguments: argparse.Namespace) -> Plan:
    typed = {field: getattr(arguments, field) for field in _FLAGS}
    growth = typed.pop("growth_percent")
    try:
        business = typed | {"installation_dollars": 0}
        account = {"existing": flags.is_existing(arguments)}
        return Plan.model_validate(
            {"growth_percent": growth, "business": business, "account": account}
        )
    except ValidationError as error:
        first = error.errors()[0]
        remedy = first["msg"].removeprefix("Input ")
        raise InputError(f"{_FLAGS[str(first['loc'][-1])][0]} {remedy}.") from None
