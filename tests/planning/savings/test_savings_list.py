"""The list, and the savings that need no optimizer. `two_hours` is 73,000 kWh a year at 100 kW."""

from calendar import monthrange
from dataclasses import replace
from datetime import date
from decimal import Decimal

import numpy as np
import pytest

from desktop_app.core.billing import calculate
from desktop_app.core.errors import CancelledError, InputError
from desktop_app.core.usage.kinds import FixtureCount, Lighting
from desktop_app.planning.savings.search import find_savings
from tests.builders import paper
from tests.planning.making import (
    block_rate,
    book,
    codes,
    daily_load,
    message,
    only,
    rate,
    rates_of,
    study,
    two_hours,
)


def paper_year(kwh_a_day, kw=100):
    days = (monthrange(2025, month)[1] for month in range(1, 13))
    return paper(*({"kwh": kwh_a_day * count, "kw": kw} for count in days), first="2025-01-01")


@pytest.fixture(scope="module")
def whole_list():
    """$10 a kW against a rival's $4, where two hours' wait halves the peak."""
    early, fractions = [], []
    subject = study(two_hours(), rate(kw="10", supply="0.05"), shift={"wait_hours": 2})
    rival = rate("rival", kw="4", supply="0.05")
    return find_savings(subject, [rival], fractions.append, early.append), early, fractions


def test_the_list_is_ranked_by_the_quoted_figure_with_bad_news_after(whole_list):
    savings = whole_list[0]
    kinds = [saving.kind for saving in savings.recommended]
    assert kinds[:3] == ["combined", "rate", "managed_charging"]
    quoted = [saving.yearly_saving for saving in savings.recommended]
    assert quoted == sorted(quoted, reverse=True)
    assert quoted[:3] == pytest.approx([12 * (1000 - 200), 12 * 600, 12 * 500], rel=0.03)
    battery = savings.found[len(kinds)]
    assert (battery.title, battery.recommended) == ("No battery pays here", False)
    assert savings.found[0].title == "Manage the charging and change to Rival"


def test_every_saving_is_the_difference_of_two_bills(whole_list):
    as_it_is = 73_000 * Decimal("0.15") + 12 * 1000
    priced = [saving for saving in whole_list[0].found if saving.estimate]
    assert len(priced) == 5
    for saving in priced:
        assert abs(as_it_is - calculate(saving.estimate).total - saving.settled_saving) <= 1
        assert not saving.recommended or saving.best_case_saving >= saving.settled_saving


def test_quick_results_come_first_with_progress(whole_list):
    savings, early, fractions = whole_list
    assert [saving.kind for saving in early[0].found] == ["rate"]
    assert savings.complete
    assert not any(each.complete for each in early)
    assert 0 <= min(fractions) < 0.9 < max(fractions) <= 1


def test_a_search_can_be_canceled():
    def cancel(done):
        if done > 0.1:
            raise CancelledError

    with pytest.raises(CancelledError):
        find_savings(study(two_hours(days=30), rate(kw="10")), [], cancel)


def test_a_rate_that_is_cheaper_only_at_first_is_not_recommended():
    # New on the blocks: $7,300 and then $13,300, against a flat $10,950.
    subject = study(two_hours(), rate("flat", kwh="0.15"), account={"existing": False})
    saving = only("rate", subject, [block_rate()])
    assert (saving.recommended, saving.next_step) == (
        False,
        "Blocks is cheaper in the first year only.",
    )


def test_a_rate_that_wins_later_says_that_its_first_year_costs_more():
    subject = study(two_hours(), block_rate(), account={"existing": False})
    saving = only("rate", subject, [rate("flat", kwh="0.15")])
    assert (saving.first_year_saving, saving.yearly_saving) == (7300 - 10_950, 13_300 - 10_950)
    assert saving.next_step.startswith("It costs more in the first year")


def test_a_site_that_must_leave_its_rate_is_told_what_that_costs():
    small = rate("small", availability={"limits": [{"on": "highest_kw", "below": 50}]})
    saving = only("rate", study(two_hours(), small), [rate("large", kw="10")])
    assert (saving.title, saving.recommended) == ("Change to Large", False)
    assert (saving.yearly_saving, codes(saving.notices)[0]) == (-12_000, "current_not_eligible")


