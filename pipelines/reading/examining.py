"""Working out what each file and sheet holds, with the [[source]] blocks applied."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from sparewise.schemas import InputError, did_you_mean, load_toml, notices, tables

from . import files
from .cells import Grid
from .files import name_matches
from .findings import ASSUMED_IN_A_LOG, NO_MAPPING, Finding
from .header_checks import header_notices, header_problems
from .lookups import open_lookup
from .recognition import Layout, recognise, tables_named
from .skipped_sheets import without_hidden_copies, without_own_output, without_side_sheets

SETTINGS_FILE = "sparewise.toml"


def examine(
    paths: Sequence[Path],
    *,
    table: str | None = None,
    skip: Sequence[Path] = (),
    drafted: Sequence[tables.SourceMapping] = (),
) -> Iterator[tuple[Path, files.Stamp | None, list[Finding]]]:
    """Each file with its findings, from its first rows only. `drafted` are further blocks."""
    seen = {path.resolve() for path in skip}
    for given in paths:
        listed = files.list_files(given)
        is_folder = given.is_dir()
        folder = (given if is_folder else given.parent).resolve()
        blocks = [*read_blocks(folder), *drafted]
        lookups = [lookup for block in blocks for lookup in block.lookup]
        for path in (folder / file.name for file in listed):
            if path.resolve() in seen:
                continue
            seen.add(path.resolve())
            own = [block for block in blocks if name_matches(path.name, block.file)]
            try:
                with files.os_errors_explained(path):
                    stamp = files.stamp(path)
                with files.unchanged(path, stamp):
                    findings = _examine_file(path, own, table, is_named=not is_folder)
            except InputError as error:
                yield path, None, [Finding(path, path.name, problems=(str(error),))]
            else:
                is_looked_up = any(name_matches(path.name, each.file) for each in lookups)
                is_table = any(f.layout and f.layout.match and not f.problems for f in findings)
                yield path, stamp, [] if is_looked_up and not own and not is_table else findings
        names = [file.name for file in listed]
        for block in blocks if is_folder else ():
            is_file = not (block.ignore or block.query)
            if is_file and not any(name_matches(name, block.file) for name in names):
                hint = did_you_mean(block.file, names)
                notice = notices.reading.BLOCK_MATCHES_NO_FILE(pattern=block.file, hint=hint)
                path = folder / SETTINGS_FILE
                yield path, None, [Finding.left_out(path, SETTINGS_FILE, notice)]


def read_blocks(folder: Path) -> list[tables.SourceMapping]:
    path = folder / SETTINGS_FILE
    if not path.is_file():
        return []
    return load_toml(tables.FolderSettings, path).source


def _exact_table(name: str) -> str | None:
    """A file or sheet called just `rbd` is meant as that table, whatever its headers are."""
    return next((table for table in tables.TABLES if tables.fold(table) == tables.fold(name)), None)


def _examine_file(
    path: Path, blocks: list[tables.SourceMapping], table: str | None, *, is_named: bool
) -> list[Finding]:
    if not table and any(block.ignore and block.sheet is None for block in blocks):
        return []
    if table:
        blocks = [
            block.model_copy(update={"table": table})
            for block in blocks
            if block.table in (None, table) and not (block.ignore and block.sheet is None)
        ]
    suffix, named = path.suffix.casefold(), tables_named(path.name.rsplit(".", 1)[0])
    is_expected = is_named or bool(blocks) or suffix in files.TABLE_SUFFIXES
    left_out = f"{path.name} is not a CSV, Excel or Parquet file"
    if suffix in files.UNREAD_DATA_SUFFIXES and (is_expected or named):
        raise InputError(f"{left_out}. Save it as one, or move it out of the folder.")
    if not is_expected and suffix not in files.TEXT_SUFFIXES:
        return [Finding.left_out(path, path.name, notices.reading.FILE_NOT_A_TABLE(file=path.name))]
    try:
        encoding = next((block.encoding for block in blocks if block.encoding), None)
        ignored = [block.sheet for block in blocks if block.ignore and block.sheet]
        sheets = files.open_sheets(
            path, encoding, lambda name: not any(name_matches(name, each) for each in ignored)
        )
    except InputError as error:
        if is_expected or named:
            raise
        return [Finding.left_out(path, path.name, notices.reading.FILE_UNREADABLE(problem=error))]
    findings = examine_sheets(path, sheets, blocks, table, named)
    is_unmatched = not any(finding.layout and finding.layout.match for finding in findings)
    if is_unmatched and not blocks and (meant := _exact_table(path.name.split(".")[0])):
        findings = examine_sheets(path, sheets, blocks, table or meant, named)
    if any(finding.layout and finding.layout.is_own_output for finding in findings):
        return without_own_output(findings, is_named=is_named)
    if not any(finding.layout for finding in findings) and not any(b.ignore for b in blocks):
        message = f"{path.name} is empty. Export it again, or remove it."
        if is_expected or named:
            raise InputError(message)
        return [Finding.left_out(path, path.name, notices.reading.FILE_UNREADABLE(problem=message))]
    return without_hidden_copies(without_side_sheets(findings, table))


def examine_sheets(
    path: Path,
    sheets: list[Sequence[Grid]],
    blocks: list[tables.SourceMapping],
    table: str | None,
    named_by_file: list[str],
) -> list[Finding]:
    names = [name for grids in sheets if (name := grids[0].sheet) is not None]
    for block in blocks:
        if block.sheet and not any(name_matches(name, block.sheet) for name in names):
            listed = f" It has {', '.join(map(repr, names))}." if names else " Remove `sheet`."
            raise InputError(
                f"{path.name} has no sheet {block.sheet!r}, which its [[source]] block names."
                f"{did_you_mean(block.sheet, names) or listed}"
            )
    findings = []
    for grids in sheets:
        sheet = grids[0].sheet
        label = path.name if sheet is None else f"{path.name}, sheet {sheet}"
        own = [b for b in blocks if not b.sheet or name_matches(sheet or "", b.sheet)]
        if any(block.ignore for block in own):
            continue
        named = tables_named(sheet or "")
        for mapping in own or [NO_MAPPING.model_copy(update={"table": table})]:
            lookups = [open_lookup(each, path, mapping.encoding) for each in mapping.lookup]
            layout = recognise(grids, mapping, named or named_by_file, label, lookups)
            if layout and not layout.match and (table_name := _exact_table(sheet or "")):
                as_named = mapping.model_copy(update={"table": table_name})
                layout = recognise(grids, as_named, named, label, lookups)
            if layout is not None:
                findings.append(_finding(path, label, layout, mapping))
            elif named or mapping.sheet:
                findings.append(
                    Finding.left_out(path, label, notices.reading.SHEET_IS_EMPTY(file=label))
                )
    return findings


def _with_assumed_columns(
    layout: Layout, mapping: tables.SourceMapping
) -> tuple[Layout, tables.SourceMapping]:
    """Take a log without equipment for one site, and one without a work type for failures."""
    match = layout.match
    if match is None or not (match.table.name == "events" or mapping.periods):
        return layout, mapping
    # A header that looks like a slip for one of the two is better corrected than passed over.
    lacking = [name for name in match.missing if name not in match.near_misses()]
    assumed = {name: ASSUMED_IN_A_LOG[name] for name in lacking if name in ASSUMED_IN_A_LOG}
    if not assumed or len(assumed) < len(match.missing):
        return layout, mapping
    guessed = [f"constants.{name}" for name in assumed if match.table.name == "events"]
    mapping = mapping.model_copy(
        update={"constants": mapping.constants | assumed, "guessed": [*mapping.guessed, *guessed]}
    )
    match = tables.match_headers(layout.headers, match.table, mapping, loose=True)
    return replace(layout, match=match), mapping


def _finding(path: Path, label: str, layout: Layout, mapping: tables.SourceMapping) -> Finding:
    layout, mapping = _with_assumed_columns(layout, mapping)
    found = list(header_problems(layout, label))
    if layout.match:
        found += [
            f"{SETTINGS_FILE}, the block for {label}: {mistake}"
            for mistake in mapping.mistakes(layout.match.table.name)
        ]
    return Finding(
        path, label, layout, mapping, (*found,), (*header_notices(layout, label, mapping),)
    )
