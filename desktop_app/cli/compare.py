"""`chargebill compare`: one file on every rate of a utility."""

import argparse
from pathlib import Path

from desktop_app.catalog.library import load_catalog
from desktop_app.cli import arguments as flags
from desktop_app.cli.outputs import add_force_flag, write_output
from desktop_app.cli.rate_library import rates_to_compare
from desktop_app.planning.compare import Comparison, compare_with_options
from desktop_app.planning.designs import Designs
from desktop_app.planning.plan import Account, Plan
from desktop_app.planning.proposal import proposal_figures, with_sections
from desktop_app.planning.study import Study
from desktop_app.reports.planning.comparison import comparison_json, comparison_text


def add_parser(commands: flags.Commands) -> None:
    parser = commands.add_parser("compare", help="rank a utility's rates on a file")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="usage")
    parser.add_argument(
        "--utility", required=True, metavar="ID", help="as listed by `chargebill tariffs`"
    )
    flags.add_tariff_flags(parser, required=False)
    flags.add_billing_flags(parser)
    flags.add_account_flag(parser, "existing if there is a --tariff and 12 full bills")
    parser.add_argument("--site-name", metavar="TEXT", help="the name on the proposal")
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument("--pdf", type=Path, metavar="OUT", help="write a proposal")
    flags.add_file_flags(parser)
    add_force_flag(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    current = flags.given_tariff(arguments) if arguments.tariff else None
    rates = rates_to_compare(load_catalog(), current, arguments)
    estimate = flags.given_estimate(flags.read_given_files(arguments).usage, rates[0], arguments)
    study = Study(estimate, Plan(account=Account(existing=flags.is_existing(arguments))))
    comparison = compare_with_options(study, rates, current)
    if arguments.pdf:
        write_output(arguments.pdf, _proposal(comparison, study.plan))
        flags.warn_of_missing_fonts(estimate)
    if arguments.json:
        flags.print_json(comparison_json(comparison, estimate))
    else:
        print(comparison_text(comparison))


def _proposal(comparison: Comparison, plan: Plan) -> bytes:
    from desktop_app.reports.proposal.document import proposal_pdf

    current = comparison.current
    subject = current if current and current.result else comparison.offers[0]
    study = Study(subject.estimate, plan)
    figures = with_sections(proposal_figures(study, comparison), Designs((study,)), lambda _: ())
    return proposal_pdf(study, figures)
