"""Where a saving starts to pay, and where each of its warnings starts."""

from dataclasses import replace
from decimal import Decimal as D

import pytest

from desktop_app.planning.dispatch.measures import BatterySize, Measures
from desktop_app.planning.savings.baseline import Baseline
from desktop_app.planning.savings.pricing import Billed, as_it_is, priced
from tests.builders import paper
from tests.planning.making import block_rate, codes, message, rate, study

WAITING = Measures(wait_hours=1)


def bills(kw, kwh=6000):
    """A year, at one kW or at each of twelve."""
    peaks = kw if isinstance(kw, list) else [kw] * 12
    return paper(*({"kwh": kwh, "kw": each} for each in peaks), first="2025-01-01")


def change(before, after, tariff=None, measures=None, **plan):
    baseline = Baseline.of(study(before, tariff or rate(kw="10"), **plan), ())
    changed = Billed.of(replace(baseline.result.estimate, usage=after))
    return priced(baseline, "combined", as_it_is(baseline), changed, measures)


def lower_by(dollars, measures=None, **plan):
    """At $10 a kW on one bill."""
    return change(bills(100), bills([100 - dollars / 10] + [100] * 11), None, measures, **plan)


@pytest.mark.parametrize(
    ("dollars", "measures", "pays"),
    [(0, None, False), (1, None, True), (12, WAITING, False), (13, WAITING, True)],
)
def test_any_free_saving_pays_but_a_measure_must_save_over_12_dollars(dollars, measures, pays):
    saving = lower_by(dollars, measures)
    assert (saving.yearly_saving, saving.recommended) == (dollars, pays)


def test_controls_are_spread_over_ten_years_and_paid_back_after_their_fee():
    saving = lower_by(500, WAITING, shift={"cost_dollars": 1000, "yearly_dollars": 100})
    assert (saving.yearly_saving, saving.payback_years) == (500 - 100 - 100, 1000 / 400)
    assert saving.net_value(10) == 10 * 400 - 1000


@pytest.mark.parametrize(
    ("shift", "upfront", "yearly", "payback"),
    [
        ({}, None, None, None),
        ({"cost_dollars": 250}, 250, 0, 0.5),
        ({"yearly_dollars": 20}, 0, 20, None),
        ({"cost_dollars": 100, "yearly_dollars": 499}, 100, 499, 100),
        ({"cost_dollars": 100, "yearly_dollars": 500}, 100, 500, None),
    ],
)
def test_either_price_makes_the_controls_cost_known(shift, upfront, yearly, payback):
    saving = lower_by(500, WAITING, shift=shift)
    assert (saving.cost.upfront, saving.cost.yearly) == (upfront, yearly)
    assert saving.payback_years == payback


def test_a_battery_and_controls_add_their_costs():
    both = Measures(BatterySize(10, 20), wait_hours=1)
    cost = lower_by(500, both, shift={"cost_dollars": 145, "yearly_dollars": 79}).cost
    assert cost.upfront == 222_115 + 10 * 968 + 20 * 253 + 145
    assert cost.yearly == 5921 + 79  # 2.5% of $236,855


@pytest.mark.parametrize(
    ("after", "warned"),
    [
        ([102, 50], []),
        ([102.1, 50], ["higher_peak"]),
        ([100, 60], []),
        ([100, 60.1], ["peaks_moved"]),
        ([103, 70], ["higher_peak"]),
    ],
)
def test_a_peak_2_percent_above_the_years_or_a_fifth_above_a_bills_is_told(after, warned):
    saving = change(bills([100, 50] * 6), bills(after * 6))
    assert codes(saving.notices) == warned


@pytest.mark.parametrize(
    ("prices", "code", "severity", "said"),
    [
        ([0, 5, 20], "dearer_block", "warning", "costs $9,000"),  # 12 × 50 kW × $15
        ([0, 5, D("5.0015")], "dearer_block", "warning", "costs $1 "),  # 12 × 8¢
        ([0, 5, 5], "cheaper_block", "info", "$0 "),
        ([0, 5, 3], "cheaper_block", "info", "saves $1,200"),
    ],
)
def test_a_move_to_another_block_is_a_warning_only_if_it_costs_more(prices, code, severity, said):
    # Halving the peak takes the load factor from about 8% to 16%.
    rule = block_rate().load_factor_blocks
    tariff = rate(kw={"by_block": prices}, load_factor_blocks=rule)
    (notice,) = change(bills(100), bills(50), tariff).notices
    assert (notice.code, notice.severity) == (code, severity)
    assert said in notice.message


def test_a_lower_peak_within_the_same_block_needs_no_notice():
    saving = change(bills(100), bills(90), block_rate())
    assert (saving.settled_saving, saving.notices) == (12 * 10 * 5, ())


@pytest.mark.parametrize(("existing", "held"), [(True, 3 * 30 * 10), (False, 0)])
def test_a_ratchet_holds_back_the_first_bills_of_an_existing_account(existing, held):
    # Three more bills are held at 80 kW, where 50 are used.
    demands = {"demand": {"label": "Demand", "ratchet": {"percent": 80, "bills": 3}}}
    plan = {"account": {"existing": existing}, "shift": {"cost_dollars": 8100}}
    saving = change(bills(100), bills(50), rate(kw="10", demands=demands), WAITING, **plan)
    assert (saving.settled_saving, saving.held_by_ratchet) == (6000, held)
    assert saving.payback_years == pytest.approx((8100 + held) / 6000)
    assert ("ratchet_carried" in codes(saving.notices)) == existing


def test_a_loss_in_the_first_year_alone_is_told():
    # A new account pays block A's $10 a kW for a year. Then 12,000 kWh earn block C's $1.
    tariff = rate(
        kw={"by_block": [10, 10, 1]}, kwh="0.01", load_factor_blocks=block_rate().load_factor_blocks
    )
    saving = change(bills(100), bills(100, 12_000), tariff, account={"existing": False})
    assert (saving.first_year_saving, saving.settled_saving) == (-720, 12 * 900 - 720)
    assert "costs $720 more" in message(saving.notices, "first_year_loss")
