"""Worked bills on which several rules meet, so that their order matters."""

from dataclasses import replace
from decimal import Decimal as D

import numpy as np
import pytest

from tests.builders import bills_for, notice, one_bill, own_rate, paper, steady

PEAK_HOURS = """
periods:
  peak: {label: Peak, hours: [{days: all, times: 12:00-18:00}]}
  off_peak: {label: Off-peak, hours: [{days: all, times: 18:00-12:00}]}
"""


def amounts(bill):
    return [line.amount for line in bill.lines]


def demands(bill):
    return [demand.value for demand in bill.demands]


def test_excess_demand_is_what_lies_above_the_ratchet_and_the_floor():
    tariff = own_rate(
        PEAK_HOURS
        + """
demands:
  on_peak: {label: Peak, periods: [peak], ratchet: {percent: 80, bills: 2}, floor: 50}
  excess: {label: Excess, periods: [off_peak], less: on_peak, floor: 5}
versions:
  - effective: 2024-01-01
    source: Test
    charges:
      - {name: Peak demand, on: on_peak, price: 10}
      - {name: Excess demand, on: excess, price: 3}
"""
    )
    metered = [(200, 230), (100, 190), (30, 100), (20, 100), (10, 53), (10, 70)]
    usage = paper(
        *(
            {"kwh:peak": 500, "kwh:off_peak": 500, "kw:peak": peak, "kw:off_peak": off_peak}
            for peak, off_peak in metered
        )
    )
    bills = bills_for(usage, tariff).bills
    assert [demands(bill) for bill in bills] == [
        [200, 230 - 200],
        [160, 190 - 160],  # 80% of January's 200.
        [160, 5],  # January still counts. There is no excess, so its floor is billed.
        [80, 100 - 80],  # 80% of the 100 that February metered, not of the 160 it was billed.
        [50, 5],  # 80% of 30 is under one floor, and 53 − 50 is under the other.
        [50, 70 - 50],
    ]
    assert [bill.total for bill in bills] == [2090, 1690, 1615, 860, 515, 560]


TIERED = """
proration: {shortest_days: 25, longest_days: 35, standard_days: 30}
demands: {demand: {label: Demand}}
versions:
  - effective: 2024-01-01
    source: Test
    charges:
      - {name: Customer, on: month, price: 30}
      - {name: Demand, on: demand, price: 6}
      - {name: Energy, on: kwh, tier_unit: day, tiers: [{up_to: 100, price: 10¢}, {price: 6¢}]}
  - effective: 2024-04-16
    source: Test
    charges:
      - {name: Customer, on: month, price: 60}
      - {name: Demand, on: demand, price: 9}
      - {name: Energy, on: kwh, tier_unit: day, tiers: [{up_to: 100, price: 12¢}, {price: 8¢}]}
"""


def test_a_short_bill_across_a_price_change_splits_its_tiers_and_prorates_the_rest():
    # 15 days at the old prices and 5 at the new, at 200 kWh a day.
    bill = one_bill(
        paper({"end": "2024-04-20", "kwh": 4000, "kw": 60}, first="2024-04-01"), own_rate(TIERED)
    )
    assert amounts(bill) == [
        15,  # $30 × 15/30
        10,  # $60 × 5/30
        180,  # 60 kW × 15/30 × $6
        90,  # 60 kW × 5/30 × $9
        150,  # 15 days × 100 kWh × 10¢
        90,  # The other 1,500 kWh × 6¢
        60,  # 5 days × 100 kWh × 12¢
        40,  # The other 500 kWh × 8¢
    ]
    assert bill.total == 635


def test_each_side_of_a_price_change_fills_its_tiers_with_its_own_readings():
    # 25 days is not prorated. The first 15 use 48 kWh a day, and the last 10 use 240.
    light, heavy = steady("2024-04-01", "2024-04-26", 2), steady("2024-04-01", "2024-04-26", 10)
    kwh = [*light.kwh[: 15 * 96], *heavy.kwh[15 * 96 :]]
    bill = one_bill(replace(light, kwh=np.array(kwh)), own_rate(TIERED))
    assert amounts(bill) == [
        18,  # $30 × 15/25
        24,  # $60 × 10/25
        36,  # 10 kW × 15/25 × $6
        36,  # 10 kW × 10/25 × $9
        72,  # 720 kWh × 10¢, with none over 1,500
        120,  # 1,000 kWh × 12¢
        112,  # 1,400 kWh × 8¢
    ]


CAPPED = """
demands: {demand: {label: Demand}}
versions:
  - effective: 2024-01-01
    source: Test
    charges:
      - {name: Customer, on: month, price: 20}
      - {name: Demand, on: demand, price: 10}
      - {name: Energy, section: Supply, on: kwh, price: 10¢}
    caps: [{name: Limiter, of: [Demand], price: 25¢}]
    minimums: [{name: Minimum, of: [Delivery], price: 100}]
    percentages:
      - {name: Sales tax, percent: 5, exempt: 30, is_sales_tax: true}
      - {name: Rider, percent: 10, of: [Delivery]}
"""


