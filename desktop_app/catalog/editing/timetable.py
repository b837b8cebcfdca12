"""Hours as they are painted: a name in each quarter hour of each kind of day."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Self, get_args

from desktop_app.catalog.naming import some_months
from desktop_app.core.tariff.time_of_use import DAY_KINDS, SLOT_MINUTES, SLOTS_A_DAY, TouWindow

MONTHS = tuple(range(1, 13))
UNPAINTED = ""
# The rows of the week that each value of `days` covers, the widest first.
_ROWS_OF = sorted(
    (
        (days, {row for row, slots in enumerate(TouWindow(days=days).slots()[0]) if slots.any()})
        for days in get_args(TouWindow.model_fields["days"].annotation)
    ),
    key=lambda entry: -len(entry[1]),
)


@dataclass(eq=False)
class MonthGroup:
    """Some months of the year. Those of a list of groups make up the year, each month once."""

    months: set[int]


def move_month(groups: Sequence[MonthGroup], month: int, clicked: MonthGroup) -> None:
    """Into the group, or if it is there already, out of it and into the first other one."""
    others = [group for group in groups if group is not clicked]
    home = others[0] if others and month in clicked.months else clicked
    for group in groups:
        group.months.discard(month)
    home.months.add(month)


@dataclass(eq=False)
class PaintedWeek(MonthGroup):
    rows: list[list[str]]
    """For each kind of day, the name in each quarter hour."""


@dataclass
class Timetable:
    weeks: list[PaintedWeek]

    @classmethod
    def of(cls, hours: Mapping[str, Sequence[TouWindow]]) -> Self:
        """One week for each pattern that the year has."""
        year = [[[UNPAINTED] * SLOTS_A_DAY for _ in DAY_KINDS] for _ in MONTHS]
        for name, windows in hours.items():
            for window in windows:
                for month, row, slot in zip(*window.slots().nonzero(), strict=True):
                    year[month][row][slot] = name
        weeks: list[PaintedWeek] = []
        for month, rows in zip(MONTHS, year, strict=True):
            if same := next((week for week in weeks if week.rows == rows), None):
                same.months.add(month)
            else:
                weeks.append(PaintedWeek({month}, rows))
        return cls(weeks)

    @property
    def is_painted(self) -> bool:
        """Whether it holds more than one name."""
        return len({name for week in self.weeks for row in week.rows for name in row}) > 1

    def add_week(self) -> None:
        """A copy of the first, which waits for its months."""
        self.weeks.append(PaintedWeek(set(), [list(row) for row in self.weeks[0].rows]))

    def remove_week(self, week: PaintedWeek) -> None:
        self.weeks.remove(week)
        self.weeks[0].months |= week.months

    def repaint(self, old: str, new: str) -> None:
        for week in self.weeks:
            week.rows = [[new if name == old else name for name in row] for row in week.rows]

    def step_minutes(self) -> int:
        """The widest step of an hour, a half or a quarter in which it could have been painted."""
        edges = {
            slot * SLOT_MINUTES
            for week in self.weeks
            for row in week.rows
            for slot in range(1, SLOTS_A_DAY)
            if row[slot] != row[slot - 1]
        }
        return next(step for step in (60, 30, 15) if all(edge % step == 0 for edge in edges))

    def windows(self, name: str, before: tuple[TouWindow, ...] = ()) -> tuple[TouWindow, ...]:
        """The hours painted with this name. They stay as `before` words them, if they are those."""
        painted = self._windows(name)
        return before if Timetable.of({name: before})._windows(name) == painted else painted

    def _windows(self, name: str) -> tuple[TouWindow, ...]:
        months_of: dict[tuple[str, str], set[int]] = {}
        for week in self.weeks:
            for span in _spans(week, name) if week.months else ():
                months_of.setdefault(span, set()).update(week.months)
        return tuple(
            TouWindow.model_validate({"days": days, "times": times, "months": some_months(months)})
            for (days, times), months in sorted(months_of.items())
        )


def runs(row: Sequence[str]) -> Iterator[tuple[str, int, int]]:
    """Each stretch of one name, with the minutes at which it starts and ends."""
    start = 0
    for name, same in groupby(row):
        end = start + len(list(same)) * SLOT_MINUTES
        yield name, start, end
        start = end


def _spans(week: PaintedWeek, name: str) -> Iterator[tuple[str, str]]:
    rows_of: dict[str, set[int]] = {}
    for number, row in enumerate(week.rows):
        spans = [(start, end) for found, start, end in runs(row) if found == name]
        if len(spans) > 1 and (spans[0][0], spans[-1][1]) == (0, 1440):
            spans = [*spans[1:-1], (spans[-1][0], spans[0][1])]  # One span, past midnight.
        for span in spans:
            times = "-".join(f"{minute // 60:02d}:{minute % 60:02d}" for minute in span)
            rows_of.setdefault(times, set()).add(number)
    for times, rows in rows_of.items():
        for days, covered in _ROWS_OF:
            if covered <= rows:
                rows.difference_update(covered)
                yield days, times
