"""A rate: who may take it, how it measures, and its dated prices."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from desktop_app.core import words
from desktop_app.core.notices import Severity
from desktop_app.core.schema import Amount, Key, Model, Month, Text, When
from desktop_app.core.tariff import standard_options as standard
from desktop_app.core.tariff.basis import (
    Basis,
    Per,
    resolve_basis,
)
from desktop_app.core.tariff.bill_rules import Cap, Percentage
from desktop_app.core.tariff.options import Condition, Option, OptionValues, resolve_options
from desktop_app.core.tariff.price_tables import Price
from desktop_app.core.tariff.rules import (
    Charge,
    Demand,
    Discount,
    LoadFactorBlocks,
    MeteringDeduction,
    Minimum,
    NetMetering,
    Proration,
)
from desktop_app.core.tariff.time_of_use import Holiday, ShiftedWeeks, TouPeriod, TouWindow
from desktop_app.core.words import NO_DATE

FORMAT_VERSION = 2
Category = Literal["ev", "business", "standby", "home", "lighting"]
Identifier = Annotated[str, Field(pattern=r"^[a-z0-9][a-z0-9-]*$", max_length=100)]


class Limit(Model):
    """A bound on the load. Averages are taken over full bills, and the highest over all."""

    on: Literal["highest_kw", "average_kw", "average_kwh"]
    at_least: Amount | None = None
    above: Amount | None = None
    at_most: Amount | None = None
    below: Amount | None = None
    bills: Annotated[int, Field(ge=1, le=60)] | Literal["all"] | None = None
    """Looks back over this many full bills from the latest, and any part bill since. Where a book
    names no period, it is the 12 that yearly figures are quoted on."""
    otherwise: "Limit | None" = None
    """Another limit that will do instead."""


class Availability(Model):
    summary: str = ""
    """Who may take the rate, in a line."""
    closed: bool = False
    """Closed to new customers."""
    limits: tuple[Limit, ...] = ()
    conditions: tuple[Condition, ...] = ()


class Note(Model):
    """A reading of the book, shown with each result it affects."""

    text: Text
    severity: Severity = "info"
    when: When = {}
    blocks: tuple[str, ...] = ()
    months: tuple[Month, ...] = ()
    outside: tuple[date, date] | None = None
    """Shown only when a bill has days outside these."""
    prices_outside: tuple[date, date] | None = None
    """The same, but prices that are held count as those of their own date."""
    details_only: bool = False
    """Shown with the rate's details, but not with results."""


class PrintedTotal(Model):
    """A total that the book prints, which the prices must reproduce."""

    per: str
    """kwh, month (a bill with no use), a demand's key, or a fixture's name."""
    total: Price
    """By block, period or season if need be, or in `parts` where the book prints subtotals."""
    of: tuple[str, ...] = ()
    """Sections or lines it covers. Empty for all but supply."""
    kwh: tuple[Amount, Amount] | None = None
    """The stretch of a bill's use that it prices, on a tiered rate."""
    options: dict[str, str] = {}


class Version(Model):
    """The prices in force from one date."""

    effective: date
    through: date | None = None
    """The last day the prices were published for, if the book says."""
    source: Text
    charges: Annotated[tuple[Charge, ...], Field(min_length=1)]
    caps: tuple[Cap, ...] = ()
    minimums: tuple[Minimum, ...] = ()
    percentages: tuple[Percentage, ...] = ()
    printed: tuple[PrintedTotal, ...] = ()

    @property
    def is_dated(self) -> bool:
        return self.effective != NO_DATE


class SalesTax(Model):
    """A state's tax, which the user can choose by name."""

    label: Text
    percent: Annotated[Decimal, Field(gt=0, le=30)]
    exempt_monthly: Amount = Decimal(0)
    """The dollars of each bill that are not taxed."""


class LightingRules(Model):
    hours_a_month: Amount | None = None
    """Turns a fixture's watts into kWh, where the book gives burning hours."""


