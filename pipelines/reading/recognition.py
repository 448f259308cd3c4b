"""Finding a sheet's header row, and the table that its headers belong to."""

import itertools
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from sparewise.schemas import tables

from . import cells
from .cells import Grid, Row
from .lookups import LookupFiles, with_lookup_headers


@dataclass(frozen=True)
class Layout:
    """Where a sheet's header is and what it matches. `match` is None if no table fits.

    `others` are tables that the same headers fit too; `is_tie` says that nothing favours `match`.
    The first `width` headers are the sheet's own. The rest come from `lookups`, or from its shape.
    """

    grid: Grid
    header_row: int
    headers: tuple[str, ...]
    width: int
    titles: tuple[Row, ...]
    match: tables.Match | None
    others: tuple[tables.Match, ...] = ()
    is_tie: bool = False
    lookups: tuple[LookupFiles, ...] = ()

    @property
    def is_own_output(self) -> bool:
        return {"spares", "onhand", "niin"} <= {tables.fold(header) for header in self.headers}


def tables_named(name: str) -> list[str]:
    """The tables that a file's or sheet's name points to."""
    words = re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold())
    words += [first + second for first, second in itertools.pairwise(words)]
    named = [table.name for table in tables.TABLES.values() if {*table.file_words} & {*words}]
    # "Spare parts stock" is a stock list.
    return [table for table in named if table != "parts"] or named


def recognise(
    grids: Sequence[Grid],
    mapping: tables.SourceMapping,
    named: Sequence[str],
    label: str,
    lookups: Sequence[LookupFiles] = (),
) -> Layout | None:
    """The best reading of a sheet, or None if it is empty."""
    wanted = [*mapping.named_headers, *(lookup.key for lookup in mapping.lookup)]
    keys = {tables.fold(header) for header in wanted}
    block = _Block(repr(mapping), mapping)
    best: tuple[tuple[int, ...], Layout] | None = None
    for grid in grids:
        head = grid.head()
        regularity = _regularity(head)
        for index in _possible_headers(head, keys):
            row = head[index]
            width = len(row) if grid.delimiter else max(map(len, head))
            headers = tables.name_headers(row + [None] * (width - len(row)))
            derived = map(tables.derived_header, mapping.derived_columns)
            headers = (*with_lookup_headers(headers, lookups), *derived)
            match, others, is_tie = _choose_table(headers, block, tuple(named))
            layout = Layout(
                grid,
                index + 1,
                headers,
                width,
                tuple(head[:index]),
                match,
                others,
                is_tie,
                (*lookups,),
            )
            is_complete = match is not None and match.is_complete
            rank = is_complete, len(match.positions) if match else 0, regularity, _filled(row)
            if best is None or rank > best[0]:
                best = rank, layout
            if is_complete:
                break  # to prefer a later header would drop the rows above it
    if best and best[1].width > cells.MAX_COLUMNS:
        raise cells.too_many_columns(label)
    return best[1] if best else None


def _regularity(head: list[Row]) -> int:
    """In tenths, the share of rows that have the usual number of cells.

    The right delimiter splits rows alike. A comma that only occurs within names does not.
    """
    widths = Counter(len(row) for row in head if _filled(row))
    width, count = max(widths.items(), key=lambda item: (item[1], item[0]), default=(1, 0))
    return 10 * count // widths.total() if width > 1 else 0


def _filled(row: Row) -> int:
    return sum(bool(cell and cell.strip()) for cell in row)


def _possible_headers(head: list[Row], keys: set[str]) -> list[int]:
    """The first row that is about as full as any, and the first rows with known headers."""
    fullest = max(map(_filled, head), default=0)
    if not fullest:
        return []
    first_full = next(index for index, row in enumerate(head) if _filled(row) > 0.6 * fullest)

    def is_known(cell: str) -> bool:
        return tables.is_known_header(cell) or bool(keys and tables.fold(cell[:200]) in keys)

    known = [sum(is_known(cell) for cell in row if cell) for row in head]
    likeliest = sorted(range(len(head)), key=lambda index: -known[index])[:4]
    earliest = [index for index, count in enumerate(known) if count > 1][:4]
    return sorted({first_full, *earliest, *(index for index in likeliest if known[index])})


@dataclass(frozen=True)
class _Block:
    """A mapping that can be a cache's key."""

    text: str
    mapping: tables.SourceMapping = field(compare=False)


