"""From a changed scenario to a saving: billed, costed and judged."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from desktop_app.core import words
from desktop_app.core.amounts import ZERO
from desktop_app.core.billing import calculate
from desktop_app.core.estimate import Estimate
from desktop_app.core.notices import Notice, warnings_first
from desktop_app.core.pricing.bill import Result
from desktop_app.core.review.eligibility import broken_limits
from desktop_app.core.usage.load import Readings
from desktop_app.planning.base_year import years_later
from desktop_app.planning.caveats import peak_notices, rate_doubts
from desktop_app.planning.compare import Comparison
from desktop_app.planning.dispatch.measures import Measures
from desktop_app.planning.offer import Offer
from desktop_app.planning.outlook import growth_in, scaled_use, use_at
from desktop_app.planning.savings.baseline import Baseline
from desktop_app.planning.savings.costs import cost_of, lost_sales, lost_sales_notice
from desktop_app.planning.savings.model import Cost, Kind, Saving
from desktop_app.planning.simulation.building import with_kwh
from desktop_app.planning.years import Year, Years, bills_for, first_and_settled, gap, settled_year

_NOTICEABLE_RISE, _MUCH_HIGHER = Decimal("1.02"), Decimal("1.2")
_NOT_WORTH_SETTING_UP = 12
"""Dollars a year."""


class Billed(NamedTuple):
    result: Result
    years: Years

    @classmethod
    def of(cls, estimate: Estimate) -> "Billed":
        result = calculate(estimate)
        return cls(result, first_and_settled(result))

    @classmethod
    def of_offer(cls, offer: Offer) -> "Billed":
        assert offer.result and offer.years
        return cls(offer.result, offer.years)

    @property
    def estimate(self) -> Estimate:
        return self.result.estimate

    @property
    def offer(self) -> Offer:
        return Offer(self.estimate, result=self.result, years=self.years)

    @property
    def broken_limits(self) -> list[str]:
        return limits_broken_by(self.result)

    def drawing(self, kwh: Readings) -> "Billed":
        """With other readings, and the same gaps."""
        load = self.result.load
        assert load
        return Billed.of(replace(self.estimate, usage=with_kwh(load, kwh)))


def limits_broken_by(result: Result) -> list[str]:
    return broken_limits(result.estimate.tariff, result.periods)


def as_it_is(baseline: Baseline) -> Billed:
    return Billed(baseline.result, baseline.years)


def cheapest_later(comparison: Comparison, delivery_only: bool) -> list[Offer]:
    """The open scenarios whose totals cover the same things, by their later years."""
    like = [offer for offer in comparison.open_offers if offer.delivery_only == delivery_only]
    like = [offer for offer in like if not comparison.is_outdated(offer)]
    return sorted(like, key=lambda offer: Billed.of_offer(offer).years.settled.total)


def on_an_open_rate(baseline: Baseline, before: Billed, after: Billed) -> Billed | None:
    """The change, moved to the cheapest open rate if it loses its own. None if there is none."""
    if not after.broken_limits or before.broken_limits:
        return after
    offers = cheapest_later(baseline.compared_on(after.estimate), before.result.delivery_only)
    if not offers:
        return None
    return Billed.of(replace(offers[0].estimate, prices_on=before.estimate.prices_on))


def unserved_in_a_year(before: Billed, served_kwh: Readings) -> Decimal:
    """`served_kwh` is the load without any battery's flows."""
    served = before.drawing(served_kwh).years
    return max(before.years.first.summary.kwh - served.first.summary.kwh, ZERO)


def priced(
    baseline: Baseline,
    kind: Kind,
    before: Billed,
    after: Billed,
    measures: Measures | None = None,
    unserved_kwh: Decimal = ZERO,
) -> Saving:
    """A saving that has its figures and verdict, and is yet to be given its words."""
    study = baseline.study
    cost = cost_of(study.plan, measures) if measures else Cost()
    unserved_kwh = Decimal(round(unserved_kwh))
    notices = [lost_sales_notice(study, unserved_kwh)] if unserved_kwh else []
    moved = on_an_open_rate(baseline, before, after)
    if moved is not after:
        outcome = "No other rate is open to it."
        if moved:
            outcome = f"The saving is on {moved.estimate.tariff.name}, which it could take."
        message = (
            f"With this change the site could not stay on {after.estimate.tariff.name}. "
            f"{' '.join(after.broken_limits)} {outcome}"
        )
        notices.append(Notice("rate_lost", "warning", message))
        after = moved or after
    held_back = _held_by_ratchet(before, after) if baseline.standing.existing else ZERO
    notices += [
        *(rate_doubts(after.result) if moved else ()),
        *_first_year_cautions(before, after, held_back),
        *_block_move(before, after),
        *_higher_peak(before, after),
        *peak_notices([after.offer]),
        *_with_growth(baseline, after, measures),
    ]
    saving = Saving(
        kind,
        "",
        "saves",
        "",
        after.estimate,
        before.years,
        after.years,
        best_case=after.years,
        best_case_load=after.result.load,
        delivery_only=before.result.delivery_only,
        cost=cost,
        # Charging controls have no life of their own on record, so they get the battery's.
        life_years=study.plan.battery.life_years if cost.known_upfront else None,
        unserved_kwh=unserved_kwh,
        lost_sales=lost_sales(study, unserved_kwh),
        held_by_ratchet=held_back,
        measures=measures,
        notices=warnings_first(notices),
    )
    return saving if moved and _pays(saving) else replace(saving, verdict="does_not_pay")


