"""A progress bar never runs backward or past its end."""

import pytest

from desktop_app.planning.business.case import business_case
from desktop_app.planning.compare import compare_rates
from desktop_app.planning.designs import Designs
from desktop_app.planning.outlook import project
from desktop_app.planning.proposal import proposal_figures, with_sections
from desktop_app.planning.savings.search import find_savings
from desktop_app.planning.utilization import utilization_curves
from tests.planning.business.cases import FLAT
from tests.planning.making import rate, study, two_hours

RATES = [rate(kw="10", supply="0.05"), rate("rival", kw="9", supply="0.05")]
SITE = study(
    two_hours(days=31),
    RATES[0],
    battery={"dollars_per_kw": 100, "dollars_per_kwh": 100, "project_dollars": 0},
    shift={"wait_hours": 1},
    business=FLAT | {"price_per_kwh": 0.5, "equipment_dollars": 30_000},
    chosen=["shift"],
    left_out=["savings"],
)


def designs_side_by_side(progress):
    figures = proposal_figures(SITE, compare_rates(SITE, RATES))
    with_sections(figures, Designs((SITE, SITE), ("A", "B")), lambda _: RATES, progress)


WORK = {
    "comparison": lambda progress: compare_rates(SITE, RATES, progress),
    "outlook": lambda progress: project(SITE, progress),
    "curves": lambda progress: utilization_curves(compare_rates(SITE, RATES), progress),
    "savings": lambda progress: find_savings(SITE, RATES, progress),
    "business case": lambda progress: business_case(SITE, progress),
    "proposal": lambda progress: proposal_figures(SITE, compare_rates(SITE, RATES), progress),
    "designs": designs_side_by_side,
}


@pytest.mark.parametrize("name", WORK)
def test_progress_rises_from_0_toward_1(name):
    reported = []
    WORK[name](lambda done: reported.append(round(done, 9)))
    assert reported == sorted(reported)
    assert 0 <= reported[0] < reported[-1] <= 1
