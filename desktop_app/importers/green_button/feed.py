"""The entries of a Green Button feed (NAESB ESPI), read as a stream."""

import io
import math
import re
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from desktop_app.importers.context import ImportContext
from desktop_app.importers.formats.archives import text_pieces

START, LENGTH, VALUE, COST, TOU, CPP, TIER, DOUBT = range(8)
"""The columns of a table of readings. DOUBT is a place in `DOUBTS`."""
NUMBERS = ("start", "duration", "value", "cost", "tou", "cpp", "consumptionTier", "doubt")
DOUBTS = ("", "edited by hand", "weather-adjusted", "estimated", "forecast", "questionable")
DOUBT_OF_QUALITY = {"7": 1, "15": 2, "8": 3, "9": 3, "estimated": 3, "12": 4, "10": 5}

_SUMMARIES = ("UsageSummary", "ElectricPowerUsageSummary")
_RESOURCES = {"UsagePoint", "MeterReading", "ReadingType", "LocalTimeParameters", *_SUMMARIES}
_MAX_LOOSE_ELEMENTS = 500_000
_FEED_CHARACTERS = 1 << 15


@dataclass
class Entry:
    kind: str = ""
    title: str = ""
    own_link: str = ""
    up_link: str = ""
    related_links: list[str] = field(default_factory=list)
    fields: dict[str, str] = field(default_factory=dict)
    readings: "array[float]" = field(default_factory=lambda: array("d"))
    """The `NUMBERS` of each reading, one after another; NaN where one is lacking."""
    has_offsets: bool = False
    """Its times are text with a local offset, so they cannot be local ones written as UTC."""

    def code(self, name: str, default: int = 0) -> int:
        text = self.fields.get(name, "")
        return int(text) if re.fullmatch(r"[-+]?\d{1,9}", text) else default

    def number(self, name: str) -> float:
        return _number(self.fields.get(name))


def read_entries(content: bytes, opening: str, context: ImportContext) -> list[Entry]:
    entries: list[Entry] = []
    parts: list[Entry] = []
    readings = array("d")
    loose, has_offsets = 0, False
    names: dict[str, str] = {}
    try:
        _refuse_entities(opening, context)
        numbers: dict[str, str] = {}
        interval: dict[str, str] = {}
        for element in _elements(content, context):
            name = names.get(element.tag) or names.setdefault(element.tag, _local_name(element))
            loose += 1
            if name in NUMBERS:
                has_offsets |= name == "start" and _count_seconds(element)
                numbers[name] = element.text or ""
            elif name == "IntervalReading":
                if "-" in (start := numbers.get("start", "").strip())[1:]:
                    raise context.error(
                        f'the time "{start[:40]}" has no offset from UTC, or cannot be read. Write '
                        "times as 2024-01-31T13:15:00-05:00, or download CSV."
                    )
                readings.extend([_number(numbers.get(column)) for column in NUMBERS])
                numbers, loose = {}, 0
                element.clear()
            elif name in ("quality", "readingQuality"):
                # A reading may have several; the gravest counts.
                doubt = DOUBT_OF_QUALITY.get((element.text or "").strip().lower(), 0)
                numbers["doubt"] = max(numbers.get("doubt", ""), str(doubt))
            elif name == "interval":
                interval, numbers = numbers, {}
            elif name == "IntervalBlock":
                parts.append(
                    Entry(name, fields=interval, readings=readings, has_offsets=has_offsets)
                )
                readings, interval, numbers = array("d"), {}, {}
                element.clear()
            elif name in _RESOURCES:
                parts.append(_resource(name, element))
                numbers = {}
            elif name == "entry":
                entries += [_with_links(part, element) for part in parts]
                parts, numbers, loose = [], {}, 0
                element.clear()
            if loose > _MAX_LOOSE_ELEMENTS:
                raise context.not_usage("is XML, but not Green Button data")
    except ParseError as error:
        raise context.error(
            f"the XML is damaged or cut short at line {error.position[0]:,}. Download it again."
        ) from None
    return entries + parts


def _count_seconds(start: Element) -> bool:
    """Put ISO 8601 text with an offset as the schema's seconds; true if the offset is not 0."""
    if "-" not in (text := start.text or ""):
        return False
    try:
        moment = datetime.fromisoformat(text.strip())
    except ValueError:
        return False
    if moment.tzinfo:
        start.text = f"{moment.timestamp():.0f}"
    return bool(moment.utcoffset())


def _resource(kind: str, element: Element) -> Entry:
    if kind in _SUMMARIES:  # Each of its several measurements has a value and a unit.
        parts = {f"{_local_name(one)}/{_local_name(part)}": part for one in element for part in one}
        kind = "UsageSummary"
    else:
        parts = {_local_name(part): part for part in element.iter()}
    return Entry(kind, fields={name: (part.text or "").strip() for name, part in parts.items()})


def _refuse_entities(opening: str, context: ImportContext) -> None:
    """Entities can be declared only before the root, so past it the fast parser is safe."""
    try:
        next(iterparse(io.StringIO(opening), events=("start",)))
    except DefusedXmlException:
        raise context.error(
            "the XML declares entities, which Green Button files never do. Download it again."
        ) from None


def _elements(content: bytes, context: ImportContext) -> Iterator[Element]:
    parser: XMLPullParser[Element] = XMLPullParser(events=("end",))
    unclosed_characters = 0
    for number, piece in enumerate(text_pieces(content, context)):
        text = piece if number else piece.lstrip()
        unclosed_characters = 0 if "</" in text or "/>" in text else unclosed_characters + len(text)
        if unclosed_characters > _MAX_LOOSE_ELEMENTS:
            raise context.not_usage("is XML, but not Green Button data")
        # Small helpings are freed before the garbage collector has to walk them.
        for at in range(0, len(text), _FEED_CHARACTERS):
            parser.feed(text[at : at + _FEED_CHARACTERS])
            yield from _closed(parser)
    parser.close()
    yield from _closed(parser)


def _closed(parser: "XMLPullParser[Element]") -> list[Element]:
    return [event[-1] for event in parser.read_events() if isinstance(event[-1], Element)]


def _local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _number(text: str | None) -> float:
    try:
        return float(text) if text else math.nan
    except ValueError:
        return math.nan


def _with_links(entry: Entry, element: Element) -> Entry:
    for child in element:
        if _local_name(child) == "title":
            entry.title = (child.text or "").strip()
        elif _local_name(child) == "link":
            # One feed may write the same address in full, from the root, or relative to it.
            link = re.sub(r"^.*/resource/", "", child.get("href", "").strip()).strip("/")
            if child.get("rel") == "self":
                entry.own_link = link
            elif child.get("rel") == "up":
                entry.up_link = link
            else:
                entry.related_links.append(link)
    return entry
