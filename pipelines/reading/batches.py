"""Reading a source in batches of bounded size."""

from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from typing import TypeVar

import polars as pl

from sparewise.schemas import Notice, notices, tables

from . import files
from .cells import Body
from .column_formats import ColumnFormats
from .non_data_rows import without_non_data_rows
from .reversals import net_reversals, with_signs_checked
from .row_checks import RowChecks
from .row_filters import has_values, nearly_chosen
from .sources import Source
from .validation import Checked, check

Item = TypeVar("Item")


@dataclass(frozen=True)
class Batch:
    """Consecutive rows of a source.

    `raw` has them as text, exactly as read, with the unmatched columns as JSON in `other_cells`.
    `rows` has the good ones, typed. `faults` has every fault of the others, in which
    `failures_set_aside` failures were recorded. `notices` are those not yet given for the
    source, so the first batch has the ones about its headers.
    """

    raw: pl.DataFrame
    rows: pl.DataFrame
    faults: pl.DataFrame
    failures_set_aside: int
    notices: tuple[Notice, ...]

    @property
    def notes(self) -> tuple[str, ...]:
        """TRANSITION: until loading stores `notices`."""
        return tuple(map(str, self.notices))


def read_batches(source: Source) -> Iterator[Batch]:
    """Every row of the source. There is always a batch, even if the source has only a header."""
    with files.unchanged(source.path, source.stamp):
        yield from _read_ahead(_Reader(source).batches())


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._noticed = list(source.notices)
        self._formats = ColumnFormats(source, self._rescan, self._noticed)
        self._only_frame: pl.DataFrame | None = None

    def _frames(self, noticed: list[Notice]) -> Generator[pl.DataFrame]:
        layout, match = self._source.layout, self._source.match
        numbers = [place for name, place in match.positions.items() if match.table[name].is_number]
        body = Body(layout.header_row, len(layout.headers), tuple(numbers))
        for frame in layout.grid.frames(body, noticed):
            yield without_non_data_rows(frame, self._source, noticed)

    def _selected(self, frame: pl.DataFrame) -> pl.DataFrame:
        if not self._source.mapping.where:
            return frame
        chosen = has_values(frame, self._source, self._source.mapping.where)
        # In a damaged row the deciding cell may have moved, so the row is kept and reported.
        if "surplus" in frame.columns:
            chosen |= frame["surplus"].is_not_null()
        if "is_cut" in frame.columns:
            chosen |= frame["is_cut"]
        return frame.filter(chosen)

    def _rescan(self) -> Iterator[pl.DataFrame]:
        frames = self._frames([]) if self._only_frame is None else [self._only_frame]
        return map(self._selected, frames)

    def _check(self, cells: pl.DataFrame) -> Checked:
        checked = check(cells, self._source, self._formats)
        is_signed = self._source.mapping.nets_reversals
        return with_signs_checked(checked, self._source) if is_signed else checked

    def batches(self) -> Generator[Batch]:
        with closing(_read_ahead(self._frames(self._noticed))) as frames:
            yield from self._batches(frames)

    def _batches(self, frames: Iterator[pl.DataFrame]) -> Iterator[Batch]:
        source, told = self._source, set[Notice]()
        names = {"row_number": pl.Int64()} | {
            str(place): pl.String() for place in range(len(source.layout.headers))
        }
        frame: pl.DataFrame | None = next(frames, pl.DataFrame(schema=names))
        following = next(frames, None)
        self._only_frame = frame if following is None else None
        netting = None
        if source.mapping.nets_reversals:
            netting = net_reversals(source, lambda: map(self._check, self._rescan()))
        rows_read = rows_selected = 0
        row_checks = RowChecks(source)
        while frame is not None:
            checked = self._check(self._selected(frame))
            self._noticed += [*nearly_chosen(frame, source), *row_checks.about(checked)]
            rows_read += frame.height
            rows_selected += checked.cells.height
            if following is None and not rows_selected:
                cause = "none of its rows passes `where`" if rows_read else "it has only a header"
                self._noticed.append(
                    notices.reading.FILE_HAS_NO_ROWS(file=source.label, cause=cause)
                )
            new = tuple(each for each in dict.fromkeys([*self._noticed]) if each not in told)
            told.update(new)
            checked = netting.apply(checked, source) if netting else checked
            yield _batch(frame, checked, source, new)
            frame, following = following, next(frames, None)


def _read_ahead(items: Generator[Item]) -> Generator[Item]:
    """Make the next item on another core while this one is used."""
    with closing(items), ThreadPoolExecutor(1) as pool:
        coming = pool.submit(next, items, None)
        while (item := coming.result()) is not None:
            coming = pool.submit(next, items, None)
            yield item


def _batch(
    frame: pl.DataFrame, checked: Checked, source: Source, noticed: tuple[Notice, ...]
) -> Batch:
    rows, faults, set_aside = checked.rows, checked.faults, 0
    if faults.height:
        faults = faults.sort("row_number", maintain_order=True)
        is_bad = pl.col("row_number").is_in(faults["row_number"].implode())
        set_aside = tables.count_failures(rows.filter(is_bad), source.match.table)
        rows = rows.filter(~is_bad)
    tables.schema(source.table).validate(rows, lazy=True)
    return Batch(_raw(frame, source), rows, faults, set_aside, noticed)


def _raw(frame: pl.DataFrame, source: Source) -> pl.DataFrame:
    match, nothing = source.match, pl.lit(None, pl.String)
    others = {match.headers[place]: str(place) for place in match.unused}
    if "surplus" in frame.columns:
        others["(beyond the header)"] = "surplus"
    other_cells = nothing
    if others:
        as_json = pl.struct(list(others.values())).struct.rename_fields(list(others))
        has_any = pl.any_horizontal(pl.col(list(others.values())).is_not_null())
        other_cells = pl.when(has_any).then(as_json.struct.json_encode())
    return frame.select(
        "row_number",
        *(
            (pl.col(str(match.positions[name])) if name in match.positions else nothing).alias(name)
            for name in match.table.column_names
        ),
        other_cells=other_cells,
    )
