"""Deciding the unit of a column of amounts, from a setting, its header or a column beside it."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import polars as pl

from sparewise.schemas import Notice, notices, tables

from .cells import distinct_cells
from .sources import Source
from .units_row import units_below_header

_UNIT_WORD = re.compile(r"unit|uom|measure|medida|einheit|^(um|ui|me|umb|bun|eun|meins|erfme)$")
_UNIT_OF_ISSUE = re.compile(r"issue|^ui$")
_PRICE_UNIT = re.compile(
    r"(price|pricing)(unit|per|basis|qty|quantity|uom)|cost(per|basis)|per(qty|quantity)?|peinh"
    r"|preiseinheit|unidade?(de)?prec(i?o)|(base|unite)deprix|cantidadbase|pro|por|par"
)
# Beside a mapped column, codes such as H and M are as likely to be a priority.
_SHORTEST_PLAIN_UNIT = 2


@dataclass(frozen=True)
class UnitRule:
    """How a column's bare numbers become `target`, the unit that is stored.

    They are in the units under the headers at `places`, or else in `written`. A price with a
    `total_place` is the value of as many items as that column counts.
    """

    written: tables.Unit
    target: tables.Unit
    places: tuple[int, ...] = ()
    total_place: int | None = None
    is_stated: bool = True


def unit_rules(source: Source, sample: pl.DataFrame) -> dict[str, UnitRule]:
    """A rule for each column of amounts that the file has. `sample` is its first rows."""
    below = units_below_header(source) or {}
    return {
        column.name: _rule(column, source, sample, below.get(column.name))
        for column in source.match.table.columns
        if column.name in source.headers and tables.dimension_of(column)
    }


def unit_notices(source: Source, rules: dict[str, UnitRule]) -> Iterator[Notice]:
    """Say where a unit is converted, and where it cannot be."""
    file, headers = source.label, source.match.headers
    below = units_below_header(source) or {}
    for name, rule in rules.items():
        column, header = source.match.table[name], source.headers[name]
        stated = tables.header_unit(header, column) if header != name else None
        stated = (header, below[name]) if name in below else stated
        if stated and stated[1].size != rule.written.size:
            yield notices.reading.UNIT_CONTRADICTS_HEADER(
                file=file, header=header, unit=rule.written.name, column=name
            )
        elif stated and stated[1].size != rule.target.size:
            yield notices.reading.UNIT_CONVERTED(
                file=file, header=header, unit=rule.written.name, column=name
            )
        if (clock := tables.other_clock(header, column)) and name not in source.mapping.units:
            yield notices.reading.UNIT_IS_NO_TIME(
                file=file, header=header, unit=clock, column=name, taken=rule.written.name
            )
        if tables.dimension_of(column) != "count" and name not in source.mapping.units:
            for place in rule.places:
                unit = f"the unit under {headers[place]!r}"
                yield notices.reading.UNIT_CONVERTED(
                    file=file, header=header, unit=unit, column=name
                )


def default_unit(column: tables.Column, mapping: tables.SourceMapping) -> tables.Unit | None:
    """The unit of a number for which neither the file nor `units` gives one."""
    if column.unit == "hours":
        return tables.unit_named(mapping.time_unit, column)
    return tables.stored_unit(column)


def _rule(
    column: tables.Column, source: Source, sample: pl.DataFrame, below_header: tables.Unit | None
) -> UnitRule:
    mapping, headers = source.mapping, source.match.headers
    setting = mapping.units.get(column.name)
    split = tables.header_unit(source.headers[column.name], column)
    written = below_header or (split and split[1])
    # Headers such as mtbf_hours come with a template, and time_unit says what was put under them.
    if column.unit == "hours" and written and written.size == 1 and mapping.time_unit != "hours":
        written = default_unit(column, mapping)
    places: tuple[int, ...] = ()
    total_place = None
    if setting is None:
        places = tuple(_unit_places(column, source, sample))
    elif setting.name:
        written = tables.unit_named(setting.name, column)
    elif (place := tables.find_header(setting.header or "", headers)) is not None:
        places, total_place = ((), place) if setting.total_for else ((place,), None)
    target = tables.stored_unit(column) or written or _usual_unit(column, source, sample, places)
    is_stated = bool(written) or mapping.time_unit != "hours"
    written = written or default_unit(column, mapping) or target
    return UnitRule(written, target, places, total_place, is_stated)


def _usual_unit(
    column: tables.Column, source: Source, sample: pl.DataFrame, places: tuple[int, ...]
) -> tables.Unit:
    """Weights and volumes are kept in the unit that most of the first rows use."""
    own = sample[str(source.match.positions[column.name])].drop_nulls().head(1000)
    units = [tables.own_unit(tables.trim(cell), column) for cell in own]
    for place in places:
        units += [
            tables.unit_named(cell, column) for cell in sample[str(place)].drop_nulls()[:1000]
        ]
    counts = Counter(unit for unit in units if unit)
    return counts.most_common(1)[0][0] if counts else tables.Unit("one unit", 1.0)


def _unit_places(column: tables.Column, source: Source, sample: pl.DataFrame) -> Iterator[int]:
    """The unread columns that give this column's unit, row by row."""
    match, dimension = source.match, tables.dimension_of(column)
    unread = [place for place in match.unused if str(place) in sample.columns]
    keys = {place: tables.fold(tables.plain_letters(match.headers[place])) for place in unread}
    if dimension not in ("count", "price"):
        fitting = [p for p in unread if _holds_units(sample, p, column, keys[p], share=0.9)]
        yield from [place for place in fitting if _is_about(place, column, source)][:1]
        return
    if dimension == "price":
        for place in unread:
            if _is_price_unit(sample, place, column, match.headers[place], keys[place]):
                yield place
    for place in unread:
        # An item bought in pairs is still fitted one by one.
        is_fitted = (source.table, column.name) == ("parts", "quantity")
        if _PRICE_UNIT.fullmatch(keys[place]) or (is_fitted and _UNIT_OF_ISSUE.search(keys[place])):
            continue
        if _is_unit_of_count(sample, place, column, keys[place]):
            yield place
            return


