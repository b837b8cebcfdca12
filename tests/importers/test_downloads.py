"""The quirks of files as utilities' portals write them."""

from datetime import date, datetime, timedelta
from pathlib import Path

import pytest

from desktop_app.core.errors import InputError
from desktop_app.importers import paper_bills_from_rows
from tests.importers.making import (
    KWH,
    QUARTER,
    STARTS,
    assert_load,
    by_day,
    codes,
    joined,
    pattern,
    plain,
    real_starts,
    table,
    warnings,
)

SPRING, FALL = datetime(2024, 3, 9), datetime(2024, 11, 2)
ENDS = [f"{minutes // 60}:{minutes % 60:02}" for minutes in range(15, 1441, 15)]
THREE_DAYS = pattern(96 + 100 + 96)
SATURDAY, SUNDAY, MONDAY = THREE_DAYS[:96], THREE_DAYS[96:196], THREE_DAYS[196:]


def fall_days(headings, *days):
    rows = [f"7001,2024-11-0{day},1,kWh,{joined(kwh)}" for day, kwh in enumerate(days, start=2)]
    return "\n".join([f"Account,Date,Channel,Units,{','.join(headings)}", *rows])


def test_a_binary_workbook_with_excel_dates(read):
    """The fixture holds a cover sheet, then STARTS as date and time cells beside KWH."""
    assert_load(read((Path(__file__).parent / "fixtures" / "two_days.xls").read_bytes()))


def test_a_closing_midnight_before_the_columns_for_the_repeated_hour(read):
    header = ",".join(["Date,Units", *ENDS[:-1], "0:00", *(f"{end} DST" for end in ENDS[4:8])])
    assert_load(read(by_day(header, lambda day, kwh: f"{day:%Y-%m-%d},kWh,{joined(kwh)},,,,")))


def test_zeros_in_the_repeated_hours_columns_on_other_days(read):
    saturday, monday = (day[:8] + [0] * 4 + day[8:] for day in (SATURDAY, MONDAY))
    imported = read(fall_days(ENDS[:8] + ENDS[4:], saturday, SUNDAY, monday))
    assert_load(imported, THREE_DAYS, FALL)
    assert not warnings(imported)


def test_a_25_hour_day_runs_past_the_headings(read, workbook):
    text = fall_days(ENDS, SATURDAY, SUNDAY, MONDAY)
    assert_load(read(text), THREE_DAYS, FALL)
    assert_load(read(workbook(Data=[r.split(",") for r in text.splitlines()])), THREE_DAYS, FALL)


def test_an_ordinary_day_may_not_run_past_the_headings(read):
    with pytest.raises(InputError, match="row 2 has more cells"):
        read(fall_days(ENDS, SUNDAY, SATURDAY, MONDAY))


@pytest.mark.parametrize("minutes", [15, 60])
def test_times_up_to_2400_through_the_fall_change(read, minutes):
    def line(start, kwh):
        hour, minute = divmod(start.hour * 60 + start.minute + minutes, 60)
        return f"{start:%Y-%m-%d},{hour:02}{minute:02},{kwh}"

    starts = real_starts(FALL, 3, minutes)
    kwh = [*pattern(len(starts) - 1), 0]
    assert_load(read(table("Date,Time,kWh", line, starts, kwh)), kwh, FALL, minutes)


@pytest.mark.parametrize("mark", ["X", " DST"])
def test_a_mark_on_the_repeated_hour(read, mark):
    def line(start, kwh):
        return f"{start:%Y-%m-%d} {start.hour + 1:02}:00{mark * start.fold},{kwh}"

    text = table("Hour Ending,kWh", line, real_starts(FALL, 3, 60), pattern(73))
    assert_load(read(text), pattern(73), FALL, 60)


def test_a_summed_hour_between_idle_ones_sets_no_peak(read):
    starts = [FALL + index * QUARTER for index in range(288)]
    kwh = [0] * 40 + [2] * 8 + [0] * 52 + [4] * 4 + [0] * 184
    assert_load(read(plain(starts, kwh)), kwh[:100] + [2] * 8 + kwh[104:], FALL)


def test_power_from_before_the_skipped_hour_to_after_it(read):
    starts, kwh = real_starts(SPRING, 3), pattern(284)
    rows = [
        f"{start:%Y-%m-%d %H:%M},{end:%Y-%m-%d %H:%M},{energy * 4}"
        for start, end, energy in zip(starts, starts[1:], kwh, strict=False)
    ]
    assert_load(read("\n".join(["From,To,kW", *rows])), kwh[:-1], SPRING)


def test_hours_that_end_on_the_13th_are_not_bills(read):
    starts = [datetime(2024, 6, 1) + timedelta(hours=hour) for hour in range(288)]

    def line(start, kwh):
        return f"{start:%m/%d/%Y %H:%M},{start + 4 * QUARTER:%m/%d/%Y %H:%M},{kwh}"

    assert_load(read(table("From,To,kWh", line, starts, pattern(288))), pattern(288), starts[0], 60)


