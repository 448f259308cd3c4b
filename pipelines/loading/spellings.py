"""Putting a file's part numbers in their standard form as its rows are read."""

import polars as pl

from sparewise.schemas import tables

from .. import reading


class Spellings:
    """NIIN rules apply where the block, the header or a whole column of dashed NSNs says so."""

    def __init__(self, source: reading.Source) -> None:
        self._columns = source.match.table.part_number_columns
        setting = source.mapping.part_numbers
        # A constant has no header but the column's own name.
        is_named = tables.is_niin_header(source.headers.get("niin", "niin"))
        self._is_settled = setting is not None or is_named
        self.has_niins = setting != "as_typed"
        self._seen: set[str] = set()
        self._forms: dict[str, str] = {}

    def standardise(self, rows: pl.DataFrame) -> pl.DataFrame:
        """The rows under their standard numbers, with any other spelling in `typed_niin`."""
        for name in self._columns:
            self._learn(tables.distinct_values(rows[name]))
            if self._forms:
                number = pl.col(name)
                typed = pl.when(number.is_in(list(self._forms))).then(number)
                rows = rows.with_columns(number.replace(self._forms), typed.alias(f"typed_{name}"))
            else:
                blank = pl.Series(f"typed_{name}", [None], pl.String)
                rows = rows.hstack([blank.new_from_index(0, rows.height)])
        return rows

    def _learn(self, numbers: list[str]) -> None:
        new = set(numbers) - self._seen
        self._seen |= new
        if self.has_niins and not self._is_settled and not all(map(tables.is_dashed_nsn, new)):
            # The rows already stored are renumbered when the file is put in force.
            self.has_niins = False
        for number in new:
            if (form := tables.standard_form(number, is_niin=self.has_niins)) != number:
                self._forms[number] = form
