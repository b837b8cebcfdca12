"""Starting values, verdicts at their boundaries, and which of two designs is best."""

from decimal import Decimal as D

import pytest
from pytest import approx

from desktop_app.planning.business.appraisal import appraise
from desktop_app.planning.business.returns import returns
from desktop_app.planning.business.side_by_side import side_by_side
from desktop_app.planning.business.starting_values import charger_costs, fast_price
from desktop_app.planning.business.terms import terms_of
from desktop_app.planning.designs import Designs
from desktop_app.planning.simulation.site import Site
from tests.planning.business.cases import described, metered
from tests.planning.making import rate, study, two_hours

FIGURES = ("first_year", "later_year", "upfront", "npv", "irr", "payback", "break_even")


@pytest.mark.parametrize(
    ("port_kw", "equipment", "installation"),
    [
        (19.2, 3500, 2500),
        (24, 38_000, 20_000),
        (62.5, 44_500, 25_000),  # An eighth of the way from 50 kW to 150.
        (51, 38_500, 20_400),  # $38,520 is rounded to $100.
        (150, 90_000, 60_000),
    ],
)
def test_ports_are_priced_between_the_published_sizes(port_kw, equipment, installation):
    costs = charger_costs(Site(groups=({"ports": 3, "port_kw": port_kw},)))
    assert [starting.value for _, starting in costs] == [3 * equipment, 3 * installation]


def test_one_port_above_the_published_sizes_leaves_the_costs_blank():
    costs = charger_costs(Site(groups=({"port_kw": 7.2}, {"port_kw": 151})))
    assert [starting.value for _, starting in costs] == [None, None]


@pytest.mark.parametrize(("fast_sessions", "price"), [(3, None), (3.1, 0.48)])
def test_the_fast_charging_price_needs_most_of_the_kwh_that_are_sold(fast_sessions, price):
    fast = {"port_kw": 150, "sessions_per_day": fast_sessions, "kwh_per_session": 30}
    slow = {"port_kw": 7.2, "sessions_per_day": 9, "kwh_per_session": 10}
    found = fast_price(Site(groups=(fast, slow, {"port_kw": 11, "fleet": {}})))
    assert (found and found.value) == price


def test_what_is_not_typed_starts_from_the_published_figures():
    terms = terms_of(study(two_hours(days=31), rate(), business={"equipment_dollars": 12_340}))
    assert (terms.years, terms["discount_percent"], terms["incentives_dollars"]) == (15, 6.24, 0)
    rises = [terms[f"{name}_escalation_percent"] for name in ("price", "electricity", "upkeep")]
    assert (rises, terms["upkeep_dollars_per_year"]) == ([0, 1.66, 2.5], 123)


@pytest.mark.parametrize(
    ("equipment", "discount", "verdict"),
    [(40_650, 0, "pays"), (40_650.5, 0, "loses"), (40_650, 1, "falls_short")],
)
def test_a_site_that_just_gets_its_money_back_pays_only_undiscounted(equipment, discount, verdict):
    # Three years of $13,550.
    found = appraise(metered(equipment_dollars=equipment, discount_percent=discount))
    assert found.verdict == verdict


@pytest.mark.parametrize(
    ("flows", "years"),
    [
        ([-100, 50, 50], 2),
        ([-100, 50, 49.5], None),
        ([0, 0, 5], 0),
        ([-0.5, 1], 0.5),
        ([-10, 20, -30, 80], 2.25),
    ],
)
def test_payback_is_when_the_running_total_stops_being_negative_for_good(flows, years):
    assert returns([D(flow) for flow in flows], 0).payback_years == years


def test_a_metered_fleets_cost_a_mile_is_its_bills_and_chargers_over_its_miles():
    fleet = {"miles_per_year": 100_000, "fuel_dollars_per_gallon": 4, "miles_per_gallon": 10}
    cost = appraise(metered(price_basis="free", discount_percent=0, **fleet)).cost_per_mile
    assert (cost.electricity, cost.all_in, cost.fuel) == approx((0.2295, 0.2295 + 0.1, 0.4))


def best_of(*studies):
    found = side_by_side(Designs(studies, ("A", "B")))
    return {figure: best for figure in FIGURES if (best := found.best(figure)) is not None}


def test_cheaper_chargers_win_everything_but_the_bills():
    best = best_of(metered(), metered(equipment_dollars=20_000))
    assert best == dict.fromkeys(("upfront", "npv", "irr", "payback", "break_even"), 1)


def test_figures_that_are_shown_alike_are_a_tie():
    assert best_of(metered(), metered(equipment_dollars=29_999)) == {}


def test_the_smaller_of_two_losses_is_no_win():
    best = best_of(metered(equipment_dollars=36_000), metered(equipment_dollars=90_000))
    assert best == {"upfront": 0, "break_even": 0}


def test_a_design_that_never_pays_back_is_beaten_by_one_that_does():
    assert best_of(metered(equipment_dollars=90_000), metered())["payback"] == 1


@pytest.mark.parametrize(
    ("other", "unlike"),
    [
        ({"losses_percent": 1.9}, set()),
        ({"losses_percent": 2}, {"energy"}),  # 100 is over 2% more than 98.
        ({"years": 4}, {"horizon"}),
        ({"discount_percent": 9}, {"horizon"}),
        ({"network_dollars_per_year": 100}, {"blanks"}),
        ({"price_basis": "session", "price_per_session": 9, "sessions_per_day": 9}, {"basis"}),
    ],
)
def test_designs_are_unlike_only_in_the_ways_that_they_differ(other, unlike):
    designs = Designs(
        (metered(losses_percent=0), metered(**{"losses_percent": 0} | other)), ("A", "B")
    )
    assert side_by_side(designs).unlike == unlike


def test_a_described_site_that_charges_by_the_minute_starts_from_its_simulated_stays():
    # 10 kWh at 3 kW.
    vans = {"port_kw": 3, "fleet": {"vehicles": 1, "miles_per_day": 20}}
    assert terms_of(described(vans, price_basis="minute"))["minutes_per_session"] == 200
