"""Excel workbooks, .xlsx and .xls."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import fastexcel
import polars as pl

from sparewise.schemas import InputError, Notice, notices

from . import cells, workbook_scan
from .cells import Body, Row, cell_names, numbered
from .workbook_scan import SheetScan

XLSX_MAGIC, XLS_MAGIC = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_KIND = "an Excel workbook, and may be damaged, cut off or protected by a password"


@dataclass(frozen=True)
class SheetGrid:
    path: Path
    sheet: str
    is_hidden: bool
    first_rows: pl.DataFrame
    scan: SheetScan
    notice: Notice | None
    delimiter: None = None

    def head(self) -> list[Row]:
        return [list(row) for row in self.first_rows.iter_rows()]

    def frames(self, body: Body, noticed: list[Notice]) -> Iterator[pl.DataFrame]:
        noticed += filter(None, [self.notice])
        frame = self.first_rows
        if frame.height == cells.HEAD_ROWS:
            frame = self._whole("string")
        frame = self._with_merges(self._with_marks(self._with_all_digits(frame, body)), body)
        frame = numbered(frame.select(cell_names(body.width)), 1).slice(body.header_row)
        cells.check_cell_sizes(frame, f"{self.path.name}, sheet {self.sheet}")
        yield from frame.iter_slices(cells.BATCH_ROWS)

    def _whole(self, dtype: Literal["string", "float"]) -> pl.DataFrame:
        with cells.damage_explained(self.path, _KIND):
            reader = fastexcel.read_excel(self.path.read_bytes())
            return _load(reader, self.sheet, dtype, None)[0]

    def _with_all_digits(self, frame: pl.DataFrame, body: Body) -> pl.DataFrame:
        """As text, fastexcel rounds a number to nine decimals."""
        names = [str(place) for place in body.number_places]
        if not any(frame[name].str.contains(r"\.[0-9]{7}").any() for name in names):
            return frame
        numbers = self._whole("float")
        return frame.with_columns(
            pl.when(pl.col(name).str.contains(r"^-?[0-9]+\.[0-9]{7,9}$"))
            .then(numbers[name].cast(pl.String))
            .otherwise(name)
            for name in names
        )

    def _with_marks(self, frame: pl.DataFrame) -> pl.DataFrame:
        for place, marks in self.scan.marks.items():
            frame = _with_cells(frame, place, marks)
        return frame

    def _with_merges(self, frame: pl.DataFrame, body: Body) -> pl.DataFrame:
        """A name merged down its rows holds for each. An amount might be their sum."""
        filled: dict[int, dict[int, str]] = {}
        for place, first, last in self.scan.merged_down:
            if body.header_row < first <= frame.height and place < frame.width:
                text = "#MERGED!" if place in body.number_places else frame[first - 1, place]
                if frame[first - 1, place] is not None:
                    rows = range(first + 1, min(last, frame.height) + 1)
                    filled.setdefault(place, {}).update(dict.fromkeys(rows, text))
        for place, texts in filled.items():
            frame = _with_cells(frame, place, texts)
        return frame


def _with_cells(frame: pl.DataFrame, place: int, text_by_row: dict[int, str]) -> pl.DataFrame:
    if place >= frame.width or not text_by_row:
        return frame
    row_numbers = pl.int_range(1, pl.len() + 1)
    given = row_numbers.replace_strict(text_by_row, default=None, return_dtype=pl.String)
    return frame.with_columns(pl.col(str(place)).fill_null(given))


def sheet_grids(path: Path, is_wanted: Callable[[str], bool], *, is_xlsx: bool) -> list[SheetGrid]:
    if path.stat().st_size > workbook_scan.MAX_UNPACKED_BYTES:
        raise InputError(f"{path.name} is over the limit of 2 GB for a workbook. Save it as CSV.")
    grids = []
    with cells.damage_explained(path, _KIND):
        scans = workbook_scan.scan_xlsx(path, is_wanted) if is_xlsx else {}
        # Given a path, fastexcel would trust its extension.
        content = path.read_bytes()
        notice = None
        if not is_xlsx:
            workbook_scan.check_xls_is_whole(content)
        if not is_xlsx and workbook_scan.xls_has_errors(content):
            notice = notices.reading.ERROR_CELLS_READ_AS_BLANK(file=path.name)
        reader = fastexcel.read_excel(content)
        for name in reader.sheet_names:
            if is_xlsx and name not in scans:
                continue  # a chart
            scan = scans.get(name, SheetScan())
            head, is_hidden = pl.DataFrame(), False
            if is_wanted(name):
                head, is_hidden = _load(reader, name, "string", cells.HEAD_ROWS)
            grids.append(SheetGrid(path, name, is_hidden, head, scan, notice))
    return grids


def _load(
    reader: fastexcel.ExcelReader,
    name: str,
    dtype: Literal["string", "float"],
    rows: int | None,
) -> tuple[pl.DataFrame, bool]:
    """The sheet's cells from A1, and whether it is hidden."""
    sheet = reader.load_sheet(name, header_row=None, skip_rows=0, n_rows=rows, dtypes=dtype)
    if not sheet.width:
        return pl.DataFrame(), False
    places = [column.absolute_index for column in sheet.selected_columns]
    frame = pl.DataFrame(sheet)
    frame.columns = [str(place) for place in places]
    blank = pl.lit(None, frame.dtypes[0])
    frame = frame.select(
        pl.col(str(place)) if place in places else blank.alias(str(place))
        for place in range(max(places) + 1)
    )
    return frame, sheet.visible != "visible"
