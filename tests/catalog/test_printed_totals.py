"""Every total that the books print, recomputed through the engine."""

from decimal import Decimal

import pytest

from desktop_app.catalog.library import built_in_files, built_in_tariff, built_in_tariffs
from desktop_app.catalog.printed_totals import check_printed_totals
from desktop_app.catalog.tariff_yaml.file import read_tariff_file
from tests.builders import own_rate

# These books print no totals; test_books.py checks their prices against a second transcription.
PRINT_NO_TOTALS = {"ui-gs-evse", "ui-gst-evse", "unitil-hp-res", "unitil-hp-res-li"}


def test_all_46_rates_ship():
    assert len({tariff.id for tariff in built_in_tariffs()}) == 48


@pytest.mark.parametrize("tariff", built_in_tariffs(), ids=lambda tariff: tariff.id)
def test_prices_add_up_to_the_printed_totals(tariff):
    proofs = list(check_printed_totals(tariff))
    assert bool(proofs) != (tariff.id in PRINT_NO_TOTALS)
    assert [proof for proof in proofs if not proof.holds] == []


def test_a_slip_in_the_last_digit_is_caught():
    tariff = own_rate(
        "versions: [{effective: 2024-01-01, source: Test, printed: [{per: kwh, total: 0.13403}],"
        " charges: [{name: A, on: kwh, price: 0.06445}, {name: B, on: kwh, price: 0.06959}]}]"
    )
    (proof,) = check_printed_totals(tariff)
    assert (proof.holds, proof.computed) == (False, Decimal("0.13404"))


def test_every_built_in_file_passes_the_checks_that_loading_it_skips():
    for tariff_id, file in built_in_files().items():
        tariff = read_tariff_file(file)
        assert (tariff.id, tariff) == (tariff_id, built_in_tariff(tariff_id))
