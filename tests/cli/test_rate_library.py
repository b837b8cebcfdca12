"""The rate library on the command line."""

import json

import pytest

from tests.catalog.openei.bulk import write_download

ZONE = ("--timezone", "America/New_York")


@pytest.fixture(autouse=True)
def library(run, tmp_path):
    assert "no rate library yet" in run("tariffs", "search", "prairie")[2]
    assert len(json.loads(run("tariffs", "import", write_download(tmp_path), "--json")[1])) == 13


def test_search_then_bill(run, april):
    first = json.loads(run("tariffs", "search", "prairie", "general", "--json")[1])[0]
    assert (first["utility"], first["effective"]) == ("prairie-light-power", "2024-01-01")
    bill = ("bill", april, "--tariff", first["id"], "--json")
    assert "--timezone" in run(*bill)[2]
    assert json.loads(run(*bill, *ZONE, "--holidays", "federal")[1])["total"] == "740.00"
    assert "Eastern is assumed" in run("tariffs", first["id"])[1]
    run("tariffs", "import", first["id"], *ZONE)
    assert json.loads(run(*bill)[1])["total"] == "740.00"  # $20 and 7,200 kWh at 10¢.


def test_an_undated_rate_never_shows_1970(run, april):
    bill = ("bill", april, "--tariff", "openei-undated", *ZONE)
    for command in (bill, ("tariffs", "openei-undated"), ("tariffs", "search", "churches")):
        for form in ((), ("--json",)):
            status, said, _ = run(*command, *form)
            assert (status, "1970" in said) == (0, False)


def test_compare_honors_limits_and_names_what_it_leaves_out(run, april):
    compare = ("compare", april, "--utility", "Prairie Light & Power", "--json")
    assert "--timezone" in run(*compare)[2]
    _, said, left_out = run(*compare, *ZONE)
    rates = {each["tariff"].removeprefix("openei-"): each for each in json.loads(said)["rates"]}
    assert [key for key in rates if rates[key]["eligible"]] == ["small", "gs"]
    assert "prices have no date" in rates["undated"]["reason"]
    assert "at least 500 kW" in rates["large"]["reason"]
    assert "at most 1,000 kWh" in rates["tiny"]["reason"]
    assert "supply only" in rates["supply"]["reason"]
    assert "Pumps of Prairie Light & Power" in left_out
    assert "1970" not in said


def test_much_older_prices_are_not_recommended(run, april):
    given = ("--utility", "prairie-light-power", "--tariff", "openei-gs", "--json", *ZONE)
    rates = json.loads(run("compare", april, *given)[1])["rates"]
    reasons = {each["tariff"]: each["reason"] for each in rates}
    assert "prices are of Jun 2020" in reasons["openei-supply"]
    assert "prices have no date" in reasons["openei-undated"]
    assert not reasons["openei-small"]  # A year older.
