"""Bills calculated outside this project."""

import json
from decimal import Decimal as D

import pytest

from desktop_app import read_usage
from tests.builders import bills_for, line, one_bill, own_rate, paper

GST_MAY_2024 = """
periods:
  peak: {label: Peak, hours: [{days: weekdays, times: 10:00-18:00}]}
  off_peak: {label: Off-peak, hours: [{days: weekdays, times: 18:00-10:00}, {days: weekends}]}
demands:
  peak_demand: {label: Peak demand, periods: [peak]}
  excess_demand: {label: Excess demand, periods: [off_peak], less: peak_demand}
versions:
  - effective: 2024-01-01
    source: A real United Illuminating Rate GST bill
    charges:
      - {name: Transmission, section: Transmission, on: peak_demand, price: 9.48}
      - {name: Fixed, section: Local delivery, on: month, price: 83.53}
      - {name: Peak demand, section: Local delivery, on: peak_demand, price: 4.77}
      - {name: Excess demand, section: Local delivery, on: excess_demand, price: 4.77}
      - name: Distribution
        section: Local delivery
        on: kwh
        price: {by_period: {peak: 0.025840, off_peak: 0.025840}}
      - {name: Decoupling, section: Local delivery, on: kwh, price: 0.000405}
      - {name: A, section: Public benefits, on: kwh, price: 0.009221}
      - {name: B, section: Public benefits, on: kwh, price: 0.006}
      - {name: C, section: Public benefits, on: kwh, price: 0.001}
      - {name: D, section: Public benefits, on: peak_demand, price: -0.06}
      - {name: E, section: Public benefits, on: peak_demand, price: 0.39}
      - {name: F, section: Public benefits, on: peak_demand, price: -0.21}
      - {name: G, section: Public benefits, on: peak_demand, price: 0.12}
      - {name: Supply, section: Supply, on: kwh, price: 0.1319}
"""


def test_a_real_bill_comes_out_to_the_cent():
    figures = {"kwh:peak": 32800, "kwh:off_peak": 57200, "kw:peak": 245.8, "kw:off_peak": 229.6}
    usage = paper({"start": "2024-04-22", "end": "2024-05-21", **figures})
    bill = one_bill(usage, own_rate(GST_MAY_2024))
    assert {section: subtotal for section, _, subtotal in bill.sections()} == {
        "Transmission": D("2330.18"),
        "Local delivery": D("3618.05"),
        "Public benefits": D("1518.88"),
        "Supply": D("11871.00"),
    }
    assert line(bill, "Excess demand").quantity == 0
    assert bill.total == D("19338.11")


@pytest.fixture(scope="module")
def worked(shared):
    cases = json.loads((shared / "worked" / "expected.json").read_text(encoding="utf-8"))
    assert len(cases) == 17
    loads = {name: read_usage(shared / "worked" / name) for name in {c["file"] for c in cases}}
    return cases, loads


@pytest.mark.parametrize("number", range(17))
def test_independently_calculated_case(worked, number):
    cases, loads = worked
    case = cases[number]
    bills = bills_for(loads[case["file"]], case["tariff"], **case["options"]).bills
    for bill, expected in zip(bills, case["bills"], strict=True):
        assert (str(bill.start), str(bill.end)) == (expected["start"], expected["end"])
        assert (float(bill.kwh), float(bill.peak_kw)) == (expected["kwh"], expected["peak_kw"])
        assert bill.price_block == expected["price_block"]
        assert abs(bill.total - D(expected["total"])) <= D("0.10")