def test_totals_with_and_without_supply_are_not_set_against_each_other():
    savings = find_savings(study(paper_year(200), rate(kwh="0.90")), [rate("whole", supply="0.05")])
    assert (savings.recommended, savings.delivery_only) == ([], True)
    assert "supply price" in savings.of_kind("rate").next_step
    assert codes(savings.notices)[0] == "delivery_only"


def test_an_elective_choice_is_a_saving_of_its_own():
    night = daily_load({1: 100, 2: 100}, zone="America/New_York")
    saving = only("option", study(night, book("versant-medium-power-secondary")))
    assert (saving.estimate.options, saving.recommended) == ({"transmission": "coincident"}, True)
    assert "coincident_estimated" in codes(saving.notices)


def test_supply_has_no_saving_until_an_offer_is_typed():
    tariff = rate(supply="0.12")
    note = only("supply", study(two_hours(), tariff))
    assert (note.title, note.yearly_saving) == ("Each cent off supply saves $730 a year", None)
    assert "under 12¢ a kWh" in note.next_step
    for offer, saved in ((0.095, 1825), (0.13, -730)):
        saving = only("supply", study(two_hours(), tariff, supply={"offer_per_kwh": offer}))
        assert (saving.yearly_saving, saving.recommended) == (saved, saved > 0)


def test_an_offer_is_not_priced_against_an_unknown_supply_price():
    saving = only("supply", study(two_hours(), rate(), supply={"offer_per_kwh": 0.05}))
    assert saving.yearly_saving is None
    assert saving.next_step.startswith("Enter what you pay for supply")


def test_a_cap_can_let_a_site_into_a_smaller_rate():
    small = rate("small", availability={"limits": [{"on": "highest_kw", "below": 90}]})
    saving = only("threshold", study(two_hours(), rate(kw="10")), [small])
    assert saving.title == "Hold the site to 89 kW and take Small"
    assert (saving.yearly_saving, saving.lost_sales) == (12 * 1000, 0)


@pytest.mark.parametrize(
    "usage", [paper_year(243), daily_load({12: 100, 13: 100, 14: 21.5, 18: 21.5})]
)
def test_a_site_just_over_a_blocks_limit_gains_by_selling_less(usage):
    # 243 kWh a day at 100 kW is 10.125%. At 9.98% it is 239.52 kWh, and $5 a kW in place of $20.
    saving = only("threshold", study(usage, block_rate()))
    unsold = 365 * (243 - 239.52)
    assert saving.title == "Get under a load factor of 10%"
    assert float(saving.yearly_saving) == pytest.approx(18_000 - unsold * (0.48 - 0.10), abs=2)


def test_a_limit_close_ahead_is_a_warning_and_not_a_saving():
    saving = only("threshold", study(two_hours(), block_rate()))
    assert (saving.title, saving.yearly_saving) == ("Stay under a load factor of 10%", None)
    assert "20% more energy" in saving.next_step
    assert "adds $18,000 a year" in saving.next_step
    small = rate("small", availability={"limits": [{"on": "highest_kw", "below": 110}]})
    saving = only("threshold", study(two_hours(), small), [rate("large", kw="10")])
    assert saving.title == "Stay under 110 kW"
    assert saving.next_step.endswith("Large adds $12,000 a year.")


def test_paper_bills_get_the_measures_that_they_can():
    subject = study(paper_year(200), rate(kw="10"))
    savings = find_savings(subject, [rate("rival", kw="4")])
    assert [(s.kind, s.yearly_saving) for s in savings.recommended] == [("rate", 12 * 600)]
    assert "hour by hour" in savings.of_kind("managed_charging").next_step
    with pytest.raises(InputError, match="hour by hour"):
        only("battery", subject)


def test_lights_get_rates_and_supply_only():
    tariff = book("liberty-m")
    lights = Lighting((FixtureCount(tariff.fixtures()[0].name, 3, Decimal(10)),), date(2025, 1, 1))
    savings = find_savings(study(lights, tariff), rates_of("liberty"))
    assert {saving.kind for saving in savings.found} == {"rate", "supply"}


def test_a_buildings_load_is_not_taken_for_charging():
    battery = {"kw": 20, "kwh": 40, "cost_dollars": 1000}
    subject = study(
        two_hours(days=30), rate(kw="10"), account={"own_meter": False}, battery=battery
    )
    savings = find_savings(subject, [])
    assert [saving.kind for saving in savings.recommended] == ["battery"]
    assert "share a meter with a building" in savings.of_kind("managed_charging").next_step
    assert savings.of_kind("cap") is None