# A folder may hold thousands of files with the same headers.
@lru_cache(maxsize=100)
def _choose_table(
    headers: tuple[str, ...], block: _Block, named: tuple[str, ...]
) -> tuple[tables.Match | None, tuple[tables.Match, ...], bool]:
    mapping = block.mapping

    def match(name: str, *, loose: bool) -> tables.Match:
        return tables.match_headers(headers, tables.TABLES[name], mapping, loose=loose)

    if mapping.table:
        return match(mapping.table, loose=True), (), False
    if mapping.periods or mapping.tree:
        return match("events" if mapping.periods else "rbd", loose=True), (), False
    mapped = {*mapping.columns, *mapping.constants} - {"system"}
    possible = [name for name, table in tables.TABLES.items() if mapped <= {*table.column_names}]
    if len(possible) == 1:
        return match(possible[0], loose=True), (), False
    names = possible or tables.TABLES
    references = [match(n, loose=n in named) for n in names if tables.TABLES[n].is_reference]
    main, others, is_tie = _choose_main_table(
        [name for name in names if not tables.TABLES[name].is_reference], match, named
    )
    # Most tables have a NIIN and many a price, so a reference table is the last resort.
    fitting = sorted((each for each in references if not each.missing), key=lambda m: -m.score)
    if main and not main.missing:
        return main, (*others, *(each for each in fitting if each.table.telltales)), is_tie
    for each in fitting:
        if _is_meant_as_reference(each, main, named):
            return match(each.table.name, loose=True), (), False
    meant = (each for each in references if each.table.name in named and each.score)
    return main or next(meant, None), others, is_tie


def _is_meant_as_reference(
    reference: tables.Match, main: tables.Match | None, named: Sequence[str]
) -> bool:
    """A parts list with its quantity misspelt must not pass for a price list."""
    is_pub_log = tables.is_pub_log(reference.headers)
    if reference.table.name in named or reference.table.telltales or is_pub_log:
        return True
    if main and (main.table.name in named or {*main.missing} <= main.near_misses().keys()):
        return False
    has_amounts = any(reference.table[name].is_number for name in reference.positions)
    return has_amounts and len(reference.unused) <= (main is None)


def _choose_main_table(
    names: Sequence[str], match: Callable[..., tables.Match], named: Sequence[str]
) -> tuple[tables.Match | None, tuple[tables.Match, ...], bool]:
    if len(names) == 1:
        return match(names[0], loose=True), (), False
    matches = [match(name, loose=name in named) for name in names]
    complete = [each for each in matches if not each.missing]
    # A log that lacks its action column still has niin and quantity, but is no parts list.
    meant = [each for each in matches if each.missing and _is_meant(each, named, bool(complete))]
    candidates = [
        each
        for each in complete + meant
        if not any(_explains_more(other, each, named) for other in complete + meant)
    ] or complete + meant
    if not candidates:
        return None, (), False

    def rank(each: tables.Match) -> tuple[bool, bool, int]:
        return not each.missing, each.table.name in named, each.score

    first, *rest = sorted(candidates, key=rank, reverse=True)
    others = tuple(each for each in rest if not each.missing)
    is_tie = bool(others) and (
        rank(others[0]) == rank(first) or _may_be_other_records(first, others[0], named)
    )
    return match(first.table.name, loose=True), others, is_tie


def _may_be_other_records(first: tables.Match, second: tables.Match, named: Sequence[str]) -> bool:
    """Lives or counts may carry their work order's columns, and as a log would count otherwise."""
    own_places = {*second.positions.values()} - {*first.positions.values()}
    is_unnamed_log = first.table.name == "events" and "events" not in named
    return is_unnamed_log and not second.table.is_snapshot and len(own_places) > 1


def _is_meant(match: tables.Match, named: Sequence[str], another_fits: bool) -> bool:
    """Whether headers that lack a required column are still clearly meant as this table."""
    if match.table.name in named and (match.score >= 2 or not another_fits):
        return match.score >= 1
    if match.score >= 2 and match.positions.keys() & {*match.table.telltales}:
        return True
    if match.score >= 3 and len(match.missing) == 1:
        return True
    if match.table.name == "events" and {"niin", "date", "quantity"} <= match.positions.keys():
        return another_fits
    return match.score >= 1 and {*match.missing} <= match.near_misses().keys()


def _explains_more(one: tables.Match, other: tables.Match, named: Sequence[str]) -> bool:
    """Whether `one` leaves no reason to take the file for `other`."""
    mine, theirs = set(one.positions.values()), set(other.positions.values())
    one_named, other_named = one.table.name in named, other.table.name in named
    if one.missing and not other.missing:
        # Only a parts list has so few marks of its own that other tables pass for it.
        is_weak = other.table.name == "parts" and not other_named
        is_log = one.table.name == "events" and "block_id" not in other.positions
        return is_weak and (mine > theirs or one_named or is_log)
    both = {one.table.name: one, other.table.name: other}
    if both.keys() == {"stock", "parts"} and "stock" in named:
        is_shared = both["stock"].positions.get("on_hand") == both["parts"].positions.get(
            "quantity"
        )
        return one is both["stock"] and is_shared
    return mine > theirs or (mine == theirs and one_named and not other_named)
