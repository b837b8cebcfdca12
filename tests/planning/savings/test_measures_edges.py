"""Caps, batteries and subscriptions on one month of readings, which stands for the year."""

from math import floor

import numpy as np
import pytest
from pytest import approx

from desktop_app.planning.dispatch.measures import BatterySize
from desktop_app.planning.savings.baseline import Baseline
from desktop_app.planning.savings.battery import typed_size
from desktop_app.planning.savings.cap import served_under, share_text, tidy
from desktop_app.planning.savings.combined import chosen_scenario
from desktop_app.planning.savings.search import find_savings
from tests.builders import paper, steady
from tests.planning.dispatch.sites import charges, demand_rate, june, spike
from tests.planning.dispatch.sites import rate as eastern_rate
from tests.planning.making import codes, daily_load, message, only, rate, study, two_hours

MONTH = two_hours(days=31)
LOSSLESS = {"efficiency_percent": 100, "upkeep_percent": 0}
HALVING = LOSSLESS | {"kw": 50, "kwh": 100}
"""It takes 50 kW off the two hours, which is $6,000 a year at $10."""


@pytest.mark.parametrize(
    ("kw", "up", "down"),
    [(123, 130, 120), (120, 120, 120), (9.91, 10, 9.9), (0.123, 0.13, 0.12), (0, 0.1, 0.1)],
)
def test_a_size_is_rounded_to_two_figures(kw, up, down):
    assert (tidy(kw), tidy(kw, floor)) == (up, down)


def test_a_share_too_small_to_show_is_not_called_none():
    assert [share_text(share) for share in (0, 0.0009, 0.001)] == ["None", "Under 0.1%", "0.1%"]


@pytest.mark.parametrize(
    ("wait", "served", "waiting"),
    [(0, [3, 0, 0, 3], 0), (1, [3, 3, 0, 3], 2), (2, [3, 3, 3, 3], 2), (3, [3, 3, 3, 3], 3)],
)
def test_charging_above_a_cap_lines_up_and_leaves_after_its_wait(wait, served, waiting):
    found, left = served_under(np.array([10.0, 0, 0, 5]), np.full(4, 3.0), wait)
    assert (found.tolist(), left) == (served, waiting)


def test_charging_in_line_when_the_readings_end_is_served_at_their_start():
    late = study(daily_load({23: 100}, days=31), rate(kw="10"), cap={"kw": 50, "wait_hours": 1})
    saving = only("cap", late)
    assert (saving.unserved_kwh, saving.settled_saving) == (0, 6000)


def test_a_lower_cap_that_turns_away_little_is_mentioned_but_not_picked():
    # Half an hour's wait spreads one 150 kW reading over three. Nights at 15 kW are the rest.
    load = daily_load(dict.fromkeys(range(8), 15), days=31)
    load.kwh[48] = 150 / 4
    saving = only("cap", study(load, rate(kw="10")))
    assert (saving.measures.cap_kw, saving.unserved_kwh) == (50, 0)
    # The lowest tried is 40% of that. It loses 30 kW for 45 minutes, of 3,757.5 kWh.
    assert "A cap of 20 kW" in message(saving.notices, "lower_cap")
    assert "turns away 0.6%" in message(saving.notices, "lower_cap")


@pytest.mark.parametrize(("percent", "cut_kw"), [(100, 50), (25, 25)])
def test_only_the_flexible_share_of_charging_waits(percent, cut_kw):
    shift = {"wait_hours": 2, "flexible_percent": percent}
    saving = chosen_scenario(study(MONTH, rate(kw="10"), shift=shift, chosen=["shift"]), ())
    assert float(saving.settled_saving) == approx(cut_kw * 120, rel=0.02)
    assert ("partly_flexible" in codes(saving.notices)) == (percent < 100)


@pytest.mark.parametrize(("hours", "warned"), [(0, False), (0.9, True), (1, False)])
def test_a_wait_shorter_than_the_readings_gets_a_warning(hours, warned):
    load = steady("2025-06-01", "2025-07-01", at={"2025-06-10 12:00": 100}, minutes=60)
    saving = only("cap", study(load, demand_rate(), cap={"kw": 90, "wait_hours": hours}))
    assert ("short_wait" in codes(saving.notices)) == warned


@pytest.mark.parametrize(
    ("chosen", "gives_way"),
    [
        (["shift"], "When charging can wait no longer"),
        (["battery"], "When the battery runs out"),
        (["battery", "cap"], None),
    ],
)
def test_a_limit_gives_way_unless_it_is_the_users_cap(chosen, gives_way):
    plan = {"shift": {"wait_hours": 2}, "battery": HALVING, "cap": {"kw": 80, "wait_hours": 0}}
    saving = chosen_scenario(study(MONTH, rate(kw="10"), chosen=chosen, **plan), ())
    assert dict(saving.settings).get("A limit gives way") == gives_way


def test_the_best_case_adds_only_what_its_search_simplified():
    subject = study(june(at=spike(100, 2)), demand_rate(step=5), shift={"wait_hours": 0.5})
    found = codes(only("managed_charging", subject).notices)
    assert (found.count("rules_simplified"), "known_load" in found) == (1, False)


def test_a_battery_that_does_not_pay_names_the_price_at_which_it_would():
    # Ten years of $6,000 pay for $48,000 and for 2.5% of that each year.
    battery = HALVING | {"upkeep_percent": 2.5, "cost_dollars": 50_000}
    saving = only("battery", study(MONTH, rate(kw="10"), battery=battery))
    assert not saving.recommended
    assert "within 10 years only if installed for under $48,000" in saving.next_step


