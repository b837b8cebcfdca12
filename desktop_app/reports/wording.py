"""How bills and their figures are written, alike in the window, on paper and in a terminal."""

from datetime import timedelta
from decimal import Decimal
from typing import NamedTuple

from desktop_app.core import words
from desktop_app.core.pricing.bill import Bill, Kind, Line, Result
from desktop_app.core.review.summary import Summary, summarize, whole_bills
from desktop_app.core.tariff.model import Tariff
from desktop_app.core.tariff.options import normalize
from desktop_app.core.usage.kinds import PaperBills
from desktop_app.core.usage.load import Load

NO_FIGURE = "—"
DISCLAIMER = "An estimate, not a bill from the utility."
DOCUMENT_NAME = "Electric bill estimate"
ONE_TIME_TITLE = "One-time costs, apart from the bills"
LINE_HEADERS = ("Charge", "Quantity", "", "Price", "", "Amount")
SEVERITY_NAMES = {"warning": "Warning", "info": "Note"}
KIND_NAMES: dict[Kind, str] = {
    "fixed": "Fixed charges",
    "demand": "Demand charges",
    "energy": "Energy charges",
    "supply": "Supply",
    "other": "Other",
    "credit": "Credits",
}
"""As spreadsheets have them, where scripts may look for them."""
PLAIN_KINDS: dict[Kind, str] = KIND_NAMES | {
    "demand": "Peak demand",
    "supply": "The electricity itself",
    "other": "Taxes and other",
}
_USERS_MARKS = {"user": "your own rate", "openei": "from OpenEI"}


class Headline(NamedTuple):
    label: str
    value: str
    tooltip: str


def quantity_text(line: Line, *, rounded: bool = False) -> str:
    """1,200.5 kWh; 1 month; 20 days; or the dollars that a percentage is taken of."""
    if line.unit == "$":
        return words.money(line.quantity)
    plural = "s" if line.unit in ("month", "day", "bill") and line.quantity != 1 else ""
    unit = "" if line.unit == "each" else line.unit
    size = abs(line.quantity)
    places = 3 if not rounded or size < 10 else 1 if size < 1000 else 0
    return f"{words.number(line.quantity, places)} {unit}{plural}".rstrip()


def price_text(line: Line) -> str:
    """$0.036502, or −10% on a percentage line."""
    if line.unit == "$":
        return f"{words.number(line.price * 100, 6)}%"
    return words.unit_price(line.price)


def line_cells(line: Line) -> list[str]:
    """A row under `LINE_HEADERS`."""
    return [line.name, quantity_text(line), "×", price_text(line), "=", words.money(line.amount)]


def sum_cells(label: str, amount: Decimal | None = None) -> list[str]:
    """A total under `LINE_HEADERS`, or a heading if it has no amount."""
    return [label, "", "", "", "", "" if amount is None else words.money(amount)]


def bill_reasons(bill: Bill) -> list[tuple[str, str]]:
    """How its demands, its price block and any percentages or adjustments were set."""
    reasons = [(demand.label, demand.explanation) for demand in bill.demands]
    if bill.block:
        reasons.append(("Prices", bill.block.reason))
    return reasons + [(x.name, x.explanation) for x in bill.lines if x.unit in ("$", "bill")]


def kw_text(kw: Decimal | float | None, places: int = 1) -> str:
    return NO_FIGURE if kw is None else f"{words.number(kw, places)} kW"


def cents(amount: Decimal | float | None) -> str:
    return NO_FIGURE if amount is None else f"{amount:,.1f}¢".replace("-", "−")


def share_text(share: Decimal | None, places: int = 1) -> str:
    return NO_FIGURE if share is None else words.percent(share, places).replace("-", "−")


def is_calendar_month(bill: Bill) -> bool:
    return bill.start == bill.end.replace(day=1) and (bill.end + timedelta(days=1)).day == 1


def bill_title(bill: Bill, *, mark_partial: bool = False) -> str:
    """Jan 2024 for a calendar month, or else its dates."""
    title = words.month(bill.start) if is_calendar_month(bill) else words.days(bill.start, bill.end)
    return f"{title} (partial)" if mark_partial and bill.partial else title


def total_label(result: Result, label: str = "Total") -> str:
    """The label of any figure that supply would add to."""
    return f"{label} (delivery only)" if result.delivery_only else label


def rate_title(tariff: Tariff) -> str:
    """Its name, marked if the prices are the user's rather than a utility's book."""
    return f"{tariff.name} ({_USERS_MARKS[tariff.origin]})" if tariff.is_users else tariff.name


def document_title(result: Result) -> str:
    site = result.estimate.site_name.strip()
    return f"{DOCUMENT_NAME}: {site}" if site else DOCUMENT_NAME


def rate_facts(result: Result) -> list[tuple[str, str]]:
    tariff = result.estimate.tariff
    return [
        ("Utility", tariff.utility_name),
        ("Rate", rate_title(tariff)),
        ("Prices as of", result.price_dates),
        ("Usage", usage_text(result)),
    ]


def usage_text(result: Result) -> str:
    """What was priced: site.csv, 15-minute readings."""
    usage = result.estimate.usage
    if isinstance(usage, Load):
        kind = f"{'daily' if usage.is_daily else f'{usage.interval_minutes}-minute'} readings"
        return f"{usage.name}, {kind}" if usage.name else kind.capitalize()
    if isinstance(usage, PaperBills):
        return f"{usage.name} ({words.count(len(usage.bills), 'bill')})"
    return f"{usage.name} ({words.count(sum(entry.count for entry in usage.fixtures), 'fixture')})"


