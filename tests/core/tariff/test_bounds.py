"""The last figure that each part of a rate accepts, and the first that it refuses."""

from datetime import date

import pytest
from pydantic import ValidationError

from desktop_app.core import words
from desktop_app.core.tariff.bill_rules import Percentage
from desktop_app.core.tariff.model import Limit, SalesTax
from desktop_app.core.tariff.rules import Charge, Demand, KvaShare, Proration, Ratchet
from desktop_app.core.tariff.time_of_use import Sunday, TouWindow
from tests.builders import own_rate


@pytest.mark.parametrize(
    ("model", "others", "field", "allowed", "refused"),
    [
        (KvaShare, {}, "percent", (0, 100), (-0.01, 100.01)),
        (Percentage, {"name": "Rider"}, "percent", (-100, 100), (-100.01, 100.01)),
        (SalesTax, {"label": "Tax"}, "percent", (0.01, 30), (0, 30.01)),
        (Ratchet, {"percent": 80}, "bills", (1, 60), (0, 61)),
        (Limit, {"on": "highest_kw"}, "bills", (1, 60), (0, 61)),
        (Demand, {"label": "Demand"}, "minutes", (1, 60), (0, 61)),
        (Demand, {"label": "Demand"}, "floor", (0, 10**9 - 1), (-0.01, 10**9)),
        (Demand, {}, "label", ("D",), ("",)),
        (Charge, {"name": "Fee", "on": "month"}, "price", (1 - 10**9,), (10**9, -(10**9))),
        (Proration, {"shortest_days": 25, "longest_days": 35}, "standard_days", (1,), (0,)),
        (Sunday, {"sunday": 1}, "month", (1, 12), (0, 13)),
        (Sunday, {"month": 3}, "sunday", (-1, 4), (-2, 5)),
    ],
)
def test_a_figure_is_accepted_up_to_its_bounds(model, others, field, allowed, refused):
    for value in allowed:
        model(**others, **{field: value})
    for value in refused:
        with pytest.raises(ValidationError, match=field):
            model(**others, **{field: value})


@pytest.mark.parametrize(("days", "spread_over"), [(24, 30), (25, 25), (35, 35), (36, 30)])
def test_only_bills_outside_the_usual_lengths_are_prorated(days, spread_over):
    rule = Proration(shortest_days=25, longest_days=35, standard_days=30)
    assert rule.days_in_month(days) == spread_over


@pytest.mark.parametrize(
    ("sunday", "day", "word"),
    [(1, 2, "first"), (2, 9, "second"), (4, 23, "fourth"), (-1, 30, "last")],
)
def test_sundays_are_counted_from_either_end_of_the_month(sunday, day, word):
    rule = Sunday(month=3, sunday=sunday)
    assert rule.in_year(2025) == date(2025, 3, day)
    assert rule.describe() == f"the {word} Sunday in March"


@pytest.mark.parametrize(
    ("times", "said"),
    [
        ("00:00-24:00", "all day"),
        ("00:15-24:00", "12:15 AM to 12 AM"),
        ("20:00-00:00", "8 PM to 12 AM"),
        ("20:00-00:15", "before 12:15 AM and from 8 PM"),
    ],
)
def test_weekday_hours_past_midnight_are_told_as_two_ends_of_one_day(times, said):
    assert TouWindow(days="weekdays", times=times).describe() == f"{said} on weekdays"


def test_a_condition_becomes_a_question_that_starts_with_a_capital():
    tariff = own_rate("""
availability: {conditions: [{key: public, text: the EV ports are public}]}
versions:
  - {effective: 2024-01-01, source: Test, charges: [{name: Fee, on: month, price: 1}]}
""")
    option = tariff.option_values({}).options["public"]
    assert (option.label, option.default) == ("The EV ports are public", "false")


@pytest.mark.parametrize("times", ["08:00-08:00", "08:10-09:00", "24:00-01:00"])
def test_hours_need_a_length_in_whole_quarters(times):
    with pytest.raises(ValidationError, match="not a span of quarter hours"):
        TouWindow(times=times)


@pytest.mark.parametrize(
    ("months", "said"),
    [
        ([5, 6, 7, 8], "May–Aug"),
        ([1, 2, 7, 11, 12], "Jul, Nov–Feb"),
        ([3, 5], "Mar, May"),
        (range(1, 13), ""),
    ],
)
def test_months_in_a_row_are_told_as_a_run_even_over_the_new_year(months, said):
    assert words.months_of_year(months) == said
