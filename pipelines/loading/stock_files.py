"""Reading a stock list that stands in for the stored one, under the store's part numbers."""

from pathlib import Path

import polars as pl

from sparewise.schemas import InputError, Notice, notices, tables

from .. import reading
from ..store import Database
from .importing import faults_of
from .part_numbers import known_parts, successors_in
from .spellings import Spellings

_COLUMNS = {"system": pl.String, "niin": pl.String, "on_hand": pl.Int64}


def read_stock_rows(
    database: Database, path: Path, *systems: str
) -> tuple[pl.DataFrame, list[Notice]]:
    """The file's rows, as `system`, `niin` and `on_hand`, with the notices from reading it."""
    survey = reading.survey([path], table="stock")
    if not survey.sources:
        raise InputError(f"{path} holds no stock list. It needs the columns niin and on_hand.")
    read = [(source, list(reading.read_batches(source))) for source in survey.sources]
    if faults := [f for source, own in read for b in own for f in faults_of(source, b.faults)]:
        raise InputError("The stock list has rows to correct.", faults)

    known = known_parts(database, *systems)
    successors = successors_in(database, systems).filter("is_stock_usable")
    frames, matched = [], set()
    for source, batches in read:
        rows = pl.concat(batch.rows for batch in batches)
        spellings = Spellings(source)
        spellings.standardise(rows)
        numbers = {}
        for typed in rows["niin"].unique():
            standard = tables.standard_form(typed, is_niin=spellings.has_niins)
            numbers[typed] = number = known.find(typed, is_niin=spellings.has_niins) or standard
            if number not in (typed, standard) or not tables.is_rewritten_plainly(typed):
                matched.add(f"{typed} = {number}")
        current = (
            pl.col("niin").replace(numbers).replace(successors["niin"], successors["current_niin"])
        )
        frames.append(rows.with_columns(current).select(_COLUMNS.keys()).cast(pl.Schema(_COLUMNS)))
    noticed = [*survey.notices, *(n for _, own in read for batch in own for n in batch.notices)]
    return pl.concat(frames), [*noticed, *notices.loading.SPELLINGS_MATCHED.naming(sorted(matched))]
