"""Every way to save, quick ones first, as one ranked list."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from desktop_app.core.errors import InputError
from desktop_app.core.notices import Notice, warnings_first
from desktop_app.core.progress import Progress, no_progress, part_of, share_of
from desktop_app.core.tariff.model import Tariff
from desktop_app.planning.caveats import NOT_ELIGIBLE, PEAK_WARNING, account_notices, rate_doubts
from desktop_app.planning.savings.baseline import Baseline
from desktop_app.planning.savings.battery import after_free_change, battery_saving, typed_size
from desktop_app.planning.savings.cap import cap_saving
from desktop_app.planning.savings.combined import best_combination
from desktop_app.planning.savings.dispatched import managed_saving, with_best_case
from desktop_app.planning.savings.model import Kind, Saving, Savings, ranked
from desktop_app.planning.savings.pricing import as_it_is
from desktop_app.planning.savings.rates import rate_savings
from desktop_app.planning.savings.supply import supply_saving
from desktop_app.planning.savings.thresholds import threshold_savings
from desktop_app.planning.study import Study

_SHARE_BEFORE_BEST_CASES = 0.6
_COMPARING: tuple[Kind, ...] = ("rate", "option", "threshold", "combined")
_SUBJECTS: dict[Kind, str] = {
    "rate": "Another rate",
    "supply": "Supply",
    "threshold": "Staying under a limit",
    "cap": "A power cap",
    "managed_charging": "Managed charging",
    "battery": "A battery",
    "combined": "A combination",
}
# The savings allow for a change of block, and have their own words for the rest.
_NOT_ABOUT_SAVINGS = (
    "delivery_only",
    NOT_ELIGIBLE,
    PEAK_WARNING,
    "price_block_changes",
    "price_block_will_change",
)


class _Step(NamedTuple):
    kinds: tuple[Kind, ...]
    weight: float
    find: Callable[[Progress], Iterable[Saving | None]]


def find_savings(
    study: Study,
    rates: Sequence[Tariff],
    progress: Progress = no_progress,
    on_found: Callable[[Savings], object] | None = None,
    *,
    only: Kind | None = None,
    brief: bool = False,
) -> Savings:
    """`rates` are the utility's others. `on_found` gets the list each time it grows.

    With `only`, just that kind is priced, and an `InputError` says why if it cannot be.
    A `brief` search leaves out the combination, the sizing curves and the best cases.
    """
    baseline, found = Baseline.of(study, rates), list[Saving]()

    def report(*, complete: bool = False) -> Savings:
        savings = _listed(baseline, found, only, complete)
        if on_found and not complete:
            on_found(savings)
        return savings

    steps = [s for s in _steps(baseline, found, only, brief) if only is None or only in s.kinds]
    total, start = sum(step.weight for step in steps) / _SHARE_BEFORE_BEST_CASES, 0.0
    for step in steps:
        progress(start)
        try:
            new = [*step.find(part_of(progress, start, start + step.weight / total))]
        except InputError as problem:
            if only:
                raise
            kind = step.kinds[0]
            new = [Saving(kind, f"{_SUBJECTS[kind]} cannot be priced", "note", str(problem))]
        found += [saving for saving in new if saving and only in (None, saving.kind)]
        start += step.weight / total
        report()
    # The slowest step is not spent on what nobody asked for and does not pay.
    is_typed = bool(study.plan.battery.kw or study.plan.battery.kwh)
    waiting = [
        saving
        for saving in ranked(found)
        if saving.after and not (saving.best_case or brief)
        if saving.recommended or only or (saving.kind == "battery" and is_typed)
    ]
    for number, saving in enumerate(waiting):
        part = share_of(part_of(progress, start, 1), number, len(waiting))
        found[found.index(saving)] = with_best_case(baseline, saving, part)
        report()
    return report(complete=True)


def _steps(
    baseline: Baseline, found: Sequence[Saving], only: Kind | None, brief: bool
) -> Iterator[_Step]:
    yield _Step(("rate", "option"), 1, lambda _: rate_savings(baseline))
    yield _Step(("supply",), 0.2, lambda _: [supply_saving(baseline)])
    yield _Step(("threshold",), 0.3, lambda _: threshold_savings(baseline))
    if baseline.study.is_lighting and not only:
        return
    curves = only is None and not brief
    if baseline.knows_charging or only or (baseline.has_intervals and baseline.study.plan.cap.kw):
        yield _Step(("cap",), 1, lambda p: [cap_saving(baseline, p, with_curve=curves)])
    yield _Step(("managed_charging",), 1, lambda p: [managed_saving(baseline, p)])
    if baseline.has_intervals or only:
        yield _Step(("battery",), 4, lambda p: [_battery(baseline, found, curves, p)])
        if not brief:
            yield _Step(("combined",), 3, lambda p: [_combined(baseline, found, bool(only), p)])


def _battery(
    baseline: Baseline, found: Sequence[Saving], curve: bool, progress: Progress
) -> Saving:
    saving = battery_saving(baseline, part_of(progress, 0, 0.9), with_curve=curve)
    free = [each for each in ranked(found) if each.recommended and each.kind in ("rate", "option")]
    if saving.recommended and free:
        return after_free_change(baseline, saving, free[0], part_of(progress, 0.9, 1))
    return saving


def _combined(
    baseline: Baseline, found: Sequence[Saving], asked: bool, progress: Progress
) -> Saving | None:
    """Unless it was asked for, it is listed only if it beats each of its parts."""
    battery = next((saving for saving in found if saving.kind == "battery"), None)
    with_any = asked and baseline.has_intervals and typed_size(baseline) is not None
    if asked and baseline.has_intervals:
        battery = battery_saving(baseline, lambda _: progress(0), with_curve=False)
    worth_trying = battery.measures if battery and (battery.recommended or with_any) else None
    saving = best_combination(baseline, worth_trying, progress, with_any=with_any)
    return saving if asked or (saving.recommended and len(saving.choices) > 1) else None


def _listed(
    baseline: Baseline, found: Sequence[Saving], only: Kind | None, complete: bool
) -> Savings:
    result, own = baseline.result, as_it_is(baseline).offer
    comparison = baseline.comparison if only is None or only in _COMPARING else None
    notices = [
        *(n for n in rate_doubts(result) if n.code == NOT_ELIGIBLE),
        *(
            n
            for n in result.notices
            if n.severity == "warning" and n.code not in _NOT_ABOUT_SAVINGS
        ),
        *baseline.years.notices,
        *account_notices(baseline.standing, [own], own),
    ]
    if result.delivery_only:
        message = "These savings are on delivery only. Enter your supply price to count supply too."
        notices.insert(0, Notice("delivery_only", "warning", message))
    return Savings(
        ranked(found),
        result.estimate.tariff.name,
        baseline.years,
        result.load,
        result.delivery_only,
        comparison,
        warnings_first(notices),
        complete,
    )
