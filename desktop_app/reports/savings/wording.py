"""A saving in a site host's words."""

from collections import defaultdict
from collections.abc import Callable
from decimal import Decimal
from functools import partial

from desktop_app.core import words
from desktop_app.planning.plan import Choice
from desktop_app.planning.savings.model import Saving, Savings
from desktop_app.planning.years import Years
from desktop_app.reports.wording import kw_text, share_text

CHOICE_NAMES: dict[Choice, str] = {
    "cap": "Cap the site’s power",
    "shift": "Manage the charging",
    "battery": "Add a battery",
    "rate": "Change rates to suit",
    "supply": "Buy supply at the offer",
}
RANKED_BY = "Ranked by the saving in a year after the first, less known costs."
ADDING_UP = "Each is priced on its own, so they do not add up."
_LONGEST_PAYBACK_YEARS = 50
_RATE_IN_DOUBT = "It rests on a rate that the site may not get"


def scope(delivery_only: bool) -> str:
    return " on delivery" if delivery_only else ""


def headline(savings: Savings) -> str:
    if not (wins := savings.recommended):
        return "Nothing here would lower your costs" if savings.complete else "Looking for savings…"
    most = words.about(wins[0].yearly_saving or 0)
    doubt = ", on a rate that the site may not get" * wins[0].rate_in_doubt
    return f"You could save {most} a year{scope(savings.delivery_only)}{doubt}"


def basis(savings: Savings) -> str:
    now = words.about(savings.before.settled.total)
    only = ", delivery only" if savings.delivery_only else ""
    doubt = " The site may not be able to take that rate." * savings.rate_in_doubt
    return f"Against {now} a year on {savings.tariff_name}{only}.{doubt} {RANKED_BY} {ADDING_UP}"


def amount(saving: Saving) -> str:
    """The figure beside its title. What does not pay has none, lest it be read as a win."""
    return f"{words.about(saving.yearly_saving or 0)} a year" if saving.recommended else ""


def net_of(saving: Saving) -> str:
    """What the quoted figure has had taken from it."""
    costs = "its costs" * (saving.yearly_outgoings > saving.lost_sales)
    taken = [*filter(None, (costs, "lost sales" * bool(saving.lost_sales)))]
    return f"after {words.listed(taken)}" if taken else ""


def effect(saving: Saving) -> str:
    """Saves $1,200 a year on delivery; or loses $300 a year, after its costs."""
    if (yearly := saving.yearly_saving) is None:
        return ""
    after = scope(saving.delivery_only) + (f", {net_of(saving)}" if net_of(saving) else "")
    if yearly < 0:
        return f"Loses {words.about(-yearly)} a year{after}"
    return f"Saves {words.about(yearly)} a year{after}" if yearly else "Saves nothing"


def cost_text(saving: Saving) -> str:
    cost = saving.cost
    if saving.after is None:
        return ""
    known = [
        f"{words.about(dollars)} {when}"
        for dollars, when in ((cost.known_upfront, "to install"), (cost.known_yearly, "a year"))
        if dollars
    ]
    if known:
        return f"Costs {' and '.join(known)}" + (f", plus {cost.unpriced}" if cost.unpriced else "")
    if cost.unpriced:
        return f"Cost of {cost.unpriced} not entered"
    return "Costs nothing" if saving.measures else "No equipment needed"


def terms_text(saving: Saving) -> str:
    """What it rests on, what it asks of drivers, and what it costs."""
    doubt = f"{_RATE_IN_DOUBT}. " * saving.rate_in_doubt
    wait_hours = saving.measures.wait_hours if saving.measures else None
    if not wait_hours:
        return doubt + cost_text(saving)
    wait = (
        f"{round(wait_hours * 60)} minutes"
        if wait_hours < 2
        else f"{words.number(wait_hours)} hours"
    )
    return f"{doubt}Charging may wait up to {wait}. {cost_text(saving)}"


def payback_text(saving: Saving) -> str:
    """7.5 years, or Never. Empty without a known outlay."""
    if not saving.cost.upfront:
        return ""
    if (years := saving.payback_years) is None:
        return "Never"
    if years > _LONGEST_PAYBACK_YEARS:
        return f"Over {_LONGEST_PAYBACK_YEARS} years"
    return words.count(max(round(years * 12), 1), "month") if years < 1 else f"{years:.1f} years"


