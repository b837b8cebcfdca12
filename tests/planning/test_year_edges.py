"""Which bills make the year, the day that they start on, and the prices that rates share."""

from datetime import date
from decimal import Decimal as D

import pytest

from desktop_app.core.estimate import Estimate
from desktop_app.planning.base_year import base_year, has_a_year, scaled
from desktop_app.planning.compare import compare_rates
from desktop_app.planning.outlook import project
from desktop_app.planning.price_date import are_of_one_date, latest_shared_date
from desktop_app.planning.read_day import own_read_day, with_leftover_warning
from desktop_app.planning.years import Year, gap
from tests.builders import bills_for, notice, paper, steady
from tests.planning.dispatch.sites import charges, rate
from tests.planning.making import block_rate, codes, study


def periods_of(*bills):
    return [
        bill.determinants for bill in bills_for(paper(*bills, first="2025-01-01"), rate()).bills
    ]


@pytest.mark.parametrize(
    ("count", "first_month", "said"),
    [(11, 1, ["year_made_up"]), (12, 1, []), (13, 2, ["base_year"])],
)
def test_the_year_is_the_latest_twelve_bills_or_else_is_made_up(count, first_month, said):
    periods = periods_of(*[{"kwh": 100, "kw": 1}] * count)
    year = base_year(rate(), periods)
    assert (len(year.periods), year.periods[0].start.month) == (12, first_month)
    assert (len(year.earlier), codes(year.notices)) == (first_month - 1, said)
    assert has_a_year(periods) == (count >= 12)


@pytest.mark.parametrize(
    ("energy", "demand", "kw"), [(3, 1, 100), (4, 1, 100), (6, 1, 150), (2, 2, 200)]
)
def test_scaled_use_raises_a_peak_only_as_asked_or_to_deliver_its_energy(energy, demand, kw):
    (january,) = periods_of({"kwh": 744 * 25, "kw": 100})
    grown = scaled(january, D(energy), D(demand))
    assert (grown.kwh, grown.peak.value, grown.kw["demand"].value) == (744 * 25 * energy, kw, kw)


def test_a_difference_is_of_the_totals_as_they_are_shown():
    assert (gap(D("10.50"), D("9.49")), gap(D("10.49"), D("9.50"))) == (11 - 9, 10 - 10)


@pytest.mark.parametrize(
    ("start", "stop", "day"),
    [
        ("2025-04-10", "2025-05-14", None),
        ("2025-04-10", "2025-05-15", 10),
        ("2025-04-10 17:00", "2025-07-10", 10),
        ("2025-04-10 18:00", "2025-07-10", 11),
        ("2025-03-31 19:00", "2025-07-01", None),
    ],
)
def test_long_usage_is_billed_from_the_day_it_starts_and_an_evening_counts_as_the_next(
    start, stop, day
):
    assert own_read_day(Estimate(steady(start, stop, 1, minutes=60), rate())) == day


def leftover_warning(start, stop, **reads):
    tariff = rate(versions=charges({"on": "month", "price": 20}, {"on": "demand", "price": 10}))
    result = bills_for(steady(start, stop, 5, minutes=60), tariff, **reads)
    return notice(with_leftover_warning(result), "leftover_days")


@pytest.mark.parametrize(
    ("stop", "length", "other_zone"),
    [
        ("2025-06-01 01:00", "1 hour ", True),
        ("2025-06-01 14:00", "14 hours", True),
        ("2025-06-01 15:00", "15 hours", False),
        ("2025-06-02 23:00", "47 hours", False),
        ("2025-06-03", "2 days", False),
    ],
)
def test_hours_past_the_last_bill_are_said_to_cost_a_months_charges(stop, length, other_zone):
    said = leftover_warning("2025-04-01", stop)
    assert f"$70.00 of fixed and demand charges for {length}" in said  # $20 and 5 kW at $10
    assert ("--timezone" in said, "--read-day" in said) == (other_zone, True)


def test_a_start_in_mid_month_is_said_to_cost_one_more_bill_unless_it_is_the_read_day():
    assert "by $70.00 over 2 bills from day 10" in leftover_warning("2025-04-10", "2025-06-10")
    assert leftover_warning("2025-04-10", "2025-06-10", read_day=10) == ""
    assert leftover_warning("2025-04-01", "2025-06-01") == ""


def priced_from(*days):
    (version,) = charges({"on": "month", "price": 1})
    return rate(versions=[version | {"effective": day} for day in days])


@pytest.mark.parametrize(("other", "together"), [("2024-12-31", True), ("2025-01-01", False)])
def test_prices_are_of_one_date_if_they_shared_a_single_day(other, together):
    rates = [priced_from("2024-01-01"), priced_from(other)]
    assert are_of_one_date(rates, date(2025, 6, 1)) == together


def test_the_latest_shared_date_is_when_the_last_shared_prices_began():
    rates = [priced_from("2024-01-01"), priced_from("2024-02-01", "2024-07-01", "2025-07-01")]
    found = [
        latest_shared_date(rates, date(*day)) for day in ((2026, 1, 1), (2024, 7, 1), (2024, 6, 30))
    ]
    assert found == [date(2024, 7, 1), date(2024, 7, 1), date(2024, 2, 1)]


def test_a_year_in_which_the_block_changes_is_in_the_one_it_ends_in():
    # The first review with 12 bills behind it is that of the second year's December.
    usage = paper(*[{"kwh": 6000, "kw": 100}] * 24, first="2025-01-01")
    assert Year(bills_for(usage, block_rate(12)).bills[12:]).block.name == "B"


def test_the_outlooks_years_count_from_one():
    outlook = project(study(paper({"kwh": 100, "kw": 1}), rate(), outlook_years=3))
    assert [year.number for year in outlook.years] == [1, 2, 3]


@pytest.mark.parametrize("missing", [{}, {"2025-06-10 12:00": float("nan")}])
def test_missing_readings_are_a_warning_when_a_load_factor_sets_the_prices(missing):
    load = steady("2025-06-01", "2025-07-01", 10, missing)
    found = codes(compare_rates(study(load, block_rate()), []).notices)
    assert ("gaps_move_block" in found) == bool(missing)
