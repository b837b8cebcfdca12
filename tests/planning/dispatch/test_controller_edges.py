"""The controller on a single day, with settings given rather than searched for."""

from dataclasses import replace
from datetime import date
from math import inf

import numpy as np
import pytest
from pytest import approx

from desktop_app.core.errors import InputError
from desktop_app.core.tariff.time_of_use import TouWindow
from desktop_app.planning.dispatch.controller import run_controller
from desktop_app.planning.dispatch.flows import Needs
from desktop_app.planning.dispatch.measures import BatterySize, Measures
from desktop_app.planning.dispatch.settings import Action, ControllerSettings, Hours, MonthSettings
from tests.builders import steady
from tests.planning.dispatch.sites import rate

JUNE, JULY = (date(2025, 6, 1), date(2025, 6, 30)), (date(2025, 7, 1), date(2025, 7, 31))
ANY_HOUR, EVENING = Hours(""), Hours("", (TouWindow(times="16:00-20:00"),))
SHAVING = MonthSettings((60,), (Action.RECHARGE, Action.RECHARGE))
TRADING = MonthSettings((60,), (Action.RECHARGE, Action.DISCHARGE))
BATTERY = Measures(BatterySize(30, 50, 0.8))


def settings(*months, bills=(JUNE, JULY), limit=ANY_HOUR, **more):
    return ControllerSettings(
        rate(), bills[: len(months)], months, (limit,), (ANY_HOUR, EVENING), **more
    )


def day(kw_by_hour, otherwise=0):
    at = {f"2025-06-10 {hour:02d}:00": kw for hour, kw in kw_by_hour.items()}
    return steady("2025-06-10", "2025-06-11", otherwise, at, minutes=60)


def run(given, load, measures):
    return run_controller(given, load, np.zeros(len(load.kwh)), measures)


def test_a_battery_gives_its_power_then_what_it_has_left_and_refills_under_the_limit():
    flows = run(settings(SHAVING, start_kwh=50), day({1: 100, 2: 100, 3: 50}), BATTERY)
    assert flows.grid_kwh[:7] == approx([0, 70, 80, 60, 30, 22.5, 0])
    assert flows.stored_kwh[:7] == approx([50, 20, 0, 10 * 0.8, 8 + 30 * 0.8, 50, 50])


@pytest.mark.parametrize(("reserve", "evening"), [(0, [0, 0, 10, 20]), (25, [0, 15, 20, 20])])
def test_the_battery_runs_the_site_down_to_its_reserve(reserve, evening):
    given = settings(replace(TRADING, reserve_kwh=reserve), start_kwh=50)
    assert run(given, day({}, 20), BATTERY).grid_kwh[16:20] == approx(evening)


@pytest.mark.parametrize(("stores", "kept"), [(True, 10), (False, 0)])
def test_spare_solar_power_is_stored_only_if_that_is_set(stores, kept):
    month = MonthSettings((60,), (Action.HOLD, Action.DISCHARGE), stores_solar=stores)
    load = replace(day({17: 20}), kwh_exported=day({12: 10}).kwh)
    flows = run(settings(month, start_kwh=0), load, BATTERY)
    assert (flows.exported_kwh[12], flows.grid_kwh[17]) == approx((10 - kept, 20 - kept * 0.8))


@pytest.mark.parametrize(
    ("wait", "chargers_kw", "served"),
    [(2, 200, [60, 60, 30]), (1, 200, [60, 90, 0]), (2, 55, [55, 55, 40])],
)
def test_charging_keeps_to_the_limit_until_its_wait_is_over(wait, chargers_kw, served):
    flows = run(
        settings(SHAVING, chargers_kw=chargers_kw), day({1: 150}), Measures(wait_hours=wait)
    )
    assert flows.grid_kwh[1:4] == approx(served)


def test_what_a_cap_holds_back_past_the_wait_goes_unserved():
    flows = run(settings(SHAVING), day({1: 150}), Measures(wait_hours=1, cap_kw=40))
    assert (flows.grid_kwh[1:4], flows.unserved_kwh.sum()) == (approx([40, 40, 0]), approx(70))


@pytest.mark.parametrize(
    ("hold_back", "wait", "served"),
    [(2, 3, [10, 0, 0, 20]), (3, 1, [10, 10, 0, 10]), (0, 3, [10, 10, 10, 0])],
)
def test_charging_is_held_for_cheap_hours_within_both_its_wait_and_the_setting(
    hold_back, wait, served
):
    given = settings(replace(TRADING, hold_back_hours=hold_back))
    flows = run(given, day({17: 10, 18: 10, 19: 10}), Measures(wait_hours=wait))
    assert flows.grid_kwh[17:21] == approx(served)


@pytest.mark.parametrize("year", [2024, 2025, 2026])
def test_each_bills_limit_starts_on_its_own_date_in_any_year(year):
    given = settings(SHAVING, replace(SHAVING, limits_kw=(80,)), start_kwh=50)
    noons = {f"{year}-{each} 12:00": 85 for each in ("06-30", "07-01")}
    load = steady(f"{year}-06-30", f"{year}-07-02", at=noons, minutes=60)
    assert run(given, load, BATTERY).grid_kwh[[12, 36]] == approx([60, 80])


