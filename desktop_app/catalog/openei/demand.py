"""A record's flat and time-of-use demand prices, and its ratchet."""

from decimal import Decimal
from typing import Any

from desktop_app.catalog.naming import some_months
from desktop_app.catalog.openei.draft import Draft
from desktop_app.catalog.openei.record import Record, is_true
from desktop_app.catalog.openei.schedules import (
    Schedule,
    hourly_schedule,
    monthly_schedule,
    period_labels,
)
from desktop_app.catalog.openei.tiers import RecordTier, pricing, structure
from desktop_app.core import words
from desktop_app.core.amounts import ZERO
from desktop_app.core.tariff.options import Option

FLAT, BY_TIME = "flatdemandstructure", "demandratestructure"
_FLAT_DEMAND = "demand"
_ALL_HOURS_DEMAND = "time_of_use_demand"
_USUAL_MINUTES = 15
_USUAL_LOOK_BACK_BILLS = 11
_UNITS = {"kw": "kW", "kva": "kVA"}
_PRIOR_DEMANDS = Option(
    key="prior_demands",
    label="Demands on earlier bills",
    help="The measured kW of the bills before this usage, oldest first, such as 410, 385.",
    type="numbers",
    unit="kW",
    rare=True,
)


def add_demand(draft: Draft) -> None:
    """Call it after the energy charges, whose tiers may be sized by demand."""
    record = draft.record
    if periods := structure(record, FLAT):
        schedule = monthly_schedule(record, "flatdemandmonths", len(periods))
        _add_charges(draft, FLAT, "flatdemandunit", periods, schedule)
    if periods := structure(record, BY_TIME):
        schedule = hourly_schedule(record, "demand", len(periods))
        _add_charges(draft, BY_TIME, "demandrateunit", periods, schedule)
    _add_ratchet(draft)
    minutes = record.number("demandwindow") or Decimal(_USUAL_MINUTES)
    if minutes in range(1, 61) and 60 % minutes == 0:
        for demand in draft.demands.values():
            demand["minutes"] = int(minutes)
    elif draft.demands:
        draft.warn(
            f"The record averages demand over {words.number(minutes)} minutes, "
            f"which is not modeled. The highest {_USUAL_MINUTES}-minute use is billed."
        )


def _add_charges(
    draft: Draft, key: str, unit_key: str, periods: list[list[RecordTier]], schedule: Schedule
) -> None:
    record = draft.record
    priced = [
        number
        for number in schedule.periods()
        if any(tier.rate or tier.adjustment for tier in periods[number])
    ]
    tier_units = {tier.unit for number in priced for tier in periods[number] if tier.unit}
    written = record.text(unit_key) or min(tier_units, default="kW")
    unit = _UNITS.get(written.lower().removesuffix(" daily"))
    if unit is None and priced:
        draft.warn(f"The demand charge per {written} is not modeled, so real bills will be higher.")
        draft.doubts.append("its demand charge is not included")
        return
    labels = period_labels(record, "demandtoulabels", len(periods))
    at_any_hour = {"label": "Demand", "unit": unit}
    # Some records give a demand price for each season in the time-of-use fields.
    is_flat = not schedule.varies_by_hour and draft.demands.get(_FLAT_DEMAND) in (None, at_any_hour)
    # A ratchet holds up the flat demand only, so an all-hours price cannot share that demand.
    stands_apart = _FLAT_DEMAND in draft.demands and any(_look_back(record)[0])
    for number in priced:
        name = "Demand" if key == FLAT else "Time-of-use demand"
        name += schedule.line_name(number, labels)
        own: dict[str, Any]
        if not is_flat:
            on = f"period_{number + 1}_demand"
            own = {"label": name, "hours": schedule.windows(number)}
        elif stands_apart:
            on, own = _ALL_HOURS_DEMAND, {"label": "Time-of-use demand"}
        else:
            on, own = _FLAT_DEMAND, {}
        draft.demands[on] = at_any_hour | own
        daily = written.lower().endswith(" daily")
        fields = pricing(record, key, periods[number])
        draft.charge(name, on, months=schedule.months(number), daily=daily, **fields)


def _add_ratchet(draft: Draft) -> None:
    percents, bills = _look_back(draft.record)
    if not any(percents):
        return
    held = _ratcheted_demands(draft)
    months = [month for month, percent in enumerate(percents, 1) if percent]
    ratchet: dict[str, Any] = {"percent": max(percents), "months": some_months(months)}
    if len(set(percents) - {ZERO}) > 1:
        ratchet = {"percent": draft.by_month(percents), "season_from": "earlier_bill"}
    if len(set(percents)) > 1:
        draft.warn(
            "The record’s ratchet differs by month. Each month’s percentage is applied "
            "to the demand set in that month. Check that against the utility’s rate sheet."
        )
    elif len(held) == 1:
        ratchet["history_option"] = _PRIOR_DEMANDS.key
        draft.rules["options"] = [_PRIOR_DEMANDS]
    for demand in held:
        draft.demands[demand]["ratchet"] = ratchet | {"bills": bills or _USUAL_LOOK_BACK_BILLS}
    if not bills:
        draft.inform(
            "The record does not say how far its ratchet looks back, so "
            f"{_USUAL_LOOK_BACK_BILLS} bills are assumed."
        )


def _ratcheted_demands(draft: Draft) -> list[str]:
    """The flat demand if there is one, or else each time-of-use demand."""
    by_time = [demand for demand in draft.demands if demand != _FLAT_DEMAND]
    held = [_FLAT_DEMAND] if _FLAT_DEMAND in draft.demands else by_time
    if by_time:
        reading = "each period’s own earlier demands" if held == by_time else "flat demand only"
        draft.warn(
            "The record does not say how its ratchet treats time-of-use demand. It is "
            f"applied to {reading}. Check that against the utility’s rate sheet."
        )
    sized_by_demand = [charge for charge in draft.charges if "kw" in charge.get("tier_unit", "")]
    if sized_by_demand and _FLAT_DEMAND not in draft.demands:
        draft.demands[_FLAT_DEMAND] = {"label": "Demand"}
        draft.charge("Demand", _FLAT_DEMAND, price=ZERO)  # Only a billed demand is measured.
        held = [*held, _FLAT_DEMAND]
    for charge in sized_by_demand:
        charge["tier_demand"] = _FLAT_DEMAND
    if not held:
        draft.warn("The record has a ratchet but no demand price for it to act on.")
    return held


def _look_back(record: Record) -> tuple[list[Decimal], int]:
    """The percentage of each month's demand that counts, and for how long."""
    key, bills = "lookbackpercent", record.number("lookbackrange")
    if share := record.number(key):
        flags = [is_true(flag) for flag in record.by_month("lookbackmonths")]
        shares = [share if flag else ZERO for flag in flags] if any(flags) else [share] * 12
    else:
        key = "demandratchetpercentage"
        shares = [record.as_number(key, written) for written in record.by_month(key)]
    if not all(0 <= share <= 100 for share in shares):
        raise record.fault(key, "this should be a share from 0 to 1")
    if bills not in range(61):
        raise record.fault("lookbackrange", "this should be a number of months, up to 60")
    # Some records write 80 for 0.8.
    return [share if share > 1 else share.scaleb(2) + ZERO for share in shares], int(bills)
