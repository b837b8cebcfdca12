"""A group of like chargers, and who uses it."""

from dataclasses import dataclass
from math import ceil, inf
from typing import Annotated, Any

from pydantic import Field, model_validator

from desktop_app.core import words
from desktop_app.core.schema import Model
from desktop_app.planning.simulation.kinds import (
    FAST_FROM_KW,
    KINDS,
    SiteKind,
    SiteProfile,
    kind_for,
)
from desktop_app.planning.simulation.speed import HANDOVER_S, mean_session_s

FEWEST_SESSIONS, MOST_SESSIONS = 0.1, 2000
RETURN_HOURS = 0.5
"""A fleet's vehicles plug in over this much of the start of their parked hours."""
_Hour = Annotated[float, Field(ge=0, le=24)]


class Fleet(Model):
    """Vehicles that run every day, and charge once while they are parked."""

    vehicles: Annotated[float, Field(ge=0, le=MOST_SESSIONS)] = 10
    miles_per_day: Annotated[float, Field(ge=1, le=3000)] = 80
    """For each vehicle, averaged over all seven days of the week."""
    kwh_per_mile: Annotated[float, Field(ge=0.05, le=10)] = 0.5
    parked_from_hour: _Hour = 18
    parked_until_hour: _Hour = 6

    @property
    def parked_hours(self) -> float:
        return (self.parked_until_hour - self.parked_from_hour) % 24 or 24

    def describe_hours(self) -> str:
        hours = (self.parked_from_hour, self.parked_until_hour)
        return " to ".join(words.clock(round(hour * 60)) for hour in hours)


class ChargerGroup(Model):
    """Like ports. Power and kWh are what reaches the vehicle.

    Traffic that is left out is the usual for such ports. A fleet sets the kind and the traffic.
    """

    ports: Annotated[int, Field(ge=1, le=500)] = 2
    port_kw: Annotated[float, Field(ge=1, le=1500)] = 150
    shared_kw: Annotated[float, Field(ge=1, le=50_000)] | None = None
    """The most that these ports can deliver together, if they share a cabinet or a circuit."""
    fleet: Fleet | None = None
    kind: SiteKind = "highway"
    sessions_per_day: Annotated[float, Field(ge=0, le=MOST_SESSIONS)] = 0
    """For the whole group, averaged over all seven days of the week."""
    kwh_per_session: Annotated[float, Field(ge=0.05, le=30_000)] = 1

    @model_validator(mode="after")
    def _with_traffic_filled_in(self) -> "ChargerGroup":
        given = self.model_fields_set
        kind = self.kind if "kind" in given else kind_for(self.port_kw)
        usual_sessions = min(round(self.ports * KINDS[kind].sessions_per_port, 1), MOST_SESSIONS)
        usual: dict[str, Any] = {
            "kind": kind,
            "sessions_per_day": usual_sessions,
            "kwh_per_session": KINDS[kind].kwh_per_session,
        }
        filled = {name: value for name, value in usual.items() if name not in given}
        if fleet := self.fleet:
            filled = {
                "kind": "fleet",
                "sessions_per_day": fleet.vehicles,
                "kwh_per_session": fleet.miles_per_day * fleet.kwh_per_mile,
            }
        # A model validator cannot return a copy of a frozen model that is being constructed.
        vars(self).update(filled)
        given.update(filled)
        return self

    @property
    def is_fast(self) -> bool:
        return self.port_kw >= FAST_FROM_KW

    @property
    def kwh_per_day(self) -> float:
        return self.sessions_per_day * self.kwh_per_session

    @property
    def most_kw(self) -> float:
        unshared_kw = self.ports * self.port_kw
        return min(unshared_kw, self.shared_kw or unshared_kw)

    @property
    def top_kw(self) -> float:
        """For one vehicle alone."""
        return min(self.port_kw, self.most_kw)

    @property
    def is_shared(self) -> bool:
        return self.most_kw < self.ports * self.port_kw

    def with_traffic(self, factor: float) -> "ChargerGroup":
        sessions = min(self.sessions_per_day * factor, MOST_SESSIONS)
        fleet = self.fleet and self.fleet.model_copy(update={"vehicles": sessions})
        return self.model_copy(update={"sessions_per_day": sessions, "fleet": fleet})

    def session_s(self, fast_vehicle_kw: float, level_2_vehicle_kw: float = inf) -> float:
        """The mean time that a session holds a port, given the median vehicle."""
        vehicle_kw = fast_vehicle_kw if self.is_fast else level_2_vehicle_kw
        charging_s = mean_session_s(self.top_kw, self.is_fast, self.kwh_per_session, vehicle_kw)
        return charging_s + HANDOVER_S

    def describe(self) -> str:
        sharing = f" sharing {words.number(self.most_kw)} kW" if self.is_shared else ""
        return f"{words.count(self.ports, 'port')} of {words.number(self.port_kw)} kW{sharing}"


