"""A record's energy prices, fuel adjustments and sell rates."""

from decimal import Decimal
from typing import Any

from desktop_app.catalog.naming import months_in_words, some_months
from desktop_app.catalog.openei.draft import Draft
from desktop_app.catalog.openei.record import is_true
from desktop_app.catalog.openei.schedules import (
    Schedule,
    hourly_schedule,
    period_labels,
)
from desktop_app.catalog.openei.tiers import RecordTier, mixes_units, pricing, structure
from desktop_app.core.tariff.rules import CREDITS_SECTION

_KEY = "energyratestructure"
_EXPORT_CAUTIONS = {
    "net billing instantaneous": "",
    "net billing hourly": "Imports and exports are billed as metered, not netted within each hour.",
    "buy all sell all": "That is right only if the usage holds all consumption as imports, and "
    "all generation as exports.",
}


def add_energy(draft: Draft) -> None:
    record = draft.record
    if not (periods := structure(record, _KEY)):
        draft.warn("The record has no energy prices, so nothing is charged per kWh.")
        draft.doubts.append("it has no energy prices")
        return
    schedule = hourly_schedule(record, "energy", len(periods))
    labels = period_labels(record, "energytoulabels", len(periods))
    used = {number: periods[number] for number in schedule.periods()}
    if schedule.varies_by_hour:
        draft.rules["periods"] = {
            _key(number): {"label": labels[number], "hours": schedule.windows(number)}
            for number in used
        }
    names = {number: schedule.line_name(number, labels) for number in used}
    for number, tiers in used.items():
        fields = pricing(record, _KEY, tiers) | _scope(schedule, number)
        draft.charge(f"Energy{names[number]}", "kwh", **fields)
    if schedule.varies_by_hour and any("tiers" in charge for charge in draft.charges):
        draft.inform(
            "Tiers are filled by the bill’s total kWh and shared among the time-of-use periods in "
            "proportion to their use, as in NREL’s System Advisor Model."
        )
    if any(map(mixes_units, used.values())):
        draft.warn(
            "The record mixes tiers in kWh with tiers in kWh per kW. The kWh tiers are taken to "
            "divide the kWh-per-kW tier that they lie in. Check that against the rate sheet."
        )
    _add_exports(draft, schedule, used, names)


def _key(number: int) -> str:
    return f"period_{number + 1}"


def _scope(schedule: Schedule, number: int) -> dict[str, Any]:
    """Periods that differ only by month are seasons, which need no time-of-use readings."""
    periods = [_key(number)] if schedule.varies_by_hour else []
    return {"periods": periods, "months": schedule.months(number)}


def _add_exports(
    draft: Draft, schedule: Schedule, used: dict[int, list[RecordTier]], names: dict[int, str]
) -> None:
    record = draft.record
    rule = record.text("dgrules")
    sells = any(tier.sell for tiers in used.values() for tier in tiers)
    if rule.lower() == "net metering" or (not rule and is_true(record.text("usenetmetering"))):
        _add_net_metering(draft, schedule, used, sells)
        return
    if sells:
        for number, tiers in used.items():
            fields = pricing(record, _KEY, tiers, sell=True) | _scope(schedule, number)
            draft.charge(
                f"Exports{names[number]}", "kwh_exported", section=CREDITS_SECTION, **fields
            )
        draft.inform("Any kWh sent to the grid are credited at the record’s sell rates.")
    caution = _EXPORT_CAUTIONS.get(rule.lower(), "That rule is not modeled.")
    if rule and caution:
        draft.warn(f"For sites that export, the record’s rule is “{rule}”. {caution}")


def _add_net_metering(
    draft: Draft, schedule: Schedule, used: dict[int, list[RecordTier]], sells: bool
) -> None:
    sell_rates = {number: tiers[0].sell for number, tiers in used.items()}
    rule: dict[str, Any] = {"at_prices_of": [c["name"] for c in draft.charges if c["on"] == "kwh"]}
    if sells and schedule.varies_by_hour:
        rule = {"price": {"by_period": {_key(n): sell for n, sell in sell_rates.items()}}}
    elif sells:
        by_month = [sell_rates[hours[0]] for hours in schedule.weekdays]
        rule = {"price": draft.by_month(by_month)}
    draft.rules["net_metering"] = [rule]
    draft.inform(
        "Any exports are netted against use in each bill and time-of-use period. An "
        f"excess is credited at the first tier’s {'sell rate' if sells else 'price'} and carried "
        "forward. The record does not say whether credit expires."
    )


def add_fuel_adjustments(draft: Draft) -> None:
    key, months_at = "fueladjustmentsmonthly", dict[Decimal, list[int]]()
    for month, written in enumerate(draft.record.by_month(key), 1):
        if price := draft.record.as_number(key, written):
            months_at.setdefault(price, []).append(month)
    for price, months in months_at.items():
        name = "Fuel adjustment" + (f", {months_in_words(months)}" if len(months) < 12 else "")
        draft.charge(name, "kwh", price=price, months=some_months(months))
    if months_at:
        draft.warn(
            "The record’s monthly fuel adjustments are added to its energy prices. They "
            "change often, so check them against a recent bill."
        )
