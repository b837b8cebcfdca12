"""Caps, batteries and the measures that were ticked."""

from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from desktop_app.core.errors import InputError
from desktop_app.planning.dispatch.measures import BatterySize
from desktop_app.planning.plan import Plan
from desktop_app.planning.savings.cap import served_under
from desktop_app.planning.savings.combined import chosen_scenario
from desktop_app.planning.savings.costs import battery_cost_dollars, driver_price
from desktop_app.planning.savings.search import find_savings
from desktop_app.planning.simulation.simulate import simulate
from desktop_app.planning.simulation.site import Site
from desktop_app.planning.simulation.site_profiles import example_site
from desktop_app.storage.estimate_file import read_document
from tests.planning.making import (
    block_rate,
    codes,
    daily_load,
    message,
    only,
    rate,
    study,
    two_hours,
)

loads = st.lists(st.just(0.0) | st.floats(0, 100), min_size=1, max_size=60).map(np.array)
LOSSLESS = {"efficiency_percent": 100, "upkeep_percent": 0}
MONTH = two_hours(days=31)
"""Its year is built from this one bill, which keeps the searches short."""


@given(loads, st.floats(0, 100), st.integers(0, 8))
def test_a_cap_holds_and_serves_nothing_early_or_too_late(wanted, cap, wait):
    served, _ = served_under(wanted, np.full(len(wanted), cap), wait)
    assert served.max() <= cap + 1e-9
    assert (served.cumsum() <= wanted.cumsum() + 1e-6).all()
    assert (served <= np.convolve(wanted, np.ones(wait + 1))[: len(wanted)] + 1e-6).all()
    assert (served >= np.minimum(wanted, cap) - 1e-6).all()


def test_the_cap_found_is_the_lowest_that_serves_every_kwh():
    # 200 kWh over two hours and two more of waiting.
    saving = only("cap", study(two_hours(), rate(kw="10"), cap={"wait_hours": 2}))
    assert (saving.title, saving.yearly_saving) == ("Cap the site at 50 kW", 12 * 500)
    assert (saving.lost_sales, saving.cost.upfront, saving.payback_years) == (0, None, None)
    assert all((point.unserved_share > 0) == (point.kw < 50) for point in saving.sizing.points)


def test_a_cap_that_leaves_charging_unserved_is_charged_for_the_lost_sales():
    # 50 kW for three hours serves 150 of each day's 200 kWh.
    saving = only("cap", study(two_hours(), rate(kw="10"), cap={"kw": 50, "wait_hours": 1}))
    assert (saving.unserved_kwh, saving.settled_saving) == (18_250, 6000 + 1825)
    assert saving.yearly_saving == 6000 + 1825 - 18_250 * Decimal("0.48")
    assert (saving.title, saving.recommended) == ("A cap of 50 kW does not pay", False)
    assert "$0.48 a kWh" in message(saving.notices, "unserved")


def test_lost_sales_are_at_the_users_price_to_drivers():
    cap, business = {"kw": 50, "wait_hours": 1}, {"price_per_kwh": 0.60, "losses_percent": 10}
    saving = only("cap", study(two_hours(), rate(kw="10"), cap=cap, business=business))
    assert saving.lost_sales == 18_250 * Decimal("0.9") * Decimal("0.60")
    assert "$0.60 a kWh, your price to drivers" in message(saving.notices, "unserved")


@pytest.mark.parametrize(
    ("business", "price", "said"),
    [
        ({"price_basis": "session", "price_per_session": 12}, 12 / 40, "$12.00 a session"),
        (
            {"price_basis": "minute", "price_per_minute": 0.5, "minutes_per_session": 30},
            0.5 * 30 / 40,
            "$0.50 a minute",
        ),
        ({"price_basis": "free", "price_per_kwh": 0.6}, 0.48, "free charging"),
    ],
)
def test_other_ways_to_charge_drivers_are_turned_into_a_price_per_kwh(business, price, said):
    site = example_site()
    group = site.groups[0].model_copy(update={"sessions_per_day": 2, "kwh_per_session": 40})
    load = simulate(site.model_copy(update={"groups": (group,)}))
    found, source = driver_price(study(load, rate(), business=business))
    assert found == pytest.approx(price)
    assert said in source


