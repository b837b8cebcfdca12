"""New prices for a rate, as a dated version in the user's own copy."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from desktop_app.catalog.editing.notes import notes_after_edit
from desktop_app.catalog.editing.price_cells import CellKey, with_prices
from desktop_app.catalog.editing.rule_shapes import Rule
from desktop_app.catalog.library import Catalog
from desktop_app.catalog.tariff_yaml.reference_checks import faults
from desktop_app.core import words
from desktop_app.core.amounts import ZERO
from desktop_app.core.errors import InputError
from desktop_app.core.tariff.basis import PerDemand
from desktop_app.core.tariff.model import Tariff, Version
from desktop_app.core.tariff.queries import has_supply_by_default
from desktop_app.core.tariff.rules import SUPPLY_SECTION, Charge, Demand, Minimum

_NEW_DEMAND = "highest_demand"
_CARRIED_OVER = " The other prices are carried over. First source: "
_MOST_NAMED = 6


@dataclass(frozen=True)
class PriceEdits:
    effective: date
    prices: Mapping[CellKey, Decimal] = field(default_factory=dict)
    added: tuple[Charge, ...] = ()
    removed: frozenset[str] = frozenset()
    """The names of charges and minimums."""


def _demands_offered(tariff: Tariff) -> dict[str, Demand]:
    return tariff.demands or ({} if tariff.lighting else {_NEW_DEMAND: Demand(label="Demand")})


def missing_supply(tariff: Tariff, day: date) -> tuple[Charge, ...]:
    """A supply charge awaiting its price, if the rate is for delivery only unless asked.

    It gives way to supply that an option switches on, so that no kWh is supplied twice.
    """
    version = tariff.version_on(day)
    if has_supply_by_default(tariff, version) or SUPPLY_SECTION in (
        c.name for c in version.charges
    ):
        return ()
    defaults = tariff.option_values({})
    when = {key: (defaults.text(key) or "blank",) for key in _supply_switches(version)}
    return (Charge(name=SUPPLY_SECTION, section=SUPPLY_SECTION, on="kwh", price=ZERO, when=when),)


def _supply_switches(version: Version) -> list[str]:
    return [key for c in version.charges if c.section == SUPPLY_SECTION for key in c.when]


def own_copy(tariff: Tariff, catalog: Catalog) -> Tariff:
    """The rate that edits are saved to: itself if it is the user's, or else a new copy.

    A rate from a saved estimate is copied too, since the user's file may have moved on.
    """
    if tariff.is_users and catalog.find(tariff.id) in (None, tariff):
        return tariff.model_copy(update={"origin": "user"})
    update = {"origin": "user", "based_on": tariff.based_on or tariff.id}
    if not tariff.is_users:
        update["id"] = f"my-{tariff.id}"
    return catalog.under_free_id(tariff.model_copy(update=update))


def with_charges(
    tariff: Tariff, effective: date, added: tuple[Charge, ...]
) -> tuple[Tariff, Version]:
    """The version in force on a day with more charges, and a tariff that has their demand."""
    base = tariff.version_on(effective)
    with_demand = tariff.model_copy(update={"demands": _demands_offered(tariff)})
    if any(with_demand.basis_of(charge) == PerDemand(_NEW_DEMAND) for charge in added):
        tariff = with_demand
    return tariff, base.model_copy(update={"charges": (*base.charges, *added)})


def edited(tariff: Tariff, edits: PriceEdits) -> Tariff:
    """Adds a version, or replaces the one of the same date. Raises `InputError` if it cannot."""
    tariff, base = with_charges(tariff, edits.effective, edits.added)
    charges = tuple(
        with_prices(c, edits.prices) for c in base.charges if c.name not in edits.removed
    )
    if not charges:
        raise InputError("A rate needs at least one charge. Put one back, or add one.")
    minimums = tuple(
        with_prices(minimum, edits.prices)
        for minimum in base.minimums
        if not edits.removed & {minimum.name, minimum.equals}
    )
    touched = {key.rule for key in edits.prices} | edits.removed | {c.name for c in edits.added}
    rules: list[Charge | Minimum] = [*base.charges, *base.minimums]
    changed = [rule for rule in rules if rule.name in touched]
    version = base.model_copy(
        update={"effective": edits.effective, "charges": charges, "minimums": minimums}
    )
    result = with_version(tariff, version, changed, edits.prices)
    for _, message in faults(result):
        if edits.removed:
            message = (
                "Another rule of this rate needs what you removed. Set its price to 0 instead."
            )
        raise InputError(message)
    return result


def with_version(
    tariff: Tariff, version: Version, changed: Sequence[Rule], typed: Iterable[CellKey]
) -> Tariff:
    """The rate with the user's prices from a date, and its source and notes saying so."""
    effective, base = version.effective, tariff.version_on(version.effective)
    source = _source(base, list(dict.fromkeys(rule.name for rule in changed)), effective)
    version = version.model_copy(update={"source": source, "through": None, "printed": ()})
    others = [other for other in tariff.versions if other.effective != effective]
    versions = tuple(sorted([*others, version], key=lambda each: each.effective))
    options, had = tariff.options, {charge.name for charge in base.charges}
    if any(c.section == SUPPLY_SECTION and c.when and c.name not in had for c in version.charges):
        # A new estimate must not start on other supply than the user has just typed.
        switches = _supply_switches(base)
        options = tuple(
            o.model_copy(update={"suggested": ""}) if o.key in switches else o for o in options
        )
    notes = notes_after_edit(tariff, effective, changed, typed)
    return tariff.model_copy(update={"versions": versions, "notes": notes, "options": options})


def _source(base: Version, names: list[str], effective: date) -> str:
    earlier, was_edited, first_source = base.source.rpartition(_CARRIED_OVER)
    what = words.listed(names) if len(names) <= _MOST_NAMED else words.count(len(names), "charge")
    this_edit = f"Changed by you: {what or 'the date'}."
    if was_edited and base.effective == effective:
        this_edit = earlier if this_edit in earlier else f"{earlier} {this_edit}"
    return f"{this_edit}{_CARRIED_OVER}{first_source}"
