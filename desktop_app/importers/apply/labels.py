"""Whose reading each row is, and of what: the cells and titles that name its meter and channel."""

import re
from dataclasses import dataclass

import numpy as np

from desktop_app.importers.apply.sections import Sections
from desktop_app.importers.cells.digit_masks import Integers, Mask, distinct, groups
from desktop_app.importers.cells.headings import is_other_commodity, is_power
from desktop_app.importers.context import ImportContext
from desktop_app.importers.mapping import KILO, Channel, Mapping, Role
from desktop_app.importers.table import HeadedTable

_MAX_GROUPS = 2_000


@dataclass(frozen=True)
class Group:
    rows: Integers
    meter: str
    key: str
    """Its entry in `Mapping.channels`; empty where nothing labels the rows."""


@dataclass(frozen=True)
class Reading:
    """What one column holds in the rows of one group."""

    role: Role
    unit: str
    period: str
    scale: float
    """Turns a cell into kWh or kW, with its sign."""


class Labels:
    def __init__(
        self,
        table: HeadedTable,
        mapping: Mapping,
        sections: Sections,
        is_data: Mask,
        context: ImportContext,
    ) -> None:
        self._table, self._sections, self._context = table, sections, context
        self._rows = np.arange(len(is_data), dtype=np.int32)[is_data]
        self._meters = [_carried_down(*table.texts(at)) for at in mapping.having("meter")]
        self._patterns = [mapping.columns[at].pattern for at in mapping.having("meter")]
        self._channels = {at: table.texts(at) for at in mapping.having("channel")}
        self._units = {at: table.texts(at) for at in mapping.having("unit")}
        self._groups: dict[int | None, list[Integers]] = {}
        in_use = sections.kinds if len(self._rows) else []
        if len(in_use) > 1:
            in_use = [in_use[at] for at in np.unique(sections.places[self._rows])]
        self._titles_vary = len({section.label for section in in_use}) > 1
        self._headings_vary = len({section.headings for section in in_use}) > 1
        self.title = in_use[0].label if in_use and not self._titles_vary else ""
        """What a title says of every row."""

    def unit_column(self, index: int, *, has_own_unit: bool) -> int | None:
        """The column of units that speaks for a column of readings."""
        before = [at for at in self._units if at < index][-1:]
        after = [at for at in self._units if at > index][:1]
        first = min(self._units, default=0)
        units_follow = first > 0 and self._table.columns[first - 1].kind == "number"
        nearest = next(iter(after + before if units_follow else before + after), None)
        is_beside = nearest is not None and nearest == index + (1 if units_follow else -1)
        return nearest if is_beside or not has_own_unit else None

    def groups(self, index: int, *, has_own_unit: bool = False) -> list[Group]:
        """The rows of data, divided wherever anything said about this column differs."""
        unit_at = self.unit_column(index, has_own_unit=has_own_unit)
        described = self._channels | ({} if unit_at is None else {unit_at: self._units[unit_at]})
        if unit_at not in self._groups:
            self._groups[unit_at] = self._divided([*self._meters, *described.values()])
        merged: dict[tuple[str, str], list[Integers]] = {}
        for rows in self._groups[unit_at]:
            section = self._sections.kinds[self._sections.places[rows[0]]]
            names, said = [], []
            for (texts, places), pattern in zip(self._meters, self._patterns, strict=True):
                name, channel = self._parted(texts[places[rows[0]]], pattern)
                names.append(name)
                said.append(channel)
            for at, (texts, places) in described.items():
                text = texts[places[rows[0]]]
                said.append(
                    f"{self._table.columns[at].heading} {text}" if text.isdecimal() else text
                )
            heading = section.headings[index]
            if heading != self._table.columns[index].heading or (
                self._headings_vary and is_other_commodity(heading)
            ):
                said.append(heading)
            said.append(section.label if self._titles_vary else "")
            meter = " ".join(filter(None, names)) or section.meter or section.account
            key = " ".join(dict.fromkeys(filter(None, said)))
            merged.setdefault((meter, key), []).append(rows)
        return [
            Group(parts[0] if len(parts) == 1 else np.sort(np.concatenate(parts)), meter, key)
            for (meter, key), parts in merged.items()
        ]

    def _divided(self, labels: list[tuple[list[str], Integers]]) -> list[Integers]:
        if len(self._sections.kinds) == 1 and all(len(texts) < 2 for texts, _ in labels):
            return [self._rows] if len(self._rows) else []
        key = self._sections.places[self._rows]
        for texts, places in labels:
            if len(texts) > 1:
                key = distinct(key * len(texts) + places[self._rows])[1]
        found = [self._rows[each] for each in groups(key) if len(each)] if len(key) else []
        if len(found) > _MAX_GROUPS:
            raise self._context.error(
                f"it names more than the limit of {_MAX_GROUPS:,} meters and channels. Check "
                "which columns are mapped as those."
            )
        return sorted(found, key=lambda rows: int(rows[0]))

    def _parted(self, text: str, pattern: str) -> tuple[str, str]:
        try:
            found = re.search(pattern, text) if pattern else None
        except re.error:
            raise self._context.error(
                f'the mapping’s pattern "{pattern}" is damaged. Correct it.'
            ) from None
        parts = found.groupdict("") if found else {}
        return parts.get("meter", text), parts.get("channel", "")


def _carried_down(texts: list[str], places: Integers) -> tuple[list[str], Integers]:
    """A name may be written only on its first row."""
    if "" not in texts:
        return texts, places
    written = places != texts.index("")
    rows = np.maximum.accumulate(np.where(written, np.arange(len(written)), np.argmax(written)))
    return texts, places[rows]


def reading_in(
    table: HeadedTable, mapping: Mapping, index: int, group: Group, context: ImportContext
) -> Reading | None:
    """None for rows that are not used, which are listed."""
    column, label = mapping.columns[index], table.columns[index].label
    channel = mapping.channels.get(group.key, None if group.key else Channel())
    if channel and channel.role == "ignored":
        context.omit(f'the rows marked "{group.key}"', "they are not this meter’s electricity use")
        return None
    unit = column.unit or mapping.unit
    role = column.role
    # A demand column beside the kWh keeps its meaning, whatever unit the row gives for those.
    if channel and not (role == "kw" and mapping.having("kwh") and not is_power(channel.unit)):
        unit = channel.unit or unit
    if channel and channel.role and role in ("kwh", "kw", "net", "export"):
        role = channel.role if role != "kw" or not mapping.having("kwh") else "ignored"
    if channel is None or (unit is None and mapping.use_unit):
        rows = group.rows
        if column.minute_of_day is None:  # A blank needs no unit.
            numbers = table.numbers(index)
            rows = rows[np.isfinite(numbers.with_point[rows]) | numbers.unreadable[rows]]
        context.leave_out(table.row_numbers(rows), "the unit or channel is missing or unreadable")
        return None
    if unit is None:
        raise context.question("unit", f'The readings ("{label}") name no unit. What are they in?')
    if role in ("kwh", "kw") and (role == "kw") != is_power(unit):
        if not (channel.unit or channel.role):
            raise context.error(
                f'the mapping gives "{label}" the role {role} and the unit {unit}. Make them agree.'
            )
        role = "kw" if is_power(unit) else "kwh"
    sign = -1 if column.subtract != (role == "start_register") else 1
    scale = sign * KILO[unit] * (mapping.multiplier or 1)
    return (
        None if role == "ignored" else Reading(role, unit, channel.period or column.period, scale)
    )
