"""From figures typed off paper bills to billing determinants."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from desktop_app.core import words
from desktop_app.core.amounts import ZERO, apportion, to_quantity
from desktop_app.core.determinants.billing_periods import ONE_DAY, hours_in, price_spans
from desktop_app.core.determinants.model import (
    ALL_HOURS,
    Determinants,
    Measured,
    MeteredKvarh,
    Reading,
    Span,
)
from desktop_app.core.errors import InputError
from desktop_app.core.notices import Notice
from desktop_app.core.tariff.model import Tariff
from desktop_app.core.tariff.options import OptionValues
from desktop_app.core.tariff.queries import (
    bills_kvarh,
    credits_exports,
    credits_exports_by_period,
    demands_in_use,
    needs_highest_kw,
    prices_by_time_of_use,
)
from desktop_app.core.tariff.rules import Demand
from desktop_app.core.usage.kinds import PaperBill, PaperBills

_UNITS = {
    "kwh": "kWh",
    "kwh_exported": "exported kWh",
    "kw": "kW",
    "kva": "kVA",
    "kvar": "kVAR",
    "kvarh": "kVARh",
}
_ROUNDING_KWH = 2  # A bill prints whole kWh, so its parts can miss its total by this much.
_LONGEST_BILL_DAYS = 45


class MissingFiguresError(InputError):
    """The rate needs figures that the paper bills do not give."""


class Figure(NamedTuple):
    key: str
    required: bool


def figure_label(key: str) -> str:
    """kw:off_peak as Off-peak kW."""
    unit, _, hours = key.partition(":")
    label = f"{hours.replace('_peak', '-peak').replace('_', ' ')} {_UNITS.get(unit, unit)}".strip()
    return label if label.startswith("k") else words.sentence_case(label)


def demand_figure(unit: str, key: str, demand: Demand) -> str:
    """The key of the typed figure that a tariff's demand is read from."""
    if len(demand.periods) == 1:
        return f"{unit}:{demand.periods[0]}"
    return f"{unit}:{key.removesuffix('_demand')}" if demand.periods or demand.hours else unit


def needed_figures(tariff: Tariff, option_values: OptionValues) -> list[Figure]:
    """The columns that paper bills need on this rate, and the ones it can use."""
    hours = (
        [f":{key}" for key in tariff.periods]
        if prices_by_time_of_use(tariff, option_values)
        else []
    )
    required = {f"kwh{suffix}": True for suffix in hours or [""]}
    if hours:
        required |= {f"kwh:{key}": False for key, period in tariff.periods.items() if period.events}
    if bills_kvarh(tariff, option_values):
        required["kvarh"] = False
    for key, demand in demands_in_use(tariff, option_values).items():
        required[_required_figure(key, demand)] = True
        if demand.unit == "kVAR":
            required[demand_figure("kvar", key, demand)] = False
        if demand.kva_share:
            required[demand_figure("kva", key, demand)] = False
    if not (tariff.periods and all(key in required for key in _kw_by_period(tariff))):
        required.setdefault("kw", needs_highest_kw(tariff))
    if credits_exports(tariff, option_values):
        required |= {f"kwh_exported{suffix}": False for suffix in hours or [""]}
    return [Figure(key, needed) for key, needed in required.items()]


def _required_figure(key: str, demand: Demand) -> str:
    return demand_figure("kva" if demand.unit == "kVA" else "kw", key, demand)


def _kw_by_period(tariff: Tariff) -> list[str]:
    return [f"kw:{key}" for key, period in tariff.periods.items() if period.hours]


def missing_bills(paper: PaperBills) -> list[Notice]:
    return [
        Notice(
            "missing_bills",
            "warning",
            f"No bill covers {words.days(earlier.end + ONE_DAY, later.start - ONE_DAY)}.",
        )
        for earlier, later in pairwise(paper.bills)
        if (later.start - earlier.end).days > 1
    ]


