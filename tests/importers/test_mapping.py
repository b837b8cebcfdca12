"""A mapping reads any table: from a file, from flags, or remembered by its headings."""

import json
from pathlib import Path

import numpy as np
import pytest

from desktop_app import read_usage
from desktop_app.__main__ import main
from desktop_app.core.errors import InputError
from desktop_app.importers import (
    QuestionError,
    attempt,
    forget_mapping,
    open_files,
    remember_mapping,
)
from desktop_app.importers.mapping import load_mapping
from tests.importers.making import (
    KWH,
    STARTS,
    assert_load,
    by_day,
    channel,
    codes,
    feed,
    joined,
    plain,
    settings,
    table,
)

FROZEN = Path(__file__).parent / "fixtures" / "mapping-format-1.json"
OBSCURE = table("Quand,X1,X2,X3", lambda t, e: f"{t},{e + 1},{t.hour},{t.hour + 1}")
BY_HAND = {"role": "X1=kwh\nX2=kwh", "subtract": "X3"}


def test_the_frozen_sample(tmp_path):
    rows = [f"2/3/2024 0:{m},{way},10,2000,4,x" for m in (15, 30, 45) for way in ("in", "test")]
    (tmp_path / "a.csv").write_text("\n".join(["Quand,Sens,A,B,Shop,Note", *rows]), "utf-8")
    load = read_usage(tmp_path / "a.csv", mapping=FROZEN)
    assert load.first_start.isoformat() == "2024-03-02T00:00:00-06:00"
    assert load.kwh.tolist() == [(10 + 2 - 4) * 2 / 4] * 3


def test_columns_are_summed_and_subtracted(read, question):
    assert question(OBSCURE).option == "meter"
    assert_load(read(OBSCURE, **BY_HAND))
    assert_load(read(OBSCURE, column="X1\nX2", subtract="4", unit="kwh"))


def test_a_header_row_can_be_chosen(read):
    text = plain(header="Time,kWh\nWhen,Amount used")
    assert_load(read(text, header_row=2, unit="kwh"))


def test_a_question_leaves_the_table_and_its_mapping_so_far(tmp_path):
    (tmp_path / "a.csv").write_text(OBSCURE, "utf-8")
    files = open_files([tmp_path / "a.csv"])
    (view,) = attempt(files).tables
    assert view.rows[0] == ("Quand", "X1", "X2", "X3")
    assert [column.role for column in view.mapping.columns] == ["date", *["ignored"] * 3]
    mended = attempt(files, mappings={view.name: view.mapping.with_chosen_role(1, "kw")})
    assert_load(mended.imported, np.add(KWH, 1) / 4)


def test_next_months_file_opens_by_its_headings(read, question):
    view = read(OBSCURE, **BY_HAND).tables[0]
    remember_mapping(view)
    later = "Report for February\n\n" + OBSCURE.replace("2024-01", "2024-02")
    assert_load(read(later), start=STARTS[0].replace(month=2))
    assert question(OBSCURE.replace("X3", "X4")).option == "meter"
    assert question(later, recall=False).option == "meter"
    forget_mapping(view)
    assert question(later).option == "meter"


def test_a_remembered_multiplier_is_never_silent(read):
    remember_mapping(read(plain(), multiplier=40).tables[0])
    imported = read(plain())
    assert_load(imported, np.multiply(KWH, 40))
    assert "multiplied by 40" in imported.usage.notices[0].message
    assert imported.usage.notices[0].severity == "warning"


@pytest.mark.parametrize(
    ("written", "stated"), [("80", "80"), ("400:5", "80"), ('"1,200"', "1200"), ("1", "1")]
)
def test_a_stated_multiplier_that_is_not_the_remembered_one(read, written, stated):
    remember_mapping(read("CT ratio,40\n" + plain(), multiplier=40).tables[0])
    assert_load(read("CT ratio,200:5\n" + plain()), np.multiply(KWH, 40))
    later = f"CT ratio,{written}\n" + plain()
    imported = read(later)
    assert_load(imported, KWH)
    warning = imported.usage.notices[0]
    assert warning.severity == "warning"
    assert f"of {stated}, but you saved 40" in warning.message
    assert "--multiplier" in warning.message
    assert_load(read(later, multiplier=float(stated)), np.multiply(KWH, float(stated)))
    assert "multiplier_differs" in codes(read(later, multiplier=40))


def test_a_dial_whose_multiplier_is_not_the_remembered_one(read, question):
    dial = plain(kwh=np.cumsum(KWH), header="Time,Cumulative kWh")
    remember_mapping(read("CT ratio,40\n" + dial, multiplier=40).tables[0])
    assert_load(read("CT ratio,40\n" + dial), np.multiply(KWH[1:], 40))
    assert [value for value, _ in question("CT ratio,80\n" + dial).choices] == ["80", "40", "1"]


def test_what_was_only_assumed_is_judged_anew(read):
    remember_mapping(read(plain(header="Time,Value"), unit="kwh").tables[0])
    imported = read(plain([*STARTS[1:], STARTS[0].replace(day=17)], header="Time,Value"))
    assert_load(imported)
    assert "saved_mapping" in codes(imported)


