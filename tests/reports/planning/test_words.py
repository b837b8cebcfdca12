from dataclasses import replace

from desktop_app.planning.compare import compare_rates
from desktop_app.planning.outlook import project
from desktop_app.reports.planning.comparison import advice, ranking
from desktop_app.reports.planning.outlook import outlook_sheet, review_points, settling_sentence
from tests.planning.making import block_rate, rate, study, two_hours


def test_the_advice_gives_the_saving_and_says_when_it_will_not_last():
    rates = [rate("flat", kwh="0.15"), block_rate()]
    comparison = compare_rates(study(two_hours(), rates[0], account={"existing": False}), rates)
    said = advice(comparison)
    assert said.headline == "Blocks is the cheapest rate in the first year only."
    assert (
        "saves $3,650 in the first year and costs $2,350 more a year in the long run"
        in said.reasons[0]
    )
    assert said.reasons[1].startswith("In later years Flat is cheaper")
    assert ranking(comparison).rows == [
        ["Blocks", "$7,300", "$13,300", "$3,650"],
        ["Flat – selected", "$10,950", "$10,950", ""],
    ]


def test_no_saving_is_claimed_between_unlike_totals():
    rates = [rate("bare"), rate("whole", supply="0.10")]
    comparison = compare_rates(study(two_hours(), rates[0]), rates)
    whole, bare = ranking(comparison).rows
    assert (whole[-1], bare[0]) == ("—", "Bare – current, delivery only")
    assert "needs your supply price" in advice(comparison).reasons[0]


def test_short_usage_is_quoted_by_the_year_that_it_is_ranked_by():
    headers, rows = ranking(compare_rates(study(two_hours(days=10), rate()), []))
    assert (headers[1:], rows[0][1:]) == (["First year"], ["$7,300"])


def test_the_outlook_gives_each_block_move_one_cost_and_the_years_a_total():
    outlook = project(study(two_hours(), block_rate(5), growth_percent=0, outlook_years=2))
    settling = settling_sentence(outlook.result, outlook.steady)
    assert "A load factor of 8.3%" in settling
    assert settling.endswith(
        "review that has 12 full bills. The same use then costs $6,000 more a year."
    )
    change, up, down, _ = review_points(outlook)
    assert change == "In May of year 2, block A becomes block B."
    # 10% is a fifth above 8.33%, and block C adds $15 a kW to 100 kW on 12 bills.
    assert "takes 20% more energy" in up
    assert up.endswith("costs $18,000 more a year.")
    assert "$" not in down
    assert outlook_sheet(outlook).rows[1:] == [
        ["2", "73,000", "8.3%", "A→B", "$11,300", "15.5¢"],
        ["Total", "146,000", "", "", "$18,600", "12.7¢"],
    ]


def test_a_tie_is_named_when_the_current_rate_has_no_price():
    # The twins each cost 73,000 kWh at 10¢.
    rates = [rate("own", availability={"closed": True}), rate("one"), rate("twin")]
    comparison = compare_rates(study(two_hours(), rates[0]), rates)
    unpriced = replace(comparison.current, result=None, years=None)
    assert advice(replace(comparison, current=unpriced)).reasons[-1] == "Twin costs the same."
