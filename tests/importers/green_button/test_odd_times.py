"""Times that the schema does not allow, or that Windows cannot turn into dates."""

import re
from datetime import UTC, datetime

import numpy as np
import pytest

from desktop_app.core.errors import InputError
from desktop_app.importers.green_button import checks
from desktop_app.importers.green_button import read as reading
from tests.importers.green_button.feeds import FIRST_S, summary
from tests.importers.making import KWH, MIDNIGHT, NEW_YORK, assert_load, channel, codes, feed


@pytest.fixture(autouse=True)
def dates_as_on_windows(monkeypatch):
    class Limited(datetime):
        @classmethod
        def fromtimestamp(cls, at_s, tz=None):
            if at_s < 0:
                raise OSError(22, "Invalid argument")
            return datetime.fromtimestamp(at_s, tz)

    for module in (checks, reading):
        monkeypatch.setattr(module, "datetime", Limited)


@pytest.mark.parametrize("tags", ["start", "start|duration"])
def test_milliseconds(read, tags):
    text = re.sub(rf"(?=</(?:{tags})>)", "000", feed(channel(1, np.multiply(KWH, 1000))))
    assert_load(read(text))


@pytest.mark.parametrize("year", [1900, 1969, 1970])
def test_readings_from_before_february_1970_are_refused(read, year):
    with pytest.raises(InputError, match="far from the others or from today"):
        read(feed(channel(1, [5] * 8, start=datetime(year, 1, 1, tzinfo=UTC))))


def test_a_summary_from_before_1970_is_passed_over(read):
    days_s = 90 * 86_400
    readings = channel(1, [900_000], start=datetime(1970, 2, 2), seconds=days_s)
    total = summary(5, days_s).replace(str(FIRST_S), "-864000")
    assert "total_disagrees" not in codes(read(feed(readings, total)))


def as_text(first, spelling):
    text = feed(channel(1, np.multiply(KWH, 1000), start=first))
    return re.sub(r"(?<=<start>)\d+", lambda at: spelling(int(at[0])), text)


# From 7 PM the days are whole in UTC, yet an offset leaves no doubt about the clock.
@pytest.mark.parametrize(("zone", "hour"), [(UTC, 0), (NEW_YORK, 0), (NEW_YORK, 19)])
def test_times_as_text_with_an_offset(read, zone, hour):
    first = datetime(2024, 1, 15, hour)
    text = as_text(first, lambda at_s: datetime.fromtimestamp(at_s, zone).isoformat())
    assert_load(read(text.replace("+00:00", "Z")), start=first)


def test_times_as_text_with_no_offset_are_refused(read):
    text = as_text(
        MIDNIGHT, lambda at_s: f"{datetime.fromtimestamp(at_s, NEW_YORK):%Y-%m-%dT%H:%M}"
    )
    with pytest.raises(InputError, match='"2024-01-15T00:00" has no offset'):
        read(text)
