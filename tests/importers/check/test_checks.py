"""The file testifies against the reading."""

import numpy as np
import pytest

from tests.importers.making import KWH, QUARTER, STARTS, assert_load, plain, table, warnings

TOTAL = f"{sum(KWH):.1f}"
BILLS = "Start,End,{}\n1/1/24,1/31/24,{}\n"
FAILING = {
    "total_differs": [plain() + "Total,900\n", f"Total kWh,900\n\n{plain()}"],
    "kw_and_kwh_disagree": [
        table("Start,kWh,kW", lambda t, e: f"{t},{e / 40},{e * 4}"),
        table("Start,kWh,kW", lambda t, e: f"{t},{e},{e}"),
        BILLS.format("kWh,kW", "12000,1.5"),
    ],
    "cost_unbelievable": [
        table("Start,kWh,Cost", lambda t, e: f"{t},{e * 1000:.0f},${e * 0.2:.2f}"),
        BILLS.format("kWh,Amount", "12,$2400"),
    ],
    "days_not_from_midnight": [
        table("Start,kWh", lambda t, e: f"{t:%Y-%m-%dT%H:%M}Z,{e}"),
        table("Start,kWh", lambda t, e: f"{t + QUARTER},{e}"),
    ],
    "multiplier": [f"Meter multiplier: 40\n{plain()}"],
    "generation_as_use": [plain(header="Start,Solar Array kWh")],
    "columns_added": [BILLS.format("On-peak kWh,Off-peak kWh,Weekend kWh", "5,6,7")],
}


@pytest.mark.parametrize(
    ("code", "text"), [(c, t) for c in FAILING for t in FAILING[c]], ids=lambda v: v[:24]
)
def test_a_failed_check_is_a_warning(read, code, text):
    assert warnings(read(text)) == {code}


def test_a_file_that_agrees_with_itself_has_none(read):
    text = table("Start,kWh,kW,Cost", lambda t, e: f"{t},{e},{e * 4},${e * 0.2:.2f}")
    assert not warnings(read(f"Total kWh,{TOTAL}\n\n{text}Total,{TOTAL},,\n"))


def test_local_times_written_as_utc_can_be_put_right(read):
    imported = read(FAILING["days_not_from_midnight"][0], clock="wall")
    assert_load(imported)
    assert not warnings(imported)


def test_a_total_added_to_its_parts(read):
    text = table("Start,A kWh,B kWh,Mains kWh", lambda t, e: f"{t},1,{e - 1:.3f},{e}")
    assert warnings(read(text, column="all")) == {"counted_twice"}


def test_every_numeric_column_row_and_sheet_is_used_or_listed(read, workbook):
    rows = [[t, e, 31, "x"] for t, e in zip(STARTS, KWH, strict=True)]
    data = [["Start", "kWh", "Temp", "Note"], *rows, ["Total", sum(KWH)]]
    imported = read(workbook(Cover=[["Account", 5501]], Data=data))
    assert {(each.source[-7:], each.what) for each in imported.left_out} == {
        ('"Cover"', "all of it"),
        (' "Data"', "row 194"),
        (' "Data"', 'column "Temp"'),
    }


def test_a_scaled_unit_is_asked_about(read, question):
    text = table("Start,kWh x 1000", lambda t, e: f"{t},{e / 1000:.6f}")
    assert question(text).option == "multiplier"
    assert_load(read(text, multiplier=1000))


def test_a_dial_with_its_multiplier(read, question):
    dial = np.cumsum([1200, *np.divide(KWH, 40)])
    times = [*STARTS, STARTS[-1] + QUARTER]
    text = table("Time,Meter reading (kWh),Multiplier", lambda t, e: f"{t},{e:.7f},40", times, dial)
    assert list(dict(question(text).choices)) == ["40", "1"]
    assert_load(read(text, multiplier=40))
