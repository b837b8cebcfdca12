"""Small pieces of wording that the planning reports share."""

from decimal import Decimal
from typing import NamedTuple

from desktop_app.core import words
from desktop_app.planning.bill_range import BillRange, Range
from desktop_app.planning.plan import Section
from desktop_app.reports.wording import NO_FIGURE

PROPOSAL_NAME = "Electric rate proposal"
SECTION_NAMES: dict[Section, str] = {
    "site": "The site",
    "alternatives": "The alternatives",
    "savings": "Ways to save",
    "cash_flow": "Cash flow",
    "notes": "Notes",
    "appendix": "Appendix",
}
SETTLED_MEANS = (
    "Later years are the same use, once the utility’s load-factor review and any look-back at "
    "earlier demands have caught up with the site."
)


class FigureTable(NamedTuple):
    headers: list[str]
    rows: list[list[str]]


def dollars(amount: Decimal | float | None) -> str:
    return NO_FIGURE if amount is None else words.money(amount, cents=False)


def saves(saving: Decimal) -> str:
    """saves $120, costs $120 more, or saves nothing."""
    if not round(saving):
        return "saves nothing"
    return f"saves {dollars(saving)}" if saving > 0 else f"costs {dollars(-saving)} more"


def savings(first: Decimal, settled: Decimal) -> str:
    """saves $120 a year; or the first and the settled year, if they differ."""
    if round(first) == round(settled):
        return f"{saves(first)} a year" if round(first) else saves(first)
    later = dollars(settled) if min(round(first), round(settled)) > 0 else saves(settled)
    each_year = " a year" if round(settled) else ""
    return f"{saves(first)} in the first year and {later}{each_year} in the long run"


def range_text(bills: Range) -> str:
    return f"{words.about(bills.low)} to {words.about(bills.high)}"


def bill_range_line(bill_range: BillRange) -> str:
    first, settled = bill_range.first, bill_range.settled
    scope = " (delivery only)" if bill_range.delivery_only else ""
    line = (
        f"The typical bill{scope} is "
        f"{words.about(first.typical)}, and 8 in 10 bills are {range_text(first)}."
    )
    if words.about(settled.typical) == words.about(first.typical):
        return line
    return f"{line} In later years: {words.about(settled.typical)} ({range_text(settled)})."


def bill_range_details(bill_range: BillRange, block_label: str) -> str:
    said = [
        "The range covers busy and slow months, the seasons, and drivers’ hours and vehicles, if "
        "the year’s traffic is as described. It leaves out a quieter or busier site, rapid growth "
        f"and price changes. It comes from {bill_range.years} simulated years, and was "
        "checked on public and workplace charging logs, but not on a fleet."
    ]
    if len(bill_range.settled_blocks) > 1:
        shares = [
            f"{block_label} {name} in {n}" for name, n in sorted(bill_range.settled_blocks.items())
        ]
        said.append(f"The review could go either way: it gave {words.listed(shares)} of the years.")
    return " ".join(said)
