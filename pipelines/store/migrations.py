"""The store's format: each numbered folder of `sql/migrations` leads to that version."""

from importlib.metadata import version
from pathlib import Path

from sparewise.schemas import InputError

from .database import Database, list_sql

PRODUCT_VERSION = version("sparewise")


def newest_format() -> int:
    return len(list_sql("migrations"))


def stored_format(database: Database, path: Path) -> int:
    """The store's format version, 0 for an empty database. Refuses a newer or a foreign one."""
    tables = database.column("store/tables")
    if not tables:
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


def migrate(database: Database, from_format: int) -> None:
    """Bring a store to the newest format, and define its views anew."""
    for number, folder in list(enumerate(list_sql("migrations"), start=1))[from_format:]:
        for script in list_sql(folder):
            database.run(script)
        database.run("store/record_format", format=number, product_version=PRODUCT_VERSION)
    for script in list_sql("views"):
        database.run(script)
