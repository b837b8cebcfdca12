"""The months that a light is on, from its cell to its bills."""

from decimal import Decimal as D

import pytest

from desktop_app.core import words
from desktop_app.core.billing import calculate
from desktop_app.core.errors import InputError
from desktop_app.core.estimate import Estimate
from desktop_app.importers.cells.months import parse_months
from tests.builders import rate


@pytest.mark.parametrize(
    ("text", "months"),
    [
        ("May-Oct", (5, 6, 7, 8, 9, 10)),
        ("Nov to Feb", (1, 2, 11, 12)),
        ("6,7,8", (6, 7, 8)),
        ("Jun; Jul", (6, 7)),
        ("Sept. – October and 1", (1, 9, 10)),
        ("all", ()),
        ("Jan-Dec", ()),
        (" ", ()),
    ],
)
def test_months_are_read_and_written(text, months):
    assert parse_months(text) == parse_months(words.months_of_year(months)) == months


@pytest.mark.parametrize("text", ["summer", "13", "0", "Ju", "May-", "2024-05-10", "6 months", ","])
def test_anything_else_is_refused_with_a_remedy(text):
    with pytest.raises(ValueError, match="like May-Oct"):
        parse_months(text)


@pytest.mark.parametrize("cell", ["6", "summer"])
def test_an_unclear_cell_is_named(read, cell):
    with pytest.raises(InputError, match='row 2, column "Months on"'):
        read(f"Fixture,Count,Months on\nLamp,2,{cell}\n")


@pytest.fixture
def bill(read):
    tariff = rate("versant-street-lighting")
    return lambda rows: calculate(
        Estimate(read(f"Fixture,Count,Months\n{rows}\n", year=2024).usage, tariff)
    )


def test_a_periodic_light_is_billed_only_in_its_months(bill):
    result = bill("Sodium 50 W,1,\nSodium 50 W periodic,2,Nov-Mar")
    off, on = D("11.97"), D("11.97") + 2 * D("22.11")
    assert [each.total for each in result.bills] == [on] * 3 + [off] * 7 + [on] * 2
    assert [result.bills[at].determinants.kwh for at in (0, 3)] == [3 * D("20.764"), D("20.764")]


def test_a_yearly_price_is_spread_over_the_months_of_service(bill):
    result = bill('"Underground feed, first 10 years",1,Apr-Oct')
    assert [each.total for each in result.bills] == [0] * 3 + [round(D("50.10") / 7, 2)] * 7 + [
        0
    ] * 2


def test_a_year_round_price_for_part_of_a_year_is_warned_of(bill):
    (notice,) = (n for n in bill("Sodium 50 W,1,May-Oct").notices if n.code == "part_year_lights")
    assert notice.severity == "warning"
    assert '"Sodium 50 W periodic"' in notice.message
