"""Keeping only the parts in use from a reference file of millions of rows, such as PUB LOG's."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

import polars as pl

from sparewise.schemas import Notice, notices, tables

from .. import reading
from ..store import Database
from .history import History
from .stored_files import StoredFile

LONG_BYTES = 20 * 10**6


def is_long(source: reading.Source) -> bool:
    is_large = source.stamp is not None and source.stamp[0] > LONG_BYTES
    is_keyed = source.match.table.is_reference and "niin" in source.match.positions
    return is_keyed and (is_large or tables.is_pub_log(source.layout.headers))


def numbers_in_use(
    database: Database, table_name: str, file_ids: Collection[int], systems: Sequence[str]
) -> pl.Series:
    """The spellings that a table's long file is searched for, among those of some files."""
    found = database.frame(
        "loading/numbers_in_use", table=table_name, file_ids=list(file_ids), systems=list(systems)
    )
    return found["spelling"]


def is_outdated(database: Database, file: StoredFile, file_ids: Collection[int]) -> bool:
    """Whether some files have a part that this one was not searched for."""
    if not file.rules.is_narrowed:
        return False
    in_use = numbers_in_use(database, file.table_name, file_ids, file.systems)
    sought = database.frame("loading/sought_numbers", file_id=file.file_id)["spelling"]
    return not in_use.is_in(sought.implode()).all()


def outdated_files(
    database: Database, history: History, files: Sequence[StoredFile]
) -> list[StoredFile]:
    return [file for file in files if is_outdated(database, file, history.active_ids)]


def narrowed(source: reading.Source, in_use: pl.Series) -> reading.Source:
    """The source with only the rows of those parts, and of the numbers that replace them."""
    forms = pl.Series(
        [tables.standard_form(number, is_niin=True) for number in in_use], dtype=pl.String
    )
    keys = pl.DataFrame({"number": pl.concat([in_use, forms])}).select(_key("number")).to_series()
    grid = _NarrowedGrid(source, keys.unique())
    return replace(source, layout=replace(source.layout, grid=grid))


def _key(column: str) -> pl.Expr:
    """A hash that all spellings of a number share. A chance match only keeps a row too many."""
    bare = pl.col(column).str.to_uppercase().str.replace_all(r"[^0-9A-Z]", "")
    niin = pl.when(bare.str.len_bytes() == 13).then(bare.str.slice(4)).otherwise(bare)
    niin = niin.str.strip_chars_start("0")
    return pl.when(niin != "").then(niin.hash())


@dataclass(frozen=True)
class _NarrowedGrid:
    source: reading.Source
    keys: pl.Series
    sheet: None = None
    is_hidden: bool = False

    @property
    def delimiter(self) -> str | None:
        return self.source.layout.grid.delimiter

    def head(self) -> list[reading.Row]:
        return self.source.layout.grid.head()

    def frames(self, body: reading.Body, noticed: list[Notice]) -> Iterator[pl.DataFrame]:
        grid, places = self.source.layout.grid, self.source.match.positions
        old = str(places["niin"])
        is_wanted = _key(old).is_in(self.keys.implode())
        if new := "replaced_by" in places and str(places["replaced_by"]):
            is_link = _key(old) != _key(new)
            pairs = [
                f.filter(is_link).select(old=_key(old), new=_key(new))
                for f in grid.frames(body, [])
            ]
            is_wanted = is_link & _key(old).is_in(_with_successors(self.keys, pairs).implode())
        kept = [frame.filter(is_wanted) for frame in grid.frames(body, noticed)]
        rows = pl.concat(kept, how="diagonal") if kept else pl.DataFrame()
        if rows.height:
            yield self._clear_links(rows, old, new, noticed) if new else self._current(rows, old)

    def _current(self, rows: pl.DataFrame, niin: str) -> pl.DataFrame:
        """Of an item's dated prices, the latest that have come into effect."""
        place = tables.find_header("EFFECTIVE_DATE", self.source.layout.headers)
        if place is None:
            return rows
        text = pl.col(str(place)).str.strip_chars()
        day = pl.coalesce(text.str.to_date(form, strict=False) for form in ("%d-%b-%Y", "%Y-%m-%d"))
        latest = day.filter(day <= date.today()).max().over(_key(niin))
        return rows.filter((day == latest) | day.is_null() | latest.is_null())

    def _clear_links(
        self, rows: pl.DataFrame, old: str, new: str, noticed: list[Notice]
    ) -> pl.DataFrame:
        """Nobody can edit such a file, so links that part or loop are left out and not refused."""
        links = rows.select(old=_key(old), new=_key(new)).unique()
        unclear = set(links.filter(pl.len().over("old") > 1)["old"])
        following = {first: second for first, second in links.rows() if first not in unclear}
        # Only the links in a loop are left after dropping the chains' ends over and over.
        while ends := following.keys() - {*following.values()} or {
            first for first, second in following.items() if second not in following
        }:
            following = {first: second for first, second in following.items() if first not in ends}
        is_unclear = _key(old).is_in(pl.Series([*unclear, *following], dtype=pl.UInt64).implode())
        names = sorted(set(rows.filter(is_unclear)[old]))
        noticed += notices.loading.SUBSTITUTES_UNCLEAR.naming(names, file=self.source.label)
        if tables.is_pub_log(self.source.layout.headers) and not self.source.mapping.columns:
            noticed.append(notices.loading.CANCELLED_SIDE_ASSUMED(file=self.source.label))
        return rows.filter(~is_unclear)


def _with_successors(keys: pl.Series, pairs: Sequence[pl.DataFrame]) -> pl.Series:
    added = keys
    while len(added) and pairs:
        found = pl.concat(
            each.filter(pl.col("old").is_in(added.implode()))["new"] for each in pairs
        )
        added = found.filter(~found.is_in(keys.implode())).unique()
        keys = pl.concat([keys, added])
    return keys
