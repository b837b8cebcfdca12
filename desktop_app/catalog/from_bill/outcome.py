"""A rate as bills would leave it, and the proof that it gives them back."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Literal, NamedTuple

from desktop_app.bill_reader.model import ReadBill
from desktop_app.catalog.from_bill.groups import recurring
from desktop_app.core import words
from desktop_app.core.amounts import NO_MONEY
from desktop_app.core.billing import calculate
from desktop_app.core.errors import InputError
from desktop_app.core.estimate import Estimate
from desktop_app.core.tariff.model import Note, Tariff
from desktop_app.core.usage.kinds import PaperBills

USAGE_NAME = "My bills"
_FROM_BILL = "From your bill: "
_SPREAD_EVENLY = (
    " Its prices changed partway, and its use is spread evenly over its days here, which may "
    "explain that."
)


class Change(NamedTuple):
    kind: Literal["changed", "new", "gone", "same"]
    name: str
    before: str
    after: str


@dataclass(frozen=True, eq=False)
class Outcome:
    tariff: Tariff
    options: Mapping[str, str]
    """Those under which it is the bills' rate."""
    bills: tuple[ReadBill, ...]
    usage: PaperBills
    changes: tuple[Change, ...]
    assumptions: tuple[str, ...]

    @cached_property
    def proof(self) -> tuple[bool, str]:
        """Whether the rate, on the bills' own usage, gives each to the cent; and that in words."""
        try:
            priced = calculate(Estimate(self.usage, self.tariff, self.options)).bills
        except InputError as problem:
            return False, f"The rate could not be tried on the bill’s own usage. {problem}"
        for bill, ours in zip(self.bills, priced, strict=True):
            if gap := ours.total - _recurring(bill):
                is_split = any(ours.start < v.effective <= ours.end for v in self.tariff.versions)
                return False, (
                    f"On the usage of {words.days(ours.start, ours.end)}, this rate gives "
                    f"{words.money(ours.total)}: {words.money(abs(gap))} "
                    f"{'more' if gap > 0 else 'less'} than the bill’s lines."
                    f"{_SPREAD_EVENLY if is_split else ''}"
                )
        which = (
            f"all {len(priced)} bills" if len(priced) > 1 else f"its {words.money(priced[0].total)}"
        )
        whose = "their" if len(priced) > 1 else "the bill’s"
        has_once = any(line.unit == "once" for bill in self.bills for line in bill.lines)
        aside = " That leaves out what is charged or credited only once." * has_once
        return True, f"On {whose} own usage, this rate gives {which} to the cent.{aside}"


def _recurring(bill: ReadBill) -> Decimal:
    return sum((line.amount for line in recurring(bill).lines if line.unit != "once"), NO_MONEY)


def with_assumptions(tariff: Tariff, assumptions: tuple[str, ...]) -> Tariff:
    """They are shown with every result, in place of those from an earlier bill."""
    kept = [note for note in tariff.notes if not note.text.startswith(_FROM_BILL)]
    notes = (*kept, *(Note(text=_FROM_BILL + text) for text in assumptions))
    return tariff.model_copy(update={"notes": notes})


def prices_in_words(prices: tuple[Decimal | None, ...], unit: str) -> str:
    figures = ("?" if p is None else words.unit_price(p.normalize() + 0) for p in prices)
    return f"{', '.join(figures)} a {unit}"