def test_the_command_line_prints_saves_and_takes_a_mapping(tmp_path, capsys):
    file, saved = str(tmp_path / "a.csv"), str(tmp_path / "a.json")
    Path(file).write_text(OBSCURE, "utf-8")
    flags = ["--column", "X1", "--column", "X2", "--unit", "kwh", "--save-mapping", saved]
    assert main(["inspect", file, *flags, "--json"]) == 0
    first = json.loads(capsys.readouterr().out)
    assert first["kwh"] == pytest.approx(sum(KWH) + 192 + 8 * sum(range(24)))
    assert [each["what"] for each in first["left_out"]] == ['column "X3"']
    assert json.loads(Path(saved).read_text("utf-8")) == first["mapping"]
    assert main(["inspect", file, "--mapping", saved, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["kwh"] == first["kwh"]
    assert main(["inspect", file, "--mapping", saved]) == 0
    assert "2  X1: kwh" in capsys.readouterr().out


def test_a_mapping_for_other_columns_is_refused(tmp_path):
    (tmp_path / "a.csv").write_text(plain(), "utf-8")
    with pytest.raises(InputError, match='needs the columns "Quand"'):
        read_usage(tmp_path / "a.csv", mapping=FROZEN)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"format": 2}', "newer ChargeBill"),
        ('{"columns": [{"role": "volts"}]}', "columns 1 role"),
        ('{"unit": "volts"}', 'unit cannot be "volts"'),
        ('{"multiplier": 0}', "multiplier must be"),
        ("{\n\n", "damaged at line 3"),
        ("[1]", "Input should be"),
    ],
)
def test_a_bad_mapping_is_explained(tmp_path, text, message):
    (tmp_path / "bad.json").write_text(text, "utf-8")
    with pytest.raises(InputError, match=f"bad.json: .*{message}"):
        load_mapping(tmp_path / "bad.json")


def test_a_mapping_for_no_headings_is_recalled_only_for_none(read):
    remember_mapping(read(plain(header=""), unit="kw", multiplier=40).tables[0])
    assert_load(read(plain(header="")), np.multiply(KWH, 10))
    assert_load(read(plain()))
    assert read("Date,kWh\n1/31/24,900\n2/29/24,800").kind == "paper_bills"


def test_a_remembered_meter_is_picked_only_where_it_is(read, question):
    two = table("Meter,Time,kWh", lambda t, e: f"A,{t},{e}\nB,{t},1")
    remember_mapping(read(two, meter="A").tables[0])
    assert_load(read(two))
    assert_load(read(table("Meter,Time,kWh", lambda t, e: f"C,{t},{e}")))
    assert question(two.replace("A,", "C,")).option == "meter"


def test_an_ignored_or_subtracted_column_is_no_rival(read):
    text = table("Time,Main kWh,Shop kWh,Lot kW", lambda t, e: f"{t},{e + 1},1,4")
    assert_load(read(text, subtract="Shop kWh"))
    assert_load(read(text, role="Shop kWh=ignored"), np.add(KWH, 1))
    with pytest.raises(InputError, match='"Lot kW" cannot be subtracted from "Main kWh"'):
        read(text, column="Main kWh", subtract="Lot kW")


def with_mapping(tmp_path, text, heading, role, unit):
    columns = [{"heading": "Time", "role": "start"}, {"heading": heading, "role": role}]
    (tmp_path / "a.csv").write_text(text, "utf-8")
    (tmp_path / "a.json").write_text(json.dumps({"columns": columns, "unit": unit}), "utf-8")
    return read_usage(tmp_path / "a.csv", mapping=tmp_path / "a.json")


@pytest.mark.parametrize(
    ("header", "role", "unit"),
    [("Time,kWh", "kwh", "kw"), ("Time,kWh", "kw", "kwh"), ("Units: kWh\nTime,Value", "kw", "kw")],
)
def test_a_mapping_overrules_the_files_unit_with_a_warning(tmp_path, header, role, unit):
    load = with_mapping(tmp_path, plain(header=header), header.split(",")[1], role, unit)
    np.testing.assert_allclose(load.kwh, np.divide(KWH, 4))
    assert load.notices[0].code == "unit_overridden"


def test_a_role_and_a_unit_that_nothing_decides_between(tmp_path):
    with pytest.raises(QuestionError, match="--unit"):
        with_mapping(tmp_path, plain(header="Time,Value"), "Value", "kwh", "kw")


def test_released_settings_are_reported(read, workbook):
    detected = settings(read(feed(channel(1, np.multiply(KWH, 1000), flowDirection=4))))
    assert detected.items() >= {"unit": "wh", "stamps": "start", "cumulative": "no"}.items()
    assert "column" in detected
    wide = by_day(f"kWh\nDate,{joined(range(1, 25))}", lambda t, e: f"{t:%x},{joined(e)}", 24)
    assert {"layout", "column"} <= settings(read(wide)).keys()
    turned = workbook(Bills=[["Month", "Jan 2024", "Feb 2024", "Mar 2024"], ["kWh", 9, 8, 7]])
    assert settings(read(turned))["sheet"] == "Bills"