def measure_paper_bills(tariff: Tariff, paper: PaperBills, option_values: OptionValues) -> Measured:
    if not paper.bills:
        raise InputError("There are no bills yet. Type in at least one.")
    by_time = prices_by_time_of_use(tariff, option_values)
    demands = demands_in_use(tariff, option_values)
    credited = credits_exports(tariff, option_values)
    by_period = credits_exports_by_period(tariff, option_values)
    determinants = tuple(
        _determinants(bill, tariff, demands, by_time, credited, by_period) for bill in paper.bills
    )
    notices = missing_bills(paper)
    notices += [
        Notice(
            "long_bill",
            "warning",
            f"The bill for {words.days(period.start, period.end)} covers {period.days} days and is "
            "priced as one bill. Check its dates.",
        )
        for period in determinants
        if period.days > _LONGEST_BILL_DAYS
    ]
    notices += [
        Notice(
            "impossible_figures",
            "warning",
            f"The bill for {words.days(period.start, period.end)} has more kWh than its kW could "
            "deliver in that time. Check both figures.",
        )
        for period in determinants
        if period.peak and period.kwh > period.peak.value * period.hours + _ROUNDING_KWH
    ]
    notices += [
        Notice(
            "impossible_figures",
            "warning",
            f"On the bill for {words.days(period.start, period.end)}, the kW for some hours is "
            "above the highest kW of all. Check both figures.",
        )
        for period in determinants
        if period.peak and any(kw.value > period.peak.value for kw in period.kw.values())
    ]
    if by_time:
        message = "The time-of-use figures from your bills are taken to be for this rate’s hours."
        notices.append(Notice("typed_time_of_use", "info", message))
    return Measured(determinants, tuple(notices))


def typed_period(
    tariff: Tariff,
    start: date,
    end: date,
    kwh: Mapping[str, Decimal],
    kwh_exported: Mapping[str, Decimal],
) -> tuple[Decimal, tuple[Span, ...]]:
    """A period's hours, and its kWh shared out by days among its spans."""
    spans = price_spans(start, end, tariff)
    weights = [Decimal((span.last - span.first).days + 1) for span in spans]
    taken = {key: apportion(total, weights) for key, total in kwh.items()}
    sent = {key: apportion(kwh_exported.get(key, ZERO), weights) for key in kwh}
    return hours_in(start, end, tariff.timezone), tuple(
        Span(span.first, span.last, {k: taken[k][n] for k in kwh}, {k: sent[k][n] for k in kwh})
        for n, span in enumerate(spans)
    )


def _determinants(
    bill: PaperBill,
    tariff: Tariff,
    demands: Mapping[str, Demand],
    by_time: bool,
    credited: bool,
    by_period: bool,
) -> Determinants:
    """`by_period` is whether the credit for exports depends on their hours."""
    figures = {key: to_quantity(value) for key, value in bill.figures.items()}
    if tariff.periods and all(key in figures for key in _kw_by_period(tariff)):
        figures.setdefault("kw", max(figures[key] for key in _kw_by_period(tariff)))
    periods = list(tariff.periods) if by_time else []
    for key in periods:
        if (events := tariff.periods[key].events) and not events.dates_in(bill.start, bill.end):
            figures.setdefault(f"kwh:{key}", ZERO)
            figures.setdefault(f"kwh_exported:{key}", ZERO)
    kwh = _energy(bill, figures, "kwh", periods)
    has_exports = any(key.startswith("kwh_exported") and figures[key] for key in figures)
    export_periods = periods if credited else []
    if (
        export_periods
        and not by_period
        and not any(k.startswith("kwh_exported:") and figures[k] for k in figures)
    ):
        # The credit is the same at every hour, so the total is all that it needs.
        shares = apportion(figures.get("kwh_exported", ZERO), [*kwh.values()])
        figures |= {f"kwh_exported:{key}": share for key, share in zip(kwh, shares, strict=True)}
    exported = _energy(bill, figures, "kwh_exported", export_periods) if has_exports else {}
    kw, kva = _demands(figures, demands, "kw"), _demands(figures, demands, "kva")
    lacking = [
        _required_figure(key, demand)
        for key, demand in demands.items()
        if key not in kw and not (demand.unit == "kVA" and key in kva)
    ]
    if needs_highest_kw(tariff) and "kw" not in figures:
        lacking.append("kw")
    if lacking:
        raise _missing(bill, lacking)
    total_kwh = sum(kwh.values(), ZERO)
    hours, spans = typed_period(tariff, bill.start, bill.end, kwh, exported)
    return Determinants(
        start=bill.start,
        end=bill.end,
        partial=False,
        hours=hours,
        kwh=total_kwh,
        kwh_exported=sum(exported.values(), ZERO),
        spans=spans,
        peak=Reading(figures["kw"]) if "kw" in figures else None,
        kw=kw,
        kva=_with_kvar(kva, kw, figures, demands),
        kvarh=MeteredKvarh(figures["kvarh"], total_kwh) if "kvarh" in figures else None,
    )


