"""`bill`, `inspect` and `batch`, the exit codes, and the public API."""

import json
import os
import subprocess
import sys
from decimal import Decimal as D
from pathlib import Path

import pypdf
import pytest

import desktop_app

ECO = ("--tariff", "versant-business-eco")
# 10 kW for April's 720 hours: 23.11 + 7,200 × (0.06444 + 0.02174 + 0.04477 + 0.00308), by line.
APRIL_TOTAL = D("23.11") + D("463.97") + D("156.53") + D("322.34") + D("22.18")


def test_bill_as_json(run, april):
    status, out, _ = run("bill", april, *ECO, "--json")
    result = json.loads(out)
    assert (status, result["tariff"], result["total"]) == (0, ECO[1], str(APRIL_TOTAL))
    (bill,) = result["bills"]
    figures = [bill[key] for key in ("start", "end", "partial", "kwh", "peak_kw", "price_block")]
    assert figures == ["2024-04-01", "2024-04-30", False, 7200, 10, None]
    keys = {"section", "name", "quantity", "unit", "price", "amount", "explanation"}
    assert keys <= set(bill["lines"][0])
    assert {"code", "severity", "message"} <= set(result["notices"][0])


def test_bill_as_a_table_with_files(run, april, tmp_path):
    outputs = [
        "--pdf",
        tmp_path / "a.pdf",
        "--xlsx",
        tmp_path / "a.xlsx",
        "--csv",
        tmp_path / "a.csv",
    ]
    status, out, _ = run("bill", april, *ECO, "--site-name", "Café Lot", *outputs)
    assert status == 0
    assert "$988.13" in out
    assert "delivery only" in out
    assert "Café Lot" in pypdf.PdfReader(tmp_path / "a.pdf").pages[0].extract_text()
    assert (tmp_path / "a.xlsx").read_bytes()[:2] == b"PK"
    assert "463.97" in (tmp_path / "a.csv").read_text(encoding="utf-8-sig")


def test_billing_flags(run, april):
    flags = ["--read-day", 15, "--prices-on", "9/1/2022", "--set", "supply_price=0.1", "--json"]
    bills = json.loads(run("bill", april, "--tariff", "liberty-ev-m", *flags)[1])["bills"]
    assert [bill["end"] for bill in bills] == ["2024-04-14", "2024-04-30"]
    assert {"0.17461", "0.1"} <= {line["price"] for line in bills[0]["lines"]}


def test_an_estimate_file_needs_no_rate(run):
    saved = Path(__file__).parents[1] / "storage" / "fixtures" / "format-1-paper-bills.chargebill"
    assert json.loads(run("bill", saved, "--json")[1])["total"] == "157.14"


def test_inspect(run, april):
    found = json.loads(run("inspect", april, "--json")[1])
    keys = ("first_start", "interval_minutes", "kwh", "kwh_exported", "peak_kw")
    assert [found[key] for key in keys] == ["2024-04-01T00:00:00-04:00", 15, 7200, 0, 10]
    assert "7,200 kWh" in run("inspect", april)[1]


def test_an_ambiguous_file_names_its_flag(run, april):
    april.write_text(april.read_text(encoding="utf-8").replace("kWh", "value"), encoding="utf-8")
    status, _, err = run("inspect", april)
    assert status == 1
    assert "--unit" in err
    assert json.loads(run("inspect", april, "--unit", "kW", "--json")[1])["kwh"] == 7200 / 4


