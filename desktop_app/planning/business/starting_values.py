"""The published figures that a business case starts from. What has no source has no value."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from desktop_app.core import words
from desktop_app.core.amounts import ZERO
from desktop_app.core.pricing.bill import Line
from desktop_app.planning.savings.costs import US_MEAN_PRICE_PER_KWH
from desktop_app.planning.simulation.chargers import ChargerGroup
from desktop_app.planning.simulation.site import Site


@dataclass(frozen=True)
class Starting:
    value: float | None
    source: str
    """Who published it and when; or why there is no value."""


_NREL = "NREL, 2020"
_REOPT = "NREL REopt default, undated"

FAST_PRICE_PER_KWH = Starting(US_MEAN_PRICE_PER_KWH, "US mean for fast charging (Paren, Q2 2025)")
UPKEEP_SHARE = Starting(0.01, f"1% of equipment, as for Level 2 ({_NREL})")
FOR_ANY_SITE = {
    "incentives_dollars": Starting(0, "The federal 30C credit has ended"),
    "electricity_escalation_percent": Starting(1.66, _REOPT),
    "upkeep_escalation_percent": Starting(2.5, _REOPT),
    "years": Starting(15, f"The life of a Level 2 unit ({_NREL})"),
    "discount_percent": Starting(6.24, _REOPT),
}

# Dollars a charger, from NREL's lcoc-ldevs (Borlaug and others, Joule, 2020).
_FAST_KW = (50, 150)
_CHARGER_DOLLARS = {
    "equipment_dollars": (3_500, (38_000, 360_000 / 4)),
    "installation_dollars": (2_500, (20_000, 240_000 / 4)),
}


def charger_costs(site: Site) -> Iterator[tuple[str, Starting]]:
    """Equipment and installation, with each port priced as one charger."""
    too_large = [group.port_kw for group in site.groups if group.port_kw > _FAST_KW[-1]]
    for field, (level_2, fast) in _CHARGER_DOLLARS.items():
        if too_large:
            said = f"No published cost for {words.number(max(too_large))} kW ports: use a quote"
            yield field, Starting(None, said)
            continue
        each = [(group, _port_dollars(group, level_2, fast)) for group in site.groups]
        parts = " + ".join(f"{g.ports} × {words.money(cost, cents=False)}" for g, cost in each)
        scaled = any(g.is_fast and g.port_kw not in _FAST_KW for g in site.groups)
        basis = f"from 50 and 150 kW costs, {_NREL}" if scaled else _NREL
        yield field, Starting(sum(g.ports * cost for g, cost in each), f"{parts} ({basis})")


def _port_dollars(group: ChargerGroup, level_2: float, fast: tuple[float, float]) -> float:
    if not group.is_fast:
        return level_2
    return round(float(np.interp(group.port_kw, _FAST_KW, fast)), -2)


def fast_price(site: Site) -> Starting | None:
    """For a site that sells most of its kWh from fast chargers."""
    public = [group for group in site.groups if group.kind != "fleet"]
    fast, slow = (
        sum(g.kwh_per_day for g in public if g.is_fast == wanted) for wanted in (True, False)
    )
    if fast <= slow:
        return None
    also = ", used for Level 2 too" if slow else ""
    return Starting(FAST_PRICE_PER_KWH.value, FAST_PRICE_PER_KWH.source + also)


def one_time_costs(lines: tuple[Line, ...]) -> Starting:
    names = words.listed([line.name for line in lines])
    return Starting(float(sum((line.amount for line in lines), ZERO)), f"The rate’s price: {names}")
