"""Drafting the blocks of a file whose headers are those of a known layout."""

from collections.abc import Sequence
from dataclasses import dataclass

from sparewise.schemas import layouts, tables

from .drafts import Block
from .logs import matched_block, settle_movements
from .samples import Sample


@dataclass(frozen=True)
class KnownExport:
    vocabulary: layouts.LayoutFile
    layout: layouts.ExportLayout

    @property
    def is_log(self) -> bool:
        return any(template.table == "events" for template in self.layout.source)


def known_export(sample: Sample, files: Sequence[layouts.LayoutFile]) -> KnownExport | None:
    """The layout that accounts for most of the headers. Within a file, the first that fits."""
    fitting = []
    for vocabulary in files:
        for layout in vocabulary.layout:
            fields = _fields(sample, KnownExport(vocabulary, layout))
            is_headed = _meets(layout.needs, fields) and not fields.keys() & layout.lacks
            if is_headed and not _repeats_blocks(sample, layout, fields):
                fitting.append((len(fields), KnownExport(vocabulary, layout)))
                break
    return max(fitting, key=lambda each: each[0])[1] if fitting else None


def _repeats_blocks(
    sample: Sample, layout: layouts.ExportLayout, fields: dict[str, list[str]]
) -> bool:
    """A list of locations has each once. A file that has them again and again is a log."""
    trees = (template for template in layout.source if template.table == "rbd")
    named = (field for tree in trees for field in tree.columns.get("block_id", ()))
    ids = (sample[header].drop_nulls() for field in named for header in fields.get(field, ())[:1])
    return any(column.n_unique() < 0.7 * len(column) for column in ids)


def _meets(needs: Sequence[Sequence[str]], fields: dict[str, list[str]]) -> bool:
    return all(fields.keys() & choices for choices in needs)


def _fields(sample: Sample, export: KnownExport) -> dict[str, list[str]]:
    """Each field's headers. Cells are looked at only for the one field that a layout lacks."""
    fields = layouts.fields_in(sample.headers, export.vocabulary.fields)
    named = {header for headers in fields.values() for header in headers}
    movements = export.layout.movements
    for field, pattern in export.vocabulary.contents.items():
        is_needed = any(field in choices for choices in export.layout.needs)
        if (
            field in fields
            or not is_needed
            or not _meets(export.layout.needs, fields | {field: []})
        ):
            continue
        for header in (header for header in sample.headers if header not in named):
            codes = {code: rows for code, rows in sample.codes(header).items() if code}
            fitting = sum(rows for code, rows in codes.items() if pattern.search(code))
            is_movement = movements is not None and movements.field == field
            has_issues = not (movements and is_movement) or any(
                tables.code_key(code) in movements.issues for code in codes
            )
            if codes and has_issues and fitting >= 0.9 * sum(codes.values()):
                fields.setdefault(field, []).append(header)
    return fields


def export_blocks(sample: Sample, joined: Sample, export: KnownExport) -> list[Block]:
    """A block for each table that the export gives. Its log is read from `joined`."""
    blocks: list[Block] = []
    for template in export.layout.source:
        read = joined if template.table == "events" else sample
        fields = _fields(read, export)
        block = _from_template(read, template, fields, export.vocabulary)
        if block is None:
            continue
        movements = export.layout.movements
        if movements and movements.field in fields and "quantity" in block.columns:
            settle_movements(block, read, fields[movements.field][0], movements)
        elif movements and movements.field in fields and blocks and block.table == "catalog":
            # A transfer or a count has no value, or one that is no price.
            header = fields[movements.field][0]
            if kept := blocks[0].settings.get("where", {}).get(header):
                block.set(f"where.{header}", kept)
        blocks.append(block)
    return blocks


def _from_template(
    sample: Sample,
    template: layouts.SourceTemplate,
    fields: dict[str, list[str]],
    vocabulary: layouts.LayoutFile,
) -> Block | None:
    block = Block.of(sample, template.table)
    table = tables.TABLES[template.table]
    for name, choices in template.columns.items():
        headers = {header: field for field in choices for header in fields.get(field, ())}
        unit = template.units.get(name)
        unit_headers = [
            h for f in _alike(unit.header if unit else None, vocabulary) for h in fields.get(f, ())
        ]
        if not headers or (unit and unit.header and not unit_headers):
            continue
        header = _first_filled(sample, list(headers), is_number=table[name].is_number)
        block.set(f"columns.{name}", header)
        if measures := fields.get(vocabulary.measured_in.get(headers[header], "")):
            block.set(f"units.{name}", {"column": measures[0]})
        elif unit and unit.header:
            block.set(
                f"units.{name}", {"total_for" if unit.total_for else "column": unit_headers[0]}
            )
        elif unit:
            block.set(f"units.{name}", unit.name)
    for name, header in matched_block(sample, table.name).columns.items():
        is_unread = name not in block.columns and header not in block.columns.values()
        if is_unread and name in ("asset", "action", "system"):
            block.set(f"columns.{name}", header)
    for field, condition in template.where.items():
        if field in fields:
            block.set(f"where.{fields[field][0]}", condition.model_dump())
    block.settings |= template.settings
    if table.name == "rbd" and "parent_id" not in block.columns:
        block.set("tree", True, "each code is part of the code that it begins with")
    elif (
        table.is_snapshot and "niin" in block.columns and "" in sample.counts(block.columns["niin"])
    ):
        block.set(f"where.{block.columns['niin']}", {"blank": False}, "rows with no part")
    missing = tables.match_headers(
        (*sample.headers, *map(tables.derived_header, block.mapping.derived_columns)),
        table,
        block.mapping,
        loose=True,
    ).missing
    is_usable = not {*missing} - ({"asset", "action"} if table.name == "events" else set())
    return block if is_usable and _meets(template.needs, fields) else None


def _alike(field: str | None, vocabulary: layouts.LayoutFile) -> list[str]:
    """A quantity in the unit of entry stands in for the one in the base unit."""
    return [field, *vocabulary.measured_in] if field == "quantity" else [field] if field else []


def _first_filled(sample: Sample, headers: list[str], *, is_number: bool) -> str:
    def filled(header: str) -> float:
        if is_number and len(headers) > 1:
            numbers = sample.numbers(header)
            return float((numbers != 0).any())
        return min(sample.filled_share(header), 0.9)

    return max(headers, key=filled)
