"""The whole business case: the appraisal, and how it changes with traffic and prices."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache

from desktop_app.core.progress import Progress, no_progress, part_of, share_of
from desktop_app.core.usage.load import Load
from desktop_app.planning.business.appraisal import Appraisal, appraise
from desktop_app.planning.business.break_even import PayingTraffic, Trial, paying_traffic
from desktop_app.planning.business.cash_flow import CashYear
from desktop_app.planning.business.operation import ChosenSavings, Operation, Run
from desktop_app.planning.business.returns import Returns, present_value, returns
from desktop_app.planning.business.sensitivity import Swing, swings
from desktop_app.planning.simulation.capacity import served
from desktop_app.planning.study import Study
from desktop_app.planning.traffic_cases import TrafficCase, traffic_cases


@dataclass(frozen=True, eq=False)
class Outcome:
    """The same terms with quiet, typical or busy traffic."""

    traffic: TrafficCase
    cash: tuple[CashYear, ...]
    returns: Returns
    run: Run


@dataclass(frozen=True, eq=False)
class BusinessCase:
    """A part is None until it has been worked out."""

    appraisal: Appraisal
    outcomes: tuple[Outcome, ...] | None = None
    """Empty for metered usage, whose traffic is known."""
    swings: tuple[Swing, ...] | None = None
    paying: PayingTraffic | None = None
    """It stays None while there is no income to break even on."""
    at_break_even: Run | None = None

    @property
    def break_even_traffic(self) -> float | None:
        """As a multiple of the first year's."""
        return self.paying.nearest[0] if self.paying and self.paying.nearest else None

    @property
    def break_even_sessions_per_day(self) -> float | None:
        traffic = self.break_even_traffic
        return self.sessions_per_day(traffic) if traffic else None

    def sessions_per_day(self, traffic: float = 1) -> float | None:
        if site := self.appraisal.operation.study.site:
            return served(site, traffic)[0].sessions_per_day
        return self.appraisal.terms["sessions_per_day"] * traffic or None


def business_case(
    study: Study, progress: Progress = no_progress, savings: ChosenSavings | None = None
) -> BusinessCase:
    """Raises `QuestionError` where any answer would be a guess, or too rosy."""
    *_, whole = in_stages(study, progress, savings)
    return whole


def in_stages(
    study: Study, progress: Progress = no_progress, savings: ChosenSavings | None = None
) -> Iterator[BusinessCase]:
    """The case as it fills in, quickest parts first."""
    appraisal = appraise(study, part_of(progress, 0, 0.1), savings)
    yield (case := BusinessCase(appraisal))
    outcomes = tuple(_outcomes(appraisal, part_of(progress, 0.1, 0.3)))
    yield (case := replace(case, outcomes=outcomes))
    yield (case := replace(case, swings=swings(appraisal, lambda _: progress(0.3))))
    if appraisal.cash[1].income:
        case = replace(case, paying=_paying(appraisal, part_of(progress, 0.4, 1)))
        if traffic := case.break_even_traffic:
            run = appraisal.operation.run(lambda _: progress(1), traffic)
            case = replace(case, at_break_even=run)
        yield case


def _outcomes(appraisal: Appraisal, progress: Progress) -> Iterator[Outcome]:
    terms = appraisal.terms
    for number, (traffic, operation) in enumerate(_traffic_operations(appraisal.operation)):
        run = operation.run(share_of(progress, number, 3))
        cash = appraisal.cash_with(terms, run)
        worth = returns([year.net for year in cash], terms["discount_percent"])
        # With the chosen savings, the rate and the load are not those of the plain case.
        yield Outcome(replace(traffic, outside_rate=1 in run.outside_rate), cash, worth, run)


@lru_cache(maxsize=4)
def _traffic_operations(typical: Operation) -> tuple[tuple[TrafficCase, Operation], ...]:
    pairs = []
    for case in traffic_cases(typical.study):
        operation, load = typical, case.study.estimate.usage
        if case.name != "typical":
            assert isinstance(load, Load)
            operation = Operation(
                case.study, typical.count, typical.savings and typical.savings.on(load)
            )
        pairs.append((case, operation))
    return tuple(pairs)


def _paying(appraisal: Appraisal, progress: Progress) -> PayingTraffic:
    terms, done = appraisal.terms, [0.0]
    rise = 1 + terms["electricity_escalation_percent"] / 100

    def worth(yearly: Iterable[Decimal]) -> float:
        risen = (float(amount) * rise**later for later, amount in enumerate(yearly))
        return present_value([0, *risen], terms["discount_percent"])

    def trial(traffic: float) -> Trial:
        run = appraisal.operation.run(lambda _: progress(done[-1]), traffic)
        return Trial(
            traffic,
            appraisal.npv_with(terms, run),
            [year.blocks for year in run.years],
            worth(year.billed_kwh for year in run.years),
            worth(year.kwh_charges for year in run.years),
            worth(year.electricity - year.kwh_charges for year in run.years),
        )

    return paying_traffic(trial, appraisal.operation.most_traffic, done.append)
