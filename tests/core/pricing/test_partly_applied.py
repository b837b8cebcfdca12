"""Rules that hold for only some of a bill's days, hours or options."""

from decimal import Decimal as D

import numpy as np
import pytest

from desktop_app.core.errors import InputError
from desktop_app.core.tariff.hourly_prices import HourlyPrices
from desktop_app.core.tariff.standard_options import HOURLY_PRICES
from tests.builders import bills_for, line, notice, one_bill, own_rate, paper, steady

APRIL = paper({"kwh": 100}, first="2024-04-01")


def version(day, more="", charge="on: month, price: 30"):
    return f"  - {{effective: {day}, source: Test, charges: [{{name: Fee, {charge}}}], {more}}}\n"


def rate_with(*versions, head=""):
    return own_rate(f"{head}\nversions:\n{''.join(versions)}")


def test_a_minimum_that_begins_in_mid_bill_counts_for_its_own_days():
    later = version("2024-04-21", "minimums: [{name: Least, price: 150}]")
    assert one_bill(APRIL, rate_with(version("2024-01-01"), later)).total == 150 * 10 / 30


def test_a_percentage_that_begins_in_mid_bill_counts_toward_one_listed_after_it():
    tax, rider = "{name: Tax, percent: 10}", "{name: Rider, percent: 50}"
    before = version("2024-01-01", f"percentages: [{tax}]")
    bill = one_bill(
        APRIL, rate_with(before, version("2024-04-21", f"percentages: [{rider}, {tax}]"))
    )
    assert [each.amount for each in bill.lines] == [30, 5, D("3.50")]  # 50% of $10, 10% of $35


def test_part_of_a_month_is_put_down_to_proration_or_to_a_new_price():
    head = "proration: {shortest_days: 25, longest_days: 35, standard_days: 30}"
    tariff = rate_with(
        version("2024-01-01"), version("2024-04-21", "", "on: month, price: 60"), head=head
    )
    short = one_bill(paper({"kwh": 1, "end": "2024-01-10"}), tariff)
    assert "the rate prorates it: × 10/30 days" in short.lines[0].explanation
    assert "changed during the bill: × 20/30 days" in one_bill(APRIL, tariff).lines[0].explanation


def test_energy_lines_name_the_metering_deduction():
    head = "metering_deduction: {percent: 2, applies_to: [kwh], when: {}}"
    fee = line(
        one_bill(APRIL, rate_with(version("2024-01-01", "", "on: kwh, price: 10¢"), head=head)),
        "Fee",
    )
    assert (fee.quantity, fee.explanation) == (98, "100 kWh used, less 2% for primary metering.")


@pytest.mark.parametrize("hour", ["2024-04-01 00:00", "2024-04-30 23:00"])
def test_the_system_peak_may_be_a_bills_first_or_last_hour(hour):
    head = """
options: [{key: peaks, label: Peaks, type: hours}]
demands:
  system: {label: System, minutes: 60, coincident_option: peaks, hours: [{times: 16:00-20:00}]}
"""
    tariff = rate_with(version("2024-01-01", "", "on: system, price: 1"), head=head)
    load = steady("2024-03-01", "2024-06-01", 10, {hour: 70}, minutes=60)
    assert [bill.total for bill in bills_for(load, tariff, peaks=hour).bills] == [10, 70, 10]


def test_even_a_little_use_in_an_hour_with_no_price_is_refused():
    load, prices = steady("2024-04-01", "2024-04-02", 0.01), np.full(23, 0.10)
    options = {HOURLY_PRICES.key: HourlyPrices("Prices", load.start_s, prices).text()}
    with pytest.raises(InputError, match="price"):
        bills_for(load, rate_with(version("2024-01-01")), **options)


@pytest.mark.parametrize(("switch", "warned"), [("true", True), ("false", False)])
def test_reactive_power_is_assumed_only_while_it_is_charged_for(switch, warned):
    head = "options: [{key: large, label: Large, type: yes_no}]"
    tariff = rate_with(
        version("2024-01-01", "", "on: kVARh, price: 1¢, when: {large: true}"), head=head
    )
    assert bool(notice(bills_for(APRIL, tariff, large=switch), "reactive_estimated")) == warned


@pytest.mark.parametrize(
    ("tariff", "remedy"),
    [("unitil-rd-1", "Choose a kind"), ("versant-business-eco", "has no net-metering rule")],
)
def test_exports_that_earn_nothing_say_whether_they_could(tariff, remedy):
    result = bills_for(paper({"kwh": 5, "kwh_exported": 5}), tariff)
    assert remedy in notice(result, "exports_not_credited")
