"""Rows of text, held by column in blocks so that work on them can be stopped at any time."""

import re
import zlib
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain, islice, zip_longest
from typing import Literal

import numpy as np

from desktop_app.importers.cells.digit_masks import Cells, shape_of, to_cells, to_text
from desktop_app.importers.cells.headings import TIME_WORDS, has_word, meaning
from desktop_app.importers.cells.numbers import Numbers, duration_parts, is_blank, spelling
from desktop_app.importers.cells.timestamp_formats import stamp_spellings
from desktop_app.importers.context import ImportContext
from desktop_app.importers.formats.archives import MAX_READINGS, too_many_readings

CellKind = Literal["blank", "number", "money", "date", "time", "duration", "text"]

HEAD_ROWS = 300
MAX_COLUMNS = 3_000
_FEWEST_BLOCK_ROWS = 100
_MAX_CELLS = 100_000_000
_BLOCK_CELLS = 40_000
_MOST_PLAIN_CELLS = 1_500_000


class Block:
    """Some rows, by column. Those of a long table are compressed, to about a fifth."""

    def __init__(self, columns: list[Cells], *, compress: bool) -> None:
        self.length, self.width = len(columns[0]), len(columns)
        self._columns: list[Cells | tuple[bytes, int]] = [
            (zlib.compress(cells.tobytes(), 1), cells.itemsize) if compress else cells
            for cells in columns
        ]

    def column(self, index: int) -> Cells:
        if index >= self.width:
            return np.zeros(self.length, "S1")
        if isinstance(held := self._columns[index], tuple):
            return np.frombuffer(zlib.decompress(held[0]), f"S{held[1]}")
        return held

    @lru_cache(maxsize=1)  # noqa: B019 (Rows are mostly asked for in order.)
    def columns(self) -> list[Cells]:
        return [self.column(index) for index in range(self.width)]


@dataclass(frozen=True)
class RawTable:
    head: list[list[str]]
    """The first rows, trimmed, from which the layout is worked out."""
    blocks: list[Block]
    block_starts: list[int]
    length: int
    delimiter: str = ""
    sheet: str = ""
    is_hidden: bool = False
    numbers: dict[int, dict[int, Numbers]] = field(default_factory=dict, init=False, compare=False)
    """Columns already parsed, by the body's first row and then by column, for the next attempt."""

    @property
    def width(self) -> int:
        return max((block.width for block in self.blocks), default=0)

    def chunks(self, column: int, first_row: int) -> Iterator[Cells]:
        for start, block in zip(self.block_starts, self.blocks, strict=True):
            yield block.column(column)[max(first_row - start, 0) :]

    def row(self, index: int) -> list[str]:
        at = bisect_right(self.block_starts, index) - 1
        columns = self.blocks[at].columns()
        return [to_text(cells[index - self.block_starts[at]]) for cells in columns]


def cell_text(value: object) -> str:
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        # A fourth decimal keeps 1.234 from ever being taken for a thousands separator.
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    return "" if value is None else str(value)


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


def table_from_rows(rows: Iterable[Sequence[str]], context: ImportContext) -> RawTable:
    rows = iter(rows)
    head = list(islice(rows, HEAD_ROWS))
    return table_from_blocks(head, by_column(chain(head, rows), context), context)


def by_column(rows: Iterator[Sequence[str]], context: ImportContext) -> Iterator[list[Cells]]:
    """The columns of each block of rows."""
    block_rows = _FEWEST_BLOCK_ROWS
    while batch := list(islice(rows, block_rows)):
        width = max(map(len, batch)) or 1
        _refuse_too_wide(width, context)
        columns = [to_cells(column) for column in zip_longest(*batch, fillvalue="")]
        yield columns or [np.zeros(len(batch), "S1")]
        block_rows = max(_BLOCK_CELLS // max(width, 4), _FEWEST_BLOCK_ROWS)


def table_from_blocks(
    head: Iterable[Sequence[str]],
    by_block: Iterable[list[Cells]],
    context: ImportContext,
    *,
    counts_rows: bool = False,
) -> RawTable:
    """`counts_rows` says that the rows seem to be numbered as R numbers them."""
    blocks, starts, length, cell_count = [], [], 0, 0
    for columns in by_block:
        context.tick()
        blocks.append(Block(columns, compress=cell_count > _MOST_PLAIN_CELLS))
        starts.append(length)
        length += blocks[-1].length
        cell_count += blocks[-1].length * len(columns)
        if length > MAX_READINGS or cell_count > _MAX_CELLS:
            raise too_many_readings(context)
    trimmed = [[cell.strip() for cell in row] for row in head]
    return RawTable(_past_row_names(trimmed, is_likely=counts_rows), blocks, starts, length)


def _past_row_names(head: list[list[str]], *, is_likely: bool) -> list[list[str]]:
    """R and others name each row, and write no heading for the names."""
    widths = [max((at for at, cell in enumerate(row, 1) if cell), default=0) for row in head]
    width = max(widths, default=0)
    top = next((at for at, each in enumerate(widths) if each >= width - 1), 0)
    body = [row for row in head[top + 1 :] if any(row)]
    if (
        not body
        or sum(map(bool, head[top])) < 2
        or len({row[0] for row in body} - {""}) < len(body)
    ):
        return head
    headings, fullest = head[top][: widths[top]], max(body, key=lambda row: sum(map(bool, row)))
    is_filled = len(headings) < width
    if not is_filled and len(fullest) != len(head[top]) + 1:
        return head

    def fit(cells: list[str]) -> int:
        """Units should stand over numbers, and the names of times over times."""
        return sum(
            (kind == "number") - (kind not in ("number", "blank"))
            if meaning(heading).unit
            else kind in ("date", "time") and has_word(heading, TIME_WORDS)
            for heading, kind in zip(headings, map(cell_kind, cells), strict=False)
        )

    is_short = fit(fullest[1:]) + (is_likely and is_filled) > max(fit(fullest), 0)
    return [*head[:top], ["", *headings], *head[top + 1 :]] if is_short else head


def _refuse_too_wide(width: int, context: ImportContext) -> None:
    if width > MAX_COLUMNS:
        raise context.error(
            f"it has more than the limit of {MAX_COLUMNS:,} columns. "
            "Put the readings down a column rather than along a row."
        )
