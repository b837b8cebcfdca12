"""Rows of text, held by column in blocks so that work on them can be stopped at any time."""

import csv
import io
import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, islice, zip_longest
from typing import Literal

import numpy as np

from desktop_app.importers.findings import Findings
from desktop_app.importers.numbers import duration_parts, is_blank, spelling
from desktop_app.importers.shapes import Cells, shape_of, to_cells, to_text
from desktop_app.importers.sources import MAX_READINGS, text_pieces, too_many_readings
from desktop_app.importers.stamp_spellings import stamp_spellings

CellKind = Literal["blank", "number", "money", "date", "time", "duration", "text"]

HEAD_ROWS = 300
_MAX_COLUMNS = 3_000
_MAX_CELLS = 100_000_000
_MAX_LINE_CHARACTERS = 500_000
_BLOCK_CELLS = 40_000
_DELIMITERS = "\t;|,"


@dataclass(frozen=True)
class Table:
    head: list[list[str]]
    """The first rows, trimmed, from which the layout is worked out."""
    blocks: list[list[Cells]]
    block_starts: list[int]
    length: int
    delimiter: str = ""

    @property
    def width(self) -> int:
        return max(map(len, self.blocks), default=0)

    def chunks(self, column: int, first_row: int) -> Iterator[Cells]:
        for start, block in zip(self.block_starts, self.blocks, strict=True):
            cells = block[column] if column < len(block) else np.zeros(len(block[0]), "S1")
            yield cells[max(first_row - start, 0) :]

    def row(self, index: int) -> list[str]:
        at = bisect_right(self.block_starts, index) - 1
        return [to_text(cells[index - self.block_starts[at]]) for cells in self.blocks[at]]


def cell_kind(text: str) -> CellKind:
    return _shape_kind(shape_of(text))


@lru_cache(maxsize=4096)
def _shape_kind(shape: str) -> CellKind:
    if is_blank(shape):
        return "blank"
    if (spelled := spelling(shape)) and not re.fullmatch(r"00?\.00?\.00(00)?", shape):
        return "money" if spelled.is_money else "number"
    if stamps := stamp_spellings(shape):
        return "date" if stamps[0].style else "time"
    return "duration" if duration_parts(shape) else "text"


def table_from_rows(
    rows: Iterable[Sequence[str]], findings: Findings, delimiter: str = ""
) -> Table:
    rows = iter(rows)
    batch = list(islice(rows, HEAD_ROWS))
    head = [[cell.strip() for cell in row[:_MAX_COLUMNS]] for row in batch]
    blocks, starts, length, cell_count = [], [], 0, 0
    while batch:
        findings.tick()
        width = max(map(len, batch)) or 1
        cell_count += width * len(batch)
        if width > _MAX_COLUMNS:
            raise findings.error(
                f"it has more than the limit of {_MAX_COLUMNS:,} columns. "
                "Put the readings down a column rather than along a row."
            )
        if length + len(batch) > MAX_READINGS or cell_count > _MAX_CELLS:
            raise too_many_readings(findings)
        columns = [to_cells(column) for column in zip_longest(*batch, fillvalue="")]
        blocks.append(columns or [np.zeros(len(batch), "S1")])
        starts.append(length)
        length += len(batch)
        batch = list(islice(rows, max(min(_BLOCK_CELLS // width, 10_000), 100)))
    return Table(head, blocks, starts, length, delimiter)


def read_delimited(content: bytes, opening: str, findings: Findings) -> Table:
    if max(content.count(b"\n"), content.count(b"\r")) > MAX_READINGS:
        raise too_many_readings(findings)
    delimiter = find_delimiter(opening)
    lines = chain.from_iterable(_lines(content, findings))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        table = table_from_rows(reader, findings, delimiter)
    except csv.Error:
        raise findings.error(
            f"a quotation mark before line {reader.line_num:,} is never closed, or a cell there "
            "is far too long. Mend it and try again."
        ) from None
    if reader.line_num > table.length:
        _refuse_swallowed_rows(table, findings)
    return table


def _lines(content: bytes, findings: Findings) -> Iterator[io.StringIO]:
    unfinished = ""
    for piece in text_pieces(content, findings):
        text = unfinished + piece
        cut = max(text.rfind("\n"), text.rfind("\r", 0, -2)) + 1
        unfinished = text[cut:]
        if len(unfinished) > _MAX_LINE_CHARACTERS:
            raise findings.not_usage("is not a meter file: its lines are far too long")
        yield io.StringIO(text[:cut].replace("\r\r\n", "\n"), newline="")
    yield io.StringIO(unfinished, newline="")


def _refuse_swallowed_rows(table: Table, findings: Findings) -> None:
    """A stray quotation mark turns the rows after it into one cell."""
    data_line = re.compile(
        rb"[\r\n][^\r\n]*\d[-/:]\d[^\r\n]*" + re.escape(table.delimiter.encode())
    )
    for start, block in zip(table.block_starts, table.blocks, strict=True):
        findings.tick()
        for cells in block:
            for row in np.flatnonzero(np.char.find(cells, b"\n") >= 0).tolist():
                is_title = start + row < HEAD_ROWS and not any(
                    cell_kind(cell) == "number"
                    for earlier in table.head[max(start + row - 1, 0) : start + row + 1]
                    for cell in earlier
                )
                if data_line.search(cells[row]) and not (is_title and table.length > row + 2):
                    raise findings.error(
                        f"row {start + row + 1} opens a quotation mark that is not closed. "
                        "Remove it and try again."
                    )


def find_delimiter(opening: str) -> str:
    """The separator that leaves the most cells looking like dates and numbers."""
    all_lines = [line[:3000] for line in opening[:40_000].splitlines()[:120] if line.strip()]
    lines = all_lines[-40:]
    if _is_one_column_of_decimal_commas(all_lines):
        return ";"

    def score(delimiter: str) -> tuple[bool, float, int]:
        rows = [
            next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) for line in lines
        ]
        split = [row for row in rows if len(row) > 1]
        kinds = [cell_kind(cell) for row in split for cell in row[:40]]
        typed = sum(kind not in ("text", "blank") for kind in kinds)
        share = typed / max(typed + kinds.count("text"), 1)
        # A decimal comma splits a number in two, so commas must do clearly better.
        return len(split) * 2 >= len(rows), share * (0.6 if delimiter == "," else 1), len(split)

    present = [mark for mark in _DELIMITERS if any(mark in line for line in lines)]
    return max(present, key=score) if len(present) > 1 else "".join(present) or ","


def _is_one_column_of_decimal_commas(lines: list[str]) -> bool:
    body = [line for line in lines if re.fullmatch(r"\s*-?\d+(,\d+)*(\.\d+)?\s*", line)]
    if len(body) < 50 or any("," in line for line in lines[-len(body) - 1 : -len(body)]):
        return False
    if any(line.count(",") > 1 for line in body):
        return False
    leading = [float(line.partition(",")[0]) for line in body]
    return len(set(np.diff(leading).round(2).tolist())) > 3 or leading[0] == leading[-1]
