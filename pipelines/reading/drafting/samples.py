"""The first rows of a sheet, or of several with the same headers, to judge its columns by."""

import glob
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import polars as pl

from sparewise.schemas import InputError, tables

from .. import files
from ..cells import Body, cell_names, filled_down
from ..date_columns import fullest_date, holds_dates
from ..findings import Finding
from ..lookups import LookupJoin, open_lookup, with_lookup_headers
from ..recognition import Layout, tables_named

SAMPLE_ROWS = 200_000
MOST_CODES = 30
_SPREAD_ROWS = 2_000
_ANY_NUMBER = tables.Column("number", tables.Kind.NUMBER, "A number of any size")


@dataclass(eq=False)
class Sample:
    """`pattern` and `sheet` name the sheets in a block. `lookups` add to their own headers."""

    findings: tuple[Finding, ...]
    pattern: str
    sheet: str | None
    headers: tuple[str, ...]
    lookups: tuple[tables.Lookup, ...] = ()
    _counts: dict[str, dict[str, int]] = field(default_factory=dict, repr=False)

    @property
    def layout(self) -> Layout:
        layout = self.findings[0].layout
        assert layout is not None
        return layout

    @cached_property
    def cells(self) -> pl.DataFrame:
        """The rows that are not blank, up to SAMPLE_ROWS from each file."""
        names = cell_names(self.layout.width)
        frames = [pl.DataFrame(schema=dict.fromkeys(names, pl.String))]
        frames += [frame.select(names) for each in self.findings for frame in _first_rows(each)]
        return pl.concat(frames).filter(pl.any_horizontal(pl.all().is_not_null()))

    def __getitem__(self, header: str) -> pl.Series:
        return self.cells[str(self.headers.index(header))]

    def is_named_for(self, table: str) -> bool:
        return table in tables_named(f"{self.findings[0].path.stem} {self.layout.grid.sheet or ''}")

    def counts(self, header: str) -> dict[str, int]:
        """How many rows have each value, the commonest first. A blank is ""."""
        if header not in self._counts:
            counted = (
                self[header]
                .rename("cell")
                .value_counts(name="rows")
                .sort("rows", "cell", descending=[True, False])
            )
            counts = self._counts[header] = {}
            for cell, rows in counted.iter_rows():
                text = "" if cell is None or tables.is_blank_marker(cell) else tables.trim(cell)
                counts[text] = counts.get(text, 0) + rows
        return self._counts[header]

    def codes(self, header: str) -> dict[str, int]:
        """The counts of a column that has few enough values to be codes; else nothing."""
        if self[header].n_unique() > 2 * MOST_CODES:
            return {}
        counts = self.counts(header)
        return counts if len(counts) <= MOST_CODES and set(counts) - {""} else {}

    def filled_share(self, header: str) -> float:
        cells = self.spread(header)
        filled = sum(bool(cell) and not tables.is_blank_marker(cell or "") for cell in cells)
        return filled / len(cells) if cells else 1.0

    def spread(self, header: str) -> list[str | None]:
        """A few cells from all through the column."""
        return self[header].gather_every(self.cells.height // _SPREAD_ROWS + 1).to_list()

    def numbers(self, header: str) -> pl.Series:
        """The column as signed numbers, null where a cell is none."""
        points, commas, _ = tables.decimal_evidence(self[header])
        style = tables.Style(decimal="," if commas > points else ".", signed=True)
        return tables.parse_column(self[header], _ANY_NUMBER, style).values

    def holds_numbers(self, header: str) -> bool:
        cells = [cell for cell in self.spread(header) if cell and not tables.is_blank_marker(cell)]
        like = r"\W*(?:[A-Z]{3} ?)?[0-9][0-9.,' ]*-?\)?(?: ?[^\W\d]{1,5}|\W*)"
        return bool(cells) and sum(bool(re.fullmatch(like, c)) for c in cells) >= 0.9 * len(cells)

    def holds_dates(self, header: str) -> bool:
        return holds_dates(header, self.spread(header))

    def best_date(self, headers: Sequence[str]) -> str | None:
        return fullest_date({header: self.spread(header) for header in headers})

    def with_filled(self, headers: Sequence[str]) -> "Sample":
        """The same rows as `fill_down` gives them."""
        sample = Sample(self.findings, self.pattern, self.sheet, self.headers, self.lookups)
        sample.cells = self.cells.with_columns(filled_down(self[header]) for header in headers)
        return sample

    def joined(self, setting: tables.Lookup) -> "Sample":
        """The same rows with a lookup's columns added."""
        lookup = open_lookup(setting, self.findings[0].path, None)
        join = LookupJoin(lookup, self.headers.index(setting.key), len(self.headers), set())
        headers = with_lookup_headers(self.headers, [lookup])
        sample = Sample(self.findings, self.pattern, self.sheet, headers, (*self.lookups, setting))
        sample.cells = join.apply(self.cells)
        return sample


def _first_rows(finding: Finding) -> Iterator[pl.DataFrame]:
    layout, left = finding.layout, SAMPLE_ROWS
    assert layout is not None
    with files.os_errors_explained(finding.path):
        try:
            for frame in layout.grid.frames(Body(layout.header_row, layout.width, ()), []):
                yield frame.head(left)
                if (left := left - frame.height) <= 0:
                    return
        except InputError:
            return  # reading the file in earnest reports it


def samples_of(folder: Path, findings: Sequence[Finding]) -> list[Sample]:
    """One sample for each sheet with no block, or for each series such as log_2023.csv, ...

    A series is named by a glob, so that its block reads next year's file too.
    """
    sheets = [finding for finding in findings if finding.layout and not finding.has_block]
    sheet_counts = Counter(finding.path for finding in findings)
    names_beside = [path.name for path in files.list_files(folder)]
    samples, done = [], set[int]()
    for finding in sheets:
        if id(finding) in done or finding.layout is None:
            continue
        name, headers = finding.path.name, finding.layout.headers[: finding.layout.width]
        sheet = finding.layout.grid.sheet
        is_alone = sheet_counts[finding.path] == 1
        pattern = re.sub(r"[0-9]{4}(?:[-_. ]?[0-9]{1,2}(?![0-9]))*[0-9]*", "*", glob.escape(name))
        series = [
            other
            for other in sheets
            if other.layout
            and files.name_matches(other.path.name, pattern)
            and other.layout.headers[: other.layout.width] == headers
            and (sheet_counts[other.path] == 1 if is_alone else other.layout.grid.sheet == sheet)
        ]
        matched = {each for each in names_beside if files.name_matches(each, pattern)}
        if matched != {other.path.name for other in series} or "*" not in pattern:
            pattern, series = name, [finding]
        done.update(map(id, series))
        samples.append(Sample(tuple(series), pattern, None if is_alone else sheet, headers))
    return samples
