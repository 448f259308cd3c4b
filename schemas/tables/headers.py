"""Matching a row of headers to the columns of a table."""

import difflib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from .columns import Column, Table
from .definitions import TABLES
from .mapping import SourceMapping
from .text import fold, trim
from .units import dimension_of, header_unit

_CURRENCIES = ("usd", "eur", "gbp")
_COUNTS = {"critical_failures", "noncritical_failures", "total_failures"}
# Too vague to read as the column, but too likely to pass over while its default stands in.
_MAY_MEAN = {
    ("events", "quantity"): "units, count, issued, used, consumed, replaced, failures, menge",
    ("lifetimes", "count"): "number, n, units, freq, weight",
    ("assets", "duty_cycle"): "utilization, utilisation, usage, usage rate, optempo",
    ("rbd", "installed"): "total, count, units, fitted",
    ("rbd", "required"): "min, minimum, req, reqd, qty req, qty reqd, min qty",
    ("parts", "block_id"): "subsystem, assembly",
}


@dataclass(frozen=True)
class Match:
    """How headers fit a table. `positions` gives each column's place among the headers.

    `rivals` are the places of other headers that would fit a column as well. `missing` are the
    required columns that have neither a header nor a constant; `absent` are the headers that the
    mapping names and the file lacks.
    """

    table: Table
    headers: tuple[str, ...]
    positions: dict[str, int]
    rivals: dict[str, list[int]]
    missing: tuple[str, ...]
    absent: tuple[str, ...]

    @property
    def is_complete(self) -> bool:
        return not self.missing and not self.absent

    @property
    def score(self) -> int:
        return len(self.positions.keys() - {"system"})

    @property
    def unused(self) -> list[int]:
        used = set(self.positions.values())
        return [place for place in range(len(self.headers)) if place not in used]

    def near_misses(self) -> dict[str, str]:
        """For each column without a header, an unused header that looks like a slip for it."""
        unused = tuple(self.headers[place] for place in self.unused)
        return dict(_near_misses(self.table.name, frozenset(self.positions), unused))


# A folder may hold thousands of files with the same headers.
@lru_cache(maxsize=1_000)
def _near_misses(
    table_name: str, matched: frozenset[str], headers: tuple[str, ...]
) -> dict[str, str]:
    known = known_spellings()
    unused = {fold(header[:100]): header for header in headers}
    # A subsystem taken for the system would split one plan into several.
    strangers = [key for key in unused if key not in known and key != "subsystem"]
    # "MTBF (cycles)" is no slip, but needs its author's attention just as much.
    qualified = {fold(re.split(r"[(\[]", unused[key])[0]): unused[key] for key in strangers}
    by_word = {
        fold(word): unused[key] for key in strangers for word in re.split(r"[\W_]", unused[key])
    }
    found = {}
    for column in TABLES[table_name].columns:
        if column.name in matched:
            continue
        vague = _MAY_MEAN.get((table_name, column.name))
        if vague and (likely := [k for k in map(fold, vague.split(", ")) if k in unused]):
            found[column.name] = unused[likely[0]]
        for spelling in map(fold, (column.name, *column.aliases)):
            if spelling in qualified:
                found[column.name] = qualified[spelling]
                break
            # A default would silently stand in for a column such as "Qty Drawn".
            if column.default is not None and spelling in by_word:
                found[column.name] = by_word[spelling]
                break
            near = difflib.get_close_matches(spelling, strangers, n=1, cutoff=0.88)
            if not near and spelling == fold(column.name):
                # "Station" is as near as this to "action", but a slip seldom alters the start.
                alike = [key for key in strangers if key[:1] in spelling[:2]]
                near = difflib.get_close_matches(spelling, alike, n=1, cutoff=0.75)
            if near:
                found[column.name] = unused[near[0]]
                break
    return found


def name_headers(cells: Sequence[str | None]) -> tuple[str, ...]:
    """A distinct name for each column: "column 3" if unnamed, "Qty (2)" for the second Qty."""
    names: dict[str, None] = {}
    for place, cell in enumerate(cells, 1):
        name = base = " ".join(trim(cell or "").split()) or f"column {place}"
        repeat = 1
        while name in names:
            repeat += 1
            name = f"{base} ({repeat})"
        names[name] = None
    return tuple(names)


def find_header(name: str, headers: Sequence[str]) -> int | None:
    """The place of the header that a mapping names: as spelt if possible, else loosely."""
    if name in headers:
        return headers.index(name)
    folded = fold(name)
    return next((i for i, header in enumerate(headers) if folded and fold(header) == folded), None)


def header_key(header: str) -> str:
    """The folded header without the number that tells repeats apart."""
    return fold(re.sub(r" \(\d+\)$", "", header[:200]))


@cache
def _spellings(table_name: str, loose: bool) -> dict[str, tuple[str, int]]:
    return {
        fold(spelling) + unit: (column.name, rank)
        for column in TABLES[table_name].columns
        for rank, spelling in enumerate(
            (column.name, *column.aliases, *(column.loose_aliases if loose else ()))
        )
        for unit in ("", *(_CURRENCIES if column.name == "unit_cost" else ()))
    }


