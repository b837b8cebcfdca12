"""What a line with no price follows: prices are round, so the roundest one is the likeliest."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from desktop_app.bill_reader import vocabulary as said
from desktop_app.bill_reader.model import KWH_SENT, BillLine, Unit
from desktop_app.core.amounts import CENT, NO_MONEY, ONE, ZERO, to_cents

UNLIKELY = Decimal("0.1")
"""A fit that luck gives no more often than this is taken as real."""
_GRAINS = tuple(map(Decimal, ("1000", "100", "10", "5", "1", "0.25", "0.1", "0.01")))
_MOST_PLACES = 7
# Luck must never turn a large fixed charge into one that grows with use.
_HIGHEST_UNNAMED_PRICE = {"kWh": Decimal("0.02"), "kW": Decimal(10), "$": Decimal("0.15")}
_METERED: tuple[Unit, ...] = ("kWh", "kW")


def roundest_price(amount: Decimal, quantity: Decimal) -> tuple[Decimal, Decimal]:
    """How often luck would give so short a price for so round an amount, and that price."""
    for places in range(_MOST_PLACES + 1):
        price = round(amount / quantity, places)
        if to_cents(price * quantity) == amount:
            return min(_grain(amount).scaleb(places) / abs(quantity), ONE), price
    return ONE, amount / quantity


def with_likeliest_units(
    lines: Sequence[BillLine], metered: Mapping[str, Decimal]
) -> tuple[BillLine, ...]:
    """The name's own suggestion stands unless another is far less likely to be luck."""
    wholes = [(unit, _whole(unit, lines, metered)) for unit in _METERED]
    units: dict[tuple[str, str], Unit] = {}
    for number, line in enumerate(lines):
        if _is_open(line) and (key := (line.section, line.name)) not in units:
            amount = sum((x.amount for x in lines if (x.section, x.name) == key), NO_MONEY)
            above = sum((each.amount for each in lines[:number]), NO_MONEY)
            units[key] = _likeliest(line, amount, [*wholes, ("$", above)])
    return tuple(
        replace(line, unit=units[line.section, line.name]) if _is_open(line) else line
        for line in lines
    )


def _is_open(line: BillLine) -> bool:
    if line.price is not None or line.quantity is not None or line.unit in ("once", KWH_SENT):
        return False
    is_settled = said.SAYS_ITS_BASIS.search(line.name) or said.TOP_UP.search(line.name)
    is_fixed = line.unit == "month" and not said.may_follow_use(line.name)
    return not (is_settled or is_fixed or said.period_in(line.name) or said.TIER.search(line.name))


def _likeliest(line: BillLine, amount: Decimal, bases: list[tuple[Unit, Decimal]]) -> Unit:
    luck = {
        unit: roundest_price(amount, size)[0]
        for unit, size in bases
        if size > 0 and amount and (unit == line.unit or _is_plausible(line, unit, amount / size))
    }
    named = line.unit
    if named == "month" and said.RIDER.search(line.name) and _grain(amount) == CENT:
        named = "kWh"
    best = min(luck, key=luck.__getitem__, default=named)
    return best if luck.get(best, ONE) <= luck.get(named, ONE) * UNLIKELY else named


def _is_plausible(line: BillLine, unit: Unit, price: Decimal) -> bool:
    is_tax_on_demand = unit == "kW" and said.TAX.search(line.name)
    return abs(price) <= _HIGHEST_UNNAMED_PRICE[unit] and not is_tax_on_demand


def _grain(amount: Decimal) -> Decimal:
    return next((grain for grain in _GRAINS if not amount % grain), CENT)


def _whole(unit: str, lines: Sequence[BillLine], metered: Mapping[str, Decimal]) -> Decimal:
    """The quantity that most of the priced charges are on."""
    votes = Counter(_charged(unit, lines))
    votes.update([metered[unit.lower()]] if unit.lower() in metered else [])
    return max(votes, key=lambda quantity: (votes[quantity], quantity), default=ZERO)


def _charged(unit: str, lines: Sequence[BillLine]) -> Iterator[Decimal]:
    charges: dict[tuple[str, str], list[Decimal]] = {}
    for line in lines:
        if line.unit == unit and line.quantity and not said.SUBSCRIPTION.search(line.name):
            charges.setdefault((line.section, said.stem(line.name)), []).append(line.quantity)
    return (sum(parts, ZERO) if unit == "kWh" else max(parts) for parts in charges.values())
