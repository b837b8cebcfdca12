"""Layouts that are kept as data: a few headings, and how the table under them is read."""

import re
from collections.abc import Iterator
from fnmatch import fnmatchcase
from functools import cache
from itertools import islice
from typing import Annotated, Any, TypeVar

import numpy as np
import yaml
from pydantic import BeforeValidator

from desktop_app.core.schema import Model
from desktop_app.importers.cells.digit_masks import to_text
from desktop_app.importers.cells.numbers import read_numbers
from desktop_app.importers.formats.raw_table import RawTable, cell_kind
from desktop_app.importers.mapping import (
    READING_ROLES,
    USE_ROLES,
    Channel,
    ColumnRole,
    Kind,
    Mapping,
)
from desktop_app.importers.table import headings_at
from desktop_app.paths import RESOURCES

LAYOUTS_FOLDER = RESOURCES / "layouts"
_Meaning = TypeVar("_Meaning", bound=Channel)
_Roles = dict[
    str,
    Annotated[ColumnRole, BeforeValidator(lambda r: {"role": r} if isinstance(r, str) else r)],
]


class KnownLayout(Model):
    """What it leaves unsaid, such as which columns give the times, is inferred."""

    name: str
    source: str
    """What it was made from."""
    kind: Kind | None = None
    columns: _Roles
    """Headings that must each be there once, in any case. `*` is any text; `|` parts choices."""
    optional: _Roles = {}
    channels: dict[str, Channel] = {}
    """By the text of the channel column, matched as headings are."""
    settings: dict[str, Any] = {}
    """Other fields of the mapping."""

    def mapping(self, raw: RawTable, headings: list[str], header_row: int) -> Mapping | None:
        """None if the table is not of this layout, or if the layout would find no use in it."""
        if any(sum(_matches(h, pattern) for h in headings) != 1 for pattern in self.columns):
            return None
        listed, columns = self.columns | self.optional, []
        for at, heading in enumerate(headings):
            own = _first_match(heading, listed) or ColumnRole()
            cells = _texts(raw, at, header_row)
            if own.pattern and not any(re.search(own.pattern, cell) for cell in cells):
                return None
            if own.role in READING_ROLES and not any(cell_kind(cell) == "number" for cell in cells):
                own = ColumnRole()  # Such as a sensor that is not connected.
            columns.append(own.model_copy(update={"heading": heading}))
        fields = {"kind": self.kind or "intervals", **self.settings}
        mapping = Mapping.model_validate({**fields, "header_row": header_row, "columns": columns})
        if any(own.role in USE_ROLES for own in listed.values()) and not (
            _has_use(raw, mapping) and (mapping.cumulative != "yes" or _runs_one_way(raw, mapping))
        ):
            return None
        channels = self._channels(raw, mapping)
        return None if channels is None else mapping.changed(channels=channels)

    def _channels(self, raw: RawTable, mapping: Mapping) -> dict[str, Channel] | None:
        """Keyed as the table's rows are. None if every row would be ignored."""
        if not (self.channels and mapping.having("channel")):
            return dict(self.channels)
        at, header_row = mapping.having("channel")[0], mapping.header_row
        labels = {
            label: _first_match(label, self.channels)
            for label in sorted(set(_texts(raw, at, header_row)))
        }
        if all(each and each.role == "ignored" for each in labels.values()):
            return None
        units = sorted(
            {unit for own in mapping.having("unit") for unit in _texts(raw, own, header_row)}
        )
        channels: dict[str, Channel] = {}
        for label, each in labels.items():
            key = f"{mapping.columns[at].heading} {label}" if label.isdecimal() else label
            # Rows that are kept and name their own unit are left to inference, which reads it.
            if each and (each.role == "ignored" or not units):
                channels |= dict.fromkeys([key, *(f"{key} {unit}" for unit in units)], each)
        return channels


def _matches(text: str, pattern: str) -> bool:
    choices = pattern.casefold().replace("[", "[[]").split("|")
    return any(fnmatchcase(text.casefold(), choice) for choice in choices)


def _first_match(text: str, by_pattern: dict[str, _Meaning]) -> _Meaning | None:
    return next((each for pattern, each in by_pattern.items() if _matches(text, pattern)), None)


def _texts(raw: RawTable, column: int, header_row: int) -> Iterator[str]:
    """What a column's cells say, with few repeats."""
    for cells in raw.chunks(column, header_row):
        yield from filter(None, (to_text(cell).strip("'=\"") for cell in set(cells.tolist())))


def _has_use(raw: RawTable, mapping: Mapping) -> bool:
    """A monitor with no sensors on the mains writes zeros for the whole site."""
    return any(
        re.search("[1-9]", text)
        for at in mapping.having(*USE_ROLES)
        if not mapping.columns[at].subtract
        for text in _texts(raw, at, mapping.header_row)
    )


def _runs_one_way(raw: RawTable, mapping: Mapping) -> bool:
    """As a running total does, newest first or last."""
    at = next(at for at in mapping.having(*USE_ROLES) if not mapping.columns[at].subtract)
    opening = list(islice(raw.chunks(at, mapping.header_row), 2))
    values = read_numbers(opening, sum(map(len, opening))).with_point
    steps = np.diff(values[np.isfinite(values)])
    fewer, more = sorted([int((steps > 0).sum()), int((steps < 0).sum())])
    return fewer * 10 <= more


@cache
def known_layouts() -> tuple[KnownLayout, ...]:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    files = sorted(LAYOUTS_FOLDER.rglob("*.yaml"), key=lambda file: file.name)
    return tuple(KnownLayout.model_validate(yaml.load(f.read_text("utf-8"), loader)) for f in files)


def matching_layouts(raw: RawTable, header_row: int) -> list[tuple[KnownLayout, Mapping]]:
    """Those whose headings are in the header row, the most particular first."""
    headings = headings_at(raw, header_row, 1)
    found = [(each, each.mapping(raw, headings, header_row)) for each in known_layouts()]
    return sorted(((each, m) for each, m in found if m), key=lambda pair: -len(pair[0].columns))
