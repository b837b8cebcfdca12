"""Numbers and dates as American readers write them, whatever the system's locale."""

from collections.abc import Sequence
from datetime import date, datetime
from decimal import ROUND_HALF_UP, Decimal

from desktop_app.core.year_range import FIRST_YEAR, LAST_YEAR

MONTH_NAMES = (
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
)
WEEKDAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


NO_DATE = date(1970, 1, 1)
"""The date of prices that have none. It sorts before every real one, and is never shown."""
_NO_DATE_IN_WORDS = "an unknown date"


def money(dollars: Decimal | float, *, cents: bool = True) -> str:
    """$1,234.50, or −$1,234.50."""
    rounded = Decimal(dollars).quantize(Decimal("0.01" if cents else "1"), ROUND_HALF_UP)
    return f"{'−' if rounded < 0 else ''}${abs(rounded):,}"


def about(dollars: Decimal | float) -> str:
    """$62,800: three figures, which is all that a simulation or a forecast can support."""
    return money(three_figures(dollars), cents=False)


def three_figures(dollars: Decimal | float) -> Decimal:
    amount = Decimal(dollars)
    return round(amount, min(0, 2 - amount.adjusted()))


def unit_price(dollars: Decimal) -> str:
    """A price with all its printed digits and at least two: $0.036502, $4.60."""
    whole, _, fraction = f"{abs(dollars):,f}".partition(".")
    return f"{'−' if dollars < 0 else ''}${whole}.{fraction.ljust(2, '0')}"


def number(value: Decimal | float, places: int = 3) -> str:
    """1,234.5: at most `places` decimals, without trailing zeros."""
    if places < 3 and isinstance(value, Decimal):  # Formatting alone would round half to even.
        value = value.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)
    text = f"{value:,.{places}f}"
    text = text.rstrip("0").rstrip(".") if places else text
    return "0" if text == "-0" else text.replace("-", "−")


def percent(share: Decimal | float, places: int = 1) -> str:
    """0.123 as 12.3%."""
    return f"{share * 100:.{places}f}%"


def count(how_many: int, noun: str, plural: str = "") -> str:
    """1 day, 2 days."""
    return f"{how_many:,} {noun if how_many == 1 else plural or noun + 's'}"


def listed(items: Sequence[str], conjunction: str = "and") -> str:
    """a, b and c."""
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}"


def month(when: date) -> str:
    """Jan 2024."""
    if when == NO_DATE:
        return _NO_DATE_IN_WORDS
    return f"{MONTH_NAMES[when.month - 1][:3]} {when.year}"


def months_of_year(months: Sequence[int]) -> str:
    """May–Oct; Jul, Nov–Feb. Nothing for none, or for all twelve."""
    runs = []
    for first in sorted(number for number in set(months) if (number - 2) % 12 + 1 not in months):
        last = first
        while last % 12 + 1 in months:
            last = last % 12 + 1
        runs.append("–".join(MONTH_NAMES[end - 1][:3] for end in dict.fromkeys((first, last))))
    return ", ".join(runs)


def day(when: date) -> str:
    """Jan 5, 2024."""
    if when == NO_DATE:
        return _NO_DATE_IN_WORDS
    return f"{MONTH_NAMES[when.month - 1][:3]} {when.day}, {when.year}"


def days(first: date, last: date) -> str:
    """Jan 5–31, 2024; Jan 5 – Feb 4, 2024; Dec 5, 2023 – Jan 4, 2024."""
    if first == last:
        return day(first)
    if first.year != last.year:
        return f"{day(first)} – {day(last)}"
    opening = f"{MONTH_NAMES[first.month - 1][:3]} {first.day}"
    if first.month == last.month:
        return f"{opening}–{last.day}, {last.year}"
    return f"{opening} – {day(last)}"


def clock(minute_of_day: int) -> str:
    """3 PM, or 3:15 PM."""
    hour, minute = divmod(minute_of_day % 1440, 60)
    minutes = f":{minute:02d}" if minute else ""
    return f"{hour % 12 or 12}{minutes} {'AM' if hour < 12 else 'PM'}"


def moment(when: datetime) -> str:
    """3:15 PM on Fri, Jan 5, 2024."""
    weekday = WEEKDAY_NAMES[when.weekday()][:3]
    return f"{clock(when.hour * 60 + when.minute)} on {weekday}, {day(when)}"


def short_day(when: date) -> str:
    """1/5/2024, as it would be typed."""
    return f"{when.month}/{when.day}/{when.year}"


def parse_day(text: str) -> date:
    """A date typed as 1/5/2024, 1/5/24 or 2024-01-05. Raises ValueError for anything else."""
    for pattern in ("%m/%d/%Y", "%m/%d/%y", "%Y-%m-%d"):
        try:
            typed = datetime.strptime(text.strip(), pattern).date()
        except ValueError:
            continue
        if FIRST_YEAR <= typed.year <= LAST_YEAR:
            return typed
    raise ValueError(f'"{text.strip()}" is not a date. Write it like 1/31/2025.')


def sentence_case(text: str) -> str:
    """Unlike `str.capitalize`, it leaves kWh and names as they are."""
    return text[:1].upper() + text[1:]


def column_letters(index: int) -> str:
    """A, B, … Z, AA, as a spreadsheet names its columns. The first is 0."""
    return column_letters(index // 26 - 1) + chr(ord("A") + index % 26) if index >= 0 else ""