def _pays(saving: Saving) -> bool:
    if (saving.yearly_saving or 0) <= (_NOT_WORTH_SETTING_UP if saving.measures else 0):
        return False
    return not saving.life_years or saving.net_value(saving.life_years) >= 0


def with_notices(saving: Saving, *notices: Notice) -> Saving:
    return replace(saving, notices=warnings_first([*saving.notices, *notices]))


def _held_by_ratchet(before: Billed, after: Billed) -> Decimal:
    """How much of the first year's saving waits for last year's peaks to be forgotten."""
    tariff = after.estimate.tariff
    has_ratchet = any(demand.ratchet for demand in tariff.demands.values())
    if not has_ratchet or tariff.id != before.estimate.tariff.id:
        return ZERO
    past = before.years.first.periods

    def next_year(billed: Billed) -> Decimal:
        periods = (*past, *years_later(billed.years.first.periods, 1))
        return Year(bills_for(billed.estimate, periods)[len(past) :]).total

    if any(
        a.kw.keys() != b.kw.keys() for a, b in zip(past, after.years.first.periods, strict=True)
    ):
        return ZERO  # Another option measures other demands, which have no history.
    fresh = gap(before.years.first.total, after.years.first.total)
    return max(fresh - gap(next_year(before), next_year(after)), ZERO)


def _first_year_cautions(before: Billed, after: Billed, held_back: Decimal) -> Iterator[Notice]:
    first = gap(before.years.first.total, after.years.first.total) - held_back
    if held_back:
        message = (
            "This rate goes on billing for last year’s peaks, so the first year would save only "
            f"{words.money(max(first, ZERO), cents=False)}. Any payback allows for that."
        )
        yield Notice("ratchet_carried", "warning", message)
    elif first < 0 < gap(before.years.settled.total, after.years.settled.total):
        message = f"The first year costs {words.money(-first, cents=False)} more."
        yield Notice("first_year_loss", "warning", message)


def _with_growth(baseline: Baseline, after: Billed, measures: Measures | None) -> Iterator[Notice]:
    """A saving is of today's use, though the plan may expect more."""
    study = baseline.study
    if not study.growth_percent:
        return
    if measures and study.growth_percent > 0:
        message = (
            f"This is sized for today’s use. At {words.number(study.growth_percent)}% growth a "
            "year the site will outgrow its settings, and the saving will differ."
        )
        yield Notice("settings_outgrown", "warning", message)
    periods, tariff = after.years.first.periods, after.estimate.tariff
    if broken_limits(tariff, periods):
        return
    for later in range(1, study.plan.outlook_years):
        traffic = growth_in(study, later)
        if measures:  # Its load cannot be simulated again here, so it is scaled like a meter's.
            grown = scaled_use(study, periods, traffic)
        else:
            grown = use_at(replace(study, estimate=after.estimate), periods, traffic).periods
        if reasons := broken_limits(tariff, grown):
            message = (
                f"With the growth that you expect, the site is outside the limits of {tariff.name} "
                f"from year {later + 1}. {' '.join(reasons)}"
            )
            yield Notice("rate_outgrown", "warning", message)
            return


def _higher_peak(before: Billed, after: Billed) -> Iterator[Notice]:
    """Hours with no demand charge can draw more than the site's wiring has ever carried."""
    old, new = (billed.years.first.summary.peak_kw or ZERO for billed in (before, after))
    pairs = zip(before.years.first.bills, after.years.first.bills, strict=False)
    risen = sum((now.peak_kw or 0) > (was.peak_kw or 0) * _MUCH_HIGHER for was, now in pairs)
    if new > old * _NOTICEABLE_RISE:
        message = (
            f"The site’s highest draw rises from {words.number(old, 0)} to {words.number(new, 0)} "
            "kW. Check that its electric service can carry that."
        )
        yield Notice("higher_peak", "warning", message)
    elif risen:
        message = (
            f"The peak rises on {words.count(risen, 'bill')}, as the site catches up in hours when "
            "a peak costs less. The saving allows for that."
        )
        yield Notice("peaks_moved", "info", message)


def _block_move(before: Billed, after: Billed) -> Iterator[Notice]:
    rule = after.estimate.tariff.load_factor_blocks
    old, new = before.years.settled.block, after.years.settled.block
    if before.estimate.tariff.id != after.estimate.tariff.id:
        return
    if not (rule and old and new) or old.position == new.position:
        return
    staying = settled_year(after.estimate, after.years.first.periods, old.position)
    cost = gap(after.years.settled.total, staying.total)
    yield Notice(
        "dearer_block" if cost > 0 else "cheaper_block",
        "warning" if cost > 0 else "info",
        f"The load factor goes from {words.percent(old.load_factor or 0)} to "
        f"{words.percent(new.load_factor or 0)}, so the yearly review moves the site from "
        f"{rule.label} {old.name} to {'the more expensive ' if cost > 0 else ''}{rule.label} "
        f"{new.name}. That {'costs' if cost > 0 else 'saves'} "
        f"{words.money(abs(cost), cents=False)} a year, which the saving includes.",
    )
