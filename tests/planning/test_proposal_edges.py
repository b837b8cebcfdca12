"""Which parts a proposal works out, and on which rate."""

import pytest

from desktop_app.planning.compare import compare_rates
from desktop_app.planning.designs import Designs
from desktop_app.planning.proposal import proposal_figures, with_sections
from desktop_app.planning.savings.search import find_savings
from tests.builders import paper
from tests.planning.making import rate, study

BILLS = paper(*[{"kwh": 1000, "kw": 10}] * 12, first="2025-01-01")
RATES = DEAR, CHEAP = rate("dear", kwh="0.30", supply="0.05"), rate("cheap", supply="0.05")


def sections(*studies, found=None):
    figures = proposal_figures(studies[0], compare_rates(studies[0], RATES))
    designs = Designs(studies, tuple("AB"[: len(studies)]))
    return with_sections(figures, designs, lambda _: RATES, found=found)


@pytest.mark.parametrize("tariff", RATES, ids=["dear", "cheap"])
def test_savings_already_found_are_used_only_if_they_are_on_the_recommended_rate(tariff):
    subject = study(BILLS, tariff)
    found = find_savings(subject, RATES)
    savings = sections(subject, found=found).savings
    assert (savings.tariff_name, savings is found) == ("Cheap", tariff is CHEAP)


def test_every_design_is_put_on_its_own_best_rate():
    designs = sections(study(BILLS, DEAR), study(BILLS, DEAR)).designs.designs
    assert [design.figure("first_year") for design in designs] == [12_000 * 0.15] * 2


@pytest.mark.parametrize(
    ("count", "left_out", "has"),
    [(1, [], (True, False)), (2, ["savings"], (False, True)), (2, ["alternatives"], (True, False))],
)
def test_a_section_that_is_not_shown_is_not_worked_out(count, left_out, has):
    figures = sections(*[study(BILLS, CHEAP, left_out=left_out)] * count)
    assert (figures.savings is not None, figures.designs is not None) == has


@pytest.mark.parametrize("business", [{}, {"price_per_kwh": 0.5}])
def test_metered_usage_gets_a_business_case_only_once_a_figure_is_typed(business):
    subject = study(BILLS, CHEAP, business=business)
    figures = proposal_figures(subject, compare_rates(subject, RATES))
    assert (figures.business is not None) == bool(business)
