"""What the search takes a kW to cost, and what it says it has simplified."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from desktop_app.core.tariff.hourly_prices import HourlyPrices
from desktop_app.core.tariff.standard_options import HOURLY_PRICES
from desktop_app.planning.dispatch.best_case import best_case
from desktop_app.planning.dispatch.billing_year import billing_year
from desktop_app.planning.dispatch.caveats import caveats
from desktop_app.planning.dispatch.costs import costs_in_block
from desktop_app.planning.dispatch.flows import Needs
from desktop_app.planning.dispatch.limits import demand_bound, lowest_that_holds
from desktop_app.planning.dispatch.measures import BatterySize, Measures
from tests.builders import bills_for, steady
from tests.planning.dispatch.sites import charges, demand_rate, june, rate, scheduled, spike
from tests.planning.making import block_rate, codes, daily_load

SPIKE = june(at=spike(100, 2))
WITH_KVARH = replace(SPIKE, kvarh=SPIKE.kwh * 0.75)


def year_of(load, tariff, **options):
    return billing_year(bills_for(load, tariff, **options))


def notices_for(year, measures=None, unserved_kwh=0):
    needs = Needs(year.load, np.zeros(len(year.load.kwh)), measures or Measures())
    return [*caveats(year, needs, year.years, unserved_kwh)]


@pytest.mark.parametrize(
    ("load", "rules", "share"),
    [
        (SPIKE, {}, 1),
        (SPIKE, {"unit": "kVA"}, 1 / 0.8),
        (SPIKE, {"unit": "kVAR"}, 0.75),
        (WITH_KVARH, {"unit": "kVAR"}, 0),  # No measure changes what was metered.
        (WITH_KVARH, {"unit": "kVA"}, 1 / 0.8),
        (SPIKE, {"kva_share": {"percent": 90}}, 0.9 / 0.8),
    ],
)
def test_a_kw_costs_what_it_adds_to_the_billed_demand(load, rules, share):
    options = {"power_factor": 0.8} if rules else {}
    costs = costs_in_block(year_of(load, demand_rate(**rules), **options), 0)
    assert costs.per_kw(0) == approx([12 * 10 * share], abs=0.05)


@pytest.mark.parametrize(
    ("rules", "billed_kw"),
    [
        ({}, 100 + 11 * 20),
        ({"floor": 30}, 100 + 11 * 30),
        ({"ratchet": {"percent": 50, "bills": 3}}, 100 + 3 * 50 + 8 * 20),
        ({"ratchet": {"percent": 50, "bills": 12}}, 100 + 11 * 50),
        ({"ratchet": {"percent": 50, "bills": 11, "months": [7]}}, 100 + 11 * 20),
    ],
)
def test_the_estimate_for_another_load_follows_floors_and_ratchets(rules, billed_kw):
    # November's peak holds up the next year's first bills too.
    flat = steady("2025-01-01", "2026-01-01", 20, minutes=60)
    peaked = steady("2025-01-01", "2026-01-01", 20, {"2025-11-12 12:00": 100}, minutes=60)
    year = year_of(flat, demand_rate(kwh="0.10", **rules))
    total = costs_in_block(year, 0).total(year.use(peaked.kwh, np.zeros(8760)))
    assert total == approx(billed_kw * 10 + (8760 * 20 + 80) * 0.10, abs=0.5)


@pytest.mark.parametrize(
    ("measures", "lowest"),
    [
        (Measures(BatterySize(30, 100)), 70),
        (Measures(BatterySize(90, 20)), 100 - 20 / 0.5),
        (Measures(wait_hours=0.5), 50),
        (Measures(BatterySize(90, 20), wait_hours=0.5), 30),  # 30 kWh are left for the hour.
    ],
)
def test_the_bound_on_a_demand_lies_just_under_the_lowest_that_can_be_held(measures, lowest):
    year = year_of(SPIKE, demand_rate())
    needs = Needs(year.load, np.zeros(len(SPIKE.kwh)), measures)
    (bound,) = demand_bound(year, needs, year.gauges[0])
    assert lowest - 0.11 <= bound <= lowest


def test_each_bills_lowest_limit_is_a_whole_step_within_its_range():
    needed, low, high = np.array([0, 3.2, 4, 1, 99]), np.array([0, 0, 0, 2.2, 0]), np.full(5, 9.7)
    assert lowest_that_holds(lambda kw: kw >= needed, low, high, 0.5) == approx(
        [0, 3.5, 4, 2.5, 10]
    )


@pytest.mark.parametrize(
    ("limit", "ceiling"),
    [
        ({"on": "highest_kw", "at_most": 100}, 100),
        ({"on": "highest_kw", "below": 120}, 119.99),
        ({"on": "highest_kw", "below": 100}, np.inf),  # It is outside already.
        ({"on": "average_kw", "at_most": 120}, np.inf),
    ],
)
def test_a_site_within_its_rates_highest_kw_is_kept_within_it(limit, ceiling):
    assert year_of(SPIKE, rate(availability={"limits": [limit]})).ceiling_kw == approx(ceiling)


@pytest.mark.parametrize(
    ("second_hour", "middle"), [(100, (0.0525, 0.095)), (23, (1.23 / 24, 0.095))]
)
def test_settings_keep_5_percent_clear_of_a_block_or_no_nearer_than_now(second_hour, middle):
    year = year_of(daily_load({12: 100, 13: second_hour}, days=31), block_rate())
    expected = [(-np.inf, 0.0475), middle, (0.105, np.inf)]
    assert year.safe_block_ranges == [approx(each) for each in expected]
    assert (year.blocks_up_to(0.1), year.blocks_up_to(0.101)) == ([1], [1, 2])


def tiered(on, first, second):
    tiers = [{"up_to": 30, "price": first}, {"price": second}]
    return rate(versions=charges({"on": on, "tiers": tiers}))


def with_rule(**rules):
    return rate(versions=[charges({"on": "demand", "price": 10})[0] | rules])


@pytest.mark.parametrize(
    ("load", "tariff", "said"),
    [
        (SPIKE, demand_rate(), ""),
        (SPIKE, demand_rate(step=5), "rounding of demand down to 5 kW"),
        (SPIKE, demand_rate(step=5, step_up=True), "rounding of demand up to 5 kW"),
        (SPIKE, demand_rate(unit="kVA"), ""),
        (WITH_KVARH, demand_rate(unit="kVA"), "kVA (by holding"),
        (WITH_KVARH, demand_rate(), ""),
        (SPIKE, demand_rate(kva_share={"percent": 100, "above_kw": 50}), "begins at 50 kW"),
        (SPIKE, demand_rate(kva_share={"percent": 90, "above_kw": 50}), ""),
        (SPIKE, demand_rate(kwh="-0.01"), "prices below zero"),
        (SPIKE, tiered("demand", 10, 5), "falls as it grows"),
        (SPIKE, tiered("demand", 5, 10), ""),
        (SPIKE, tiered("kwh", "0.1", "0.2"), "the tiers of “Charge 0”"),
        (SPIKE, with_rule(minimums=[{"name": "Least", "price": 1001}]), "the “Least”"),
        (SPIKE, with_rule(minimums=[{"name": "Least", "price": 999}]), ""),
        (SPIKE, with_rule(caps=[{"name": "Limiter", "price": "0.5"}]), "the “Limiter”"),
    ],
)
def test_a_rule_is_named_as_simplified_only_where_it_matters(load, tariff, said):
    found = notices_for(year_of(load, tariff))
    assert codes(found) == ["rules_simplified"] * bool(said)
    assert all(said in notice.message for notice in found)


@pytest.mark.parametrize(
    ("measures", "unserved_kwh", "said"),
    [
        (Measures(), 0.05, []),
        (Measures(), 0.06, ["unserved"]),
        (Measures(wait_hours=0), 0, []),
        (Measures(wait_hours=0.2), 0, ["wait_too_short"]),
        (Measures(wait_hours=1.75), 0, []),
        (Measures(wait_hours=2), 0, ["edge_of_readings"]),
    ],
)
def test_unserved_charging_and_very_short_or_long_waits_are_told(measures, unserved_kwh, said):
    assert codes(notices_for(year_of(june(10), demand_rate()), measures, unserved_kwh)) == said


def test_an_hours_supply_price_counts_once_for_each_day_of_the_year_it_stands_for():
    load, prices = june(20), np.where(np.arange(720) % 24 == 18, 0.50, 0.10)
    options = {HOURLY_PRICES.key: HourlyPrices("Prices", load.start_s, prices).text()}
    by_interval = costs_in_block(year_of(load, rate(kwh="0"), **options), 0).per_interval()
    assert by_interval[[0, 18 * 4]] == approx(np.array([0.10, 0.50]) * 365 / 30, rel=0.002)


def test_a_falling_price_is_held_at_that_of_the_tier_which_the_demand_is_in():
    (cost,) = costs_in_block(year_of(SPIKE, tiered("demand", 10, 5)), 0).demands
    assert cost.rising_prices() == approx(5, abs=0.01)


def test_a_demand_that_is_zero_now_still_has_its_price():
    (cost,) = costs_in_block(
        year_of(SPIKE, demand_rate(hours=[{"times": "01:00-02:00"}])), 0
    ).demands
    assert cost.dollars(5 * cost.scale) == approx(5 * 10, abs=0.05)


def test_the_best_case_lowers_a_peak_just_to_reach_a_cheaper_block():
    # No kW are charged for, but above a load factor of 10% a kWh costs 10¢ in place of 20¢.
    rule = block_rate().load_factor_blocks
    tariff = rate(kwh={"by_block": ["0.2", "0.2", "0.1"]}, load_factor_blocks=rule)
    load = daily_load({12: 100, 13: 100}, days=31)
    schedule, saving = scheduled(best_case, load, tariff, Measures(BatterySize(20, 40, 1)))
    assert (schedule.years.settled.block.name, saving) == ("C", approx(7300, abs=1))
