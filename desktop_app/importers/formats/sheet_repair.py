"""Cells taken out of a workbook before calamine reads it.

Calamine lays a sheet out in full, so one far cell can exhaust memory, and it cannot tell a
formula's placeholder from a result. Both are found in the sheet's XML.
"""

import html
import io
import re
import zipfile
from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from desktop_app.core.words import column_letters, listed
from desktop_app.importers.context import ImportContext
from desktop_app.importers.formats.archives import MAX_BYTES

_Found = tuple[int, int, int, int, int]
"""A filled cell: its row and column from 0, its start and end in the XML, and what it holds."""
_Numbers = NDArray[np.int64]

_MAX_SHEET_CELLS = 30_000_000
_FAR_ROWS, _FAR_COLUMNS, _MOST_STRAYS = 1_000, 50, 20
_PIECE_BYTES = 1 << 20
_CONSTANT, _RESULT, _ZERO, _NO_RESULT = range(4)
_XLSX_PLACE = re.compile(rb' r="([A-Z]{1,3})(\d+)"[^>/]*>')
_XLSX_PART = re.compile(
    rb"<(?:\w+:)?(?:row\b([^>]*)>|c\b([^>]*?)(?:/>|>(.*?)</(?:\w+:)?c>))", re.DOTALL
)
_XLSX_REFERENCE = re.compile(rb"""\br=["']([A-Z]{0,3})(\d{1,9})""")
_XLSX_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_XLSX_VALUE = re.compile(rb"<(?:\w+:)?[vt]\b[^>/]*>([^<]+)")
_ODS_PART = re.compile(
    rb"<table:(?:table-row(?=[\s>/])([^>]*)>|"
    rb"((?:covered-)?table-cell)\b([^>]*?)(?:/>|>.*?</table:\2>))",
    re.DOTALL,
)
_ODS_REPEATS = re.compile(rb'table:number-(?:rows|columns)-repeated="(\d{1,9})"')


def repaired(content: bytes, context: ImportContext) -> bytes:
    """The workbook without its stray cells and uncalculated formulas, which the user is told of."""
    if not content.startswith(b"PK"):
        return content
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > 2 * MAX_BYTES:
            raise context.error(
                f"the workbook is past the limit of {2 * MAX_BYTES / 1e6:.0f} MB unzipped. "
                "Save the readings alone as CSV."
            )
        changed = dict(_changed_parts(archive, context))
        if not changed:
            return content
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as target:
            for name in dict.fromkeys(archive.namelist()):
                target.writestr(name, changed.get(name) or archive.read(name))
    return copy.getvalue()


def _changed_parts(archive: zipfile.ZipFile, context: ImportContext) -> Iterator[tuple[str, bytes]]:
    if "content.xml" in archive.namelist():
        parts = re.split(rb"(?=<table:table\s)", archive.read("content.xml"))
        yield (
            "content.xml",
            b"".join(
                _without_bad_cells(xml, _ods_cells(xml), _attribute("name", xml), False, context)
                for xml in parts
            ),
        )
    for sheet, name in _xlsx_sheets(archive).items():
        original = archive.read(name)
        # Adding quarter hours ends a hair under 24:00, which calamine would turn into 0:00.
        xml = re.sub(rb"v>0\.9{8}\d*<", b"v>1<", original)
        if not _is_plain(xml, context):
            is_stale = b"fullCalcOnLoad" in archive.read("xl/workbook.xml")
            xml = _without_bad_cells(xml, _xlsx_cells(xml), sheet, is_stale, context)
        if xml != original:
            yield name, xml


def _attribute(name: str, xml: bytes) -> str:
    found = re.search(rf"""[\s:]{name}=(["'])(.*?)\1""".encode(), xml)
    return html.unescape(found[2].decode(errors="replace")) if found else ""


def _xlsx_sheets(archive: zipfile.ZipFile) -> dict[str, str]:
    """Each sheet's part of the zip, by the sheet's name."""
    names = {name.lower(): name for name in archive.namelist()}
    if not (links := names.get("xl/_rels/workbook.xml.rels")):
        return {}
    parts = {
        _attribute("Id", tag): "xl/" + re.sub("^/?xl/", "", _attribute("Target", tag).lower())
        for tag in re.findall(rb"<(?:\w+:)?Relationship\s[^>]*", archive.read(links))
    }
    tags = re.findall(rb'<(?:\w+:)?sheet\s(?:"[^"]*"|[^>"])*', archive.read("xl/workbook.xml"))
    wanted = {_attribute("name", tag): parts.get(_attribute("id", tag)) for tag in tags}
    return {sheet: names[part] for sheet, part in wanted.items() if part in names}


def _is_plain(xml: bytes, context: ImportContext) -> bool:
    """A quick proof that there is no formula and no far cell. The `dimension` may lie."""
    if any(mark in xml for mark in (b"<f>", b"<f ", b":f>", b":f ", b"<c>")):
        return False
    rows, columns = {0}, {0}
    for at in range(0, len(xml), _PIECE_BYTES):
        context.tick()
        places = _XLSX_PLACE.findall(xml, at, at + _PIECE_BYTES + 200)
        columns.update(map(_column_number, {letters for letters, _ in places}))
        rows.update(map(int, {row for _, row in places}))
    return bool(
        len(rows) > 1
        and np.diff(sorted(rows)).max() <= _FAR_ROWS
        and np.diff(sorted(columns)).max(initial=0) <= _FAR_COLUMNS
        and max(rows) * (max(columns) + 1) <= _MAX_SHEET_CELLS
    )


