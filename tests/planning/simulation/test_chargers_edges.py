"""A site's own arithmetic: usual traffic, charging times, and what its ports can serve."""

from math import inf

import numpy as np
import pytest
from pytest import approx

from desktop_app.core.errors import InputError
from desktop_app.planning.simulation.capacity import check_capacity, served
from desktop_app.planning.simulation.chargers import ChargerGroup, Fleet
from desktop_app.planning.simulation.kinds import kind_for
from desktop_app.planning.simulation.site import Site
from desktop_app.planning.simulation.site_profiles import site_of, usual_site
from desktop_app.planning.simulation.speed import stages, z_scores

FAST, SLOW = ChargerGroup(ports=3, port_kw=150), ChargerGroup(ports=8, port_kw=7.2)


def fleet_site(vehicles, ports=2, shared_kw=None, **hours):
    """Each vehicle takes 39.5 kWh at 10 kW: four hours, with the three minutes of handover."""
    fleet = Fleet(vehicles=vehicles, miles_per_day=79, kwh_per_mile=0.5, **hours)
    return Site(groups=(ChargerGroup(ports=ports, port_kw=10, shared_kw=shared_kw, fleet=fleet),))


@pytest.mark.parametrize(
    ("port_kw", "kind", "is_fast"),
    [
        (23.9, "public-l2", False),
        (24, "urban", True),
        (99.9, "urban", True),
        (100, "highway", True),
    ],
)
def test_a_ports_power_suggests_its_kind_of_site(port_kw, kind, is_fast):
    group = ChargerGroup(port_kw=port_kw)
    assert (kind_for(port_kw), group.kind, group.is_fast) == (kind, kind, is_fast)


@pytest.mark.parametrize(
    ("kind", "ports", "sessions", "kwh"),
    [
        ("highway", 3, 3 * 6.5, 36),
        ("urban", 3, 3 * 6.5, 36),
        ("public-l2", 3, 3 * 1.5, 9),
        ("workplace", 3, 1.4, 15.7),  # 3 × 0.46, to a tenth.
        ("fleet", 3, 3, 40),
        ("highway", 500, 2000, 36),  # 3,250 is more than a group may have.
    ],
)
def test_traffic_that_is_left_out_is_the_usual_for_the_ports(kind, ports, sessions, kwh):
    group = ChargerGroup(kind=kind, ports=ports)
    assert (group.sessions_per_day, group.kwh_per_session) == (sessions, kwh)


@pytest.mark.parametrize(
    ("shared_kw", "most_kw", "top_kw", "is_shared"),
    [(None, 300, 150, False), (300, 300, 150, False), (200, 200, 150, True), (90, 90, 90, True)],
)
def test_a_cabinet_limits_the_group_and_then_each_vehicle(shared_kw, most_kw, top_kw, is_shared):
    group = ChargerGroup(ports=2, port_kw=150, shared_kw=shared_kw)
    assert (group.most_kw, group.top_kw, group.is_shared) == (most_kw, top_kw, is_shared)


@pytest.mark.parametrize(("start", "end", "hours"), [(18, 6, 12), (9, 17.5, 8.5), (6, 6, 24)])
def test_parked_hours_may_run_past_midnight_or_all_day(start, end, hours):
    assert Fleet(parked_from_hour=start, parked_until_hour=end).parked_hours == hours


def test_a_fast_charge_tapers_in_three_equal_times_unless_the_port_holds_it_back():
    # 100, 58 and 28 kW for ten minutes each make 31 kWh.
    kwh, vehicle_kw = np.array([31.0]), np.array([100.0])
    kw, seconds = stages(150, True, kwh, vehicle_kw)
    assert (kw[0], seconds[0]) == (approx([100, 58, 28]), approx([600, 600, 600]))
    kw, seconds = stages(50, True, kwh, vehicle_kw)
    assert (kw[0], seconds[0]) == (approx([50, 50, 28]), approx([1200, 696, 600]))


def test_vehicles_are_spread_evenly_over_a_normal_distribution():
    assert z_scores(2) == approx([-0.6745, 0.6745], abs=1e-4)  # Its quartiles.


def test_a_level_2_session_holds_its_port_three_minutes_longer_than_it_charges():
    assert ChargerGroup(port_kw=10, kwh_per_session=5).session_s(98, inf) == approx(1800 + 180)