@cache
def _stems(column: Column) -> set[str]:
    """The column's spellings without any unit of their own."""
    spellings = (column.name, *column.aliases)
    return {fold((header_unit(each, column) or (each,))[0]) for each in spellings} - {""}


@lru_cache(maxsize=20_000)
def _column_headed(header: str, table_name: str, loose: bool) -> tuple[str, int] | None:
    """The column that a header names, with or without a unit, and how likely the spelling is."""
    spellings = _spellings(table_name, loose)
    if found := spellings.get(header_key(header)):
        return found
    for column in TABLES[table_name].columns:
        if dimension_of(column) and any(stem in fold(header) for stem in _stems(column)):
            split = header_unit(header, column)
            if split and fold(split[0]) in _stems(column):
                return column.name, len(spellings)
    return None


def derived_header(name: str) -> str:
    """The header under which a column that is worked out joins the file's own."""
    return f"<{name}>"


@cache
def known_spellings() -> frozenset[str]:
    return frozenset(spelling for name in TABLES for spelling in _spellings(name, False))


@cache
def _any_stem() -> re.Pattern[str]:
    """A quick test that spares most cells of a file's first rows the search for a unit."""
    columns = [column for table in TABLES.values() for column in table.columns]
    return re.compile("|".join(stem for c in columns if dimension_of(c) for stem in _stems(c)))


def is_known_header(text: str) -> bool:
    return _is_known_header(text[:200])


# Every cell of each file's first rows is tried, and a folder of exports repeats most of them.
@lru_cache(maxsize=20_000)
def _is_known_header(text: str) -> bool:
    if header_key(text) in known_spellings():
        return True
    return _any_stem().match(fold(text[:60])) is not None and any(
        _column_headed(text, name, False) for name in TABLES
    )


def is_table_header(cells: Sequence[str]) -> bool:
    """Whether the cells would do as the header of some table."""
    plain = SourceMapping(file="*")
    return sum(map(is_known_header, cells)) > 1 and any(
        match_headers(cells, table, plain, loose=False).is_complete for table in TABLES.values()
    )


def is_pub_log(headers: Sequence[str]) -> bool:
    """Whether they are those of one of the Defense Logistics Agency's PUB LOG files."""
    keys = {header_key(header) for header in headers}
    marks = ({"cancelledniin"}, {"dssweight"}, {"dsscube"}, {"moe", "unitprice"})
    return "niin" in keys and any(mark <= keys for mark in marks)


def _successor_first(headers: Sequence[str]) -> dict[str, str]:
    """The columns of a list that gives each part with the number that it supersedes."""
    old = next((each for each in headers if header_key(each) in ("supersedes", "replaces")), None)
    parts = (h for h in headers if (_column_headed(h[:200], "stock", True) or "?")[0] == "niin")
    new = old and next(parts, None)
    return {"niin": old, "replaced_by": new} if old and new else {}


def match_headers(
    headers: Sequence[str], table: Table, mapping: SourceMapping, *, loose: bool
) -> Match:
    derived = {name: derived_header(name) for name in mapping.derived_columns}
    chosen = mapping.columns | derived
    if table.name == "substitutes" and not chosen and is_pub_log(headers):
        chosen = {"niin": "CANCELLED_NIIN", "replaced_by": "NIIN"}
    elif table.name == "substitutes" and not chosen:
        chosen = _successor_first(headers)
    named = {name: find_header(header, headers) for name, header in chosen.items()}
    positions = {
        name: place
        for name, place in named.items()
        if place is not None and name in table.column_names
    }
    settled = chosen.keys() | mapping.constants.keys()
    fitting = sorted(
        (*found, place)
        for place, header in enumerate(headers)
        if (found := _column_headed(header[:200], table.name, loose))
        and place not in positions.values()
    )
    rivals: dict[str, list[int]] = {}
    for name, _, place in fitting:
        if name not in settled and positions.setdefault(name, place) != place:
            rivals.setdefault(name, []).append(place)
    absent = tuple(
        header for header in mapping.named_headers if find_header(header, headers) is None
    )
    given = {*positions, *mapping.constants, *(n for n, h in mapping.columns.items() if h)}
    missing = [c.name for c in table.columns if c.required and c.name not in given]
    if table.name == "events" and mapping.issue_sign and "quantity" not in positions:
        missing.append("quantity")
    if table.name == "catalog" and given <= {"system", "niin"}:
        missing.append("unit_cost")
    if table.name == "failure_metrics" and "mtbf_hours" not in given:
        if "energized_hours" not in given:
            missing.append("energized_hours" if given & _COUNTS else "mtbf_hours")
        elif not given & _COUNTS:
            missing.append("total_failures")
    in_order = {name: positions[name] for name in table.column_names if name in positions}
    return Match(table, tuple(headers), in_order, rivals, tuple(missing), absent)
