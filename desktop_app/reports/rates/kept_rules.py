"""The parts of a rate that the editor has no field for, and keeps as they are."""

from decimal import Decimal

from desktop_app.catalog.editing.rule_shapes import is_row, rules_of, with_rules
from desktop_app.core import words
from desktop_app.core.tariff.model import Tariff
from desktop_app.core.tariff.rules import Charge, Demand
from desktop_app.reports.rates.details import (
    DELIVERY_ONLY,
    NOT_STATED,
    Topic,
    later_hours,
    terms_topics,
)


def kept_topics(tariff: Tariff) -> list[Topic]:
    """None for a rate that was made in the editor."""
    topics = [
        Topic("Options that it asks about", [option.label for option in tariff.options]),
        Topic("Weeks with later hours", later_hours(tariff)),
        Topic("Sales taxes to choose from", [tax.label for tax in tariff.sales_taxes.values()]),
    ]
    latest = tariff.versions[-1]
    no_rows = with_rules(
        latest, [r for r in rules_of(latest) if isinstance(r, Charge) or not is_row(r)]
    )
    for topic in terms_topics(tariff.model_copy(update={"versions": (no_rows,)})):
        points = [point for point in topic.points if point not in (DELIVERY_ONLY, NOT_STATED)]
        topics.append(Topic(topic.title, points if topic.title != "Source" else []))
    return [topic for topic in topics if topic.points]


def kept_of_demand(tariff: Tariff, demand: Demand) -> str:
    """A sentence, or nothing if the editor has a field for each of its rules."""
    kept = []
    if bought := demand.subscription:
        kept.append(
            f"it is the kW you subscribe to, in blocks of {words.number(bought.block_kw)} kW"
        )
    if demand.free_percent:
        kept.append("a share of the highest kW is free")
    if demand.coincident_option:
        kept.append("it is the use in the hour of the utility’s own peak")
    if share := demand.kva_share:
        kept.append(f"it is at least {words.number(share.percent)}% of the highest kVA")
    if demand.ratchet and not isinstance(demand.ratchet.percent, Decimal):
        kept.append("the ratchet’s percentage varies, unless you type one")
    if option := next((o for o in tariff.options if o.key == demand.floor_option), None):
        kept.append(f"it is at least your {option.label.lower()}")
    if demand.step:
        way = "up" if demand.step_up else "down"
        kept.append(f"it is rounded {way} to {words.number(demand.step)} {demand.unit}")
    return f"Also kept: {'; '.join(kept)}." if kept else ""
