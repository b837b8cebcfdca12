"""What an installer would type into a site controller."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from enum import IntEnum
from itertools import permutations
from typing import NamedTuple

from desktop_app.core import words
from desktop_app.core.tariff.model import Tariff
from desktop_app.core.tariff.time_of_use import TouWindow

Row = tuple[str, str]
_DAYS_TOGETHER = {
    frozenset(("weekdays", "weekends")): "all",
    frozenset(("saturdays", "sundays")): "weekends",
}


class Hours(NamedTuple):
    name: str
    windows: tuple[TouWindow, ...] = ()
    """Empty for all hours."""
    minutes: int = 0
    """For a limit on an average that spans several readings, its length."""
    event_period: str = ""
    """In place of `windows`: the key of a period that comes only when the utility calls it."""


class Action(IntEnum):
    """What the battery does in some hours, apart from holding the limits."""

    RECHARGE = 0
    HOLD = 1
    DISCHARGE = 2


@dataclass(frozen=True)
class MonthSettings:
    limits_kw: tuple[float, ...]
    """One for each of `ControllerSettings.limit_hours`."""
    actions: tuple[Action, ...]
    """One for each of `ControllerSettings.price_hours`."""
    reserve_kwh: float = 0
    """Kept for holding the limits, and refilled at any hour."""
    stores_solar: bool = False
    """The battery takes what would be exported, at any hour."""
    hold_back_hours: float = 0
    """Charging that comes this long before the recharging hours waits for them."""
    assist_kw: float = 0
    """How far above a limit the chargers may go, on the battery's power, before they slow."""
    frees_edges: bool = False
    """Charging is left alone just before the readings stop, since it could not be finished there.
    It is no setting for an installer: a real site's nights do not end at midnight."""


@dataclass(frozen=True)
class ControllerSettings:
    tariff: Tariff
    """For its holidays."""
    bills: tuple[tuple[date, date], ...]
    """The first and last days of each of `months`. Other years follow the same dates."""
    months: tuple[MonthSettings, ...]
    limit_hours: tuple[Hours, ...]
    price_hours: tuple[Hours, ...]
    """Where two overlap, the later one applies."""
    ceiling_kw: float = float("inf")
    """A limit at all times: the user's cap, or the most that the rate allows."""
    chargers_kw: float | None = None
    """The most that the chargers draw while catching up. None if charging never waits."""
    start_kwh: float | None = None
    """What the battery holds at first. None if there is no battery."""

    def describe(self) -> list[Row]:
        """Each setting's name and value, in plain words."""
        rows = [*self._limits(), *self._battery(), *self._charging()]
        if len(set(self.months)) > 1 and any(first.day != 1 for first, _ in self.bills[1:]):
            rows.append(("Months change", "On the day the meter is read"))
        return rows

    def _limits(self) -> Iterator[Row]:
        if self.ceiling_kw < float("inf"):
            yield "Never draw more than", _kw(self.ceiling_kw)
        for number, hours in enumerate(self.limit_hours):
            limits = [_kw(month.limits_kw[number]) for month in self.months]
            average = f" on the {hours.minutes}-minute average" if hours.minutes else ""
            yield f"Grid limit{average}, {_when(hours)}", self._grouped(limits)

    def _battery(self) -> Iterator[Row]:
        if self.start_kwh is None:
            return
        yield "Battery", "Supplies whatever the site draws above a limit"
        yield "Recharge, within the limits", self._by_month(self._recharging)
        if any(Action.DISCHARGE in month.actions for month in self.months):
            yield "Run the site on the battery", self._by_month(self._discharging)
        if any(any(month.actions) for month in self.months):
            reserves = self._by_month(lambda month: f"{words.number(month.reserve_kwh, 1)} kWh")
            yield "Reserve for the limits, refilled at any hour", reserves
        if any(month.stores_solar for month in self.months):
            yield "Store spare solar power", self._by_month(_stores_solar)

    def _charging(self) -> Iterator[Row]:
        if self.chargers_kw is None:
            return
        yield "Chargers", "Slow down at a limit, and catch up in order of arrival"
        yield "Most power to the chargers", f"{words.number(self.chargers_kw, 1)} kW"
        if any(month.assist_kw for month in self.months):
            assists = self._by_month(lambda month: _kw(month.assist_kw))
            yield "Battery power to use before slowing the chargers", assists
        if any(month.hold_back_hours for month in self.months):
            yield "Cheaper hours for charging", self._by_month(self._recharging)
            yield "Wait for them if they begin within", self._by_month(_hold_back)

    def _recharging(self, month: MonthSettings) -> str:
        if not any(month.actions):
            return "any hour"
        return self._hours_of(month, Action.RECHARGE)

    def _discharging(self, month: MonthSettings) -> str:
        return self._hours_of(month, Action.DISCHARGE)

    def _hours_of(self, month: MonthSettings, action: Action) -> str:
        pairs = list(zip(self.price_hours, month.actions, strict=True))
        chosen = [hours for hours, its_action in pairs if its_action == action]
        said = [_when(hours) for hours in chosen if hours.name or not hours.windows]
        if windows := tuple(w for hours in chosen if not hours.name for w in hours.windows):
            others = [
                hours.name for hours in self.price_hours if hours.name and hours not in chosen
            ]
            outside = f", outside {words.listed(others)}" if others else ""
            said.insert(0, _when(Hours("", windows)) + outside)
        return words.listed(said) or "never"

    def _by_month(self, value_of: Callable[[MonthSettings], str]) -> str:
        return self._grouped([value_of(month) for month in self.months])

    def _grouped(self, values: list[str]) -> str:
        """One value if every month agrees, or else each with its months."""
        months: dict[str, list[int]] = {}
        for (first, last), value in zip(self.bills, values, strict=True):
            months.setdefault(value, []).append((first + (last - first) / 2).month)
        if len(months) == 1:
            return words.sentence_case(values[0])
        return "; ".join(f"{words.months_of_year(of)}: {value}" for value, of in months.items())


def _kw(kw: float) -> str:
    return f"{words.number(kw, 2)} kW"


def _stores_solar(month: MonthSettings) -> str:
    return "yes" if month.stores_solar else "no"


def _hold_back(month: MonthSettings) -> str:
    hours = month.hold_back_hours
    return duration(hours) if round(hours * 60) else "do not wait"


def duration(hours: float) -> str:
    minutes = round(hours * 60)
    return words.count(minutes, "minute") if minutes % 60 else words.count(minutes // 60, "hour")


def _when(hours: Hours) -> str:
    times = words.listed([window.describe() for window in _joined(hours.windows)])
    return f"{hours.name} ({times})" if hours.name and times else hours.name or times or "any hour"


def _joined(windows: tuple[TouWindow, ...]) -> list[TouWindow]:
    """The same hours in as few windows as will do."""
    for first, second in permutations(windows, 2):
        if whole := _as_one(first, second):
            return _joined(tuple(whole if w is first else w for w in windows if w is not second))
    return list(windows)


def _as_one(first: TouWindow, second: TouWindow) -> TouWindow | None:
    if first.months != second.months:
        return None
    days = _DAYS_TOGETHER.get(frozenset((first.days, second.days)))
    if days and first.times == second.times:
        return first.model_copy(update={"days": days})
    if first.days != second.days or first.minutes()[1] % 1440 != second.minutes()[0]:
        return None
    start, end = first.times[:5], second.times[6:]
    return first.model_copy(update={"times": "00:00-24:00" if start == end else f"{start}-{end}"})