def test_batch_goes_on_past_a_bad_file(run, april, tmp_path):
    (tmp_path / "bad.csv").write_bytes(b"")
    status, out, err = run("batch", tmp_path / "bad.csv", tmp_path / "ap*.csv", *ECO, "--json")
    bad, good = json.loads(out)
    assert (status, bad["total"], good["total"]) == (1, None, str(APRIL_TOTAL))
    assert "bad.csv" in bad["error"]
    assert "[2/2]" in err
    assert "$988.13 (delivery only)" in run("batch", april, *ECO)[1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nothing.csv", *ECO], "nothing.csv was not found"),
        (["april.csv", "--tariff", "ui-gst-evs"], "Did you mean ui-gst-evse"),
        (["april.csv", *ECO, "--set", "color=red"], 'no option "color"'),
        (["april.csv", *ECO, "--timezone", "Mars"], "not a time zone"),
        (["april.csv", *ECO, "--pdf", "no/folder.pdf"], "folder does not exist"),
        (["april.csv", *ECO, "--csv", "april.csv"], "is the file being read"),
        (["april.csv", "--tariff", "unitil-gd-4"], "off_peak_demand_price"),
    ],
)
def test_bad_input_is_one_message_and_exit_1(run, april, monkeypatch, arguments, message):
    monkeypatch.chdir(april.parent)
    status, out, err = run("bill", *arguments)
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert message in err


@pytest.mark.parametrize(
    "arguments", [["bil"], ["bill"], ["bill", "a.csv"], ["bill", "a.csv", *ECO, "--set", "x"]]
)
def test_wrong_usage_is_exit_2(run, arguments):
    status, _, err = run(*arguments)
    assert status == 2
    assert "usage:" in err


def python(script, *arguments, env=None):
    command = [sys.executable, "-c", script, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", env=env)


def test_the_command_line_imports_no_qt(april):
    script = (
        "import sys; from desktop_app.__main__ import main; main(['--help']); "
        "sys.exit(main(sys.argv[1:]) or 'PySide6' in sys.modules)"
    )
    assert python(script, "bill", april, *ECO, "--pdf", april.with_suffix(".pdf")).returncode == 0


def test_the_window_imports_nothing_heavy_before_it_shows():
    script = (
        "import sys, desktop_app.__main__, desktop_app.ui.application; "
        "print({'numpy', 'pandas', 'matplotlib', 'pydantic', 'yaml'} & set(sys.modules))"
    )
    assert python(script).stdout.strip() == "set()"


@pytest.mark.skipif(sys.platform != "linux", reason="Other systems always have a display.")
@pytest.mark.parametrize("settings", [{}, {"QT_QPA_PLATFORM": "no-such-plugin"}])
def test_without_a_display_it_says_what_to_do(settings):
    displays = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    env = {key: value for key, value in os.environ.items() if key not in displays} | settings
    finished = python("import sys, desktop_app.__main__ as m; sys.exit(m.main([]))", env=env)
    assert finished.returncode == 1
    assert "the window cannot open" in finished.stderr


def test_the_public_api(april):
    assert desktop_app.__all__ == [
        "Estimate",
        "InputError",
        "calculate",
        "load_tariff",
        "read_usage",
    ]
    usage, tariff = desktop_app.read_usage(april, unit="kwh"), desktop_app.load_tariff(ECO[1])
    result = desktop_app.calculate(desktop_app.Estimate(usage, tariff, {"supply_price": "0.1"}))
    assert result.total == APRIL_TOTAL + 720
    assert result.bills[0].lines[0].name == "Customer charge"
    with pytest.raises(desktop_app.InputError):
        desktop_app.load_tariff("no-such-rate")


def test_batch_states_only_the_prices_that_it_used(run, april):
    _, out, _ = run("batch", april, "--tariff", "liberty-ev-m", "--prices-on", "9/1/2022")
    assert out.splitlines()[0].endswith("Prices of Aug 1, 2022.")


def test_holidays_are_refused_for_a_rate_that_lists_its_own(run, april):
    status, _, err = run("bill", april, "--tariff", "ui-gst-evse", "--holidays", "federal")
    assert (status, "only for an OpenEI record" in err) == (1, True)


@pytest.mark.parametrize("command", [["inspect"], ["compare", "--utility", "ui"], ["batch", *ECO]])
def test_a_saved_estimate_is_not_taken_for_usage(run, command):
    saved = Path(__file__).parents[1] / "storage" / "fixtures" / "format-1-load.chargebill"
    status, _, err = run(*command, saved)
    assert (status, "is a saved estimate" in err) == (1, True)
