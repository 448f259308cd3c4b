"""What each file is read as now, and the settings by which the whole folder would load."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from sparewise.schemas import MAX_SHIPS, InputError, LoadSettings, UsageError

from .. import reading
from .settings_text import HEADING, code_columns, comment, draft_text
from .trials import amended_until_readable


@dataclass(frozen=True)
class SheetDraft:
    """The draft for a sheet with no block. The sheets of one series share theirs."""

    draft: reading.Draft
    text: str
    codes: dict[str, dict[str, int]]
    problems: tuple[str, ...]


@dataclass(frozen=True)
class Inspection:
    """`findings` say how the files are read now. `drafts` go by file and sheet."""

    findings: list[reading.Finding]
    drafts: dict[tuple[Path, str | None], SheetDraft] = field(default_factory=dict)
    plan_lines: list[str] = field(default_factory=list)

    @property
    def settings_text(self) -> str:
        blocks = dict.fromkeys(each.text for each in self.drafts.values())
        plan = ["\n".join(["[plan]", *self.plan_lines])] if self.plan_lines else []
        return "\n\n".join([HEADING, *plan, *blocks]) + "\n"

    @property
    def has_records(self) -> bool:
        """Whether any file gives failures or rates, without which there is no list."""
        drafted = (block.table for each in self.drafts.values() for block in each.draft.blocks)
        read = (
            each.layout.match.table.name
            for each in self.findings
            if each.layout and each.layout.match and each.has_block
        )
        return any(table in reading.RATE_TABLES for table in (*drafted, *read))


def inspect_paths(paths: Sequence[Path]) -> Inspection:
    """Draft a block for each sheet that has none, and try it on the sheet's first rows."""
    as_written = [finding for _, _, found in reading.examine(paths) for finding in found]
    inspection = Inspection([f for _, _, found in reading.examine_folders(paths) for f in found])
    worst_share, drafts = 0.0, []
    for folder in dict.fromkeys(finding.path.parent for finding in as_written):
        beside = [finding for finding in as_written if finding.path.parent == folder]
        drafts += reading.FolderDrafter(folder, beside, guesses=True).drafts()
    for draft in drafts:
        share, problems = _tried(draft)
        codes = code_columns(draft)
        drafted = SheetDraft(draft, _text(draft, codes), codes, problems)
        for finding in draft.sample.findings:
            inspection.drafts[finding.place] = drafted
        worst_share = max(worst_share, share)
    inspection.plan_lines.extend(_plan_lines(drafts, worst_share))
    return inspection


def _tried(draft: reading.Draft) -> tuple[float, tuple[str, ...]]:
    """The largest share of bad rows, and what no guess puts right."""
    share, problems = 0.0, []
    for block in [each for each in draft.blocks if each.table]:
        trial = amended_until_readable(block, draft.sample)
        share = max(share, trial.bad_share)
        if trial.problem and block is not draft.blocks[0] and block.table == "catalog":
            draft.blocks.remove(block)
            draft.remark = f"its names and prices are not read: {trial.problem}"
        elif trial.problem:
            problems.append(trial.problem)
    return share, tuple(problems)


def _text(draft: reading.Draft, codes: dict[str, dict[str, int]]) -> str:
    """A sheet that would stop the load is left out, below its half-made block as a comment."""
    finding = draft.sample.findings[0]
    is_looked_up = (draft.remark or "").startswith("looked up")
    if draft.blocks or is_looked_up or finding.layout is None:
        return draft_text(draft, codes)
    text = draft_text(draft, codes)
    if finding.problems:
        draft.leave_out(finding.problems[0].partition(" Add or rename")[0])
        text = draft_text(draft, codes)
    if draft.layout:
        return text
    half_made = reading.draft_block(finding, finding.layout).splitlines()
    lines = [line if line.startswith("#") else f"# {line}" for line in half_made]
    return "\n".join([text, comment("To read it, complete this block and use it instead:"), *lines])


def _plan_lines(drafts: Sequence[reading.Draft], bad_share: float) -> list[str]:
    lines = []
    blocks = [block for draft in drafts for block in draft.blocks]
    if drafts and not any(block.columns.get("system") for block in blocks):
        name = drafts[0].sample.findings[0].path.parent.name
        lines += [f"system = {reading.toml_value(name)}"] if name.strip() else []
    lines += _whole_site(drafts)
    if bad_share > LoadSettings.model_fields["max_rejects"].default:
        allowed = min(math.ceil(100 * bad_share + 2) / 100, 1)
        remark = f"GUESS: {bad_share:.0%} of one file's rows are bad; core.rejects will list them"
        lines.append(f"max_rejects = {allowed}  {comment(remark)}")
    return lines


def _whole_site(drafts: Sequence[reading.Draft]) -> list[str]:
    """A storeroom serves all the equipment in its log, while a list is by default for one asset."""
    blocks = [(draft, block) for draft in drafts for block in draft.blocks]
    held = {block.table for _, block in blocks}
    logs = [
        (d, b.columns["asset"]) for d, b in blocks if b.table == "events" and "asset" in b.columns
    ]
    is_storeroom = "stock" in held or any(draft.layout for draft, _ in logs)
    has_systems = any(block.columns.get("system") for _, block in blocks)
    count = len({name.upper() for draft, header in logs for name in draft.sample.counts(header)})
    if count < 2 or not is_storeroom or has_systems or "parts" in held:
        return []
    remark = (
        f"GUESS: one storeroom for all {count:,} assets. Remove both lines for one asset's list"
    )
    return [comment(remark), f"ships = {min(count, MAX_SHIPS)}", "pooled = true"]


def write_settings(paths: Sequence[Path], inspection: Inspection) -> Path:
    """Write the drafts as the folder's sparewise.toml, which must not exist yet."""
    folders = {(path if path.is_dir() else path.parent).resolve() for path in paths}
    if len(folders) > 1:
        raise UsageError("--write drafts the settings of one folder. Name one, or files in one.")
    path = (paths[0] if paths[0].is_dir() else paths[0].parent) / reading.SETTINGS_FILE
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(inspection.settings_text)
    except FileExistsError:
        raise InputError(
            f"{path} exists, and is never overwritten. Rename it to start afresh, or run without "
            "--write and copy the blocks that you need."
        ) from None
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror}. Copy the files to a folder of your own."
        ) from error
    return path
