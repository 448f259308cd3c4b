"""Checking how a sheet's headers were matched: problems stop a load, and notices do not."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from sparewise.schemas import Notice, did_you_mean, listed, notices, tables

from .cells import Row
from .date_columns import fullest_date
from .recognition import Layout
from .toml_text import toml_value

# A list of spares has the same two columns as a parts list.
_SHELF_WORDS = re.compile(r"(?<![a-z])(spares?|allowances?|cosal)(?![a-z])[^,]*$", re.IGNORECASE)
_LOG = tables.TABLES["events"]
# What was used has the same two columns as what is installed.
_LOG_HEADERS = {
    tables.fold(spelling)
    for column in (_LOG["job_id"], _LOG["date"])
    for spelling in (*column.aliases, *column.loose_aliases, "job_id")
} - {"timestamp", "datetime"}
_DATE_OF_USE = re.compile(
    r"(?=.*date).*(issue|trans|document|used|usage|fail|repair|replac|report)"
)
_DATE_OF_CLOSING = re.compile(r"clos|complet")
_DATE_OF_FAILURE = re.compile(r"(?=.*date).*(fail|reported|open|discover)")
_NAMES = ("name", "nomenclature")
_REDUNDANCY_HEADERS = {"required", "qtyrequired", "quantityrequired", "minrequired", "redundancy"}


def header_problems(layout: Layout, label: str) -> Iterator[str]:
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
    keys = (lookup.setting.key for lookup in layout.lookups)
    for header in (
        *match.absent,
        *(k for k in keys if tables.find_header(k, match.headers) is None),
    ):
        hint = did_you_mean(header, match.headers) or f" It has {_listed(match.headers)}."
        yield f"{label} has no column {header!r}, which its [[source]] block names.{hint}"
    near = suggested_headers(layout, match) if match.missing else {}
    for name in match.missing:
        wanted = name
        if name in ("mtbf_hours", "energized_hours", "total_failures"):
            wanted += " (it needs energized_hours with a count of failures, or mtbf_hours)"
        hint = f" Did you mean {near[name]!r} as {name}?" if name in near else ""
        if name in near and (clock := tables.other_clock(near[name], match.table[name])):
            hint += f" It counts {clock}, so convert it to hours first."
        yield (
            f"{label} is taken for the {match.table.name} table, but has no column {wanted}."
            f"{hint or f' It has {_listed(match.headers)}.'} Add or rename the column, or map it "
            "in sparewise.toml; `sparewise inspect` drafts the [[source]] block."
        )


def suggested_headers(layout: Layout, match: tables.Match) -> dict[str, str]:
    """For each column without a header, an unused one that may be it."""
    near = match.near_misses()
    if "date" in match.missing:
        rows = layout.grid.head()[layout.header_row :]
        columns = {
            match.headers[place]: [row[place] if place < len(row) else None for row in rows]
            for place in match.unused
        }
        near |= {"date": best} if (best := fullest_date(columns)) else {}
    return near


def _listed(headers: Sequence[str]) -> str:
    shown = ", ".join(repr(header[:40]) for header in headers[:25])
    return shown + (f" and {len(headers) - 25} more" if len(headers) > 25 else "")


def _is_like_data(row: Row, places: Collection[int]) -> bool:
    filled = [cell for place in places if place < len(row) and (cell := row[place])]
    has_label = any(cell.rstrip().endswith(":") for cell in filled)
    has_number = any(cell.strip().isdigit() for cell in filled)
    return has_number and not has_label and len(filled) >= max(2, 0.6 * len(places))


def header_notices(layout: Layout, label: str, mapping: tables.SourceMapping) -> Iterator[Notice]:
    """What may be read otherwise than its author meant."""
    match = layout.match
    if match is None:
        yield notices.reading.FILE_MATCHES_NO_TABLE(file=label)
        return
    table = match.table.name
    for name, header in match.near_misses().items():
        is_assumed = f"constants.{name}" in mapping.guessed
        if is_assumed or name not in (*match.missing, *mapping.constants, *mapping.columns):
            kind = (
                notices.reading.NAME_COLUMN_NOT_READ
                if name in _NAMES
                else notices.reading.COLUMN_NOT_READ
            )
            yield kind(file=label, header=header, column=name)
    for name, places in (match.rivals | _earlier_dates(match, mapping)).items():
        used = match.headers[match.positions[name]]
        for header in (match.headers[place] for place in places):
            is_repeat = tables.header_key(header) == tables.header_key(used)
            if not is_repeat and tables.fold(used) != tables.fold(name):
                kind = (
                    notices.reading.NAME_COLUMN_NOT_READ
                    if name in _NAMES
                    else notices.reading.COLUMN_HAS_RIVAL
                )
                yield kind(file=label, column=name, used=used, header=header)
    for other in () if layout.is_tie else layout.others:
        yield notices.reading.SECOND_TABLE_NOT_READ(file=label, table=table, other=other.table.name)
    if any(_is_like_data(row, match.positions.values()) for row in layout.titles):
        yield notices.reading.ROWS_ABOVE_HEADER(file=label, row=layout.header_row)
    if table == "parts":
        yield from _parts_notices(match, label, mapping)
    yield from _assumptions(match, label, mapping)
    given = {*match.positions, *mapping.constants}
    if table == "installations" and not given & {"failed", "failed_on"}:
        yield notices.reading.NO_FAILURE_COLUMN(file=label)


def _assumptions(
    match: tables.Match, label: str, mapping: tables.SourceMapping
) -> Iterator[Notice]:
    """What a block's `guessed` says was assumed and not yet checked."""
    guessed = dict.fromkeys(mapping.guessed, True)
    if guessed.pop("constants.asset", False) and "asset" in mapping.constants:
        yield notices.reading.ONE_SITE_ASSUMED(file=label)
    if guessed.pop("constants.action", False) and "action" in mapping.constants:
        yield notices.reading.EVERY_ISSUE_COUNTS(file=label)
    if guessed.pop("values.action", False) and "action" in match.positions:
        meanings = mapping.values.get("action", {})
        codes = [c for c, meant in meanings.items() if meant == "failure" and c != tables.ANY_OTHER]
        yield notices.reading.WORK_TYPES_ASSUMED(
            file=label,
            header=match.headers[match.positions["action"]],
            values=listed([*map(repr, codes), "any others"]),
        )
    if guessed:
        written = mapping.model_dump(mode="json")
        settings = "; ".join(_as_written(name, written) for name in guessed)
        yield notices.reading.SETTINGS_GUESSED(file=label, settings=settings)


