"""The one way to keep a result in `out`, with its provenance, and to read it back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Generic, TypeVar

from pydantic import TypeAdapter

from sparewise.schemas import InputError, Notice, Result, Settings, notices

from .store import PRODUCT_VERSION, Database, utc_now

Kind = TypeVar("Kind", bound=Result)
Row = dict[str, Any]

# The pages that a command wrote are no part of its result's record.
_NOT_STORED = {"files"}
# The tables of lines have a column `spares`, and a second would make analysts' joins ambiguous.
_COLUMN_NAMES = {"spares": "spares_by_niin"}


@dataclass(frozen=True)
class ResultTable(Generic[Kind]):
    """Declares where a kind of result is kept. Each field goes to the column of its name.

    `table` also has `key`, `made_at`, `product_version`, `file_ids`, `settings`, `notices` and
    `warnings`. `row_tables` maps each field that holds rows to its own table, and `results` each
    field that holds another result to that one's declaration, with its id in `<field>_id`.
    With `one_row_for_each`, `table` has a row for each item of that field.
    """

    kind: type[Kind]
    table: str
    key: str
    settings: type[Settings] | None = None
    row_tables: Mapping[str, str] = field(default_factory=dict)
    results: Mapping[str, "ResultTable[Any]"] = field(default_factory=dict)
    one_row_for_each: str | None = None

    def save(
        self, database: Database, result: Kind, file_ids: Sequence[int], **columns: Any
    ) -> Kind:
        """Store a result and the files behind it. Returns it with its id, if it shows one."""
        key: Row = {self.key: self._save(database, result, file_ids, columns)}
        return replace(result, **key) if hasattr(result, self.key) else result

    def latest_id(self, database: Database, system: str) -> int | None:
        found: int | None = database.value(
            "results/latest_id", table=self.table, key=self.key, system=system
        )
        return found

    def row(self, database: Database, result_id: int) -> Row:
        """A result's own row, with its provenance, as this version would have written it."""
        found = self._rows(database, self.table, result_id)
        if not found:
            name = self.key.removesuffix("_id")
            raise InputError(f"There is no {name} {result_id}. The table {self.table} lists them.")
        row: Row = found[0] | ({self.one_row_for_each: found} if self.one_row_for_each else {})
        row |= {name: row.pop(column) for name, column in _COLUMN_NAMES.items() if column in row}
        warnings = row.pop("warnings")
        if row["notices"] is None:
            row["notices"] = [notices.planning.EARLIER_WARNING(warning=each) for each in warnings]
        else:
            row["notices"] = [Notice(**each) for each in row["notices"]]
        if self.settings is not None:
            row["settings"] |= self.settings.of(row["settings"]).model_dump(mode="json")
        return row

    def read(self, database: Database, result_id: int) -> Kind:
        row = self.row(database, result_id)
        for name, table in self.row_tables.items():
            row[name] = self._rows(database, table, result_id)
        for name, declared in self.results.items():
            row[name] = declared.read(database, row[f"{name}_id"])
        return self._adapter.validate_python(row)

    @cached_property
    def _adapter(self) -> TypeAdapter[Kind]:
        return TypeAdapter(self.kind)

    def _rows(self, database: Database, table: str, result_id: int) -> list[Row]:
        return database.rows("results/rows", table=table, key=self.key, id=result_id)

    def _save(self, database: Database, result: Kind, file_ids: Sequence[int], columns: Row) -> int:
        result_id = int(database.value("results/next_id", table=self.table, key=self.key))
        elsewhere = {*self.row_tables, *self.results, self.one_row_for_each, *_NOT_STORED}
        own = (each.name for each in fields(result) if each.name not in elsewhere)
        row = {_COLUMN_NAMES.get(name, name): getattr(result, name) for name in own}
        row |= {
            self.key: result_id,
            "made_at": utc_now(),
            "product_version": PRODUCT_VERSION,
            "file_ids": list(file_ids),
            **columns,
        }
        for name, declared in self.results.items():
            row[f"{name}_id"] = declared._save(database, getattr(result, name), file_ids, {})
        items = getattr(result, self.one_row_for_each) if self.one_row_for_each else [None]
        _append(database, self.table, items, row)
        for name, table in self.row_tables.items():
            _append(database, table, getattr(result, name), {self.key: result_id})
        return result_id


def _append(database: Database, table: str, records: Sequence[Any], shared: Row) -> None:
    """A field that has no column is an error, since its values would otherwise vanish."""
    names = {*shared, *(f.name for first in records[:1] if first for f in fields(first))}
    if lacking := sorted(names - set(database.connection.table(table).columns)):
        raise RuntimeError(f"{table} has no column for {lacking}. Add them in a migration.")
    database.append_records(table, records, **shared)
