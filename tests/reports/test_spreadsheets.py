import csv
import re
from datetime import date
from decimal import Decimal
from io import BytesIO, StringIO
from zipfile import ZipFile

import pytest
from python_calamine import CalamineWorkbook

from desktop_app.reports.lines_csv import lines_csv
from desktop_app.reports.workbook import workbook
from tests.reports.builders import plain_rate, priced, rate


def sheets(content):
    book = CalamineWorkbook.from_filelike(BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def csv_rows(result):
    return list(csv.DictReader(StringIO(lines_csv(result).decode("utf-8-sig"))))


def test_the_workbook_has_real_numbers_and_dates():
    book = sheets(workbook(priced()))
    assert list(book) == ["Bills", "Lines", "Assumptions"]
    headers, january, _, total = book["Bills"]
    assert january[:6] == [date(2024, 1, 1), date(2024, 1, 31), 31, "No", 7462.5, 100]
    assert (headers[-1], january[-1], total[-1]) == ("Total (delivery only)", 1766.25, 2582.25)
    assert book["Lines"][3][4:10] == ["Energy", "Energy charges", 7462.5, "kWh", 0.1, 746.25]


def test_the_workbook_carries_notices_and_one_time_costs():
    tariff = rate("versant-medium-power-secondary")
    result = priced(tariff=tariff, options={"line_extension_feet": "100"})
    book = sheets(workbook(result))
    assert book["One-time costs"][1][1:5] == [100, "ft", 17.45, 1745]
    assert {notice.message for notice in result.notices} <= {row[1] for row in book["Assumptions"]}


def test_csv_amounts_add_up_and_credits_stay_numbers():
    rows = csv_rows(priced(options={"extra_monthly_charge": "-5"}))
    amounts = [row["Amount (delivery only)"] for row in rows]
    assert sum(map(Decimal, amounts)) == Decimal("2582.25") - 2 * 5
    assert "-5.00" in amounts
    assert (rows[0]["First day"], rows[0]["Last day"]) == ("2024-01-01", "2024-01-31")


@pytest.mark.parametrize("name", ["=1+1", "+1 café", "-5 rider", "@home", "{=A1}"])
def test_text_that_looks_like_a_formula_stays_text(name):
    result = priced(tariff=plain_rate(fixed_name=name), site_name=name)
    content = workbook(result)
    assert sheets(content)["Lines"][1][4] == name
    with ZipFile(BytesIO(content)) as parts:
        assert not re.search(rb"<f[ >]", parts.read("xl/worksheets/sheet2.xml"))
    assert csv_rows(result)[0]["Charge"] == (name if name[0] == "{" else f"'{name}")