def _as_written(name: str, settings: dict[str, Any]) -> str:
    setting, _, key = name.partition(".")
    value = settings.get(setting)
    value = value.get(key) if key and isinstance(value, dict) else value
    return name if value is None else f"{name} = {toml_value(value)}"


def _earlier_dates(match: tables.Match, mapping: tables.SourceMapping) -> dict[str, list[int]]:
    """Unread dates of the failure, where the closing date is read.

    A job may be closed months after the failure that opened it.
    """
    keys = [tables.header_key(header) for header in match.headers]
    place = match.positions.get("date")
    if place is None or "date" in mapping.columns or not _DATE_OF_CLOSING.search(keys[place]):
        return {}
    earlier = [other for other in match.unused if _DATE_OF_FAILURE.match(keys[other])]
    return {"date": [*match.rivals.get("date", []), *earlier]}


def _parts_notices(
    match: tables.Match, label: str, mapping: tables.SourceMapping
) -> Iterator[Notice]:
    """Signs that a file is no parts list. Any file with a part and a quantity passes for one."""
    unused = {tables.header_key(match.headers[i]): match.headers[i] for i in match.unused}
    of_a_log = [unused[key] for key in unused if key in _LOG_HEADERS or _DATE_OF_USE.match(key)]
    if not mapping.table and _SHELF_WORDS.search(label):
        yield notices.reading.PARTS_MAY_BE_STOCK(file=label)
    if not mapping.table and of_a_log:
        yield notices.reading.PARTS_MAY_BE_A_LOG(file=label, header=of_a_log[0])
    for key, header in unused.items():
        if key in _REDUNDANCY_HEADERS:
            yield notices.reading.REDUNDANCY_NOT_READ(file=label, header=header)
