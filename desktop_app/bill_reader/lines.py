"""Giving one bill's entries their sections, full names, units and dates."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import cast, get_args

from desktop_app.bill_reader import vocabulary as said
from desktop_app.bill_reader.dates import Period
from desktop_app.bill_reader.entries import Entry, cells
from desktop_app.bill_reader.figures import figures_in
from desktop_app.bill_reader.model import BillLine, Unit
from desktop_app.bill_reader.sums import Sum
from desktop_app.core.amounts import CENT, NO_MONEY, ONE

_HEADING_REACH_ROWS = 12
_LONGEST_HEADING_WORDS = 9
_BRACKETED = re.compile(r"\([^()]*\)")


class Lines:
    def __init__(self, rows: list[str], sums: list[Sum], parts_of_period: list[Period]) -> None:
        """`parts_of_period` are the runs of days within the bill that head or label lines."""
        self._rows, self._parts = rows, parts_of_period
        self._leaves = [leaf for each in sums for leaf in _with_subtotals(each, ())]
        self._taken = {entry.row for entry, _ in self._leaves}
        self._closings = {total.row for _, totals in self._leaves for total in totals}

    def named(self) -> list[BillLine]:
        lines: list[BillLine] = []
        for entry, totals in self._leaves:
            line = self._line(entry, totals)
            if lines and _continues(entry, lines[-1]):
                line = replace(line, name=_next_name(lines[-1].name), section=lines[-1].section)
            lines.append(line)
        return lines

    def under_exports(self) -> set[int]:
        """The rows of the lines whose nearest heading speaks of exports."""
        rows: set[int] = set()
        skipped = self._taken | {entry.name_row for entry, _ in self._leaves}
        for entry, _ in self._leaves:
            above = range(entry.row - 1, max(entry.row - _HEADING_REACH_ROWS, 0) - 1, -1)
            top = next((n for n in above if n not in skipped and self._rows[n].strip()), None)
            if top is None or figures_in(self._rows[top], 0):
                continue
            if said.EXPORT.search(self._heading_in(top, entry)):
                rows.add(entry.row)
        return rows

    def _line(self, entry: Entry, totals: tuple[Entry, ...]) -> BillLine:
        section, subheading = self._headings(entry)
        summed = (said.section_named(total.name) for total in totals if total.row != entry.row)
        name = self._full_name(entry)
        if subheading and not said.stem(name):
            name = f"{subheading} {name}".strip()
        line = BillLine(name, entry.amount, said.likely_unit(name), row=entry.row)
        line = replace(line, section=section or next(filter(None, summed), ""))
        if product := entry.product:
            unit = cast(Unit, product.unit) if product.unit in get_args(Unit) else line.unit
            line = replace(line, unit=unit, quantity=product.quantity, price=product.price)
            line = replace(line, days=product.days, of_days=product.of_days)
        else:
            line = _with_loose_figures(line, entry)
        if stated := re.search(r"\b(\d\d?) days?\b", name, re.I):
            line = replace(line, days=line.days or int(stated[1]))
        if part := self._part_at(entry.row):
            line = replace(line, first_day=part.first, days=line.days or part.days)
        return replace(line, name=line.name or ("Demand" if line.unit == "kW" else "Energy"))

    def _full_name(self, entry: Entry) -> str:
        """With the words to its left that are within the margin of the lines around it."""
        near = [e.left for e, _ in self._leaves if abs(e.row - entry.row) <= _HEADING_REACH_ROWS]
        edge = max((e.right for e, _ in self._leaves if e.right <= entry.left), default=0)
        row = self._rows[entry.name_row][: entry.left] if entry.name_row >= 0 else ""
        earlier = [c[0] for c in cells(row) if c.start() >= max(min(near), edge)]
        words = [text for text in earlier if said.names_a_charge(text) and not figures_in(text, 0)]
        name = " ".join([*words, entry.name])
        if name[:1].islower() and entry.name_row - 1 not in self._taken:
            above = [c[0] for c in cells(self._rows[entry.name_row - 1]) if c.start() <= entry.left]
            name = (
                f"{above[-1]} {name}" if above and said.names_a_charge(above[-1] + name) else name
            )
        return said.tidy(name)

    def _headings(self, entry: Entry) -> tuple[str, str]:
        """The section that it is under, and any nearer heading, such as "Demand Charges"."""
        subheading, idle = "", 0
        name_rows = {each.name_row for each, _ in self._leaves}
        for number in range(entry.row - 1, -1, -1):
            if number in self._closings:
                heads = [t for _, totals in self._leaves for t in totals if t.row == number]
                is_own = any(e is entry and heads[0] in totals for e, totals in self._leaves)
                return said.section_named(heads[0].name) if is_own else "", subheading
            idle = 0 if number in self._taken else idle + 1
            if idle > _HEADING_REACH_ROWS:
                break
            text = "" if number in self._taken | name_rows else self._heading_in(number, entry)
            if section := said.section_named(text):
                return section, subheading
            if re.search("energy|demand|fuel", text, re.I):
                subheading = subheading or said.heading_words(text)
        return "", subheading

    def _heading_in(self, number: int, entry: Entry) -> str:
        for cell in cells(self._rows[number]):
            is_above = entry.left - 8 <= cell.start() <= entry.left + 2
            is_short = len(cell[0].split()) <= _LONGEST_HEADING_WORDS and cell[0][-1] != "."
            figures = figures_in(self._rows[number], 0)
            has_money = any(f.is_money and cell.start() <= f.start < entry.right for f in figures)
            if is_above and is_short and not has_money and not cell[0][0].islower():
                return cell[0]
        return ""

    def _part_at(self, row: int) -> Period | None:
        """Days on a line's own row are for it alone. Those on a row apart head the lines below."""
        for part in reversed(self._parts):
            if self._is_footnote(part):
                if part.row == row + 1:
                    return part
                continue
            is_closed = any(part.row < closing < row for closing in self._closings)
            if part.row == row or (
                part.row < row and part.row not in self._taken and not is_closed
            ):
                return part
        return None

    def _is_footnote(self, part: Period) -> bool:
        """Days in brackets under a line are its own, unless such rows began as headings."""
        alike = [each for each in self._parts if each.row not in self._taken]
        is_bracketed = any(_BRACKETED.fullmatch(c[0]) for c in cells(self._rows[part.row]))
        return part in alike and is_bracketed and all(p.row - 1 in self._taken for p in alike)


