"""Drafting for a whole folder, where one file may explain another."""

import re
from collections.abc import Callable, Collection, Sequence
from itertools import product
from pathlib import Path

from sparewise.schemas import layouts, tables

from ..codes import void_codes
from ..findings import Finding
from . import other_shapes
from .drafts import Block, Draft
from .guesses import Guesser, keys_of, shared_key
from .known_exports import KnownExport, export_blocks, known_export
from .log_shapes import further_blocks
from .logs import finish_log, guessed_log, matched_block, transaction_header
from .samples import Sample, samples_of

# Notices by which a file's reading without a block is in doubt.
_DOUBTFUL = {"one_site_assumed", "every_issue_counts", "parts_may_be_a_log"}
RATE_TABLES = ("events", "failure_metrics", "installations", "lifetimes")
_WORTH_LOOKING_UP = ("date", "asset", "action", "system")


def is_plain(finding: Finding) -> bool:
    """Whether its headers alone make it a whole table, with nothing assumed."""
    match = finding.layout.match if finding.layout else None
    is_doubtful = any(notice.code in _DOUBTFUL for notice in finding.notices)
    # Any file with a part and a quantity passes for a parts list.
    is_weak = (
        match is not None and match.table.name in ("parts", "catalog") and len(match.unused) > 2
    )
    return match is not None and not (finding.problems or is_doubtful or is_weak)


def table_of(finding: Finding) -> str | None:
    """The table that it is read as, if it can be read."""
    match = finding.layout.match if finding.layout else None
    return match.table.name if match and not finding.problems else None


def _table_of_a_tie(sample: Sample) -> str | None:
    """A list with an installed quantity, and stock or an MTBF, is meant as both."""
    layout = sample.layout
    names = {each.table.name for each in (layout.match, *layout.others) if each}
    is_list = "parts" in names and names <= {"parts", "stock", "failure_metrics"}
    return "parts" if layout.is_tie and is_list else None


def _plain_draft(sample: Sample, table: str) -> Draft:
    """Naming a table would silence the notices that doubt it, so those doubts become guesses."""
    first = matched_block(sample, table)
    if doubts := [each for each in sample.findings[0].notices if each.code == "parts_may_be_stock"]:
        first.guess("table", table, doubts[0].remedy)
    blocks = [first]
    for match in filter(None, (sample.layout.match, *sample.layout.others)):
        if match.table.name != table:
            blocks.append(matched_block(sample, match.table.name))
            blocks[-1].guess("table", match.table.name, "it has this table's columns too")
    return Draft(sample, blocks)


def _guess_systems(drafts: Collection[Draft]) -> None:
    """A column such as Model names the system if the assets and the parts list share its values."""
    lists = [
        [(draft, header) for draft in drafts if draft.table == table for header in _free(draft)]
        for table in ("assets", "parts")
    ]
    for pair in product(*lists):
        of_assets, of_parts = ({*draft.sample.codes(header)} for draft, header in pair)
        is_named = all(re.search("[A-Za-z]|[0-9]{3}", code) for code in of_assets | of_parts)
        if len(of_assets) > 1 and of_assets <= of_parts and is_named:
            for draft, header in pair:
                draft.blocks[0].guess("columns.system", header, "assets and parts share its values")
            return


def _free(draft: Draft) -> list[str]:
    """The headers that could give its system, if it has none."""
    columns = draft.blocks[0].columns
    free = (header for header in draft.sample.headers if header not in columns.values())
    return [] if "system" in columns else list(free)


