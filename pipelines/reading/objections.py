"""What is wrong or doubtful in the way that a sheet's headers were matched."""

import re
from collections.abc import Collection, Iterator, Sequence

from sparewise.schemas import did_you_mean, tables

from .cells import Row
from .recognition import Layout

# A list of spares has the same two columns as a parts list.
_SHELF_WORDS = re.compile(r"(?<![a-z])(spares?|allowances?|cosal)(?![a-z])[^,]*$", re.IGNORECASE)
_SAYS_HOURS = re.compile(r"(?<![a-z])(h|hrs?|hours?)(?![a-z])", re.IGNORECASE)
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
_REDUNDANCY_HEADERS = {"required", "qtyrequired", "quantityrequired", "minrequired", "redundancy"}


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
    for name, places in (match.rivals | _earlier_dates(match, mapping)).items():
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
    if table == "parts":
        yield from _parts_cautions(match, label, mapping)
    for name, place in match.positions.items() if mapping.time_unit != "hours" else ():
        header = match.headers[place]
        if name.endswith("_hours") and header != name and _SAYS_HOURS.search(header):
            yield f"{label}: column {header!r} is read in {mapping.time_unit}, as time_unit says."
    given = {*match.positions, *mapping.constants}
    if table == "installations" and not given & {"failed", "failed_on"}:
        yield f"{label} has neither failed nor failed_on, so none of its stays counts as a failure."


def _earlier_dates(match: tables.Match, mapping: tables.SourceMapping) -> dict[str, list[int]]:
    """A job may be closed months after the failure that opened it."""
    keys = [tables.header_key(header) for header in match.headers]
    place = match.positions.get("date")
    if place is None or "date" in mapping.columns or not _DATE_OF_CLOSING.search(keys[place]):
        return {}
    earlier = [other for other in match.unused if _DATE_OF_FAILURE.match(keys[other])]
    return {"date": [*match.rivals.get("date", []), *earlier]}


def _parts_cautions(
    match: tables.Match, label: str, mapping: tables.SourceMapping
) -> Iterator[str]:
    """Many files have a part and a quantity, and so pass for a parts list."""
    unused = {tables.header_key(match.headers[i]): match.headers[i] for i in match.unused}
    of_a_log = [unused[key] for key in unused if key in _LOG_HEADERS or _DATE_OF_USE.match(key)]
    if not mapping.table and _SHELF_WORDS.search(label):
        yield (
            f"{label} is read as parts that are installed. If it lists spares on the shelf, head "
            "its count on_hand. Otherwise set table or ignore in a [[source]] block."
        )
    if not mapping.table and of_a_log:
        yield (
            f"{label} is read as parts that are installed, though {of_a_log[0]!r} suggests parts "
            'that were used. Set table = "events" or "parts" in a [[source]] block.'
        )
    for key, header in unused.items():
        if key in _REDUNDANCY_HEADERS:
            yield (
                f"{label}: column {header!r} is not read. Redundancy goes in an rbd table, and "
                "without one every copy is needed."
            )
