"""Reading columns of amounts into the store's units, and into whole numbers where they count."""

from dataclasses import dataclass, replace
from typing import Any

import polars as pl

from sparewise.schemas import notices, tables

from .column_formats import ColumnFormats
from .row_tally import RowTally
from .sources import Source
from .unit_rules import UnitRule

_ROUNDING_NOISE = 1e-9
_NO_ROWS = pl.Series([False])
_NO_PART_OF_A_NUMBER = r"[^0-9., -]"


@dataclass(frozen=True)
class Amounts:
    """`unknown_unit` and `too_large` mark the rows that are at fault, besides `parsed.errors`."""

    parsed: tables.Parsed
    unknown_unit: pl.Series
    too_large: pl.Series


class AmountReader:
    """Applies each column's unit rule. `levels` are those of the rows of an indented list."""

    def __init__(
        self,
        source: Source,
        formats: ColumnFormats,
        rules: dict[str, UnitRule],
        levels: list[int] | None,
    ) -> None:
        self._source = source
        self._formats = formats
        self.levels = levels
        self.rules = rules

    def read(self, column: tables.Column, cells: pl.DataFrame, tally: RowTally) -> Amounts:
        rule, is_stock = self.rules[column.name], column.name == "on_hand"
        read_as = column
        if column.kind is tables.Kind.COUNT and self._may_be_bulk(rule):
            read_as = replace(column, kind=tables.Kind.NUMBER)
        if is_stock or rule.written.size < rule.target.size or rule.places:
            read_as = replace(read_as, maximum=tables.Column.maximum)
        is_signed = is_stock or rule.total_place is not None
        parsed = self._formats.parse(
            column, cells, read_as=read_as, signed=is_signed, unit=rule.target
        )
        values = parsed.values
        factor = self._factor(column, cells, values, tally)
        unknown_unit = values.is_not_null() & factor.is_null() if factor.has_nulls() else _NO_ROWS
        if _exceeds(factor, 1, 1):
            values = values * factor
        if rule.total_place is not None:
            each = (values / self._formats.numbers_beside(column, rule.total_place, cells)).abs()
            values = pl.select(pl.when(each.is_finite() & (each > 0)).then(each)).to_series()
        if column.kind is tables.Kind.COUNT and not is_stock:
            values = _rounded_up(values, cells, tally)
        too_large = _NO_ROWS
        if not is_stock and _exceeds(values, -column.maximum, column.maximum):
            too_large = (values.abs() > column.maximum).fill_null(False)
            values = values.set(too_large, None)
        return Amounts(tables.Parsed(values, parsed.errors), unknown_unit, too_large)

    def _may_be_bulk(self, rule: UnitRule) -> bool:
        """In a plain parts list, half a unit is a slip. Anywhere else it is oil or hose."""
        return self._source.table != "parts" or bool(self.levels or rule.places)

    def _factor(
        self, column: tables.Column, cells: pl.DataFrame, values: pl.Series, tally: RowTally
    ) -> pl.Series:
        """What each row's number is multiplied by; null where its unit is not known."""
        rule, header = self.rules[column.name], self._source.headers[column.name]
        text = cells[str(self._source.match.positions[column.name])]
        own = _own_units(text, column)
        usual = rule.written.size / rule.target.size
        factor = pl.Series([usual])
        is_unstated = pl.Series([not rule.is_stated])
        if tables.dimension_of(column) in ("count", "price"):
            for place in rule.places:
                factor = factor * self._items_per_unit(column, place, cells, tally)
        elif rule.places:
            units = cells[str(rule.places[0])].fill_null("")
            sizes = {cell: _size(cell, column, rule) for cell in units.unique()}
            factor = units.replace_strict(sizes, return_dtype=pl.Float64)
            is_unstated = is_unstated & units.is_in([c for c in sizes if tables.is_blank_marker(c)])
        has_own = text.is_in(list(own)).fill_null(False) if own else _NO_ROWS
        others = {unit.size for unit in own.values()} - {rule.written.size}
        if column.unit and (others or rule.places):
            bare = cells["row_number"].filter(values.is_not_null() & ~has_own & is_unstated)
            tally.add(notices.reading.UNIT_MISSING, bare, header=header, unit=rule.written.name)
        if packs := [cell for cell, unit in own.items() if unit.is_pack]:
            in_packs = cells["row_number"].filter(text.is_in(packs).fill_null(False))
            tally.add(notices.reading.COUNTED_IN_PACKS, in_packs, header=header)
        return (
            pl.select(pl.when(has_own).then(1.0).otherwise(factor)).to_series() if own else factor
        )

    def _items_per_unit(
        self, column: tables.Column, place: int, cells: pl.DataFrame, tally: RowTally
    ) -> pl.Series:
        """The size of each row's unit of issue or price unit. One that is not known counts as 1."""
        codes, header = cells[str(place)].fill_null(""), self._source.headers[column.name]
        units = {code: tables.unit_named(code, column) for code in codes.unique()}
        named = {code: unit for code, unit in units.items() if unit}
        sizes = codes.replace_strict(
            {code: unit.size if unit else None for code, unit in units.items()},
            return_dtype=pl.Float64,
        )
        if any(code.strip()[:1].isdigit() for code in units.keys() - named.keys()):
            numbers = self._formats.numbers_beside(column, place, cells).abs().replace(0, None)
            sizes = sizes.fill_null(1 / numbers if column.name == "unit_cost" else numbers)
        if packs := [code for code, unit in named.items() if unit.is_pack]:
            in_packs = cells["row_number"].filter(codes.is_in(packs))
            tally.add(notices.reading.COUNTED_IN_PACKS, in_packs, header=header)
        if column.name != "unit_cost":
            converted = cells["row_number"].filter((sizes != 1).fill_null(False))
            tally.add(notices.reading.UNITS_OF_ISSUE_CONVERTED, converted, header=header)
            self._tally_mixed_units(codes, named, cells, tally)
        return sizes.fill_null(1.0)

    def _tally_mixed_units(
        self, codes: pl.Series, named: dict[str, tables.Unit], cells: pl.DataFrame, tally: RowTally
    ) -> None:
        """Litres and drums of one oil cannot be added up."""
        place = self._source.match.positions.get("niin")
        measures = {
            code: "each"
            if code in named and named[code].size != 1
            else named[code].name
            if code in named
            else tables.code_key(code)
            for code in codes.unique()
            if not tables.is_blank_marker(code)
        }
        if place is not None and len(set(measures.values())) > 1:
            measure = codes.replace_strict(measures, default=None, return_dtype=pl.String)
            rows = cells.select("row_number", str(place), measure=measure).drop_nulls()
            mixed = rows.filter(pl.col("measure").n_unique().over(str(place)) > 1)
            tally.add(notices.reading.UNITS_OF_ISSUE_DIFFER, mixed["row_number"])


