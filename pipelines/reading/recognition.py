"""Finding a sheet's header row, and the table that its headers belong to."""

import itertools
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from sparewise.schemas import did_you_mean, tables

from . import cells
from .cells import Grid, Row

# A list of spares has the same two columns as a parts list.
_SHELF_WORDS = re.compile(r"(?<![a-z])(spares?|allowances?|cosal)(?![a-z])[^,]*$", re.IGNORECASE)
_SAYS_HOURS = re.compile(r"(?<![a-z])(h|hrs?|hours?)(?![a-z])", re.IGNORECASE)
_REDUNDANCY_HEADERS = {"required", "qtyrequired", "quantityrequired", "minrequired", "redundancy"}


@dataclass(frozen=True)
class Layout:
    """Where a sheet's header is and what it matches. `match` is None if no table fits.

    `others` are tables that the same headers fit too; `is_tie` says that nothing favours `match`.
    """

    grid: Grid
    header_row: int
    headers: tuple[str, ...]
    titles: tuple[Row, ...]
    match: tables.Match | None
    others: tuple[tables.Match, ...] = ()
    is_tie: bool = False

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
    grids: Sequence[Grid], mapping: tables.SourceMapping, named: Sequence[str], label: str
) -> Layout | None:
    """The best reading of a sheet, or None if it is empty."""
    wanted = [*mapping.columns.values(), *mapping.where, *mapping.reversals]
    keys = {tables.fold(header) for header in wanted}
    best: tuple[tuple[int, ...], Layout] | None = None
    for grid in grids:
        head = grid.head()
        for index in _possible_headers(head, keys):
            row = head[index]
            width = len(row) if grid.delimiter else max(map(len, head))
            headers = tables.name_headers(row + [None] * (width - len(row)))
            match, others, is_tie = _choose_table(headers, mapping, named)
            layout = Layout(grid, index + 1, headers, tuple(head[:index]), match, others, is_tie)
            is_complete = match is not None and match.is_complete
            rank = is_complete, len(match.positions) if match else 0, _filled(row)
            if best is None or rank > best[0]:
                best = rank, layout
            if is_complete:
                break  # to prefer a later header would drop the rows above it
    if best and len(best[1].headers) > cells.MAX_COLUMNS:
        raise cells.too_many_columns(label)
    return best[1] if best else None


def _filled(row: Row) -> int:
    return sum(bool(cell and cell.strip()) for cell in row)


def _possible_headers(head: list[Row], keys: set[str]) -> list[int]:
    """The first row that is about as full as any, and the first rows with known headers."""
    fullest = max(map(_filled, head), default=0)
    if not fullest:
        return []
    first_full = next(index for index, row in enumerate(head) if _filled(row) > 0.6 * fullest)
    known = [
        sum(tables.is_known_header(cell) or tables.fold(cell[:200]) in keys for cell in row if cell)
        for row in head
    ]
    likeliest = sorted(range(len(head)), key=lambda index: -known[index])[:4]
    earliest = [index for index, count in enumerate(known) if count > 1][:4]
    return sorted({first_full, *earliest, *(index for index in likeliest if known[index])})


def _choose_table(
    headers: tuple[str, ...], mapping: tables.SourceMapping, named: Sequence[str]
) -> tuple[tables.Match | None, tuple[tables.Match, ...], bool]:
    def match(name: str, *, loose: bool) -> tables.Match:
        return tables.match_headers(headers, tables.TABLES[name], mapping, loose=loose)

    if mapping.table:
        return match(mapping.table, loose=True), (), False
    mapped = {*mapping.columns, *mapping.constants} - {"system"}
    possible = [name for name, table in tables.TABLES.items() if mapped <= {*table.column_names}]
    if len(possible) == 1:
        return match(possible[0], loose=True), (), False
    matches = [match(name, loose=name in named) for name in possible or tables.TABLES]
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
    is_tie = bool(others) and rank(others[0]) == rank(first)
    return match(first.table.name, loose=True), others, is_tie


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


