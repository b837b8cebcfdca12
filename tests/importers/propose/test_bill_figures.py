"""Bills with several columns of kWh: parts are added, and views of the same energy are not."""

import pytest

from tests.importers.making import codes, warnings

DATES = ("1/1/24,1/31/24", "2/1/24,2/29/24", "3/1/24,3/31/24")
SMALL, LARGE, BOTH = (300, 200, 250), (700, 900, 850), (1000, 1100, 1100)


def bills(headings, *columns):
    rows = (",".join(map(str, row)) for row in zip(DATES, *columns, strict=True))
    return "\n".join([f"Start,End,{headings}", *rows])


def first(imported):
    return imported.usage.bills[0].figures


@pytest.mark.parametrize("headings", ["Tier 1 kWh,Tier 2 kWh", "Weekend kWh,Weekday kWh"])
def test_parts_are_added_with_a_warning(read, headings):
    imported = read(bills(headings, SMALL, LARGE))
    assert (first(imported), warnings(imported)) == ({"kwh": 1000}, {"columns_added"})


@pytest.mark.parametrize("column", [None, "all", "3\n4", "Low kWh"])
def test_a_part_beside_a_period_is_kept(read, column):
    imported = read(bills("On Pk kWh,Low kWh", SMALL, LARGE), column=column)
    assert first(imported) == {"kwh:peak": 300, "kwh:low": 700}
    assert ("columns_added" in codes(imported)) == (column is None)


def test_a_part_can_be_ignored(read):
    text = bills("Shop kWh,Garage kWh", SMALL, LARGE)
    assert first(read(text, role="Shop kWh=ignored")) == {"kwh": 700}
    assert first(read(text, column="Shop kWh")) == {"kwh": 300}


def test_the_sum_of_the_other_columns_is_the_whole(read):
    assert first(read(bills("Lot kWh,Shop kWh,Site kWh", SMALL, LARGE, BOTH))) == {"kwh": 1000}
    imported = read(bills("Peak kWh,Off-peak kWh,Site kWh", SMALL, LARGE, BOTH))
    assert first(imported) == {"kwh:peak": 300, "kwh:off_peak": 700, "kwh": 1000}


@pytest.mark.parametrize("headings", ["YTD kWh,kWh", "So far kWh,Garage kWh"])
def test_a_running_total_is_not_a_part(read, headings):
    assert read(bills(headings, (700, 1600, 2450), LARGE)).usage.bills[2].figures == {"kwh": 850}


def test_columns_that_keep_step_are_asked_about(question):
    assert question(bills("Ours kWh,Theirs kWh", LARGE, (720, 930, 870))).option == "column"


def test_what_was_metered_in_a_period_comes_before_what_was_billed(read):
    text = bills("Billed on-peak kWh,On-peak kWh,Off-peak kWh", BOTH, SMALL, LARGE)
    assert first(read(text)) == {"kwh:peak": 300, "kwh:off_peak": 700}


@pytest.mark.parametrize("column", [None, "Delivery kWh"])
def test_generation_is_supply_if_it_equals_the_use(read, column):
    headings = "Delivery kWh,Generation kWh"
    assert first(read(bills(headings, LARGE, LARGE), column=column)) == {"kwh": 700}
    solar = read(bills(headings, LARGE, SMALL), column=column)
    assert first(solar) == {"kwh": 700, "kwh_exported": 300}
    assert warnings(solar) == {"generation_as_export"}


def test_generation_alone_can_be_chosen_as_the_use(read):
    assert first(read(bills("Generation kWh", LARGE), column="3")) == {"kwh": 700}


@pytest.mark.parametrize(
    "text",
    [
        bills("kWh", LARGE) + "\n1/1/24,3/31/24,2450",
        "Month,kWh\n2024,2450\nJan 2024,700\nFeb 2024,900\nMar 2024,850",
    ],
)
def test_a_dated_row_of_sums_is_not_a_bill(read, text):
    imported = read(text)
    assert tuple(bill.figures["kwh"] for bill in imported.usage.bills) == LARGE
    assert "totals_rows" in codes(imported)


def test_a_row_for_each_period(read):
    text = "Start,End,Period,kWh\n1/1/24,1/31/24,On-peak,300\n1/1/24,1/31/24,Off-peak,700"
    assert first(read(text)) == {"kwh:peak": 300, "kwh:off_peak": 700}


def test_dials_can_show_that_the_multiplier_is_included(read):
    headings, dials = "Previous read,Current read,Multiplier,kWh", ((0, 70, 160), (70, 160, 245))
    assert not warnings(read(bills(headings, *dials, [10] * 3, LARGE)))
    assert warnings(read(bills(headings, *dials, [10] * 3, (70, 90, 85)))) == {"multiplier"}
