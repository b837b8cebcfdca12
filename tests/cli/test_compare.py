import json
from decimal import Decimal

import pypdf
import pytest

from desktop_app.__main__ import main
from tests.builders import steady, write_csv
from tests.planning.making import rates_of


@pytest.fixture
def run(tmp_path, capsys):
    file = write_csv(tmp_path / "meter.csv", steady("2024-04-01", "2024-06-01", 10))
    return lambda command, *flags: (main([command, str(file), *flags]), *capsys.readouterr())


@pytest.mark.parametrize("utility", ["ui", "liberty", "unitil", "versant"])
def test_every_rate_is_listed_in_order_with_the_total_that_bill_gives(run, utility):
    flags = ("--set", "supply_price=0.1", "--read-day", "15", "--json")
    status, out, _ = run("compare", "--utility", utility, *flags)
    rates = json.loads(out)["rates"]
    assert status == 0
    assert sorted(r["tariff"] for r in rates) == sorted(rate.id for rate in rates_of(utility))
    order = [(not r["eligible"], Decimal(r["total"] or "Infinity")) for r in rates]
    assert order == sorted(order)
    assert rates[0]["eligible"]
    for rate in rates:
        assert bool(rate["reason"]) != rate["eligible"]
        failed, out, _ = run("bill", "--tariff", rate["tariff"], *flags)
        assert rate["total"] == (None if failed else json.loads(out)["total"])


def test_an_option_reaches_only_the_rates_that_have_it(run):
    def totals(*flags):
        rates = json.loads(run("compare", "--utility", "versant", "--json", *flags)[1])["rates"]
        return {rate["tariff"]: rate["total"] for rate in rates}

    plain, opted = totals(), totals("--set", "transmission=coincident")
    medium = "versant-medium-power-secondary"
    # Two bills: the 25 kW floor at $18.02 gives way to 10 kW at $26.18.
    assert Decimal(plain[medium]) - Decimal(opted[medium]) == 2 * Decimal("188.70")
    assert plain["versant-business-eco"] == opted["versant-business-eco"]


def test_the_table_and_the_proposal_give_the_saving_on_the_current_rate(run, tmp_path):
    pdf = tmp_path / "proposal.pdf"
    flags = ("--tariff", "unitil-gd-2", "--site-name", "Depot", "--pdf", str(pdf))
    status, out, _ = run("compare", "--utility", "unitil", *flags)
    assert status == 0
    assert "Regular General (GD-2) – current" in out
    assert "Residential (RD-1): It is for homes." in out
    assert "Depot" in pypdf.PdfReader(pdf).pages[0].extract_text()


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--utility nobody", "Use liberty, ui, unitil or versant"),
        ("--utility ui --set transmission=coincident", 'has an option "transmission"'),
        ("--utility ui --set primary_metering=maybe", "neither true nor false"),
        ("--utility ui --read-day 40", "1 to 31"),
    ],
)
def test_bad_input_gets_one_message(run, flags, said):
    status, out, err = run("compare", *flags.split())
    assert (status, out) == (1, "")
    assert said in err
