"""Text divided by commas, semicolons, tabs or bars."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from desktop_app.importers.cells.digit_masks import MAX_CELL_BYTES, Cells
from desktop_app.importers.context import ImportContext
from desktop_app.importers.formats.archives import MAX_READINGS, text_pieces, too_many_readings
from desktop_app.importers.formats.raw_table import (
    HEAD_ROWS,
    MAX_COLUMNS,
    RawTable,
    by_column,
    cell_kind,
    table_from_blocks,
)
from desktop_app.importers.formats.spaced import is_spaced, read_spaced

_MAX_LINE_CHARACTERS = 500_000
_FEWEST_PIECE_CHARACTERS = 40_000
_DELIMITERS = "\t;|,"
_WRAPPED_LINE = re.compile(r'(?<![^\r\n])"((?:[^"\r\n]|"")*+)"[,;\t]*+(?![^\r\n])')
_BARE_STAMP = re.compile(r'("[^"\n]*")|\d{4}-\d\d-\d\d \d\d:[\d:.]+')


def read_delimited(content: bytes, opening: str, context: ImportContext) -> RawTable:
    line_ends = (content.count(mark) for mark in (b"\n", b"\r"))
    if len(content) > MAX_READINGS and max(line_ends) > MAX_READINGS:
        raise too_many_readings(context)
    is_wrapped = _is_wrapped(opening)
    opening = _unwrapped(opening) if is_wrapped else opening
    is_from_r = _is_from_r(opening)

    def pieces() -> Iterator[str]:
        for text in _whole_lines(content, context):
            text = _unwrapped(text) if is_wrapped else text
            yield _BARE_STAMP.sub(lambda m: m[1] or f'"{m[0]}"', text) if is_from_r else text

    if not is_from_r and is_spaced(opening):
        return read_spaced("".join(pieces()).splitlines(), context)
    delimiter = " " if is_from_r else find_delimiter(opening)
    try:
        head = list(islice((row for text in pieces() for row in _rows(text, delimiter)), HEAD_ROWS))
        blocks = (
            block
            for text in pieces()
            for block in _even_block(text, delimiter) or by_column(_rows(text, delimiter), context)
        )
        counts_rows = re.match(r'".*"\r?\n"\d+"', opening) is not None
        table = table_from_blocks(head, blocks, context, counts_rows=counts_rows)
        table = replace(table, delimiter=delimiter)
    except csv.Error:
        raise context.error(
            "a quotation mark is never closed, or a cell is far too long. Mend it and try again."
        ) from None
    if b'"' in content:
        _refuse_swallowed_rows(table, context)
    return table


def _is_wrapped(opening: str) -> bool:
    """A spreadsheet that expects another separator takes each line for one cell, and quotes it."""
    lines = [line for line in opening[:40_000].splitlines()[:120] if line.strip()]
    inner = [found[1] for found in map(_WRAPPED_LINE.match, lines) if found]
    rows = [text for text in inner if re.search(r"[\t;|,]", text) and cell_kind(text) == "text"]
    return len(rows) * 2 > len(lines)


def _unwrapped(text: str) -> str:
    return _WRAPPED_LINE.sub(lambda found: found[1].replace('""', '"'), text)


def _is_from_r(opening: str) -> bool:
    """write.table parts cells by a space, and quotes its headings and text but not its times."""
    if not (found := re.match(r'("[^"\r\n]*"(?: "[^"\r\n]*")+)\r?\n(\S.*)', opening)):
        return False
    return '"' in found[2] or len(found[2].split()) > found[1].count('"') // 2


def _rows(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _even_block(text: str, delimiter: str) -> list[list[Cells]]:
    """Plain lines that all have as many cells, which NumPy reads four times as fast as `csv`."""
    lines = text.removesuffix("\n").split("\n")
    if not text.isascii() or "\r" in text or not lines[0]:
        return []
    lines[-1] += "\n" * text.endswith("\n")  # It belongs to the cell, if a quote is still open.
    longest = min(len(max(lines, key=len)), MAX_CELL_BYTES)
    try:
        rows = np.loadtxt(
            lines, f"S{longest}", comments=None, delimiter=delimiter, quotechar='"', ndmin=2
        )
    except ValueError:
        return []
    is_padded = (rows.astype("S1") == b" ").any()
    if len(rows) < len(lines) or is_padded or rows.shape[1] > MAX_COLUMNS:
        return []
    return [[cells.astype(f"S{np.char.str_len(cells).max() or 1}") for cells in rows.T]]


def _whole_lines(content: bytes, context: ImportContext) -> Iterator[str]:
    """Pieces of the text that end where a row does."""
    text = ""
    for piece in text_pieces(content, context):
        text += piece
        cut = max(text.rfind("\n"), text.rfind("\r", 0, -2)) + 1
        if len(text) - cut > _MAX_LINE_CHARACTERS:
            raise context.not_usage("is not a meter file: its lines are far too long")
        is_inside_quotes = (
            '"' in text and text.count('"', 0, cut) % 2 and cut < _MAX_LINE_CHARACTERS
        )
        if cut and not is_inside_quotes and len(text) > _FEWEST_PIECE_CHARACTERS:
            yield _with_plain_line_ends(text[:cut])
            text = text[cut:]
    yield _with_plain_line_ends(text)


def _with_plain_line_ends(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n") if "\r" in text else text


def _refuse_swallowed_rows(table: RawTable, context: ImportContext) -> None:
    """A stray quotation mark turns the rows after it into one cell."""
    data_line = re.compile(
        rb"[\r\n][^\r\n]*\d[-/:]\d[^\r\n]*" + re.escape(table.delimiter.encode())
    )
    for start, block in zip(table.block_starts, table.blocks, strict=True):
        context.tick()
        for cells in block.columns():
            has_break = b"\n" in cells.tobytes()
            for row in (
                np.flatnonzero(np.char.find(cells, b"\n") >= 0).tolist() if has_break else ()
            ):
                is_title = start + row < HEAD_ROWS and not any(
                    cell_kind(cell) == "number"
                    for earlier in table.head[max(start + row - 1, 0) : start + row + 1]
                    for cell in earlier
                )
                if data_line.search(cells[row]) and not (is_title and table.length > row + 2):
                    raise context.error(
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
