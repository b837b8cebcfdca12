"""The quiet, typical and busy cases in words."""

from collections.abc import Sequence

from desktop_app.core import words
from desktop_app.planning.traffic_cases import TrafficCase
from desktop_app.reports.planning.phrases import FigureTable
from desktop_app.reports.wording import cents


def cases_table(cases: Sequence[TrafficCase]) -> FigureTable:
    scope = ", delivery only" if cases[0].delivery_only else ""
    firsts = [case.years.first.summary for case in cases]
    rows = [
        ["Sessions a day", *(words.number(case.site.sessions_per_day, 1) for case in cases)],
        ["kWh a year", *(words.number(round(first.kwh, -1), 0) for first in firsts)],
        [f"First year{scope}", *(words.about(first.total) for first in firsts)],
        [f"Per kWh{scope}", *(cents(first.cents_per_kwh) for first in firsts)],
    ]
    if any(case.years.settled.total != case.years.first.total for case in cases):
        rows.append(
            [f"Later years{scope}", *(words.about(case.years.settled.total) for case in cases)]
        )
    return FigureTable(["Traffic", *(case.name.title() for case in cases)], rows)


def cases_remarks(cases: Sequence[TrafficCase]) -> str:
    spreads = dict.fromkeys(pool.profile.spread.basis for pool in cases[0].site.pools)
    said = ["Typical is the traffic described.", *spreads]
    for case in cases:
        if case.capped:
            said.append(f"The {case.name} case stops at what the ports can serve.")
        elif case.crowded and not cases[1].crowded:
            said.append(f"The ports are crowded in the {case.name} case.")
    if outside := [case.name for case in cases if case.outside_rate]:
        said.append(f"This rate’s limits rule out {words.listed(outside)} traffic.")
    return " ".join(said)
