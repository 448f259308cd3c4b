"""An indented bill of materials, whose levels say which assembly each part is in."""

import re
from collections.abc import Sequence

import polars as pl

from sparewise.schemas import InputError, tables

from .sources import Source

_LEVEL_HEADER = re.compile(
    r"(bom|indent|indenture|indenturel?|explosion|structure|assembly|assy|item)?"
    r"(level|lvl|lev|lv|depth|stufe|ebene|nivel|niveau)(no|number)?|indent(ure)?(code)?|ind"
    r"|aufl(o|oe)sungsstufe|niveldeexplos(ion|ao)|niveaudeclatement"
)
_PARENT_HEADER = re.compile(r"parent|nexthigher|^nha|superior")
_ALREADY_MULTIPLIED = re.compile(r"total|ext|persystem|perenditem|rollup|rolledup")


def level_place(source: Source) -> int | None:
    """The place of the column that `level` names, or whose header says that it holds levels."""
    match, named = source.match, source.mapping.level
    if named is not None:
        return tables.find_header(named, match.headers) if named else None
    if source.table != "parts" or "quantity" not in source.headers:
        return None
    keys = [tables.fold(tables.plain_letters(header)) for header in match.headers]
    # A list that names each part's parent need not be in the order of its tree.
    if any(map(_PARENT_HEADER.search, keys)) or is_multiplied(source):
        return None
    return next((place for place in match.unused if _LEVEL_HEADER.fullmatch(keys[place])), None)


def is_multiplied(source: Source) -> bool:
    """Whether the quantity's header says that it counts through all levels."""
    return bool(_ALREADY_MULTIPLIED.search(tables.fold(source.headers.get("quantity", ""))))


def levels_in(cells: Sequence[str | None]) -> list[int] | None:
    """Each row's level: from 1, "..3", outline numbers (1.2.1), letters, or indentation."""
    written = [cell or "" for cell in cells]
    codes = [cell.strip() for cell in written]
    if not codes or not all(codes):
        return None
    numbers = [
        re.fullmatch(r"(?i)(?:[.\s*+>_-]*|0?\.+|l(?:evel)? ?)([0-9]{1,2})(?:\.0)?", c)
        for c in codes
    ]
    if all(numbers):
        return [int(number[1]) for number in numbers if number]
    if all(re.fullmatch(r"[0-9]+(\.[0-9]+)*\.?", code) for code in codes):
        return [code.rstrip(".").count(".") + 1 for code in codes]
    if all(re.fullmatch("[A-Z]", code) for code in codes):
        return [ord(code) - ord("A") + 1 for code in codes]
    indents = [len(cell) - len(cell.lstrip(" .\t\u00a0")) for cell in written]
    steps = sorted(set(indents))
    return [steps.index(indent) + 1 for indent in indents] if len(steps) > 1 else None


def first_misplaced(levels: Sequence[int]) -> int | None:
    """The index of the first row that has no row of the level above to belong to."""
    above = min(levels) - 1
    for index, level in enumerate(levels):
        if level > above + 1:
            return index
        above = level
    return None


def read_levels(source: Source, cells: pl.DataFrame) -> list[int] | None:
    """The rows' levels if the file is indented. A column that `level` names must hold levels."""
    place = level_place(source)
    if place is None or cells.is_empty():
        return None
    levels = levels_in(cells[str(place)].to_list())
    misplaced = first_misplaced(levels) if levels else None
    if levels and misplaced is None:
        return levels if len(set(levels)) > 1 else None
    if source.mapping.level:
        fault = "has blanks, or holds no levels such as 1, 2, 2 or 1, 1.1, 1.2"
        if misplaced is not None:
            fault = f"skips a level in row {cells['row_number'][misplaced]}"
        raise InputError(
            f"{source.label}: column {source.match.headers[place]!r} {fault}. List each part "
            "below its assembly, or remove `level` from the file's [[source]] block."
        )
    return None


def parent_indexes(levels: Sequence[int]) -> list[int | None]:
    """For each row, the index of its assembly's row."""
    top, open_rows = min(levels), list[int]()
    parents: list[int | None] = []
    for index, level in enumerate(levels):
        del open_rows[level - top :]
        parents.append(open_rows[-1] if open_rows else None)
        open_rows.append(index)
    return parents


def multiplied_through(rows: pl.DataFrame, levels: Sequence[int]) -> pl.DataFrame:
    """The rows with each quantity multiplied by those of the assemblies above it."""
    totals: list[float] = []
    for quantity, parent in zip(rows["quantity"], parent_indexes(levels), strict=True):
        totals.append((quantity or 0) * (1.0 if parent is None else totals[parent]))
    counted = pl.Series(totals, dtype=pl.Float64).clip(0, 2.0**62).cast(pl.Int64)
    return rows.with_columns(quantity=pl.when(pl.col("quantity").is_not_null()).then(counted))
