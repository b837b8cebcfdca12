"""Small loads and rates whose bills can be worked out by hand."""

from datetime import date

import numpy as np

from desktop_app.catalog.library import built_in_tariffs
from desktop_app.core.clock import midnight_s
from desktop_app.core.determinants.local_calendar import calendar_of
from desktop_app.core.estimate import Estimate
from desktop_app.core.tariff.model import Tariff
from desktop_app.core.usage.load import Load
from desktop_app.planning.plan import Plan
from desktop_app.planning.savings.search import find_savings
from desktop_app.planning.study import Study

ZONE = "America/Phoenix"  # No clock changes, so every day has 24 hours.


def book(tariff_id):
    return next(tariff for tariff in built_in_tariffs() if tariff.id == tariff_id)


def rates_of(utility):
    return [tariff for tariff in built_in_tariffs() if tariff.utility == utility]


def rate(tariff_id="plain", *, kwh="0.10", kw="0", supply=None, **fields):
    charges = [
        {"name": "Energy", "on": "kwh", "price": kwh},
        {"name": "Demand", "on": "demand", "price": kw},
    ]
    if supply:
        charges.append({"name": "Supply", "section": "Supply", "on": "kwh", "price": supply})
    usual = {
        "format": 1,
        "id": tariff_id,
        "name": tariff_id.title(),
        "utility": "test",
        "utility_name": "Test Power",
        "category": "ev",
        "timezone": ZONE,
        "demands": {"demand": {"label": "Demand"}},
        "versions": [{"effective": "2020-01-01", "source": "Made up", "charges": charges}],
    }
    return Tariff.model_validate(usual | fields)


def block_rate(review_month=1):
    """10¢ a kWh, and $0, $5 or $20 a kW at load factors up to 5%, up to 10% and above."""
    blocks = {
        "names": ["A", "B", "C"],
        "limits_percent": [5, 10],
        "limit_falls_in": "lower_block",
        "review_month": review_month,
    }
    return rate("blocks", kw={"by_block": [0, 5, 20]}, load_factor_blocks=blocks)


def daily_load(kw_by_hour, days=365, first=date(2025, 1, 1), zone=ZONE):
    """The same day again and again, at 15 minutes."""
    start_s = midnight_s(first, zone)
    hours = calendar_of(Load(start_s, 15, np.zeros(days * 96), zone)).slots % 96 // 4
    kw = np.array([kw_by_hour.get(hour, 0) for hour in range(24)], dtype=float)
    return Load(start_s, 15, kw[hours] / 4, zone, name="meter.csv")


def two_hours(**more):
    """100 kW from noon to 2 PM: 200 kWh a day, 73,000 a year, a load factor of 1/12."""
    return daily_load({12: 100, 13: 100}, **more)


def study(usage, tariff, options=None, building=None, **plan):
    return Study(Estimate(usage, tariff, options or {}), Plan(**plan), building)


def only(kind, subject, rates=()):
    """The first saving found by a search for this kind alone."""
    return find_savings(subject, rates, only=kind).found[0]


def codes(notices):
    return [notice.code for notice in notices]


def message(notices, code):
    return next(notice.message for notice in notices if notice.code == code)
