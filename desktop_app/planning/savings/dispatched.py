"""Managed charging and batteries: scheduled by the optimizer, and made into savings."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from decimal import Decimal

import numpy as np

from desktop_app.core import words
from desktop_app.core.amounts import ZERO
from desktop_app.core.estimate import Estimate
from desktop_app.core.notices import Notice
from desktop_app.core.pricing.bill import Result
from desktop_app.core.progress import Progress
from desktop_app.core.tariff.queries import demands_in_use
from desktop_app.core.usage.load import Readings
from desktop_app.planning.dispatch.best_case import best_case
from desktop_app.planning.dispatch.billing_year import billing_year
from desktop_app.planning.dispatch.caveats import is_cut_short
from desktop_app.planning.dispatch.flows import Needs
from desktop_app.planning.dispatch.measures import Measures, Schedule
from desktop_app.planning.dispatch.practical import practical
from desktop_app.planning.dispatch.settings import duration
from desktop_app.planning.plan import Choice
from desktop_app.planning.savings.baseline import Baseline
from desktop_app.planning.savings.costs import battery_cost_notice
from desktop_app.planning.savings.model import Kind, Saving
from desktop_app.planning.savings.pricing import (
    Billed,
    as_it_is,
    on_an_open_rate,
    priced,
    unserved_in_a_year,
    with_notices,
)
from desktop_app.planning.years import gap

_Optimizer = Callable[[Result, Readings, Measures, Progress], Schedule]
_NOTABLE_SHARE, _NOTABLE_DOLLARS = Decimal("0.03"), Decimal(50)


def scenario_key(estimate: Estimate) -> Hashable:
    """Tells apart the rates and options that one usage is priced on."""
    tariff = estimate.tariff
    values = tariff.option_values(estimate.options).values
    return tariff.model_dump_json(), tuple(values.items()), estimate.prices_on


def _flexible_share(baseline: Baseline, measures: Measures) -> float:
    if measures.cap_kw is not None:  # A cap holds back whatever is above it.
        return 1
    return 0 if measures.wait_hours is None else baseline.study.plan.shift.flexible_percent / 100


def fixed_kwh(baseline: Baseline, measures: Measures) -> Readings:
    """The part of each reading that cannot wait."""
    kwh, share = np.nan_to_num(baseline.load.kwh), _flexible_share(baseline, measures)
    if measures.wait_hours is None and measures.cap_kw is None:
        return kwh
    return np.maximum(kwh - baseline.charging_kwh() * share, 0)


def _schedule(
    optimizer: _Optimizer, baseline: Baseline, on: Billed, measures: Measures, progress: Progress
) -> Schedule:
    return baseline.remembered(
        (optimizer, scenario_key(on.estimate), measures, _flexible_share(baseline, measures)),
        lambda: optimizer(on.result, fixed_kwh(baseline, measures), measures, progress),
    )


def _caveats(schedule: Schedule) -> list[Notice]:
    """Unserved charging and short waits have notices of their own here, which a cap shares."""
    return [n for n in schedule.notices if n.code not in ("unserved", "wait_too_short")]


def dispatched(
    baseline: Baseline,
    kind: Kind,
    measures: Measures,
    before: Billed,
    on: Billed,
    progress: Progress,
) -> Saving:
    """The practical controller's saving against `before`, with the rate and options of `on`."""
    schedule = _schedule(practical, baseline, on, measures, progress)
    unserved_kwh = ZERO
    if measures.cap_kw is not None and schedule.unserved_kwh:
        unserved_kwh = unserved_in_a_year(on, fixed_kwh(baseline, measures) + schedule.charging_kwh)
    after = Billed(schedule.result, schedule.years)
    saving = priced(baseline, kind, before, after, measures, unserved_kwh)
    notices, settings = _caveats(schedule), []
    choices: list[Choice] = []
    if (wait_hours := measures.wait_hours) is not None:
        choices.append("shift")
        notices += baseline.charging_notices(wait_hours)
        if (share := _flexible_share(baseline, measures)) < 1:
            message = f"Only {words.percent(share, 0)} of the charging is allowed to wait."
            notices.append(Notice("partly_flexible", "info", message))
    if measures.battery:
        choices.append("battery")
        notices.append(battery_cost_notice(baseline.study.plan))
    if schedule.settings:
        settings = schedule.settings.describe()
        if not measures.cap_kw and any("limit" in name.lower() for name, _ in settings):
            when = "charging can wait no longer" if measures.wait_hours else "the battery runs out"
            settings.append(("A limit gives way", f"When {when}"))
    return replace(
        with_notices(saving, *notices),
        best_case=None,
        best_case_load=None,
        settings=tuple(settings),
        choices=tuple(choices),
    )


