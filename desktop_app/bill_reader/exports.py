"""Telling the lines for power sent to the grid from discounts on the power used."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from desktop_app.bill_reader import vocabulary as said
from desktop_app.bill_reader.model import KWH_SENT, SENT_KEY, BillLine
from desktop_app.core.amounts import ZERO


def with_exports(
    lines: Sequence[BillLine], metered: Mapping[str, Decimal], under_heading: Collection[int]
) -> tuple[BillLine, ...]:
    """`under_heading` has the rows of the lines whose heading speaks of exports."""
    charged = [x for x in lines if x.unit == "kWh" and x.quantity and x.amount > 0]
    used = {x.quantity for x in charged if not said.EXPORT.search(x.name)} | {metered.get("kwh")}
    sent = metered.get(SENT_KEY)

    def is_export(line: BillLine) -> bool:
        if line.unit not in ("kWh", "month", "once"):
            return False
        quantity = abs(line.quantity or ZERO)
        is_named = bool(said.EXPORT.search(line.name)) or line.row in under_heading
        if quantity and quantity == sent and quantity not in used:
            return is_named or (line.amount < 0 and not said.TIER.search(line.name))
        # Everybody's use pays for a solar program, or shares in its refund.
        is_plain = said.PLAINLY_EXPORT.search(line.name) and not said.RIDER.search(line.name)
        is_on_use = quantity in used and not is_plain
        return is_named and line.amount < 0 and not is_on_use

    marked = [line for line in lines if is_export(line)]
    return tuple(_as_export(line, sent) if line in marked else line for line in lines)


def _as_export(line: BillLine, sent: Decimal | None) -> BillLine:
    """Without kWh sent from this meter in this month, a credit is this month's alone."""
    is_from_elsewhere = said.CARRIED.search(line.name) and abs(line.quantity or ZERO) != sent
    if line.unit == "kWh" and line.quantity and not is_from_elsewhere:
        price = None if line.price is None else abs(line.price).copy_sign(line.amount)
        return replace(line, unit=KWH_SENT, quantity=abs(line.quantity), price=price)
    if sent and not is_from_elsewhere:
        return replace(line, unit=KWH_SENT, quantity=None, price=None)
    return replace(line, unit="once")
