"""Money in and out each year, before income tax. Year 0 is the day the site opens."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from desktop_app.core.amounts import NO_MONEY, to_cents
from desktop_app.planning.business.operation import ChosenSavings, UseYear
from desktop_app.planning.business.terms import CHARGER_FIELDS, Terms
from desktop_app.planning.simulation.site import Site


class Volume(NamedTuple):
    """A year's charging, as it reaches vehicles."""

    kwh: float
    public_kwh: float
    """The part that is not for the host's own fleet."""
    public_sessions: float
    miles: float


@dataclass(frozen=True)
class CashYear:
    """Costs are positive."""

    number: int
    upfront: Decimal = NO_MONEY
    """After incentives."""
    sales: Decimal = NO_MONEY
    fuel_avoided: Decimal = NO_MONEY
    electricity: Decimal = NO_MONEY
    fees: Decimal = NO_MONEY
    upkeep: Decimal = NO_MONEY

    @property
    def income(self) -> Decimal:
        return self.sales + self.fuel_avoided

    @property
    def net(self) -> Decimal:
        return self.income - self.upfront - self.electricity - self.fees - self.upkeep


def volume(terms: Terms, year: UseYear, described: Site | None) -> Volume:
    """`described` is the site that the typed miles are for."""
    return Volume(*(amount * year.served_share for amount in _wanted(terms, year, described)))


def _wanted(terms: Terms, year: UseYear, described: Site | None) -> Volume:
    if year.site is None or described is None:
        kwh = float(year.metered_kwh) * (1 - terms["losses_percent"] / 100)
        sessions = terms["sessions_per_day"] * year.traffic * year.days
        miles = terms["miles_per_year"] * year.traffic
        return Volume(kwh, 0, 0, miles) if miles else Volume(kwh, kwh, sessions, 0)
    public = [g for g in year.site.groups if g.kind != "fleet" or not terms.has_fleet]
    fleet_kwh = _fleet_kwh(described)
    return Volume(
        year.site.kwh_per_day * year.days,
        sum(group.kwh_per_day for group in public) * year.days,
        sum(group.sessions_per_day for group in public) * year.days,
        terms["miles_per_year"] * _fleet_kwh(year.site) / fleet_kwh if fleet_kwh else 0,
    )


def _fleet_kwh(site: Site) -> float:
    return sum(g.kwh_per_day for g in site.groups if g.kind == "fleet")


def cash_flow(
    terms: Terms, years: Sequence[UseYear], described: Site | None, savings: ChosenSavings | None
) -> tuple[CashYear, ...]:
    """The first year is at today's prices, and each year's money moves at its end."""
    upfront = sum(terms[field] for field in (*CHARGER_FIELDS, "line_extension_dollars"))
    upfront += (savings.upfront_dollars if savings else 0) - terms["incentives_dollars"]
    upkeep = terms["upkeep_dollars_per_year"]
    upkeep += savings.upkeep_dollars_per_year if savings else 0
    rows = [CashYear(0, upfront=_money(upfront))]
    for later, year in enumerate(years):
        prices, power, running = (
            (1 + terms[f"{name}_escalation_percent"] / 100) ** later
            for name in ("price", "electricity", "upkeep")
        )
        charged = volume(terms, year, described)
        sales = _sales(terms, charged) * prices
        worn_out = savings and later and not later % savings.battery_life_years
        battery = savings.battery_dollars if savings and worn_out else 0
        card_fees = sales * terms["card_fee_percent"] / 100
        rows.append(
            CashYear(
                later + 1,
                sales=_money(sales),
                fuel_avoided=_money(charged.miles * (terms.fuel_per_mile or 0) * prices),
                electricity=_money(float(year.electricity) * power),
                fees=_money(terms["network_dollars_per_year"] * running + card_fees),
                upkeep=_money(upkeep * running + battery),
            )
        )
    return tuple(rows)


def _sales(terms: Terms, charged: Volume) -> float:
    match terms.basis:
        case "kwh":
            return charged.public_kwh * terms["price_per_kwh"]
        case "session":
            return charged.public_sessions * terms["price_per_session"]
        case "minute":
            minutes = charged.public_sessions * terms["minutes_per_session"]
            return minutes * terms["price_per_minute"]
        case "free":
            return 0


def _money(dollars: float) -> Decimal:
    return to_cents(Decimal(f"{dollars:.6f}"))
