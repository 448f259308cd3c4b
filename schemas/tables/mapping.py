"""The [[source]] blocks of sparewise.toml, which say how to read a foreign export."""

import re
from collections.abc import Iterable
from datetime import date, datetime
from typing import Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from ..errors import did_you_mean
from ..toml_files import StrictModel
from .dates import NAMED_FORMATS
from .definitions import TABLES
from .numbers import DecimalMark
from .parsing import Style, parse_cell
from .setting_values import Condition, Lookup, Text, Texts, UnitSetting
from .text import BadValueError
from .units import unit_named, unit_names

# The settings that reshape a file, each with the tables that it can give.
_SHAPES = {
    "periods": ("events", "assets"),
    "year": ("events", "assets"),
    "tree": ("rbd",),
    "level": ("parts",),
}

_QUERY_KEYS = ("name", "database_env", "query")


class SourceMapping(StrictModel):
    """One [[source]] block. docs/reference/mappings.md describes each setting.

    The `name` of a database query is kept in `file`.
    """

    file: str = Field(min_length=1)
    name: str | None = None
    database_env: str | None = None
    query: str | None = None
    changed_column: str | None = None
    sheet: Text | None = None
    table: str | None = None
    columns: dict[str, Text] = Field(default_factory=dict)
    constants: dict[str, Text] = Field(default_factory=dict)
    values: dict[str, dict[str, Text]] = Field(default_factory=dict)
    where: dict[str, Condition] = Field(default_factory=dict)
    units: dict[str, UnitSetting] = Field(default_factory=dict)
    time_unit: Literal["seconds", "minutes", "hours", "days", "weeks", "months", "years"] = "hours"
    date_format: str | dict[str, str] | None = None
    latest_date: date | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None
    issue_sign: Literal["positive", "negative"] | None = None
    reversals: dict[str, Texts] = Field(default_factory=dict)
    lookup: list[Lookup] = Field(default_factory=list)
    periods: bool = False
    year: Text | None = None
    fill_down: list[Text] = Field(default_factory=list)
    tree: bool = False
    level: Text | None = None
    guessed: list[str] = Field(default_factory=list)
    part_numbers: Literal["niin", "as_typed"] | None = None
    merge_within_hours: float | None = Field(default=None, gt=0, le=8766)
    newest_wins: bool = False
    append: bool = False
    ignore: bool = False

    @property
    def nets_reversals(self) -> bool:
        return bool(self.issue_sign or self.reversals)

    @property
    def year_header(self) -> str | None:
        """The header that `year` names, unless it gives the year itself."""
        return None if re.fullmatch("[0-9]{4}", self.year or "") else self.year

    @property
    def named_headers(self) -> list[str]:
        """The headers that the block names, which the file must have."""
        named = [*self.columns.values(), *self.where, *self.reversals, self.level]
        named += [self.year_header, *self.fill_down]
        return [name for name in (*named, *(unit.header for unit in self.units.values())) if name]

    @property
    def derived_columns(self) -> tuple[str, ...]:
        """The table columns that are worked out from the file's shape, and not read from it."""
        if self.periods:
            is_assets = self.table == "assets"
            return ("observed_from", "observed_to") if is_assets else ("date", "quantity")
        return ("parent_id",) if self.tree else ()

    @model_validator(mode="before")
    @classmethod
    def _file_or_query(cls, block: Any) -> Any:
        """Checked on the whole block, so that no error quotes a URL given as database_env."""
        if not isinstance(block, dict) or not block.keys() & {*_QUERY_KEYS, "changed_column"}:
            return block
        if lacking := [key for key in _QUERY_KEYS if not block.get(key)]:
            raise ValueError(f"a database query needs {' and '.join(lacking)} too")
        if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", str(block["database_env"])):
            raise ValueError(
                "database_env is the name of an environment variable that holds the URL, never "
                "the URL itself"
            )
        if not re.fullmatch(r"\w[\w .-]*", str(block["name"])):
            raise ValueError("name may hold only letters, digits, spaces, dots and dashes")
        if block.get("file", block["name"]) != block["name"]:
            raise ValueError("a database query has a name, and no file")
        if block.get("changed_column") and (block.get("append") or block.get("newest_wins")):
            raise ValueError(
                "with changed_column the query is the truth. Remove append and newest_wins"
            )
        return {**block, "file": block["name"]}

    @field_validator("lookup", "fill_down", mode="before")
    @classmethod
    def _one_or_several(cls, given: Any) -> Any:
        return [given] if isinstance(given, dict | str) else given

    def date_format_of(self, column: str) -> str | None:
        formats = self.date_format
        chosen = formats.get(column) if isinstance(formats, dict) else formats
        # Read by strptime, a Julian date that lost its leading zero would land in another year.
        named = {name.casefold(): name for name in NAMED_FORMATS} | {"%y%j": "YYDDD"}
        return chosen and named.get(chosen if "%" in chosen else chosen.casefold(), chosen)

    @field_validator("table")
    @classmethod
    def _known_table(cls, name: str | None) -> str | None:
        if name is not None and name not in TABLES:
            hint = did_you_mean(name, TABLES)
            raise ValueError(f"no such table.{hint} The tables are {', '.join(TABLES)}")
        return name

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str) -> str:
        try:
            "a".encode(name)
        except (LookupError, ValueError):
            raise ValueError('no such encoding. Name one like "cp1251" or "utf-8"') from None
        return name

    @field_validator("date_format", mode="before")
    @classmethod
    def _usable_formats(cls, formats: Any) -> Any:
        for pattern in formats.values() if isinstance(formats, dict) else [formats]:
            if not (isinstance(pattern, str) and _is_date_format(pattern)):
                raise ValueError(
                    'give a pattern with year, month and day such as "%d/%m/%Y", or one of '
                    + ", ".join(NAMED_FORMATS)
                )
        return formats

    @model_validator(mode="after")
    def _fits_its_table(self) -> Self:
        if mistakes := self.mistakes(self.table):
            raise ValueError(" ".join(mistakes))
        return self

    def mistakes(self, table_name: str | None) -> list[str]:
        """A sentence for each setting that does not suit the table (or any table, if None)."""
        tables = [TABLES[table_name]] if table_name else TABLES.values()
        known = {column.name: column for table in tables for column in table.columns}
        named: dict[str, Iterable[str]] = {
            "columns": self.columns,
            "constants": self.constants,
            "values": self.values,
            "units": self.units,
            "date_format": self.date_format if isinstance(self.date_format, dict) else (),
        }
        found = [
            f"{setting}.{name} is not a column of {table_name or 'any table'}."
            + (did_you_mean(name, known) or f" The columns are {', '.join(known)}.")
            for setting, names in named.items()
            for name in names
            if name not in known
        ]
        found += [
            f"{name} is in both columns and constants. Keep one."
            for name in self.constants
            if name in self.columns
        ]
        found += [
            f"{name} follows from {'periods' if self.periods else 'tree'}. Do not set it too."
            for name in self.derived_columns
            if self.columns.get(name) or name in self.constants
        ]
        for name in self.units.keys() & known.keys():
            unit, allowed = self.units[name], unit_names(known[name])
            if not allowed or (unit.total_for and name != "unit_cost"):
                found.append(f"units.{name} does not apply to that column. Remove it.")
            elif unit.name is not None and not unit_named(unit.name, known[name]):
                found.append(f"units.{name} gives {unit.name!r}. Give {', '.join(allowed)}.")
        if table_name is None:
            return found
        if self.nets_reversals and table_name != "events":
            found.append("issue_sign and reversals apply to the events table only. Remove them.")
        found += [
            f"{setting} applies to the events table only. Remove it."
            for setting in ("merge_within_hours", "newest_wins")
            if getattr(self, setting) and table_name != "events"
        ]
        found += [
            f"{shape} applies to {' and '.join(fitting)} only. Remove it, or set table."
            for shape, fitting in _SHAPES.items()
            if getattr(self, shape) and table_name not in fitting
        ]
        if self.append and TABLES[table_name].is_snapshot:
            found.append(f"append does not apply to {table_name}, a snapshot. Remove it.")
        written = [(f"constants.{name}", name, text) for name, text in self.constants.items()]
        written += [
            (f"values.{name}", name, text)
            for name, translations in self.values.items()
            for text in translations.values()
        ]
        for setting, name, text in written:
            try:
                if name in known:
                    parse_cell(text, known[name], Style())
            except BadValueError as error:
                hint = did_you_mean(text, known[name].choices)
                found.append(f"{setting} gives {text!r}: {error.reason}.{hint}")
        return found


def _is_date_format(pattern: str) -> bool:
    if pattern.casefold() in (name.casefold() for name in NAMED_FORMATS):
        return True
    example = datetime.fromisoformat("2021-11-25T00:00Z")
    try:
        return datetime.strptime(example.strftime(pattern), pattern).date() == example.date()
    except (ValueError, re.error):
        return False


class FolderSettings(StrictModel):
    """A whole sparewise.toml. The commands that use [plan] check it."""

    plan: dict[str, Any] = Field(default_factory=dict)
    source: list[SourceMapping] = Field(default_factory=list)

    @field_validator("source", mode="before")
    @classmethod
    def _double_brackets(cls, blocks: Any) -> Any:
        if isinstance(blocks, dict):
            raise ValueError("write [[source]] with double brackets")
        return blocks
