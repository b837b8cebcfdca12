"""Several measures as one scenario, with the rates compared again on the changed load."""

from collections.abc import Sequence
from dataclasses import replace

from desktop_app.core import words
from desktop_app.core.billing import calculate
from desktop_app.core.progress import Progress, no_progress, share_of
from desktop_app.core.tariff.model import Tariff
from desktop_app.planning.dispatch.measures import Measures
from desktop_app.planning.offer import Offer
from desktop_app.planning.plan import Plan
from desktop_app.planning.savings.baseline import Baseline
from desktop_app.planning.savings.battery import battery_saving, size_text, typed_size
from desktop_app.planning.savings.cap import Capper, sized_cap
from desktop_app.planning.savings.dispatched import (
    dispatched,
    managed_measures,
    scenario_key,
    with_whole_nights,
)
from desktop_app.planning.savings.model import Saving
from desktop_app.planning.savings.pricing import (
    Billed,
    as_it_is,
    cheapest_later,
    limits_broken_by,
    priced,
    with_notices,
)
from desktop_app.planning.savings.rates import change_of_rate
from desktop_app.planning.savings.subscription import resubscribed
from desktop_app.planning.savings.supply import at_supply_price, offered_price
from desktop_app.planning.study import Study

_MOST_RATES_TRIED = 2
_OF_PRICE_DATES = ("one_price_date", "mixed_dates")


def best_combination(
    baseline: Baseline, battery: Measures | None, progress: Progress, *, with_any: bool = False
) -> Saving:
    """The rate, options, managed charging and battery that are worth most together.

    The battery is kept if it adds to that, or `with_any` in every case.
    """
    managed = managed_measures(baseline) if baseline.knows_charging else Measures()
    sets = [Measures(), managed]
    if battery:
        both = replace(managed, battery=battery.battery)
        sets = [both] if with_any else [*sets, battery, both]
    sets = list(dict.fromkeys(sets))
    found = [
        _on_best_rate(baseline, measures, share_of(progress, number, len(sets)), only_cap=False)
        for number, measures in enumerate(sets)
    ]
    best = max(found, key=lambda saving: (saving.recommended, saving.yearly_saving))
    return _in_words(baseline, with_whole_nights(baseline, best, lambda _: progress(1)))


def chosen_scenario(
    study: Study, rates: Sequence[Tariff], progress: Progress = no_progress
) -> Saving:
    """The measures ticked in the plan, together, whether or not they pay.

    Its `estimate` has the load under the practical controller. With nothing ticked, it is the
    account as it is. Raises `InputError` if the usage cannot take one of the measures.
    """
    baseline, chosen = Baseline.of(study, rates), study.plan.chosen
    measures = _chosen_measures(baseline, share_of(progress, 0, 2))
    only_cap = "cap" in chosen and not {"shift", "battery"} & {*chosen}
    if "rate" in chosen:
        saving = _on_best_rate(baseline, measures, share_of(progress, 1, 2), only_cap=only_cap)
    else:
        own = as_it_is(baseline)
        saving = _on(baseline, measures, own, own, share_of(progress, 1, 2), only_cap=only_cap)
    saving = with_whole_nights(baseline, saving, lambda _: progress(1))
    if "supply" in chosen:
        saving = _with_offered_supply(baseline, saving)
    return _in_words(baseline, saving)


def including(plan: Plan, saving: Saving, included: bool) -> Plan:
    """The plan with this saving's measures ticked, or not."""
    for choice in saving.choices:
        plan = plan.choosing(choice, included)
    if included and saving.kind == "threshold" and saving.measures:
        cap = plan.cap.model_copy(update={"kw": saving.measures.cap_kw})
        plan = plan.model_copy(update={"cap": cap})
    return plan


def is_included(plan: Plan, saving: Saving) -> bool:
    return bool(saving.choices) and including(plan, saving, True) == plan


def _chosen_measures(baseline: Baseline, progress: Progress) -> Measures:
    chosen, measures = baseline.study.plan.chosen, Measures()
    if "cap" in chosen:
        measures = sized_cap(baseline, with_curve=False).measures or measures
    if "shift" in chosen:
        measures = replace(measures, wait_hours=managed_measures(baseline).wait_hours)
    if "battery" in chosen:
        sized = None if typed_size(baseline) else battery_saving(baseline, progress).measures
        measures = replace(measures, battery=sized.battery if sized else typed_size(baseline))
    return measures


