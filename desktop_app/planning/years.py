"""What a year costs at first, and once reviews and ratchets have caught up with the site."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from functools import cached_property
from math import ceil

from desktop_app.core.amounts import ONE
from desktop_app.core.determinants.model import Determinants
from desktop_app.core.estimate import Estimate
from desktop_app.core.notices import Notice
from desktop_app.core.pricing.bill import Bill, PriceBlock, Result
from desktop_app.core.pricing.load_factor_blocks import (
    BILLS_IN_REVIEW,
    average_load_factor,
    block_position,
    inside_block,
)
from desktop_app.core.pricing.price_list import PriceList
from desktop_app.core.pricing.sequence import priced_bills
from desktop_app.core.review.summary import Summary, summarize
from desktop_app.core.tariff.queries import demands_in_use
from desktop_app.core.tariff.rules import LoadFactorBlocks
from desktop_app.core.tariff.standard_options import LOAD_FACTOR
from desktop_app.core.usage.kinds import Lighting
from desktop_app.planning.base_year import (
    BaseYear,
    Periods,
    base_year,
    change_in_use,
    has_a_year,
    years_later,
)
from desktop_app.planning.simulation.simulate import SimulatedLoad


@dataclass(frozen=True)
class Year:
    bills: tuple[Bill, ...]

    @cached_property
    def summary(self) -> Summary:
        return summarize(self.bills)

    @property
    def total(self) -> Decimal:
        return self.summary.total

    @property
    def periods(self) -> Periods:
        return tuple(bill.determinants for bill in self.bills)

    @property
    def block(self) -> PriceBlock | None:
        """The block it ends in."""
        return self.bills[-1].block


@dataclass(frozen=True)
class Years:
    """The same year of use, at today's prices."""

    first: Year
    settled: Year
    notices: tuple[Notice, ...] = ()


def gap(more: Decimal, less: Decimal) -> Decimal:
    """In whole dollars, rounded first, so that it agrees with the two totals as they are shown."""
    return more.quantize(ONE, ROUND_HALF_UP) - less.quantize(ONE, ROUND_HALF_UP)


def at_todays_prices(estimate: Estimate) -> Estimate:
    """Prices that the user chose to hold stay held."""
    return replace(estimate, prices_on=estimate.prices_on or date.today())


def bills_for(estimate: Estimate, periods: Sequence[Determinants]) -> tuple[Bill, ...]:
    """Measured periods, billed in order at today's prices."""
    prices = PriceList(at_todays_prices(estimate), estimate.tariff.option_values(estimate.options))
    return priced_bills(prices, periods)[0]


def base_year_of(result: Result) -> BaseYear:
    """A new account starts in the first block, and an existing one in the block that its latest
    year earns, so only a load factor on record lets the earlier bills be reviewed.
    """
    base = base_year(result.estimate.tariff, result.periods)
    is_measured = not isinstance(result.estimate.usage, SimulatedLoad | Lighting)
    if is_measured and has_a_year(result.periods):
        base = replace(base, notices=(*base.notices, *change_in_use(base.periods)))
    if result.option_values.text(LOAD_FACTOR.key) not in LOAD_FACTOR.choices:
        return base
    return replace(base, earlier=_unreviewed(base.earlier))


def _unreviewed(periods: Sequence[Determinants]) -> Periods:
    """Reviews leave partial bills out, so these cannot move the block. Ratchets still see them."""
    return tuple(replace(period, partial=True) for period in periods)


def first_and_settled(result: Result) -> Years:
    estimate, base = result.estimate, base_year_of(result)
    first = Year(bills_for(estimate, (*base.earlier, *base.periods))[len(base.earlier) :])
    changes = estimate.tariff.load_factor_blocks or _years_to_settle(estimate)
    return Years(first, settled_year(estimate, base.periods) if changes else first, base.notices)


def settled_year(estimate: Estimate, periods: Periods, block: int | None = None) -> Year:
    """The year repeated until its bills stop changing: in the block that its own load factor
    earns (or the one given), with ratchets filled and passing credits over.
    """
    rule = estimate.tariff.load_factor_blocks
    if rule:
        on_record = "own" if block is None else f"{inside_block(rule, block):f}"
        estimate = replace(estimate, options={**estimate.options, LOAD_FACTOR.key: on_record})
    years = _years_to_settle(estimate)
    repeated = [period for year in range(years + 1) for period in years_later(periods, year)]
    if rule and block is not None:
        repeated = [*_unreviewed(repeated[: -len(periods)]), *years_later(periods, years)]
    return Year(bills_for(estimate, repeated)[-len(periods) :])


def earned_block(rule: LoadFactorBlocks, periods: Periods) -> int:
    return block_position(rule, average_load_factor(periods))


def _years_to_settle(estimate: Estimate) -> int:
    tariff = estimate.tariff
    option_values = tariff.option_values(estimate.options)
    ratchets = [
        d.ratchet.bills for d in demands_in_use(tariff, option_values).values() if d.ratchet
    ]
    credits = [len(d.percent_by_year) for d in tariff.discounts if option_values.holds(d.when)]
    return max([0, *credits, *(ceil(bills / BILLS_IN_REVIEW) for bills in ratchets)])
