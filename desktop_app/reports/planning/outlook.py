"""An outlook in words and a table."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby

from desktop_app.core import words
from desktop_app.core.amounts import ZERO
from desktop_app.core.pricing.bill import Result
from desktop_app.core.pricing.load_factor_blocks import block_range
from desktop_app.core.review.summary import summarize
from desktop_app.planning.outlook import NearbyLimit, Outlook
from desktop_app.planning.utilization import Curves
from desktop_app.planning.years import Year, Years, gap
from desktop_app.reports.planning.comparison import offer_name
from desktop_app.reports.planning.phrases import FigureTable, dollars, saves
from desktop_app.reports.wording import cents, share_text, total_label

CURVES_BASIS = (
    "Each line is a later year with this site’s peaks and hours, and more or fewer kWh. "
    "It stops where the site would be outside the rate’s limits."
)


def block_label(result: Result) -> str:
    rule = result.estimate.tariff.load_factor_blocks
    return rule.label if rule else "block"


def blocks_text(year: Year) -> str:
    """2; or A→B for a year in which it changes."""
    return "→".join(name or "" for name, _ in groupby(bill.price_block for bill in year.bills))


def load_factor_text(result: Result, share: Decimal | None) -> str:
    """To one decimal, or two where one would land on the limit between two blocks."""
    rule = result.estimate.tariff.load_factor_blocks
    on_limit = bool(share and rule and round(share * 100, 1) in rule.limits_percent)
    return share_text(share, 2 if on_limit else 1)


def outlook_sheet(outlook: Outlook) -> FigureTable:
    """A row for each year, then one for all of them."""
    rows, result = outlook.years, outlook.result
    summaries = [row.year.summary for row in rows]
    whole = summarize([bill for row in rows for bill in row.year.bills])
    columns = {"Year": [*(str(row.number) for row in rows), "Total"]}
    if rows[0].sessions_per_day:
        columns["Sessions a day"] = [*(f"{row.sessions_per_day:,.1f}" for row in rows), ""]
    else:
        columns["kWh"] = [words.number(summary.kwh, 0) for summary in (*summaries, whole)]
    columns["Load factor"] = [*(load_factor_text(result, s.load_factor) for s in summaries), ""]
    if result.estimate.tariff.load_factor_blocks:
        columns[block_label(result).capitalize()] = [*(blocks_text(row.year) for row in rows), ""]
    # Summed as shown, so that the column adds up.
    costs = [gap(summary.total, ZERO) for summary in summaries]
    columns["Delivery only" if result.delivery_only else "Cost"] = [
        dollars(cost) for cost in (*costs, sum(costs, ZERO))
    ]
    columns["Per kWh"] = [cents(summary.cents_per_kwh) for summary in (*summaries, whole)]
    if rows[0].sessions_per_day:  # For metered usage it is the same figure.
        prices = (cents(row.driver_price and row.driver_price * 100) for row in rows)
        columns["Drivers pay"] = [*prices, ""]
    return FigureTable(list(columns), [list(row) for row in zip(*columns.values(), strict=True)])


def settling_sentence(result: Result, years: Years) -> str:
    """How later years differ from the first, and why."""
    rule, first, settled = result.estimate.tariff.load_factor_blocks, years.first, years.settled
    opening, earned = first.bills[0].block, settled.block
    effect = f"{saves(gap(first.total, settled.total))} a year"
    if not (rule and opening and earned):
        if gap(first.total, settled.total):
            return (
                "This rate has no load-factor review, but earlier demands or a passing credit "
                f"carry over, so the same use later {effect}."
            )
        return "This rate has no load-factor review, so the same use costs the same every year."
    standing = f"A load factor of {load_factor_text(result, first.summary.load_factor)}"
    block = f"{rule.label} {earned.name} ({block_range(rule, earned.position)})"
    if opening.position == earned.position:
        return f"{standing} keeps the site in {block} at the yearly review."
    return (
        f"The site starts in {rule.label} {opening.name}. {standing} moves it to {block} at the "
        f"first {words.MONTH_NAMES[rule.review_month - 1]} review that has 12 full bills. "
        f"The same use then {effect}."
    )


def review_points(outlook: Outlook) -> Iterator[str]:
    """When the block changes, how near the limits are, and the price that covers the bill.

    They follow `settling_sentence`. A move between two blocks is given its cost only once.
    """
    label, steady = block_label(outlook.result), outlook.steady
    earned = steady.settled.bills[-1].price_block
    priced = {frozenset((steady.first.bills[0].price_block, earned))}
    for change in outlook.changes:
        said = (
            f"In {words.MONTH_NAMES[change.on.month - 1]} of year {change.year_number}, "
            f"{label} {change.old.name} becomes {label} {change.new.name}."
        )
        if (move := frozenset((change.old.name, change.new.name))) not in priced:
            said += f" At that year’s use, the new {label} {saves(-change.cost)} a year."
        priced.add(move)
        yield said
    if outlook.limits and not outlook.changes:
        yield f"The {label} does not change within {words.count(len(outlook.years), 'year')}."
    for limit in outlook.limits:
        yield _limit_sentence(label, limit, frozenset((earned, limit.block_name)) not in priced)
    if (price := outlook.years[0].driver_price) is not None:
        yield driver_sentence(outlook.result, price)


def driver_sentence(result: Result, price: Decimal) -> str:
    cost = total_label(result, "the first year’s electricity")
    return f"Drivers must pay {cents(price * 100)} a kWh to cover {cost}."


def _limit_sentence(label: str, limit: NearbyLimit, with_cost: bool) -> str:
    side = "above" if limit.above else "below"
    said = f"{label.capitalize()} {limit.block_name} lies {side} {words.number(limit.percent)}%"
    if limit.energy_change is not None:
        more = "more" if limit.above else "less"
        said += f", which takes {words.percent(abs(limit.energy_change), 0)} {more} energy"
        said += " than the first year’s at the same peaks"
    effect = f" On the first year’s use it {saves(-limit.cost)} a year." if with_cost else ""
    return f"{said}.{effect}"


def crossing_points(curves: Curves) -> list[str]:
    said = [
        f"Above a load factor of about {crossing.percent:.0f}%, "
        f"{offer_name(crossing.cheaper_above)} is the cheapest."
        for crossing in curves.crossings()
    ]
    if not said and len(curves.curves) > 1:
        return [f"No rate overtakes the cheapest at load factors up to {curves.percents[-1]:.0f}%."]
    return said
