"""OpenEI's month-by-hour grids of period numbers, as hours of the week."""

from dataclasses import dataclass
from itertools import groupby
from typing import Any, Literal

from desktop_app.catalog.naming import months_in_words, some_months
from desktop_app.catalog.openei.record import Record, plain_text
from desktop_app.core.tariff.time_of_use import TouWindow

Grid = tuple[tuple[int, ...], ...]
Days = Literal["all", "weekdays", "weekends"]
_ALL_MONTHS = tuple(range(1, 13))


@dataclass(frozen=True)
class Schedule:
    """Each grid is 12 months by 24 hours of period numbers, counted from zero."""

    weekdays: Grid
    weekends: Grid

    def periods(self) -> list[int]:
        return sorted({period for month in _ALL_MONTHS for period in self.periods_in(month)})

    @property
    def varies_by_hour(self) -> bool:
        return any(len(self.periods_in(month)) > 1 for month in _ALL_MONTHS)

    def months(self, period: int) -> tuple[int, ...]:
        """The months that a period occurs in; empty for all."""
        return some_months([month for month in _ALL_MONTHS if period in self.periods_in(month)])

    def line_name(self, period: int, labels: list[str]) -> str:
        """What follows "Energy" or "Demand" in the name of a period's line."""
        if self.varies_by_hour:
            return f", {labels[period].lower()}"
        return f", {months_in_words(months)}" if (months := self.months(period)) else ""

    def windows(self, period: int) -> tuple[TouWindow, ...]:
        months_of: dict[tuple[Days, str], list[int]] = {}
        for month in _ALL_MONTHS:
            on_weekdays = _times(self.weekdays[month - 1], period)
            on_weekends = _times(self.weekends[month - 1], period)
            for times in dict.fromkeys(on_weekdays + on_weekends):
                days: Days = "weekdays" if times in on_weekdays else "weekends"
                if times in on_weekdays and times in on_weekends:
                    days = "all"
                months_of.setdefault((days, times), []).append(month)
        return tuple(
            TouWindow(days=days, times=times, months=some_months(months))
            for (days, times), months in months_of.items()
        )

    def periods_in(self, month: int) -> set[int]:
        return {*self.weekdays[month - 1], *self.weekends[month - 1]}


def _times(hours: tuple[int, ...], period: int) -> list[str]:
    runs = [list(run) for key, run in groupby(range(24), hours.__getitem__) if key == period]
    if len(runs) > 1 and hours[0] == hours[-1] == period:
        runs = [*runs[1:-1], runs[-1] + runs[0]]
    return [f"{run[0]:02d}:00-{run[-1] + 1:02d}:00" for run in runs]


def hourly_schedule(record: Record, kind: str, period_count: int) -> Schedule:
    """`kind` is energy or demand."""
    grids = []
    for key in (f"{kind}weekdayschedule", f"{kind}weekendschedule"):
        rows = _months(record, key, period_count) or [[0] * 24] * 12
        if not all(isinstance(row, list) and len(row) == 24 for row in rows):
            raise record.fault(key, "each month should list 24 hours")
        grids.append(tuple(tuple(_period(record, key, p, period_count) for p in r) for r in rows))
    return Schedule(*grids)


def monthly_schedule(record: Record, key: str, period_count: int) -> Schedule:
    periods = _months(record, key, period_count) or [0] * 12
    grid = tuple((_period(record, key, period, period_count),) * 24 for period in periods)
    return Schedule(grid, grid)


def _months(record: Record, key: str, period_count: int) -> list[Any]:
    if period_count > 1 and key not in record.fields:
        raise record.fault(key, f"this is missing, so the {period_count} periods have no times")
    return record.by_month(key)


def _period(record: Record, key: str, written: object, period_count: int) -> int:
    if (number := str(written).removesuffix(".0")) in map(str, range(period_count)):
        return int(number)
    raise record.fault(
        key,
        f'period "{plain_text(written)[:20]}" has no prices; those with prices are numbered '
        f"0 to {period_count - 1}",
    )


def period_labels(record: Record, key: str, period_count: int) -> list[str]:
    """The record's own labels if it has a distinct one for each, or else OpenEI's numbering."""
    written = record.fields.get(key)
    labels = [plain_text(label) for label in written] if isinstance(written, list) else []
    if all(labels) and len({label.lower() for label in labels}) == len(labels) == period_count:
        return labels
    return [f"Period {number}" for number in range(1, period_count + 1)]
