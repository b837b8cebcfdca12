"""One OpenEI record as a tariff."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from pydantic import ValidationError

from desktop_app.catalog.naming import slug
from desktop_app.catalog.openei.all_in_price import check_all_in_price
from desktop_app.catalog.openei.demand import add_demand
from desktop_app.catalog.openei.draft import SECTION, Draft
from desktop_app.catalog.openei.energy import add_energy, add_fuel_adjustments
from desktop_app.catalog.openei.field_names import field_name
from desktop_app.catalog.openei.reactive import add_reactive
from desktop_app.catalog.openei.record import Record
from desktop_app.catalog.openei.unmodeled import add_remarks
from desktop_app.catalog.tariff_yaml.reference_checks import faults
from desktop_app.core import words
from desktop_app.core.clock import check_timezone
from desktop_app.core.errors import InputError
from desktop_app.core.schema import LARGEST_FIGURE
from desktop_app.core.tariff.model import FORMAT_VERSION, Category, Tariff
from desktop_app.core.tariff.options import Condition
from desktop_app.core.tariff.time_of_use import Holiday

_PER = {"$/month": "month", "$/day": "day", "$/year": "year"}
_SHARE_OF_PRICE = Decimal("0.000001")
_MOST_OLDER = timedelta(days=3 * 366)
_OFFERED = Condition(
    key="offered_to_site",
    text="the utility offers it to a site like yours, which OpenEI’s record does not settle",
    assumed=True,
)


def record_tariff(record: Record, timezone: str | None, holidays: Sequence[Holiday] = ()) -> Tariff:
    """What the bills leave out of the record is named in the tariff's notes."""
    return _converted(Draft(record), timezone, holidays)


def rival_tariff(
    record: Record, timezone: str, holidays: Sequence[Holiday], against: date | None
) -> Tariff:
    """For a comparison with prices of that date, which old or missing prices would else win."""
    draft = Draft(record)
    tariff = _converted(draft, timezone, holidays)
    (version,) = tariff.versions
    if against and against - version.effective > _MOST_OLDER:
        age = f"its prices are of {words.month(version.effective)}"
        draft.doubts.append(age if version.is_dated else "its prices have no date")
    conditions = [_OFFERED]
    if draft.doubts:
        text = f"you have checked OpenEI’s record with the utility ({words.listed(draft.doubts)})"
        conditions.append(Condition(key="record_checked", text=text))
    availability = tariff.availability.model_copy(update={"conditions": tuple(conditions)})
    return tariff.model_copy(update={"availability": availability})


def _converted(draft: Draft, timezone: str | None, holidays: Sequence[Holiday]) -> Tariff:
    record = draft.record
    if not timezone:
        raise InputError(
            f"{record.file} is an OpenEI record, which has no time zone. Give the utility’s with "
            "--timezone, such as --timezone America/Chicago."
        )
    try:
        _add_fixed_and_minimums(draft)
        add_energy(draft)
        add_fuel_adjustments(draft)
        add_demand(draft)
        add_remarks(draft)
        _add_holidays(draft, holidays)
        if not draft.charges:
            raise InputError(
                f"{record.file}: the record has no prices. Download it from OpenEI with "
                "detail=full, or choose another rate."
            )
        check_all_in_price(draft)
        add_reactive(draft)
        tariff = Tariff.model_validate(_written(draft, check_timezone(timezone)))
    except ValidationError as error:
        first = error.errors()[0]
        raise record.fault(".".join(map(str, first["loc"])), first["msg"]) from None
    for where, message in faults(tariff):
        raise record.fault(".".join(map(str, where)), message.rstrip("."))
    return tariff


