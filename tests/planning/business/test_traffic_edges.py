"""A business at other traffic than its own: where it breaks even, and what moves its worth."""

import pytest
from pytest import approx

from desktop_app.core.progress import no_progress
from desktop_app.planning.business.appraisal import appraise
from desktop_app.planning.business.break_even import PayingTraffic, Trial, paying_traffic
from desktop_app.planning.business.sensitivity import swings
from tests.planning.business.cases import FAST, FLAT, described, metered

ANNUITY = 1 / 1.1 + 1 / 1.1**2 + 1 / 1.1**3


def search(npv, most=8):
    return paying_traffic(
        lambda traffic: Trial(traffic, npv(traffic), 0, 0, 0, 0), most, no_progress
    )


@pytest.mark.parametrize(
    ("npv", "ranges"),
    [
        (lambda traffic: traffic - 0.3, [(0.3, 8)]),
        (lambda traffic: 3 - traffic, [(1 / 16, 3)]),
        (lambda traffic: 0, [(1 / 16, 8)]),
        (lambda traffic: -0.01, []),
        (lambda traffic: 1.5 - abs(traffic - 3), [(1.5, 4.5)]),
    ],
    ids=["rising", "falling", "just even", "never", "between"],
)
def test_the_traffic_that_pays_is_found_exactly_on_a_straight_line(npv, ranges):
    assert list(search(npv).ranges) == [approx(each) for each in ranges]


@pytest.mark.parametrize(("most", "searched"), [(1, 1), (1.01, 1), (1.5, 1.5), (64, 64)])
def test_the_search_ends_where_the_ports_are_full(most, searched):
    found = search(lambda traffic: 1, most)
    assert (found.least, found.most) == (1 / 16, searched)


@pytest.mark.parametrize(("kwh_price", "fixed"), [(0, 60), (0.04, 0)], ids=["demand", "energy"])
def test_a_dearer_block_can_hide_a_loss_between_two_levels_that_pay(kwh_price, fixed):
    # Each unit of traffic is 1,000 kWh and earns $100. From 1.2 on, the block costs more.
    def trial(traffic):
        dear, kwh = traffic >= 1.2, 1000 * traffic
        charges = (kwh * kwh_price * dear, fixed * dear)
        return Trial(traffic, 100 * traffic - 90 - sum(charges), dear, kwh, *charges)

    quiet, busy = paying_traffic(trial, 4, no_progress).ranges
    assert (quiet[0], *busy) == approx((0.9, 1.5, 4))
    assert 1.2 / 1.012 <= quiet[1] < 1.2


@pytest.mark.parametrize(
    ("ranges", "nearest"),
    [
        (((0.2, 0.5), (0.8, 1), (3, 4)), (0.8, 1)),
        (((0.2, 0.5), (1.5, 1.8), (3, 4)), (1.5, 1.8)),
        (((0.1, 0.2), (0.4, 0.5)), (0.4, 0.5)),
        ((), None),
    ],
)
def test_the_nearest_range_is_the_sites_own_then_the_next_above_then_below(ranges, nearest):
    assert PayingTraffic(ranges, 1 / 16, 4).nearest == nearest


def test_each_figure_swings_the_worth_by_a_fifth_of_itself_and_the_widest_comes_first():
    found = swings(
        appraise(metered(incentives_dollars=1000, network_dollars_per_year=500)), no_progress
    )
    own = 13_050 * ANNUITY - 29_000
    by_a_fifth = {
        "price": 36_500 * ANNUITY / 5,
        "traffic": (36_500 - 10_950) * ANNUITY / 5,
        "electricity": -22_950 * ANNUITY / 5,
        "chargers": -30_000 / 5,
        "running": -500 * ANNUITY / 5,
        "incentives": 1000 / 5,
    }
    expected = {name: (own - more, own + more) for name, more in by_a_fifth.items()}
    expected["discount"] = [sum(13_050 / r**n for n in (1, 2, 3)) - 29_000 for r in (1.08, 1.12)]
    for swing in found:
        ends = [swing.npv_if_lower, swing.npv_if_higher]
        assert ends == approx(list(expected[swing.factor]), abs=0.05)
    order = ["price", "traffic", "electricity", "chargers", "discount", "running", "incentives"]
    assert [swing.factor for swing in found] == order


def test_metered_use_at_other_traffic_grows_from_there_at_the_same_peak():
    operation = appraise(metered(plan={"growth_percent": 10})).operation
    years = operation.run(no_progress, 2).years
    assert [year.traffic for year in years] == approx([2, 2.2, 2.42])
    bills = [10_950 * traffic + 12_000 for traffic in (2, 2.2, 2.42)]
    assert [float(year.electricity) for year in years] == approx(bills, abs=0.1)
    assert float(years[0].kwh_charges) == approx(2 * 10_950, abs=0.1)


def test_a_described_sites_later_years_at_other_traffic_have_that_traffics_energy():
    growing = described(FAST | {"sessions_per_day": 2}, plan={"growth_percent": 10}, **FLAT)
    years = appraise(growing).operation.run(no_progress, 1.5).years
    kwh = [2 * 30 * 365 * traffic for traffic in (1.5, 1.65, 1.815)]
    assert [float(year.billed_kwh) for year in years] == approx(kwh, rel=0.003)


@pytest.mark.parametrize(("raises_peak", "most"), [(False, 12), (True, 64)])
def test_metered_use_can_grow_until_its_peak_is_drawn_all_day(raises_peak, most):
    operation = appraise(metered(plan={"growth_raises_peak": raises_peak})).operation
    assert operation.most_traffic == approx(most)  # Two hours a day now.


def test_a_curved_worth_is_followed_until_its_crossing_is_close():
    ((start, _),) = search(lambda traffic: traffic**3 - 27).ranges
    assert start == approx(3, rel=0.001)


def test_a_crossing_just_above_the_least_traffic_is_found():
    ((start, _),) = search(lambda traffic: traffic - 0.063).ranges
    assert start == approx(0.063)
