"""The table beside a saving."""

import pytest

from desktop_app.planning.savings.search import find_savings
from desktop_app.reports.savings.wording import before_and_after
from tests.planning.making import rate, study, two_hours


def test_managed_charging_shows_the_billed_demand_that_it_lowers():
    """Two hours at 100 kW, spread over four, is 50 kW."""
    subject = study(two_hours(), rate(kw="10"), shift={"wait_hours": 2})
    saving = find_savings(subject, [], only="managed_charging").found[0]
    rows = {name: cells for name, *cells in before_and_after(saving)[1]}
    before, after, _ = rows["Demand billed, on average"]
    assert before == "100 kW"
    assert int(after.removesuffix(" kW")) == pytest.approx(50, abs=2)
