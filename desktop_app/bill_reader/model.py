"""A utility's bill, as it was printed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Final, Literal

from desktop_app.core.amounts import CENT, NO_MONEY, ONE

Unit = Literal[
    "kWh", "kWh sent", "kW", "kW-day", "kVA", "kVAR", "kVARh", "day", "month", "$", "once"
]
"""`$` is a share of other lines, and `once` is no part of the rate, such as a late fee."""
KWH_SENT: Final = "kWh sent"
SENT_KEY = "kwh_exported"
"""The unit of what went to the grid, and its key among a bill's figures."""


@dataclass(frozen=True)
class BillLine:
    """Without a price, its `unit` is only what its name suggests that it follows."""

    name: str
    amount: Decimal
    unit: Unit = "month"
    quantity: Decimal | None = None
    price: Decimal | None = None
    """In dollars. 5.5% is 0.055."""
    section: str = ""
    days: int | None = None
    """The days it was charged for, where the bill says."""
    of_days: int | None = None
    """It is prorated by `days` over these."""
    first_day: date | None = None
    """When its price began, where the bill says."""
    row: int | None = None
    """Where its amount is in the bill's text, counting from 0."""

    @property
    def factor(self) -> Decimal:
        if self.days and self.of_days:
            return Decimal(self.days) / self.of_days
        return Decimal(self.days) if self.days and self.unit == "kW-day" else ONE

    @property
    def multiplies(self) -> bool:
        """False if quantity × price misses the amount by more than their printing explains."""
        if self.quantity is None or self.price is None:
            return True
        slack = printing_slack(self.quantity, self.price) * self.factor
        return abs(self.quantity * self.price * self.factor - self.amount) <= CENT + slack


def printing_slack(quantity: Decimal, price: Decimal) -> Decimal:
    """How far a product can be off because its factors were rounded to be printed."""

    def half_step(figure: Decimal) -> Decimal:
        return Decimal(5).scaleb(int(figure.as_tuple().exponent) - 1)

    slack = abs(quantity) * half_step(price) + abs(price) * half_step(quantity)
    return min(slack, abs(quantity * price) / 200)


@dataclass(frozen=True)
class ReadBill:
    """One meter's new charges for one period. It holds no name, address or account number."""

    lines: tuple[BillLine, ...] = ()
    printed_total: Decimal | None = None
    start: date | None = None
    end: date | None = None
    """The last day billed."""
    metered: Mapping[str, Decimal] = field(default_factory=dict)
    """Use that is printed apart from the lines, keyed like a paper bill's figures."""
    remarks: tuple[str, ...] = ()
    hours: Mapping[str, str] = field(default_factory=dict)
    """By time-of-use period, where it prints them."""

    @property
    def total(self) -> Decimal:
        return sum((line.amount for line in self.lines), NO_MONEY)

    @property
    def gap(self) -> Decimal | None:
        """The printed total less the lines."""
        return None if self.printed_total is None else self.printed_total - self.total

    @property
    def reconciled(self) -> bool:
        return bool(self.lines) and self.gap == 0
