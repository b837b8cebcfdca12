"""What the user chooses is followed, and what could be read two ways is asked."""

from datetime import date
from pathlib import Path

import numpy as np
import pytest

from desktop_app.importers import ReadOptions, attempt, open_files, table
from tests.importers.making import KWH, QUARTER, STARTS, assert_load, codes, plain, warnings

FIXTURES = Path(__file__).parents[1] / "layouts" / "fixtures" / "monitors"
SENSE, EGAUGE = ((FIXTURES / f"{n}.csv").read_bytes() for n in ("sense", "egauge-registers"))
EGAUGE_HEADER = "Date & Time,Usage [kWh],Generation [kWh]\n"


def monthly(header, line):
    return header + "".join(line.format(m + 1, 5700 + 700 * m) for m in range(6))


def kwh_by_bill(imported):
    return [bill.figures["kwh"] for bill in imported.usage.bills]


def test_monthly_readings_of_a_known_dial_are_its_rises(read):
    imported = read(monthly(EGAUGE_HEADER, "2024-0{}-01 00:00,{},0\n"))
    assert kwh_by_bill(imported) == [700] * 5
    first = imported.usage.bills[0]
    assert (first.start, first.end) == (date(2024, 1, 1), date(2024, 1, 31))


@pytest.mark.parametrize("line", ["2024-0{}-01,{}\n", "{}/17/2024,{}\n", "2024-0{},{}\n"])
def test_bills_that_never_fall_are_asked_about(read, question, line):
    text = monthly("Date,kWh\n", line)
    assert question(text).option == "cumulative"
    assert kwh_by_bill(read(text, cumulative="yes")) == [700] * 5
    assert sum(kwh_by_bill(read(text, cumulative="no"))) == 6 * (5700 + 9200) / 2


def test_rising_bills_that_their_demand_could_use_are_billed(read, question):
    # The last, 9,200 kWh in 720 hours, needs 12.8 kW.
    imported = read(monthly("Month,kWh,kW\n", "2024-0{},{},13\n"))
    assert sum(kwh_by_bill(imported)) == 6 * (5700 + 9200) / 2
    assert warnings(imported) == {"maybe_cumulative"}
    assert question(monthly("Month,kWh,kW\n", "2024-0{},{},12\n")).option == "cumulative"


def test_a_channel_that_a_layout_leaves_out_can_be_chosen(read):
    assert read(SENSE, column="kWh, Always On").usage.kwh.tolist() == [0.3] * 3


@pytest.mark.parametrize("name", ["Pool", "kWh, Pool", "kWh, Always On\nPool"])
def test_a_name_that_matches_nothing_is_asked_about(question, name):
    assert question(SENSE, column=name).option == "column"


def test_generation_beside_a_chosen_column_draws_a_warning(read):
    assert warnings(read(EGAUGE, column="Usage [kWh]")) == {"generation_as_export"}


@pytest.mark.parametrize("order", [1, -1])
def test_a_section_of_gas_is_left_out(read, order):
    header = "TYPE,DATE,START TIME,END TIME,USAGE ({}),COST,NOTES\n"
    electric = header.format("kWh") + "".join(
        f"Electric usage,{t:%Y-%m-%d,%H:%M},{t + QUARTER * 14 / 15:%H:%M},{e},$0.40,\n"
        for t, e in zip(STARTS, KWH, strict=True)
    )
    gas = header.format("therms") + "".join(
        f"Natural gas usage,2024-01-{day},00:00,23:59,1.5,$2.40,\n" for day in (15, 16)
    )
    imported = read("\n".join([electric, gas][::order]))
    assert_load(imported)
    assert any("therms" in each.what for each in imported.left_out)


NET_STEPS = [3, 4, -2, 5] * 12
NET_DIAL = 5000 + np.cumsum([0, *NET_STEPS])


@pytest.mark.parametrize("dropouts", [{}, {20: 0}, {20: 0, 21: 0, 22: 0}, {20: -900}])
def test_a_net_dial_that_drops_out(read, dropouts):
    dial = [dropouts.get(at, total) for at, total in enumerate(NET_DIAL)]
    imported = read(plain(STARTS[:49], dial, "Time,Net kWh"), cumulative="yes")
    load = imported.usage
    assert load.kwh.sum() - load.kwh_exported.sum() == pytest.approx(sum(NET_STEPS))
    assert load.kwh.max() == 5
    assert ("rows_set_aside" in codes(imported)) == bool(dropouts)
    assert "negative_readings" not in warnings(imported)


def test_a_net_dial_that_is_reset_leaves_a_gap(read):
    dial = [*NET_DIAL[:20], *(NET_DIAL[20:] - NET_DIAL[20] + 1)]
    load = read(plain(STARTS[:49], dial, "Time,Net kWh"), cumulative="yes").usage
    assert np.isnan(load.kwh[19])
    assert load.kwh_exported.max() == 2


@pytest.mark.parametrize(
    ("names", "warned"), [(("Mains_A", "Mains_B"), False), (("Site", "Main"), True)]
)
def test_equal_legs_are_not_counted_twice(read, names, warned):
    rows = "".join(f"{t},{e},{e * 1.002:.4f}\n" for t, e in zip(STARTS, KWH, strict=True))
    imported = read("Start,{} kWh,{} kWh\n".format(*names) + rows, column="2\n3")
    assert ("counted_twice" in codes(imported)) == warned


@pytest.mark.parametrize("stamps", ["start", "end"])
def test_chosen_stamps_are_not_called_assumed(read, stamps):
    text = plain(STARTS[1:50], KWH[1:50], "Time,kWh")
    assert "stamps_assumed" in warnings(read(text))
    assert "stamps_assumed" not in codes(read(text, stamps=stamps))


def test_a_second_attempt_parses_no_numbers_again(tmp_path, monkeypatch):
    (path := tmp_path / "meter.csv").write_text(plain(), encoding="utf-8")
    attempt(files := open_files([path]))
    monkeypatch.delattr(table, "read_numbers")
    assert_load(attempt(files, ReadOptions(multiplier=2)).imported, [2 * e for e in KWH])


def test_one_brief_bad_row_is_not_fast_charging(read):
    rows = "".join(f"A,{t},{t + 8 * QUARTER},6.5\n" for t in STARTS[::9])
    imported = read(f"Station,Start,End,kWh\n{rows}A,2024-01-18 09:00,2024-01-18 09:01,3\n")
    assert not any("Fast" in notice.message for notice in imported.usage.notices)
    assert "doubtful_charges" in warnings(imported)
