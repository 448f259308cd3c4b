"""A read-only connection to the database that an environment variable names.

Drivers quote the URL and its password in their errors, so none of those errors gets out.
"""

import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar
from urllib.parse import quote, quote_plus

import sqlalchemy as sa

from sparewise.schemas import InputError, SparewiseError, TemporaryError

Answer = TypeVar("Answer")

_EXTRAS = {"postgresql": "postgres", "mssql": "mssql", "mysql": "mysql", "oracle": "oracle"}
_READ_ONLY = {
    "sqlite": ("PRAGMA query_only = ON", "BEGIN"),
    "postgresql": ("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY",),
    "mysql": ("START TRANSACTION READ ONLY",),
    "mariadb": ("START TRANSACTION READ ONLY",),
    "oracle": ("SET TRANSACTION READ ONLY",),
}
_CONNECT_SECONDS = 30
_SECRET_KEY = re.compile(r"pass|pwd|secret|token|key", re.IGNORECASE)
_LOGIN_REFUSED = re.compile(
    r"authentication|password|access denied|login failed|does not exist|unknown database|pg_hba",
    re.IGNORECASE,
)
# The SQLSTATE classes of a lost connection, a deadlock, a shortage and a server that is stopping.
_PASSING_STATES = ("08", "40", "53", "57")


def read_url(name: str, variable: str) -> sa.URL:
    text = os.environ.get(variable, "").strip()
    if not text:
        raise InputError(
            f"{name}: the environment variable that database_env names, {variable}, is not set. "
            "Set it to a SQLAlchemy URL, such as postgresql://USER:PASSWORD@HOST/DATABASE."
        )
    try:
        url = sa.make_url(re.sub(r"^postgres://", "postgresql://", text))
    except (sa.exc.ArgumentError, ValueError):
        url = None
    # After a bare @ in the password, the rest of the password is taken for the host.
    if url is None or (url.password and "@" in f"{url.host}{url.database}{[*url.query]}"):
        raise InputError(
            f"{name}: {variable} is not a SQLAlchemy URL. Write DIALECT://USER:PASSWORD@HOST/"
            "DATABASE, with %40 for any @ in the password."
        )
    return url


def with_connection(name: str, url: sa.URL, work: Callable[[sa.Connection], Answer]) -> Answer:
    """Do the work in one transaction, read-only where the database has that, and never commit."""
    is_connected = False
    try:
        with _engine(name, url).connect() as connection:
            is_connected = True
            for statement in _READ_ONLY.get(connection.dialect.name, ()):
                connection.exec_driver_sql(statement)
            return work(connection)
    except SparewiseError:
        raise
    except Exception as error:
        explained = _explained(name, url, error, is_connected=is_connected)
    # Raised out here, so that the driver's error is not even its context.
    raise explained


def _engine(name: str, url: sa.URL) -> sa.Engine:
    backend = url.get_backend_name()
    path = url.database or ""
    # SQLite would create a file that is not there.
    if backend == "sqlite" and not path.startswith("file:") and not Path(path).is_file():
        raise InputError(f"{name}: there is no SQLite database at {path!r}. Check the URL's path.")
    if backend == "postgresql" and url.get_driver_name().startswith("psycopg"):
        url = url.set(query={"connect_timeout": str(_CONNECT_SECONDS), **url.query})
    return sa.create_engine(url, poolclass=sa.NullPool, hide_parameters=True)


def _explained(name: str, url: sa.URL, error: Exception, *, is_connected: bool) -> SparewiseError:
    cause = getattr(error, "orig", None) or error
    said = _without_secrets(" ".join(str(cause).split()), url).rstrip(".")
    if isinstance(error, ImportError | sa.exc.NoSuchModuleError):
        extra = _EXTRAS.get(url.get_backend_name())
        remedy = f"Run: pip install 'sparewise[{extra}]'" if extra else "Install its dialect"
        return InputError(f"{name}: the driver for {url.drivername} is missing ({said}). {remedy}.")
    if is_connected:
        is_passing = (
            getattr(error, "connection_invalidated", False)
            or str(getattr(cause, "sqlstate", "")).startswith(_PASSING_STATES)
            or "database is locked" in said
        )
    else:
        is_unreachable = isinstance(error, sa.exc.DBAPIError | OSError)
        is_passing = is_unreachable and not _LOGIN_REFUSED.search(str(cause))
    if is_passing:
        return TemporaryError(
            f"{name}: the database is out of reach ({said}). Nothing was changed. Try again."
        )
    if is_connected:
        return InputError(f"{name}: the query failed ({said}). Nothing was loaded. Correct it.")
    return InputError(f"{name}: the database refused the connection ({said}). Check the URL.")


def _without_secrets(text: str, url: sa.URL) -> str:
    secrets = {str(url.password or "")}
    for key, values in url.normalized_query.items():
        for value in values:
            secrets.update([value] * bool(_SECRET_KEY.search(key)))
            secrets.update(re.findall(r"(?i)(?:pwd|password) *= *\{?([^;}]+)", value))
    forms = {form for each in secrets for form in (each, quote(each, safe=""), quote_plus(each))}
    for form in sorted(filter(None, forms), key=len, reverse=True):
        text = text.replace(" ".join(form.split()) or form, "***")
    return text
