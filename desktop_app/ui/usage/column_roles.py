"""What a column or a row label can be said to hold, and what saying so does to a mapping."""

import re
from typing import cast

from desktop_app.importers import CHOICES, Mapping, TableView, figure_key
from desktop_app.importers.cells.headings import is_power
from desktop_app.importers.mapping import Channel, Kind, Role

ADD, SUBTRACT, AS_IT_IS = "add", "subtract", "as_it_is"
_SUMMED: tuple[Role, ...] = ("kwh", "net", "kw")
_MOMENTS: tuple[tuple[Role, ...], ...] = (("start", "date", "time"), ("end",), ("charging_end",))
"""Each is read from one column of dates, and one of times of day."""
_ONE_COLUMN: tuple[tuple[Role, ...], ...] = (
    ("hour", "hour_ending"),
    *((role,) for role in ("year", "month", "day", "minute", "interval", "am_pm", "duration")),
    *((role,) for role in ("charging_duration", "fixture", "count", "watts", "kwh_each", "months")),
)
_TIME_OF_DAY = re.compile(
    r"\d\d?(?::\d\d| ?[ap]\.?m).*|\d{1,4}|0?\.\d+|.*\b(?:1899|1900)\b.*", re.I
)
_WORDS = {
    "ignored": "Not used",
    "start": "Start date or time",
    "date": "Date (and time)",
    "time": "Time of day",
    "end": "End date or time",
    "kwh": "Energy used (kWh)",
    "kw": "Power (kW)",
    ADD: "Add to energy used",
    SUBTRACT: "Subtract from energy used",
    "export": "Energy sent to the grid",
    "net": "Energy used less sent",
    "meter": "Meter name",
    "cost": "Cost",
    "duration": "Length of time",
    "kvarh": "Reactive energy (kVARh)",
    "kvah": "Apparent energy (kVAh)",
    "start_register": "Meter dial at the start",
    "stop_register": "Meter dial at the end",
    "backup": "Energy, where missing",
    "channel": "What the row measures",
    "unit": "The row’s unit",
    "year": "Year",
    "month": "Month",
    "day": "Day of the month",
    "hour": "Hour beginning",
    "hour_ending": "Hour ending",
    "minute": "Minute",
    "interval": "Interval number",
    "am_pm": "AM or PM",
    "zone": "Time zone",
}
_OFFERED: dict[Kind, dict[str, str]] = {
    "intervals": _WORDS,
    "charging_log": {
        "ignored": _WORDS["ignored"],
        "start": "Plugged in",
        "end": "Unplugged",
        "kwh": _WORDS["kwh"],
        "meter": "Station",
        "duration": "Time plugged in",
        "charging_duration": "Time spent charging",
        "charging_end": "Charging ended",
        "date": "Date plugged in",
        "time": "Time of day plugged in",
        "kw": "Highest power (kW)",
        "port": "Port",
        "session_id": "Session number",
        **{key: _WORDS[key] for key in (ADD, SUBTRACT, "start_register", "stop_register")},
        **{key: _WORDS[key] for key in ("am_pm", "zone")},
    },
    "paper_bills": {
        "ignored": _WORDS["ignored"],
        "start": "First day",
        "end": "Last day",
        "kwh": _WORDS["kwh"],
        "kw": "Demand (kW)",
        "date": "Date of the bill",
        "duration": "Number of days",
        **{key: _WORDS[key] for key in ("month", "year", ADD, SUBTRACT, "cost", "export", "net")},
        **{key: _WORDS[key] for key in ("meter", "kvarh", "kvah", "start_register")},
        **{key: _WORDS[key] for key in ("stop_register", "channel", "unit")},
    },
    "lighting": {
        "ignored": _WORDS["ignored"],
        "fixture": "Kind of light",
        "count": "How many",
        "watts": "Watts each",
        "kwh_each": "kWh each",
        "months": "Months it is on",
    },
}
CHANNEL_ROLES = {
    key: _WORDS[key] for key in ("ignored", "kwh", "kw", "export", "net", "kvarh", "kvah")
} | {"kwh": "Energy used", "kw": "Power"}


