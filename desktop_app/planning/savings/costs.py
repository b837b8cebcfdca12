"""What equipment costs, and what charging that goes unserved would have earned."""

from decimal import ROUND_HALF_UP, Decimal

from desktop_app.core import words
from desktop_app.core.amounts import ONE
from desktop_app.core.notices import Notice
from desktop_app.planning.dispatch.measures import BatterySize, Measures
from desktop_app.planning.plan import Battery, Plan
from desktop_app.planning.savings.model import Cost
from desktop_app.planning.simulation.simulate import SimulatedLoad
from desktop_app.planning.study import Study

_BATTERY_COST_SOURCE = "the defaults of NREL’s REopt model"
US_MEAN_PRICE_PER_KWH = 0.48
_US_MEAN_SOURCE = "assumed from the US mean for fast charging (Paren, second quarter of 2025)"
_BATTERY_PRICES = ("dollars_per_kw", "dollars_per_kwh", "project_dollars")


def whole_dollars(amount: float) -> Decimal:
    return Decimal(amount).quantize(ONE, ROUND_HALF_UP)


def battery_cost_dollars(plan: Plan, size: BatterySize) -> Decimal:
    """Installed: the user's quote, or else by the plan's prices."""
    battery = plan.battery
    by_size = size.kw * battery.dollars_per_kw + size.kwh * battery.dollars_per_kwh
    return whole_dollars(battery.cost_dollars or battery.project_dollars + by_size)


def battery_cost(plan: Plan, size: BatterySize) -> Cost:
    installed = battery_cost_dollars(plan, size)
    return Cost(installed, whole_dollars(float(installed) * plan.battery.upkeep_percent / 100))


def cost_of(plan: Plan, measures: Measures) -> Cost:
    cost = battery_cost(plan, measures.battery) if measures.battery else Cost()
    if measures.wait_hours is None and measures.cap_kw is None:
        return cost
    upfront, yearly = plan.shift.cost_dollars, plan.shift.yearly_dollars
    unpriced = "charging controls" if upfront is None and yearly is None else ""
    return cost + Cost(whole_dollars(upfront or 0), whole_dollars(yearly or 0), unpriced)


def battery_cost_notice(plan: Plan) -> Notice:
    battery, usual = plan.battery, Battery()
    price = "your quote"
    if not battery.cost_dollars:
        per_kw, per_kwh, project = (
            words.money(getattr(battery, name), cents=False) for name in _BATTERY_PRICES
        )
        is_usual = all(getattr(battery, n) == getattr(usual, n) for n in _BATTERY_PRICES)
        source = f" ({_BATTERY_COST_SOURCE})" if is_usual else ""
        price = f"{per_kw} a kW and {per_kwh} a kWh, plus {project} for the project{source}"
    return Notice(
        "battery_cost",
        "info",
        f"The battery is priced at {price}, with upkeep of {words.number(battery.upkeep_percent)}% "
        f"a year and a life of {words.count(battery.life_years, 'year')}. Aging, incentives and "
        "interest are not counted.",
    )


def driver_price(study: Study) -> tuple[float, str]:
    """What a driver pays for a kWh, and where that figure is from."""
    typed = study.plan.business
    basis = typed.price_basis or "kwh"
    price = {
        "kwh": typed.price_per_kwh,
        "session": typed.price_per_session,
        "minute": typed.price_per_minute,
    }.get(basis)
    if basis == "free" or price == 0:
        # At no price, turning every driver away would be the best saving of all.
        return US_MEAN_PRICE_PER_KWH, f"{_US_MEAN_SOURCE}, as the worth of your free charging"
    if price is None:
        return US_MEAN_PRICE_PER_KWH, _US_MEAN_SOURCE
    if basis == "kwh":
        return price, "your price to drivers"
    yours = f"your price of {words.money(price)} a {basis}"
    if per_kwh := _sold_per_kwh(study, by_the_minute=basis == "minute"):
        return price * per_kwh, f"which is {yours}, for an average session"
    why = f"since the size of a session is not known for {yours}"
    return US_MEAN_PRICE_PER_KWH, f"{_US_MEAN_SOURCE}, {why}"


def _sold_per_kwh(study: Study, *, by_the_minute: bool) -> float | None:
    """Sessions or minutes, for each kWh that a described site's paying drivers take."""
    load = study.estimate.usage
    if not isinstance(load, SimulatedLoad):
        return None
    paying = [group for group in load.site.groups if group.kind != "fleet"] or load.site.groups
    kwh = sum(group.kwh_per_day for group in paying)
    sessions = sum(group.sessions_per_day for group in paying) / kwh if kwh else None
    if not (sessions and by_the_minute):
        return sessions
    minutes = study.plan.business.minutes_per_session
    if minutes is None and len(paying) == len(load.site.groups):
        minutes = load.plugged_in_minutes
    return sessions * minutes if minutes else None


def lost_sales(study: Study, unserved_kwh: Decimal) -> Decimal:
    """Drivers pay for what reaches the vehicle."""
    if not unserved_kwh:
        return Decimal()
    losses_percent = study.plan.business.losses_percent or 0
    reaching = study.site.efficiency if study.site else 1 - losses_percent / 100
    return whole_dollars(float(unserved_kwh) * reaching * driver_price(study)[0])


def lost_sales_notice(study: Study, unserved_kwh: Decimal) -> Notice:
    price, source = driver_price(study)
    return Notice(
        "unserved",
        "warning",
        f"{words.number(unserved_kwh, 0)} kWh of charging a year go unserved. The saving is "
        f"after {words.money(lost_sales(study, unserved_kwh), cents=False)} of lost sales at "
        f"{words.money(price)} a kWh, {source}.",
    )