def _xlsx_cells(xml: bytes) -> Iterator[_Found]:
    row = column = -1
    for part in _XLSX_PART.finditer(xml):
        row_tag, tag, inner = part.groups()
        place = _XLSX_REFERENCE.search(tag or row_tag or b"")
        if tag is None:
            row, column = int(place[2]) - 1 if place else row + 1, -1
            continue
        row, column = (int(place[2]) - 1, _column_number(place[1])) if place else (row, column + 1)
        if not inner:
            continue
        holds = _CONSTANT
        if _XLSX_FORMULA.search(inner):
            if value := _XLSX_VALUE.search(inner):
                holds = _ZERO if value[1] in (b"0", b"0.0") else _RESULT
            else:  # A formula may rightly give empty text.
                holds = _RESULT if b'"str"' in tag and re.search(rb"[<:]v\b", inner) else _NO_RESULT
        yield row, column, *part.span(), holds


def _ods_cells(xml: bytes) -> Iterator[_Found]:
    row, column = -1, 0
    for part in _ODS_PART.finditer(xml):
        row_tag, _, tag = part.groups()
        repeats = int(found[1]) if (found := _ODS_REPEATS.search(tag or row_tag or b"")) else 1
        if tag is None:
            row, column = row + repeats, 0
            continue
        column += repeats
        has_value = b"value-type=" in tag
        if b"table:formula=" in tag:
            holds = _RESULT if has_value or b"<text:p" in part[0] else _NO_RESULT
            yield row, column - 1, *part.span(), _ZERO if b'office:value="0"' in tag else holds
        elif has_value:
            yield row, column - 1, *part.span(), _CONSTANT


def _without_bad_cells(
    xml: bytes, cells: Iterator[_Found], sheet: str, is_stale: bool, context: ImportContext
) -> bytes:
    def ticking() -> Iterator[_Found]:
        for count, cell in enumerate(cells):
            if not count % 20_000:
                context.tick()
            yield cell

    found = np.fromiter(ticking(), np.dtype((np.int64, 5)))
    rows, columns, _, _, holds = found.T
    strays = find_strays(rows, columns, sheet, context)
    blank = holds == _NO_RESULT
    # Beside other results, in a workbook that does not ask to be calculated, zeros are real.
    if is_stale or not (holds == _RESULT).any():
        blank |= (holds == _ZERO) & ~np.isin(columns, columns[holds == _RESULT])
    if letters := [column_letters(at) for at in np.unique(columns[blank & ~strays]).tolist()]:
        named = letters if len(letters) <= 10 else [*letters[:9], f"{len(letters) - 9} more"]
        context.warn(
            "uncalculated_formulas",
            f'{context.name}, sheet "{sheet}": the formulas in column{"s" * (len(letters) > 1)} '
            f"{listed(named)} have no saved results, or only zeros, and were read as blank. "
            "Open the workbook in Excel, let it calculate, and save it.",
        )
    kept, at = [], 0
    for start, end in found[blank | strays, 2:4].tolist():
        # An empty cell stays, since the next one may be placed by counting.
        tag = xml[start:end].partition(b">")[0]
        place = re.findall(rb"""\s(?:r|table:number-columns-repeated)=["']\w+["']""", tag)
        kept += [xml[at:start], tag.split()[0], *place, b"/>"]
        at = end
    return b"".join([*kept, xml[at:]])


def find_strays(
    rows: _Numbers, columns: _Numbers, sheet: str, context: ImportContext
) -> NDArray[np.bool_]:
    """Which filled cells are a handful far below or beside the rest. They are listed."""
    strays = np.zeros(len(rows), bool)
    for places, far in ((rows, _FAR_ROWS), (columns, _FAR_COLUMNS)):
        last = np.sort(places)[-min(_MOST_STRAYS, (len(places) - 1) // 2) - 1 :]
        if len(gaps := np.flatnonzero(np.diff(last) > far)):
            strays |= places > last[gaps[0]]
    for row, column in zip(rows[strays].tolist(), columns[strays].tolist(), strict=True):
        context.omit(
            f'cell {column_letters(column)}{row + 1} of sheet "{sheet}"',
            "it is a stray cell far from the table",
        )
    height, width = (int(places[~strays].max(initial=0)) + 1 for places in (rows, columns))
    if height * width > _MAX_SHEET_CELLS:
        raise context.error(
            f'sheet "{sheet}" reaches to {column_letters(width - 1)}{height}, past the limit of '
            f"{_MAX_SHEET_CELLS:,} cells. Save the readings alone as CSV."
        )
    return strays


def huge_cell(content: bytes, sheet: str, row: int) -> str:
    """The name of the row's one cell that is too large to be a date, if it can be found."""
    if not content.startswith(b"PK"):
        return ""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        xml = archive.read(part) if (part := _xlsx_sheets(archive).get(sheet)) else b""
    names = [
        f"{column_letters(column)}{row + 1}"
        for at, column, start, end, _ in _xlsx_cells(xml)
        if at == row and re.search(rb"v>-?(?:\d{10}|[\d.]+[eE]\+?\d)", xml[start:end])
    ]
    return names[0] if len(names) == 1 else ""


@lru_cache(maxsize=4096)
def _column_number(letters: bytes) -> int:
    return _column_number(letters[:-1]) * 26 + letters[-1] - 39 if letters else -1