def summary(saving: Saving) -> str:
    """The line under its title: the cost and the payback, and the saving if it has no amount."""
    payback = payback_text(saving).lower()
    if payback:
        payback = "Never pays back" if payback == "never" else f"Pays back in {payback}"
    if payback and not saving.recommended and saving.life_years:
        payback = f"Does not pay back in its {saving.life_years}-year life"
    lower = f"Lowers the bills by {words.about(saving.settled_saving or 0)} a year"
    said = [lower * bool(net_of(saving)), cost_text(saving), payback]
    if saving.recommended and saving.life_years:
        said.append(f"The saving is after those costs, spread over {saving.life_years} years")
    if not saving.recommended:
        said[0] = effect(saving)
    if not (saving.recommended or saving.cost.known_upfront or saving.cost.known_yearly):
        said = said[:1]
    said.append(_RATE_IN_DOUBT * (saving.recommended and saving.rate_in_doubt))
    return " ".join(f"{sentence}." for sentence in said if sentence)


def _dollars(dollars: Decimal) -> str:
    return words.money(dollars, cents=False)


def before_and_after(
    saving: Saving, money: Callable[[Decimal], str] = _dollars
) -> tuple[list[str], list[list[str]]]:
    """Headers and rows. Both are empty for a saving that was not priced."""
    before, after, only = saving.before, saving.after, ", delivery only" * saving.delivery_only
    if not (before and after):
        return [], []

    def row(name: str, figure: Callable[[Years], str], saved: Decimal | None = None) -> list[str]:
        return [name, figure(before), figure(after), "" if saved is None else money(saved)]

    rows = [row(f"Bills a year{only}", lambda y: money(y.settled.total), saving.settled_saving)]
    if any(years.first.total != years.settled.total for years in (before, after)):
        first = row(f"First year{only}", lambda y: money(y.first.total), saving.first_year_saving)
        rows = [first, [f"Later years{only}", *rows[0][1:]]]
    spread = saving.yearly_outgoings - saving.lost_sales - saving.cost.known_yearly
    outgoings = {
        "Lost sales": saving.lost_sales,
        "Upkeep and fees": saving.cost.known_yearly,
        f"Equipment, over {words.count(saving.life_years or 0, 'year')}": spread,
    }
    rows += [[name, "", money(paid), money(-paid)] for name, paid in outgoings.items() if paid]
    if saving.yearly_outgoings:
        rows.append(["Left each year", "", "", money(saving.yearly_saving or Decimal())])
    if saving.measures or saving.unserved_kwh:
        rows.append(row("Highest demand", lambda y: kw_text(y.first.summary.peak_kw, 0)))
    if saving.measures and (name := _costliest_demand(before, after)):
        rows.append(row(f"{name} billed, on average", partial(_mean_demand_text, name)))
    if before.settled.block and after.settled.block:
        rows.append(row("Load factor", lambda y: share_text(y.first.summary.load_factor)))
    return ["", "As it is", "With this", "Saving"], rows


def _costliest_demand(before: Years, after: Years) -> str:
    """A peak in other hours can rise at no cost, so the highest demand may hide the saving."""
    dollars: dict[str, Decimal] = defaultdict(Decimal)
    for line in (line for bill in before.settled.bills for line in bill.lines):
        if line.demand:
            dollars[line.demand.label] += line.amount
    kept = [demand.label for demand in after.settled.bills[0].demands if demand.label in dollars]
    return max(kept, key=dollars.__getitem__, default="")


def _mean_demand_text(name: str, years: Years) -> str:
    billed = [d for bill in years.settled.bills for d in bill.demands if d.label == name]
    return f"{words.number(sum(d.value for d in billed) / len(billed), 0)} {billed[0].unit}"


def has_controller(saving: Saving) -> bool:
    """Whether knowing the load in advance could save more."""
    return bool({"shift", "battery"} & {*saving.choices})


def best_case_text(saving: Saving) -> str:
    best, practical = saving.best_case_saving, saving.settled_saving
    if best is None or practical is None or best <= 0 or not has_controller(saving):
        return ""
    # Rounded down, so that only the best case itself is all of it.
    percent = int(100 * max(practical, Decimal()) / best)
    return (
        f"A controller that knew the load in advance could take {words.about(best)} a year off "
        f"the bills. These settings use only the past, and reach {percent}% of that. They were "
        "chosen on this usage, so another year’s saving will differ."
    )
