"""The shape and the dates given to a building that is known only by its bills."""

from datetime import date

import numpy as np
import pytest
from pytest import approx

from desktop_app.core.estimate import Estimate
from desktop_app.planning.simulation.paper_building import building_from_bills, read_on
from tests.builders import paper
from tests.planning.dispatch.sites import EVENING
from tests.planning.making import rate


def mean_day_kw(figures, **rules):
    """By hour, in the 30 days of a bill for April."""
    load, _ = building_from_bills(paper(figures, first="2025-04-01"), rate(**rules))
    return load.kwh[: 30 * 96].reshape(30, 24, 4).sum(axis=2).mean(axis=0)


@pytest.mark.parametrize("demand", ["kw", "kva", "kw:peak"])
def test_it_runs_at_its_peak_in_the_hours_around_3_pm(demand):
    kw = mean_day_kw({"kwh": 30 * 4 * 50, demand: 50})
    assert kw == approx([0] * 13 + [50] * 4 + [0] * 7)


@pytest.mark.parametrize("figures", [{}, {"kw": 5}], ids=["no kW", "too few kW"])
def test_without_a_usable_peak_the_energy_is_spread_evenly(figures):
    assert mean_day_kw({"kwh": 7200, **figures}) == approx([10] * 24)


@pytest.mark.parametrize(
    ("figures", "off_peak_kw"),
    [
        ({"kwh": 3600 + 6000}, 10),
        ({"kwh:off": 6000}, 10),
        ({"kwh": 3000}, 0),  # A total below its part leaves nothing, and never less.
    ],
)
def test_the_kwh_that_no_period_claims_go_to_the_other_hours(figures, off_peak_kw):
    kw = mean_day_kw({"kwh:peak": 30 * 4 * 30, **figures}, periods=EVENING)
    assert kw == approx([off_peak_kw] * 16 + [30] * 4 + [off_peak_kw] * 4)


@pytest.mark.parametrize(
    ("start", "second_and_third"),
    [
        ("2025-02-15", [date(2025, 2, 15), date(2025, 4, 1)]),
        ("2025-02-16", [date(2025, 2, 1), date(2025, 2, 16)]),
    ],
)
def test_a_gap_of_15_days_is_a_bill_and_a_shorter_one_joins_the_last(start, second_and_third):
    usage = paper(
        {"kwh": 100}, {"start": start, "end": "2025-03-31", "kwh": 100}, first="2025-01-01"
    )
    _, reads = building_from_bills(usage, rate())
    assert (len(reads), list(reads[1:3])) == (13, second_and_third)


def test_only_the_latest_twelve_bills_are_kept():
    usage = paper(*({"kwh": 100 * number} for number in range(1, 15)), first="2025-01-01")
    load, reads = building_from_bills(usage, rate())
    assert (reads[0], reads[-1]) == (date(2025, 3, 1), date(2026, 3, 1))
    assert load.kwh.sum() == approx(100 * sum(range(3, 15)))
    assert "no bill" not in load.notices[0].message


def test_a_month_with_no_bill_takes_the_one_nearest_in_season():
    july = {"start": "2025-07-01", "end": "2025-07-31", "kwh": 31 * 96 * 5}
    load, _ = building_from_bills(paper({"kwh": 31 * 96}, july, first="2025-01-01"), rate())
    # March 1 and November 1 are nearer January 1; May 1 and September 1 are nearer July 1.
    assert load.kwh[np.array([59, 120, 243, 304]) * 96] == approx([1, 5, 5, 1])


def test_reads_on_one_day_of_the_month_become_a_read_day():
    estimate = Estimate(paper({"kwh": 1}), rate())
    same, uneven = (date(2025, 1, 5), date(2025, 2, 5)), (date(2025, 1, 5), date(2025, 2, 6))
    found = [read_on(estimate, reads) for reads in (same, uneven)]
    assert [(each.read_day, each.read_dates) for each in found] == [(5, ()), (None, uneven)]
