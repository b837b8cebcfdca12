"""The account as it is, which every saving is measured against, and what its load can do."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, lru_cache
from typing import Any, TypeVar, cast

import numpy as np

from desktop_app.core import words
from desktop_app.core.billing import calculate
from desktop_app.core.errors import InputError
from desktop_app.core.estimate import Estimate
from desktop_app.core.notices import Notice
from desktop_app.core.pricing.bill import Result
from desktop_app.core.tariff.model import Tariff
from desktop_app.core.usage.load import Load, Readings
from desktop_app.planning.account import Standing, on_account, standing_of
from desktop_app.planning.compare import Comparison, compare_rates
from desktop_app.planning.dispatch.settings import duration
from desktop_app.planning.offer import without_barred_choices
from desktop_app.planning.plan import Account
from desktop_app.planning.simulation.building import on_quarter_hours
from desktop_app.planning.study import Study
from desktop_app.planning.years import Years, first_and_settled

T = TypeVar("T")
_STANDBY_PERCENTILE = 5
# A meter does not say how long vehicles stay, so they are given a fast charger's patience.
_METERED_WAIT_HOURS = 0.5


@lru_cache(maxsize=2)
def _worked_out(estimate: Estimate, building: Load | None, today: date) -> dict[Hashable, Any]:
    """For the latest estimates, so that typing a cost does not start every search over."""
    return {}


@dataclass(frozen=True, eq=False)
class Baseline:
    study: Study
    rates: Sequence[Tariff]
    standing: Standing
    result: Result
    years: Years

    @classmethod
    def of(cls, study: Study, rates: Sequence[Tariff]) -> "Baseline":
        """Raises `InputError` if the study cannot be billed."""
        standing = standing_of(study)
        result = calculate(without_barred_choices(on_account(study.estimate, standing))[0])
        return cls(study, rates, standing, result, first_and_settled(result))

    def remembered(self, key: Hashable, work: Callable[[], T]) -> T:
        """`key` names all that the work depends on, beyond the estimate and the account."""
        known = _worked_out(self.study.estimate, self.study.building, date.today())
        if (self.standing, key) not in known:
            known[self.standing, key] = work()
        return cast(T, known[self.standing, key])

    @cached_property
    def comparison(self) -> Comparison:
        return compare_rates(self.study, self.rates)

    def compared_on(self, estimate: Estimate) -> Comparison:
        """The rates again, for the same account with a changed load."""
        account = Account(existing=self.standing.existing, own_meter=self.standing.own_meter)
        study = replace(
            self.study,
            estimate=replace(self.study.estimate, usage=estimate.usage),
            plan=self.study.plan.model_copy(update={"account": account}),
        )
        rates = [offer.tariff for offer in self.comparison.offers if offer.for_this_kind]
        return compare_rates(study, rates)

    @property
    def has_intervals(self) -> bool:
        return has_intervals(self.result)

    @property
    def knows_charging(self) -> bool:
        """Whether the charging can be told from the rest of the load."""
        return self.has_intervals and (self.standing.own_meter or self.study.site is not None)

    @property
    def load(self) -> Load:
        if self.result.load is None or not self.has_intervals:
            raise InputError(
                "This changes the load hour by hour, and the usage has no such readings. "
                "Open an interval file or a charging log, or describe the site."
            )
        return self.result.load

    @cached_property
    def standby_kwh(self) -> float:
        if site := self.study.site:
            return site.standby_kw * self.load.interval_minutes / 60
        return float(np.nanpercentile(self.load.kwh, _STANDBY_PERCENTILE))

    def require_charging(self) -> None:
        """Raises `InputError`, with the remedy, if the charging cannot be told apart."""
        if self.load and not self.knows_charging:
            raise InputError(
                "The chargers share a meter with a building, so the readings do not show which "
                "use can wait. Describe the chargers and add them to the building’s usage, or "
                "open the charging network’s log."
            )

    def charging_kwh(self) -> Readings:
        """The part of each reading that is charging, or on a shared meter the most that can be."""
        fixed = np.full(len(self.load.kwh), self.standby_kwh)
        if self.study.site and self.study.building:
            fixed += np.nan_to_num(on_quarter_hours(self.study.building).kwh)
        return np.asarray(np.maximum(np.nan_to_num(self.load.kwh) - fixed, 0))

    def wait_hours(self, typed: float | None) -> float:
        if typed is not None:
            return typed
        if site := self.study.site:
            return site.wait_hours
        return max(_METERED_WAIT_HOURS, self.load.interval_minutes / 60)

    def charging_notices(self, wait_hours: float) -> Iterator[Notice]:
        minutes = self.load.interval_minutes
        if not self.study.site:
            standby_kw = words.number(self.standby_kwh * 60 / minutes, 1)
            said = (
                f"All use above the standby load of {standby_kw} kW is taken to be charging that "
                f"can wait {duration(wait_hours)}."
            )
            if self.knows_charging:
                more = "If the meter also serves a building, less can."
                yield Notice("all_charging", "info", f"{said} {more}")
            else:
                more = "The meter also serves a building, so the true saving is smaller."
                yield Notice("all_charging", "warning", f"{said} {more}")
        if 0 < wait_hours * 60 < minutes:
            message = f"A wait shorter than the {minutes}-minute readings cannot move any charging."
            yield Notice("short_wait", "warning", message)


def has_intervals(result: Result) -> bool:
    return result.load is not None and not result.load.is_daily
