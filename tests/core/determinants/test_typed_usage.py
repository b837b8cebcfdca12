"""Paper bills and lists of lights."""

from datetime import date
from decimal import Decimal as D

import pytest

from desktop_app.core.determinants.from_paper_bills import needed_figures
from desktop_app.core.errors import InputError
from desktop_app.core.usage.kinds import FixtureCount, Lighting
from tests.builders import bills_for, line, notice, one_bill, own_rate, paper, rate, steady


def lights(*entries):
    return Lighting(tuple(FixtureCount(*entry) for entry in entries), date(2024, 1, 1), months=1)


def test_paper_figures_give_the_same_bill_as_the_readings():
    # January 2024 has 23 weekdays of 8 peak hours.
    metered = one_bill(steady("2024-01-01", "2024-02-01", 10), "ui-gst-evse", load_factor=20)
    figures = {"kwh": 7440, "kwh:peak": 23 * 8 * 10, "kw:peak": 10, "kw:off_peak": 10}
    assert one_bill(paper(figures), "ui-gst-evse", load_factor=20).total == metered.total


def test_a_rate_says_which_figures_it_needs():
    tariff = rate("ui-gst-evse")
    needed = [figure.key for figure in needed_figures(tariff, tariff.option_values({}))]
    assert needed == ["kwh:peak", "kwh:off_peak", "kw:peak", "kw:off_peak"]


@pytest.mark.parametrize(
    ("figures", "message"),
    [
        ({"kwh": 100, "kw": 5}, "needs Peak kWh and Off-peak kWh.*Jan 1–31, 2024"),
        ({"kwh:peak": 1, "kwh:off_peak": 1, "kw": 5}, "needs Peak kW and Off-peak kW"),
        ({"kwh": 100, "kwh:peak": 10, "kwh:off_peak": 10}, "add up to 20 kWh but the total is 100"),
        ({"kwh:peak": 1, "kwh:off_peak": 1, "kwh:shoulder": 1}, "no such period"),
    ],
)
def test_missing_or_clashing_figures_are_named(figures, message):
    with pytest.raises(InputError, match=message):
        bills_for(paper(figures), "ui-gst-evse")


def test_doubtful_paper_bills_are_flagged():
    usage = paper(
        {"kwh": 9000, "kw": 1}, {"start": "2024-03-01", "end": "2024-05-31", "kwh": 1, "kw": 1}
    )
    result = bills_for(usage, "unitil-gd-2")
    assert "Feb 1–29, 2024" in notice(result, "missing_bills")
    assert "92 days" in notice(result, "long_bill")
    assert "Jan 1–31, 2024" in notice(result, "impossible_figures")


def test_fixtures_pay_their_own_price_and_for_the_books_kwh():
    usage = lights(("led 31-40 w cobra head", 100))
    bill = one_bill(usage, "unitil-sd", excess_facilities_cost=1000)
    assert line(bill, "LED 31-40 W cobra head").amount == 100 * D("10.25")
    assert line(bill, "Additional equipment").amount == 24
    assert bill.kwh == 100 * 11


def test_watts_become_kwh_where_the_book_gives_hours():
    bill = one_bill(lights(("Anything", 10, None, D(100))), "versant-municipal-street-lighting")
    assert bill.kwh == 358
    assert bill.total == D("25.29") + D("7.78") + D("7.99") + D("1.10")


def test_a_yearly_extra_is_billed_in_twelfths():
    usage = lights(("Sodium 50 W", 2), ("Underground feed, first 10 years", 2))
    assert one_bill(usage, "versant-street-lighting").total == 2 * D("11.97") + D("8.35")


def test_kwh_that_the_book_lacks_are_asked_for():
    with pytest.raises(InputError, match='no kWh for "HPS 4,000"'):
        bills_for(lights(("HPS 4,000", 1)), "liberty-m")
    bill = one_bill(lights(("HPS 4,000", 4, D(250)), ("Pole, wood", 1)), "liberty-m")
    assert bill.total == 4 * D("8.53") + D("9.66") + D("289.60")


def test_lights_and_meters_need_their_own_kind_of_rate():
    with pytest.raises(InputError, match=r'no fixture "HPS 4,001".*"HPS 4,000"'):
        bills_for(lights(("HPS 4,001", 1)), "liberty-m")
    with pytest.raises(InputError, match="not a lighting rate"):
        bills_for(lights(("HPS 4,000", 1)), "liberty-ev")
    with pytest.raises(InputError, match="priced by the fixture"):
        bills_for(paper({"kwh": 1}), "liberty-m")


@pytest.mark.parametrize(
    ("charge", "needed"),
    [
        ("on: demand, price: 5", "demand"),
        ("on: kwh, tier_unit: kw, tiers: [{up_to: 2, price: 9¢}, {price: 5¢}]", "demand"),
        ("on: kwh, price: {by_period: {day: 9¢, night: 5¢}}", "time of use"),
        ("on: kwh, periods: [night], price: 5¢", "time of use"),
    ],
)
def test_a_list_of_lights_is_refused_where_the_price_needs_a_meter(charge, needed):
    tariff = own_rate(f"""
lighting: {{}}
periods:
  day: {{label: Day, hours: [{{times: 06:00-18:00}}]}}
  night: {{label: Night, hours: [{{times: 18:00-06:00}}]}}
demands: {{demand: {{label: Demand}}}}
versions:
  - {{effective: 2024-01-01, source: Test, charges: [{{name: Lights, {charge}}}]}}
""")
    with pytest.raises(InputError, match=f"priced by {needed}, which a list of lights"):
        bills_for(lights(("Lamp", 1, D(10))), tariff)


def test_one_periods_kwh_is_not_taken_for_the_whole():
    with pytest.raises(InputError, match="needs kWh"):
        bills_for(paper({"kwh:peak": 400}), "versant-business-eco")
    both = one_bill(paper({"kwh:peak": 400, "kwh:off_peak": 600}), "versant-business-eco")
    assert both.total == D("23.11") + 1000 * D("0.13403")


def test_exports_that_earn_nothing_need_no_time_of_use():
    figures = {"kwh:peak": 0, "kwh:shoulder": 0, "kwh:off_peak": 1000, "kwh_exported": 300}
    result = bills_for(paper(figures), "versant-home-eco")
    assert result.total == D("17.11") + 1000 * D("0.09098")
    assert "300 kWh sent to the grid earn no credit" in notice(result, "exports_not_credited")
