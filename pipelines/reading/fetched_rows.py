"""A query's rows, which wait in a temporary Parquet file, as a source."""

from dataclasses import replace
from pathlib import Path

from sparewise.schemas import InputError, tables

from . import files
from .examining import examine_sheets
from .parquet import ParquetGrid
from .recognition import tables_named
from .sources import Source, sources_in


def source_of_rows(rows: Path, path: Path, block: tables.SourceMapping) -> Source:
    """`path` is where a file with the query's name would be. There is none, so it has no stamp."""
    findings = examine_sheets(path, [[ParquetGrid(rows)]], [block], None, tables_named(path.name))
    if problems := [line for finding in findings for line in finding.problems]:
        raise InputError("\n".join(problems))
    for source in sources_in(rows, files.stamp(rows), findings):
        return replace(source, path=path, stamp=None)
    raise InputError(
        f"The columns of the query {path.name} match no table. Set table in its block."
    )
