"""The years ahead: growth, the yearly load-factor reviews, and what they cost."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from itertools import groupby, pairwise

from desktop_app.core import words
from desktop_app.core.amounts import ONE, ZERO
from desktop_app.core.billing import calculate, measure
from desktop_app.core.notices import Notice, warnings_first
from desktop_app.core.pricing.bill import PriceBlock, Result
from desktop_app.core.pricing.load_factor_blocks import BILLS_IN_REVIEW, average_load_factor
from desktop_app.core.progress import Progress, no_progress
from desktop_app.core.review.eligibility import broken_limits
from desktop_app.core.usage.kinds import Usage
from desktop_app.planning.base_year import BaseYear, Periods, base_year, scaled, years_later
from desktop_app.planning.simulation.capacity import served
from desktop_app.planning.simulation.simulate import SimulatedLoad, simulate
from desktop_app.planning.simulation.site import Site
from desktop_app.planning.study import Study
from desktop_app.planning.years import (
    Year,
    Years,
    at_todays_prices,
    base_year_of,
    bills_for,
    earned_block,
    first_and_settled,
    gap,
    settled_year,
)

RATE_OUTGROWN = "rate_outgrown"
_HIGHER_PEAK, _MUCH_MORE_ENERGY = Decimal("1.02"), Decimal("1.25")


@dataclass(frozen=True)
class Use:
    """A year's use, on the first year's dates."""

    site: Site | None
    periods: Periods
    load: SimulatedLoad | None = None
    """If it was simulated anew."""
    saturated: bool = False


@dataclass(frozen=True)
class OutlookYear:
    number: int
    year: Year
    sessions_per_day: float | None
    driver_price: Decimal | None
    """Dollars for each kWh that reaches a vehicle, to cover what the charging adds to the bill."""


@dataclass(frozen=True)
class BlockChange:
    year_number: int
    on: date
    """The first day of the first bill in the new block."""
    old: PriceBlock
    new: PriceBlock
    cost: Decimal
    """What the new block adds to a whole year of that year's use; negative if it saves."""


@dataclass(frozen=True)
class NearbyLimit:
    """A limit of the block that the first year's load factor earns."""

    above: bool
    percent: Decimal
    block_name: str
    """The block on the other side."""
    energy_change: Decimal | None
    """The share by which kWh must change, at the same peaks, to reach it."""
    cost: Decimal
    """What that block would add to the first year's use."""


@dataclass(frozen=True, eq=False)
class Outlook:
    result: Result
    steady: Years
    """Without growth."""
    years: tuple[OutlookYear, ...]
    changes: tuple[BlockChange, ...]
    limits: tuple[NearbyLimit, ...]
    basis: tuple[Notice, ...]
    """How use and prices are carried into later years."""
    notices: tuple[Notice, ...]
    """All of them, that included."""


def project(study: Study, progress: Progress = no_progress) -> Outlook:
    """Bill the years one after another, so that the rate's own reviews and ratchets apply."""
    result = calculate(study.estimate)
    base, count = base_year_of(result), study.plan.outlook_years
    basis = (growth_notice(study), _prices_notice(study))
    uses = []
    for later in range(count):
        progress(later / count)
        uses.append(use_at(study, base.periods, growth_in(study, later)))
    years = billed_in_turn(study, base.earlier, [use.periods for use in uses])
    sites = [use.site for use in uses]
    without = building_costs(study, count)
    rows = tuple(
        OutlookYear(
            n + 1,
            year,
            site.sessions_per_day if site else None,
            None if study.is_lighting else _driver_price(site, year, cost),
        )
        for n, (year, site, cost) in enumerate(zip(years, sites, without, strict=True))
    )
    notices = [*base.notices, *basis, *crowding_in(uses), *outgrown(study, years)]
    notices += beyond_the_meter(study, base.periods, years)
    driver_basis = () if study.is_lighting else (_driver_notice(study),)
    return Outlook(
        result,
        first_and_settled(result),
        rows,
        tuple(_changes(study, years)),
        tuple(_limits(study, base.periods)),
        basis,
        warnings_first([*notices, *driver_basis]),
    )


