"""The kWh and kW that a bill prints apart from its charges."""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal

from desktop_app.bill_reader import vocabulary as said
from desktop_app.bill_reader.entries import cells
from desktop_app.bill_reader.figures import figures_in, unit_named
from desktop_app.bill_reader.model import KWH_SENT, SENT_KEY

_NOT_THIS_BILL = re.compile(
    r"average|avg|daily|per day|/day|a day|last|previous|prior|year|allowance|baseline|"
    r"reading|first|next|over|\bif\b|contract|minimum|threshold|subscri|bank|carr[iy]",
    re.I,
)
_SENT = re.compile(r"export|received|outflow|\bsent\b", re.I)
_WAY = re.compile(rf"{_SENT.pattern}|deliver|\bus(?:e|ed|age)\b|consum|billed|demand|\bnet\b", re.I)
_GENERATED = re.compile(r"generat", re.I)
_DIRECTION_AFTER = re.compile(r" (?:received|exported|sent|delivered|used)\b(?!:| +\d)", re.I)
_ABOUT_USE = re.compile(
    r"us(?:e|ed|age)\b|consumption|total|billed|demand|days|metered|peak|\b(?:tot|pk|max)\b|"
    rf"delivered|{_SENT.pattern}",
    re.I,
)
_DEMAND_ALONE = re.compile(r"(?:(?:billed|billing|actual|max\w*) )?demand:?", re.I)
_UNITS = ("kWh", "kW", "kVA")


def metered_in(rows: Iterable[str]) -> dict[str, Decimal]:
    """Keyed like a paper bill's figures. `rows` holds none of the charges."""
    found: dict[str, Decimal] = {}
    headings: list[str] = []
    for row in rows:
        figures, period = figures_in(row, 0), said.period_in(row)
        if not figures:
            units = [unit_named(cell[0]) for cell in cells(row)]
            headings = [unit for unit in units if unit] if row.strip() else headings
            continue
        pairs = [pair for pair in _labeled(row) if pair[0]]
        if period and len(figures) == len(headings) and not any(f.mark for f in figures):
            pairs = pairs or [(u, f.value) for u, f in zip(headings, figures, strict=True)]
        for unit, value in pairs:
            key = SENT_KEY if unit == KWH_SENT else unit.lower()
            if unit == KWH_SENT or (unit in _UNITS and value >= 0):
                found.setdefault(f"{key}:{period}".rstrip(":"), abs(value))
    return found


def _labeled(row: str) -> Iterator[tuple[str, Decimal]]:
    edge, heading = 0, ""
    for figure in figures_in(row, 0):
        label = row[edge : figure.start]
        # In "1,200 kWh received, 5,000 kWh delivered", the word after a figure is its own.
        after = _DIRECTION_AFTER.match(row, figure.end) if figure.unit else None
        context = label + (after[0] if after else row[figure.end : figure.end + 10])
        # Meter readings may stand between the direction and its kWh.
        if _WAY.search(label):
            heading = label
        own = after[0] if after else heading
        is_about_use = _ABOUT_USE.search(row) and not _NOT_THIS_BILL.search(context)
        if is_about_use and not (figure.mark or figure.per):
            nearest = cells(label)[-1][0] if label.strip() else ""
            implied = "kW" if _DEMAND_ALONE.fullmatch(nearest) and _stands_alone(row) else ""
            unit = figure.unit or unit_named(nearest) or implied
            if _SENT.search(own):
                yield KWH_SENT if unit == "kWh" else "", figure.value
            elif not _GENERATED.search(context):
                yield unit, figure.value
        edge = after.end() if after else figure.end


def _stands_alone(row: str) -> bool:
    """Among several bare figures, some are meter readings."""
    return sum(not figure.mark for figure in figures_in(row, 0)) == 1
