"""Signs that the readings are out of scale."""

import pytest

from tests.importers.making import assert_load, codes, plain, table


@pytest.mark.parametrize(
    ("text", "stated"),
    [
        ("Scale factor,40\n" + plain(), 40),
        ("Billing constant: 40\n" + plain(), 40),
        (table("Time,Wh,PowerOfTenMultiplier", "{},{},3".format), 1000),
        (table("Time,Wh,PowerOfTenMultiplier", "{},{},-3".format), 0.001),
    ],
    ids=["factor", "constant", "thousands", "thousandths"],
)
def test_other_names_for_a_multiplier(read, text, stated):
    assert f"--multiplier {stated}." in read(text).usage.notices[0].message


def test_a_load_too_large_for_one_site(read):
    assert "size_unbelievable" in codes(read(plain(kwh=[500_000] * 192, header="Time,mWh")))
    assert "size_unbelievable" not in codes(read(plain(header="Time,MWh")))


def test_a_price_is_not_a_cost(read):
    text = table("Time,kWh,Charges/(kWh)", "{},{},$0.005".format)
    assert "cost_unbelievable" not in codes(read(text))


def test_a_multiplier_that_begins_part_way_is_named_and_not_applied(read):
    imported = read(table("Time,kWh,Multiplier", lambda t, e: f"{t},{e},{80 if t.day > 15 else 1}"))
    assert_load(imported)
    assert "--multiplier 80." in imported.usage.notices[0].message


def test_the_length_of_an_interval_is_not_a_scale(read):
    assert_load(read(plain(header="Time,kWh/10 min")))


def test_decimal_commas_among_points_are_not_thousands_in_silence(read):
    def text(usual):
        return table("Time,kWh", lambda t, _: f'{t},"{usual if t.hour else "2,336"}"')

    assert "row 2 was read as 2336" in read(text("2.5")).usage.notices[0].message
    assert "decimal_marks_mixed" not in codes(read(text("950.5")))