def _holds_units(
    sample: pl.DataFrame, place: int, column: tables.Column, key: str, *, share: float
) -> bool:
    cells = distinct_cells(sample, place, most=60)
    known = [cell for cell in cells if tables.unit_named(cell, column)]
    if _UNIT_WORD.search(key):
        column_cells = sample[str(place)]
        filled, with_unit = (
            len(column_cells.filter(column_cells.is_in(c))) for c in (cells, known)
        )
        return bool(known) and with_unit >= share * filled
    return len(known) == len(cells) and any(len(cell) > _SHORTEST_PLAIN_UNIT for cell in known)


def _is_unit_of_count(sample: pl.DataFrame, place: int, column: tables.Column, key: str) -> bool:
    cells = distinct_cells(sample, place, most=60)
    if not cells or any(re.fullmatch(r" *[0-9][^/]*", cell) for cell in cells):
        return False
    if _UNIT_WORD.search(key):
        is_weight = re.search("weight|gewicht|peso|poids|volum", key)
        return not is_weight and _holds_units(sample, place, column, key, share=0.6)
    codes = {cell.strip().upper() for cell in cells}
    return bool(codes & {"EA", "EACH", "PCS"}) and all(tables.unit_named(c, column) for c in cells)


def _is_price_unit(
    sample: pl.DataFrame, place: int, column: tables.Column, header: str, key: str
) -> bool:
    cells = [cell.strip() for cell in distinct_cells(sample, place, most=60)]
    if not cells or not all(
        tables.unit_named(cell, column) or re.fullmatch(r"[0-9]+([.,]0+)*", cell) for cell in cells
    ):
        return False
    says_per = all(re.match(r"(?i)per|/|ea", cell) for cell in cells)
    says_per &= not all(cell.upper().startswith("EA") for cell in cells)
    # "Price/Unit" is a second price.
    return says_per or (bool(_PRICE_UNIT.fullmatch(key)) and "/" not in header)


def _is_about(place: int, column: tables.Column, source: Source) -> bool:
    """Whether a column of units belongs to this one, rather than to another of its dimension."""
    match, dimension = source.match, tables.dimension_of(column)
    alike = {
        name: own
        for name, own in match.positions.items()
        if tables.dimension_of(match.table[name]) == dimension
    }
    subject = re.sub(r"units?|uom|of|measure", "", tables.fold(match.headers[place]))
    named = [name for name, own in alike.items() if subject in tables.fold(match.headers[own])]
    if subject and subject not in ("time", "duration") and named:
        return column.name in named
    if subject not in ("time", "duration") and place - 1 in alike.values():
        return alike[column.name] == place - 1
    # A unit that names nothing read here, such as "Interval unit", is another column's.
    is_general = subject in ("", "time", "duration") or not _UNIT_WORD.search(
        tables.fold(match.headers[place])
    )
    header = source.headers[column.name]
    has_own = tables.header_unit(header, column) and (header != column.name or len(alike) > 1)
    return (is_general or dimension != "time") and not has_own