@pytest.mark.parametrize(
    ("rivals_kw", "outcome"),
    [("2", "lose $1,800 a year"), ("5", "not pay back"), ("6", None)],
)
def test_a_battery_is_judged_again_after_a_free_change_of_rate(rivals_kw, outcome):
    # It costs $3,000 a year, and saves 600 times the price of a kW.
    subject = study(MONTH, rate(kw="10"), battery=HALVING | {"cost_dollars": 30_000})
    saving = find_savings(subject, [rate("rival", kw=rivals_kw)], brief=True).of_kind("battery")
    assert saving.title.endswith("only on today’s terms") == bool(outcome)
    assert (outcome or "Get quotes") in saving.next_step


def test_a_battery_that_pays_is_sized_within_a_tenth_of_the_best():
    # Each kW off the peak needs 2 kWh, costs $300 and earns $1,200. The most is 100 × 22/24 kW.
    prices = {"dollars_per_kw": 100, "dollars_per_kwh": 100, "project_dollars": 0}
    saving = only("battery", study(MONTH, rate(kw="10"), battery=LOSSLESS | prices))
    assert float(saving.sizing.picked.net_value) == approx(900 * 100 * 22 / 24, rel=0.1)


def test_measures_can_open_a_rate_that_was_not_the_cheapest_without_them():
    # At 100 kW: $19,300 now, $18,250 on Energy and $27,650 on Demand. At 25 kW, Demand is $9,650.
    rivals = [rate("energy", kwh="0.25"), rate("demand", kwh="0.05", kw="20")]
    plan = {"shift": {"wait_hours": 6}, "chosen": ["shift", "rate"]}
    saving = chosen_scenario(study(MONTH, rate(kw="10"), **plan), rivals)
    assert saving.estimate.tariff.id == "demand"
    assert float(saving.settled_saving) == approx(19_300 - 9650, rel=0.02)


@pytest.mark.parametrize("overage", [None, 30])
def test_a_subscription_is_lowered_to_what_managed_charging_needs(overage):
    demands = {"bought": {"label": "Bought", "subscription": {"option": "kw", "block_kw": 10}}}
    listed = [{"on": "bought", "price": 10}]
    if overage:
        demands["over"] = {"label": "Overage", "less": "bought"}
        listed.append({"on": "over", "price": overage})
    options = [{"key": "kw", "label": "Subscribed", "type": "number", "unit": "kW"}]
    tariff = eastern_rate(demands=demands, options=options, versions=charges(*listed))
    # 96 kW for an hour can be spread over two, which takes five blocks.
    plan = {"shift": {"wait_hours": 1}, "chosen": ["shift", "rate"]}
    saving = chosen_scenario(study(june(at=spike(96, 4)), tariff, {"kw": "100"}, **plan), ())
    assert (saving.estimate.options["kw"], saving.settled_saving) == ("50", 50 * 10 * 12)


@pytest.mark.parametrize(
    ("typed", "size"), [({}, (34, 68)), ({"kw": 20}, (20, 68)), ({"kwh": 10}, (34, 10))]
)
def test_a_quote_without_a_size_is_for_a_third_of_the_peak_and_two_hours(typed, size):
    subject = study(MONTH, rate(kw="10"), battery={"cost_dollars": 9000, **typed})
    assert typed_size(Baseline.of(subject, ())) == BatterySize(*size, 0.88)


@pytest.mark.parametrize("typed", [{}, {"kw": 50}, {"kwh": 100}])
def test_of_what_does_not_pay_only_a_battery_that_was_sized_gets_a_best_case(typed):
    # Half an hour's wait would save less than the controls cost.
    subject = study(MONTH, rate(kw="10"), battery=typed, shift={"yearly_dollars": 9000})
    savings = find_savings(subject, ())
    battery, managed = savings.of_kind("battery"), savings.of_kind("managed_charging")
    assert not (battery.recommended or managed.recommended)
    assert (battery.best_case is not None, managed.best_case) == (bool(typed), None)


@pytest.mark.parametrize(("kw", "turned_away"), [(50, False), (49, True)])
def test_a_cap_that_pays_says_whether_drivers_go_short(kw, turned_away):
    saving = only("cap", study(MONTH, rate(kw="10"), cap={"kw": kw, "wait_hours": 2}))
    assert (saving.recommended, "leave with less" in saving.next_step) == (True, turned_away)


@pytest.mark.parametrize(
    ("offer", "title"),
    [(0.04, "Buy supply at 4¢ a kWh"), (0.05, "Supply at 5¢ a kWh saves nothing")],
)
def test_a_supply_offer_is_recommended_only_below_todays_price(offer, title):
    subject = study(MONTH, rate(supply="0.05"), supply={"offer_per_kwh": offer})
    assert only("supply", subject).title == title


def test_supply_is_not_worth_shopping_for_if_a_cent_changes_nothing():
    # 12 kWh a year at 5¢ or at 6¢ round to the same dollar.
    subject = study(paper(*[{"kwh": 1, "kw": 1}] * 12), rate(supply="0.05"))
    assert only("supply", subject).title == "Cheaper supply would not lower these bills"


@pytest.mark.parametrize(("kind", "compared"), [("rate", True), ("supply", False)])
def test_one_kind_of_saving_carries_the_comparison_only_if_it_uses_it(kind, compared):
    savings = find_savings(study(MONTH, rate()), (), only=kind)
    assert (savings.comparison is not None) == compared


def test_a_combination_says_that_its_rates_have_prices_of_different_dates():
    (version,) = charges({"on": "kwh", "price": "0.05"})
    newer = rate("newer", versions=[version | {"effective": "2024-01-01"}])
    saving = chosen_scenario(study(MONTH, rate(), chosen=["rate"]), [newer])
    assert "mixed_dates" in codes(saving.notices)
