"""One date whose prices every rate in a comparison has."""

from collections.abc import Sequence
from datetime import date, timedelta

from desktop_app.core.review.result_notices import published_through
from desktop_app.core.tariff.model import Tariff

OLD_PRICES = timedelta(days=365)


def are_of_one_date(rates: Sequence[Tariff], day: date) -> bool:
    """Whether the prices that these rates have on this day were ever in force together."""
    versions = [(rate, rate.version_on(day)) for rate in rates]
    return not versions or max(version.effective for _, version in versions) <= min(
        published_through(rate, version) for rate, version in versions
    )


def latest_shared_date(rates: Sequence[Tariff], until: date) -> date | None:
    """The latest day on which the prices of all these rates were in force together."""
    starts = {v.effective for rate in rates for v in rate.versions if v.effective <= until}
    return next((day for day in sorted(starts, reverse=True) if are_of_one_date(rates, day)), None)
