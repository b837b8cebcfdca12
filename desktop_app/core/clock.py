"""Instants on a local wall clock."""

from datetime import date, datetime
from functools import lru_cache
from itertools import pairwise
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from desktop_app.core.errors import InputError

DAY_S = 86_400
EPOCH_ORDINAL = date(1970, 1, 1).toordinal()
_PROBE_STEP_S = 14 * DAY_S  # No zone changes its clock and changes it back within two weeks.


def check_timezone(name: str) -> str:
    """Return the name if the time-zone database has it."""
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise InputError(
            f'"{name}" is not a time zone. Use a name such as America/New_York or UTC.'
        ) from None
    return name


@lru_cache(maxsize=512)
def midnight_s(day: date, timezone: str) -> int:
    """When a local day begins, in seconds since 1970 UTC."""
    return int(datetime(day.year, day.month, day.day, tzinfo=ZoneInfo(timezone)).timestamp())


def wall_clock_s(instants_s: NDArray[np.int64], timezone: str) -> NDArray[np.int64]:
    """Ascending instants as local times, counted in seconds from local midnight of 1970-01-01."""
    zone = ZoneInfo(timezone)

    def offset_s(instant_s: int) -> int:
        offset = datetime.fromtimestamp(instant_s, zone).utcoffset()
        return int(offset.total_seconds()) if offset else 0

    first_s, last_s = int(instants_s[0]), int(instants_s[-1])
    probes = [(at, offset_s(at)) for at in [*range(first_s, last_s, _PROBE_STEP_S), last_s]]
    local_s = instants_s + probes[0][1]
    for (before_s, old), (after_s, new) in pairwise(probes):
        if old == new:
            continue
        while after_s - before_s > 1:
            middle_s = (before_s + after_s) // 2
            if offset_s(middle_s) == old:
                before_s = middle_s
            else:
                after_s = middle_s
        local_s[np.searchsorted(instants_s, after_s) :] += new - old
    return local_s