def _continues(entry: Entry, above: BillLine) -> bool:
    """A second tier or price is often printed under the first, with no name of its own."""
    is_next = above.row is not None and 0 < entry.row - above.row <= 2
    return is_next and not entry.name and bool(entry.product and above.price is not None)


def _next_name(name: str) -> str:
    return said.tidy(said.TIER.sub("additional", name))


def _with_subtotals(
    whole: Sum, above: tuple[Entry, ...]
) -> Iterator[tuple[Entry, tuple[Entry, ...]]]:
    if not whole.parts:
        yield whole.entry, above
    for part in whole.parts:
        yield from _with_subtotals(part, (whole.entry, *above))


def _with_loose_figures(line: BillLine, entry: Entry) -> BillLine:
    """A percentage, a price or a quantity that is printed without the other factor."""
    for figure in entry.loose[::-1]:
        size = abs(figure.value).scaleb(-2 if figure.mark in ("%", "¢") else 0)
        price = -size if entry.amount < 0 else size
        if figure.mark == "%":
            return replace(line, unit="$", price=price)
        if figure.unit in ("kWh", "kW", "kVA"):
            return replace(line, unit=cast(Unit, figure.unit), quantity=figure.value)
        if figure.per == "kW":
            return replace(line, unit="kW", price=price)
        if not figure.unit and 0 < size < 1 and figure.places > 2:
            is_energy = figure.per == "kWh" or figure.mark == "¢"
            return replace(line, unit="kWh" if is_energy else "$", price=price)
    return line


def completed(lines: list[BillLine], metered: Mapping[str, Decimal]) -> tuple[BillLine, ...]:
    """With the quantities that a bill prints once, or that are the sum of other lines."""
    kwh = {line.quantity for line in lines if line.unit == "kWh" and line.quantity}
    kwh |= {value for key, value in metered.items() if key.startswith("kwh")}
    kw = {value for key, value in metered.items() if key.partition(":")[0] == "kw"}
    done: list[BillLine] = []
    for line in lines:
        if line.price is not None and line.quantity is None:
            above = [each.amount for each in done]
            options: list[tuple[Unit, Decimal]] = [("kWh", each) for each in sorted(kwh)]
            options += [("kW", each) for each in sorted(kw) if line.unit == "kW"]
            options += [("$", sum(above[:end], NO_MONEY)) for end in range(len(above), 0, -1)]
            for unit, quantity in sorted(options, key=lambda pair: pair[0] != line.unit):
                if abs(quantity * line.price - line.amount) <= CENT:
                    line = replace(line, unit=unit, quantity=quantity)
                    break
        elif (block := said.BLOCK_KW.search(line.name)) and _counts_blocks(line):
            size = int(block[1])
            bought, price = (line.quantity or ONE) * size, (line.price or line.amount) / size
            line = replace(line, unit="kW", quantity=bought, price=round(price, 8).normalize() + 0)
        elif line.unit == "month" and line.quantity not in (None, ONE):
            unit = "kWh" if line.quantity in kwh else "kW" if line.quantity in kw else "month"
            line = replace(line, unit="kWh" if unit == "month" and _is_by_kwh(line) else unit)
        done.append(line)
    return tuple(done)


def _is_by_kwh(line: BillLine) -> bool:
    """Nothing else is priced in fractions of a cent, but for the days of a fixed charge."""
    price = abs(line.price or ONE)
    return price < 1 and price != round(price, 2) and not said.is_plainly_fixed(line.name)


def _counts_blocks(line: BillLine) -> bool:
    """As in "Subscription (50 kW/block), 4 @ $95.56"."""
    return line.unit == "month" and bool(line.price and said.SUBSCRIPTION.search(line.name))
