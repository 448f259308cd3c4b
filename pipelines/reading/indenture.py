"""An indented bill of materials, whose levels say which assembly each part is in."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

import polars as pl

from sparewise.schemas import InputError, tables

from .sources import Source

_LEVEL_HEADER = re.compile(
    r"(bom|indent|indenture|indenturel?|explosion|structure|assembly|assy|item)?"
    r"(level|lvl|lev|lv|depth|stufe|ebene|nivel|niveau|livello)(no|number)?|indent(ure)?(code)?|ind"
    r"|aufl(o|oe)sungsstufe|niveldeexplos(ion|ao)|niveaudeclatement"
)
_PARENT_HEADER = re.compile(r"parent|nexthigher|^nha|superior")
# A list that hangs from one row of level 0, or of indenture code A, starts with the system itself.
_END_ITEM = re.compile(r"(?i)\W*(l(evel)? ?)?(0+(\.0)?|A)\s*")
_ALREADY_MULTIPLIED = re.compile(r"total|(?<!n)ext|persystem|perenditem|rollup|rolledup")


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


def has_totals(source: Source) -> bool:
    """The same, unless the user has named the column as the quantity."""
    return is_multiplied(source) and "quantity" not in source.mapping.columns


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
    if all(re.fullmatch(r"([.*+>-]) ?(\1 ?)*", code) for code in codes):
        return [len(code.replace(" ", "")) for code in codes]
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


def changes_quantities(rows: pl.DataFrame, levels: Sequence[int] | None) -> bool:
    """Whether these could be the rows' levels, and would matter."""
    # A column that only counts up is a row number.
    return bool(
        levels
        and first_misplaced(levels) is None
        and len(set(levels)) < len(levels)
        and is_inside_several(rows, levels)
    )


def read_levels(source: Source, cells: pl.DataFrame) -> list[int] | None:
    """The rows' levels if the file is indented. A column that `level` names must hold levels."""
    place = level_place(source)
    if place is None or cells.is_empty() or "parent_niin" in source.headers:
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


def is_inside_several(rows: pl.DataFrame, levels: Sequence[int]) -> bool:
    """Whether the levels would change any quantity."""
    quantities = rows["quantity"].to_list()
    return any(quantities[row] != 1 for row in set(parent_indexes(levels)) if row is not None)


def with_parents(
    rows: pl.DataFrame, levels: Sequence[int], first_level: str
) -> tuple[pl.DataFrame, pl.Series]:
    """The rows with `parent_niin`, and which are assemblies listed before with other parts.

    An assembly's parts count from the first place that lists them, so a repeat has no quantity.
    `first_level` is the first row's level as written.
    """
    parents, quantities = parent_indexes(levels), rows["quantity"].to_list()
    if parents.count(None) == 1 and quantities[0] == 1 and _END_ITEM.fullmatch(first_level):
        parents = [parent or None for parent in parents]
    systems, niins, blocks = (rows[name].to_list() for name in ("system", "niin", "block_id"))
    inside = defaultdict[int, list[int]](list)
    for row, parent in enumerate(parents):
        if parent is not None:
            inside[parent].append(row)

    listings, differs = dict[object, Counter[object]](), [False] * len(parents)
    for assembly, parts in inside.items():
        listing = Counter[object]((niins[row], quantities[row]) for row in parts)
        place = systems[assembly], niins[assembly], frozenset(blocks[row] for row in parts)
        if (first := listings.setdefault(place, listing)) is not listing:
            differs[assembly] = first != listing
            for row in parts:
                quantities[row] = 0
    return rows.with_columns(
        parent_niin=rows["niin"].gather(pl.Series(parents, dtype=pl.UInt32)),
        quantity=pl.Series(quantities, dtype=pl.Int64),
    ), pl.Series(differs)
