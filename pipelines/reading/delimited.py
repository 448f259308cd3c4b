"""CSV and its relatives. polars splits the regular lines; irregular ones are repaired first."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl

from sparewise.schemas import Notice, notices

from . import cells
from .cells import Body, Row, cell_names, numbered
from .decoding import line_blocks
from .quoting import Splitter

BLOCK_BYTES = 28 * 2**20
_HEAD_BYTES = 2**18
_DELIMITERS = ",;\t|"


@dataclass(frozen=True)
class DelimitedGrid:
    path: Path
    encoding: str | None
    delimiter: str
    first_lines: tuple[str, ...]
    has_sep_line: bool
    sheet: None = None
    is_hidden: bool = False

    def head(self) -> list[Row]:
        return [row for row, _ in self._head_rows()]

    def _head_rows(self) -> Iterator[tuple[Row, int]]:
        """Each row with the number of lines up to its end. Like Excel, this hides a sep= line."""
        splitter, start = Splitter(self.delimiter), int(self.has_sep_line)
        for _ in range(cells.HEAD_ROWS):
            if start >= len(self.first_lines):
                return
            row, end = splitter.row_at(self.first_lines, start, 0)
            start = end or start + 1
            yield [cell or None for cell in row[: cells.MAX_COLUMNS + 1]], start

    def frames(self, body: Body, noticed: list[Notice]) -> Iterator[pl.DataFrame]:
        header_row, width = body.header_row, body.width
        last_frame, is_ended = None, True
        lines_to_skip = [end for _, end in self._head_rows()][header_row - 1]
        parser = _BlockParser(
            self.path.name, Splitter(self.delimiter), width, header_row + 1, noticed
        )
        line_bytes = sum(map(len, self.first_lines)) / len(self.first_lines) + 1
        rows = cells.batch_rows(width)
        block_bytes = min(BLOCK_BYTES, max(int(rows * line_bytes), 1024))
        blocks = line_blocks(self.path, self.encoding, block_bytes, noticed)
        block = next(blocks, None)
        while block is not None:
            following = next(blocks, None)
            if following is not None and not following.endswith(b"\n"):
                block, following = block + following, None
            while lines_to_skip and block:
                block, lines_to_skip = block.partition(b"\n")[2], lines_to_skip - 1
            pieces = _pieces(block, 2 * rows)
            for piece in pieces:
                frame = parser.parse(piece, is_last=following is None and piece is pieces[-1])
                if frame.height:
                    last_frame, is_ended = frame, piece.rstrip(b" ").endswith((b"\n", b'"'))
                    yield frame
            block = following
        if last_frame is not None and not is_ended and body.last_header:
            noticed += _unended_row(last_frame, self.path.name, body)


def _unended_row(frame: pl.DataFrame, label: str, body: Body) -> Iterator[Notice]:
    """A cut within the last cell leaves a whole row: 12 becomes 1. The cells above may show it."""
    if "is_cut" in frame.columns:
        return
    cells = frame[str(body.width - 1)].tail(10_000).fill_null("")
    last, above = cells[-1], cells[:-1]
    is_start_of_another = (above.str.starts_with(last) & (above != last)).any()
    is_shortest = not above.is_empty() and (above.str.len_chars() > len(last)).all()
    if is_shortest or (is_start_of_another and (above == last).sum() * 2 < len(above)):
        yield notices.reading.LAST_ROW_MAY_BE_CUT(file=label, value=last, header=body.last_header)
    elif body.width - 1 in body.number_places:
        yield notices.reading.LAST_ROW_UNENDED(file=label)


def _pieces(block: bytes, most_lines: int) -> list[bytes]:
    """Halve a block whose lines are far shorter than the file's first ones."""
    middle = block.find(b"\n", len(block) // 2) + 1
    if (
        middle in (0, len(block))
        or np.count_nonzero(np.frombuffer(block, "u1") == 10) <= most_lines
    ):
        return [block]
    return _pieces(block[:middle], most_lines) + _pieces(block[middle:], most_lines)


def delimited_grids(path: Path, encoding: str | None) -> list[DelimitedGrid]:
    """The file as each possible delimiter would split it. Its headers decide among them."""
    start = b""
    for block in line_blocks(path, encoding, _HEAD_BYTES, []):
        start += block
        if start.count(b"\n") > cells.HEAD_ROWS or len(start) > 4 * cells.MAX_CELL_BYTES:
            break
    text = start.decode()
    lines = tuple(text.removesuffix("\n").split("\n"))
    declared = re.fullmatch(r'"?sep=([\t!#-~])"?[,;\t ]*', lines[0], re.IGNORECASE)
    delimiters = declared[1] if declared else [mark for mark in _DELIMITERS if mark in text]
    return [
        DelimitedGrid(path, encoding, mark, lines, bool(declared)) for mark in delimiters or ","
    ]


class _BlockParser:
    """Parses successive blocks of lines, keeping a quoted cell that spans two of them whole."""

    def __init__(
        self, label: str, splitter: Splitter, width: int, first_row: int, noticed: list[Notice]
    ) -> None:
        self._noticed = noticed
        self._label = label
        self._splitter = splitter
        self._width = width
        self._next_row = first_row
        self._held = b""

    def parse(self, block: bytes, *, is_last: bool) -> pl.DataFrame:
        block, self._held = self._held + block, b""
        is_cut = is_last and self._ends_in_mid_row(block)
        if block and not block.endswith(b"\n"):
            block += b"\n"
        if b'"' in block:
            block = self._with_regular_quotes(block, is_last)
        try:
            frame = self._read(block, self._width)
        except pl.exceptions.ComputeError:
            frame = self._read_with_surplus(block)
        frame = numbered(frame, self._next_row)
        self._next_row += frame.height
        if len(block) > cells.MAX_CELL_BYTES:
            cells.check_cell_sizes(frame, self._label)
        if is_cut:
            return frame.with_columns(is_cut=pl.col("row_number") == self._next_row - 1)
        return frame

    def _read(self, block: bytes, width: int) -> pl.DataFrame:
        # polars takes the number of columns from the first line.
        first_line = self._splitter.delimiter.join(cell_names(width)).encode() + b"\n"
        return pl.read_csv(
            first_line + block,
            separator=self._splitter.delimiter,
            schema=dict.fromkeys(cell_names(width), pl.String),
            null_values=[""] if b'"' in block else None,
        )

    def _read_with_surplus(self, block: bytes) -> pl.DataFrame:
        splitter, width = self._splitter, self._width
        if len(splitter.split(block[: block.find(b"\n")].decode())[0]) == width + 1:
            with suppress(pl.exceptions.ComputeError):  # every line may end with a delimiter
                frame = self._read(block, width + 1).rename({str(width): "surplus"})
                if frame["surplus"].null_count() == frame.height and frame.height > 1000:
                    return frame
        lines, start = block.decode().split("\n")[:-1], 0
        rows: list[str] = []
        padded_rows = []
        while start < len(lines):
            line, end = lines[start], None
            if '"' in line or line.count(splitter.delimiter) >= width:
                row, end = splitter.row_at(lines, start, 0)
                if len(row) > cells.MAX_COLUMNS:
                    raise cells.too_many_columns(self._label)
                surplus = splitter.delimiter.join(row[width:]).strip(splitter.delimiter + " ")
                if len(row) > width and row[width - 1] and not surplus:
                    padded_rows.append(self._next_row + len(rows))
                line = splitter.join([*row[:width], surplus])
            rows.append(line + "\n")
            start = end or start + 1
        if 0 < len(padded_rows) < len(rows) / 3:
            self._noticed.append(
                notices.reading.ROW_MAY_BE_SHIFTED(file=self._label, row=padded_rows[0])
            )
        return self._read("".join(rows).encode(), width + 1).rename({str(width): "surplus"})

    def _with_regular_quotes(self, block: bytes, is_last: bool) -> bytes:
        series = pl.Series([block.decode()]).str.split("\n").explode()
        irregular = (~series.str.contains(self._splitter.regular_line)).arg_true()
        if irregular.is_empty():
            return block
        lines, rows, done = series.to_list()[:-1], [], 0
        for start in irregular:
            if start < done:
                continue
            rows += lines[done:start]
            row, end = self._splitter.row_at(lines, start, self._width)
            if end is None:
                rest = "".join(line + "\n" for line in lines[start:]).encode()
                if not is_last and len(rest) <= cells.MAX_CELL_BYTES:
                    self._held, done = rest, len(lines)
                    break
                if len(row) < self._width and len(rest) > cells.MAX_CELL_BYTES:
                    raise cells.cell_too_long(self._label, self._next_row + len(rows))
            rows.append(self._splitter.join(row))
            done = end or start + 1
        return "\n".join([*rows, *lines[done:], ""]).encode()

    def _ends_in_mid_row(self, block: bytes) -> bool:
        """Whether the last line has no line end, and stops short where those above it do not."""
        if not block or block.endswith(b"\n"):
            return False
        *above, last = (line.decode() for line in block.rsplit(b"\n", 20)[-20:])
        row, is_open = self._splitter.split(last)
        widths = [len(self._splitter.split(line)[0]) for line in above if line]
        is_short = len(row) < self._width <= min(widths, default=0)
        return is_open or is_short