def _written(draft: Draft, timezone: str) -> dict[str, Any]:
    record = draft.record
    name = record.text("name") or "Unnamed rate"
    utility = record.text("utility") or "Unnamed utility"
    start, end = record.day("startdate") or words.NO_DATE, record.day("enddate")
    source = ("OpenEI Utility Rate Database", record.text("uri") or record.text("label"))
    version = {
        "effective": start,
        "through": max(start, end) if end else None,
        "source": ", ".join(filter(None, source)),
        "charges": draft.charges,
        "minimums": draft.minimums,
    }
    return draft.rules | {
        "format": FORMAT_VERSION,
        "id": record.tariff_id or f"{slug(utility, 'openei', 2)}-{slug(name, 'rate', 5)}",
        "name": name,
        "utility": record.utility_id or slug(utility, "openei"),
        "utility_name": utility,
        "category": category(record),
        "origin": "openei",
        "timezone": timezone,
        "availability": _availability(record),
        "includes_supply": record.text("servicetype").lower() != "delivery",
        "demands": draft.demands,
        "versions": [version],
        "notes": draft.notes,
    }


def _add_fixed_and_minimums(draft: Draft) -> None:
    record = draft.record
    fixed, per = _amount_per(draft, "fixedchargefirstmeter", "fixedchargeunits")
    if "fixedchargefirstmeter" not in record.fields:
        fixed, per = record.number("fixedmonthlycharge"), "month"
    if fixed and per == "year":
        name = f"Fixed charge, a twelfth of {words.money(fixed)} a year"
        draft.charge(name, "month", price=(fixed / 12).quantize(_SHARE_OF_PRICE))
    elif fixed:
        draft.charge("Fixed charge", per, price=fixed)
    least = {"day": 0, "month": record.number("minmonthlycharge")}
    least["year"] = record.number("annualmincharge")
    amount, per = _amount_per(draft, "mincharge", "minchargeunits")
    least[per] = amount or least[per]
    for per, name in (("day", "Daily"), ("month", "Monthly"), ("year", "Yearly")):
        if least[per]:
            minimum = {"name": f"{name} minimum charge", "section": SECTION, "per": per}
            draft.minimums.append(minimum | {"price": least[per]})


def _amount_per(draft: Draft, key: str, unit_key: str) -> tuple[Decimal, str]:
    amount, unit = draft.record.number(key), draft.record.text(unit_key)
    if amount and not unit:
        draft.warn(f"The record’s {field_name(key)} has no unit, so it is taken to be monthly.")
    elif amount and unit.lower() not in _PER:
        draft.warn(f"The {field_name(key)} of {words.number(amount)} {unit} is not included.")
        return Decimal(0), "month"
    return amount, _PER.get(unit.lower(), "month")


def _add_holidays(draft: Draft, holidays: Sequence[Holiday]) -> None:
    draft.rules["holidays"] = holidays
    rules = [*draft.rules.get("periods", {}).values(), *draft.demands.values()]
    if all(window.days == "all" for rule in rules for window in rule.get("hours", ())):
        return
    chosen = f"those you chose are billed as weekends: {words.listed(holidays)}"
    draft.inform(
        "An OpenEI record lists no holidays, so "
        f"{chosen if holidays else 'holidays are billed as ordinary days'}."
    )


def category(record: Record) -> Category:
    sector = record.text("sector").lower()
    if sector in ("residential", "lighting"):
        return "home" if sector == "residential" else "lighting"
    is_for_evs = re.search(r"\bB?EV|(?i:electric vehicle)", record.text("name"))
    return "ev" if is_for_evs else "business"


def _availability(record: Record) -> dict[str, Any]:
    limits = []
    for on, prefix in (("highest_kw", "peakkwcapacity"), ("average_kwh", "peakkwhusage")):
        bounds = {
            "at_least": record.number(f"{prefix}min"),
            "at_most": record.number(f"{prefix}max"),
        }
        if given := {key: bound for key, bound in bounds.items() if 0 < bound < LARGEST_FIGURE}:
            limits.append({"on": on, **given})
    sector, voltage = record.text("sector"), record.text("voltagecategory")
    traits = (sector and f"{sector} customers", voltage and f"{voltage.lower()} voltage")
    summary = ", ".join(filter(None, (*traits, record.text("phasewiring").lower())))
    return {
        "summary": summary and f"{words.sentence_case(summary)}.",
        "limits": limits,
        "closed": bool(re.search(r"(?i)\bclosed\b", record.text("name"))),
    }
