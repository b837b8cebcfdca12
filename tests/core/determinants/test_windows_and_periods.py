"""The edges of demand windows and of billing periods."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from desktop_app.core.determinants.billing_periods import add_months, billing_periods
from desktop_app.core.determinants.local_calendar import summed_to
from desktop_app.core.errors import InputError
from tests.builders import instant_s, steady


@pytest.mark.parametrize(
    ("start", "stop", "minutes", "kwh"),
    [
        ("00:05", "00:35", 5, [10, 15, 5]),
        ("00:10", "00:40", 15, [5, 15, 10]),
        ("00:00", "00:40", 10, [15, 15, 10]),
    ],
)
def test_windows_start_on_the_quarter_hour_at_or_before_the_first_reading(
    start, stop, minutes, kwh
):
    summed = summed_to(steady(f"2024-04-01 {start}", f"2024-04-01 {stop}", 60, minutes=minutes), 15)
    assert summed.start_s == instant_s("2024-04-01 00:00")
    assert summed.kwh == pytest.approx(kwh)  # 60 kW is a kWh a minute.


def test_a_window_is_a_gap_only_if_all_its_readings_are():
    missing = {f"2024-04-01 00:{minute}": np.nan for minute in (10, 15, 20, 25)}
    load = steady("2024-04-01 00:00", "2024-04-01 00:45", 60, missing, minutes=5)
    assert summed_to(load, 15).kwh == pytest.approx([10, np.nan, 15], nan_ok=True)


@pytest.mark.parametrize(("last_day", "bills"), [(5, 1), (6, 2)])
def test_up_to_35_days_make_one_bill(last_day, bills):
    assert len(billing_periods(date(2024, 4, 1), date(2024, 5, last_day), None, ())) == bills


@pytest.mark.parametrize(("day", "read"), [(28, 28), (29, 29), (31, 29)])
def test_a_read_day_that_february_lacks_is_its_last_day(day, read):
    assert add_months(date(2023, 12, 15), 2, day) == date(2024, 2, read)


@pytest.mark.parametrize(("allowed", "refused"), [(1, 0), (31, 32)])
def test_a_read_day_is_a_day_of_the_month(allowed, refused):
    january = date(2024, 1, 1), date(2024, 1, 31)
    assert billing_periods(*january, allowed, ())[-1].first.day == allowed
    with pytest.raises(InputError, match="1 to 31"):
        billing_periods(*january, refused, ())


@pytest.mark.parametrize("read", [date(2024, 1, 10), date(2024, 3, 10)])
def test_a_single_read_may_be_on_the_first_day_or_the_day_after_the_last(read):
    periods = billing_periods(date(2024, 1, 10), date(2024, 3, 9), None, (read,))
    assert [(each.last.month, each.last.day, each.cut_short) for each in periods] == [
        (2, 9, False),
        (3, 9, False),
    ]


def test_hourly_windows_follow_a_clock_that_is_45_minutes_off_the_hour():
    load = steady("2024-04-01 00:00+05:45", "2024-04-01 02:00+05:45", 60)
    assert summed_to(replace(load, timezone="Asia/Kathmandu"), 60).kwh == pytest.approx([60, 60])
