"""Examining files together, so that known exports are read even without a sparewise.toml."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from sparewise.schemas import notices, tables

from . import files
from .drafting.folder_drafts import RATE_TABLES, FolderDrafter, is_plain
from .examining import examine, read_blocks
from .findings import Finding, UnwrittenMapping

Examined = tuple[Path, files.Stamp | None, list[Finding]]


def examine_folders(
    paths: Sequence[Path],
    *,
    table: str | None = None,
    skip: Sequence[Path] = (),
    drafted: Sequence[tables.SourceMapping] = (),
) -> list[Examined]:
    """Each file with its findings. `drafted` are blocks to try, besides those of sparewise.toml."""
    examined = list(examine(paths, table=table, skip=skip, drafted=drafted))
    if table:
        return examined
    results = []
    for folder in dict.fromkeys(path.parent for path, _, _ in examined):
        beside = [each for each in examined if each[0].parent == folder]
        known = {each[0]: each for each in _read_as_known_exports(folder, beside, drafted)}
        guessed = [
            b for b in (*read_blocks(folder), *drafted) if b.ignore and "ignore" in b.guessed
        ]
        for path, stamp, findings in (known.get(each[0], each) for each in beside):
            if any(files.name_matches(path.name, block.file) for block in guessed):
                notice = notices.reading.FILE_LEFT_OUT_BY_A_GUESS(file=path.name)
                findings = [*findings, Finding.left_out(path, path.name, notice)]
            results.append((path, stamp, findings))
    return results


def _read_as_known_exports(
    folder: Path, examined: list[Examined], drafted: Sequence[tables.SourceMapping]
) -> Iterator[Examined]:
    findings = [finding for _, _, found in examined for finding in found]
    if all(each.has_block or not each.layout or is_plain(each) for each in findings):
        return
    drafter = FolderDrafter(folder, findings, guesses=False)
    blocks, names = [], dict[Path, str | None]()
    drafts = drafter.drafts()
    has_own_rates = not drafter.held.isdisjoint(RATE_TABLES)
    names_assets = any(
        "asset" in block.columns for draft in drafts for block in draft.blocks
    ) or any(
        each.layout and each.layout.match and "asset" in each.layout.match.positions
        for each in findings
    )
    for draft in drafts:
        # An export beside a folder's own tables must not start to count unasked.
        is_stray = (has_own_rates or draft.table in drafter.held) and not draft.sample.layout.match
        # A whole storeroom's stock would be set against the needs of one asset.
        is_stray |= draft.table == "stock" and names_assets
        if draft.is_known and not is_stray and not is_plain(draft.sample.findings[0]):
            blocks += [UnwrittenMapping.model_validate(block.settings) for block in draft.blocks]
            names |= dict.fromkeys((each.path for each in draft.sample.findings), draft.layout)
    for path, stamp, found in examine(list(names), drafted=[*drafted, *blocks]) if blocks else ():
        own = [block for block in blocks if files.name_matches(path.name, block.file)]
        if any(block.ignore for block in own):
            notice = notices.reading.FILE_LEFT_OUT_BY_A_GUESS(file=path.name)
            found = [*found, Finding.left_out(path, path.name, notice)]
        elif own:
            notice = notices.reading.LAYOUT_RECOGNISED(file=path.name, layout=names[path])
            found = [replace(each, notices=(notice, *each.notices)) for each in found]
        yield path, stamp, found