def _with_kvar(
    kva: Mapping[str, Reading],
    kw: Mapping[str, Reading],
    figures: Mapping[str, Decimal],
    demands: Mapping[str, Demand],
) -> dict[str, Reading]:
    """A demand in kVAR takes the typed kVAR, or else the kVAR that its kVA and kW imply."""
    in_kvar = {key: demand for key, demand in demands.items() if demand.unit == "kVAR"}
    implied = {
        key: kva[key]._replace(
            value=to_quantity(max(kva[key].value ** 2 - kw[key].value ** 2, ZERO).sqrt())
        )
        for key in in_kvar
        if key in kva
    }
    return {**kva, **implied, **_demands(figures, in_kvar, "kvar")}


def _demands(
    figures: Mapping[str, Decimal], demands: Mapping[str, Demand], unit: str
) -> dict[str, Reading]:
    found = {}
    for key, demand in demands.items():
        by_period = [f"{unit}:{period}" for period in demand.periods]
        if (figure := demand_figure(unit, key, demand)) in figures:
            found[key] = Reading(figures[figure], minutes=demand.minutes)
        elif by_period and all(figure in figures for figure in by_period):
            found[key] = Reading(max(figures[f] for f in by_period), minutes=demand.minutes)
    return found


def _energy(
    bill: PaperBill, figures: Mapping[str, Decimal], unit: str, periods: list[str]
) -> dict[str, Decimal]:
    """kWh by period. One period may be left out when the total is given."""
    prefix = f"{unit}:"
    parts = {
        key.removeprefix(prefix): kwh for key, kwh in figures.items() if key.startswith(prefix)
    }
    if not periods:
        # Use in one period alone is not the whole, though exports may all fall in one.
        fewest_parts = 2 if unit == "kwh" else 1
        if unit not in figures and len(parts) < fewest_parts:
            raise _missing(bill, [unit])
        return {ALL_HOURS: figures.get(unit, sum(parts.values(), ZERO))}
    absent = [key for key in periods if key not in parts]
    foreign = [prefix + key for key in parts if key not in periods and parts[key]]
    if foreign and not absent:
        raise MissingFiguresError(
            f"The bill for {words.days(bill.start, bill.end)} has {figure_label(foreign[0])}, "
            "but this rate has no such period. Enter the kWh for this rate’s own hours."
        )
    if foreign or len(absent) > (unit in figures):
        raise _missing(bill, [prefix + key for key in absent])
    known = sum(parts.values(), ZERO)
    rest = figures.get(unit, known) - known
    if rest < -_ROUNDING_KWH or (rest > _ROUNDING_KWH and not absent):
        raise InputError(
            f"On the bill for {words.days(bill.start, bill.end)}, the time-of-use figures add up "
            f"to {words.number(known)} kWh but the total is {words.number(figures[unit])}. "
            "Check them against the bill."
        )
    return {key: parts.get(key, max(rest, ZERO)) for key in periods}


def _missing(bill: PaperBill, keys: list[str]) -> MissingFiguresError:
    labels = words.listed([figure_label(key) for key in dict.fromkeys(keys)])
    return MissingFiguresError(
        f"This rate needs {labels}, which the bill for {words.days(bill.start, bill.end)} lacks. "
        "Add the figures from the paper bill, or use interval data."
    )
