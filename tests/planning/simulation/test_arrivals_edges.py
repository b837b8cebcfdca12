"""The drivers that are drawn: their hours, and their vehicles in each season."""

from datetime import date
from statistics import NormalDist

import numpy as np
import pytest
from pytest import approx

from desktop_app.core.clock import midnight_s
from desktop_app.planning import bill_range
from desktop_app.planning.simulation.arrivals import Drivers, draw_arrivals
from desktop_app.planning.simulation.simulate import simulate
from desktop_app.planning.simulation.site import Site
from tests.planning.making import ZONE, daily_load, rate, study

USUAL = Drivers()


def drawn(group, drivers=USUAL, first=date(2025, 1, 1), last=date(2025, 12, 31)):
    """The arrivals, and the hours from the first midnight to each."""
    site = Site(groups=(group,))
    arrivals = draw_arrivals(site, site.pools[0], first, last, ZONE, drivers)
    return arrivals, (arrivals.at_s - midnight_s(first, ZONE)) / 3600


def test_the_median_vehicle_takes_69_kw_in_winter_114_in_summer_and_otherwise_98():
    # One day's vehicles are the same in every month, but for the season.
    days = [date(2025, month, 1) for month in range(1, 13)]
    van = {"port_kw": 150, "fleet": {"vehicles": 2000}}
    medians = np.array([np.median(drawn(van, USUAL, day, day)[0].vehicle_kw) for day in days])
    assert medians[3] == approx(98, rel=0.04)
    assert medians / medians[3] * 98 == approx(
        [69, 69, 98, 98, 98, 114, 114, 114, 98, 98, 98, 69], abs=0.2
    )


def test_one_vehicle_in_ten_takes_over_160_kw():
    arrivals, _ = drawn({"sessions_per_day": 300}, USUAL, date(2025, 3, 1), date(2025, 5, 31))
    assert np.percentile(arrivals.vehicle_kw, [50, 90]) == approx([98, 160], rel=0.02)


@pytest.mark.parametrize(
    ("kind", "hours_later", "speed"), [("highway", 0.5, 2), ("workplace", 2.5, 2), ("fleet", 0, 1)]
)
def test_another_sites_drivers_come_later_and_charge_faster_but_a_fleets_do_not(
    kind, hours_later, speed
):
    group = {"kind": kind, "sessions_per_day": 3}
    usual, hours = drawn(group)
    other, other_hours = drawn(group, Drivers(speed=2, lateness=1))
    assert np.sort(other_hours % 24) == approx(np.sort((hours + hours_later) % 24))
    assert np.sort(other.vehicle_kw) == approx(np.sort(usual.vehicle_kw) * speed)


def test_a_fleet_returns_every_day_within_half_an_hour_of_being_parked():
    arrivals, hours = drawn({"port_kw": 11, "fleet": {"vehicles": 3, "parked_from_hour": 20}})
    assert [(hours % 24).min(), (hours % 24).max()] == approx([20, 20.5], abs=0.01)
    assert np.bincount((hours // 24).astype(int)).tolist() == [3] * 365
    assert arrivals.kwh.sum() == approx(3 * 365 * 80 * 0.5)


def test_a_workplace_has_its_weeks_energy_on_weekdays():
    group = {"kind": "workplace", "sessions_per_day": 50, "kwh_per_session": 10}
    arrivals, hours = drawn(group, USUAL, date(2025, 6, 2), date(2025, 6, 8))  # From a Monday.
    assert set(hours // 24) == {0, 1, 2, 3, 4}
    assert arrivals.kwh.sum() == approx(7 * 50 * 10)


@pytest.mark.parametrize(("port_kw", "slow_sigma"), [(98, 0.55), (99, 0.3)])
def test_the_range_of_bills_tries_slower_vehicles_on_ports_that_hold_them_back(
    monkeypatch, port_kw, slow_sigma
):
    building = daily_load({}, days=7)
    load, speeds = simulate(Site(groups=({"port_kw": port_kw},)), building), []

    def noting(site, building, drivers):
        speeds.append(drivers.speed)
        return load

    monkeypatch.setattr(bill_range, "_remembered", noting)
    assert bill_range.simulate_bill_range(study(load, rate(), building=building)).years == 40
    scores = [NormalDist().inv_cdf((year + 0.5) / 40) for year in range(40)]
    sigmas = [slow_sigma] * 20 + [0.3] * 20
    assert np.log(speeds) == approx(np.multiply(scores, sigmas))


def test_a_fleets_daily_kwh_vary_by_the_day_and_a_little_by_the_month():
    # A gamma distribution of shape 12, times months that vary by 7%.
    kwh = drawn({"port_kw": 11, "fleet": {"vehicles": 200}})[0].kwh
    assert kwh.var() / kwh.mean() ** 2 == approx((1 + 1 / 12) * (1 + 0.07**2) - 1, rel=0.03)
