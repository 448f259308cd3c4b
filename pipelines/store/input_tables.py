"""The store's tables and views for the input, derived from their declarations in `schemas`."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import polars as pl

from sparewise.schemas import SparewiseError, listed, tables

from .database import Call, Database, Template, template

_SQL_TYPES = {
    pl.String: "VARCHAR",
    pl.Int64: "BIGINT",
    pl.Float64: "DOUBLE",
    pl.Boolean: "BOOLEAN",
    pl.Date: "DATE",
    pl.Datetime: "TIMESTAMP",
}
_OF_A_PLACE = (
    "system",
    "block_id",
    "asset",
    "fitted_from",
    "fitted_to",
    "parent_niin",
    "crew_replaceable",
    "smr_code",
)
_TRACING_COLUMNS = {"file_id": "BIGINT", "row_number": "BIGINT"}


def newest_declared_format() -> int:
    return max(max(t.since, column.since) for t in tables.TABLES.values() for column in t.columns)


def adding_declared(format_number: int) -> Iterator[Call]:
    """Add the tables and columns that this format brings. Format 1's are in its own scripts."""
    for table in tables.TABLES.values() if format_number > 1 else ():
        if table.since == format_number:
            yield template("tables/create", table=table.name), {}
        for column in table.columns:
            if max(table.since, column.since) == format_number:
                names = {"table": table.name, "column": column.name}
                yield template("tables/add_column", type=_sql_type(column), **names), {}
                if column.default is not None:
                    yield template("tables/fill_default", **names), {"default": column.default}
            if (
                column.kind is tables.Kind.NIIN
                and max(table.since, column.since, 2) == format_number
            ):
                yield template("tables/add_spelling", table=table.name, column=column.name), {}


def defining_views() -> Iterator[Call]:
    """Give each table its view of the rows in force. A script in `sql/views` may refine it."""
    for table in tables.TABLES.values():
        kind = "snapshot" if table.is_snapshot else "records"
        columns = _quoted([*_TRACING_COLUMNS, *table.column_names])
        yield template(f"tables/{kind}_view", table=table.name, columns=columns), {}
    listed_columns = [c for c in tables.TABLES["parts"].columns if not c.required]
    attributes = [column for column in listed_columns if column.name not in _OF_A_PLACE]
    catalogued = [c for c in attributes if c.name in tables.TABLES["catalog"].column_names]
    filled = (
        f'coalesce({_known(c, "listed")}, {_known(c, "catalog")}, listed."{c.name}") AS "{c.name}"'
        for c in catalogued
    )
    catalogue = template(
        "tables/catalogue_view",
        attributes=_combined(attributes),
        catalogued=_combined(catalogued),
        filled=", ".join(filled),
    )
    yield catalogue, {}


def record_keys_view(table: tables.Table) -> Template:
    """The script that defines the temporary view `record_keys` for a table of records."""
    return with_record_key("tables/record_keys_view", table)


def with_record_key(script: str, table: tables.Table) -> Template:
    """A script with the parts of a table's record key filled in."""
    key = table.record_key
    assert key is not None
    return template(
        script,
        table=table.name,
        day=f'"{key.day}"' if key.day else "0",
        record=_quoted(key.columns),
        is_complete=_any_given(key.completed_by) or "true",
        is_identified=_any_given(key.identified_by) or "true",
        outcome=_quoted(key.outcome) or "NULL",
    )


def check_declared(database: Database) -> None:
    """Refuse a store whose tables differ from their declarations, since values would be lost."""
    stored: dict[str, dict[str, str]] = defaultdict(dict)
    for row in database.rows("tables/columns"):
        stored[row["relation"]][row["column_name"]] = row["data_type"]
    differing = []
    for table in tables.TABLES.values():
        text = dict.fromkeys([*table.column_names, "other_cells"], "VARCHAR")
        typed = {column.name: _sql_type(column) for column in table.columns}
        typed |= {f"typed_{name}": "VARCHAR" for name in table.part_number_columns}
        for relation, columns in (f"raw.{table.name}", text), (f"core.loaded_{table.name}", typed):
            odd = (_TRACING_COLUMNS | columns).items() ^ stored[relation].items()
            differing += sorted({f"{relation}.{name}" for name, _ in odd})
    if differing:
        raise SparewiseError(
            f"The store's columns differ from those that Sparewise declares: {listed(differing)}. "
            "If they were altered in SQL, undo that. If they are newly declared, set `since` to "
            "a format that is newer than the store's."
        )


def _sql_type(column: tables.Column) -> str:
    return _SQL_TYPES[column.dtype.base_type()]


def _combined(columns: Iterable[tables.Column]) -> str:
    return ", ".join(f'{each.combine}("{each.name}") AS "{each.name}"' for each in columns)


def _known(column: tables.Column, relation: str) -> str:
    """Exports write 0 for a price, weight or volume that is not known."""
    value = f'{relation}."{column.name}"'
    return f"nullif({value}, 0)" if column.is_number and not column.unit else value


def _quoted(names: Iterable[str]) -> str:
    return ", ".join(f'"{name}"' for name in names)


def _any_given(names: Iterable[str]) -> str:
    return " OR ".join(f'"{name}" IS NOT NULL' for name in names)
