"""Power sent to the grid is neither use nor a discount on use."""

from decimal import Decimal as D

import pytest

from desktop_app.catalog.from_bill.new_rate import Answers, new_rate
from desktop_app.catalog.from_bill.update import updated_rate
from desktop_app.catalog.library import load_catalog
from tests.bill_reader.printing import read_one
from tests.catalog.from_bill.test_other_months import APRIL, later, made

ENERGY = "Energy charge   5,000 kWh x $0.10 = $500.00\n"
CREDIT = "1,200 kWh x $0.08 = $96.00 CR\n"
UNPRICED = "Energy charge   $500.00\nSolar credit   $96.00 CR\n"


def figures(outcome):
    return outcome.usage.bills[0].figures


@pytest.mark.parametrize(
    "lines",
    [
        f"{ENERGY}Net metering credit   {CREDIT}",
        f"{ENERGY}Energy received   {CREDIT}",
        f"{ENERGY}Export credit   -1,200 kWh x $0.08 = -$96.00\n",
        f"{ENERGY}\nNet Metering Credits\nEnergy charge   {CREDIT}",
        f"Total kWh received   1,200\n{ENERGY}Rider 18   {CREDIT}",
        f"Usage: 1,200 kWh received, 5,000 kWh delivered\n{UNPRICED}",
        f"Received   200   1,400   1,200 kWh\nDelivered   100   5,100   5,000 kWh\n{UNPRICED}",
    ],
)
def test_a_credit_follows_the_kwh_sent(lines):
    outcome = made(f"{APRIL}{lines}Total current charges   $404.00")
    assert figures(outcome) == {"kwh": 5000, "kwh_exported": 1200}
    assert later(outcome, kwh=20_000) == 2000
    assert later(outcome, kwh=20_000, kwh_exported=500) == 2000 - 500 * D("0.08")


def test_more_sent_than_used_does_not_become_the_use():
    outcome = made(f"{APRIL}{ENERGY}Export credit   6,000 kWh x $0.08 = $480.00 CR\nTotal   $20.00")
    assert figures(outcome) == {"kwh": 5000, "kwh_exported": 6000}


def test_a_credit_with_no_kwh_is_not_repeated():
    outcome = made(f"{APRIL}{ENERGY}Export credit   $96.00 CR\nTotal   $404.00")
    assert later(outcome, kwh=1000) == 100
    assert "only once" in outcome.proof[1]


def test_a_refund_on_all_use_stays_a_discount():
    refund = "Solar program credit   5,000 kWh x $0.01 = $50.00 CR"
    assert later(made(f"{APRIL}{ENERGY}{refund}\nTotal   $450.00"), kwh=1000) == 1000 * D("0.09")


def test_a_bill_on_net_use_keeps_both_directions():
    outcome = made(f"""{APRIL}kWh delivered   6,200
kWh received   1,200
{ENERGY}Customer charge   $20.00
Total   $520.00""")
    assert figures(outcome) == {"kwh": 6200, "kwh_exported": 1200}
    assert later(outcome, kwh=3000, kwh_exported=1000) == 20 + 200


@pytest.mark.parametrize(
    "credits",
    [
        "Export credit   1,400 kWh x $0.05 = $70.00 CR",
        "On-peak received   200 kWh x $0.10 = $20.00 CR\n"
        "Off-peak received   1,000 kWh x $0.05 = $50.00 CR",
    ],
)
def test_exports_beside_times_of_use(credits):
    bill = read_one(f"""{APRIL}On-peak energy   1,000 kWh x $0.20 = $200.00
Off-peak energy   4,000 kWh x $0.10 = $400.00
{credits}
Total   $530.00""")
    answers = Answers("Mine", "Example Power", "America/Denver", {"peak": "4 PM-9 PM daily"})
    outcome = new_rate([bill], answers, load_catalog())
    assert outcome.proof[0]
    assert later(outcome, **{"kwh:peak": 100, "kwh:off_peak": 1000}) == 20 + 100


def test_a_later_bill_adds_a_credit_and_a_month_without_one_keeps_it():
    tariff = made(f"{APRIL}{ENERGY}Customer charge   $20.00\nTotal   $520.00").tariff
    lines = f"{ENERGY}Customer charge   $20.00\n"
    may = read_one(f"5/1/26 - 5/31/26\n{lines}Export credit   {CREDIT}Total   $424.00")
    june = read_one(f"6/1/26 - 6/30/26\n{lines}Total   $520.00")
    outcome = updated_rate(tariff, [may, june], load_catalog(), {})
    assert outcome.proof[0]
    assert [c.on for c in outcome.tariff.versions[-1].charges][-1] == "kwh_exported"


BOTH_WAYS = f"{APRIL}kWh delivered   6,250\nkWh received   1,250\n"
ON_DELIVERED = "Benefits   6,250 kWh x $0.008 = $50.00\nEfficiency   6,250 kWh x $0.004 = $25.00\n"


@pytest.mark.parametrize("lines", [ENERGY + ON_DELIVERED, ON_DELIVERED + ENERGY])
def test_small_lines_on_the_kwh_delivered_leave_the_net_price_alone(lines):
    outcome = made(f"{BOTH_WAYS}{lines}Total   $575.00")
    assert figures(outcome) == {"kwh": 6250, "kwh_exported": 1250}
    # The riders' $75 is spread over the 5,000 net kWh.
    assert later(outcome, kwh=1000) == 1000 * (D("0.10") + D(75) / 5000)
    assert any("printed amount: Benefits and Efficiency" in each for each in outcome.assumptions)


def test_small_lines_on_the_net_leave_the_delivered_price_alone():
    outcome = made(f"""{BOTH_WAYS}Distribution   6,250 kWh x $0.08 = $500.00
Benefits   5,000 kWh x $0.01 = $50.00
Efficiency   5,000 kWh x $0.005 = $25.00
Total   $575.00""")
    assert figures(outcome) == {"kwh": 6250}
    assert later(outcome, kwh=1000) == 1000 * (D("0.08") + D(75) / 6250)


def test_a_discount_on_a_tier_as_large_as_the_exports_stays_a_discount():
    outcome = made(f"""{APRIL}kWh received   1,200
{ENERGY}Lifeline discount, first 1,200 kWh   1,200 kWh x $0.02 = $24.00 CR
Export credit   {CREDIT}Total   $380.00""")
    assert later(outcome, kwh=3000, kwh_exported=100) == 300 - 24 - 8


@pytest.mark.parametrize("name", ["Community solar credit", "Banked net metering credit"])
def test_kwh_from_elsewhere_were_not_sent_by_this_meter(name):
    outcome = made(f"{APRIL}{ENERGY}{name}   {CREDIT}Total   $404.00")
    assert figures(outcome) == {"kwh": 5000}
    assert later(outcome, kwh=1000, kwh_exported=500) == 100
    assert "only once" in outcome.proof[1]
