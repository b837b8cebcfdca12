"""One way to save, and the ranked list of them."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple

from desktop_app.core.amounts import ZERO
from desktop_app.core.estimate import Estimate
from desktop_app.core.notices import Notice
from desktop_app.core.usage.load import Load
from desktop_app.planning.caveats import NOT_ELIGIBLE
from desktop_app.planning.compare import Comparison
from desktop_app.planning.dispatch.measures import Measures
from desktop_app.planning.plan import Choice
from desktop_app.planning.years import Years, gap

Kind = Literal[
    "rate", "option", "managed_charging", "cap", "battery", "combined", "threshold", "supply"
]
Verdict = Literal["saves", "does_not_pay", "note"]
"""Only `saves` is recommended. A `note` has no saving to quote."""


@dataclass(frozen=True)
class Cost:
    """In whole dollars. The figures leave out whatever is `unpriced`."""

    known_upfront: Decimal = ZERO
    known_yearly: Decimal = ZERO
    unpriced: str = ""
    """Equipment that has no price yet, in words."""

    @property
    def upfront(self) -> Decimal | None:
        return None if self.unpriced else self.known_upfront

    @property
    def yearly(self) -> Decimal | None:
        return None if self.unpriced else self.known_yearly

    def __add__(self, other: "Cost") -> "Cost":
        return Cost(
            self.known_upfront + other.known_upfront,
            self.known_yearly + other.known_yearly,
            self.unpriced or other.unpriced,
        )


class SizePoint(NamedTuple):
    """A size that was tried. A cap has no kWh, and a battery leaves nothing unserved."""

    kw: float
    kwh: float | None
    saving: Decimal
    """On the bills of a later year."""
    net_value: Decimal
    """A cap's is for a year, after lost sales; a battery's for its life, after its costs."""
    unserved_share: float = 0


@dataclass(frozen=True)
class Sizing:
    points: tuple[SizePoint, ...]
    picked: SizePoint


@dataclass(frozen=True, eq=False)
class Saving:
    """Savings are in whole dollars, and are None where nothing could be priced."""

    kind: Kind
    title: str
    verdict: Verdict
    next_step: str
    estimate: Estimate | None = None
    """The scenario: its rate and options, and the load under the practical controller."""
    before: Years | None = None
    after: Years | None = None
    best_case: Years | None = None
    """With the whole load known in advance. None until it has been worked out."""
    best_case_load: Load | None = None
    delivery_only: bool = False
    cost: Cost = Cost()
    life_years: int | None = None
    """Of its equipment, if that has a known price."""
    unserved_kwh: Decimal = ZERO
    """At the meter, in a year."""
    lost_sales: Decimal = ZERO
    """In a year."""
    held_by_ratchet: Decimal = ZERO
    """Of the first year's saving, what an existing account's earlier peaks take away."""
    measures: Measures | None = None
    choices: tuple[Choice, ...] = ()
    """What to tick in the plan to have it."""
    settings: tuple[tuple[str, str], ...] = ()
    sizing: Sizing | None = None
    notices: tuple[Notice, ...] = ()

    @property
    def recommended(self) -> bool:
        return self.verdict == "saves"

    @property
    def rate_in_doubt(self) -> bool:
        """Whether the site may be unable to take the rate that it is priced on."""
        return any(notice.code == NOT_ELIGIBLE for notice in self.notices)

    @property
    def first_year_saving(self) -> Decimal | None:
        before, after = self.before, self.after
        return gap(before.first.total, after.first.total) if before and after else None

    @property
    def settled_saving(self) -> Decimal | None:
        before, after = self.before, self.after
        return gap(before.settled.total, after.settled.total) if before and after else None

    @property
    def best_case_saving(self) -> Decimal | None:
        before, best = self.before, self.best_case
        return gap(before.settled.total, best.settled.total) if before and best else None

    @property
    def yearly_saving(self) -> Decimal | None:
        """The figure that is quoted and ranked by: a later year's, less `yearly_outgoings`."""
        saving = self.settled_saving
        return None if saving is None else saving - self.yearly_outgoings

    @property
    def yearly_outgoings(self) -> Decimal:
        """Lost sales and the known costs, with the equipment spread evenly over its life."""
        spread = round(self.cost.known_upfront / self.life_years) if self.life_years else 0
        return self.lost_sales + self.cost.known_yearly + spread

    def gains(self) -> tuple[Decimal, Decimal]:
        """What is left of the first and a later year's saving after the known yearly costs."""
        outgoings = self.lost_sales + self.cost.known_yearly
        first, later = self.first_year_saving or ZERO, self.settled_saving or ZERO
        return first - self.held_by_ratchet - outgoings, later - outgoings

    def net_value(self, years: int) -> Decimal:
        """Over so many years, after the known costs, and not discounted."""
        first, later = self.gains()
        return first + later * (years - 1) - self.cost.known_upfront

    @property
    def payback_years(self) -> float | None:
        """None if it never pays back, or if there is no known outlay to pay back."""
        (first, later), outlay = self.gains(), self.cost.upfront
        if not outlay or later <= 0:
            return None
        return float(outlay / first if first >= outlay else 1 + (outlay - first) / later)


@dataclass(frozen=True, eq=False)
class Savings:
    found: tuple[Saving, ...]
    """Those recommended, by `yearly_saving`; then those that do not pay; then the notes."""
    tariff_name: str
    before: Years
    load: Load | None
    delivery_only: bool
    comparison: Comparison | None
    notices: tuple[Notice, ...]
    complete: bool

    @property
    def recommended(self) -> list[Saving]:
        return [saving for saving in self.found if saving.recommended]

    @property
    def rate_in_doubt(self) -> bool:
        """Whether the site may be unable to take the rate that the savings are measured against."""
        return any(notice.code == NOT_ELIGIBLE for notice in self.notices)

    def of_kind(self, kind: Kind) -> Saving | None:
        return next((saving for saving in self.found if saving.kind == kind), None)


def ranked(savings: Iterable[Saving]) -> tuple[Saving, ...]:
    order = ("saves", "does_not_pay", "note")
    return tuple(sorted(savings, key=lambda s: (order.index(s.verdict), -(s.yearly_saving or 0))))