def problems(layout: Layout, label: str) -> Iterator[str]:
    """Why a sheet that is meant as a table cannot be read as it."""
    match = layout.match
    if match is None:
        return
    if layout.is_tie:
        yield (
            f"{label} fits both {match.table.name} and {layout.others[0].table.name}. Name the "
            "file or sheet after its table, or give it a [[source]] block in sparewise.toml for "
            "each table that it holds."
        )
    if not match.is_complete and len(match.headers) == 1 and re.search("[,; ]", match.headers[0]):
        yield (
            f"{label} has all its headers in one column, {match.headers[0][:80]!r}. Split it into "
            "columns (in Excel: Data, Text to Columns), and save it again."
        )
        return
    for header in match.absent:
        hint = did_you_mean(header, match.headers) or f" It has {_listed(match.headers)}."
        yield f"{label} has no column {header!r}, which its [[source]] block names.{hint}"
    near = match.near_misses() if match.missing else {}
    for name in match.missing:
        wanted = name
        if name in ("mtbf_hours", "energized_hours", "total_failures"):
            wanted += " (it needs energized_hours with a count of failures, or mtbf_hours)"
        hint = f" Did you mean {near[name]!r} as {name}?" if name in near else ""
        yield (
            f"{label} is taken for the {match.table.name} table, but has no column {wanted}."
            f"{hint or f' It has {_listed(match.headers)}.'} Add or rename the column, or map it "
            "in sparewise.toml; `sparewise inspect` drafts the [[source]] block."
        )


def _listed(headers: Sequence[str]) -> str:
    shown = ", ".join(repr(header[:40]) for header in headers[:25])
    return shown + (f" and {len(headers) - 25} more" if len(headers) > 25 else "")


def _is_like_data(row: Row, places: Collection[int]) -> bool:
    filled = [cell for place in places if place < len(row) and (cell := row[place])]
    has_label = any(cell.rstrip().endswith(":") for cell in filled)
    has_number = any(cell.strip().isdigit() for cell in filled)
    return has_number and not has_label and len(filled) >= max(2, 0.6 * len(places))


def cautions(layout: Layout, label: str, mapping: tables.SourceMapping) -> Iterator[str]:
    """What may be read otherwise than its author meant."""
    match = layout.match
    if match is None:
        yield f"{label} matches no table and was left out. `sparewise inspect` shows why."
        return
    table = match.table.name
    for name, header in match.near_misses().items():
        if name not in (*match.missing, *mapping.constants, *mapping.columns):
            yield f"{label}: column {header!r} is not read. Did you mean {name!r}?"
    for name, places in match.rivals.items():
        used = match.headers[match.positions[name]]
        for header in (match.headers[place] for place in places):
            is_repeat = tables.header_key(header) == tables.header_key(used)
            if not is_repeat and tables.fold(used) != tables.fold(name):
                yield (
                    f"{label}: {name} is read from {used!r}, not {header!r}. To change that, set "
                    f"columns.{name} in a [[source]] block."
                )
    for other in () if layout.is_tie else layout.others:
        yield (
            f"{label} is read as {table} only, though it has the columns of {other.table.name} "
            "too. To read both, give it a [[source]] block for each in sparewise.toml."
        )
    if any(_is_like_data(row, match.positions.values()) for row in layout.titles):
        yield (
            f"{label}: rows above the header in row {layout.header_row} look like data, and are "
            "not read. If they are, move the header above them."
        )
    if table == "parts" and not mapping.table and _SHELF_WORDS.search(label):
        yield (
            f"{label} is read as parts that are installed. If it lists spares on the shelf, head "
            "its count on_hand. Otherwise set table or ignore in a [[source]] block."
        )
    for header in (match.headers[place] for place in match.unused if table == "parts"):
        if tables.header_key(header) in _REDUNDANCY_HEADERS:
            yield (
                f"{label}: column {header!r} is not read. Redundancy goes in an rbd table, and "
                "without one every copy is needed."
            )
    for name, place in match.positions.items() if mapping.time_unit != "hours" else ():
        header = match.headers[place]
        if name.endswith("_hours") and header != name and _SAYS_HOURS.search(header):
            yield f"{label}: column {header!r} is read in {mapping.time_unit}, as time_unit says."
    given = {*match.positions, *mapping.constants}
    if table == "installations" and not given & {"failed", "failed_on"}:
        yield f"{label} has neither failed nor failed_on, so none of its stays counts as a failure."
