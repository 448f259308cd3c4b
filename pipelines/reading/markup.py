"""Tables that web applications and SAP save as HTML, MHTML or Excel's XML, often named .xls."""

import email
import email.policy
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser
from pathlib import Path

import polars as pl

from sparewise.schemas import InputError, Notice

from . import cells
from .cells import Body, Row, cell_names, numbered
from .decoding import line_blocks

MAX_MARKUP_BYTES = 500 * 10**6
_MAX_CELLS = 60 * 10**6
_BLOCK_BYTES = 2**22
_MARKUP = re.compile(rb"\s*<(!doctype|html|\?xml|table|head|meta|style|div)", re.IGNORECASE)
_MIME = re.compile(rb"\s*mime-version:", re.IGNORECASE)


@dataclass
class MarkupGrid:
    """`merged` has, for each column, the rows that a cell above them reaches down into."""

    path: Path
    sheet: str | None
    # HTML has numbers as they were shown, in any country's form, as a text file does.
    delimiter: str | None
    rows: list[Row] = field(default_factory=list)
    merged: dict[int, list[int]] = field(default_factory=dict)
    is_hidden: bool = False

    def head(self) -> list[Row]:
        first = self.rows[: cells.HEAD_ROWS]
        width = max(map(len, first), default=0)
        return [row + [None] * (width - len(row)) for row in first]

    def frames(self, body: Body, noticed: list[Notice]) -> Iterator[pl.DataFrame]:
        columns = {}
        for place, name in enumerate(cell_names(body.width)):
            column = [row[place] if place < len(row) else None for row in self.rows]
            # As in a workbook, a merged name holds for each row, but an amount may be their sum.
            for index in self.merged.get(place, ()):
                is_amount = place in body.number_places and column[index - 1]
                column[index] = "#MERGED!" if is_amount else column[index - 1]
            columns[name] = pl.Series(column, dtype=pl.String)
        frame = numbered(pl.DataFrame(columns), 1).slice(body.header_row)
        cells.check_cell_sizes(frame, self.path.name)
        yield from frame.iter_slices(cells.BATCH_ROWS)


def markup_grids(path: Path, encoding: str | None) -> list[MarkupGrid] | None:
    """A grid for the page or for each worksheet; None if the file is no markup."""
    blocks = line_blocks(path, encoding, _BLOCK_BYTES, []) if _may_be_markup(path) else iter([])
    content = bytearray(next(blocks, b""))
    if not (_MARKUP.match(content) or _MIME.match(content)):
        return None
    for block in blocks:
        content += block
        if len(content) > MAX_MARKUP_BYTES:
            raise InputError(f"{path.name} is a web page of over 500 MB. Export it as CSV.")
    parser = _TableParser(path)
    with cells.damage_explained(path, "a web page"):
        parser.feed(_page_in(content) if _MIME.match(content) else content.decode())
    if parser.open_tables or not any(grid.rows for grid in parser.grids):
        raise InputError(
            f"{path.name} is a web page or XML that holds no whole table. Export it again, as "
            ".xlsx or CSV."
        )
    return [grid for grid in parser.grids if grid.rows]


def _may_be_markup(path: Path) -> bool:
    """Spares a text file from being decoded twice."""
    with path.open("rb") as file:
        start = file.read(200).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return start[:1] == b"<" or bool(_MIME.match(start))


def _page_in(content: bytearray) -> str:
    message = email.message_from_bytes(content, policy=email.policy.default)
    pages = (part for part in message.walk() if part.get_content_type() == "text/html")
    return "".join(page.get_content() for page in pages)


class _TableParser(HTMLParser):
    """Sets a page's tables one below another, as Excel does."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.grids = [MarkupGrid(path, None, "\t")]
        self.open_tables = 0
        self._text: list[str] | None = None
        self._place = self._cell_count = 0
        self._merged_until: dict[int, int] = {}
        self._is_skipping = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag, given = _bare(tag), {_bare(name): value or "" for name, value in attrs}
        self._is_skipping |= tag in ("script", "style", "comment")
        if tag in ("table", "tr", "row", "td", "th", "cell"):
            self._end_cell()
        if tag == "worksheet":
            self.grids.append(MarkupGrid(self.grids[0].path, given.get("name", ""), None))
        elif tag == "table":
            self.open_tables += 1
            self._merged_until = {}
        elif tag in ("tr", "row"):
            self._begin_row(_number(given, "index", 0))
        elif tag in ("td", "th", "cell") and self.grids[-1].rows:
            self._begin_cell(given)
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        tag = _bare(tag)
        self._is_skipping &= tag not in ("script", "style", "comment")
        if tag in ("table", "tr", "row", "td", "th", "cell"):
            self._end_cell()
        if tag == "table" and self.open_tables:
            self.open_tables -= 1

    def handle_data(self, data: str) -> None:
        if self._text is not None and not self._is_skipping:
            self._text.append(data)

    def unknown_decl(self, data: str) -> None:
        if data.startswith("CDATA["):
            self.handle_data(data.removeprefix("CDATA["))

    def _begin_row(self, number: int) -> None:
        grid = self.grids[-1]
        for _ in range(max(number - len(grid.rows), 1)):
            self._count(1)
            grid.rows.append([])
        index = len(grid.rows) - 1
        self._merged_until = {p: end for p, end in self._merged_until.items() if end >= index}
        for place in self._merged_until:
            grid.merged.setdefault(place, []).append(index)

    def _begin_cell(self, given: dict[str, str]) -> None:
        rows = self.grids[-1].rows
        place = max(len(rows[-1]), _number(given, "index", 0) - 1)
        while place in self._merged_until:
            place += 1
        across = max(_number(given, "colspan", 1), _number(given, "mergeacross", 0) + 1)
        down = max(_number(given, "rowspan", 1) - 1, _number(given, "mergedown", 0))
        if place + across > cells.MAX_COLUMNS:
            raise cells.too_many_columns(self.grids[0].path.name)
        self._count(place + across - len(rows[-1]))
        rows[-1] += [None] * (place + across - len(rows[-1]))
        if down:
            self._merged_until |= dict.fromkeys(range(place, place + across), len(rows) - 1 + down)
        self._place, self._text = place, []

    def _end_cell(self) -> None:
        if self._text is not None:
            self.grids[-1].rows[-1][self._place] = " ".join("".join(self._text).split()) or None
        self._text = None

    def _count(self, added: int) -> None:
        self._cell_count += added + len(self._merged_until)
        if self._cell_count > _MAX_CELLS:
            raise InputError(f"{self.grids[0].path.name} has over 60 million cells. Split it.")


def _bare(name: str) -> str:
    """A tag or an attribute without its namespace, as in ss:Row."""
    return name.rpartition(":")[2]


def _number(given: dict[str, str], name: str, default: int) -> int:
    return int(given[name]) if re.fullmatch("[0-9]{1,7}", given.get(name, "")) else default