@pytest.mark.parametrize(
    ("vehicles", "shared_kw", "hours", "wait"),
    [
        (2, None, 4, 12 - 0.5 - 4),
        (3, None, 8, 12 - 0.5 - 8),  # A second turn.
        (2, 10, 2 * 39.5 / 10, 12 - 0.5 - 7.9),
        (6, None, 12, 0),
    ],
)
def test_a_fleet_can_wait_for_the_parked_hours_it_does_not_need(vehicles, shared_kw, hours, wait):
    site = fleet_site(vehicles, shared_kw=shared_kw)
    assert site.pools[0].hours_to_charge(98) == approx(hours)
    assert site.wait_hours == approx(wait)


@pytest.mark.parametrize(
    ("kind", "hours"),
    [("highway", 0.5), ("urban", 0.5), ("public-l2", 1), ("workplace", 2), ("fleet", 8)],
)
def test_a_site_waits_as_long_as_its_least_patient_drivers(kind, hours):
    unused = ChargerGroup(kind="highway", port_kw=350, sessions_per_day=0)
    patient = fleet_site(1, parked_from_hour=6, parked_until_hour=6).groups[0]
    assert Site(groups=(ChargerGroup(kind=kind), unused, patient)).wait_hours == hours


def test_a_fleet_is_refused_only_if_it_cannot_charge_around_the_clock():
    check_capacity(fleet_site(11.39))  # 2 ports × 24 hours ÷ 4 × 95% is 11.4.
    with pytest.raises(InputError, match="cannot finish"):
        check_capacity(fleet_site(11.41))


@pytest.mark.parametrize(
    ("kind", "busiest_to_mean"),
    [("workplace", 7 / 5), ("public-l2", 7 / (5 + 2 * 0.86)), ("urban", 1.23 * 7 / (5 + 2 * 1.23))],
)
def test_the_ports_must_serve_the_busiest_days_of_the_week(kind, busiest_to_mean):
    def site(sessions):
        group = {"kind": kind, "ports": 4, "port_kw": 10, "shared_kw": 10, "kwh_per_session": 2.4}
        return Site(groups=(group | {"sessions_per_day": sessions},))

    most = 10 * 24 / 2.4 * 0.95 / busiest_to_mean
    check_capacity(site(most - 0.01))
    with pytest.raises(InputError, match=f"most is about {int(most * 10 + 1e-6) / 10}"):
        check_capacity(site(most + 0.01))


@pytest.mark.parametrize(
    ("vehicles", "factor", "grown", "held_back"),
    [
        (2, 2, 4, False),
        (2, 3, 2 * 11.5 / 4 * 0.95, True),  # Two ports, for the 11.5 hours after all are back.
        (8, 2, 8, True),  # Too many already, but none is taken away.
        (8, 1, 8, False),
        (2, 0.001, 0.1, False),
    ],
)
def test_a_fleet_grows_until_its_parked_hours_are_full(vehicles, factor, grown, held_back):
    site, is_full = served(fleet_site(vehicles), factor)
    assert (site.sessions_per_day, is_full) == (approx(grown, rel=2e-4), held_back)
    assert site.miles_per_year == approx(grown * 79 * 365, rel=2e-4)


def test_a_sites_totals_add_up_its_groups():
    site = Site(groups=(FAST, SLOW), losses_percent=8)
    assert (site.ports, site.sessions_per_day, site.kind) == (11, 19.5 + 12, "highway")
    assert site.kwh_per_day == 19.5 * 36 + 12 * 9
    assert (site.kwh_per_session, site.efficiency) == approx((810 / 31.5, 0.92))


def test_traffic_for_the_whole_site_is_shared_out_by_ports():
    site = Site(groups=(FAST, SLOW), kind="urban", sessions_per_day=22, kwh_per_session=20)
    assert [group.sessions_per_day for group in site.groups] == approx([6, 16])
    assert (site.shares_drivers, len(site.pools)) == (True, 1)
    assert not Site(groups=(FAST, FAST), sessions_per_day=22).shares_drivers


@pytest.mark.parametrize(
    ("groups", "losses_percent", "standby_kw"),
    [((FAST,), 5, 3 * 0.1), ((SLOW,), 1, 8 * 0.005), ((SLOW, FAST), 5, 0.34)],
)
def test_fast_chargers_lose_more_and_draw_more_when_idle(groups, losses_percent, standby_kw):
    site = site_of(groups, 2026)
    assert (site.losses_percent, site.standby_kw) == (losses_percent, approx(standby_kw))


@pytest.mark.parametrize(
    ("kind", "kinds"),
    [
        ("urban", ("urban", "public-l2")),
        ("workplace", ("highway", "workplace")),
        ("fleet", ("fleet",)),
    ],
)
def test_ports_of_the_other_speed_keep_their_own_traffic_except_in_a_fleet(kind, kinds):
    assert usual_site(kind, 2026, (FAST, SLOW)).kinds == kinds
