"""How near a limit must be to be worth watching, or worth getting under."""

from calendar import monthrange
from decimal import Decimal as D

import pytest
from pytest import approx

from desktop_app.planning.savings.baseline import Baseline
from desktop_app.planning.savings.thresholds import threshold_savings
from desktop_app.planning.simulation.simulate import simulate
from desktop_app.planning.simulation.site import Site
from tests.builders import paper
from tests.planning.making import block_rate, daily_load, rate, study


def at_load_factor(percent, peaks=(100,) * 12):
    hours = (24 * monthrange(2025, month)[1] for month in range(1, 13))
    bills = (
        {"kwh": D(str(percent)) * h * kw / 100, "kw": kw}
        for h, kw in zip(hours, peaks, strict=True)
    )
    return paper(*bills, first="2025-01-01")


def found(usage, tariff, *rates, **plan):
    return [*threshold_savings(Baseline.of(study(usage, tariff, **plan), rates))]


def titles(*given, **plan):
    return [saving.title for saving in found(*given, **plan)]


def small(on="highest_kw", **bound):
    return rate("small", kw="1", availability={"summary": "Small", "limits": [{"on": on, **bound}]})


@pytest.mark.parametrize(("most", "watched"), [(99, False), (100, True), (125, True), (126, False)])
def test_a_size_limit_is_watched_from_the_sites_peak_to_a_quarter_above_it(most, watched):
    assert titles(at_load_factor(10), small(at_most=most)) == [f"Stay under {most} kW"] * watched


def test_a_limit_on_the_average_peak_is_set_against_the_average():
    usage = at_load_factor(10, (100, 20) * 6)
    (saving,) = found(usage, small("average_kw", below=70))
    assert "average monthly peak is 60 kW" in saving.next_step
    assert found(usage, small("average_kw", below=110)) == []


def test_a_size_limit_matters_only_if_the_next_rate_costs_more():
    usage, tariff = at_load_factor(10), small(at_most=110)
    (saving,) = found(usage, tariff, rate("large", kw="3"))
    assert "Large adds $2,400 a year" in saving.next_step  # 12 × 100 kW × $2
    assert found(usage, tariff, rate("large", kw="1")) == []


@pytest.mark.parametrize(
    ("percent", "said"),
    [
        (3.9, []),
        (4, [("25% more", "block B, which adds $6,000")]),
        (7.9, []),
        (9.09, [("10% more", "block C, which adds $18,000")]),
        (30, []),
    ],
)
def test_a_dearer_block_is_watched_within_a_quarter_more_energy(percent, said):
    notes = found(at_load_factor(percent), block_rate())
    assert len(notes) == len(said)
    for note, parts in zip(notes, said, strict=True):
        assert note.verdict == "note"
        assert all(part in note.next_step for part in parts)


def test_a_cheaper_block_ahead_is_not_watched():
    tariff = rate(kw={"by_block": [9, 5, 5]}, load_factor_blocks=block_rate().load_factor_blocks)
    assert found(at_load_factor(4.5), tariff) == found(at_load_factor(9), tariff) == []


def test_at_most_5_percent_of_the_energy_is_given_up_for_a_cheaper_block():
    # The aim is 9.98%, just clear of the limit, and 1% is 8,760 kWh.
    (saving,) = found(at_load_factor(10.5), block_rate())
    assert saving.unserved_kwh == round(0.52 * 8760)
    assert float(saving.settled_saving) == approx(18_000 + 0.52 * 876, abs=1)
    assert "Use 5.0% less" in saving.next_step
    assert "each January review, to earn block B" in saving.next_step
    assert found(at_load_factor(10.51), block_rate()) == []


def test_readings_are_trimmed_away_from_their_peak():
    # 245 kWh a day, of which 9.98% of 2,400 are kept.
    (saving,) = found(daily_load({8: 100, 12: 75, 18: 70}), block_rate())
    assert saving.unserved_kwh == round((245 - 239.52) * 365)
    assert {bill.peak_kw for bill in saving.after.first.bills} == {100}


@pytest.mark.parametrize(("kw", "offered"), [(99.9, True), (100.1, False)])
def test_a_cap_for_a_smaller_rate_may_turn_away_1_percent(kw, offered):
    # The cap is 99 kW, the round figure below the limit, and nothing can wait.
    usage, tariff = daily_load({12: kw}, days=31), rate(kw="10")
    cheap = small(below=99.5)
    assert (
        titles(usage, tariff, cheap, cap={"wait_hours": 0})
        == ["Hold the site to 99 kW and take Small"] * offered
    )


def test_a_fleet_is_offered_no_cap_that_leaves_a_vehicle_short():
    # Under 50 kW, it has no time to catch up.
    site = Site(groups=({"ports": 5, "port_kw": 11, "fleet": {"vehicles": 5}},))
    usage = simulate(site, daily_load({}, days=31))
    plan = {"cap": {"wait_hours": 0}, "business": {"price_per_kwh": 0.01}}
    assert found(usage, rate(kw="10"), small(below=50), **plan) == []
