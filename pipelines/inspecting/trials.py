"""Reading a file by its drafted block, and amending the block until the file loads."""

import re
from contextlib import closing
from dataclasses import dataclass

import polars as pl

from sparewise.schemas import InputError, counted, tables

from .. import reading

_MOST_AMENDMENTS = 10
# An optional column with more bad cells than this is taken to mean something else.
_MISREAD_SHARE = 0.05
# Rates rest on these, so their bad rows are set aside and reported, never read without them.
_NEVER_DROPPED = ("quantity", "on_hand", "failed", "failed_on", "removed_on", "system")


@dataclass(frozen=True)
class Trial:
    """`bad_share` is that of the worst file. `problem` would still stop a load."""

    bad_share: float = 0.0
    problem: str | None = None


def amended_until_readable(block: reading.Block, sample: reading.Sample) -> Trial:
    """Try the block on the first batch of each file, and guess what the files leave open."""
    trial = Trial()
    for _ in range(_MOST_AMENDMENTS):
        try:
            read = _first_batches(block, sample)
        except reading.UnsettledFormatError as error:
            if not _guess_format(block, sample, error):
                return Trial(problem=str(error))
            continue
        except InputError as error:
            return Trial(problem=str(error))
        trial = _judged(read)
        if not any(_amend(block, source, batch) for source, batch in read):
            break
    return trial


def _first_batches(
    block: reading.Block, sample: reading.Sample
) -> list[tuple[reading.Source, reading.Batch]]:
    paths = [finding.path for finding in sample.findings]
    read = []
    for source in reading.survey(paths, drafted=[block.mapping]).sources:
        if source.table == block.table and sample.sheet in (None, source.sheet):
            with closing(reading.read_batches(source)) as batches:
                read.append((source, next(batches)))
    return read


def _bad_share(batch: reading.Batch, faults: pl.DataFrame) -> float:
    bad = batch.faults["row_number"].n_unique()
    return faults["row_number"].n_unique() / (batch.rows.height + bad) if bad else 0.0


def _judged(read: list[tuple[reading.Source, reading.Batch]]) -> Trial:
    if not read:
        return Trial()
    source, batch = max(read, key=lambda each: _bad_share(each[1], each[1].faults))
    share = _bad_share(batch, batch.faults)
    if not share or (share <= 0.5 and not tables.TABLES[source.table].is_snapshot):
        return Trial(share)
    row, column, value, reason, remedy = batch.faults.row(0)[:5]
    bad = counted(batch.faults["row_number"].n_unique(), "bad row")
    return Trial(
        problem=f"{source.label} has {bad} as {source.table}. The first is row {row}, column "
        f"{column}, value {(value or '')[:80]!r}: {reason}. {remedy}."
    )


def _amend(block: reading.Block, source: reading.Source, batch: reading.Batch) -> bool:
    """Make one change that does away with faults, if there is one."""
    table = source.match.table
    for name, header in source.headers.items():
        column = table[name]
        faults = batch.faults.filter(pl.col("column_name") == header)
        if faults.is_empty() or name in source.mapping.derived_columns:
            continue
        is_many = _bad_share(batch, faults) > _MISREAD_SHARE
        if column.is_date and is_many and not source.mapping.date_format_of(name):
            days = faults["value"].drop_nulls().str.strip_chars()
            is_julian = days.str.contains(r"^[0-9]{1,2}([0-2][0-9]{2}|3[0-6][0-9])$")
            if len(days) and is_julian.all():
                chosen = "YDDD" if (days.str.len_chars() == 4).all() else "YYDDD"
                block.guess(f"date_format.{name}", chosen, f"{days[0]} looks like a Julian date")
                return True
        if name == "quantity" and name not in source.mapping.values:
            meant = {"AR": "1", "ASREQUIRED": "1"} | ({"REF": "0"} if table.is_snapshot else {})
            words = {w: tables.fold(w).upper() for w in faults["value"].drop_nulls().sort()}
            if counts := {word: meant[key] for word, key in words.items() if key in meant}:
                block.guess("values.quantity", counts, "as required is one; a reference is none")
                return True
        is_attribute = table.name in ("parts", "catalog") and not column.required
        is_needed = name in ("niin", "on_hand") and table.is_snapshot
        if is_needed and f"where.{header}" not in block.remarks:
            if faults["reason"].str.ends_with("is blank").all():
                lacking = "part" if name == "niin" else "stock"
                block.guess(f"where.{header}", {"blank": False}, f"rows with no {lacking}")
                return True
        elif is_attribute and column.is_number and not is_many and faults["value"].n_unique() < 20:
            if name not in source.mapping.values:
                blanks = dict.fromkeys(faults["value"].drop_nulls().unique().sort(), "")
                block.guess(f"values.{name}", blanks, "these are no amounts, and count as blank")
                return True
        elif (is_many or is_attribute) and not column.required and name not in _NEVER_DROPPED:
            if name.endswith("failures") or table.name in (
                "rbd",
                "assets",
                "failure_metrics",
                "lifetimes",
            ):
                continue
            example = (faults["value"][0] or "")[:40]
            block.guess(f"columns.{name}", "", f"{header!r} has values like {example!r}")
            block.settings.get("units", {}).pop(name, None)
            return True
    return False


def _guess_format(
    block: reading.Block, sample: reading.Sample, error: reading.UnsettledFormatError
) -> bool:
    if error.setting in block.remarks:
        return False
    if error.setting == "decimal":
        cells = sample[error.header].drop_nulls() if error.header in sample.headers else None
        # A column of nothing but 1.000, 2.000 and the like has three decimals.
        for mark in ".,":
            if cells is not None and cells.str.contains(f"[0-9][{mark}]000\\W*$").all():
                block.guess("decimal", mark, f"every number ends in {mark}000")
                return True
        is_continental = sample.layout.grid.delimiter == ";" or _has_dotted_dates(sample)
        block.guess("decimal", "," if is_continental else ".", "the numbers allow either mark")
        return True
    cells = sample[error.header].drop_nulls().unique() if error.header in sample.headers else None
    if cells is None or {tables.DAY_FIRST, tables.MONTH_FIRST} <= {*tables.order_evidence(cells)}:
        return False
    order = tables.DAY_FIRST
    if not _has_dotted_dates(sample):
        order = min(order, tables.MONTH_FIRST, key=lambda each: _days_spanned(cells, each))
    block.guess(error.setting, order, "no date shows which comes first")
    return True


def _has_dotted_dates(sample: reading.Sample) -> bool:
    cells = (cell for row in sample.cells.head(20).rows() for cell in row if cell)
    return any(re.match(r"\d\d?\.\d\d?\.\d\d", cell) for cell in cells)


def _days_spanned(cells: pl.Series, order: str) -> int:
    """Of two readings the shorter is the cautious one, since it gives the higher rates."""
    style = tables.Style(dates=tables.DateStyle(order))
    dates = tables.parse_column(cells, tables.TABLES["events"]["date"], style).values.drop_nulls()
    return int((dates.sort().diff().dt.total_days()).sum())
