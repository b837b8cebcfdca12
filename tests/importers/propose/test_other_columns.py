"""Columns that stand beside the readings or their times, and could be mistaken for them."""

from datetime import datetime, timedelta

import pytest

from tests.importers.making import KWH, QUARTER, STARTS, assert_load, codes, real_starts, table


def test_a_days_total_beside_the_column_of_units(read):
    totals = {STARTS[at].date(): sum(KWH[at : at + 96]) for at in (0, 96)}
    header = "Time,Interval Total,Daily Total,Unit"
    assert_load(read(table(header, lambda t, e: f"{t},{e},{totals[t.date()]},kWh")))


def test_a_total_that_starts_again_each_day_is_asked_about(question):
    so_far = [sum(KWH[at // 96 * 96 : at + 1]) for at in range(192)]
    assert question(table("Time,kWh today", "{},{:.3f}".format, kwh=so_far)).option == "cumulative"


def test_the_day_of_use_is_preferred_to_the_day_of_reading(read):
    header, day = "Meter read date,Usage date", timedelta(days=1)
    assert_load(read(table(f"{header},Time,kWh", lambda t, e: f"{t + day:%F},{t:%F,%R},{e}")))
    days = [STARTS[0] + at * day for at in range(9)]
    daily = table(f"{header},kWh", lambda t, e: f"{t + day:%F},{t:%F},{e}", days, KWH[:9])
    assert read(daily).first_start.date() == days[0].date()


def test_a_bills_year_beside_its_date(read):
    text = "Year of End Date,End Date,kWh\n2024,1/31/2024,900\n2024,2/29/2024,800\n"
    assert [bill.end.day for bill in read(text).usage.bills] == [31, 29]


@pytest.mark.parametrize("per_hour", [1, 60, 100, 3600])
def test_an_offset_in_hours_minutes_hhmm_or_seconds(read, per_hour):
    starts = real_starts(datetime(2024, 11, 2), 2)[:192]

    def line(start, kwh):
        return f"{start:%F %R},{start.utcoffset() // timedelta(hours=1) * per_hour},{kwh}"

    assert_load(read(table("Time,UTC offset,kWh", line, starts)), start=starts[0])


def test_a_sheet_of_kw_that_repeats_a_sheet_of_kwh(read, question, workbook):
    def book(scale):
        readings = list(zip(STARTS, KWH, strict=True))
        power = [["Time", "kW"], *([start, kwh * scale] for start, kwh in readings)]
        return workbook(Power=power, Energy=[["Time", "kWh"], *readings])

    assert_load(read(book(4)))
    assert question(book(5)).option == "sheet"


@pytest.mark.parametrize(
    "header", ["EP_IMP_kWh,EP_EXP_kWh,Volts", "Import (kWh),Export (kWh),Self Consumption (kWh)"]
)
def test_imports_need_no_question(read, header):
    imported = read(table(f"Time,{header}", lambda t, e: f"{t},{e},0.5,{e / 2}"))
    assert_load(imported)
    assert imported.usage.total_kwh_exported == 96


def test_a_net_total_and_a_cost_in_cents_draw_no_warning(read):
    header = f"Total Usage,{sum(KWH) - 96}\nTime,Import kWh,Export kWh,Cost in cents"
    imported = read(table(header, lambda t, e: f"{t},{e},0.5,{e * 15:.0f}"))
    assert not codes(imported) & {"total_differs", "cost_unbelievable"}


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Usage,Billed kWh", lambda e: f"{e},460"),
        ("Usage,Peak Demand (kW)", lambda e: f"{e},11.2"),
        ("Usage,Losses kWh", lambda e: f"{e},{e * 0.02:.4f}"),
        ("Actual,Baseline kWh", lambda e: f"{e},{e * 1.3:.4f}"),
        ("Main kW,Charger kWh", lambda e: f"{e * 4},{e / 5:.4f}"),
    ],
)
def test_naming_a_unit_is_not_enough(read, question, header, cells):
    text, first = table(f"Time,{header}", lambda t, e: f"{t},{cells(e)}"), header.split(",")[0]
    assert [value for value, _ in question(text).choices] == header.split(",")
    assert_load(read(text, column=first, unit=None if "kW" in first else "kwh"))


@pytest.mark.parametrize("beside", ["Demand", "Outdoor", "Current Read"])
def test_a_column_of_units_reaches_past_its_neighbor(read, beside):
    def line(start, kwh):
        return f"{start},{kwh},{500 + sum(KWH[: STARTS.index(start)]):.3f},kWh"

    assert_load(read(table(f"Time,Usage,{beside},UOM", line)))


def test_solar_beside_a_grid_flow_that_runs_both_ways(read):
    flows = [-1 if 40 <= at % 96 < 50 else kwh for at, kwh in enumerate(KWH)]
    imported = read(table("Time,Grid kWh,Solar kWh", "{},{},3".format, kwh=flows))
    assert_load(imported, [max(kwh, 0) for kwh in flows])
    assert imported.usage.total_kwh_exported == 20


def test_two_times_with_nothing_to_choose_between_them_are_a_question(read, question):
    text = table("Load Date,Reading Time,kWh", lambda t, kwh: f"{t + 192 * QUARTER},{t},{kwh}")
    asked = question(text)
    assert {choice for choice, _ in asked.choices} == {"Load Date", "Reading Time"}
    assert_load(read(text, time_column="Reading Time"))


def test_a_logs_dated_subtotals_are_not_counted_again(read):
    rows = ["Station,Start,End,kWh"]
    for name in "AB":
        rows += [f"{name},1/{day}/2025 8:00,1/{day}/2025 10:00,{day}" for day in (6, 7, 8)]
        rows.append(f"{name} Total,1/6/2025 0:00,1/8/2025 23:59,21")
    assert round(read("\n".join(rows)).usage.total_kwh, 6) == 2 * (6 + 7 + 8)


@pytest.mark.parametrize(("header", "cell"), [("Port", ""), ("Station,Connector", "Lot,")])
def test_numbered_ports_that_use_alike_are_not_repeats(read, question, header, cell):
    text = table(f"Time,{header},kWh", lambda t, e: f"{t},{cell}1,{e / 2}\n{t},{cell}2,{e / 2}")
    assert question(text).option == "meter"
    assert_load(read(text, meter="all"))
