"""Queues of a few vehicles whose times are plain arithmetic, and when they earn a warning."""

import numpy as np
import pytest
from pytest import approx

from desktop_app.planning.simulation.arrivals import Arrivals
from desktop_app.planning.simulation.chargers import ChargerGroup, Fleet
from desktop_app.planning.simulation.ports import Service, serve
from desktop_app.planning.simulation.site import Site
from desktop_app.planning.simulation.site_notices import assumptions, crowding_of
from tests.planning.making import codes

HOUR = 3600
ONE_PORT = ChargerGroup(ports=1, port_kw=10)


def served_by(groups, at_s, kwh):
    arrivals = Arrivals(np.array(at_s, float), np.array(kwh, float), np.full(len(kwh), 1000.0))
    return serve(groups, arrivals, 0)


def test_the_next_driver_plugs_in_three_minutes_after_the_last_has_finished():
    service = served_by([ONE_PORT], [0, 600, 3 * HOUR], [10, 5, 5])
    assert service.waits_s == approx([0, HOUR + 180 - 600, 0])
    assert service.finished_s() == approx([HOUR, 1.5 * HOUR + 180, 3.5 * HOUR])


def test_a_shared_cabinet_slows_both_vehicles_until_one_has_finished():
    # Alone for half an hour, then 5 kW each for an hour, then the second's last 5 kWh alone.
    service = served_by([ChargerGroup(ports=2, port_kw=10, shared_kw=10)], [0, 1800], [10, 10])
    assert service.finished_s() == approx([1.5 * HOUR, 2 * HOUR])
    delivered = service.cabinets[0].kwh_by(np.array([0.5, 1, 1.75, 3]) * HOUR)
    assert delivered == approx([5, 10, 17.5, 20])


def test_the_first_driver_takes_the_faster_port():
    service = served_by([ONE_PORT, ChargerGroup(ports=1, port_kw=20)], [0, 0], [10, 10])
    assert service.finished_s() == approx([0.5 * HOUR, HOUR])


def warning(waiting, wait_s, after_the_end=0):
    """For 100 drivers, in a load that ends after an hour."""
    drivers = np.arange(100)
    service = Service((), (drivers < waiting) * wait_s, (drivers < after_the_end) * 1.0 + HOUR)
    return " ".join(n.message for n in crowding_of(Site(groups=(ONE_PORT,)), [service], HOUR))


def test_ports_are_crowded_when_over_a_tenth_wait_over_15_minutes():
    assert warning(10, 901) == warning(100, 900) == ""
    assert "The ports are crowded: 11% of drivers" in warning(11, 901)


def test_the_line_never_clears_when_over_1_percent_are_left_at_the_end():
    assert "never clears" not in warning(50, 901, after_the_end=1)
    assert "never clears: 2%" in warning(50, 901, after_the_end=2)


@pytest.mark.parametrize(
    ("long", "kwh", "warned"), [(3, 117.6, True), (2, 117.6, False), (3, 117.4, False)]
)
def test_a_fleet_is_warned_when_over_2_percent_finish_after_it_leaves(long, kwh, warned):
    # Parked for 12 hours, less a quarter for returning: time for 117.5 kWh.
    site = Site(groups=(ChargerGroup(ports=1, port_kw=10, fleet=Fleet(vehicles=1)),))
    service = served_by(site.groups, np.arange(100) * 24 * HOUR, [kwh] * long + [40] * (100 - long))
    assert bool([*crowding_of(site, [service], 100 * 24 * HOUR)]) == warned


@pytest.mark.parametrize(
    ("group", "said"),
    [
        ({"port_kw": 150}, ["fast_charging"]),
        ({"port_kw": 7.2}, ["level_2_charging"]),
        ({"port_kw": 7.2, "fleet": {}}, []),
    ],
)
def test_only_the_charging_speeds_that_apply_are_explained(group, said):
    found = codes(assumptions(Site(groups=(group,))))
    assert [code for code in found if code.endswith("_charging")] == said
