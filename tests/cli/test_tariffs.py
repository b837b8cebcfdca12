"""`chargebill tariffs`."""

import json

import pytest

from tests.builders import steady, write_csv
from tests.catalog.openei.records import small_record, write_record

ZONE = ("--timezone", "America/New_York")
ID = "prairie-light-general-service"


def ids(run):
    return [rate["id"] for rate in json.loads(run("tariffs", "--json")[1])]


def test_the_list(run):
    listed = json.loads(run("tariffs", "--json")[1])
    assert len(listed) == 48
    assert {rate["utility"] for rate in listed} == {"ui", "liberty", "unitil", "versant"}
    text = run("tariffs")[1]
    assert all(rate["id"] in text and rate["name"] in text for rate in listed)


def test_one_rate(run):
    status, out, _ = run("tariffs", "liberty-ev-l")
    assert status == 0
    assert all(each in out for each in ("435.18", "Mon–Fri", "Labor Day", "above 72 kW", "ratchet"))
    assert json.loads(run("tariffs", "liberty-ev-l", "--json")[1])["id"] == "liberty-ev-l"
    status, _, error = run("tariffs", "liberty-evl")
    assert (status, "Did you mean liberty-ev-l" in error) == (1, True)


@pytest.mark.parametrize("words", [["check"], ["import"], ["export", "x"], ["a", "b"]])
def test_wrong_usage(run, words):
    assert run("tariffs", *words)[0] == 2


def test_export_and_check(run, tmp_path):
    good, bad = tmp_path / "good.yaml", tmp_path / "bad.yaml"
    assert run("tariffs", "export", "versant-business-eco", good)[0] == 0
    assert run("tariffs", "check", good)[:2] == (
        0,
        f"{good}: no faults, and the prices give 2 printed totals.\n",
    )
    text = good.read_text(encoding="utf-8")
    bad.write_text(
        text.replace("0.06444", "6.444").replace("timezone", "timzone"), encoding="utf-8"
    )
    status, out, error = run("tariffs", "check", bad, good)
    assert (status, "no faults" in out, error.count("bad.yaml, line ")) == (1, True, 2)


def test_a_changed_copy_of_a_built_in_rate_gets_its_own_id(run, tmp_path):
    file = tmp_path / "rate.yaml"
    run("tariffs", "export", "ui-gs-evse", file)
    assert "Already here" in run("tariffs", "import", file)[1]
    file.write_text(file.read_text(encoding="utf-8").replace("name: ", "name: My ", 1), "utf-8")
    assert "--tariff ui-gs-evse-2" in run("tariffs", "import", file, "--replace")[1]
    assert run("tariffs", "remove", "ui-gs-evse")[0] == 1


def test_an_openei_record_bills_from_its_file_or_once_imported(run, tmp_path):
    record = write_record(tmp_path, {"items": [small_record(demandreactivepowercharge=0.5)]})
    april = write_csv(tmp_path / "april.csv", steady("2024-04-01", "2024-05-01", 10))
    status, _, error = run("tariffs", "import", record)
    assert (status, "--timezone" in error) == (1, True)
    assert "reactive power" in run("tariffs", "import", record, *ZONE)[1]
    for rate in ([record, *ZONE], [ID]):
        result = json.loads(run("bill", april, "--json", "--tariff", *rate)[1])
        assert result["total"] == "740.00"  # $20 and 7,200 kWh at 10¢.


def test_import_never_overwrites_unasked(run, tmp_path):
    both = write_record(tmp_path, [small_record(), small_record(fixedchargefirstmeter=25)])
    assert run("tariffs", "import", both, *ZONE, "--record", 1)[0] == 0
    second = ("tariffs", "import", both, *ZONE, "--record", 2)
    status, _, error = run(*second)
    assert (status, "--replace" in error, "20.00" in run("tariffs", ID)[1]) == (1, True, True)
    run(*second, "--keep-both")
    run(*second, "--replace")
    assert "25.00" in run("tariffs", ID)[1]
    run("tariffs", "remove", ID)
    assert [each for each in ids(run) if each.startswith(ID)] == [f"{ID}-2"]


def test_a_faulty_rate_of_the_users_is_reported_beside_the_list(run, user_folder):
    (user_folder / "tariffs").mkdir(parents=True)
    (user_folder / "tariffs" / "broken.yaml").write_text("id: [", encoding="utf-8")
    status, out, error = run("tariffs", "--json")
    assert (status, len(json.loads(out)), "broken.yaml, line" in error) == (0, 48, True)


def test_the_schema(run):
    assert "uses" in json.loads(run("tariffs", "schema")[1])["properties"]