@pytest.mark.parametrize(
    ("kwh", "cap", "minimum", "rider", "tax", "total"),
    [
        # Delivery is $20 + 100 kW × $10 before the cap. The tax is 5% of all but $30.
        (200, 50 - 1000, 100 - 70, 10, 5, 100 + 20 + 10 + 5),
        (320, 80 - 1000, None, 10, D("5.60"), 100 + 32 + 10 + D("5.60")),
        (2000, 500 - 1000, None, 52, D("37.10"), 520 + 200 + 52 + D("37.10")),
        (4000, None, None, 102, D("74.60"), 1020 + 400 + 102 + D("74.60")),
    ],
    ids=["capped below the minimum", "capped to the minimum", "capped", "exactly at the cap"],
)
def test_the_cap_comes_first_then_the_minimum_the_rider_and_the_tax(
    kwh, cap, minimum, rider, tax, total
):
    bill = one_bill(paper({"kwh": kwh, "kw": 100}), own_rate(CAPPED))
    found = {line.name: line.amount for line in bill.lines}
    names = ("Limiter", "Minimum", "Rider", "Sales tax")
    assert [found.get(name) for name in names] == [cap, minimum, rider, tax]
    assert bill.total == total


def test_peak_exports_earn_the_peak_price_and_what_is_left_pays_the_next_bill():
    tariff = own_rate(
        PEAK_HOURS
        + """
net_metering: [{percent: 80, at_prices_of: [Energy]}]
versions:
  - effective: 2024-01-01
    source: Test
    charges:
      - {name: Customer, on: month, price: 10}
      - {name: Energy, on: kwh, price: {by_period: {peak: 30¢, off_peak: 10¢}}}
      - {name: Programs, on: kwh, price: 1¢}
"""
    )
    # A steady 1 kW takes 6 peak and 18 off-peak kWh a day. April's exports are 680 and 40 kWh.
    taken = steady("2024-04-01", "2024-06-01", 1)
    sent = steady(
        "2024-04-01", "2024-06-01", at={"2024-04-10 12:00": 2720, "2024-04-10 18:00": 160}
    )
    result = bills_for(replace(taken, kwh_exported=sent.kwh), tariff)
    april, may = ({line.name: line.amount for line in bill.lines} for bill in result.bills)
    assert april == {
        "Customer": 10,
        "Energy, peak": 0,
        "Energy, off-peak": 50,  # (540 − 40) × 10¢
        "Programs": 5,  # The same 500 kWh: the excess at peak does not offset them.
        "Net metering credit, peak": -120,  # (680 − 180) × 80% × 30¢
        "Credit carried to the next bill": 120 - 65,
    }
    assert may == {
        "Customer": 10,
        "Energy, peak": D("55.80"),  # 186 × 30¢
        "Energy, off-peak": D("55.80"),  # 558 × 10¢
        "Programs": D("7.44"),
        "Credit from earlier bills": -55,
    }
    assert [bill.total for bill in result.bills] == [0, D("129.04") - 55]
    assert not notice(result, "credit_balance")


def test_overage_is_counted_after_the_metering_deduction_and_from_whole_blocks():
    tariff = own_rate("""
options:
  - {key: kw, label: Subscribed kW, type: number, unit: kW}
  - {key: primary, label: Primary metering, type: yes_no, default: true}
metering_deduction: {percent: 2, applies_to: [kwh, demand], when: {primary: true}}
demands:
  bought: {label: Subscription, subscription: {option: kw, block_kw: 50}}
  over: {label: Overage, less: bought, step: 1, step_up: true}
versions:
  - effective: 2024-01-01
    source: Test
    charges:
      - {name: Subscription, on: bought, price: 2}
      - {name: Overage, on: over, price: 4}
      - {name: Energy, on: kwh, price: 10¢}
""")
    # Less 2%, these are 39.2, 99.96, 100.94 and 147 kW, and 980 kWh cost $98.
    usage = paper(*({"kwh": 1000, "kw": kw} for kw in (40, 102, 103, 150)))
    bills = bills_for(usage, tariff, kw=60).bills  # Rounded up to two blocks.
    assert [demands(bill) for bill in bills] == [[100, 0], [100, 0], [100, 1], [100, 47]]
    assert [bill.total for bill in bills] == [298, 298, 298 + 4, 298 + 47 * 4]
    left_blank = bills_for(usage, tariff).bills
    assert [bill.total for bill in left_blank] == [150 * 2 + 98] * 4
