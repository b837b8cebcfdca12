"""Small meter files of our own, built from one known pattern of use."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np

NEW_YORK = ZoneInfo("America/New_York")
MIDNIGHT = datetime(2024, 1, 15)
QUARTER = timedelta(minutes=15)


def pattern(count):
    """Uneven kWh between 2 and 3, exact in thousandths."""
    return [2 + (index * 37 % 101) * 8 / 1000 for index in range(count)]


KWH = pattern(192)
STARTS = [MIDNIGHT + index * QUARTER for index in range(192)]


def table(header, line, starts=STARTS, kwh=KWH):
    """A header, then `line(start, kwh)` for each reading."""
    lines = [line(start, energy) for start, energy in zip(starts, kwh, strict=True)]
    return "\n".join([header, *lines] if header else lines) + "\n"


def plain(starts=STARTS, kwh=KWH, header="Start,kWh"):
    return table(header, lambda start, energy: f"{start:%Y-%m-%d %H:%M},{energy:.3f}", starts, kwh)


def by_day(header, line, per_day=96):
    """A header, then `line(midnight, that day's kWh)` for the two days."""
    days = np.reshape(KWH, (2, 96))
    days = days.reshape(2, per_day, -1).sum(2) if per_day <= 96 else days.repeat(3, axis=1) / 3
    return table(header, line, STARTS[::96], days)


def joined(values, scale=1):
    return ",".join(f"{value * scale:.7g}" for value in values)


def real_starts(first_day, days, minutes=15):
    """Every interval's start on the New York clock, through any clock change."""
    first, after = (
        (first_day + timedelta(days=offset)).replace(tzinfo=NEW_YORK).astimezone(UTC)
        for offset in (0, days)
    )
    step = timedelta(minutes=minutes)
    return [(first + index * step).astimezone(NEW_YORK) for index in range((after - first) // step)]


def codes(imported):
    return {notice.code for notice in imported.usage.notices}


def warnings(imported):
    return {notice.code for notice in imported.usage.notices if notice.severity == "warning"}


def settings(imported):
    return {setting.option: setting.value for setting in imported.detected}


def assert_load(imported, kwh=KWH, start=MIDNIGHT, minutes=15):
    load = imported.usage
    assert (
        load.first_start.timestamp() == start.replace(tzinfo=start.tzinfo or NEW_YORK).timestamp()
    )
    assert load.interval_minutes == minutes
    np.testing.assert_allclose(load.kwh, kwh, atol=1e-5)


def entry(resource, own, *related, up=""):
    links = [("self", own), ("up", up or own.rpartition("/")[0])]
    links += [("related", link) for link in related]
    tags = "".join(f'<link rel="{rel}" href="{href}"/>' for rel, href in links)
    return f"<entry>{tags}<content>{resource}</content></entry>"


def espi(kind, inner="", /, **fields):
    inner += "".join(f"<{name}>{value}</{name}>" for name, value in fields.items())
    return f'<{kind} xmlns="http://naesb.org/espi">{inner}</{kind}>'


def channel(number, values, *, point=1, start=MIDNIGHT, seconds=900, **reading_type):
    """A MeterReading with its block and ReadingType; Wh delivered unless said otherwise."""
    first_s = int(start.replace(tzinfo=start.tzinfo or NEW_YORK).timestamp())
    lengths = seconds if isinstance(seconds, list) else [seconds] * len(values)
    readings = "".join(
        f"<IntervalReading><timePeriod><duration>{length}</duration><start>{at}</start>"
        f"</timePeriod><value>{round(value)}</value></IntervalReading>"
        for value, length, at in zip(values, lengths, np.cumsum([first_s, *lengths]), strict=False)
    )
    own, type_link = f"UsagePoint/{point}/MeterReading/{number}", f"ReadingType/{point}-{number}"
    return (
        entry(espi("IntervalBlock", readings), f"{own}/IntervalBlock/1")
        + entry(espi("MeterReading"), own, f"{own}/IntervalBlock", type_link)
        + entry(espi("ReadingType", **{"uom": 72, "flowDirection": 1, **reading_type}), type_link)
    )


def feed(*channels, services=(0,)):
    points = "".join(
        entry(espi("UsagePoint", espi("ServiceCategory", kind=kind)), f"UsagePoint/{number}")
        for number, kind in enumerate(services, start=1)
    )
    return f'<feed xmlns="http://www.w3.org/2005/Atom">{points}{"".join(channels)}</feed>'
