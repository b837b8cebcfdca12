"""A line's explanation names the rule and the figures that made it."""

from dataclasses import replace

import pytest

from tests.builders import bills_for, line, one_bill, own_rate, paper, steady

APRIL = steady("2024-04-01", "2024-05-01", 10, {"2024-04-10 12:00": 80})
CONTRACT = "options: [{key: contract, label: Contract, type: number, unit: kW}]"


def rate_with(rules="", head=""):
    return own_rate(f"""{head}
demands: {{demand: {{label: Demand, {rules}}}}}
versions:
  - {{effective: 2024-01-01, source: Test, charges: [{{name: Demand, on: demand, price: 10}}]}}
""")


def explained(usage, tariff, name="Demand", **options):
    return line(one_bill(usage, tariff, **options), name).explanation


def test_a_share_of_kva_says_when_the_kva_were_metered():
    tariff, metered = rate_with("kva_share: {percent: 90}"), replace(APRIL, kvah=APRIL.kwh * 1.25)
    when = "12 PM on Wed, Apr 10, 2024"
    assert f"kVA (100, at {when}) is more, so that counts instead: 90 kW" in explained(
        metered, tariff
    )
    assert "90% of the highest kVA (100) is more" in explained(APRIL, tariff, power_factor=0.8)


@pytest.mark.parametrize(
    ("contract", "said"),
    [(90, "the rate’s minimum, so 90 kW"), (91, "your contract’s minimum, so 91 kW")],
)
def test_a_floor_is_the_contracts_only_where_that_is_higher(contract, said):
    tariff = rate_with("floor: 90, floor_option: contract", CONTRACT)
    assert said in explained(APRIL, tariff, contract=contract)


@pytest.mark.parametrize(
    ("rules", "said"),
    [
        ("step: 25", "down to a step of 25 kW, 75 kW"),
        ("step: 25, step_up: true", "up to a step of 25 kW, 100 kW"),
    ],
)
def test_rounding_says_which_way(rules, said):
    assert said in explained(APRIL, rate_with(rules))


@pytest.mark.parametrize("rules", ["floor: 80", "step: 20", "kva_share: {percent: 98}"])
def test_a_rule_that_changes_nothing_is_not_mentioned(rules):
    said = "The highest 15-minute use was 80 kW, starting at 12 PM on Wed, Apr 10, 2024."
    assert explained(APRIL, rate_with(rules)) == said


@pytest.mark.parametrize(("kw", "held"), [(79, True), (80, False)])
def test_a_ratchet_names_the_earlier_bill_only_while_it_holds_the_demand_up(kw, held):
    usage = paper({"kwh": 1, "kw": 100}, {"kwh": 1, "kw": kw})
    february = bills_for(usage, rate_with("ratchet: {percent: 80, bills: 11}")).bills[1]
    said = "100 kW on the bill ending Jan 31, 2024, so 80 kW is billed"
    assert (said in line(february, "Demand").explanation) == held


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({}, "6% of the lines above less $100.00. You chose “Home state”."),
        ({"sales_tax_percent": 5}, "5% of the lines above less $100.00, as you entered."),
        ({"sales_tax_exempt_monthly": 0}, "6% of the lines above, as you entered."),
    ],
)
def test_sales_tax_keeps_its_name_until_one_of_its_figures_is_typed_over(options, said):
    head = "sales_taxes: {home: {label: Home state, percent: 6, exempt_monthly: 100}}"
    assert explained(APRIL, rate_with(head=head), "Sales tax", sales_tax="home", **options) == said
