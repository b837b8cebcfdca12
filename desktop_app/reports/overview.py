"""The Overview in words: what it costs, and why. The window and the bills PDF share it."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from decimal import Decimal
from typing import NamedTuple

from desktop_app.core import words
from desktop_app.core.amounts import ZERO
from desktop_app.core.pricing.bill import Bill, BilledDemand, Kind, Result, total_of
from desktop_app.core.pricing.demand_steps import ExcessOver, Floor, HeldByRatchet, Subscribed
from desktop_app.core.pricing.load_factor_blocks import BILLS_IN_REVIEW
from desktop_app.core.review.summary import summarize, whole_bills
from desktop_app.planning.change import Change
from desktop_app.planning.simulation.simulate import SimulatedLoad
from desktop_app.reports.wording import PLAIN_KINDS, bill_title, cents, total_label

_A_YEAR = timedelta(days=365)
_SAME_TIME_OF_YEAR = timedelta(days=10)


class KeyFigure(NamedTuple):
    caption: str
    value: str
    detail: str


class Cause(NamedTuple):
    """A part of a bill, or of the change between two."""

    name: str
    dollars: Decimal
    detail: str
    kind: Kind | None = None


def is_simulated(result: Result) -> bool:
    return isinstance(result.estimate.usage, SimulatedLoad)


def amount_text(result: Result, dollars: Decimal) -> str:
    """Only a bill for real usage has cents."""
    return words.about(dollars) if is_simulated(result) else words.money(dollars)


def last_year(result: Result) -> Sequence[Bill]:
    """The latest 12 whole bills, or as many as there are."""
    return whole_bills(result.bills)[-BILLS_IN_REVIEW:]


def period_text(bills: Sequence[Bill]) -> str:
    return bill_title(bills[0]) if len(bills) == 1 else words.days(bills[0].start, bills[-1].end)


def key_figures(result: Result) -> list[KeyFigure]:
    """A month, then all of the last 12 if there are several, then the price of a kWh."""
    bills = last_year(result)
    summary, period, latest = summarize(bills), period_text(bills), bills[-1]
    caption = "These days" if latest.determinants.is_leftover else "Latest bill"
    month = KeyFigure(caption, words.money(latest.total), bill_title(latest, mark_partial=True))
    year = KeyFigure(f"Last {len(bills)} bills", words.money(summary.total), period)
    if is_simulated(result):
        typical = summary.total / len(bills)
        month = KeyFigure(
            "Typical month", words.about(typical), "An estimate, from simulated charging"
        )
        caption = "A year" if len(bills) == BILLS_IN_REVIEW else f"{len(bills)} bills"
        year = KeyFigure(caption, words.about(summary.total), period)
    used = words.number(round(summary.kwh, -2) if is_simulated(result) else summary.kwh, 0)
    per_kwh = KeyFigure("Per kWh", cents(summary.cents_per_kwh), f"on {used} kWh")
    figures = [month, year, per_kwh] if len(bills) > 1 else [month, per_kwh]
    return [each._replace(caption=total_label(result, each.caption)) for each in figures]


def drivers(bill: Bill) -> list[Cause]:
    """The three largest parts of a bill, largest first."""
    parts = [
        Cause(name, dollars, _driver_detail(bill, kind, dollars), kind)
        for kind, name in PLAIN_KINDS.items()
        if (dollars := bill.total_of_kind(kind))
    ]
    return sorted(parts, key=lambda part: -abs(part.dollars))[:3]


def _driver_detail(bill: Bill, kind: Kind, dollars: Decimal) -> str:
    lines = [line for line in bill.lines if line.kind == kind]
    if kind in ("energy", "supply") and bill.kwh:
        return f"{words.number(bill.kwh, 0)} kWh at {dollars * 100 / bill.kwh:.1f}¢ each"
    if kind == "demand" and (demands := {line.demand for line in lines if line.demand}):
        demand = max(demands, key=lambda each: total_of(x for x in lines if x.demand is each))
        return _demand_detail(demand)
    if kind == "fixed":
        return "The same however much is used"
    return max(lines, key=lambda line: abs(line.amount)).name


def _demand_detail(demand: BilledDemand) -> str:
    """It names a moment only if that moment's use is what was billed."""
    size, measured = f"{words.number(demand.value, 0)} {demand.unit}", demand.measured
    used = words.number(measured.value, 0)
    for step in reversed(demand.steps):
        if isinstance(step.rule, HeldByRatchet | Floor):
            only = "only " if measured.value < demand.value else ""
            return f"Billed for {size}, though it reached {only}{used}"
        if isinstance(step.rule, ExcessOver):
            return f"{size} over the {step.rule.label.lower()}, as it reached {used}"
        if isinstance(step.rule, Subscribed):
            return f"{size} subscribed; it reached {used}"
    if measured.likely_range:
        return f"About {size} when the whole grid peaks"
    if at := measured.at:
        when = f"{words.clock(at.hour * 60 + at.minute)} on {words.day(at).partition(',')[0]}"
        return f"{size}, set by {measured.minutes} minutes at {when}"
    return f"{size}, the most drawn at once"


