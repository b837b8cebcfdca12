"""Running totals that start again at midnight."""

from datetime import UTC, datetime, timedelta
from itertools import accumulate

import numpy as np
import pytest

from tests.importers.making import MIDNIGHT, assert_load, codes, plain, real_starts, table

HOURS = [MIDNIGHT + timedelta(hours=hour) for hour in range(97)]
HEADER = "Time,Cumulative kWh"


def day(**kwh_by_hour):
    return [kwh_by_hour.get(f"h{hour}", 0) for hour in range(24)]


# Few rises, an idle night, and a day whose first hour uses more than the whole day before.
DAYS = [day(h0=1, h9=7, h23=2), day(h8=12, h9=3), day(h10=4, h11=1), day(h0=6, h14=9, h23=5)]
USED = [kwh for each in DAYS for kwh in each]
CLOSING = [0, *(total for each in DAYS for total in accumulate(each))]
OPENING = [total if hour % 24 else 0 for hour, total in enumerate(CLOSING)]


@pytest.mark.parametrize("first", [0, 1])
def test_midnight_holds_the_days_total(read, first):
    imported = read(plain(HOURS[first:], CLOSING[first:], HEADER))
    assert_load(imported, USED, minutes=60)
    assert imported.usage.total_kwh == 10 + 15 + 5 + 20
    assert not imported.quality.sentences


def test_midnight_holds_zero_so_the_last_hour_is_a_warned_gap(read):
    imported = read(plain(HOURS, OPENING, HEADER))
    assert imported.usage.total_kwh == (10 - 2) + 15 + 5 + (20 - 5)
    assert np.flatnonzero(np.isnan(imported.usage.kwh)).tolist() == [23, 47, 71]
    assert "rows_set_aside" in codes(imported)


@pytest.mark.parametrize("totals", [CLOSING, OPENING])
def test_a_plain_heading_is_asked_about(question, totals):
    assert question(plain(HOURS, totals, "Time,kWh")).option == "cumulative"


def test_an_even_climb_may_be_either_and_draws_a_warning(read):
    text = plain(HOURS, [0, *(2 * (hour % 24 + 1) for hour in range(96))], "Time,kWh")
    assert "maybe_cumulative" in codes(read(text))
    assert_load(read(text, cumulative="yes"), [2] * 96, minutes=60)


def test_local_midnight_in_utc_through_a_clock_change(read):
    starts = real_starts(datetime(2024, 11, 2), 4, minutes=60)[: 24 + 25 + 24 + 1]
    totals = [0, *range(1, 25), *range(1, 26), *range(1, 25)]
    text = table(HEADER, lambda t, e: f"{t.astimezone(UTC).isoformat()},{e}", starts, totals)
    assert_load(read(text), [1] * 73, starts[0], 60)


@pytest.mark.parametrize(
    ("dial", "kwh"),
    [
        pytest.param([0 if h in (24, 48, 72) else 500 + h for h in range(97)], 96, id="drops out"),
        pytest.param([h + (900 if h <= 24 else 300) for h in range(49)], 48 - 1, id="replaced"),
    ],
)
def test_a_dial_that_falls_at_midnight_has_not_started_from_zero(read, dial, kwh):
    imported = read(plain(HOURS[: len(dial)], dial, HEADER))
    assert imported.usage.total_kwh == pytest.approx(kwh)
    assert "rows_set_aside" in codes(imported)


def test_a_total_so_named_that_starts_again_each_hour_is_asked_about(question):
    assert question(plain(kwh=[2, 4, 6, 8] * 48, header=HEADER)).option == "cumulative"


QUARTERS = [MIDNIGHT + timedelta(minutes=15 * (n + 1)) for n in range(192)]


@pytest.mark.parametrize("header", ["Time,kWh", HEADER])
@pytest.mark.parametrize("idle_every", [2, 192])
def test_a_total_that_starts_again_each_hour(read, question, header, idle_every):
    used = [(1 + n * n % 11) * (n % idle_every != 1) for n in range(192)]
    totals = [total for n in range(0, 192, 4) for total in accumulate(used[n : n + 4])]
    text = plain(QUARTERS, totals, header)
    assert question(text).option == "cumulative"
    assert_load(read(text, cumulative="yes"), used, minutes=15)


@pytest.mark.parametrize("hour", [[1, 0, 0, 0], [0, 0, 0, 1], [1, 1, 1, 1]])
def test_hourly_use_written_in_quarters_is_no_running_total(read, hour):
    used = [(1 + n * n % 11) * share for n in range(48) for share in hour]
    imported = read(plain(kwh=used))
    assert imported.usage.total_kwh == sum(used)
    assert "maybe_cumulative" not in codes(imported)


def test_an_uneven_daily_ramp_from_a_base_load_is_added_up(read):
    used = [5 + 2 * (hour % 24) + hour * hour % 29 / 40 for hour in range(96)]
    imported = read(plain(HOURS[:96], used, "Time,kWh"))
    assert imported.usage.total_kwh == pytest.approx(sum(used))
    assert "maybe_cumulative" in codes(imported)
