"""Rows that name their own unit, where some name none."""

import pytest

from tests.importers.making import KWH, STARTS, codes, table


def test_a_coarser_column_that_is_blank_between_its_readings_sets_nothing_aside(read):
    def line(start, kwh):
        at = STARTS.index(start)
        hourly = "-,-" if start.minute else f"{sum(KWH[at : at + 4]):.3f},kWh"
        fine = "-,-" if at // 4 == 3 else f"{kwh:.3f},kWh"  # The hourly column fills this hour.
        return f"{start:%Y-%m-%d %H:%M},{hourly},{fine}"

    imported = read(table("Start,Usage,Units,Usage,Units", line))
    assert imported.usage.total_kwh == pytest.approx(sum(KWH))
    assert "rows_set_aside" not in codes(imported)


@pytest.mark.parametrize("blank", ["", "-"])
def test_only_a_reading_without_its_unit_is_set_aside(read, blank):
    def line(start, kwh):
        cells = {(15, 1, 0): f"{blank},-", (15, 2, 0): f"{kwh:.3f},-"}
        usual = f"{kwh:.3f},kWh"
        return f"{start:%Y-%m-%d %H:%M},{cells.get((start.day, start.hour, start.minute), usual)}"

    imported = read(table("Start,Usage,Units", line))
    assert imported.usage.total_kwh == pytest.approx(sum(KWH) - KWH[4] - KWH[8])
    (warning,) = (n.message for n in imported.usage.notices if n.code == "rows_set_aside")
    assert "row 10 was set aside" in warning  # The ninth reading, under the headings.
