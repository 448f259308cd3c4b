"""Reading a source in batches of bounded size."""

from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from typing import TypeVar

import polars as pl

from sparewise.schemas import Notice, notices, tables

from . import files, indenture
from .amounts import AmountReader
from .column_formats import ColumnFormats
from .periods import ROW_STEP, with_period_headers
from .reshaping import Reshaper
from .reversals import with_returns_negative
from .row_checks import row_notices
from .row_filters import nearly_chosen, selected, without_current_numbers, without_labour_lines
from .row_tally import RowTally
from .schema_checks import SchemaCheck, check_schema
from .sources import Source
from .unit_rules import unit_notices, unit_rules
from .unread_columns import UnreadColumns
from .validation import Checked, check

Item = TypeVar("Item")

# A smaller file is one batch, with nothing to read ahead.
_LEAST_BYTES_READ_AHEAD = 2**16


@dataclass(frozen=True)
class Batch:
    """Consecutive rows of a source.

    `raw` has them as text, exactly as read, with the unmatched columns as JSON in `other_cells`.
    `rows` has the good ones, typed, with each part number as it is spelt and a negative quantity
    for a return. `faults` has every fault of the others, in which
    `failures_set_aside` failures were recorded. `notices` are those not yet given for the
    source, so the first batch has the ones about its headers.
    """

    raw: pl.DataFrame
    rows: pl.DataFrame
    faults: pl.DataFrame
    failures_set_aside: int
    notices: tuple[Notice, ...]


def read_batches(source: Source, schema_check: SchemaCheck = check_schema) -> Generator[Batch]:
    """Every row of the source. There is always a batch, even if the source has only a header."""
    with files.unchanged(source.path, source.stamp):
        yield from _read_ahead(_Reader(source, schema_check).batches(), source)


class _Reader:
    def __init__(self, source: Source, schema_check: SchemaCheck) -> None:
        self._source, self._schema_check = source, schema_check
        self._noticed = list(source.notices)
        self._formats = ColumnFormats(source, self._rescan, self._noticed)
        self._reshaper = Reshaper(source)
        self._only_frame: pl.DataFrame | None = None
        # Frames are made on another thread, which has its own tally so that the order is fixed.
        self._skipped, self._tally = RowTally(), RowTally()

    def _records(self, frame: pl.DataFrame, tally: RowTally) -> pl.DataFrame:
        cells = without_labour_lines(selected(frame, self._source), self._source, tally)
        return without_current_numbers(cells, self._source, tally)

    def _rescan(self) -> Iterator[pl.DataFrame]:
        only = self._only_frame
        frames = self._reshaper.frames([], RowTally()) if only is None else [only]
        return (self._records(frame, RowTally()) for frame in frames)

    def _settle_columns(self, sample: pl.DataFrame) -> tuple[AmountReader, UnreadColumns]:
        """Decide from the first rows which unread columns give units or levels."""
        source = self._source
        rules, levels = unit_rules(source, sample), indenture.read_levels(source, sample)
        self._noticed += unit_notices(source, rules)
        explained = [place for rule in rules.values() for place in rule.places]
        if levels and (place := indenture.level_place(source)) is not None:
            explained.append(place)
            header = source.match.headers[place]
            self._noticed.append(notices.reading.LEVELS_READ(file=source.label, header=header))
        return AmountReader(source, self._formats, rules, levels), UnreadColumns(source, explained)

    def batches(self) -> Generator[Batch]:
        frames = _read_ahead(self._reshaper.frames(self._noticed, self._skipped), self._source)
        with closing(frames):
            yield from self._batches(frames)

    def _batches(self, frames: Iterator[pl.DataFrame]) -> Iterator[Batch]:
        source, told = self._source, set[Notice]()
        frame = next(frames, None)
        frame = self._reshaper.empty_frame() if frame is None else frame
        following = next(frames, None)
        self._only_frame = frame if following is None else None
        cells = self._records(frame, self._tally)
        amounts, unread = self._settle_columns(cells)
        rows_read = rows_selected = 0
        while True:
            checked = check(cells, source, self._formats, amounts, self._tally)
            self._noticed += [*nearly_chosen(frame, source), *row_notices(checked, source)]
            self._reshaper.tally_gaps(checked.cells, self._tally)
            unread.look_at(checked.cells, checked.rows)
            rows_read += frame.height
            rows_selected += checked.cells.height
            if following is None:
                self._noticed += [
                    *self._closing_notices(rows_read, rows_selected),
                    *unread.as_notices(),
                ]
            new = tuple(each for each in dict.fromkeys([*self._noticed]) if each not in told)
            told.update(new)
            if source.mapping.nets_reversals:
                checked = with_returns_negative(checked, source)
            yield _batch(frame, checked, source, new, self._schema_check)
            if following is None:
                return
            frame, following = following, next(frames, None)
            cells = self._records(frame, self._tally)

    def _closing_notices(self, rows_read: int, rows_selected: int) -> Iterator[Notice]:
        source = self._source
        if not rows_selected:
            cause = (
                "none of its rows passes `where`" if source.mapping.where else "none names a part"
            )
            cause = cause if rows_read else "it has only a header"
            yield notices.reading.FILE_HAS_NO_ROWS(file=source.label, cause=cause)
        for tally in (self._skipped, self._tally):
            yield from tally.as_notices(source.label, ROW_STEP if source.mapping.periods else 1)


def _read_ahead(items: Generator[Item], source: Source) -> Generator[Item]:
    """Make the next item on another core while this one is used."""
    if source.stamp and source.stamp[0] < _LEAST_BYTES_READ_AHEAD:
        yield from items
        return
    with closing(items), ThreadPoolExecutor(1) as pool:
        coming = pool.submit(next, items, None)
        while (item := coming.result()) is not None:
            coming = pool.submit(next, items, None)
            yield item


def _batch(
    frame: pl.DataFrame,
    checked: Checked,
    source: Source,
    noticed: tuple[Notice, ...],
    schema_check: SchemaCheck,
) -> Batch:
    rows, faults, set_aside = checked.rows, checked.faults, 0
    if faults.height:
        faults = faults.sort("row_number", maintain_order=True)
        if source.mapping.periods:
            faults = with_period_headers(faults, source.match.headers)
        is_bad = pl.col("row_number").is_in(faults["row_number"].implode())
        set_aside = tables.count_failures(rows.filter(is_bad), source.match.table)
        rows = rows.filter(~is_bad)
    unsigned = (
        rows.with_columns(pl.col("quantity").abs()) if source.mapping.nets_reversals else rows
    )
    schema_check(source.table, unsigned)
    return Batch(_raw(frame, source), rows, faults, set_aside, noticed)


def _raw(frame: pl.DataFrame, source: Source) -> pl.DataFrame:
    match, present = source.match, set(frame.columns)
    others = {match.headers[place]: str(place) for place in match.unused if str(place) in present}
    if "surplus" in present:
        others["(beyond the header)"] = "surplus"
    other_cells = nothing = pl.Series([None], dtype=pl.String).new_from_index(0, frame.height)
    if others:
        as_json = pl.struct(list(others.values())).struct.rename_fields(list(others))
        has_any = pl.any_horizontal(pl.col(list(others.values())).is_not_null())
        other_cells = frame.select(pl.when(has_any).then(as_json.struct.json_encode())).to_series()
    own = {
        name: frame[str(match.positions[name])] if name in match.positions else nothing
        for name in match.table.column_names
    }
    columns = {"row_number": frame["row_number"], **own, "other_cells": other_cells}
    return pl.DataFrame([column.alias(name) for name, column in columns.items()])
