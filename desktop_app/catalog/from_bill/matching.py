"""Pairing a bill's charges with a rate's, by their units, hours and names."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import product

from desktop_app.bill_reader import vocabulary as said
from desktop_app.bill_reader.model import KWH_SENT
from desktop_app.catalog.editing.price_cells import Cell, cells, charged_per
from desktop_app.catalog.from_bill.groups import ENERGY_UNITS
from desktop_app.catalog.from_bill.items import Item
from desktop_app.core.errors import InputError
from desktop_app.core.tariff.basis import ENERGY_BASES, Per, PerDemand
from desktop_app.core.tariff.model import Tariff
from desktop_app.core.tariff.options import OptionValues
from desktop_app.core.tariff.price_tables import Situation, resolve
from desktop_app.core.tariff.rules import SUPPLY_SECTION, Charge

_LEAST_LIKENESS = 0.5
_FILLER = re.compile(r"charges?|chg|costs?|services?|the|of|and|for|demand|kwh?|kva|usage|excess")
_FIXED_WORDS = ("customer", "basic", "base", "fixed", "monthly")


@dataclass(frozen=True, eq=False)
class Target:
    """A rate's charge in one time-of-use period: what one charge of a bill can stand for."""

    charge: Charge
    unit: str
    period: str
    """As a bill would name it."""
    name: str
    cells: tuple[Cell, ...]
    prices: tuple[Decimal | None, ...]
    """By tier. None for one that the rate asks the user for."""


def targets_of(
    tariff: Tariff, option_values: OptionValues, day: date, month: int, block: int
) -> list[Target]:
    """Those in force on a day, at the prices of a month's season and of a load-factor block."""
    season = tariff.season_of(month)
    found: dict[tuple[str, str], tuple[Charge, list[Cell]]] = {}
    for cell in cells(tariff, tariff.version_on(day)):
        choices, charge = dict(cell.key.choices), cell.rule
        if (
            isinstance(charge, Charge)
            and cell.applies(option_values, day)
            and charge.applies_in(month)
            and choices.get("by_season", season) == season
            and choices.get("by_block", block) == block
        ):
            key = (charge.name, str(choices.get("by_period", "")))
            found.setdefault(key, (charge, []))[1].append(cell)
    targets = []
    for (name, period), (charge, own) in found.items():
        basis = tariff.basis_of(charge)
        if basis not in (*ENERGY_BASES, Per.MONTH, Per.DAY) and not isinstance(basis, PerDemand):
            continue
        hours = (
            tariff.demands[basis.key].periods if isinstance(basis, PerDemand) else charge.periods
        )
        labels = [tariff.periods[key].label for key in ([period] if period else hours)]
        situation = Situation(option_values, block, season, day.isoformat()[:7], period)
        targets.append(
            Target(
                charge,
                KWH_SENT if basis is Per.KWH_EXPORTED else charged_per(tariff, charge),
                said.period_in(labels[-1]) if labels else "",
                f"{name}, {labels[0].lower()}" if period else name,
                tuple(own),
                tuple(_prices(charge, situation)),
            )
        )
    return targets


def _prices(charge: Charge, situation: Situation) -> Iterator[Decimal | None]:
    for tier in charge.all_tiers():
        try:
            yield resolve(tier.price, situation)
        except InputError:
            yield None


def matched(items: list[Item], targets: list[Target]) -> dict[str, Target]:
    """By the item's name. The likest pairs are made first."""
    scored = [(_likeness(item, target), item, target) for item, target in product(items, targets)]
    pairs: dict[str, Target] = {}
    for likeness, item, target in sorted(scored, key=lambda each: -each[0]):
        if likeness >= _LEAST_LIKENESS and item.name not in pairs and target not in pairs.values():
            pairs[item.name] = target
    return pairs


def _likeness(item: Item, target: Target) -> float:
    if item.unit != target.unit or any(len(p) > len(target.prices) for _, p in item.steps):
        return 0
    hours_differ = item.period != target.period
    if hours_differ and (item.unit in ENERGY_UNITS or (item.period and target.period)):
        return 0
    is_supply = item.section == SUPPLY_SECTION
    if is_supply != (target.charge.section == SUPPLY_SECTION) and item.group.section:
        return 0
    ours, theirs = _words(item.name, item.unit), _words(target.charge.name, item.unit)
    shared = sum(any(_is_same_word(a, b) for b in theirs) for a in ours)
    likeness = (
        2 * shared / (len(ours) + len(theirs)) if ours and theirs else 0.3 + 0.3 * (ours == theirs)
    )
    price, known = next((p[0][1] for _, p in item.steps if p), None), target.prices[0]
    is_near = bool(price and known and 0.5 < price / known < 2)
    if is_supply and target.charge.section == SUPPLY_SECTION and is_near:
        likeness += 0.5
    return likeness + 0.1 * is_near + 0.2 * (price == known) - 0.05 * hours_differ


def _words(name: str, unit: str) -> set[str]:
    found = {
        w for w in re.findall("[a-z]{2,}", said.stem(name).lower()) if not _FILLER.fullmatch(w)
    }
    if unit in ("month", "day"):
        return {_FIXED_WORDS[0] if word in _FIXED_WORDS else word for word in found}
    return found


def _is_same_word(one: str, other: str) -> bool:
    """Bills shorten words: Dist, Adj."""
    short, long = sorted((one, other), key=len)
    return short == long or (len(short) >= 3 and long.startswith(short))