def test_a_cap_that_earns_a_dearer_block_is_bad_news_and_is_never_picked():
    # 200 kWh a day at 80 kW is 10.4%: 80 kW at $20 in place of 100 kW at $5.
    saving = only("cap", study(two_hours(), block_rate(), cap={"kw": 80}))
    assert (saving.settled_saving, saving.recommended) == (12 * (500 - 1600), False)
    assert "more expensive block C. That costs $14,400" in message(saving.notices, "dearer_block")
    assert only("cap", study(two_hours(), block_rate())).measures.cap_kw > 200 / 24 / 0.10


def test_a_cap_is_billed_through_the_ratchet():
    ratchet = {"percent": 80, "bills": 11, "history_option": "earlier"}
    tariff = rate(
        kw="1",
        demands={"demand": {"label": "Demand", "ratchet": ratchet}},
        options=[{"key": "earlier", "label": "Earlier", "type": "numbers"}],
    )
    cap = {"kw": 50, "wait_hours": 2}
    saving = only("cap", study(two_hours(), tariff, {"earlier": "100"}, cap=cap))
    assert (saving.first_year_saving, saving.settled_saving) == (11 * 20 + 50, 12 * 50)


def test_a_cap_holds_back_only_the_chargers():
    site, building = Site(standby_kw=3), two_hours(days=30)

    def capped(kw):
        both = study(simulate(site, building), rate(), building=building, site=site, cap={"kw": kw})
        return only("cap", both).estimate.usage

    assert capped(110).peak_kw == pytest.approx(110)
    assert (capped(110).kwh >= building.kwh).all()
    with pytest.raises(InputError, match="building and standby load reach 103 kW"):
        capped(90)


def test_a_cap_typed_for_a_shared_meter_is_priced_but_not_recommended():
    plan = {"cap": {"kw": 50, "wait_hours": 2}, "account": {"own_meter": False}}
    saving = only("cap", study(MONTH, rate(kw="10"), **plan))
    assert (saving.settled_saving, saving.recommended) == (12 * 500, False)
    assert "true saving is smaller" in message(saving.notices, "all_charging")


def test_a_measure_that_loses_the_rate_is_priced_on_one_the_site_could_take():
    large = rate("large", kw="10", availability={"limits": [{"on": "highest_kw", "above": 72}]})
    subject = study(two_hours(), large, cap={"kw": 50, "wait_hours": 2})
    saving = only("cap", subject, [rate("small", kw="16")])
    assert (saving.estimate.tariff.id, saving.yearly_saving) == ("small", 12 * (1000 - 800))
    assert "rate_lost" in codes(saving.notices)
    assert not only("cap", subject).recommended


def test_controls_that_cost_more_than_they_save_are_not_recommended():
    def saving(**costs):
        subject = study(MONTH, rate(kw="10"), cap={"kw": 50, "wait_hours": 2}, shift=costs)
        return only("cap", subject)

    assert saving(cost_dollars=10_000, yearly_dollars=1000).payback_years == 10_000 / 5000
    assert not saving(yearly_dollars=6001).recommended


def test_a_battery_costs_its_quote_or_else_the_prices():
    size = BatterySize(100, 200)
    assert battery_cost_dollars(Plan(), size) == 222_115 + 96_800 + 50_600
    assert battery_cost_dollars(Plan(battery={"cost_dollars": 90_000}), size) == 90_000


@pytest.mark.parametrize(("quote", "pays"), [(12_000, True), (40_000, False)])
def test_a_battery_must_pay_back_within_its_life(quote, pays):
    battery = {"kw": 25, "kwh": 500, "cost_dollars": quote, **LOSSLESS}
    saving = only("battery", study(MONTH, rate(kw="10"), battery=battery))
    assert saving.payback_years == pytest.approx(quote / (12 * 25 * 10), rel=0.03)
    assert saving.recommended == pays


def test_the_battery_found_is_worth_most_at_the_users_costs():
    # Each kW with its two kWh costs $300, and saves $1,200 over ten years, up to the 91.7 kW
    # that leaves a flat load. One hour of storage would save half as much, and four no more.
    prices = {"dollars_per_kw": 100, "dollars_per_kwh": 100, "project_dollars": 0, **LOSSLESS}
    saving = only("battery", study(MONTH, rate(kw="10"), battery=prices))
    size = saving.measures.battery
    assert (size.kw, size.kwh) == pytest.approx((91.7, 183.3), rel=0.1)
    assert saving.net_value(10) == pytest.approx(Decimal("91.7") * 900, rel=Decimal("0.1"))
    assert saving.sizing.picked.net_value == max(p.net_value for p in saving.sizing.points)


