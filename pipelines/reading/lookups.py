"""Adding the columns of another file to each row, by a key that the two share."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from sparewise.schemas import InputError, did_you_mean, notices, tables

from . import files
from .cells import Body, Grid, cell_names
from .row_tally import RowTally


@dataclass(frozen=True)
class LookupSheet:
    path: Path
    stamp: files.Stamp
    grid: Grid
    header_row: int
    headers: tuple[str, ...]


@dataclass(frozen=True)
class LookupFiles:
    """The sheets that a `lookup` setting names, in the order of their files' names."""

    setting: tables.Lookup
    sheets: tuple[LookupSheet, ...]

    def key_place(self, sheet: LookupSheet) -> int | None:
        return tables.find_header(self.setting.their_key or self.setting.key, sheet.headers)

    @property
    def headers(self) -> list[str]:
        """The headers that it adds: all but the key's."""
        added = (
            header
            for sheet in self.sheets
            for place, header in enumerate(sheet.headers)
            if place != self.key_place(sheet)
        )
        return list(dict.fromkeys(added))


def open_lookup(setting: tables.Lookup, reader: Path, encoding: str | None) -> LookupFiles:
    """Find the sheets beside the file `reader` that have the key among their headers."""
    beside = files.list_files(reader.parent)
    paths = [path for path in beside if files.name_matches(path.name, setting.file)]
    if not paths:
        hint = did_you_mean(setting.file, [path.name for path in beside])
        raise InputError(
            f"{reader.name} looks up {setting.file!r}, which is not in its folder."
            f"{hint or ' Add the file, or correct the [[source]] block.'}"
        )
    key, sheets = setting.their_key or setting.key, []
    for path in paths:
        with files.os_errors_explained(path):
            stamp = files.stamp(path)
            opened = files.open_sheets(
                path, encoding, lambda name: files.name_matches(name, setting.sheet or "*")
            )
        found = [sheet for grids in opened if (sheet := _with_key(path, stamp, grids, key))]
        if not found:
            raise InputError(
                f"{path.name} has no column {key!r}, by which {reader.name} looks it up. Set "
                "their_key in the lookup to that file's own header."
            )
        sheets += found
    return LookupFiles(setting, tuple(sheets))


def _with_key(
    path: Path, stamp: files.Stamp, grids: Sequence[Grid], key: str
) -> LookupSheet | None:
    found = []
    for grid in grids:
        head = grid.head()
        for number, row in enumerate(head, 1):
            headers = tables.name_headers(row)
            if sum(map(bool, row)) > 1 and tables.find_header(key, headers) is not None:
                found.append(LookupSheet(path, stamp, grid, number, headers))
    return max(
        found,
        key=lambda sheet: sum(map(bool, sheet.grid.head()[sheet.header_row - 1])),
        default=None,
    )


def with_lookup_headers(own: Sequence[str], lookups: Sequence[LookupFiles]) -> tuple[str, ...]:
    """A header that the file has already is added as, say, "Description (lookup)"."""
    headers = list(own)
    for header in (header for lookup in lookups for header in lookup.headers):
        while tables.find_header(header, headers) is not None:
            header += " (lookup)"
        headers.append(header)
    return tuple(headers)


class LookupJoin:
    """One lookup's rows in memory, one for each key. `read_places` are the columns that matter.

    Of two rows with one key the later stands, so a newer export corrects an older.
    """

    def __init__(
        self, lookup: LookupFiles, key_place: int, first_place: int, read_places: set[int]
    ) -> None:
        self._setting, self._key = lookup.setting, str(key_place)
        self._names = [str(first_place + n) for n in range(len(lookup.headers))]
        read = [name for name in self._names if int(name) in read_places]
        sheets = [self._rows(lookup, sheet) for sheet in lookup.sheets]
        self._unclear = pl.concat(
            rows.unique(["key", *read]).filter(pl.col("key").is_duplicated())["key"]
            for rows in sheets
        )
        self._by_key = pl.concat(sheets).unique("key", keep="last")

    def _rows(self, lookup: LookupFiles, sheet: LookupSheet) -> pl.DataFrame:
        width = len(sheet.headers)
        empty = pl.DataFrame(schema=dict.fromkeys(cell_names(width), pl.String))
        with files.unchanged(sheet.path, sheet.stamp):
            frames = sheet.grid.frames(Body(sheet.header_row, width, ()), [])
            cells = pl.concat([empty, *(frame.select(empty.columns) for frame in frames)])
        columns = (
            pl.col(str(sheet.headers.index(header))).alias(name)
            if header in sheet.headers
            else pl.lit(None, pl.String).alias(name)
            for name, header in zip(self._names, lookup.headers, strict=True)
        )
        keys = code_keys(cells[str(lookup.key_place(sheet))])
        return cells.select(*columns, key=keys).drop_nulls("key")

    def apply(self, frame: pl.DataFrame) -> pl.DataFrame:
        keyed = frame.with_columns(key=code_keys(frame[self._key]))
        return keyed.join(self._by_key, on="key", how="left", maintain_order="left").drop("key")

    def tally_gaps(self, frame: pl.DataFrame, tally: RowTally) -> None:
        keys, rows = code_keys(frame[self._key]), frame["row_number"]
        names = {"other": self._setting.file, "header": self._setting.key}
        is_unknown = ~keys.is_in(self._by_key["key"].implode()).fill_null(False)
        tally.add(notices.reading.LOOKUP_KEY_UNKNOWN, rows.filter(is_unknown), **names)
        is_unclear = keys.is_in(self._unclear.implode()).fill_null(False)
        tally.add(notices.reading.LOOKUP_KEY_REPEATED, rows.filter(is_unclear), **names)


def code_keys(cells: pl.Series) -> pl.Series:
    """Keys as they are compared, whatever their case, padding or leading zeros; null if blank."""
    distinct = cells.drop_nulls().unique()
    keys = [None if tables.is_blank_marker(cell) else tables.code_key(cell) for cell in distinct]
    if not keys:
        return cells
    return cells.replace_strict(distinct, pl.Series(keys, dtype=pl.String), default=None)
