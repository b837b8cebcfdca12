"""A charging site as somebody describes it."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from desktop_app.core import words
from desktop_app.core.schema import Model
from desktop_app.planning.simulation.chargers import (
    FEWEST_SESSIONS,
    MOST_SESSIONS,
    ChargerGroup,
    Pool,
    describe_groups,
)
from desktop_app.planning.simulation.kinds import KINDS, SiteKind

MOST_GROUPS = 12
_Groups = Annotated[tuple[ChargerGroup, ...], Field(min_length=1, max_length=MOST_GROUPS)]
_TWO_PORTS = (ChargerGroup(sessions_per_day=8.5, kwh_per_session=32),)


class _WholeSite(Model):
    """Traffic given once for all the groups, as estimate format 1 has it."""

    groups: _Groups = _TWO_PORTS
    kind: SiteKind | None = None
    sessions_per_day: Annotated[
        float | None, Field(ge=FEWEST_SESSIONS, le=MOST_SESSIONS, alias="charges_per_day")
    ] = None
    kwh_per_session: Annotated[float | None, Field(ge=0.5, le=1500, alias="kwh_per_charge")] = None

    def shared_out(self) -> tuple[ChargerGroup, ...]:
        ports = sum(group.ports for group in self.groups)
        alike = self.model_dump(include={"kind", "kwh_per_session"}, exclude_none=True)
        groups = []
        for group in self.groups:
            update = {**alike, "fleet": None}
            if self.sessions_per_day:
                update["sessions_per_day"] = self.sessions_per_day * (group.ports / ports)
            groups.append(group.model_copy(update=update))
        return tuple(groups)


_WHOLE_SITE_KEYS = {*_WholeSite.model_fields, "charges_per_day", "kwh_per_charge"} - {"groups"}


class Site(Model):
    """Part of the estimate file format: every field has a default, and none is ever removed.

    A `kind`, `sessions_per_day` or `kwh_per_session` given for the whole site goes to its groups.
    """

    groups: _Groups = _TWO_PORTS
    shares_drivers: bool = False
    """Groups with the same kind of traffic share their drivers even if their power differs."""
    losses_percent: Annotated[float, Field(ge=0, le=30)] = 5
    """The share of the metered charging energy that does not reach the vehicle."""
    standby_kw: Annotated[float, Field(ge=0, le=500)] = 0.2
    """Drawn by the whole site at all times."""
    vehicle_kw: Annotated[float, Field(ge=20, le=1500)] = 98
    """The most that the median vehicle accepts from a fast charger, in spring and fall."""
    year: Annotated[int, Field(ge=2000, le=2100)] = 2026
    seed: Annotated[int, Field(ge=0, le=2**32 - 1)] = 1

    @model_validator(mode="before")
    @classmethod
    def _with_traffic_in_groups(cls, given: Any) -> Any:
        if not isinstance(given, dict) or _WHOLE_SITE_KEYS.isdisjoint(given):
            return given
        whole = {key: given[key] for key in given.keys() & {"groups", *_WHOLE_SITE_KEYS}}
        groups = _WholeSite.model_validate(whole).shared_out()
        rest = {key: value for key, value in given.items() if key not in whole}
        unlike = len({group.port_kw for group in groups}) > 1
        return {"shares_drivers": unlike, **rest, "groups": groups}

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        if update and not _WHOLE_SITE_KEYS.isdisjoint(update):
            return self.model_validate({**dict(self), **update})
        return super().model_copy(update=update, deep=deep)

    @property
    def pools(self) -> tuple[Pool, ...]:
        alike: dict[object, list[int]] = {}
        for position, group in enumerate(self.groups):
            fleet = group.fleet and group.fleet.model_copy(update={"vehicles": 0})
            power = None if self.shares_drivers else group.port_kw
            alike.setdefault((group.kind, group.kwh_per_session, fleet, power), []).append(position)
        return tuple(Pool(tuple(at), tuple(self.groups[n] for n in at)) for at in alike.values())

    @property
    def kind(self) -> SiteKind:
        """The first group's."""
        return self.groups[0].kind

    @property
    def kinds(self) -> tuple[SiteKind, ...]:
        return tuple(dict.fromkeys(group.kind for group in self.groups))

    @property
    def label(self) -> str:
        return words.listed([KINDS[kind].label for kind in self.kinds])

    @property
    def ports(self) -> int:
        return sum(group.ports for group in self.groups)

    @property
    def efficiency(self) -> float:
        return 1 - self.losses_percent / 100

    @property
    def sessions_per_day(self) -> float:
        """For the whole site, averaged over all seven days of the week."""
        return round(sum(group.sessions_per_day for group in self.groups), 9)

    @property
    def kwh_per_day(self) -> float:
        """That reach vehicles."""
        return sum(group.kwh_per_day for group in self.groups)

    @property
    def kwh_per_session(self) -> float:
        sessions = self.sessions_per_day
        return round(self.kwh_per_day / sessions, 6) if sessions else 0

    @property
    def miles_per_year(self) -> float:
        """Of the fleets that are described by their miles."""
        return 365 * sum(g.fleet.vehicles * g.fleet.miles_per_day for g in self.groups if g.fleet)

    @property
    def wait_hours(self) -> float:
        """How long managed charging may hold energy back: the least that any group allows."""
        used = [pool for pool in self.pools if pool.sessions_per_day]
        return min((pool.wait_hours(self.vehicle_kw) for pool in used), default=0)

    def with_traffic(self, factor: float) -> "Site":
        """More traffic is the same sessions plus others. `capacity.served` stops at full ports."""
        return self.model_copy(
            update={"groups": tuple(g.with_traffic(factor) for g in self.groups)}
        )

    def describe_chargers(self) -> str:
        return describe_groups(self.groups)

    def describe(self) -> str:
        """Workplace: 8 ports of 7.2 kW, with 4 sessions a day of 15 kWh; and so on."""
        return "; ".join(
            f"{pool.profile.label}: {pool.describe_chargers()}, with {pool.describe_traffic()}"
            for pool in self.pools
        )