def billed_in_turn(study: Study, earlier: Periods, uses: Sequence[Periods]) -> list[Year]:
    """Each year's use is given on the first year's dates."""
    timeline = [period for later, use in enumerate(uses) for period in years_later(use, later)]
    bills = bills_for(study.estimate, [*earlier, *timeline])[len(earlier) :]
    return [Year(bills[n : n + BILLS_IN_REVIEW]) for n in range(0, len(bills), BILLS_IN_REVIEW)]


def base_year_for(study: Study, usage: Usage) -> BaseYear:
    estimate = replace(study.estimate, usage=usage)
    measured = measure(estimate, estimate.tariff.option_values(estimate.options))
    return base_year(estimate.tariff, measured.periods)


def growth_in(study: Study, years_later: int) -> float:
    return (1 + study.growth_percent / 100) ** years_later


def use_at(study: Study, base: Periods, traffic: float) -> Use:
    """The base year with its traffic multiplied."""
    if (site := study.site) is None:
        return Use(None, scaled_use(study, base, traffic))
    if traffic == 1:
        return Use(site, base)
    site, saturated = served(site, traffic)
    load = simulate(site, study.building)
    return Use(site, base_year_for(study, load).periods, load, saturated)


def scaled_use(study: Study, base: Periods, traffic: float) -> Periods:
    energy = Decimal(f"{traffic:.9f}")
    demand = energy if study.plan.growth_raises_peak and study.site is None else ONE
    return base if traffic == 1 else tuple(scaled(period, energy, demand) for period in base)


def crowding_in(uses: Sequence[Use]) -> list[Notice]:
    """The first year of each kind of trouble."""
    found: dict[str, Notice] = {}
    for number, use in enumerate(uses, 1):
        crowding = use.load.crowding if use.load else ()
        said = [replace(each, message=f"Year {number}: {each.message}") for each in crowding]
        if use.saturated and use.site:
            message = (
                f"The ports are saturated from year {number}, so growth stops at "
                f"{words.number(use.site.sessions_per_day, 1)} sessions a day."
            )
            said.append(Notice("ports_saturated", "warning", message))
        for notice in said:
            found.setdefault(notice.code, notice)
    return list(found.values())


def building_costs(study: Study, count: int) -> list[Decimal]:
    if study.building is None or study.site is None:
        return [ZERO] * count
    base = base_year_for(study, study.building)
    return [year.total for year in billed_in_turn(study, base.earlier, [base.periods] * count)]


def _driver_price(site: Site | None, year: Year, building_cost: Decimal) -> Decimal | None:
    kwh = year.summary.kwh
    if site:
        days = sum((period.hours for period in year.periods), ZERO) / 24
        kwh = Decimal(site.kwh_per_day) * days
    return (year.total - building_cost) / kwh if kwh else None


def _changes(study: Study, years: Sequence[Year]) -> Iterator[BlockChange]:
    bills = [(number, bill) for number, year in enumerate(years) for bill in year.bills]
    for (_, before), (number, bill) in pairwise(bills):
        if before.block and bill.block and before.block.position != bill.block.position:
            old, new = (
                settled_year(study.estimate, years[number].periods, block.position).total
                for block in (before.block, bill.block)
            )
            yield BlockChange(number + 1, bill.start, before.block, bill.block, gap(new, old))


def _limits(study: Study, periods: Periods) -> Iterator[NearbyLimit]:
    if (rule := study.estimate.tariff.load_factor_blocks) is None:
        return
    own, load_factor = earned_block(rule, periods), average_load_factor(periods)
    cost = settled_year(study.estimate, periods).total
    for other in (own + 1, own - 1):
        if 0 <= other < len(rule.names):
            percent = rule.limits_percent[min(own, other)]
            yield NearbyLimit(
                above=other > own,
                percent=percent,
                block_name=rule.names[other],
                energy_change=percent / 100 / load_factor - 1 if load_factor else None,
                cost=gap(settled_year(study.estimate, periods, other).total, cost),
            )


