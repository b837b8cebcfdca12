"""JSON as one row for each record."""

import json
import re
from collections.abc import Iterator
from itertools import chain, zip_longest

from desktop_app.importers.cells.headings import METER_WORDS
from desktop_app.importers.context import ImportContext
from desktop_app.importers.formats.archives import text_pieces
from desktop_app.importers.formats.raw_table import RawTable, cell_text, table_from_rows

_Record = dict[str, object]

_MAX_JSON_VALUES = 15_000_000
_MAX_JSON_KEYS = 400
_NAME_KEYS = rf"{METER_WORDS}|units?|uom|time ?zone"
_SESSION_KEYS = r"charging periods|cdr token|meter (?:start|stop)"


def read_json(content: bytes, context: ImportContext) -> RawTable:
    """The longest list of records in a document, or one record a line."""

    def keep_alive(record: _Record) -> _Record:
        context.tick()
        return record

    if sum(map(content.count, (b",", b"[", b"{"))) > _MAX_JSON_VALUES:
        raise context.error(
            f"it has more than the limit of {_MAX_JSON_VALUES:,} JSON values. Export it as CSV."
        )
    text = "".join(text_pieces(content, context)).strip()
    decoder, between = json.JSONDecoder(object_hook=keep_alive, strict=False), re.compile(r"\s*")
    documents, at = [], 0
    try:
        while at < len(text):
            document, at = decoder.raw_decode(text, at)
            documents.append(document)
            at = space.end() if (space := between.match(text, at)) else at
        records = _best_records(documents[0] if len(documents) == 1 else documents)
    except json.JSONDecodeError as error:
        raise context.error(
            f"the JSON is damaged at line {error.lineno}, column {error.colno}. Export it again."
        ) from None
    except (RecursionError, ValueError):
        raise context.not_usage("is not a meter file") from None
    keys = list(dict.fromkeys(chain.from_iterable(records)))[:_MAX_JSON_KEYS]
    rows = ([cell_text(record.get(key)) for key in keys] for record in records)
    return table_from_rows(chain([keys], rows), context)


def _record_lists(value: object) -> Iterator[list[_Record]]:
    """Every way to see the value as flat records, each with the plain fields of what holds it."""
    holders = _records_in(value) or ([value] if isinstance(value, dict) else [])
    if not holders:
        return
    yield [_flat(holder) for holder in holders]
    first = holders[0]
    # What has a time and an energy of its own is a charge, whatever lists it also holds.
    fields = _flat(first)
    if any(re.search(r"\d:\d\d", str(field)) for field in fields.values()) and (
        any(_has_key(key, _SESSION_KEYS) for key in first)
        or (len(holders) > 1 and any(_has_key(key, "k?wh|energy") for key in fields))
    ):
        return
    columns = {key: inner for key, inner in first.items() if isinstance(inner, list)}
    if len(holders) == 1 and len(columns) > 1 and not any(map(_records_in, columns.values())):
        yield [dict(zip(columns, row, strict=True)) for row in zip_longest(*columns.values())]
    for key, inner in first.items():
        if isinstance(inner, dict) and len(holders) == 1:
            yield from _record_lists(inner)
        elif _records_in(inner):
            yield [
                _names(holder) | record
                for holder in holders
                for record in _best_records(holder.get(key))
            ]


def _best_records(value: object) -> list[_Record]:
    return max(_record_lists(value), key=lambda records: sum(map(len, records)), default=[])


def _names(holder: _Record) -> _Record:
    """The fields that say whose records these are, and in what unit and zone."""
    return {key: field for key, field in _flat(holder).items() if _has_key(key, _NAME_KEYS)}


def _records_in(value: object) -> list[_Record]:
    return [each for each in value if isinstance(each, dict)] if isinstance(value, list) else []


def _flat(record: _Record, prefix: str = "") -> _Record:
    flat: _Record = {}
    for key, value in record.items():
        if isinstance(value, dict):
            flat |= _flat(value, f"{prefix}{key} ")
        elif not isinstance(value, list):
            flat[prefix + key] = value
    return flat


def _has_key(key: str, pattern: str) -> bool:
    """Whole words, whether the key is in snake case or camel case."""
    key = re.sub(r"[kK]Wh", "Kwh", key)
    words = " ".join(re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+", key)).lower()
    return re.search(rf"\b(?:{pattern})\b", words) is not None