def _exceeds(values: pl.Series, least: float, most: float) -> bool:
    """Whether any value is out of the range. Unlike a comparison, this starts no polars query."""
    extremes: list[Any] = [values.min(), values.max()]
    return any(each is not None and not least <= each <= most for each in extremes)


def _own_units(text: pl.Series, column: tables.Column) -> dict[str, tables.Unit]:
    """The unit of each distinct cell that gives one."""
    if not tables.any_cell_has(text, _NO_PART_OF_A_NUMBER):
        return {}
    worded = text.filter(text.str.contains(_NO_PART_OF_A_NUMBER)).unique()
    units = {cell: tables.own_unit(tables.trim(cell), column) for cell in worded}
    return {cell: unit for cell, unit in units.items() if unit}


def _size(code: str, column: tables.Column, rule: UnitRule) -> float | None:
    unit = rule.written if tables.is_blank_marker(code) else tables.unit_named(code, column)
    return unit.size / rule.target.size if unit else None


def _rounded_up(values: pl.Series, cells: pl.DataFrame, tally: RowTally) -> pl.Series:
    if not values.dtype.is_float():
        return values
    if (truncated := values.cast(pl.Int64, strict=False)).cast(values.dtype).equals(values):
        return truncated
    whole = (values.abs() * (1 - _ROUNDING_NOISE)).ceil()
    is_fraction = (whole > values.abs() * (1 + _ROUNDING_NOISE)).fill_null(False)
    tally.add(notices.reading.FRACTIONS_ROUNDED_UP, cells["row_number"].filter(is_fraction))
    return (whole * values.sign()).clip(-(2.0**62), 2.0**62).cast(pl.Int64)


def usable_stock(rows: pl.DataFrame, tally: RowTally) -> pl.DataFrame:
    """Whole, non-negative counts. A negative bin is taken off the same NIIN's other bins."""
    on_hand, same_part = pl.col("on_hand"), ["system", "niin"]
    limit = tables.TABLES["stock"]["on_hand"].maximum
    tally.add(notices.reading.STOCK_NEGATIVE, rows.filter(on_hand < 0)["row_number"])
    is_fraction = (on_hand > 0) & ((on_hand - on_hand.round()).abs() > _ROUNDING_NOISE)
    tally.add(notices.reading.STOCK_ROUNDED_DOWN, rows.filter(is_fraction)["row_number"])
    held, owed = on_hand.clip(0), (-on_hand).clip(0).sum().over(same_part)
    left = pl.min_horizontal(held, (held.cum_sum().over(same_part) - owed).clip(0))
    return rows.with_columns((left + _ROUNDING_NOISE).floor().clip(0, limit).cast(pl.Int64))