def test_equipment_is_ranked_by_what_is_left_after_its_cost():
    # The battery takes $3,000 off the bills, and the rival $1,200, but it costs $2,000 a year.
    battery = {"kw": 25, "kwh": 500, "cost_dollars": 20_000, **LOSSLESS}
    subject = study(MONTH, rate(kw="10"), battery=battery, account={"own_meter": False})
    found = find_savings(subject, [rate("rival", kw="9")]).recommended
    assert [saving.kind for saving in found] == ["combined", "rate", "battery"]
    left = [12 * (1000 - 9 * 75) - 2000, 1200, 1000]
    assert [saving.yearly_saving for saving in found] == pytest.approx(left, abs=15)


def test_a_battery_that_raises_the_highest_draw_says_so():
    # It earns 20¢ on each kWh bought in the one cheap hour, so it fills at its full 150 kW.
    periods = {
        "day": {"label": "Day", "hours": [{"times": "01:00-24:00"}]},
        "night": {"label": "Night", "hours": [{"times": "00:00-01:00"}]},
    }
    tariff = rate(kwh={"by_period": {"day": "0.30", "night": "0.10"}}, periods=periods)
    saving = only("battery", study(MONTH, tariff, battery={"kw": 150, "kwh": 200, **LOSSLESS}))
    assert "from 100 to 150 kW" in message(saving.notices, "higher_peak")


def test_only_a_share_of_the_charging_may_be_flexible():
    # The other 80 kW cannot wait.
    shift = {"flexible_percent": 20, "wait_hours": 4}
    saving = only("managed_charging", study(MONTH, rate(kw="10"), shift=shift))
    assert saving.best_case_saving == pytest.approx(12 * 20 * 10, abs=25)


@settings(max_examples=2)
@given(st.dictionaries(st.integers(0, 23), st.integers(5, 150), min_size=1, max_size=6))
def test_nothing_recommended_raises_a_later_years_bill(kw_by_hour):
    battery = {"kw": 30, "kwh": 60, "cost_dollars": 100}
    subject = study(daily_load(kw_by_hour, days=7), block_rate(), battery=battery)
    for saving in find_savings(subject, [rate(kw="8")]).recommended:
        assert saving.after.settled.total < saving.before.settled.total


def test_the_ticked_measures_are_one_scenario():
    battery = {"kw": 10, "kwh": 100, "cost_dollars": 8000, "efficiency_percent": 100}
    plan = {"battery": battery, "shift": {"wait_hours": 2}, "supply": {"offer_per_kwh": 0.04}}
    tariff, rival = rate(kw="10", supply="0.05"), rate("rival", kw="4", supply="0.05")
    as_it_is = chosen_scenario(study(MONTH, tariff, **plan), [rival])
    assert (as_it_is.estimate.usage, as_it_is.cost.upfront) == (MONTH, 0)
    every = ("shift", "battery", "rate", "supply")
    chosen = chosen_scenario(study(MONTH, tariff, chosen=every, **plan), [rival])
    assert chosen.estimate.tariff.id == "rival"
    # Waiting halves the peak, and the battery takes 10 kW more.
    assert chosen.estimate.usage.peak_kw == pytest.approx(40, abs=2)
    assert chosen.settled_saving == pytest.approx(12 * (1000 - 4 * 40) + 730, abs=100)
    assert chosen.yearly_saving == chosen.settled_saving - 200 - 8000 // 10
    assert (chosen.cost.known_upfront, chosen.cost.known_yearly) == (8000, 200)
    assert (chosen.cost.upfront, chosen.payback_years) == (None, None)


def test_a_released_estimate_opens_with_its_what_ifs():
    saved = read_document(Path(__file__).parents[2] / "storage/fixtures/format-1-load.chargebill")
    assert (saved.plan.cap.kw, saved.plan.cap.wait_hours, saved.plan.chosen) == (30, 1, ("cap",))
    with pytest.raises(InputError, match="A cap of 30 kW cannot be held"):  # As it always was.
        chosen_scenario(saved, [])
    battery = only("battery", saved)
    assert (battery.measures.battery, battery.cost.upfront) == (BatterySize(10, 20, 0.88), 1000)
    assert saved.plan.shift.flexible_percent == 50
