"""Itemized bills, and the result they belong to."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from operator import attrgetter
from typing import Literal, NamedTuple

from desktop_app.core import words
from desktop_app.core.amounts import NO_MONEY, to_cents
from desktop_app.core.determinants.model import Determinants, Reading
from desktop_app.core.estimate import Estimate
from desktop_app.core.notices import Notice
from desktop_app.core.pricing.demand_steps import DemandStep
from desktop_app.core.pricing.demand_wording import explain_demand
from desktop_app.core.pricing.energy_wording import BilledEnergy
from desktop_app.core.tariff.model import Version
from desktop_app.core.tariff.options import OptionValues
from desktop_app.core.usage.load import Load

Kind = Literal["fixed", "demand", "energy", "supply", "credit", "other"]
_amount = attrgetter("amount")


class BilledDemand(NamedTuple):
    label: str
    value: Decimal
    unit: str
    measured: Reading
    steps: tuple[DemandStep, ...]

    @property
    def explanation(self) -> str:
        return explain_demand(self.steps, self.label, self.unit)


class Line(NamedTuple):
    """quantity × price = amount. A percentage has a quantity in "$" and a price such as -0.10."""

    section: str
    name: str
    quantity: Decimal
    unit: str
    price: Decimal
    amount: Decimal
    reason: str
    """The explanation, apart from how its demand or kWh were found."""
    kind: Kind
    charge: str
    """The name of the tariff's rule, without period, tier or dates."""
    demand: BilledDemand | None = None
    """The demand it is billed on, if any."""
    energy: BilledEnergy | None = None

    @property
    def explanation(self) -> str:
        found = self.demand or self.energy
        return found.explanation + self.reason if found else self.reason


def priced_line(
    *,
    section: str,
    name: str,
    quantity: Decimal,
    unit: str,
    price: Decimal,
    reason: str,
    kind: Kind,
    charge: str = "",
) -> Line:
    amount = to_cents(quantity * price)
    return Line(section, name, quantity, unit, price, amount, reason, kind, charge or name)


def total_of(lines: Iterable[Line], names: tuple[str, ...] = ()) -> Decimal:
    """The sum of the lines, or of those in the named sections or charges."""
    if names:
        lines = [line for line in lines if line.section in names or line.charge in names]
    return sum(map(_amount, lines), NO_MONEY)


class PriceBlock(NamedTuple):
    """The load-factor block in force on a bill."""

    position: int
    name: str
    load_factor: Decimal | None
    """The average on record, as a share of 1; None for a new account."""
    reason: str


@dataclass(frozen=True, slots=True)
class Bill:
    determinants: Determinants
    lines: tuple[Line, ...]
    total: Decimal
    demands: tuple[BilledDemand, ...]
    block: PriceBlock | None

    @property
    def start(self) -> date:
        return self.determinants.start

    @property
    def end(self) -> date:
        """The last day billed."""
        return self.determinants.end

    @property
    def partial(self) -> bool:
        return self.determinants.partial

    @property
    def kwh(self) -> Decimal:
        """As metered."""
        return self.determinants.kwh

    @property
    def peak_kw(self) -> Decimal | None:
        """The highest 15-minute average at any hour, as metered."""
        return self.determinants.peak.value if self.determinants.peak else None

    @property
    def price_block(self) -> str | None:
        return self.block.name if self.block else None

    def sections(self) -> list[tuple[str, list[Line], Decimal]]:
        """Each section's name, lines and subtotal."""
        grouped: dict[str, list[Line]] = {}
        for line in self.lines:
            grouped.setdefault(line.section, []).append(line)
        return [(name, lines, total_of(lines)) for name, lines in grouped.items()]

    def total_of_kind(self, kind: Kind) -> Decimal:
        return total_of(line for line in self.lines if line.kind == kind)


@dataclass(frozen=True, eq=False)
class Result:
    """The bills for an estimate, with all that the user should know about them."""

    estimate: Estimate
    option_values: OptionValues
    bills: tuple[Bill, ...]
    notices: tuple[Notice, ...]
    delivery_only: bool
    """No supply price is known, so every total leaves supply out."""
    versions: tuple[Version, ...]
    """The price versions that were used."""
    one_time_costs: tuple[Line, ...] = ()
    load: Load | None = None
    """Interval readings on the tariff's clock, if the usage has them."""

    @property
    def total(self) -> Decimal:
        return sum((bill.total for bill in self.bills), NO_MONEY)

    @property
    def periods(self) -> list[Determinants]:
        return [bill.determinants for bill in self.bills]

    @property
    def price_dates(self) -> str:
        """The dates its prices took effect, in words."""
        return words.listed([words.day(version.effective) for version in self.versions])