def years_outside(study: Study, years: Sequence[Year]) -> tuple[int, ...]:
    """The numbers of those in which the site is outside its rate's limits."""
    tariff = study.estimate.tariff
    return tuple(n for n, year in enumerate(years, 1) if broken_limits(tariff, year.periods))


def years_in_words(numbers: Sequence[int], count: int) -> str:
    """Such as "in years 1 to 2 and from year 9", of `count` years in all."""
    if len(numbers) == count:
        return "in every year"
    said = []
    for _, pairs in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        first, *rest = (number for _, number in pairs)
        last = rest[-1] if rest else first
        within = f"in years {first} to {last}" if rest else f"in year {first}"
        said.append(f"from year {first}" if last == count else within)
    return words.listed(said) if said else ""


def outgrown(study: Study, years: Sequence[Year]) -> Iterator[Notice]:
    if outside := years_outside(study, years):
        when = years_in_words(outside, len(years))
        reasons = broken_limits(study.estimate.tariff, years[outside[0] - 1].periods)
        message = (
            f"{when.capitalize()} the site is outside this rate’s limits, and the utility may "
            f"move it to another. {' '.join(reasons)} The figures keep it on this rate."
        )
        yield Notice(RATE_OUTGROWN, "warning", message)


def beyond_the_meter(study: Study, base: Periods, years: Sequence[Year]) -> Iterator[Notice]:
    """Readings do not say how much the chargers or the service could deliver, so nothing stops
    scaled use at that, as the ports stop a described site's.
    """
    if study.site:
        return
    kwh = sum((period.kwh for period in base), ZERO)
    peak = max((period.peak.value for period in base if period.peak), default=ZERO)
    peaks = [year.summary.peak_kw or ZERO for year in years]
    energy = [year.summary.kwh for year in years]
    if higher := [n for n, kw in enumerate(peaks, 1) if kw > peak * _HIGHER_PEAK]:
        message = (
            f"The peak is above today’s {words.number(peak, 0)} kW "
            f"{years_in_words(higher, len(years))}, and reaches {words.number(max(peaks), 0)} kW. "
            "Check that the chargers and the electric service can deliver that: no cost is "
            "counted for larger ones."
        )
        yield Notice("peak_outgrown", "warning", message)
    elif kwh and max(energy) > kwh * _MUCH_MORE_ENERGY:
        message = (
            f"Use reaches {words.number(max(energy) / kwh, 1)} times today’s kWh, in the same "
            "hours and with no higher peak. The chargers may be unable to deliver that, and a "
            "higher peak would add to any demand charge."
        )
        yield Notice("peak_held", "warning", message)


def growth_notice(study: Study) -> Notice:
    percent = study.growth_percent
    pace = f"{'grow' if percent > 0 else 'fall'} by {words.number(abs(percent))}% a year"
    if not percent:
        message = "Use is the same every year."
    elif study.site:
        building = " The building’s use stays as it is." if study.building else ""
        message = f"Sessions a day {pace}.{building}"
    elif study.plan.growth_raises_peak:
        message = f"Each bill’s kWh and demands {pace}, so the load factor stays as it is."
    else:
        message = (
            f"Each bill’s kWh {pace} at the same hours. Its demands stay as measured, unless they "
            "would be too low to deliver that energy."
        )
    return Notice("growth", "info", message)


def _prices_notice(study: Study) -> Notice:
    held = at_todays_prices(study.estimate).prices_on
    assert held
    effective = words.day(study.estimate.tariff.version_on(held).effective)
    message = f"The prices of {effective} are held in every year. Real prices will change."
    return Notice("prices_held", "info", message)


def _driver_notice(study: Study) -> Notice:
    if study.site is None:
        basis = "the bill divided by the metered kWh, with nothing added for charger losses"
    elif study.building:
        basis = "what the chargers add to the bill on this rate, for each kWh reaching a vehicle"
    else:
        basis = "the bill divided by the kWh that reach vehicles"
    message = f"The price to drivers is {basis}. It covers no equipment, network or card fees."
    return Notice("driver_price", "info", message)
