"""Reading a whole file or folder at once, for tests of the reading layer."""

from dataclasses import dataclass, replace

import polars as pl

from sparewise.pipelines import reading
from sparewise.pipelines.loading.spellings import Spellings


@dataclass
class Read:
    table: str
    raw: pl.DataFrame
    rows: pl.DataFrame
    faults: pl.DataFrame
    failures_set_aside: int
    notices: list

    @property
    def notes(self):
        return "\n".join(f"{notice.text} {notice.remedy}" for notice in self.notices)

    @property
    def codes(self):
        return [notice.code for notice in self.notices]

    def values(self, *names):
        return self.rows.select(names).rows() if len(names) > 1 else self.rows[names[0]].to_list()

    @property
    def fault_places(self):
        return self.faults.select("row_number", "column_name").rows()


def read_source(source, notices=()):
    """With its part numbers in their standard form, as a load would store them."""
    spellings = Spellings(source)
    batches = [
        replace(batch, rows=spellings.standardise(batch.rows).select(batch.rows.columns))
        for batch in reading.read_batches(source)
    ]
    return Read(
        source.table,
        *(pl.concat(getattr(b, part) for b in batches) for part in ("raw", "rows", "faults")),
        sum(batch.failures_set_aside for batch in batches),
        [*notices, *(notice for batch in batches for notice in batch.notices)],
    )


def read_all(path, **options):
    """Each source under a path, by its label."""
    survey = reading.survey([path], **options)
    return {source.label: read_source(source, survey.notices) for source in survey.sources}


def read_one(path, **options):
    (only,) = read_all(path, **options).values()
    return only


def read_text(folder, content, settings=None, name="export.csv"):
    """Write one file, with the settings of its [[source]] block if any, and read it."""
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    if settings is not None:
        block = f'[[source]]\nfile = "{name}"\n{settings}\n'
        (folder / "sparewise.toml").write_text(block, encoding="utf-8")
    return read_one(path)
