"""Year by year, what the chargers deliver and what their electricity costs."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property, lru_cache
from math import floor, log
from typing import NamedTuple

from desktop_app.core import words
from desktop_app.core.amounts import ONE, ZERO
from desktop_app.core.billing import calculate
from desktop_app.core.determinants.model import Determinants
from desktop_app.core.estimate import Estimate
from desktop_app.core.notices import Notice
from desktop_app.core.pricing.bill import Result, total_of
from desktop_app.core.progress import Progress
from desktop_app.core.review.eligibility import broken_limits
from desktop_app.core.usage.load import Load
from desktop_app.planning import outlook
from desktop_app.planning.base_year import scaled
from desktop_app.planning.caveats import NOT_ELIGIBLE, rate_doubts
from desktop_app.planning.outlook import Use
from desktop_app.planning.plan import Plan
from desktop_app.planning.price_date import OLD_PRICES
from desktop_app.planning.simulation.capacity import served
from desktop_app.planning.simulation.site import Site
from desktop_app.planning.study import Study
from desktop_app.planning.years import at_todays_prices, base_year_of

_RUNG = 1.25
_MOST_TRAFFIC = 64.0
_NOTICEABLE_SHARE = 0.01


@dataclass(frozen=True, eq=False)
class ChosenSavings:
    """Savings that the user has chosen, such as another rate or a battery."""

    title: str
    estimate: Estimate
    """On the chosen rate and options, with the load that the meter would then see."""
    apply: Callable[[Load], tuple[Load, float]] | None = None
    """The same settings on a busier or quieter load: the meter's load, and the share served."""
    upfront_dollars: float = 0
    upkeep_dollars_per_year: float = 0
    served_share: float = 1
    """Of the charging. What a cap leaves unserved is not sold."""
    battery_dollars: float = 0
    battery_life_years: int = 10
    """The battery is bought again in the year after each life ends."""
    unpriced: str = ""
    """Equipment that has no price yet, in words."""

    def on(self, load: Load) -> "ChosenSavings":
        changed, share = self.apply(load) if self.apply else (load, 1)
        return replace(self, estimate=replace(self.estimate, usage=changed), served_share=share)


@dataclass(frozen=True)
class UseYear:
    electricity: Decimal
    """At today's prices. Behind a building, what the chargers add."""
    site: Site | None
    traffic: float
    """As a multiple of the first year's in the study."""
    metered_kwh: Decimal
    """Without any measures."""
    days: float
    served_share: float
    peak_kw: Decimal | None
    blocks: tuple[str | None, ...]
    billed_kwh: Decimal
    kwh_charges: Decimal
    """Of the whole meter's bills, the lines that are priced by the kWh."""


@dataclass(frozen=True)
class Run:
    years: tuple[UseYear, ...]
    warnings: tuple[Notice, ...]
    outside_rate: tuple[int, ...]
    """The years in which the site is outside its rate's limits."""


class _Served(NamedTuple):
    use: Use
    share: float


_ALLOWED_FOR = (
    "delivery_only",
    NOT_ELIGIBLE,
    "price_block_changes",
    "price_block_will_change",
    "short_usage",
    "tariff_note",
    "prices_out_of_date",
)
"""Warnings on the bills that the years ahead bill in full, or tell in their own words."""


