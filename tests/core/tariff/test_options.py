"""Answers to a rate's options: their spellings, and those that may not do what was meant."""

from decimal import Decimal as D

import pytest

from desktop_app.core.tariff.options import OptionError
from tests.builders import bills_for, notice, paper, rate

MEDIUM = "versant-medium-power-secondary"
BILL = paper({"kwh": 1000, "kw": 30})


def stored(tariff_id, key, typed):
    return rate(tariff_id).option_values({key: typed}).text(key)


@pytest.mark.parametrize(
    ("typed", "hour"),
    [
        ("1/17/2025 5 PM", "17"),
        ("1/17/2025 5:00 PM", "17"),
        ("1/17/25 at 5p.m.", "17"),
        ("2025-01-17T17:00:00", "17"),
        ("1/17/2025 12 AM", "00"),
        ("1/17/2025 1 AM", "01"),
        ("1/17/2025 23:00", "23"),
        ("1/17/2025 12pm", "12"),
    ],
)
def test_an_hour_may_be_written_in_any_usual_way(typed, hour):
    assert stored(MEDIUM, "system_peak_hours", typed) == f"2025-01-17 {hour}:00"


@pytest.mark.parametrize("time", ["5", "5:30 PM", "13 PM", "17 PM", "0 AM", "24:00", ""])
def test_a_doubtful_hour_is_refused(time):
    with pytest.raises(OptionError, match="not the start of an hour"):
        stored(MEDIUM, "system_peak_hours", f"1/17/2025 {time}")


@pytest.mark.parametrize("typed", ["1,200", "950,1,200", "950, 1,200", "12,000 900"])
def test_thousands_are_not_split_into_two_demands(typed):
    with pytest.raises(OptionError, match="thousands separators"):
        stored("liberty-ev-l", "prior_demands", typed)


def test_demands_need_no_spaces():
    assert stored("liberty-ev-l", "prior_demands", "410,38.5,385") == "410, 38.5, 385"


def test_the_year_of_a_credit_is_whole():
    with pytest.raises(OptionError, match=r"1\.9 is not a year"):
        bills_for(BILL, MEDIUM, pine_tree_zone="new", pine_tree_year="1.9")
    (bill,) = bills_for(BILL, MEDIUM, pine_tree_zone="new", pine_tree_year="2.0").bills
    # 30% of 71.19 + 30 kW × 13.31 + 1,000 kWh × 0.02174 = 492.23.
    assert bill.total_of_kind("credit") == D("-147.67")


def test_an_option_that_another_switches_off_is_named():
    said = notice(bills_for(BILL, MEDIUM, pine_tree_year=2), "option_unused")
    assert said == "“Year of the credit” is not used while “Pine Tree Zone credit” is “None”."
    assert not notice(bills_for(BILL, MEDIUM, pine_tree_year=1), "option_unused")


def test_meter_reads_do_not_apply_to_paper_bills():
    assert "meter reads are not used" in notice(
        bills_for(BILL, MEDIUM, read_day=5), "option_unused"
    )


@pytest.mark.parametrize(
    ("key", "typed", "meant"),
    [
        ("load_factor", "0.08", "8"),
        ("sales_tax_percent", "0.0635", "6.35"),
        ("sales_tax_percent", "0.5", None),  # No tax is 50%.
        ("load_factor", "1", None),
        ("load_factor", "own", None),
    ],
)
def test_a_share_typed_for_a_percentage_is_questioned(key, typed, meant):
    said = notice(bills_for(BILL, "ui-gs-evse", **{key: typed}), "small_percentage")
    assert said.endswith(f"enter {meant}.") if meant else not said