def with_best_case(baseline: Baseline, saving: Saving, progress: Progress) -> Saving:
    """On the saving's own rate. It is never worse than the practical controller."""
    if saving.best_case or not (saving.measures and saving.estimate and saving.after):
        return saving
    on = Billed.of(replace(saving.estimate, usage=baseline.result.estimate.usage))
    schedule = _schedule(best_case, baseline, on, saving.measures, progress)
    best = on_an_open_rate(baseline, as_it_is(baseline), Billed(schedule.result, schedule.years))
    if best is None or best.years.settled.total > saving.after.settled.total:
        best = Billed.of(saving.estimate)
    saving = with_notices(saving, *(n for n in _caveats(schedule) if n.code == "rules_simplified"))
    if (other := best.estimate.tariff).id != on.estimate.tariff.id:
        message = f"The best case falls outside this rate’s limits, so it is on {other.name}."
        saving = with_notices(saving, Notice("best_case_rate", "warning", message))
    return replace(saving, best_case=best.years, best_case_load=best.result.load)


def with_whole_nights(baseline: Baseline, saving: Saving, progress: Progress) -> Saving:
    """A night that the readings cut short keeps its peak. Where that peak sets other bills too,
    the saving is billed again without that night's charging, to say how much it hides.
    """
    measures, quoted = saving.measures, saving.settled_saving
    if not (measures and measures.wait_hours and saving.estimate and quoted is not None):
        return saving
    on = Billed.of(replace(saving.estimate, usage=baseline.result.estimate.usage))
    year, fixed = billing_year(on.result), fixed_kwh(baseline, measures)
    needs = Needs(year.load, fixed[year.part], measures)
    demands = demands_in_use(on.estimate.tariff, on.result.option_values).values()
    has_ratchet = any(demand.ratchet for demand in demands)
    if not (is_cut_short(needs) and (has_ratchet or len(year.bills) < len(year.sources))):
        return saving
    kwh = year.usage.kwh.copy()
    kwh[year.part] -= needs.charging * needs.near_edge
    trimmed = on.drawing(kwh)
    whole = baseline.remembered(
        ("whole nights", scenario_key(on.estimate), measures, _flexible_share(baseline, measures)),
        lambda: practical(trimmed.result, fixed, measures, progress),
    )
    assert saving.after
    hidden = gap(trimmed.years.settled.total, whole.years.settled.total) - gap(
        on.years.settled.total, saving.after.settled.total
    )
    if hidden <= max(abs(quoted) * _NOTABLE_SHARE, _NOTABLE_DOLLARS) or whole.settings is None:
        return saving
    why = "This rate bills that peak again in other months"
    if not has_ratchet:
        why = "With less than a year of readings, that peak stands for other months too"
    limits = [f"{k.lower()}: {v}" for k, v in whole.settings.describe() if "limit" in k.lower()]
    remedy = f" Ask the installer for the limits that whole nights allow ({'; '.join(limits)})."
    message = (
        "This saving is understated. The readings stop partway through a night’s charging, so "
        f"that night keeps a high peak. {why}. Without that night, the bills fall by about "
        f"{words.about(hidden)} a year more.{remedy * bool(limits)}"
    )
    others = tuple(notice for notice in saving.notices if notice.code != "edge_of_readings")
    return with_notices(replace(saving, notices=others), Notice("night_cut", "warning", message))


def managed_measures(baseline: Baseline) -> Measures:
    return Measures(wait_hours=baseline.wait_hours(baseline.study.plan.shift.wait_hours))


def managed_saving(baseline: Baseline, progress: Progress) -> Saving:
    baseline.require_charging()
    measures, before = managed_measures(baseline), as_it_is(baseline)
    saving = dispatched(baseline, "managed_charging", measures, before, before, progress)
    saving = with_whole_nights(baseline, saving, lambda _: progress(1))
    wait = duration(measures.wait_hours or 0)
    if saving.recommended:
        step = (
            "Give the settings to your charging network or installer. Every kWh is still "
            f"served, within {wait}."
        )
        return replace(saving, title="Manage the charging", next_step=step)
    step = f"A wait of {wait} gains nothing here. Try a longer one if vehicles stay longer."
    if (saving.settled_saving or 0) > 0:
        step = "It saves too little to be worth the controls."
    if any(notice.code == "night_cut" for notice in saving.notices):
        step = "The way the readings end hides the saving. See the warning."
        return replace(saving, title="Managed charging cannot be judged here", next_step=step)
    return replace(saving, title="Managed charging does not pay here", next_step=step)
