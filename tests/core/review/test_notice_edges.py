"""The exact point at which a bill gains a warning."""

from datetime import date

import pytest

from desktop_app.core.review.result_notices import published_through
from tests.builders import bills_for, notice, own_rate, paper


def rate_with(head="", *versions):
    body = "source: Test, charges: [{name: Energy, on: kwh, price: 10¢}]"
    listed = (f"  - {{{dates}, {body}}}\n" for dates in versions or ["effective: 2024-01-01"])
    return own_rate(f"{head}\nversions:\n{''.join(listed)}")


@pytest.mark.parametrize(
    ("versions", "last_day"),
    [
        (["effective: 2024-03-15"], date(2025, 3, 14)),
        (["effective: 2024-03-15", "effective: 2024-07-01"], date(2024, 6, 30)),
        (["effective: 2024-03-15", "effective: 2026-01-01"], date(2025, 3, 14)),
        (["effective: 2024-03-15, through: 2026-05-31"], date(2026, 5, 31)),
    ],
)
def test_prices_hold_to_the_books_end_date_or_else_the_next_prices_or_a_year(versions, last_day):
    tariff = rate_with("", *versions)
    assert published_through(tariff, tariff.versions[0]) == last_day


@pytest.mark.parametrize(
    ("start", "end", "warned"),
    [
        ("2023-12-31", "2024-01-30", True),
        ("2024-01-01", "2024-01-31", False),
        ("2024-12-01", "2024-12-31", False),
        ("2024-12-02", "2025-01-01", True),
        ("2026-01-01", "2026-01-31", False),
    ],
)
def test_one_day_between_published_prices_earns_the_warning(start, end, warned):
    tariff = rate_with("", "effective: 2024-01-01", "effective: 2026-01-01")
    result = bills_for(paper({"start": start, "end": end, "kwh": 1}), tariff)
    assert bool(notice(result, "prices_out_of_date")) == warned


@pytest.mark.parametrize(
    ("percent", "warned"),
    [("0", False), ("0.01", True), ("0.3", True), ("0.31", False), ("1", False)],
)
def test_a_percentage_is_queried_only_if_a_hundred_times_it_would_be_allowed(percent, warned):
    result = bills_for(paper({"kwh": 1}), rate_with(), sales_tax_percent=percent)  # At most 30.
    assert bool(notice(result, "small_percentage")) == warned


@pytest.mark.parametrize(
    ("outside", "shown"),
    [
        ("2024-01-01, 2024-01-31", False),
        ("2024-01-02, 2024-01-31", True),
        ("2024-01-01, 2024-01-30", True),
    ],
)
def test_a_note_on_days_outside_its_dates_counts_both_ends_as_inside(outside, shown):
    tariff = rate_with(f"notes: [{{text: Unsure., outside: [{outside}]}}]")
    assert bool(notice(bills_for(paper({"kwh": 1}), tariff), "tariff_note")) == shown


@pytest.mark.parametrize(
    ("bound", "allowed"),
    [("at_least", [100, 101]), ("above", [101]), ("at_most", [99, 100]), ("below", [99])],
)
def test_each_kind_of_limit_takes_its_own_side_of_the_bound(bound, allowed):
    tariff = rate_with(f"availability: {{limits: [{{on: average_kwh, {bound}: 100}}]}}")
    results = {kwh: bills_for(paper({"kwh": kwh}), tariff) for kwh in (99, 100, 101)}
    assert [kwh for kwh, each in results.items() if not notice(each, "not_eligible")] == allowed


SUBSCRIBED = own_rate("""
options: [{key: kw, label: Subscribed kW, type: number, unit: kW}]
demands: {bought: {label: Subscription, subscription: {option: kw, block_kw: 10}}}
versions:
  - {effective: 2024-01-01, source: Test, charges: [{name: Plan, on: bought, price: 1}]}
""")


@pytest.mark.parametrize(("kw", "warned"), [(50, False), ("50.001", True)])
def test_a_subscription_is_exceeded_only_above_it(kw, warned):
    result = bills_for(paper({"kwh": 1, "kw": kw}), SUBSCRIBED, kw=50)
    assert bool(notice(result, "subscription_exceeded")) == warned


def test_the_years_of_an_assumed_subscription_count_back_from_the_last_bill():
    # Two bills, and then a year whose peak is on its last.
    peaks = [95, 5, *[15] * 11, 35]
    result = bills_for(paper(*({"kwh": 1, "kw": kw} for kw in peaks)), SUBSCRIBED)
    assert [bill.total for bill in result.bills] == [100] * 2 + [40] * 12
    assert "100 kW and then 40 kW is assumed" in notice(result, "subscription_assumed")