def bills_to_compare(result: Result, bill: Bill) -> list[Bill]:
    """Every other bill: the one before it first, then the one a year before, then the rest."""
    others = [other for other in whole_bills(result.bills) if other is not bill]
    earlier = [other for other in others if other.start < bill.start]
    year_ago = [b for b in earlier if abs(bill.start - b.start - _A_YEAR) <= _SAME_TIME_OF_YEAR]
    first = [*earlier[-1:], *year_ago[:1]] or others[:1]
    return [*first, *(b for b in reversed(others) if not any(b is each for each in first))]


def causes(change: Change) -> list[Cause]:
    """Use, peak, hours and prices, in whole dollars that sum to the change as it is shown."""
    before, after = change.before, change.after
    amounts = _whole_dollars([change.use, change.peak, change.hours, change.prices], change.total)
    details = (
        f"{words.number(before.kwh, 0)} → {words.number(after.kwh, 0)} kWh",
        _peak_detail(change),
        _hours_detail(change.hours),
        _prices_detail(change),
    )
    names = ("Use", "Peak", "Hours", "Prices")
    return [Cause(*parts) for parts in zip(names, amounts, details, strict=True)]


def change_sentence(change: Change) -> str:
    """$6,268 more than Jan 2025, mostly from the peak."""
    parts, other = causes(change), bill_title(change.before)
    total = sum((part.dollars for part in parts), ZERO)
    if not total:
        return f"The same as {other}."
    main = max(parts, key=lambda part: part.dollars * total)
    size = f"{words.money(abs(total), cents=False)} {'more' if total > 0 else 'less'}"
    because = {"Use": "the kWh used", "Peak": "the peak", "Hours": "the hours of use"}
    cause = because.get(main.name, "prices")
    against = min(parts, key=lambda part: part.dollars * total)
    if against.dollars / total < Decimal("-0.5"):
        despite = because.get(against.name, "prices")
        return f"{size} than {other}, from {cause}, despite {despite}."
    if main.dollars / total > Decimal("0.5"):
        return f"{size} than {other}, mostly from {cause}."
    return f"{size} than {other}. The largest part is from {cause}."


def signed(dollars: Decimal) -> str:
    return ("+" if round(dollars) > 0 else "") + words.money(dollars, cents=False)


def _whole_dollars(parts: list[Decimal], total: Decimal) -> list[Decimal]:
    """The largest part takes what rounding leaves over."""
    rounded = [Decimal(round(part)) for part in parts]
    rounded[parts.index(max(parts, key=abs))] += round(total) - sum(rounded)
    return rounded


def _peak_detail(change: Change) -> str:
    pairs = zip(change.before.demands, change.after.demands, strict=True)
    billed = {x.demand.label for x in change.before.lines if x.demand and x.price}
    if not (moved := [(was, now) for was, now in pairs if was.label in billed]):
        return "Not charged for" if not change.peak else "As billed"
    was, now = max(moved, key=lambda pair: abs(pair[1].value - pair[0].value))
    return f"{words.number(was.value, 0)} → {words.number(now.value, 0)} {now.unit}"


def _hours_detail(dollars: Decimal) -> str:
    if not round(dollars):
        return "Made no difference"
    return f"{'More' if dollars > 0 else 'Less'} at costly hours"


def _prices_detail(change: Change) -> str:
    if not round(change.prices):
        return "Made no difference"
    return words.listed(list(_price_reasons(change))[:2]).capitalize() or "Other rules of the rate"


def _price_reasons(change: Change) -> Iterator[str]:
    before, after = change.before, change.after
    was, now = ({x.name: x.price for x in b.lines if x.unit != "$"} for b in (before, after))
    if before.price_block != after.price_block:
        yield "another price block"
    elif was != now:
        yield "that month’s prices"
    if before.determinants.days != after.determinants.days and was == now:
        yield f"{before.determinants.days} → {after.determinants.days} days"
