"""What a column and a table are."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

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
    `choices` gives each allowed value with its other spellings.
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
class Table:
    """One input table. `grain` says what a row is.

    `file_words` in a file's or sheet's name point to this table. A `telltale` column shows that
    a file is meant as this table even if it lacks a required one.
    """

    name: str
    grain: str
    is_snapshot: bool
    columns: tuple[Column, ...]
    file_words: tuple[str, ...]
    telltales: tuple[str, ...]

    def __getitem__(self, name: str) -> Column:
        return {column.name: column for column in self.columns}[name]

    @property
    def column_names(self) -> list[str]:
        return [column.name for column in self.columns]