def role_choices(mapping: Mapping, at: int) -> tuple[dict[str, str], str]:
    """The choices for a column, common ones first, and the one that it has."""
    choices, column = _OFFERED[mapping.kind], mapping.columns[at]
    words = choices.get(column.role) or _WORDS.get(column.role) or column.role.replace("_", " ")
    if column.minute_of_day is not None:
        hour, minute = divmod(round(column.minute_of_day), 60)
        what = {"kwh": "Energy", "kw": "Power"}.get(column.role, words)
        return {AS_IT_IS: f"{what} at {hour}:{minute:02}", **choices}, AS_IT_IS
    if column.subtract:
        return {**choices, SUBTRACT: _WORDS[SUBTRACT]}, SUBTRACT
    if column.period:
        return {AS_IT_IS: f"{words}, {column.period.replace('_', ' ')}", **choices}, AS_IT_IS
    if column.role in ("kwh", "kw") and not mapping.channels:
        if (unit := column.unit or mapping.unit) is None:
            return {AS_IT_IS: "Readings, in no unit yet", **choices}, AS_IT_IS
        if is_power(unit) == (column.role == "kw"):
            words = f"{words.partition(' (')[0]} ({CHOICES['unit'][unit].split()[0]})"
    is_added = column.role == _summed_role(mapping) and any(
        other.role == column.role and not (other.subtract or other.period)
        for other in mapping.columns[:at]
    )
    return {**choices, column.role: words}, ADD if is_added else column.role


def with_choice(table: TableView, at: int, choice: str) -> Mapping:
    mapping = table.mapping
    if choice == AS_IT_IS:
        return mapping
    if choice in (ADD, SUBTRACT):
        role = _summed_role(mapping.with_columns([at], "ignored"))
        return mapping.with_chosen_role(at, role, subtract=choice == SUBTRACT)
    role, period = cast(Role, choice), ""
    if mapping.kind == "paper_bills" and role in ("kwh", "kw"):
        period = (figure_key(mapping.columns[at].heading) or "").partition(":")[2]
    if role in ("kwh", "kw"):
        # Adding is a choice of its own, so this one means "instead".
        is_only_power = mapping.kind == "intervals" and not mapping.having("kwh")
        rivals = mapping.having(role, "kw") if is_only_power else mapping.having(role)
        alike = [other for other in rivals if mapping.columns[other].period == period]
        mapping = mapping.with_columns(
            [other for other in alike if not mapping.columns[other].subtract], "ignored"
        )
    mapping = mapping.with_columns(_displaced(table, at, role), "ignored").with_chosen_role(
        at, role
    )
    if period:
        return mapping.with_columns([at], role, unit=mapping.columns[at].unit, period=period)
    return mapping


def _displaced(table: TableView, at: int, role: Role) -> list[int]:
    """The columns that hold what only one can, and would otherwise be read in its place."""
    mapping = table.mapping
    if roles := next((each for each in _MOMENTS if role in each), None):
        is_time = role == "time" or _holds_times_of_day(table, at)
        return [
            other
            for other in mapping.having(*roles)
            if is_time
            == (mapping.columns[other].role == "time" or _holds_times_of_day(table, other))
        ]
    return mapping.having(*next((each for each in _ONE_COLUMN if role in each), ()))


def _holds_times_of_day(table: TableView, at: int) -> bool:
    cells = (row[at].strip() for row in table.rows[table.mapping.header_row :] if at < len(row))
    figures = [cell for cell in cells if any(map(str.isdigit, cell))]
    return 2 * sum(bool(_TIME_OF_DAY.fullmatch(cell)) for cell in figures) > len(figures)


def _summed_role(mapping: Mapping) -> Role:
    roles = _SUMMED if mapping.kind == "intervals" else _SUMMED[:2]
    return next((role for role in roles if mapping.having(role)), "kwh")


def channel_role(mapping: Mapping, key: str) -> str:
    channel = mapping.channels[key]
    if channel.role in (None, "kwh", "kw"):
        return "kw" if is_power(channel.unit or mapping.unit) else "kwh"
    return str(channel.role)


def with_channel_role(mapping: Mapping, key: str, choice: str) -> Mapping:
    old = mapping.channels[key]
    unit = old.unit or mapping.use_unit or "kwh"
    if choice in ("kwh", "kw") and is_power(unit) != (choice == "kw"):
        unit = choice
    channel = Channel(role=cast(Role, choice), unit=unit, period=old.period)
    return mapping.changed(channels={**mapping.channels, key: channel})
