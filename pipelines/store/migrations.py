"""The store's format, and the migration to it.

Format N has the input tables and columns declared with `since=N`, and then the scripts in
`sql/migrations/00N`. Running them all takes longer than a small load, so a new store is a copy of
an empty one in `sql/empty_store` that has had them.
"""

import gzip
import hashlib
import json
import re
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path

from sparewise.schemas import InputError

from ..shipped import SQL_FOLDER
from .database import Call, Database, list_sql, read_sql
from .input_tables import adding_declared, check_declared, defining_views, newest_declared_format

PRODUCT_VERSION = version("sparewise")


def newest_format() -> int:
    return max(len(list_sql("migrations")), newest_declared_format())


def stored_format(database: Database, path: Path) -> int:
    """The store's format version, 0 for an empty database. Refuses a newer or a foreign one."""
    tables = database.column("store/tables")
    if not tables and not database.rows("store/relations"):
        return 0
    if "core.store_format" not in tables:
        raise foreign_file(path)
    found = int(database.value("store/format"))
    if found > newest_format():
        raise InputError(
            f"{path} has format {found}, and this Sparewise reads up to format {newest_format()}. "
            "Upgrade Sparewise, or name another store with --db."
        )
    return found


def foreign_file(path: Path) -> InputError:
    return InputError(
        f"{path} is not a Sparewise store, and was left as it is. Name another file with --db."
    )


def analysts_views() -> list[str]:
    """The views that Sparewise keeps in the default schema."""
    scripts = "".join(map(read_sql, list_sql("views")))
    return re.findall(r"^CREATE OR REPLACE VIEW (\w+) AS", scripts, re.MULTILINE)


def migrate(database: Database, from_format: int) -> None:
    """Bring a private copy of the store to the newest format, and define its views anew."""
    if from_format:
        _move_namesakes_aside(database, from_format)
    views = json.dumps(analysts_views())
    for number in range(from_format + 1, newest_format() + 1):
        database.connection.begin()
        for script, values in _migration(number):
            database.run(script, **values)
        database.run(
            "store/record_format", format=number, product_version=PRODUCT_VERSION, views=views
        )
        database.connection.commit()
    check_declared(database)
    database.connection.begin()
    for script, values in _views():
        database.run(script, **values)
    database.connection.commit()


def empty_store_file() -> Path:
    """Named after the statements that make it, so that one which is out of date is never used."""
    calls = [call for number in range(newest_format()) for call in _migration(number + 1)]
    statements = [(read_sql(script), values) for script, values in [*calls, *_views()]]
    digest = hashlib.sha256(json.dumps(statements).encode()).hexdigest()
    return SQL_FOLDER / "empty_store" / f"{digest[:16]}.gz"


def unpack_empty_store(path: Path) -> bool:
    """False if there is none for today's migrations, as while they are being written."""
    packed = empty_store_file()
    if packed.exists():
        path.write_bytes(gzip.decompress(packed.read_bytes()))
    return packed.exists()


def _migration(number: int) -> Iterator[Call]:
    """Scripts numbered below 10 see the tables as they were, and the rest with the new columns."""
    folder = f"migrations/{number:03}"
    scripts = list_sql(folder) if folder in list_sql("migrations") else []
    early = [script for script in scripts if script < f"{folder}/10"]
    yield from ((script, {}) for script in early)
    yield from adding_declared(number)
    yield from ((script, {}) for script in scripts[len(early) :])


def _views() -> Iterator[Call]:
    yield from defining_views()
    yield from ((script, {}) for script in list_sql("views"))


def _move_namesakes_aside(database: Database, from_format: int) -> None:
    """An analyst's own table or view may have the name that a new view needs."""
    new_names = set(analysts_views()) - set(database.value("store/format_views"))
    for relation in database.rows("store/relations"):
        name = relation["name"].lower()
        if relation["schema_name"] == "main" and name in new_names:
            # A name cannot be bound. These come from our own scripts.
            database.connection.execute(
                f"ALTER {relation['kind']} {name} RENAME TO {name}_format_{from_format}"
            )
