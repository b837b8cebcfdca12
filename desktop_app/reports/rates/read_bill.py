"""A bill that was read, and the rate made of it, in words and for scripts."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from desktop_app.bill_check.actual_bill import RealBill, has_tax
from desktop_app.bill_reader.model import KWH_SENT, BillLine, ReadBill
from desktop_app.bill_reader.vocabulary import TAX, period_in
from desktop_app.catalog.from_bill.outcome import Change, Outcome
from desktop_app.catalog.from_bill.update import Comparison
from desktop_app.catalog.from_bill.usage import days_of, use_on
from desktop_app.core import words
from desktop_app.core.amounts import NO_MONEY, to_quantity
from desktop_app.core.pricing.bill import Result
from desktop_app.core.tariff.queries import demands_in_use
from desktop_app.reports.json_report import decimal_text

LINE_HEADERS = ("Section", "Name", "Quantity", "Unit", "Price", "Amount")
CHANGE_HEADERS = ("Line", "Was", "On the bill", "")
_CHANGES = {"changed": "Changed", "new": "New", "gone": "Gone", "same": "Same"}


def bill_title(bill: ReadBill) -> str:
    days = words.days(bill.start, bill.end) if bill.start and bill.end else "Undated"
    return (
        f"{days}, {words.money(bill.total if bill.printed_total is None else bill.printed_total)}"
    )


def verdict(bill: ReadBill) -> str:
    """It adds up only when the lines meet the printed total to the cent."""
    lines = f"The lines come to {words.money(bill.total)}"
    if bill.gap is None:
        return f"{lines}, but there is no printed total to check them against."
    if bill.gap:
        side = "less" if bill.gap > 0 else "more"
        return f"{lines}, which is {words.money(abs(bill.gap))} {side} than the bill’s total."
    return f"The lines add up to the bill’s {words.money(bill.total)}, to the cent."


def line_cells(line: BillLine) -> list[str]:
    quantity = "" if line.quantity is None else words.number(line.quantity, 6)
    if line.quantity is not None and line.days and (line.of_days or line.unit == "kW-day"):
        quantity += f" × {line.days}" + (f"/{line.of_days}" if line.of_days else "")
    price = ""
    if line.price is not None and line.unit == "$":
        price = f"{words.number(line.price.scaleb(2), 8)}%"
    elif line.price is not None:
        price = words.unit_price(line.price.normalize() + 0)
    unit = "%" if line.unit == "$" else line.unit
    return [line.section, line.name, quantity, unit, price, words.money(line.amount)]


def change_cells(change: Change) -> list[str]:
    return [change.name, change.before, change.after, _CHANGES[change.kind]]


def changes_in_words(changes: Sequence[Change]) -> str:
    """5 changed, 2 new and 1 the same."""
    counts: Counter[str] = Counter(change.kind for change in changes)
    names = {"changed": "changed", "new": "new", "gone": "gone", "same": "the same"}
    return "Prices: " + words.listed(
        [f"{counts[k]} {name}" for k, name in names.items() if counts[k]]
    )


def same_bill(bill: ReadBill, result: Result) -> int | None:
    """The estimate's bill that has the middle day of this one, if any has."""
    first, last = days_of(bill)
    middle = first + (last - first) / 2
    return next((n for n, b in enumerate(result.bills) if b.start <= middle <= b.end), None)


def real_bill(bill: ReadBill, result: Result, index: int) -> RealBill:
    """The figures that Check My Bill asks for, beside one of the estimate's bills."""
    estimate, ours = result.estimate, result.bills[index].lines
    comparison = Comparison(estimate.tariff, bill, estimate.options)
    keys = list(demands_in_use(estimate.tariff, result.option_values))
    amounts, demands = {}, {}
    for item in (each for each in comparison.items if each.name in comparison.pairs):
        target = comparison.pairs[item.name]
        lines = [line for line in ours if line.charge == target.charge.name]
        if target.charge.varies("by_period"):
            lines = [line for line in lines if period_in(line.name) == target.period]
        if len(lines) == 1:
            amounts[lines[0].name] = item.group.amount
        if target.charge.on in keys and item.group.quantity is not None:
            demands[keys.index(target.charge.on)] = item.group.quantity
    shares = [line for line in bill.lines if line.unit == "$"]
    amounts |= {x.name: x.amount for x in shares if [y.name for y in ours].count(x.name) == 1}
    taxes = [line.amount for line in shares if TAX.search(line.name)]
    tax = sum(taxes, NO_MONEY) if taxes and not has_tax(result) else None
    total = bill.total if bill.printed_total is None else bill.printed_total
    return RealBill(total, amounts, tax, use_on(bill).billed.get("kwh"), demands)


def bill_json(bill: ReadBill) -> dict[str, Any]:
    warnings = [] if bill.reconciled else [verdict(bill)]
    warnings += [
        f"{line.name}: its quantity × price is not its amount."
        for line in bill.lines
        if not line.multiplies
    ]
    notices = [("warning", text) for text in warnings] + [("info", text) for text in bill.remarks]
    return {
        "start": bill.start and bill.start.isoformat(),
        "end": bill.end and bill.end.isoformat(),
        "lines": [_line_json(line) for line in bill.lines],
        "total": decimal_text(bill.total),
        "printed_total": None if bill.printed_total is None else decimal_text(bill.printed_total),
        "reconciled": bill.reconciled,
        "notices": [{"code": "bill", "severity": kind, "message": text} for kind, text in notices],
    }


def outcome_json(outcome: Outcome) -> dict[str, Any]:
    return {
        "tariff": outcome.tariff.id,
        "options": dict(outcome.options),
        "gives_bill_back": outcome.proof[0],
        "changes": [change._asdict() for change in outcome.changes],
        "assumptions": list(outcome.assumptions),
    }


def _line_json(line: BillLine) -> dict[str, str]:
    """As an estimate's line, so quantity × price is its amount even where none is printed."""
    quantity, unit, price = "1", "month" if line.unit == "month" else "bill", line.amount
    if line.quantity is not None and line.price is not None:
        whole = line.quantity if line.factor == 1 else to_quantity(line.quantity * line.factor)
        quantity, unit, price = decimal_text(whole), line.unit, line.price
        unit = "kWh" if unit == KWH_SENT else unit
    return {
        "section": line.section,
        "name": line.name,
        "quantity": quantity,
        "unit": unit,
        "price": decimal_text(price),
        "amount": decimal_text(line.amount),
        "explanation": "" if line.row is None else f"Read from line {line.row + 1} of the text.",
    }