@dataclass(frozen=True)
class Pool:
    """Groups whose drivers take any of their ports."""

    positions: tuple[int, ...]
    """Among the site's groups."""
    groups: tuple[ChargerGroup, ...]

    @property
    def profile(self) -> SiteProfile:
        return KINDS[self.groups[0].kind]

    @property
    def fleet(self) -> Fleet | None:
        """The first group's. The others differ only in their number of vehicles."""
        return self.groups[0].fleet

    @property
    def sessions_per_day(self) -> float:
        return sum(group.sessions_per_day for group in self.groups)

    @property
    def weekday_sessions(self) -> float:
        return self.sessions_per_day * 7 / (5 + 2 * self.profile.weekend_ratio)

    @property
    def kwh_per_session(self) -> float:
        return self.groups[0].kwh_per_session

    @property
    def is_fast(self) -> bool:
        return any(group.is_fast for group in self.groups)

    @property
    def level_2_vehicle_kw(self) -> float:
        """What the median vehicle accepts from Level 2. A fleet's ports suit its vehicles."""
        if self.profile.scheduled or self.is_fast:
            return inf
        return max(group.port_kw for group in self.groups)

    def hours_to_charge(self, vehicle_kw: float) -> float:
        """For a usual day's vehicles, if they all come at once."""
        turns = ceil(self.sessions_per_day / sum(group.ports for group in self.groups))
        session_s = max(group.session_s(vehicle_kw) for group in self.groups)
        kwh = self.sessions_per_day * self.kwh_per_session
        return max(turns * session_s / 3600, kwh / sum(group.most_kw for group in self.groups))

    def wait_hours(self, vehicle_kw: float) -> float:
        if self.fleet is None:
            return self.profile.wait_hours
        spare = self.fleet.parked_hours - RETURN_HOURS - self.hours_to_charge(vehicle_kw)
        return max(round(spare, 2), 0)

    def describe_chargers(self) -> str:
        return describe_groups(self.groups)

    def describe_traffic(self) -> str:
        if fleet := self.fleet:
            vehicles = words.number(self.sessions_per_day, 1)
            return (
                f"{vehicles} vehicle{'' if vehicles == '1' else 's'} driving "
                f"{words.number(fleet.miles_per_day)} miles a day at "
                f"{words.number(fleet.kwh_per_mile)} kWh a mile, parked {fleet.describe_hours()}"
            )
        on_weekdays = ""
        if not self.profile.weekend_ratio:
            on_weekdays = (
                f" ({words.number(self.weekday_sessions, 1)} each weekday, none on weekends)"
            )
        return (
            f"{words.number(self.sessions_per_day, 1)} sessions a day{on_weekdays} of "
            f"{words.number(self.kwh_per_session)} kWh"
        )


def describe_groups(groups: tuple[ChargerGroup, ...]) -> str:
    """2 × 2 ports of 150 kW sharing 200 kW and 4 ports of 7.2 kW."""
    texts = [group.describe() for group in groups]
    repeats = {text: texts.count(text) for text in texts}
    return words.listed([f"{f'{n} × ' if n > 1 else ''}{text}" for text, n in repeats.items()])
