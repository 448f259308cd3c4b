"""Drafting a [[source]] block for a sheet, from its headers and first rows."""

from collections.abc import Iterator

from sparewise.schemas import tables

from .findings import Finding
from .header_checks import suggested_headers
from .recognition import Layout
from .toml_text import toml_value as _toml

_CODES_LISTED = 12


def nearest_match(layout: Layout, mapping: tables.SourceMapping) -> tables.Match:
    """The table that the sheet was taken for, or else the one that it comes nearest to."""
    if layout.match:
        return layout.match
    # A foreign export is most often a log, so that wins a tie.
    names = sorted(tables.TABLES, key=lambda name: name != "events")
    return max(
        (
            tables.match_headers(layout.headers, tables.TABLES[n], mapping, loose=True)
            for n in names
        ),
        key=lambda match: match.score + len(match.near_misses()),
    )


def draft_block(finding: Finding, layout: Layout) -> str:
    """Valid TOML that reads the sheet as now, with a comment for each thing left to decide."""
    mapping = finding.mapping
    match = nearest_match(layout, mapping)
    lines = ["[[source]]", f"file = {_toml(finding.path.name)}"]
    if layout.grid.sheet is not None:
        lines.append(f"sheet = {_toml(layout.grid.sheet)}")
    guess = "" if layout.match else f"  # a guess; the tables are {', '.join(tables.TABLES)}"
    lines.append(f"table = {_toml(match.table.name)}{guess}")
    near = suggested_headers(layout, match)
    for name in match.table.column_names:
        if name in mapping.derived_columns:
            continue
        if name in match.positions:
            header = match.headers[match.positions[name]]
            remark = unit_remark(header, match.table[name]) if name not in mapping.units else None
            lines.append(f"columns.{name} = {_toml(header)}{f'  # {remark}' if remark else ''}")
        elif mapping.columns.get(name) == "":
            lines.append(f'columns.{name} = ""')
        elif name in near and name not in mapping.constants:
            remark = unit_remark(near[name], match.table[name])
            doubt = f"is this it? It {remark}" if remark else "is this it?"
            lines.append(f"# columns.{name} = {_toml(near[name])}  # {doubt}")
        elif name in match.missing or name in mapping.columns:
            choices = f" ({', '.join(c)})" if (c := match.table[name].choices) else ""
            lines.append(f'# columns.{name} = "?"  # needed, or one value for every row:')
            lines.append(f'# constants.{name} = "?"{choices and "  #" + choices}')
    if "system" not in (*match.positions, *mapping.constants):
        lines.append('# constants.system = "?"  # needed if there are several systems')
    kept = mapping.model_dump(exclude={"file", "sheet", "table", "columns"}, exclude_defaults=True)
    kept["lookup"] = [each.model_dump(exclude_none=True) for each in mapping.lookup]
    lines += [f"{setting} = {_toml(value)}" for setting, value in kept.items() if value != []]
    return "\n".join([*lines, *_unread_values(layout, match, mapping)])


def unit_remark(header: str, column: tables.Column) -> str | None:
    """What a draft must say where a header's unit is not the column's."""
    if clock := tables.other_clock(header, column):
        return f"counts {clock}, which would be read as hours"
    stated, stored = tables.header_unit(header, column), tables.stored_unit(column)
    if stated and stored and stated[1].size != stored.size:
        return f"is in {stated[1].name}, and is converted"
    return None


def _unread_values(
    layout: Layout, match: tables.Match, mapping: tables.SourceMapping
) -> Iterator[str]:
    """Suggest a setting for the first rows' codes and dates that cannot be read as they are."""
    rows = layout.grid.head()[layout.header_row :]
    for name, place in match.positions.items():
        column = match.table[name]
        is_coded = column.kind in (tables.Kind.CHOICE, tables.Kind.FLAG)
        if not (name not in mapping.values if is_coded else column.is_date):
            continue
        texts = dict.fromkeys(text for row in rows if place < len(row) and (text := row[place]))
        unread = [text[:60] for text in texts if not _can_read(text, column)][:_CODES_LISTED]
        if unread and is_coded:
            choices = ", ".join(column.choices or ["true", "false"])
            yield f"# values.{name} = {_toml(dict.fromkeys(unread, '?'))}  # each one of {choices}"
        elif unread and not mapping.date_format:
            yield (
                f'# date_format.{name} = "?"  # for {_toml(unread[0])}: "day-first", '
                '"month-first", "YYDDD", or a pattern'
            )


def _can_read(text: str, column: tables.Column) -> bool:
    try:
        tables.parse_cell(text, column, tables.Style())
    except tables.BadValueError:
        return False
    return True
