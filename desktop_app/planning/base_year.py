"""Twelve bills that stand for a year of any usage, and the same bills in later years."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from itertools import pairwise

from desktop_app.core import words
from desktop_app.core.amounts import ONE, ZERO, apportion, to_quantity
from desktop_app.core.determinants.billing_periods import ONE_DAY, add_months, hours_in
from desktop_app.core.determinants.from_paper_bills import typed_period
from desktop_app.core.determinants.model import Determinants, Reading, Span
from desktop_app.core.notices import Notice
from desktop_app.core.pricing.load_factor_blocks import BILLS_IN_REVIEW
from desktop_app.core.tariff.model import Tariff

Periods = tuple[Determinants, ...]
_YEAR_DAYS = range(350, 381)
_BILLS_COMPARED, _CHANGED_USE = 3, 2


@dataclass(frozen=True)
class BaseYear:
    periods: Periods
    earlier: Periods = ()
    """The usage's bills before these, which reviews and ratchets look back on."""
    notices: tuple[Notice, ...] = ()


def base_year(tariff: Tariff, periods: Sequence[Determinants]) -> BaseYear:
    """The latest 12 full bills, or else a year made up from the bills nearest in season."""
    latest = _full_months(periods)[-BILLS_IN_REVIEW:]
    if _is_a_year(latest):
        earlier = tuple(period for period in periods if period.end < latest[0].start)
        dates = words.days(latest[0].start, latest[-1].end)
        notice = Notice(
            "base_year", "info", f"The first year is the latest 12 full bills, {dates}."
        )
        return BaseYear(tuple(latest), earlier, (notice,) if len(periods) > len(latest) else ())
    sources = latest or [max(periods, key=lambda period: period.hours)]
    months = [add_months(sources[0].start, number) for number in range(BILLS_IN_REVIEW + 1)]
    made = tuple(
        _stretched(tariff, _nearest_in_season(sources, start), start, after - ONE_DAY)
        for start, after in pairwise(months)
    )
    had = words.count(len(latest), "full bill") if latest else words.count(sources[0].days, "day")
    message = (
        f"The usage is not a whole year, so yearly figures are built from its {had}, each month "
        "taking the use nearest in season. A real year will differ."
    )
    return BaseYear(made, (), (Notice("year_made_up", "warning", message),))


def change_in_use(year: Periods) -> tuple[Notice, ...]:
    """A site that opened, grew or emptied during its year will not repeat that year."""
    first, last = (
        sum((period.kwh for period in part), ZERO) / sum(period.days for period in part)
        for part in (year[:_BILLS_COMPARED], year[-_BILLS_COMPARED:])
    )
    if max(first, last) <= min(first, last) * _CHANGED_USE:
        return ()
    message = (
        f"Use went from {words.number(first, 0)} kWh a day on the year’s first three bills to "
        f"{words.number(last, 0)} on its last three. Yearly figures repeat that whole year. If the "
        "change will last, the cost and the best rate will differ: use only the recent months."
    )
    return (Notice("use_changed", "warning", message),)


def has_a_year(periods: Sequence[Determinants]) -> bool:
    """Whether there are 12 full bills, which a utility needs to judge an account."""
    return len(_full_months(periods)) >= BILLS_IN_REVIEW


def _full_months(periods: Sequence[Determinants]) -> list[Determinants]:
    whole = (replace(period, partial=False) for period in periods if not period.is_leftover)
    return [period for period in whole if period.is_full_month]


def _is_a_year(periods: Sequence[Determinants]) -> bool:
    return (
        len(periods) == BILLS_IN_REVIEW
        and (periods[-1].end - periods[0].start).days in _YEAR_DAYS
        and sum(period.days for period in periods) in _YEAR_DAYS
    )


def _nearest_in_season(sources: Sequence[Determinants], month: date) -> Determinants:
    def days_apart(period: Determinants) -> int:
        days = abs((period.start - month).days) % 365
        return min(days, 365 - days)

    return min(reversed(sources), key=days_apart)


