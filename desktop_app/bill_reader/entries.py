"""Every amount of money in a bill's text, with its name and any product that gives it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal

from desktop_app.bill_reader import vocabulary as said
from desktop_app.bill_reader.figures import Figure, figures_in, unit_named
from desktop_app.bill_reader.products import Product, product_for, stated_product
from desktop_app.core.errors import InputError

MOST_AMOUNTS = 2_000
Role = Literal["charge", "total", "due", "balance", "payment", "remark"]
_MOST_OPERANDS = 6
_MOST_WRAPPED_ROWS = 4
_MOST_STACKED_ROWS = 8
_CELL = re.compile(r"\S+(?: \S+)*")
_COMPARISON = re.compile(r"\b(?:average|compare)\b(?: \S+){0,3}$", re.I)
# Pasted text loses its columns, so side text runs on into a line's name.
_SIDE_TEXT = re.compile(r"(?:\S+ ){2,}\S+\. (?=[A-Z\d])|.*\$[\d,]+\.\d\d (?=[A-Z\d])")
_ENDS_CELL = re.compile(r"[)*]*(?:$|  | [A-Z][a-z]+ [\w ]+: )")


@dataclass(frozen=True)
class Entry:
    name: str
    """The words nearest to its figures."""
    amount: Decimal
    row: int
    left: int
    right: int
    product: Product | None = None
    loose: tuple[Figure, ...] = ()
    """Other figures beside it, which make no product."""
    name_row: int = -1

    @property
    def role(self) -> Role:
        if self.product and self.product.holds:
            return "remark" if _COMPARISON.search(self.name) else "charge"
        roles: tuple[tuple[re.Pattern[str], Role], ...] = (
            (said.OLD_BALANCE, "balance"),
            (said.AMOUNT_DUE, "due"),
            (said.PAYMENT, "payment"),
            (said.REMARK, "remark"),
            (said.TOTAL, "total"),
        )
        return next((role for pattern, role in roles if pattern.search(self.name)), "charge")


def cells(row: str) -> list[re.Match[str]]:
    """Runs of words with no wide gap in them."""
    return list(_CELL.finditer(row))


class Entries:
    def __init__(self, rows: list[str], bill_days: list[int | None]) -> None:
        """`bill_days` is the length of the billing period that each row falls under."""
        self._rows, self._bill_days = rows, bill_days
        self._free = [figures_in(row, number) for number, row in enumerate(rows)]
        self._found: list[list[Entry]] = [[] for _ in rows]
        if sum(figure.is_money for row in self._free for figure in row) > MOST_AMOUNTS:
            raise InputError(
                f"There are more than {MOST_AMOUNTS:,} amounts here, which is the limit for "
                "bills. Check that it is a bill, or give fewer at a time."
            )

    def find(self) -> list[Entry]:
        for step in (self._stacked, self._in_one_row, self._wrapped, self._plain_amounts):
            for number in range(len(self._rows)):
                step(number)
        return [entry for row in self._found for entry in sorted(row, key=lambda e: e.right)]

    def _stacked(self, number: int) -> None:
        """A table on its side: a row of kWh, a row of prices, and a row of amounts."""
        for first in [figure for figure in self._free[number] if figure.is_money][:1]:
            above = range(number - 1, max(number - _MOST_STACKED_ROWS, -1), -1)
            # Side text can lie between the table's rows.
            in_line = [n for n in above if self._rows[n][first.start : first.end].strip()]
            for rows in (above[:3], in_line[:3]):
                if len(rows) == 3 and self._try_stack(number, *rows):
                    break

    def _try_stack(self, number: int, price_row: int, count_row: int, head_row: int) -> bool:
        prices = [f for f in self._free[price_row] if f.places > 2 and not f.unit]
        if not prices or "kwh" not in self._rows[count_row].lower():
            return False
        amounts = [figure for figure in self._free[number] if figure.is_money]
        in_table = [
            f for n in (price_row, number) for f in self._free[n] if f.end <= amounts[0].end
        ]
        if any(figure.unit == "kWh" for figure in in_table):  # These rows are lines of their own.
            return False
        columns = list(zip(self._free[count_row], prices, amounts, strict=False))
        products = [product_for(a, (replace(q, unit="kWh"), p), None) for q, p, a in columns]
        if len(columns) < len(prices) or not all(products):
            return False
        title, labels = self._column_labels(head_row)
        days = next((int(f.value) for f in self._free[number] if f.unit == "day"), None)
        left = len(self._rows[number]) - len(self._rows[number].lstrip())
        for position, (product, amount) in enumerate(zip(products, amounts, strict=False)):
            name = " ".join([said.heading_words(title), *labels[position : position + 1]])
            product = product and product._replace(days=days)
            self._found[number].append(
                Entry(name.strip(), amount.value, number, left, amount.end, product)
            )
        for row in (count_row, price_row, number):
            self._free[row] = []
        return True

    def _column_labels(self, number: int) -> tuple[str, list[str]]:
        """A table's title and its columns' periods or tiers, past a row of side text."""
        for row in self._rows[max(number - 1, 0) : number + 1][::-1]:
            title, *rest = [cell[0] for cell in cells(row)] or [""]
            if labels := [label for label in rest if said.stem(label) != label]:
                return title, labels
            if labels := said.labels_in(title):
                return title.partition(labels[0])[0], labels
        return next((cell[0] for cell in cells(self._rows[number])), ""), []

    def _in_one_row(self, number: int) -> None:
        for amount in [figure for figure in self._free[number] if figure.is_money]:
            free = self._free[number]
            if amount in free:
                before = free[: free.index(amount)][-_MOST_OPERANDS:]
                self._try(amount, before)
        for amount in [figure for figure in self._free[number] if figure.is_money]:
            free = self._free[number]
            if amount in free:
                self._try(amount, free[free.index(amount) + 1 :][:3], needs_unit=True)

    def _wrapped(self, number: int) -> None:
        """The quantity or the price is on a row above the amount, or just below it."""
        for amount in [figure for figure in self._free[number] if figure.is_money][::-1]:
            if amount not in self._free[number]:
                continue
            operands = [figure for figure in self._free[number] if figure.end <= amount.start]
            below = self._free[number + 1 : number + 2]
            tries = [operands + below[0]] if below else []
            for above in range(number - 1, max(number - _MOST_WRAPPED_ROWS, 0) - 1, -1):
                operands = self._free[above] + operands
                tries += [operands] if self._free[above] else []
            for each in tries:
                if self._try(amount, each[-_MOST_OPERANDS:], needs_unit=True):
                    break

    def _try(self, amount: Figure, operands: list[Figure], *, needs_unit: bool = False) -> bool:
        product = product_for(amount, operands, self._bill_days[amount.row])
        if product is None or (needs_unit and (product.unit in ("", "$") or not amount.value)):
            return False
        entry = self._entry(amount, product)
        is_elsewhere = any(figure.row != amount.row for figure in product.figures)
        if is_elsewhere and said.TOTAL.search(self._name_before(amount)[0]):
            return False
        if re.search("multiplier|constant|reading|allowance", entry.name, re.I):
            return False
        self._take(entry, [amount, *product.figures])
        return True

    def _plain_amounts(self, number: int) -> None:
        row = self._rows[number]
        for amount in [figure for figure in self._free[number] if figure.is_money][::-1]:
            if amount not in self._free[number] or not _ENDS_CELL.match(row, amount.end):
                continue
            _, left = self._name_before(amount)
            beside = [f for f in self._free[number] if left <= f.start and f.end <= amount.start]
            product = stated_product(amount, beside[-_MOST_OPERANDS:])
            marked = [f for f in beside if f.mark or f.places or f.unit]
            entry = self._entry(amount, product, marked)
            entry = replace(entry, loose=tuple(marked))
            if entry.name_row != number:
                entry = self._with_price_in_name(entry)
            self._take(entry if entry.name else None, [amount, *beside])

    def _with_price_in_name(self, entry: Entry) -> Entry:
        """For an amount that stands below its name and price."""
        for figure in self._free[entry.name_row]:
            printed = self._rows[entry.name_row][figure.start : figure.end]
            if (figure.mark in ("%", "¢") or figure.per) and printed in entry.name:
                name = said.tidy(entry.name.replace(printed, " ")) or entry.name
                return replace(entry, name=name, loose=(*entry.loose, figure))
        return entry

    def _take(self, entry: Entry | None, figures: list[Figure]) -> None:
        if entry:
            self._found[entry.row].append(entry)
        for figure in figures:
            self._free[figure.row] = [each for each in self._free[figure.row] if each != figure]

    def _entry(
        self, amount: Figure, product: Product | None, loose: list[Figure] | None = None
    ) -> Entry:
        figures = [amount, *(product.figures if product else loose or ())]
        first = min(figures, key=lambda figure: (figure.row, figure.start))
        name, left = self._name_before(first)
        last = max((f for f in figures if f.row == first.row), key=lambda figure: figure.start)
        text, name_row = self._rows[first.row], first.row
        between = _words_between(text, first, last, figures)
        if (tier := _tier_around(text, first)) and first is not amount:
            name, between = text[left : tier.end()], ""
        name = said.tidy(f"{name} {between}")
        reach = first.end if product else amount.end  # Beyond it lies side text.
        if not name and (above := self._name_above(first.row, reach)):
            name, left, name_row = above[0].strip(), min(left, above[1]), above[2]
        if product and not product.unit:
            product = product._replace(unit=unit_named(text[left : amount.end]))
        return Entry(name, amount.value, amount.row, left, amount.end, product, (), name_row)

    def _name_before(self, figure: Figure) -> tuple[str, int]:
        """The nearest words to the left, and where they start."""
        taken = [e.right for e in self._found[figure.row] if e.right <= figure.start]
        edge = max(taken, default=0)
        before = " " * edge + self._rows[figure.row][edge : figure.start]
        for cell in reversed(cells(before)):
            if _has_words(cell[0]):
                side = _SIDE_TEXT.match(cell[0])
                return cell[0][side.end() if side else 0 :], cell.start()
        return "", figure.start

    def _name_above(self, number: int, right: int) -> tuple[str, int, int] | None:
        """For a line whose name is on a row of its own."""
        for above in range(number - 1, max(number - 3, -1), -1):
            if self._found[above]:
                return None
            for cell in reversed(cells(self._rows[above])):
                is_name = said.names_a_charge(cell[0]) or said.TOTAL.search(cell[0])
                if is_name and cell.start() < right + 8:
                    return said.tidy(cell[0]), cell.start(), above
        return None


def _has_words(text: str) -> bool:
    bare = re.sub(r"\b(?:k[wv]\w*|days?|per|at|cr|cents)\b", "", said.tidy(text), flags=re.I)
    return bool(re.search("[A-Za-z]{2}", bare))


def _tier_around(text: str, figure: Figure) -> re.Match[str] | None:
    """In "First 500 kWh @ $0.10", the quantity is part of the name too."""
    around = (m for m in said.TIER.finditer(text) if m.start() < figure.start < m.end())
    return next(around, None)


def _words_between(text: str, first: Figure, last: Figure, figures: list[Figure]) -> str:
    letters = list(text)
    for figure in (each for each in figures if each.row == first.row):
        letters[figure.start : figure.end] = " " * (figure.end - figure.start)
    between = "".join(letters[first.start : last.start])
    kept = [word for word in re.findall(r"[A-Za-z][A-Za-z&'-]+", between) if _has_words(word)]
    return " ".join(kept)


def in_columns(entries: list[Entry], page_of: list[int]) -> Iterator[tuple[Entry, bool]]:
    """In reading order, each with whether it lies beside the charges and not among them."""
    for page in sorted({page_of[entry.row] for entry in entries}):
        on_page = [entry for entry in entries if page_of[entry.row] == page]
        bands: list[tuple[int, int]] = []
        for left, right in sorted((e.left, e.right) for e in on_page if e.product):
            if bands and left < bands[-1][1]:
                bands[-1] = bands[-1][0], max(right, bands[-1][1])
            else:
                bands.append((left, right))
        placed = [(_band(entry, bands), entry) for entry in on_page]
        priced = {(band, entry.row) for band, entry in placed if entry.product}
        for band, entry in sorted(placed, key=lambda pair: pair[0]):
            yield entry, band < 0 or (not entry.product and (band, entry.row) in priced)


def _band(entry: Entry, bands: list[tuple[int, int]]) -> int:
    """The one that its amount is in, or else one that it reaches. -1 for neither."""
    inside = [n for n, (left, right) in enumerate(bands) if left < entry.right <= right]
    reached = [n for n, (left, right) in enumerate(bands) if entry.left < right < entry.right]
    return next(iter(inside or reached[::-1]), -1) if bands else 0