def test_what_the_battery_could_not_cover_comes_off_the_rest_of_the_average():
    load = steady("2025-06-10", "2025-06-11", at={"2025-06-10 01:00": 100, "2025-06-10 01:15": 70})
    given = settings(SHAVING, limit=Hours("", (), 30), start_kwh=50)
    assert run(given, load, BATTERY).grid_kwh[4:6] * 4 == approx([70, 50])


@pytest.mark.parametrize(("gap", "near"), [(2, []), (3, [6, 7, 8, 9])])
def test_a_gap_of_over_half_the_wait_cuts_charging_short_like_the_end(gap, near):
    load = day(dict.fromkeys(range(10, 10 + gap), np.nan), 10)
    needs = Needs(load, np.zeros(24), Measures(wait_hours=4))
    assert np.flatnonzero(needs.near_edge).tolist() == [*near, 20, 21, 22, 23]


LIMIT = {"Grid limit, any hour": "60 kW"}
HOLDING = LIMIT | {
    "Battery": "Supplies whatever the site draws above a limit",
    "Recharge, within the limits": "Any hour",
}
SLOWING = LIMIT | {
    "Chargers": "Slow down at a limit, and catch up in order of arrival",
    "Most power to the chargers": "150.3 kW",
}
RUNNING = HOLDING | {
    "Run the site on the battery": "4 PM to 8 PM daily",
    "Reserve for the limits, refilled at any hour": "0 kWh",
}
WAITING = SLOWING | {"Cheaper hours for charging": "Any hour"}


@pytest.mark.parametrize(
    ("month", "more", "rows"),
    [
        (SHAVING, {}, LIMIT),
        (SHAVING, {"ceiling_kw": 99.99}, LIMIT | {"Never draw more than": "99.99 kW"}),
        (SHAVING, {"start_kwh": 0}, HOLDING),
        (TRADING, {"start_kwh": 0}, RUNNING),
        (
            replace(TRADING, stores_solar=True),
            {"start_kwh": 0},
            RUNNING | {"Store spare solar power": "Yes"},
        ),
        (SHAVING, {"chargers_kw": 150.26}, SLOWING),
        (
            replace(SHAVING, assist_kw=15),
            {"chargers_kw": 150.26},
            SLOWING | {"Battery power to use before slowing the chargers": "15 kW"},
        ),
        (
            replace(TRADING, hold_back_hours=1.5),
            {"chargers_kw": 150.26},
            WAITING | {"Wait for them if they begin within": "90 minutes"},
        ),
        (
            replace(TRADING, hold_back_hours=2),
            {"chargers_kw": 150.26},
            WAITING | {"Wait for them if they begin within": "2 hours"},
        ),
    ],
)
def test_the_installer_is_given_just_the_settings_that_are_in_use(month, more, rows):
    assert dict(settings(month, **more).describe()) == rows


def test_limits_that_differ_are_named_by_the_middle_of_each_bill():
    months = (SHAVING, replace(SHAVING, limits_kw=(80,)))
    read = ((date(2025, 5, 20), date(2025, 6, 19)), (date(2025, 6, 20), date(2025, 7, 19)))
    limits = ("Grid limit, any hour", "Jun: 60 kW; Jul: 80 kW")
    assert settings(*months).describe() == [limits]
    assert settings(*months, bills=read).describe() == [
        limits,
        ("Months change", "On the day the meter is read"),
    ]
    assert dict(settings(SHAVING, SHAVING, bills=read).describe()) == LIMIT


@pytest.mark.parametrize(
    ("first", "second", "said"),
    [
        ({"times": "20:00-24:00"}, {"times": "00:00-06:00"}, "8 PM to 6 AM daily"),
        (
            {"days": "weekdays", "times": "08:00-20:00"},
            {"days": "weekdays", "times": "20:00-08:00"},
            "all day on weekdays",
        ),
        ({"days": "saturdays"}, {"days": "sundays"}, "all day on weekends"),
        (
            {"times": "08:00-09:00"},
            {"times": "10:00-11:00"},
            "8 AM to 9 AM daily and 10 AM to 11 AM daily",
        ),
        (
            {"days": "saturdays", "months": [6]},
            {"days": "sundays"},
            "all day on Saturdays (Jun) and all day on Sundays",
        ),
    ],
)
def test_hours_that_touch_are_told_as_one(first, second, said):
    limit = Hours("", (TouWindow(**first), TouWindow(**second)))
    assert settings(SHAVING, limit=limit).describe() == [(f"Grid limit, {said}", "60 kW")]


@pytest.mark.parametrize("size", [(0, 1), (1, 0), (inf, 1), (1, inf), (1, 1, 0), (1, 1, 1.01)])
def test_a_battery_needs_a_real_size_and_efficiency(size):
    BatterySize(0.5, 0.5, 1)
    with pytest.raises(InputError, match="A battery"):
        BatterySize(*size)


@pytest.mark.parametrize(
    "given", [{"wait_hours": -0.1}, {"wait_hours": inf}, {"cap_kw": 0}, {"cap_kw": inf}]
)
def test_a_wait_may_be_zero_but_a_cap_may_not(given):
    Measures(wait_hours=0, cap_kw=0.5)
    with pytest.raises(InputError, match="must be"):
        Measures(**given)
