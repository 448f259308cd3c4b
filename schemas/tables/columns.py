"""What a column and a table are."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Literal

import polars as pl


class Kind(Enum):
    """How a column's text is read."""

    NAME = auto()  # as written; even "NA" may be meant
    BLOCK = auto()  # as written; whether "NA" is a block depends on the other rows
    ASSET = auto()  # upper-cased name
    TAG = auto()  # upper-cased; "NA" or "UNKNOWN" must not tie unrelated rows together
    REFERENCE = auto()  # a tag that keeps its case
    NIIN = auto()
    CHOICE = auto()
    COUNT = auto()
    NUMBER = auto()
    FLAG = auto()
    DAY = auto()
    INSTANT = auto()


_DTYPES: dict[Kind, pl.DataType] = {
    Kind.COUNT: pl.Int64(),
    Kind.NUMBER: pl.Float64(),
    Kind.FLAG: pl.Boolean(),
    Kind.DAY: pl.Date(),
    Kind.INSTANT: pl.Datetime("us"),
}


@dataclass(frozen=True)
class Column:
    """One column. `aliases` are its other usual headers, the likeliest first.

    `loose_aliases` count only once the table is known, because other tables use them too.
    `choices` gives each allowed value with its other spellings. `since` is the store format
    that adds the column to its table. Where several rows describe one NIIN, `combine` says which
    value stands for them.
    """

    name: str
    kind: Kind
    description: str
    required: bool = False
    default: str | int | float | None = None
    aliases: tuple[str, ...] = ()
    loose_aliases: tuple[str, ...] = ()
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict, hash=False)
    positive: bool = False
    maximum: float = 1e15
    since: int = 1
    combine: Literal["max", "min"] = "max"

    @property
    def unit(self) -> str | None:
        """The unit in which the store keeps it, which ends its name."""
        return next((unit for unit in ("hours", "days") if self.name.endswith(f"_{unit}")), None)

    @property
    def dtype(self) -> pl.DataType:
        return _DTYPES.get(self.kind, pl.String())

    @property
    def is_number(self) -> bool:
        return self.kind in (Kind.COUNT, Kind.NUMBER)

    @property
    def is_date(self) -> bool:
        return self.kind in (Kind.DAY, Kind.INSTANT)


@dataclass(frozen=True)
class RecordKey:
    """Rows of two exports that agree on `columns` are the same record, and count once.

    `day` is the column that dates a record. Of two such rows, one with a value in `completed_by`
    is kept. Completed rows that have none of `identified_by` must also agree on `outcome`.
    """

    columns: tuple[str, ...]
    day: str | None = None
    completed_by: tuple[str, ...] = ()
    identified_by: tuple[str, ...] = ()
    outcome: tuple[str, ...] = ()


@dataclass(frozen=True)
class Table:
    """One input table. `grain` says what a row is.

    With a `record_key` its rows accumulate over loads. Without one it is a snapshot, which each
    new file replaces. A table that `is_reference` describes parts in general, so rows that name no
    system hold for all. `since` is the store format that adds the table.

    `file_words` in a file's or sheet's name point to this table. A `telltale` column shows that
    a file is meant as this table even if it lacks a required one.
    """

    name: str
    grain: str
    columns: tuple[Column, ...]
    file_words: tuple[str, ...]
    telltales: tuple[str, ...]
    record_key: RecordKey | None = None
    is_reference: bool = False
    since: int = 1

    @property
    def is_snapshot(self) -> bool:
        return self.record_key is None

    @property
    def part_number_columns(self) -> list[str]:
        return [column.name for column in self.columns if column.kind is Kind.NIIN]

    @property
    def dated_by(self) -> str | None:
        """The column that says which days a file of records covers."""
        dates = (column.name for column in self.columns if column.is_date)
        return None if self.is_snapshot else next(dates, None)

    def __getitem__(self, name: str) -> Column:
        return {column.name: column for column in self.columns}[name]

    @property
    def column_names(self) -> list[str]:
        return [column.name for column in self.columns]