class Tariff(Model):
    """One rate of one utility."""

    format: Annotated[int, Field(ge=1, le=FORMAT_VERSION)]
    id: Identifier
    name: Text
    utility: Identifier
    utility_name: Text
    category: Category
    origin: Literal["book", "user", "openei"] = "book"
    based_on: str = ""
    """The id of the rate that a user's rate was copied from."""
    timezone: str
    availability: Availability = Availability()
    includes_supply: bool = False
    """The prices cover supply although no charge is in the Supply section."""
    sections: tuple[str, ...] = ()
    """The order of the bill's sections. Others follow as they appear."""
    options: tuple[Option, ...] = ()
    seasons: dict[Key, tuple[Month, ...]] = {}
    holidays: tuple[Holiday, ...] = ()
    periods: dict[Key, TouPeriod] = {}
    shifted_weeks: tuple[ShiftedWeeks, ...] = ()
    demands: dict[Key, Demand] = {}
    load_factor_blocks: LoadFactorBlocks | None = None
    metering_deduction: MeteringDeduction | None = None
    proration: Proration | None = None
    lighting: LightingRules | None = None
    versions: Annotated[tuple[Version, ...], Field(min_length=1)]
    discounts: tuple[Discount, ...] = ()
    net_metering: tuple[NetMetering, ...] = ()
    one_time_costs: tuple[Charge, ...] = ()
    sales_taxes: dict[Key, SalesTax] = {}
    """The choices of the option `sales_tax`. None is billed until it is chosen."""
    notes: tuple[Note, ...] = ()

    @property
    def is_users(self) -> bool:
        return self.origin != "book"

    def version_on(self, day: date) -> Version:
        """Before the first version the first applies, and after the last the last."""
        for version in reversed(self.versions):
            if version.effective <= day:
                return version
        return self.versions[0]

    def season_of(self, month: int) -> str:
        return next((name for name, months in self.seasons.items() if month in months), "")

    def hours_of(self, demand: Demand) -> tuple[TouWindow, ...]:
        """When a demand is measured. Empty for all hours."""
        return demand.hours + tuple(w for key in demand.periods for w in self.periods[key].hours)

    def basis_of(self, charge: Charge) -> Basis:
        return resolve_basis(charge.on, self.demands)

    def fixtures(self) -> list[Charge]:
        return [c for c in self.versions[-1].charges if self.basis_of(c) is Per.FIXTURE]

    @property
    def prices_fixtures(self) -> bool:
        return any(fixture.price for fixture in self.fixtures())

    @property
    def prices_kvarh(self) -> bool:
        keyword = Per.KVARH.value
        return any(charge.on == keyword for version in self.versions for charge in version.charges)

    def all_options(self) -> tuple[Option, ...]:
        """Its own options, the engine's that apply to it, and its conditions."""
        uses_kva = any(demand.uses_kva for demand in self.demands.values()) or self.prices_kvarh
        offered = (
            standard.LOAD_FACTOR if self.load_factor_blocks else None,
            None if self.includes_supply else standard.SUPPLY_PRICE,
            None if self.includes_supply else standard.HOURLY_PRICES,
            *self.options,
            standard.POWER_FACTOR if uses_kva else None,
            standard.sales_tax_choice({key: tax.label for key, tax in self.sales_taxes.items()}),
            standard.SALES_TAX,
            standard.SALES_TAX_EXEMPT,
            standard.EXTRA_MONTHLY,
            standard.EXTRA_PER_KWH,
            *map(_confirmation, self.all_conditions()),
        )
        return tuple(option for option in offered if option)

    def all_conditions(self) -> tuple[Condition, ...]:
        """Those of the rate, then those that only a choice has. Each key comes once."""
        declared = {option.key for option in self.options}
        of_choices = {c.key: c for option in self.options for c in option.all_conditions}
        declared |= {condition.key for condition in self.availability.conditions}
        others = (condition for key, condition in of_choices.items() if key not in declared)
        return (*self.availability.conditions, *others)

    def conditions_in_force(self, option_values: OptionValues) -> tuple[Condition, ...]:
        """Those of the rate, and of the choices that are made."""
        chosen = (c for o in self.options for c in option_values.conditions_of(o.key))
        return tuple({c.key: c for c in (*chosen, *self.availability.conditions)}.values())

    def option_values(self, given: Mapping[str, object]) -> OptionValues:
        return resolve_options(self.all_options(), given)

    def sales_tax(self, option_values: OptionValues) -> SalesTax | None:
        """The tax in force, if any. Each figure that the user types replaces the chosen tax's."""
        chosen = self.sales_taxes.get(option_values.text(standard.SALES_TAX_CHOICE))
        percent = option_values.number(standard.SALES_TAX.key)
        exempt = option_values.number(standard.SALES_TAX_EXEMPT.key)
        if percent is None and chosen:
            percent = chosen.percent
        if exempt is None:
            exempt = chosen.exempt_monthly if chosen else Decimal(0)
        if not percent:
            return None
        if chosen and (percent, exempt) == (chosen.percent, chosen.exempt_monthly):
            return chosen
        return SalesTax(label="as you entered", percent=percent, exempt_monthly=exempt)

    def deduction(self, option_values: OptionValues, quantity: Literal["kwh", "demand"]) -> Decimal:
        """The share taken off metered kWh or demand: 0.03 for 3%."""
        rule = self.metering_deduction
        applies = rule and quantity in rule.applies_to and option_values.holds(rule.when)
        return rule.percent / 100 if rule and applies else Decimal(0)


def _confirmation(condition: Condition) -> Option:
    return Option(
        key=condition.key,
        label=words.sentence_case(condition.text),
        help="A condition of this rate or of a choice on it. It decides eligibility, not prices.",
        type="yes_no",
        default=str(condition.assumed).lower(),
        rare=condition.assumed,
    )
