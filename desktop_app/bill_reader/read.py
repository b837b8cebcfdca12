"""Reading the bills in a file or in pasted text."""

from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path

from desktop_app.bill_reader.addressee import without_addressee
from desktop_app.bill_reader.basis import with_likeliest_units
from desktop_app.bill_reader.dates import SHORTEST_MONTH_DAYS, Period, periods_in
from desktop_app.bill_reader.entries import Entries, in_columns
from desktop_app.bill_reader.exports import with_exports
from desktop_app.bill_reader.figures import plain
from desktop_app.bill_reader.lines import Lines, completed
from desktop_app.bill_reader.metered import metered_in
from desktop_app.bill_reader.model import ReadBill
from desktop_app.bill_reader.pdf_text import pdf_text
from desktop_app.bill_reader.printed_hours import printed_hours
from desktop_app.bill_reader.statements import Charges, bills_among
from desktop_app.core import words
from desktop_app.core.errors import InputError
from desktop_app.files import read_bytes

LARGEST_FILE_BYTES = 20_000_000
MOST_ROWS = 10_000
_MOST_LINES = 150
_WIDEST_ROW = 500
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"GIF8")


def is_pdf(path: Path) -> bool:
    return path.suffix.lower() == ".pdf"


def bill_text(path: Path) -> str:
    """The text of a PDF or a text file. Raises `InputError` if it has none."""
    content = read_bytes(path, limit_bytes=LARGEST_FILE_BYTES)
    if is_pdf(path) or b"%PDF-" in content[:1024]:
        return pdf_text(content, path.name)
    if content[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return content.decode("utf-16", errors="replace")
    if content.startswith(_PICTURES) or b"\0" in content:
        raise InputError(
            f"{path.name} is neither a PDF nor text, and a picture cannot be read. Download the "
            "bill’s PDF from the utility’s website, or type its lines into the grid."
        )
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")


def read_bills(text: str) -> list[ReadBill]:
    """One for each meter and month in the text, in the order printed."""
    written = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    if len(written) > MOST_ROWS:
        raise InputError(
            f"This text has {len(written):,} lines, and the limit for bills is {MOST_ROWS:,}. "
            "Check that it is a bill, or give fewer at a time."
        )
    rows = [plain(row[:_WIDEST_ROW]) for row in written]
    periods = periods_in(rows)
    whole = _whole_periods(periods)

    def period_at(row: int) -> Period | None:
        return next((p for p in reversed(whole) if p.row <= row), whole[0] if whole else None)

    days = [period.days if (period := period_at(n)) else None for n in range(len(rows))]
    entries = Entries(rows, days).find()
    pages = list(accumulate(row.count("\f") for row in written))
    found = [c for c in bills_among(list(in_columns(entries, pages)), period_at) if c.sums]
    charged = {entry.row for entry in entries}
    charged |= {figure.row for e in entries if e.product for figure in e.product.figures}
    hours = printed_hours(rows)
    bills, top = [], 0
    for charges in found:
        own = [leaf.row for each in charges.sums for leaf in each.leaves()]
        if len(own) > _MOST_LINES:
            raise InputError(
                f"There are {len(own):,} lines of charges here, and the limit for one bill is "
                f"{_MOST_LINES}. Give the part of the bill that is for one meter."
            )
        bottom = len(rows) if charges is found[-1] else max(own)
        metered = metered_in(rows[n] for n in range(top, bottom) if n not in charged)
        period, top = period_at(min(own)), bottom
        parts = [p for p in periods if period and _is_part(p, period)]
        printed = Lines(rows, charges.sums, parts)
        lines = completed(without_addressee(printed.named(), rows), metered)
        lines = with_exports(lines, metered, printed.under_exports())
        lines = with_likeliest_units(lines, metered)
        start, end = (period.first, period.last) if period else (None, None)
        remarks = tuple(_remarks(charges))
        bills.append(ReadBill(lines, charges.printed_total, start, end, metered, remarks, hours))
    return bills


def _whole_periods(periods: list[Period]) -> list[Period]:
    """Those that are not part of a longer one."""
    months = [period for period in periods if period.days >= SHORTEST_MONTH_DAYS] or periods
    return [period for period in months if not any(_is_part(period, other) for other in months)]


def _is_part(part: Period, whole: Period) -> bool:
    """A day's difference is only another way to count the day of the meter read."""
    return whole.first <= part.first <= whole.last and (
        (part.last - whole.last).days <= 1 and part.days < whole.days - 1
    )


def _remarks(charges: Charges) -> Iterator[str]:
    if charges.other_services:
        yield (
            f"{words.money(charges.other_services)} for gas or water is left out, of both the "
            "lines and the total."
        )
