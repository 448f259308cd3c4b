"""`export`: the store's tables and views as Parquet files."""

from collections.abc import Sequence
from pathlib import Path

from sparewise.pipelines import loading, store
from sparewise.schemas import InputError

from ..reports.files import replacing, system_folders
from ..results import ExportedTable, ExportResult
from .arguments import AnyPath


def export(
    folder: AnyPath, *, table: str | Sequence[str] = (), db: AnyPath | None = None
) -> ExportResult:
    """Write the named tables or views, all as of one moment.

    By default it writes the analysts' views, the input rows in force and every table of `out`.
    """
    folder, exported = Path(folder), []
    with store.read_store(store.store_path(db)) as database:
        if folder.resolve() in {path.parent for path in loading.loaded_paths(database)}:
            raise InputError(
                f"{folder} holds input files, and the next run would take the exported ones for "
                "more. Name another folder."
            )
        relations = store.choose_relations(database, [table] if isinstance(table, str) else table)
        stems = system_folders(folder, list(relations))
        for name, relation in relations.items():
            file = stems[name].with_name(f"{stems[name].name}.parquet")
            with replacing(file) as draft:
                rows = store.write_parquet(database, relation, draft)
            exported.append(ExportedTable(table=name, file=file, rows=rows))
    return ExportResult(tables=tuple(exported))
