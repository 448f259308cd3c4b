"""From a frame of text cells to typed rows, and every fault in them."""

from dataclasses import dataclass
from functools import cache

import polars as pl

from sparewise.schemas import InputError, tables

from . import indenture
from .amounts import AmountReader, usable_stock
from .column_formats import ColumnFormats
from .date_columns import fullest_date
from .row_tally import RowTally
from .sources import Source
from .unit_rules import default_unit

FAULT_SCHEMA = pl.Schema(
    {"row_number": pl.Int64()}
    | dict.fromkeys(["column_name", "value", "reason", "remedy"], pl.String())
)
_NO_FAULTS = FAULT_SCHEMA.to_frame()


@dataclass(frozen=True)
class Checked:
    """`rows` has every row of `cells`, good or bad, with null for a cell that cannot be read."""

    cells: pl.DataFrame
    rows: pl.DataFrame
    faults: pl.DataFrame


def faults_in(
    cells: pl.DataFrame,
    source: Source,
    name: str | None,
    reason: str | pl.Expr,
    remedy: str | pl.Expr,
) -> pl.DataFrame:
    """A fault for each row of `cells`, in the table column `name`."""
    place = source.match.positions.get(name or "")
    return cells.select(
        "row_number",
        column_name=pl.lit(source.headers.get(name or "", name), pl.String),
        value=pl.lit(None, pl.String) if place is None else pl.col(str(place)),
        reason=pl.lit(reason) if isinstance(reason, str) else reason,
        remedy=pl.lit(remedy) if isinstance(remedy, str) else remedy,
    )


def check(
    cells: pl.DataFrame,
    source: Source,
    formats: ColumnFormats,
    amounts: AmountReader,
    tally: RowTally,
) -> Checked:
    table = source.match.table
    faults = [_NO_FAULTS, *_damaged_rows(cells, source)]
    columns = [cells["row_number"]]
    unreadable: dict[str, pl.Series] = {}
    for column in table.columns:
        if column.name not in source.headers:
            columns.append(_constant(column, source, cells.height))
            continue
        if column.name in amounts.rules:
            read = amounts.read(column, cells, tally)
            parsed = read.parsed
            if (is_unusable := read.unknown_unit | read.too_large).any():
                unreadable[column.name] = is_unusable
                faults += _unit_faults(cells, source, column, read.unknown_unit, read.too_large)
        else:
            parsed = formats.parse(column, cells)
        values = parsed.values.alias(column.name)
        if column.kind is tables.Kind.BLOCK:
            values = _without_blank_words(values, column, columns)
        columns.append(values)
        text = cells[str(source.match.positions[column.name])]
        if parsed.errors:
            is_bad = text.is_in(list(parsed.errors)).fill_null(False)
            unreadable[column.name] = is_bad | _any(unreadable, [column.name])
            bad = cells.filter(is_bad)
            reasons = {cell: error.reason for cell, error in parsed.errors.items()}
            remedies = {cell: error.remedy for cell, error in parsed.errors.items()}
            explained = (pl.col(text.name).replace_strict(by) for by in (reasons, remedies))
            faults.append(faults_in(bad, source, column.name, *explained))
        _refuse_differing_repeats(cells, source, column)
    rows = pl.DataFrame(columns)
    for column in table.columns:
        if not tables.may_be_blank(column) and rows[column.name].has_nulls():
            blank = cells.filter(rows[column.name].is_null() & ~_any(unreadable, [column.name]))
            reason = f"{column.name} is blank"
            faults.append(
                faults_in(blank, source, column.name, reason, _blank_remedy(column, blank, source))
            )
    rows = tables.complete(rows, table)
    if table.name == "stock":
        rows = usable_stock(rows, tally)
    if "parent_niin" in source.headers and indenture.has_totals(source):
        inside = cells.filter(rows["parent_niin"].is_not_null())
        reason = (
            "the header says that this is a total, but with a parent it must be for one of those"
        )
        remedy = 'Name a column of quantities for each assembly, or set columns.parent_niin = ""'
        faults.append(faults_in(inside, source, "quantity", reason, remedy))
    if amounts.levels:
        first_level = cells[str(indenture.level_place(source))][0]
        rows, differs = indenture.with_parents(rows, amounts.levels, first_level)
        reason = "this assembly is listed further up with other parts or quantities"
        remedy = "Make the two agree, or give each build of the assembly its own number"
        faults.append(faults_in(cells.filter(differs), source, "niin", reason, remedy))
    for rule in tables.RULES.get(table.name, ()):
        # A cell that could not be read has its own fault, and proves nothing about the others.
        broken = rows.select(rule.broken & ~_any(unreadable, rule.broken.meta.root_names()))
        if broken.to_series().any():
            bad = cells.filter(broken.to_series())
            faults.append(faults_in(bad, source, rule.column, rule.reason, rule.remedy))
    return Checked(cells, rows, pl.concat(faults))