def _on(
    baseline: Baseline,
    measures: Measures,
    before: Billed,
    on: Billed,
    progress: Progress,
    *,
    only_cap: bool,
) -> Saving:
    if measures == Measures():
        return priced(baseline, "combined", before, on)
    if only_cap and measures.cap_kw:
        return Capper(baseline).saving("combined", measures.cap_kw, before, on)
    saving = dispatched(baseline, "combined", measures, before, on, progress)
    return replace(saving, choices=(*saving.choices, "cap")) if measures.cap_kw else saving


def _on_best_rate(
    baseline: Baseline, measures: Measures, progress: Progress, *, only_cap: bool
) -> Saving:
    """The load as the current rate would have it picks the rates worth a schedule of their own."""
    current = baseline.comparison.current
    assert current
    before, parts = Billed.of_offer(current), _MOST_RATES_TRIED + 1
    own = _on(baseline, measures, before, before, share_of(progress, 0, parts), only_cap=only_cap)
    assert own.estimate
    offers = cheapest_later(baseline.comparison, current.delivery_only)[:1]
    if measures != Measures():
        again = cheapest_later(baseline.compared_on(own.estimate), current.delivery_only)
        offers = [*again[:1], *offers, *again[1:]]
    likeliest = [offer.estimate for offer in offers]
    if measures != Measures() and not only_cap:
        likeliest[:0] = resubscribed(baseline, measures, before, lambda _: progress(1 / parts))
    unchanged = (
        replace(estimate, usage=before.estimate.usage, prices_on=before.estimate.prices_on)
        for estimate in likeliest
    )
    rivals = {scenario_key(estimate): estimate for estimate in unchanged}
    rivals.pop(scenario_key(before.estimate), None)
    found = [own]
    for number, estimate in enumerate(list(rivals.values())[:_MOST_RATES_TRIED], 1):
        step = share_of(progress, number, parts)
        found.append(_on(baseline, measures, before, Billed.of(estimate), step, only_cap=only_cap))
    best = max(found, key=lambda saving: (_is_open(saving, current), saving.yearly_saving))
    return with_notices(
        best, *(n for n in baseline.comparison.notices if n.code in _OF_PRICE_DATES)
    )


def _is_open(saving: Saving, current: Offer) -> bool:
    assert saving.estimate
    return not limits_broken_by(calculate(saving.estimate)) and (
        current.eligible
        or saving.estimate.tariff.id != current.tariff.id
        or bool(Billed.of_offer(current).broken_limits)
    )


def _with_offered_supply(baseline: Baseline, saving: Saving) -> Saving:
    assert saving.estimate and saving.before
    if (offer := offered_price(baseline)) is None or saving.estimate.tariff.includes_supply:
        return saving
    before = Billed(baseline.result, saving.before)
    after = Billed.of(at_supply_price(saving.estimate, offer))
    again = priced(baseline, "combined", before, after, saving.measures, saving.unserved_kwh)
    return replace(
        saving,
        estimate=again.estimate,
        after=again.after,
        verdict=again.verdict,
        best_case=saving.best_case and again.best_case,
        choices=(*saving.choices, "supply"),
    )


def _in_words(baseline: Baseline, saving: Saving) -> Saving:
    assert saving.estimate
    measures, choices = saving.measures or Measures(), saving.choices
    change = change_of_rate(baseline, Offer(saving.estimate, result=calculate(saving.estimate)))
    battery = measures.battery
    parts = [
        "manage the charging" if "shift" in choices else "",
        f"cap the site at {words.number(measures.cap_kw, 2)} kW" if measures.cap_kw else "",
        f"add a battery of {size_text(battery)}" if battery else "",
        "buy supply at the offer" if "supply" in choices else "",
        change,
    ]
    steps = [
        "give the settings to your installer" if saving.measures else "",
        "ask the utility for the change" if change else "",
    ]
    step = words.sentence_case(", then ".join(filter(None, steps)) or "nothing needs installing")
    return replace(
        saving,
        title=words.sentence_case(words.listed([*filter(None, parts)]))
        or "Leave the site as it is",
        next_step=f"{step}." if saving.recommended else "This does not pay.",
        choices=(*choices, "rate") if change else choices,
    )
