"""What a rate needs measured, given the user's options."""

from desktop_app.core.tariff.basis import Per, PerDemand
from desktop_app.core.tariff.model import Tariff, Version
from desktop_app.core.tariff.options import OptionValues
from desktop_app.core.tariff.rules import SUPPLY_SECTION, Charge, Demand


def charges_in_use(tariff: Tariff, option_values: OptionValues) -> list[Charge]:
    return [
        c for version in tariff.versions for c in version.charges if option_values.holds(c.when)
    ]


def has_supply_by_default(tariff: Tariff, version: Version) -> bool:
    """False if the prices are for delivery only, or supply has to be asked for."""
    defaults = tariff.option_values({})
    return tariff.includes_supply or any(
        charge.section == SUPPLY_SECTION and defaults.holds(charge.when)
        for charge in version.charges
    )


def demands_in_use(tariff: Tariff, option_values: OptionValues) -> dict[str, Demand]:
    """The demands that some charge is billed on, and those they are reduced by."""
    bases = map(tariff.basis_of, charges_in_use(tariff, option_values))
    used = {basis.key for basis in bases if isinstance(basis, PerDemand)}
    for key, demand in reversed(tariff.demands.items()):
        if key in used:
            used.add(demand.less)
    return {key: demand for key, demand in tariff.demands.items() if key in used}


def prices_by_time_of_use(tariff: Tariff, option_values: OptionValues) -> bool:
    charges = charges_in_use(tariff, option_values)
    return any(charge.periods or charge.varies("by_period") for charge in charges)


def bills_kvarh(tariff: Tariff, option_values: OptionValues) -> bool:
    return tariff.prices_kvarh and any(
        tariff.basis_of(charge) is Per.KVARH for charge in charges_in_use(tariff, option_values)
    )


def credits_exports(tariff: Tariff, option_values: OptionValues) -> bool:
    return any(option_values.holds(rule.when) for rule in tariff.net_metering) or any(
        tariff.basis_of(charge) is Per.KWH_EXPORTED
        for charge in charges_in_use(tariff, option_values)
    )


def credits_exports_by_period(tariff: Tariff, option_values: OptionValues) -> bool:
    return any(option_values.holds(rule.when) for rule in tariff.net_metering) or any(
        tariff.basis_of(charge) is Per.KWH_EXPORTED
        and (charge.periods or charge.varies("by_period"))
        for charge in charges_in_use(tariff, option_values)
    )


def needs_highest_kw(tariff: Tariff) -> bool:
    """Whether prices depend on the highest kW at any hour, apart from demand charges."""
    charges = (charge for version in tariff.versions for charge in version.charges)
    return bool(tariff.load_factor_blocks) or any("kw" in c.tier_unit for c in charges)