def test_a_site_with_no_use_gets_no_recommendation():
    assert find_savings(study(daily_load({}, days=3), block_rate()), []).recommended == []


def test_gaps_stay_gaps_and_hourly_readings_wait_an_hour():
    quarters = two_hours(days=40)
    hourly = replace(quarters, interval_minutes=60, kwh=quarters.kwh[::4] * 4)
    hourly.kwh[20:23] = float("nan")
    for kind in ("cap", "managed_charging"):
        saving = only(kind, study(hourly, rate(kw="10")))
        assert saving.estimate.usage.gaps() == hourly.gaps()
        assert saving.recommended
        assert "can wait 1 hour" in message(saving.notices, "all_charging")


def depot(missing_day=None):
    """100 kW from 8 PM to midnight, which 8 hours' wait can spread at a third of that."""
    load = daily_load(dict.fromkeys(range(20, 24), 100))
    if missing_day:
        load.kwh[missing_day * 96 : (missing_day + 1) * 96] = np.nan
    return study(load, rate(kw="10"), shift={"wait_hours": 8}, cap={"wait_hours": 8})


@pytest.mark.parametrize(("days", "ratchet"), [(365, {"percent": 100, "bills": 11}), (31, None)])
def test_a_cut_night_that_sets_every_bill_is_owned_up_to(days, ratchet):
    tariff = rate(kw="10", demands={"demand": {"label": "Demand", "ratchet": ratchet}})
    load = daily_load(dict.fromkeys(range(20, 24), 100), days=days)
    saving = only("managed_charging", study(load, tariff, shift={"wait_hours": 8}))
    assert (saving.settled_saving, saving.title) == (0, "Managed charging cannot be judged here")
    said = message(saving.notices, "night_cut")
    # 400 kWh over 12 hours fit under 34 kW, which takes 12 × 66 kW × $10 = $7,920 off the bills.
    assert "about $7,920 a year more" in said
    assert "34 kW" in said


@pytest.mark.parametrize(("missing_day", "other_bills"), [(None, 11), (160, 10)])
def test_a_night_that_the_readings_cut_short_costs_only_its_own_bill(missing_day, other_bills):
    saving = only("managed_charging", depot(missing_day))
    assert float(saving.settled_saving) == pytest.approx(other_bills * (100 - 33.4) * 10, rel=0.01)
    assert "edge_of_readings" in [notice.code for notice in saving.notices]
    assert saving.estimate.usage.total_kwh == pytest.approx(400 * (365 - bool(missing_day)))


@pytest.mark.parametrize("missing_day", [None, 160])
def test_a_night_that_the_readings_cut_short_does_not_set_the_cap(missing_day):
    saving = only("cap", depot(missing_day))
    assert (saving.title, saving.unserved_kwh) == ("Cap the site at 34 kW", 0)
    assert saving.settled_saving == 12 * (100 - 34) * 10


def test_a_battery_that_a_free_change_of_rate_would_undo_says_so():
    battery = {"kw": 50, "kwh": 100, "cost_dollars": 20_000, "efficiency_percent": 100}
    subject = study(two_hours(days=31), rate(kw="10"), battery=battery | {"upkeep_percent": 0})
    saving = find_savings(subject, [rate("rival", kw="1")], brief=True).of_kind("battery")
    assert saving.title.endswith("only on today’s terms")
    # $2,000 a year for the battery, against 50 kW at $1.
    assert (
        f"choose Rival, which costs nothing: it would then lose ${2000 - 600:,}" in saving.next_step
    )


def test_cheaper_supply_is_not_advised_to_a_net_exporter():
    load = daily_load({20: 10}, days=31, zone="America/New_York")
    solar = replace(load, kwh_exported=np.roll(load.kwh, -32) * 3)
    saving = only("supply", study(solar, book("unitil-gd-2"), {"net_metering": "standard"}))
    assert (saving.title, saving.recommended) == (
        "Cheaper supply would not lower these bills",
        False,
    )


def test_rates_that_need_more_figures_are_not_called_closed():
    saving = only("rate", study(paper_year(300, kw=120), book("ui-gs-evse")), rates_of("ui"))
    assert "cannot be priced yet" in saving.title
    assert "Peak kWh" in saving.next_step
