"""Tables whose rows stop lining up with their headings."""

import pytest

from desktop_app.core.errors import InputError
from tests.importers.making import KWH, STARTS, assert_load, codes, plain, table


@pytest.mark.parametrize("line", ["{};{}", "{}\t{}", "{} {}", "{}|{}", '"{},{}"'])
def test_rows_of_another_shape_are_never_dropped_in_silence(read, line):
    def changed_at(row):
        later = table("", line.format, STARTS[row:], KWH[row:])
        return plain(STARTS[:row], KWH[:row]) + later

    imported = read(changed_at(180))
    assert_load(imported, KWH[:180])
    assert "rows_set_aside" in codes(imported)
    with pytest.raises(InputError, match="row 132"):
        read(changed_at(130))


def test_a_footer_with_a_time_is_not_a_lost_reading(read):
    assert "rows_set_aside" not in codes(read(plain() + "Printed 2024-02-01 09:30; 2\n"))


@pytest.mark.parametrize("other", ["kVARh", "Exported kWh", "Temperature"])
def test_readings_that_move_to_another_column(read, other):
    first = table(f"Start,kWh,{other}", "{},{},1".format, STARTS[:96], KWH[:96])
    second = table(f"Start,{other},kWh", "{},1,{}".format, STARTS[96:], KWH[96:])
    with pytest.raises(InputError, match="moves to another column at row 98"):
        read(first + second)
    assert_load(read(first, second))


def test_row_numbers_with_no_heading(read):
    text = table("Time,kWh,kVARh", lambda t, e: f"{STARTS.index(t) + 1},{t},{e},{e / 3:.2f}")
    assert_load(read(text))
    assert_load(read("Row," + text))
