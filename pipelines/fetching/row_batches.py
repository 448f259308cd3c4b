"""A query's result as frames of text, a batch at a time."""

import json
from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any

import polars as pl
import sqlalchemy as sa

from sparewise.schemas import tables

from .. import reading

BATCH_ROWS = 50_000
_PLAIN_TYPES = (str, int, float, bool, date, datetime, timedelta, bytes)


def text_frames(connection: sa.Connection, statement: sa.Executable) -> Iterator[pl.DataFrame]:
    """There is always a frame, even for no rows. A server-side cursor keeps the memory level."""
    result = connection.execute(statement, execution_options={"stream_results": True})
    names = tables.name_headers(list(result.keys()))
    yield pl.DataFrame(schema=dict.fromkeys(names, pl.String))
    while rows := result.fetchmany(BATCH_ROWS):
        columns = zip(*rows, strict=True)
        yield pl.DataFrame(dict(zip(names, map(_as_text, columns), strict=True)))


def _as_text(values: Sequence[Any]) -> pl.Series:
    """SQLite lets one column hold several types, which must each keep their own spelling."""
    types = set(map(type, values)) - {type(None)}
    first = next((value for value in values if value is not None), None)
    # A column of polars has one time zone, but each row's local date must survive.
    if len(types) == 1 and type(first) in _PLAIN_TYPES and not getattr(first, "tzinfo", None):
        try:
            return reading.as_text(pl.Series(values))
        except (OverflowError, TypeError):
            pass
    return pl.Series(map(_cell_text, values), dtype=pl.String)


def _cell_text(value: object) -> str | None:
    if isinstance(value, Decimal):
        return f"{value.normalize():f}"
    if isinstance(value, float):
        return str(value).removesuffix(".0")
    if isinstance(value, bytes | memoryview):
        return bytes(value).decode(errors="backslashreplace") or None
    if isinstance(value, dict | list):
        return json.dumps(value, default=str)
    return None if value is None else str(value) or None
