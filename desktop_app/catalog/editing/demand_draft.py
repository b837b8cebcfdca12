"""One of a rate's demands, as it is being typed."""

from decimal import Decimal

from desktop_app.catalog.editing.timetable import MONTHS, Timetable
from desktop_app.catalog.editing.typed_prices import DraftError, amount_text, typed_amount
from desktop_app.catalog.naming import some_months
from desktop_app.core.tariff.price_tables import Price
from desktop_app.core.tariff.rules import Demand, Ratchet
from desktop_app.core.tariff.time_of_use import TouWindow

COUNTED = "counted"
_USUAL_LOOK_BACK_BILLS = 11
_MOST_BILLS = 60


class DemandDraft:
    def __init__(self, key: str, demand: Demand, hours: tuple[TouWindow, ...] = ()) -> None:
        """`hours` are all those in which it is measured, its periods' included."""
        self.key, self.original, self._hours_before = key, demand, hours
        self.label, self.minutes, self.less = demand.label, demand.minutes, demand.less
        self.unit: str = demand.unit
        self.has_own_hours = bool(demand.hours)
        self.periods = demand.periods
        """Empty for any hour. They count only while it has no hours of its own."""
        self.timetable = Timetable.of({COUNTED: hours})
        self.floor = amount_text(demand.floor)
        ratchet = demand.ratchet
        plain = ratchet.percent if ratchet and isinstance(ratchet.percent, Decimal) else None
        self.has_ratchet = ratchet is not None
        self.ratchet_percent = "" if plain is None else f"{plain:f}"
        """Blank keeps a percentage that differs by season."""
        self.ratchet_bills = str(ratchet.bills if ratchet else _USUAL_LOOK_BACK_BILLS)
        self.ratchet_months = set(ratchet.months if ratchet and ratchet.months else MONTHS)

    @property
    def has_seasonal_ratchet(self) -> bool:
        ratchet = self.original.ratchet
        return ratchet is not None and not isinstance(ratchet.percent, Decimal)

    def finished(self) -> Demand:
        """Raises `DraftError` if it is incomplete. Rules without a field here are kept."""
        if not self.label.strip():
            raise DraftError("Give each demand a name.", "demand", self)
        try:
            changes = {
                "label": self.label.strip(),
                "unit": self.unit,
                "minutes": self.minutes,
                "less": self.less,
                "floor": typed_amount(self.floor.strip() or "0", self.unit),
                "ratchet": self._ratchet() if self.has_ratchet else None,
                **self._hours(),
            }
        except ValueError as error:
            raise DraftError(f"{self.label}: {error}", "demand", self) from None
        return self.original.model_copy(update=changes)

    def _hours(self) -> dict[str, object]:
        if not self.has_own_hours:
            return {"periods": self.periods, "hours": ()}
        if not (hours := self.timetable.windows(COUNTED, self._hours_before)):
            raise ValueError("paint the hours in which it is measured.")
        if not all(week.months for week in self.timetable.weeks):
            raise ValueError("choose the months of each set of hours, or remove it.")
        is_as_before = hours == self._hours_before and self.original.hours
        return {} if is_as_before else {"periods": (), "hours": hours}

    def _ratchet(self) -> Ratchet:
        before = self.original.ratchet
        percent: Price
        if self.ratchet_percent.strip():
            percent = typed_amount(self.ratchet_percent, "%")
            if not 1 < percent <= 100 and not (before and percent == before.percent):
                raise ValueError("type the percentage like 80, for 80%. It can be up to 100.")
        elif before and self.has_seasonal_ratchet:
            percent = before.percent
        else:
            raise ValueError("type the percentage of the earlier peak that is still billed.")
        bills = typed_amount(self.ratchet_bills)
        if bills not in range(1, _MOST_BILLS + 1):
            raise ValueError(f"it can look back over 1 to {_MOST_BILLS} bills.")
        if not self.ratchet_months:
            raise ValueError("choose the months whose peaks count.")
        ratchet = before or Ratchet(percent=percent, bills=int(bills))
        months = ratchet.months
        if self.ratchet_months != set(months or MONTHS):
            months = some_months(self.ratchet_months)
        changes = {"percent": percent, "bills": int(bills), "months": months}
        return ratchet.model_copy(update=changes)
