"""Dates whose day and month change places part-way."""

from datetime import date, datetime, timedelta

import pytest

from desktop_app.core.errors import InputError
from tests.importers.making import assert_load, codes, table

MDY, DMY = "%m/%d/%Y %H:%M", "%d/%m/%Y %H:%M"


def hours(first, days):
    return [first + timedelta(hours=hour) for hour in range(days * 24)]


def written(starts, spelling):
    return table("Start,kWh", lambda t, e: f"{t:{spelling(t)}},{e}", starts, [2] * len(starts))


@pytest.mark.parametrize(("kept", "swapped"), [(MDY, DMY), (DMY, MDY)])
@pytest.mark.parametrize("first", [datetime(2024, 4, 20), datetime(2024, 12, 1)])
def test_days_up_to_the_twelfth_swapped(read, question, first, kept, swapped):
    text = written(hours(first, 30), lambda t: swapped if t.day <= 12 else kept)
    asked = question(text)
    assert (asked.option, asked.choices[0][0]) == ("date_order", "swapped")
    assert_load(read(text, date_order="swapped"), [2] * 30 * 24, first, 60)


def test_a_whole_year_swapped_has_no_gap_to_show_it(read, question):
    days = [date(2024, 1, 1) + timedelta(days=day) for day in range(366)]
    text = written(days, lambda t: "%d/%m/%Y" if t.day <= 12 else "%m/%d/%Y")
    assert 'row 3 ("02/01/2024")' in question(text).question
    assert read(text, date_order="swapped").usage.total_kwh == 2 * 366


@pytest.mark.parametrize(
    ("days", "change", "row"),
    [(30, 27, 2 + 27 * 24), (10, 9, 2 + 9 * 24), (30, 3, 2)],
    ids=["proven", "at the end", "at the start"],
)
def test_an_order_that_changes_once(read, days, change, row):
    text = written(hours(datetime(2024, 6, 1), days), lambda t: MDY if t.day <= change else DMY)
    with pytest.raises(InputError, match=f"change places part-way: row {row} "):
        read(text)


def test_a_real_gap_and_one_slip_are_not_a_change_of_order(read):
    starts = hours(datetime(2024, 4, 5), 15) + hours(datetime(2024, 7, 3), 5)
    imported = read(written(starts, lambda t: DMY if t == datetime(2024, 4, 15, 9) else MDY))
    assert imported.usage.total_kwh == 2 * (20 * 24 - 1)
    assert "rows_set_aside" in codes(imported)


def test_bills_read_on_the_twelfth_are_not_twelve_days_of_december(read):
    rows = [f"{month}/{12 + month // 12}/2024,{900 + month % 2}" for month in range(1, 13)]
    assert len(read("\n".join(["Read date,kWh", *rows])).usage.bills) == 12


def test_swapped_dates_that_were_then_written_year_first(read, question):
    days = [date(2024, 1, 1) + timedelta(days=day) for day in range(366)]
    rows = [f"{t:%Y-%d-%m},{t.month}" if t.day <= 12 else f"{t},{t.month}" for t in days]
    text = "\n".join(["Start,kWh", *rows])
    asked = question(text)
    assert [choice for choice, _ in asked.choices] == ["swapped", "ymd"]
    # Each day uses its month's number, so January as written has 2 to 12 in place of 1s.
    for order, january in (("swapped", 31), ("ymd", sum(range(1, 13)) + 19)):
        assert read(text, date_order=order, cumulative="no").usage.kwh[:31].sum() == january


def test_year_first_dates_in_order_are_believed_whatever_their_gaps(read):
    starts = [t for month in range(1, 13) for t in hours(datetime(2024, month, 1), 1)]
    assert read(written(starts, lambda t: "%Y-%m-%d %H:%M")).usage.total_kwh == 2 * 12 * 24