def _unit_faults(
    cells: pl.DataFrame,
    source: Source,
    column: tables.Column,
    unknown_unit: pl.Series,
    too_large: pl.Series,
) -> list[pl.DataFrame]:
    unknown = "the unit given beside this number is not known", "Write the unit's usual name"
    large = f"this is over the limit of {column.maximum:,.0f}", "Correct it"
    return [
        faults_in(cells.filter(rows), source, column.name, *explained)
        for rows, explained in ((unknown_unit, unknown), (too_large, large))
    ]


def _blank_remedy(column: tables.Column, blank: pl.DataFrame, source: Source) -> str:
    if column.name == "date" and blank.height:
        unread = [place for place in source.match.unused if str(place) in blank.columns]
        columns = {source.match.headers[p]: blank[str(p)].head(200).to_list() for p in unread}
        if other := fullest_date(columns):
            return f"Fill it in, or set columns.date to {other!r} in a [[source]] block"
    return "Fill it in, or delete the row"


def _any(masks: dict[str, pl.Series], names: list[str]) -> pl.Series:
    found = pl.Series([False])
    for name in masks.keys() & names:
        found = masks[name] | found
    return found


def _constant(column: tables.Column, source: Source, height: int) -> pl.Series:
    if not (text := source.mapping.constants.get(column.name, "")):
        return _default(column).new_from_index(0, height)
    value = tables.parse_cell(text, column, tables.Style())
    if isinstance(value, float) and column.unit and not tables.own_unit(text, column):
        setting = source.mapping.units.get(column.name)
        unit = tables.unit_named(setting.name or "", column) if setting else None
        written, stored = unit or default_unit(column, source.mapping), tables.stored_unit(column)
        value *= written.size / stored.size if written and stored else 1
    value = column.default if value is None else value
    return pl.Series(column.name, [value], column.dtype).new_from_index(0, height)


@cache
def _default(column: tables.Column) -> pl.Series:
    return pl.Series(column.name, [column.default], column.dtype)


def _without_blank_words(
    ids: pl.Series, column: tables.Column, earlier: list[pl.Series]
) -> pl.Series:
    """Take "NA" or "None" for a blank, unless it may be a block's id."""
    distinct = ids.drop_nulls().unique().to_list()
    words = {text for text in distinct if len(text) < 5 and tables.is_blank_marker(text)}
    if column.name == "parent_id":
        words -= set(earlier[-1])
    elif column.required or len(words) < len(distinct):
        return ids
    return ids.replace(list(words), None) if words else ids


def _damaged_rows(cells: pl.DataFrame, source: Source) -> list[pl.DataFrame]:
    faults = []
    if "surplus" in cells.columns:
        long = cells.filter(pl.col("surplus").is_not_null())
        reason = "the row has more cells than the header, so its values may be in the wrong columns"
        remedy = "Put quotes round any cell that holds the delimiter, or name the extra column"
        faults.append(
            faults_in(long, source, None, reason, remedy).with_columns(value=long["surplus"])
        )
    if "is_cut" in cells.columns:
        reason = "the file stops in the middle of this row"
        remedy = "Copy the file again, or end it with a line break if the row is complete"
        faults.append(faults_in(cells.filter("is_cut"), source, None, reason, remedy))
    return faults


def _refuse_differing_repeats(cells: pl.DataFrame, source: Source, column: tables.Column) -> None:
    match = source.match
    used = match.positions[column.name]
    for place in match.rivals.get(column.name, ()):
        header = match.headers[place]
        if tables.header_key(header) == tables.header_key(match.headers[used]):
            first, second = (pl.col(str(i)).str.strip_chars().fill_null("") for i in (used, place))
            differing = cells.filter((first != second) & (second != ""))
            if differing.height and column.name not in ("name", "nomenclature"):
                raise InputError(
                    f"{source.label} has two columns named {match.headers[used]!r}, which differ "
                    f"in row {differing['row_number'][0]}. Rename one, or choose with columns = "
                    f'{{ {column.name} = "{header}" }} (the second) or "{match.headers[used]}" '
                    "(the first) in a [[source]] block of sparewise.toml."
                )
