import json
import subprocess
import sys
from pathlib import Path

from desktop_app.core.notices import Notice
from desktop_app.reports.json_report import notices_json, result_json
from desktop_app.reports.text import notices_text, result_text, text_table
from tests.reports.builders import daily_load, plain_rate, priced, rate


def test_json_has_the_fixed_keys_and_types():
    report = json.loads(json.dumps(result_json(priced())))
    assert (report["tariff"], report["total"]) == ("plain", "2582.25")
    assert (report["delivery_only"], report["price_dates"]) == (True, ["2024-01-01"])
    january = report["bills"][0]
    assert {key: value for key, value in january.items() if key != "lines"} == {
        "start": "2024-01-01",
        "end": "2024-01-31",
        "partial": False,
        "kwh": 7462.5,
        "kwh_exported": 0,
        "peak_kw": 100,
        "price_block": None,
        "total": "1766.25",
    }
    assert january["lines"][2] == {
        "section": "Delivery",
        "name": "Energy",
        "quantity": "7462.500",
        "unit": "kWh",
        "price": "0.10",
        "amount": "746.25",
        "explanation": "7,462.5 kWh used.",
    }


def test_a_tiny_price_has_no_exponent():
    report = result_json(priced(tariff=plain_rate(kwh_price="0.0000001")))
    assert report["bills"][0]["lines"][2]["price"] == "0.0000001"


def test_an_unknown_peak_is_null():
    assert (
        result_json(priced(daily_load(), rate("versant-residence")))["bills"][0]["peak_kw"] is None
    )


def test_one_time_costs_stay_out_of_the_total():
    tariff = rate("versant-medium-power-secondary")
    result = priced(tariff=tariff, options={"line_extension_feet": "100"})
    report = result_json(result)
    assert report["total"] == result_json(priced(tariff=tariff))["total"]
    assert report["one_time_costs"][0]["amount"] == "1745.00"  # 100 ft × $17.45
    assert report["options"]["line_extension_feet"] == "100"
    assert "$1,745.00" in result_text(result, itemized=False)


def test_notices():
    notices = [Notice("gap", "warning", "An hour is missing."), Notice("tax", "info", "No tax.")]
    assert notices_json(notices)[1] == {"code": "tax", "severity": "info", "message": "No tax."}
    assert notices_text(notices) == "Warning: An hour is missing.\nNote: No tax."


def test_a_table_aligns_figures_and_keeps_a_row_on_one_line():
    assert text_table(["Site", "kW"], [["a\nb", "5"], ["c", "1,200"]]).splitlines() == [
        "Site     kW",
        "-----------",
        "a b       5",
        "c     1,200",
    ]


def test_text_is_itemized_only_on_request():
    brief, full = (" ".join(result_text(priced(), flag).split()) for flag in (False, True))
    assert "Jan 2024 31 7,463 100.0 10.0% $1,766.25" in brief
    assert "Total (delivery only): $2,582.25" in brief
    assert "Demand 100 kW × $10.00 = $1,000.00" in full
    assert "×" not in brief


def test_light_reports_load_no_heavy_library():
    script = (
        "import sys, desktop_app.reports.text, desktop_app.reports.lines_csv, "
        "desktop_app.reports.charts.gallery; "
        "print({'matplotlib', 'reportlab', 'PySide6'} & set(sys.modules))"
    )
    root = Path(__file__).parents[2]
    assert subprocess.check_output([sys.executable, "-c", script], cwd=root).strip() == b"set()"