def test_a_title_says_which_end_is_stamped(read):
    text = plain(STARTS[11:50], KWH[10:49], "Time,kWh")
    assert_load(read(f"Times are interval ending\n\n{text}"), KWH[10:49], STARTS[10])
    assert_load(read(f"Last interval ending 1/15/2024\n\n{text}"), KWH[10:49], STARTS[11])


def test_use_beside_a_dial_is_stamped_at_the_end(read):
    rows = [
        f"{start + QUARTER},{5000 + sum(KWH[: at + 1]):.3f},{KWH[at]}"
        for at, start in enumerate(STARTS)
    ]
    imported = read("\n".join(["Time,Register kWh,Usage kWh", f"{STARTS[0]},5000,", *rows]))
    assert_load(imported)
    assert not warnings(imported)


CLEAN = {
    "the day's total on every row": table(
        "Time,kWh,Daily Total kWh", lambda at, kwh: f"{at},{kwh},{215 + at.day}"
    ),
    "weather beside a column of units": table(
        "Time,Usage,Units,Weather", lambda at, kwh: f"{at},{kwh},kWh,{30 + at.hour}"
    ),
    "a unit in two spellings": table(
        "Time,Usage,Units", lambda at, kwh: f"{at},{kwh},{'KWH' if at == STARTS[9] else 'kWh'}"
    ),
    "an unused channel": table("Time,Channel,kWh", lambda at, kwh: f"{at},1,0\n{at},2,{kwh}"),
    "rows of volts": table("Time,Value,Units", lambda at, kwh: f"{at},{kwh},kWh\n{at},480,V"),
    "EST in winter": table("Time,kWh", lambda at, kwh: f"{at} EST,{kwh}"),
    "a colon after the year": table("Time,kWh", lambda at, kwh: f"{at:%d%b%Y:%H:%M:%S},{kwh}"),
}


@pytest.mark.parametrize("text", CLEAN.values(), ids=CLEAN)
def test_a_clean_file_opens_without_a_warning(read, text):
    imported = read(text)
    assert_load(imported)
    assert not warnings(imported)


def test_daily_totals_warn_only_where_they_reach_past_the_intervals(read):
    daily = "Date,kWh\n2024-01-15,230\n2024-01-16,231\n"
    assert not warnings(read(plain(), daily))
    assert warnings(read(plain(), daily + "2024-01-17,229\n")) == {"daily_left_out"}


def test_a_dated_peak_in_a_footer_is_not_a_split_number(read):
    assert_load(read(plain() + "\nPeak demand,11.2,1/15/2024 7:30\n"))


def test_two_kinds_of_line_end_in_a_long_file(read):
    starts = [STARTS[0] + index * QUARTER for index in range(3000)]
    assert_load(read("Usage\n" + plain(starts, pattern(3000)).replace("\n", "\r")), pattern(3000))


@pytest.mark.parametrize("unit", ["", "k?h"])
def test_a_row_with_a_garbled_unit_is_listed(read, unit):
    text = table(
        "Time,Usage,Units", lambda at, kwh: f"{at},{kwh},{unit if at == STARTS[-1] else 'kWh'}"
    )
    imported = read(text)
    assert_load(imported, KWH[:-1])
    assert "row 193 was set aside because the unit" in imported.quality.set_aside[0]


@pytest.mark.parametrize(
    "text",
    [
        "Year,Month,kWh\n2023,12,900\n2024,1,800\n2024,2,700",
        "Month,Year,kWh\nFebruary,2024,700\nJan,,800\nDec.,2023,900",
        "Bill month,kWh\n202312,900\n202401,800\n202402,700",
        ",Dec 2023,Jan 2024,Feb 2024\nkWh,900,800,700",
    ],
)
def test_bills_by_month(read, text):
    imported = read(text)
    assert [(bill.start, bill.end, bill.figures["kwh"]) for bill in imported.usage.bills] == [
        (date(2023, 12, 1), date(2023, 12, 31), 900),
        (date(2024, 1, 1), date(2024, 1, 31), 800),
        (date(2024, 2, 1), date(2024, 2, 29), 700),
    ]
    assert "calendar_months" in codes(imported)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["Month", "kWh"], ["Jan", "5"]], "Add a column headed Year"),
        ([["Year", "Month", "kWh"], ["2024", "13", "5"]], "not a month"),
        ([["Year", "Month", "kWh"], ["24", "1", "5"]], "year cannot be read"),
    ],
)
def test_a_month_that_cannot_be_placed(rows, message):
    with pytest.raises(InputError, match=message):
        paper_bills_from_rows(rows)


def test_hour_labels_are_not_taken_for_parts_of_an_hour(read):
    rows = [f"2024-01-15,HE{hour:02},{hour},{KWH[hour - 1]}" for hour in range(1, 25)]
    assert_load(read("\n".join(["Date,Label,Hour Ending,kWh", *rows])), KWH[:24], minutes=60)
