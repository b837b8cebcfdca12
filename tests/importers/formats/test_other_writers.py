"""Tables as R writes them, and as a spreadsheet leaves them."""

from datetime import datetime, timedelta

import pytest

from desktop_app.core.errors import InputError
from tests.importers.making import KWH, STARTS, assert_load, table


def filled(header, line):
    def cells(start, kwh):
        serial = (start - datetime(1899, 12, 30)) / timedelta(days=1)
        return line.format(t=start, e=kwh, kw=4 * kwh, n=STARTS.index(start) + 1, serial=serial)

    return table(header, cells)


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ('"Start,kWh"', '"{t},{e}"'),
        ('"Start,""Name"",kWh"', '"{t},""Lot, north"",{e}"'),
        ("Site 4\n\nStart;kWh", '"{t};{e}",,'),
    ],
)
def test_whole_lines_in_quotes(read, header, line):
    assert_load(read(filled(header, line).replace("\n", "\r\n")))


def test_a_bare_column_of_quoted_numbers_is_not_unwrapped(read):
    assert read("kWh\n" + '"1,234.5"\n' * 8760, year=2023).usage.total_kwh == 1234.5 * 8760


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ('"","Start","kWh"', '"{n}","{t}",{e}'),
        ('"site","when","kWh","temp"', '"{n}","A","{t}",{e},{t.hour}'),
        ('"kWh","kW","Start"', '"{n}",{e},{kw},"{t}"'),
        ('"Date"\t"Time"\t"kWh"', '"{n}"\t"{t:%Y-%m-%d}"\t"{t:%H:%M}"\t{e}'),
        ('"Start","Temp","kWh","Note"', '"{n}","{t}",{t.hour},{e},'),
        ('"Date","Hour","Minute","kWh"', '"{n}","{t:%Y-%m-%d}",{t.hour},{t.minute},{e}'),
        ('"ID","Start","Temp","kWh"', '"{n}","{t}","{t.hour}","{e}",'),
        ('"kW","kWh"', '"{t}",{kw},{e}'),
        ('"Start" "kWh"', '"{n}" "{t}" {e}'),
        ('"Start" "Site" "kWh"', '"{n}" {t} "North lot" {e}'),
        ('"Start" "kWh"', "{t} {e}"),
        ('"Date" "Time" "kWh"', "{t} {e}"),
    ],
)
def test_tables_from_r(read, header, line):
    assert_load(read(filled(header, line)))


def test_a_spare_last_cell_is_not_a_row_name(read):
    with pytest.raises(InputError, match="more cells than there are headings"):
        read(filled("Row,Start,kWh", "{n},{t},1,234"))


@pytest.mark.parametrize(
    ("header", "line"),
    [("Start,kWh", "{serial:.5f},{e}"), ("Meter,Interval,kWh", "45310,{serial:.5f},{e}")],
)
def test_serial_numbers_as_times(read, header, line):
    assert_load(read(filled(header, line)), KWH)