def options_in_force(result: Result, *, changed_only: bool = False) -> list[tuple[str, str]]:
    """Each option that applies and has a value, as its label and that value in words.

    One that was left at No or None is not in force.
    """
    option_values, estimate = result.option_values, result.estimate
    chosen = [
        (option.label, option_values.describe(key))
        for key, option in option_values.options.items()
        if option_values.holds(option.when) and option_values.describe(key)
        if option_values.text(key) != normalize(option, "")
        or not (changed_only or option_values.describe(key) in ("No", "None"))
    ]
    is_metered = isinstance(estimate.usage, Load)
    if is_metered and estimate.read_dates:
        chosen.append(("Meter reads", "; ".join(words.day(day) for day in estimate.read_dates)))
    elif is_metered and estimate.read_day:
        chosen.append(("Meter reads", f"Day {estimate.read_day} of each month"))
    if estimate.prices_on:
        chosen.append(("Prices held at those of", words.day(estimate.prices_on)))
    return chosen


def headlines(result: Result, *, leftovers: bool = False) -> list[Headline]:
    """Always six: monthly bill, total, price per kWh, peak, load factor and demand share.

    Odd days outside the whole bills carry a month's charges, so they count only with `leftovers`.
    """
    bills = result.bills if leftovers else whole_bills(result.bills)
    summary = summarize(bills)
    period = words.days(bills[0].start, bills[-1].end)
    total_name, left_out = "Total", ""
    if odd := [words.days(bill.start, bill.end) for bill in result.bills if bill not in bills]:
        total_name = f"Total of {words.count(len(bills), 'whole bill')}"
        left_out = f" These days are left out: {'; '.join(odd)}."
    no_supply = " Supply, the electricity itself, is left out." if result.delivery_only else ""
    return [
        _monthly(result, summary, no_supply),
        Headline(
            total_label(result, total_name),
            words.money(summary.total),
            f"{words.count(len(bills), 'bill')}, {period}.{left_out}{no_supply}",
        ),
        Headline(
            total_label(result, "Per kWh") if result.delivery_only else "All-in per kWh",
            cents(summary.cents_per_kwh),
            f"The total divided by the {words.number(summary.kwh, 0)} kWh used.{no_supply}",
        ),
        _peak(result, summary),
        Headline(
            "Load factor",
            share_text(summary.load_factor),
            "How steady the use is: a bill’s average kW as a share of its highest, averaged "
            "over the bills. The lower it is, the more demand charges add to each kWh.",
        ),
        Headline(
            "Demand charges",
            share_text(summary.demand_share, 0),
            "The share of the total, before credits, that is set by the highest kW rather "
            f"than by the kWh used.{no_supply}",
        ),
    ]


def _monthly(result: Result, summary: Summary, no_supply: str) -> Headline:
    label = total_label(result, "Typical month" if result.delivery_only else "Typical monthly bill")
    if summary.monthly is None:
        return Headline(label, "No full month", "No bill covers a whole month of usage.")
    months = sum(bill.determinants.is_full_month for bill in result.bills)
    basis = f"The average of the {months} bills that cover" if months > 1 else "The one bill for"
    return Headline(label, words.money(summary.monthly), f"{basis} a whole month.{no_supply}")


def peak_label(result: Result) -> str:
    """Highest 15-minute use, or the longer time that coarse readings cover."""
    minutes = next(
        (bill.determinants.peak.minutes for bill in result.bills if bill.determinants.peak), 15
    )
    return f"Highest {minutes}-minute use"


def _peak(result: Result, summary: Summary) -> Headline:
    tip = "Peak demand. This usage does not give it."
    for bill in result.bills:
        if (peak := bill.determinants.peak) and peak.value == summary.peak_kw:
            when = f"at {words.moment(peak.at)}" if peak.at else f"in {bill_title(bill)}"
            tip = f"Peak demand, as metered: {kw_text(peak.value, 3)} {when}."
            break
    return Headline(peak_label(result), kw_text(summary.peak_kw), tip)


def sources(result: Result) -> list[tuple[str, str]]:
    """Where the prices and the usage came from."""
    tariff = result.estimate.tariff
    found = [("Rate", f"{tariff.utility_name}, {rate_title(tariff)}")]
    for version in result.versions:
        until = (
            f" Published for use through {words.day(version.through)}." if version.through else ""
        )
        source = f"{version.source.rstrip('.')}.{until}"
        found.append((f"Prices of {words.day(version.effective)}", source))
    return [*found, ("Usage", usage_text(result))]


def bills_overview(result: Result) -> tuple[list[str], list[list[str]]]:
    """Headings, then a row for each bill and one for the total. Empty columns are left out."""
    bills, summary = result.bills, summarize(result.bills)
    blocks = result.estimate.tariff.load_factor_blocks
    columns = {
        "Bill": [*(bill_title(bill, mark_partial=True) for bill in bills), total_label(result)],
        "Days": [*(str(bill.determinants.days) for bill in bills), f"{summary.days:,}"],
        "kWh": [words.number(kwh, 0) for kwh in (*(bill.kwh for bill in bills), summary.kwh)],
    }
    if summary.peak_kw is not None:
        peaks = (NO_FIGURE if b.peak_kw is None else f"{b.peak_kw:,.1f}" for b in bills)
        columns["Highest kW"] = [*peaks, ""]
        columns["Load factor"] = [
            *(share_text(bill.determinants.load_factor) for bill in bills),
            "",
        ]
    if blocks:
        columns[blocks.label.capitalize()] = [*(bill.price_block or "" for bill in bills), ""]
    totals = (*(bill.total for bill in bills), summary.total)
    columns["Delivery only" if result.delivery_only else "Amount"] = [*map(words.money, totals)]
    return list(columns), [list(row) for row in zip(*columns.values(), strict=True)]
