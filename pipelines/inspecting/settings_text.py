"""Drafts as the text of a sparewise.toml, with the reason for each guess beside it."""

import textwrap
from collections.abc import Iterator, Mapping

from sparewise.schemas import counted, tables

from .. import reading

HEADING = """\
# Drafted by `sparewise inspect --write`. It runs as it is.
# Check each line marked GUESS, then take its setting out of `guessed`: until then every result
# has a notice about it."""
_SPREAD = ("columns", "constants", "where", "units", "date_format", "reversals", "values")
_MOST_COLUMNS_OF_CODES = 8


def draft_text(draft: reading.Draft, codes: Mapping[str, Mapping[str, int]]) -> str:
    """Valid TOML: what the files were taken for, the counts of their codes, and their blocks."""
    sample = draft.sample
    name = sample.pattern if sample.sheet is None else f"{sample.pattern}, sheet {sample.sheet}"
    said = "; ".join(filter(None, [draft.layout, draft.remark])) or (
        "" if draft.blocks else "matches no table"
    )
    lines = [comment(f"{name}: {said}")] if said else []
    lines += [comment(code_counts(header, counts)) for header, counts in codes.items()]
    return "\n".join(
        [*lines, "\n\n".join("\n".join(_lines(block)) for block in draft.blocks)]
    ).strip()


def code_columns(draft: reading.Draft) -> dict[str, dict[str, int]]:
    """The values of each column of codes with their counts; first those that the blocks use."""
    sample = draft.sample
    settings = [block.settings for block in draft.blocks]
    used = [header for each in settings for header in each.get("where", {})]
    used += [block.columns["action"] for block in draft.blocks if "action" in block.columns]
    read = {header for block in draft.blocks for header in block.columns.values()}
    periods = {
        sample.headers[period.place]
        for period in reading.periods_in(sample.headers, reading.ANY_YEAR)
    }
    found = {}
    for header in dict.fromkeys([*used, *sample.headers]):
        is_used = header in used
        if header in periods or (header in read and (not is_used or header in _amounts(draft))):
            continue
        counts = sample.codes(header)
        repeats = len(counts) > 1 and 2 * len(counts) <= sum(counts.values())
        is_code = repeats and max(map(len, counts)) <= 40 and not sample.holds_dates(header)
        is_amount = sample.holds_numbers(header) and len({len(code) for code in counts if code}) > 1
        if counts and (is_used or (is_code and not is_amount)):
            found[header] = counts
    return dict(list(found.items())[:_MOST_COLUMNS_OF_CODES])


def _amounts(draft: reading.Draft) -> set[str]:
    names = ("niin", "quantity", "on_hand")
    return {block.columns.get(name, "") for block in draft.blocks for name in names}


def code_counts(header: str, counts: Mapping[str, int]) -> str:
    listed = ", ".join(f"{code or '(blank)'} {rows:,}" for code, rows in counts.items())
    return f"{header} ({counted(sum(counts.values()), 'row')}): {listed}"


def comment(text: str) -> str:
    """Any text as comment lines. A cell's line break must not end the comment."""
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return textwrap.fill(printable, 100, initial_indent="# ", subsequent_indent="#   ")


def _lines(block: reading.Block) -> Iterator[str]:
    yield "[[source]]"
    order = ["file", "sheet", "table", "lookup", "periods", "year", "tree", "columns", "constants"]
    for setting in dict.fromkeys([*order, *block.settings]):
        value = block.settings.get(setting)
        if setting in _SPREAD and isinstance(value, dict):
            for key, item in value.items():
                written = f"{setting}.{reading.toml_key(key)} = {reading.toml_value(item)}"
                yield _remarked(written, block, f"{setting}.{key}")
        elif value is not None and setting != "guessed":
            yield _remarked(f"{setting} = {reading.toml_value(value)}", block, setting)
    if block.guessed:
        yield f"guessed = {reading.toml_value(block.guessed)}"


def _remarked(line: str, block: reading.Block, name: str) -> str:
    remark = block.remarks.get(name) or _unit_remark(block, name)
    remark = f"GUESS: {remark}" if name in block.guessed else remark
    if not remark:
        return line
    return f"{line}  {comment(remark)}" if len(line + remark) < 96 else f"{comment(remark)}\n{line}"


def _unit_remark(block: reading.Block, name: str) -> str | None:
    setting, _, column_name = name.partition(".")
    if setting != "columns" or block.table is None:
        return None
    return reading.unit_remark(block.columns[column_name], tables.TABLES[block.table][column_name])