class Operation:
    """A study's years at any level of traffic, billed as the outlook bills them.

    It remembers what it has simulated and billed, since no price or cost changes that.
    """

    def __init__(self, study: Study, count: int, savings: ChosenSavings | None) -> None:
        self.study, self.count, self.savings = study, count, savings
        self.billed = replace(study, estimate=savings.estimate) if savings else study
        self._result = calculate(self.billed.estimate)
        self._base = base_year_of(self._result)
        self._as_is = base_year_of(calculate(study.estimate)) if savings else self._base
        self._uses: dict[float, _Served] = {}
        self._runs: dict[float, Run] = {}

    @cached_property
    def _held(self) -> Result:
        return calculate(at_todays_prices(self.billed.estimate))

    @cached_property
    def delivery_only(self) -> bool:
        if self._held.delivery_only:
            return True
        # The building alone is billed on the study's own rate, which the savings may have left.
        if self.study.building and self.savings:
            return calculate(at_todays_prices(self.study.estimate)).delivery_only
        return False

    @property
    def notices(self) -> tuple[Notice, ...]:
        """With whatever the bills warn of, since the cash flow rests on them."""
        warnings = (n for n in self._result.notices if n.severity == "warning")
        doubts = (notice for notice in warnings if notice.code not in _ALLOWED_FOR)
        growth = outlook.growth_notice(self.study)
        return (*rate_doubts(self._result), *self._base.notices, *doubts, *self._of_prices, growth)

    @cached_property
    def _of_prices(self) -> tuple[Notice, ...]:
        """Those that every year starts from, which need not be those of the usage's dates."""
        held = self._held
        notes = [n for n in held.notices if n.code == "tariff_note" and n.severity == "warning"]
        effective = held.versions[0].effective
        message = f"Electricity starts at the prices of {words.day(effective)}."
        if date.today() - effective <= OLD_PRICES:
            return (*notes, Notice("price_date", "info", message))
        message += " They may have changed, so check them against a recent bill."
        return (Notice("prices_out_of_date", "warning", message), *notes)

    @cached_property
    def breaks_limits(self) -> bool:
        """Whether the usage as it is lies outside the rate's limits."""
        periods = self._result.periods
        return bool(broken_limits(self.billed.estimate.tariff, periods))

    @cached_property
    def most_traffic(self) -> float:
        """As much as the ports can serve, or the metered peaks deliver."""
        if site := self.study.site:
            pairs = zip(site.groups, served(site, _MOST_TRAFFIC)[0].groups, strict=True)
            return max(
                b.sessions_per_day / a.sessions_per_day for a, b in pairs if a.sessions_per_day
            )
        fullest = max(float(period.load_factor or 0) for period in self._as_is.periods)
        if self.study.plan.growth_raises_peak or not fullest:
            return _MOST_TRAFFIC
        return min(max(1 / fullest, 1), _MOST_TRAFFIC)

    def run(self, progress: Progress, traffic: float = 1) -> Run:
        """Away from the study's own traffic, later years lie between simulated levels.

        That lets a search with growth share a dozen simulations in place of hundreds.
        """
        if traffic not in self._runs:
            levels = [traffic * outlook.growth_in(self.study, n) for n in range(self.count)]
            uses: list[_Served] = []
            for level in levels:
                progress(len(uses) / self.count)
                exact = traffic in (1, level) or self.study.site is None
                uses.append(self._use(level) if exact else self._between(level))
            self._runs[traffic] = self._billed(levels, uses)
        return self._runs[traffic]

    @cached_property
    def _building_costs(self) -> list[Decimal]:
        return outlook.building_costs(self.study, self.count)

    def _use(self, level: float) -> _Served:
        if level not in self._uses:
            use, savings = outlook.use_at(self.study, self._base.periods, level), self.savings
            if savings and use.load:
                savings = savings.on(use.load)
                periods = outlook.base_year_for(self.billed, savings.estimate.usage).periods
                use = replace(use, periods=periods)
            self._uses[level] = _Served(use, savings.served_share if savings else 1)
        return self._uses[level]

    def _between(self, level: float) -> _Served:
        rung = floor(log(level, _RUNG))
        (low, low_share), (high, high_share) = (self._use(_RUNG**n) for n in (rung, rung + 1))
        assert self.study.site and low.site and high.site
        site, saturated = served(self.study.site, level)
        span = high.site.kwh_per_day - low.site.kwh_per_day
        along = (site.kwh_per_day - low.site.kwh_per_day) / span if span else 0
        pairs = zip(low.periods, high.periods, strict=True)
        use = Use(site, tuple(_blend(*pair, Decimal(along)) for pair in pairs), None, saturated)
        return _Served(use, low_share + along * (high_share - low_share))

    def _billed(self, levels: Sequence[float], charged: Sequence[_Served]) -> Run:
        uses = [each.use for each in charged]
        years = outlook.billed_in_turn(self.billed, self._base.earlier, [u.periods for u in uses])
        kwh = sum((period.kwh for period in self._as_is.periods), ZERO)
        days = float(sum(period.hours for period in self._as_is.periods)) / 24
        rows = tuple(
            UseYear(
                year.total - building,
                use.site,
                level,
                kwh * Decimal(f"{level:.9f}"),
                days,
                share,
                year.summary.peak_kw,
                tuple(bill.price_block for bill in year.bills),
                year.summary.kwh,
                total_of(line for bill in year.bills for line in bill.lines if line.unit == "kWh"),
            )
            for year, building, (use, share), level in zip(
                years, self._building_costs, charged, levels, strict=True
            )
        )
        warnings = (
            *outlook.outgrown(self.billed, years),
            *outlook.crowding_in(uses),
            *outlook.beyond_the_meter(self.billed, self._base.periods, years),
            *self._settings_outgrown(rows),
        )
        return Run(rows, warnings, outlook.years_outside(self.billed, years))

    def _settings_outgrown(self, years: Sequence[UseYear]) -> Iterator[Notice]:
        if not (self.savings and self.savings.apply):
            return
        number, worst = min(enumerate(years, 1), key=lambda pair: pair[1].served_share)
        if self.study.site is None and max(year.traffic for year in years) > 1:
            message = (
                "What you chose under Savings is set for today’s use, and is taken to work as "
                "well on more. A busier site may outgrow its settings, and then save less or "
                "turn charging away."
            )
            yield Notice("settings_outgrown", "warning", message)
        elif worst.served_share < years[0].served_share - _NOTICEABLE_SHARE:
            message = (
                f"The site outgrows its cap, which turns away "
                f"{words.percent(1 - worst.served_share)} of the charging in year {number}."
            )
            yield Notice("settings_outgrown", "warning", message)


def _blend(low: Determinants, high: Determinants, share: Decimal) -> Determinants:
    def factor(start: Decimal, end: Decimal) -> Decimal:
        return 1 + share * (end / start - 1) if start else ONE

    demand = factor(low.peak.value, high.peak.value) if low.peak and high.peak else ONE
    return scaled(low, factor(low.kwh, high.kwh), demand)


def operation_of(study: Study, count: int, savings: ChosenSavings | None = None) -> Operation:
    """The same one as last time, if only prices and costs have changed since."""
    plan = Plan(
        growth_percent=study.plan.growth_percent, growth_raises_peak=study.plan.growth_raises_peak
    )
    return _remembered(study.estimate, plan, study.building, count, savings)


@lru_cache(maxsize=12)
def _remembered(
    estimate: Estimate, plan: Plan, building: Load | None, count: int, savings: ChosenSavings | None
) -> Operation:
    return Operation(Study(estimate, plan, building), count, savings)
