"""Lines that depend on the lines above them: minimums, discounts, the user's own charges, tax."""

from datetime import date
from decimal import Decimal

from desktop_app.core import words
from desktop_app.core.amounts import NO_MONEY, ONE, ZERO, to_cents
from desktop_app.core.pricing.bill import Line, priced_line, total_of
from desktop_app.core.pricing.charges import BillContext
from desktop_app.core.tariff import standard_options as standard
from desktop_app.core.tariff.options import OptionError, OptionValues
from desktop_app.core.tariff.price_tables import resolve
from desktop_app.core.tariff.rules import CREDITS_SECTION, OTHER_SECTION, Discount, Minimum

_YEAR_DAYS = 360  # Twelve meter reads seldom make exactly 365 days.


class Minimums:
    """Tops bills up in turn, remembering what has been paid toward a yearly minimum."""

    def __init__(self) -> None:
        self._paid: dict[str, tuple[int, Decimal]] = {}

    @property
    def unsettled(self) -> list[str]:
        """The yearly minimums whose year has begun but not ended."""
        return list(self._paid)

    def lines(self, bill: BillContext, above: list[Line]) -> list[Line]:
        added: list[Line] = []
        for rule in bill.prices.version_on(bill.determinants.end).minimums:
            if not bill.prices.option_values.holds(rule.when):
                continue
            paid = total_of(above + added, rule.of)
            if rule.per == "year":
                days, earlier = self._paid.pop(rule.name, (0, NO_MONEY))
                days, paid = days + bill.determinants.days, paid + earlier
                if days < _YEAR_DAYS:
                    self._paid[rule.name] = (days, paid)
                    continue
            least = total_of(above, (rule.equals,)) if rule.equals else _minimum_amount(bill, rule)
            if paid < least:
                counted = f"{words.listed(rule.of)} charges" if rule.of else "Charges"
                said = (
                    f"{counted} came to {words.money(paid)} for the "
                    f"{'year' if rule.per == 'year' else 'bill'}, below the minimum of "
                    f"{words.money(least)}. This line makes up the difference."
                )
                shortfall = least - paid
                added.append(
                    priced_line(
                        section=rule.section,
                        name=rule.name,
                        quantity=ONE,
                        unit="bill",
                        price=shortfall,
                        reason=said,
                        kind="fixed",
                    )
                )
        return added


def _minimum_amount(bill: BillContext, rule: Minimum) -> Decimal:
    """A monthly minimum is split by days when its price changes, like any monthly charge."""
    prices, least = bill.prices, ZERO
    spread_days = {"day": 1, "month": bill.days_in_month, "year": bill.determinants.days}[rule.per]
    for span in bill.spans:
        in_force = {m.name: m for m in prices.version_on(span.first).minimums}.get(rule.name)
        if in_force and in_force.price is not None:
            least += resolve(in_force.price, prices.situation(span.first, bill.block)) * span.days
    times = (prices.option_values.number(rule.times_option) or ZERO) if rule.times_option else ONE
    return to_cents(least * times / spread_days)


def discount_lines(bill: BillContext, above: list[Line], first_day: date) -> list[Line]:
    """`first_day` is when the usage begins, from which a discount's years are counted."""
    added: list[Line] = []
    for rule in bill.prices.tariff.discounts:
        if not bill.prices.option_values.holds(rule.when):
            continue
        percent, year = _percent(bill, rule, first_day)
        base = total_of(above + added, rule.of)
        of = f"the {words.listed(rule.of)} lines" if rule.of else "the lines above"
        said = f"{words.number(percent)}% of {of}, which come to {words.money(base)}{year}."
        if rule.above_baseline:
            baseline_kwh = (
                bill.prices.option_values.required_number(rule.above_baseline.option) / 12
            )
            kwh = bill.determinants.kwh
            if not kwh or kwh < baseline_kwh * (1 + rule.above_baseline.growth_percent / 100):
                continue
            base = to_cents(base * (kwh - baseline_kwh) / kwh)
            said += (
                f" Only the share for the {words.number(kwh - baseline_kwh)} kWh above your "
                f"monthly baseline of {words.number(baseline_kwh)} kWh counts."
            )
        if percent and base > 0:
            price = -percent.scaleb(-2)
            added.append(
                priced_line(
                    section=CREDITS_SECTION,
                    name=rule.name,
                    quantity=base,
                    unit="$",
                    price=price,
                    reason=said,
                    kind="credit",
                )
            )
    return added


def _percent(bill: BillContext, rule: Discount, first_day: date) -> tuple[Decimal, str]:
    if rule.percent is not None:
        return rule.percent, ""
    start = bill.determinants.start
    before_anniversary = (start.month, start.day) < (first_day.month, first_day.day)
    year = _first_year(bill.prices.option_values, rule.year_option)
    year += start.year - first_day.year - before_anniversary
    percent = rule.percent_by_year[year - 1] if year <= len(rule.percent_by_year) else ZERO
    return percent, f", in year {year} of the credit"


def _first_year(option_values: OptionValues, key: str) -> int:
    if (year := option_values.number(key)) is None:
        return 1
    if year < 1 or year % 1:
        raise OptionError(option_values.options[key], f"{year} is not a year. Give 1, 2 and so on.")
    return int(year)


def users_lines(bill: BillContext, above: list[Line]) -> list[Line]:
    """Charges that no book prints, and then sales tax on the whole."""
    added = []
    said = "You added this charge; it is not part of the rate."
    if price := bill.prices.extra_monthly:
        name = standard.EXTRA_MONTHLY.label
        added.append(
            priced_line(
                section=OTHER_SECTION,
                name=name,
                quantity=ONE,
                unit="month",
                price=price,
                reason=said,
                kind="other",
            )
        )
    if price := bill.prices.extra_per_kwh:
        name = standard.EXTRA_PER_KWH.label
        added.append(
            priced_line(
                section=OTHER_SECTION,
                name=name,
                quantity=bill.total_billed_kwh,
                unit="kWh",
                price=price,
                reason=said,
                kind="other",
            )
        )
    tax = bill.prices.sales_tax
    if tax and (taxed := total_of(above + added) - to_cents(tax.exempt_monthly)) > 0:
        less = f" less {words.money(tax.exempt_monthly)}" if tax.exempt_monthly else ""
        named = tax in bill.prices.tariff.sales_taxes.values()
        source = f". You chose “{tax.label}”" if named else f", {tax.label}"
        said = f"{words.number(tax.percent)}% of the lines above{less}{source}."
        share = tax.percent.scaleb(-2)
        added.append(
            priced_line(
                section=OTHER_SECTION,
                name="Sales tax",
                quantity=taxed,
                unit="$",
                price=share,
                reason=said,
                kind="other",
            )
        )
    return added