class FolderDrafter:
    """Drafts for those of a folder's findings that have no block.

    `held` are the tables that the folder has without any draft. Without `guesses`, only known
    layouts and shapes are drafted, and most files' cells are not read.
    """

    def __init__(self, folder: Path, findings: Sequence[Finding], *, guesses: bool) -> None:
        files = layouts.known_layouts(folder)
        words: dict[str, list[str]] = {}
        for name, listed in (item for file in files for item in file.words.items()):
            words.setdefault(name, []).extend(map(tables.plain_letters, listed))
        self._guesser, self._guesses = Guesser(words), guesses
        # PUB LOG's files are known by their headers, and need no block.
        self._samples = [
            s for s in samples_of(folder, findings) if not tables.is_pub_log(s.headers)
        ]
        self._exports = {sample: self._export(sample, files) for sample in self._samples}
        self._wide = [
            sample
            for sample in self._samples
            if table_of(sample.findings[0]) in (None, "catalog")
            and other_shapes.has_periods(sample)
        ]
        self._plain = {
            sample: table
            for sample in self._samples
            if (table := table_of(sample.findings[0]) or _table_of_a_tie(sample))
            and not (self._exports[sample] or sample in self._wide or self._is_log(sample, table))
        }
        mapped = [table_of(finding) for finding in findings if finding.has_block]
        logs = [table_of(each.findings[0]) for each in self._samples if is_plain(each.findings[0])]
        self.held = {*filter(None, [*mapped, *logs]), *self._plain.values()}
        self._looked_up: dict[Sample, str] = {}

    def _export(self, sample: Sample, files: Sequence[layouts.LayoutFile]) -> KnownExport | None:
        export = known_export(sample, files)
        is_table = table_of(sample.findings[0]) not in (None, "catalog")
        # Only a log needs more than its headers say: which of its rows are use.
        return export if export and (export.is_log or not is_table) else None

    def _is_log(self, sample: Sample, table: str) -> bool:
        finding = sample.findings[0]
        if table == "events" or any(each.code == "parts_may_be_a_log" for each in finding.notices):
            return True
        if self._guesses and table in ("parts", "stock") and transaction_header(sample):
            return guessed_log(sample, self._guesser) is not None
        is_list = table in ("parts", "catalog", "stock")
        if not self._guesses or not is_list or sample.is_named_for(table):
            return False
        log = guessed_log(sample, self._guesser)
        # Stock counted on several days has no other quantity.
        if log is None or (table == "stock" and "quantity" not in log.columns):
            return False
        # A list has each part once or twice. A log has it again and again, on other days.
        parts, dates = (sample[log.columns[name]].n_unique() for name in ("niin", "date"))
        return dates > 1 and ("asset" in log.columns or parts < 0.7 * sample.cells.height)

    def drafts(self) -> list[Draft]:
        drafts = {
            sample: _plain_draft(sample, table)
            for sample, table in self._plain.items()
            if self._guesses
        }
        _guess_systems(drafts.values())
        self._learn_keys(drafts.values())
        rest = [s for s in self._samples if s not in self._plain and s not in self._wide]
        for sample in rest:
            if export := self._exports[sample]:
                drafts[sample] = self._known(sample, export)
            elif self._guesses:
                drafts[sample] = self._guessed_log(sample)
        for sample in rest if self._guesses else ():
            # Orders that nothing looks up may name their own parts, under a header of the site's.
            if (
                drafts[sample].layout
                and not drafts[sample].blocks
                and sample not in self._looked_up
            ):
                guessed = self._guessed_log(sample)
                drafts[sample] = guessed if guessed.blocks else drafts[sample]
        self._learn_keys(drafts.values())
        for sample in rest if self._guesses else ():
            if sample not in self._looked_up and not (
                drafts[sample].blocks or self._exports[sample]
            ):
                drafts[sample] = self._guessed_list(sample)
        for sample, reader in self._looked_up.items():
            draft = drafts.setdefault(sample, Draft(sample))
            draft.remark = f"looked up by {reader}"
        has_log = "events" in self.held or any(d.table == "events" for d in drafts.values())
        for sample in self._wide:
            # Each of several files has periods of its own, but their items are one list.
            held = self.held | ({"parts"} if len(self._wide) > 1 else set())
            drafts[sample] = other_shapes.demand_by_period(sample, self._guesser, held)
            if has_log:
                drafts[sample].leave_out("it may sum up the log beside it, which is read instead")
        for sample in self._plain if self._guesses and not (has_log or self._wide) else ():
            if self._plain[sample] in ("parts", "stock") and other_shapes.has_periods(sample):
                demand = other_shapes.demand_by_period(sample, self._guesser, self.held)
                drafts[sample].blocks += [b for b in demand.blocks if b.table != "catalog"]
        self._give_way(drafts)
        return [drafts[sample] for sample in self._samples if sample in drafts]

    def _learn_keys(self, drafts: Collection[Draft]) -> None:
        for draft in drafts if self._guesses else ():
            for name, header in draft.blocks[0].columns.items() if draft.blocks else ():
                if name in ("niin", "asset") and header in draft.sample.headers:
                    known = self._guesser.known.setdefault(name, set())
                    known |= keys_of(draft.sample, header)

    def _known(self, sample: Sample, export: KnownExport) -> Draft:
        def log_of(joined: Sample) -> Block | None:
            blocks = export_blocks(sample, joined, export)
            return next((block for block in blocks if block.table == "events"), None)

        joined = self._with_lookups(sample, log_of) if export.is_log else sample
        blocks = export_blocks(sample, joined, export)
        if export.is_log and not any(block.table == "events" for block in blocks):
            return Draft(sample, [], export.layout.name, remark="it has no date")
        for block in blocks:
            if block.table == "events":
                finish_log(block, joined, self._listed_assets())
        is_whole = len(blocks) > 0 or not export.layout.source
        remark = (
            None
            if export.layout.source
            else "it names no parts; export the parts of these orders too"
        )
        return Draft(joined, blocks, export.layout.name, is_known=is_whole, remark=remark)

    def _guessed_log(self, sample: Sample) -> Draft:
        match = sample.layout.match
        is_other_table = match and match.table.name not in ("events", "parts", "catalog", "stock")
        stock = other_shapes.guessed_stock(sample, self._guesser)
        is_stock = stock and sample[stock.columns["niin"]].n_unique() > 0.7 * sample.cells.height
        if is_other_table or (
            is_stock and not (is_plain(sample.findings[0]) or transaction_header(sample))
        ):
            return Draft(sample)
        joined = self._with_lookups(sample, lambda each: guessed_log(each, self._guesser))
        log = guessed_log(joined, self._guesser)
        if log is None or log.columns["niin"] not in sample.headers:
            return Draft(sample)
        finish_log(log, joined, self._listed_assets())
        attributes = other_shapes.attributes_beside(log, sample, self._guesser)
        return Draft(joined, [log, *further_blocks(log, sample), *filter(None, [attributes])])

    def _guessed_list(self, sample: Sample) -> Draft:
        match = sample.layout.match
        if match and match.table.name not in ("events", "parts", "catalog", "stock", "rbd"):
            return Draft(sample)
        if stock := other_shapes.guessed_stock(sample, self._guesser):
            beside = other_shapes.attributes_beside(stock, sample, self._guesser)
            return Draft(sample, [stock, *filter(None, [beside])])
        block = other_shapes.guessed_catalog(sample, self._guesser)
        block = block or other_shapes.guessed_tree(sample, self._guesser)
        return Draft(sample, [block] if block else [])

    def _with_lookups(self, sample: Sample, log_of: Callable[[Sample], Block | None]) -> Sample:
        """The sample with each other file that shares a key with it and adds what it lacks."""
        for other in self._samples:
            export = self._exports[other]
            is_table = (
                other in self._plain or other in self._wide or (export and export.layout.source)
            )
            if other.findings == sample.findings or is_table or not (export or self._guesses):
                continue
            before = log_of(sample)
            own = before.columns if before else {}
            taken = [own.get(name, "") for name in ("niin", "date", "quantity")]
            if not (keys := shared_key(sample, other, taken)):
                continue
            their_key = keys[1] if keys[1] != keys[0] else None
            setting = tables.Lookup(
                file=other.pattern, key=keys[0], their_key=their_key, sheet=other.sheet
            )
            joined = sample.joined(setting)
            after, added = log_of(joined), joined.headers[len(sample.headers) :]
            if after is None or after.columns["niin"] in (keys[0], *added):
                continue
            adds_column = any(after.columns.get(name) in added for name in _WORTH_LOOKING_UP)
            if adds_column or any(void_codes(header, joined.codes(header)) for header in added):
                self._looked_up[other], sample = sample.pattern, joined
        return sample

    def _listed_assets(self) -> list[str]:
        for sample, table in self._plain.items():
            if table == "assets" and (header := matched_block(sample, table).columns.get("asset")):
                return [name for name in sample.counts(header) if name]
        return []

    def _give_way(self, drafts: dict[Sample, Draft]) -> None:
        present = {draft.layout for draft in drafts.values() if draft.blocks}
        for sample, export in self._exports.items():
            better = (
                [name for name in export.layout.gives_way_to if name in present] if export else []
            )
            if better:
                drafts[sample].leave_out(
                    f"{better[0]} records the same things, and is read instead"
                )