def _stretched(tariff: Tariff, source: Determinants, start: date, end: date) -> Determinants:
    """The same demands and the same kWh an hour, on other dates."""
    factor = hours_in(start, end, tariff.timezone) / source.hours
    kwh = _times(source.kwh_by_period(), factor)
    kwh = _with_own_events(tariff, source, kwh, start, end)
    sent = {key: sum((span.kwh_exported[key] for span in source.spans), ZERO) for key in kwh}
    hours, spans = typed_period(tariff, start, end, kwh, _times(sent, factor))
    spans = tuple(replace(span, supply=source.supply_by_period()) for span in spans)
    return _with_spans(replace(source, start=start, end=end, partial=False, hours=hours), spans)


def _with_own_events(
    tariff: Tariff, source: Determinants, kwh: dict[str, Decimal], start: date, end: date
) -> dict[str, Decimal]:
    """A made-up month has the events listed for its own dates, not those of its source.

    Each takes the source's use in an event or, if it had none, its mean use in as many hours.
    """
    used, in_events = source.kwh_by_period(), {}
    for key in kwh:
        if key and (events := tariff.periods[key].events):
            first, last = events.window.minutes()
            had = len(events.dates_in(source.start, source.end))
            each = used[key] / had if had else source.kwh / source.hours * (last - first) / 60
            in_events[key] = to_quantity(each * len(events.dates_in(start, end)))
    if not in_events:
        return kwh
    others = {key: value for key, value in kwh.items() if key not in in_events}
    rest = max(sum(kwh.values(), ZERO) - sum(in_events.values(), ZERO), ZERO)
    return kwh | in_events | dict(zip(others, apportion(rest, [*others.values()]), strict=True))


def years_later(periods: Periods, years: int) -> Periods:
    """The same use on the same dates of a later year."""

    def later(first: date, last: date) -> tuple[date, date]:
        after = last + ONE_DAY
        start = add_months(first, 12 * years, first.day)
        return start, max(start, add_months(after, 12 * years, after.day) - ONE_DAY)

    def moved(period: Determinants) -> Determinants:
        start, end = later(period.start, period.end)
        spans = tuple(
            Span(*later(s.first, s.last), s.kwh, s.kwh_exported, s.supply) for s in period.spans
        )
        return replace(period, start=start, end=end, spans=spans)

    return tuple(moved(period) for period in periods) if years else periods


def scaled(period: Determinants, energy: Decimal, demand: Decimal = ONE) -> Determinants:
    """With kWh and demands multiplied. Demands go higher if they could not deliver the kWh."""
    demand = max(demand, (period.load_factor or ZERO) * energy)

    def reading(old: Reading) -> Reading:
        if old.likely_range is None:
            return old._replace(value=to_quantity(old.value * demand))
        # A mean over many hours follows the energy.
        low, high = old.likely_range
        value = to_quantity(old.value * energy)
        return old._replace(value=value, likely_range=(low * energy, max(high * demand, value)))

    grown = replace(
        period,
        peak=period.peak and reading(period.peak),
        kw=_each(period.kw, reading),
        kva=_each(period.kva, reading),
    )
    return _with_spans(grown, tuple(replace(s, kwh=_times(s.kwh, energy)) for s in period.spans))


def _each(
    readings: Mapping[str, Reading], change: Callable[[Reading], Reading]
) -> dict[str, Reading]:
    return {key: change(reading) for key, reading in readings.items()}


def _times(kwh: Mapping[str, Decimal], factor: Decimal) -> dict[str, Decimal]:
    return {key: to_quantity(value * factor) for key, value in kwh.items()}


def _with_spans(period: Determinants, spans: tuple[Span, ...]) -> Determinants:
    kwh = sum((value for span in spans for value in span.kwh.values()), ZERO)
    exported = sum((value for span in spans for value in span.kwh_exported.values()), ZERO)
    return replace(period, spans=spans, kwh=kwh, kwh_exported=exported)
