"""The importer's messages and settings, in words that suit a window."""

import re

from desktop_app.importers import CHOICES

TIME_ZONES = {
    "America/New_York": "Eastern",
    "America/Chicago": "Central",
    "America/Denver": "Mountain",
    "America/Phoenix": "Arizona",
    "America/Los_Angeles": "Pacific",
    "America/Anchorage": "Alaska",
    "Pacific/Honolulu": "Hawaii",
    "America/Halifax": "Atlantic (Canada)",
    "America/Puerto_Rico": "Puerto Rico",
    "UTC": "UTC",
}
_NOUNS = {
    "unit": "the unit",
    "multiplier": "the multiplier",
    "clock": "the clock",
    "column": "the columns",
    "time-column": "the time column",
    "role": "the columns",
    "subtract": "the columns",
    "header-row": "the row of headings",
    "layout": "what the file holds",
    "stamps": "what the times mark",
    "cumulative": "what each reading is",
    "timezone": "the time zone",
    "date-order": "the date order",
    "decimal": "the decimal mark",
    "year": "the year",
    "interval-minutes": "the minutes per reading",
    "duration-unit": "the unit of durations",
    "repeated-hour": "the repeated fall hour",
    "meter": "the meter",
    "sheet": "the sheet",
    "stations": "the stations",
    "loss-percent": "the losses",
    "standby-kw": "the standby load",
    "port-kw": "the port power",
    "shared-kw": "the shared limit",
}
_FLAG = rf"--({'|'.join(_NOUNS)})(?![\w-])"
_VALUES = "|".join(value for choices in CHOICES.values() for value in choices)
_WHERE = "in the import settings"


def without_flags(message: str) -> str:
    """A message written for the command line, with no flags in it."""

    def instruction(found: re.Match[str]) -> str:
        verb, option, value = found.groups()
        text = f"{'Set' if verb.istitle() else 'set'} {_NOUNS[option]}"
        if label := CHOICES.get(option.replace("-", "_"), {}).get(value):
            value = f"“{label}”"
        return f"{text} to {value} {_WHERE}" if value else f"{text} {_WHERE}"

    message = re.sub(rf" Answer with {_FLAG}.*", "", message, flags=re.DOTALL)
    message = re.sub(rf" \({_FLAG}[^)]*\)", "", message)
    message = re.sub(rf" with {_FLAG}", f" {_WHERE}", message)
    message = re.sub(rf"Leave out {_FLAG}", lambda m: f"Clear {_NOUNS[m[1]]} {_WHERE}", message)
    value = rf"(?: (\d+(?:\.\d+)?(?:e[+-]\d+)?|(?:{_VALUES})\b))?"
    message = re.sub(rf"\b([Gg]ive|[Uu]se) {_FLAG}{value}", instruction, message)
    message = re.sub(rf"^{_FLAG}", lambda m: _NOUNS[m[1]].capitalize(), message)
    return re.sub(rf"(?<=\s){_FLAG}", lambda m: _NOUNS[m[1]], message)


def zone_name(zone: str) -> str:
    return TIME_ZONES.get(zone) or zone.rpartition("/")[2].replace("_", " ")


def for_the_window(message: str) -> str:
    """With no flags and no time-zone ids in it."""
    return with_zone_names(without_flags(message))


def with_zone_names(message: str) -> str:
    for zone, name in TIME_ZONES.items():
        if "/" in zone:
            message = re.sub(rf"{zone}( time\b)?", f"{name} time", message)
    return message


def within(text: str, file_name: str) -> str:
    """Text that begins by naming a sheet, less the name of the only workbook."""
    return re.sub(rf"^{re.escape(file_name)}, sheet ", "Sheet ", text)


def shortened(text: str, longest: int = 48) -> str:
    text = " ".join(text[: longest * 4].split())
    return text if len(text) <= longest else f"{text[: longest - 1]}…"
